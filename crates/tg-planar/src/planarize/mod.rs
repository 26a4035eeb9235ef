//! From a network to a plane graph with the same reachability.

mod check;
mod crossings;
mod grid;
mod overlaps;
mod pruning;
mod spanning;
mod thinning;

use crossings::Drawing;
use grid::Grid;
use tg_geom::exact::Expansion;
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;

use crate::graph::Edge;
use crate::{PlanarError, PlaneGraph};

/// Accepts a network whose radius ratio is below √3, decided exactly, or whose radii are all 0.
/// Returns the smallest and the largest radius.
///
/// # Errors
/// If the radius ratio is √3 or more.
pub fn check_ratio(network: &Network<2>) -> Result<[f64; 2], PlanarError> {
    let radius = |id: SiteId| network[id].radius;
    let smallest = network.ids().min_by(|&a, &b| radius(a).total_cmp(&radius(b)));
    let largest = network.ids().min_by(|&a, &b| radius(b).total_cmp(&radius(a)));
    let (Some(smallest), Some(largest)) = (smallest, largest) else { return Ok([0.0; 2]) };
    let radii = [smallest, largest].map(radius);
    let [low, high] = radii.map(Expansion::from).map(|radius| &radius * &radius);
    if radii[1] == 0.0 || (high - &low * &Expansion::from(3.0)).sign().is_lt() {
        Ok(radii)
    } else {
        Err(PlanarError::RadiusRatio { ratio: radii[1] / radii[0], smallest, largest })
    }
}

/// O(n) links that keep reachability and cross O(n) times, in O(n log n) (Lemma 4.3 of
/// *Reachability Oracles for Directed Transmission Graphs*). Vertex `i` is site `i`.
///
/// They are a minimum spanning tree in each cell of a grid, in both directions, and one link for
/// each ordered pair of cells that has any.
///
/// ```
/// use tg_planar::{Network, Site, prune};
///
/// let huddle = Network::new((0..100).map(|i| Site::new([f64::from(i), 0.0], 500.0)))?;
/// assert_eq!(prune(&huddle)?.edge_count(), 2 * 99); // of 9,900 links
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the radius ratio is √3 or more.
pub fn prune(network: &Network<2>) -> Result<Digraph, PlanarError> {
    let grid = Grid::new(network)?;
    let leader = |spot: u32| grid.leaders[spot as usize].get();
    let between_spots = pruning::links(&grid).into_iter();
    let mut edges: Vec<Edge> =
        between_spots.map(|edge| Edge { ends: edge.ends.map(leader), ..edge }).collect();
    let to_leader = (0..).zip(&grid.spot_of).map(|(id, &spot)| Edge::mutual(id, leader(spot)));
    edges.extend(to_leader.filter(|edge| edge.ends[0] != edge.ends[1]));
    Ok(Digraph::collect(network.len(), edges.iter().flat_map(|edge| edge.arcs())))
}

/// A plane graph in which the sites of a network reach each other as they do in the network.
///
/// Its vertices are the distinct positions of the sites, in an order of its own, and after them
/// the points where kept links cross. Every arc is a straight piece of a link.
///
/// ```
/// use tg_planar::{Network, Planarization, Site, SiteId};
///
/// let sites = [Site::new([0.0, 0.0], 12.0), Site::new([9.0, 0.0], 7.0)];
/// let plane = Planarization::new(&Network::new(sites)?)?;
/// plane.check()?;
/// let (from, to) = plane.graph().arcs().next().unwrap();
/// assert_eq!(plane.site_at(from), Some(SiteId::new(0)));
/// assert_eq!(plane.positions()[to as usize], [9.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Planarization {
    drawing: Drawing,
    leaders: Vec<SiteId>,
    vertex_of: Vec<u32>,
}

impl Planarization {
    /// Prunes the links and resolves their crossings: O(n) vertices and edges, in O(n log n) (Lemma
    /// 4.1 of *Reachability Oracles for Directed Transmission Graphs*).
    ///
    /// # Errors
    /// If the radius ratio is √3 or more, or the graph cannot be numbered in 32 bits.
    pub fn new(network: &Network<2>) -> Result<Self, PlanarError> {
        let grid = Grid::new(network)?;
        let links = thinning::thin(&grid, pruning::links(&grid));
        Self::resolve(grid, links)
    }

    /// Resolves the crossings of any links of the network that keep its reachability. Checks use
    /// it to meet far more crossings than [`Planarization::new`] leaves.
    #[doc(hidden)]
    pub fn of_links(network: &Network<2>, links: &Digraph) -> Result<Self, PlanarError> {
        let grid = Grid::new(network)?;
        let spot = |id: u32| grid.spot_of[id as usize];
        let links = links.edges().map(|(from, to)| Edge::arc(spot(from), spot(to))).collect();
        Self::resolve(grid, links)
    }

    fn resolve(grid: Grid, links: Vec<Edge>) -> Result<Self, PlanarError> {
        let positions = grid.spots.into_iter().map(|spot| spot.position).collect();
        let drawing = Drawing::new(positions, links)?;
        Ok(Self { drawing, leaders: grid.leaders, vertex_of: grid.spot_of })
    }

    /// The plane graph.
    pub fn graph(&self) -> &PlaneGraph {
        &self.drawing.graph
    }

    /// Where to draw each vertex. Crossings are rounded here, and only here.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.drawing.positions
    }

    /// The vertex at the position of `site`. Sites at one position share a vertex.
    pub fn vertex_of(&self, site: SiteId) -> Option<u32> {
        self.vertex_of.get(site.index()).copied()
    }

    /// The site at `vertex`; `None` at a crossing. Of several sites at one position it is the
    /// first with the largest radius.
    pub fn site_at(&self, vertex: u32) -> Option<SiteId> {
        self.leaders.get(vertex as usize).copied()
    }

    /// Checks Euler's formula and, in exact arithmetic, that edges meet only at common ends.
    ///
    /// # Errors
    /// The first fault that it finds.
    pub fn check(&self) -> Result<(), PlanarError> {
        self.graph().check()?;
        check::no_crossings(&self.drawing)
    }
}
