//! Which columns hold the position: a file's own geometry, two or three columns, one column with both
//! coordinates, or one column for a line.

use super::paired::{self, Told};
use super::pairing::{self, Choice};
use super::sample::{self, Holds};
use super::{Column, FLAT, Form, GEOGRAPHIC, column, given, grids};
use crate::NoticeKind::{Guess, LeftOut};
use crate::input::Origin;
use crate::message::quoted;
use crate::table::{Match, Role, Style, TextTable, find_column};
use crate::{Notice, ReadError, ReadOptions, flag, message};

/// The columns of GeoJSON's own coordinates, in these roles.
fn geometry(table: &TextTable, roles: &[Role]) -> Option<Vec<Column>> {
    let Origin::Records { has_geometry: true, .. } = table.document.origin else { return None };
    let first = table.titles.len().checked_sub(2)?;
    Some(roles.iter().zip(first..first + 2).map(|(&role, at)| Column::new(at, role)).collect())
}

/// Refuses coordinates that are not degrees, unless they are wanted as x and y.
fn check_crs(table: &mut TextTable, position: Vec<Column>) -> Result<Vec<Column>, ReadError> {
    let notices = table.document.check_geometry(!position[0].is_angle())?;
    table.document.notices.extend(notices);
    grids::heed_crs(table, &position);
    Ok(position)
}

/// Whether the user has named a column for one of `roles`.
pub(super) fn is_given(options: &ReadOptions, roles: &[Role]) -> bool {
    roles.iter().any(|&role| given(options, role).is_some())
}

/// The position of the sites.
pub(super) fn of_sites(
    table: &mut TextTable,
    options: &ReadOptions,
) -> Result<Vec<Column>, ReadError> {
    let (gives_flat, gives_geographic) = (is_given(options, &FLAT), is_given(options, &GEOGRAPHIC));
    if gives_geographic && (gives_flat || options.planar) {
        return Err(table.document.error(message!(
            flag::LON,
            " and ",
            flag::LAT,
            " do not go with ",
            flag::X,
            ", ",
            flag::Y,
            ", ",
            flag::Z,
            " or ",
            flag::PLANAR
        )));
    }
    let roles = if options.planar { &FLAT[..2] } else { &GEOGRAPHIC };
    if let Some(columns) = geometry(table, roles).filter(|_| !gives_flat && !gives_geographic) {
        return check_crs(table, columns);
    }
    let kinds = [!gives_flat && !options.planar, !gives_geographic];
    let Some(two) = two_axes(table, options, kinds)? else {
        return line(table, options, kinds);
    };
    let mut columns = two.to_vec();
    if !two[0].is_angle() {
        columns.extend(height(table, options, &two[0])?);
    } else if !gives_geographic && FLAT[..2].iter().all(|&role| has_plain_name(table, role)) {
        table.notice(
            Guess,
            message!(
                "longitude and latitude were used, not x and y; see ",
                flag::X,
                " and ",
                flag::Y
            ),
        );
    }
    Ok(columns)
}

fn has_plain_name(table: &TextTable, role: Role) -> bool {
    table
        .names
        .iter()
        .filter_map(|name| name.axis.as_ref())
        .any(|axis| axis.role == role && !axis.is_weak)
}

/// The position of each point of a query file, in the roles that the sites have.
pub(crate) fn of_points(table: &mut TextTable, roles: &[Role]) -> Result<Vec<Column>, ReadError> {
    let (is_geographic, options) = (roles[0] == Role::Longitude, ReadOptions::default());
    if let Some(columns) = geometry(table, roles).filter(|_| roles.len() <= 2) {
        return check_crs(table, columns);
    }
    let mut columns = Vec::new();
    if roles.len() > 1 {
        let two = two_axes(table, &options, [is_geographic, !is_geographic])?;
        columns
            .extend(two.into_iter().flatten().filter(|column| column.is_angle() == is_geographic));
    }
    // On the globe, x and y can only mean longitude and latitude.
    if is_geographic && columns.is_empty() {
        let two = pairing::choose(table, &options, [false, true])?
            .into_iter()
            .flat_map(|two| two.columns);
        columns.extend(two.zip(roles).map(|(column, &role)| Column::new(column.index, role)));
    }
    if roles.len() > 1 && columns.is_empty() {
        let missing =
            roles.iter().find(|&&role| table.best_match(role).is_none()).unwrap_or(&roles[0]);
        return Err(table.lacks_named(*missing));
    }
    for &role in &roles[columns.len()..] {
        columns.push(Column::new(table.required(role)?, role));
    }
    Ok(columns)
}

