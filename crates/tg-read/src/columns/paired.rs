//! Finding a column that has both coordinates in each cell, and the order in which it has them.

use super::sample::{self, Holds};
use super::{Column, FLAT, Form, GEOGRAPHIC};
use crate::message::quoted;
use crate::number::{Order, Pair, locator};
use crate::table::{Match, Role, TextTable, cell};
use crate::{Message, flag, message};

/// What the user has said about the two numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Told {
    pub is_planar: bool,
    /// The role of the first.
    pub first: Option<Role>,
}

/// A position from one column, with a notice if its order is a guess.
pub(super) type Paired = ([Column; 2], Option<Message>);

fn columns(index: usize, roles: &[Role], is_reversed: bool) -> [Column; 2] {
    [0, 1].map(|axis| Column {
        form: Form::Paired { is_reversed },
        ..Column::new(index, roles[axis])
    })
}

/// The column whose name or cells best say that it holds positions.
pub(super) fn find(table: &TextTable, told: Told) -> Option<Paired> {
    let rows = Vec::from_iter(sample::first(table));
    let rank = |column: usize| {
        let named = table.names[column].as_place();
        let pairs = rows.iter().filter_map(|cells| Pair::of(cell(cells, column)));
        // Under any other name, two numbers count only if they have the decimals that degrees need.
        let is_precise =
            |part: &&str| part.rsplit_once('.').is_some_and(|(_, rest)| rest.len() >= 3);
        let is_telling = |pair: Pair| {
            matches!(pair.order, Order::Degrees | Order::Axes) || pair.parts.iter().all(is_precise)
        };
        let is_told = pairs.into_iter().any(is_telling);
        (is_told || named.is_some()).then_some((!is_told, named != Some(Match::Qualified), column))
    };
    let mut ranked = Vec::from_iter((0..table.names.len()).filter_map(rank));
    ranked.sort_unstable();
    ranked.into_iter().find_map(|(.., column)| of_column(table, column, told))
}

/// The reference system that PostGIS writes before each point, as in `SRID=27700;`. 0 stands for none.
pub(super) fn srid(table: &TextTable, index: usize) -> Option<String> {
    let cells = sample::filled(table, index).next()?;
    let (code, _) =
        str::from_utf8(cell(&cells, index)).ok()?.strip_prefix("SRID=")?.split_once(';')?;
    (code != "0").then(|| code.to_owned())
}

/// The column of Maidenhead locators. Under a name that does not say so, they must be too long to be chance.
pub(super) fn find_locators(table: &TextTable) -> Option<Paired> {
    let is_named = |&column: &usize| {
        table.names[column].as_place().is_some() || table.names[column].has("grid square")
    };
    let is_long = |&column: &usize| {
        table.names[column].as_label().is_none()
            && sample::filled(table, column).all(|cells| cell(&cells, column).len() >= 6)
    };
    let rows = Vec::from_iter(sample::first(table));
    let all = (0..table.names.len())
        .filter(|&column| rows.iter().any(|cells| locator(cell(cells, column)).is_some()));
    all.clone()
        .filter(is_named)
        .chain(all.filter(is_long))
        .find_map(|column| locators(table, column))
}

fn locators(table: &TextTable, index: usize) -> Option<Paired> {
    let lengths = sample::filled(table, index)
        .map(|cells| locator(cell(&cells, index)).map(|_| cell(&cells, index).len()));
    let lengths = Vec::from_iter(lengths);
    let shortest = lengths
        .iter()
        .flatten()
        .min()
        .filter(|_| 2 * lengths.iter().flatten().count() > lengths.len())?;
    let (title, off) =
        (quoted(&table.titles[index]), ["120 km", "5 km", "500 m", "20 m"][shortest / 2 - 2]);
    let notice = message!(
        "each site was put in the middle of its Maidenhead square in column {title}, and may be up to {off} from there"
    );
    Some((columns(index, &GEOGRAPHIC, false), Some(notice)))
}

/// The position in the column at `index`, if its cells hold two numbers each.
pub(super) fn of_column(table: &TextTable, index: usize, told: Told) -> Option<Paired> {
    if let Some(found) = locators(table, index).filter(|_| !told.is_planar && told.first.is_some())
    {
        return Some(found);
    }
    // `47,1` is one number.
    let is_two =
        |cell: &[u8]| cell.iter().any(|byte| !byte.is_ascii_digit() && !b",-".contains(byte));
    let order_of = |cell: &[u8]| Some(Pair::of(cell).filter(|_| is_two(cell))?.order);
    let order = sample::filled(table, index).find_map(|cells| order_of(cell(&cells, index)))?;
    let reads =
        |columns: &[Column; 2]| columns.iter().all(|c| sample::holds(table, c) == Holds::Values);
    let is_reversed = told.first.map(|role| matches!(role, Role::Y | Role::Latitude));
    let (flat, title) =
        (columns(index, &FLAT, is_reversed == Some(true)), quoted(&table.titles[index]));
    if told.is_planar || (told.first.is_none() && srid(table, index).is_some()) {
        return reads(&flat).then_some((flat, None));
    }
    let in_degrees = |is_reversed| columns(index, &GEOGRAPHIC, is_reversed);
    let stated = is_reversed.or(table.names[index].has_latitude_first());
    if let Some(is_reversed) = stated.or((order == Order::Degrees).then_some(false)) {
        let columns = in_degrees(is_reversed);
        return columns
            .iter()
            .all(|c| sample::holds(table, c) < Holds::Text)
            .then_some((columns, None));
    }
    // One number beyond 90 settles the order, and one beyond 360 shows a map grid.
    let count = |columns: &[Column; 2]| {
        columns.iter().map(|c| sample::values(table, c).len()).sum::<usize>()
    };
    let [usual, other] = [order == Order::Unstated, order != Order::Unstated].map(in_degrees);
    let best = if count(&other) > count(&usual) { other } else { usual };
    if !reads(&best) {
        let notice =
            message!("the points in column {title} are no degrees, so they were taken as x and y");
        return reads(&flat).then_some((flat, Some(notice)));
    }
    let is_whole = |column| sample::values(table, column).iter().all(|value| value.fract() == 0.0);
    if order == Order::Axes && best.iter().all(is_whole) {
        let notice =
            message!("the points in column {title} were taken as degrees; see ", flag::PLANAR);
        return Some((best, Some(notice)));
    }
    let is_guess = order != Order::Axes && count(&other) == count(&usual);
    let (taken, flag) = match order {
        Order::Unstated => ("latitude, longitude", flag::LON),
        _ => ("longitude, latitude", flag::LAT),
    };
    let argument = table.argument(index);
    let notice = message!(
        "column {title} was taken as {taken}; for the other order, pass ",
        flag.with(argument)
    );
    Some((best, is_guess.then_some(notice)))
}
