//! Whole runs of the planning commands against `tg summary` and a peer, for docs/planning.md.
//!
//! Parts: `critical`, `range`, `cover`, `place`, `path`, `peer`, `growth`, `limit`, `best`, `optimum`, `grid`. Only when named: the path of a
//! list with longitudes and latitudes.

mod peer;
mod quality;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tg_base::random::Random;
use tg_benches::process::{Run, program, race, scratch, site_file};
use tg_benches::{Part, Table, in_child, millis, peak_bytes, ratio, report_to_parent, run_parts};
use tg_io::{SiteId, Sites};
use tg_workload::Workload;

const MILLION: usize = 1_000_000;

/// Each time is the median of this many runs. `summary` is short, and gets more.
const ROUNDS: usize = 3;

fn main() -> Result<()> {
    report_to_parent(|arguments| {
        let figures =
            peer::measure(&Sites::read(&arguments[0], &Default::default())?, &arguments[1])?;
        Ok([&figures[..], &[peak_bytes()?]].concat())
    })?;
    let parts: [Part; 11] = [
        ("critical", || against_summary(MILLION, &["critical FILE ROOT", "critical FILE"])),
        ("range", || {
            against_summary(
                MILLION,
                &["range FILE", "range FILE --scale", "range FILE ROOT FAR --scale"],
            )
        }),
        ("cover", || {
            against_summary(
                MILLION,
                &["cover FILE --points POINTS", "cover FILE ROOT --points POINTS"],
            )
        }),
        ("place", || {
            let lines = [
                "place FILE --count 10 --candidates ROOFS",
                "place FILE --count 10 --new-radius 2000",
            ];
            against_summary(MILLION / 10, &lines)
        }),
        ("path", || against_summary(MILLION, &["path FILE ROOT FAR --by length"])),
        ("peer", against_peer),
        ("growth", growth),
        ("limit", within_a_limit),
        ("best", best_against_default),
        ("optimum", quality::against_all_sets),
        ("grid", quality::against_grid),
    ];
    run_parts(&parts)?;
    let is_file = |argument: &String| parts.iter().all(|(name, _)| name != argument);
    std::env::args().skip(1).filter(is_file).try_for_each(|path| own_file(Path::new(&path)))
}

/// What the capitals in a command line stand for.
struct Input {
    file: PathBuf,
    /// The first site of the largest component, and the site that is the most hops from it.
    root: String,
    far: String,
    /// As many points as there are sites, and a tenth as many candidates.
    points: PathBuf,
    roofs: PathBuf,
}

impl Input {
    /// The points are uniform in the box of the sites. A candidate is like one site, and near another.
    fn new(file: PathBuf) -> Result<Self> {
        let (sites, mut random) = (Sites::read(&file, &Default::default())?, Random::new(2));
        let (components, count) = (sites.components(), sites.len());
        let (numbers, all) = (components.stable_numbers(), (0..count as u32).map(SiteId::new));
        let is_in_largest =
            |site: &SiteId| numbers[components.of_sites()[site.index()].index()] == 0;
        let root = all.clone().find(is_in_largest).context("there are no sites")?;
        let far = *sites.bfs(&[root], &Default::default()).reached().last().unwrap_or(&root);
        let [root, far] =
            [root, far].map(|site| sites.ids().get(site).unwrap_or_default().to_string());

        let positions = Vec::from_iter(all.filter_map(|site| sites.coordinates(site)));
        let bounds = tg_geom::bounds::Bounds::of(positions.iter().copied());
        let (axes, places) =
            (sites.frame().axes().join(","), if sites.frame().is_geographic() { 6 } else { 0 });
        let points = write_once(&file, "points", &axes, count, &mut || {
            let [x, y] = [0, 1].map(|axis| random.uniform(bounds.low[axis], bounds.high[axis]));
            format!("{x:.places$},{y:.places$}")
        })?;
        let (mut random, spread) = (Random::new(3), if places == 0 { 1000.0 } else { 0.01 });
        let roofs = write_once(&file, "roofs", &format!("{axes},radius"), count / 10, &mut || {
            let (near, like) =
                (positions[random.below(count)], SiteId::new(random.below(count) as u32));
            let [x, y] = [0, 1].map(|axis| near[axis] + spread * random.normal());
            format!("{x:.places$},{y:.places$},{}", sites.radius(like).unwrap_or_default())
        })?;
        Ok(Self { file, root, far, points, roofs })
    }

