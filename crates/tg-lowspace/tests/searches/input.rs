//! Input outside its class is refused with a witness that holds.

use proptest::prelude::*;
use tg_base::random::Random;
use tg_lowspace::{Graph, InputError, Options, Region, SearchError, Site};

fn polygon(corners: &[[i32; 2]]) -> Region {
    Region::Polygon(corners.iter().map(|corner| corner.map(f64::from)).collect())
}

fn disk(x: f64, y: f64, radius: f64) -> Region {
    Region::Disk(Site::new([x, y], radius))
}

/// Whether removing simplicial vertices empties the graph.
fn is_chordal(count: u32, joined: impl Fn(u32, u32) -> bool) -> bool {
    let mut left: Vec<u32> = (0..count).collect();
    let is_simplicial = |vertex: u32, left: &[u32]| {
        let near = || left.iter().filter(|&&other| other != vertex && joined(vertex, other));
        near().all(|&a| near().all(|&b| a == b || joined(a, b)))
    };
    while let Some(place) = left.iter().position(|&vertex| is_simplicial(vertex, &left)) {
        left.swap_remove(place);
    }
    left.is_empty()
}

proptest! {
    #![proptest_config(tg_testkit::seeded(500))]

    #[test]
    fn a_graph_is_chordal_or_has_a_chordless_cycle(count in 1..14_u32, arcs in 0..45, seed: u64) {
        let mut random = Random::new(seed);
        let arcs: Vec<[u32; 2]> =
            (0..arcs).map(|_| [0; 2].map(|_| random.below(count as usize) as u32)).collect();
        let joined = |a: u32, b: u32| arcs.contains(&[a, b]) || arcs.contains(&[b, a]);
        match Graph::chordal(count as usize, &arcs) {
            Err(InputError::ChordlessCycle { cycle, .. }) => {
                prop_assert!(cycle.len() >= 4);
                for (i, j) in (0..cycle.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
                    prop_assert_ne!(cycle[i], cycle[j]);
                    prop_assert_eq!(joined(cycle[i], cycle[j]), [1, cycle.len() - 1].contains(&(j - i)));
                }
            }
            loaded => prop_assert!(loaded.is_ok() && is_chordal(count, joined)),
        }
    }

    #[test]
    fn pennies_load_unless_two_overlap(count in 0..12, seed: u64) {
        let mut random = Random::new(seed);
        let disks: Vec<Site<2>> =
            (0..count).map(|_| Site::new([0; 2].map(|_| random.below(40) as f64), 2.5)).collect();
        let overlap = |a: usize, b: usize| a != b && disks[a].distance(&disks[b].position) < 5.0;
        match Graph::penny(&disks, &[], 0.0) {
            Err(InputError::Overlap { pennies: [a, b], .. }) => {
                prop_assert!(overlap(a as usize, b as usize));
            }
            loaded => prop_assert!(
                loaded.is_ok() && !(0..disks.len()).any(|a| (0..a).any(|b| overlap(a, b)))
            ),
        }
    }
}

