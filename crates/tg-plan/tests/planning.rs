//! What `cargo xtask verify` cannot see on its small networks: sparseness, deep input, and the globe's corners.

use std::f64::consts::PI;

use tg_plan::{
    Coverage, Critical, Goal, Graph, LinkModel, Network, PlaceOptions, Placement, PlanError,
    RangeOptions, Region, Relay, Service, Site, SiteId, Surface, least_range, shortest_path,
    sphere,
};
use tg_workload::Workload;

const FIRST: SiteId = SiteId::new(0);

#[test]
fn the_thin_digraph_has_a_few_links_a_site() {
    let one_spot =
        Network::new((0..3000).map(|radius| Site::new([7.0, 7.0], f64::from(radius % 5)))).unwrap();
    for network in [Workload::Dense.network(3000, 1), Workload::Beacons.network(3000, 1), one_spot]
    {
        for (model, most) in [(LinkModel::disks(), 8), (LinkModel::disks().with_two_way(), 14)] {
            let kept = Graph::new(&network, &model).unwrap().thin().edge_count();
            assert!(kept <= most * network.len(), "{kept} links of {model}");
        }
    }
}

/// Listed links are not thinned. The ring's disks narrowly miss most of the listeners at its centre.
#[test]
fn thinning_changes_no_count() {
    let on_ring = |step: u32| {
        let (sin, cos) = (f64::from(step) * PI / 1500.0).sin_cos();
        Site::new(
            [cos, sin].map(|at| (1e9 * at).round()),
            if step.is_multiple_of(500) { 1e9 - 300.0 } else { 1e9 - 1e3 },
        )
    };
    let listeners =
        (0..900).map(|at| Site::new([at % 30, at / 30].map(|at| f64::from(at - 15) * 33.0), 0.0));
    let ring = Network::new((0..3000).map(on_ring).chain(listeners)).unwrap();
    for network in [ring, Workload::Towns.network(3000, 1), Workload::Critical.network(10_000, 1)] {
        for model in [LinkModel::disks(), LinkModel::disks().with_two_way()] {
            let disks = Graph::new(&network, &model).unwrap();
            let listed = LinkModel::listed(&disks.list_links());
            let all = Graph::new(&network, &listed).unwrap();
            assert_eq!(Critical::from_roots(disks, &[FIRST]), Critical::from_roots(all, &[FIRST]));
            assert_eq!(Critical::within_components(disks), Critical::within_components(all));
        }
    }
}

#[test]
fn a_long_road_and_a_long_ring_need_no_deep_stack() {
    let count = 50_000;
    let road = Network::new((0..count).map(|x| Site::new([f64::from(x)], 1.0))).unwrap();
    let graph = Graph::from(&road);
    assert!(Critical::to_roots(graph, &[FIRST]).counts().iter().copied().eq((0..count).rev()));
    let halves = (0..count).map(|x| x.min(count - 1 - x));
    assert!(Critical::within_components(graph).counts().iter().copied().eq(halves));

    // Without one of its sites, a one-way ring falls into single sites.
    let links = Vec::from_iter((0..count).map(|from| (from, (from + 1) % count)));
    let ring = LinkModel::listed(&tg_graph::Digraph::from_edges(road.len(), &links).unwrap());
    let critical = Critical::within_components(Graph::new(&road, &ring).unwrap());
    assert!(critical.counts().iter().all(|&cut_off| cut_off == count - 2));
}

/// Each lower bound gains one site here, so only bisection ends the search soon.
#[test]
fn gaps_that_keep_growing_end_at_the_last() {
    let road =
        Network::new((0..20_000).map(|x| Site::new([f64::from(x * (x + 1) / 2)], 2.0))).unwrap();
    let (before, last) = (SiteId::new(19_998), SiteId::new(19_999));
    let options = RangeOptions::default().with_scale(true).with_ends(FIRST, last);
    let least = least_range(Graph::from(&road), &options).unwrap().unwrap();
    assert_eq!((least.value, least.link), (9999.5, Some((before, last))));
}

#[test]
fn where_no_site_relays_the_farthest_pair_decides() {
    let network =
        Network::new([[0.0, 0.0], [1.0, 1.0], [3.0, 4.0]].map(|at| Site::new(at, 2.0))).unwrap();
    let model = LinkModel::disks().with_relays([false; 3]);
    let least = least_range(Graph::new(&network, &model).unwrap(), &RangeOptions::default())
        .unwrap()
        .unwrap();
    assert_eq!((least.value, least.link), (5.0, Some((FIRST, SiteId::new(2)))));
}

#[test]
fn many_points_have_what_each_has_alone() {
    let crowd = (0..200).map(|radius| Site::new([20e3, 20e3], f64::from(radius % 7) * 9e3));
    let network = Network::new(Workload::Heavy.sites(2000, 1).into_iter().chain(crowd)).unwrap();
    let points = Vec::from_iter(
        Workload::Critical.sites(10_000, 2).iter().map(|site| site.position.map(|at| at / 2.0)),
    );
    let covers = Coverage::of_all(Graph::from(&network)).unwrap().points(&points).unwrap();
    for (point, cover) in points.iter().zip(covers) {
        let over = Vec::from_iter(network.covering(point));
        let nearest = over
            .iter()
            .copied()
            .min_by_key(|&site| (network[site].distance(point).to_bits(), site));
        assert_eq!((cover.count as usize, cover.nearest), (over.len(), nearest));
    }
}

