//! Text that spaces part, in which a last column of text takes up whatever has slipped out of the others.

use super::SAMPLE;
use crate::NoticeKind::Doubt;
use crate::Unit;
use crate::columns::{Column, Layout, has_numbers};
use crate::message::quoted;
use crate::number::{is_missing, is_negative_side, is_numeric};
use crate::table::{Cells, TextTable, cell};

pub(crate) fn warn_of_spaces(table: &mut TextTable, layout: &Layout) {
    let Some(before) = table.text_begins().and_then(|text| text.checked_sub(1)) else { return };
    let found = parted_title(table).or_else(|| match layout.all().find(|c| c.index == before) {
        Some(column) => parted_cell(table, column),
        None => missing_cell(table, before),
    });
    if let Some(found) = found {
        table.notice(Doubt, format!("spaces part the cells, and {found}"));
    }
}

/// As in `height m`, which puts all later names a place off.
fn parted_title(table: &TextTable) -> Option<String> {
    let unit = (1..table.names.len()).find(|&column| table.names[column].is_only_unit())?;
    let [title, unit] = [unit - 1, unit].map(|column| quoted(&table.titles[column]));
    Some(format!("{unit} was taken as a column; if it is the unit of {title}, put both in quotes"))
}

/// As in `2 km` or `105.2 W`, where `column` is the last before the text.
fn parted_cell(table: &TextTable, column: &Column) -> Option<String> {
    let word = |cells: &Cells| {
        let text = String::from_utf8_lossy(cell(cells, column.index + 1));
        let word = text.split(' ').next()?;
        let belongs = match column.is_angle() {
            true => word.len() == 1 && is_negative_side(word, column.measure) == Some(true),
            false => Unit::named(word).is_some() && word == word.to_lowercase(),
        };
        belongs.then(|| quoted(word))
    };
    column.sources().all(|source| source != column.index + 1).then_some(())?;
    let mut rows = table.rows().take(SAMPLE);
    let (offset, word) = rows.find_map(|(offset, cells)| Some((offset, word(&cells)?)))?;
    let (place, title) = (table.document.place(offset), table.title(column.index));
    Some(format!(
        "{word} on {place} was taken as text; if it belongs to column {title}, take out the space \
         before it"
    ))
}

/// An empty cell pulls the later ones along, so that the text begins in the column `before` its own.
fn missing_cell(table: &TextTable, before: usize) -> Option<String> {
    let is_text = |cell: &[u8]| !is_numeric(cell) && !is_missing(cell);
    has_numbers(table, before).then_some(())?;
    let (offset, _) = table.rows().find(|(_, cells)| is_text(cell(cells, before)))?;
    let (place, title) = (table.document.place(offset), table.title(before));
    Some(format!(
        "{place} has text in column {title}; if a cell of that line is empty, the later ones were \
         read from the wrong columns, so write - in it"
    ))
}
