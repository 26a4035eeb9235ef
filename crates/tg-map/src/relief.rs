//! The ground under a network that is linked over terrain: its hills, and what is covered of it.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};
use tg_geom::sphere::EARTH_RADIUS;
use tg_io::{AskError, SiteId, Sites};
use tg_terrain::{Bounds, Grid};

use crate::raster::{Raster, hex, packed};
use crate::scene::Scene;
use crate::text::{grouped, roughly};

/// The hills and the elevations of so many cells take some 2 MB of a page.
const MOST_CELLS: usize = 1_200_000;
/// A thousand sites cover so many cells in a second of one core.
const MOST_COVERED: f64 = 160_000.0;
/// The ground is shown this much further out than the sites.
const SURROUNDINGS: f64 = 1.5;
/// The page's elevations have so many levels, whatever their span.
const LEVELS: f32 = 2000.0;

/// Low and high ground. They are pale and dull, so that all else stands out.
pub const TINTS: [[u8; 3]; 2] = [[232, 241, 224], [238, 212, 168]];
const BANDS: u8 = 12;
const SHADES: u8 = 21;
/// Covered ground is seen through this colour.
pub const COVERED: [u8; 3] = [150, 90, 255];

pub struct Relief {
    pub hills: Raster,
    /// The lowest and the highest ground.
    span: [f32; 2],
    elevations: Grid,
    /// The metres along a cell of the coverage.
    cell: f64,
    /// The number of sites before any new relay,
    own: usize,
    /// and some of them with what they cover, so that moving a relay costs only what is its own.
    known: Mutex<Option<Arc<Known>>>,
}

type Known = (BTreeSet<SiteId>, Raster);

impl Relief {
    /// That of a scene, unless its links know no ground.
    pub fn of(scene: &Scene) -> Result<Option<Self>, AskError> {
        let sites = scene.sites;
        let Some(settings) = sites.radio_settings().filter(|_| !sites.is_empty()) else {
            return Ok(None);
        };
        let range = SURROUNDINGS * scene.extent[0].max(scene.extent[1]);
        let elevations = sites.relief(scene.surface.centre, range, MOST_CELLS)?;
        // As for the links, the sea floor counts as the sea.
        let grounds = (0..sites.len() as u32).filter_map(|site| sites.mast(SiteId::new(site)));
        let floor = grounds.fold(0.0, |floor, [ground, _]| ground.min(floor)) as f32;
        let heights =
            Vec::from_iter(elevations.values().iter().map(|&height| match height < floor {
                true => floor,
                false => height,
            }));
        let span = heights
            .iter()
            .fold([f32::MAX, f32::MIN], |[low, high], &height| [low.min(height), high.max(height)]);
        let Bounds { south, north, .. } = elevations.bounds();
        let side = (north - south).to_radians() * EARTH_RADIUS / elevations.rows() as f64;
        let step = settings.step.unwrap_or(side);
        let stride = (step / side).round().clamp(1.0, 4.0) as usize;
        let hills = Raster {
            bounds: elevations.bounds(),
            columns: elevations.columns(),
            cells: shaded(&heights, elevations.columns(), span, (stride, side as f32)),
            colours: (0..BANDS * SHADES).map(colour).collect(),
        };
        let cell = step.max(side * (heights.len() as f64 / MOST_COVERED).sqrt());
        Ok(Some(Self { hills, span, elevations, cell, own: sites.len(), known: Mutex::new(None) }))
    }

    /// Where on this ground a receiver hears one of the `senders`. `sites` are those of the scene, and
    /// perhaps new relays after them.
    pub fn cover(&self, sites: &Sites, senders: &[SiteId]) -> Result<Raster, AskError> {
        let lock = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let own =
            BTreeSet::from_iter(senders.iter().copied().filter(|site| site.index() < self.own));
        let last = lock().clone();
        // The few sites that a relay serves come and go with it, so the rest are what is worth keeping.
        let shared = last.as_ref().map(|last| &last.0 & &own);
        let core = shared.filter(|shared| 10 * shared.len() > 9 * own.len()).unwrap_or(own);
        let rest = Vec::from_iter(senders.iter().copied().filter(|site| !core.contains(site)));
        if core.is_empty() {
            return self.cover_anew(sites, &rest);
        }
        let known = match last.filter(|last| last.0 == core) {
            Some(last) => last,
            None => {
                let raster = self.cover_anew(sites, &Vec::from_iter(core.iter().copied()))?;
                lock().insert(Arc::new((core, raster))).clone()
            }
        };
        let (mut raster, more) = (known.1.clone(), self.cover_anew(sites, &rest)?);
        raster.cells.iter_mut().zip(more.cells).for_each(|(cell, more)| *cell |= more);
        Ok(raster)
    }

