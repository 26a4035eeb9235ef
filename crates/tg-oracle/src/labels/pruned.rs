//! Pruned labels (Yano, Akiba, Iwata and Yoshida, 2013): a search from each hub in turn, which stops
//! wherever an earlier hub already gives the answer.

use rayon::prelude::*;

use tg_base::parallel::join;

use super::direction::Side;
use super::lists::{LANES, Labels};

/// The two directions run on two threads, and see each other's labels only between batches. A batch
/// is this many times smaller than all before it, so few chances to prune are missed.
const BATCH_SHARE: usize = 8;

/// The hubs that fit in a label's two cache lines.
const INLINE: usize = 27;

/// The vertices from the highest priority to the lowest.
pub(super) fn order(priorities: &[u32]) -> Vec<u32> {
    let mut order: Vec<u64> =
        (0..).zip(priorities).map(|(v, &p)| u64::from(!p) << 32 | v).collect();
    order.par_sort_unstable();
    order.into_iter().map(|key| key as u32).collect()
}

/// The labels, whose hubs are places in `order`.
pub(super) fn labels([outgoing, incoming]: [Side<'_>; 2], order: &[u32]) -> [Labels; 2] {
    let (mut first, mut second) =
        join(|| Growing::new(outgoing, incoming), || Growing::new(incoming, outgoing));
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

/// Ranks, in increasing order. Most of the time goes to waiting for labels, so the first ranks lie
/// in the label itself and not behind a pointer.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Label {
    top: u16,
    /// The component's own rank, once it has been a hub.
    rank: u32,
    /// The rank of the last search that came here.
    seen_by: u32,
    len: u32,
    /// Which list of `overflow` has the ranks past [`INLINE`]; the first is always empty.
    overflow: u32,
    inline: [u32; INLINE],
}

impl Label {
    #[inline(always)]
    fn hubs<'a>(&'a self, overflow: &'a [Vec<u32>]) -> [&'a [u32]; 2] {
        [&self.inline[..INLINE.min(self.len as usize)], &overflow[self.overflow as usize]]
    }

    #[inline(always)]
    fn push(&mut self, rank: u32, overflow: &mut Vec<Vec<u32>>) {
        match self.inline.get_mut(self.len as usize) {
            Some(place) => *place = rank,
            None if self.overflow != 0 => overflow[self.overflow as usize].push(rank),
            None => {
                self.overflow = overflow.len() as u32;
                overflow.push(vec![rank]);
            }
        }
        self.len += 1;
    }
}

/// The labels of one direction, under construction.
struct Growing<'a> {
    labels: Vec<Label>,
    overflow: Vec<Vec<u32>>,
    /// A hub joins the labels of those that it is found from, so its search goes the other way.
    opposite: Side<'a>,
    /// The ranks in the opposite label of the hub at hand.
    marked: Vec<bool>,
}

impl<'a> Growing<'a> {
    fn new(side: Side<'_>, opposite: Side<'a>) -> Self {
        let label = |&top: &u16| Label {
            top,
            rank: u32::MAX,
            seen_by: u32::MAX,
            len: 0,
            overflow: 0,
            inline: [0; INLINE],
        };
        let labels: Vec<Label> = side.top.iter().map(label).collect();
        Self { marked: vec![false; labels.len()], labels, overflow: vec![Vec::new()], opposite }
    }

    fn copy(&self, vertices: impl Iterator<Item = u32> + Clone) -> Labels {
        let labels = vertices.map(|vertex| &self.labels[vertex as usize]);
        let total: usize = labels.clone().map(|label| label.len as usize + 1).sum();
        let mut words = Vec::with_capacity(total + LANES);
        let append = |label: &Label| {
            let start = words.len();
            words.push(label.len);
            label.hubs(&self.overflow).into_iter().for_each(|hubs| words.extend_from_slice(hubs));
            start
        };
        let starts = labels.map(append).collect();
        Labels { words, starts }
    }

    /// Searches from `hubs`, whose ranks start at `first_rank` and whose opposite labels are `known`.
    fn spread(&mut self, hubs: &[u32], first_rank: usize, known: &Labels) {
        let Self { labels, overflow, opposite, marked } = self;
        let (mut queue, mut met, mut touched) = (Vec::new(), Vec::new(), 0);
        for (rank, &hub) in (first_rank as u32..).zip(hubs) {
            let earlier = known.of(rank - first_rank as u32);
            earlier.iter().for_each(|&rank| marked[rank as usize] = true);
            let top = opposite.top[hub as usize];
            labels[hub as usize].rank = rank;
            queue.clear();
            queue.push((hub, opposite.graph.successors(hub)));
            let mut head = 0;
            while let Some(&(vertex, successors)) = queue.get(head) {
                head += 1;
                let label = &mut labels[vertex as usize];
                let has_marked = |hubs: &[u32]| {
                    hubs.iter().fold(false, |any, &rank| any | marked[rank as usize])
                };
                if label.top & top != 0 || label.hubs(overflow).into_iter().any(has_marked) {
                    continue;
                }
                label.push(rank, overflow);
                for &next in successors {
                    let label = &mut labels[next as usize];
                    if label.rank < rank {
                        // `known` lacks the hubs of this batch. Without them, a batch that falls along
                        // one chain would be quadratic.
                        marked[label.rank as usize] = true;
                        met.push(label.rank);
                    } else if std::mem::replace(&mut label.seen_by, rank) != rank {
                        // Reading these now has them in the cache by the time of its turn.
                        let row = opposite.graph.successors(next);
                        touched ^= label.inline[INLINE - 1] ^ row.first().unwrap_or(&0);
                        queue.push((next, row));
                    }
                }
            }
            earlier
                .iter()
                .copied()
                .chain(met.drain(..))
                .for_each(|rank| marked[rank as usize] = false);
        }
        std::hint::black_box(touched);
    }
}
