//! The oracles on the line against the brute force.

use proptest::prelude::*;
use tg_oracle::{LaminarOracle, LineOracle, Network, ReachOracle, Site, SiteId};
use tg_testkit::{BruteForce, Shape, networks, seeded};

fn both(sites: impl IntoIterator<Item = (f64, f64)>) -> (LineOracle, LaminarOracle) {
    let network = Network::new(sites.into_iter().map(|(x, r)| Site::new([x], r))).unwrap();
    (LineOracle::build(&network), LaminarOracle::build(&network))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn sites_and_points_match_the_brute_force(network in networks::<1>(40)) {
        let truth = BruteForce::new(&network);
        let (line, laminar) = (LineOracle::build(&network), LaminarOracle::build(&network));
        for (to, &Site { position: [x], radius }) in network.ids().zip(network.sites()) {
            let ends = [x - radius, x + radius].into_iter().filter(|&end| end != 0.0);
            let points: Vec<f64> = ends.flat_map(|x| [x.next_down(), x, x.next_up()]).collect();
            for from in network.ids() {
                let expected = truth.reaches(from, to);
                prop_assert_eq!([line.reaches(from, to), laminar.reaches(from, to)], [expected; 2]);
            }
            for from in network.ids().skip(to.index() % 5).step_by(5).chain([to]) {
                for &point in &points {
                    let expected = truth.hops_to_point(from, &[point]).is_some();
                    prop_assert_eq!(line.reaches_point(from, point), expected);
                    prop_assert_eq!(laminar.reaches_point(from, point), expected);
                }
            }
        }
    }
}

#[test]
fn networks_with_several_sites_in_a_stretch() {
    for (shape, count) in [(Shape::Uniform, 1025), (Shape::Listeners, 2500)] {
        let network = shape.network::<1>(count, 1);
        let truth = BruteForce::new(&network);
        let (line, laminar) = (LineOracle::build(&network), LaminarOracle::build(&network));
        for from in network.ids().step_by(7) {
            for to in network.ids() {
                let expected = truth.reaches(from, to);
                assert_eq!([line.reaches(from, to), laminar.reaches(from, to)], [expected; 2]);
            }
        }
    }
}

#[test]
fn ends_that_round_alike_are_told_apart() {
    // Site 0 reaches site 1, whose range ends a hair farther left, just at site 2.
    let (line, laminar) = both([(1e-30, 1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 1.0)]);
    let [from, to] = [0, 2].map(SiteId::new);
    assert!(line.reaches(from, to) && laminar.reaches(from, to));
    assert!(line.reaches_point(from, -1.0) && laminar.reaches_point(from, -1.0));
}

#[test]
fn any_number_is_a_point_and_any_id_a_site() {
    let (line, _) = both([(1.0, 1.0)]);
    let (site, stranger) = (SiteId::new(0), SiteId::new(1));
    for point in [0.0, -0.0, 5e-324, 2.0] {
        assert!(line.reaches_point(site, point), "{point}");
    }
    for point in [-5e-324, f64::MAX, f64::MIN, f64::INFINITY, f64::NAN] {
        assert!(!line.reaches_point(site, point), "{point}");
    }
    assert!(!line.reaches_point(stranger, 1.0));
    assert_eq!(line.reaches_batch(&[(site, stranger), (stranger, stranger)]), [false; 2]);
}

#[test]
fn deep_nesting_and_long_chains_need_no_deep_stack() {
    let count = 30_000;
    // Each site reaches its partner and all pairs inward, but nothing outward.
    let pair =
        |depth: i32| [-1.0, 1.0].map(|sign| (sign * 4f64.powi(depth), 2.0 * 4f64.powi(depth)));
    let (_, nested) = both((0..80).flat_map(pair));
    let [innermost, outermost] = [0, 159].map(SiteId::new);
    assert!(nested.reaches(outermost, innermost) && !nested.reaches(innermost, outermost));

    let (line, laminar) = both((0..count).map(|i| (f64::from(i * i), f64::from(2 * i))));
    let [first, last] = [0, count as u32 - 1].map(SiteId::new);
    assert!(line.reaches(last, first) && laminar.reaches(last, first));
    assert!(!line.reaches(first, last) && !laminar.reaches(first, last));
}
