//! The quadtree, stored compressed.

use std::ops::Range;

use rayon::prelude::*;

use super::Cell;
use super::grid::{shared_level, z_order};
use crate::bounds::{Bounds, max};
use crate::{Site, SiteId};

/// The sites that some cell holds. It stands for the whole chain of cells with just these sites:
/// those from its own level up to, but without, its parent's.
#[derive(Clone, Debug)]
pub struct QuadNode {
    /// The smallest box around the positions.
    pub bounds: Bounds<2>,
    /// The largest radius.
    pub max_radius: f64,
    /// The first slot with the largest radius.
    pub lead: u32,
    /// The level of the smallest cell around the sites; `i32::MIN` if they share one position.
    pub level: i32,
    slots: Range<u32>,
    children: Range<u32>,
}

impl QuadNode {
    /// Its sites, as places in [`Quadtree::sites`].
    #[inline(always)]
    pub fn slots(&self) -> Range<usize> {
        self.slots.start as usize..self.slots.end as usize
    }

    /// Its two to four children in the compressed quadtree, or none, in the order of their slots.
    #[inline(always)]
    pub fn children(&self) -> Range<u32> {
        self.children.clone()
    }

    /// Its cell at `level`, which must be at least its own.
    #[inline(always)]
    pub fn cell(&self, level: i32) -> Cell {
        Cell::of(&self.bounds.low, level)
    }
}

/// A compressed quadtree, with fewer than 2n nodes whatever the spread.
///
/// It is the plain quadtree as well: an occupied cell is a node with a level, and
/// [`Quadtree::quarters`] goes down one level at a time. The range of a network's numbers keeps
/// the depth of either below 400.
#[derive(Clone, Debug)]
pub struct Quadtree {
    nodes: Vec<QuadNode>,
    roots: u32,
    sites: Vec<Site<2>>,
    ids: Vec<SiteId>,
}

impl Quadtree {
    /// The tree of these sites of a network, in O(n log n). Positions may repeat.
    pub fn new(sites: impl IntoIterator<Item = (SiteId, Site<2>)>) -> Self {
        Self::build(sites.into_iter().collect())
    }

    /// Not generic, so that the sort is compiled once.
    fn build(mut sorted: Vec<(SiteId, Site<2>)>) -> Self {
        sorted
            .par_sort_unstable_by(|a, b| z_order(&a.1.position, &b.1.position).then(a.0.cmp(&b.0)));
        let (ids, sites) = sorted.into_iter().unzip();
        let mut tree = Self { nodes: Vec::new(), roots: 0, sites, ids };
        tree.roots = tree.split(0..tree.sites.len(), i32::MAX).end;
        let mut pending: Vec<u32> = tree.roots().rev().collect();
        while let Some(index) = pending.pop() {
            let node = tree.node(index);
            if node.level != i32::MIN {
                let children = tree.split(node.slots(), node.level);
                pending.extend(children.clone().rev());
                tree.nodes[index as usize].children = children;
            }
        }
        (0..tree.nodes.len()).rev().for_each(|index| tree.summarise(index));
        tree
    }

    /// Adds a node for each run of `slots` that shares a cell below `level`.
    fn split(&mut self, mut slots: Range<usize>, level: i32) -> Range<u32> {
        let first_node = self.nodes.len() as u32;
        while let rest @ [first, ..] = &self.sites[slots.clone()] {
            let shared = |site: &Site<2>| shared_level(&first.position, &site.position);
            let count = rest.partition_point(|site| shared(site) < level);
            let start = slots.start as u32;
            self.nodes.push(QuadNode {
                bounds: Bounds::point(first.position),
                max_radius: first.radius,
                lead: start,
                level: shared(&rest[count - 1]),
                slots: start..start + count as u32,
                children: 0..0,
            });
            slots.start += count;
        }
        first_node..self.nodes.len() as u32
    }

    fn summarise(&mut self, index: usize) {
        let mut node = self.nodes[index].clone();
        let own_slots = if node.children.is_empty() { node.slots.clone() } else { 0..0 };
        for child in node.children() {
            node.bounds = node.bounds.union(&self.node(child).bounds);
        }
        for slot in node.children().map(|child| self.node(child).lead).chain(own_slots) {
            let radius = self.sites[slot as usize].radius;
            if radius > node.max_radius {
                (node.max_radius, node.lead) = (radius, slot);
            }
        }
        self.nodes[index] = node;
    }

    /// Every node. Children come after their parent.
    pub fn nodes(&self) -> &[QuadNode] {
        &self.nodes
    }

    /// The node at this place in [`Quadtree::nodes`].
    #[inline(always)]
    pub fn node(&self, index: u32) -> &QuadNode {
        &self.nodes[index as usize]
    }

    /// A node for each occupied quadrant, since no cell crosses an axis.
    pub fn roots(&self) -> Range<u32> {
        0..self.roots
    }

    /// A level at which the roots are cells that touch the origin.
    pub fn root_level(&self) -> i32 {
        let boxes = self.roots().map(|root| self.node(root).bounds);
        let values = boxes.flat_map(|bounds| bounds.low.into_iter().chain(bounds.high));
        Cell::level_within(values.map(f64::abs).fold(crate::site::SMALLEST, max)) + 1
    }

    /// The nodes of the occupied quarters of a node's cell at `level`.
    #[inline(always)]
    pub fn quarters(&self, index: u32, level: i32) -> Range<u32> {
        let node = self.node(index);
        if node.level == level { node.children() } else { index..index + 1 }
    }

    /// The site in each slot. The sites of any cell are consecutive.
    #[inline(always)]
    pub fn sites(&self) -> &[Site<2>] {
        &self.sites
    }

    /// The id of the site in each slot.
    #[inline(always)]
    pub fn ids(&self) -> &[SiteId] {
        &self.ids
    }
}
