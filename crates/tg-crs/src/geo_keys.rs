//! The keys of a GeoTIFF, as OGC 19-008 numbers them.

use crate::definition::Definition;
use crate::{Crs, Error};

const MODEL: u16 = 1024;
const RASTER: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const DATUM: u16 = 2050;
const ANGLE_UNIT: u16 = 2054;
const MAJOR_AXIS: u16 = 2057;
const MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LENGTH_UNIT: u16 = 3076;
const LENGTH_UNIT_SIZE: u16 = 3077;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;

/// The tag in which a key's numbers lie, unless it has one whole number.
const IN_DOUBLES: u16 = 34736;
/// In place of a code: other keys spell the thing out.
const USER_DEFINED: u16 = 32767;
/// ArcGIS, and GDAL where the keys cannot say it, put well-known text after this.
const ESRI_TEXT: &str = "ESRI PE String = ";

const FOOT: f64 = 0.3048;
const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// PROJ's parameters, each with the keys that give it under one method or another.
const PARAMETERS: [(&str, &[u16]); 7] = [
    ("lat_1", &[3078]),
    ("lat_2", &[3079]),
    ("lon_0", &[3080, 3084, 3088, 3095]),
    ("lat_0", &[3081, 3085, 3089]),
    ("x_0", &[3082, 3086, 3090]),
    ("y_0", &[3083, 3087, 3091]),
    ("k_0", &[3092, 3093]),
];

/// The contents of the three tags in which a GeoTIFF describes its reference system.
#[derive(Clone, Copy, Debug)]
pub struct GeoKeys<'a> {
    /// Tag 34735.
    pub directory: &'a [u16],
    /// Tag 34736, or nothing.
    pub doubles: &'a [f64],
    /// Tag 34737, or nothing.
    pub text: &'a str,
}

