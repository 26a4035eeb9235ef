//! The sending leaves around a block, by column, so that each leaf of the block picks its own from
//! them in one vector pass.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, u32x4, u64x4};
use tg_geom::bounds::FourBoxes;
use tg_geom::predicate::outer;
use tg_geom::tree::Node;

use super::buffer::Buffer;
use super::pieces::NodeGroups;

const QUAD: usize = 4;

/// Four leaves.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct FourLeaves<const D: usize> {
    boxes: FourBoxes<D>,
    /// A leaf adds no link into a target past this squared distance. Negative in a spare lane.
    reach: [f64; QUAD],
    /// The same for a target that lies wholly in the group `lead`.
    others_reach: [f64; QUAD],
    lead: [u64; QUAD],
    index: [u32; QUAD],
}

#[derive(Default)]
pub(super) struct SendingLeaves<const D: usize> {
    /// The first `len` are in use.
    quads: Vec<FourLeaves<D>>,
    len: usize,
}

impl<const D: usize> SendingLeaves<D> {
    /// Lists the leaves at `indices`. A group that `is_settled` is known to reach the whole block.
    #[inline(always)]
    pub fn fill(
        &mut self,
        indices: &[u32],
        (nodes, node_groups): (&[Node<D>], &[NodeGroups]),
        is_settled: impl Fn(u32) -> bool,
    ) {
        self.len = indices.len().div_ceil(QUAD);
        if self.quads.len() < self.len {
            self.quads.resize(self.len, bytemuck::Zeroable::zeroed());
        }
        if let Some(last) = self.quads[..self.len].last_mut() {
            (last.reach, last.others_reach) = ([-1.0; QUAD], [-1.0; QUAD]);
        }
        for (at, &index) in indices.iter().enumerate() {
            let (node, inside) = (&nodes[index as usize], &node_groups[index as usize]);
            let (quad, lane) = (&mut self.quads[at / QUAD], at % QUAD);
            quad.boxes.set(lane, &node.bounds);
            quad.reach[lane] = select_unpredictable(
                is_settled(inside.lead),
                inside.others_reach,
                outer(node.max_radius),
            );
            quad.others_reach[lane] = inside.others_reach;
            (quad.lead[lane], quad.index[lane]) = (inside.lead.into(), index);
        }
    }

    /// Appends the leaves that may add a link into the leaf `target`, which is stored at `index`.
    #[inline(always)]
    pub fn pick<S: Simd>(
        &self,
        simd: S,
        (index, target, inside): (usize, &Node<D>, &NodeGroups),
        picked: &mut Buffer,
    ) {
        let only_group = if inside.others_reach < 0.0 { inside.lead.into() } else { u64::MAX };
        let (room, mut kept) = (picked.room(QUAD * self.len), 0);
        for quad in &self.quads[..self.len] {
            let reach = u64x4::from_slice(simd, &quad.lead).simd_eq(only_group).select(
                f64x4::from_slice(simd, &quad.others_reach),
                f64x4::from_slice(simd, &quad.reach),
            );
            let near = quad.boxes.gaps_squared(simd, &target.bounds).simd_le(reach).to_bitmask();
            let indices = u32x4::from_slice(simd, &quad.index);
            let wanted = near & !indices.simd_eq(index as u32).to_bitmask();
            indices
                .compress(SimdMask::from_bitmask(simd, wanted))
                .store_slice(&mut room[kept..kept + QUAD]);
            kept += wanted.count_ones() as usize;
        }
        picked.keep(kept);
    }
}
