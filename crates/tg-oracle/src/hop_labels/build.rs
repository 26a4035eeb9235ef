//! Ranks hubs and searches from them, round by round, within limits on memory and on work.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tg_base::parallel::join;
use tg_base::progress::Meter;
use tg_base::random::Random;
use tg_base::sort;
use tg_graph::{Digraph, Graph, LinkBlocks};

use super::HopLabels;
use super::ranking::Sample;
use super::search::{NONE, PrunedSearch, Side};
use crate::hops::{Staircases, Step};
use crate::separator::Budget;
use crate::single_links::expand;
use crate::ticks::Allowance;
use crate::{BuildError, BuildOptions};

/// The two sides run on two threads, and see each other's labels only between batches. A batch is
/// this many times smaller than all before it, so few chances to prune are missed.
const BATCH_SHARE: usize = 8;

/// A step lies in a list that grows by doubling, and is then copied to the flat array.
const BYTES_A_STEP: f64 = 3.0 * size_of::<Step>() as f64;

/// The searches' own arrays and the sample.
const WORKING_BYTES_A_SITE: f64 = 500.0;

/// A link is listed as a block at worst, and once for each side.
const WORKING_BYTES_A_LINK: f64 = 12.0;

const NAMES: (&str, &str) = ("exact hop", "counting hops without it");

/// The sample of a round has this many nodes for each vertex without a rank, on each side.
const NODES_A_VERTEX: usize = 2;

/// Sampling ends once a search finds no more vertices than this on average.
const SMALL_TREE: usize = 16;

/// The first hubs may take this share of the ticks, however few they are.
const HEAD_START: f64 = 0.25;

static PROGRESS: Meter = Meter::new();
const PROGRESS_STEPS: usize = 1000;

/// Ticks within which the labels of a network with long paths are likely to be done. Sparse
/// networks of 10^5 sites take about 2,300 a link.
pub(crate) fn likely_ticks(blocks: &LinkBlocks) -> f64 {
    3000.0 * blocks.link_count as f64
}

#[inline(never)]
pub(super) fn of_graph<const D: usize>(
    graph: Graph<'_, D>,
    options: &BuildOptions,
) -> Result<HopLabels, BuildError> {
    let limit = options.memory_limit();
    match LinkBlocks::new(graph, (limit as f64 / WORKING_BYTES_A_LINK) as usize) {
        Some(blocks) => within(&blocks, &options.clone().with_max_memory(limit), f64::INFINITY),
        None => {
            let links = graph.link_counts().total();
            Err(budget(graph.network().len(), links, options)
                .map_or_else(|error| error, |b| b.refusal(0.0)))
        }
    }
}

tg_base::compile_once!(D => [of_graph::<D>]);

fn budget(sites: usize, links: u64, options: &BuildOptions) -> Result<Budget, BuildError> {
    let working = WORKING_BYTES_A_SITE * sites as f64 + WORKING_BYTES_A_LINK * links as f64;
    // Every link is a step in the label of one of its ends.
    let least = BYTES_A_STEP * links as f64;
    let budget = Budget::new(NAMES, options, working, least)?;
    budget.require(least).map(|()| budget)
}

/// The labels, unless they take more memory than `options` allow or more than `most_ticks`. Either
/// is reported as a lack of memory.
pub(crate) fn within(
    blocks: &LinkBlocks,
    options: &BuildOptions,
    most_ticks: f64,
) -> Result<HopLabels, BuildError> {
    let budget = budget(blocks.slots.len(), blocks.link_count, options)?;
    let _running = PROGRESS.start(PROGRESS_STEPS);
    let (links, senders) = expand(blocks);
    let count = links.vertex_count();
    let side = |links: Digraph| Side { links, labels: vec![Vec::new(); count] };
    let reversed = links.transpose();
    let mut builder = Builder {
        sides: [side(links), side(reversed)],
        searches: [PrunedSearch::new(count), PrunedSearch::new(count)],
        ranks: vec![NONE; count],
        ranked: 0,
        reported: 0,
        limits: Limits { budget, ticks: Allowance::new(most_ticks), entries: AtomicU64::new(0) },
    };
    if builder.run().is_none() {
        return Err(builder.refusal());
    }
    let [incoming, outgoing] = builder.sides.map(|side| side.labels);
    let flatten = |labels: Vec<Vec<Step>>, vertex: &dyn Fn(u32) -> u32| {
        Staircases::new(blocks.slots.iter().map(|&slot| &labels[vertex(slot) as usize][..]))
    };
    let (outgoing, incoming) = join(
        || flatten(outgoing, &|slot| senders[slot as usize]),
        || flatten(incoming, &|slot| slot),
    );
    Ok(HopLabels { outgoing, incoming })
}

/// What the build may take, and has taken so far.
struct Limits {
    budget: Budget,
    ticks: Allowance,
    entries: AtomicU64,
}

