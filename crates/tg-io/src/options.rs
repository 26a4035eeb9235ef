//! What the user can say about a file.

use std::path::PathBuf;

use crate::{DecimalMark, Length, Selector, Unit};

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
    /// Takes a quote as text unless it closes on its own line.
    pub stray_quotes: bool,
    /// Uses only the rows that all of these match. Ids that are row numbers stay those of the file.
    pub filters: Vec<Selector>,
    /// The ids of sites to leave out.
    pub without: Vec<String>,
    /// Leaves out the sites within a quarter of a degree of longitude 0, latitude 0, or with x and
    /// y both 0.
    pub skip_unplaced: bool,
    /// Replaces every radius, so the file needs none.
    pub set_radius: Option<Length>,
    /// Then multiplies every radius by this, which counts as the decimal that it prints as.
    pub scale_radius: Option<f64>,
    /// Then lowers every larger radius to this.
    pub max_radius: Option<Length>,
    /// Counts a link only if the link back exists too.
    pub two_way: bool,
    /// The sites that any of these matches send and receive, but no path passes through them.
    pub no_relay: Vec<Selector>,
    /// A table with the columns `from` and `to`, whose links replace the disks. The sites then need
    /// no radius and no position.
    pub links: Option<PathBuf>,
    /// Takes each of those links both ways.
    pub undirected: bool,
    /// The sheet of those links, if they are in a workbook.
    pub links_sheet: Option<String>,
    /// The text of the table of `links`, whose path is then only its name.
    #[doc(hidden)]
    pub links_text: Option<String>,
    /// The columns for [`Sites::kept`](crate::Sites::kept), or `all`.
    pub keep: Vec<String>,
    /// Whether a query file is read next, in which a column of `keep` may be instead.
    #[doc(hidden)]
    pub keeps_queries: bool,
    /// Whether `unit` and `position_unit` were given for another file, so that this one's header beats them.
    #[doc(hidden)]
    pub is_second_file: bool,
    /// The sites that any of these matches become [`Sites::roots`](crate::Sites::roots).
    pub roots: Vec<Selector>,
    /// The column for [`Sites::label_column`](crate::Sites::label_column).
    pub label: Option<String>,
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

    /// Whether no option has a word to say about the sites of a saved index.
    #[doc(hidden)]
    pub fn leaves_index_alone(&self) -> bool {
        let Self { decimal, position_unit, skip_bad_rows, keeps_queries, .. } = *self;
        let encoding = self.encoding.clone();
        *self
            == Self {
                decimal,
                encoding,
                position_unit,
                skip_bad_rows,
                keeps_queries,
                ..Self::default()
            }
    }

    /// The options for the file of links. `sheet` is about that too, unless the sites took it.
    pub(crate) fn for_links(&self, sites_took_sheet: bool) -> Self {
        let sheet = self.links_sheet.clone().or(self.sheet.clone().filter(|_| !sites_took_sheet));
        let (encoding, skip_bad_rows) = (self.encoding.clone(), self.skip_bad_rows);
        Self { sheet, encoding, skip_bad_rows, stray_quotes: self.stray_quotes, ..Self::default() }
    }

    /// The columns of a table that `keep` names, each once, and the names that it does not have.
    pub(crate) fn kept_columns(
        &self,
        all: &dyn Fn() -> Vec<usize>,
        find: &dyn Fn(&str) -> Option<usize>,
    ) -> (Vec<usize>, Vec<&str>) {
        let (mut columns, mut absent) = (Vec::new(), Vec::new());
        for given in self.keep.iter().map(|given| given.trim()) {
            let found = if given.eq_ignore_ascii_case("all") {
                Some(all())
            } else {
                find(given).map(|at| vec![at])
            };
            absent.extend(found.is_none().then_some(given));
            for column in found.into_iter().flatten() {
                columns.extend((!columns.contains(&column)).then_some(column));
            }
        }
        (columns, absent)
    }
}
