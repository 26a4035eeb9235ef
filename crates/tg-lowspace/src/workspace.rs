//! The meter and the clock of one question. A search allocates only through [`Buffer`].

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::time::{Duration, Instant};

use crate::{Options, Progress};

const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;
const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// Why a search ended before it had seen everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The target was reached.
    Found,
    /// A piece has more reachable vertices than there is room for.
    Full,
    /// One way of cutting regions takes more memory than it is allowed for now.
    OverAllowance,
    TimeLimit(Duration),
}

pub(crate) type OrStop<T = ()> = Result<T, Stop>;

pub(crate) struct Workspace<'w> {
    pub options: &'w Options<'w>,
    held: Cell<usize>,
    peak: Cell<usize>,
    steps: Cell<u64>,
    started: Instant,
    next_check: Cell<u64>,
    next_report: Cell<Duration>,
}

impl<'w> Workspace<'w> {
    pub fn new(options: &'w Options<'w>) -> Self {
        Self {
            options,
            held: Cell::new(size_of::<Self>()),
            peak: Cell::new(size_of::<Self>()),
            steps: Cell::new(0),
            started: Instant::now(),
            next_check: Cell::new(0),
            next_report: Cell::new(Duration::ZERO),
        }
    }

    pub fn progress(&self) -> Progress {
        let (steps, workspace_bytes) = (self.steps.get(), self.peak.get());
        Progress { elapsed: self.started.elapsed(), steps, workspace_bytes }
    }

    /// Counts work, and now and then looks at the clock.
    #[inline]
    pub fn tick(&self, steps: usize) -> OrStop {
        self.steps.set(self.steps.get() + steps as u64);
        if self.steps.get() < self.next_check.get() { Ok(()) } else { self.check_clock() }
    }

    /// Brings the next look at the clock forward, for work that is worth this many steps.
    pub fn note_effort(&self, steps: usize) {
        self.next_check.set(self.next_check.get().saturating_sub(steps as u64));
    }

    #[cold]
    fn check_clock(&self) -> OrStop {
        let progress = self.progress();
        self.next_check.set(progress.steps + STEPS_BETWEEN_CHECKS);
        if let Some(report) = self.options.progress
            && progress.elapsed >= self.next_report.get()
        {
            self.next_report.set(progress.elapsed + TIME_BETWEEN_REPORTS);
            report(progress);
        }
        match self.options.time_limit {
            Some(limit) if progress.elapsed >= limit => Err(Stop::TimeLimit(limit)),
            _ => Ok(()),
        }
    }

    pub fn stay_within(&self, bytes: usize) -> OrStop {
        if self.held.get() <= bytes { Ok(()) } else { Err(Stop::OverAllowance) }
    }

    /// Counts `state`, which lives on the call stack, until the result is dropped.
    pub fn charge_for<T>(&'w self, state: &T) -> Charge<'w> {
        self.charge(size_of_val(state))
    }

    fn charge(&'w self, bytes: usize) -> Charge<'w> {
        self.held.set(self.held.get() + bytes);
        self.peak.set(self.peak.get().max(self.held.get()));
        Charge { workspace: self, bytes }
    }

    pub fn buffer<T>(&'w self) -> Buffer<'w, T> {
        Buffer { items: Vec::new(), charge: self.charge(0) }
    }

    pub fn collect<T>(&'w self, items: impl IntoIterator<Item = T>) -> Buffer<'w, T> {
        let mut buffer = self.buffer();
        buffer.extend(items);
        buffer
    }

    pub fn filled<T: Clone>(&'w self, value: T, len: usize) -> Buffer<'w, T> {
        self.collect(std::iter::repeat_n(value, len))
    }
}

/// Bytes that count as held until this is dropped.
pub(crate) struct Charge<'w> {
    workspace: &'w Workspace<'w>,
    bytes: usize,
}

impl Drop for Charge<'_> {
    fn drop(&mut self) {
        self.workspace.held.set(self.workspace.held.get() - self.bytes);
    }
}

/// A vector whose capacity is metered.
pub(crate) struct Buffer<'w, T> {
    items: Vec<T>,
    charge: Charge<'w>,
}

impl<T> Buffer<'_, T> {
    #[inline]
    fn reserve(&mut self, more: usize) {
        if self.items.capacity() - self.items.len() < more {
            self.grow(more);
        }
    }

    /// Makes room for `more` items, or for a quarter as many as there are if that is more.
    #[cold]
    pub fn grow(&mut self, more: usize) {
        self.items.reserve_exact(more.max(self.items.len() / 4).max(4));
        self.charge_capacity();
    }

    /// Gives back the unused capacity.
    pub fn trim(&mut self) {
        self.items.shrink_to_fit();
        self.charge_capacity();
    }

    /// The old block counts until the new one is there, since resizing may copy.
    fn charge_capacity(&mut self) {
        self.charge = self.charge.workspace.charge(self.items.capacity() * size_of::<T>());
    }

    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }

    /// Replaces the items. A block that is too small is freed before the next is taken.
    pub fn refill(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.items.clear();
        if self.items.capacity() < items.len() {
            *self = self.charge.workspace.buffer();
        }
        self.extend(items);
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.reserve(1);
        self.items.push(item);
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        let items = items.into_iter();
        self.reserve(items.size_hint().0);
        items.for_each(|item| self.push(item));
    }

    pub fn insert(&mut self, index: usize, item: T) {
        self.reserve(1);
        self.items.insert(index, item);
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.items.retain(keep);
    }
}

impl<T: Ord> Buffer<'_, T> {
    /// Adds `item` to a sorted buffer, unless it is there.
    pub fn insert_sorted(&mut self, item: T) {
        if let Err(index) = self.binary_search(&item) {
            self.insert(index, item);
        }
    }
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
