//! Points, from a file or from the command line.

use tg_geom::{SiteId, ValueError};

use super::rows::{Read, Skips};
use super::{Known, QueryRows};
use crate::columns::{self, Column, FLAT, GEOGRAPHIC, Position};
use crate::error::point_error;
use crate::input::Input;
use crate::message::quoted;
use crate::number::{Decimal, Fault, Notation, locator};
use crate::plausibility::warn_of_swallowed_rows;
use crate::rows::{Guesses, NumberReader};
use crate::table::{Cells, Problem, Role, TextTable, Wanted};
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
    let ReadOptions { from_column, query_lon, query_lat, query_x, query_y, .. } = options;
    let given = [from_column, query_lon, query_lat, query_x, query_y]
        .into_iter()
        .flatten()
        .map(String::as_str)
        .collect();
    let wanted = Wanted { roles: &roles, given, ..Wanted::default() };
    let mut table = TextTable::open(&input.name, input.bytes(), &wanted, options)?;
    table.document.is_query = true;
    if axes.names.is_empty() {
        return Err(table.document.error(NO_POSITIONS));
    }
    let from = sender
        .map(|role| columns::column(&table, role, options)?.ok_or_else(|| table.lacks_named(role)));
    let from = from.transpose()?.map(|column| column.index);
    let Position { columns, crs } = axes.columns(&mut table, options)?;
    let mut reader = NumberReader::new(options.decimal, axes.unit);
    let pass = |reader: NumberReader, bad_rows| {
        let numbers = |cells: &Cells, guesses: &mut Guesses| {
            let mut numbers = [Decimal::default(); 3];
            for (number, column) in numbers.iter_mut().zip(&columns) {
                *number = reader.cell(cells, column, guesses)?;
            }
            if let Some(crs) = &crs {
                columns::to_degrees(crs, &columns[0], &mut numbers)?;
            }
            Ok(numbers)
        };
        let row = |from: &[SiteId], typed| (from.first().copied().unwrap_or(SiteId::new(0)), typed);
        known.ids.read_rows(
            &table,
            from.as_slice(),
            Skips { bad_rows, left_out: false },
            numbers,
            row,
        )
    };
    let mut read = pass(reader, options.skip_bad_rows)?;
    if reader.settle_mark(read.bad.fatal.map(|row| row.problem), &table, &columns) {
        read = pass(reader, options.skip_bad_rows)?;
    }
    let trial = read.bad.may_go_on().then(|| pass(reader, true)).transpose()?;
    let is_off_globe = matches!(
        read.bad.fatal.map(|row| row.problem),
        Some(Problem::Number(_, Fault::Value(ValueError::Longitude)))
    );
    let cure = is_off_globe
        .then(|| message!("; if the points are on a map, name its system with ", flag::CRS));
    let advice = message!(cure, trial.and_then(Read::into_advice));
    read.bad.report(&mut table, read.rows.len(), Some(known.ids), Some(advice))?;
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
    if let Some([east, north]) = locator(text.trim().as_bytes()).filter(|_| axes.is_geographic) {
        return Ok([east, north, 0.0].map(Decimal::printed));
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

    fn columns(self, table: &mut TextTable, options: &ReadOptions) -> Result<Position, ReadError> {
        let Position { mut columns, crs } = columns::of_points(table, self.roles(), options)?;
        columns::take_units_row(table, &columns);
        columns::heed_titles(table, &mut columns);
        if self.is_geographic {
            return Ok(Position { columns, crs });
        }
        let unit = self.unit;
        for column in &columns {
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
        Ok(Position::of(
            columns.iter().map(|column| column.converting(own(column), unit)).collect(),
        ))
    }
}
