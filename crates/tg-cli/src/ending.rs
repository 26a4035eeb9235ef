//! Runs that end early, for want of memory or by a signal. Neither leaves a temporary file.

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mimalloc::MiMalloc;
use tg_io::OutputFile;

/// mimalloc, with an error message in place of an abort. It keeps freed memory and asks for huge
/// pages, and page faults are much of a short run.
pub struct Allocator;

#[allow(unsafe_code)]
// SAFETY: each call goes to mimalloc with the same arguments, and its result comes back unchanged.
// Where that is null, the process ends without unwinding.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        or_end(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        or_end(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and the block is mimalloc's.
        or_end(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract, and the block is mimalloc's.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline]
fn or_end(block: *mut u8) -> *mut u8 {
    if block.is_null() { out_of_memory() } else { block }
}

/// Allocates nothing.
#[cold]
fn out_of_memory() -> ! {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    if IS_TOLD.swap(true, Ordering::Relaxed) {
        // Another thread is ending the run, unless it waits for a lock that this one holds.
        std::thread::sleep(Duration::from_secs(2));
    } else {
        let message = "error: there is not enough memory; free some, raise the limit (ulimit -v), \
                       or use fewer sites or --threads\n";
        _ = io::stderr().write_all(message.as_bytes());
        OutputFile::discard_all();
    }
    // The other threads still run, so nothing may be torn down.
    #[cfg(unix)]
    signal_hook::low_level::exit(1);
    #[cfg(not(unix))]
    std::process::exit(1)
}

/// The standard library maps a stack for signals in each new thread, and panics if it cannot. A
/// parser that panics on a damaged file gets an error of its own.
pub fn word_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>();
        match message.is_some_and(|message| message.contains("alternative stack")) {
            true => out_of_memory(),
            false if tg_read::input::is_panic_caught() => {}
            false => usual(panic),
        }
    }));
}

/// From now on, Ctrl-C and its like remove the unfinished files before they end the run.
pub fn clean_up_on_signals() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| _ = listen());
}

#[cfg(unix)]
fn listen() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // What `nohup` or a shell has set to be ignored must stay so. Only Linux tells without `unsafe`.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let ignored = mask.unwrap_or(1 << (SIGHUP - 1));
    let wanted =
        [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let mut signals = signal_hook::iterator::Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            OutputFile::discard_all();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    // Only now, since without that thread a signal would be swallowed.
    { wanted }.try_for_each(|signal| handle.add_signal(signal))
}

#[cfg(not(unix))]
fn listen() -> Result<(), ctrlc::Error> {
    /// The status with which Ctrl-C ends a program on Windows.
    const INTERRUPTED: u32 = 0xc000_013a;
    ctrlc::set_handler(|| {
        OutputFile::discard_all();
        std::process::exit(INTERRUPTED as i32)
    })
}
