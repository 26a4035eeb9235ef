//! Ranks the components as hubs, has their lists made, and packs the records.

use tg_base::parallel::{join, tabulate};
use tg_base::random::mix;
use tg_graph::{ComponentId, Components, Digraph};

use super::lists::Lists;
use super::{HalfRecord, LabelOracle, Record, contracted, inherited};

const TOP_HUBS: usize = u16::BITS as usize;

/// One direction of the DAG. A label on this side holds hubs that `graph` leads to.
pub(super) struct Direction<'a> {
    pub graph: &'a Digraph,
    /// Whether the edges of `graph` lead to higher numbers.
    ascending: bool,
    /// [`HalfRecord::top`], [`HalfRecord::farthest`] and [`HalfRecord::best`] of each component.
    pub top: Vec<u16>,
    farthest: Vec<u16>,
    /// With the hub's priority in the upper half.
    best: Vec<u64>,
}

impl<'a> Direction<'a> {
    pub fn new(graph: &'a Digraph, ascending: bool, priorities: &[u32], top_hubs: &[u32]) -> Self {
        let count = graph.vertex_count();
        let (top, farthest, best) = (vec![0; count], vec![0; count], vec![0; count]);
        let mut side = Self { graph, ascending, top, farthest, best };
        (0..).zip(top_hubs).for_each(|(bit, &hub)| side.top[hub as usize] = 1 << bit);
        let coarseness = (count.max(1).ilog2() + 1).saturating_sub(u16::BITS);
        for (step, vertex) in side.successors_first().enumerate() {
            let (mut top, mut farthest) = (side.top[vertex], ((count - step) >> coarseness) as u16);
            let mut best =
                u64::from(if top == 0 { priorities[vertex] } else { 0 }) << 32 | vertex as u64;
            for &next in graph.successors(vertex as u32) {
                top |= side.top[next as usize];
                farthest = farthest.max(side.farthest[next as usize]);
                best = best.max(side.best[next as usize]);
            }
            (side.top[vertex], side.farthest[vertex], side.best[vertex]) = (top, farthest, best);
        }
        side
    }

    pub fn side(&self) -> Side<'_> {
        Side { graph: self.graph, top: &self.top }
    }

    /// The components, each after all that it leads to.
    pub fn successors_first(&self) -> impl Iterator<Item = usize> + use<> {
        let (count, ascending) = (self.graph.vertex_count(), self.ascending);
        (0..count).map(move |step| if ascending { count - 1 - step } else { step })
    }
}

/// The edges and top hubs of a [`Direction`], or of a smaller DAG with the same paths.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub graph: &'a Digraph,
    pub top: &'a [u16],
}

/// The lists of one direction, as [`Lists::new`] takes them.
pub(super) struct Labels {
    pub words: Vec<u32>,
    pub starts: Vec<usize>,
}

impl Labels {
    #[inline]
    pub fn of(&self, vertex: u32) -> &[u32] {
        let start = self.starts[vertex as usize];
        &self.words[start + 1..][..self.words[start] as usize]
    }
}

/// Makes the outgoing and the incoming lists, given each component's priority as a hub.
pub(super) type Method = fn(&[Direction<'_>; 2], &[u32]) -> [Labels; 2];

/// Inheriting is several times quicker where it works, and soon gives up where it does not.
pub(super) fn any_method(directions: &[Direction<'_>; 2], priorities: &[u32]) -> [Labels; 2] {
    inherited::labels(directions, priorities)
        .unwrap_or_else(|| contracted::labels(directions.each_ref().map(Direction::side)))
}

pub(super) fn label(components: &Components, method: Method) -> LabelOracle {
    let reversed = components.reversed_dag();
    let dag = components.dag();
    let priorities = priorities(dag, reversed);
    let top_hubs = top_hubs(&priorities);
    let directions: [Direction<'_>; 2] = join(
        || Direction::new(dag, true, &priorities, &top_hubs),
        || Direction::new(reversed, false, &priorities, &top_hubs),
    )
    .into();
    let packed =
        method(&directions, &priorities).map(|l| (Lists::new(l.words, &l.starts), l.starts));
    let side = |which: usize, vertex: usize| {
        let (direction, (lists, starts)) = (&directions[which], &packed[which]);
        let offset = lists.view().offset(vertex, starts[vertex]);
        let signature = lists.view().list(vertex as u32, offset).signature();
        let (top, farthest) = (direction.top[vertex], direction.farthest[vertex]);
        HalfRecord { top, farthest, best: direction.best[vertex] as u32, signature, offset }
    };
    let records =
        tabulate(components.count(), |v| Record { outgoing: side(0, v), incoming: side(1, v) });
    let [(outgoing, _), (incoming, _)] = packed;
    let copy =
        |of_sites: &[ComponentId]| tabulate(of_sites.len(), |site| of_sites[site].get()).into();
    let (components, arrivals) = (copy(components.of_sites()), components.arrivals().map(copy));
    LabelOracle { components, arrivals, records: records.into(), outgoing, incoming }
}

pub(super) fn priorities(dag: &Digraph, reversed: &Digraph) -> Vec<u32> {
    tabulate(dag.vertex_count(), |vertex| priority(dag, reversed, vertex as u32))
}

/// Orders by (in-degree + 1) * (out-degree + 1), to four bits, and then by a hash: a long chain
/// ranked from one end to the other would get labels of quadratic size.
fn priority(dag: &Digraph, reversed: &Digraph, vertex: u32) -> u32 {
    let paths =
        (dag.successors(vertex).len() + 1) as f32 * (reversed.successors(vertex).len() + 1) as f32;
    (paths.to_bits() >> 19) << 20 | (mix(vertex.into()) >> 44) as u32
}

fn top_hubs(priorities: &[u32]) -> Vec<u32> {
    let mut best: Vec<u32> = Vec::with_capacity(TOP_HUBS + 1);
    for (vertex, &priority) in (0..).zip(priorities) {
        if best.get(TOP_HUBS - 1).is_none_or(|&last| priority > priorities[last as usize]) {
            best.insert(best.partition_point(|&hub| priorities[hub as usize] >= priority), vertex);
            best.truncate(TOP_HUBS);
        }
    }
    best
}