/// Two columns, or one with both coordinates, of the kinds that [`pairing::choose`] takes.
fn two_axes(
    table: &mut TextTable,
    options: &ReadOptions,
    kinds: [bool; 2],
) -> Result<Option<[Column; 2]>, ReadError> {
    let mut told = Told { is_planar: !kinds[0], first: None };
    let mut given_columns = Vec::new();
    for &role in GEOGRAPHIC.iter().chain(&FLAT[..2]).filter(|&&role| given(options, role).is_some())
    {
        given_columns.extend(column(table, role, options)?);
    }
    let choice = pairing::choose(table, options, kinds);
    let paired = match (&given_columns[..], &choice) {
        ([], Ok(Some(Choice { is_sure: true, is_sound: true, .. }))) => None,
        ([], Err(_)) => None,
        ([], _) => paired::find(table, told),
        ([one], _) => {
            told.first = Some(one.role);
            paired::of_column(table, one.index, told)
                .filter(|_| sample::holds(table, one) != Holds::Values)
        }
        ([a, b], _) if a.index == b.index => paired::of_column(table, a.index, told),
        _ => None,
    };
    if let Some((columns, notice)) = paired {
        table.document.notices.extend(notice.map(|notice| Notice::new(Guess, notice)));
        return Ok(Some(columns));
    }
    let Some(Choice { columns, is_sure, is_sound, passed_over }) = choice? else { return Ok(None) };
    let is_weak = |column: &Column| {
        let axis = table.names[column.index].axis.as_ref();
        given(options, column.role).is_none() && axis.is_some_and(|axis| axis.is_weak)
    };
    if !is_sound && columns.iter().any(is_weak) {
        return Ok(None);
    }
    if let Some([a, b]) = passed_over.map(|both| both.map(|column| quoted(&table.titles[column]))) {
        table
            .notice(Guess, format!("columns {a} and {b} do not hold positions, and were not used"));
    }
    for column in columns.iter().filter(|column| given(options, column.role).is_none()) {
        let (label, flag) = (column.role.label(), column.role.flag());
        if !is_sure && table.names[column.index].matches(column.role) != Some(Match::Exact) {
            let title = quoted(&table.titles[column.index]);
            table.notice(Guess, message!("the {label} is from column {title}; see ", flag));
        }
    }
    for column in &columns {
        if let Form::Parts { hemisphere: Some(side), .. } = column.form
            && table.names[side].matches(column.role).is_none()
            && table.names[side].as_bare_part().is_none()
        {
            let (label, title) = (column.role.label(), table.title(side));
            table.notice(Guess, format!("the hemisphere of the {label} is from column {title}"));
        }
    }
    Ok(Some(columns))
}

/// The z that goes with `x`. A stray `accel_z` must not lift a plane into space, nor an empty column.
fn height(
    table: &mut TextTable,
    options: &ReadOptions,
    x: &Column,
) -> Result<Option<Column>, ReadError> {
    if options.z.is_some() {
        return column(table, Role::Z, options);
    }
    let own = table.names[x.index].axis.as_ref().filter(|axis| axis.role == Role::X);
    let family = own.map_or(&[][..], |axis| &axis.family);
    let is_kin = |&column: &usize| {
        let axis = table.names[column].axis.as_ref().filter(|axis| axis.role == Role::Z);
        axis.is_some_and(|axis| axis.family == family || axis.family.is_empty())
    };
    let kin = Vec::from_iter((0..table.names.len()).filter(is_kin));
    let Some(z) = table.best_of(&kin, Role::Z, true)? else { return Ok(None) };
    if sample::holds(table, &Column::new(z, Role::Z)) == Holds::Nothing
        && sample::holds(table, x) != Holds::Nothing
    {
        table.notice(
            LeftOut,
            message!(
                "column ",
                quoted(&table.titles[z]),
                " begins empty, and was not used; see ",
                flag::Z
            ),
        );
        return Ok(None);
    }
    if table.names[z].matches(Role::Z) == Some(Match::Loose) {
        table.notice(
            Guess,
            message!("the z is from column ", quoted(&table.titles[z]), "; see ", flag::Z),
        );
    }
    Ok(Some(Column::new(z, Role::Z)))
}

/// A lone x, unless something in the table may be the other axis of it.
fn line(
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
