//! Finding the column that names the sites, which only a pass over all rows can confirm.

use std::collections::HashSet;

use tg_geom::SiteId;

use super::file::Load;
use crate::NoticeKind::Guess;
use crate::columns::{Column, Form, counts_from, has_numbers};
use crate::ids::{IdRun, Labels};
use crate::kept::{self, CellRun};
use crate::message::quoted;
use crate::rows::{Findings, Pass};
use crate::table::{BadRow, Name, Problem, cell};
use crate::{Columns, Disks, Ids, ReadError, flag, message};

/// Each column that is tried for ids may cost a pass over the file.
const LABELS_TRIED: usize = 8;
/// So many of the first columns are searched for an id that a link names and no site has.
const COLUMNS_TRIED: usize = 32;

/// A column of kinds or owners repeats itself well within this many rows.
const UNIQUE_SAMPLE: usize = 200;

impl Load<'_> {
    /// Reads with the ids that the user gave, or else with the first of the likely columns that has no repeats.
    pub(super) fn read_with_ids(&mut self) -> (Disks, Ids, Findings) {
        let mut labels = if self.plan.needs_ids { Vec::new() } else { self.labels() };
        let likeliest = labels.first().copied();
        labels.retain(|&column| self.starts_unique(column));
        let (mut labels, mut are_few) = (labels.into_iter(), false);
        if !self.plan.needs_ids {
            self.plan.id = labels.next();
        }
        if self.chunks.len() > 1 {
            self.read_settled(1);
        }
        loop {
            let Pass { mut sites, ids, mut findings } = self.read_settled(self.chunks.len());
            let is_read = findings.bad.fatal.is_none();
            if let Some(column) = self.plan.id.filter(|_| is_read) {
                let mut ids = IdRun::join(ids);
                let repeats = ids.repeats();
                if self.plan.needs_ids {
                    self.drop_repeats(column, &repeats, (&mut sites, &mut ids), &mut findings);
                    return (sites, self.with_left_out(column, ids, &findings), findings);
                }
                if repeats.is_empty() && !findings.lacks_an_id {
                    self.tell_of_ids(likeliest);
                    return (sites, self.with_left_out(column, ids, &findings), findings);
                }
                are_few |= self.plan.id == self.plan.named_id && 2 * repeats.len() <= ids.len();
                self.plan.id = labels.next();
                if self.plan.id.is_some() {
                    continue;
                }
            }
            // Links name the ids, and some of those would pass for row numbers. Whoever skips bad rows
            // means those that repeat an id too, unless they are most.
            let stays = self.options.links.is_some() || (self.plan.skips_bad_rows && are_few);
            if is_read && stays && self.plan.named_id.is_some() {
                (self.plan.id, self.plan.needs_ids) = (self.plan.named_id, true);
                continue;
            }
            self.tell_of_ids(likeliest);
            let ids = Ids::counting(findings.sites + findings.skipped.len());
            let ids =
                if findings.skipped.is_empty() { ids } else { ids.only(&findings.rows_kept()) };
            return (sites, ids, findings);
        }
    }

    /// Says where the ids are from, unless that is the `likeliest` column and its title leaves no doubt.
    fn tell_of_ids(&mut self, likeliest: Option<usize>) {
        let source = self.plan.id.map_or("row numbers from 0".into(), |column| {
            format!("from column {}", self.shown(column))
        });
        let is_plain = |column: usize| {
            self.table.names[column].as_label().is_some_and(|rank| rank < Name::UNNAMED_LABEL)
        };
        let guess = match likeliest {
            None => return self.point_to_other_ids(),
            Some(column) if likeliest != self.plan.id => {
                format!(
                    "column {} has repeated or empty values, so the ids are {source}",
                    self.shown(column)
                )
            }
            Some(column) if likeliest == self.plan.named_id || is_plain(column) => return,
            Some(_) => format!("the ids are {source}"),
        };
        self.table.notice(Guess, guess);
    }

    /// The columns of names, other than that of the ids.
    pub(super) fn name_columns(&self) -> Vec<usize> {
        let is_name =
            |&column: &usize| self.table.names[column].is_name() && self.plan.id != Some(column);
        (0..self.table.names.len()).filter(is_name).take(LABELS_TRIED).collect()
    }

    /// The names of the sites, which are these `rows`. With listed links, also the columns that could be their ids.
    pub(super) fn gather_labels(&self, ids: &Ids, rows: &[usize]) -> Result<Labels, ReadError> {
        let gather = |columns: &[usize]| Ok(kept::of_rows(&self.table.gather(columns)?.0, rows));
        let (own, mut run) = (gather(&self.name_columns())?, CellRun::default());
        for row in 0..own.rows() {
            ids.with(SiteId::new(row as u32), |id, _| run.push(id));
            (0..own.names().len()).for_each(|column| run.push(own.cell(row, column)));
        }
        let names = Columns::join([&["id".to_owned()], own.names()].concat(), vec![run]);
        let may_be_ids = |&column: &usize| {
            self.options.links.is_some()
                && self.plan.id != Some(column)
                && self.plan.columns.all().all(|used| used.index != column)
                && self.starts_unique(column)
        };
        let others =
            Vec::from_iter((0..self.table.names.len()).take(COLUMNS_TRIED).filter(may_be_ids));
        let arguments = others.iter().map(|&column| self.table.argument(column)).collect();
        Ok(Labels {
            names,
            others: if others.is_empty() { Columns::default() } else { gather(&others)? },
            arguments,
        })
    }

    /// The columns that may name the sites, likeliest first.
    pub(super) fn labels(&self) -> Vec<usize> {
        let Self { table, plan, .. } = self;
        let is_english = |column: &Column| {
            let axis = table.names[column.index].axis.as_ref();
            column.form == Form::Number && axis.is_none_or(|axis| axis.is_english)
        };
        // Beside English names for the position, such ids have always been row numbers.
        let takes_any_language = !plan.columns.position.first().is_some_and(is_english);
        // `N1` can be read as a latitude, and is a name all the same.
        let is_text = |column| {
            let is_word = |cell: &[u8]| cell.first().is_some_and(u8::is_ascii_alphabetic);
            let mut first = table.rows().take(1);
            first.any(|row| is_word(cell(&row.1, column)) || !has_numbers(table, column))
        };
        let rank = |(column, name): (usize, &Name)| match name.as_label() {
            None if self.has_row_names(column) && is_text(column) => {
                Some((Name::UNNAMED_LABEL, column))
            }
            None if takes_any_language && name.is_label_elsewhere() => Some((u8::MAX, column)),
            rank => Some((rank?, column)),
        };
        let mut ranked: Vec<_> = table.names.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        let others = ranked
            .into_iter()
            .map(|(_, column)| column)
            .filter(|&column| self.plan.named_id != Some(column));
        self.plan.named_id.into_iter().chain(others).take(LABELS_TRIED).collect()
    }

    /// A column's name in quotes, or its number.
    fn shown(&self, column: usize) -> String {
        match self.table.titles[column].as_str() {
            "" => self.table.title(column),
            title => quoted(title),
        }
    }

    /// In Parquet, pandas writes them last.
    fn has_row_names(&self, column: usize) -> bool {
        (column == 0 && self.is_unnamed(0)) || self.table.titles[column] == "__index_level_0__"
    }

    /// Whether a column has values and no name, as pandas and R write the names of rows.
    fn is_unnamed(&self, column: usize) -> bool {
        let has_value =
            self.table.rows().next().is_some_and(|row| !cell(&row.1, column).is_empty());
        self.table.has_header
            && matches!(&*self.table.titles[column], "" | "Unnamed: 0")
            && has_value
    }

    /// Says so if the ids are row numbers beside a column that the user may take for them.
    fn point_to_other_ids(&mut self) {
        let table = &self.table;
        let counts_from_one = self.is_unnamed(0) && counts_from(table, 0) == Some(1);
        let named = || table.names.iter().position(Name::is_label_elsewhere);
        if let Some(column) = counts_from_one.then_some(0).or_else(named) {
            let (title, argument) = (table.title(column), table.argument(column));
            self.table.notice(
                Guess,
                message!(
                    "the ids are row numbers from 0; to take them from column {title}, pass ",
                    flag::ID.with(&argument)
                ),
            );
        }
    }

    /// A look at the first rows spares most passes over a column that has repeats.
    fn starts_unique(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        let is_site = |(offset, cells): &(usize, _)| {
            self.plan.unwanted.binary_search(offset).is_err()
                && !self.plan.columns.lacks_position(cells)
        };
        let rows = self.table.rows().take(UNIQUE_SAMPLE).filter(is_site);
        let mut ids = rows.map(|(_, cells)| cell(&cells, column).to_vec());
        self.plan.skips_bad_rows || ids.all(|id| !id.is_empty() && seen.insert(id))
    }

    /// Treats each row that repeats an id as a bad one.
    fn drop_repeats(
        &self,
        column: usize,
        repeats: &[(SiteId, SiteId)],
        (sites, ids): (&mut Disks, &mut Ids),
        findings: &mut Findings,
    ) {
        if repeats.is_empty() {
            return;
        }
        #[cfg(feature = "parquet")]
        if self.whole.is_some() {
            return findings.bad.give_up();
        }
        let is_site = self.table.rows().enumerate().zip(findings.rows_kept());
        let rows = Vec::from_iter(
            is_site.filter(|row| row.1).map(|((row, (offset, _)), _)| (row, offset)),
        );
        let mut stays = vec![true; findings.sites];
        for &(repeat, first) in repeats {
            let (row, offset) = rows[repeat.index()];
            let problem = Problem::RepeatedId(column, rows[first.index()].1);
            if !findings.bad.note(BadRow { offset, problem }, self.plan.skips_bad_rows) {
                return;
            }
            stays[repeat.index()] = false;
            findings.skipped.push((row, offset));
        }
        *ids = ids.only(&stays);
        sites.keep(&stays);
        findings.sites -= repeats.len();
        findings.skipped.sort_unstable();
    }

    /// `ids`, which remember those of the rows that are no sites.
    fn with_left_out(&self, column: usize, ids: Ids, findings: &Findings) -> Ids {
        let (mut gone, mut cells) = (IdRun::default(), Vec::new());
        for &(_, offset) in &findings.skipped {
            _ = self.table.split(&mut { offset }, &mut cells);
            let id = self.table.id(cell(&cells, column));
            if !id.is_empty() {
                gone.push(id);
            }
        }
        ids.leaving_out(gone)
    }
}
