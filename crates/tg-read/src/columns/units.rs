//! The units of all lengths: from headers, from columns of units, and from the options.

use super::{Column, Form, Layout, sample};
use crate::NoticeKind::{Doubt, Guess};
use crate::message::{Flag, quoted};
use crate::table::{Match, Name, Role, TextTable, cell};
use crate::{Message, Notice, ReadError, ReadOptions, Unit, flag, message};

/// The unit that the header gives to x or y, if it is none that can be converted.
pub(super) fn other_unit<'t>(table: &'t TextTable, position: &[Column]) -> Option<&'t String> {
    position.iter().take(2).find_map(|column| table.names[column.index].other_unit.as_ref())
}

/// The column that holds the units of `role`, best of all right after the column `last`, and whether its
/// name leaves open whose they are. OpenCelliD's `unit` holds numbers.
fn units_column(table: &TextTable, role: Role, last: usize) -> Option<(usize, bool)> {
    let has_units = |column: usize| {
        let is_unit =
            |cells| Name::new(&String::from_utf8_lossy(cell(&cells, column))).is_only_unit();
        sample::first(table).any(is_unit)
    };
    let rank = |column: usize| {
        let is_bare =
            table.names[column].as_units().filter(|of| of.is_none_or(|of| of == role))?.is_none();
        let is_text = || {
            !sample::has_numbers(table, column) && sample::filled(table, column).next().is_some()
        };
        (has_units(column) || (!is_bare && is_text())).then_some((
            is_bare,
            column.abs_diff(last + 1),
            column,
        ))
    };
    (0..table.names.len()).filter_map(rank).min().map(|(is_bare, _, column)| (column, is_bare))
}

/// The radii at `index`, with the column of their units if there is one. A bare `unit` is theirs unless
/// it follows other numbers.
pub(super) fn with_units(table: &mut TextTable, index: usize) -> Column {
    let plain = Column::new(index, Role::Radius);
    let Some((units, is_bare)) = units_column(table, Role::Radius, index) else { return plain };
    let is_of_other = |before: usize| {
        before != index && table.names[before].axis.is_none() && sample::has_numbers(table, before)
    };
    let (title, own) = (quoted(&table.titles[units]), quoted(&table.titles[index]));
    if is_bare && table.names[index].unit.is_some() {
        return plain;
    }
    if is_bare && units.checked_sub(1).is_some_and(is_of_other) {
        table.notice(
            Guess,
            message!(
                "the units in column {title} were not taken to be those of {own}; if they \
             are, call it range_unit or pass ",
                flag::UNIT
            ),
        );
        return plain;
    }
    Column { form: Form::InUnits(units), ..plain }
}

/// Gives x, y and z their column of units, if they have one. A bare `unit` must come right after them.
pub(super) fn add_position_units(
    table: &TextTable,
    position: &mut [Column],
    radius: Option<Column>,
) {
    let is_bare = |column: &&mut Column| {
        !column.is_angle()
            && column.form == Form::Number
            && table.names[column.index].unit.is_none()
    };
    let last = position.iter().map(|column| column.index).max().unwrap_or(0);
    let is_theirs = |&(units, is_bare): &(usize, bool)| {
        !is_bare
            || (units == last + 1
                && radius.is_none_or(|radius| radius.form != Form::InUnits(units)))
    };
    if let Some((units, _)) = units_column(table, Role::X, last).filter(is_theirs) {
        position.iter_mut().filter(is_bare).for_each(|column| column.form = Form::InUnits(units));
    }
}

/// The error for a column whose header has a unit that cannot be converted. A column of lengths has a
/// `flag` that gives its unit, and one of angles has none.
pub(crate) fn unknown_unit(
    table: &TextTable,
    column: usize,
    flag: Option<Flag>,
) -> Option<ReadError> {
    let (title, unit) =
        (quoted(&table.titles[column]), quoted(table.names[column].other_unit.as_ref()?));
    let advice = match flag {
        Some(flag) => message!("m, km, cm, mm, mi, nmi, yd or ft, and say which with ", flag),
        None => "degrees".into(),
    };
    Some(table.document.error(message!(
        "column {title} is in {unit}, which is an unknown unit; convert it to ",
        advice
    )))
}

/// The one unit that the first rows give to these lengths in another column.
fn common_unit(table: &TextTable, lengths: &Column) -> Option<Unit> {
    let Form::InUnits(column) = lengths.form else { return None };
    let mut units = sample::filled(table, column)
        .map(|cells| Unit::named(str::from_utf8(cell(&cells, column)).ok()?));
    units.next()?.filter(|&first| units.all(|unit| unit == Some(first)))
}

/// The error for a unit that cannot be converted, and would have to be. `has_unit` says whether the
/// network has one.
fn unit_refusal(
    table: &TextTable,
    options: &ReadOptions,
    position: &[Column],
    radius: Option<Column>,
    has_unit: bool,
) -> Option<ReadError> {
    let strange = other_unit(table, position);
    let of_radius = |column: Column| {
        let is_told = options.unit.is_some() || options.new_radius().is_some();
        let differs = table.names[column.index].other_unit.as_ref() != strange;
        unknown_unit(table, column.index, Some(flag::UNIT))
            .filter(|_| differs && !is_told && (has_unit || strange.is_some()))
    };
    let of_axis = |column: &Column| {
        let word = table.names[column.index].other_unit.as_ref()?;
        let measures_angles = ["rad", "gon", "arc"].iter().any(|start| word.starts_with(start));
        match column.is_angle() {
            true => unknown_unit(table, column.index, None).filter(|_| measures_angles),
            false => unknown_unit(table, column.index, Some(flag::POSITION_UNIT))
                .filter(|_| has_unit && options.position_unit.is_none()),
        }
    };
    radius.and_then(of_radius).or_else(|| position.iter().find_map(of_axis))
}

