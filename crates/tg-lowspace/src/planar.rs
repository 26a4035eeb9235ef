//! A contracted plane graph, small enough to hold in memory, and its separators.
//!
//! This is the method of Plotkin, Rao and Smith, which needs no embedding. While a component has
//! over half of the weight, it loses a thin breadth-first level if it is deep, or else a short tree
//! that touches the trees before it. Trees that no longer touch the component are given back. Five
//! trees would make a K₅ minor, so k vertices have a separator of O(√k log k). A graph that is not
//! planar is separated too, without that bound.

use std::cmp::Reverse;
use std::ops::Range;

use crate::reduction::Placement;
use crate::workspace::{Buffer, OrStop, Workspace};

const UNSEEN: u32 = u32::MAX;

/// An undirected graph on the vertices from 0.
pub(crate) struct SmallGraph<'w> {
    workspace: &'w Workspace<'w>,
    /// Where the sorted neighbours of each vertex start, and where the last ones end.
    starts: Buffer<'w, u32>,
    neighbours: Buffer<'w, u32>,
}

impl<'w> SmallGraph<'w> {
    pub fn new(workspace: &'w Workspace<'w>, vertices: usize) -> Self {
        let starts = workspace.filled(0, vertices + 1);
        Self { workspace, starts, neighbours: workspace.buffer() }
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.starts.len() as u32 - 1
    }

    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        let vertex = vertex as usize;
        &self.neighbours[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// Adds an edge, unless it is there or is a loop.
    pub fn join(&mut self, a: u32, b: u32) {
        for [from, to] in [[a, b], [b, a]].into_iter().filter(|_| a != b) {
            if let Err(place) = self.neighbours(from).binary_search(&to) {
                self.neighbours.insert(self.starts[from as usize] as usize + place, to);
                self.starts[from as usize + 1..].iter_mut().for_each(|start| *start += 1);
            }
        }
    }

    /// Gives back the room for more edges.
    pub fn trim(&mut self) {
        self.neighbours.trim();
    }

    /// Separates the vertices that have a weight, with at most two thirds of it on each side. The
    /// others count as absent.
    pub fn separate(&self, weight: &dyn Fn(u32) -> Option<u64>) -> OrStop<Buffer<'w, Placement>> {
        let present = || self.vertices().filter(|&vertex| weight(vertex).is_some());
        let total: u64 = self.vertices().filter_map(weight).sum();
        let cost = |sides: &[Placement]| {
            let on = |side| present().filter(move |&vertex| sides[vertex as usize] == side);
            let [first, second] = Placement::SIDES.map(|s| on(s).filter_map(weight).sum::<u64>());
            on(Placement::Separator).count() as f64 / (total - first.max(second)) as f64
        };
        // The first depth carries the bound. Only levels suit a mesh better, and only trees a fan.
        let mut best = Shrinking::new(self, weight).run(total, present().count().isqrt().max(2))?;
        for deepest in [2, usize::MAX] {
            let sides = Shrinking::new(self, weight).run(total, deepest)?;
            if cost(&sides) < cost(&best) {
                best = sides;
            }
        }
        Ok(best)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Absent,
    Free,
    Level,
    /// In the tree with this root.
    Tree(u32),
}

/// The weight of a component, so that the heaviest sorts first, and its vertex of highest degree.
type Component = (Reverse<u64>, u32);

struct Shrinking<'a, 'w> {
    graph: &'a SmallGraph<'w>,
    weight: &'a dyn Fn(u32) -> Option<u64>,
    roles: Buffer<'w, Role>,
    /// The breadth-first forest of the free vertices. A root is its own parent.
    parents: Buffer<'w, u32>,
    queue: Buffer<'w, u32>,
}

impl<'a, 'w> Shrinking<'a, 'w> {
    fn new(graph: &'a SmallGraph<'w>, weight: &'a dyn Fn(u32) -> Option<u64>) -> Self {
        let role = |vertex| weight(vertex).map_or(Role::Absent, |_| Role::Free);
        let roles = graph.workspace.collect(graph.vertices().map(role));
        let [parents, queue] = [0, 1].map(|_| graph.workspace.filled(UNSEEN, roles.len()));
        Self { graph, weight, roles, parents, queue }
    }

    /// A component with more than `deepest` levels loses a level, and any other a tree.
    fn run(mut self, total: u64, deepest: usize) -> OrStop<Buffer<'w, Placement>> {
        loop {
            self.graph.workspace.tick(self.roles.len())?;
            let components = self.components();
            match components.first() {
                Some(&(Reverse(weight), root)) if 2 * weight > total => self.shrink(root, deepest),
                _ => return Ok(self.sides(&components, total)),
            }
        }
    }

