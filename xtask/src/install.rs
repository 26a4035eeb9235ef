//! `cargo xtask install-check`: installs `tg` and the Python package outside the checkout, in each
//! way that users do, and runs the examples of the README and of docs/python.md.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{cargo, execute, root};

#[derive(clap::Args)]
pub struct Options {
    /// Check only this one
    part: Option<Part>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The command, by cargo: from git and from its archives
    Command,
    /// The Python package, by pip: from its folder, from git and from its sdist. With
    /// MATURIN_PEP517_ARGS="--profile dev" it builds sooner
    Python,
}

pub fn run(options: &Options) -> Result<()> {
    let head = Command::new("git").current_dir(root()).args(["rev-parse", "HEAD"]).output()?;
    let (url, head) = (format!("file://{}", root().display()), String::from_utf8(head.stdout)?);
    if options.part != Some(Part::Python) {
        check_command(&url, head.trim())?;
    }
    if options.part != Some(Part::Command) {
        check_python(&url, head.trim())?;
    }
    Ok(())
}

fn check_command(url: &str, head: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let install = |name: &str| {
        let mut command = cargo();
        command.current_dir(scratch.path()).args(["install", "--root", name]);
        // The two builds share their third-party crates.
        command.args(["--target-dir", "build"]);
        command
    };

    execute(install("from-git").args(["--locked", "--git", url, "--rev", head, "tg-cli"]))?;
    run_example(&scratch.path().join("from-git/bin/tg"))?;

    // The crates are in no registry, so each archive stands in for its own name there.
    let mut package = cargo();
    package.args(["package", "--workspace", "--no-verify", "--target-dir"]).arg(scratch.path());
    for unpublished in ["tg-benches", "tg-python", "tg-testkit", "xtask"] {
        package.args(["--exclude", unpublished]);
    }
    execute(&mut package)?;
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

/// Each install goes into a fresh environment, which has only NumPy beside it.
fn check_python(url: &str, head: &str) -> Result<()> {
    let (scratch, package) = (tempfile::tempdir()?, root().join("crates/tg-python"));
    let target =
        std::env::var_os("CARGO_TARGET_DIR").map_or(scratch.path().join("build"), Into::into);
    let install = |name: &str, source: &OsStr| -> Result<PathBuf> {
        let programs = scratch.path().join(name).join("bin");
        execute(Command::new("python3").args(["-m", "venv"]).arg(scratch.path().join(name)))?;
        let mut pip = Command::new(programs.join("pip"));
        pip.args(["install", "--quiet", "--disable-pip-version-check"]).arg(source);
        // The builds share their third-party crates.
        execute(pip.env("CARGO_TARGET_DIR", &target))?;
        Ok(programs)
    };

    let maturin = install("tools", "maturin".as_ref())?.join("maturin");
    execute(
        Command::new(maturin).current_dir(&package).args(["sdist", "--out"]).arg(scratch.path()),
    )?;
    let sdist =
        scratch.path().join(format!("transmission_graphs-{}.tar.gz", env!("CARGO_PKG_VERSION")));
    let git = format!("git+{url}@{head}#subdirectory=crates/tg-python");
    for (name, source) in
        [("folder", package.as_os_str()), ("git", git.as_ref()), ("sdist", sdist.as_ref())]
    {
        let programs = install(name, source)?;
        run_example(&programs.join("tg"))?;
        let python = || Command::new(programs.join("python"));
        execute(python().args([
            "-I",
            "-c",
            "import transmission_graphs as tg; tg.Network([0], 1).hops(0, 0)",
        ]))?;
        // The manual goes on to use these.
        execute(python().args([
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "networkx",
            "pandas",
            "scipy",
        ]))?;
        execute(python().current_dir(root()).args(["-I", "-m", "doctest", "docs/python.md"]))?;
        println!("the install from {name} runs the examples of the README and of docs/python.md");
    }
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