    fn command(&self, line: &str) -> Result<Command> {
        let mut command = program("tg", [])?;
        for word in line.split(' ') {
            match word {
                "FILE" => command.arg(&self.file),
                "ROOT" => command.arg(&self.root),
                "ROOTS" => command.args((0..1000).map(|root| root.to_string())),
                "FAR" => command.arg(&self.far),
                "POINTS" => command.arg(&self.points),
                "ROOFS" => command.arg(&self.roofs),
                _ => command.arg(word),
            };
        }
        Ok(command)
    }

    fn median(&self, rounds: usize, line: &str) -> Result<Run> {
        race(rounds, [self.command(line)?]).map(|[run]| run)
    }
}

fn write_once(
    sites: &Path,
    kind: &str,
    header: &str,
    rows: usize,
    row: &mut dyn FnMut() -> String,
) -> Result<PathBuf> {
    let path = scratch(&format!("{}-{kind}.csv", sites.file_stem().unwrap_or_default().display()))?;
    if !path.exists() {
        let mut out = BufWriter::new(File::create(&path)?);
        writeln!(out, "{header}")?;
        (0..rows).try_for_each(|_| writeln!(out, "{}", row()))?;
        out.flush()?;
    }
    Ok(path)
}

fn title(line: &str) -> String {
    format!("`{}`", line.replace(" FILE", ""))
}

fn against_summary(sites: usize, lines: &[&str]) -> Result<()> {
    let titles = Vec::from_iter(lines.iter().map(|line| title(line)));
    let columns = [
        &["workload", "`summary`"][..],
        &Vec::from_iter(titles.iter().map(String::as_str)),
        &["memory"],
    ];
    let table = Table::new(&format!("{sites} sites"), &columns.concat());
    for workload in Workload::ALL {
        let input = Input::new(site_file(workload, sites)?)?;
        let summary = input.median(3 * ROUNDS, "summary FILE")?;
        let runs: Vec<Run> =
            lines.iter().map(|line| input.median(ROUNDS, line)).collect::<Result<_>>()?;
        let mut cells = vec![workload.name().to_owned(), summary.millis()];
        cells.extend(
            runs.iter()
                .map(|run| format!("{} ({})", run.millis(), ratio(run.seconds, summary.seconds))),
        );
        cells.extend(runs.iter().max_by(|a, b| a.peak.total_cmp(&b.peak)).map(Run::megabytes));
        table.row(&cells);
    }
    Ok(())
}

/// The peer's times leave out the reading of the file, and those of tg do not.
fn against_peer() -> Result<()> {
    let columns = [
        "workload",
        "`critical ROOT`",
        "`path --by length`",
        "kiddo",
        "kiddo and petgraph",
        "peer memory",
    ];
    let table = Table::new("Against listing the links, 10^6 sites", &columns);
    for workload in [Workload::Dense, Workload::Towns] {
        let input = Input::new(site_file(workload, MILLION)?)?;
        let ours = input.median(ROUNDS, "critical FILE ROOT")?;
        let path = input.median(ROUNDS, "path FILE ROOT FAR --by length")?;
        let [listing, all, total, peak] =
            in_child(&[&input.file.to_string_lossy(), &input.root])?[..]
        else {
            anyhow::bail!("the peer gives four figures");
        };
        let counts =
            ours.output.lines().filter_map(|line| line.rsplit(',').next()?.parse::<f64>().ok());
        let sum: f64 = counts.sum();
        ensure!(sum == total, "the counts of tg add up to {sum}, and those of the peer to {total}");
        let [listing, all] = [listing, all].map(|seconds| format!("{} ms", millis(seconds)));
        table.row(&[
            workload.name().into(),
            ours.millis(),
            path.millis(),
            listing,
            all,
            format!("{:.0} MB", peak / 1e6),
        ]);
    }
    Ok(())
}

