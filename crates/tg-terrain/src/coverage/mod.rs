//! Where some stations can be received, as a grid.

mod frame;
mod polygons;
mod survey;

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use tg_geom::sphere::{self, EARTH_RADIUS};

use crate::end::{End, OddLengths, notices};
use crate::formula::Model;
use crate::rule::Rule;
use crate::{Bounds, Error, Grid, Notice, Radio, Settings, Station, Stations, Terrain};
use frame::Frame;
pub use polygons::Polygon;
use survey::Survey;

/// Who listens for a coverage, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CoverageOptions {
    /// The receiver's metres above the ground. By default 1.5.
    pub height: f64,
    /// The receiver's gain and sensitivity, which are needed with a frequency.
    pub radio: Option<Radio>,
    /// The metres along a cell. By default the step.
    pub cell: Option<f64>,
    /// How far from a station without a disk coverage is sought, in metres. By default 100 km.
    pub range: f64,
    /// The frame of a picture. Only its cells are wanted, as far as they have ground.
    #[doc(hidden)]
    pub window: Option<Bounds>,
}

impl Default for CoverageOptions {
    fn default() -> Self {
        Self { height: 1.5, radio: None, cell: None, range: 1e5, window: None }
    }
}

/// Where some stations can be received.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coverage {
    /// The best margin at the centre of each cell, in dB, and NaN where there is none of at least 0.
    /// Without a frequency, 1 where a station is seen. Cells are square at the middle latitude.
    pub grid: Grid,
    /// The step that was used, in metres.
    pub step: f64,
    /// What a user should know.
    pub notices: Vec<Notice>,
}

impl Coverage {
    /// The square metres of the covered cells.
    pub fn area(&self) -> f64 {
        let ([width, height], north) = (self.grid.cell(), self.grid.bounds().north);
        let edge = |row: usize| (north - row as f64 * height).to_radians().sin();
        let mut area = 0.0;
        for (row, values) in self.grid.values().chunks(self.grid.columns()).enumerate() {
            let cells = values.iter().filter(|value| !value.is_nan()).count();
            area += cells as f64 * (edge(row) - edge(row + 1));
        }
        area * width.to_radians() * EARTH_RADIUS * EARTH_RADIUS
    }

    /// The outlines of the covered cells, cut at the 180th meridian. They are valid as simple
    /// features: rings meet each other only at corners, and never themselves. It takes O(cells).
    pub fn polygons(&self) -> Vec<Polygon> {
        polygons::trace(&self.grid)
    }

    /// Writes the grid as a compressed GeoTIFF of 32-bit floats in degrees, with −9999 for no data.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_geotiff(&self, out: &mut dyn Write) -> io::Result<()> {
        self.grid.write_floats("dB", out)
    }
}

impl Terrain {
    /// Where a receiver hears any of the stations, as [`Terrain::links`] would decide it for one at
    /// the centre of each cell.
    ///
    /// If every station has a disk, the ground in the disks must be there. A station without one is
    /// followed up to [`CoverageOptions::range`], and only where there is ground; notices say where
    /// that cuts the coverage short.
    ///
    /// # Errors
    /// As for [`Terrain::links`], if there are no stations, and if there would be too many cells.
    pub fn coverage<'a>(
        &self,
        stations: impl Into<Stations<'a>>,
        settings: &Settings,
        options: &CoverageOptions,
    ) -> Result<Coverage, Error> {
        self.cover(stations.into(), settings, options)
    }

    fn cover(
        &self,
        stations: Stations<'_>,
        settings: &Settings,
        options: &CoverageOptions,
    ) -> Result<Coverage, Error> {
        let receiver = Station { radio: options.radio, ..Station::new(0.0, 0.0, options.height) };
        let receiver = End::new(&receiver, receiver.check(settings)?, 0.0, settings);
        Error::check("range", options.range, [1.0, 1e8], "from 1 m to 100,000 km")?;
        Error::check("cell", options.cell.unwrap_or(1.0), [0.01, 1e7], "from 1 cm to 10,000 km")?;
        let mut ground = self.ground();
        let mut ends = self.ends(&mut ground, &[stations], settings)?;

        // A disk that spans the globe is none.
        let is_open = Vec::from_iter(ends.iter().map(|end| end.disk.radius >= 2.0 * EARTH_RADIUS));
        let mut reaches = Vec::new();
        for (end, &is_open) in ends.iter_mut().zip(&is_open) {
            end.disk.radius = if is_open { sphere::chord(options.range) } else { end.disk.radius };
            let free = |hertz| Model::usual(hertz).range(end.send + receiver.hear) * 1e3;
            reaches
                .push(sphere::arc(end.disk.radius).min(settings.frequency.map_or(f64::MAX, free)));
        }
        let rule = Rule::new(&ground, settings, reaches.iter().copied().fold(0.0, f64::max))?;
        let boxes = ends.iter().zip(&reaches).map(|(end, &reach)| Bounds::around(end.place, reach));
        let sought =
            Bounds::of(boxes).ok_or_else(|| Error::mismatch("a coverage needs a station"))?;
        let sought = options.window.unwrap_or(sought);
        let is_lenient = is_open.contains(&true) || options.window.is_some();
        let within =
            ground.extent().filter(|_| is_lenient).map_or(sought, |all| sought.within(&all));
        let frame = Frame::new(within, options.cell.unwrap_or(rule.step))?;

        let survey = Survey { frame: &frame, ends: &ends, reaches: &reaches, receiver, rule };
        let (values, patches) =
            (Mutex::new(vec![f32::NAN; frame.size[0] * frame.size[1]]), frame.patches());
        let (found, mut needs) = self.settle(&mut ground, patches.len(), &|ground, jobs| {
            survey.attempt(ground, &patches, jobs, &values)
        })?;
        let mut notices = notices(&ground, &ends, OddLengths::default(), settings);
        if !is_lenient {
            needs.refuse_missing()?;
        } else if within != sought {
            for tile in sought.tiles().filter(|tile| !within.holds(tile.middle())) {
                needs.missing.insert(tile, tile.middle());
            }
        }
        let tiles = Vec::from_iter(needs.missing.into_keys());
        if !tiles.is_empty() {
            notices.push(Notice::CoverageEndsWithGround { tiles });
        }
        if found.iter().flatten().any(|&station| is_open[station]) {
            notices.push(Notice::CoverageEndsAtRange { range: options.range });
        }
        let grid = Grid::new(
            frame.bounds(),
            frame.size[0],
            values.into_inner().unwrap_or_else(PoisonError::into_inner),
        )?;
        Ok(Coverage { grid, step: rule.step, notices })
    }
}
