//! What a pass over the rows leads to, beside its sites: another pass, a refusal, or notices.

use super::file::Load;
use crate::NoticeKind::{Doubt, Guess, LeftOut, Remark};
use crate::columns::{self, Column, Layout};
use crate::message::counted;
use crate::options::gives_radius;
use crate::rows::{Findings, Guesses};
use crate::table::Cells;
use crate::{ReadError, flag, message, plausibility};

impl Load<'_> {
    /// Whether a pass has shown that the rows must be read otherwise. Its notices, which are those after
    /// the first `notices`, are then dropped.
    pub(super) fn changes_plan(&mut self, findings: &Findings, notices: usize) -> bool {
        let options = self.options;
        // To leave out a site for want of a position would cut its listed links.
        if options.links.is_some() && !options.skip_unplaced && !findings.unplaced.is_empty() {
            self.table.document.notices.truncate(notices);
            let rows = self.unplaced_rows(findings);
            self.table.notice(
                LeftOut,
                message!(
                    "no positions are used, because of {rows}; to leave out such rows instead, \
             pass ",
                    flag::SKIP_UNPLACED
                ),
            );
            (self.plan.columns, self.plan.shift) = (Layout::default(), 0);
            return true;
        }
        if self.shifted.is_some()
            || findings.short_rows + findings.long_rows == 0
            || findings.bad.fatal.is_some()
        {
            return false;
        }
        let mut shifted = plausibility::shifted_rows(&self.table, &self.plan.columns);
        shifted
            .retain(|&offset| findings.skipped.binary_search_by_key(&offset, |row| row.1).is_err());
        let skips = options.skip_bad_rows && !shifted.is_empty();
        if skips {
            self.table.document.notices.truncate(notices);
            self.plan.unwanted.extend(&shifted);
            self.plan.unwanted.sort_unstable();
        }
        plausibility::warn_of_shifted_rows(&mut self.table, &shifted, skips);
        self.shifted = Some(shifted);
        skips
    }

    /// Refuses what only all rows together show to be wrong.
    pub(super) fn check(&self, findings: &Findings, guesses: Guesses) -> Result<(), ReadError> {
        let Self { table, plan, .. } = self;
        let axes = || plan.columns.position.iter().take(2);
        if findings.sites == 0 && !findings.unplaced.is_empty() {
            let mut titles = Vec::from_iter(axes().map(|column| table.title(column.index)));
            titles.dedup();
            return Err(table
                .document
                .error(format!("no row has a position in {}", titles.join(" and "))));
        }
        let meets_metres = guesses.has_unit && plan.columns.unit.is_none();
        let mut unknown = axes().filter(|_| meets_metres);
        unknown
            .find_map(|axis| columns::unknown_unit(table, axis.index, Some(flag::POSITION_UNIT)))
            .map_or(Ok(()), Err)
    }

    /// Such as "2 rows with no position (the first is line 7)".
    fn unplaced_rows(&self, findings: &Findings) -> String {
        let (count, place) =
            (findings.unplaced.len(), self.table.document.place(findings.unplaced[0]));
        let first = if count > 1 { "the first is " } else { "" };
        format!("{} with no position ({first}{place})", counted(count, "row"))
    }

    pub(super) fn give_notices(&mut self, findings: &Findings) {
        if !findings.unplaced.is_empty() {
            let rows = self.unplaced_rows(findings);
            self.table.notice(LeftOut, format!("left out {rows}"));
        }
        let Self { table, plan, options, .. } = self;
        let lines: usize = self.chunks.iter().map(|chunk| chunk.lines).sum();
        if lines > findings.sites + findings.skipped.len() && !plan.columns.position.is_empty() {
            let is_row = |cells: &Cells| {
                plan.columns.position.iter().all(|column| column.glance(cells).is_ok())
            };
            plausibility::warn_of_swallowed_rows(table, &is_row);
        }
        if options.decimal.is_none() {
            let columns: Vec<Column> = plan.columns.all().copied().collect();
            findings.guesses.report(table, &plan.reader, &columns);
            plausibility::warn_of_thousands(table, &plan.columns, plan.reader.notation);
        }
        plausibility::warn_of_spaces(table, &plan.columns);
        if self.shifted.as_ref().is_none_or(Vec::is_empty) && findings.bad.skipped == 0 {
            plausibility::warn_of_two_widths(
                table,
                &plan.columns,
                self.chunks.iter().map(|chunk| chunk.range.start),
            );
        }
        if findings.sites == 0 {
            table.notice(Doubt, "it has no sites");
        }
        let Guesses { radii_with_unit, converts_radii, .. } = findings.guesses;
        let bare = (findings.sites - findings.default_radii).saturating_sub(radii_with_unit);
        if let (Some(column), Some(unit), None) =
            (plan.columns.radius, plan.columns.unit, plan.columns.radius_unit)
            && converts_radii
            && bare > 0
        {
            let (cells, title) = (counted(bare, "cell"), table.title(column.index));
            table.notice(
                Guess,
                message!(
                    "column {title} has {cells} with no unit among others with one; those were \
             taken to be in {unit}; see ",
                    flag::UNIT
                ),
            );
        }
        if findings.short_rows > 0 {
            let rows = counted(findings.short_rows, "row");
            table.notice(
                Guess,
                format!("{rows} had fewer cells than the header; the last were taken as empty"),
            );
        }
        if (1..findings.sites).contains(&findings.marked_rows) {
            let rows = counted(findings.marked_rows, "row");
            table.notice(
                Guess,
                format!("{rows} began with # and had a site's values, so counted as sites"),
            );
        }
        if let Some(column) = plan.columns.radius.filter(|_| gives_radius(options)) {
            let (sites, title) =
                (counted(findings.default_radii, "site"), table.title(column.index));
            table.notice(
                Remark,
                message!(flag::RADIUS, " applied to {sites} with no value in column {title}"),
            );
        }
    }
}
