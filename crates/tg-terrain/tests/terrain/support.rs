//! Made-up ground and stations.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use tg_base::random::Random;
use tg_terrain::{
    Bounds, Grid, Missing, Options, Radio, Settings, SiteId, Source, Station, Terrain,
};
use zip::write::SimpleFileOptions;

pub const RADIO: Radio = Radio::new(20.0, 2.0, -131.5);
pub const LORA: Settings = Settings::radio(900e6);
pub const SIGHT: Settings = Settings::line_of_sight();
pub const VOID: i16 = i16::MIN;

/// Rows of pyramids, by the 3″ from 180° W and from the north pole. samples/make.sh has it too.
pub fn pyramids(x: usize, y: usize) -> i16 {
    (400 + 9 * (x % 40).abs_diff(20) + 6 * (y % 30).abs_diff(15) + (7 * x + 13 * y) % 3) as i16
}

/// An `.hgt` file with the height of each column and row.
pub fn hgt(cells: usize, height: impl Fn(usize, usize) -> i16) -> Vec<u8> {
    let mut bytes = Vec::new();
    for row in 0..=cells {
        bytes.extend((0..=cells).flat_map(|column| height(column, row).to_be_bytes()));
    }
    bytes
}

/// The 3″ file of [`pyramids`] with this south-west corner.
pub fn tile(west: i32, south: i32) -> Vec<u8> {
    let (x, y) = ((west + 180) as usize * 1200, (89 - south) as usize * 1200);
    hgt(1200, |column, row| pyramids(x + column, y + row))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn put(&self, name: &str, bytes: &[u8]) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    }
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(name)
}

pub fn try_open(path: impl AsRef<Path>) -> Result<Terrain, tg_terrain::Error> {
    Terrain::open(&[Source::Path(path.as_ref().into())], &Options::default())
}

pub fn open(path: impl AsRef<Path>) -> Terrain {
    try_open(path).unwrap()
}

pub fn with_sea() -> Options {
    let mut options = Options::default();
    options.missing = Missing::Sea;
    options
}

/// A square grid with the height of each column and row.
pub fn grid(bounds: Bounds, side: usize, height: impl Fn(usize, usize) -> f32) -> Grid {
    Grid::new(bounds, side, (0..side * side).map(|at| height(at % side, at / side)).collect())
        .unwrap()
}

pub fn of_grid(grid: Grid) -> Terrain {
    Terrain::open(&[Source::Grid(grid)], &Options::default()).unwrap()
}

pub fn at(terrain: &Terrain, longitude: f64, latitude: f64) -> f64 {
    terrain.elevations(&[[longitude, latitude]]).unwrap()[0]
}

pub fn station(longitude: f64, latitude: f64, height: f64) -> Station {
    Station::new(longitude, latitude, height).with_radio(RADIO)
}

pub fn scattered(count: usize, bounds: Bounds) -> Vec<Station> {
    let mut random = Random::new(count as u64);
    let one = |_| {
        let (east, north) =
            (random.uniform(bounds.west, bounds.east), random.uniform(bounds.south, bounds.north));
        station(if east > 180.0 { east - 360.0 } else { east }, north, random.uniform(0.0, 60.0))
    };
    (0..count).map(one).collect()
}

/// Every pair of two stations, in the order of links.
pub fn pairs(count: usize) -> Vec<(SiteId, SiteId)> {
    let ids = || (0..count as u32).map(SiteId::new);
    ids().flat_map(|p| ids().filter(move |&q| q != p).map(move |q| (p, q))).collect()
}

/// Asserts that the links are those of the profiles, and that there are both links and others.
#[track_caller]
pub fn assert_links_are_plain(terrain: &Terrain, stations: &[Station], settings: &Settings) {
    let (links, pairs) = (terrain.links(stations, settings).unwrap().rows, pairs(stations.len()));
    let paths = terrain.paths(stations, &pairs, settings).unwrap().rows;
    let linked = pairs
        .iter()
        .zip(paths)
        .filter(|(_, path)| path.margin.map_or(path.line_of_sight, |margin| margin >= 0.0));
    let linked = Vec::from_iter(linked);
    assert!(!linked.is_empty() && linked.len() < pairs.len(), "{} links", linked.len());
    assert_eq!(links.len(), linked.len());
    for (link, (&pair, path)) in links.iter().zip(linked) {
        assert_eq!(((link.from, link.to), link.line_of_sight), (pair, path.line_of_sight));
        let error = f64::from(link.margin.unwrap_or(0.0)) - path.margin.unwrap_or(0.0);
        assert!(error.abs() < 0.01, "{link:?} for {path:?}");
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}
