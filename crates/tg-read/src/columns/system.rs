//! What a reference system, which the file or the user states, makes of two coordinates.

use tg_crs::{Crs, DatumShift, Kind, System};

use super::sample::{self, Holds};
use super::{Column, FLAT, Form, GEOGRAPHIC};
use crate::NoticeKind::{Doubt, LeftOut, Remark};
use crate::message::quoted;
use crate::number::{Decimal, Fault};
use crate::table::{Problem, Role, TextTable};
use crate::{ReadError, ReadOptions, Unit, flag, message};

/// The columns of a position.
#[derive(Clone, Debug, Default)]
pub(crate) struct Position {
    pub columns: Vec<Column>,
    /// The system from which their numbers have to be converted to longitude and latitude.
    pub crs: Option<Crs>,
}

impl Position {
    pub fn of(columns: Vec<Column>) -> Self {
        Self { columns, crs: None }
    }

    pub fn is_geographic(&self) -> bool {
        self.crs.is_some() || self.columns.first().is_some_and(Column::is_angle)
    }
}

/// Converts the first two of `numbers`, of which the first is from `column`.
pub(crate) fn to_degrees(
    crs: &Crs,
    column: &Column,
    numbers: &mut [Decimal],
) -> Result<(), Problem> {
    let point = [numbers[0], numbers[1]].map(|number| number.to_f64(0));
    // A site with no position stays at 0,0, where the doubt about such sites finds it.
    if point != [0.0; 2] || !crs.has_false_origin() {
        let place = crs.to_degrees(point).filter(|place| place[0].abs() <= 360.0);
        let place = place.ok_or(Problem::Number(column.index, Fault::OffMap))?;
        numbers[..2].copy_from_slice(&place.map(Decimal::printed));
    }
    Ok(())
}

/// The two `columns` in the roles of `roles`.
pub(super) fn recast(columns: &[Column], roles: &[Role]) -> Vec<Column> {
    let recast = |(old, &role): (&Column, &Role)| Column {
        form: old.form,
        ratio: old.ratio,
        ..Column::new(old.index, role)
    };
    columns.iter().zip(roles).map(recast).collect()
}

/// The position that `columns` give in `system`, which `is_told` if an option states it.
pub(super) fn heed(
    table: &mut TextTable,
    columns: Vec<Column>,
    (system, is_told): (System, bool),
    options: &ReadOptions,
) -> Result<Position, ReadError> {
    let name = format!("{} crs, {},", if is_told { "the" } else { "its" }, quoted(&system.name));
    let are_degrees = columns
        .iter()
        .all(|one| one.is_angle() && sample::holds(table, one) != Holds::OtherNumbers);
    match system.kind {
        Kind::Geocentric => {
            let problem = message!(
                "{name} has three axes from the centre of the Earth; export it as EPSG:4326"
            );
            return Err(table.document.error(problem));
        }
        _ if options.planar || system.kind == Kind::Local => {
            return Ok(on_plane(table, columns, &system, &name, options));
        }
        _ if system.is_plain_degrees() => return Ok(Position::of(recast(&columns, &GEOGRAPHIC))),
        Kind::Projected | Kind::Stretched if are_degrees => {
            if !options.circumstances.is_second_file {
                table.notice(
                    LeftOut,
                    message!(
                        "the positions are longitude and latitude already, so {name} was not used"
                    ),
                );
            }
            return Ok(Position::of(columns));
        }
        _ => {}
    }
    let crs = system.crs.clone().map_err(|why| {
        let (other, planar) = (flag::CRS, flag::PLANAR);
        table.document.error(message!(
            "{name} gives no longitude and latitude ({why}); name another system with ",
            other,
            ", or to measure on its plane, pass ",
            planar
        ))
    })?;
    match crs.datum_shift() {
        DatumShift::Needless => {}
        DatumShift::Approximate => table.notice(Remark, message!(
            "{name} is on another datum than WGS 84, and the change is approximate: places may be off by some metres, and seldom by over 100"
        )),
        DatumShift::Unknown => table.notice(Doubt, message!(
            "{name} is on a datum that tg cannot change to WGS 84, so the places are approximate: all may be off by hundreds of metres"
        )),
    }
    let mut columns = if are_degrees { columns } else { recast(&columns, &FLAT[..2]) };
    if system.kind != Kind::Geographic {
        warn_of_degrees(table, &columns, &name);
        for column in &mut columns {
            table.names[column.index].other_unit = None;
            *column = column.converting(
                table.names[column.index].unit,
                system.metres.and_then(Unit::of_metres),
            );
        }
    }
    Ok(Position { columns, crs: Some(crs) })
}

/// Numbers on a map are large, so these have more likely been converted, and kept their old label.
fn warn_of_degrees(table: &mut TextTable, columns: &[Column], name: &str) {
    let values = Vec::from_iter(columns.iter().flat_map(|column| sample::values(table, column)));
    if 2 * values.iter().filter(|value| value.abs() <= 180.0 && value.fract() != 0.0).count()
        > values.len()
    {
        let advice = flag::CRS.with("EPSG:4326");
        table.notice(
            Doubt,
            message!(
                "{name} is that of a map, but the positions look like degrees; if they are, pass ",
                advice
            ),
        );
    }
}

/// The system then gives only the unit.
fn on_plane(
    table: &mut TextTable,
    columns: Vec<Column>,
    system: &System,
    name: &str,
    options: &ReadOptions,
) -> Position {
    for column in columns.iter().filter(|column| !matches!(column.form, Form::InUnits(_))) {
        let own = &mut table.names[column.index];
        match system.metres.map(|metres| (metres, Unit::of_metres(metres))) {
            Some((_, Some(unit))) => (own.unit, own.other_unit) = (own.unit.or(Some(unit)), None),
            Some((metres, None)) => own.other_unit = Some(format!("steps of {metres} m")),
            None => {}
        }
    }
    match system.kind {
        Kind::Stretched => table.notice(Doubt, message!(
            "{name} stretches distances away from the equator; for true ones, use it as longitude and latitude, in EPSG:4326"
        )),
        Kind::Unknown if system.metres.is_none() && options.position_unit.is_none() => {
            table.notice(Doubt, message!("{name} is not known, and nor is its unit; give that with ", flag::POSITION_UNIT))
        }
        _ => {} }
    Position::of(columns)
}
