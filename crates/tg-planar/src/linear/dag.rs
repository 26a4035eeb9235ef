//! The strong components as a plane DAG with one source in each connected part.
//!
//! One depth-first search numbers it. At each vertex it goes round the arcs from the one that it
//! came by, which is called *from left to right*. Vertices are numbered as they are finished, so arcs
//! lead to lower numbers. Arcs are numbered as they are tried, and these numbers serve as *times*.
//! An arc outside the search tree is a *chord*: the search passes its head first and its tail later,
//! and as the graph is plane, these spans of time nest.

use std::ops::Range;

use tg_graph::Digraph;

use super::NONE;
use crate::PlaneGraph;
use crate::graph::{Dart, FORWARD};
use crate::layers::Layers;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub tail: u32,
    pub head: u32,
    /// The number of arcs tried when the search passed this one at its head.
    pub met: u32,
}

pub(super) struct Dag {
    pub arcs: Vec<Arc>,
    /// The arcs into and out of each vertex, in order. The first into a vertex is that of the tree.
    pub into: Digraph,
    pub out_of: Digraph,
    pub layers: Vec<u32>,
    /// The vertices and the arcs of each connected part. Its last vertex is its source.
    pub parts: Vec<[Range<u32>; 2]>,
}

impl Dag {
    /// The DAG, and its vertex for each vertex of `graph`.
    pub fn new(graph: &PlaneGraph, layers: Layers) -> (Self, Vec<u32>) {
        let (count, mut search) = (layers.nodes.len(), DartSearch::new(graph, &layers));
        let parts = layers.roots.iter().map(|&root| search.run(root)).collect();
        let DartSearch { mut arcs, numbers, .. } = search;
        for Arc { tail, head, .. } in &mut arcs {
            (*tail, *head) = (numbers[*tail as usize], numbers[*head as usize]);
        }
        let by = |end: fn(&Arc) -> u32| Digraph::collect(count, arcs.iter().map(end).zip(0..));
        let (into, out_of) = (by(|arc| arc.head), by(|arc| arc.tail));
        let mut dag = Self { arcs, into, out_of, layers: vec![0; count], parts };
        for (node, &vertex) in layers.nodes.iter().zip(&numbers) {
            dag.layers[vertex as usize] = node.layer;
        }
        (dag, layers.component_of.iter().map(|&component| numbers[component as usize]).collect())
    }

    pub fn tail(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].tail
    }

    pub fn head(&self, arc: u32) -> u32 {
        self.arcs[arc as usize].head
    }

    pub fn layer(&self, vertex: u32) -> u32 {
        self.layers[vertex as usize]
    }

    /// Whether `arc` leads into the next layer. All others stay in theirs.
    pub fn is_fork(&self, arc: u32) -> bool {
        self.layer(self.tail(arc)) != self.layer(self.head(arc))
    }

    pub fn is_in_tree(&self, arc: u32) -> bool {
        self.arcs[arc as usize].met > arc
    }

    /// Whether `arc` is a chord whose head is passed before `time`, and its tail after.
    pub fn spans(&self, arc: u32, time: u32) -> bool {
        self.arcs[arc as usize].met < time && time <= arc
    }

    /// The time at which the search finds `vertex`.
    pub fn found_at(&self, vertex: u32) -> u32 {
        self.into.successors(vertex).first().map_or(0, |arc| arc + 1)
    }
}

struct DartSearch<'a> {
    graph: &'a PlaneGraph,
    layers: &'a Layers,
    /// The darts from each component to others, in their order around it.
    around: Digraph,
    /// By dart: its index in that order, and once it has been passed as a head, the time.
    marks: Vec<u32>,
    /// Between components.
    arcs: Vec<Arc>,
    /// By component; `NONE` until it is finished.
    numbers: Vec<u32>,
    finished: u32,
}

impl<'a> DartSearch<'a> {
    fn new(graph: &'a PlaneGraph, layers: &'a Layers) -> Self {
        // A component is a subtree, so the walk around the tree meets its darts in their order.
        let mut darts = Vec::new();
        for &root in &layers.roots {
            layers.walk(graph, root, |dart, [from, to]| {
                darts.extend(
                    (from != to && graph.darts[dart].ways != 0).then_some((from, dart as u32)),
                );
            });
        }
        let count = layers.nodes.len();
        let around = Digraph::collect(count, darts.iter().copied());
        let mut marks = vec![0; graph.darts.len()];
        for row in (0..count as u32).map(|component| around.successors(component)) {
            row.iter().zip(0..).for_each(|(&dart, index)| marks[dart as usize] = index);
        }
        let arcs = Vec::with_capacity(darts.len() / 2);
        Self { graph, layers, around, marks, arcs, numbers: vec![NONE; count], finished: 0 }
    }

    /// Searches the part of the graph's vertex `root`, and returns its vertices and arcs.
    fn run(&mut self, root: u32) -> [Range<u32>; 2] {
        let first = [self.finished, self.arcs.len() as u32];
        let source = self.layers.component_of[root as usize];
        let mut stack = vec![(source, 0..self.around.successors(source).len())];
        while let Some((tail, indices)) = stack.last_mut() {
            let (tail, row) = (*tail, self.around.successors(*tail));
            let Some(dart) = indices.next().map(|index| row[index % row.len()] as usize) else {
                self.numbers[tail as usize] = self.finished;
                self.finished += 1;
                stack.pop();
                continue;
            };
            let Dart { head, twin, ways } = self.graph.darts[dart];
            let (head, time) = (self.layers.component_of[head as usize], self.arcs.len() as u32);
            let [near, far] = [tail, head].map(|end| self.layers.nodes[end as usize].layer);
            if near > far || (near == far && (ways == FORWARD) != near.is_multiple_of(2)) {
                self.marks[dart] = time;
            } else if self.numbers[head as usize] != NONE {
                self.arcs.push(Arc { tail, head, met: self.marks[twin as usize] });
            } else {
                self.arcs.push(Arc { tail, head, met: time + 1 });
                let came_by = self.marks[twin as usize] as usize;
                stack.push((head, came_by + 1..came_by + self.around.successors(head).len()));
            }
        }
        [first[0]..self.finished, first[1]..self.arcs.len() as u32]
    }
}
