//! Pruned labels (Yano, Akiba, Iwata and Yoshida, 2013): a search from each hub in turn, which stops
//! wherever an earlier hub already gives the answer.

use rayon::prelude::*;

use tg_geom::parallel::join;

use super::build::{Direction, Labels};

/// The two directions run on two threads, and see each other's labels only between batches. A batch
/// is this many times smaller than all before it, so few chances to prune are missed.
const BATCH_SHARE: usize = 16;

pub(super) fn labels(directions: &[Direction<'_>; 2], priorities: &[u32]) -> [Labels; 2] {
    let mut order: Vec<u64> =
        (0..).zip(priorities).map(|(v, &p)| u64::from(!p) << 32 | v).collect();
    order.par_sort_unstable();
    let order: Vec<u32> = order.into_iter().map(|key| key as u32).collect();

    let [outgoing, incoming] = directions;
    let (mut first, mut second) =
        (Growing::new(outgoing, incoming), Growing::new(incoming, outgoing));
    let mut done = 0;
    while done < order.len() {
        let hubs = &order[done..(done + 1 + done / BATCH_SHARE).min(order.len())];
        let known = join(|| first.copy(hubs.iter().copied()), || second.copy(hubs.iter().copied()));
        join(|| first.spread(hubs, done, &known.1), || second.spread(hubs, done, &known.0));
        done += hubs.len();
    }
    let finish = |side: Growing<'_>| side.copy(0..order.len() as u32);
    join(|| finish(first), || finish(second)).into()
}

#[derive(Clone)]
struct Label {
    /// Ranks, in increasing order.
    hubs: Vec<u32>,
    top: u32,
    /// The rank of the last search that came here.
    seen_by: u32,
}

/// The labels of one direction, under construction.
struct Growing<'a> {
    labels: Vec<Label>,
    /// A hub joins the labels of those that it is found from, so its search goes the other way.
    opposite: &'a Direction<'a>,
    /// The ranks in the opposite label of the hub at hand.
    marked: Vec<bool>,
}

impl<'a> Growing<'a> {
    fn new(direction: &Direction<'_>, opposite: &'a Direction<'a>) -> Self {
        let label = |&top: &u32| Label { hubs: Vec::new(), top, seen_by: u32::MAX };
        let labels: Vec<Label> = direction.top.iter().map(label).collect();
        Self { marked: vec![false; labels.len()], labels, opposite }
    }

    fn copy(&self, vertices: impl ExactSizeIterator<Item = u32> + Clone) -> Labels {
        let lists = vertices.map(|vertex| &self.labels[vertex as usize].hubs);
        let mut words =
            Vec::with_capacity(lists.clone().map(|hubs| hubs.len() + 1).sum::<usize>() + 8);
        let append = |hubs: &Vec<u32>| {
            let start = words.len();
            words.push(hubs.len() as u32);
            words.extend_from_slice(hubs);
            start
        };
        let starts = lists.map(append).collect();
        Labels { words, starts }
    }

    /// Searches from `hubs`, whose ranks start at `first_rank` and whose opposite labels are `known`.
    fn spread(&mut self, hubs: &[u32], first_rank: usize, known: &Labels) {
        let mut queue = Vec::new();
        for ((rank, &hub), &start) in (first_rank as u32..).zip(hubs).zip(&known.starts) {
            let earlier = &known.words[start + 1..][..known.words[start] as usize];
            earlier.iter().for_each(|&rank| self.marked[rank as usize] = true);
            let top = self.opposite.top[hub as usize];
            queue.clear();
            queue.push(hub);
            let mut head = 0;
            while let Some(&vertex) = queue.get(head) {
                head += 1;
                let label = &mut self.labels[vertex as usize];
                if label.top & top != 0
                    || label.hubs.iter().rev().any(|&rank| self.marked[rank as usize])
                {
                    continue;
                }
                if label.hubs.capacity() == 0 {
                    label.hubs.reserve_exact(16);
                }
                label.hubs.push(rank);
                for &next in self.opposite.graph.successors(vertex) {
                    if std::mem::replace(&mut self.labels[next as usize].seen_by, rank) != rank {
                        queue.push(next);
                    }
                }
            }
            earlier.iter().for_each(|&rank| self.marked[rank as usize] = false);
        }
    }
}
