//! All four methods, their check and their BFS, against brute force.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::bounds::Bounds;
use tg_geom::plane::Annuli;
use tg_geom::{Network, Site, SiteId};
use tg_graph::BfsOptions;
use tg_testkit::{BruteForce, Shape, covers, globe, networks, seeded};
use tg_workload::Workload;

use super::active::{ActiveSites, Senders};
use super::envelope::Sweep;
use super::nearest::Nearest;
use crate::SpannerError;
use crate::{Spanner, SpannerFault, SpannerMethod};

const STRETCHES: [f64; 4] = [1.1, 1.5, 2.0, 4.0];
const PAPER_METHODS: &[SpannerMethod] = SpannerMethod::ALL.split_at(1).1;

fn length<const D: usize>(network: &Network<D>, from: SiteId, to: SiteId) -> f64 {
    network[from].distance(&network[to].position)
}

fn all_links<const D: usize>(
    network: &Network<D>,
    truth: &BruteForce<D>,
) -> impl Iterator<Item = (SiteId, SiteId)> {
    network.ids().flat_map(|from| truth.links_from(from).iter().map(move |&to| (from, to)))
}

/// The real stretch, by Floyd and Warshall.
fn true_stretch<const D: usize>(net: &Network<D>, truth: &BruteForce<D>, spanner: &Spanner) -> f64 {
    let mut paths = vec![vec![f64::INFINITY; net.len()]; net.len()];
    spanner.edges().for_each(|(p, q)| paths[p.index()][q.index()] = length(net, p, q));
    for via in 0..net.len() {
        let onward = paths[via].clone();
        for row in paths.iter_mut().filter(|row| row[via].is_finite()) {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(path, rest)| *path = path.min(first + rest));
        }
    }
    // `max` passes over the 0/0 of two sites on one spot.
    let ratio = |(p, q): (SiteId, SiteId)| paths[p.index()][q.index()] / length(net, p, q);
    all_links(net, truth).map(ratio).fold(1.0, f64::max)
}

/// Lemma 3.7: each link p → q has an edge r → q with |pr| ≤ |pq| − |rq|/t, where r may be p.
fn assert_dominated(network: &Network<2>, truth: &BruteForce<2>, spanner: &Spanner) {
    let into = spanner.graph().transpose();
    for (p, q) in all_links(network, truth) {
        let dominates = |r: SiteId| {
            let room = length(network, p, q) - length(network, r, q) / spanner.stretch();
            // Where |rq| is lost in rounding |pq|, the two long sides may round apart.
            length(network, p, r) <= room + 1e-15 * length(network, p, q)
        };
        let found = into.successors(q.get()).iter().any(|&r| dominates(SiteId::new(r)));
        assert!(found, "{} has no edge for {p} -> {q}", spanner.method());
    }
}

fn assert_edges_are_distinct_links<const D: usize>(truth: &BruteForce<D>, spanner: &Spanner) {
    let edges: std::collections::HashSet<_> = spanner.edges().collect();
    assert_eq!(edges.len(), spanner.edge_count());
    assert!(edges.iter().all(|&(from, to)| truth.links(from, to)));
}

fn assert_searches<const D: usize>(network: &Network<D>, truth: &BruteForce<D>, spanner: &Spanner) {
    let random = &mut Random::new(spanner.edge_count() as u64);
    for trial in (0..8).filter(|_| !network.is_empty()) {
        let root = |_| SiteId::new(random.below(network.len()) as u32);
        let roots: Vec<SiteId> = (0..=trial % 3).map(root).collect();
        let (reverse, limit) = (trial == 7, if trial % 4 == 1 { trial / 2 } else { u32::MAX });
        let options = BfsOptions::default().with_reverse(reverse).with_max_hops(limit);
        let tree = spanner.bfs(network, &roots, &options);
        let turned = |a: SiteId, b: SiteId| if reverse { (b, a) } else { (a, b) };
        for site in network.ids() {
            let each = roots.iter().map(|&root| turned(root, site));
            let hops = each.filter_map(|(a, b)| truth.hops(a, b)).min().filter(|&h| h <= limit);
            assert_eq!(tree.hops(site), hops, "{} from {roots:?} to {site}", spanner.method());
            assert_eq!(tree.parent(site).is_some(), hops > Some(0));
            if let Some(parent) = tree.parent(site) {
                let (from, to) = turned(parent, site);
                assert!(truth.links(from, to) && tree.hops(parent).map(|h| h + 1) == hops);
            }
        }
    }
}

