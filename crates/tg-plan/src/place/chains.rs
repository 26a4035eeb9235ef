//! Candidates that gain only together.
//!
//! A *target* is a vertex that counts and lacks something: a way down, a way up, or one of those after some
//! failure. A sweep back from it finds the path with the fewest new relays that mends one lack, and doing
//! so until none is left gives a first chain. That is the shortest where one path is all that it lacks.
//! Where several paths may share relays it need not be, so a search then tries every candidate with which
//! such a path could begin.

use tg_base::sort;

use super::route::NONE;
use super::search::Search;
use super::sweep::{Step, Then};
use super::trial::Lack;
use crate::NO_HOPS;

/// The work that may go into a better chain once one is known, beyond that of some sweeps of the mesh.
const SPARE_WORK: u64 = 3_000_000;

/// And the work that may go into finding any, or the number of relays that it would take.
const MOST_WORK: u64 = 50_000_000;

/// No longer chain is searched for in full.
const MOST_BRANCHED: u32 = 24;

/// What a search for chains found.
#[derive(Default)]
pub(super) struct Chains {
    /// Of those that fit, the one with the most gain for each relay, and that gain.
    pub best: Option<(Vec<u32>, u64)>,
    /// The fewest relays of one that does not fit.
    pub needed: Option<u32>,
    /// Whether the search was cut short, so that there may be a shorter one.
    pub is_cut: bool,
}

struct Hunt<'s, 'm> {
    search: &'s mut Search<'m>,
    found: Chains,
    /// The relays that are left, and the length and the score of the plan without a chain.
    left: u32,
    base: (usize, u64),
    /// For each vertex, the length of the shortest chain so far that meets it.
    met_by: Vec<u32>,
    /// The most relays that are of interest for the target at hand, and the work at which to leave it.
    most: u32,
    deadline: u64,
}

impl Search<'_> {
    /// Looks for a chain of at most `left` relays, and with `or_longer` for any other if there is none.
    pub fn chains(&mut self, left: usize, or_longer: bool) -> Chains {
        let (start, left) = (self.trial.work, left.min(NONE as usize - 1) as u32);
        let banned_before = self.is_banned.clone();
        self.hopeless = vec![vec![NONE; self.trial.mesh.len()]; self.trial.routes.len()];
        let targets = self.targets(if or_longer { NONE - 1 } else { left });
        let spare = SPARE_WORK + 3 * (self.trial.work - start);
        let (base, met_by) = (
            (self.trial.plan.len(), self.trial.score().unwrap_or(0)),
            vec![NONE; self.trial.mesh.len()],
        );
        let mut hunt = Hunt {
            search: self,
            found: Chains::default(),
            left,
            base,
            met_by,
            most: 0,
            deadline: 0,
        };
        hunt.run(&targets, spare, or_longer);
        let found = hunt.found;
        self.is_banned = banned_before;
        found
    }

    /// The targets that up to `most` relays might meet, each with a lower bound on those, and the most
    /// promising first. It bans the candidates that must be served and cannot be.
    pub fn targets(&mut self, most: u32) -> Vec<(u32, u32)> {
        let mesh = self.trial.mesh;
        loop {
            let costs = Vec::from_iter((0..mesh.rules.ways).map(|way| self.costs(way, most)));
            let cost = |vertex: u32| {
                mesh.ways(vertex).map(|way| costs[way][vertex as usize]).fold(0, u32::max)
            };
            let mut is_settled = true;
            for (is_banned, &vertex) in self.is_banned.iter_mut().zip(mesh.candidates()) {
                if mesh.rules.covers && !*is_banned && cost(vertex) == NONE {
                    (*is_banned, is_settled) = (true, false);
                }
            }
            if is_settled {
                let is_target = |&vertex: &u32| {
                    mesh.weights[vertex as usize] > 0 && !self.trial.is_met[vertex as usize]
                };
                let all =
                    (0..mesh.len() as u32).filter(is_target).map(|vertex| (vertex, cost(vertex)));
                let mut targets = Vec::from_iter(all.filter(|&(_, cost)| cost != NONE));
                sort::by_key(&mut targets, |&(vertex, _)| !mesh.weights[vertex as usize]);
                sort::by_key(&mut targets, |&(_, cost)| cost.into());
                return targets;
            }
        }
    }

    /// For each vertex, the fewest new relays on a path that could mend its lack in one direction.
    fn costs(&mut self, way: usize, most: u32) -> Vec<u32> {
        let (trial, routes) = (&self.trial, &self.trial.routes[way]);
        let mut costs = Vec::from_iter(
            routes.iter().map(|route| if route.worst() == NO_HOPS { NONE } else { 0 }),
        );
        let open = self.open().map(|candidate| trial.mesh.candidates()[candidate as usize]);
        let joined = open.filter(|&vertex| routes[vertex as usize].exists());
        let starts =
            joined.map(|vertex| Step::start(vertex, routes[vertex as usize].hops)).collect();
        let work = self.sweep.run(
            trial,
            &self.is_banned,
            (way, most.saturating_sub(1)),
            starts,
            &mut |_, step| {
                let cost = &mut costs[step.vertex as usize];
                *cost = (step.relays + 1).min(*cost);
                if step.hops < routes[step.vertex as usize].worst() {
                    Then::GoOn
                } else {
                    Then::Pass
                }
            },
        );
        self.trial.work += work + costs.len() as u64;
        costs
    }

    /// The candidates with which a path of at most `most` new relays could begin that mends `lack`: the
    /// first or `all`, cheapest first. Each has its place in the sweep.
    fn beginnings(&mut self, lack: Lack, most: u32, all: bool) -> Vec<usize> {
        let (trial, mut places) = (&self.trial, Vec::new());
        let Some(after_first) = most.checked_sub(1) else { return places };
        let limit = trial.mesh.rules.limit.unwrap_or(0);
        let mut visit = |place: usize, step: Step| {
            let is_open = |candidate: u32| {
                !self.is_banned[candidate as usize] && !trial.relays[step.vertex as usize]
            };
            let hops = trial.routes[lack.way][step.vertex as usize].without(lack.failed);
            let is_hopeless = self.hopeless[lack.way][step.vertex as usize] == lack.failed;
            if step.vertex == lack.failed || (is_hopeless && lack.failed != NONE) {
                Then::Pass
            } else if hops <= limit - step.hops
                && trial.mesh.candidate_at(step.vertex).is_some_and(is_open)
            {
                places.push(place);
                if all { Then::Pass } else { Then::Stop }
            } else {
                Then::GoOn
            }
        };
        let starts = vec![Step::start(lack.vertex, 0)];
        let work =
            self.sweep.run(trial, &self.is_banned, (1 - lack.way, after_first), starts, &mut visit);
        self.trial.work += work;
        places
    }

    /// What `target` lacks, and then what the first new relay lacks that must be served and is not.
    fn lacks(&self, target: u32) -> Vec<Lack> {
        let (trial, relay) = (&self.trial, self.trial.unserved_relays().next());
        let relay = relay.map(|relay| trial.mesh.candidates()[relay as usize]);
        [target].into_iter().chain(relay).flat_map(|vertex| trial.lacks(vertex)).collect()
    }
}

