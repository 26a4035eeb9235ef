//! Chordal graphs: the clique separator of Algorithm 1 (Theorem 23).
//!
//! The algorithm may add any vertex of the heavy component that is joined to the whole clique. The
//! component's last vertex in the elimination order always is (Lemma 22). With that choice each
//! component is a subtree of the elimination tree, and so a range of vertex numbers: it takes two
//! words, and weighing it needs no search.

mod order;

use std::ops::Range;

use order::later_neighbours;

use crate::InputError;
use crate::reduction::{Placement, Separable, Subgraph};
use crate::view::{View, check_arcs};
use crate::workspace::{Buffer, OrStop, Workspace};

pub(crate) fn load(vertices: usize, arcs: &[[u32; 2]]) -> Result<View, InputError> {
    check_arcs(vertices, arcs)?;
    Ok(View::new(&order::elimination_order(vertices, arcs)?, arcs))
}

/// Clique separators that leave at most two thirds of the weight on each side.
pub(crate) struct Cliques<'w, Weight> {
    pub view: &'w View,
    pub workspace: &'w Workspace<'w>,
    /// The weight of a range of vertices.
    pub weight: Weight,
}

pub(crate) struct CliqueCut<'w> {
    /// The clique's vertices in the piece, sorted.
    clique: Buffer<'w, u32>,
    /// The vertex that joined the clique last.
    newest: Option<u32>,
    /// The first side: a run of the components just below `newest`.
    first: Range<u32>,
}

impl<'w, Weight: Fn(Range<u32>) -> u64> Cliques<'w, Weight> {
    /// The components of `span`, whose last vertices all have `parent` as first later neighbour.
    fn components(
        &self,
        parent: Option<u32>,
        span: Range<u32>,
    ) -> impl Iterator<Item = Range<u32>> {
        let near = parent.map_or(&[][..], |parent| self.view.neighbours(parent));
        let near = near[near.partition_point(|&vertex| vertex < span.start)..].iter().copied();
        let anywhere = if parent.is_none() { span.clone() } else { 0..0 };
        near.take_while(move |&vertex| vertex < span.end)
            .chain(anywhere)
            .filter(move |&vertex| later_neighbours(self.view, vertex).first().copied() == parent)
            .scan(span.start, |start, last| Some(std::mem::replace(start, last + 1)..last + 1))
    }

    fn touches(&self, vertex: u32, range: &Range<u32>) -> bool {
        let neighbours = self.view.neighbours(vertex);
        let first = neighbours.partition_point(|&other| other < range.start);
        neighbours.get(first).is_some_and(|other| range.contains(other))
    }

    /// Ranges that cover the piece, and some vertices of the cliques around it.
    fn ranges(&self, piece: &Subgraph<Self>) -> Buffer<'w, Range<u32>> {
        let mut ranges = self.workspace.collect([self.view.vertices()]);
        let mut remove = |gap: Range<u32>| {
            let parts = |range: &Range<u32>| {
                [overlap(range, &(0..gap.start)), overlap(range, &(gap.end..u32::MAX))]
            };
            let rest = ranges.iter().flat_map(parts).filter(|range| !range.is_empty());
            ranges = self.workspace.collect(rest);
        };
        for (cut, side) in piece.cuts() {
            if side == Placement::First {
                remove(0..cut.first.start);
                remove(cut.first.end..u32::MAX);
            } else {
                remove(cut.first.clone());
                cut.newest.into_iter().for_each(|vertex| remove(vertex..vertex + 1));
            }
        }
        ranges
    }
}

impl<'w, Weight: Fn(Range<u32>) -> u64> Separable for Cliques<'w, Weight> {
    type Cut = CliqueCut<'w>;

    fn successors(
        &self,
        batch: &mut [u32],
        _: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop {
        self.view.visit_successors(batch, visit)
    }

    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Self::Cut> {
        let ranges = self.ranges(&piece);
        let weigh = |range: &Range<u32>| -> u64 {
            let parts = ranges.iter().map(|own| overlap(own, range));
            parts.filter(|part| !part.is_empty()).map(&self.weight).sum()
        };
        let total = weigh(&self.view.vertices());

        // Go on from the innermost cut that has the whole piece below it. Its clique lies outside
        // the piece, so none of that has to be kept.
        let above = piece.cuts().filter(|&(_, side)| side == Placement::First).last();
        let (mut newest, mut span) =
            above.map_or((None, self.view.vertices()), |(cut, _)| (cut.newest, cut.first.clone()));
        let mut clique = self.workspace.buffer();
        let is_heavy = |component: &Range<u32>| 2 * weigh(component) > total;
        while let Some(heavy) = self.components(newest, span.clone()).find(is_heavy) {
            self.workspace.tick(1 + clique.len())?;
            clique.retain(|&vertex| self.touches(vertex, &heavy));
            let last = heavy.end - 1;
            if piece.contains(last) {
                clique.push(last);
            }
            (newest, span) = (Some(last), heavy.start..last);
        }
        clique.reverse();

        // No component has over half. Take one with a third, or else a run that just has a third.
        let is_enough = |range: &Range<u32>| 3 * weigh(range) >= total;
        let components = || self.components(newest, span.clone());
        let first = components()
            .find(is_enough)
            .or_else(|| components().map(|component| span.start..component.end).find(is_enough));
        Ok(CliqueCut { clique, newest, first: first.unwrap_or(span) })
    }

    #[inline]
    fn side(&self, cut: &Self::Cut, vertex: u32) -> Placement {
        if cut.first.contains(&vertex) {
            Placement::First
        } else if vertex >= cut.first.end && cut.clique.binary_search(&vertex).is_ok() {
            Placement::Separator
        } else {
            Placement::Second
        }
    }
}

fn overlap(a: &Range<u32>, b: &Range<u32>) -> Range<u32> {
    a.start.max(b.start)..a.end.min(b.end)
}
