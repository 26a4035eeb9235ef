//! Sites with one coordinate, and the error for a table with no position at all.

use super::{Column, GEOGRAPHIC, column, given, sample};
use crate::NoticeKind::Guess;
use crate::table::{Match, Role, Style, TextTable, find_column};
use crate::{ReadError, ReadOptions, flag, message};

pub(super) fn has_plain_name(table: &TextTable, role: Role) -> bool {
    table
        .names
        .iter()
        .filter_map(|name| name.axis.as_ref())
        .any(|axis| axis.role == role && !axis.is_weak)
}

/// A lone x, unless something in the table may be the other axis of it.
pub(super) fn line(
    table: &mut TextTable,
    options: &ReadOptions,
    kinds: [bool; 2],
) -> Result<Vec<Column>, ReadError> {
    let has =
        |table: &TextTable, role| given(options, role).is_some() || has_plain_name(table, role);
    let lacks = |table: &TextTable, role: Role| {
        let what = format!("{} column", role.label());
        Err(table.lacks(what.into(), Some(message!("name it with ", role.flag()))))
    };
    let is_sure = |role| table.best_match(role).is_some_and(|best| best < Match::Loose);
    let speaks_of_globe = GEOGRAPHIC
        .iter()
        .any(|&role| if has(table, Role::X) { is_sure(role) } else { has(table, role) });
    if !kinds[1] || (kinds[0] && speaks_of_globe && !is_sure(Role::X)) {
        return lacks(
            table,
            if has(table, Role::Longitude) { Role::Latitude } else { Role::Longitude },
        );
    }
    if has(table, Role::Y) && (options.x.is_none() || options.y.is_some()) {
        return lacks(table, Role::X);
    }
    if !has(table, Role::X) {
        let advice = message!(
            "say which they are, by name or number, with ",
            flag::X,
            " and ",
            flag::Y,
            " or with ",
            flag::LON,
            " and ",
            flag::LAT
        );
        return Err(table.lacks("column of positions".into(), Some(advice)));
    }
    if options.z.is_some() || is_sure(Role::Z) {
        return lacks(table, Role::Y);
    }
    let Some(x) = column(table, Role::X, options)? else { return lacks(table, Role::X) };
    if options.x.is_none() {
        check_line(table, options, x.index)?;
    }
    Ok(vec![x])
}

/// Refuses a line if the column after x may be its y under an unknown name, or if x is itself a stray
/// among other numbers. Any other such column gets a notice.
fn check_line(table: &mut TextTable, options: &ReadOptions, x: usize) -> Result<(), ReadError> {
    let given_columns = [&options.id, &options.radius_column].into_iter().flatten();
    let taken = Vec::from_iter(given_columns.filter_map(|name| find_column(&table.titles, name)));
    let is_unexplained = |&column: &usize| {
        let name = &table.names[column];
        let has_role = [Role::Radius, Role::Id].iter().any(|&role| name.matches(role).is_some());
        let is_known = column == x || taken.contains(&column) || has_role || name.is_no_axis();
        !is_known && !table.titles[column].is_empty() && sample::has_numbers(table, column)
    };
    let others = Vec::from_iter((0..table.names.len()).filter(is_unexplained));
    let (own, axis) = (table.argument(x), table.names[x].axis.as_ref());
    let is_stray = axis.is_some_and(|axis| axis.fit == Match::Loose || axis.style != Style::Plain)
        || (table.titles[x] == "X" && sample::counts_from(table, x).is_some());
    match others.iter().find(|&&column| column == x + 1).or(others.first()) {
        Some(&other)
            if is_stray || other == x + 1 || table.titles[other].starts_with(['y', 'Y']) =>
        {
            let other = table.argument(other);
            let advice = message!(
                "name the axes with ",
                flag::X,
                " and ",
                flag::Y,
                ", as in ",
                flag::Y.with(&other),
                ", or with ",
                flag::LON,
                " and ",
                flag::LAT,
                "; if the sites lie on a line, pass ",
                flag::X.with(&own)
            );
            return Err(table.lacks("y column".into(), Some(advice)));
        }
        Some(&other) => {
            let other = table.argument(other);
            table.notice(
                Guess,
                message!(
                    "the sites were put on a line along {own}; if {other} is a second axis, pass ",
                    flag::Y.with(&other)
                ),
            );
        }
        None if is_stray => table.notice(
            Guess,
            message!("the sites were put on a line along {own}; see ", flag::X, " and ", flag::Y),
        ),
        None => {}
    }
    Ok(())
}
