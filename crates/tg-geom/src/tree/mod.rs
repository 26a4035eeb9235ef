//! The site tree: nested boxes over the sites, with leaves that one vector test covers.

mod build;
mod cells;
mod flatness;
mod leaf;
mod near_miss;
pub mod nearby;
mod saved;
mod surroundings;
mod walk;

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::OnceLock;

pub use leaf::{LEAF_SIZE, Leaf, Mask, lanes};
pub use near_miss::{Miss, NearMisses};
pub use surroundings::Surroundings;
pub use walk::Walk;

use tg_base::parallel::{get_or_build, scatter};

use crate::bounds::{Bounds, max};
use crate::{Site, SiteId};

/// No path from the root has more nodes than this, whatever the input.
pub const MAX_DEPTH: usize = 96;

/// The largest radius of no sites.
pub const NO_RADIUS: f64 = -1.0;

/// A box of the tree. Its sites are the *slots* `start..end`: places in the tree's own order.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub struct Node<const D: usize> {
    /// The smallest box around the positions.
    pub bounds: Bounds<D>,
    pub max_radius: f64,
    /// The first slot with the largest radius.
    pub lead: u32,
    pub start: u32,
    pub end: u32,
    /// How far after this node its second child is stored; 0 in a leaf.
    skip: u32,
}

impl<const D: usize> Node<D> {
    /// The leaf of `sites`, which lie in the slots from `start` on.
    #[inline]
    fn leaf(start: usize, sites: impl Iterator<Item = Site<D>>) -> Self {
        let start = start as u32;
        let mut node = Self {
            bounds: Bounds::EMPTY,
            max_radius: NO_RADIUS,
            lead: start,
            start,
            end: start,
            skip: 0,
        };
        for site in sites {
            node.bounds.include(&site.position);
            node.lead = select_unpredictable(site.radius > node.max_radius, node.end, node.lead);
            node.max_radius = max(node.max_radius, site.radius);
            node.end += 1;
        }
        node
    }

    /// The node above two subtrees, of which the first has `first_len` nodes.
    #[inline]
    fn parent(first: &Self, second: &Self, first_len: usize) -> Self {
        let larger = select_unpredictable(second.max_radius > first.max_radius, second, first);
        Self {
            bounds: first.bounds.union(&second.bounds),
            max_radius: larger.max_radius,
            lead: larger.lead,
            start: first.start,
            end: second.end,
            skip: first_len as u32 + 1,
        }
    }

    #[inline(always)]
    pub fn is_leaf(&self) -> bool {
        self.skip == 0
    }

    /// The children of this node, which is stored at `index`.
    #[inline(always)]
    pub fn children(&self, index: usize) -> Option<[usize; 2]> {
        (!self.is_leaf()).then(|| [index + 1, index + self.skip as usize])
    }

    #[inline(always)]
    pub fn slots(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A binary tree over the sites of a network. The same sites give the same tree on any machine.
#[derive(Clone, Debug)]
pub struct SiteTree<const D: usize> {
    nodes: Vec<Node<D>>,
    /// These columns run [`LEAF_SIZE`] past the last slot, so that a leaf loads whole vectors.
    axes: [Vec<f64>; D],
    radii: Vec<f64>,
    ids: Vec<u32>,
    whole: bool,
    slots: OnceLock<Vec<u32>>,
}

impl<const D: usize> SiteTree<D> {
    /// `bounds` is the box of the positions, and `whole` says that every number is a whole one.
    #[inline(never)]
    pub(crate) fn new(sites: &[Site<D>], bounds: &Bounds<D>, whole: bool) -> Self {
        let column = || vec![0.0; sites.len() + LEAF_SIZE];
        let (mut axes, mut radii) = (from_fn(|_| column()), column());
        let mut ids = vec![0; sites.len()];
        let nodes = build::build(sites, bounds, &mut axes, &mut radii, &mut ids);
        Self { nodes, axes, radii, ids, whole, slots: OnceLock::new() }
    }

    /// The nodes in preorder: the root first, unless there are no sites.
    #[inline(always)]
    pub fn nodes(&self) -> &[Node<D>] {
        &self.nodes
    }

    /// The id of the site in each slot.
    #[inline(always)]
    pub fn ids(&self) -> &[SiteId] {
        bytemuck::cast_slice(&self.ids)
    }

    /// The slot of each site, worked out on first use.
    pub fn slots(&self) -> &[u32] {
        get_or_build(&self.slots, || inverse(&self.ids)).as_slice()
    }

    #[inline(always)]
    pub fn position(&self, slot: usize) -> [f64; D] {
        from_fn(|axis| self.axes[axis][slot])
    }

    #[inline(always)]
    pub fn radius(&self, slot: usize) -> f64 {
        self.radii[slot]
    }

    #[inline(always)]
    pub fn site(&self, slot: usize) -> Site<D> {
        Site::new(self.position(slot), self.radius(slot))
    }

    /// The leaves below the node at `index`, with their own indices.
    #[inline]
    pub fn leaves_below(&self, index: usize) -> impl Iterator<Item = (usize, &Node<D>)> + Clone {
        let end = self.nodes[index].end;
        (index..)
            .zip(&self.nodes[index..])
            .take_while(move |(_, node)| node.start < end)
            .filter(|(_, node)| node.is_leaf())
    }

    /// The sites of `node`, which must be a leaf.
    #[inline(always)]
    pub fn leaf(&self, node: &Node<D>) -> Leaf<'_, D> {
        Leaf::new(self, node)
    }
}

fn inverse(permutation: &[u32]) -> Vec<u32> {
    scatter(permutation, |place| place as u32)
}
