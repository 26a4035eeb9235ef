//! Strong components in alternating layers, with a spanning tree that follows the layers.
//!
//! An even layer is what the earlier ones reach, and an odd layer is what reaches them. So an arc
//! between layers leads from an odd one to an adjacent even one, and no path has two such arcs.

use tg_graph::Digraph;

use crate::PlaneGraph;
use crate::graph::{BACKWARD, Dart, FORWARD};

pub(crate) const NO_PARENT: u32 = u32::MAX;

/// A strong component's place in the spanning tree.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// At least 2, once it is set.
    pub layer: u32,
    pub parent: u32,
    /// Counted from 1 at the first component of its root path that is in its layer.
    pub depth: u32,
}

pub(crate) struct Layers {
    /// Arcs between components lead to lower numbers.
    pub component_of: Vec<u32>,
    pub nodes: Vec<Node>,
    /// Each component's successors. One may be listed several times.
    pub dag: Digraph,
    /// A vertex of each tree's root.
    pub roots: Vec<u32>,
    /// By dart. Each component is a subtree, so contracting it keeps the embedding.
    pub in_tree: Vec<bool>,
    /// The trees have layers of their own, with an empty one after each tree.
    pub layer_count: usize,
}

impl Layers {
    pub fn new(graph: &PlaneGraph) -> Self {
        let vertex_count = graph.vertex_count();
        let (component_of, count) =
            Digraph::collect(vertex_count, graph.arcs()).strong_components();
        let component = |vertex: u32| component_of[vertex as usize];
        let contracted = graph.arcs().map(|(from, to)| (component(from), component(to)));
        let dag = Digraph::collect(count, contracted.filter(|(from, to)| from != to));
        let mut a_vertex = vec![0; count];
        (0..vertex_count as u32).for_each(|vertex| a_vertex[component(vertex) as usize] = vertex);

        let mut search = Layering {
            graph,
            component_of: &component_of,
            nodes: vec![Node { layer: 0, parent: NO_PARENT, depth: 0 }; count],
            in_tree: vec![false; graph.darts.len()],
            seen: vec![false; vertex_count],
            queue: Vec::with_capacity(vertex_count),
        };
        let (mut roots, mut layer) = (Vec::new(), 2);
        // Sources first: a first layer is stored once and the others twice, so it should be large.
        for root in a_vertex.into_iter().rev() {
            if !search.seen[root as usize] {
                roots.push(root);
                layer = (search.grow_tree(root, layer) + 1).next_multiple_of(2);
            }
        }
        let Layering { nodes, in_tree, .. } = search;
        Self { component_of, nodes, dag, roots, in_tree, layer_count: layer as usize }
    }

    /// Walks around the tree of `root`, and passes each dart of its part once, with the components
    /// of its tail and head. It follows the darts of the tree, and only looks down the others.
    pub fn walk(&self, graph: &PlaneGraph, root: u32, mut pass: impl FnMut(usize, [u32; 2])) {
        let Some(first) = graph.around(root).next() else { return };
        let (mut vertex, mut dart) = (root, first);
        loop {
            let Dart { head, twin, .. } = graph.darts[dart];
            pass(dart, [vertex, head].map(|end| self.component_of[end as usize]));
            if self.in_tree[dart] {
                (vertex, dart) = (head, twin as usize);
            }
            dart = graph.after(vertex, dart);
            if dart == first {
                return;
            }
        }
    }

    /// For each component, the lowest that it reaches and the highest that reaches it. Neither falls
    /// along a path, which rules out many pairs before their labels are read.
    pub fn spans(&self) -> Vec<[u32; 2]> {
        let components = 0..self.nodes.len() as u32;
        let mut spans: Vec<[u32; 2]> = components.clone().map(|own| [own; 2]).collect();
        for (from, to) in self.dag.edges() {
            spans[from as usize][0] = spans[from as usize][0].min(spans[to as usize][0]);
        }
        for from in components.rev() {
            for &to in self.dag.successors(from) {
                spans[to as usize][1] = spans[to as usize][1].max(spans[from as usize][1]);
            }
        }
        spans
    }
}

struct Layering<'a> {
    graph: &'a PlaneGraph,
    component_of: &'a [u32],
    nodes: Vec<Node>,
    in_tree: Vec<bool>,
    seen: Vec<bool>,
    /// The vertices seen, layer by layer.
    queue: Vec<u32>,
}

impl Layering<'_> {
    /// Grows a tree from the even `layer` on, and returns the first layer that stays empty.
    fn grow_tree(&mut self, root: u32, mut layer: u32) -> u32 {
        let mut previous = self.queue.len();
        let mut current = previous;
        self.take_component(root, Node { layer, parent: NO_PARENT, depth: 1 });
        loop {
            let way = if layer.is_multiple_of(2) { FORWARD } else { BACKWARD };
            let mut next = previous;
            while let Some(&vertex) = self.queue.get(next) {
                for dart in self.graph.around(vertex) {
                    let Dart { head, ways, .. } = self.graph.darts[dart];
                    if ways & way != 0 && !self.seen[head as usize] {
                        let parent = self.component_of[vertex as usize];
                        let above =
                            if next < current { 0 } else { self.nodes[parent as usize].depth };
                        self.take_edge(dart);
                        self.take_component(head, Node { layer, parent, depth: above + 1 });
                    }
                }
                next += 1;
            }
            if self.queue.len() == current {
                return layer;
            }
            (previous, current, layer) = (current, self.queue.len(), layer + 1);
        }
    }

    fn take_component(&mut self, entry: u32, node: Node) {
        let component = self.component_of[entry as usize];
        self.nodes[component as usize] = node;
        let mut next = self.queue.len();
        self.seen[entry as usize] = true;
        self.queue.push(entry);
        while let Some(&vertex) = self.queue.get(next) {
            for dart in self.graph.around(vertex) {
                let head = self.graph.darts[dart].head;
                if self.component_of[head as usize] == component && !self.seen[head as usize] {
                    self.take_edge(dart);
                    self.seen[head as usize] = true;
                    self.queue.push(head);
                }
            }
            next += 1;
        }
    }

    fn take_edge(&mut self, dart: usize) {
        self.in_tree[dart] = true;
        self.in_tree[self.graph.darts[dart].twin as usize] = true;
    }
}
