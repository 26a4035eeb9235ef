//! Runs the searches down the separator tree, within a budget of memory.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use tg_base::parallel;
use tg_base::progress::Meter;
use tg_geom::{Network, SiteId};
use tg_separator::{SeparatorTree, TreeNode};

use super::ApproximateHops;
use super::links::{Crowd, Lists, MOST_BLOCKS, Places, TreeCrowd};
use super::search::{ChainSearch, Chains};
use super::staircases::{Staircases, Step, thin};
use crate::separator::{Budget, Direction, carve};
use crate::{BuildError, BuildOptions};

static PROGRESS: Meter = Meter::new();

/// The two lists of links at their longest, the trees, and the searches' own arrays.
const WORKING_BYTES_A_SITE: usize = 2 * MOST_BLOCKS * size_of::<Places>() + 500;

/// A step lies in a list that grows by doubling, and is then copied to the flat array.
const BYTES_A_STEP: f64 = 3.0 * size_of::<Step>() as f64;

/// Evenly spread sites have about this many times n √n steps.
const TYPICAL_STEPS: f64 = 1.0;

/// In a part of at least this many sites, the two directions are worth a thread each.
const PARALLEL_PART: usize = 2048;

const DIRECTIONS: [Direction; 2] = [Direction::Reaches, Direction::ReachedBy];

type MakeCrowd<'a> = dyn Fn(Range<usize>, Direction) -> Box<dyn Crowd + 'a> + Sync + 'a;

pub(super) fn build<const D: usize>(
    network: &Network<D>,
    epsilon: f64,
    options: &BuildOptions,
) -> Result<ApproximateHops, BuildError> {
    let n = network.len() as f64;
    let (working, typical) =
        (WORKING_BYTES_A_SITE as f64 * n, BYTES_A_STEP * TYPICAL_STEPS * n * n.sqrt());
    let budget =
        Budget::new(("approximate hop", "counting hops exactly"), options, working, typical)?;

    let tree = SeparatorTree::by_cliques(network);
    let placed = network.subset(tree.order().iter().copied());
    let mut starts = vec![0; network.len()];
    for chain in tree.nodes().iter().flat_map(|node| tree.groups(node)) {
        starts[chain.clone()].fill(chain.start as u32);
    }
    let builder = Builder {
        tree: &tree,
        chains: Chains { starts },
        lists: DIRECTIONS.map(|direction| Lists::new(&placed, direction)),
        make_crowd: &|places, direction| Box::new(TreeCrowd::new(&placed, places, direction)),
        budget,
        spare_walks: Mutex::default(),
        steps_added: AtomicU64::new(0),
        work_done: AtomicU64::new(0),
    };
    builder.run(epsilon)
}

struct Builder<'a> {
    tree: &'a SeparatorTree,
    chains: Chains,
    lists: [Lists; 2],
    make_crowd: &'a MakeCrowd<'a>,
    budget: Budget,
    /// Clean arrays for [`ChainSearch::walks`], which are too long to make for each node.
    spare_walks: Mutex<Vec<Vec<u32>>>,
    steps_added: AtomicU64,
    /// The sizes of the parts of the chains begun.
    work_done: AtomicU64,
}

impl Builder<'_> {
    fn run(self, epsilon: f64) -> Result<ApproximateHops, BuildError> {
        let tree = self.tree;
        let mut steps = DIRECTIONS.map(|_| vec![Vec::new(); tree.order().len()]);
        let _running = PROGRESS.start(self.work());
        for level in tree.nodes().chunk_by(|a, b| a.depth() == b.depth()) {
            let [a, b] =
                steps.each_mut().map(|steps| carve(steps, level.iter().map(TreeNode::part)));
            let nodes = level.iter().zip(a).zip(b);
            if parallel::map(nodes, |((node, a), b)| self.search_node(node, [a, b]))
                .contains(&false)
            {
                return Err(self.refusal());
            }
        }
        drop(self.lists);

        let chain_starts = self.chains.starts;
        let flatten = |mut steps: Vec<Vec<Step>>| {
            steps.iter_mut().for_each(|steps| thin(steps, epsilon, &chain_starts));
            let places = (0..steps.len() as u32).filter_map(|id| tree.place(SiteId::new(id)));
            Staircases::new(places.map(|place| &steps[place][..]))
        };
        let [reaches, reached_by] = steps;
        let (reaches, reached_by) = parallel::join(|| flatten(reaches), || flatten(reached_by));
        Ok(ApproximateHops { epsilon, chain_starts: chain_starts.into(), reaches, reached_by })
    }

    /// Adds the steps of the node's chains to the sites of its part, unless the budget runs out.
    fn search_node(&self, node: &TreeNode, [a, b]: [&mut [Vec<Step>]; 2]) -> bool {
        let part = node.part();
        let spare_walks = || self.spare_walks.lock().unwrap_or_else(PoisonError::into_inner);
        let [mut a, mut b] = [(0, a), (1, b)].map(|(index, steps)| {
            let direction = DIRECTIONS[index];
            let spare = spare_walks().pop();
            let walks = spare.unwrap_or_else(|| vec![u32::MAX; self.tree.order().len()]);
            let crowd = (self.make_crowd)(part.clone(), direction);
            ChainSearch::new(
                (direction, part.start),
                (&self.chains, &self.lists[index]),
                crowd,
                steps,
                walks,
            )
        });
        let spend = |steps: usize| {
            let total = self.steps_added.fetch_add(steps as u64, Relaxed) + steps as u64;
            self.budget.allows(BYTES_A_STEP * total as f64)
        };
        let fits = self.tree.groups(node).all(|chain| {
            self.work_done.fetch_add(part.len() as u64, Relaxed);
            PROGRESS.advance(part.len());
            // Each direction reads what the other had found for the members before this chain.
            let members = chain.start - part.start..chain.end - part.start;
            let (from_a, from_b) = (a.steps[members.clone()].to_vec(), b.steps[members].to_vec());
            let mut run_a = || a.run(chain.clone(), &from_b, &spend);
            let mut run_b = || b.run(chain.clone(), &from_a, &spend);
            if part.len() < PARALLEL_PART {
                run_a() && run_b()
            } else {
                parallel::join(run_a, run_b) == (true, true)
            }
        });
        spare_walks().extend([a.walks, b.walks]);
        fits
    }

    /// The sizes of the parts of all chains.
    fn work(&self) -> usize {
        self.tree.nodes().iter().map(|node| node.part().len() * self.tree.groups(node).len()).sum()
    }

    /// The estimate takes the chains still to come to be like those begun.
    fn refusal(&self) -> BuildError {
        let scale = self.work() as f64 / self.work_done.load(Relaxed) as f64;
        self.budget.refusal(BYTES_A_STEP * self.steps_added.load(Relaxed) as f64 * scale.max(1.0))
    }
}
