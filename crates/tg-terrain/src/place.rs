//! Places on the globe: tiles, boxes in degrees, and the great circle between two points.

use std::fmt;

use tg_geom::sphere::{self, EARTH_RADIUS};

use crate::order::sorted_by;

/// The metres in a degree of latitude.
pub(crate) const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

/// `longitude`, or the same meridian by whole turns, from `west` up to 360 more.
pub(crate) fn east_of(west: f64, longitude: f64) -> f64 {
    if (west..west + 360.0).contains(&longitude) {
        return longitude;
    }
    longitude - 360.0 * ((longitude - west) / 360.0).floor()
}

/// A square of one degree. It prints as elevation files are named, after its south-west corner:
/// `N44W072`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tile {
    south: i16,
    west: i16,
}

impl Tile {
    /// The latitude of the southern edge.
    pub fn south(self) -> i32 {
        self.south.into()
    }

    /// The longitude of the western edge, from −180 to 179.
    pub fn west(self) -> i32 {
        self.west.into()
    }

    pub(crate) fn at([longitude, latitude]: [f64; 2]) -> Self {
        let west = (east_of(-180.0, longitude).floor() as i16).clamp(-180, 179);
        Self { south: (latitude.floor() as i16).clamp(-90, 89), west }
    }

    pub(crate) fn middle(self) -> [f64; 2] {
        [self.west, self.south].map(|edge| f64::from(edge) + 0.5)
    }

    /// The tile in a name such as `N44W072.SRTMGL1.hgt` or `NASADEM_HGT_n44w072.zip`.
    pub(crate) fn in_name(name: &str) -> Option<Self> {
        let signed = |part: &[u8], [plus, minus]: [u8; 2]| {
            let digits = part[1..].iter().map(|&byte| char::from(byte).to_digit(10));
            let value = digits.into_iter().try_fold(0, |sum, digit| Some(sum * 10 + digit? as i16));
            let letter = part[0].to_ascii_uppercase();
            value.filter(|_| letter == plus || letter == minus).map(|v| match letter == plus {
                true => v,
                false => -v,
            })
        };
        name.as_bytes().windows(7).find_map(|part| {
            let (south, west) = (signed(&part[..3], *b"NS")?, signed(&part[3..], *b"EW")?);
            ((-90..90).contains(&south) && (-180..180).contains(&west))
                .then_some(Self { south, west })
        })
    }

    /// The tiles for a message: all of them, unless they are very many.
    pub(crate) fn list(tiles: &[Self]) -> String {
        const MOST: usize = 40;
        let names = Vec::from_iter(tiles.iter().take(MOST).map(Self::to_string)).join(", ");
        match tiles.len().saturating_sub(MOST) {
            0 => names,
            more => format!("{names} and {more} more"),
        }
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let north = if self.south < 0 { 'S' } else { 'N' };
        let east = if self.west < 0 { 'W' } else { 'E' };
        write!(f, "{north}{:02}{east}{:03}", self.south.abs(), self.west.abs())
    }
}

/// A box in degrees. Across the 180th meridian, `east` is above 180.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// The least longitude.
    pub west: f64,
    /// The least latitude.
    pub south: f64,
    /// The greatest longitude.
    pub east: f64,
    /// The greatest latitude.
    pub north: f64,
}

impl Bounds {
    /// The box with these edges.
    pub const fn new(west: f64, south: f64, east: f64, north: f64) -> Self {
        Self { west, south, east, north }
    }

    /// The box of the places within `range` metres of one.
    pub(crate) fn around([longitude, latitude]: [f64; 2], range: f64) -> Self {
        let degrees = range / DEGREE;
        let (south, north) = (latitude - degrees, latitude + degrees);
        if south <= -90.0 || north >= 90.0 {
            return Self::new(-180.0, south.max(-90.0), 180.0, north.min(90.0));
        }
        let half = (degrees.to_radians().sin() / latitude.to_radians().cos()).asin().to_degrees();
        Self::new(longitude - half, south, longitude + half, north)
    }

