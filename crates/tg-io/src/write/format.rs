//! The formats of a result table, and their names.

use std::io;
use std::path::Path;
use std::str::FromStr;

use tg_read::error::expected;

use super::xlsx;
use crate::OptionError;

/// Endings that name a format in which tg writes no table. A file with one would not open.
const FOREIGN_ENDINGS: &str = "7z accdb arrow avro br bz2 cpg db dbf doc docx dot duckdb dwg dxf feather \
    fgb fods gdb geojsonl geojsons geojsonseq geoparquet gexf gif gml gpkg gpx graphml gz h5 hdf5 htm \
    html jpeg jpg kmz lz4 mat mbtiles mdb mif nc npy npz numbers ods odt orc osm parquet pbf pdf pickle \
    pkl pmtiles png pq prj rar rdata rds rtf shp shx sqlite sqlite3 svg tar tgi tgz tif tiff toml topojson \
    webp xls xlsb xlsm xml xz yaml yml zip zst";

/// How a table is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with a header.
    #[default]
    Csv,
    /// An array with an object for each row.
    Json,
    /// A feature collection with a feature for each row.
    GeoJson,
    /// As CSV, with tabs between the cells.
    Tsv,
    /// An object on each line.
    JsonLines,
    /// A placemark for each row. The sites must have longitudes and latitudes.
    Kml,
    /// A workbook with one sheet, of at most 1,048,575 rows.
    Xlsx,
}

impl Format {
    /// The format that a file's ending names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// Refuses a file whose ending names a format in which tg writes no result, such as `.gpkg`.
    #[doc(hidden)]
    pub fn check_ending(path: &Path) -> io::Result<()> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        if !FOREIGN_ENDINGS.split(' ').any(|foreign| foreign == ending) {
            return Ok(());
        }
        Err(io::Error::other(format!(
            "tg does not write this result as .{ending}; a table can be .csv, .tsv, .json, .jsonl, \
             .geojson, .kml or .xlsx"
        )))
    }

    /// Refuses a name for an index whose ending names another format.
    #[doc(hidden)]
    pub fn check_index_ending(path: &Path) -> io::Result<()> {
        // These endings name no one format, and people give them to a store of any kind.
        let is_store =
            path.extension().is_some_and(|end| end.eq_ignore_ascii_case("tgi") || end == "db");
        if is_store || (Self::of_path(path).is_none() && Self::check_ending(path).is_ok()) {
            return Ok(());
        }
        let name = path.display();
        Err(io::Error::other(format!(
            "cannot write {name}: an index is not a table; end its name in .tgi"
        )))
    }

    /// Refuses a table that is too long for this format.
    #[doc(hidden)]
    pub fn check_rows(self, rows: u64) -> io::Result<()> {
        if self == Self::Xlsx && rows > xlsx::ROWS as u64 {
            Err(xlsx::too_many_rows())
        } else {
            Ok(())
        }
    }
}

impl FromStr for Format {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name.to_ascii_lowercase().as_str() {
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            "json" => Ok(Self::Json),
            "jsonl" | "ndjson" => Ok(Self::JsonLines),
            "geojson" => Ok(Self::GeoJson),
            "kml" => Ok(Self::Kml),
            "xlsx" => Ok(Self::Xlsx),
            _ => Err(expected("csv, tsv, json, jsonl, geojson, kml or xlsx")),
        }
    }
}
