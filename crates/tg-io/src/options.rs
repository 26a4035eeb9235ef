//! What the user can say about a file.

use crate::{DecimalMark, Length, Unit};

/// How to read a file. The default finds everything from the file itself.
///
/// A column is given by its name, or by its number from 1.
///
/// ```
/// let mut options = tg_io::ReadOptions::default();
/// options.radius = Some("2km".parse()?);
/// options.id = Some("callsign".into());
/// # Ok::<(), tg_io::OptionError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The column of ids.
    pub id: Option<String>,
    /// The column of x coordinates.
    pub x: Option<String>,
    /// The column of y coordinates.
    pub y: Option<String>,
    /// The column of z coordinates.
    pub z: Option<String>,
    /// The column of longitudes.
    pub lon: Option<String>,
    /// The column of latitudes.
    pub lat: Option<String>,
    /// The column of radii.
    pub radius_column: Option<String>,
    /// The radius of every site that has none.
    pub radius: Option<Length>,
    /// The unit of the radius column.
    pub unit: Option<Unit>,
    /// The unit of x, y and z.
    pub position_unit: Option<Unit>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The text encoding, by a label such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// The sheet of a workbook, by name or number.
    pub sheet: Option<String>,
    /// Takes GeoJSON coordinates as x and y.
    pub planar: bool,
    /// Flattens longitude and latitude onto a plane, in metres.
    pub project: bool,
    /// Leaves out bad rows and reports them, where the first would be an error.
    pub skip_bad_rows: bool,
}

impl ReadOptions {
    /// Whether an option is set that says which numbers of a file are the sites.
    #[doc(hidden)]
    pub fn shapes_sites(&self) -> bool {
        let Self { id, x, y, z, lon, lat, radius_column, sheet, .. } = self;
        let names_column =
            [id, x, y, z, lon, lat, radius_column, sheet].iter().any(|name| name.is_some());
        names_column || self.radius.is_some() || self.unit.is_some() || self.planar
    }
}
