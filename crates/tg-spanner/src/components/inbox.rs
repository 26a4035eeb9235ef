//! The links into one leaf, gathered by source group, and the dominance guard that thins them.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, u64x4};
use std::hint::select_unpredictable;
use tg_geom::predicate::inner;
use tg_geom::tree::{Leaf, Mask, SiteTree};

const HINTS: usize = 256;
const QUAD: usize = 4;

/// A group that links into the leaf.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    pub group: u32,
    /// The sites of the leaf that it links to.
    pub lanes: Mask,
    /// The slot of one of its sites that does.
    slot: u32,
}

pub(super) struct Inbox {
    /// The first `len` are in use, and there is always room for one more.
    sources: Vec<Source>,
    len: usize,
    /// Where a group with this hash was last put. A stale hint or a collision only costs a
    /// second entry for the group, so the table is never cleared.
    hints: [u32; HINTS],
    quads: Vec<Quad>,
}

impl Inbox {
    pub fn new() -> Self {
        Self { sources: vec![Source::default(); 64], len: 0, hints: [0; HINTS], quads: Vec::new() }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
        self.sources[0].lanes = 0;
    }

    #[inline(always)]
    pub fn sources(&self) -> &[Source] {
        &self.sources[..self.len]
    }

    #[inline(always)]
    fn hash(group: u32) -> usize {
        (group.wrapping_mul(0x9e37_79b9) >> 24) as usize % HINTS
    }

    /// The entry of `group`, or else the free one, whose lanes are empty.
    #[inline(always)]
    fn place(&self, group: u32) -> usize {
        let hint = (self.hints[Self::hash(group)] as usize).min(self.len);
        select_unpredictable(self.sources[hint].group == group, hint, self.len)
    }

    /// Some of the lanes that `group` is known to link to.
    #[inline(always)]
    pub fn lanes_of(&self, group: u32) -> Mask {
        self.sources[self.place(group)].lanes
    }

    /// Notes that the site in `slot`, of `group`, links to `lanes`. Whether a group is new and
    /// whether it links at all are coin tosses, so this does not branch on them.
    #[inline(always)]
    pub fn add(&mut self, group: u32, slot: usize, lanes: Mask) {
        let place = self.place(group);
        self.hints[Self::hash(group)] = place as u32;
        let source = &mut self.sources[place];
        let slot = select_unpredictable(source.lanes & !lanes == 0, slot as u32, source.slot);
        *source = Source { group, lanes: source.lanes | lanes, slot };
        self.len += usize::from((place == self.len) & (lanes != 0));
        if self.len == self.sources.len() {
            self.sources.resize(2 * self.len, Source::default());
        }
        self.sources[self.len].lanes = 0;
    }

    /// The dominance guard: drops p → q where p links to a site r that is larger than q, and whose
    /// group keeps its link to q. Then p reaches r, by induction on the target's radius from the
    /// largest down, and so q. Few disks through one point are left that hold no other's centre.
    #[inline(always)]
    pub fn drop_dominated<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        tree: &SiteTree<D>,
        leaf: &Leaf<'_, D>,
    ) {
        let sources = &mut self.sources[..self.len];
        // Dropping is optional, so a link near a tie need not be decided: it counts as none.
        let quads = &mut self.quads;
        quads.clear();
        quads.resize(sources.len().div_ceil(QUAD), Quad::default());
        for (index, source) in sources.iter().enumerate() {
            let (quad, site) = (&mut quads[index / QUAD], tree.site(source.slot as usize));
            (0..D).for_each(|axis| quad.axes[axis][index % QUAD] = site.position[axis]);
            quad.reach[index % QUAD] = inner(site.radius);
            quad.lanes[index % QUAD] = source.lanes.into();
        }
        for (index, source) in sources.iter().enumerate() {
            let (relay, own) =
                (tree.site(source.slot as usize), quads[index / QUAD].lanes[index % QUAD]);
            let served = own & u64::from(leaf.smaller_than(simd, relay.radius));
            for quad in quads.iter_mut() {
                let mut squared = f64x4::splat(simd, -0.0);
                for axis in 0..D {
                    let offset = f64x4::from_slice(simd, &quad.axes[axis]) - relay.position[axis];
                    squared += offset * offset;
                }
                let links = squared.simd_lt(f64x4::from_slice(simd, &quad.reach));
                let lanes = u64x4::from_slice(simd, &quad.lanes);
                quad.lanes = links.select(lanes & !served, lanes).into();
            }
            quads[index / QUAD].lanes[index % QUAD] = own;
        }
        self.len = 0;
        for index in 0..sources.len() {
            let lanes = quads[index / QUAD].lanes[index % QUAD] as Mask;
            sources[self.len] = Source { lanes, ..sources[index] };
            self.len += usize::from(lanes != 0);
        }
        self.sources[self.len].lanes = 0;
    }
}

/// Four sources, laid out for the guard's vector tests.
#[derive(Clone, Copy, Default)]
struct Quad {
    axes: [[f64; QUAD]; 3],
    /// A squared distance below this is a link.
    reach: [f64; QUAD],
    lanes: [u64; QUAD],
}
