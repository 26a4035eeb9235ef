//! A forest on the components, in which each leads to its parent.

use std::ops::Range;

use crate::Digraph;

const NONE: u32 = u32::MAX;

/// The components in preorder. A *place* is an index into that order.
pub(super) struct Forest {
    /// The component at each place.
    pub order: Vec<u32>,
    /// For each place, that of its parent, and the first one past its subtree.
    parents: Vec<u32>,
    ends: Vec<u32>,
}

impl Forest {
    /// The more a parent leads to, the less is left for bits to find. So it is the successor that
    /// starts the heaviest path, where a component weighs one more than its number of edges.
    pub fn new(
        graph: &Digraph,
        successors_first: impl DoubleEndedIterator<Item = usize> + Clone,
    ) -> Self {
        let count = graph.vertex_count();
        let (mut parent_of, mut weights) = (vec![NONE; count], vec![0u32; count]);
        for vertex in successors_first.clone() {
            let successors = graph.successors(vertex as u32);
            let heaviest = successors.iter().map(|&next| (weights[next as usize], next)).max();
            let (weight, parent) = heaviest.unwrap_or((0, NONE));
            parent_of[vertex] = parent;
            weights[vertex] = weight.saturating_add(1 + successors.len() as u32);
        }

        let mut spans = weights;
        spans.fill(1);
        for vertex in successors_first.clone().rev().filter(|&v| parent_of[v] != NONE) {
            spans[parent_of[vertex] as usize] += spans[vertex];
        }

        let [mut order, mut parents, mut ends] = [(); 3].map(|()| vec![0; count]);
        // For each component that has a place: that place, and the next free one in its subtree.
        let (mut placed, mut top) = (vec![(0, 0); count], (NONE, 0));
        for vertex in successors_first {
            let (parent, free) = placed.get_mut(parent_of[vertex] as usize).unwrap_or(&mut top);
            let place = *free as usize;
            *free += spans[vertex];
            (order[place], parents[place], ends[place]) = (vertex as u32, *parent, *free);
            placed[vertex] = (place as u32, place as u32 + 1);
        }
        Self { order, parents, ends }
    }

    /// `place`, its parent, and so on up to a root.
    pub fn ancestors(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(place), |&place| {
            Some(self.parents[place]).filter(|&parent| parent != NONE).map(|parent| parent as usize)
        })
    }

    /// Whether all of `places` are in the subtree at `top`.
    pub fn holds(&self, top: usize, places: &Range<usize>) -> bool {
        top <= places.start && places.end <= self.ends[top] as usize
    }
}
