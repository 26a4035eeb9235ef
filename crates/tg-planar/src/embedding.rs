//! A caller's own plane graph, from a drawing or from rotations.

use std::cmp::Ordering;

use tg_base::sort;
use tg_geom::check_coordinate;

use crate::graph::Edge;
use crate::{PlanarError, PlaneGraph};

pub(crate) type Point = [f64; 2];

/// `Greater` if `point` lies left of the line from `from` to `to`, `Equal` if on it. Exact.
#[inline]
pub(crate) fn side([from, to]: [Point; 2], point: Point) -> Ordering {
    tg_geom::predicate::turn(from, to, point)
}

/// Orders two directed segments counterclockwise by their directions. They must share a point
/// that is the head of neither.
pub(crate) fn by_direction(a: [Point; 2], b: [Point; 2]) -> Ordering {
    let leads_back = |[from, to]: [Point; 2]| to < from;
    leads_back(a).cmp(&leads_back(b)).then_with(|| side(a, b[1]).reverse())
}

impl PlaneGraph {
    /// The graph with a vertex at each position and these straight arcs, in O(m log m). Loops and
    /// repeated arcs are dropped.
    ///
    /// The drawing only gives the order of the edges around each vertex. It is an error if that
    /// order is not a planar one; a drawing without crossings always passes.
    ///
    /// ```
    /// use tg_planar::{PlanarError, PlaneGraph};
    ///
    /// let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    /// let mut arcs = vec![(0, 1), (1, 2), (2, 3), (0, 3), (0, 2)];
    /// assert_eq!(PlaneGraph::from_drawing(&square, &arcs)?.edge_count(), 5);
    /// arcs.push((1, 3)); // the other diagonal
    /// let crossed = PlaneGraph::from_drawing(&square, &arcs);
    /// assert!(matches!(crossed, Err(PlanarError::NotPlanar { .. })));
    /// # Ok::<(), PlanarError>(())
    /// ```
    ///
    /// # Errors
    /// If a position is unusable, an arc names an unknown vertex or joins two on one point, or the
    /// order of the edges around the vertices is not that of a plane graph.
    pub fn from_drawing(positions: &[[f64; 2]], arcs: &[(u32, u32)]) -> Result<Self, PlanarError> {
        Self::check_size(positions.len())?;
        for (vertex, &position) in (0..).zip(positions) {
            for value in position {
                let refusal = |reason| PlanarError::Coordinate { vertex, value, reason };
                check_coordinate(value).map_err(refusal)?;
            }
        }
        let edges = edges_of(positions.len(), arcs)?;
        let segment = |end: u32| {
            let ends = edges[end as usize / 2].ends;
            [end % 2, 1 - end % 2].map(|which| positions[ends[which as usize] as usize])
        };
        let mut pairs = edges.iter().map(|edge| edge.ends);
        if let Some([a, b]) = pairs.find(|&[a, b]| positions[a as usize] == positions[b as usize]) {
            return Err(PlanarError::SamePosition(a, b));
        }
        let turn = |a, b| by_direction(segment(a), segment(b));
        let (graph, _) = Self::embed(positions.len(), &edges, turn)?;
        graph.check().map(|()| graph)
    }

    /// The graph in which vertex `v` has the neighbours `rotations[v]`, all clockwise or all
    /// counterclockwise, in O(m log m). An edge may carry no arc. Loops and repeats among the arcs
    /// are dropped.
    ///
    /// ```
    /// use tg_planar::PlaneGraph;
    ///
    /// let tetrahedron = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
    /// let graph = PlaneGraph::from_rotations(&tetrahedron, &[(0, 1), (1, 2), (3, 2)])?;
    /// assert_eq!((graph.edge_count(), graph.arcs().count()), (6, 3));
    /// # Ok::<(), tg_planar::PlanarError>(())
    /// ```
    ///
    /// # Errors
    /// If the rotations are not those of a plane graph, or an arc does not join neighbours in them.
    pub fn from_rotations(
        rotations: &[impl AsRef<[u32]>],
        arcs: &[(u32, u32)],
    ) -> Result<Self, PlanarError> {
        Self::check_size(rotations.len())?;
        // Sorted, the two listings of each edge are adjacent and in the order of its ends.
        let mut listings = Vec::new();
        for (vertex, rotation) in (0u32..).zip(rotations) {
            for (place, &next) in rotation.as_ref().iter().enumerate() {
                if next as usize >= rotations.len() {
                    return Err(PlanarError::UnknownVertex(next));
                }
                listings.push(([vertex.min(next), vertex.max(next)], vertex, place));
            }
        }
        sort::by_key(&mut listings, |&([low, high], ..)| u64::from(low) << 32 | u64::from(high));
        let edge = |listed: &[([u32; 2], u32, usize)]| match *listed {
            [(ends, low, _), (_, high, _)] if low != high => Ok(Edge { ends, ways: 0 }),
            _ => Err(PlanarError::Rotation(listed[0].0[0], listed[0].0[1])),
        };
        let mut edges: Vec<Edge> =
            listings.chunk_by(|a, b| a.0 == b.0).map(edge).collect::<Result<_, _>>()?;
        for given in edges_of(rotations.len(), arcs)? {
            match edges.binary_search_by_key(&given.ends, |edge| edge.ends) {
                Ok(index) => edges[index] = given,
                Err(_) => {
                    given.arcs().try_for_each(|(a, b)| Err(PlanarError::MissingEdge(a, b)))?
                }
            }
        }
        let turn = |a: u32, b: u32| listings[a as usize].2.cmp(&listings[b as usize].2);
        let (graph, _) = Self::embed(rotations.len(), &edges, turn)?;
        graph.check().map(|()| graph)
    }
}

fn edges_of(vertex_count: usize, arcs: &[(u32, u32)]) -> Result<Vec<Edge>, PlanarError> {
    match arcs.iter().map(|&(from, to)| from.max(to)).find(|&end| end as usize >= vertex_count) {
        Some(vertex) => Err(PlanarError::UnknownVertex(vertex)),
        None => Ok(Edge::merge(arcs.iter().map(|&(from, to)| Edge::arc(from, to)).collect())),
    }
}