fn assert_spans<const D: usize>(network: &Network<D>, truth: &BruteForce<D>, spanner: &Spanner) {
    assert_edges_are_distinct_links(truth, spanner);
    let stretch = true_stretch(network, truth, spanner);
    assert!(stretch <= spanner.stretch() * (1.0 + 1e-12), "{} has {stretch}", spanner.method());
    assert!((spanner.check(network).unwrap() - stretch).abs() < 1e-9);
    assert_searches(network, truth, spanner);
}

fn assert_all_methods(network: &Network<2>, stretch: f64) {
    let truth = BruteForce::new(network);
    for &method in SpannerMethod::ALL {
        let spanner = Spanner::with_method(network, stretch, method).unwrap();
        assert_spans(network, &truth, &spanner);
        assert_dominated(network, &truth, &spanner);
    }
}

/// Tight clumps in all quadrants, with circles that pass through other clumps. Only such input
/// has cells with many sites among the neighbours.
fn clumps(count: usize, width: f64, seed: u64) -> Network<2> {
    let random = &mut Random::new(seed);
    let centres = [(); 5].map(|()| [(); 2].map(|()| random.uniform(-1e4, 1e4)));
    let site = |_| {
        let (home, far) = (centres[random.below(5)], centres[random.below(5)]);
        let spread = width * [1.0, 1.0, 8.0][random.below(3)];
        let position = home.map(|value| (value + spread * random.normal()).round());
        let radius = Site::new(position, 0.0).distance(&far) + width * random.uniform(-3.0, 0.5);
        Site::new(position, radius.round().max(0.0))
    };
    Network::new((0..count).map(site)).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_networks_are_spanned(network in networks::<2>(70), stretch in 1.01..6.0) {
        assert_all_methods(&network, stretch);
    }

    #[test]
    fn the_default_spans_lines_and_space(line in networks::<1>(60), space in networks::<3>(60)) {
        assert_spans(&line, &BruteForce::new(&line), &Spanner::new(&line, 1.5).unwrap());
        assert_spans(&space, &BruteForce::new(&space), &Spanner::new(&space, 2.0).unwrap());
    }
}

#[test]
fn every_shape_is_spanned_at_every_stretch() {
    for (seed, stretch) in (0..).zip(STRETCHES) {
        Shape::ALL.iter().for_each(|shape| assert_all_methods(&shape.network(90, seed), stretch));
        assert_all_methods(&Workload::Beacons.network(90, seed), stretch);
        let globe = globe(90, seed);
        assert_spans(&globe, &BruteForce::new(&globe), &Spanner::new(&globe, stretch).unwrap());
    }
}

#[test]
fn extreme_stretches_and_numbers_are_spanned() {
    let values = [-1e50, -1.0, -1e-40, 0.0, 1e-40, 1e-40f64.next_up(), 1e15, 1e15 + 0.125, 1e50];
    let site = |index: usize| {
        Site::new([values[index / 9], values[index % 9]], values[index * 5 % 7 + 2].abs())
    };
    let corners = Network::new((0..81).map(site)).unwrap();
    for stretch in [1f64.next_up(), Annuli::LEAST_STRETCH, 1.001, 2.0, f64::MAX] {
        assert_all_methods(&corners, stretch);
        assert_all_methods(&Shape::Repeats.network(40, 1), stretch);
    }
    assert_all_methods(&Shape::Exponential.network(233, 1), 2.0);
}

