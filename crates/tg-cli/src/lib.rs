//! The `tg` command: who reaches whom in a network of sites with ranges.
//!
//! It holds arguments, progress and wording. Files belong to `tg-io`, and algorithms to the crates
//! below that. It is a library only so that the Python package can hold the same command, and has no API.

mod commands;
mod ending;
mod help;
mod input;
mod oracle;
mod output;
mod progress;
mod question;
mod roots;
mod settings;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{CommandFactory, FromArgMatches, Parser};

#[global_allocator]
static ALLOCATOR: ending::Allocator = ending::Allocator;

/// Who reaches whom in a network of sites with ranges
///
/// A site links to every site that lies within its range, so a link may go one way only. That range
/// is a disk, unless --radio or --terrain work the links out from heights, powers and the ground.
#[derive(Parser)]
#[command(name = "tg", version, after_help = "Example:\n  tg summary masts.csv")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn run(cli: Cli) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    pool.use_current_thread()
        .build_global()
        .context("cannot start the threads, perhaps for want of memory; try --threads 1")?;
    cli.command.run()
}

fn parse(arguments: Vec<OsString>) -> Cli {
    let is_long = !arguments.iter().any(|argument| argument == "-h");
    let mut tg = help::lay_out(Cli::command(), is_long);
    Cli::from_arg_matches(
        &tg.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit()),
    )
    .unwrap_or_else(|error| error.format(&mut tg).exit())
}

/// Runs the command. The first of `arguments` is its name. It may end the process, and starts
/// rayon's global threads, so a process calls it once.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> ExitCode {
    ending::word_panics();
    let Err(error) = run(parse(arguments)) else { return ExitCode::SUCCESS };
    if let Some(usage) = error.downcast_ref::<clap::Error>() {
        usage.exit();
    }
    if error.downcast_ref::<io::Error>().is_some_and(|why| why.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::FAILURE
}

/// An error that ends the run with the status for bad usage.
fn usage_error(message: &str) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{message}\n")).into()
}
