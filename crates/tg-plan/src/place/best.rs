//! The search for a better set than the greedy one: by swaps, and then in full.
//!
//! Both stop at an amount of work, not at a time, so the result is the same on every machine.

use tg_base::progress::Meter;

use super::PlaceOptions;
use super::outcome::Outcome;
use super::search::Search;
use super::trial::Trial;

/// A search in full goes no deeper.
const MOST_DEPTH: usize = 64;

static PROGRESS: Meter = Meter::new();

/// The plan among the candidates of `trial`. Where those were made up, it is no worse than the greedy plan
/// among the `first` of them alone, and is always improved by swaps.
pub(super) fn choose(trial: Trial<'_>, options: &PlaceOptions, first: Option<usize>) -> Outcome {
    let (count, sites, mut search) = (options.count, trial.mesh.own, Search::new(trial));
    search.close_dead_ends();
    let mut stop = search.fill(count, true);
    let (greedy, work) = (search.trial.plan.clone(), budget(search.trial.work, sites));
    if let Some(first) = first {
        let score = search.trial.score();
        search.trial.truncate(0);
        search.is_banned[first..].fill(true);
        search.fill(count, false);
        search.is_banned.fill(false);
        if search.trial.score() <= score {
            search.trial.go_to(&greedy);
        }
        Improver::run(&mut search, count, work / 2, false);
    }
    let is_proven = options.best && Improver::run(&mut search, count, work, true);
    if search.trial.plan != greedy {
        search.is_banned.fill(false);
        stop = search.fill(count, true);
    }
    let outcome = Outcome::of(&mut search.trial);
    Outcome { stop, is_proven: is_proven && (first.is_none() || outcome.is_complete()), ..outcome }
}

/// The work that a search may take beyond the `greedy` plan's, on so many sites. It is a few times that of
/// reading them and of that plan. A small network may take longer, since its search often ends in a proof.
pub(super) fn budget(greedy: u64, sites: usize) -> u64 {
    let thousands = sites.max(1000) as u64 / 1000;
    3 * greedy + 200 * sites as u64 + 300_000_000 / (thousands * thousands)
}

pub(super) struct Improver<'s, 'm> {
    search: &'s mut Search<'m>,
    count: usize,
    /// The best plan so far, and its score.
    plan: Vec<u32>,
    score: u64,
    /// No plan scores more.
    ceiling: u64,
    /// The work at the last report, and that at which to stop.
    reported: u64,
    deadline: u64,
}

impl<'s, 'm> Improver<'s, 'm> {
    /// Leaves `search` at a plan of at most `count` relays that is no worse than its own, in which each is
    /// needed. With `in_full` it goes on after the swaps, and says whether no plan is better.
    pub fn run(search: &'s mut Search<'m>, count: usize, work: u64, in_full: bool) -> bool {
        let (plan, score) = (search.trial.plan.clone(), search.trial.score().unwrap_or(0));
        let (reported, competed) = (search.trial.work, search.chains_compete);
        let _running = PROGRESS.start(work as usize);
        search.trial.truncate(0);
        let within_reach = search.targets(count.min(u32::MAX as usize - 1) as u32);
        let ceiling = within_reach
            .iter()
            .map(|&(vertex, _)| search.trial.mesh.weights[vertex as usize])
            .sum();
        let mut own =
            Self { search, count, plan, score, ceiling, reported, deadline: reported + work };
        own.search.chains_compete = true;
        while own.swap() {}
        own.search.trial.truncate(0);
        let is_proven =
            own.score == ceiling || (in_full && count <= MOST_DEPTH && own.try_all(count));
        own.search.chains_compete = competed;
        own.finish();
        is_proven
    }

    fn may_go_on(&mut self) -> bool {
        let work = self.search.trial.work;
        if work - self.reported > 100_000 {
            PROGRESS.advance((work - std::mem::replace(&mut self.reported, work)) as usize);
        }
        work < self.deadline && self.score < self.ceiling
    }

    /// Keeps the plan of the trial if it is the best so far, and says so.
    fn keep(&mut self) -> bool {
        let (trial, old) = (&self.search.trial, self.score);
        if let Some(score) = trial.score().filter(|&score| score > old) {
            (self.plan, self.score) = (trial.plan.clone(), score);
        }
        self.score > old
    }

