//! Which columns hold the position, the radius and the id, and in what units.
//!
//! The position is chosen as a whole. A name alone proves little: `LAT_DEG` may be the whole degrees of
//! an angle whose minutes come next, `X` the row numbers that R wrote, and `Breite` a width. So
//! `pairing` ranks every two columns that go together by their names, and takes the first two whose
//! values, in a `sample` of rows, can be positions. `angles` adds the other columns of an angle to its
//! degrees, and `paired` looks for both coordinates in one cell. `position` asks them in turn, and
//! `system` heeds a stated reference system. `radius` and `units` then settle the lengths.

mod angles;
mod column;
mod edges;
mod grids;
mod line;
mod paired;
mod pairing;
mod position;
pub(crate) mod radio;
mod radius;
mod sample;
mod system;
mod units;

pub(crate) use angles::heed_titles;
pub(crate) use column::{Column, Form};
pub(crate) use edges::{drop_totals_row, take_units_row};
pub(crate) use position::of_points;
pub(crate) use sample::{counts_from, has_numbers};
pub(crate) use system::{Position, to_degrees};
pub(crate) use units::unknown_unit;

use tg_crs::Crs;

use crate::NoticeKind::LeftOut;
use crate::table::{Cells, Role, TextTable, cell};
use crate::{ReadError, ReadOptions, Unit, message};

pub(crate) const FLAT: [Role; 3] = [Role::X, Role::Y, Role::Z];
pub(crate) const GEOGRAPHIC: [Role; 2] = [Role::Longitude, Role::Latitude];

/// The numeric columns of a site file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// Only sites that listed links join may do without.
    pub position: Vec<Column>,
    /// The system from which the position has to be converted to longitude and latitude.
    pub crs: Option<Crs>,
    pub radius: Option<Column>,
    /// The unit of the network's lengths, if it is known.
    pub unit: Option<Unit>,
    /// The unit that the header or an option gives to the radii.
    pub radius_unit: Option<Unit>,
}

impl Layout {
    pub fn find(table: &mut TextTable, options: &ReadOptions) -> Result<Self, ReadError> {
        edges::name_opencellid(table);
        if table.is_empty_json() {
            table.set_titles(["radius", "longitude", "latitude"].into_iter());
        }
        let is_needed = options.links.is_none()
            || position::is_given(options, &FLAT)
            || position::is_given(options, &GEOGRAPHIC);
        let found = match position::of_sites(table, options) {
            Err(ReadError::File { typed, .. }) if !is_needed => {
                if table
                    .names
                    .iter()
                    .any(|name| name.axis.as_ref().is_some_and(|axis| !axis.is_weak))
                {
                    table.notice(LeftOut, message!("no positions are used, since ", typed));
                }
                return Ok(Self::default());
            }
            found => found?,
        };
        let (is_geographic, Position { columns: mut position, crs }) =
            (found.is_geographic(), found);
        let radius = radius::find(table, options, &position, is_geographic)?;
        if !is_geographic {
            units::add_position_units(table, &mut position, radius);
        }
        let all: Vec<Column> = position.iter().copied().chain(radius).collect();
        for (at, column) in all.iter().enumerate() {
            let shares_cell = matches!(column.form, Form::Paired { .. });
            if let Some(other) =
                all[..at].iter().find(|other| other.index == column.index && !shares_cell)
            {
                let [first, second] = [other, column].map(|c| c.role.label());
                let title = table.title(column.index);
                return Err(table
                    .document
                    .error(format!("column {title} is both {first} and {second}")));
            }
        }
        take_units_row(table, &all);
        heed_titles(table, &mut position);
        if options.filters.is_empty() {
            grids::warn_of_several(table, &position);
        }
        Ok(Self { crs, ..units::layout(table, options, position, radius, is_geographic)? })
    }

    pub fn is_geographic(&self) -> bool {
        self.crs.is_some() || self.position.first().is_some_and(Column::is_angle)
    }

    /// Whether a row says nothing of where it is. A height alone says nothing.
    pub fn lacks_position(&self, cells: &Cells) -> bool {
        let is_nan = |column: &Column| {
            self.position.len() > 1 && cell(cells, column.index).eq_ignore_ascii_case(b"nan")
        };
        let is_unknown = |column: &Column| column.is_missing(cells) || is_nan(column);
        !self.position.is_empty() && self.position.iter().take(2).all(is_unknown)
    }

    pub fn all(&self) -> impl Iterator<Item = &Column> {
        self.position.iter().chain(&self.radius)
    }
}

/// Each column of the table in which a decimal mark of `columns` may show.
pub(crate) fn with_marks(columns: &[Column]) -> Vec<Column> {
    let single = columns.iter().filter(|column| !matches!(column.form, Form::Paired { .. }));
    single
        .flat_map(|column| column.sources().map(|index| Column::new(index, column.role)))
        .collect()
}

pub(crate) fn given(options: &ReadOptions, role: Role) -> Option<&str> {
    match role {
        Role::X => options.x.as_deref(),
        Role::Y => options.y.as_deref(),
        Role::Z => options.z.as_deref(),
        Role::Longitude => options.lon.as_deref(),
        Role::Latitude => options.lat.as_deref(),
        Role::Radius => options.radius_column.as_deref(),
        Role::Id => options.id.as_deref(),
        Role::From => options.from_column.as_deref(),
        Role::To => options.to_column.as_deref(),
    }
}

/// The column that the user gave for `role`, or else the one named for it.
pub(crate) fn column(
    table: &TextTable,
    role: Role,
    options: &ReadOptions,
) -> Result<Option<Column>, ReadError> {
    let index = match given(options, role) {
        Some(name) => Some(table.given_column(name, role.flag())?),
        None => table.named_column(role)?,
    };
    Ok(index.map(|index| Column::new(index, role)))
}

/// Every role that a column of a site file can have.
pub(crate) fn roles() -> Vec<Role> {
    [&FLAT[..], &GEOGRAPHIC, &[Role::Radius, Role::Id]].concat()
}

/// The role of a site file's column that has this name, as [`SiteRows::columns`](crate::SiteRows::columns) gives it.
pub fn role_named(name: &str) -> Option<&'static str> {
    roles().into_iter().map(Role::label).find(|&label| label == name)
}
