//! Coarse parallel loops on rayon's threads.
//!
//! Each use of a rayon iterator or of `rayon::join` compiles some ten thousand lines of IR, for each
//! dimension and each kernel. These go through trait objects, so rayon is compiled once. What depends
//! only on the type of a job or a result is never inlined, which lets all loops and crates share it.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use bytemuck::Zeroable;
use rayon::prelude::*;

/// The fewest items that are worth a task of their own in a simple loop.
pub const GRAIN: usize = 1 << 13;

thread_local! {
    static STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Once `flag` is set, this thread unwinds where it would begin a task, without a message. That ends
/// the work of a pool whose results nobody waits for any more.
pub fn stop_when(flag: Arc<AtomicBool>) {
    STOP.with(|stop| _ = stop.set(flag));
}

fn unwind_if_stopped() {
    if STOP.with(|stop| stop.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new(()));
    }
}

#[inline(never)]
fn run_all(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(|index| {
        unwind_if_stopped();
        task(index);
    });
}

#[inline(never)]
fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    unwind_if_stopped();
    rayon::join(first, second);
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A place for the job or the result of each task.
pub(crate) struct Handover<T>(Vec<Mutex<Option<T>>>);

impl<T> Handover<T> {
    pub fn of(items: impl IntoIterator<Item = T>) -> Self {
        let mut places = Self(Vec::new());
        for item in items {
            places.push(Some(item));
        }
        places
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(never)]
    fn push(&mut self, item: Option<T>) {
        self.0.push(Mutex::new(item));
    }

    #[inline(never)]
    fn take(&self, index: usize) -> T {
        lock(&self.0[index]).take().expect("each place is filled, and is taken once")
    }
}

impl<J: Send> Handover<J> {
    /// The results of `work` on these jobs, in order. `done` is called after each.
    #[inline(never)]
    pub fn map<R: Send>(self, work: &(dyn Fn(J) -> R + Sync), done: &(dyn Fn() + Sync)) -> Vec<R> {
        results(self.len(), &|index| work(self.take(index)), done)
    }
}

#[inline(never)]
fn results<R: Send>(
    count: usize,
    task: &(dyn Fn(usize) -> R + Sync),
    done: &(dyn Fn() + Sync),
) -> Vec<R> {
    let mut places = Handover(Vec::with_capacity(count));
    for _ in 0..count {
        places.push(None);
    }
    run_all(count, &|index| {
        let result = task(index);
        *lock(&places.0[index]) = Some(result);
        done();
    });
    let mut results = Vec::with_capacity(count);
    for index in 0..count {
        results.push(places.take(index));
    }
    results
}

/// The results of `work` on each job, in order. A job should take some microseconds at least.
pub fn map<J: Send, R: Send>(
    jobs: impl IntoIterator<Item = J>,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    fn nothing() {}
    Handover::of(jobs).map(&work, &nothing)
}

/// Runs both closures, on two threads if one is free.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    const ONCE: &str = "each closure runs once";
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(&mut || a = Some(first.take().expect(ONCE)()), &mut || {
        b = Some(second.take().expect(ONCE)())
    });
    (a.expect(ONCE), b.expect(ONCE))
}

/// Fills `cell` without holding its lock during `build`. A rayon thread that waits inside `build`
/// may pick up a task that wants the same cell, which would deadlock in `get_or_init`.
pub fn get_or_build<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    #[inline(never)]
    fn keep<T>(cell: &OnceLock<T>, value: T) -> &T {
        cell.get_or_init(|| value)
    }
    match cell.get() {
        Some(value) => value,
        None => keep(cell, build()),
    }
}

/// Scratch space that tasks take in turn, so that there is only one of it for each thread.
#[derive(Debug)]
pub struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// Runs `work` on an idle item, or on a `new` one.
    pub fn with<R>(&self, new: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let spare = lock(&self.0).pop();
        let mut item = spare.unwrap_or_else(new);
        let result = work(&mut item);
        lock(&self.0).push(item);
        result
    }

    pub fn into_items(self) -> Vec<T> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// 0, and then the running totals.
pub fn prefix_sums(counts: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    std::iter::once(0).chain(counts.scan(0, |total, count| {
        *total += count;
        Some(*total)
    }))
}

/// Cuts `items` into consecutive parts with these lengths, which must fit.
pub fn split<T>(mut items: &mut [T], lengths: impl Iterator<Item = usize>) -> Vec<&mut [T]> {
    lengths.map(|len| items.split_off_mut(..len).expect("the lengths fit")).collect()
}

/// The parts one after another, copied on all threads.
#[inline(never)]
pub fn concatenate<T: Copy + Send + Zeroable>(parts: Vec<Vec<T>>) -> Vec<T> {
    let mut whole = bytemuck::zeroed_vec(parts.iter().map(Vec::len).sum());
    let places = split(&mut whole, parts.iter().map(Vec::len));
    map(places.into_iter().zip(parts), |(place, part)| place.copy_from_slice(&part));
    whole
}

/// `item(0)`, `item(1)` and so on, on all threads.
pub fn tabulate<T: Send + Zeroable>(len: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    fill(len, &|first, items| {
        for (offset, place) in items.iter_mut().enumerate() {
            *place = item(first + offset);
        }
    })
}

/// `write` is given each chunk with the index of its first item.
#[inline(never)]
fn fill<T: Send + Zeroable>(len: usize, write: &(dyn Fn(usize, &mut [T]) + Sync)) -> Vec<T> {
    let mut items = bytemuck::zeroed_vec(len);
    map(items.chunks_mut(GRAIN).enumerate(), |(chunk, items)| write(chunk * GRAIN, items));
    items
}

/// The array with `value(i)` at `places[i]`, where `places` is a permutation.
pub fn scatter(places: &[u32], value: impl Fn(usize) -> u32 + Sync) -> Vec<u32> {
    fill_shared(places.len(), &|indices, cells| {
        for (&place, index) in places[indices.clone()].iter().zip(indices) {
            cells[place as usize].store(value(index), Ordering::Relaxed);
        }
    })
}

type WriteShared<'a> = dyn Fn(Range<usize>, &[AtomicU32]) + Sync + 'a;

/// `write` is given each chunk of `0..len`, and the whole array.
fn fill_shared(len: usize, write: &WriteShared<'_>) -> Vec<u32> {
    let cells: Vec<AtomicU32> = bytemuck::zeroed_vec(len);
    run_all(len.div_ceil(GRAIN), &|chunk| {
        write(chunk * GRAIN..len.min((chunk + 1) * GRAIN), &cells)
    });
    cells.into_iter().map(AtomicU32::into_inner).collect()
}