#[test]
fn one_proposed_relay_joins_three_hamlets() {
    let hamlets = [[0.0, 0.0], [16.0, 0.0], [8.0, 14.0]];
    let network = Network::new(hamlets.map(|at| Site::new(at, 10.0))).unwrap();
    let as_it_is = |position, _| Some(position);
    let placed =
        Placement::anywhere(Graph::from(&network), &[], 10.0, 3, Surface::Flat, &as_it_is).unwrap();
    assert!(placed.relays.iter().map(|relay| relay.gain).eq([2]));
}

/// So many candidates are tried on several threads, each with its own copy of the plan.
#[test]
fn large_plans_gain_what_they_say_on_any_number_of_threads() {
    let (network, roofs) =
        (Workload::Critical.network(2000, 1), Workload::Critical.network(2000, 2));
    let roots = Vec::from_iter(network.ids().take(60));
    for (goal, limit) in [
        (Goal::Serve, None),
        (Goal::Serve, Some(5)),
        (Goal::Survive, None),
        (Goal::Survive, Some(5)),
    ] {
        let mut options = PlaceOptions::new(&roots, 4);
        options.max_hops = limit;
        let plan = |threads: usize, best: bool| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                Placement::choose(
                    Graph::from(&network),
                    &roofs,
                    goal,
                    &options.clone().with_best(best),
                )
                .unwrap()
            })
        };
        let met = |relays: &[Relay<2>]| {
            let more = Network::new(
                network.sites().iter().copied().chain(relays.iter().map(|relay| relay.site)),
            )
            .unwrap();
            let service = Service::new(Graph::from(&more), &roots, limit);
            let flags =
                if matches!(goal, Goal::Survive) { service.safe() } else { service.served() };
            flags[..network.len()].iter().filter(|&&is_met| is_met).count() as u32
        };
        let (greedy, best) = (plan(3, false), plan(3, limit.is_none()));
        assert_eq!(best, plan(1, limit.is_none()));
        assert!(greedy.relays.len() == 4 && met(&best.relays) >= met(&greedy.relays));
        for len in 1..=4 {
            assert_eq!(
                met(&best.relays[..len]) - met(&best.relays[..len - 1]),
                best.relays[len - 1].gain,
                "{limit:?}"
            );
        }
    }
}

#[test]
fn no_sites_and_unknown_ids_have_empty_answers() {
    for network in
        [vec![], vec![Site::new([0.0, 0.0], 0.0)]].map(|sites| Network::new(sites).unwrap())
    {
        let (graph, stranger) = (Graph::from(&network), SiteId::new(9));
        assert_eq!(Critical::from_roots(graph, &[stranger]).ranked(), []);
        assert_eq!(
            least_range(graph, &RangeOptions::default().with_ends(stranger, FIRST)),
            Ok(None)
        );
        assert_eq!(shortest_path(graph, FIRST, stranger, Surface::Flat), None);
        assert_eq!(Placement::among(graph, &[stranger], &network, 1).unwrap().relays, []);
        assert_eq!(
            Placement::anywhere(graph, &[], 0.0, 1, Surface::Flat, &|_, _| None),
            Err(PlanError::Radius(0.0))
        );
        assert!(Coverage::of_all(graph).unwrap().points(&[[f64::NAN, 0.0]]).is_err());
        assert_eq!(
            (Region::flat(&network).area(), Region::flat(&network).polygons()),
            (0.0, Ok(vec![]))
        );
    }
}

#[test]
fn caps_of_any_size_have_their_area_and_their_rings() {
    let half = PI * sphere::EARTH_RADIUS;
    // The centre, the range, and the rings of each polygon.
    let caps: [([f64; 2], f64, &[usize]); 7] = [
        ([0.0, 90.0], 1e3, &[1]),
        ([30.0, -89.0], 3e5, &[1]),
        ([180.0, 10.0], 0.5, &[1, 1]),
        ([0.0, 0.0], half / 2.0, &[1]),
        ([180.0, 0.0], 0.9 * half, &[2]),
        ([10.0, 50.0], 0.6 * half, &[1]),
        ([0.0, 0.0], half, &[1]),
    ];
    for ([longitude, latitude], range, rings) in caps {
        let region = Region::globe(
            &Network::new([sphere::site(longitude, latitude, range).unwrap()]).unwrap(),
        );
        let expected = PI * (2.0 * sphere::EARTH_RADIUS * (range / half * PI / 2.0).sin()).powi(2);
        assert!((region.area() / expected - 1.0).abs() < 1e-6, "{} for {range}", region.area());
        assert_eq!(
            Vec::from_iter(region.polygons().unwrap().iter().map(Vec::len)),
            rings,
            "{range}"
        );
    }
}
