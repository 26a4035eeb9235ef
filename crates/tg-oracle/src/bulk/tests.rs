//! Each method against brute force, and the choice between them.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::{Network, Site, SiteId};
use tg_graph::{Digraph, Graph, LinkModel};
use tg_testkit::{BruteForce, Rules, link_model, networks, seeded};
use tg_workload::Workload;

use super::{AnsweredBy, BulkMethod, Choice};
use crate::{BuildError, BuildOptions, ExactHops, HopLabels, HopOracle};

type Pairs = Vec<(SiteId, SiteId)>;

fn random_pairs(sites: usize, count: usize) -> Pairs {
    let mut random = Random::new(1);
    let mut site = || SiteId::new(random.below(sites) as u32);
    (0..count).map(|_| (site(), site())).collect()
}

/// Some pairs repeat, some are of one site, and some name a site that is not there.
fn check_every_model<const D: usize>(network: &Network<D>, seed: u64) {
    let (disks, count) = (BruteForce::new(network), network.len());
    let mut pairs = random_pairs(count + 1, 20 * count);
    pairs.extend(network.ids().map(|site| (site, site)));
    for (rules, name) in Rules::all(&disks, seed).iter().zip(Rules::NAMES) {
        let (model, truth) = (link_model!(tg_graph, rules), disks.under(rules));
        let graph = Graph::new(network, &model).unwrap();
        let hops = |&(from, to): &(SiteId, SiteId)| {
            (from.index().max(to.index()) < count).then(|| truth.hops(from, to))?
        };
        let expected = Vec::from_iter(pairs.iter().map(hops));
        for limit in [u32::MAX, (seed % 5) as u32] {
            let exact = ExactHops::of_graph(graph).with_max_hops(limit);
            let within =
                Vec::from_iter(expected.iter().map(|hops| hops.filter(|&hops| hops <= limit)));
            for method in BulkMethod::ALL {
                let found = exact.hops_by(method, &pairs, f64::INFINITY).unwrap();
                assert!(found == within, "{method:?} in {limit} hops, {name}");
            }
        }
        let labels = HopLabels::build(graph, &BuildOptions::default()).unwrap();
        assert!(labels.hops_batch(&pairs) == expected, "labels, {name}");
        assert!(pairs.iter().map(|&(from, to)| labels.hops(from, to)).eq(expected), "{name}");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn every_method_matches_brute_force(
        a in networks::<1>(100), b in networks::<2>(200), c in networks::<3>(100), seed: u64
    ) {
        check_every_model(&a, seed);
        check_every_model(&b, seed);
        check_every_model(&c, seed);
    }
}

#[test]
fn every_method_matches_brute_force_over_several_sweeps_and_rounds() {
    check_every_model(&Workload::Critical.network(1200, 1), 1);
    check_every_model(&Workload::Beacons.network(300, 1), 2);
    check_every_model(&Network::<2>::new([]).unwrap(), 3);
}

fn row(count: u32) -> Network<2> {
    Network::new((0..count).map(|x| Site::new([f64::from(x), 0.0], 1.0))).unwrap()
}

/// The name of the method that a batch takes on two threads, once some answers have been checked.
fn method(exact: &ExactHops<'_, 2>, pairs: &Pairs, options: &BuildOptions) -> &'static str {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let (answers, method) = pool.install(|| exact.answer(pairs, Choice::Quickest(options)));
    let some = Vec::from_iter(pairs.iter().copied().step_by(20));
    assert!(answers.into_iter().step_by(20).eq(exact.hops_batch(&some)));
    match method {
        AnsweredBy::Searches => "searches",
        AnsweredBy::Other(BulkMethod::Meetings) => "meetings",
        AnsweredBy::Other(BulkMethod::Landmarks) => "landmarks",
        AnsweredBy::Other(BulkMethod::Sweeps) => "sweeps",
        AnsweredBy::Other(BulkMethod::Labels) | AnsweredBy::Labels(_) => "labels",
        AnsweredBy::Nothing => "nothing",
    }
}

#[test]
fn the_method_follows_the_network_the_pairs_and_the_memory() {
    let (free, tight) = (BuildOptions::default(), BuildOptions::default().with_max_memory(100_000));
    let (dense, long) = (Workload::Dense.network(2000, 1), row(2000));
    let (dense, long) = (ExactHops::new(&dense), ExactHops::new(&long));
    let (few, many) = (random_pairs(2000, 20), random_pairs(2000, 3000));
    let near = (0..1999).map(|site| (SiteId::new(site), SiteId::new(site + 1))).collect();
    assert_eq!(method(&dense, &few, &free), "searches");
    assert_eq!(method(&dense, &many, &free), "sweeps");
    assert_eq!(method(&dense, &many, &tight), "searches");
    assert_eq!(method(&long, &near, &free), "searches");
    assert_eq!(method(&long, &many, &free), "labels");
    assert_eq!(method(&long, &many, &tight), "searches");
    assert_eq!(method(&long.with_max_hops(700), &many, &free), "labels");
    assert_eq!(method(&dense.with_max_hops(3), &many, &free), "sweeps");
}

#[test]
fn a_pair_for_each_site_is_searched_by_itself_where_sweeps_share_too_little() {
    let (count, free) = (40_000, BuildOptions::default());
    let place = |site: u32| [f64::from(site % 200), f64::from(site / 200)];
    let lattice =
        |radius| Network::new((0..count).map(|site| Site::new(place(site), radius))).unwrap();
    let (sparse, clique, pairs) =
        (lattice(1.0), lattice(300.0), random_pairs(count as usize, 10_000));
    assert_eq!(method(&ExactHops::new(&sparse), &pairs, &free), "landmarks");
    assert_eq!(method(&ExactHops::new(&clique), &pairs, &free), "meetings");
    let star = Vec::from_iter((1..count).flat_map(|site| [(0, site), (site, 0)]));
    let star = LinkModel::listed(&Digraph::from_edges(count as usize, &star).unwrap());
    let exact = ExactHops::of_graph(Graph::new(&sparse, &star).unwrap());
    assert_eq!(method(&exact, &pairs, &free), "meetings");
}

#[test]
fn every_method_stops_when_its_ticks_run_out() {
    let (row, pairs) = (row(2000), random_pairs(2000, 3000));
    for method in BulkMethod::ALL {
        assert_eq!(ExactHops::new(&row).hops_by(method, &pairs, 100_000.0), None, "{method:?}");
    }
}

/// The bounds stop at 65,535 hops, and the answers do not.
#[test]
fn landmarks_guide_along_paths_longer_than_they_can_count() {
    let row = row(70_000);
    let pairs = [(0, 69_999), (69_000, 2), (68_000, 67_000)]
        .map(|(from, to)| (SiteId::new(from), SiteId::new(to)));
    let found = ExactHops::new(&row).hops_by(BulkMethod::Landmarks, &pairs, f64::INFINITY);
    assert_eq!(found.unwrap(), [Some(69_999), Some(68_998), Some(1000)]);
}

#[test]
fn a_long_row_gets_short_labels_or_a_refusal() {
    let (row, options) = (row(20_000), BuildOptions::default());
    let labels = HopLabels::build(&row, &options).unwrap();
    assert!(labels.bytes() < 20_000 * 300, "{}", labels.bytes());
    assert_eq!(labels.hops(SiteId::new(19_999), SiteId::new(1)), Some(19_998));
    // Too little for the links, for the searches' arrays, and for the labels alone.
    for limit in [1000, 1_000_000, 14_000_000] {
        let refusal = HopLabels::build(&row, &options.clone().with_max_memory(limit)).unwrap_err();
        assert!(matches!(refusal, BuildError::Memory { estimate, .. } if estimate > limit));
    }
}
