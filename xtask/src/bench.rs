//! `cargo xtask bench`: builds `tg` and a suite of benches/ for release, and runs the suite.

use std::process::Command;

use anyhow::Result;

use crate::{cargo, execute};

#[derive(clap::Args)]
pub struct Options {
    /// A suite in benches/src/bin, or `all`
    #[arg(default_value = "summary")]
    suite: String,
    /// The parts of the suite to run [default: all but those that take very long]
    parts: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut suites = Vec::new();
    for entry in std::fs::read_dir(crate::root().join("benches/src/bin"))? {
        suites.extend(entry?.path().file_stem().map(|name| name.to_string_lossy().into_owned()));
    }
    suites.retain(|suite| suite != "peer");
    suites.sort();
    let chosen: Vec<&String> =
        suites.iter().filter(|s| [s, "all"].contains(&&*options.suite)).collect();
    anyhow::ensure!(
        !chosen.is_empty(),
        "no suite {:?}; there are {}",
        options.suite,
        suites.join(", ")
    );

    let mut build = cargo();
    build.args([
        "build",
        "--release",
        "-p",
        "tg-cli",
        "-p",
        "tg-benches",
        "--bin=tg",
        "--bin=peer",
    ]);
    execute(build.args(chosen.iter().map(|suite| format!("--bin={suite}"))))?;
    let release = std::env::current_exe()?.with_file_name("../release");
    chosen
        .iter()
        .try_for_each(|suite| execute(Command::new(release.join(suite)).args(&options.parts)))
}
