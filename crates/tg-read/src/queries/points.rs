//! Points, from a file or from the command line.

use tg_geom::SiteId;

use super::rows::Skips;
use super::{Known, QueryRows};
use crate::columns::{self, Column, FLAT, GEOGRAPHIC};
use crate::error::point_error;
use crate::input::Input;
use crate::message::quoted;
use crate::number::{Decimal, Notation};
use crate::plausibility::warn_of_swallowed_rows;
use crate::rows::{Guesses, NumberReader};
use crate::table::{Cells, Role, TextTable, Wanted};
use crate::{DecimalMark, Message, ReadError, ReadOptions, Unit, flag, message};

const NO_POSITIONS: &str = "the sites have no positions, so they answer no question about points";

/// The coordinates that the sites have, and that a point must have.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Their names, of which sites without positions have none.
    pub names: &'static [&'static str],
    /// Whether they are longitude and latitude.
    pub is_geographic: bool,
    /// The unit of lengths, if it is known.
    pub unit: Option<Unit>,
}

/// Reads a table of points, with the column `from` if it `has_senders`. Without, each row has site 0
/// in its place.
///
/// # Errors
/// If it lacks a column, or has a bad row or an unknown id.
pub fn read_points(
    input: &Input,
    known: Known,
    axes: Axes,
    has_senders: bool,
    options: &ReadOptions,
) -> Result<QueryRows<[Decimal; 3]>, ReadError> {
    let sender = has_senders.then_some(Role::From);
    let roles = [sender.as_slice(), &FLAT, &GEOGRAPHIC].concat();
    let wanted = Wanted { roles: &roles, ..Wanted::default() };
    let mut table = TextTable::open(&input.name, input.bytes(), &wanted, options)?;
    if axes.names.is_empty() {
        return Err(table.document.error(NO_POSITIONS));
    }
    let from = sender.map(|role| table.required(role)).transpose()?;
    let columns = axes.columns(&mut table, options)?;
    let mut reader = NumberReader::new(options.decimal, axes.unit);
    let read = loop {
        let numbers = |cells: &Cells, guesses: &mut Guesses| {
            let mut numbers = [Decimal::default(); 3];
            for (number, column) in numbers.iter_mut().zip(&columns) {
                *number = reader.cell(cells, column, guesses)?;
            }
            Ok(numbers)
        };
        let row = |from: &[SiteId], typed| (from.first().copied().unwrap_or(SiteId::new(0)), typed);
        let skips = Skips { bad_rows: options.skip_bad_rows, left_out: false };
        let read = known.ids.read_rows(&table, from.as_slice(), skips, numbers, row)?;
        if !reader.settle_mark(read.bad.fatal.map(|row| row.problem), &table, &columns) {
            break read;
        }
    };
    read.bad.report(&mut table, read.rows.len(), Some(known.ids))?;
    if read.lines > read.rows.len() + read.skipped.len() {
        let is_row = |cells: &Cells| columns.iter().all(|c| c.glance(cells).is_ok());
        warn_of_swallowed_rows(&mut table, &is_row);
    }
    if options.decimal.is_none() {
        read.guesses.report(&mut table, &reader, &columns);
    }
    let named = columns.iter().map(|column| column.index).zip(axes.names.iter().copied());
    let own = Vec::from_iter(from.map(|column| (column, "from")).into_iter().chain(named));
    let kept = known.kept_of(&table, &own, &read.skipped, options)?;
    Ok(QueryRows::new(table, read.rows, kept))
}

/// Reads `X,Y`, or as many coordinates as there are `axes`.
///
/// # Errors
/// If the text is no such position.
pub fn parse_point(text: &str, axes: Axes) -> Result<[Decimal; 3], ReadError> {
    if axes.names.is_empty() {
        return Err(point_error(text, NO_POSITIONS));
    }
    let parts = text.split(',').map(str::trim);
    if parts.clone().count() != axes.names.len() {
        let needed = axes.names.join(",");
        return Err(point_error(text, format!("the sites need a point written as {needed}")));
    }
    let notation = Notation { mark: Some(DecimalMark::Point) };
    let reader = NumberReader { notation, unit: axes.unit };
    let mut typed = [Decimal::default(); 3];
    for (axis, (part, &role)) in parts.zip(axes.roles()).enumerate() {
        typed[axis] = (notation.read(part.as_bytes(), Column::new(axis, role).measure))
            .and_then(|quantity| reader.convert(quantity, None, &mut Guesses::default()))
            .map_err(|fault| {
                point_error(text, message!(quoted(part), " ", Message::from(fault)))
            })?;
    }
    Ok(typed)
}

impl Axes {
    fn roles(self) -> &'static [Role] {
        if self.is_geographic { &GEOGRAPHIC } else { &FLAT[..self.names.len()] }
    }

    fn columns(
        self,
        table: &mut TextTable,
        options: &ReadOptions,
    ) -> Result<Vec<Column>, ReadError> {
        let mut columns = columns::of_points(table, self.roles())?;
        columns::take_units_row(table, &columns);
        columns::heed_titles(table, &mut columns);
        let unit = self.unit.filter(|_| !self.is_geographic);
        for column in columns.iter().filter(|column| !column.is_angle()) {
            let refusal = match (table.names[column.index].unit, unit) {
                (Some(own), None) if own != Unit::Metre => Some(table.document.error(message!(
                    "column ",
                    table.title(column.index),
                    " is in {own}, but the sites have no unit; give theirs with ",
                    flag::POSITION_UNIT
                ))),
                (None, Some(_)) if options.position_unit.is_none() => {
                    columns::unknown_unit(table, column.index, Some(flag::POSITION_UNIT))
                }
                _ => None,
            };
            refusal.map_or(Ok(()), Err)?;
        }
        let own = |column: &Column| table.names[column.index].unit.or(options.position_unit);
        Ok(columns.iter().map(|column| column.converting(own(column), unit)).collect())
    }
}
