//! What the options say about each row by its cells: whether it is used, relays or is a root, and
//! what is kept of it.

use super::antennas::{AntennaReader, Antennas};
use super::choice::rows_of;
use super::source::{ColumnSource, KeptCells};
use crate::message::{Flag, join};
use crate::number::Notation;
use crate::options::has_antennas;
use crate::table::find_column;
use crate::{
    Columns, Message, Notice, RadiusChoice, ReadError, ReadOptions, Selector, flag, kept, message,
};

/// Each list has an entry for each row. One is `None` if no option asks for it.
#[derive(Debug, Default)]
pub struct Marks {
    /// Whether it passes the filters.
    pub used: Option<Vec<bool>>,
    /// Whether it is said not to relay.
    pub no_relay: Option<Vec<bool>>,
    /// Whether it is a root.
    pub roots: Option<Vec<bool>>,
    /// Its choice among the radii that are for some rows only.
    pub radii: Option<Vec<RadiusChoice>>,
    /// Its label.
    pub label: Option<Columns>,
    /// Its kept cells.
    pub kept: Option<Columns>,
    /// The figures of its radio.
    pub antennas: Option<Antennas>,
    /// What the user should be told.
    pub notices: Vec<Notice>,
    /// The selectors, with their options, that fit some row.
    pub(super) matched: Vec<Message>,
    /// Those that fit none. Each is an error unless it fits an added site.
    pub unmatched: Vec<(Message, ReadError)>,
}

impl Marks {
    /// The marks of `count` sites that are read already, by the columns that they have `kept`. `advice` follows
    /// the error for another column.
    ///
    /// # Errors
    /// If an option names a column that was not kept, or matches no row.
    pub fn of_kept(
        file: &str,
        count: usize,
        kept: &Columns,
        advice: Option<Message>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let cells = KeptCells { file, count, kept, advice };
        let mut marks = Self::read(&cells, options)?;
        marks.add_antennas(&cells, &Vec::from_iter(0..count), Notation::default(), options)?;
        Ok(marks)
    }

    /// Reads the figures of the radios, if the options ask for them. These marks are those of `rows`.
    /// Returns how many of those were skipped for a bad figure.
    pub(super) fn add_antennas(
        &mut self,
        cells: &dyn ColumnSource,
        rows: &[usize],
        notation: Notation,
        options: &ReadOptions,
    ) -> Result<usize, ReadError> {
        if !has_antennas(options) {
            return Ok(0);
        }
        let mut reader =
            AntennaReader { cells, rows, notation, options, notices: &mut self.notices };
        let (antennas, bad) = reader.read(self.used.as_deref())?;
        for &site in &bad {
            self.used.get_or_insert_with(|| vec![true; rows.len()])[site] = false;
        }
        self.antennas = Some(antennas);
        Ok(bad.len())
    }

    pub(super) fn read(cells: &dyn ColumnSource, options: &ReadOptions) -> Result<Self, ReadError> {
        let find = |given: &str, flag: Flag| {
            find_column(cells.titles(), given).ok_or_else(|| cells.lacks(given, flag))
        };
        let (mut notices, mut matched, mut unmatched) = (Vec::new(), Vec::new(), Vec::new());
        let mut chosen_by = |flag: Flag,
                             selectors: &[Selector],
                             combine: fn(bool, bool) -> bool| {
            let mut all: Option<Vec<bool>> = None;
            for selector in selectors {
                let mut chosen = match rows_of(selector, flag, cells, options, &mut notices) {
                    Ok(Some(chosen)) => chosen,
                    Ok(None) => continue,
                    Err(why) if flag == flag::WHERE || options.add.is_empty() => return Err(why),
                    Err(why) => {
                        unmatched.push((flag.with(selector), why));
                        continue;
                    }
                };
                matched.extend(chosen.contains(&true).then(|| flag.with(selector)));
                for (chosen, &before) in chosen.iter_mut().zip(all.iter().flatten()) {
                    *chosen = combine(*chosen, before);
                }
                all = Some(chosen);
            }
            Ok(all)
        };
        let used = chosen_by(flag::WHERE, &options.filters, |a, b| a && b)?;
        if used.as_ref().is_some_and(|used| !used.contains(&true))
            && !options.circumstances.is_second_file
        {
            let filters = join(options.filters.iter().map(|by| flag::WHERE.with(by)), " and ");
            return Err(cells.error(message!("no row matches all of ", filters)));
        }
        let no_relay = chosen_by(flag::NO_RELAY, &options.no_relay, |a, b| a || b)?;
        let roots = chosen_by(flag::ROOT, &options.roots, |a, b| a || b)?;
        let label = options.label.as_ref().map(|given| cells.take(&[find(given, flag::LABEL)?]));

        // Beside a query file, a name may be one of that file's, and a number always is.
        let (kept, absent) = options.kept_columns(&|| cells.all(), &|given| {
            let is_number = given.parse::<usize>().is_ok();
            find_column(cells.titles(), given)
                .filter(|_| !(options.circumstances.keeps_queries && is_number))
        });
        if let Some(given) = absent.first().filter(|_| !options.circumstances.keeps_queries) {
            return Err(cells.lacks(given, flag::KEEP));
        }
        let kept = (!options.keep.is_empty()).then(|| cells.take(&kept)).transpose()?;
        let (radii, label) = (radius_choices(cells, options, &mut notices)?, label.transpose()?);
        Ok(Self {
            used,
            no_relay,
            roots,
            radii,
            label,
            kept,
            antennas: None,
            notices,
            matched,
            unmatched,
        })
    }

    /// Whether there is no entry for any row.
    pub(super) fn is_blank(&self) -> bool {
        [&self.used, &self.no_relay, &self.roots].iter().all(|flags| flags.is_none())
            && self.label.is_none()
            && self.kept.is_none()
    }

    /// The marks of these rows only.
    pub fn of_rows(self, rows: &[usize]) -> Self {
        let flags =
            |all: Option<Vec<bool>>| all.map(|all| rows.iter().map(|&row| all[row]).collect());
        Self {
            used: flags(self.used),
            no_relay: flags(self.no_relay),
            roots: flags(self.roots),
            label: self.label.map(|label| kept::of_rows(&label, rows)),
            kept: self.kept.map(|all| kept::of_rows(&all, rows)),
            antennas: self.antennas.map(|all| all.of_rows(rows)),
            radii: self.radii.map(|all| rows.iter().map(|&row| all[row]).collect()),
            ..self
        }
    }
}

fn radius_choices(
    cells: &dyn ColumnSource,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<RadiusChoice>>, ReadError> {
    let lists = [
        (flag::RADIUS, &options.radius_for_rows),
        (flag::SET_RADIUS, &options.set_radius_for_rows),
    ];
    if lists.iter().all(|(_, values)| values.is_empty()) {
        return Ok(None);
    }
    let mut choices = vec![RadiusChoice::default(); cells.rows()?];
    for (list, (flag, values)) in lists.into_iter().enumerate() {
        for (place, value) in (1..).zip(values) {
            let chosen = match &value.rows {
                Some(selector) => {
                    rows_of(selector, flag, cells, options, notices)?.unwrap_or_default()
                }
                None => vec![true; choices.len()],
            };
            for (choice, _) in choices.iter_mut().zip(chosen).filter(|row| row.1) {
                choice[list] = place;
            }
        }
    }
    Ok(Some(choices))
}
