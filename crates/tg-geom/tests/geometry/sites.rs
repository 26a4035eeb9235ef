//! The predicate, the tree and its kernels, folding and the sphere, against brute force.

use fearless_simd::dispatch;
use proptest::prelude::*;
use tg_base::kernel::Kernel;
use tg_geom::bounds::Bounds;
use tg_geom::exact::Expansion;
use tg_geom::tree::{LEAF_SIZE, MAX_DEPTH};
use tg_geom::{Folding, Network, NetworkError, Site, SiteId, ValueError, sphere};
use tg_testkit::{Shape, covers, networks, seeded};
use tg_workload::Workload;

fn check_tree<const D: usize>(network: &Network<D>) {
    let tree = network.tree();
    for id in network.ids() {
        let slot = tree.slots()[id.index()] as usize;
        assert_eq!((tree.ids()[slot], tree.site(slot)), (id, network[id]));
    }
    let mut stack = Vec::from_iter((!network.is_empty()).then_some((0, 1, 0..network.len())));
    while let Some((index, depth, slots)) = stack.pop() {
        let node = &tree.nodes()[index];
        assert!(depth <= MAX_DEPTH && !slots.is_empty());
        assert_eq!(node.slots(), slots);
        assert_eq!(node.bounds, Bounds::of(node.slots().map(|slot| tree.position(slot))));
        assert_eq!(node.max_radius, node.slots().map(|slot| tree.radius(slot)).fold(0.0, f64::max));
        let lead = node.slots().find(|&slot| tree.radius(slot) == node.max_radius);
        assert_eq!(lead, Some(node.lead as usize));
        if let Some([first, second]) = node.children(index) {
            let middle = tree.nodes()[first].end as usize;
            stack.push((first, depth + 1, slots.start..middle));
            stack.push((second, depth + 1, middle..slots.end));
        } else {
            assert!(slots.len() <= LEAF_SIZE);
        }
    }
}

