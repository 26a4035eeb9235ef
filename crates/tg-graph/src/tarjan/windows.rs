//! The share of the search for strong components that threads can divide.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use tg_base::parallel::{self, prefix_sums};

use crate::Digraph;

/// The mark of a vertex that no edge enters, and that no search therefore meets.
const LATE: u32 = 1;

impl Digraph {
    /// Each vertex's strong component, ordered as by [`Digraph::strong_components`], and for each
    /// component whether an edge leaves it. The graph has no loops.
    ///
    /// Two kinds are found on all threads, and in a sparse network they are most: first those from
    /// which no path leaves a window of consecutive vertices, last the vertices that no edge enters.
    pub(crate) fn strong_components_by_windows(&self, window: usize) -> (Vec<u32>, Vec<bool>) {
        let (starts, targets) = self.rows();
        let is_target: Vec<AtomicBool> = bytemuck::zeroed_vec(self.vertex_count());
        parallel::map(targets.chunks(window), |targets| {
            targets.iter().for_each(|&target| is_target[target as usize].store(true, Relaxed));
        });
        let mut marks = vec![0; self.vertex_count()];
        let early = parallel::map(marks.chunks_mut(window).enumerate(), |(number, marks)| {
            let mut exits = Vec::new();
            self.search::<true>(number * window, marks, u32::MAX, |exit| exits.push(exit));
            exits
        });
        let earlier = prefix_sums(early.iter().map(Vec::len));
        let jobs = marks.chunks_mut(window).zip(is_target.chunks(window)).zip(earlier);
        let late_counts = parallel::map(jobs, |((marks, is_target), earlier)| {
            join_window(marks, is_target, earlier)
        });

        let mut exits = Vec::with_capacity(marks.len());
        early.iter().for_each(|found| exits.extend(found));
        self.search::<false>(0, &mut marks, u32::MAX - exits.len() as u32, |exit| exits.push(exit));

        let jobs = marks.chunks_mut(window).enumerate().zip(prefix_sums(late_counts.into_iter()));
        let late = parallel::map(jobs, |((number, marks), earlier)| {
            number_window(marks, &starts[number * window..], exits.len() + earlier)
        });
        late.iter().for_each(|found| exits.extend(found));
        (marks, exits)
    }
}

/// Readies a window's marks for the search of the whole graph: its components come after `earlier`
/// others, and its open vertices become unseen or [`LATE`]. Returns how many are late.
fn join_window(marks: &mut [u32], is_target: &[AtomicBool], earlier: usize) -> usize {
    for (mark, is_target) in marks.iter_mut().zip(is_target) {
        let (is_finished, moved) = (*mark > u32::MAX / 2, mark.wrapping_sub(earlier as u32));
        let reset = select_unpredictable(is_target.load(Relaxed), 0, LATE);
        *mark = select_unpredictable(is_finished, moved, reset);
    }
    marks.iter().filter(|&&mark| mark == LATE).count()
}

/// Turns marks into components, of which the late ones count up from `first_late`. Returns for each
/// of those whether an edge leaves it.
fn number_window(marks: &mut [u32], starts: &[usize], first_late: usize) -> Vec<bool> {
    let (mut exits, mut count) = (vec![false; marks.len()], 0);
    for (mark, row) in marks.iter_mut().zip(starts.windows(2)) {
        let is_late = *mark == LATE;
        *mark = select_unpredictable(is_late, (first_late + count) as u32, !*mark);
        exits[count] = row[0] < row[1];
        count += usize::from(is_late);
    }
    exits.truncate(count);
    exits
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tg_base::random::Random;

    use crate::Digraph;

    fn reached_from(graph: &Digraph, root: u32) -> Vec<bool> {
        let (mut seen, mut stack) = (vec![false; graph.vertex_count()], vec![root]);
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut seen[vertex as usize], true) {
                stack.extend(graph.successors(vertex));
            }
        }
        seen
    }

    proptest! {
        #![proptest_config(tg_testkit::seeded(100))]

        #[test]
        fn windows_change_no_component(
            seed: u64,
            count in 1..700usize,
            degree in 0.3..3.0,
            span in 1..40usize,
            window in 1..500usize,
        ) {
            let mut random = Random::new(seed);
            let edge = |_| {
                let from = random.below(count);
                let to = (from + random.below(2 * span + 1)).saturating_sub(span) % count;
                (from as u32, to as u32)
            };
            let edges = (0..(count as f64 * degree) as usize).map(edge);
            let edges = Vec::from_iter(edges.filter(|(from, to)| from != to));
            let graph = Digraph::from_edges(count, &edges).unwrap();
            let reached = Vec::from_iter((0..count as u32).map(|root| reached_from(&graph, root)));
            let (whole, components) = graph.strong_components();
            let (windowed, exits) = graph.strong_components_by_windows(window);
            for of in [&whole, &windowed] {
                for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
                    assert_eq!(of[a] == of[b], reached[a][b] && reached[b][a]);
                    assert!(of[a] >= of[b] || !reached[a][b]);
                }
            }
            let mut expected = vec![false; components];
            for (from, to) in edges {
                let (from, to) = (windowed[from as usize], windowed[to as usize]);
                expected[from as usize] |= from != to;
            }
            prop_assert_eq!(exits, expected);
        }
    }
}
