//! Which columns hold the position: a file's own geometry, two or three columns, one column with both
//! coordinates, or one column for a line.

use tg_crs::{Kind, System};

use super::line::{has_plain_name, line};
use super::paired::{self, Told};
use super::pairing::{self, Choice};
use super::sample::{self, Holds};
use super::system::{Position, heed, recast};
use super::{Column, FLAT, Form, GEOGRAPHIC, column, given};
use crate::NoticeKind::{Guess, LeftOut};
use crate::input::Origin;
use crate::message::quoted;
use crate::table::{Match, Role, TextTable};
use crate::{Notice, ReadError, ReadOptions, flag, message};

/// The position that a file's own geometry gives, if it has one.
fn geometry(table: &mut TextTable, options: &ReadOptions) -> Result<Option<Position>, ReadError> {
    let Origin::Records { has_geometry: true, starts, crs, lacks_crs, not_points, .. } =
        &table.document.origin
    else {
        return Ok(None);
    };
    let Some(first) = table.titles.len().checked_sub(2) else { return Ok(None) };
    let (flat, lacks_crs) =
        (vec![Column::new(first, Role::X), Column::new(first + 1, Role::Y)], *lacks_crs);
    // What the user says of the sites does not overrule a second file that speaks for itself.
    let told = options.crs.as_ref().filter(|_| lacks_crs || !options.circumstances.is_second_file);
    let system = told.or(crs.as_ref()).map(|text| (System::parse(text), told.is_some()));
    let left_out = not_points.report(starts.len()).map_err(|why| table.document.error(why))?;
    table.document.notices.extend(left_out);
    let degrees = recast(&flat, &GEOGRAPHIC);
    match system {
        Some(system) => return heed(table, flat, system, options).map(Some),
        None if options.planar => return Ok(Some(Position::of(flat))),
        None if !lacks_crs => {}
        None if degrees
            .iter()
            .any(|column| sample::holds(table, column) == Holds::OtherNumbers) =>
        {
            return Err(table.document.error(message!(
                "it states no crs, and is not in degrees; name its system with ",
                flag::CRS,
                ", or to measure on its plane, pass ",
                flag::PLANAR
            )));
        }
        None => table.notice(
            Guess,
            message!(
                "it states no crs, and was read as longitude and latitude; see ",
                flag::CRS,
                " and ",
                flag::PLANAR
            ),
        ),
    }
    Ok(Some(Position::of(degrees)))
}

/// [`two_axes`], in the system that the user or the cells state.
fn two_in_system(
    table: &mut TextTable,
    options: &ReadOptions,
    mut kinds: [bool; 2],
) -> Result<Option<Position>, ReadError> {
    let told = options.crs.as_deref().map(System::parse);
    if told.as_ref().is_some_and(|system| system.kind != Kind::Geographic) && kinds[1] {
        kinds[0] &= !FLAT[..2].iter().all(|&role| table.best_match(role).is_some());
    }
    let Some(two) = two_axes(table, options, kinds)? else { return Ok(None) };
    let own = paired::srid(table, two[0].index)
        .filter(|_| !two[0].is_angle())
        .map(|code| (System::parse(&code), false));
    let told = told.map(|system| (system, true));
    match if options.circumstances.is_second_file { own.or(told) } else { told.or(own) } {
        Some(system) => heed(table, two.to_vec(), system, options).map(Some),
        None => Ok(Some(Position::of(two.to_vec()))),
    }
}

/// Whether the user has named a column for one of `roles`.
pub(super) fn is_given(options: &ReadOptions, roles: &[Role]) -> bool {
    roles.iter().any(|&role| given(options, role).is_some())
}

/// The position of the sites.
pub(super) fn of_sites(
    table: &mut TextTable,
    options: &ReadOptions,
) -> Result<Position, ReadError> {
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
    if !gives_flat
        && !gives_geographic
        && let Some(position) = geometry(table, options)?
    {
        return Ok(position);
    }
    let kinds = [!gives_flat && !options.planar, !gives_geographic];
    let Some(mut position) = two_in_system(table, options, kinds)? else {
        return match options.crs {
            Some(_) => Err(table.lacks(
                message!("pair of columns for ", flag::CRS),
                Some(message!("name them with ", flag::X, " and ", flag::Y)),
            )),
            None => line(table, options, kinds).map(Position::of),
        };
    };
    if !position.is_geographic() {
        let z = height(table, options, &position.columns[0])?;
        position.columns.extend(z);
    } else if options.crs.is_none()
        && position.crs.is_none()
        && !gives_geographic
        && FLAT[..2].iter().all(|&role| has_plain_name(table, role))
    {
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
    Ok(position)
}

/// The position of each point of a query file, in the roles that the sites have.
pub(crate) fn of_points(
    table: &mut TextTable,
    roles: &[Role],
    told: &ReadOptions,
) -> Result<Position, ReadError> {
    let is_geographic = roles[0] == Role::Longitude;
    let mut options = ReadOptions {
        lon: None,
        lat: None,
        x: None,
        y: None,
        z: None,
        planar: !is_geographic,
        ..told.clone()
    }
    .at_query_columns();
    options.circumstances.is_second_file = true;
    let (gives_flat, gives_geographic) =
        (is_given(&options, &FLAT), is_given(&options, &GEOGRAPHIC));
    if gives_geographic && (gives_flat || !is_geographic) {
        let problem = message!(
            flag::LON,
            " and ",
            flag::LAT,
            " need sites on the globe, and do not go with ",
            flag::X,
            " or ",
            flag::Y
        );
        return Err(table.document.error(problem));
    }
    let has_own = roles.len() <= 2 && !gives_flat && !gives_geographic;
    let mut found = if has_own { geometry(table, &options)? } else { None };
    if found.is_none() && roles.len() > 1 {
        let kinds = [
            is_geographic && !gives_flat,
            !gives_geographic && (!is_geographic || options.crs.is_some()),
        ];
        found = two_in_system(table, &options, kinds)?;
    }
    let mut position =
        found.filter(|found| found.is_geographic() == is_geographic).unwrap_or_default();
    // On the globe, x and y can only mean longitude and latitude.
    if is_geographic
        && position.columns.is_empty()
        && let Some(two) = pairing::choose(table, &options, [false, true])?
    {
        position.columns = recast(&two.columns, roles);
    }
    if roles.len() > 1 && position.columns.is_empty() {
        let missing =
            roles.iter().find(|&&role| table.best_match(role).is_none()).unwrap_or(&roles[0]);
        return Err(table.lacks_named(*missing));
    }
    position.columns.truncate(roles.len());
    for &role in &roles[position.columns.len()..] {
        position
            .columns
            .push(column(table, role, &options)?.ok_or_else(|| table.lacks_named(role))?);
    }
    Ok(position)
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
        ([], Ok(None)) if kinds[0] => {
            paired::find(table, told).or_else(|| paired::find_locators(table))
        }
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
    let Some(z) = table.best_of(&kin, Role::Z)? else { return Ok(None) };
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
