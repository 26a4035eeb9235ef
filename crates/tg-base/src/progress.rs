//! How far a long loop has come, for a program that wants to show it. No library prints.
//!
//! A loop has a [`Meter`] of its own. Only the outermost that has started is reported, so that a
//! construction may use others freely. While nobody watches, a meter costs one load.
//!
//! ```
//! use tg_base::progress::{self, Meter};
//!
//! static ROWS: Meter = Meter::new();
//!
//! progress::watch();
//! let running = ROWS.start(4);
//! ROWS.advance(1);
//! assert_eq!(progress::current().unwrap().0, 0.25);
//! drop(running);
//! assert!(progress::current().is_none());
//! ```

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::parallel::Handover;

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
/// The meter that is reported, with its total and its start.
static CURRENT: Mutex<Option<(&Meter, usize, Instant)>> = Mutex::new(None);

#[derive(Debug, Default)]
pub struct Meter {
    is_reported: AtomicBool,
    done: AtomicUsize,
}

/// Ends the report when it is dropped.
#[derive(Debug)]
#[must_use]
pub struct Running(Option<&'static Meter>);

fn lock() -> MutexGuard<'static, Option<(&'static Meter, usize, Instant)>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Turns the meters on for the rest of the process.
pub fn watch() {
    IS_WATCHED.store(true, Relaxed);
}

/// The share of the running loop that is done, and the time that it has taken.
pub fn current() -> Option<(f64, Duration)> {
    let (meter, total, start) = (*lock())?;
    Some((meter.done.load(Relaxed).min(total) as f64 / total.max(1) as f64, start.elapsed()))
}

impl Meter {
    pub const fn new() -> Self {
        Self { is_reported: AtomicBool::new(false), done: AtomicUsize::new(0) }
    }

    /// Begins a loop of `total` steps, which should take about equally long.
    pub fn start(&'static self, total: usize) -> Running {
        let current = IS_WATCHED.load(Relaxed).then(lock);
        let Some(mut current) = current.filter(|current| current.is_none()) else {
            return Running(None);
        };
        self.done.store(0, Relaxed);
        self.is_reported.store(true, Relaxed);
        *current = Some((self, total, Instant::now()));
        Running(Some(self))
    }

    /// Any thread may call this, but not more often than about once a microsecond.
    #[inline]
    pub fn advance(&self, steps: usize) {
        if self.is_reported.load(Relaxed) {
            self.done.fetch_add(steps, Relaxed);
        }
    }

    /// [`parallel::map`](crate::parallel::map), with a step for each job.
    pub fn map<J: Send, R: Send>(
        &'static self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        let jobs = Handover::of(jobs);
        let _running = self.start(jobs.len());
        jobs.map(&work, &|| self.advance(1))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(meter) = self.0 {
            meter.is_reported.store(false, Relaxed);
            *lock() = None;
        }
    }
}
