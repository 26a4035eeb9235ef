//! Runs a method that searches for each pair by itself, and foretells what that costs.

use tg_base::parallel::Pool;
use tg_base::progress::Meter;

use super::targets::Query;
use crate::ticks::Allowance;

/// A trial takes about this many queries.
const TRIAL: usize = 64;

/// But it takes one in at least this many, to stay within its stake, and one in at most this many, to
/// find the rare pairs that are dear.
const STRIDES: [usize; 2] = [12, 64];

/// The queries of a task.
const TASK: usize = 64;

/// A task reports its ticks in lots of this many, so that the threads seldom touch the same counter.
const LOT: u64 = 20_000;

static PAIRS: Meter = Meter::new();

/// Gives the hops between two different slots, and adds the ticks that it took. It owns its scratch space.
pub(super) type PairSearch<'a> = Box<dyn FnMut(Query, &mut u64) -> Option<u32> + Send + 'a>;

/// What the searches of a method share.
pub(super) trait Pairwise: Sync {
    fn search(&self) -> PairSearch<'_>;
}

/// About the ticks of all `queries`, from a trial of at most `stake` ticks. `None` if they are
/// likely to be more than `to_beat`, or the stake is too small to tell.
pub(super) fn estimate(
    method: &dyn Pairwise,
    queries: &[Query],
    to_beat: f64,
    stake: f64,
) -> Option<f64> {
    let stride = (queries.len() / TRIAL).clamp(STRIDES[0], STRIDES[1]);
    let trial = Vec::from_iter(queries.iter().copied().step_by(stride));
    let scale = queries.len() as f64 / trial.len().max(1) as f64;
    let allowance = Allowance::new(stake.min(to_beat / scale));
    run(method, &trial, &allowance).map(|_| scale * allowance.spent())
}

/// The hops of each query, unless the `allowance` runs out.
pub(super) fn run(
    method: &dyn Pairwise,
    queries: &[Query],
    allowance: &Allowance,
) -> Option<Vec<Option<u32>>> {
    let idle = Pool::default();
    let task = |queries: &[Query], search: &mut PairSearch<'_>| {
        let (mut found, mut ticks) = (Vec::with_capacity(queries.len()), 0);
        allowance.spend(0)?;
        for &query in queries {
            found.push(if query.from == query.to { Some(0) } else { search(query, &mut ticks) });
            if ticks > LOT {
                allowance.spend(std::mem::take(&mut ticks))?;
            }
        }
        allowance.spend(ticks).map(|()| found)
    };
    let parts = PAIRS.map(queries.chunks(TASK), |queries| {
        idle.with(|| method.search(), |search| task(queries, search))
    });
    Some(parts.into_iter().collect::<Option<Vec<_>>>()?.concat())
}
