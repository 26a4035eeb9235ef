//! What goes to standard error while a command works.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Quicker work shows nothing, so that nothing flickers.
const PATIENCE: Duration = Duration::from_millis(400);

/// Runs `work`. If that takes a while, a terminal shows `label` and the time so far.
pub fn stage<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, end) = mpsc::channel::<()>();
    let show = move || {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
        let spinner = ProgressBar::new_spinner().with_style(style).with_message(label);
        let mut wait = PATIENCE;
        while end.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            spinner.tick();
            wait = PATIENCE / 4;
        }
        spinner.finish_and_clear();
    };
    thread::scope(|scope| {
        scope.spawn(show);
        let _running = running;
        work()
    })
}

/// Tells the user what was assumed or left out.
pub fn notify(notices: &[String]) {
    for notice in notices {
        _ = writeln!(io::stderr(), "note: {notice}");
    }
}
