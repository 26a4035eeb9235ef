//! The meter against a counting allocator, the growth of the workspace, and the clock.

use std::cell::Cell;
use std::time::Duration;

use tg_lowspace::workload::Family;
use tg_lowspace::{Graph, Options, SearchError};

const FAMILIES: [Family; 6] = [
    Family::Intervals,
    Family::Dense,
    Family::Nested,
    Family::Polygons,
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
        flat.into_iter().chain([(Family::Square, 400, 0.1, 2000)])
    {
        let (graph, _, [from, to]) = hard_question(family, count);
        let (options, mut metered) = (Options::default().with_epsilon(epsilon), 0);
        let counted = allocation_counter::measure(|| {
            metered = graph.reaches(from, to, &options).unwrap().workspace_bytes;
        });
        let heap = counted.bytes_max as usize;
        assert!(heap > 2 * stack, "{family:?} took only {heap} bytes");
        assert!((heap..heap + stack).contains(&metered), "{family:?}: {metered} for {heap}");
        assert_eq!(counted.bytes_current, 0);
    }
}

#[test]
fn the_workspace_grows_no_faster_than_about_the_root_of_the_size() {
    for family in FAMILIES {
        let [small, large] = [200, 3200].map(|count| {
            let (graph, edges, [from, to]) = hard_question(family, count);
            let answer = graph.reaches(from, to, &Options::default()).unwrap();
            [edges as f64, answer.workspace_bytes as f64].map(f64::ln)
        });
        let exponent = (large[1] - small[1]) / (large[0] - small[0]);
        assert!(exponent < 0.6, "{family:?}: {exponent}");
    }
}

/// One bit for each vertex that the search never meets would show here.
#[test]
fn nothing_is_held_for_each_vertex() {
    const COUNT: u32 = 200_000;
    let arcs: Vec<[u32; 2]> = (1..COUNT).map(|to| [to - 1, to]).collect();
    let graph = Graph::chordal(COUNT as usize, &arcs).unwrap();
    let answer = graph.reaches(0, COUNT - 1, &Options::default().with_room(500)).unwrap();
    assert!(answer.reachable && answer.workspace_bytes < COUNT as usize / 16, "{answer:?}");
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
