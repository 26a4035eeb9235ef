use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::{Network, Site, SiteId};
use tg_testkit::{BruteForce, Shape, globe, networks, seeded};
use tg_workload::Workload;

use crate::{Components, Digraph};

/// Compares with the components and the paths of the explicit graph.
fn check<const D: usize>(network: &Network<D>) {
    let (components, truth) = (Components::new(network), BruteForce::new(network));
    let of = |site: SiteId| components.of(site).unwrap();
    let dag = components.dag();
    assert!(dag.edges().all(|(from, to)| from < to));
    for from in network.ids().step_by(network.len() / 40 + 1) {
        let mut reached = vec![false; components.count()];
        reached[of(from).index()] = true;
        dag.edges().for_each(|(a, b)| reached[b as usize] |= reached[a as usize]);
        for to in network.ids() {
            assert_eq!(reached[of(to).index()], truth.reaches(from, to), "{from} -> {to}");
        }
        for to in network.ids().step_by(network.len() / 10 + 1) {
            assert_eq!(components.reaches(from, to), truth.reaches(from, to));
        }
    }
    let links = network.ids().flat_map(|p| truth.links_from(p).iter().map(move |&q| (p, q)));
    let explicit = Digraph::collect(network.len(), links.clone().map(|(p, q)| (p.get(), q.get())));
    assert_eq!(components.count(), explicit.strong_components().1);
    let mut entered = vec![false; components.count()];
    for (p, q) in links {
        assert!(of(p) <= of(q));
        entered[of(q).index()] |= of(p) != of(q);
    }
    let sources: Vec<usize> = components.sources().iter().map(|source| source.index()).collect();
    assert_eq!(sources, Vec::from_iter((0..entered.len()).filter(|&c| !entered[c])));
    let mut sizes = vec![0; components.count()];
    network.ids().for_each(|site| sizes[of(site).index()] += 1);
    assert_eq!(components.sizes(), sizes);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn components_match_brute_force(a in networks::<1>(400), b in networks::<2>(600), c in networks::<3>(400), seed: u64) {
        check(&a);
        check(&b);
        check(&c);
        check(&globe(200, seed));
    }
}

#[test]
fn the_workloads_match_brute_force() {
    Workload::ALL.into_iter().for_each(|workload| check(&workload.network(2500, 1)));
}

#[test]
fn a_tight_crowd_of_senders_with_listeners_on_its_rim_matches_brute_force() {
    let mut random = Random::new(1);
    let mut site = |index: usize| {
        let (sin, cos) = random.uniform(0.0, 1.0).sin_cos();
        let (distance, radius) = match index % 3 {
            0 => (random.uniform(0.0, 1.0), random.uniform(999.0, 1000.0)),
            _ => (random.uniform(999.5, 1002.0), random.uniform(0.0, 0.5)),
        };
        Site::new([distance * cos, distance * sin], radius)
    };
    check(&Network::new((0..2100).map(&mut site)).unwrap());
}

#[test]
fn a_walk_that_forks_matches_brute_force_on_any_number_of_threads() {
    let sites = Workload::Heavy.sites(10_000, 1);
    check(&Network::new(sites.clone()).unwrap());
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Components::new(&Network::new(sites.clone()).unwrap()))
    });
    assert!(one.of_sites() == three.of_sites() && one.dag() == three.dag());
}

fn components(count: u32, site: impl Fn(f64) -> Site<2>) -> Components {
    Components::new(&Network::new((0..count).map(f64::from).map(site)).unwrap())
}

#[test]
fn sites_with_one_x_or_on_one_spot() {
    assert_eq!(components(1000, |i| Site::new([7.0, i], 1.0)).count(), 1);
    assert_eq!(components(1000, |i| Site::new([7.0, i], 0.5)).count(), 1000);
    assert_eq!(components(100_000, |_| Site::new([7.0, 7.0], 0.0)).count(), 1);
}

#[test]
fn long_chains_need_no_deep_stack() {
    assert_eq!(components(200_000, |i| Site::new([i, 0.0], 1.0)).count(), 1);
    // Each gap is one longer than the last, and a site just spans the gap before it.
    let one_way = components(200_000, |i| Site::new([i * (i + 1.0) / 2.0, 0.0], i));
    let (first, last) = (SiteId::new(0), SiteId::new(199_999));
    assert_eq!((one_way.count(), one_way.sources().len()), (200_000, 1));
    assert!(one_way.reaches(last, first) && !one_way.reaches(first, last));
}

#[test]
fn few_edges_are_kept_of_very_many_one_way_links() {
    // Each site covers all before it and none after it.
    let nested = Network::new((0..160).map(|i| Site::new([3f64.powi(i - 80)], 3f64.powi(i - 80))));
    assert!(Components::new(&nested.unwrap()).dag().edge_count() < 3 * 160);
    for network in [Workload::Beacons.network(20_000, 1), Shape::Listeners.network(20_000, 1)] {
        assert!(Components::new(&network).incoming.edge_count() < 4 * network.len());
    }
}

#[test]
fn one_link_is_found_in_a_ring_of_near_misses() {
    let turn = |index: u32| (f64::from(index / 2) * std::f64::consts::TAU / 20_000.0).sin_cos();
    for linking in [None, Some(0), Some(6_234), Some(25_018)] {
        let site = |index: u32| {
            let (sin, cos) = turn(index);
            let slack = if Some(index) == linking { 1e-12 } else { -1e-12 };
            if index.is_multiple_of(2) {
                Site::new([cos, sin], 0.7 + slack)
            } else {
                Site::new([0.3 * cos, 0.3 * sin], 0.01)
            }
        };
        let components = Components::new(&Network::new((0..40_000).map(site)).unwrap());
        assert_eq!(
            (components.count(), components.dag().edge_count()),
            (2, usize::from(linking.is_some()))
        );
    }
}

#[test]
fn an_unknown_site_reaches_nothing() {
    let components = components(1, |_| Site::new([0.0, 0.0], 1.0));
    assert!(components.reaches(SiteId::new(0), SiteId::new(0)));
    assert!(!components.reaches(SiteId::new(1), SiteId::new(1)));
}