impl Limits {
    /// `None` once a limit is passed.
    fn spend(&self, ticks: u64, entries: usize) -> Option<()> {
        self.ticks.spend(ticks)?;
        let entries = self.entries.fetch_add(entries as u64, Relaxed) + entries as u64;
        self.budget.allows(BYTES_A_STEP * entries as f64).then_some(())
    }
}

struct Builder {
    /// Forward, which makes the in-labels, and backward.
    sides: [Side; 2],
    searches: [PrunedSearch; 2],
    ranks: Vec<u32>,
    /// The hubs so far.
    ranked: usize,
    /// The steps of [`PROGRESS`] so far.
    reported: usize,
    limits: Limits,
}

impl Builder {
    fn run(&mut self) -> Option<()> {
        let count = self.ranks.len();
        let mut random = Random::new(0);
        let mut rest = Vec::from_iter(0..count as u32);
        loop {
            random.shuffle(&mut rest);
            let sample = self.sample(&rest)?;
            if sample.len() <= SMALL_TREE * sample.tree_count {
                break;
            }
            let hubs = sample.best_hubs(count);
            if hubs.is_empty() {
                break;
            }
            self.add_hubs(&hubs)?;
            rest.retain(|&vertex| self.ranks[vertex as usize] == NONE);
        }
        // Few paths are left, so a rough order will do. Within it, near vertices follow each other.
        let degree = |side: &Side, vertex: u32| side.links.successors(vertex).len() as u64 + 1;
        let paths = |vertex: u32| degree(&self.sides[0], vertex) * degree(&self.sides[1], vertex);
        sort::by_key(&mut rest, |&vertex| {
            u64::from(!paths(vertex).ilog2()) << 32 | u64::from(vertex)
        });
        self.add_hubs(&rest)
    }

    /// Searches each side from some of `roots`, which are in random order.
    fn sample(&mut self, roots: &[u32]) -> Option<Sample> {
        let Self { sides, searches: [first, second], ranks, limits, .. } = self;
        let nodes = (NODES_A_VERTEX * roots.len()).min(u32::MAX as usize / 8);
        let grow = |side: usize, search: &mut PrunedSearch| {
            let mut sample = Sample::default();
            for &root in roots.iter().skip(side).step_by(2) {
                let known = &sides[1 - side].labels[root as usize];
                limits.spend(search.run(&sides[side], ranks, root, known), 0)?;
                sample.add(&search.tree);
                if sample.len() >= nodes {
                    break;
                }
            }
            Some(sample)
        };
        let (forward, backward) = join(|| grow(0, first), || grow(1, second));
        Some(forward?.join(backward?))
    }

    fn add_hubs(&mut self, mut hubs: &[u32]) -> Option<()> {
        while !hubs.is_empty() {
            let batch = hubs.split_off(..hubs.len().min(1 + self.ranked / BATCH_SHARE))?;
            for &hub in batch {
                self.ranks[hub as usize] = self.ranked as u32;
                self.ranked += 1;
            }
            let Self {
                sides: [forward, backward], searches: [first, second], ranks, limits, ..
            } = self;
            let copy = |side: &Side| {
                Staircases::new(batch.iter().map(|&hub| &side.labels[hub as usize][..]))
            };
            let known = join(|| copy(backward), || copy(forward));
            let spread = |side: &mut Side, search: &mut PrunedSearch, known: &Staircases| {
                for (&hub, known) in batch.iter().zip(known.lists()) {
                    let ticks = search.run(side, ranks, hub, known);
                    limits.spend(ticks, search.tree.len())?;
                    let place = ranks[hub as usize];
                    for visit in &search.tree {
                        side.labels[visit.vertex as usize].push(Step { place, hops: visit.hops });
                    }
                }
                Some(())
            };
            let (a, b) =
                join(|| spread(forward, first, &known.0), || spread(backward, second, &known.1));
            a.and(b)?;
            self.keep_pace()?;
        }
        Some(())
    }

    /// Reports the progress. `None` if the ticks are likely to run out before the end, since to give
    /// up late wastes them all.
    fn keep_pace(&mut self) -> Option<()> {
        // In the plane, the later doublings cost more than the first.
        let done = self.share_of_doublings().powi(2);
        let reported = (done * PROGRESS_STEPS as f64) as usize;
        PROGRESS.advance(reported - std::mem::replace(&mut self.reported, reported));
        self.limits.ticks.has_spent_at_most(HEAD_START + (1.0 - HEAD_START) * done).then_some(())
    }

    /// How often the hubs have doubled, as a share of how often they will.
    fn share_of_doublings(&self) -> f64 {
        let doublings = |hubs: usize| (hubs as f64 + 2.0).log2();
        doublings(self.ranked) / doublings(self.ranks.len())
    }

    /// The estimate takes each doubling of the hubs to add as many steps as those before it did.
    fn refusal(&self) -> BuildError {
        let steps = self.limits.entries.load(Relaxed) as f64 / self.share_of_doublings();
        self.limits.budget.refusal(BYTES_A_STEP * steps)
    }
}
