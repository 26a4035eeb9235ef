//! Each step against a search of the DAG. tests/reach.rs compares the whole with the graph.

use proptest::prelude::*;
use spade::{DelaunayTriangulation, Point2, Triangulation};
use tg_base::random::Random;
use tg_graph::Digraph;
use tg_testkit::seeded;

use super::forest::Forest;
use super::minima::Minima;
use super::*;

/// A triangulation whose arcs follow the order in which a random search finds the vertices. The
/// more it prefers new ones, the more its paths wind. Arcs to the vertices of every other of
/// `phases` stretches of that order are turned round, which makes about as many layers.
fn grown(count: usize, phases: usize, seed: u64) -> PlaneGraph {
    let random = &mut Random::new(seed);
    let points =
        (0..count).map(|_| Point2::new(random.uniform(1.0, 2.0), random.uniform(1.0, 2.0)));
    let mesh = DelaunayTriangulation::<Point2<f64>>::bulk_load(points.collect()).unwrap();
    let vertices: Vec<_> = mesh.vertices().collect();
    let (recent, kept) = ([1, 4, 30, count][random.below(4)], [0.2, 0.6, 1.0][random.below(3)]);
    let (mut is_found, mut found, mut arcs) = (vec![false; count], 0, Vec::new());
    let mut open = vec![(0, 0)];
    while !open.is_empty() {
        let (parent, vertex) =
            open.swap_remove(open.len() - 1 - random.below(recent.min(open.len())));
        if std::mem::replace(&mut is_found[vertex], true) {
            continue;
        }
        let mut around: Vec<_> =
            vertices[vertex].out_edges().map(|edge| edge.to().index()).collect();
        random.shuffle(&mut around);
        for other in around {
            if !is_found[other] {
                open.push((vertex, other));
            } else if other == parent || random.chance(kept) {
                let (a, b) = (other as u32, vertex as u32);
                arcs.push(if (found * phases / count).is_multiple_of(2) { (a, b) } else { (b, a) });
            }
        }
        found += 1;
    }
    let positions: Vec<[f64; 2]> = vertices.iter().map(|vertex| vertex.position().into()).collect();
    PlaneGraph::from_drawing(&positions, &arcs).unwrap()
}

/// The tables of a graph, with the paths and the forks of its DAG.
struct Case {
    tables: Tables,
    paths: Vec<Vec<bool>>,
    forks: Vec<(u32, u32)>,
}

impl Case {
    fn new(graph: &PlaneGraph) -> Self {
        let (dag, _) = Dag::new(graph, Layers::new(graph));
        let count = dag.layers.len();
        let plain = Digraph::collect(count, dag.arcs.iter().map(|arc| (arc.tail, arc.head)));
        let search = |from: u32| {
            let (mut seen, mut stack) = (vec![false; count], vec![from]);
            while let Some(vertex) = stack.pop() {
                if !std::mem::replace(&mut seen[vertex as usize], true) {
                    stack.extend(plain.successors(vertex));
                }
            }
            seen
        };
        let forks =
            plain.edges().filter(|&(tail, head)| dag.layer(tail) != dag.layer(head)).collect();
        Self { paths: (0..count as u32).map(search).collect(), forks, tables: regions::divide(dag) }
    }

    fn has_path(&self, from: u32, to: u32) -> bool {
        self.paths[from as usize][to as usize]
    }

    /// The pairs whose first vertex is `step` layers after the second.
    fn pairs(&self, step: u32) -> impl Iterator<Item = (u32, u32)> {
        let vertices = (0..).zip(&self.tables.layers);
        vertices.clone().flat_map(move |(a, &layer)| {
            vertices
                .clone()
                .filter(move |(_, other)| **other + step == layer)
                .map(move |(b, _)| (a, b))
        })
    }