fn check_links<const D: usize>(network: &Network<D>) {
    check_tree(network);
    let tree = network.tree();
    for node in tree.nodes().iter().filter(|node| node.is_leaf()) {
        let leaf = tree.leaf(node);
        let mask = |test: &dyn Fn(Site<D>) -> bool| -> u32 {
            node.slots().enumerate().map(|(i, slot)| u32::from(test(tree.site(slot))) << i).sum()
        };
        for site in network.sites() {
            let out = mask(&|other| covers(site, &other.position));
            let into = mask(&|other| covers(&other, &site.position));
            assert_eq!(mask(&|other| site.covers(&other.position)), out);
            assert!(out == 0 || node.bounds.may_meet(&site.position, site.radius));
            assert!(out == leaf.all() || !node.bounds.surely_inside(&site.position, site.radius));
            for kernel in Kernel::available() {
                dispatch!(kernel.level(), simd => {
                    assert_eq!(leaf.covered_by(simd, site), out);
                    assert_eq!(leaf.covering(simd, &site.position), into);
                    assert_eq!(leaf.may_meet(simd, &Bounds::point(site.position)) & into, into);
                });
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn links_are_exact(a in networks::<1>(90), b in networks::<2>(90), c in networks::<3>(90)) {
        check_links(&a);
        check_links(&b);
        check_links(&c);
    }

    #[test]
    fn a_radius_one_step_either_side_of_the_distance_is_told_apart(
        centre in prop::array::uniform3(-1e3..1e3),
        point in prop::array::uniform3(-1e-9..1e-9),
    ) {
        let distance = Site::new(centre, 0.0).distance(&point);
        let answers = [-3, -1, 0, 1, 3].map(|steps| {
            let radius = f64::from_bits(distance.to_bits().wrapping_add_signed(steps));
            let site = Site::new(centre, radius);
            assert_eq!(site.covers(&point), covers(&site, &point));
            site.covers(&point)
        });
        prop_assert!(!answers[0] && answers[4]);
    }

    #[test]
    fn expansions_agree_with_integers(v in prop::array::uniform4(-(1i64 << 52)..1 << 52), step in -1i64..=1) {
        let exact = |value: i64| Expansion::from(value as f64);
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        for (c, d) in [(v[2], v[3]), (v[0] + step, v[1] - step), (v[1] + 1, v[0])] {
            let found = &exact(v[0]) * &exact(v[1]) - &exact(c) * &exact(d);
            prop_assert_eq!(found.sign(), product(v[0], v[1]).cmp(&product(c, d)));
        }
    }

    #[test]
    fn folding_keeps_the_largest_site_of_each_spot(count in 0usize..200, seed: u64) {
        let network = Shape::Repeats.network::<2>(count, seed);
        let folding = Folding::new(&network);
        for id in network.ids() {
            let spot = folding.spots()[id.index()];
            let mut expected: Vec<SiteId> =
                network.ids().filter(|&other| network[other].position == network[id].position).collect();
            expected.sort_by(|&a, &b| network[b].radius.total_cmp(&network[a].radius));
            prop_assert_eq!(folding.members(spot), &expected[..]);
            prop_assert_eq!(folding.network()[spot], network[expected[0]]);
        }
    }

    #[test]
    fn chords_measure_great_circles(lon in -360.0..360.0f64, lat in -90.0..90.0f64, far in 1.0..19e6f64) {
        let mut embedded = [Site::new([lon, lat, 0.0], far)];
        sphere::embed(&mut embedded);
        prop_assert_eq!(Ok(embedded[0]), sphere::site(lon, lat, far));
        let [x, y, z] = sphere::position(lon, lat).unwrap().map(|v| v / sphere::EARTH_RADIUS);
        let (lon, lat) = (lon.to_radians(), lat.to_radians());
        let errors = [x - lat.cos() * lon.cos(), y - lat.cos() * lon.sin(), z - lat.sin()];
        prop_assert!(errors.iter().all(|error| error.abs() < 2e-15), "{errors:?}");
        prop_assert!((sphere::arc(sphere::chord(far)) / far - 1.0).abs() < 1e-14);
    }
}

#[test]
fn large_trees_are_sound_and_the_same_on_any_number_of_threads() {
    let mut outlier = Workload::Critical.sites(150_000, 1);
    outlier.push(Site::new([1e30, -1e30], 1.0));
    let lists = [
        Workload::Towns.sites(50_000, 1),
        outlier,
        Shape::Exponential.network(40_000, 1).sites().to_vec(),
        vec![Site::new([1.0, 1.0], 0.0); 40_000],
    ];
    for sites in lists {
        let orders = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let network = Network::new(sites.clone()).unwrap();
            pool.install(|| check_tree(&network));
            network.tree().ids().to_vec()
        });
        assert!(orders[0] == orders[1]);
    }
}

#[test]
fn a_tilted_sheet_fills_its_leaves_as_the_plane_does() {
    let plane = Workload::Critical.network(60_000, 1);
    for (east, north) in [(0.0, 0.0), (10.0, 30.0), (45.0, 35.0), (-100.0, -80.0)] {
        let lift = |&Site { position: [x, y], radius }: &Site<2>| {
            let latitude: f64 = north + y / 111e3;
            sphere::site(east + x / 111e3 / latitude.to_radians().cos(), latitude, radius).unwrap()
        };
        let globe = Network::new(plane.sites().iter().map(lift)).unwrap();
        check_tree(&globe);
        let [flat, round] = [plane.tree().nodes().len(), globe.tree().nodes().len()];
        assert!(round < flat * 11 / 10, "{round} nodes against {flat} at {east}, {north}");
    }
}

#[test]
fn ties_stay_exact_beyond_2_to_the_53() {
    let step = 1_000_000_007.0;
    for origin in [0.0, 1e15] {
        let site = Site::new([origin, origin], 5.0 * step);
        assert!(site.covers(&[origin + 3.0 * step, origin + 4.0 * step]));
        assert!(site.covers(&[origin + 5.0 * step, origin]));
        assert!(!site.covers(&[origin + 5.0 * step, origin + 1.0]));
    }
    assert!(!Site::new([1e50, 1e-40], 1e50).covers(&[0.0, 0.0]));
    assert!(Site::new([1e50], 1e50).covers(&[1e-40]));
}

#[test]
fn the_globe_has_no_seam() {
    let links = |from: [f64; 2], range: f64, to: [f64; 2]| {
        let to = sphere::position(to[0], to[1]).unwrap();
        sphere::site(from[0], from[1], range).unwrap().covers(&to)
    };
    assert!(links([10.0, 60.0], 60e3, [11.0, 60.0]) && !links([10.0, 60.0], 55e3, [11.0, 60.0]));
    assert!(links([179.5, 0.0], 200e3, [-179.5, 0.0]));
    assert!(links([100.0, 89.9], 100e3, [-100.0, 89.9]));
    assert!(links([180.0, 12.0], 0.0, [-180.0, 12.0]) && links([315.0, 1.0], 0.0, [-45.0, 1.0]));
    assert!(links([17.0, 90.0], 0.0, [-133.0, 90.0]) && links([1.0, -90.0], 0.0, [2.0, -90.0]));
    assert!(links([13.0, 47.0], 20_016e3, [-167.0, -47.0]));
    assert!(!links([13.0, 47.0], 20_015e3, [-167.0, -47.0]));
    assert_eq!(sphere::position(10.0, 95.0), Err(ValueError::Latitude));
}

#[test]
fn a_bad_number_is_named_with_its_site() {
    let message = |x: f64, radius: f64| {
        let sites = [Site::new([0.0], 1.0), Site::new([x], radius)];
        Network::new(sites).map(|_| ()).map_err(|error: NetworkError| error.to_string())
    };
    assert_eq!(message(1.0, -3.0).unwrap_err(), "site 1: radius -3.0 is negative");
    assert_eq!(message(f64::NAN, 1.0).unwrap_err(), "site 1: coordinate NaN is not a number");
    assert_eq!(message(1.0, f64::INFINITY).unwrap_err(), "site 1: radius inf is infinite");
    assert!(message(1e-41, 1.0).unwrap_err().contains("too small"));
    assert!(message(-1e51, 1.0).unwrap_err().contains("too large"));
    assert_eq!(message(-0.0, -0.0), Ok(()));
}
