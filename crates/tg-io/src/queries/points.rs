//! Points, from a file or from the command line.

use std::path::Path;

use tg_base::parallel;
use tg_geom::SiteId;

use super::Queries;
use super::rows::Skips;
use crate::columns::{self, Column, FLAT, GEOGRAPHIC};
use crate::error::{counted, quoted};
use crate::input::Input;
use crate::number::{Decimal, Notation};
use crate::plausibility::warn_of_swallowed_rows;
use crate::rows::{Guesses, NumberReader};
use crate::table::{Cells, Role, TextTable, Wanted};
use crate::{Columns, DecimalMark, Point, ReadError, ReadOptions, Sites, Unit};

const NO_POSITIONS: &str = "the sites have no positions, so they answer no question about points";

/// The points of a file that names no senders, in order.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("homes.csv");
/// std::fs::write(&path, "address,x,y\n1 Mill Lane,3,4\n")?;
/// let mut sites = tg_io::Sites::parse("mast.csv", b"x,y,r\n0,0,5\n", &Default::default())?;
/// let homes = sites.read_places(&path, &Default::default())?;
/// assert_eq!(homes.points[0].coordinates(), [3.0, 4.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Places {
    /// The point of each row.
    pub points: Vec<Point>,
    /// The file's columns among [`ReadOptions::keep`], with a row for each point.
    pub kept: Columns,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
}

