//! What all searches for a plan share: the trial, the candidates that are open, and the best single one.

use std::cmp::Reverse;

use tg_base::parallel::{self, Pool};

use super::route::NONE;
use super::sweep::{Step, Sweep, Then};
use super::trial::Trial;

/// The candidates in one parallel task.
const TASK: usize = 256;

pub(super) struct Search<'m> {
    pub trial: Trial<'m>,
    /// The candidates that may not be added for now.
    pub is_banned: Vec<bool>,
    pub sweep: Sweep,
    /// By direction and vertex, a failure after which no chain that is sought gives it a way, if one is known.
    pub hopeless: Vec<Vec<u32>>,
    /// Whether a chain is taken where it gains more for each relay than any single one.
    pub chains_compete: bool,
    /// Chains that are worth a try as they are.
    pub rows: Vec<Vec<u32>>,
    /// Whether a relay that serves a site is served itself, so that no other need be tried alone.
    only_served_gain: bool,
    /// Copies of the trial, for the threads.
    copies: Pool<Trial<'m>>,
}

impl<'m> Search<'m> {
    pub fn new(trial: Trial<'m>) -> Self {
        let (mesh, rules) = (trial.mesh, trial.mesh.rules);
        let all_relay = mesh.sites().iter().all(|&vertex| mesh.relays[vertex as usize]);
        Self {
            is_banned: vec![false; mesh.candidates().len()],
            sweep: Sweep::new(mesh.len()),
            hopeless: Vec::new(),
            chains_compete: false,
            rows: Vec::new(),
            only_served_gain: all_relay && rules.limit.is_none() && !rules.covers,
            copies: Pool::default(),
            trial,
        }
    }

    /// Where a site needs any way at all, only the vertices on the way to one that lacks it need pass anything
    /// on. That spares every trial the regions that no plan can serve, such as those that only listen.
    pub fn close_dead_ends(&mut self) {
        let rules = self.trial.mesh.rules;
        if rules.survives || rules.covers || rules.limit.is_some() {
            return;
        }
        let (targets, mut is_needed) = (self.targets(NONE - 1), vec![false; self.trial.mesh.len()]);
        for (way, routes) in self.trial.routes.iter().enumerate() {
            let lacks = |vertex: u32| !routes[vertex as usize].exists();
            let lacking = targets.iter().map(|target| target.0).filter(|&vertex| lacks(vertex));
            let starts = lacking.map(|vertex| Step::start(vertex, 0)).collect();
            let visit =
                &mut |_, step: Step| if lacks(step.vertex) { Then::GoOn } else { Then::Pass };
            self.sweep.run(&self.trial, &self.is_banned, (1 - way, NONE - 1), starts, visit);
            self.sweep.steps.iter().for_each(|step| is_needed[step.vertex as usize] = true);
        }
        self.trial
            .relays
            .iter_mut()
            .zip(is_needed)
            .for_each(|(relays, is_needed)| *relays &= is_needed);
    }

    pub fn is_open(&self, candidate: u32) -> bool {
        let vertex = self.trial.mesh.candidates()[candidate as usize];
        !self.is_banned[candidate as usize] && !self.trial.relays[vertex as usize]
    }

    /// The candidates that may be added.
    pub fn open(&self) -> impl Iterator<Item = u32> {
        (0..self.is_banned.len() as u32).filter(|&candidate| self.is_open(candidate))
    }

    /// The first candidate with which the plan has the highest score, and that score.
    pub fn best_single(&mut self) -> Option<(u32, u64)> {
        let may_gain = |&candidate: &u32| {
            let vertex = self.trial.mesh.candidates()[candidate as usize];
            if self.only_served_gain {
                self.trial.is_served(vertex)
            } else {
                self.trial.is_joined(vertex)
            }
        };
        let candidates = Vec::from_iter(self.open().filter(may_gain));
        let best_of = |trial: &mut Trial<'_>, candidates: &[u32]| {
            let (len, work) = (trial.plan.len(), trial.work);
            let with = |&candidate: &u32| {
                trial.add(candidate);
                let score = trial.score();
                trial.truncate(len);
                Some((score?, Reverse(candidate)))
            };
            let best = candidates.iter().filter_map(with).max();
            (best, std::mem::replace(&mut trial.work, work) - work)
        };
        let bests = match candidates.len() > TASK {
            true => parallel::map(candidates.chunks(TASK), |candidates| {
                self.copies.with(
                    || self.trial.clone(),
                    |copy| {
                        copy.go_to(&self.trial.plan);
                        best_of(copy, candidates)
                    },
                )
            }),
            false => vec![best_of(&mut self.trial, &candidates)],
        };
        self.trial.work +=
            self.is_banned.len() as u64 + bests.iter().map(|best| best.1).sum::<u64>();
        let (score, Reverse(candidate)) = bests.into_iter().filter_map(|best| best.0).max()?;
        Some((candidate, score))
    }
}
