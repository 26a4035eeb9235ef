//! The cells of the formats that are not delimited text, and what a table of them is told about its file.

use std::borrow::Cow;

use super::document::{Document, Origin, push_typed};
use super::not_points::NotPoints;
use crate::Notice;
use crate::NoticeKind::Doubt;

/// The names of the two columns that hold a geometry's coordinates, which come last.
pub(super) const COORDINATES: &str = "coordinates[0],coordinates[1],";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value<'a> {
    /// As a program stored it, with a decimal point.
    Number(Cow<'a, str>),
    /// As a person may have typed it.
    Text(Cow<'a, str>),
}

#[derive(Default)]
pub(super) enum Shape<'a> {
    #[default]
    None,
    Point([Value<'a>; 2]),
    /// Any other geometry, by the name of its kind.
    Other(Cow<'a, str>),
}

/// What a table of records is told about its file.
#[derive(Default)]
pub(super) struct About {
    /// Such as `geojson`.
    pub format: &'static str,
    /// What messages call a record.
    pub noun: &'static str,
    /// Whether it has a geometry even if no record shows one.
    pub has_geometry: bool,
    pub crs: Option<String>,
    /// Whether its format has no default reference system, and the file states none.
    pub lacks_crs: bool,
    pub may_lack_header: bool,
    pub not_points: NotPoints,
}

impl<'a> Value<'a> {
    /// A number if the text can stand without quotes.
    pub fn number(text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
        if is_plain { Self::Number(text) } else { Self::Text(text) }
    }

    pub fn float(value: f64) -> Self {
        Self::number(zmij::Buffer::new().format(value).to_owned())
    }

    pub fn text(&self) -> &str {
        let (Self::Number(text) | Self::Text(text)) = self;
        text
    }

    /// Appends the cell and a comma.
    #[inline]
    pub fn push(&self, csv: &mut Vec<u8>) {
        match self {
            Self::Number(digits) => csv.extend_from_slice(digits.as_bytes()),
            Self::Text(text) if text.is_empty() => {}
            Self::Text(text) => push_typed(csv, text),
        }
        csv.push(b',');
    }
}

impl About {
    /// The document for `csv`, whose rows begin at `starts`.
    pub fn document(self, name: &str, csv: Vec<u8>, starts: Vec<usize>) -> Document<'static> {
        let Self { format, noun, has_geometry, crs, lacks_crs, may_lack_header, not_points } = self;
        let origin = Origin::Records {
            format,
            noun,
            starts,
            has_geometry,
            crs,
            lacks_crs,
            may_lack_header,
            not_points,
        };
        Document::new(name, csv.into(), origin)
    }
}

/// The notice for an export that says, in these words, that there is more.
pub(super) fn cut_short(says: &str) -> Notice {
    Notice::new(
        Doubt,
        format!("the export is incomplete: {says}; fetch the rest, or a smaller area"),
    )
}

/// Ends a row whose every cell has a comma after it.
pub(super) fn end_row(csv: &mut Vec<u8>) {
    csv.pop_if(|last| *last == b',');
    csv.push(b'\n');
}
