//! Runs each call on threads of the package's own, while the caller waits without the GIL.
//!
//! That lets the caller heed Ctrl-C whatever the work is doing. Rayon's global pool would not do: it
//! cannot be made again after a fork, which leaves its threads behind. So nothing that may use rayon
//! runs outside [`run`] and [`run_borrowing`].

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::error::Outcome;

/// How long a signal may wait for its handler.
const PATIENCE: Duration = Duration::from_millis(50);

/// As much as the main thread has, on which the command does the same work.
const STACK: usize = 8 << 20;

/// Its work stops once neither [`STATE`] nor a waiting caller holds it.
struct Pool {
    threads: rayon::ThreadPool,
    stop: Arc<AtomicBool>,
    /// As it was asked for.
    count: usize,
    process: u32,
}

impl Pool {
    fn new(count: usize) -> PyResult<Self> {
        let stop = Arc::new(AtomicBool::new(false));
        let flag = stop.clone();
        let threads = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .stack_size(STACK)
            .thread_name(|number| format!("tg-{number}"))
            .start_handler(move |_| tg_base::parallel::stop_when(flag.clone()))
            .build()
            .map_err(|why| PyOSError::new_err(format!("cannot start the threads: {why}")))?;
        Ok(Self { threads, stop, count, process: std::process::id() })
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

struct State {
    pool: Option<Arc<Pool>>,
    /// 0 is one for each core.
    count: usize,
}

static STATE: Mutex<State> = Mutex::new(State { pool: None, count: 0 });

/// It is locked only under the GIL, which a thread that forks holds, so no child finds it locked.
fn state(_: Python<'_>) -> MutexGuard<'static, State> {
    let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
    // Dropping the parent's pool would take locks that its threads may have held.
    std::mem::forget(state.pool.take_if(|pool| pool.process != std::process::id()));
    state
}

fn pool(py: Python<'_>) -> PyResult<Arc<Pool>> {
    let mut state = state(py);
    if let Some(pool) = &state.pool {
        return Ok(pool.clone());
    }
    let pool = Arc::new(Pool::new(state.count)?);
    Ok(state.pool.insert(pool).clone())
}

#[pyfunction]
pub fn set_threads(py: Python<'_>, count: usize) {
    *state(py) = State { pool: None, count };
}

/// The result of `job`, or the exception of a signal's handler. In that case later calls get a new
/// pool, and the job ends at its next parallel task once no other caller waits for the old one.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    let (pool, (sender, receiver)) = (pool(py)?, mpsc::sync_channel(1));
    pool.threads.spawn(move || report(job, &sender));
    let outcome = wait_for(py, receiver).inspect_err(|_| {
        state(py).pool.take_if(|current| Arc::ptr_eq(current, &pool));
    });
    Ok(outcome??)
}

/// [`run`] for a job that reads the caller's arrays in place, so that the call cannot end before it does.
/// It must consist of short parallel tasks. It has a pool to itself, since a thread that waits for
/// one of those could otherwise take up the long job of another caller.
pub fn run_borrowing<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    let (idle, count) = {
        let mut state = state(py);
        (state.pool.take_if(|pool| Arc::strong_count(pool) == 1), state.count)
    };
    let pool = idle.map_or_else(|| Pool::new(count).map(Arc::new), Ok)?;
    let outcome = pool.threads.in_place_scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(1);
        scope.spawn(move |_| report(job, &sender));
        wait_for(py, receiver).inspect_err(|_| pool.stop.store(true, Ordering::Relaxed))
    })?;
    let mut state = state(py);
    if state.count == pool.count {
        state.pool.get_or_insert(pool);
    }
    Ok(outcome?)
}

fn report<T>(job: impl FnOnce() -> T, sender: &SyncSender<thread::Result<T>>) {
    _ = sender.send(catch_unwind(AssertUnwindSafe(job)));
}

fn wait_for<T: Send>(py: Python<'_>, mut receiver: Receiver<thread::Result<T>>) -> PyResult<T> {
    loop {
        let receiver = &mut receiver;
        if let Ok(ending) = py.detach(move || receiver.recv_timeout(PATIENCE)) {
            return Ok(ending.unwrap_or_else(|panic| resume_unwind(panic)));
        }
        py.check_signals()?;
    }
}
