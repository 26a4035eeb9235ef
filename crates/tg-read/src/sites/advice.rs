//! What would cure the row at which reading stopped. An option is named only once it has been tried, or among
//! its alternatives.

use tg_geom::ValueError;

use super::file::Load;
use crate::columns::{Column, Form};
use crate::ids::IdRun;
use crate::input::Origin;
use crate::number::{Fault, is_missing};
use crate::rows::{Findings, Pass, Plan};
use crate::table::{BadRow, Problem, Role, cell};
use crate::{Message, flag, message};

impl Load<'_> {
    /// The end of the error for `row`.
    pub(super) fn advice(&mut self, row: BadRow) -> Message {
        let skipping = self.trial(&|plan| plan.skips_bad_rows = true);
        let is_common = skipping.bad.skipped > skipping.sites;
        let radius = self.plan.columns.radius.map(|column| column.index);
        let cure = match row.problem {
            Problem::RepeatedId(column, _) | Problem::NoId(column) => self.other_ids(column),
            Problem::Number(column, _)
                if Some(column) == radius && self.lacks_cell(row, column) =>
            {
                let example = if self.plan.columns.is_geographic() { "2km" } else { "500" };
                Some(message!("give such sites a radius, as in ", flag::RADIUS.with(example)))
            }
            Problem::Number(_, Fault::Value(ValueError::Longitude | ValueError::Latitude))
                if is_common =>
            {
                self.other_axes()
            }
            _ => None,
        };
        message!(cure.map(|cure| message!("; ", cure)), skipping.bad.as_advice(skipping.sites))
    }

    /// What a pass finds under a changed plan. A row that repeats an id counts as a bad one.
    fn trial(&mut self, change: &dyn Fn(&mut Plan)) -> Findings {
        let old = self.plan.clone();
        change(&mut self.plan);
        let Pass { ids, mut findings, .. } = self.read_settled(self.chunks.len());
        let repeats = if self.plan.needs_ids { IdRun::join(ids).repeats().len() } else { 0 };
        (findings.bad.skipped, findings.sites) =
            (findings.bad.skipped + repeats, findings.sites - repeats);
        self.plan = old;
        findings
    }

    fn cures(&mut self, change: &dyn Fn(&mut Plan)) -> bool {
        let Findings { bad, .. } = self.trial(change);
        bad.fatal.is_none() && bad.skipped == 0
    }

    fn lacks_cell(&self, row: BadRow, column: usize) -> bool {
        let mut cells = Vec::new();
        self.table.split(&mut { row.offset }, &mut cells).is_ok()
            && is_missing(cell(&cells, column))
    }

    fn other_ids(&mut self, column: usize) -> Option<Message> {
        let mut others = self.labels().into_iter().filter(|&other| other != column);
        match others.find(|&other| self.cures(&|plan| plan.id = Some(other))) {
            Some(other) => Some(message!(
                "for ids that all differ, pass ",
                flag::ID.with(self.table.argument(other))
            )),
            None if self.options.links.is_some() => None,
            None => Some(message!("without ", flag::ID, ", the ids are row numbers")),
        }
    }

    /// For longitudes and latitudes of which most are out of range.
    fn other_axes(&mut self) -> Option<Message> {
        let [east, north] = self.plan.columns.position[..] else { return None };
        (east.form == Form::Number && north.form == Form::Number).then_some(())?;
        let [x, y] = [east, north].map(|column| self.table.argument(column.index));

        let swapped = vec![
            Column::new(north.index, Role::Longitude),
            Column::new(east.index, Role::Latitude),
        ];
        if self.cures(&|plan| plan.columns.position.clone_from(&swapped)) {
            return Some(message!(
                "to read them the other way round, pass ",
                flag::LON.with(y),
                flag::LAT.with(x)
            ));
        }
        let has_geometry =
            matches!(self.table.document.origin, Origin::Records { has_geometry: true, .. });
        let flat = match has_geometry && self.options.lon.is_none() {
            true => message!(flag::PLANAR),
            false => message!(
                flag::X.with(x),
                flag::Y.with(y),
                "; if they are degrees times 10^7 or 10^6, end the names of their columns in _e7 or _e6"
            ),
        };
        Some(message!(
            "if the numbers are on a map, name its system with ",
            flag::CRS,
            ", or to measure on it, pass ",
            flat
        ))
    }
}