    /// Fills the queue with the unseen component of `root`, and returns where its levels end.
    fn explore(&mut self, root: u32) -> Buffer<'w, u32> {
        self.queue.truncate(0);
        self.queue.push(root);
        self.parents[root as usize] = root;
        let (mut ends, mut start) = (self.graph.workspace.buffer(), 0);
        while start < self.queue.len() {
            ends.push(self.queue.len() as u32);
            for place in std::mem::replace(&mut start, self.queue.len())..start {
                for &other in self.graph.neighbours(self.queue[place]) {
                    let index = other as usize;
                    if self.roles[index] == Role::Free && self.parents[index] == UNSEEN {
                        self.parents[index] = self.queue[place];
                        self.queue.push(other);
                    }
                }
            }
        }
        ends
    }

    /// The components, heaviest first.
    fn components(&mut self) -> Buffer<'w, Component> {
        let mut components = self.graph.workspace.buffer();
        self.parents.fill(UNSEEN);
        for vertex in 0..self.roles.len() {
            if self.roles[vertex] == Role::Free && self.parents[vertex] == UNSEEN {
                self.explore(vertex as u32);
                let weight = self.queue.iter().copied().filter_map(self.weight).sum();
                let hub = self.queue.iter().max_by_key(|&&v| self.graph.neighbours(v).len());
                components.extend(hub.map(|&hub| (Reverse(weight), hub)));
            }
        }
        components.sort_unstable();
        self.parents.fill(UNSEEN);
        components
    }

    /// Takes a level or a tree out of the component of `root`.
    fn shrink(&mut self, root: u32, deepest: usize) {
        let ends = self.explore(root);
        // Each tree that touches the component, and the first vertex that it touches.
        let mut touching = self.graph.workspace.buffer::<(Role, u32)>();
        for &vertex in self.queue.iter() {
            for role in self.graph.neighbours(vertex).iter().map(|&v| self.roles[v as usize]) {
                if matches!(role, Role::Tree(_)) && touching.iter().all(|tree| tree.0 != role) {
                    touching.push((role, vertex));
                }
            }
        }
        for role in self.roles.iter_mut() {
            if matches!(role, Role::Tree(_)) && touching.iter().all(|tree| tree.0 != *role) {
                *role = Role::Free;
            }
        }

        let levels = ends.windows(2).map(|pair| pair[0] as usize..pair[1] as usize);
        let sparsity = |level: &Range<usize>| {
            level.len() as f64 / level.start.min(self.queue.len() - level.end) as f64
        };
        match levels.min_by(|a, b| sparsity(a).total_cmp(&sparsity(b))) {
            Some(level) if ends.len() > deepest => {
                self.queue[level]
                    .iter()
                    .for_each(|&vertex| self.roles[vertex as usize] = Role::Level);
            }
            _ => {
                self.roles[root as usize] = Role::Tree(root);
                for &(_, mut vertex) in touching.iter() {
                    while vertex != root {
                        self.roles[vertex as usize] = Role::Tree(root);
                        vertex = self.parents[vertex as usize];
                    }
                }
            }
        }
    }

    /// Gives each component to the lighter side, and then each separator vertex that can go to one.
    fn sides(&mut self, components: &[Component], total: u64) -> Buffer<'w, Placement> {
        const SIDES: [Placement; 2] = Placement::SIDES;
        let mut sides = self.graph.workspace.filled(Placement::Separator, self.roles.len());
        let mut weights = [0; 2];
        for &(Reverse(weight), root) in components {
            self.explore(root);
            let lighter = usize::from(weights[1] < weights[0]);
            self.queue.iter().for_each(|&vertex| sides[vertex as usize] = SIDES[lighter]);
            weights[lighter] += weight;
        }
        for vertex in self.graph.vertices() {
            if matches!(self.roles[vertex as usize], Role::Level | Role::Tree(_)) {
                let weight = (self.weight)(vertex).unwrap_or(0);
                let can_take = |&side: &usize| {
                    let mut neighbours = self.graph.neighbours(vertex).iter();
                    3 * (weights[side] + weight) <= 2 * total
                        && neighbours.all(|&other| sides[other as usize] != SIDES[1 - side])
                };
                if let Some(side) = (0..2).filter(can_take).min_by_key(|&side| weights[side]) {
                    sides[vertex as usize] = SIDES[side];
                    weights[side] += weight;
                }
            }
        }
        sides
    }
}
