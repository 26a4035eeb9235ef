//! One search for each root, and what a typical one costs.

use tg_base::progress::Meter;
use tg_geom::SiteId;

/// The ticks of a search of the site tree for each site that it reaches: at least, and at most. In
/// between they grow with its depth, as thinner levels take fewer sites from a leaf at a time.
const TICKS_A_SITE: [f64; 2] = [20.0, 50.0];
const TICKS_A_LEVEL: f64 = 2.0;

static SEARCHES: Meter = Meter::new();

/// The root of a search, and the place of a query in its batch.
pub(crate) type Job = (SiteId, usize);

/// Searches for the jobs of one root.
pub(crate) type SearchFromRoot<'a> = &'a (dyn Fn(&[Job]) -> Found + Sync);

/// What one search found.
#[derive(Default)]
pub(crate) struct Found {
    /// The hops of its jobs.
    pub hops: Vec<Option<u32>>,
    pub reached: usize,
    /// The hops of the last site reached.
    pub depth: u32,
}

/// The means of some searches.
pub(crate) struct Typical {
    pub searches: usize,
    pub reached: f64,
    pub depth: f64,
}

impl Typical {
    pub fn ticks(&self) -> f64 {
        self.reached * self.ticks_a_site()
    }

    pub fn ticks_a_site(&self) -> f64 {
        TICKS_A_SITE[1].min(TICKS_A_SITE[0] + TICKS_A_LEVEL * self.depth)
    }
}

/// The jobs of each root, of `jobs` that are sorted.
pub(crate) fn by_root(jobs: &[Job]) -> Vec<&[Job]> {
    jobs.chunk_by(|a, b| a.0 == b.0).collect()
}

/// Gives `search` the jobs of each root, on all threads, and fills in their `answers`.
pub(crate) fn search_from(
    search: SearchFromRoot<'_>,
    roots: &[&[Job]],
    answers: &mut [Option<u32>],
) -> Typical {
    let mut typical = Typical { searches: roots.len(), reached: 0.0, depth: 0.0 };
    let count = roots.len() as f64;
    for (jobs, found) in roots.iter().zip(SEARCHES.map(roots, |jobs| search(jobs))) {
        jobs.iter().zip(found.hops).for_each(|(&(_, place), hops)| answers[place] = hops);
        typical.reached += found.reached as f64 / count;
        typical.depth += f64::from(found.depth) / count;
    }
    typical
}
