//! One tile of ground, made up or read, and folders of `.hgt` files from it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tg_base::random;
use tg_benches::process::scratch;
use tg_terrain::{Options, Settings, Source, Station, Terrain};

pub struct Tile {
    pub name: String,
    /// The longitude and latitude of its south-west corner.
    pub corner: [f64; 2],
    /// The cells along it. It has one more sample.
    pub cells: usize,
    /// By rows from the north.
    pub samples: Vec<i16>,
}

/// A smooth random surface from −1 to 1, with a bump for each unit.
fn noise(seed: u64, [x, y]: [f64; 2]) -> f64 {
    let corner = |right: u64, down: u64| {
        let bits = random::mix(random::mix(seed << 32 | (x as u64 + right)) + y as u64 + down);
        bits as i64 as f64 / i64::MAX as f64
    };
    let [right, down] = [x.fract(), y.fract()].map(|share| share * share * (3.0 - 2.0 * share));
    let along = |row| corner(0, row) + right * (corner(1, row) - corner(0, row));
    along(0) + down * (along(1) - along(0))
}

impl Tile {
    /// Mountains of some 1,500 m, with bumps of every size from 30 km down.
    pub fn made_up() -> Self {
        let height = |at: usize| {
            let octave = |octave: i32| {
                let place =
                    [at % 1201, at / 1201].map(|index| index as f64 / 320.0 * 2f64.powi(octave));
                noise(octave as u64, place) * 0.52f64.powi(octave)
            };
            (150.0 + 330.0 * (1.2 * (0..8).map(octave).sum::<f64>()).exp()) as i16
        };
        let samples = (0..1201 * 1201).map(height).collect();
        Self { name: "made-up ground".into(), corner: [-72.0, 44.0], cells: 1200, samples }
    }

    /// From a file whose name begins as `N44W072` does.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let degrees = |at: std::ops::Range<usize>, negative: char| {
            let size: f64 = name.get(at.start + 1..at.end)?.parse().ok()?;
            Some(if name[at].starts_with(negative) { -size } else { size })
        };
        let corner = degrees(3..7, 'W').zip(degrees(0..3, 'S'));
        let (west, south) =
            corner.with_context(|| format!("{name} is no part, and is not named as a tile"))?;
        let terrain = Terrain::open(&[Source::Path(path.into())], &Options::default())?;
        let middle = Station::new(west + 0.5, south + 0.5, 2.0);
        let step = terrain.profile(&middle, &middle, &Settings::line_of_sight())?.step;
        let cells = if step < 60.0 { 3600 } else { 1200 };
        let place = |at: usize| {
            let [column, row] =
                [at % (cells + 1), at / (cells + 1)].map(|i| i as f64 / cells as f64);
            [west + column, south + 1.0 - row]
        };
        let heights = terrain.elevations(&Vec::from_iter((0..(cells + 1).pow(2)).map(place)))?;
        let samples = heights.iter().map(|height| height.round() as i16).collect();
        Ok(Self { name, corner: [west, south], cells, samples })
    }

    /// The name of the file so many degrees east and north of this tile.
    pub fn file_name(&self, east: usize, north: usize) -> String {
        let (west, south) = (self.corner[0] + east as f64, self.corner[1] + north as f64);
        let west = if west >= 180.0 { west - 360.0 } else { west };
        let halves = [if south < 0.0 { 'S' } else { 'N' }, if west < 0.0 { 'W' } else { 'E' }];
        format!("{}{:02}{}{:03}.hgt", halves[0], south.abs(), halves[1], west.abs())
    }

    /// A folder with `side` by `side` copies, of which every other is mirrored so that they join.
    pub fn write(&self, side: usize) -> Result<PathBuf> {
        let folder = scratch(&format!("terrain-{}-{side}", self.name.replace([' ', '.'], "-")))?;
        std::fs::create_dir_all(&folder)?;
        for (east, north) in (0..side * side).map(|copy| (copy % side, copy / side)) {
            let turned =
                |index: usize, copy: usize| if copy % 2 == 1 { self.cells - index } else { index };
            let mut bytes = Vec::with_capacity(2 * self.samples.len());
            for row in 0..=self.cells {
                let samples = &self.samples[turned(row, north) * (self.cells + 1)..];
                bytes.extend(
                    (0..=self.cells).flat_map(|at| samples[turned(at, east)].to_be_bytes()),
                );
            }
            std::fs::write(folder.join(self.file_name(east, north)), bytes)?;
        }
        Ok(folder)
    }
}
