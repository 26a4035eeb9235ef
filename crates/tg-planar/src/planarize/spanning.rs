//! The Euclidean minimum spanning tree of a cell.

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};
use tg_geom::predicate::distance_squared;

use super::grid::Grid;
use crate::embedding::{Point, side};
use crate::graph::Edge;
use crate::sets::Sets;

struct Vertex {
    position: Point,
    spot: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position.into()
    }
}

/// Adds the tree of two or more spots, as mutual edges: Kruskal's algorithm on the Delaunay
/// triangulation. Lengths are rounded, but no choice of Delaunay edges crosses itself.
pub(super) fn spanning_tree(grid: &Grid, spots: &[u32], links: &mut Vec<Edge>) {
    let position = |spot: u32| grid.spot(spot).position;
    let line = [spots[0], spots[1]].map(position);
    let Some(&apex) = spots[2..].iter().find(|&&spot| side(line, position(spot)).is_ne()) else {
        // A cell's spots are numbered by y and then x, which is their order along any line.
        let mut along = spots.to_vec();
        along.sort_unstable();
        return links.extend(along.windows(2).map(|pair| Edge::mutual(pair[0], pair[1])));
    };

    // spade takes quadratic time while all its vertices are collinear, so a triangle goes first.
    // Then come rounds that each halve the stride, so that an insertion flips few edges.
    let mut order: Vec<usize> = (2..spots.len()).filter(|&index| spots[index] != apex).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(index.trailing_zeros()));
    let mut mesh = DelaunayTriangulation::<Vertex>::new();
    for spot in [spots[0], spots[1], apex].into_iter().chain(order.iter().map(|&i| spots[i])) {
        let vertex = Vertex { position: position(spot), spot };
        mesh.insert(vertex).expect("a network's numbers are within spade's limits");
    }

    let measured = |[a, b]: [spade::handles::VertexHandle<Vertex>; 2]| {
        let length = distance_squared(&a.data().position, &b.data().position);
        (length.to_bits(), [a, b].map(|end| (end.index() as u32, end.data().spot)))
    };
    let mut edges: Vec<_> = mesh.undirected_edges().map(|edge| measured(edge.vertices())).collect();
    edges.sort_unstable();
    let mut sets = Sets::new(spots.len());
    let joining = edges.into_iter().filter(|(_, [a, b])| sets.join(a.0, b.0));
    links.extend(joining.map(|(_, [a, b])| Edge::mutual(a.1, b.1)));
}
