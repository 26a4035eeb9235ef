//! The meter against a counting allocator, the growth of the workspace, and the clock.

use std::cell::Cell;
use std::time::Duration;

use tg_lowspace::workload::{Family, Shapes, lines_alone, patches_alone};
use tg_lowspace::{Graph, Options, Region, SearchError, Site};

const FAMILIES: [Family; 7] = [
    Family::Intervals,
    Family::Dense,
    Family::Nested,
    Family::Polygons,
    Family::Horns,
    Family::Hexagonal,
    Family::Spiral,
];

/// A graph, its edges, and a question whose answer needs most of the graph to be searched.
fn hard_question(family: Family, count: usize) -> (Graph, usize, [u32; 2]) {
    let mut instance = family.instance(count, 1);
    let (question, reached) = instance.pose_hard_question(1);
    assert!(2 * reached > count, "{family:?} reaches only {reached}");
    (instance.load().unwrap(), instance.edges().len(), question)
}

#[test]
fn the_meter_counts_every_byte_of_the_heap() {
    // The meter also counts the searches' state on the call stack, which the allocator cannot see.
    let flat = FAMILIES.map(|family| (family, 1500, 0.25, 1000));
    for (family, count, epsilon, stack) in
        flat.into_iter().chain([(Family::Square, 900, 0.1, 2500)])
    {
        let (graph, _, [from, to]) = hard_question(family, count);
        let (options, mut metered) = (Options::default().with_epsilon(epsilon), 0);
        let counted = allocation_counter::measure(|| {
            metered = graph.reaches(from, to, &options).unwrap().workspace_bytes;
        });
        let heap = counted.bytes_max as usize;
        assert!(2 * heap > 3 * stack, "{family:?} took only {heap} bytes");
        assert!((heap..heap + stack).contains(&metered), "{family:?}: {metered} for {heap}");
        assert_eq!(counted.bytes_current, 0);
    }
}

#[test]
fn the_workspace_grows_no_faster_than_about_the_root_of_the_size() {
    for family in FAMILIES {
        // On fewer horns, even a separator of half of them hides behind the fixed costs.
        let counts = if family == Family::Horns { [800, 6400] } else { [200, 3200] };
        let [small, large] = counts.map(|count| {
            let (graph, edges, [from, to]) = hard_question(family, count);
            let answer = graph.reaches(from, to, &Options::default()).unwrap();
            [edges as f64, answer.workspace_bytes as f64].map(f64::ln)
        });
        let exponent = (large[1] - small[1]) / (large[0] - small[0]);
        assert!(exponent < 0.6, "{family:?}: {exponent}");
    }
}

fn path(count: u32) -> Vec<[u32; 2]> {
    (1..count).map(|to| [to - 1, to]).collect()
}

/// The bytes that it takes to find a path that exists.
fn workspace(graph: &Graph, [from, to]: [u32; 2], options: &Options) -> usize {
    let answer = graph.reaches(from, to, options).unwrap();
    assert!(answer.reachable);
    answer.workspace_bytes
}

/// The place of a step of Hilbert's curve in a square whose side is 2^`order`.
fn hilbert(order: u32, step: u32) -> [f64; 2] {
    let quadrant = |[x, y]: [u32; 2], level: u32| match (step >> (2 * level) & 3, 1 << level) {
        (0, _) => [y, x],
        (1, side) => [x, y + side],
        (2, side) => [x + side, y + side],
        (_, side) => [2 * side - 1 - y, side - 1 - x],
    };
    (0..order).fold([0; 2], quadrant).map(f64::from)
}

/// A path along Hilbert's curve visits all √n pennies of a line, but enters each cell only once.
/// So the cells show their gain at a size that a test can afford.
#[test]
fn pennies_take_less_than_the_search_with_lines_alone() {
    const ORDER: u32 = 8;
    const COUNT: u32 = 1 << (2 * ORDER);
    let pennies: Vec<_> = (0..COUNT).map(|step| Site::new(hilbert(ORDER, step), 0.5)).collect();
    let graph = Graph::penny(&pennies, &path(COUNT), 0.0).unwrap();
    let [cells, lines] = [Options::default(), lines_alone(Options::default())]
        .map(|options| workspace(&graph, [0, COUNT - 1], &options));
    assert!(5 * cells < 4 * lines, "{cells} bytes with cells, {lines} with lines alone");
}

