//! Links and coverage over terrain, against a plain loop, SPLAT! and GDAL.
//!
//! Parts: `links`, `scale`, `coverage`, `relays`, and `map`, which needs `chromium` and `sh`.
//! They run on made-up ground, or on a tile of 3″ or 1″ whose
//! path is given too, such as `N44W072.hgt.zip`. Only when named: a folder with the ITU's validation
//! cases, as `itu-cases.csv` and `itu-profiles/`.

mod coverage;
mod ground;
mod itu;
mod map;
mod peer;
mod relays;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cpu_time::ProcessTime;
use tg_base::kernel::Kernel;
use tg_base::random::Random;
use tg_benches::{Table, in_child, millis, peak_bytes, ratio, report_to_parent, time};
use tg_terrain::{Options, Preset, Settings, Source, Station, Terrain};

use ground::Tile;

/// The sites on one tile.
const DENSITY: usize = 2000;

type Part = (&'static str, fn(&Tile) -> Result<()>);

fn main() -> Result<()> {
    report_to_parent(|arguments| match arguments[0].as_str() {
        "scale" => measure_scale(&arguments[1..]),
        _ => coverage::run_alone(&arguments[1..]),
    })?;
    let parts: [Part; 5] = [
        ("links", links),
        ("scale", scale),
        ("coverage", coverage::compare),
        ("relays", relays::compare),
        ("map", map::measure),
    ];
    let (mut named, mut tile, mut has_cases) = (Vec::new(), None, false);
    for argument in std::env::args().skip(1) {
        match parts.iter().find(|part| part.0 == argument) {
            Some(&part) => named.push(part),
            None if Path::new(&argument).is_dir() => {
                has_cases = itu::compare(Path::new(&argument)).map(|()| true)?
            }
            None => tile = Some(Tile::read(Path::new(&argument))?),
        }
    }
    if named.is_empty() && (tile.is_some() || !has_cases) {
        named.extend(parts);
    }
    let tile = tile.unwrap_or_else(Tile::made_up);
    named.iter().try_for_each(|(_, run)| run(&tile))
}

fn preset() -> Result<Preset> {
    Preset::named("meshtastic-longfast").context("no such preset")
}

/// Uniform sites with antennas from 2 to 10 m, in a square of so many degrees north-east of `corner`.
fn stations(count: usize, corner: [f64; 2], degrees: f64) -> Result<Vec<Station>> {
    let (mut random, radio) = (Random::new(1), preset()?.radio);
    // A great circle between two sites at the northern edge would leave the square.
    let station = |_| {
        let [east, north] = corner.map(|edge| edge + degrees * random.uniform(0.001, 0.99));
        Station::new(east, north, random.uniform(2.0, 10.0)).with_radio(radio)
    };
    Ok((0..count).map(station).collect())
}

/// The result of `work`, its seconds of processor time on all threads, and its seconds.
fn clocked<T>(work: impl FnOnce() -> T) -> (T, f64, f64) {
    let start = ProcessTime::now();
    let (result, seconds) = time(work);
    (result, start.elapsed().as_secs_f64(), seconds)
}

fn links(tile: &Tile) -> Result<()> {
    let folder = tile.write(1)?;
    let terrain = Terrain::open(&[Source::Path(folder)], &Options::default())?;
    let (stations, settings) =
        (stations(DENSITY, tile.corner, 1.0)?, Settings::radio(preset()?.frequency));
    let step = terrain.links(&stations, &settings)?.step;
    let (truth, plain, seconds) = clocked(|| peer::links(tile, &stations, &settings, step));

    let title = format!(
        "All links of {DENSITY} LongFast sites on {}, with the ground in memory",
        tile.name
    );
    let table = Table::new(
        &title,
        &["by", "links", "processor ms", "ms", "less processor time", "margins differ by"],
    );
    let row = |by: &str, links: usize, processor: f64, seconds: f64, worst: String| {
        table.row(&[
            by.into(),
            links.to_string(),
            millis(processor),
            millis(seconds),
            ratio(plain, processor),
            worst,
        ]);
    };
    row("a plain loop, on one thread", truth.len(), plain, seconds, String::new());
    for kernel in Kernel::available() {
        kernel.choose();
        let runs = (0..5).map(|_| clocked(|| terrain.links(&stations, &settings)));
        let (found, processor, seconds) =
            runs.min_by(|a, b| a.1.total_cmp(&b.1)).context("no run")?;
        let rows = found?.rows;
        let found = BTreeMap::from_iter(rows.iter().map(|link| {
            ([link.from.index(), link.to.index()], link.margin.map_or(f64::NAN, f64::from))
        }));
        // A link that only one of them has must have a margin near 0.
        let margin = |links: &BTreeMap<_, f64>, pair| links.get(pair).copied().unwrap_or(0.0);
        let pairs = found.keys().chain(truth.keys());
        let worst = pairs
            .map(|pair| (margin(&found, pair) - margin(&truth, pair)).abs())
            .fold(0.0, f64::max);
        ensure!(worst < 0.05, "a margin differs from the plain loop's by {worst} dB");
        row(
            &format!("tg, {}", kernel.name()),
            rows.len(),
            processor,
            seconds,
            format!("{worst:.4} dB"),
        );
    }
    Kernel::available()[0].choose();
    Ok(())
}

fn scale(tile: &Tile) -> Result<()> {
    let title = format!(
        "All links at {DENSITY} sites a tile, on mirrored copies of {}, with reading",
        tile.name
    );
    let table =
        Table::new(&title, &["sites", "links", "processor ms", "ms", "ground MB", "peak MB"]);
    for count in [DENSITY, 10_000, 100_000] {
        let degrees = (count as f64 / DENSITY as f64).sqrt();
        let folder = tile.write(degrees.ceil() as usize)?.display().to_string();
        let numbers =
            [count as f64, tile.corner[0], tile.corner[1], degrees].map(|n| n.to_string());
        let [a, b, c, d] = &numbers;
        let [links, processor, seconds, ground, peak] =
            in_child(&["scale", &folder, a, b, c, d])?[..]
        else {
            anyhow::bail!("five figures were expected");
        };
        let megabytes = |bytes: f64| format!("{:.0}", bytes / 1e6);
        table.row(&[
            count.to_string(),
            links.to_string(),
            millis(processor),
            millis(seconds),
            megabytes(ground),
            megabytes(peak),
        ]);
    }
    Ok(())
}

fn measure_scale(arguments: &[String]) -> Result<Vec<f64>> {
    let number = |at: usize| arguments[at].parse::<f64>();
    let stations = stations(number(1)? as usize, [number(2)?, number(3)?], number(4)?)?;
    let settings = Settings::radio(preset()?.frequency);
    let (result, processor, seconds) = clocked(|| {
        let terrain = Terrain::open(&[Source::parse(&arguments[0])], &Options::default())?;
        anyhow::Ok((terrain.links(&stations, &settings)?.rows.len(), terrain.bytes()))
    });
    let (links, bytes) = result?;
    Ok(vec![links as f64, processor, seconds, bytes as f64, peak_bytes()?])
}
