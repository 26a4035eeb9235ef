//! The greedy plan: each step adds the candidate that gains most, or else a chain.

use tg_base::progress::Meter;

use super::Ending;
use super::chains::gains_more;
use super::search::Search;

/// Why no relay can be added, and how many the next gain would take.
pub(super) type Stop = (Ending, Option<usize>);

impl Search<'_> {
    /// Adds one relay, or a chain of at most `left`. Only if it `explains` is a stop's number worked out.
    pub fn step(&mut self, left: usize, explains: bool) -> Result<(), Stop> {
        let score = self.trial.score().unwrap_or(0);
        let single = self.best_single().filter(|best| best.1 > score);
        let mut best = single.map(|(candidate, with)| (vec![candidate], with - score));
        let mut stop = (Ending::Stuck, None);
        if (best.is_none() && explains) || (left > 1 && (best.is_none() || self.chains_compete)) {
            let chains = self.chains(left, explains && best.is_none());
            let is_better = |(chain, gain): &(Vec<u32>, u64)| {
                best.as_ref().is_none_or(|single| gains_more((*gain, chain.len()), (single.1, 1)))
            };
            best = chains.best.filter(is_better).or(best);
            stop = match (chains.needed, chains.is_cut) {
                (None, false) => stop,
                (needed, true) => (Ending::CutShort, needed.map(|needed| needed as usize)),
                (needed, false) => (Ending::Chain, needed.map(|needed| needed as usize)),
            };
        }
        best.ok_or(stop)?.0.into_iter().for_each(|candidate| _ = self.trial.add(candidate));
        Ok(())
    }

    /// Takes steps until the plan has `count` relays, or none gains.
    pub fn fill(&mut self, count: usize, explains: bool) -> Stop {
        static PROGRESS: Meter = Meter::new();
        let _running = PROGRESS.start(count.min(self.is_banned.len()));
        while self.trial.plan.len() < count {
            let len = self.trial.plan.len();
            if let Err(stop) = self.step(count - len, explains) {
                return stop;
            }
            PROGRESS.advance(self.trial.plan.len() - len);
        }
        (Ending::Count, None)
    }
}
