//! Both oracles on plane graphs that come from no network.

use proptest::prelude::*;
use spade::{DelaunayTriangulation, Point2, Triangulation};
use tg_base::random::Random;
use tg_planar::{CompactReach, Digraph, PlanarError, PlanarReach, Planarization, PlaneGraph};
use tg_testkit::seeded;
use tg_workload::{Workload, hard};

type Mesh = (Vec<[f64; 2]>, Vec<(u32, u32)>);

fn triangulation(count: usize, random: &mut Random) -> Mesh {
    let points =
        (0..count).map(|_| Point2::new(random.uniform(1.0, 2.0), random.uniform(1.0, 2.0)));
    let mesh = DelaunayTriangulation::<Point2<f64>>::bulk_load(points.collect()).unwrap();
    let ends = mesh.undirected_edges().map(|edge| edge.vertices().map(|end| end.index() as u32));
    (mesh.vertices().map(|v| v.position().into()).collect(), ends.map(Into::into).collect())
}

fn grid(width: u32, height: u32) -> Mesh {
    let vertices = 0..width * height;
    let east = vertices.clone().filter(|v| v % width + 1 < width).map(|v| (v, v + 1));
    let north = vertices.clone().skip(width as usize).map(|v| (v - width, v));
    let positions = vertices.map(|v| [f64::from(v % width), f64::from(v / width)]);
    (positions.collect(), east.chain(north).collect())
}

/// Drops some edges, points the rest to the right, and then turns or doubles some. Few turns give
/// deep layers, and many give many layers.
fn directed((positions, edges): &Mesh, random: &mut Random) -> Vec<(u32, u32)> {
    let mut pick = |shares: [f64; 4]| shares[random.below(4)];
    let (dropped, turned) = (pick([0.0, 0.0, 0.2, 0.5]), pick([0.0, 0.03, 0.2, 0.5]));
    let doubled = pick([0.0, 0.0, 0.02, 0.2]);
    let mut arcs = Vec::new();
    for &(a, b) in edges {
        let is_forward = (positions[a as usize] < positions[b as usize]) != random.chance(turned);
        if !random.chance(dropped) {
            arcs.push(if is_forward { (a, b) } else { (b, a) });
            arcs.extend(random.chance(doubled).then_some(if is_forward { (b, a) } else { (a, b) }));
        }
    }
    arcs
}