impl GeoKeys<'_> {
    /// The horizontal system.
    ///
    /// # Errors
    /// If the keys give none, or one that is unknown or has a rare projection.
    pub fn crs(&self) -> Result<Crs, Error> {
        let is_projected = match self.code(MODEL) {
            Some(model) => model == 1,
            None => self.entry(PROJECTED_SYSTEM).is_some(),
        };
        if let (None, Some((_, wkt))) =
            (self.code(PROJECTED_SYSTEM), self.text.split_once(ESRI_TEXT))
        {
            return Crs::from_wkt(wkt);
        }
        if !is_projected {
            let degrees = match self.code(ANGLE_UNIT) {
                Some(9101) => Some(1f64.to_degrees()),
                Some(9102 | 9122) => Some(1.0),
                Some(9103) => Some(1.0 / 60.0),
                Some(9104) => Some(1.0 / 3600.0),
                Some(9105 | 9106) => Some(0.9),
                Some(other) => return Err(unknown("unit of angles", other)),
                None => None,
            };
            return Crs::new(self.geographic()?, degrees);
        }
        let metres = match self.code(LENGTH_UNIT) {
            Some(code) => metres_in(code),
            None => self.number(LENGTH_UNIT_SIZE),
        };
        let mut definition = match (self.code(PROJECTED_SYSTEM), self.code(LENGTH_UNIT), metres) {
            (Some(code), ..) => Definition::of_code(code.into())?,
            (None, Some(unit), None) => return Err(unknown("unit of length", unit)),
            _ => self.spelt_projection(metres.unwrap_or(1.0))?,
        };
        if let Some(metres) = metres {
            definition.set_unit(metres);
        }
        Crs::new(definition, None)
    }

    /// Whether the keys say anything about a horizontal system.
    pub fn names_a_system(&self) -> bool {
        let keys = [GEOGRAPHIC_SYSTEM, DATUM, PROJECTED_SYSTEM, PROJECTION, METHOD];
        keys.iter().any(|&key| self.entry(key).is_some()) || self.text.contains(ESRI_TEXT)
    }

    /// Whether the file's coordinates are those of its samples. If not, they are those of the
    /// corners of cells, and a sample stands for the middle of its cell.
    pub fn samples_are_points(&self) -> bool {
        self.code(RASTER) == Some(2)
    }

    /// The metres in the unit of heights, if the keys state it.
    ///
    /// # Errors
    /// If they state one that is unknown.
    pub fn height_unit(&self) -> Result<Option<f64>, Error> {
        if let Some(code) = self.code(VERTICAL_UNIT) {
            return metres_in(code).map(Some).ok_or_else(|| unknown("unit of heights", code));
        }
        // The list of codes has no systems of heights. Few are in feet: NGVD29, NAVD88, Poolbeg
        // and mean sea level.
        Ok(self.code(VERTICAL_SYSTEM).map(|code| match code {
            5702 | 6360 | 8052 => SURVEY_FOOT,
            5754 | 8050 | 8228 => FOOT,
            _ => 1.0,
        }))
    }

    fn geographic(&self) -> Result<Definition, Error> {
        // EPSG numbers the first system on a datum 2000 below that datum.
        let of_datum = self.code(DATUM).filter(|code| (6001..7000).contains(code));
        let code = self.code(GEOGRAPHIC_SYSTEM).or(of_datum.map(|code| code - 2000));
        let mut definition = match (code.map(|c| Definition::of_code(c.into())), self.spelt_datum())
        {
            (Some(Ok(known)), _) => known,
            (_, Some(spelt)) => spelt,
            (Some(Err(error)), None) => return Err(error),
            (None, None) => return Err(Error::Unreadable("its keys give no datum".into())),
        };
        if let Some(shift) = self.numbers(TO_WGS84) {
            definition.set("towgs84", Vec::from_iter(shift.iter().map(f64::to_string)).join(","));
        }
        Ok(definition)
    }

    fn spelt_datum(&self) -> Option<Definition> {
        let mut definition = Definition::parse("+proj=longlat");
        let major = self.number(MAJOR_AXIS)?;
        let flattening = self.number(INVERSE_FLATTENING).filter(|&inverse| inverse > 0.0);
        let minor = flattening.map(|inverse| major - major / inverse).or(self.number(MINOR_AXIS));
        let minor = minor.unwrap_or(major);
        if (major - 6_378_137.0).abs() < 0.01 && (minor - 6_356_752.314).abs() < 0.01 {
            definition.set("ellps", "WGS84");
        } else {
            definition.set("a", major);
            definition.set("b", minor);
        }
        if let Some(longitude) = self.number(PRIME_MERIDIAN) {
            definition.set("pm", longitude);
        }
        Some(definition)
    }

    fn spelt_projection(&self, metres: f64) -> Result<Definition, Error> {
        let mut definition = match (self.code(METHOD), self.code(PROJECTION)) {
            (Some(method), _) => self.spelt_method(method, metres)?,
            (None, Some(code @ (16001..=16060 | 16101..=16160))) => {
                let half = if code > 16100 { "+south" } else { "" };
                Definition::parse(&format!("+proj=utm +zone={} {half}", code % 100))
            }
            (None, Some(other)) => return Err(unknown("projection", other)),
            (None, None) => return Err(Error::Unreadable("its keys give no projection".into())),
        };
        definition.take_datum(&self.geographic()?);
        Ok(definition)
    }

    fn spelt_method(&self, method: u16, metres: f64) -> Result<Definition, Error> {
        let name = match method {
            1 => "tmerc",
            7 => "merc",
            8 | 9 => "lcc",
            10 => "laea",
            11 => "aea",
            14 | 15 => "stere",
            16 => "sterea",
            17 => "eqc",
            18 => "cass",
            22 => "poly",
            24 => "sinu",
            other => return Err(unknown("method of projection", other)),
        };
        let mut definition = Definition::default();
        definition.set("proj", name);
        for (parameter, keys) in PARAMETERS {
            let Some(value) = keys.iter().find_map(|&key| self.number(key)) else { continue };
            match (method, parameter) {
                (_, "x_0" | "y_0") => definition.set(parameter, value * metres),
                (7 | 17, "lat_1") => definition.set("lat_ts", value),
                // A cone with one parallel touches at its origin.
                (9, "lat_0") => {
                    definition.set("lat_0", value);
                    definition.set("lat_1", value);
                }
                // The "origin" of a polar map is the parallel that is true to scale.
                (15, "lat_0") => {
                    definition.set("lat_0", 90f64.copysign(value));
                    definition.set("lat_ts", value);
                }
                _ => definition.set(parameter, value),
            }
        }
        Ok(definition)
    }

    /// A key's number, the tag that holds its value or 0, their count, and the value or its place.
    fn entry(&self, key: u16) -> Option<&[u16; 4]> {
        self.directory.as_chunks().0.iter().skip(1).find(|entry| entry[0] == key)
    }

    fn code(&self, key: u16) -> Option<u16> {
        let &[_, tag, _, value] = self.entry(key)?;
        (tag == 0 && value != 0 && value != USER_DEFINED).then_some(value)
    }

    fn numbers(&self, key: u16) -> Option<&[f64]> {
        let &[_, tag, count, start] = self.entry(key)?;
        self.doubles.get(start.into()..)?.get(..count.into()).filter(|_| tag == IN_DOUBLES)
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.numbers(key)?.first().copied()
    }
}

fn metres_in(unit: u16) -> Option<f64> {
    match unit {
        9001 => Some(1.0),
        9002 => Some(FOOT),
        9003 => Some(SURVEY_FOOT),
        9036 => Some(1000.0),
        1025 => Some(0.001),
        1033 => Some(0.01),
        _ => None,
    }
}

fn unknown(what: &str, code: u16) -> Error {
    Error::Unsupported(format!("its {what} has the code {code}"))
}