    /// Whether a fork whose tail `may_be` leads to both.
    fn has_fork(&self, later: u32, earlier: u32, may_be: impl Fn(u32) -> bool) -> bool {
        let layer = |vertex: u32| self.tables.layers[vertex as usize];
        self.forks.iter().any(|&(tail, head)| {
            self.has_path(tail, earlier)
                && self.has_path(head, later)
                && layer(tail) == layer(earlier)
                && may_be(tail)
        })
    }
}

fn cases() -> impl Strategy<Value = (usize, usize, u64)> {
    (3..250usize, 1..5usize, any::<u64>())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn labels_decide_paths_and_forks_within_a_piece((count, phases, seed) in cases()) {
        let case = Case::new(&grown(count, phases, seed));
        let labels = &case.tables.labels;
        for (a, b) in case.pairs(0) {
            let expected = labels.piece(a) == labels.piece(b) && case.has_path(a, b);
            prop_assert_eq!(labels.has_path(a, b), expected);
        }
        for (a, b) in case.pairs(1).filter(|&(a, b)| labels.piece(a) == labels.piece(b)) {
            let expected = case.has_fork(a, b, |tail| labels.piece(tail) == labels.piece(a));
            prop_assert_eq!(labels.has_fork(a, b), expected);
        }
    }

    #[test]
    fn every_path_within_a_layer_passes_an_entrance((count, phases, seed) in cases()) {
        let case = Case::new(&grown(count, phases, seed));
        for (a, b) in case.pairs(0) {
            let level = case.tables.levels[a as usize];
            let ends: Vec<u32> = case.tables.entrances(b, level).collect();
            prop_assert!(ends.iter().all(|&end| case.tables.levels[end as usize] <= level));
            prop_assert_eq!(ends.iter().any(|&end| case.has_path(a, end)), case.has_path(a, b));
            prop_assert_eq!(case.tables.has_path(a, b), case.has_path(a, b));
        }
    }

    #[test]
    fn forks_are_found_between_any_pieces((count, phases, seed) in cases()) {
        let case = Case::new(&grown(count, phases + 1, seed));
        for (a, b) in case.pairs(1) {
            prop_assert_eq!(case.tables.has_fork(a, b), case.has_fork(a, b, |_| true));
        }
    }

    #[test]
    fn a_climb_ends_at_the_level(count in 1..300usize, seed: u64) {
        let random = &mut Random::new(seed);
        let (mut parents, mut levels) = (vec![NONE; count], vec![1; count]);
        for id in (0..count - 1).rev() {
            let parent = id + 1 + random.below((count - 1 - id).min(8));
            if levels[parent] < 60 {
                (parents[id], levels[id]) = (parent as u32, levels[parent] + 1 + random.below(3) as u8);
            }
        }
        let forest = Forest::new(&parents, &levels);
        for id in 0..count as u32 {
            for level in 1..=levels[id as usize] {
                let path = std::iter::successors(Some(id), |&id| known(parents[id as usize]));
                let highest = path.take_while(|&id| levels[id as usize] >= level).last();
                prop_assert_eq!(Some(forest.highest(id, level)), highest);
            }
        }
    }

    #[test]
    fn the_least_of_a_range(values in prop::collection::vec(0..2000u16, 1..400)) {
        let minima = Minima::new(values.clone());
        for first in 0..values.len() {
            let mut least = u16::MAX;
            for (last, &value) in values.iter().enumerate().skip(first) {
                least = least.min(value);
                prop_assert_eq!(minima.least(first, last), least);
            }
        }
    }
}

#[test]
fn stages_halve_and_steps_halve_in_pairs() {
    for seed in 0..8 {
        let graph = grown(4096, 1 + seed as usize % 2, seed);
        let levels = CompactReach::build(&graph).unwrap().tables.levels;
        assert!(
            levels.iter().all(|level| level / 64 <= 12 && level % 64 <= 2 * (12 - level / 64) + 2)
        );
        assert!(levels.iter().any(|level| level / 64 >= 3));
    }
}
