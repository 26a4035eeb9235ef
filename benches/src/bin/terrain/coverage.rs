//! One site's coverage to 10 km, as whole processes: against SPLAT! and `gdal_viewshed`.

use std::fs::{File, write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tg_benches::{Table, millis, ratio, time};
use tg_geom::{Network, sphere};
use tg_terrain::{
    Coverage, CoverageOptions, Options, Settings, Source, Station, Stations, Terrain,
};
use wait4::Wait4;

use crate::ground::Tile;

const RANGE: f64 = 10_000.0;
const MAST: f64 = 10.0;

/// What one process took: its seconds of processor time, and its seconds.
type Cost = [f64; 2];

/// The least of some runs in `folder`.
fn cost(runs: usize, folder: &Path, program: &Path, arguments: &str) -> Result<Cost> {
    let mut least = [f64::MAX; 2];
    for _ in 0..runs {
        let mut command = Command::new(program);
        command
            .args(arguments.split(' '))
            .current_dir(folder)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let (ended, seconds) = time(|| command.spawn()?.wait4());
        let ended = ended.with_context(|| format!("cannot run {command:?}"))?;
        ensure!(ended.status.success(), "{command:?} failed: {}", ended.status);
        let processor = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
        least = [least[0].min(processor), least[1].min(seconds)];
    }
    Ok(least)
}

fn is_installed(program: &str) -> bool {
    let paths = std::env::var_os("PATH").unwrap_or_default();
    let is_there = std::env::split_paths(&paths).any(|folder| folder.join(program).is_file());
    if !is_there {
        println!("\n{program} is not installed");
    }
    is_there
}

fn cover(file: &Path, [longitude, latitude]: [f64; 2], mode: &str) -> Result<Coverage> {
    let terrain = Terrain::open(&[Source::Path(file.into())], &Options::default())?;
    let preset = crate::preset()?;
    let station = [Station::new(longitude, latitude, MAST).with_radio(preset.radio)];
    let disk = Network::new([sphere::site(longitude, latitude, RANGE)?])?;
    let mut options = CoverageOptions::default();
    options.radio = Some(preset.radio);
    let settings =
        if mode == "radio" { Settings::radio(preset.frequency) } else { Settings::line_of_sight() };
    Ok(terrain.coverage(Stations::within(&station, &disk), &settings, &options)?)
}

/// What the peers do: from a file of elevations to a file of coverage.
pub fn run_alone(arguments: &[String]) -> Result<Vec<f64>> {
    let place = [arguments[1].parse()?, arguments[2].parse()?];
    cover(Path::new(&arguments[0]), place, &arguments[3])?
        .write_geotiff(&mut File::create("tg.out")?)?;
    Ok(Vec::new())
}

/// The highest sample in the middle of the tile, where most is seen, and three arbitrary places.
fn places(tile: &Tile) -> Vec<(&'static str, [f64; 2])> {
    let (side, cells) = (tile.cells + 1, tile.cells as f64);
    let shares = |at: usize| [(at % side) as f64 / cells, 1.0 - (at / side) as f64 / cells];
    let middle =
        (0..side * side).filter(|&at| shares(at).iter().all(|share| (0.25..0.75).contains(share)));
    let summit = shares(middle.max_by_key(|&at| tile.samples[at]).unwrap_or(0));
    let all = [
        ("summit", summit),
        ("middle", [0.5, 0.5]),
        ("south-west", [0.3, 0.3]),
        ("north-east", [0.7, 0.7]),
    ];
    all.map(|(name, [east, north])| (name, [tile.corner[0] + east, tile.corner[1] + north])).into()
}

pub fn compare(tile: &Tile) -> Result<()> {
    let folder = tile.write(1)?.with_extension("peers");
    std::fs::create_dir_all(&folder)?;
    let file = tile.file_name(0, 0);
    std::fs::copy(tile.write(1)?.join(&file), folder.join(&file))?;
    if is_installed("splat") {
        splat(tile, &folder, &file)?;
    }
    if is_installed("gdal_viewshed") {
        viewshed(tile, &folder, &file)?;
    }
    Ok(())
}

fn own_cost(folder: &Path, file: &str, [x, y]: [f64; 2], mode: &str) -> Result<Cost> {
    cost(5, folder, &std::env::current_exe()?, &format!("--child coverage {file} {x} {y} {mode}"))
}

fn both([processor, seconds]: Cost) -> String {
    format!("{} / {}", millis(processor), millis(seconds))
}

fn splat(tile: &Tile, folder: &Path, file: &str) -> Result<()> {
    let suffix = if tile.cells == 3600 { "-hd" } else { "" };
    cost(1, folder, Path::new(&format!("srtm2sdf{suffix}")), &format!("-d /dev/null {file}"))?;
    // Average ground, 900 MHz, a temperate climate, vertical polarisation, and the median.
    write(folder.join("site.lrp"), "15\n0.005\n301\n900\n5\n1\n0.5\n0.5\n")?;
    let title = format!("Radio coverage to 10 km on {}, in processor ms / ms", tile.name);
    let table = Table::new(&title, &["site", "SPLAT! -L", "tg", "less processor time"]);
    for (name, place) in places(tile) {
        let west = (-place[0]).rem_euclid(360.0);
        write(folder.join("site.qth"), format!("site\n{}\n{west}\n{MAST} meters\n", place[1]))?;
        let arguments = "-t site.qth -L 1.5 -R 10 -metric -N -o splat.ppm";
        let peer = cost(2, folder, Path::new(&format!("splat{suffix}")), arguments)?;
        let own = own_cost(folder, file, place, "radio")?;
        table.row(&[name.into(), both(peer), both(own), ratio(peer[0], own[0])]);
    }
    Ok(())
}

fn viewshed(tile: &Tile, folder: &Path, file: &str) -> Result<()> {
    let title = format!("What is seen within 10 km on {}, in processor ms / ms", tile.name);
    let columns =
        ["site", "cells", "gdal_viewshed", "tg", "seen by GDAL", "seen by tg", "cells agree"];
    let table = Table::new(&title, &columns);
    for (name, place) in places(tile) {
        // GDAL needs a map in metres, so both read one. It has a sample at the site, and as many as the tile.
        let [cell, half] = [108_000.0 / tile.cells as f64, 10_800.0 + 54_000.0 / tile.cells as f64];
        let system = format!("+proj=tmerc +lon_0={} +lat_0={} +datum=WGS84", place[0], place[1]);
        write(folder.join("map.txt"), system)?;
        let warp = format!(
            "-overwrite -t_srs map.txt -tr {cell} {cell} -te -{half} -{half} {half} {half} -r bilinear {file} map.tif"
        );
        cost(1, folder, Path::new("gdalwarp"), &warp)?;
        let arguments =
            format!("-ox 0 -oy 0 -oz {MAST} -tz 1.5 -md {RANGE} -cc 0.75 map.tif seen.tif");
        let peer = cost(5, folder, Path::new("gdal_viewshed"), &arguments)?;
        let own = own_cost(folder, "map.tif", place, "sight")?;

        let grid = cover(&folder.join("map.tif"), place, "sight")?.grid;
        let (bounds, disk) = (grid.bounds(), sphere::site(place[0], place[1], RANGE - 2.0 * cell)?);
        let (mut centres, mut ours) = (Vec::new(), Vec::new());
        for (at, value) in grid.values().iter().enumerate() {
            let east = ((at % grid.columns()) as f64 + 0.5) / grid.columns() as f64;
            let south = ((at / grid.columns()) as f64 + 0.5) / grid.rows() as f64;
            let centre = [
                bounds.west + east * (bounds.east - bounds.west),
                bounds.north - south * (bounds.north - bounds.south),
            ];
            if disk.covers(&sphere::position(centre[0], centre[1])?) {
                centres.push(centre);
                ours.push(!value.is_nan());
            }
        }
        let seen = Terrain::open(&[Source::Path(folder.join("seen.tif"))], &Options::default())?;
        let theirs =
            Vec::from_iter(seen.elevations(&centres)?.into_iter().map(|value| value > 127.5));
        let share = |count: usize| format!("{:.1}%", 100.0 * count as f64 / ours.len() as f64);
        let [by_peer, by_tg] =
            [&theirs, &ours].map(|cells| share(cells.iter().filter(|&&seen| seen).count()));
        let agreed = share(ours.iter().zip(&theirs).filter(|(a, b)| a == b).count());
        table.row(&[
            name.into(),
            ours.len().to_string(),
            both(peer),
            both(own),
            by_peer,
            by_tg,
            agreed,
        ]);
    }
    Ok(())
}
