//! Pruning and crossing resolution against the brute force.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_planar::{Digraph, Network, PlanarError, Planarization, Site, SiteId, prune};
use tg_testkit::{BruteForce, networks, seeded};

/// Radii 7 and 12, on every `step`-th point of a lattice.
fn lattice(count: usize, side: usize, step: usize, seed: u64) -> Vec<Site<2>> {
    let random = &mut Random::new(seed);
    let site = |_| {
        let position = [0, 1].map(|_| (random.below(side / step + 1) * step) as f64);
        Site::new(position, [7.0, 12.0][random.below(2)])
    };
    (0..count).map(site).collect()
}

fn every_link(network: &Network<2>, truth: &BruteForce<2>) -> Digraph {
    let row = |from: SiteId| truth.links_from(from).iter().map(move |to| (from.get(), to.get()));
    Digraph::collect(network.len(), network.ids().flat_map(row))
}

fn assert_same_reach(
    network: &Network<2>,
    truth: &BruteForce<2>,
    graph: &Digraph,
    vertex: impl Fn(SiteId) -> u32,
) {
    for from in network.ids() {
        let reached = crate::plain::reached(graph, vertex(from));
        for to in network.ids() {
            assert_eq!(reached[vertex(to) as usize], truth.reaches(from, to), "{from} -> {to}");
        }
    }
}

fn assert_faithful(network: &Network<2>, truth: &BruteForce<2>, plane: &Planarization) {
    plane.check().unwrap();
    for site in network.ids() {
        let vertex = plane.vertex_of(site).unwrap();
        let leader = network[plane.site_at(vertex).unwrap()];
        assert_eq!(
            [plane.positions()[vertex as usize], leader.position],
            [network[site].position; 2]
        );
        assert!(leader.radius >= network[site].radius);
    }
    let graph = Digraph::collect(plane.graph().vertex_count(), plane.graph().arcs());
    assert_same_reach(network, truth, &graph, |site| plane.vertex_of(site).unwrap());
}

fn assert_every_stage(network: &Network<2>) {
    let truth = BruteForce::new(network);
    let pruned = prune(network).unwrap();
    assert!(pruned.edges().all(|(from, to)| truth.links(SiteId::new(from), SiteId::new(to))));
    assert_same_reach(network, &truth, &pruned, SiteId::get);
    assert_faithful(network, &truth, &Planarization::new(network).unwrap());
    assert_faithful(network, &truth, &Planarization::of_links(network, &pruned).unwrap());
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn lattices_with_radii_7_and_12(count in 0..50usize, side in 30..70usize, step in 1..7usize, seed: u64) {
        assert_every_stage(&Network::new(lattice(count, side, step, seed)).unwrap());
    }

    #[test]
    fn every_shape_with_its_radii_narrowed(network in networks::<2>(40)) {
        let mut radii: Vec<f64> = network.sites().iter().map(|site| site.radius).collect();
        radii.sort_by(f64::total_cmp);
        let middle = radii.get(radii.len() / 2).copied().unwrap_or(0.0);
        let narrowed = |site: &Site<2>| Site::new(site.position, site.radius.clamp(0.6 * middle, middle));
        assert_every_stage(&Network::new(network.sites().iter().map(narrowed)).unwrap());
    }

    /// Scaled by a tenth, links that met in one point miss it by a rounding error.
    #[test]
    fn all_links_of_a_lattice(step in 2..6usize, scale in prop::sample::select(&[1.0, 0.1, 1e-39, 1e48][..]), seed: u64) {
        let scaled = |site: Site<2>| Site::new(site.position.map(|v| v * scale), site.radius * scale);
        let network = Network::new(lattice(16, 24, step, seed).into_iter().map(scaled)).unwrap();
        let truth = BruteForce::new(&network);
        let plane = Planarization::of_links(&network, &every_link(&network, &truth)).unwrap();
        assert_faithful(&network, &truth, &plane);
    }
}