    /// The narrowest box around all of `boxes`, with its western edge from −180 to 180.
    pub(crate) fn of(boxes: impl IntoIterator<Item = Self>) -> Option<Self> {
        let boxes = Vec::from_iter(boxes.into_iter().map(|one| one.turned_east_of(-180.0)));
        let boxes = sorted_by(&boxes, |one| one.west);
        let mut whole = *boxes.first()?;
        for one in &boxes {
            whole.south = whole.south.min(one.south);
            whole.north = whole.north.max(one.north);
            whole.east = whole.east.max(one.east);
        }
        // The box is all but the widest gap in longitude.
        let (mut reached, mut widest) = (whole.east - 360.0, 0.0);
        (whole.west, whole.east) = (-180.0, 180.0);
        for one in &boxes {
            if one.west - reached > widest {
                widest = one.west - reached;
                (whole.west, whole.east) = (one.west, reached + 360.0);
            }
            reached = reached.max(one.east);
        }
        Some(whole)
    }

    fn turned_east_of(self, west: f64) -> Self {
        let turn = east_of(west, self.west) - self.west;
        Self { west: self.west + turn, east: self.east + turn, ..self }
    }

    /// The part of this box that is in `other`. If that is in two pieces, it keeps all longitudes.
    pub(crate) fn within(&self, other: &Self) -> Self {
        let (south, north) = (self.south.max(other.south), self.north.min(other.north));
        let mut part = Self { south, north, ..*self };
        if (self.east - self.west) + (other.east - other.west) < 360.0 {
            let other = other.turned_east_of(self.east - 360.0);
            (part.west, part.east) = (self.west.max(other.west), self.east.min(other.east));
        }
        part.turned_east_of(-180.0)
    }

    pub(crate) fn holds(&self, [longitude, latitude]: [f64; 2]) -> bool {
        (self.south..=self.north).contains(&latitude) && east_of(self.west, longitude) <= self.east
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.south <= other.north
            && other.south <= self.north
            && (east_of(self.west, other.west) <= self.east
                || east_of(other.west, self.west) <= other.east)
    }

    /// The tiles that the box touches.
    pub(crate) fn tiles(&self) -> impl Iterator<Item = Tile> {
        let whole = |low: f64, high: f64| low.floor() as i32..high.ceil() as i32;
        let columns = whole(self.west, self.east);
        whole(self.south, self.north).flat_map(move |south| {
            columns.clone().map(move |west| Tile::at([west.into(), south.into()]))
        })
    }
}

pub(crate) fn dot(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn difference(a: &[f64; 3], b: &[f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// The shorter way along the great circle between two points of [`sphere`].
pub(crate) struct Route {
    from: [f64; 3],
    /// A quarter turn further along the circle.
    ahead: [f64; 3],
    chord: [f64; 3],
    /// In metres.
    pub length: f64,
}

impl Route {
    pub fn new(from: &[f64; 3], to: &[f64; 3]) -> Self {
        let level = |vector: [f64; 3]| {
            let up = dot(&vector, from) / (EARTH_RADIUS * EARTH_RADIUS);
            difference(&vector, &from.map(|value| value * up))
        };
        let chord = difference(to, from);
        let mut ahead = level(chord);
        // Between antipodes, and on one spot, any way is as good.
        if dot(&ahead, &ahead) < 1e-14 {
            ahead = level(if from[2].abs() < 1e6 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] });
        }
        let scale = EARTH_RADIUS / dot(&ahead, &ahead).sqrt();
        let length = sphere::arc(dot(&chord, &chord).sqrt());
        Self { from: *from, ahead: ahead.map(|value| value * scale), chord, length }
    }

    /// The point so many metres along.
    pub fn position(&self, distance: f64) -> [f64; 3] {
        let (sin, cos) = (distance / EARTH_RADIUS).sin_cos();
        [0, 1, 2].map(|axis| self.from[axis] * cos + self.ahead[axis] * sin)
    }

    /// Its longitude and latitude.
    pub fn place(&self, distance: f64) -> [f64; 2] {
        sphere::longitude_latitude(&self.position(distance))
    }

    /// The direction of travel at the start, of length 1.
    pub fn start_heading(&self) -> [f64; 3] {
        self.ahead.map(|value| value * (1.0 / EARTH_RADIUS))
    }

    /// The same at the end: that at the start, mirrored in the chord.
    pub fn end_heading(&self) -> [f64; 3] {
        let start = self.start_heading();
        let twice = 2.0 * dot(&start, &self.chord) / dot(&self.chord, &self.chord);
        difference(&self.chord.map(|value| value * twice), &start)
    }

    /// The same so many metres along.
    pub fn heading(&self, distance: f64) -> [f64; 3] {
        let (sin, cos) = (distance / EARTH_RADIUS).sin_cos();
        [0, 1, 2].map(|axis| (self.ahead[axis] * cos - self.from[axis] * sin) / EARTH_RADIUS)
    }
}
