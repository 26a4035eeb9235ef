//! Which column holds the radii.

use super::Column;
use super::sample::{self, Holds};
use super::units::{other_unit, unknown_unit, with_units};
use crate::NoticeKind::{Doubt, Guess, LeftOut};
use crate::message::quoted;
use crate::options::{gives_radius, has_radios};
use crate::table::{Match, Name, Role, TextTable};
use crate::{ReadError, ReadOptions, flag, message};

/// The column of radii, if there is one. There must be one, unless an option gives the radii.
pub(super) fn find(
    table: &mut TextTable,
    options: &ReadOptions,
    position: &[Column],
    is_geographic: bool,
) -> Result<Option<Column>, ReadError> {
    if let Some(name) = &options.radius_column {
        return Ok(Some(with_units(table, table.given_column(name, flag::RADIUS_COLUMN)?)));
    }
    // `Range (dBm)` is no radius, but `range_px` beside `x_px` is.
    let is_convertible = |name: &Name| {
        let is_shared = name.other_unit.as_ref() == other_unit(table, position);
        options.unit.is_some() || name.other_unit.is_none() || is_shared
    };
    let is_named = |&column: &usize| {
        table.names[column].matches(Role::Radius).is_some() && is_convertible(&table.names[column])
    };
    let mut named = Vec::from_iter((0..table.names.len()).filter(is_named));
    // A `range` may be one of mountains, and a `rayon` a district.
    let has_numbers =
        |&column: &usize| sample::holds(table, &Column::new(column, Role::Radius)) < Holds::Text;
    let is_sure = |&column: &usize| table.names[column].matches(Role::Radius) < Some(Match::Loose);
    if named.len() > 1 && named.iter().any(has_numbers) {
        named.retain(has_numbers);
    }
    named.retain(|column| is_sure(column) || has_numbers(column));

    let is_replaced = options.new_radius().is_some() || options.links.is_some();
    let found = match table.best_of(&named, Role::Radius) {
        Err(_) if is_replaced => None,
        found => found?,
    };
    if found.is_none() && !is_replaced {
        let unused = table.names.iter().position(Name::mentions_radius);
        if !gives_radius(options) && options.set_radius_for_rows.is_empty() && !has_radios(options)
        {
            let advice = message!(
                "give every site a radius, as in ",
                flag::RADIUS.with(if is_geographic { "2km" } else { "500" }),
                ", or name the column with ",
                flag::RADIUS_COLUMN
            );
            let or_radio = (!options.terrain.is_empty()).then(|| {
                message!("; or link by radio, as with ", flag::RADIO.with("meshtastic-longfast"))
            });
            let advice = message!(advice, or_radio);
            let strange = unused.and_then(|column| unknown_unit(table, column, Some(flag::UNIT)));
            return Err(strange
                .unwrap_or_else(|| table.lacks("radius or range column".into(), Some(advice))));
        }
        if let Some(title) = unused.map(|column| quoted(&table.titles[column])) {
            table.notice(
                LeftOut,
                message!("column {title} was not used; see ", flag::RADIUS_COLUMN),
            );
        }
    }
    if let Some(title) =
        found.filter(|&column| table.names[column].matches(Role::Radius) == Some(Match::Loose))
    {
        table.notice(
            Guess,
            message!(
                "the radius is from column ",
                quoted(&table.titles[title]),
                "; see ",
                flag::RADIUS_COLUMN
            ),
        );
    }
    let is_red = |&column: &usize| {
        let titles = table.titles.get(column..column + 3);
        titles.is_some_and(|titles| titles.join(",").eq_ignore_ascii_case("r,g,b"))
    };
    if found.filter(is_red).is_some() {
        table.notice(
            Doubt,
            message!(
                "the radius is from column r, which may be a colour; see ",
                flag::RADIUS_COLUMN
            ),
        );
    }
    Ok(found.map(|column| with_units(table, column)))
}
