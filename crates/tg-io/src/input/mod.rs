//! From a path to delimited UTF-8 text. Every other format is rewritten as such text, so that one
//! reader serves them all.

mod archive;
mod bytes;
mod corners;
mod crs;
#[cfg(feature = "shapefile")]
mod dbase;
mod drawn;
mod encoding;
mod foreign;
mod guard;
mod json;
mod markup;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
mod records;
#[cfg(feature = "shapefile")]
mod shapefile;
#[cfg(feature = "shapefile")]
mod sidecars;
mod tsplib;
mod xlsx;
#[cfg(feature = "xml")]
mod xml;

use std::borrow::Cow;

pub(crate) use bytes::{INDEX, Input, is_index};
pub(crate) use corners::Corners;
pub(crate) use crs::foreign_name;
pub(crate) use encoding::GUESSED;
pub use guard::is_panic_caught;
pub(crate) use xlsx::{CALCULATE, UNSAVED};

use crate::error::quoted;
use crate::{ReadError, ReadOptions, limits};

pub(crate) const PARQUET: &[u8] = b"PAR1";
const SHAPEFILE: &[u8] = b"\0\0\x27\x0a";

/// More than any table's drawing or preamble needs, and little beside a large file.
const HEAD_BYTES: usize = 1 << 16;

/// One table of a file.
pub(crate) struct Document<'a> {
    /// What messages call it.
    pub name: String,
    pub text: Cow<'a, [u8]>,
    pub origin: Origin,
    pub notices: Vec<String>,
    /// Whether it counts only if no other table of its file has the columns wanted.
    pub is_last_resort: bool,
    /// The file, if the text has only its first rows.
    #[cfg(feature = "parquet")]
    pub whole: Option<std::sync::Arc<parquet::Parquet>>,
    /// Whether its file has parts among which `--sheet` chooses.
    pub is_part: bool,
}

/// What the text was before, with what is needed to point back into that.
pub(crate) enum Origin {
    Text,
    /// The offset of each row of a worksheet, and its number.
    Workbook(Vec<(usize, usize)>),
    /// Any format whose first row is surely the header.
    Records {
        /// For [`Provenance::format`](crate::Provenance::format).
        format: &'static str,
        /// What messages call a record.
        noun: &'static str,
        /// The offset of each record.
        starts: Vec<usize>,
        /// Whether the last two columns hold the coordinates of a geometry.
        has_geometry: bool,
        /// The reference system, unless it is longitude and latitude.
        foreign_crs: Option<String>,
        /// Whether the format has no default reference system, and the file states none.
        lacks_crs: bool,
        not_points: records::NotPoints,
    },
}

impl Origin {
    pub fn format(&self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Workbook(_) => "xlsx",
            Self::Records { format, .. } => format,
        }
    }
}

