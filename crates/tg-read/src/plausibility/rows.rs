//! Rows that were split in the wrong places, and yet gave good numbers.

use super::SAMPLE;
use crate::NoticeKind::{Doubt, LeftOut};
use crate::columns::{Column, Layout};
use crate::message::counted;
use crate::number::is_numeric;
use crate::table::{Cells, TextTable, cell};
use crate::{flag, message};

/// Enough rows of one width to show the kinds of their cells.
const KINDS_SAMPLE: usize = 50;

const EMPTY: u8 = 1;
const WHOLE: u8 = 2;
const FRACTION: u8 = 4;
const TEXT: u8 = 8;

fn kind(cell: &[u8]) -> u8 {
    match cell {
        [] => EMPTY,
        _ if !is_numeric(cell) => TEXT,
        _ if cell.contains(&b'.') => FRACTION,
        _ => WHOLE,
    }
}

/// The offsets of the rows in which a comma inside a number has pushed the later cells along. Such a
/// row has more cells than most, and fits the columns better with two of them joined again.
pub(crate) fn shifted_rows(table: &TextTable, layout: &Layout) -> Vec<usize> {
    let used = Vec::from_iter(layout.all().flat_map(Column::sources));
    let Some(&last) = used.iter().max().filter(|_| table.is_text() && table.delimiter == b',')
    else {
        return Vec::new();
    };
    let sample = Vec::from_iter(table.rows().take(SAMPLE).map(|row| row.1));
    let mut widths = Vec::from_iter(sample.iter().map(Vec::len).filter(|&width| width > last));
    widths.sort_unstable();
    let Some(&usual) = widths.get(widths.len().saturating_sub(1) / 2) else { return Vec::new() };
    let mut kinds = vec![0; usual.max(table.titles.len())];
    for cells in sample.iter().filter(|cells| cells.len() == usual) {
        kinds.iter_mut().enumerate().for_each(|(column, seen)| *seen |= kind(cell(cells, column)));
    }
    let is_shifted = |cells: &Cells| {
        let fits = |column: usize, from: usize| kinds[column] & kind(cell(cells, from)) != 0;
        let misfits = Vec::from_iter((0..kinds.len()).filter(|&column| !fits(column, column)));
        // A row that fits the header may only have a cell more than the others.
        let is_odd =
            cells.len() > table.titles.len() || misfits.iter().any(|column| used.contains(column));
        let is_better_joined = |at: usize| {
            let is_number =
                [at, at + 1].iter().all(|&at| kind(cell(cells, at)) & (WHOLE | FRACTION) != 0)
                    && kind(cell(cells, at)) == WHOLE
                    && cell(cells, at + 1)[0].is_ascii_digit();
            let others = (0..kinds.len()).filter(|&column| column != at);
            let left =
                others.filter(|&column| !fits(column, column + usize::from(column > at))).count();
            is_number && kinds[at] & (WHOLE | FRACTION) != 0 && left < misfits.len()
        };
        is_odd && (0..=last).any(is_better_joined)
    };
    table
        .rows()
        .filter(|(_, cells)| cells.len() > usual && is_shifted(cells))
        .map(|row| row.0)
        .collect()
}

pub(crate) fn warn_of_shifted_rows(table: &mut TextTable, offsets: &[usize], are_skipped: bool) {
    let Some(&first) = offsets.first() else { return };
    let more = match offsets.len() - 1 {
        0 => String::new(),
        count => format!(" (as in {})", counted(count, "later row")),
    };
    let (kind, advice) = match are_skipped {
        true => (LeftOut, "such rows were skipped".into()),
        false => (Doubt, message!("put it in quotes, or pass ", flag::SKIP_BAD_ROWS)),
    };
    let place = table.document.place(first);
    table.notice(
        kind,
        message!(
            "{place} has a cell too many{more}: a comma in a number seems to have pushed the later \
         cells out of their columns; ",
            advice
        ),
    );
}

/// Warns if the rows come in two widths, and the longer fit the shorter only without one of their first cells.
/// `starts` are the offsets of rows from all over the table.
pub(crate) fn warn_of_two_widths(
    table: &mut TextTable,
    layout: &Layout,
    starts: impl Iterator<Item = usize>,
) {
    let Some(last) = layout
        .all()
        .map(|column| column.index)
        .max()
        .filter(|_| table.has_header && !table.is_records())
    else {
        return;
    };
    let row_at = |offset: usize| {
        let mut cells = Vec::new();
        table.split(&mut { offset }, &mut cells).ok()?.then_some((offset, cells))
    };
    // A spreadsheet fills all rows to one width.
    let width =
        |cells: Cells| cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1);
    let rows = table.rows().take(SAMPLE).chain(starts.take(SAMPLE).filter_map(row_at));
    let widths = Vec::from_iter(rows.map(|(offset, cells)| (offset, width(cells))));
    let Some(&(top, own)) = widths.first() else { return };
    let Some(&(first, other)) = widths.iter().find(|row| row.1.abs_diff(own) == 1) else { return };
    let [short, long] = [own.min(other), own.max(other)].map(|wanted| {
        let mut kinds = vec![0; wanted];
        let offsets = widths.iter().filter(|row| row.1 == wanted).map(|row| row.0);
        for (_, cells) in offsets.take(KINDS_SAMPLE).filter_map(row_at) {
            kinds.iter_mut().zip(cells).for_each(|(seen, cell)| *seen |= kind(&cell));
        }
        kinds
    });
    let misfits = |from: usize| {
        (0..short.len()).filter(|&at| short[at] & long[at + usize::from(at >= from)] == 0).count()
    };
    // One misfit may be chance, as a whole number among fractions is.
    if misfits(usize::MAX) >= 2 && (0..=last.min(short.len())).any(|from| misfits(from) == 0) {
        let ([place, top], side) = (
            [first, top].map(|offset| table.document.place(offset)),
            if other > own { "right" } else { "left" },
        );
        table.notice(Doubt, format!(
            "the cells of {place} seem to be shifted one column to the {side} of those of {top}, so such rows may have been read from the wrong columns; mend the file"
        ));
    }
}

/// Two stray quotes make one cell of everything between them. `is_row` judges the cells of a line.
pub(crate) fn warn_of_swallowed_rows(table: &mut TextTable, is_row: &dyn Fn(&Cells) -> bool) {
    let found = if table.is_text() { table.swallowed_rows(is_row) } else { Vec::new() };
    let Some(&(first, _)) = found.first() else { return };
    let (place, count) = (table.document.place(first), found.iter().map(|row| row.1).sum());
    table.notice(
        Doubt,
        message!(
            "a quote on {place} closes on a later line, and such quotes have swallowed \
             what looks like ",
            counted(count, "row"),
            "; if they are ditto marks or inches, pass ",
            flag::STRAY_QUOTES
        ),
    );
}
