//! The highest ground around some places, where a relay would see the most.

use tg_base::parallel;
use tg_geom::sphere::EARTH_RADIUS;

use crate::ground::{Ground, Height, Needs};
use crate::place::{DEGREE, east_of};
use crate::radio::position;
use crate::{Bounds, Error, Terrain};

/// The side of a square in metres, unless there would be more squares than these.
const SIDE: f64 = 2000.0;
const MOST_SQUARES: usize = 5000;

/// A square is cut into this many parts along each side, and a part has up to so many samples along each.
const PARTS: usize = 4;
const MOST_SAMPLES: f64 = 16.0;

/// How far beyond the places to look: the first of these that leaves few enough squares. Ground that would
/// have to be downloaded, or is made up, gets the last.
const MARGINS: [f64; 4] = [100e3, 50e3, 25e3, 10e3];

/// A longitude and a latitude, and the ground there.
type Summit = ([f64; 2], f64);

/// High places, by their longitude and latitude to five decimals.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summits {
    /// The highest of each square. A square has a side of 2 km, or more in a region of over 20,000 km².
    pub highest: Vec<[f64; 2]>,
    /// The highest of each other sixteenth of a square.
    pub lesser: Vec<[f64; 2]>,
}

impl Terrain {
    /// The summits within up to 100 km of `places`, where there is ground. Places at or below the level of
    /// the sea are left out, unless there are no others.
    ///
    /// ```
    /// use tg_terrain::{Bounds, Grid, Options, Source, Terrain};
    ///
    /// // The sea, with an island that has two peaks 1 km apart.
    /// let ground = (0..100 * 100).map(|cell| match cell { 5050 => 90.0, 4050 => 40.0, _ => 0.0 });
    /// let grid = Grid::new(Bounds::new(7.9995, 0.0005, 8.0995, 0.1005), 100, ground.collect())?;
    /// let summits = Terrain::open(&[Source::Grid(grid)], &Options::default())?.summits(&[[8.01, 0.01]])?;
    /// assert!(summits.highest.contains(&[8.05, 0.05]));
    /// assert!(summits.highest.iter().chain(&summits.lesser).any(|&summit| summit == [8.05, 0.06]));
    /// assert!(summits.highest.len() + summits.lesser.len() < 9);
    /// # Ok::<(), tg_terrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a place is off the globe, or ground cannot be read.
    pub fn summits(&self, places: &[[f64; 2]]) -> Result<Summits, Error> {
        places.iter().try_for_each(|&place| position(place).map(drop))?;
        let mut ground = self.ground();
        let Some((squares, region)) = squares(places, ground.extent()) else {
            return Ok(Summits::default());
        };
        let (found, _) = self.settle(&mut ground, squares.len(), &|ground, jobs| {
            parallel::map(jobs, |&job| summits_of(ground, &squares[job], &region))
        })?;
        let has_land = found.iter().flatten().any(|summit| summit.1 > 0.0);
        let mut summits = Summits::default();
        for mut parts in found {
            parts.retain(|summit| summit.1 > 0.0 || !has_land);
            let highest = (0..parts.len()).max_by(|&a, &b| parts[a].1.total_cmp(&parts[b].1));
            summits.highest.extend(highest.map(|at| parts.swap_remove(at).0));
            summits.lesser.extend(parts.iter().map(|summit| summit.0));
        }
        Ok(summits)
    }
}

/// The squares to search, and the region that they tile.
fn squares(places: &[[f64; 2]], extent: Option<Bounds>) -> Option<(Vec<Bounds>, Bounds)> {
    let margins = &MARGINS[if extent.is_some() { 0 } else { MARGINS.len() - 1 }..];
    let larger = (1..).map(|doublings| (margins[margins.len() - 1], SIDE * 2f64.powi(doublings)));
    for (margin, side) in margins.iter().map(|&margin| (margin, SIDE)).chain(larger) {
        let region = Bounds::of(places.iter().map(|&place| Bounds::around(place, margin)))?;
        let region = extent.map_or(region, |extent| region.within(&extent));
        let tall = side / DEGREE;
        let row = |row: usize| {
            let south = region.south + row as f64 * tall;
            let wide = tall / (south + tall / 2.0).to_radians().cos().max(tall / 360.0);
            (0..((region.east - region.west) / wide).ceil() as usize).map(move |column| {
                let west = region.west + column as f64 * wide;
                Bounds::new(west, south, west + wide, south + tall)
            })
        };
        let rows = 0..((region.north - region.south) / tall).ceil() as usize;
        let squares = Vec::from_iter(rows.flat_map(row).take(MOST_SQUARES + 1));
        if squares.len() <= MOST_SQUARES {
            return Some((squares, region));
        }
    }
    None
}

/// The highest sample in each part of `square`.
fn summits_of(ground: &Ground, square: &Bounds, region: &Bounds) -> (Vec<Summit>, Needs) {
    // Samples lie on multiples of the step, as those of most files do.
    let (step, mut needs) = (ground.step() / DEGREE, Needs::default());
    let along = |[from, to]: [f64; 2], part: usize| {
        let [from, to] =
            [part, part + 1].map(|edge| from + (to - from) * edge as f64 / PARTS as f64);
        let spacing = step * ((to - from) / step / MOST_SAMPLES).ceil();
        ((from / spacing).ceil() as i64..(to / spacing).ceil() as i64)
            .map(move |at| at as f64 * spacing)
    };
    // A path between two places at the rim of the ground would bow out of it, toward the pole.
    let (width, latitude) = ((region.east - region.west) * DEGREE, square.south.to_radians());
    let bow = (width * latitude.cos()).powi(2) * latitude.tan() / (8.0 * EARTH_RADIUS) / DEGREE;
    let mut height = |place: [f64; 2]| match ground.height(place) {
        Height::Missing => None,
        Height::Known(..) | Height::Wanted(_) => needs.height(ground, place),
    };
    let mut summits = Vec::new();
    for (row, column) in (0..PARTS * PARTS).map(|part| (part / PARTS, part % PARTS)) {
        let mut highest: Option<Summit> = None;
        for latitude in
            along([square.south, square.north], row).filter(|latitude| latitude.abs() < 90.0)
        {
            for longitude in along([square.west, square.east], column) {
                let place =
                    [east_of(-180.0, longitude), latitude].map(|angle| (angle * 1e5).round() / 1e5);
                let beyond = [place[0], (place[1] + bow.clamp(-0.02, 0.02)).clamp(-90.0, 90.0)];
                let higher = height(place).filter(|&own| highest.is_none_or(|best| own > best.1));
                if let Some(own) = higher.filter(|_| height(beyond).is_some()) {
                    highest = Some((place, own));
                }
            }
        }
        summits.extend(highest);
    }
    (summits, needs)
}
