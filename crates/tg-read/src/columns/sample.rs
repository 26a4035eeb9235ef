//! A first look at the values of a table, by which columns with fitting names are judged.

use tg_geom::ValueError;

use super::{Column, Form};
use crate::number::{Fault, is_missing, is_numeric};
use crate::table::{Cells, Problem, Role, TextTable, cell};

/// Enough rows to tell what a column holds, and too few to take any time.
const ROWS: usize = 64;

/// A column that is empty for this many rows counts as empty.
const SEARCHED: usize = 10_000;

/// What most cells of a column hold; the least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holds {
    Values,
    /// Numbers that are no longitudes or no latitudes.
    OtherNumbers,
    Text,
    Nothing,
}

/// The first rows that have something in `column`. Only a column that begins empty takes a search.
pub(super) fn filled<'t>(table: &'t TextTable, column: usize) -> impl Iterator<Item = Cells<'t>> {
    let has_value = move |cells: &Cells| !is_missing(cell(cells, column));
    let rows =
        table.rows().take(SEARCHED).map(|row| row.1).skip_while(move |cells| !has_value(cells));
    rows.take(16 * ROWS).filter(has_value).take(ROWS)
}

/// The first rows, whatever they have.
pub(super) fn first<'t>(table: &'t TextTable) -> impl Iterator<Item = Cells<'t>> {
    table.rows().map(|row| row.1).take(ROWS)
}

/// The first values that can be read.
pub(super) fn values(table: &TextTable, column: &Column) -> Vec<f64> {
    filled(table, column.index).filter_map(|cells| column.glance(&cells).ok()).collect()
}

/// The first values of a column that is named for the angle `role`, within its limits or not.
pub(super) fn numbers(table: &TextTable, column: usize, role: Role) -> Vec<f64> {
    let [angle, plain] = [role, Role::X].map(|role| Column::new(column, role));
    let number = |cells: Cells| angle.glance(&cells).or_else(|_| plain.glance(&cells)).ok();
    filled(table, column).filter_map(number).collect()
}

pub(super) fn holds(table: &TextTable, column: &Column) -> Holds {
    let kind = |cells: Cells| match column.glance(&cells) {
        Ok(_) => Holds::Values,
        Err(Problem::Number(_, Fault::Value(ValueError::Longitude | ValueError::Latitude))) => {
            Holds::OtherNumbers
        }
        Err(_) if matches!(column.form, Form::Paired { .. }) => Holds::Text,
        Err(_) if is_numeric(cell(&cells, column.index)) => Holds::OtherNumbers,
        Err(_) => Holds::Text,
    };
    let rows = filled(table, column.index).filter(|cells| !column.is_missing(cells));
    let mut kinds = Vec::from_iter(rows.map(kind));
    kinds.sort_unstable();
    kinds.get(kinds.len().saturating_sub(1) / 2).copied().unwrap_or(Holds::Nothing)
}

/// Whether most of the first rows have a number in `column`.
pub(crate) fn has_numbers(table: &TextTable, column: usize) -> bool {
    let kinds = Vec::from_iter(first(table).map(|cells| is_numeric(cell(&cells, column))));
    2 * kinds.iter().filter(|&&is_number| is_number).count() > kinds.len()
}

/// The number with which `column` begins, if it counts the first rows from 0 or from 1.
pub(crate) fn counts_from(table: &TextTable, column: usize) -> Option<usize> {
    let counts = |start: &usize| {
        first(table)
            .zip(*start..)
            .all(|(cells, row)| cell(&cells, column) == row.to_string().as_bytes())
    };
    [0, 1].into_iter().find(counts).filter(|_| first(table).nth(1).is_some())
}

/// Whether two columns give the same numbers in the first rows, but for less than `slack`.
pub(super) fn agree(table: &TextTable, [a, b]: [&Column; 2], slack: f64) -> bool {
    let gap = |cells: Cells| Some((a.glance(&cells).ok()? - b.glance(&cells).ok()?).abs());
    filled(table, a.index).filter_map(gap).reduce(f64::max).is_some_and(|gap| gap < slack)
}
