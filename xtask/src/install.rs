//! `cargo xtask install-check`: installs `tg` outside the checkout in both ways that users do, and
//! runs the README's example with it.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{cargo, execute, root};

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let install = |name: &str| {
        let mut command = cargo();
        command.current_dir(scratch.path()).args(["install", "--root", name]);
        // The two builds share their third-party crates.
        command.args(["--target-dir", "build"]);
        command
    };

    let url = format!("file://{}", root().display());
    let head = Command::new("git").current_dir(root()).args(["rev-parse", "HEAD"]).output()?;
    let head = String::from_utf8(head.stdout)?;
    execute(install("from-git").args(["--locked", "--git", &url, "--rev", head.trim(), "tg-cli"]))?;
    run_example(&scratch.path().join("from-git/bin/tg"))?;

    // The crates are in no registry, so each archive stands in for its own name there.
    execute(
        cargo().args(["package", "--workspace", "--no-verify", "--target-dir"]).arg(scratch.path()),
    )?;
    let mut from_archives = install("from-archives");
    let version = env!("CARGO_PKG_VERSION");
    for entry in std::fs::read_dir(scratch.path().join("package"))? {
        let archive = entry?.path();
        let file = archive.file_name().unwrap_or_default().to_string_lossy();
        let Some(name) = file.strip_suffix(&format!("-{version}.crate")) else { continue };
        execute(Command::new("tar").current_dir(scratch.path()).arg("-xzf").arg(&archive))?;
        let folder = scratch.path().join(format!("{name}-{version}"));
        from_archives.arg("--config").arg(format!("patch.crates-io.{name}.path={folder:?}"));
    }
    execute(from_archives.args(["--path", &format!("tg-cli-{version}")]))?;
    run_example(&scratch.path().join("from-archives/bin/tg"))?;
    println!("both installs run the README's example");
    Ok(())
}

/// Runs each `$ tg …` line of the README, and compares what it prints with the lines below it.
fn run_example(tg: &Path) -> Result<()> {
    let readme = std::fs::read_to_string(root().join("README.md"))?;
    let examples: Vec<&str> = readme.split("\n$ tg ").skip(1).collect();
    ensure!(!examples.is_empty(), "the README has no example");
    for example in examples {
        let (line, rest) = example.split_once('\n').unwrap_or((example, ""));
        let expected = rest.split("```").next().unwrap_or_default();
        let mut shell = Command::new("sh");
        shell.current_dir(root()).arg("-c").arg(format!("\"$0\" {line}")).arg(tg);
        let output = shell.output().context("cannot run sh")?;
        let found = String::from_utf8_lossy(&output.stdout);
        ensure!(
            output.status.success() && found.trim() == expected.trim(),
            "`tg {line}` printed\n{found}{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
    Ok(())
}