impl Sites {
    /// Reads a table with the column `from` and coordinates of the kind that the sites have.
    /// The options apply as in [`Sites::read_pairs`], and the points as in [`Sites::parse_point`].
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row or an unknown id.
    pub fn read_points(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Queries<Point>, ReadError> {
        self.points_in(&Input::open(path.as_ref())?, [Role::From], options)
    }

    /// [`Sites::read_points`] for a table without the column `from`.
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row.
    pub fn read_places(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Places, ReadError> {
        let Queries { rows, kept, notices } =
            self.points_in(&Input::open(path.as_ref())?, [], options)?;
        Ok(Places { points: rows.into_iter().map(|row| row.1).collect(), kept, notices })
    }

    /// Without a role for the sender, each row has site 0 in its place.
    fn points_in<const N: usize>(
        &mut self,
        input: &Input,
        sender: [Role; N],
        options: &ReadOptions,
    ) -> Result<Queries<Point>, ReadError> {
        let roles = [&sender[..], &FLAT, &GEOGRAPHIC].concat();
        let wanted = Wanted { roles: &roles, ..Wanted::default() };
        let mut table = TextTable::open(&input.name, input.bytes(), &wanted, options)?;
        if !self.frame().has_positions() {
            return Err(table.document.error(NO_POSITIONS));
        }
        let mut from = [0; N];
        for (column, role) in from.iter_mut().zip(sender) {
            *column = table.required(role)?;
        }
        let columns = self.point_columns(&mut table, options)?;
        let mut reader = NumberReader::new(options.decimal, self.frame().unit());
        let read = loop {
            let numbers = |cells: &Cells, guesses: &mut Guesses| {
                let mut numbers = [Decimal::default(); 3];
                for (number, column) in numbers.iter_mut().zip(&columns) {
                    *number = reader.cell(&table, cells, column, guesses)?;
                }
                Ok(numbers)
            };
            let row =
                |from: [SiteId; N], typed| (from.first().copied().unwrap_or(SiteId::new(0)), typed);
            let skips = Skips { bad_rows: options.skip_bad_rows, left_out: false };
            let read = self.ids().read_rows(&table, from, skips, numbers, row)?;
            if !reader.settle_mark(read.bad.fatal.map(|row| row.problem), &table, &columns) {
                break read;
            }
        };
        read.bad.report(&mut table, read.rows.len(), Some(self.ids()))?;
        if read.lines > read.rows.len() + read.skipped.len() {
            let is_row = |table: &TextTable, cells: &Cells| {
                columns.iter().all(|c| c.glance(table, cells).is_ok())
            };
            warn_of_swallowed_rows(&mut table, &is_row);
        }
        if options.decimal.is_none() {
            read.guesses.report(&mut table, &reader, &columns);
        }
        let axes =
            columns.iter().map(|column| column.index).zip(self.frame().axes().iter().copied());
        let own = Vec::from_iter(from.map(|column| (column, "from")).into_iter().chain(axes));
        let kept = self.kept_of(&table, &own, &read.skipped, options)?;
        let rounded = self.make_room(read.rows.iter().map(|row| &row.1));
        if rounded > 0 {
            let points = counted(rounded, "point");
            table.notice(format!(
                "{points} had too many digits to be taken as typed, so the nearest f64 was used"
            ));
        }
        let rows = parallel::map(read.rows.chunks(parallel::GRAIN), |rows| {
            rows.iter().map(|(from, typed)| Ok((*from, self.point(typed)?))).collect()
        });
        let rows = rows.into_iter().collect::<Result<Vec<Vec<_>>, String>>();
        let rows = rows.map_err(|why| table.document.error(why))?.concat();
        Ok(Queries { rows, kept, notices: table.into_notices() })
    }

    /// Reads `X,Y`, or as many coordinates as the sites have; `LON,LAT` if they are geographic.
    ///
    /// If the point has more decimals than the sites, the network is scaled up so that the point
    /// too is decided as typed, where that fits below 2^53. No id and no link changes, and earlier
    /// points stay good for every question of [`Sites`]. [`Point`] has an example.
    ///
    /// # Errors
    /// If the text is not a position of the kind that the sites have.
    pub fn parse_point(&mut self, text: &str) -> Result<Point, ReadError> {
        let error = |problem: String| ReadError::Point { text: text.to_owned(), problem };
        if !self.frame().has_positions() {
            return Err(error(NO_POSITIONS.to_owned()));
        }
        let (axes, parts) = (self.frame().axes(), text.split(',').map(str::trim));
        if parts.clone().count() != axes.len() {
            return Err(error(format!("the sites need a point written as {}", axes.join(","))));
        }
        let notation = Notation { mark: Some(DecimalMark::Point) };
        let reader = NumberReader { notation, unit: self.frame().unit() };
        let mut typed = [Decimal::default(); 3];
        for (axis, (part, &role)) in parts.zip(self.point_roles()).enumerate() {
            typed[axis] = (notation.read(part.as_bytes(), Column::new(axis, role).measure))
                .and_then(|quantity| reader.convert(quantity, None, &mut Guesses::default()))
                .map_err(|fault| error(format!("{} {fault}", quoted(part))))?;
        }
        self.make_room([&typed].into_iter());
        self.point(&typed).map_err(error)
    }

    fn point_roles(&self) -> &'static [Role] {
        if self.frame().is_geographic() { &GEOGRAPHIC } else { &FLAT[..self.frame().axes().len()] }
    }

    fn point_columns(
        &self,
        table: &mut TextTable,
        options: &ReadOptions,
    ) -> Result<Vec<Column>, ReadError> {
        let mut columns = columns::of_points(table, self.point_roles())?;
        columns::take_units_row(table, &columns);
        columns::heed_titles(table, &mut columns);
        let unit = self.frame().unit().filter(|_| !self.frame().is_geographic());
        for column in columns.iter().filter(|column| !column.is_angle()) {
            let refusal = match (table.names[column.index].unit, unit) {
                (Some(own), None) if own != Unit::Metre => Some(table.document.error(format!(
                    "column {} is in {own}, but the sites have no unit; \
                     give theirs with --position-unit",
                    table.title(column.index)
                ))),
                (None, Some(_)) if options.position_unit.is_none() => {
                    columns::unknown_unit(table, column.index, "--position-unit")
                }
                _ => None,
            };
            refusal.map_or(Ok(()), Err)?;
        }
        let own = |column: &Column| table.names[column.index].unit.or(options.position_unit);
        Ok(columns.iter().map(|column| column.converting(own(column), unit)).collect())
    }
}
