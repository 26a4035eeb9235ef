//! Records that name their own cells, as JSON and XML have them, rewritten as one table.

use std::borrow::Cow;
use std::collections::HashMap;

use tg_base::sort;

use super::document::{Document, Origin, push_typed};
use super::not_points::NotPoints;
use crate::NoticeKind::LeftOut;
use crate::limits;
use crate::message::counted;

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

#[derive(Default)]
pub(super) struct Record<'a> {
    /// Of cells with the same name, the last counts.
    pub cells: Vec<Cell<'a>>,
    pub shape: Shape<'a>,
}

pub(super) struct Cell<'a> {
    pub name: Cow<'a, str>,
    pub value: Value<'a>,
    /// Whether it was found inside another value.
    pub is_nested: bool,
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
    pub foreign_crs: Option<String>,
    /// Whether its format has no default reference system, and the file states none.
    pub lacks_crs: bool,
    pub not_points: NotPoints,
}

impl<'a> Value<'a> {
    /// A number if the text can stand without quotes.
    #[cfg(any(feature = "xml", feature = "shapefile"))]
    pub fn number(text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
        if is_plain { Self::Number(text) } else { Self::Text(text) }
    }

    pub fn text(&self) -> &str {
        let (Self::Number(text) | Self::Text(text)) = self;
        text
    }

    /// Appends the cell and a comma.
    pub fn push(&self, csv: &mut Vec<u8>) {
        match self {
            Self::Number(digits) => csv.extend_from_slice(digits.as_bytes()),
            Self::Text(text) if text.is_empty() => {}
            Self::Text(text) => push_typed(csv, text),
        }
        csv.push(b',');
    }
}

impl<'a> Record<'a> {
    pub fn add(&mut self, name: impl Into<Cow<'a, str>>, value: Value<'a>) {
        self.cells.push(Cell { name: name.into(), value, is_nested: false });
    }
}

impl Shape<'_> {
    /// Appends the two cells of [`COORDINATES`].
    pub fn push(&self, csv: &mut Vec<u8>, not_points: &mut NotPoints) {
        match self {
            Self::Point(point) => return point.iter().for_each(|value| value.push(csv)),
            Self::Other(kind) => not_points.add(kind, 1),
            Self::None => {}
        }
        csv.extend_from_slice(b",,");
    }
}

impl About {
    /// The document for `csv`, whose rows begin at `starts`.
    pub fn document(self, name: &str, csv: Vec<u8>, starts: Vec<usize>) -> Document<'static> {
        let Self { format, noun, has_geometry, foreign_crs, lacks_crs, not_points } = self;
        let origin = Origin::Records {
            format,
            noun,
            starts,
            has_geometry,
            foreign_crs,
            lacks_crs,
            not_points,
        };
        Document::new(name, csv.into(), origin)
    }
}

/// The table of `records`, in at most `limit` bytes.
pub(super) fn table(
    name: &str,
    records: &[Record],
    mut about: About,
    limit: usize,
) -> Result<Document<'static>, String> {
    about.has_geometry |= records.iter().any(|record| !matches!(record.shape, Shape::None));
    let (titles, dropped) = titles(records);
    if titles.len() > limits::COLUMNS {
        return Err(format!("it has more than {} different properties", limits::COLUMNS));
    }
    let mut csv = Vec::new();
    for title in &titles {
        push_typed(&mut csv, title);
        csv.push(b',');
    }
    if about.has_geometry {
        csv.extend(COORDINATES.as_bytes());
    }
    end_row(&mut csv);
    let columns: HashMap<&str, usize> = titles.iter().copied().zip(0..).collect();
    let (mut starts, mut row) = (Vec::with_capacity(records.len()), vec![None; titles.len()]);
    for record in records {
        starts.push(csv.len());
        for (at, cell) in record.cells.iter().enumerate() {
            let is_in_place = titles.get(at).is_some_and(|title| *title == cell.name);
            if let Some(&column) = if is_in_place { Some(&at) } else { columns.get(&*cell.name) } {
                row[column] = Some(&cell.value);
            }
        }
        for value in &mut row {
            match value.take() {
                Some(value) => value.push(&mut csv),
                None => csv.push(b','),
            }
        }
        if about.has_geometry {
            record.shape.push(&mut csv, &mut about.not_points);
        }
        end_row(&mut csv);
        if csv.len() > limit {
            return Err(limits::unpacks_too_far(limit));
        }
    }
    let mut document = about.document(name, csv, starts);
    if dropped > 0 {
        let (names, limit) = (counted(dropped, "rare nested name"), limits::NESTED_COLUMNS);
        document
            .notice(LeftOut, format!("left out {names}, past the limit of {limit} such columns"));
    }
    Ok(document)
}

/// The names in the order in which they first appear, and how many nested ones are too rare to have a
/// column. An object that is keyed by data, such as a site's neighbours, would bring a name for each.
fn titles<'r>(records: &'r [Record]) -> (Vec<&'r str>, usize) {
    let (mut places, mut found) = (HashMap::new(), Vec::<(&str, usize)>::new());
    for (at, cell) in records.iter().flat_map(|record| record.cells.iter().enumerate()) {
        let place = match found.get(at) {
            Some(&(name, _)) if name == cell.name => at,
            _ => *places.entry(&*cell.name).or_insert_with(|| {
                found.push((&cell.name, 0));
                found.len() - 1
            }),
        };
        let uses = &mut found[place].1;
        *uses = if cell.is_nested { uses.saturating_add(1) } else { usize::MAX };
    }
    let mut nested = Vec::from_iter((0..found.len()).filter(|&at| found[at].1 < usize::MAX));
    sort::by_key(&mut nested, |&at| !(found[at].1 as u64));
    let dropped = nested.get(limits::NESTED_COLUMNS..).unwrap_or_default();
    dropped.iter().for_each(|&at| found[at].1 = 0);
    (found.iter().filter(|title| title.1 > 0).map(|title| title.0).collect(), dropped.len())
}

/// Ends a row whose every cell has a comma after it.
pub(super) fn end_row(csv: &mut Vec<u8>) {
    csv.pop_if(|last| *last == b',');
    csv.push(b'\n');
}
