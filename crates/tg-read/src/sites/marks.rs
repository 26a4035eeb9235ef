//! What the options say about each row by its cells: whether it is used, relays or is a root, and
//! what is kept of it.

use super::antennas::{AntennaReader, Antennas};
use super::choice::choose;
use super::source::{ColumnSource, KeptCells};
use crate::message::{Flag, join};
use crate::number::Notation;
use crate::options::has_antennas;
use crate::table::find_column;
use crate::{Columns, Message, Notice, ReadError, ReadOptions, Selector, flag, kept, message};

/// Each list has an entry for each row. One is `None` if no option asks for it.
#[derive(Debug, Default)]
pub struct Marks {
    /// Whether it passes the filters.
    pub used: Option<Vec<bool>>,
    /// Whether it is said not to relay.
    pub no_relay: Option<Vec<bool>>,
    /// Whether it is a root.
    pub roots: Option<Vec<bool>>,
    /// Its label.
    pub label: Option<Columns>,
    /// Its kept cells.
    pub kept: Option<Columns>,
    /// The figures of its radio.
    pub antennas: Option<Antennas>,
    /// What the user should be told.
    pub notices: Vec<Notice>,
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
        let cells = KeptCells { file, kept, advice };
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
        let mut notices = Vec::new();
        let mut chosen_by =
            |flag: Flag, selectors: &[Selector], combine: fn(bool, bool) -> bool| {
                let mut all: Option<Vec<bool>> = None;
                for selector in selectors {
                    let column = cells.take(&[find(selector.column(), flag)?])?;
                    let chosen = choose(selector, flag, &column, &mut notices);
                    let mut chosen = chosen.map_err(|problem| cells.error(problem))?;
                    for (chosen, &before) in chosen.iter_mut().zip(all.iter().flatten()) {
                        *chosen = combine(*chosen, before);
                    }
                    all = Some(chosen);
                }
                Ok::<_, ReadError>(all)
            };
        let used = chosen_by(flag::WHERE, &options.filters, |a, b| a && b)?;
        if used.as_ref().is_some_and(|used| !used.contains(&true)) {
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
        Ok(Self { used, no_relay, roots, label: label.transpose()?, kept, antennas: None, notices })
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
            notices: self.notices,
        }
    }
}
