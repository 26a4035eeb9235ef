//! The read-only view of the input: rows of sorted vertex numbers.

use std::ops::Range;

use crate::InputError;
use crate::workspace::OrStop;

/// Leaves one bit of a vertex number free, and keeps both directions of every arc within `u32`.
const MOST: usize = (1 << 31) - 1;

pub(crate) fn check_arcs(vertices: usize, arcs: &[[u32; 2]]) -> Result<(), InputError> {
    if vertices > MOST || arcs.len() > MOST {
        return Err(InputError::TooLarge);
    }
    match arcs.as_flattened().iter().find(|&&vertex| vertex as usize >= vertices) {
        Some(&vertex) => Err(InputError::UnknownVertex { vertex, vertices }),
        None => Ok(()),
    }
}

#[derive(Clone, Debug)]
struct Adjacency {
    starts: Box<[u32]>,
    entries: Box<[u32]>,
}

impl Adjacency {
    fn new(rows: usize, mut pairs: Vec<[u32; 2]>) -> Self {
        pairs.sort_unstable_by_key(|&[row, entry]| u64::from(row) << 32 | u64::from(entry));
        pairs.dedup();
        let mut starts = vec![0; rows + 1];
        pairs.iter().for_each(|pair| starts[pair[0] as usize + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        Self { starts: starts.into(), entries: pairs.iter().map(|pair| pair[1]).collect() }
    }

    #[inline]
    fn row(&self, row: u32) -> &[u32] {
        &self.entries[self.starts[row as usize] as usize..self.starts[row as usize + 1] as usize]
    }
}

/// The graph without loops or repeated arcs, renumbered in the order that its class asks for.
#[derive(Clone, Debug)]
pub(crate) struct View {
    /// The number here of each of the caller's vertices.
    numbers: Box<[u32]>,
    successors: Adjacency,
    neighbours: Adjacency,
}

impl View {
    /// `order` lists the caller's vertices, and `arcs` have passed [`check_arcs`].
    pub fn new(order: &[u32], arcs: &[[u32; 2]]) -> Self {
        let mut numbers = vec![0; order.len()];
        (0..).zip(order).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        let renumber = |arc: &[u32; 2]| arc.map(|vertex| numbers[vertex as usize]);
        let arcs: Vec<[u32; 2]> =
            arcs.iter().filter(|arc| arc[0] != arc[1]).map(renumber).collect();
        let both_ways = arcs.iter().flat_map(|&[from, to]| [[from, to], [to, from]]).collect();
        let neighbours = Adjacency::new(order.len(), both_ways);
        Self { successors: Adjacency::new(order.len(), arcs), neighbours, numbers: numbers.into() }
    }

    pub fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.numbers.len() as u32
    }

    /// The number of pairs that an arc joins.
    pub fn edges(&self) -> usize {
        self.neighbours.entries.len() / 2
    }

    #[inline]
    pub fn successors(&self, vertex: u32) -> &[u32] {
        self.successors.row(vertex)
    }

    #[inline]
    pub fn visit_successors(&self, batch: &[u32], visit: &mut impl FnMut(u32) -> OrStop) -> OrStop {
        batch.iter().flat_map(|&vertex| self.successors(vertex)).try_for_each(|&to| visit(to))
    }

    /// The vertices joined to `vertex` in either direction.
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        self.neighbours.row(vertex)
    }

    pub fn joined(&self, a: u32, b: u32) -> bool {
        self.neighbours(a).binary_search(&b).is_ok()
    }

    /// The number of vertices in `range` plus their degrees. Balancing this weight shrinks the
    /// edges of a piece, and so its separator, by a constant factor at each level.
    #[inline]
    pub fn bulk(&self, range: Range<u32>) -> u64 {
        let start = |vertex: u32| u64::from(self.neighbours.starts[vertex as usize]);
        range.len() as u64 + start(range.end) - start(range.start)
    }
}
