//! The Euclidean minimum spanning tree of a cell.

use std::ops::Range;

use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};
use tg_base::random::mix;
use tg_base::sort;
use tg_geom::Network;
use tg_geom::predicate::distance_squared;

use super::grid::Grid;
use crate::embedding::{Point, side};
use crate::graph::Edge;
use tg_base::sets::Sets;

/// Up to this many spots, the cell's own order is good enough to triangulate in: no walk is
/// longer than this, so the worst order costs a constant a spot.
const MOST_UNSORTED: usize = 256;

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
pub(super) fn spanning_tree(grid: &Grid, spots: Range<u32>, links: &mut Vec<Edge>) {
    let position = |spot: u32| grid.spot(spot).position;
    let base = [spots.start, spots.start + 1];
    let is_off_line = |&spot: &u32| side(base.map(position), position(spot)).is_ne();
    let Some(apex) = spots.clone().skip(2).find(is_off_line) else {
        // A cell's spots are numbered by y and then x, which is their order along any line.
        return links.extend(spots.skip(1).map(|spot| Edge::mutual(spot - 1, spot)));
    };

    // spade takes quadratic time while all its vertices are collinear, so a triangle goes first.
    let triangle = [base[0], base[1], apex];
    let others = insertion_order(grid, spots.clone()).filter(|spot| !triangle.contains(spot));
    let mut mesh = DelaunayTriangulation::<Vertex>::new();
    for spot in triangle.into_iter().chain(others) {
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

/// Rounds of doubling size, so that an insertion flips few edges. Each follows the site tree, so
/// that the walk from one vertex to the next is short.
fn insertion_order(grid: &Grid, spots: Range<u32>) -> impl Iterator<Item = u32> {
    let mut order: Vec<u32> = spots.clone().collect();
    if order.len() > MOST_UNSORTED {
        let cell = Network::new(spots.clone().map(|spot| *grid.spot(spot)));
        let cell = cell.expect("the spots come from a network");
        order = cell.tree().ids().iter().map(|id| spots.start + id.get()).collect();
    }
    sort::by_key(&mut order, |&spot| !u64::from(mix(spot.into()).trailing_zeros()));
    order.into_iter()
}
