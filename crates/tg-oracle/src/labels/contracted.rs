//! Pruned labels for a deep DAG, with searches on a small core only.
//!
//! A round takes out vertices that have few edges and none between them, and joins their neighbours
//! directly. What is left is labelled first. A vertex that was taken out then ranks below all of
//! that, so its label is itself and the hubs of its neighbours, less those that another leads to.
//! That reads memory in order, where a search waits for it at every step.

use tg_base::parallel::join;
use tg_graph::Digraph;

use super::direction::Side;
use super::lists::{LANES, Labels};
use super::priority::priorities;
use super::pruned;

/// A vertex with more edges stays, since it is a good hub and would get a long label.
const MOST_EDGES: usize = 10;

/// A round copies all labels, which pays only if it takes out one vertex in this many.
const LEAST_SHARE: usize = 6;

/// Longer rows are not read to find implied edges, which keeps a round linear.
const LONGEST_ROW: usize = 32;

/// The number in the smaller DAG of a vertex that was taken out.
const GONE: u32 = u32::MAX;

pub(super) fn labels(sides: [Side<'_>; 2]) -> [Labels; 2] {
    ranked_labels(sides).0
}

/// The labels, and the vertex of each rank.
fn ranked_labels(sides: [Side<'_>; 2]) -> ([Labels; 2], Vec<u32>) {
    let [outgoing, incoming] = sides;
    let (numbers, kept) = choose(sides);
    if (numbers.len() - kept.len()) * LEAST_SHARE <= numbers.len() {
        let order = pruned::order(&priorities(outgoing.graph, incoming.graph));
        return (pruned::labels(sides, &order), order);
    }
    let tops = sides.map(|side| Vec::from_iter(kept.iter().map(|&v| side.top[v as usize])));
    let (inner, mut order) = {
        let reversed = bypass(incoming.graph, &numbers, &kept);
        let dag = reversed.transpose();
        ranked_labels([
            Side { graph: &dag, top: &tops[0] },
            Side { graph: &reversed, top: &tops[1] },
        ])
    };
    let extend = |which: usize| {
        let (own, opposite, opposite_top) = (&inner[which], &inner[1 - which], &tops[1 - which]);
        Inner { numbers: &numbers, order: &order, own, opposite, opposite_top }.extend(sides[which])
    };
    let labels = join(|| extend(0), || extend(1)).into();
    order.iter_mut().for_each(|vertex| *vertex = kept[*vertex as usize]);
    order.extend(
        (0..).zip(&numbers).filter(|&(_, &number)| number == GONE).map(|(vertex, _)| vertex),
    );
    (labels, order)
}

/// The number of each vertex in the smaller DAG, and the vertices of that.
fn choose([outgoing, incoming]: [Side<'_>; 2]) -> (Vec<u32>, Vec<u32>) {
    let count = outgoing.graph.vertex_count();
    let (mut numbers, mut kept) = (Vec::with_capacity(count), Vec::new());
    for vertex in 0..count as u32 {
        let (after, before) =
            (outgoing.graph.successors(vertex).len(), incoming.graph.successors(vertex));
        let is_top_hub = outgoing.top[vertex as usize] & incoming.top[vertex as usize] != 0;
        let edges = after + before.len();
        let goes = edges <= MOST_EDGES
            && after * before.len() <= edges
            && !is_top_hub
            && before.iter().all(|&earlier| numbers[earlier as usize] != GONE);
        numbers.push(if goes { GONE } else { kept.len() as u32 });
        kept.extend((!goes).then_some(vertex));
    }
    (numbers, kept)
}

/// The `reversed` DAG on the vertices that are `kept`, without the edges that two others imply.
fn bypass(reversed: &Digraph, numbers: &[u32], kept: &[u32]) -> Digraph {
    let (mut starts, mut targets) = (vec![0], Vec::with_capacity(reversed.edge_count()));
    let (mut last_reached_by, mut row) = (vec![GONE; kept.len()], Vec::new());
    for (number, &vertex) in (0..).zip(kept) {
        for &next in reversed.successors(vertex) {
            match numbers[next as usize] {
                GONE => row.extend(reversed.successors(next).iter().map(|&v| numbers[v as usize])),
                next => row.push(next),
            }
        }
        row.sort_unstable();
        while let Some(next) = row.pop() {
            if std::mem::replace(&mut last_reached_by[next as usize], number) != number {
                targets.push(next);
            }
            let beyond: &[u32] = &targets[starts[next as usize]..starts[next as usize + 1]];
            beyond.iter().take(LONGEST_ROW).for_each(|&v| last_reached_by[v as usize] = number);
        }
        starts.push(targets.len());
    }
    Digraph::from_rows(starts, targets)
}

/// The labels of the smaller DAG, as one direction sees them.
struct Inner<'a> {
    numbers: &'a [u32],
    order: &'a [u32],
    own: &'a Labels,
    opposite: &'a Labels,
    opposite_top: &'a [u16],
}

impl Inner<'_> {
    /// The labels of the larger DAG, whose further vertices take the next ranks.
    fn extend(&self, side: Side<'_>) -> Labels {
        let (count, inner_count) = (self.numbers.len(), self.order.len());
        // Pages that stay empty cost nothing, and growing would copy the others.
        let mut words =
            Vec::with_capacity(2 * count * (self.own.words.len() / inner_count.max(1) + 1) + LANES);
        let (mut starts, mut rank) = (Vec::with_capacity(count), inner_count as u32);
        let (mut offers, mut hubs) = (vec![0u8; inner_count], Vec::new());
        for (vertex, &number) in (0..).zip(self.numbers) {
            let start = words.len();
            starts.push(start);
            words.push(0);
            if number == GONE {
                match side.graph.successors(vertex) {
                    &[only] => words.extend_from_slice(self.own.of(self.numbers[only as usize])),
                    several => {
                        self.unite(several, side.top[vertex as usize], &mut offers, &mut hubs);
                        words.append(&mut hubs);
                    }
                }
                words.push(rank);
                rank += 1;
            } else {
                words.extend_from_slice(self.own.of(number));
            }
            words[start] = (words.len() - start - 1) as u32;
        }
        Labels { words, starts }
    }

    /// The `hubs` that a vertex with these `top` hubs needs of its `successors`, in order. `offers`
    /// counts the successors that have each, and is all 0 between calls.
    fn unite(&self, successors: &[u32], top: u16, offers: &mut [u8], hubs: &mut Vec<u32>) {
        let lists = successors.iter().map(|&next| self.own.of(self.numbers[next as usize]));
        for list in lists.clone() {
            for &hub in list {
                if offers[hub as usize] == 0 {
                    hubs.push(hub);
                }
                offers[hub as usize] += 1;
            }
        }
        // A better hub on the way to one that all successors have would be on the way from one of them.
        hubs.retain(|&hub| {
            usize::from(offers[hub as usize]) == successors.len() || {
                let vertex = self.order[hub as usize];
                let is_on_the_way = |&other: &u32| other != hub && offers[other as usize] != 0;
                top & self.opposite_top[vertex as usize] == 0
                    && !self.opposite.of(vertex).iter().rev().any(is_on_the_way)
            }
        });
        hubs.sort_unstable();
        lists.for_each(|list| list.iter().for_each(|&hub| offers[hub as usize] = 0));
    }
}