    /// Whoever sends, the cells are the same. If nobody does, there is one.
    fn cover_anew(&self, sites: &Sites, senders: &[SiteId]) -> Result<Raster, AskError> {
        let (bounds, colours) = (self.hills.bounds, vec![COVERED]);
        if senders.is_empty() {
            return Ok(Raster { bounds, columns: 1, cells: vec![0], colours });
        }
        let grid = sites.cover_grid_of(senders, self.cell, Some(bounds))?.grid;
        let cells = grid.values().iter().map(|margin| u8::from(!margin.is_nan())).collect();
        Ok(Raster { bounds: grid.bounds(), columns: grid.columns(), cells, colours })
    }

    /// The `Cover` of `page/scene.js`.
    pub fn cover_json(&self, sites: &Sites, senders: &[SiteId]) -> Result<Value, AskError> {
        let mut cover = self.cover(sites, senders)?.json();
        cover["senders"] = senders.iter().map(|site| site.get()).collect();
        Ok(cover)
    }

    /// What the legend calls the ground.
    pub fn label(&self) -> String {
        let [low, high] = self.span.map(|height| {
            let sign = if height.round() < 0.0 { "−" } else { "" };
            format!("{sign}{}", grouped(height.abs().round() as usize))
        });
        if low == high { "Flat ground".into() } else { format!("Ground, {low} to {high} m") }
    }

    /// The `Relief` of `page/scene.js`.
    pub fn json(&self) -> Value {
        let ([low, high], mut relief) = (self.span, self.hills.json());
        let unit = ((high - low) / LEVELS).max(0.01);
        // Level 0 is missing ground. Differences, with their low bytes first, pack best.
        let (mut bytes, mut last) = ([Vec::new(), Vec::new()], 0);
        for &height in self.elevations.values() {
            let level = if height.is_nan() { 0 } else { 1 + ((height - low) / unit + 0.5) as u16 };
            let change = level.wrapping_sub(last).wrapping_add(128).to_le_bytes();
            bytes.iter_mut().zip(change).for_each(|(plane, byte)| plane.push(byte));
            last = level;
        }
        relief["levels"] = packed(&bytes.concat()).into();
        (relief["low"], relief["unit"]) = (low.into(), unit.into());
        relief["columns"] = self.hills.columns.into();
        (relief["label"], relief["tints"]) = (self.label().into(), json!(TINTS.map(hex)));
        relief["cell"] = roughly(self.cell, "m").into();
        relief
    }
}

/// The colour of each cell, by its height and by a light from the north-west. Slopes are taken over
/// `stride` cells of `side` metres each way.
fn shaded(
    heights: &[f32],
    columns: usize,
    [low, high]: [f32; 2],
    (stride, side): (usize, f32),
) -> Vec<u8> {
    let rows = heights.len() / columns;
    let light = |at: usize| {
        let (column, row) = (at % columns, at / columns);
        let [west, east] = [column.min(stride), stride.min(columns - 1 - column)];
        let [north, south] = [row.min(stride), stride.min(rows - 1 - row)];
        let across = (heights[at + east] - heights[at - west]) / (west + east) as f32;
        let down = heights[at + south * columns] - heights[at - north * columns];
        let slope = (across + down / (north + south) as f32) / side;
        if slope.is_nan() { 0.0 } else { slope }
    };
    let lights = Vec::from_iter((0..heights.len()).map(light));
    // Gentle hills are drawn steeper than they are, but a plain is not made to look like hills.
    let usual = lights.iter().map(|light| light.abs()).sum::<f32>() / lights.len() as f32;
    let soft = 2.5 * usual.max(0.06);
    let band = |at: usize| ((heights[at] - low) / (high - low).max(20.0) * f32::from(BANDS)) as u8;
    let cell = |at: usize| {
        let shade = (1.0 + lights[at] / (soft + lights[at].abs())) / 2.0 * f32::from(SHADES);
        // Contours make smooth hills read as hills. Where a cell is a whole step, they would be specks.
        let around =
            [at - usize::from(!at.is_multiple_of(columns)), at.checked_sub(columns).unwrap_or(at)];
        let is_contour = stride > 1 && around.into_iter().any(|other| band(other) != band(at));
        let shade = (shade as u8).min(SHADES - 1).saturating_sub(if is_contour { 3 } else { 0 });
        if heights[at].is_nan() { 0 } else { 1 + band(at).min(BANDS - 1) * SHADES + shade }
    };
    (0..heights.len()).map(cell).collect()
}

fn colour(number: u8) -> [u8; 3] {
    let height = f32::from(number / SHADES) / f32::from(BANDS - 1);
    let light = f32::from(number % SHADES) / f32::from(SHADES / 2) - 1.0;
    [0, 1, 2].map(|channel| {
        let [low, high] = TINTS.map(|tint| f32::from(tint[channel]));
        let tint = low + (high - low) * height;
        (if light < 0.0 { tint * (1.0 + 0.3 * light) } else { tint + (255.0 - tint) * light }) as u8
    })
}
