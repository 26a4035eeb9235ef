use proptest::prelude::*;
use tg_base::random::Random;
use tg_geom::Site;
use tg_testkit::{BruteForce, globe, networks, ring, seeded};
use tg_workload::Workload;

use super::*;

fn assert_tree<const D: usize>(
    search: &mut Bfs<D>,
    truth: &BruteForce<D>,
    roots: &[SiteId],
    options: &BfsOptions,
) {
    let ids = search.sites.ids();
    let tree = search.run(roots, options);
    let directed = |near, far| if options.reverse { (far, near) } else { (near, far) };
    for &site in ids {
        let pairs = roots.iter().map(|&root| directed(root, site));
        let fewest = pairs.filter_map(|(from, to)| truth.hops(from, to)).min();
        let expected = fewest.filter(|&hops| hops <= options.max_hops.unwrap_or(u32::MAX));
        if options.targets.is_empty() || options.targets.contains(&site) {
            assert_eq!(tree.hops(site), expected, "{site} from {roots:?}, {options:?}");
        }
        if let Some(path) = tree.path(site) {
            assert!(roots.contains(&path[0]) && Some(path.len() as u32 - 1) == expected);
            let mut links = path.windows(2).map(|pair| directed(pair[0], pair[1]));
            assert!(links.all(|(from, to)| truth.links(from, to)));
        }
    }
    assert!(tree.reached().is_sorted_by_key(|&site| tree.hops(site)));
    assert_eq!(tree.reached().len(), ids.iter().filter(|&&s| tree.hops(s).is_some()).count());
}

fn assert_searches<const D: usize>(network: &Network<D>, seed: u64) {
    let (truth, mut search) = (BruteForce::new(network), Bfs::new(network));
    let random = &mut Random::new(seed);
    for round in 0..16 {
        let mut some_sites = |count: usize| -> Vec<SiteId> {
            let site = |_| SiteId::new(random.below(network.len()) as u32);
            (0..count.min(network.len())).map(site).collect()
        };
        let options = BfsOptions {
            reverse: round & 1 != 0,
            max_hops: (round & 2 != 0).then_some(round / 4),
            targets: some_sites(if round & 4 != 0 { 2 } else { 0 }),
        };
        assert_tree(&mut search, &truth, &some_sites(if round & 8 != 0 { 4 } else { 1 }), &options);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn searches_equal_brute_force(
        line in networks::<1>(150),
        plane in networks::<2>(300),
        space in networks::<3>(200),
        seed: u64,
    ) {
        assert_searches(&line, seed);
        assert_searches(&plane, seed);
        assert_searches(&space, seed);
        assert_searches(&globe(100, seed), seed);
    }
}

#[test]
fn deep_searches_equal_brute_force() {
    fn assert_deep<const D: usize>(network: &Network<D>) {
        let deep =
            |tree: BfsTree| network.ids().filter(|&site| tree.hops(site) > Some(DEEP)).count();
        assert!(network.ids().take(20).any(|root| deep(bfs(network, root)) > 50));
        assert_searches(network, 1);
    }
    for workload in [Workload::Critical, Workload::Diodes] {
        assert_deep(&workload.network(3000, 1));
    }
    assert_deep(&tg_testkit::Shape::Uniform.network::<3>(3000, 1));
    // A long thin strip with a crowd on it, whose leaves have too many contacts to list.
    let random = &mut Random::new(1);
    let site = |index: u32| {
        let x = if index < 1500 { random.uniform(0.0, 100.0) } else { random.uniform(50.0, 52.0) };
        Site::new([x, random.uniform(0.0, 2.0)], random.uniform(0.3, 1.5))
    };
    assert_deep(&Network::new((0..3000).map(site)).unwrap());
}

#[test]
fn unknown_sites_are_never_reached() {
    let network = Network::new([Site::new([0.0], 1.0)]).unwrap();
    let (known, unknown) = (SiteId::new(0), SiteId::new(u32::MAX));
    assert_eq!(bfs(&network, unknown).reached(), []);
    assert_eq!(fewest_hops_path(&network, known, unknown), None);
    assert_eq!(fewest_hops_path(&network, known, known), Some(vec![known]));
    assert_eq!(bfs(&Network::<2>::new([]).unwrap(), known).parent(known), None);
}

#[test]
fn a_search_stops_at_its_target() {
    let network = Workload::Dense.network(5000, 1);
    let root = SiteId::new(0);
    let whole = bfs(&network, root);
    let options = BfsOptions::default().with_targets([whole.reached()[1]]);
    let first_level = whole.reached().iter().filter(|&&site| whole.hops(site) <= Some(1)).count();
    assert_eq!(Bfs::new(&network).run(&[root], &options).reached().len(), first_level);
}

#[test]
fn a_ring_of_near_misses_takes_linear_work() {
    for (width, root) in [(1e-6, 0), (1e-6, 1), (0.3, 0), (0.3, 1)] {
        let visits = |count| {
            let network = ring(count, width, |_| 1e-12);
            let mut search = Bfs::new(&network);
            let options = BfsOptions::default().with_reverse(root == 1);
            assert_eq!(search.run(&[SiteId::new(root)], &options).reached().len(), count / 2);
            search.unreached.visits
        };
        let (small, large) = (visits(8000), visits(80_000));
        assert!(large <= 20 * small, "width {width}, root {root}: {small}, then {large}");
    }
}

#[test]
fn remembered_misses_hide_no_link() {
    for width in [1e-6, 0.3] {
        // A few disks just cover the nearest sites of the cluster, which all start the search.
        let network = ring(3000, width, |r| width * if r.chance(0.02) { -1e-4 } else { 1e-7 });
        let mut search = Bfs::new(&network);
        for (side, reverse) in [(0, false), (1, true)] {
            let roots: Vec<SiteId> = network.ids().skip(side).step_by(2).collect();
            let options = BfsOptions::default().with_reverse(reverse).with_max_hops(1);
            let tree = search.run(&roots, &options);
            assert!(tree.reached().len() > roots.len());
            for site in network.ids().skip(1 - side).step_by(2) {
                let is_linked = roots.iter().any(|&root| {
                    let (from, to) = if reverse { (site, root) } else { (root, site) };
                    tg_testkit::covers(&network[from], &network[to].position)
                });
                assert_eq!(tree.hops(site), is_linked.then_some(1));
            }
        }
    }
}
