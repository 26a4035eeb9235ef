//! What a coordinate reference system is: angles or lengths, its unit, and the way to and from
//! longitude and latitude on WGS 84.
//!
//! This crate is **unstable**. It exists for the other tg crates, which pin it exactly, and anything
//! in it may change in any release.
//!
//! ```
//! use tg_crs::{Crs, Unit};
//!
//! let utm = Crs::from_epsg(32633)?;
//! assert_eq!(utm.unit(), Unit::Length(1.0));
//! let [longitude, latitude] = utm.to_degrees([500_000.0, 0.0]).unwrap();
//! assert!((longitude - 15.0).abs() < 1e-9 && latitude.abs() < 1e-9);
//! # Ok::<(), tg_crs::Error>(())
//! ```

mod definition;
mod geo_keys;

mod system;

use std::sync::Arc;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use definition::Definition;
pub use geo_keys::GeoKeys;
pub use system::{Kind, System};

/// Why a reference system cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The list of EPSG codes does not have this one.
    #[error("EPSG:{0} is not a reference system that tg knows")]
    UnknownCode(u32),
    /// The description is damaged, or leaves something out.
    #[error("the reference system cannot be read: {0}")]
    Unreadable(String),
    /// The system is understood, but there is no way from it to longitude and latitude.
    #[error("the reference system cannot be converted: {0}")]
    Unsupported(String),
}

/// What 1 in a coordinate stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// So many degrees: the coordinates are a longitude and a latitude.
    Angle(f64),
    /// So many metres: the coordinates are on a map.
    Length(f64),
}

/// How the datum of a system is brought to WGS 84.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DatumShift {
    /// They agree to a metre or two, and nothing is shifted.
    Needless,
    /// By one shift for the whole datum, which is mostly good to some metres, and seldom only to
    /// a few hundred.
    Approximate,
    /// No shift is known and none is made, so places may be hundreds of metres off.
    Unknown,
}

/// A reference system. Its coordinates are in the order of files, with the easting or the longitude
/// first, whatever order EPSG gives them.
#[derive(Clone, Debug)]
pub struct Crs {
    definition: Definition,
    unit: Unit,
    /// This system, and longitude and latitude on WGS 84.
    ends: Arc<[Proj; 2]>,
}

/// Systems that are spelt differently may be unequal, though they mean the same.
impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.unit == other.unit && self.definition == other.definition
    }
}

impl Crs {
    /// The system with an EPSG code, such as 4326 or 27700.
    ///
    /// # Errors
    /// If the code is unknown, or its system is geocentric or has a rare projection.
    pub fn from_epsg(code: u32) -> Result<Self, Error> {
        Self::new(Definition::of_code(code)?, None)
    }

    /// The system that well-known text describes: version 1 or 2, or ESRI's as in a `.prj` file.
    ///
    /// # Errors
    /// If the text is no such description, or the system is geocentric or has a rare projection.
    pub fn from_wkt(text: &str) -> Result<Self, Error> {
        system::wkt::system(text.trim_start_matches('\u{feff}').trim()).crs
    }

    /// `degrees` is the size of the unit of angles, where that is stated.
    fn new(mut definition: Definition, degrees: Option<f64>) -> Result<Self, Error> {
        definition.do_without_grids();
        let text = definition.to_string();
        let refused = |error| {
            let name = definition.get("proj").unwrap_or_default();
            Error::Unsupported(format!("{error} ({name})"))
        };
        let own = Proj::from_proj_string(&text).map_err(refused)?;
        if own.is_geocent() {
            return Err(Error::Unsupported("it has three axes from the Earth's centre".into()));
        }
        // A definition does not hold the unit of angles. EPSG's systems that count from Paris are
        // in grads.
        let usual = if definition.get("pm") == Some("paris") { 0.9 } else { 1.0 };
        let size = if own.is_latlong() { degrees.unwrap_or(usual) } else { own.to_meter() };
        if !(size > 0.0 && size.is_finite()) {
            return Err(Error::Unreadable(format!("its unit has the size {size}")));
        }
        let unit = match own.is_latlong() {
            // Files give a degree in radians, to a dozen digits or so.
            true if (size - 1.0).abs() < 1e-8 => Unit::Angle(1.0),
            true => Unit::Angle(size),
            false => Unit::Length(size),
        };
        let wgs84 = Proj::from_proj_string("+proj=longlat +datum=WGS84").map_err(refused)?;
        Ok(Self { definition, unit, ends: Arc::new([own, wgs84]) })
    }

    /// The unit of both coordinates.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// How far to trust the change of datum.
    pub fn datum_shift(&self) -> DatumShift {
        self.definition.datum_shift()
    }

    /// Whether the coordinates are degrees from Greenwich that need no conversion.
    pub fn is_plain_degrees(&self) -> bool {
        self.unit == Unit::Angle(1.0)
            && self.ends[0].from_greenwich() == 0.0
            && self.datum_shift() == DatumShift::Needless
    }

    /// Whether 0,0 is a false origin, which a map puts well away from the places that it is for.
    pub fn has_false_origin(&self) -> bool {
        let is_moved =
            |name| self.definition.get(name).is_some_and(|offset| offset.parse() != Ok(0.0));
        self.definition.get("proj") == Some("utm") || is_moved("x_0") || is_moved("y_0")
    }

    /// The longitude and latitude of a point, or `None` if it is not on the globe.
    pub fn to_degrees(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let place = match self.is_plain_degrees() {
            true => [x, y],
            false => {
                let [own, wgs84] = &*self.ends;
                // Křovák's grid counts to the south and the west, and the southing is the larger.
                let is_krovak = self.definition.get("proj") == Some("krovak")
                    && self.definition.get("axis").is_none();
                let [x, y] =
                    if is_krovak && x.min(y) > 0.0 { [-x.min(y), -x.max(y)] } else { [x, y] };
                convert(own, wgs84, [x * self.scale(), y * self.scale()])?.map(f64::to_degrees)
            }
        };
        (place[0].abs() <= 540.0 && place[1].abs() <= 90.0).then_some(place)
    }

    /// The point at a longitude and latitude, or `None` if the projection does not show it. Far
    /// from the region that a system is meant for, a point may mean nothing.
    pub fn from_degrees(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        if self.is_plain_degrees() {
            return Some(place);
        }
        let [own, wgs84] = &*self.ends;
        Some(convert(wgs84, own, place.map(f64::to_radians))?.map(|value| value / self.scale()))
    }

    /// proj4rs takes lengths in the system's unit, but angles in radians.
    fn scale(&self) -> f64 {
        match self.unit {
            Unit::Angle(degrees) => degrees.to_radians(),
            Unit::Length(_) => 1.0,
        }
    }
}

fn convert(from: &Proj, to: &Proj, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
    if !(x.is_finite() && y.is_finite()) {
        return None;
    }
    let (x, y) = transform_xy(from, to, x, y).ok()?;
    (x.is_finite() && y.is_finite()).then_some([x, y])
}