impl Hunt<'_, '_> {
    fn work(&self) -> u64 {
        self.search.trial.work
    }

    /// The most relays of a chain that would be news.
    fn of_interest(&self, or_longer: bool) -> u32 {
        match (&self.found.best, self.found.needed) {
            (None, needed) if or_longer => needed.unwrap_or(NONE) - 1,
            _ => self.left,
        }
    }

    fn run(&mut self, targets: &[(u32, u32)], spare: u64, or_longer: bool) {
        // Among positions that were made up, the fewest relays prove nothing, and are not worth a long search.
        let allowed = |hunt: &Self| {
            let is_known = hunt.found.needed.is_some() && !hunt.search.rows.is_empty();
            if or_longer && hunt.found.best.is_none() && !is_known {
                MOST_WORK + spare
            } else {
                spare
            }
        };
        for row in self.search.rows.clone() {
            if row.len() <= self.of_interest(or_longer) as usize {
                self.by_row(&row);
            }
        }
        let (start, mut hunted) = (self.work(), Vec::new());
        for &(target, least) in targets {
            // A single relay is not sought here, so a chain of two cannot be bettered.
            if least > self.of_interest(or_longer) || self.met_by[target as usize] <= least.max(2) {
                continue;
            }
            if self.work() - start > allowed(self) {
                self.found.is_cut = true;
                break;
            }
            if self.by_shortest_paths(target, self.of_interest(or_longer)) {
                hunted.push((target, least));
            }
        }
        let start = self.work();
        for (&(target, least), rest) in hunted.iter().zip((1..=hunted.len() as u64).rev()) {
            self.most = self.of_interest(or_longer).min(self.met_by[target as usize]);
            if least <= self.most {
                self.found.is_cut |= self.most > MOST_BRANCHED && self.found.needed.is_some();
                self.most = self.most.min(MOST_BRANCHED);
                self.deadline =
                    self.work() + (start + allowed(self)).saturating_sub(self.work()) / rest;
                self.branch(target);
            }
        }
    }

    /// Tries the candidates of `row`, up to the last that gains.
    fn by_row(&mut self, row: &[u32]) {
        let (mut end, mut score) = self.base;
        for &candidate in row {
            if self.search.is_open(candidate) {
                self.search.trial.add(candidate);
            }
            if let Some(now) = self.search.trial.score().filter(|&now| now > score) {
                (end, score) = (self.search.trial.plan.len(), now);
            }
        }
        self.search.trial.truncate(end);
        if end > self.base.0 {
            self.record();
        }
        self.search.trial.truncate(self.base.0);
    }

