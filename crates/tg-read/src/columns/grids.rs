//! Map grids whose numbers are not what they seem: those of two UTM zones or grid squares.

use super::{Column, sample};
use crate::NoticeKind::Doubt;

use crate::message::quoted;
use crate::table::{Name, Style, TextTable, cell};
use crate::{flag, message};

/// A column of zones that are all below this is more likely one of districts.
const FEW_ZONES: u8 = 4;
/// The side of a square of a national grid, in metres. Larger eastings count from the grid's own origin.
const SQUARE: f64 = 100_000.0;

/// The number of a UTM zone such as `32` or `32T`, and whether it has a band. All bands lie in one plane.
fn zone(cell: &[u8]) -> Option<(u8, bool)> {
    let (digits, band) = cell.split_at(cell.iter().take_while(|b| b.is_ascii_digit()).count());
    let number: u8 = str::from_utf8(digits).ok()?.parse().ok()?;
    let is_band = matches!(band.trim_ascii(), [] | [b'C'..=b'X']);
    ((1..=60).contains(&number) && is_band).then_some((number, !band.is_empty()))
}

/// The name of the grid in a cell.
type Grid = fn(&[u8]) -> Option<String>;

/// How `column` names the grid of the eastings `x`, if it does.
fn grids_in(table: &TextTable, column: usize, x: &Column) -> Option<Grid> {
    let (name, own) = (&table.names[column], &table.names[x.index]);
    let is_on_map = own.has("utm") || own.axis.as_ref().is_some_and(|x| x.style != Style::Plain);
    if name.has("square") && is_on_map && sample::values(table, x).iter().all(|&x| x < SQUARE) {
        return Some(|cell| {
            let is_square = matches!(cell, [b'A'..=b'Z'] | [b'A'..=b'Z', b'A'..=b'Z']);
            is_square.then(|| String::from_utf8_lossy(cell).into_owned())
        });
    }
    let is_bare =
        ["zone", "fuseau", "huso", "fuso"].iter().any(|word| name.resembles(&Name::new(word)));
    let says_utm = name.has("utmzone") || (name.has("utm") && name.has("zone"));
    (is_bare || says_utm).then_some(())?;
    let zones = sample::filled(table, column).map(|row| zone(cell(&row, column)));
    let is_telling =
        |&(number, has_band): &(u8, bool)| number >= FEW_ZONES && (is_on_map || has_band);
    (zones.collect::<Option<Vec<_>>>()?.iter().any(is_telling) || says_utm)
        .then_some(|cell| Some(zone(cell)?.0.to_string()))
}

/// Only a table that has a column of grids takes a pass over its rows.
pub(super) fn warn_of_several(table: &mut TextTable, position: &[Column]) {
    let Some(x) = position.first().filter(|x| !x.is_angle()) else { return };
    let two_grids = |column: usize| {
        let grid = grids_in(table, column, x)?;
        let mut grids = table.rows().filter_map(|(_, row)| grid(cell(&row, column)));
        let first = grids.next()?;
        Some((column, grids.find(|other| *other != first)?, first))
    };
    if let Some((column, second, first)) = (0..table.names.len()).find_map(two_grids) {
        let title = quoted(&table.titles[column]);
        table.notice(
            Doubt,
            message!(
                "column {title} has both {first} and {second}, but all sites were put on one \
             grid; convert them to longitude and latitude, or choose one grid with ",
                flag::WHERE
            ),
        );
    }
}
