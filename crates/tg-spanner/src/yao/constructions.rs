//! The three constructions of section 3, each a choice of cells and of a structure for the engine.

use tg_base::memory::default_budget;
use tg_base::parallel;
use tg_geom::plane::{Annuli, Quadforest, Quadtree, far_apart_parts};
use tg_geom::{Folding, Network, SiteId};
use tg_graph::Digraph;

use super::active::{ActiveSites, Scan};
use super::budget;
use super::engine::{Descent, Selection};
use super::envelope::Sweep;
use super::nearest::Nearest;
use crate::SpannerError;

/// Lists of edges `(from, to)` among sites at distinct positions.
type Edges = Vec<Vec<(u32, u32)>>;

pub(crate) type Construction = fn(&Network<2>, &Annuli) -> Edges;

/// Theorem 3.1: every level of the quadtree, with envelopes.
pub(crate) fn spread(network: &Network<2>, annuli: &Annuli) -> Edges {
    on_all_levels::<Sweep>(network, annuli, Descent::EveryLevel)
}

/// Theorem 3.12: a quadforest with envelopes for each far-apart part.
pub(crate) fn ratio(network: &Network<2>, annuli: &Annuli) -> Edges {
    let span = |part: Vec<SiteId>| {
        let forest = Quadforest::new(quadtree(network, part), annuli)?;
        let mut selection = Selection::new(forest.tree(), annuli);
        // Close cells are cliques, where radii play no part. They get the Euclidean spanner of a
        // well-separated pair decomposition: any one sender of a cell serves all of its neighbour.
        selection.select::<Scan>(i32::MIN..=forest.levels().start() - 1, Descent::Compressed);
        selection.select::<Sweep>(forest.levels(), Descent::EveryLevel);
        Some(selection.into_edges())
    };
    let parts = far_apart_parts(network).into_iter().filter(|part| part.len() > 1);
    let _running = super::engine::PROGRESS.start(2 * network.len());
    parallel::map(parts, span).into_iter().flatten().collect()
}

/// Theorem 3.18: the compressed quadtree and its well-separated pairs, with nearest neighbours.
pub(crate) fn wspd(network: &Network<2>, annuli: &Annuli) -> Edges {
    on_all_levels::<Nearest>(network, annuli, Descent::Compressed)
}

fn on_all_levels<A: ActiveSites>(network: &Network<2>, annuli: &Annuli, descent: Descent) -> Edges {
    let tree = quadtree(network, network.ids());
    let mut selection = Selection::new(&tree, annuli);
    let _running = super::engine::PROGRESS.start(network.len());
    selection.select::<A>(i32::MIN..=i32::MAX, descent);
    vec![selection.into_edges()]
}

fn quadtree(network: &Network<2>, ids: impl IntoIterator<Item = SiteId>) -> Quadtree {
    Quadtree::new(ids.into_iter().map(|id| (id, network[id])))
}

fn every_link(network: &Network<2>) -> Edges {
    // Built here, the tree is not built by each task at once.
    network.tree();
    let out_of = |from: SiteId| network.links_from(from).map(|to| (from.get(), to.get())).collect();
    parallel::map(network.ids(), out_of)
}

/// Runs a construction on the largest site of each position, and joins the others to that one in
/// both directions. `stretch` must be finite and above 1.
pub(crate) fn build(
    network: &Network<2>,
    stretch: f64,
    construction: Construction,
) -> Result<Digraph, SpannerError> {
    let (folding, annuli) = (Folding::new(network), Annuli::new(stretch));
    let spots = folding.network();
    budget::admit(spots, stretch, annuli.map(|annuli| annuli.cones()), default_budget)?;
    let edges = annuli.map_or_else(|| every_link(spots), |annuli| construction(spots, &annuli));

    let leaders: Vec<u32> = spots.ids().map(|spot| folding.members(spot)[0].get()).collect();
    let leader = |spot: u32| leaders[spot as usize];
    let between = edges.iter().flatten().map(|&(from, to)| (leader(from), leader(to)));
    let within = (0..).zip(folding.spots()).map(|(site, spot)| (site, leader(spot.get())));
    let within = within.filter(|(site, leader)| site != leader).flat_map(|(a, b)| [(a, b), (b, a)]);
    Ok(Digraph::collect(network.len(), between.chain(within)))
}
