//! Between the numbers in a network and those in the user's file.

use tg_base::store::{Damaged, Sink, Source};
use tg_geom::{Site, ValueError, check_coordinate, sphere};
use tg_read::Projection;
use tg_read::number::{Decimal, EXACT_BELOW, Gauge, shifted, unit_code, unit_of_code};

use crate::Unit;

/// How the numbers in a network relate to the user's: scaled by a power of ten, put on a sphere, or
/// projected onto a plane.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// assert_eq!(sites.frame().decimal_places(), Some(1));
/// assert_eq!(sites.frame().coordinates(&[3.0, 4.0]), [0.3, 0.4, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Without a scale, each number is the nearest f64.
    Flat {
        dimension: usize,
        unit: Option<Unit>,
        scale: Option<Scale>,
    },
    Globe,
    Projected(Projection),
    /// Only listed links join such sites. The network has them all at 0 on a line.
    Nowhere,
}

/// The network's numbers are the user's times 10^`places`: whole, and at most `largest`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub places: i32,
    pub largest: f64,
}

impl Scale {
    pub fn of(gauge: &Gauge) -> Self {
        Self { places: gauge.shift, largest: gauge.largest }
    }

    /// How many more places keep `times` the largest number below 2^53.
    pub fn spare_places(self, times: f64) -> i32 {
        let fits = |more: &i32| shifted(times * self.largest.max(1.0), *more) < EXACT_BELOW;
        (1..16).take_while(fits).last().unwrap_or(0)
    }
}

impl Frame {
    pub(crate) fn flat(dimension: usize, unit: Option<Unit>, scale: Option<Scale>) -> Self {
        Self(Kind::Flat { dimension, unit, scale })
    }

    pub(crate) fn globe() -> Self {
        Self(Kind::Globe)
    }

    pub(crate) fn projected(projection: Projection) -> Self {
        Self(Kind::Projected(projection))
    }

    pub(crate) fn nowhere() -> Self {
        Self(Kind::Nowhere)
    }

    pub(crate) fn scale(&self) -> Option<Scale> {
        if let Kind::Flat { scale, .. } = self.0 { scale } else { None }
    }

    pub(crate) fn projection(&self) -> Option<Projection> {
        if let Kind::Projected(projection) = self.0 { Some(projection) } else { None }
    }

    pub(crate) fn set_scale(&mut self, to: Scale) {
        if let Kind::Flat { scale, .. } = &mut self.0 {
            *scale = Some(to);
        }
    }

    /// The dimension of the network.
    pub(crate) fn dimension(&self) -> usize {
        match self.0 {
            Kind::Flat { dimension, .. } => dimension,
            Kind::Globe => 3,
            Kind::Projected(_) => 2,
            Kind::Nowhere => 1,
        }
    }

    /// Writes the section that docs/saved-index.md describes.
    pub(crate) fn save(&self, sink: &mut impl Sink) {
        let numbers = match self.0 {
            Kind::Flat { dimension, unit, scale } => {
                let scale =
                    scale.into_iter().flat_map(|scale| [scale.places.into(), scale.largest]);
                [0.0, dimension as f64, unit.map_or(0.0, unit_code)]
                    .into_iter()
                    .chain(scale)
                    .collect()
            }
            Kind::Globe => vec![1.0],
            Kind::Nowhere => vec![3.0],
            Kind::Projected(Projection { axes, distortion }) => {
                [&[2.0, distortion], axes.as_flattened()].concat()
            }
        };
        sink.put("frame", &numbers);
    }

    pub(crate) fn load(source: &impl Source) -> Result<Self, Damaged> {
        let flat = |dimension: f64, unit: f64, scale: Option<Scale>| {
            Some(Self::flat(dimension as usize, unit_of_code(unit), scale))
        };
        let frame = match source.get::<f64>("frame")?[..] {
            [0.0, dimension @ 1.0..=3.0, unit] => flat(dimension, unit, None),
            [
                0.0,
                dimension @ 1.0..=3.0,
                unit,
                places @ -400.0..=400.0,
                largest @ 0.0..=EXACT_BELOW,
            ] => flat(dimension, unit, Some(Scale { places: places as i32, largest })),
            [1.0] => Some(Self::globe()),
            [3.0] => Some(Self::nowhere()),
            [2.0, distortion, ref axes @ ..] => axes
                .as_chunks()
                .0
                .try_into()
                .ok()
                .map(|axes| Self::projected(Projection { axes, distortion })),
            _ => None,
        };
        frame.ok_or(Damaged("frame".into()))
    }

    /// Whether the user's coordinates are longitude and latitude, projected or not.
    pub fn is_geographic(&self) -> bool {
        matches!(self.0, Kind::Globe | Kind::Projected(_))
    }

    /// Whether the sites have positions, as all have but some that listed links join.
    pub fn has_positions(&self) -> bool {
        self.0 != Kind::Nowhere
    }