impl<'a> Document<'a> {
    fn new(name: &str, text: Cow<'a, [u8]>, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            text,
            origin,
            notices: Vec::new(),
            is_last_resort: false,
            is_part: false,
            #[cfg(feature = "parquet")]
            whole: None,
        }
    }

    fn into_owned(self) -> Document<'static> {
        let Self { name, text, origin, notices, is_last_resort, is_part, .. } = self;
        Document {
            notices,
            is_last_resort,
            is_part,
            ..Document::new(&name, text.into_owned().into(), origin)
        }
    }

    /// The tables in a file: one, unless it has sheets or several lists.
    pub fn all(name: &str, bytes: &'a [u8], options: &ReadOptions) -> Result<Vec<Self>, ReadError> {
        Self::convert(name, bytes, options, false)
            .map_err(|problem| ReadError::File { file: name.to_owned(), problem })
    }

    /// A table that is in memory, written as this module writes any: a header, and a row at each of `starts`.
    pub fn of_table(name: &str, text: Vec<u8>, starts: Vec<usize>) -> Self {
        records::About { format: "json", noun: "row", ..Default::default() }
            .document(name, text, starts)
    }

    /// `is_inner` says whether the bytes come from an archive.
    fn convert(
        name: &str,
        bytes: &'a [u8],
        options: &ReadOptions,
        is_inner: bool,
    ) -> Result<Vec<Self>, String> {
        let bytes = bytes::unpack(bytes)?;
        foreign::refuse(&bytes)?;
        if is_index(&bytes) {
            return Err("it is a saved index, which serves only for the sites, and only unpacked"
                .to_owned());
        }
        if bytes.starts_with(archive::ZIP) {
            let parts = archive::tables(name, &bytes, options, is_inner)?.into_iter();
            return Ok(parts.map(|part| Self { is_part: true, ..part }).collect());
        }
        if let Some(document) = Self::of_binary(name, &bytes, options) {
            return Ok(vec![document?]);
        }
        let mut notices = Vec::new();
        let text = encoding::decode(bytes, options.encoding.as_deref(), &mut notices)?;
        match Self::of_text(name, text, options, &mut notices) {
            Ok(mut documents) => {
                documents
                    .iter_mut()
                    .for_each(|document| document.notices.extend_from_slice(&notices));
                Ok(documents)
            }
            // A wrong guess at the encoding may be the cause.
            Err(problem) => Err([vec![problem], notices].concat().join("; ")),
        }
    }

    #[cfg_attr(not(feature = "shapefile"), allow(unused_variables))]
    fn of_binary(
        name: &str,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Option<Result<Document<'static>, String>> {
        // A header of text too may begin with these letters.
        if bytes.starts_with(PARQUET) && (bytes.ends_with(PARQUET) || bytes.get(4) == Some(&0x15)) {
            #[cfg(feature = "parquet")]
            return Some(
                parquet::Parquet::open(bytes.to_vec())
                    .and_then(|file| file.document(name, file.rows)),
            );
            #[cfg(not(feature = "parquet"))]
            return Some(Err(foreign::lacks_feature("Parquet", "parquet")));
        }
        let shp = bytes.starts_with(SHAPEFILE).then_some(bytes);
        #[cfg(feature = "shapefile")]
        {
            let dbf = dbase::Dbase::is_one(bytes).then_some(bytes);
            let parts = shapefile::Parts { shp, dbf, ..Default::default() };
            shp.or(dbf).map(|_| shapefile::table(name, &parts, options.encoding.as_deref()))
        }
        #[cfg(not(feature = "shapefile"))]
        shp.map(|_| Err(foreign::lacks_feature("a shapefile", "shapefile")))
    }

    fn of_text(
        name: &str,
        text: Cow<'a, [u8]>,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Vec<Self>, String> {
        if text.trim_ascii().is_empty() {
            return Err("the file is empty".to_owned());
        }
        if let Some(json) = json::find(&text) {
            return json::tables(name, json, options.sheet.as_deref());
        }
        if let Some(root) = markup::root(&text) {
            return Ok(vec![markup::table(name, root, &text)?]);
        }
        let head = head(&text);
        let table =
            tsplib::table(&head, &text, notices)?.or_else(|| drawn::table(&head, &text, notices));
        Ok(vec![Self::new(name, table.map_or(text, Cow::Owned), Origin::Text)])
    }

    /// For a reader that takes the positions from the geometry, as x and y if `is_planar`: refuses
    /// what cannot be so taken, and gives the notices that are due.
    pub fn check_geometry(&self, is_planar: bool) -> Result<Vec<String>, ReadError> {
        let Origin::Records { starts, foreign_crs, lacks_crs, not_points, .. } = &self.origin
        else {
            return Ok(Vec::new());
        };
        let mut notices =
            Vec::from_iter(not_points.report(starts.len()).map_err(|why| self.error(why))?);
        let is_beyond_degrees = || {
            let row = starts.first().map_or(&[][..], |&first| {
                &self.text[first..*starts.get(1).unwrap_or(&self.text.len())]
            });
            let size = |cell: &[u8]| str::from_utf8(cell).ok()?.trim().parse().ok().map(f64::abs);
            row.rsplit(|&byte| byte == b',')
                .zip([90.0, 360.0])
                .any(|(cell, most)| size(cell) > Some(most))
        };
        let foreign = match foreign_crs {
            _ if is_planar => return Ok(notices),
            Some(crs) => format!("its crs, {}, is not longitude and latitude", quoted(crs)),
            None if *lacks_crs && is_beyond_degrees() => {
                "it states no crs, and is not in degrees".into()
            }
            None => {
                let guess =
                    "it states no crs, and was read as longitude and latitude; see --planar";
                notices.extend(lacks_crs.then(|| guess.into()));
                return Ok(notices);
            }
        };
        Err(self.error(format!(
            "{foreign}; if its coordinates are x and y on a plane, pass --planar, and otherwise \
             export it as EPSG:4326"
        )))
    }

    /// Whether a cell of the text is a number that a program stored, and so has a decimal point
    /// whatever people typed in the other cells.
    pub fn is_stored(&self, cell: &[u8]) -> bool {
        let before = cell.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr() + 1);
        !matches!(self.origin, Origin::Text) && matches!(self.text.get(before), Some(b',' | b'\n'))
    }

    /// Where the row at `offset` is in the user's file, such as `line 14`.
    pub fn place(&self, offset: usize) -> String {
        match &self.origin {
            Origin::Text => {
                let before = &self.text[..offset];
                let ends_line = |&at: &usize| !before[at..].starts_with(b"\r\n");
                let ends = memchr::memchr2_iter(b'\n', b'\r', before).filter(ends_line);
                format!("line {}", ends.count() + 1)
            }
            Origin::Workbook(rows) => {
                let row = rows[..rows.partition_point(|row| row.0 <= offset)].last();
                format!("row {}", row.map_or(1, |row| row.1))
            }
            Origin::Records { starts, noun, .. } => {
                format!("{noun} {}", starts.partition_point(|&start| start <= offset))
            }
        }
    }

    pub fn error(&self, problem: impl Into<String>) -> ReadError {
        ReadError::File { file: self.name.clone(), problem: problem.into() }
    }

    pub fn row_error(&self, offset: usize, problem: impl Into<String>) -> ReadError {
        ReadError::Row {
            file: self.name.clone(),
            place: self.place(offset),
            problem: problem.into(),
        }
    }
}

/// The first lines of a text, in which a format shows itself.
fn head(text: &[u8]) -> Vec<&str> {
    let lines =
        text[..text.len().min(HEAD_BYTES)].split(|&byte| byte == b'\n').take(limits::HEADER_LINES);
    lines.map_while(|line| str::from_utf8(line).ok()).map(str::trim_end).collect()
}

/// Appends a cell that held text. Its quotes tell it from a stored number.
fn push_typed(csv: &mut Vec<u8>, text: &str) {
    crate::text::push_quoted(csv, crate::text::trim(text.as_bytes()));
}
