//! One table of a file as delimited text, and the way from that back to the file.

use std::borrow::Cow;

use super::not_points::NotPoints;

use crate::error::file_error;
use crate::message::Flag;

use crate::{Message, Notice, NoticeKind, ReadError, flag};

/// What a record of a table in memory is called. Those count from 0, as they do in Python.
pub(super) const FROM_ZERO: &str = "the row at position";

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
    /// Whether its links go one way, if its file says.
    pub is_directed: Option<bool>,
    /// Whether it holds points or candidates, whose columns have options of their own.
    pub is_query: bool,
}

/// Whether a table has what is wanted, so that no unlikely one need be made.
pub(crate) type IsEnough<'a> = &'a dyn Fn(&Document) -> bool;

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
        /// The reference system, in whatever spelling the file states it.
        crs: Option<String>,
        /// Whether the format has no default reference system, and the file states none.
        lacks_crs: bool,
        /// Whether the header is only the first of rows that are all alike.
        may_lack_header: bool,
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
            is_directed: None,
            is_query: false,
        }
    }

    pub(super) fn into_owned(self) -> Document<'static> {
        let Self { name, text, origin, notices, is_last_resort, is_part, is_directed, is_query } =
            self;
        Document {
            name,
            text: text.into_owned().into(),
            origin,
            notices,
            is_last_resort,
            is_part,
            is_directed,
            is_query,
        }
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
                let count = starts.partition_point(|&start| start <= offset);
                format!("{noun} {}", count.saturating_sub(usize::from(*noun == FROM_ZERO)))
            }
        }
    }

    pub fn notice(&mut self, kind: NoticeKind, message: impl Into<Message>) {
        self.notices.push(Notice::new(kind, message));
    }

    pub fn error(&self, problem: impl Into<Message>) -> ReadError {
        file_error(&self.name, self.addressed(problem.into()))
    }

    /// `message`, with the options that are about this table.
    pub fn addressed(&self, message: Message) -> Message {
        const OF_QUERIES: [(Flag, Flag); 4] = [
            (flag::LON, flag::QUERY_LON),
            (flag::LAT, flag::QUERY_LAT),
            (flag::X, flag::QUERY_X),
            (flag::Y, flag::QUERY_Y),
        ];
        if self.is_query { message.renamed(&OF_QUERIES) } else { message }
    }

    pub fn row_error(&self, offset: usize, problem: impl Into<Message>) -> ReadError {
        let (file, place, typed) =
            (self.name.clone(), self.place(offset), self.addressed(problem.into()));
        ReadError::Row { file, place, problem: typed.to_string(), typed }
    }
}

/// Appends a cell that held text. Its quotes tell it from a stored number.
pub(super) fn push_typed(csv: &mut Vec<u8>, text: &str) {
    crate::text::push_quoted(csv, crate::text::trim(text.as_bytes()));
}
