//! What goes to standard error while a command works.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use tg_base::progress;
use tg_io::Notice;

/// Quicker work shows nothing, so that nothing flickers.
const PATIENCE: Duration = Duration::from_millis(400);

/// An estimate from less than this share, or this time, would jump about.
const TELLING_SHARE: f64 = 0.02;
const TELLING_TIME: Duration = Duration::from_secs(1);
const BAR_WIDTH: usize = 20;

/// Runs `work`. If that takes a while, a terminal shows `label` and the time so far, and for a loop
/// with a meter its share and an estimate of the rest.
pub fn stage<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    stage_with_news(label, |_| work())
}

/// [`stage`] for work that tells how far it has come, through the function that it is given.
pub fn stage_with_news<T>(label: &'static str, work: impl FnOnce(&dyn Fn(String)) -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    show_during(label, &mut |tell| result = work.take().map(|work| work(tell)));
    result.expect("the work was run")
}

/// What tells the news of a stage.
type Tell<'a> = &'a dyn Fn(String);

/// It is not generic, so that its thread is compiled once and not for each stage.
fn show_during(label: &'static str, work: &mut dyn FnMut(Tell)) {
    if !io::stderr().is_terminal() {
        return work(&drop);
    }
    progress::watch();
    let (running, news) = mpsc::channel::<String>();
    let show = move || {
        let style = ProgressStyle::with_template("{wide_msg}");
        let line = ProgressBar::no_length()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let (start, mut text) = (Instant::now(), label.to_owned());
        loop {
            match news.recv_timeout(PATIENCE / 4) {
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {}
                Ok(news) => text = format!("{label}: {news}"),
            }
            if start.elapsed() >= PATIENCE {
                line.set_message(status(&text, start.elapsed(), progress::current()));
            }
        }
        line.finish_and_clear();
    };
    thread::scope(|scope| {
        // Without the memory for a thread, the work goes on unseen.
        _ = thread::Builder::new().spawn_scoped(scope, show);
        let running = running;
        work(&|news| _ = running.send(news))
    })
}

fn status(text: &str, elapsed: Duration, meter: Option<(f64, Duration)>) -> String {
    let elapsed = clock(elapsed.as_secs_f64());
    let Some((share, taken)) = meter else { return format!("{text} ({elapsed})") };
    let (bar, percent) = ("#".repeat((share * BAR_WIDTH as f64) as usize), (share * 100.0) as u32);
    let left = match (TELLING_SHARE..1.0).contains(&share) && taken >= TELLING_TIME {
        true => {
            format!(", about {} left", clock((taken.as_secs_f64() * (1.0 - share) / share).ceil()))
        }
        false => String::new(),
    };
    format!("{text} [{bar:-<BAR_WIDTH$}] {percent}% ({elapsed}{left})")
}

fn clock(seconds: f64) -> String {
    match seconds as u64 {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", (seconds + 30) / 60),
        seconds => format!("{} h", (seconds + 1800) / 3600),
    }
}

/// Points to what the user may want next.
pub fn hint(hint: &str) {
    _ = writeln!(io::stderr(), "hint: {hint}");
}

/// Tells of something during a stage, in place of its line, which is then drawn again below.
pub fn interject(notice: &Notice) {
    if io::stderr().is_terminal() {
        _ = write!(io::stderr(), "\r\x1b[K");
    }
    notify(&[notice]);
}

/// Tells the user what was assumed or left out.
pub fn notify(notices: &[impl Display]) {
    for notice in notices {
        _ = writeln!(io::stderr(), "note: {notice}");
    }
}

#[test]
fn a_metered_loop_shows_its_share_and_the_time_left() {
    let seconds = Duration::from_secs;
    let shown = |meter| status("building", seconds(70), meter);
    assert_eq!(shown(None), "building (70 s)");
    assert_eq!(shown(Some((0.01, seconds(60)))), "building [--------------------] 1% (70 s)");
    assert_eq!(
        shown(Some((0.25, seconds(60)))),
        "building [#####---------------] 25% (70 s, about 3 min left)"
    );
}
