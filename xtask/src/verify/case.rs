//! What a check is given, and what it gives back.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use tg_base::random::Random;
use tg_geom::{Network, SiteId};
use tg_graph::ability::NewLinks;
use tg_graph::{Graph, LinkModel};
use tg_oracle::ReachOracle;
use tg_testkit::{BruteForce, Rules, link_model};

/// Up to this many sites, every pair is asked.
const MOST_ROOTS: usize = 200;

/// Each of the seven other models is asked from fewer, so that all take about as long again.
const ROOTS_A_MODEL: usize = 30;

/// A network with its brute force.
pub struct Case<const D: usize> {
    pub network: Network<D>,
    /// Plain disks, except within [`Check::under_models`].
    pub model: LinkModel,
    pub truth: BruteForce<D>,
    /// The sites to ask from: all of a small network, a sample of a large one.
    pub roots: Vec<SiteId>,
    pub seed: u64,
    others: OnceLock<Vec<Self>>,
}

impl<const D: usize> Case<D> {
    pub fn new(network: Network<D>, seed: u64) -> Self {
        let mut roots: Vec<SiteId> = network.ids().collect();
        Random::new(seed).shuffle(&mut roots);
        roots.truncate(MOST_ROOTS);
        let truth = BruteForce::new(&network);
        Self { network, model: LinkModel::disks(), truth, roots, seed, others: OnceLock::new() }
    }

    pub fn graph(&self) -> Graph<'_, D> {
        Graph::new(&self.network, &self.model).expect("the model is about these sites")
    }

    /// Whether the brute force can link a point or a new site, which it does by disks.
    pub fn links_new_sites(&self) -> bool {
        match self.model.new_links() {
            NewLinks::BySiteTree => true,
            NewLinks::ByLoss | NewLinks::Refused => false,
        }
    }

    /// This case, and then the same sites under the rest of [`Rules::all`].
    fn models(&self) -> impl Iterator<Item = &Self> {
        let under = |rules: Rules| Self {
            network: self.network.clone(),
            model: link_model!(tg_graph, rules),
            truth: self.truth.under(&rules),
            roots: self.roots[..self.roots.len().min(ROOTS_A_MODEL)].to_vec(),
            seed: self.seed,
            others: OnceLock::new(),
        };
        // Networks of one seed get different shares of relays.
        let links = self.roots.iter().map(|&root| self.truth.links_from(root).len() as u64);
        let seed = self.seed.wrapping_add(links.sum());
        let others = || Rules::all(&self.truth, seed).into_iter().skip(1).map(under).collect();
        [self].into_iter().chain(self.others.get_or_init(others))
    }

    /// Every root with every site.
    pub fn pairs(&self) -> Vec<(SiteId, SiteId)> {
        self.roots.iter().flat_map(|&from| self.network.ids().map(move |to| (from, to))).collect()
    }

    /// Asks `oracle` all of [`Case::pairs`], one by one and as a batch.
    pub fn compare(&self, oracle: &dyn ReachOracle) -> Result<Outcome> {
        let pairs = self.pairs();
        let batch = oracle.reaches_batch(&pairs);
        ensure!(batch.len() == pairs.len(), "{} answers to {} pairs", batch.len(), pairs.len());
        for (&(from, to), in_batch) in pairs.iter().zip(batch) {
            let (expected, alone) = (self.truth.reaches(from, to), oracle.reaches(from, to));
            ensure!(
                alone == expected && in_batch == expected,
                "{from} -> {to} is {expected}, but it said {alone} alone and {in_batch} in a batch"
            );
        }
        Ok(Outcome::Agreed)
    }
}

/// How a check ended, when it found nothing wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Agreed,
    /// The construction does not exist for this network, such as a planar one in space.
    NotApplicable,
}

type Run<const D: usize> = dyn Fn(&Case<D>) -> Result<Outcome> + Send + Sync;

/// One construction compared with the brute force. An error describes a mismatch.
pub struct Check<const D: usize> {
    pub name: String,
    run: Box<Run<D>>,
}

impl<const D: usize> Check<D> {
    pub fn new(
        name: impl Into<String>,
        run: impl Fn(&Case<D>) -> Result<Outcome> + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.into(), run: Box::new(run) }
    }

    /// A check that runs on plain disks and under each other link model where it applies.
    pub fn under_models(
        name: &str,
        run: impl Fn(&Case<D>) -> Result<Outcome> + Send + Sync + 'static,
    ) -> Self {
        Self::new(format!("{name}, under each model"), move |case| {
            let mut outcome = Outcome::NotApplicable;
            for (case, model) in case.models().zip(Rules::NAMES) {
                if run(case).with_context(|| format!("under the model \"{model}\""))?
                    == Outcome::Agreed
                {
                    outcome = Outcome::Agreed;
                }
            }
            Ok(outcome)
        })
    }

    /// A panic counts as a mismatch, so that its network is shrunk and saved too.
    pub fn run(&self, case: &Case<D>) -> Result<Outcome> {
        catch_unwind(AssertUnwindSafe(|| (self.run)(case)))
            .unwrap_or_else(|_| Err(anyhow!("it panicked")))
    }
}
