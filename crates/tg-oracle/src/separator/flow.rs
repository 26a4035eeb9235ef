//! Rows of marks that flow along the edges of a graph, a vector at a time.
//!
//! The papers search the graph once for each column. One pass over its components gives the same
//! rows, in the same linear time a column.

use std::marker::PhantomData;
use std::ops::{BitOr, Range};

use tg_base::with_kernel;
use tg_graph::Digraph;

/// Which of a site's two rows is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// What the site reaches.
    Reaches,
    /// What reaches the site.
    ReachedBy,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Reaches { Self::ReachedBy } else { Self::Reaches }
    }
}

/// What the entries of a row mean. An entry of 0 says that there is no path.
pub(super) trait Marks: Sync {
    type Entry: Copy + Default + PartialEq + BitOr<Output = Self::Entry> + Send + Sync;

    /// The entry that says what both say.
    fn merge(a: Self::Entry, b: Self::Entry) -> Self::Entry;

    /// Not 0 if the two entries make a path.
    fn join(reaches: Self::Entry, reached_by: Self::Entry) -> Self::Entry;

    /// Whether some column of the two rows makes a path.
    #[inline]
    fn meet(reaches: &[Self::Entry], reached_by: &[Self::Entry]) -> bool {
        let none = Self::Entry::default();
        with_kernel!(_simd => {
            // Each block is a few whole vectors, with no branch inside.
            let (blocks, rest) = reaches.as_chunks::<64>();
            let (other_blocks, other_rest) = reached_by.as_chunks::<64>();
            for (a, b) in blocks.iter().zip(other_blocks) {
                if Self::join_all(a, b) != none {
                    return true;
                }
            }
            Self::join_all(rest, other_rest) != none
        })
    }

    #[inline(always)]
    fn join_all(reaches: &[Self::Entry], reached_by: &[Self::Entry]) -> Self::Entry {
        let mut found = Self::Entry::default();
        for (&a, &b) in reaches.iter().zip(reached_by) {
            found = found | Self::join(a, b);
        }
        found
    }
}

/// A bit for each column.
pub(super) struct Bits;

impl Bits {
    pub fn set(row: &mut [u8], column: usize) {
        row[column / 8] |= 1 << (column % 8);
    }
}

impl Marks for Bits {
    type Entry = u8;

    #[inline(always)]
    fn merge(a: u8, b: u8) -> u8 {
        a | b
    }

    #[inline(always)]
    fn join(reaches: u8, reached_by: u8) -> u8 {
        reaches & reached_by
    }
}

/// An index into a chain for each column: the complement of the first that a site reaches (MinIn),
/// and one more than the last that reaches it (MaxOut). In both, more is better.
pub(super) struct Ranks<T>(PhantomData<T>);

macro_rules! ranks {
    ($($entry:ty),*) => {$(
        impl Marks for Ranks<$entry> {
            type Entry = $entry;

            #[inline(always)]
            fn merge(a: $entry, b: $entry) -> $entry {
                a.max(b)
            }

            #[inline(always)]
            fn join(reaches: $entry, reached_by: $entry) -> $entry {
                reached_by.saturating_sub(!reaches)
            }
        }
    )*};
}

ranks!(u8, u32);

/// The strong components of a graph, and the edges between them.
pub(super) struct Condensation {
    /// The component of each vertex.
    pub components: Vec<u32>,
    pub count: usize,
    /// Sorted, each from a higher number to a lower.
    edges: Vec<(u32, u32)>,
}

impl Condensation {
    pub fn new(graph: &Digraph) -> Self {
        let (components, count) = graph.strong_components();
        let between = graph.edges().map(|(p, q)| (components[p as usize], components[q as usize]));
        let mut edges: Vec<(u32, u32)> = between.filter(|(from, to)| from != to).collect();
        edges.sort_unstable();
        edges.dedup();
        Self { components, count, edges }
    }

    /// Merges into each component's row the rows of all that it reaches, or that reach it. `row`
    /// says where a component's row lies in `entries`.
    pub fn spread<M: Marks>(
        &self,
        direction: Direction,
        entries: &mut [M::Entry],
        row: impl Fn(u32) -> Range<usize>,
    ) {
        let mut merge = |into: u32, from: u32| {
            let [into, from] =
                entries.get_disjoint_mut([row(into), row(from)]).expect("rows are apart");
            into.iter_mut().zip(from).for_each(|(into, from)| *into = M::merge(*into, *from));
        };
        match direction {
            Direction::Reaches => self.edges.iter().for_each(|&(p, q)| merge(p, q)),
            Direction::ReachedBy => self.edges.iter().rev().for_each(|&(p, q)| merge(q, p)),
        }
    }
}
