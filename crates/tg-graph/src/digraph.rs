//! A directed graph in compressed sparse rows.

use tg_base::parallel;

/// A directed graph on the vertices `0..vertex_count`, stored as compressed sparse rows.
///
/// ```
/// use tg_graph::Digraph;
///
/// let graph = Digraph::from_edges(3, &[(0, 1), (0, 2), (2, 1)])?;
/// assert_eq!(graph.successors(0), [1, 2]);
/// assert_eq!(graph.transpose().successors(1), [0, 2]);
/// # Ok::<(), tg_graph::DigraphError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digraph {
    starts: Vec<usize>,
    targets: Vec<u32>,
}

/// Why a list of edges is not a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DigraphError {
    /// An end of this edge is not a vertex.
    #[error("edge {0} -> {1} names a vertex that the graph does not have")]
    UnknownVertex(u32, u32),
    /// The vertices cannot be numbered in 32 bits.
    #[error("{0} vertices are too many: a graph has fewer than 2^32 - 1")]
    TooManyVertices(usize),
}

impl Digraph {
    /// The graph with these edges, in O(n + m). Each vertex keeps its edges in the given order.
    ///
    /// # Errors
    /// If an edge names a vertex that does not exist, or there are 2^32 − 1 vertices or more.
    pub fn from_edges(vertex_count: usize, edges: &[(u32, u32)]) -> Result<Self, DigraphError> {
        if vertex_count >= u32::MAX as usize {
            return Err(DigraphError::TooManyVertices(vertex_count));
        }
        match edges.iter().find(|&&(from, to)| from.max(to) as usize >= vertex_count) {
            Some(&(from, to)) => Err(DigraphError::UnknownVertex(from, to)),
            None => Ok(Self::collect(vertex_count, edges.iter().copied())),
        }
    }

    /// [`Digraph::from_edges`] for edges known to be valid. It goes through them twice.
    #[doc(hidden)]
    pub fn collect(vertex_count: usize, edges: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        // Counts go two places up, so that the scatter leaves each row's start in its own place.
        let mut starts = vec![0; vertex_count + 2];
        edges.clone().for_each(|(from, _)| starts[from as usize + 2] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut targets = vec![0; starts[vertex_count + 1]];
        edges.for_each(|(from, to)| {
            let next = &mut starts[from as usize + 1];
            targets[*next] = to;
            *next += 1;
        });
        starts.pop();
        Self { starts, targets }
    }

    /// [`Digraph::collect`] on all threads. The edges are first sorted into bands of rows that fit a
    /// core's own cache.
    #[doc(hidden)]
    pub fn collect_parts(vertex_count: usize, parts: Vec<Vec<(u32, u32)>>) -> Self {
        // More bands than 256 would each get only a few edges of a part.
        let width = vertex_count.div_ceil(256).max(1 << 14).next_power_of_two();
        let (shift, bands) = (width.ilog2(), vertex_count.div_ceil(width));
        let parts = parallel::map(parts, |edges| {
            let order = Self::collect(bands, edges.iter().map(|edge| edge.0 >> shift).zip(0..));
            (Vec::from_iter(order.targets.iter().map(|&at| edges[at as usize])), order.starts)
        });
        let bands = parallel::map(0..bands, |band| {
            let edges =
                parts.iter().flat_map(|(edges, starts)| &edges[starts[band]..starts[band + 1]]);
            let first = band * width;
            Self::collect(
                width.min(vertex_count - first),
                edges.map(|&(from, to)| (from - first as u32, to)),
            )
        });
        drop(parts);
        let mut starts = Vec::with_capacity(vertex_count + 1);
        starts.push(0);
        for band in &bands {
            let first = starts[starts.len() - 1];
            starts.extend(band.starts[1..].iter().map(|start| first + start));
        }
        Self {
            starts,
            targets: parallel::concatenate(bands.into_iter().map(|band| band.targets).collect()),
        }
    }

    /// The graph whose vertex `v` has the successors `targets[starts[v]..starts[v + 1]]`.
    #[doc(hidden)]
    pub fn from_rows(starts: Vec<usize>, targets: Vec<u32>) -> Self {
        debug_assert!(starts.first() == Some(&0) && starts.last() == Some(&targets.len()));
        Self { starts, targets }
    }

    /// The arguments of [`Digraph::from_rows`].
    #[doc(hidden)]
    #[inline]
    pub fn rows(&self) -> (&[usize], &[u32]) {
        (&self.starts, &self.targets)
    }

    /// [`Digraph::rows`], owned.
    #[doc(hidden)]
    pub fn into_rows(self) -> (Vec<usize>, Vec<u32>) {
        (self.starts, self.targets)
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    /// Where the edges out of `vertex` lead; nowhere if the graph has no such vertex.
    #[inline]
    pub fn successors(&self, vertex: u32) -> &[u32] {
        match self.starts.get(vertex as usize..) {
            Some(&[start, end, ..]) => &self.targets[start..end],
            _ => &[],
        }
    }

    /// Every edge, by source.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        let row = |from: u32| self.successors(from).iter().map(move |&to| (from, to));
        (0..self.vertex_count() as u32).flat_map(row)
    }

    /// The graph with every edge reversed and every row in increasing order, in O(n + m).
    pub fn transpose(&self) -> Self {
        Self::collect(self.vertex_count(), self.edges().map(|(from, to)| (to, from)))
    }

    /// The graph on `vertices` alone, which are distinct and are numbered in this order.
    #[doc(hidden)]
    pub fn induced(&self, vertices: &[u32]) -> Self {
        let mut numbers = vec![None; self.vertex_count()];
        vertices.iter().zip(0..).for_each(|(&vertex, new)| numbers[vertex as usize] = Some(new));
        let edges = self.edges().filter_map(|(a, b)| numbers[a as usize].zip(numbers[b as usize]));
        Self::collect(vertices.len(), edges)
    }

    /// The graph on `count` classes of vertices, without loops and repeated edges, in O(n + m).
    pub(crate) fn contract(&self, classes: &[u32], count: usize) -> Self {
        let members = Self::collect(count, classes.iter().copied().zip(0..));
        let mut last_source = vec![u32::MAX; count];
        let (mut starts, mut targets) = (Vec::with_capacity(count + 1), vec![0; self.edge_count()]);
        let mut len = 0;
        for class in 0..count as u32 {
            starts.push(len);
            last_source[class as usize] = class;
            for &member in members.successors(class) {
                for &next in self.successors(member) {
                    let target = classes[next as usize];
                    targets[len] = target;
                    len += usize::from(last_source[target as usize] != class);
                    last_source[target as usize] = class;
                }
            }
        }
        starts.push(len);
        targets.truncate(len);
        targets.shrink_to_fit();
        Self { starts, targets }
    }

    /// The bytes held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.targets[..])
    }
}