    /// The names of the user's coordinates: `x`, `y` and `z`, or `longitude` and `latitude`.
    pub fn axes(&self) -> &'static [&'static str] {
        match self.0 {
            Kind::Flat { dimension, .. } => &["x", "y", "z"][..dimension],
            Kind::Nowhere => &[],
            _ => &["longitude", "latitude"],
        }
    }

    /// The unit of lengths, if the file or the options gave one.
    pub fn unit(&self) -> Option<Unit> {
        match self.0 {
            Kind::Flat { unit, .. } => unit,
            Kind::Nowhere => None,
            _ => Some(Unit::Metre),
        }
    }

    /// The power of ten by which the user's numbers became whole ones, so that links are decided on
    /// the decimals as typed. `None` if each number is the nearest f64, or is geographic.
    pub fn decimal_places(&self) -> Option<i32> {
        self.scale().map(|scale| scale.places)
    }

    /// If the globe was projected, the most by which a distance grew, as a fraction.
    pub fn distortion(&self) -> Option<f64> {
        self.projection().map(|projection| projection.distortion)
    }

    /// The user's coordinates of a position in the network, one for each of [`Frame::axes`] and
    /// then zeros. Degrees are rounded to 11 decimals, about a micrometre.
    pub fn coordinates(&self, position: &[f64]) -> [f64; 3] {
        let [x, y, z] = std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0));
        let degrees = match self.0 {
            Kind::Flat { .. } | Kind::Nowhere => {
                return [x, y, z].map(|value| self.distance(value));
            }
            Kind::Globe => sphere::longitude_latitude(&[x + 0.0, y + 0.0, z]),
            Kind::Projected(projection) => projection.to_degrees([x, y]),
        };
        let [longitude, latitude] = degrees.map(|angle| (angle * 1e11).round() / 1e11 + 0.0);
        [longitude, latitude, 0.0]
    }

    /// A distance in the network, in the user's unit. On the globe a chord becomes great-circle
    /// metres, to 12 digits.
    pub fn distance(&self, distance: f64) -> f64 {
        match (self.0, self.decimal_places()) {
            (Kind::Globe, _) if distance > 0.0 => {
                let metres = sphere::arc(distance);
                let places = 11 - metres.log10().floor() as i32;
                shifted(shifted(metres, places).round(), -places)
            }
            (_, places) => shifted(distance, -places.unwrap_or(0)),
        }
    }

    /// The network's position for the user's coordinates.
    pub(crate) fn position(&self, typed: &[Decimal; 3]) -> Result<[f64; 3], ValueError> {
        let values = typed.map(|number| number.to_f64(self.decimal_places().unwrap_or(0)) + 0.0);
        match self.0 {
            Kind::Flat { .. } | Kind::Nowhere => {
                values.into_iter().try_for_each(check_coordinate).map(|()| values)
            }
            Kind::Globe => sphere::position(values[0], values[1]),
            Kind::Projected(projection) => {
                let [x, y] = projection.to_plane(&sphere::position(values[0], values[1])?);
                Ok([x, y, 0.0])
            }
        }
    }

    /// The length of a link, rounded up so that the reader finds the link again at that radius.
    pub(crate) fn link_length<const D: usize>(&self, from: &[f64; D], to: &[f64; D]) -> f64 {
        let Some(scale) = self.scale().filter(|scale| scale.places != 0) else {
            return match self.0 {
                Kind::Globe => {
                    let covers = |range: f64| Site::new(*from, sphere::chord(range)).covers(to);
                    least_from(sphere::arc(Site::new(*from, 0.0).distance(to)), covers)
                }
                _ => printable_distance(from, to),
            };
        };
        // No distance is more than four times the largest coordinate. With few enough digits, a
        // file that has these lengths for radii is again read as typed.
        let spare = scale.spare_places(40.0);
        if spare >= 6 {
            let [from, to] = [from, to].map(|point| point.map(|value| shifted(value, spare)));
            let mut length = (Site::new(from, 0.0).distance(&to) - 1.0).floor().max(0.0);
            while !Site::new(from, length).covers(&to) {
                length += 1.0;
            }
            return shifted(length, -scale.places - spare);
        }
        // Otherwise the file may next be read either way, so the length has to suit both.
        let [near_from, near_to] = [from, to].map(|point| point.map(|value| self.distance(value)));
        let as_typed = self.distance(printable_distance(from, to)) * (1.0 + 2.0 * f64::EPSILON);
        printable_distance(&near_from, &near_to).max(as_typed)
    }
}

/// A radius that reaches `to`, as does any decimal that rounds to it.
fn printable_distance<const D: usize>(from: &[f64; D], to: &[f64; D]) -> f64 {
    let is_short = |radius: f64| radius < 1e9 && (radius * 64.0).fract() == 0.0;
    let covers = |radius: f64| {
        let lowest = if is_short(radius) { radius } else { radius.next_down() };
        Site::new(*from, lowest).covers(to)
    };
    least_from(Site::new(*from, 0.0).distance(to), covers)
}

/// The first value to pass `test`, going up from `value` in doubling steps. It is a valid radius.
fn least_from(mut value: f64, test: impl Fn(f64) -> bool) -> f64 {
    let mut step = value.next_up() - value;
    while value.is_finite() && !test(value) {
        (value, step) = (value + step, 2.0 * step);
    }
    if value == 0.0 { value } else { value.max(1e-40) }
}
