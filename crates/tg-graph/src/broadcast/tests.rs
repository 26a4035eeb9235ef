//! The counts against brute force, and the work on deep DAGs.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::Network;
use tg_testkit::{BruteForce, Rules, link_model, networks, seeded};
use tg_workload::Workload;

use super::Flow;
use crate::{Broadcast, Components, Digraph, Graph};

fn check<const D: usize>(network: &Network<D>) {
    let (components, truth) = (Components::new(network), BruteForce::new(network));
    let broadcast = Broadcast::new(&components);
    for site in network.ids() {
        assert_eq!((broadcast.reaches(site), broadcast.reached_by(site)), truth.broadcast(site));
    }
}

fn check_every_model<const D: usize>(network: &Network<D>, seed: u64) {
    let disks = BruteForce::new(network);
    for (rules, name) in Rules::all(&disks, seed).iter().zip(Rules::NAMES) {
        let (model, truth) = (link_model!(crate, rules), disks.under(rules));
        let components = Graph::new(network, &model).unwrap().components();
        let broadcast = Broadcast::new(&components);
        for site in network.ids() {
            let counts = (broadcast.reaches(site), broadcast.reached_by(site));
            assert_eq!(counts, truth.broadcast(site), "site {site} under {name}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn counts_match_brute_force(a in networks::<1>(150), b in networks::<2>(300)) {
        check(&a);
        check(&b);
    }

    #[test]
    fn counts_match_brute_force_under_every_model(network in networks::<2>(120), seed: u64) {
        check_every_model(&network, seed);
    }
}

#[test]
fn counts_match_brute_force_over_several_batches() {
    check(&Workload::Heavy.network(2500, 1));
    check(&Workload::Diodes.network(3500, 1));
    check_every_model(&Workload::Heavy.network(900, 1), 1);
}

/// Edges that skip at most `span` vertices make the DAG deep, so that anchors move up and down.
#[test]
fn totals_of_any_dag_with_any_sizes_match_a_search_from_each_vertex() {
    let (count, mut random) = (4000, Random::new(1));
    for (span, edges) in [(3, 12_000), (20, 9000), (60, 7000), (2000, 8000)] {
        let edge = |_| {
            let from = random.below(count - 1);
            (from as u32, (from + 1 + random.below(span)).min(count - 1) as u32)
        };
        let dag = Digraph::from_edges(count, &Vec::from_iter((0..edges).map(edge))).unwrap();
        let sizes = Vec::from_iter((0..count).map(|_| random.below(7) as u32));
        let (mut forward, mut backward) = (vec![0; count], vec![0; count]);
        for origin in 0..count {
            let mut is_reached = vec![false; count];
            is_reached[origin] = true;
            for vertex in origin..count {
                if is_reached[vertex] {
                    forward[vertex] += sizes[origin];
                    backward[origin] += sizes[vertex];
                    dag.successors(vertex as u32)
                        .iter()
                        .for_each(|&v| is_reached[v as usize] = true);
                }
            }
        }
        assert_eq!(Flow::new(&dag, true, &sizes).totals(), forward);
        assert_eq!(Flow::new(&dag.transpose(), false, &sizes).totals(), backward);
    }
}

#[test]
fn chains_take_a_few_visits_a_component() {
    let count = 200_000;
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for chains in [1, 7, 300] {
        let dag = Digraph::collect(count as usize, (chains..count).map(|to| (to - chains, to)));
        let sizes = vec![1; count as usize];
        let visits = one_thread.install(|| Flow::new(&dag, true, &sizes).run());
        assert!(visits < 5 * count as usize, "{visits} visits on {chains} chains");
    }
}
