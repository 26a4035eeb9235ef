use proptest::prelude::*;
use tg_base::random::mix;
use tg_geom::{Network, Site, SiteId};
use tg_graph::{Components, Digraph};
use tg_testkit::{BruteForce, networks, seeded};
use tg_workload::Workload;

use super::direction::Direction;
use super::lists::Labels;
use super::{build, contracted, pruned};
use crate::{LabelOracle, ReachOracle};

fn searched(directions: &[Direction<'_>; 2], priorities: &[u32]) -> [Labels; 2] {
    pruned::labels(directions.each_ref().map(Direction::side), &pruned::order(priorities))
}

fn contracted(directions: &[Direction<'_>; 2], _: &[u32]) -> [Labels; 2] {
    contracted::labels(directions.each_ref().map(Direction::side))
}

/// Checks all three ways to make the lists, and returns how many pairs were reachable.
fn check<const D: usize>(network: &Network<D>) -> usize {
    let (components, truth) = (Components::new(network), BruteForce::new(network));
    let largest = network.ids().max_by(|&a, &b| network[a].radius.total_cmp(&network[b].radius));
    let roots = network.ids().step_by(network.len() / 60 + 1).chain(largest);
    let pairs: Vec<_> = roots.flat_map(|from| network.ids().map(move |to| (from, to))).collect();
    let expected: Vec<bool> = pairs.iter().map(|&(from, to)| truth.reaches(from, to)).collect();
    for method in [build::any_method, searched, contracted] {
        let oracle = build::label(&components, method);
        assert!(oracle.reaches_batch(&pairs) == expected);
        assert!(pairs.iter().map(|&(from, to)| oracle.reaches(from, to)).eq(expected.clone()));
    }
    expected.into_iter().filter(|&reachable| reachable).count()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn labels_match_brute_force(a in networks::<1>(500), b in networks::<2>(700), c in networks::<3>(500)) {
        check(&a);
        check(&b);
        check(&c);
    }
}

#[test]
fn labels_match_brute_force_on_the_workloads() {
    for workload in Workload::ALL {
        assert!(check(&workload.network(3000, 1)) > 1000, "{workload:?}");
    }
    // Large enough for lists of several vectors.
    assert!(check(&Workload::Diodes.network(15_000, 2)) > 10_000);
}

#[test]
fn a_long_one_way_chain_gets_short_labels() {
    let site = |i: f64| Site::new([i * (i + 1.0) / 2.0], i);
    let oracle = LabelOracle::build(&Network::new((0..200_000).map(f64::from).map(site)).unwrap());
    assert!(oracle.bytes() < 200_000 * 200);
    for low in (0..199_000).step_by(997) {
        let (low, high) = (SiteId::new(low), SiteId::new(low + 1 + low % 900));
        assert!(oracle.reaches(high, low) && !oracle.reaches(low, high));
    }
}

#[test]
fn a_batch_of_hubs_along_one_chain_gets_short_labels() {
    // Every vertex of the chain can be passed by, and as many others rank above them all.
    const LEN: u32 = 20_000;
    let dag = Digraph::collect(2 * LEN as usize, (2..LEN).flat_map(|v| [(v - 2, v), (v - 1, v)]));
    let reversed = dag.transpose();
    let priorities =
        Vec::from_iter((0..2 * LEN).map(|v| (v / LEN) << 31 | mix(v.into()) as u32 >> 1));
    let directions = [(&dag, true), (&reversed, false)]
        .map(|(graph, ascending)| Direction::new(graph, ascending, &priorities, &[]));
    assert!(
        searched(&directions, &priorities).iter().all(|side| side.words.len() < 25 * LEN as usize)
    );
}

#[test]
fn an_unknown_site_reaches_nothing() {
    for components in [1, 2] {
        let sites = (0..components).map(|at| Site::new([f64::from(at)], 0.0));
        let oracle = LabelOracle::build(&Network::new(sites).unwrap());
        for unknown in [components, u32::MAX].map(SiteId::new) {
            let known = SiteId::new(0);
            let pairs = [(known, known), (known, unknown), (unknown, known), (unknown, unknown)];
            for copies in [0, 1, 4, 5, 300] {
                let answers = oracle.reaches_batch(&pairs.repeat(copies));
                assert_eq!(answers, [true, false, false, false].repeat(copies));
            }
            assert!(!oracle.reaches(unknown, unknown));
        }
    }
}

#[test]
fn contraction_gives_a_grid_shorter_labels_than_searches_alone() {
    let components = Components::new(&Workload::Diodes.network(50_000, 1));
    let bytes = |method: build::MakeLabels| build::label(&components, method).bytes();
    assert!(bytes(contracted) < bytes(searched), "{} {}", bytes(contracted), bytes(searched));
}
