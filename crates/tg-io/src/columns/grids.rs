//! Eastings and northings that belong to several grids, as those of two UTM zones do.

use super::{Column, sample};
use crate::error::quoted;
use crate::table::{Style, TextTable, cell};

/// The number of a UTM zone such as `32` or `32T`. All its bands lie in one plane.
fn zone(cell: &[u8]) -> Option<&[u8]> {
    let (digits, band) = cell.split_at(cell.iter().take_while(|b| b.is_ascii_digit()).count());
    let number: u8 = str::from_utf8(digits).ok()?.parse().ok()?;
    ((1..=60).contains(&number) && band.trim_ascii().len() <= 1).then_some(digits)
}

/// The letters of a square of a national grid, such as `SO`.
fn square(cell: &[u8]) -> Option<&[u8]> {
    ((1..=2).contains(&cell.len()) && cell.iter().all(u8::is_ascii_uppercase)).then_some(cell)
}

/// Only a table that has a column of grids takes a pass over its rows.
pub(super) fn warn_of_several(table: &mut TextTable, position: &[Column]) {
    let Some(x) = position.first().filter(|x| !x.is_angle()) else { return };
    let own = &table.names[x.index];
    let is_on_map = own.has("utm") || own.axis.as_ref().is_some_and(|x| x.style != Style::Plain);
    let two_grids = |column: usize| {
        let name = &table.names[column];
        let grid = match (name.has("zone utmzone fuseau huso fuso"), name.has("square")) {
            (true, _) if is_on_map || name.has("utm utmzone") => zone,
            (_, true) if is_on_map => square,
            _ => return None,
        };
        sample::filled(table, column).all(|row| grid(cell(&row, column)).is_some()).then_some(())?;
        let mut grids = table.rows().filter_map(|(_, row)| {
            Some(String::from_utf8_lossy(grid(cell(&row, column))?).into_owned())
        });
        let first = grids.next()?;
        Some((column, grids.find(|other| *other != first)?, first))
    };
    if let Some((column, second, first)) = (0..table.names.len()).find_map(two_grids) {
        let title = quoted(&table.titles[column]);
        table.notice(format!(
            "column {title} has both {first} and {second}, but all sites were put on one grid; \
             convert them to longitude and latitude, or choose one grid with --where"
        ));
    }
}
