//! Files of questions about some sites: pairs of them, and points.

mod ends;
mod pairs;
mod points;
mod rows;

pub use pairs::{doubt_of_one_way, ids_in_links, read_links, read_pairs};
pub use points::{Axes, parse_point, read_points};
use tg_geom::SiteId;

use crate::Notice;
use crate::flag;
use crate::kept;
use crate::message;
use crate::message::quoted;
use crate::table::{TextTable, find_column};
use crate::{Columns, Ids, ReadError, ReadOptions};

/// What a query file may refer to.
#[derive(Clone, Copy, Debug)]
pub struct Known<'a> {
    /// The ids of the sites.
    pub ids: &'a Ids,
    /// Their kept columns. A column to keep must be among these, or in the query file.
    pub kept: &'a Columns,
}

/// The rows of a query file, in order.
#[derive(Debug)]
pub struct QueryRows<T> {
    /// What messages call the table.
    pub file: String,
    /// The site that each question starts from, and what it asks about.
    pub rows: Vec<(SiteId, T)>,
    /// The file's columns to keep, with a row for each question.
    pub kept: Columns,
    /// What the user should be told.
    pub notices: Vec<Notice>,
    /// Whether its links go one way, if the file says.
    is_directed: Option<bool>,
}

impl<T> QueryRows<T> {
    fn new(table: TextTable, rows: Vec<(SiteId, T)>, kept: Columns) -> Self {
        let (file, is_directed) = (table.document.name.clone(), table.document.is_directed);
        Self { file, rows, kept, notices: table.into_notices(), is_directed }
    }
}

impl Known<'_> {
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
            given.parse::<usize>().is_ok() || find_column(self.kept.names(), given).is_none()
        };
        if let Some(given) = absent.into_iter().find(is_nowhere) {
            let what = message!("column ", quoted(given), " for ", flag::KEEP);
            return Err(table.lacks(what, Some("nor do the sites have one".into())));
        }
        if columns.is_empty() {
            return Ok(Columns::default());
        }
        let (all, offsets) = table.gather(&columns)?;
        let rows = (0..offsets.len()).filter(|&row| skipped.binary_search(&offsets[row]).is_err());
        Ok(if skipped.is_empty() { all } else { kept::of_rows(&all, &Vec::from_iter(rows)) })
    }
}
