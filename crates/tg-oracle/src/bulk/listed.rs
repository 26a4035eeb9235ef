//! The methods that work on listed links, and the choice between them.

use tg_base::parallel::{self, GRAIN};
use tg_base::sort;
use tg_geom::SiteId;
use tg_graph::LinkBlocks;

use super::guided::Guided;
use super::landmarks::{self, Landmarks};
use super::meetings::Meetings;
use super::pairwise::{self, Pairwise};
use super::searches::{Job, Typical, search_from};
use super::sweeps::Sweeps;
use super::targets::Query;
use super::{AnsweredBy, Batch, BulkMethod, SAMPLE, STAKE, take_evenly};
use crate::ticks::Allowance;
use crate::{BuildOptions, HopOracle, hop_labels};

/// The rest of a batch, with its links.
pub(super) struct Listed<'a> {
    batch: &'a Batch<'a>,
    links: &'a LinkBlocks,
    /// The pairs of sites of the network, by source.
    queries: Vec<Query>,
    /// The bytes that are left beside the links.
    memory: f64,
}

type Named<'a> = (BulkMethod, Box<dyn Pairwise + 'a>);

/// The quickest method so far.
struct Best<'a> {
    /// `None` for searches and sweeps, which hold no memory until they run.
    pairwise: Option<Named<'a>>,
    ticks: f64,
    /// The bytes that it leaves for the trial of another.
    spare: f64,
}

impl<'a> Listed<'a> {
    pub fn new(batch: &'a Batch<'a>, links: &'a LinkBlocks, roots: &[&[Job]], memory: f64) -> Self {
        let slot = |site: SiteId| links.slots.get(site.index()).copied();
        let query = |&(_, place): &Job| {
            let (from, to) = batch.pairs[place];
            Some(Query { from: slot(from)?, to: slot(to)?, place })
        };
        let mut queries = Vec::from_iter(roots.iter().copied().flatten().filter_map(query));
        queries.sort_unstable_by_key(|query| query.from);
        Self { batch, links, queries, memory }
    }

    /// Answers by `method`, unless that takes more than `most_ticks`.
    pub fn answer_by(
        &self,
        method: BulkMethod,
        most_ticks: f64,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        let (links, max_hops) = (self.links, self.batch.max_hops);
        match method {
            _ if self.queries.is_empty() => {}
            BulkMethod::Meetings => {
                self.by_pairs(&Meetings::new(links, max_hops), most_ticks, answers)?;
            }
            BulkMethod::Landmarks => self.by_pairs(&self.guided(), most_ticks, answers)?,
            BulkMethod::Sweeps => Sweeps::new(links, &self.queries, max_hops, self.memory)
                .finish(most_ticks, answers)?,
            BulkMethod::Labels => return self.by_labels(most_ticks, self.memory, answers),
        }
        Some(AnsweredBy::Other(method))
    }

    /// Answers the jobs of `roots` by the quickest method; `None` if that is to search. A cost is
    /// that of all threads. `typical` may be replaced by the means of a larger sample.
    ///
    /// The cheap trials come first, since each method that does well lowers the stakes of the next.
    pub fn answer(
        &self,
        roots: &[&[Job]],
        typical: &mut Typical,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        if self.queries.is_empty() {
            return None;
        }
        let labelling = on_two_threads(hop_labels::likely_ticks(self.links));
        let mut sweeps = Sweeps::new(self.links, &self.queries, self.batch.max_hops, self.memory);
        let searching = roots.len() as f64 * typical.ticks();
        let guess = searching.min(sweeps.guess(typical));
        let mut best = Best { pairwise: None, ticks: searching, spare: self.memory };
        self.try_meetings(&mut best, guess, STAKE * guess.min(labelling));

        // Two searches are a poor guide to the other methods, but more could outlast the meetings.

        if typical.searches < SAMPLE && SAMPLE as f64 * typical.ticks() < STAKE * best.ticks {
            let sample = take_evenly(&mut roots.to_vec(), SAMPLE);
            *typical = search_from(self.batch.search, &sample, answers);
        }
        let searching = roots.len() as f64 * typical.ticks();
        if best.pairwise.is_none() || searching < best.ticks {
            best = Best { pairwise: None, ticks: searching, spare: self.memory };
        }

        // What landmarks cost on a network that suits them.
        let searched = (landmarks::SEARCHES * self.batch.sites) as f64;
        let measuring = on_two_threads(searched * typical.ticks_a_site());
        let walking = self.queries.len() as f64 * Guided::least_ticks(self.links, typical.depth);
        let guiding = measuring + walking;

        let stake = STAKE * best.ticks.min(guiding).min(labelling);
        let sweeping = sweeps.estimate(typical, stake, best.spare, answers);
        if sweeping < best.ticks {
            best = Best { pairwise: None, ticks: sweeping, spare: self.memory };
        }

        // A miss then adds half at most, and to pass them over loses half at most. Where all paths
        // are short, as on random links, landmarks bound nothing.
        let has_long_paths = typical.depth > (self.batch.sites as f64).log2();
        let mut lost_on_labels = 0.0;
        if has_long_paths && 2.0 * measuring + walking < best.ticks {
            if 2.0 * labelling < guiding {
                if let Some(done) = self.by_labels(guiding, best.spare, answers) {
                    return Some(done);
                }
                lost_on_labels = guiding;
            }
            self.try_landmarks(&mut best);
        }
        if labelling.max(1.5 * lost_on_labels) < best.ticks
            && let Some(done) = self.by_labels(best.ticks, best.spare, answers)
        {
            return Some(done);
        }
        // A trial can miss a few pairs that cost more than all the rest, so this has a limit too.
        let most_ticks = searching.min(sweeping).max(2.0 * best.ticks);
        if let Some((name, method)) = best.pairwise
            && self.by_pairs(&*method, most_ticks, answers).is_some()
        {
            return Some(AnsweredBy::Other(name));
        }
        if sweeping >= searching {
            return None;
        }
        sweeps.finish(f64::INFINITY, answers).map(|()| AnsweredBy::Other(BulkMethod::Sweeps))
    }

