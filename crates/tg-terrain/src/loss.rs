//! The loss over a profile, point by point.

use crate::Error;
use crate::formula::{EARTH, Model, Peaks, Relief, sea_above_ray};
use crate::radio::{check_frequency, check_height};

/// No antenna counts as lower, in metres. The formulas divide by heights.
pub(crate) const LOWEST_ANTENNA: f64 = 0.1;

/// A point of a profile.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// From the first end, in metres.
    pub distance: f64,
    /// The ground above the sea, in metres.
    pub ground: f64,
    /// Trees and houses above the ground, in metres. At the two ends it is ignored.
    pub clutter: f64,
}

impl Point {
    /// The point at a distance, with its ground and clutter, all in metres.
    pub const fn new(distance: f64, ground: f64, clutter: f64) -> Self {
        Self { distance, ground, clutter }
    }
}

/// The direction of a wave's electric field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarisation {
    /// As from an upright whip.
    Vertical,
    /// As from a level dipole.
    Horizontal,
}

/// A radio wave and the air that bends it, for the loss over a profile of your own.
///
/// ```
/// use tg_terrain::{Point, Wave};
///
/// let ridge = [(0.0, 100.0), (4_000.0, 160.0), (10_000.0, 100.0)];
/// let points = ridge.map(|(distance, ground)| Point::new(distance, ground, 0.0));
/// let loss = Wave::new(900e6).loss(&points, [10.0, 10.0])?;
/// assert!(!loss.line_of_sight && loss.diffraction > 20.0);
/// # Ok::<(), tg_terrain::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wave {
    /// In hertz.
    pub frequency: f64,
    /// By default vertical.
    pub polarisation: Polarisation,
    /// The radius of an Earth over which the wave runs straight, in metres. By default 4/3 of
    /// 6,371 km.
    pub earth_radius: f64,
}

/// The median loss between two antennas of no gain. It is the same both ways.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loss {
    /// What the distance alone costs, in dB.
    pub free_space: f64,
    /// What the ground adds, in dB.
    pub diffraction: f64,
    /// Whether the ray passes above every point.
    pub line_of_sight: bool,
}

impl Wave {
    /// The wave of a frequency in hertz that [`Terrain`](crate::Terrain) uses.
    pub const fn new(frequency: f64) -> Self {
        Self { frequency, polarisation: Polarisation::Vertical, earth_radius: EARTH * 1e3 }
    }

    /// The loss between antennas that are `heights` metres above the first and the last point.
    ///
    /// # Errors
    /// If a number is out of range, or unless there are three points or more, from 0 on and each
    /// further than the last.
    pub fn loss(&self, points: &[Point], heights: [f64; 2]) -> Result<Loss, Error> {
        check_frequency(self.frequency)?;
        Error::check("radius of the Earth", self.earth_radius, [1e5, 1e15], "at least 100 km")?;
        heights.into_iter().try_for_each(check_height)?;
        for point in points {
            Error::check("distance", point.distance, [0.0, 1e8], "from 0 to 100,000 km")?;
            Error::check("ground", point.ground, [-1e5, 1e5], "within 100 km of the sea")?;
            Error::check("clutter", point.clutter, [0.0, 1e4], "from 0 to 10 km")?;
        }
        let rises = points.windows(2).all(|two| two[1].distance - two[0].distance >= 1e-9);
        if points.len() < 3 || points[0].distance != 0.0 || !rises {
            return Err(Error::mismatch("a profile needs 3 points or more, in order from 0"));
        }
        let model = Model::new(self.frequency, self.earth_radius / 1e3, self.polarisation);
        let (relief, _) = relief(points, heights.map(|h| h.max(LOWEST_ANTENNA)), model.radius);
        Ok(loss(&model, &relief, points))
    }
}

/// The relief of three points or more, and the index of the one deepest in the Fresnel zone.
pub(crate) fn relief(points: &[Point], heights: [f64; 2], radius: f64) -> (Relief, usize) {
    let last = points.len() - 1;
    let length = points[last].distance / 1e3;
    let start = points[0].ground + heights[0];
    let rise = points[last].ground + heights[1] - start;
    let (bent, bare, moments) = (Peaks::NONE, [f64::MIN; 3], [0.0; 2]);
    let mut relief = Relief { length, heights, rise, bent, bare, moments };
    let (mut worst, mut x_before, mut before) = (1, 0.0, -heights[0]);
    for (index, point) in points.iter().enumerate().skip(1) {
        let x = point.distance / 1e3;
        let (y, above) = (length - x, point.ground - start - rise * x / length);
        relief.moments[0] += (x - x_before) * (above + before);
        relief.moments[1] +=
            (x - x_before) * (above * (2.0 * x + x_before) + before * (x + 2.0 * x_before));
        (x_before, before) = (x, above);
        if index < last {
            let [highest, p, q] = relief.bare;
            relief.bare = [highest.max(above), p.max(above / x), q.max(above / y)];
            if relief.bent.include(above + point.clutter + 500.0 * x * y / radius, x, y) {
                worst = index;
            }
        }
    }
    (relief, worst)
}

pub(crate) fn loss(model: &Model, relief: &Relief, points: &[Point]) -> Loss {
    let length = relief.length;
    let roundness = model.roundness(relief, |heights, _| {
        let mut peaks = Peaks::NONE;
        for x in points[1..points.len() - 1].iter().map(|point| point.distance / 1e3) {
            peaks.include(sea_above_ray(heights, x, length, model.radius), x, length - x);
        }
        peaks
    });
    Loss {
        free_space: model.free_space(length, relief.rise),
        diffraction: model.bullington(&relief.bent, length) + roundness,
        line_of_sight: relief.bent.is_clear(),
    }
}
