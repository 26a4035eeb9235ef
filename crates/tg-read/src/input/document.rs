//! One table of a file as delimited text, and the way from that back to the file.

use std::borrow::Cow;

use super::not_points::NotPoints;
use crate::NoticeKind::Guess;
use crate::error::file_error;
use crate::message::quoted;
use crate::{Message, Notice, NoticeKind, ReadError, flag, message};

/// One table of a file.
pub(crate) struct Document<'a> {
    /// What messages call it.
    pub name: String,
    pub text: Cow<'a, [u8]>,
    pub origin: Origin,
    pub notices: Vec<Notice>,
    /// Whether it counts only if no other table of its file has the columns wanted.
    pub is_last_resort: bool,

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
        /// Such as `geojson`.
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
        not_points: NotPoints,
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
    pub(super) fn new(name: &str, text: Cow<'a, [u8]>, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            text,
            origin,
            notices: Vec::new(),
            is_last_resort: false,
            is_part: false,
        }
    }

    pub(super) fn into_owned(self) -> Document<'static> {
        let Self { name, text, origin, notices, is_last_resort, is_part, .. } = self;
        Document {
            notices,
            is_last_resort,
            is_part,
            ..Document::new(&name, text.into_owned().into(), origin)
        }
    }

    /// For a reader that takes the positions from the geometry, as x and y if `is_planar`: refuses
    /// what cannot be so taken, and gives the notices that are due.
    pub fn check_geometry(&self, is_planar: bool) -> Result<Vec<Notice>, ReadError> {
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
                let guess = message!(
                    "it states no crs, and was read as longitude and latitude; see ",
                    flag::PLANAR
                );
                notices.extend(lacks_crs.then(|| Notice::new(Guess, guess)));
                return Ok(notices);
            }
        };
        Err(self.error(message!(
            "{foreign}; if its coordinates are x and y on a plane, pass ",
            flag::PLANAR,
            ", and otherwise export it as EPSG:4326"
        )))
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

    pub fn notice(&mut self, kind: NoticeKind, message: impl Into<Message>) {
        self.notices.push(Notice::new(kind, message));
    }

    pub fn error(&self, problem: impl Into<Message>) -> ReadError {
        file_error(&self.name, problem)
    }

    pub fn row_error(&self, offset: usize, problem: impl Into<Message>) -> ReadError {
        let (file, place, typed) = (self.name.clone(), self.place(offset), problem.into());
        ReadError::Row { file, place, problem: typed.to_string(), typed }
    }
}

/// Appends a cell that held text. Its quotes tell it from a stored number.
pub(super) fn push_typed(csv: &mut Vec<u8>, text: &str) {
    crate::text::push_quoted(csv, crate::text::trim(text.as_bytes()));
}