    /// `guess` is what the other methods are thought to take.
    fn try_meetings(&self, best: &mut Best<'a>, guess: f64, stake: f64) {
        let bytes = Meetings::bytes(self.links, rayon::current_num_threads());
        if bytes <= best.spare && Meetings::ticks_to_prepare(self.links) <= 2.0 * STAKE * guess {
            let method = Box::new(Meetings::new(self.links, self.batch.max_hops));
            self.try_pairwise(best, (BulkMethod::Meetings, method), bytes, stake);
        }
    }

    fn try_landmarks(&self, best: &mut Best<'a>) {
        let bytes = Guided::bytes(self.links, rayon::current_num_threads());
        if bytes <= best.spare {
            let stake = STAKE * best.ticks;
            self.try_pairwise(best, (BulkMethod::Landmarks, Box::new(self.guided())), bytes, stake);
        }
    }

    /// Makes `named` the `best`, if a trial shows that it is.
    fn try_pairwise(&self, best: &mut Best<'a>, named: Named<'a>, bytes: f64, stake: f64) {
        if let Some(ticks) = pairwise::estimate(&*named.1, &self.queries, best.ticks, stake) {
            *best = Best { pairwise: Some(named), ticks, spare: self.memory - bytes };
        }
    }

    fn guided(&self) -> Guided<'a> {
        let seed = self.batch.pairs[self.queries[self.queries.len() / 2].place].0;
        let landmarks = Landmarks::new(self.links, self.batch.search_all, seed);
        Guided::new(self.links, landmarks, self.batch.max_hops)
    }

    fn by_pairs(
        &self,
        method: &dyn Pairwise,
        most_ticks: f64,
        answers: &mut [Option<u32>],
    ) -> Option<()> {
        // Pairs that are near each other at both ends search the same sites, which stay in the cache.
        let mut queries = self.queries.clone();
        let region = self.links.first_single.div_ceil(queries.len().isqrt().max(1) as u32);
        sort::by_key(&mut queries, |query| {
            u64::from(query.from / region) << 32 | u64::from(query.to)
        });
        let found = pairwise::run(method, &queries, &Allowance::new(most_ticks))?;
        queries.iter().zip(found).for_each(|(query, hops)| answers[query.place] = hops);
        Some(())
    }

    fn by_labels(
        &self,
        most_ticks: f64,
        memory: f64,
        answers: &mut [Option<u32>],
    ) -> Option<AnsweredBy> {
        let options = BuildOptions::default().with_max_memory(memory as u64);
        let most_ticks = most_ticks / on_two_threads(1.0);
        let labels = hop_labels::within(self.links, &options, most_ticks).ok()?;
        let ask = |queries: &[Query]| {
            let pairs = queries.iter().map(|query| self.batch.pairs[query.place]);
            labels.hops_batch(&Vec::from_iter(pairs))
        };
        let found = parallel::map(self.queries.chunks(GRAIN), ask).into_iter().flatten();
        for (query, hops) in self.queries.iter().zip(found) {
            answers[query.place] = hops.filter(|&hops| hops <= self.batch.max_hops);
        }
        Some(AnsweredBy::Labels(labels))
    }
}

/// The cost of work that only two threads share, while any others wait.
fn on_two_threads(ticks: f64) -> f64 {
    ticks * (rayon::current_num_threads() as f64 / 2.0).max(1.0)
}
