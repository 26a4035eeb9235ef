//! Records that name their own cells, as JSON and XML have them, gathered into one table.

use std::collections::HashMap;

use tg_base::sort;

use super::document::{Document, push_typed};
use super::not_points::NotPoints;
use super::records::{About, COORDINATES, Shape, Value, end_row};
use crate::NoticeKind::LeftOut;
use crate::limits;
use crate::message::counted;

/// What a mark in [`Sheet::marks`] stands for, beside the titles, which come after these.
const END: usize = 0;
const AXES: [usize; 2] = [1, 2];
const FIRST_TITLE: usize = 3;

/// Some records, in little more memory than their cells take as text. The columns of the table are known only
/// once all have been seen.
#[derive(Default)]
pub(super) struct Sheet {
    titles: Vec<Title>,
    places: HashMap<String, usize>,
    /// The title of the last cell. Records are much alike, so what followed it before is tried first.
    last: usize,
    /// Each cell as delimited text has it, with its comma.
    cells: Vec<u8>,
    /// For each cell its title and its length, and [`END`] after each record; seven bits to a byte.
    marks: Vec<u8>,
    rows: usize,
    has_geometry: bool,
    not_points: NotPoints,
}

struct Title {
    name: String,
    /// How many cells it has if all were found inside other values, and otherwise `usize::MAX`.
    uses: usize,
    next: usize,
}

impl Sheet {
    /// Adds a cell to the record at hand. Of cells with the same name, the last counts.
    pub fn add(&mut self, name: &str, value: &Value) {
        self.add_as(name, value, false);
    }

    /// [`Sheet::add`] for a cell that may have been found inside another value.
    pub fn add_as(&mut self, name: &str, value: &Value, is_nested: bool) {
        let likely = self.titles.get(self.last).map(|title| title.next);
        let place = likely.filter(|&at| self.titles[at].name == name).unwrap_or_else(|| {
            let place = self.place_of(name);
            self.titles[self.last].next = place;
            place
        });
        let uses = &mut self.titles[place].uses;
        *uses = if is_nested { uses.saturating_add(1) } else { usize::MAX };
        self.last = place;
        self.push(FIRST_TITLE + place, value);
    }

    fn place_of(&mut self, name: &str) -> usize {
        if let Some(&place) = self.places.get(name) {
            return place;
        }
        self.places.insert(name.to_owned(), self.titles.len());
        self.titles.push(Title { name: name.to_owned(), uses: 0, next: 0 });
        self.titles.len() - 1
    }

    /// Ends the record at hand. One without cells or a shape is no row, and only keeps the count.
    pub fn end(&mut self, shape: &Shape) {
        match shape {
            Shape::Point(point) => {
                AXES.into_iter().zip(point).for_each(|(at, value)| self.push(at, value))
            }
            Shape::Other(kind) => self.not_points.add(kind, 1),
            Shape::None => {}
        }
        self.has_geometry |= !matches!(shape, Shape::None);
        self.mark(END);
        self.rows += 1;
    }

    pub fn has_geometry(&self) -> bool {
        self.has_geometry
    }

    fn push(&mut self, title: usize, value: &Value) {
        let start = self.cells.len();
        value.push(&mut self.cells);
        self.mark(title);
        self.mark(self.cells.len() - start);
    }

    fn mark(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.marks.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.marks.push(number as u8);
    }

    /// Appends the rows. `columns` has the column, if any, for each mark that is not [`END`].
    fn write(
        &self,
        columns: &[Option<usize>],
        width: usize,
        csv: &mut Vec<u8>,
        starts: &mut Vec<usize>,
    ) {
        let (mut marks, mut cells) = (self.marks.iter(), &self.cells[..]);
        let mut next_mark = || {
            let (mut number, mut shift) = (0, 0);
            loop {
                let byte = marks.next()?;
                (number, shift) = (number | usize::from(byte & 0x7f) << shift, shift + 7);
                if byte & 0x80 == 0 {
                    return Some(number);
                }
            }
        };
        let mut row: Vec<&[u8]> = vec![b","; width];
        while let Some(mark) = next_mark() {
            if mark == END {
                starts.push(csv.len());
                row.iter_mut()
                    .for_each(|cell| csv.extend_from_slice(std::mem::replace(cell, b",")));
                end_row(csv);
            } else if let Some(cell) = next_mark().and_then(|length| cells.split_off(..length))
                && let Some(column) = columns[mark]
            {
                row[column] = cell;
            }
        }
    }
}

/// The table of the records of all `sheets`, in at most `limit` bytes.
pub(super) fn table(
    name: &str,
    mut sheets: Vec<Sheet>,
    mut about: About,
    limit: usize,
) -> Result<Document<'static>, String> {
    about.has_geometry |= sheets.iter().any(Sheet::has_geometry);
    let (titles, dropped) = titles(&sheets);
    if titles.len() > limits::COLUMNS {
        return Err(format!("it has more than {} different properties", limits::COLUMNS));
    }
    let width = titles.len() + if about.has_geometry { AXES.len() } else { 0 };
    let rows: usize = sheets.iter().map(|sheet| sheet.rows).sum();
    let size =
        sheets.iter().map(|sheet| sheet.cells.len()).sum::<usize>() + rows.saturating_mul(width);
    if size > limit {
        return Err(limits::unpacks_too_far(limit));
    }

    let (mut csv, mut starts) = (Vec::new(), Vec::with_capacity(rows));
    for title in &titles {
        push_typed(&mut csv, title);
        csv.push(b',');
    }
    if about.has_geometry {
        csv.extend(COORDINATES.as_bytes());
    }
    end_row(&mut csv);
    csv.reserve(size);
    let places: HashMap<&str, usize> = titles.iter().map(String::as_str).zip(0..).collect();
    // Each sheet's memory is free as soon as it is written.
    for sheet in sheets.drain(..) {
        let own = sheet.titles.iter().map(|title| places.get(&*title.name).copied());
        let columns = Vec::from_iter(
            [None, Some(titles.len()), Some(titles.len() + 1)].into_iter().chain(own),
        );
        sheet.write(&columns, width, &mut csv, &mut starts);
        about.not_points.append(sheet.not_points);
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
fn titles(sheets: &[Sheet]) -> (Vec<String>, usize) {
    let mut all = Sheet::default();
    for title in sheets.iter().flat_map(|sheet| &sheet.titles) {
        let place = all.place_of(&title.name);
        all.titles[place].uses = all.titles[place].uses.saturating_add(title.uses);
    }
    let mut found = all.titles;
    let mut nested = Vec::from_iter((0..found.len()).filter(|&at| found[at].uses < usize::MAX));
    sort::by_key(&mut nested, |&at| !(found[at].uses as u64));
    let dropped = nested.get(limits::NESTED_COLUMNS..).unwrap_or_default();
    dropped.iter().for_each(|&at| found[at].uses = 0);
    (
        found.into_iter().filter(|title| title.uses > 0).map(|title| title.name).collect(),
        dropped.len(),
    )
}
