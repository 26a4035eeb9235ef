//! The greedy spanner, and the skeleton that keeps reachability alone.
//!
//! Each site takes its incoming links nearest first, and drops p → q when a kept r → q has
//! |pr| < |pq| − |rq|/t. Then p → r is a shorter link, so by induction on length what is kept is a
//! t-spanner, and the path that stands for p → q stays in p's disk (Lemma 4.1 of Kaplan et al.).
//! The links kept for a site are a fixed angle apart, so their number depends only on t and D.

mod listed;
mod select;
mod shadows;
mod skeleton;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicU64, Ordering};

use listed::Listed;
use select::Selector;
pub use skeleton::skeleton;
use tg_base::memory;
use tg_base::parallel::{self, Pool};
use tg_base::progress::Meter;
use tg_base::random::Random;
use tg_geom::bounds::Bounds;
use tg_geom::tree::SiteTree;
use tg_geom::tree::nearby::tasks;
use tg_geom::{Folding, Network};
use tg_graph::Digraph;

use crate::SpannerError;

/// An edge is held as a pair and in the graph at once.
const EDGE_BYTES: u64 = 12;

/// The folded network, its tree and the rows of the graph.
const SITE_BYTES: u64 = 112;

/// The edges of the greedy spanner, over site ids. With k edges into a site, it takes
/// O(k² + k log n) a site when few disks narrowly miss that site.
pub(crate) fn greedy_edges<const D: usize>(
    network: &Network<D>,
    stretch: f64,
) -> Result<Digraph, SpannerError> {
    edges_within(network, stretch, memory::default_budget())
}

/// [`greedy_edges`] with a limit on memory, in bytes.
fn edges_within<const D: usize>(
    network: &Network<D>,
    stretch: f64,
    limit: u64,
) -> Result<Digraph, SpannerError> {
    if !(stretch > 1.0 && stretch.is_finite()) {
        return Err(SpannerError::Stretch(stretch));
    }
    let folding = Folding::of_repeats(network);
    let tree = folding.as_ref().map_or(network, Folding::network).tree();
    let fixed = network.len() as u64 * SITE_BYTES;
    let most_edges = limit.saturating_sub(fixed) / EDGE_BYTES;
    let admit = |edges: u64| {
        let estimate = edges.saturating_mul(EDGE_BYTES).saturating_add(fixed);
        if estimate > limit {
            Err(SpannerError::Memory { stretch, estimate, limit })
        } else {
            Ok(())
        }
    };
    admit(estimate_edges(tree, stretch, most_edges))?;

    // The sample can miss a small part that has most of the edges.
    let parts = select_all(tree, stretch, most_edges, u64::MAX).unwrap_or_default();
    admit(parts.iter().map(|edges| edges.len() as u64).sum())?;
    Ok(unfold(network.len(), folding.as_ref(), parts))
}

/// The number of edges, from a sample of targets. It falls short when far above `most_edges`.
fn estimate_edges<const D: usize>(tree: &SiteTree<D>, stretch: f64, most_edges: u64) -> u64 {
    const SAMPLES: std::ops::Range<u64> = 3..128;
    /// A target with k edges costs about k² tests. After this many, the fewest samples must do.
    const EFFORT: u64 = 1 << 28;

    let spots = tree.ids().len() as u64;
    if spots * spots <= most_edges {
        return 0;
    }
    let enough = (2 * (most_edges / spots) + 64) as usize;
    let (mut selector, mut random) = (Selector::new(tree, stretch), Random::new(spots));
    let (mut samples, mut edges, mut effort) = (0, 0, 0);
    while samples < SAMPLES.start || (samples < SAMPLES.end && effort < EFFORT) {
        let slot = random.below(spots as usize);
        selector.move_to(&Bounds::point(tree.position(slot)));
        let kept = selector.senders(slot, enough).len() as u64;
        (samples, edges, effort) = (samples + 1, edges + kept, effort + kept * kept);
    }
    edges.saturating_mul(spots) / samples
}

/// The kept links between spots. It stops soon after it has more than `most_edges`, and gives `None`
/// if its searches take more than `most_steps`. Neither outcome depends on the threads.
#[inline(never)]
fn select_all<const D: usize>(
    tree: &SiteTree<D>,
    stretch: f64,
    most_edges: u64,
    most_steps: u64,
) -> Option<Vec<Vec<(u32, u32)>>> {
    static PROGRESS: Meter = Meter::new();
    let ([total, steps], scratch) = ([0, 0].map(AtomicU64::new), Pool::default());
    let new = || (Listed::new(tree, stretch), Selector::new(tree, stretch), Vec::new());
    let has_steps = |more: u64| steps.fetch_add(more, Ordering::Relaxed) <= most_steps;
    let parts = PROGRESS.map(tasks(tree), |blocks| {
        scratch.with(new, |(listed, selector, edges)| {
            // What earlier tasks of this thread have learnt would save steps.
            if most_steps < u64::MAX {
                selector.misses.clear();
            }
            for block in
                blocks.into_iter().take_while(|_| total.load(Ordering::Relaxed) <= most_edges)
            {
                let (before, are_few) = (edges.len(), listed.move_to(&tree.nodes()[block]));
                for (_, leaf) in tree.leaves_below(block) {
                    if !(are_few && listed.select(leaf, edges)) && has_steps(0) {
                        selector.select_leaf(leaf, edges);
                        has_steps(std::mem::take(&mut selector.steps));
                    }
                }
                total.fetch_add((edges.len() - before) as u64, Ordering::Relaxed);
            }
            let spot = |slot: u32| tree.ids()[slot as usize].get();
            edges.drain(..).map(|(from, to)| (spot(from), spot(to))).collect()
        })
    });
    has_steps(0).then_some(parts)
}

/// The graph on the sites. Edges between spots join their leaders, and every other site has an
/// edge of length 0 to and from its leader.
fn unfold<const D: usize>(
    site_count: usize,
    folding: Option<&Folding<D>>,
    mut parts: Vec<Vec<(u32, u32)>>,
) -> Digraph {
    if let Some(folding) = folding {
        let spots = folding.network().ids().map(|spot| folding.members(spot));
        let leaders: Vec<u32> = spots.clone().map(|members| members[0].get()).collect();
        parallel::map(&mut parts, |edges| {
            for (from, to) in edges {
                (*from, *to) = (leaders[*from as usize], leaders[*to as usize]);
            }
        });
        let spokes = spots.flat_map(|members| {
            let leader = members[0].get();
            members[1..].iter().flat_map(move |site| [(leader, site.get()), (site.get(), leader)])
        });
        parts.push(spokes.collect());
    }
    Digraph::collect_parts(site_count, parts)
}
