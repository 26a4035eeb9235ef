//! Project tasks, run as `cargo xtask TASK`.

mod verify;

use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask", about)]
enum Task {
    /// Check every oracle, spanner and search against an exact brute force
    Verify(verify::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify(options) => verify::run(&options),
    }
}