    /// Takes out each relay, all of them, and each two, and fills up again. It says whether that gained.
    fn swap(&mut self) -> bool {
        let (plan, mut has_gained) = (self.plan.clone(), false);
        for &relay in &plan {
            has_gained |= self.may_go_on() && self.replace(relay);
        }
        if !has_gained && self.may_go_on() {
            self.search.trial.truncate(0);
            self.search.fill(self.count, false);
            has_gained = self.keep();
        }
        let pairs = (0..plan.len()).flat_map(|gap| (gap..plan.len()).map(move |at| [at - gap, at]));
        for pair in pairs {
            if has_gained || !self.may_go_on() {
                break;
            }
            has_gained = self.refill(pair.map(|at| plan[at]));
        }
        has_gained
    }

    /// Tries the best single candidate in place of `relay`.
    fn replace(&mut self, relay: u32) -> bool {
        self.search.trial.go_to(&without(&self.plan, &[relay]));
        let Some((best, _)) = self.search.best_single() else { return false };
        self.search.trial.add(best);
        self.keep()
    }

    /// Drops `relays` and what is of no use without them, and goes on greedily with other candidates.
    fn refill(&mut self, relays: [u32; 2]) -> bool {
        self.go_to_needed(without(&self.plan, &relays));
        relays.iter().for_each(|&relay| self.search.is_banned[relay as usize] = true);
        self.search.fill(self.count, false);
        relays.iter().for_each(|&relay| self.search.is_banned[relay as usize] = false);
        self.keep()
    }

    /// Goes to the relays of `plan` that are allowed and add to its score.
    fn go_to_needed(&mut self, mut plan: Vec<u32>) {
        let trial = &mut self.search.trial;
        trial.go_to(&plan);
        while trial.score().is_none() {
            plan = without(&plan, &Vec::from_iter(trial.unserved_relays()));
            trial.go_to(&plan);
        }
        // This takes the square of the plan's length, which a very long one is not worth.
        let (score, deadline) = (trial.score(), self.deadline.max(trial.work) + 10_000_000);
        for at in (0..plan.len()).rev() {
            let fewer = without(&plan, &[plan[at]]);
            trial.go_to(&fewer);
            if trial.score() == score {
                plan = fewer;
            }
            if trial.work > deadline {
                break;
            }
        }
        trial.go_to(&plan);
    }

    /// Tries every way to add up to `left` relays, and says whether it came to the end. Any better plan has
    /// a candidate that would change some route now, so only those are tried next, and each is then left
    /// out of the plans that begin with a later one.
    fn try_all(&mut self, left: usize) -> bool {
        let len = self.search.trial.plan.len();
        if left <= 1 {
            if let Some((best, _)) =
                self.search.best_single().filter(|best| left == 1 && best.1 > self.score)
            {
                self.search.trial.add(best);
                self.keep();
                self.search.trial.truncate(len);
            }
            return true;
        }
        let (trial, mut tried, mut is_complete) = (&self.search.trial, Vec::new(), true);
        let is_joined =
            |&candidate: &u32| trial.is_joined(trial.mesh.candidates()[candidate as usize]);
        let candidates = Vec::from_iter(self.search.open().filter(is_joined));
        self.search.trial.work += self.search.is_banned.len() as u64;
        for candidate in candidates {
            if !self.may_go_on() {
                is_complete = false;
                break;
            }
            if self.search.trial.add(candidate) {
                self.keep();
                is_complete &= self.try_all(left - 1);
                self.search.is_banned[candidate as usize] = true;
                tried.push(candidate);
            }
            self.search.trial.truncate(len);
        }
        tried.into_iter().for_each(|candidate| self.search.is_banned[candidate as usize] = false);
        is_complete || self.score == self.ceiling
    }

    /// Goes to the best plan, in the order in which greedy steps would take its relays.
    fn finish(&mut self) {
        self.go_to_needed(self.plan.clone());
        let (plan, search) = (self.search.trial.plan.clone(), &mut *self.search);
        let others = vec![true; search.is_banned.len()];
        let was_banned = std::mem::replace(&mut search.is_banned, others);
        plan.iter().for_each(|&relay| search.is_banned[relay as usize] = false);
        search.trial.truncate(0);
        search.fill(plan.len(), false);
        if search.trial.score() != Some(self.score) {
            search.trial.go_to(&plan);
        }
        search.is_banned = was_banned;
    }
}

fn without(plan: &[u32], relays: &[u32]) -> Vec<u32> {
    plan.iter().copied().filter(|relay| !relays.contains(relay)).collect()
}