/// Without the pseudo-separator, every penny on a rim would be marked, and this would not hold.
#[test]
fn hexagonal_pennies_keep_to_their_measured_workspace() {
    let (graph, _, [from, to]) = hard_question(Family::Hexagonal, 1 << 14);
    let answer = graph.reaches(from, to, &Options::default()).unwrap();
    assert!(answer.workspace_bytes < 15_500, "{answer:?}");
}

/// So many vertices that a bit for each is more than any of the searches below holds.
const MANY: u32 = 360 * 360;

#[track_caller]
fn assert_under_a_bit_each(graph: &Graph, question: [u32; 2], options: &Options) {
    let bytes = workspace(graph, question, options);
    assert!(bytes < MANY as usize / 8, "{bytes} bytes");
}

/// These searches visit every vertex, so state that they add on the way shows too.
#[test]
fn nothing_is_held_for_each_vertex_of_a_path() {
    let (arcs, options) = (path(MANY), Options::default().with_room(500));
    let disks: Vec<_> =
        (0..MANY).map(|step| Site::new([3.0, 4.0].map(|x| x * f64::from(step)), 2.5)).collect();
    let ends = [0, MANY - 1];
    assert_under_a_bit_each(&Graph::chordal(MANY as usize, &arcs).unwrap(), ends, &options);
    assert_under_a_bit_each(&Graph::penny(&disks, &arcs, 0.0).unwrap(), ends, &options);
    let regions = Graph::regions(disks.into_iter().map(Region::Disk), &arcs).unwrap();
    assert_under_a_bit_each(&regions, ends, &options);
}

#[test]
fn nothing_is_held_for_each_region_when_patches_are_cut() {
    let mut instance = Family::HornMesh.instance(400, 1);
    let ([from, to], _) = instance.pose_hard_question(1);
    instance.arcs.iter_mut().filter(|arc| arc[0] == to).for_each(|arc| arc.reverse());
    let Shapes::Regions(regions) = &mut instance.shapes else { unreachable!() };
    regions.resize(MANY as usize, Region::Disk(Site::new([0.0; 2], 1.0)));
    let options = patches_alone(Options::default().with_room(40));
    assert_under_a_bit_each(&instance.load().unwrap(), [from, to], &options);
}

/// A ladder of two-way arcs lies along the first line, so its pennies overflow the room of the
/// search on the rims.
#[test]
fn nothing_is_held_for_each_penny_when_rims_are_cut() {
    let side = MANY.isqrt();
    let grid = (0..MANY).map(|penny| Site::new([penny / side, penny % side].map(f64::from), 0.5));
    let first = MANY / 2 - side + 130;
    let rungs = (first..first + 100)
        .flat_map(|at| [[at, at + side], [at, at + 1], [at + side, at + side + 1]]);
    let arcs: Vec<[u32; 2]> = rungs.flat_map(|[a, b]| [[a, b], [b, a]]).collect();
    let graph = Graph::penny(&grid.collect::<Vec<_>>(), &arcs, 0.0).unwrap();
    assert_under_a_bit_each(&graph, [first, first + 100], &Options::default().with_room(64));
}

#[test]
fn a_search_reports_progress_and_minds_the_time_limit() {
    for family in FAMILIES {
        let (graph, _, [from, to]) = hard_question(family, 200);
        let reports = Cell::new(0);
        let count = |_| reports.set(reports.get() + 1);
        let options = Options::default().with_progress(&count).with_time_limit(Duration::ZERO);
        assert!(matches!(graph.reaches(from, to, &options), Err(SearchError::TimeLimit { .. })));
        assert_eq!(reports.get(), 1);
        assert!(graph.reaches(from, to, &options.with_time_limit(Duration::MAX)).is_ok());
    }
}
