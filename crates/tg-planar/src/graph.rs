//! A digraph with a rotation system.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;

use crate::PlanarError;
use tg_base::parallel;
use tg_base::sets::Sets;

/// The oracle numbers up to two layers for each vertex, and an edge has two darts.
const MOST_ITEMS: usize = 1 << 30;

/// A set of the two directions of an edge.
pub(crate) type Ways = u8;
pub(crate) const FORWARD: Ways = 1;
pub(crate) const BACKWARD: Ways = 2;

/// Two vertices with the arcs between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub ends: [u32; 2],
    pub ways: Ways,
}

impl Edge {
    pub fn arc(from: u32, to: u32) -> Self {
        Self { ends: [from, to], ways: FORWARD }
    }

    pub fn mutual(a: u32, b: u32) -> Self {
        Self { ends: [a, b], ways: FORWARD | BACKWARD }
    }

    pub fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ways: (self.ways >> 1 | self.ways << 1) & 3 }
    }

    /// The same arcs as one edge for each pair, lower end first, in order and without loops.
    pub fn merge(mut edges: Vec<Self>) -> Vec<Self> {
        edges.retain(|edge| edge.ends[0] != edge.ends[1]);
        for edge in edges.iter_mut().filter(|edge| edge.ends[0] > edge.ends[1]) {
            *edge = edge.reversed();
        }
        edges.par_sort_unstable_by_key(|edge| {
            u64::from(edge.ends[0]) << 32 | u64::from(edge.ends[1])
        });
        edges.dedup_by(|next, kept| {
            let same = next.ends == kept.ends;
            kept.ways |= if same { next.ways } else { 0 };
            same
        });
        edges
    }

    /// The arcs, as (from, to).
    pub fn arcs(self) -> impl Iterator<Item = (u32, u32)> + Clone {
        let [a, b] = self.ends;
        let both = [(FORWARD, (a, b)), (BACKWARD, (b, a))].into_iter();
        both.filter_map(move |(way, arc)| (self.ways & way != 0).then_some(arc))
    }
}

/// An edge as seen from one of its ends. `FORWARD` leads away from there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub(crate) struct Dart {
    pub head: u32,
    /// The same edge as seen from `head`.
    pub twin: u32,
    pub ways: Ways,
}

/// A directed graph on the vertices `0..vertex_count`, with the order of the edges around each
/// vertex in some drawing without crossings. It is planar by construction.
///
/// An *edge* joins two vertices and carries the arcs between them, in either or both directions.
/// Make one with [`PlaneGraph::from_drawing`], [`PlaneGraph::from_rotations`] or
/// [`Planarization`](crate::Planarization).
///
/// ```
/// let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
/// let graph = tg_planar::PlaneGraph::from_drawing(&corners, &[(0, 1), (1, 0), (1, 2)])?;
/// assert_eq!((graph.arcs().count(), graph.edge_count()), (3, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlaneGraph {
    starts: Vec<u32>,
    pub(crate) darts: Vec<Dart>,
}

impl PlaneGraph {
    /// Orders the edges around each vertex by `turn`, which compares two *edge ends*: `2 * i` is
    /// the first end of edge `i`, and `2 * i + 1` the second. Also returns each dart's edge end.
    pub(crate) fn embed(
        vertex_count: usize,
        edges: &[Edge],
        turn: impl Fn(u32, u32) -> Ordering,
    ) -> Result<(Self, Vec<u32>), PlanarError> {
        Self::check_size(vertex_count.max(edges.len()))?;
        let tails = || edges.iter().flat_map(|edge| edge.ends).map(|tail| tail as usize);
        let mut starts = vec![0; vertex_count + 1];
        tails().for_each(|tail| starts[tail] += 1);
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut ends = vec![0; 2 * edges.len()];
        for (end, tail) in (0..).zip(tails()) {
            starts[tail] -= 1;
            ends[starts[tail] as usize] = end;
        }
        for row in starts.windows(2) {
            let around = &mut ends[row[0] as usize..row[1] as usize];
            around.sort_unstable_by(|&a, &b| turn(a, b).then(a.cmp(&b)));
        }
        let mut dart_of = vec![0; ends.len()];
        (0..).zip(&ends).for_each(|(dart, &end)| dart_of[end as usize] = dart);
        let dart = |place: usize| {
            let end = ends[place];
            let edge = edges[end as usize / 2];
            let Edge { ends: [_, head], ways } =
                if end.is_multiple_of(2) { edge } else { edge.reversed() };
            Dart { head, twin: dart_of[end as usize ^ 1], ways }
        };
        Ok((Self { starts, darts: parallel::tabulate(ends.len(), dart) }, ends))
    }

    pub(crate) fn check_size(count: usize) -> Result<(), PlanarError> {
        if count < MOST_ITEMS { Ok(()) } else { Err(PlanarError::TooLarge) }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges. Two opposite arcs are one edge.
    pub fn edge_count(&self) -> usize {
        self.darts.len() / 2
    }

    /// Every arc as (from, to), by source.
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        (0..self.vertex_count() as u32).flat_map(move |from| {
            let leaving = self.darts[self.around(from)].iter().filter(|d| d.ways & FORWARD != 0);
            leaving.map(move |dart| (from, dart.head))
        })
    }

    /// The neighbours of `vertex` in their order around it, which is counterclockwise if the graph
    /// comes from a drawing or a network. None if there is no such vertex.
    pub fn rotation(&self, vertex: u32) -> impl Iterator<Item = u32> + Clone {
        let darts =
            if (vertex as usize) < self.vertex_count() { self.around(vertex) } else { 0..0 };
        self.darts[darts].iter().map(|dart| dart.head)
    }

    /// Walks around every face and checks Euler's formula for each connected part.
    ///
    /// # Errors
    /// If the formula fails.
    pub fn check(&self) -> Result<(), PlanarError> {
        let vertices = 0..self.vertex_count() as u32;
        let mut faces = vertices.clone().filter(|&vertex| self.around(vertex).is_empty()).count();
        let mut walked = vec![false; self.darts.len()];
        for start in 0..self.darts.len() {
            let mut dart = start;
            faces += usize::from(!walked[dart]);
            while !std::mem::replace(&mut walked[dart], true) {
                let Dart { head, twin, .. } = self.darts[dart];
                dart = self.after(head, twin as usize);
            }
        }
        let (mut sets, mut parts) = (Sets::new(self.vertex_count()), self.vertex_count());
        for vertex in vertices {
            parts -= self.rotation(vertex).filter(|&next| sets.join(vertex, next)).count();
        }
        // No part can have more faces than the formula gives, so the sum decides for each.
        let expected = 2 * parts + self.edge_count() - self.vertex_count();
        if faces == expected { Ok(()) } else { Err(PlanarError::NotPlanar { faces, expected }) }
    }

    /// The darts that leave `vertex`.
    #[inline]
    pub(crate) fn around(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// The dart that follows `dart` around its tail, `vertex`.
    #[inline]
    pub(crate) fn after(&self, vertex: u32, dart: usize) -> usize {
        let around = self.around(vertex);
        if dart + 1 == around.end { around.start } else { dart + 1 }
    }
}