fn growth() -> Result<()> {
    let lines = ["critical FILE ROOT", "critical FILE", "range FILE", "cover FILE --points POINTS"];
    let titles = lines.map(title);
    let columns = [&["workload"][..], &titles.each_ref().map(String::as_str)].concat();
    let table = Table::new("The time for 10^6 sites over that for 10^5", &columns);
    for workload in Workload::ALL {
        let small = Input::new(site_file(workload, MILLION / 10)?)?;
        let large = Input::new(site_file(workload, MILLION)?)?;
        let mut cells = vec![workload.name().to_owned()];
        for line in lines {
            cells.push(ratio(
                large.median(ROUNDS, line)?.seconds,
                small.median(ROUNDS, line)?.seconds,
            ));
        }
        table.row(&cells);
    }
    Ok(())
}

/// The sites come in random order, so the first thousand are random roots.
fn within_a_limit() -> Result<()> {
    let lines = ["critical FILE ROOTS --max-hops 8", "critical FILE ROOTS --max-hops 8 --both"];
    let columns = ["workload", "`summary`", &title(lines[0]), "growth", &title(lines[1]), "growth"];
    let table = Table::new("10^6 sites against `summary`, and against 10^5 sites", &columns);
    for workload in Workload::ALL {
        let [small, large] =
            [MILLION / 10, MILLION].map(|sites| Input::new(site_file(workload, sites)?));
        let (small, large) = (small?, large?);
        let summary = large.median(3 * ROUNDS, "summary FILE")?;
        let mut cells = vec![workload.name().to_owned(), summary.millis()];
        for line in lines {
            let [small, large] = race(ROUNDS, [small.command(line)?, large.command(line)?])?;
            cells.extend([
                ratio(large.seconds, summary.seconds),
                ratio(large.seconds, small.seconds),
            ]);
        }
        table.row(&cells);
    }
    Ok(())
}

fn best_against_default() -> Result<()> {
    let columns = ["goal", "workload", "default", "`--best`", "growth", "growth of `--best`"];
    let table = Table::new(
        "Five of 10^3 candidates for 10^4 sites, and ten times as many of both",
        &columns,
    );
    for goal in ["", " --max-hops 8", " --points POINTS", " --survive"] {
        let line = format!("place FILE ROOT --count 5 --candidates ROOFS{goal}");
        for workload in [Workload::Critical, Workload::Heavy, Workload::Towns] {
            let mut runs = Vec::new();
            for sites in [MILLION / 100, MILLION / 10] {
                let input = Input::new(site_file(workload, sites)?)?;
                runs.extend(race(
                    ROUNDS,
                    [input.command(&line)?, input.command(&format!("{line} --best"))?],
                )?);
            }
            let [best, growth, of_best] =
                [[1, 0], [2, 0], [3, 1]].map(|[a, b]| ratio(runs[a].seconds, runs[b].seconds));
            table.row(&[
                goal.trim().into(),
                workload.name().into(),
                runs[0].millis(),
                best,
                growth,
                of_best,
            ]);
        }
    }
    Ok(())
}

fn own_file(file: &Path) -> Result<()> {
    let (input, table) = (
        Input::new(file.to_owned())?,
        Table::new(&file.display().to_string(), &["command", "time"]),
    );
    let lines = [
        "summary FILE",
        "critical FILE ROOT",
        "critical FILE",
        "range FILE",
        "range FILE --scale",
        "place FILE --count 10 --candidates ROOFS",
        "place FILE --count 10 --new-radius 2000",
        "cover FILE ROOT --points POINTS",
        "cover FILE",
        "cover FILE --format geojson",
        "path FILE ROOT FAR --by length",
    ];
    for line in lines {
        table.row(&[title(line), input.median(ROUNDS, line)?.millis()]);
    }
    Ok(())
}