/// The notice for radii that were taken to be in `unit`, beside a word that may be another one.
fn unit_doubt(table: &TextTable, radius: &Column, unit: Unit) -> Option<Message> {
    (radius.form == Form::Number).then_some(())?;
    let next = radius.index + 1;
    let is_units = table.names.get(next).is_some_and(|name| name.as_units().is_some())
        && !sample::has_numbers(table, next);
    let beside = || {
        let cells = sample::filled(table, next).next()?;
        Some(String::from_utf8_lossy(cell(&cells, next)).into_owned())
    };
    let ending = table.names[radius.index].unknown_ending().map(String::from);
    let word = ending.or_else(|| is_units.then(beside)?)?;
    let why = match Unit::named(&word) {
        Some(named) if named == unit => return None,
        Some(_) => "seems to belong to the number before it",
        None => "is an unknown unit, if it is one",
    };
    let (title, word) = (quoted(&table.titles[radius.index]), quoted(&word));
    Some(message!("{word} {why}, so column {title} was taken to be in {unit}; see ", flag::UNIT))
}

/// Settles the unit of the network, and how each column comes to it.
pub(super) fn layout(
    table: &mut TextTable,
    options: &ReadOptions,
    position: Vec<Column>,
    radius: Option<Column>,
    is_geographic: bool,
) -> Result<Layout, ReadError> {
    if let Some(name) = radius
        .map(|column| &mut table.names[column.index])
        .filter(|name| is_geographic && name.is_degrees)
    {
        name.other_unit = Some("degrees".to_owned());
    }
    let own = |column: &Column| table.names[column.index].unit.or(common_unit(table, column));
    let [of_radius, of_position] =
        [radius.as_ref().and_then(own), position.iter().take(2).find_map(own)];
    let settle = |told: Option<Unit>, own: Option<Unit>| match options.circumstances.is_second_file
    {
        true => own.or(told),
        false => told.or(own),
    };
    let radius_unit = settle(options.unit, of_radius);
    // A unit on z says nothing of x and y.
    let stated = match is_geographic {
        true => Some(Unit::Metre),
        false => settle(options.position_unit, of_position),
    };
    let unit = stated.or(radius_unit);

    if let Some(refusal) = unit_refusal(table, options, &position, radius, unit.is_some()) {
        return Err(refusal);
    }
    let overruled = radius.zip(of_radius.zip(radius_unit)).filter(|(_, (own, told))| own != told);
    let overruled = overruled.filter(|(radius, _)| radius.form == Form::Number);
    let overruled =
        overruled.filter(|_| options.new_radius().is_none()).map(|(radius, (own, told))| {
            let title = quoted(&table.titles[radius.index]);
            message!(
                "column {title} is in {own} by its name, but was read in {told}, as ",
                flag::UNIT,
                " says"
            )
        });
    let radius_doubt = radius.filter(|_| radius_unit.is_none() && options.new_radius().is_none());
    let radius_doubt =
        radius_doubt.zip(unit).and_then(|(radius, unit)| unit_doubt(table, &radius, unit));

    // The rest of a name such as `x_foo` may be a unit.
    let is_loose = position.first().is_some_and(|x| {
        table.names[x.index].matches(x.role) == Some(Match::Loose)
            && table.names[x.index].axis.as_ref().is_some_and(|axis| !axis.family.is_empty())
    });
    let height_unit = position.get(2).and_then(own);
    let converted = |column: &Column| {
        if is_geographic { *column } else { column.converting(own(column), unit) }
    };
    let position = position.iter().map(converted).collect();
    let doubt = match (stated, unit, height_unit) {
        (None, Some(unit), height)
            if unit != Unit::Metre || is_loose || height.is_some_and(|own| own != unit) =>
        {
            Some(format!(
                "the positions have no unit and were taken to be in {unit}, like the radii"
            ))
        }
        (None, None, Some(own)) => Some(format!(
            "x, y and the radii have no unit, and z, which is in {own}, was not converted to theirs"
        )),
        _ => None,
    };
    let doubt =
        doubt.map(|doubt| message!("{doubt}; if that is wrong, pass ", flag::POSITION_UNIT));
    table
        .document
        .notices
        .extend(doubt.into_iter().chain(radius_doubt).map(|guess| Notice::new(Guess, guess)));
    table.document.notices.extend(overruled.map(|doubt| Notice::new(Doubt, doubt)));
    // A column that is replaced has still told the unit.
    let radius = radius.filter(|_| options.new_radius().is_none());
    Ok(Layout {
        position,
        crs: None,
        radius: radius.map(|column| column.converting(radius_unit, unit)),
        unit,
        radius_unit,
    })
}
