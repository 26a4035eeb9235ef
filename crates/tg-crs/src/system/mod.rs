//! A reference system as a file states it, in any spelling, with what is known of it even if it cannot be
//! converted.

mod projjson;
pub(crate) mod wkt;

use crate::definition::Definition;
use crate::{Crs, Error, Unit};

/// Codes that are not EPSG's, or are no longer, with those that mean the same.
const ALIASES: [(&str, u32); 10] = [
    ("CRS84", 4326),
    ("CRS84H", 4326),
    ("84", 4326),
    ("WGS84", 4326),
    ("CRS83", 4269),
    ("CRS27", 4267),
    ("900913", 3857),
    ("102100", 3857),
    ("102113", 3857),
    ("3785", 3857),
];

/// What the coordinates of a system are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Longitudes and latitudes.
    Geographic,
    /// Lengths on a map.
    Projected,
    /// Lengths on a map that is true only near the equator, such as Mercator's.
    Stretched,
    /// Lengths on a plan that is not tied to the globe.
    Local,
    /// Three lengths from the centre of the Earth.
    Geocentric,
    /// The text does not say.
    Unknown,
}

/// What a text says about a reference system.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    /// Its name or its code.
    pub name: String,
    /// What its coordinates are.
    pub kind: Kind,
    /// The metres in its unit, if that is a length and is known.
    pub metres: Option<f64>,
    /// The way to longitude and latitude.
    pub crs: Result<Crs, Error>,
}

impl System {
    /// Reads a code such as `EPSG:27700`, also as a URN or a URL, well-known text, PROJJSON or PROJ's parameters.
    pub fn parse(text: &str) -> Self {
        let text = text
            .trim_start_matches('\u{feff}')
            .trim_matches(|c: char| c.is_whitespace() || c == '\0');
        if text.starts_with('{') {
            projjson::system(text)
        } else if text.contains('[') {
            wkt::system(text)
        } else if let Some(code) = code_in(text) {
            Self::of_code(code)
        } else if text.contains("+proj=") {
            Self::of_definition(text, Definition::parse(text))
        } else {
            Self::unknown(text, Error::Unreadable("it is no code and no description".into()))
        }
    }

    fn of_code(code: u32) -> Self {
        let name = format!("EPSG:{code}");
        match Definition::of_code(code) {
            Ok(definition) => Self::of_definition(&name, definition),
            Err(why) => Self::unknown(&name, why),
        }
    }

    fn of_definition(name: &str, definition: Definition) -> Self {
        let kind = match definition.get("proj") {
            Some("longlat" | "latlong") => Kind::Geographic,
            Some("geocent") => Kind::Geocentric,
            Some("merc" | "webmerc" | "eqc" | "cea" | "mill") => Kind::Stretched,
            Some(_) => Kind::Projected,
            None => Kind::Unknown,
        };
        let metres =
            definition.metres().filter(|_| !matches!(kind, Kind::Geographic | Kind::Unknown));
        Self { name: name.to_owned(), kind, metres, crs: Crs::new(definition, None) }
    }

    /// With nothing stated, the words of the name are all that there is to go by.
    fn unknown(name: &str, why: Error) -> Self {
        let lower = name.to_lowercase();
        let has = |known: &[&str]| {
            lower.split(|c: char| !c.is_alphanumeric()).any(|word| known.contains(&word))
        };
        let is_stretched = has(&["mercator"]) && !has(&["transverse", "oblique"]);
        Self {
            name: name.to_owned(),
            kind: if is_stretched { Kind::Stretched } else { Kind::Unknown },
            metres: has(&["ft", "ftus", "feet", "foot"]).then_some(0.3048),
            crs: Err(why),
        }
    }

    /// Whether the coordinates are degrees from Greenwich that need no conversion.
    pub fn is_plain_degrees(&self) -> bool {
        self.crs.as_ref().is_ok_and(Crs::is_plain_degrees)
    }

    /// This system, converted as that of `code` is if it cannot be otherwise, and has the same unit.
    fn or_code(self, code: Option<u32>) -> Self {
        let is_alike = |crs: &Crs| match (crs.unit(), self.metres) {
            (Unit::Length(theirs), Some(own)) => (theirs / own - 1.0).abs() < 1e-9,
            (Unit::Angle(_), _) => self.kind == Kind::Geographic,
            (Unit::Length(_), None) => false,
        };
        let other = code.filter(|_| self.crs.is_err()).and_then(|code| Crs::from_epsg(code).ok());
        match other.filter(is_alike) {
            Some(crs) => Self { crs: Ok(crs), ..self },
            None => self,
        }
    }
}

/// The EPSG code that a text names. Of a compound system it is the first, which is the horizontal one.
fn code_in(text: &str) -> Option<u32> {
    let text = text.to_uppercase();
    let text = text.strip_prefix("+INIT=").unwrap_or(&text);
    let first = text.trim_start_matches("URN:OGC:DEF:CRS,").split(['+', ',']).next()?.trim();
    let (authority, last) = first.rsplit_once([':', '/', '#', ' ']).unwrap_or(("EPSG", first));
    let alias = ALIASES.iter().find(|alias| alias.0 == last && !authority.contains([' ', '=']));
    let is_epsg = authority.contains("EPSG") || authority == "SRID";
    alias.map(|alias| alias.1).or(last.parse().ok().filter(|_| is_epsg))
}
