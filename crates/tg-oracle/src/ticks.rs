//! A limit on work, which the threads of one attempt share.
//!
//! Work is counted in *ticks* of one or two nanoseconds and never read from a clock, so a busy machine
//! does not mislead a choice between methods.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(crate) struct Allowance {
    most: f64,
    spent: AtomicU64,
}

impl Allowance {
    pub fn new(most: f64) -> Self {
        Self { most, spent: AtomicU64::new(0) }
    }

    /// `None` once the limit is passed.
    pub fn spend(&self, ticks: u64) -> Option<()> {
        ((self.spent.fetch_add(ticks, Relaxed) + ticks) as f64 <= self.most).then_some(())
    }

    pub fn spent(&self) -> f64 {
        self.spent.load(Relaxed) as f64
    }

    pub fn has_spent_at_most(&self, share: f64) -> bool {
        self.spent() <= share * self.most
    }
}