    /// Mends one lack after the other, each by a path of at most `most` new relays. It is false once no
    /// chain of that many can meet `target`.
    fn by_shortest_paths(&mut self, target: u32, most: u32) -> bool {
        let is_lost = |failed: &Vec<u32>| ![NONE, target].contains(&failed[target as usize]);
        if self.search.hopeless.iter().any(is_lost) {
            return false;
        }
        let may_be_met = 'chain: loop {
            // To add a path can change the routes of the whole mesh, so every lack is looked at first.
            let mut path = None;
            for lack in self.search.lacks(target).into_iter().rev() {
                let Some(&place) = self.search.beginnings(lack, most, false).first() else {
                    break 'chain !self.give_up(lack, most);
                };
                path = Some(place);
            }
            let Some(place) = path else {
                self.record();
                break true;
            };
            let Search { sweep, trial, .. } = &mut *self.search;
            for vertex in sweep.path(place) {
                if let Some(candidate) =
                    trial.mesh.candidate_at(vertex).filter(|_| !trial.relays[vertex as usize])
                {
                    trial.add(candidate);
                }
            }
        };
        self.search.trial.truncate(self.base.0);
        may_be_met
    }

    /// No path of `most` new relays mends `lack`. Then none leads to a site from which the sweep got there
    /// for nothing, and many other targets would have to sweep those sites again. It says whether that
    /// holds however the chain had begun.
    fn give_up(&mut self, lack: Lack, most: u32) -> bool {
        let Search { sweep, trial, hopeless, .. } = &mut *self.search;
        let is_unbounded = most as usize > trial.mesh.candidates().len();
        let is_final =
            trial.plan.len() == self.base.0 || (is_unbounded && !trial.mesh.rules.covers);
        if is_final && trial.mesh.rules.limit.is_none() {
            for step in sweep.steps.iter().filter(|step| step.relays == 0 || is_unbounded) {
                if trial.relays[step.vertex as usize] {
                    hopeless[lack.way][step.vertex as usize] = lack.failed;
                }
            }
        }
        is_final
    }

    /// Tries all ways to go on with the chain that was begun. Each has a path for the dearest lack.
    fn branch(&mut self, target: u32) {
        let (lacks, len) = (self.search.lacks(target), self.search.trial.plan.len());
        let used = (len - self.base.0) as u32;
        if lacks.is_empty() {
            self.most = if used <= self.left { used } else { used - 1 };
            return self.record();
        }
        let mut choices: Vec<Step> = Vec::new();
        for lack in lacks {
            if self.work() > self.deadline {
                self.found.is_cut = true;
                return;
            }
            let places = self.search.beginnings(lack, self.most.saturating_sub(used), true);
            let steps =
                Vec::from_iter(places.into_iter().map(|place| self.search.sweep.steps[place]));
            let Some(cheapest) = steps.first() else { return };
            if choices
                .first()
                .is_none_or(|other| (cheapest.relays, choices.len()) > (other.relays, steps.len()))
            {
                choices = steps;
            }
        }
        let mut tried = Vec::new();
        for step in choices {
            let candidate =
                self.search.trial.mesh.candidate_at(step.vertex).expect("a path begins at one");
            if self.work() > self.deadline {
                self.found.is_cut = true;
                break;
            }
            if used + step.relays < self.most && self.search.is_open(candidate) {
                self.search.trial.add(candidate);
                self.branch(target);
                self.search.trial.truncate(len);
                self.search.is_banned[candidate as usize] = true;
                tried.push(candidate);
            }
        }
        tried.into_iter().for_each(|candidate| self.search.is_banned[candidate as usize] = false);
    }

    /// Takes note of the chain that was just completed.
    fn record(&mut self) {
        let trial = &self.search.trial;
        let (chain, gain) =
            (&trial.plan[self.base.0..], trial.score().unwrap_or(0).saturating_sub(self.base.1));
        let len = chain.len() as u32;
        for &vertex in &trial.met {
            self.met_by[vertex as usize] = len.min(self.met_by[vertex as usize]);
        }
        if len > self.left {
            self.found.needed = Some(self.found.needed.map_or(len, |needed| needed.min(len)));
        } else if self
            .found
            .best
            .as_ref()
            .is_none_or(|(best, most)| gains_more((gain, chain.len()), (*most, best.len())))
        {
            self.found.best = Some((chain.to_vec(), gain));
        }
        self.search.trial.work += self.search.trial.met.len() as u64;
    }
}

/// Whether the first gain for so many relays is more for each, or as much with fewer.
pub(super) fn gains_more((gain, len): (u64, usize), (other_gain, other_len): (u64, usize)) -> bool {
    let [own, others] =
        [(gain, other_len), (other_gain, len)].map(|(gain, len)| u128::from(gain) * len as u128);
    (own, other_len) > (others, len)
}
