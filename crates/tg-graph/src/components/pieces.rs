//! A *piece* is a strong component of the links inside one leaf.

use fearless_simd::prelude::*;
use fearless_simd::{u16x16, u32x8};
use tg_base::parallel::{self, concatenate, prefix_sums};
use tg_base::with_kernel;
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, SiteTree};

use super::buffer::Buffer;

/// Nodes in one task of the search for pieces.
const CHUNK: usize = 1024;

/// Lanes of a leaf. It has the size of a number in a [`Buffer`].
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(4))]
pub(super) struct Piece {
    pub lanes: u16,
    /// The lanes that its sites link to, its own included.
    pub links: u16,
}

/// The groups in a node.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct NodeGroups {
    pub first_piece: u32,
    /// The group of the node's largest site; its piece, until the groups are known.
    pub lead: u32,
    /// No site of another group reaches past this squared distance. Negative if there is none.
    pub others_reach: f64,
}

/// Finds the pieces of all leaves.
pub(super) fn number_pieces<const D: usize>(
    tree: &SiteTree<D>,
    node_groups: &mut [NodeGroups],
) -> Vec<Piece> {
    let search = |(chunk, node_groups): (usize, &mut [NodeGroups])| {
        let mut pieces = Buffer::default();
        with_kernel!(simd => {
            for (node, inside) in tree.nodes()[chunk * CHUNK..].iter().zip(node_groups) {
                inside.first_piece = pieces.items().len() as u32;
                if node.is_leaf() {
                    inside.lead = split_leaf(simd, &tree.leaf(node), node.lead - node.start, &mut pieces);
                }
            }
        });
        pieces.into_vec()
    };
    let chunks: Vec<Vec<u32>> = parallel::map(node_groups.chunks_mut(CHUNK).enumerate(), search);
    let starts = prefix_sums(chunks.iter().map(Vec::len));
    parallel::map(node_groups.chunks_mut(CHUNK).zip(starts), |(node_groups, start)| {
        for inside in node_groups {
            inside.first_piece += start as u32;
            inside.lead += start as u32;
        }
    });
    bytemuck::cast_vec(concatenate(chunks))
}

/// Appends the pieces of a leaf, and returns the index of the one that has the lane `lead`.
#[inline(always)]
fn split_leaf<S: Simd, const D: usize>(
    simd: S,
    leaf: &Leaf<'_, D>,
    lead: u32,
    pieces: &mut Buffer,
) -> u32 {
    let len = leaf.all().trailing_ones() as usize;
    let mut links = [0u16; LEAF_SIZE];
    for (lane, row) in links.iter_mut().enumerate().take(len) {
        *row = leaf.covered_by(simd, &leaf.site(lane)) as u16;
    }
    // Warshall's closure, all rows at once. Two sites reach each other if their rows end up equal.
    let links = u16x16::from_slice(simd, &links);
    let mut reach = links;
    for via in 0..len.min(LEAF_SIZE) {
        let bit = u16x16::splat(simd, 1 << via);
        reach = (reach & bit).simd_eq(bit).select(reach | reach[via], reach);
    }
    let (mut members, mut outward) = (u16x16::splat(simd, 0), u16x16::splat(simd, 0));
    let (rows, own_links): ([u16; LEAF_SIZE], [u16; LEAF_SIZE]) = (reach.into(), links.into());
    for lane in 0..len.min(LEAF_SIZE) {
        let same: u16x16<S> = reach.simd_eq(rows[lane]).to_vector().bitcast();
        members |= same & (1 << lane);
        outward |= same & own_links[lane];
    }
    // The lowest lane of a piece stands for it.
    let own_bit = u16x16::from_fn(simd, |lane| 1 << lane);
    let firsts = (members & (own_bit - 1)).simd_eq(0).to_bitmask() as Mask & leaf.all();
    let lead_piece = pieces.items().len() as u32
        + (firsts & ((1 << members[lead as usize % LEAF_SIZE].trailing_zeros()) - 1)).count_ones();
    let (low, high) = members.interleave(outward);
    for (half, firsts) in [(low, firsts & 0xff), (high, firsts >> 8)] {
        let half: u32x8<S> = half.bitcast();
        half.compress(SimdMask::from_bitmask(simd, firsts.into())).store_slice(pieces.room(8));
        pieces.keep(firsts.count_ones() as usize);
    }
    lead_piece
}