#[test]
fn crowded_cells_keep_lemma_3_7_and_one_edge_a_cone() {
    for (seed, stretch) in (0..8).zip(STRETCHES.into_iter().cycle()) {
        let network = clumps(500, [4.0, 30.0][seed as usize / 4], seed);
        let (truth, folding) = (BruteForce::new(&network), tg_geom::Folding::new(&network));
        let cones = Annuli::new(stretch).unwrap().cones().count() as usize;
        for &method in PAPER_METHODS {
            let spanner = Spanner::with_method(&network, stretch, method).unwrap();
            assert_edges_are_distinct_links(&truth, &spanner);
            assert_dominated(&network, &truth, &spanner);
            let into = spanner.graph().transpose();
            for (site, &spot) in (0..).zip(folding.spots()) {
                assert!(into.successors(site).len() < cones + folding.members(spot).len());
            }
        }
    }
}

/// Circles of many sizes through a block of sites, each exactly through one of them. A large unit
/// with a block of single steps puts every site within rounding of the envelope.
fn assert_removes_the_covered<A: ActiveSites>(unit: f64, seed: u64) {
    let random = &mut Random::new(seed);
    let turn = |[x, y]: [f64; 2]| [[x, y], [y, x], [x, -y], [-y, x]][seed as usize % 4];
    let block = (0..400).map(|index| [f64::from(index % 20), f64::from(index / 20)]);
    let mut sites: Vec<Site<2>> = block.map(|point| Site::new(turn(point), 0.0)).collect();
    let target = Bounds::of(sites.iter().map(|site| site.position));
    for _ in 0..=random.below(40) {
        let scale = unit * (10 + random.below(3)) as f64;
        let [run, rise, radius] = [[0.0, 25.0, 25.0], [7.0, 24.0, 25.0], [-15.0, 20.0, 25.0]]
            [random.below(3)]
        .map(|value| value * scale);
        let (x, y) = (random.below(20) as f64, random.below(4) as f64);
        sites.push(Site::new(turn([x + run, y - rise]), radius));
    }
    let slots = Vec::from_iter(400..sites.len() as u32);
    let senders =
        Senders { slots: &slots, offset: turn([0.0, -12.0]).map(|v| v as i32), target: &target };
    let (mut active, mut removed) = (A::default(), Vec::new());
    active.add(&sites, 10..400);
    active.add(&sites, 0..10);
    // The second time there must be nothing left to find.
    for _ in 0..2 {
        active.remove_covered(&sites, &senders, &mut |from, to| {
            assert!(covers(&sites[from as usize], &sites[to as usize].position));
            removed.push(to as usize);
        });
    }
    removed.sort_unstable();
    let is_covered = |&to: &usize| sites[400..].iter().any(|s| covers(s, &sites[to].position));
    assert_eq!(removed, Vec::from_iter((0..400).filter(is_covered)));
    assert!(!removed.is_empty() && !active.is_empty());
}

#[test]
fn envelopes_and_nearest_neighbours_remove_exactly_the_covered() {
    for (seed, unit) in (0..60).map(|seed| (seed, if seed < 52 { 1.0 } else { 2e13 })) {
        assert_removes_the_covered::<Sweep>(unit, seed);
        assert_removes_the_covered::<Nearest>(unit, seed);
    }
}

/// Senders on nearly one spot that just miss listeners on an arc, so that the boxes prune nothing.
/// The last sender covers some of them, and only the sweep gets to it.
#[test]
fn senders_that_miss_an_arc_are_swept() {
    let listener = |index: u32| {
        let (sin, cos) = (0.7 + 1e-5 * f64::from(index)).sin_cos();
        Site::new([cos, sin], 0.0)
    };
    let sender = |index: u32| Site::new([1e-13 * f64::from(index), 0.0], 1.0 - 1e-8);
    let mut sites = Vec::from_iter((0..500).map(listener).chain((0..499).map(sender)));
    sites.push(Site::new([-0.645, 0.763].map(|value| value * 1e-3), 1.0));
    let target = Bounds::of(sites[..500].iter().map(|site| site.position));
    let senders =
        Senders { slots: &Vec::from_iter(500..1000), offset: [-13, -11], target: &target };
    let (mut active, mut edges) = (Nearest::default(), Vec::new());
    active.add(&sites, 0..500);
    for _ in 0..2 {
        active.remove_covered(&sites, &senders, &mut |from, to| edges.push((from, to)));
    }
    edges.sort_unstable();
    let covered = (0..500).filter(|&to| covers(&sites[999], &sites[to as usize].position));
    assert_eq!(edges, Vec::from_iter(covered.map(|to| (999, to))));
    assert!((100..400).contains(&edges.len()), "{}", edges.len());
}

