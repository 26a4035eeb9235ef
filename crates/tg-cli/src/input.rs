//! The site file and the options for reading it, which most commands share.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};
use tg_io::{DecimalMark, Index, Length, ReadOptions, Sites, Unit};

use crate::output::OutputArgs;
use crate::progress;

const READING: &str = "Reading (a COLUMN is a name, or a number from 1)";

#[derive(Args)]
pub struct SiteArgs {
    /// A site file (CSV or other text, GeoJSON or xlsx, perhaps gzipped), a saved index, or - for standard input
    #[arg(value_name = "SITES", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// The column of ids
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    id: Option<String>,
    /// The column of x coordinates
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    x: Option<String>,
    /// The column of y coordinates
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    y: Option<String>,
    /// The column of z coordinates
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    z: Option<String>,
    /// The column of longitudes
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    #[arg(conflicts_with_all = ["x", "y", "z", "planar"])]
    lon: Option<String>,
    /// The column of latitudes
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    #[arg(conflicts_with_all = ["x", "y", "z", "planar"])]
    lat: Option<String>,
    /// The column of radii
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    radius_column: Option<String>,
    /// The radius of every site that has none, such as 500 or 2km
    #[arg(long, value_name = "LENGTH", help_heading = READING, allow_negative_numbers = true)]
    radius: Option<Length>,
    /// The unit of the radius column: m, km, mi, nmi or ft
    #[arg(long, help_heading = READING)]
    unit: Option<Unit>,
    /// The unit of x, y and z
    #[arg(long, value_name = "UNIT", help_heading = READING)]
    position_unit: Option<Unit>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// The text encoding, such as windows-1251, gbk or shift_jis
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long, help_heading = READING)]
    sheet: Option<String>,
    /// Take GeoJSON coordinates as x and y
    #[arg(long, help_heading = READING)]
    planar: bool,
    /// Flatten longitude and latitude onto a plane, and report the worst distortion
    #[arg(long, help_heading = READING)]
    project: bool,
    /// Go on past bad rows, and report them
    #[arg(long, help_heading = READING)]
    skip_bad_rows: bool,
}

impl SiteArgs {
    fn options(&self) -> ReadOptions {
        let mut options = self.query_options();
        options.id.clone_from(&self.id);
        options.x.clone_from(&self.x);
        options.y.clone_from(&self.y);
        options.z.clone_from(&self.z);
        options.lon.clone_from(&self.lon);
        options.lat.clone_from(&self.lat);
        options.radius_column.clone_from(&self.radius_column);
        options.sheet.clone_from(&self.sheet);
        (options.radius, options.unit) = (self.radius, self.unit);
        (options.planar, options.project) = (self.planar, self.project);
        options
    }

    /// Whether the sites are a saved index that no option has a word to say about.
    pub fn is_plain_index(&self) -> bool {
        !self.project && !self.options().shapes_sites() && Index::is_at(&self.path)
    }

    /// Reads the sites, and passes the reader's notices on.
    pub fn read(&self) -> Result<Sites> {
        let sites =
            progress::stage("reading the sites", || Sites::read(&self.path, &self.options()))?;
        progress::notify(&sites.provenance().notices);
        Ok(sites)
    }

    /// [`SiteArgs::read`], once `output` is known to be writable and not to be the site file.
    pub fn read_for(&self, output: &OutputArgs) -> Result<Sites> {
        output.check([&self.path])?;
        self.read()
    }

    /// The options that hold for a file of pairs or points too.
    pub fn query_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.encoding.clone_from(&self.encoding);
        options.position_unit = self.position_unit;
        options.decimal = self.decimal;
        options.skip_bad_rows = self.skip_bad_rows;
        options
    }
}
