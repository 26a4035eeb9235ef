//! Files of questions about a network: pairs of sites, and points.

mod points;
mod rows;

use std::path::Path;

pub use points::Places;
use rows::{Read, Skips};
use tg_geom::SiteId;

use crate::error::{counted, quoted};
use crate::input::Input;
use crate::plausibility::warn_of_swallowed_rows;
use crate::table::{Cells, Role, TextTable, Wanted, cell, find_column};
use crate::{Columns, Ids, ReadError, ReadOptions, Sites};

/// The rows of a query file, in order.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("pairs.csv");
/// std::fs::write(&path, "from,to\nmast,barn\nbarn,mast\n")?;
/// let pairs = sites.read_pairs(&path, &Default::default())?;
/// assert_eq!(sites.reaches(&pairs.rows, &Default::default())?, [true, false]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Queries<T> {
    /// The site that each question starts from, and what it asks about.
    pub rows: Vec<(SiteId, T)>,
    /// The file's columns among [`ReadOptions::keep`], with a row for each question.
    pub kept: Columns,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
}

impl Sites {
    /// Reads a table with the columns `from` and `to`, in any format that a site file can have.
    /// Of the options, only `encoding`, `sheet`, `decimal`, `skip_bad_rows` and `keep` apply.
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row or an unknown id. A column to keep
    /// must be in the file or among [`Sites::kept`].
    pub fn read_pairs(
        &self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Queries<SiteId>, ReadError> {
        let input = Input::open(path.as_ref())?;
        let (table, [from, to], read) = self.ids().read_ends(&input, options, false)?;
        let kept = self.kept_of(&table, &[(from, "from"), (to, "to")], &read.skipped, options)?;
        Ok(Queries { rows: read.rows, kept, notices: table.into_notices() })
    }

    /// The columns of a query file to keep, without the rows at the offsets `skipped`. `own` has the
    /// columns that tg writes itself, with its names for them.
    fn kept_of(
        &self,
        table: &TextTable,
        own: &[(usize, &str)],
        skipped: &[usize],
        options: &ReadOptions,
    ) -> Result<Columns, ReadError> {
        let find = |given: &str| find_column(&table.titles, given);
        let (columns, absent) = options.kept_columns(&|| table.all_columns(own), &find);
        let is_nowhere = |given: &&str| {
            given.parse::<usize>().is_ok() || find_column(self.kept().names(), given).is_none()
        };
        if let Some(given) = absent.into_iter().find(is_nowhere) {
            let what = format!("column {} for --keep", quoted(given));
            return Err(table.lacks(&what, "nor do the sites have one"));
        }
        if columns.is_empty() {
            return Ok(Columns::default());
        }
        let (all, offsets) = table.gather(&columns)?;
        let rows = (0..offsets.len()).filter(|&row| skipped.binary_search(&offsets[row]).is_err());
        Ok(if skipped.is_empty() { all } else { all.of_rows(&Vec::from_iter(rows)) })
    }
}

/// A table of pairs, and its two columns. One that begins with two known ids needs no header.
pub(crate) fn pairs_table<'a>(
    input: &'a Input,
    ids: Option<&Ids>,
    options: &ReadOptions,
) -> Result<(TextTable<'a>, [usize; 2]), ReadError> {
    let known = |cells: &[String]| {
        let ends = cells.get(..2).zip(ids).map(|(ends, ids)| {
            ends.iter().map(|id| ids.find(id).is_some() || ids.was_left_out(id))
        });
        ends.into_iter().flatten().filter(|&is_known| is_known).count()
    };
    let is_row = |cells: &[String]| known(cells) == 2;
    let wanted =
        Wanted { roles: &[Role::From, Role::To], is_row: Some(&is_row), ..Wanted::default() };
    let mut table = TextTable::open(&input.name, input.bytes(), &wanted, options)?;
    if !table.has_header {
        let first = table.rows().next().map(|row| row.1).unwrap_or_default();
        let first =
            Vec::from_iter(first.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()));
        if known(&first) < if first.len() == 2 { 1 } else { 2 } {
            let problem = "there is no header with the columns from and to; add one";
            return Err(table.document.error(problem));
        }
        table.set_titles(["from", "to"].into_iter().chain(first[2..].iter().map(|_| "")));
        table.notice("there is no header; the columns were taken as from and to");
    }
    let columns = [table.required(Role::From)?, table.required(Role::To)?];
    Ok((table, columns))
}

/// A column in which the first rows of a list of links say yes and no, as those of a terrain tool may.
/// What tg writes under `two_way` is about the link back.
fn column_of_verdicts(table: &TextTable, ends: [usize; 2]) -> Option<usize> {
    const ROWS: usize = 1000;
    let rows = Vec::from_iter(table.rows().take(ROWS).map(|row| row.1));
    let says = |cells: &Cells, column: usize, words: [&str; 2]| {
        words.iter().any(|word| cell(cells, column).eq_ignore_ascii_case(word.as_bytes()))
    };
    (0..table.titles.len()).find(|&column| {
        let is_no = |cells: &Cells| says(cells, column, ["false", "no"]);
        !ends.contains(&column)
            && table.titles[column] != "two_way"
            && rows.iter().any(is_no)
            && rows.iter().all(|cells| is_no(cells) || says(cells, column, ["true", "yes"]))
    })
}

/// A table of pairs, its two columns, and what they hold.
type Ends<'a> = (TextTable<'a>, [usize; 2], Read<(SiteId, SiteId)>);

impl Ids {
    /// The links in a file. Those of a site that was left out go with it.
    pub(crate) fn links_in(
        &self,
        input: &Input,
        options: &ReadOptions,
    ) -> Result<Queries<SiteId>, ReadError> {
        let (mut table, ends, read) = self.read_ends(input, options, true)?;
        if let Some(title) = column_of_verdicts(&table, ends).map(|at| quoted(&table.titles[at])) {
            table.notice(format!(
                "every row was taken as a link, whatever column {title} says; take out those that \
                 are none"
            ));
        }
        if read.left_out > 0 {
            table.notice(format!(
                "left out {} of sites that were left out",
                counted(read.left_out, "link")
            ));
        }
        Ok(Queries { rows: read.rows, kept: Columns::default(), notices: table.into_notices() })
    }

    fn read_ends<'a>(
        &self,
        input: &'a Input,
        options: &ReadOptions,
        left_out: bool,
    ) -> Result<Ends<'a>, ReadError> {
        let (mut table, ends) = pairs_table(input, Some(self), options)?;
        let skips = Skips { bad_rows: options.skip_bad_rows, left_out };
        let read =
            self.read_rows(&table, ends, skips, |_, _| Ok(()), |[from, to], ()| (from, to))?;
        read.bad.report(&mut table, read.rows.len() + read.left_out, Some(self))?;
        if read.lines > read.rows.len() + read.skipped.len() + read.left_out {
            let is_known = |cell: &[u8]| self.find(&String::from_utf8_lossy(cell)).is_some();
            warn_of_swallowed_rows(&mut table, &|_, cells| {
                ends.iter().all(|&end| is_known(cell(cells, end)))
            });
        }
        Ok((table, ends, read))
    }
}
