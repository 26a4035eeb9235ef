//! The top and the bottom of a table: a header that is missing, a row of units, and a row of totals.

use super::{Column, Layout};
use crate::NoticeKind::{Guess, LeftOut};
use crate::number::{is_missing, is_numeric};
use crate::table::{Name, TextTable, cell};

const OPENCELLID: [&str; 14] = [
    "radio",
    "mcc",
    "net",
    "area",
    "cell",
    "unit",
    "lon",
    "lat",
    "range",
    "samples",
    "changeable",
    "created",
    "updated",
    "averageSignal",
];

/// OpenCelliD's extracts come without their header.
pub(super) fn name_opencellid(table: &mut TextTable) {
    const RADIOS: [&[u8]; 6] = [b"GSM", b"UMTS", b"LTE", b"NR", b"CDMA", b"NBIOT"];
    let is_cell_tower = table.rows().next().is_some_and(|(_, cells)| {
        let has_numbers = || cells[1..=8].iter().all(|cell| cell.is_empty() || is_numeric(cell));
        cells.len() == OPENCELLID.len() && RADIOS.contains(&&*cells[0]) && has_numbers()
    });
    if is_cell_tower && !table.has_header {
        table.set_titles(OPENCELLID.into_iter());
        table.notice(Guess, "there is no header; the columns were taken as OpenCelliD's");
    }
}

/// Moves a row such as `,deg,deg,km` from the top of the body into the header.
pub(crate) fn take_units_row(table: &mut TextTable, columns: &[Column]) {
    let mut rows = table.rows();
    let Some((_, cells)) = rows.next().filter(|_| !columns.is_empty()) else { return };
    let text = |column: &Column| String::from_utf8_lossy(cell(&cells, column.index)).into_owned();
    let units: Vec<Name> = columns.iter().map(|column| Name::new(&text(column))).collect();
    let is_unit = |(column, name): (&Column, &Name)| {
        name.is_only_unit() || is_missing(cell(&cells, column.index))
    };
    let is_blank = cells.iter().all(|cell| is_missing(cell));
    if (is_blank || units.iter().any(Name::is_only_unit)) && columns.iter().zip(&units).all(is_unit)
    {
        let start = rows.next().map_or(table.body.end, |row| row.0);
        drop(rows);
        table.body.start = start;
        for (column, name) in columns.iter().zip(units) {
            table.names[column.index].adopt_unit(&name);
        }
        table.notice(Guess, "the row below the header was read as units");
    }
}

/// Drops a last row that begins by calling itself a total or a mean, if it has no position, or has the total or
/// the mean of the rows above in every column that is used.
pub(crate) fn drop_totals_row(table: &mut TextTable, columns: &Layout) {
    let Some((start, cells)) = table.last_row() else { return };
    let is_among = |cell: &[u8], labels: &[&str]| {
        labels.contains(&String::from_utf8_lossy(cell).to_lowercase().trim_end_matches(':'))
    };
    let value = |cell: &[u8]| String::from_utf8_lossy(cell).replace(',', ".").parse::<f64>().ok();
    let above = |column: &Column| {
        let rows = table.rows().take_while(|row| row.0 < start);
        Vec::from_iter(rows.filter_map(|row| value(cell(&row.1, column.index))))
    };
    let is_sum = |column: &Column| {
        let (values, total) = (above(column), value(cell(&cells, column.index)));
        let sum = values.iter().sum::<f64>();
        !values.is_empty() && total.is_some_and(|total| (total - sum).abs() <= 1e-6 * sum.abs())
    };
    // To the digits that it has, or nearly as many as f64 has.
    let is_mean = |column: &Column| {
        let (values, own) = (above(column), cell(&cells, column.index));
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let places = own.rsplitn(2, |byte| b".,".contains(byte)).next().unwrap_or_default();
        let places = if places.len() < own.len() { places.len().min(9) } else { 0 };
        value(own).is_some_and(|own| (own - mean).abs() <= 10f64.powi(-(places as i32)))
    };
    let is_unplaced = || {
        columns
            .position
            .iter()
            .any(|column| column.glance(&cells).is_err() && !is_numeric(cell(&cells, column.index)))
    };
    // Other cells may name a site's operator, or say "average" of its signal.
    let label = cells
        .iter()
        .find(|cell| !cell.is_empty() && !is_numeric(cell))
        .map_or(&[][..], |cell| cell);
    let has_all = |is_it: &dyn Fn(&Column) -> bool| {
        !columns.position.is_empty() && columns.position.iter().all(is_it)
    };
    let is_total = is_among(label, &["total", "totals", "sum", "grand total"])
        && (is_unplaced()
            || (has_all(&is_sum)
                && columns
                    .radius
                    .iter()
                    .all(|radius| is_sum(radius) || radius.is_missing(&cells))));
    let is_average = is_among(cell(&cells, 0), &["average", "mean"])
        && has_all(&is_mean)
        && columns.radius.iter().all(is_mean);
    if is_total || is_average {
        let what = if is_total { "totals" } else { "means" };
        table.notice(LeftOut, format!("ignored the {what} on {}", table.document.place(start)));
        table.body.end = start;
    }
}
