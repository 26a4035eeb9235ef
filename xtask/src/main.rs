//! Project tasks, run as `cargo xtask TASK`.

mod bench;
#[cfg(test)]
mod circles;
mod fixtures;
mod install;
mod keywords;
#[cfg(test)]
mod tidy;
mod verify;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask", about)]
enum Task {
    /// Check every oracle, spanner and search against an exact brute force
    Verify(verify::Options),
    /// Measure the figures in docs/
    Bench(bench::Options),
    /// Write fixtures/ from seeds
    Fixtures,
    /// Write the types of the Python package's keywords from the table of options
    Keywords,
    /// Install tg and the Python package as users do, and run their examples
    InstallCheck(install::Options),
    /// Run the lints and the tests, as CI does
    Ci,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Verify(options) => verify::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Fixtures => fixtures::run(),
        Task::Keywords => keywords::run(),
        Task::InstallCheck(options) => install::run(&options),
        Task::Ci => execute(Command::new("bash").arg(root().join(".ci/run"))),
    }
}

/// The top of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

fn execute(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}
