//! The Python package against SciPy and against the Rust batch, for docs/python.md.
//!
//! Parts: `scipy`, `pairs`. It installs the package and SciPy in an environment under the build
//! folder, unless `TG_PYTHON` names an interpreter that has both.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Result, bail, ensure};
use tg_benches::process::scratch;
use tg_benches::{Table, fastest, millis, random_pairs, ratio, wanted};
use tg_io::{AskOptions, Sites};
use tg_workload::Workload;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SITES: usize = 1_000_000;
const PAIRS: usize = 4_000_000;

/// The two batches take turns, since a busy host can slow one of them by half for seconds on end.
const TURNS: usize = 7;

/// The others have so many links that SciPy's lists of them fill the memory.
const WORKLOADS: [Workload; 4] =
    [Workload::Critical, Workload::Heavy, Workload::Towns, Workload::Diodes];

fn main() -> Result<()> {
    let python = interpreter()?;
    let measure = |part: &str| -> Result<Vec<f64>> {
        let mut command = Command::new(&python);
        command.args([concat!(env!("CARGO_MANIFEST_DIR"), "/python_peer.py"), part]);
        command.args([scratch("sites.f64")?, scratch("pairs.u32")?]);
        let output = command.stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "{command:?} failed: {}", output.status);
        String::from_utf8(output.stdout)?.split_whitespace().map(|word| Ok(word.parse()?)).collect()
    };
    if wanted("scipy") {
        against_scipy(&measure)?;
    }
    if wanted("pairs") {
        against_rust(&measure)?;
    }
    Ok(())
}

/// The figures that python_peer.py prints for a part.
type Measure<'a> = &'a dyn Fn(&str) -> Result<Vec<f64>>;

fn interpreter() -> Result<PathBuf> {
    if let Some(python) = std::env::var_os("TG_PYTHON") {
        return Ok(python.into());
    }
    let (folder, package) =
        (scratch("python")?, concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/tg-python"));
    let python = folder.join("bin/python");
    ensure!(
        Command::new("python3").args(["-m", "venv"]).arg(&folder).status()?.success(),
        "no venv"
    );
    let install = ["-m", "pip", "install", "--quiet", "scipy", package];
    ensure!(Command::new(&python).args(install).status()?.success(), "pip failed");
    Ok(python)
}

/// Writes the sites for Python, and gives them as it will have them.
fn write_sites(workload: Workload) -> Result<Sites> {
    let network = workload.network(SITES, 1);
    let rows =
        network.sites().iter().flat_map(|site| [site.position[0], site.position[1], site.radius]);
    std::fs::write(scratch("sites.f64")?, Vec::from_iter(rows.flat_map(f64::to_ne_bytes)))?;
    let positions = Vec::from_iter(network.sites().iter().flat_map(|site| site.position));
    let radii = Vec::from_iter(network.sites().iter().map(|site| site.radius));
    Ok(Sites::from_coordinates(2, &positions, &radii)?)
}

fn against_scipy(measure: Measure) -> Result<()> {
    let columns = [
        "workload",
        "links",
        "`components()`",
        "SciPy",
        "speed-up",
        "`links()`",
        "SciPy",
        "speed-up",
    ];
    let table = Table::new("From arrays to arrays, 10^6 sites", &columns);
    for workload in WORKLOADS {
        write_sites(workload)?;
        let [a, b, c, d, links] = measure("scipy")?[..] else { bail!("five figures are needed") };
        let cells = |ours, theirs| {
            [format!("{} ms", millis(ours)), format!("{theirs:.1} s"), ratio(theirs, ours)]
        };
        let first = [workload.name().into(), format!("{:.1} million", links / 1e6)];
        table.row(&[&first[..], &cells(a, b), &cells(c, d)].concat());
    }
    Ok(())
}

fn against_rust(measure: Measure) -> Result<()> {
    let table =
        Table::new("Nanoseconds a pair, in a batch", &["workload", "Python", "Rust", "ratio"]);
    for workload in WORKLOADS {
        let sites = write_sites(workload)?;
        // A lattice has a few sites less than were asked for.
        let pairs = random_pairs(sites.len(), PAIRS, 1);
        let numbers = pairs.iter().flat_map(|(from, to)| [from.get(), to.get()]);
        std::fs::write(scratch("pairs.u32")?, Vec::from_iter(numbers.flat_map(u32::to_ne_bytes)))?;
        let (mut rust, mut python) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..TURNS {
            let (answers, ours) = fastest(8, || sites.reaches(&pairs, &AskOptions::default()));
            let [theirs, count] = measure("pairs")?[..] else { bail!("two figures are needed") };
            let yes = answers?.iter().filter(|&&yes| yes).count();
            ensure!(yes as f64 == count, "the answers differ");
            (rust, python) = (rust.min(ours), python.min(theirs));
        }
        let each = |seconds: f64| format!("{:.1}", seconds * 1e9 / PAIRS as f64);
        table.row(&[workload.name().into(), each(python), each(rust), ratio(python, rust)]);
    }
    Ok(())
}