#[test]
fn a_full_lattice_has_one_vertex_for_each_exact_point() {
    // The segments between the points of a 3 x 3 and a 4 x 4 lattice meet in 37 and 353 points.
    for (side, points) in [(3, 37), (4, 353)] {
        let site = |i: u32| Site::new([f64::from(i % side), f64::from(i / side)], 7.0);
        let network = Network::new((0..side * side).map(site)).unwrap();
        let links = every_link(&network, &BruteForce::new(&network));
        let plane = Planarization::of_links(&network, &links).unwrap();
        plane.check().unwrap();
        assert_eq!(plane.graph().vertex_count(), points);
        assert_eq!(plane.site_at(side * side), None);
        // Crossings of so small a lattice are far apart, so the rounded drawing is plane too.
        let arcs: Vec<_> = plane.graph().arcs().collect();
        tg_planar::PlaneGraph::from_drawing(plane.positions(), &arcs).unwrap();
    }
}

#[test]
fn crowded_cells_find_their_only_link() {
    // Two huddles whose nearest sites are 12 apart, or a hair more.
    for (gap, linked) in [(12.0, true), (12f64.next_up(), false)] {
        let random = &mut Random::new(1);
        let mut sites = vec![Site::new([0.0, 0.0], 12.0), Site::new([gap, 0.0], 7.0)];
        for _ in 0..100 {
            let [x, y] = [random.uniform(0.1, 2.0), random.uniform(-2.0, 2.0)];
            sites.extend([Site::new([-x, y], 12.0), Site::new([gap + x, y], 12.0)]);
        }
        let network = Network::new(sites).unwrap();
        assert_every_stage(&network);
        assert_eq!(prune(&network).unwrap().successors(0).contains(&1), linked);
    }
}

#[test]
fn one_cell_gets_its_minimum_spanning_tree() {
    let random = &mut Random::new(2);
    let site = |_| Site::new([random.uniform(0.0, 1.0), random.uniform(0.0, 1.0)], 2.0);
    let sites: Vec<Site<2>> = (0..200).map(site).collect();
    let length = |(a, b): (u32, u32)| sites[a as usize].distance(&sites[b as usize].position);
    let kept: f64 = prune(&Network::new(sites.clone()).unwrap()).unwrap().edges().map(length).sum();

    // Prim's algorithm on all pairs.
    let mut outside: Vec<(f64, u32)> = (1..200).map(|to| (length((0, to)), to)).collect();
    let mut least = 0.0;
    while !outside.is_empty() {
        outside.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (step, from) = outside.pop().unwrap();
        least += step;
        outside.iter_mut().for_each(|(best, to)| *best = best.min(length((from, *to))));
    }
    assert!((kept - 2.0 * least).abs() < 1e-9, "{kept} against twice {least}");
}

#[test]
fn a_cell_of_collinear_sites_and_a_dense_network_stay_small() {
    let line = (0..20_000).map(|i| Site::new([f64::from(i), f64::from(i)], 1e6));
    let random = &mut Random::new(3);
    let dense = |_| Site::new([0, 1].map(|_| random.uniform(0.0, 25.0)), random.uniform(1.0, 1.7));
    for sites in [
        line.chain([Site::new([0.0, 3e4], 1e6)]).collect(),
        (0..5000).map(dense).collect::<Vec<_>>(),
    ] {
        let network = Network::new(sites).unwrap();
        let plane = Planarization::new(&network).unwrap();
        plane.check().unwrap();
        assert!(plane.graph().edge_count() < 2 * network.len(), "{}", plane.graph().edge_count());
    }
}

#[test]
fn the_ratio_is_decided_exactly() {
    let planarize = |radii: [f64; 2]| {
        Planarization::new(
            &Network::new(radii.map(|radius| Site::new([radius, 0.0], radius))).unwrap(),
        )
    };
    // The larger square misses three times the smaller by −2 and by 1, in 10^19.
    assert!(planarize([1_117_014_753.0, 1_934_726_305.0]).is_ok());
    assert!(planarize([1_525_870_529.0, 2_642_885_282.0]).is_err());
    assert!(planarize([1.0, 3f64.sqrt()]).is_ok() && planarize([0.0, 0.0]).is_ok());
    for radii in [[1.0, 3f64.sqrt().next_up()], [0.0, 1.0]] {
        let Err(PlanarError::RadiusRatio { ratio, smallest, largest, .. }) = planarize(radii)
        else {
            panic!("{radii:?} was accepted");
        };
        assert_eq!((ratio, smallest.get(), largest.get()), (radii[1] / radii[0], 0, 1));
    }
}