#[test]
fn a_large_network_is_spanned_alike_on_any_threads() {
    let network = clumps(1500, 60.0, 1);
    let truth = BruteForce::new(&network);
    for &method in PAPER_METHODS {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Spanner::with_method(&network, 2.0, method).unwrap())
        });
        assert_eq!(one, three);
        assert_dominated(&network, &truth, &one);
    }
}

#[test]
fn bad_requests_are_refused() {
    let (plane, space) = (Shape::Uniform.network::<2>(9, 1), globe(9, 1));
    for &method in SpannerMethod::ALL {
        assert_eq!(method.to_string().parse(), Ok(method));
        for stretch in [1.0, 0.5, -2.0, f64::INFINITY, f64::NAN] {
            let refusal = Spanner::with_method(&plane, stretch, method);
            assert!(matches!(refusal, Err(SpannerError::Stretch(_))));
        }
    }
    for &method in PAPER_METHODS {
        let refusal = Spanner::with_method(&space, 2.0, method);
        assert_eq!(refusal, Err(SpannerError::NotPlanar(method.name())));
    }
    assert_eq!(
        "yao".parse::<SpannerMethod>().unwrap_err().to_string(),
        "there is no spanner method \"yao\"; the methods are greedy, spread, ratio, wspd"
    );
}

#[test]
fn the_budget_counts_edges_not_cones() {
    let admit = |workload: Workload, stretch: f64| {
        let cones = Annuli::new(stretch).map(|annuli| annuli.cones());
        super::budget::admit(&workload.network(3000, 1), stretch, cones, || 20_000_000)
    };
    for stretch in [1.000_000_1, 1.001] {
        assert!(matches!(admit(Workload::Beacons, stretch), Err(SpannerError::Memory { .. })));
        assert_eq!(admit(Workload::Critical, stretch), Ok(()));
    }
    assert_eq!(admit(Workload::Beacons, 2.0), Ok(()));
}

#[test]
fn the_check_and_the_search_notice_another_network() {
    let row = |radii: &[f64]| {
        Network::new((0..).zip(radii).map(|(x, &r)| Site::new([f64::from(x), 0.0], r))).unwrap()
    };
    let [a, b, c, stranger] = [0, 1, 2, 9].map(SiteId::new);
    let spanner = Spanner::new(&row(&[1.0, 1.0, 0.0]), f64::MAX).unwrap();
    assert_eq!(spanner.check(&row(&[1.0])), Err(SpannerFault::SiteCount(3, 1)));
    assert_eq!(spanner.check(&row(&[0.5, 1.0, 0.0])), Err(SpannerFault::NotALink(a, b)));
    assert_eq!(spanner.check(&row(&[1.0, 1.0, 1.0])), Err(SpannerFault::NoShortPath(c, b)));
    let bent = [([0.0, 0.0], 5.0), ([4.0, 3.0], 5.0), ([1.0, -1.0], 0.0)];
    let bent = Network::new(bent.map(|(position, radius)| Site::new(position, radius))).unwrap();
    let tight = Spanner::new(&row(&[1.0, 1.0, 0.0]), 7.0).unwrap();
    assert_eq!(tight.check(&bent), Err(SpannerFault::NoShortPath(a, c)));
    assert_eq!(spanner.check(&bent), Ok(10.0 / 2f64.sqrt()));

    let everywhere = BfsOptions::default();
    assert_eq!(spanner.bfs(&row(&[1.0]), &[stranger, a, a], &everywhere).reached(), [a]);
    for (target, reached) in [(b, &[a, b][..]), (stranger, &[a, b, c])] {
        let options = everywhere.clone().with_targets([target]);
        assert_eq!(spanner.bfs(&row(&[1.0, 1.0, 0.0]), &[a], &options).reached(), reached);
    }
}