/// Compares every `step`-th source with a search, one by one and as a batch.
fn compare(graph: &PlaneGraph, arcs: &[(u32, u32)], step: usize) {
    graph.check().unwrap();
    let (oracle, compact) =
        (PlanarReach::build(graph).unwrap(), CompactReach::build(graph).unwrap());
    let digraph = Digraph::from_edges(graph.vertex_count(), arcs).unwrap();
    let vertices = 0..graph.vertex_count() as u32;
    for from in vertices.clone().step_by(step) {
        let pairs: Vec<_> = vertices.clone().map(|to| (from, to)).collect();
        let expected = crate::plain::reached(&digraph, from);
        for (to, &expected) in (0..).zip(&expected) {
            let answers = [oracle.reaches(from, to), compact.reaches(from, to)];
            assert_eq!(answers, [expected; 2], "{from} -> {to}");
        }
        assert!(oracle.reaches_batch(&pairs) == expected, "the batch from {from}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn triangulations_with_random_directions(count in 0..150usize, seed: u64) {
        let random = &mut Random::new(seed);
        let mesh = triangulation(count, random);
        let arcs = directed(&mesh, random);
        compare(&PlaneGraph::from_drawing(&mesh.0, &arcs).unwrap(), &arcs, 1);
    }

    #[test]
    fn grids_with_random_directions(width in 1..16u32, height in 1..16u32, seed: u64) {
        let mesh = grid(width, height);
        let arcs = directed(&mesh, &mut Random::new(seed));
        compare(&PlaneGraph::from_drawing(&mesh.0, &arcs).unwrap(), &arcs, 1);
    }

    #[test]
    fn clockwise_rotations_with_unused_edges(count in 0..80usize, seed: u64) {
        let random = &mut Random::new(seed);
        let mesh = triangulation(count, random);
        let whole = PlaneGraph::from_drawing(&mesh.0, &mesh.1).unwrap();
        let mut rotations: Vec<Vec<u32>> =
            (0..count as u32).map(|vertex| whole.rotation(vertex).collect()).collect();
        rotations.iter_mut().for_each(|rotation| rotation.reverse());
        let arcs = directed(&mesh, random);
        compare(&PlaneGraph::from_rotations(&rotations, &arcs).unwrap(), &arcs, 1);
    }
}

#[test]
fn graphs_that_are_divided_in_parallel() {
    for seed in 0..4 {
        let random = &mut Random::new(seed);
        for mesh in [triangulation(6000, random), grid(80, 80)] {
            let arcs = directed(&mesh, random);
            compare(&PlaneGraph::from_drawing(&mesh.0, &arcs).unwrap(), &arcs, 131);
        }
    }
}

#[test]
fn paths_on_both_sides_of_the_limit_of_16_bit_positions() {
    for length in [65_533, 65_534, 70_000] {
        let (positions, arcs) = grid(length, 2);
        compare(&PlaneGraph::from_drawing(&positions, &arcs).unwrap(), &arcs, 32_766);
    }
}

/// Turns of `around` vertices from the centre out, with spokes from each turn to the next. The
/// turns join into one spiral, or are nested cycles whose two halves lead the same way. An arc
/// along a turn is missing here and there, so the first vertex reaches most, but others do not.
fn turns(count: u32, around: u32, is_spiral: bool) -> Mesh {
    let random = &mut Random::new(1);
    let position = |vertex: u32| {
        let (turn, share) = (f64::from(vertex / around), f64::from(vertex % around));
        let share = share / f64::from(around);
        let (sin, cos) = (std::f64::consts::TAU * share).sin_cos();
        [cos, sin].map(|value| value * (1e3 + turn + if is_spiral { share } else { 0.0 }) + 1e7)
    };
    let along = |vertex: u32| match vertex % around {
        step if is_spiral || step < around / 2 => (vertex, vertex + 1),
        step => (vertex - step + (step + 1) % around, vertex),
    };
    let spokes = (around..count).map(|vertex| (vertex - around, vertex));
    let arcs = (0..count - 1).map(along).filter(|_| random.chance(0.9)).chain(spokes).collect();
    ((0..count).map(position).collect(), arcs)
}

/// The shapes of [`turns`] with `count` vertices: a few long turns, many short ones, and between.
fn spirals_and_nested_cycles(count: u32) -> impl Iterator<Item = Mesh> {
    let shapes = [8, count.isqrt(), count / 8].into_iter();
    shapes.flat_map(move |around| [true, false].map(|is_spiral| turns(count, around, is_spiral)))
}

#[test]
fn labels_grow_with_the_logarithm_on_spirals_and_nested_cycles() {
    for count in [1 << 8, 1 << 11, 1 << 13] {
        for (positions, arcs) in spirals_and_nested_cycles(count) {
            let graph = PlaneGraph::from_drawing(&positions, &arcs).unwrap();
            compare(&graph, &arcs, count as usize / 7);
            // A number and a record, and a label of 16 bytes for each halving.
            let bytes = PlanarReach::build(&graph).unwrap().bytes() / count as usize;
            assert!(bytes <= 36 + 16 * count.ilog2() as usize, "{bytes} bytes each for {count}");
        }
    }
}

#[test]
fn compact_tables_do_not_grow_on_spirals_and_nested_cycles() {
    let [small, large] = [1 << 10, 1 << 16].map(|count| {
        let bytes = |(positions, arcs): Mesh| {
            let graph = PlaneGraph::from_drawing(&positions, &arcs).unwrap();
            CompactReach::build(&graph).unwrap().bytes() / count as usize
        };
        Vec::from_iter(spirals_and_nested_cycles(count).map(bytes))
    });
    let is_flat = |(small, large): (&usize, &usize)| 4 * large <= 5 * small;
    assert!(small.iter().zip(&large).all(is_flat), "{small:?} and then {large:?}");
}

#[test]
fn planarized_networks_of_one_way_links() {
    for network in [Workload::Diodes.network(20_000, 1), hard::spiral(20_000)] {
        let plane = Planarization::new(&network).unwrap();
        plane.check().unwrap();
        compare(plane.graph(), &Vec::from_iter(plane.graph().arcs()), 1999);
    }
}

#[test]
fn graphs_that_are_not_planar_are_refused() {
    let complete: Vec<Vec<u32>> = (0..5).map(|v| (0..5).filter(|&w| w != v).collect()).collect();
    let utilities = [[3, 4, 5], [3, 4, 5], [3, 4, 5], [0, 1, 2], [0, 1, 2], [0, 1, 2]];
    // A planar graph, with one vertex the wrong way round.
    let twisted = [[1, 3, 2], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
    for result in [
        PlaneGraph::from_rotations(&complete, &[]),
        PlaneGraph::from_rotations(&utilities, &[]),
        PlaneGraph::from_rotations(&twisted, &[]),
    ] {
        assert!(matches!(result, Err(PlanarError::NotPlanar { .. })), "{result:?}");
    }
}

#[test]
fn malformed_graphs_are_refused_with_the_cause() {
    use PlanarError::{Coordinate, MissingEdge, Rotation, SamePosition, UnknownVertex};
    let rotations = |lists: &[&[u32]], arcs| PlaneGraph::from_rotations(lists, arcs).unwrap_err();
    assert_eq!(rotations(&[&[1], &[]], &[]), Rotation(0, 1));
    assert_eq!(rotations(&[&[1, 1], &[]], &[]), Rotation(0, 1));
    assert_eq!(rotations(&[&[0, 0]], &[]), Rotation(0, 0));
    assert_eq!(rotations(&[&[7]], &[]), UnknownVertex(7));
    assert_eq!(rotations(&[&[], &[]], &[(1, 0)]), MissingEdge(1, 0));
    let drawing =
        |positions: &[[f64; 2]]| PlaneGraph::from_drawing(positions, &[(0, 1)]).unwrap_err();
    assert_eq!(drawing(&[[0.0, 0.0]]), UnknownVertex(1));
    assert_eq!(drawing(&[[0.0, 0.0], [-0.0, 0.0]]), SamePosition(0, 1));
    assert!(matches!(drawing(&[[0.0, 0.0], [f64::NAN, 0.0]]), Coordinate { vertex: 1, .. }));
}

#[test]
fn rotations_run_counterclockwise_and_strangers_reach_nothing() {
    let star = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let graph = PlaneGraph::from_drawing(&star, &[(0, 3), (0, 1), (4, 0), (0, 2), (0, 0)]).unwrap();
    assert_eq!(graph.rotation(0).collect::<Vec<_>>(), [1, 2, 3, 4]);
    assert_eq!(graph.rotation(5).count(), 0);
    let oracle = PlanarReach::build(&graph).unwrap();
    assert!(!oracle.reaches(5, 5));
    assert_eq!(
        oracle.reaches_batch(&[(5, 5), (0, 5), (u32::MAX, 1), (4, 1)]),
        [false, false, false, true]
    );
    assert!(matches!(PlanarReach::build_within(&graph, 10), Err(PlanarError::Memory { .. })));
    let compact = CompactReach::build(&graph).unwrap();
    assert!(!compact.reaches(5, 5) && !compact.reaches(0, u32::MAX) && compact.reaches(4, 1));
    assert!(matches!(CompactReach::build_within(&graph, 10), Err(PlanarError::Memory { .. })));
}
