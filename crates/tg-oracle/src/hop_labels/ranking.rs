//! Picks the next hubs from a sample of the shortest paths that no hub covers yet.
//!
//! The sample is a forest of searches from random roots, in which each node stands for the path from
//! its root. A vertex lies on as many paths as its nodes have descendants. The vertex with the most
//! becomes a hub, its subtrees go, and so on (after Delling, Goldberg, Pajor and Werneck, 2014).

use std::collections::BinaryHeap;

use tg_graph::Digraph;

use super::search::{NONE, Visit};

/// A round ends when one path in this many is left. Going on would save rounds, but the few paths
/// that are left choose poor hubs: with 16, the labels are some 40% longer.
const SHRINK: usize = 4;

/// The trees of several searches, one after another.
#[derive(Default)]
pub(super) struct Sample {
    vertices: Vec<u32>,
    parents: Vec<u32>,
    pub tree_count: usize,
}

impl Sample {
    /// The nodes in all trees.
    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn add(&mut self, tree: &[Visit]) {
        let first = self.len() as u32;
        self.vertices.extend(tree.iter().map(|visit| visit.vertex));
        self.parents.extend(tree.iter().map(|visit| visit.parent.saturating_add(first)));
        self.tree_count += 1;
    }

    /// The trees of both.
    pub fn join(mut self, other: Self) -> Self {
        let first = self.len() as u32;
        self.vertices.extend(other.vertices);
        self.parents.extend(other.parents.iter().map(|parent| parent.saturating_add(first)));
        self.tree_count += other.tree_count;
        self
    }

    /// Hubs, best first, that leave at most one in [`SHRINK`] of the paths, if enough can be told.
    pub fn best_hubs(&self, vertex_count: usize) -> Vec<u32> {
        let Self { vertices, parents, .. } = self;
        // A search lists the children of a node side by side.
        let (mut sizes, mut first_children) = (vec![1u32; self.len()], vec![NONE; self.len()]);
        for (node, &parent) in parents.iter().enumerate().rev().filter(|&(_, &up)| up != NONE) {
            sizes[parent as usize] += sizes[node];
            first_children[parent as usize] = node as u32;
        }
        let nodes = Digraph::collect(vertex_count, vertices.iter().copied().zip(0..));
        // Any vertex near a root lies on much of that one tree, so its best tree does not count.
        let score = |vertex: u32, sizes: &[u32]| {
            let sizes = nodes.successors(vertex).iter().map(|&node| sizes[node as usize]);
            let (sum, most) = sizes.fold((0, 0), |(sum, most), size| (sum + size, size.max(most)));
            sum - most
        };
        let scores = (0..vertex_count as u32).map(|vertex| (score(vertex, &sizes), vertex));
        let mut candidates = BinaryHeap::from_iter(scores.filter(|&(score, _)| score > 0));

        let (mut hubs, mut left, mut stack) = (Vec::new(), self.len(), Vec::new());
        while let Some((stale, vertex)) = candidates.pop().filter(|_| left > self.len() / SHRINK) {
            let current = score(vertex, &sizes);
            if current < stale {
                candidates.extend((current > 0).then_some((current, vertex)));
                continue;
            }
            hubs.push(vertex);
            for &node in nodes.successors(vertex) {
                let (size, mut above) = (sizes[node as usize], parents[node as usize]);
                left -= size as usize;
                while above != NONE && size > 0 {
                    sizes[above as usize] -= size;
                    above = parents[above as usize];
                }
                stack.push(node);
                while let Some(node) = stack.pop() {
                    if std::mem::take(&mut sizes[node as usize]) > 1 {
                        let is_child = |&child: &u32| parents.get(child as usize) == Some(&node);
                        stack.extend((first_children[node as usize]..).take_while(is_child));
                    }
                }
            }
        }
        hubs
    }
}
