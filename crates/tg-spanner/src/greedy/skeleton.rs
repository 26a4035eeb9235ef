//! The subgraph that keeps reachability alone.
//!
//! The greedy rule gives the fewest edges soonest, but no bound is proven on its search where
//! many disks narrowly miss many sites. So in the plane it has an allowance of steps, and the
//! construction of Theorem 3.12 takes over when that is spent.

use tg_geom::plane::Annuli;
use tg_geom::{Folding, Network};
use tg_graph::Digraph;

use super::{select_all, unfold};
use crate::yao::constructions;

/// The allowance, in nodes of the site tree for each site and each doubling of their number. It
/// takes about as long as the paper's construction, and no benchmark network needs half of it.
const STEPS_A_DOUBLING: u64 = 16;

/// A stretch so large that the paper's construction has its fewest cones, 11.
const ANY_STRETCH: f64 = 1e6;

/// A subgraph with the reachability of the network and O(1) edges a site, over site ids.
///
/// The path that stands for a link p → q stays within |pq| of p. Hop counts are not kept. In the
/// plane it takes O(n log Ψ + n log² n) time; elsewhere its speed is measured only.
#[inline(never)]
pub fn skeleton<const D: usize>(network: &Network<D>) -> Digraph {
    within(network, allowance)
}

fn within<const D: usize>(network: &Network<D>, allowance: fn(usize) -> u64) -> Digraph {
    let folding = Folding::of_repeats(network);
    let spots = folding.as_ref().map_or(network, Folding::network);
    let plane = spots.as_dimension();
    let most_steps = plane.map_or(u64::MAX, |plane| allowance(plane.len()));
    let edges = select_all(spots.tree(), f64::INFINITY, u64::MAX, most_steps);
    unfold(
        network.len(),
        folding.as_ref(),
        edges.or_else(|| plane.map(by_cones)).unwrap_or_default(),
    )
}

fn allowance(spots: usize) -> u64 {
    STEPS_A_DOUBLING * spots as u64 * u64::from(usize::BITS - spots.leading_zeros())
}

fn by_cones(spots: &Network<2>) -> Vec<Vec<(u32, u32)>> {
    constructions::ratio(spots, &Annuli::new(ANY_STRETCH).expect("the stretch is above 1"))
}

#[cfg(test)]
mod tests {
    use tg_geom::{Site, SiteId};
    use tg_testkit::covers;
    use tg_workload::{Workload, hard};

    use super::*;

    #[test]
    fn the_workloads_need_half_of_the_allowance_at_most() {
        for workload in Workload::ALL {
            let network = workload.network(4000, 1);
            let half = allowance(network.len()) / 2;
            assert!(
                select_all(network.tree(), f64::INFINITY, u64::MAX, half).is_some(),
                "{workload:?}"
            );
        }
    }

    #[test]
    fn a_spent_allowance_leads_to_the_cones_which_keep_reachability() {
        // One larger disk on the ring covers half of the listeners.
        let mut sites = hard::ring(24_000).sites().to_vec();
        sites.push(Site::new([0.0, -1e9 - 0.5], 1e9));
        let network = Network::new(sites).unwrap();
        let spots = Folding::new(&network).network().clone();
        assert!(select_all(spots.tree(), f64::INFINITY, u64::MAX, 8000).is_none());

        let graph = within(&network, |_| 8000);
        assert!(graph.edge_count() <= 11 * network.len());
        assert!(graph.edges().all(|(p, q)| network.links(SiteId::new(p), SiteId::new(q))));
        let (mut reached, mut stack) = (vec![false; network.len()], vec![0]);
        while let Some(site) = stack.pop() {
            if !std::mem::replace(&mut reached[site as usize], true) {
                stack.extend(graph.successors(site));
            }
        }
        let is_heard =
            |site: &Site<2>| site.radius > 0.0 || covers(&network.sites()[24_000], &site.position);
        assert!(network.sites().iter().map(is_heard).eq(reached));
    }
}
