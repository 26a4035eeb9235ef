//! The fixed bytes that a format puts around cells, rows and the whole table.

use super::kept::{Keeping, Key, told_apart};
use super::text::{push_csv_text, push_json_text, push_xml_text};
use super::{Format, kml, screen, xlsx};
use crate::{Columns, Sites};

/// Tells GIS tools, and the reader, that the coordinates are not degrees.
const PLANAR_CRS: &str =
    r#""crs":{"type":"name","properties":{"name":"LOCAL_CS[\"plane\",UNIT[\"unknown\",1]]"}},"#;

/// How a cell is written. Several formats share each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    /// With this byte between cells.
    Delimited(u8),
    Json,
    Kml,
    Xlsx,
    /// Marked cells, which [`screen`] then aligns.
    Screen,
}

impl Syntax {
    /// Appends a user's text so that no reader takes it for anything else.
    #[inline]
    pub fn push_text(self, out: &mut Vec<u8>, text: &[u8]) {
        match self {
            Self::Delimited(delimiter) => push_csv_text(out, text, delimiter),
            Self::Json => push_json_text(out, text),
            Self::Kml => push_xml_text(out, text),
            Self::Xlsx => xlsx::push_text(out, text),
            Self::Screen => screen::push_text(out, text),
        }
    }

    pub fn push_empty(self, out: &mut Vec<u8>) {
        match self {
            Self::Json => out.extend_from_slice(b"null"),
            Self::Xlsx => out.extend_from_slice(b"<c/>"),
            _ => {}
        }
    }
}

pub(super) struct Layout<'a> {
    pub sites: Option<&'a Sites>,
    pub syntax: Syntax,
    /// Whether an id needs no quotes just for beginning with `#`.
    pub has_bare_hashes: bool,
    /// Whether rows have a geometry.
    pub draws: bool,
    /// What goes before each cell: a delimiter, or the column's name.
    pub openers: Vec<Vec<u8>>,
    /// The number of tg's own columns. The kept ones follow.
    pub own: usize,
    /// Their names.
    pub columns: &'a [&'a str],
    pub kept: Vec<(&'a Columns, Key)>,
    /// What goes before the radius of a site, unless a column has that name.
    pub radius_opener: Option<Vec<u8>>,
    pub head: Vec<u8>,
    /// The start of a row. The first row of a table goes without a leading comma.
    pub row_start: &'static [u8],
    /// What goes between the cells and the geometry.
    pub row_middle: &'static [u8],
    pub row_end: &'static [u8],
    pub tail: &'static [u8],
}

impl<'a> Layout<'a> {
    /// Without a format, it is for a terminal.
    pub fn new(
        columns: &'a [&'a str],
        sites: Option<&'a Sites>,
        keeping: Keeping<'a>,
        format: Option<Format>,
    ) -> Self {
        let (syntax, [row_start, row_middle, row_end, tail]) = match format {
            Some(Format::Csv) => (Syntax::Delimited(b','), ["", "", "\n", ""]),
            Some(Format::Tsv) => (Syntax::Delimited(b'\t'), ["", "", "\n", ""]),
            Some(Format::Json) => (Syntax::Json, [",\n{", "", "}", "\n]\n"]),
            Some(Format::JsonLines) => (Syntax::Json, ["{", "", "}\n", ""]),
            Some(Format::GeoJson) => {
                let start = ",\n{\"type\":\"Feature\",\"properties\":{";
                (Syntax::Json, [start, "},\"geometry\":", "}", "\n]}\n"])
            }
            Some(Format::Kml) => {
                let tail = "</Document></kml>\n";
                (Syntax::Kml, ["<ExtendedData>", "</ExtendedData>", "</Placemark>\n", tail])
            }
            Some(Format::Xlsx) => (Syntax::Xlsx, ["<row>", "", "</row>", xlsx::SHEET_TAIL]),
            None => (Syntax::Screen, ["", "", "\n", ""]),
        };
        let draws = matches!(format, Some(Format::GeoJson | Format::Kml));
        let (kept, kept_names) = keeping.sets(sites.map(Sites::kept));
        let radius = &["radius"][..usize::from(draws && keeping.prefixes.len() == 1)];
        let kept_names = told_apart(&[columns, radius].concat(), kept_names);
        let names =
            Vec::from_iter(columns.iter().copied().chain(kept_names.iter().map(|name| &name[..])));
        let openers: Vec<Vec<u8>> =
            names.iter().enumerate().map(|(at, name)| opener(syntax, at, name)).collect();
        let mut header = row_start.as_bytes().to_vec();
        for (name, opener) in names.iter().zip(&openers) {
            header.extend(opener);
            syntax.push_text(&mut header, name.as_bytes());
        }
        header.extend(row_end.as_bytes());
        let head = match format {
            Some(Format::Csv | Format::Tsv) | None => header,
            Some(Format::Json) => b"[".into(),
            Some(Format::JsonLines) => Vec::new(),
            Some(Format::GeoJson) => {
                let is_geographic = sites.is_some_and(|sites| sites.frame().is_geographic());
                let crs = if is_geographic { "" } else { PLANAR_CRS };
                format!(r#"{{"type":"FeatureCollection",{crs}"features":["#).into()
            }
            Some(Format::Kml) => kml::head().into(),
            Some(Format::Xlsx) => [xlsx::SHEET_HEAD.as_bytes(), &header].concat(),
        };
        let has_radius = names.iter().any(|name| name.eq_ignore_ascii_case("radius"));
        let radius_opener = (!has_radius).then(|| opener(syntax, names.len(), "radius"));
        let [row_start, row_middle, row_end, tail] =
            [row_start, row_middle, row_end, tail].map(str::as_bytes);
        let own = columns.len();
        Self {
            sites,
            syntax,
            has_bare_hashes: false,
            draws,
            openers,
            own,
            columns,
            kept,
            radius_opener,
            head,
            row_start,
            row_middle,
            row_end,
            tail,
        }
    }
}

fn opener(syntax: Syntax, column: usize, name: &str) -> Vec<u8> {
    let after_first = |byte: u8| vec![byte; column.min(1)];
    let (mut opener, end): (Vec<u8>, &[u8]) = match syntax {
        Syntax::Delimited(delimiter) => return after_first(delimiter),
        Syntax::Screen => return after_first(b'\t'),
        Syntax::Xlsx => return Vec::new(),
        Syntax::Json => (after_first(b','), b":"),
        Syntax::Kml => (b"<Data name=\"".into(), b"\"><value>"),
    };
    syntax.push_text(&mut opener, name.as_bytes());
    opener.extend(end);
    opener
}
