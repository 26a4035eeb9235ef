//! What the labels oracle is measured against.

use std::cmp::{Ordering, Reverse};

use tg_base::random::mix;
use tg_geom::SiteId;
use tg_graph::{ComponentId, Components, Digraph};

/// The least that any such oracle does: for each end, read its component and one 32-byte record.
pub struct Floor<'a> {
    components: &'a [ComponentId],
    records: Vec<Record>,
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Record([u64; 4]);

impl<'a> Floor<'a> {
    pub fn new(components: &'a Components) -> Self {
        let records = (0..components.count() as u64).map(|c| Record([mix(c); 4])).collect();
        Self { components: components.of_sites(), records }
    }

    pub fn batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<bool> {
        let record = |site: SiteId| &self.records[self.components[site.index()].index()].0;
        pairs.iter().map(|&(from, to)| record(from)[0] < record(to)[3]).collect()
    }
}

/// Textbook pruned 2-hop labels, a `Vec` each, merged for every query.
pub struct PlainLabels<'a> {
    components: &'a [ComponentId],
    outgoing: Vec<Vec<u32>>,
    incoming: Vec<Vec<u32>>,
}

impl<'a> PlainLabels<'a> {
    pub fn new(components: &'a Components) -> Self {
        let (dag, reversed, count) =
            (components.dag(), components.reversed_dag(), components.count());
        let mut order: Vec<u32> = (0..count as u32).collect();
        order.sort_by_cached_key(|&v| {
            (
                Reverse((dag.successors(v).len() + 1) * (reversed.successors(v).len() + 1)),
                mix(v.into()),
            )
        });
        let (mut outgoing, mut incoming) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (rank, &hub) in (0..).zip(&order) {
            spread(dag, hub, rank, &outgoing[hub as usize], &mut incoming);
            spread(reversed, hub, rank, &incoming[hub as usize], &mut outgoing);
        }
        Self { components: components.of_sites(), outgoing, incoming }
    }

    pub fn batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<bool> {
        let answer = |&(from, to): &(SiteId, SiteId)| {
            let (from, to) = (self.components[from.index()], self.components[to.index()]);
            from == to || meet(&self.outgoing[from.index()], &self.incoming[to.index()])
        };
        pairs.iter().map(answer).collect()
    }
}

fn spread(graph: &Digraph, hub: u32, rank: u32, own: &[u32], labels: &mut [Vec<u32>]) {
    let mut stack = vec![hub];
    while let Some(vertex) = stack.pop() {
        let label = &mut labels[vertex as usize];
        if label.last() != Some(&rank) && !meet(own, label) {
            label.push(rank);
            stack.extend(graph.successors(vertex));
        }
    }
}

fn meet(a: &[u32], b: &[u32]) -> bool {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        match a[i].cmp(&b[j]) {
            Ordering::Less => i += 1,
            Ordering::Greater => j += 1,
            Ordering::Equal => return true,
        }
    }
    false
}