#[test]
fn regions_meet_exactly_when_they_share_a_point() {
    let square = || polygon(&[[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]);
    let cup = || polygon(&[[0, 0], [9, 0], [9, 9], [6, 9], [6, 3], [3, 3], [3, 9], [0, 9]]);
    let ramp = || polygon(&[[-4, 3], [4, -3], [-4, -3]]);
    let cases = [
        (disk(0.0, 0.0, 2.0), disk(3.0, 4.0, 3.0), true),
        (disk(0.0, 0.0, 2.0), disk(3.0, 4.0, 3.0_f64.next_down()), false),
        (disk(0.0, 0.0, 9.0), disk(1.0, 1.0, 0.0), true),
        (square(), disk(5.0, 5.0, 1.0), true),
        (square(), disk(5.0, 5.0, 99.0), true),
        (square(), disk(10.0, 4.0, 0.0), true),
        (square(), disk(13.0, 14.0, 5.0), true),
        (square(), disk(13.0, 14.0, 5.0_f64.next_down()), false),
        (ramp(), disk(3.0, 4.0, 5.0), true),
        (ramp(), disk(3.0, 4.0, 5.0_f64.next_down()), false),
        (cup(), disk(4.5, 6.0, 1.4), false),
        (cup(), polygon(&[[4, 4], [5, 4], [5, 9]]), false),
        (cup(), polygon(&[[4, 3], [5, 4], [5, 9]]), true),
        (square(), polygon(&[[4, 4], [5, 4], [5, 9]]), true),
        (square(), polygon(&[[10, 2], [10, 4], [12, 3]]), true),
        (square(), polygon(&[[11, 0], [14, 0], [0, -9]]), false),
        (square(), polygon(&[[-5, 4], [15, 4], [15, 5]]), true),
    ];
    for (a, b, meet) in cases {
        for arc in [[0, 1], [1, 0]] {
            match Graph::regions([a.clone(), b.clone()], &[arc]) {
                Err(InputError::Apart { arc: witness, .. }) => {
                    assert!(!meet && witness == arc, "{b:?}")
                }
                loaded => assert!(meet && loaded.is_ok(), "{b:?}"),
            }
        }
    }
}

#[test]
fn each_refusal_names_its_witness() {
    let name = |error: InputError| error.describe(|vertex| ["ann", "bob"][vertex as usize]);
    let region = |shape| name(Graph::regions([disk(0.0, 0.0, 1.0), shape], &[]).unwrap_err());
    let penny = |x, radius, tolerance| {
        let disks = [Site::new([0.0; 2], 1.0), Site::new([x, 0.0], radius)];
        Graph::penny(&disks, &[[1, 0]], tolerance).map_or_else(name, |_| "loaded".to_owned())
    };
    let cases = [
        (region(disk(f64::NAN, 0.0, 1.0)), "shape bob: NaN is not a number"),
        (region(disk(0.0, 0.0, -3.0)), "shape bob: -3.0 is negative"),
        (region(polygon(&[])), "bob has fewer than three corners"),
        (region(polygon(&[[0, 0], [1, 1], [1, 1], [0, 0]])), "bob has fewer than three corners"),
        (region(polygon(&[[0, 0], [1, 1], [2, 2]])), "bob is not simple"),
        (region(polygon(&[[0, 0], [2, 2], [2, 0], [0, 2]])), "from [0.0, 0.0] and [2.0, 0.0] meet"),
        (region(polygon(&[[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]])), "bob is not simple"),
        (penny(1.99, 1.0, 1e-4), "pennies ann and bob overlap"),
        (penny(2.01, 1.0, 1e-4), "the arc bob -> ann joins shapes that do not meet"),
        (penny(1.99, 1.0, 0.01), "loaded"),
        (penny(2.01, 1.0, 0.01), "loaded"),
        (penny(2.0, 1.0, 0.0), "loaded"),
        (penny(3.0, 2.0, 1e-4), "ann has radius 1 and bob has 2"),
        (penny(1.0, 0.0, 1e-4), "penny bob has radius 0"),
        (penny(f64::INFINITY, 1.0, 1e-4), "shape bob: inf is infinite"),
        (penny(2.0, 1.0, 0.2), "between 0 and 0.1, not 0.2"),
        (penny(2.0, 1.0, f64::NAN), "not NaN"),
        (name(Graph::chordal(2, &[[0, 2]]).unwrap_err()), "ends at vertex 2"),
        (Graph::chordal(usize::MAX, &[]).unwrap_err().to_string(), "fewer than 2^31"),
    ];
    for (message, expected) in cases {
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }
}

#[test]
fn loops_repeats_and_strangers_do_no_harm() {
    let (disks, arcs) = ([0.0, 2.0].map(|x| Site::new([x, 0.0], 1.0)), [[0, 0], [0, 1], [0, 1]]);
    let graphs = [
        Graph::chordal(2, &arcs),
        Graph::regions(disks.map(Region::Disk), &arcs),
        Graph::penny(&disks, &arcs, 0.0),
    ];
    for graph in graphs.map(Result::unwrap) {
        let reaches = |[from, to]: [u32; 2]| graph.reaches(from, to, &Options::default()).unwrap();
        let answers = [[0, 1], [1, 1], [1, 0], [0, 2], [2, 2]].map(|pair| reaches(pair).reachable);
        assert_eq!(answers, [true, true, false, false, false]);
        for epsilon in [0.0, 1.0, f64::NAN] {
            let refusal = graph.reaches(0, 1, &Options::default().with_epsilon(epsilon));
            assert!(matches!(refusal, Err(SearchError::Epsilon { .. })));
        }
    }
}
