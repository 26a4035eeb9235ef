//! Whole columns as text, from a file or from those that sites have kept.

use crate::error::file_error;
use crate::message::{Flag, quoted};
use crate::table::TextTable;
use crate::{Columns, Message, ReadError, message};

/// Where the cells come from: a file, or the columns that sites have kept.
pub(super) trait ColumnSource {
    fn titles(&self) -> &[String];
    fn rows(&self) -> Result<usize, ReadError>;
    /// The columns that `--keep all` stands for.
    fn all(&self) -> Vec<usize>;
    fn take(&self, columns: &[usize]) -> Result<Columns, ReadError>;
    /// The error for a column that the user gave after `flag`, and that is not there.
    fn lacks(&self, given: &str, flag: Flag) -> ReadError;
    fn error(&self, problem: Message) -> ReadError;
    /// The error for a row, counted from 0.
    fn row_error(&self, row: usize, problem: Message) -> ReadError;
}

/// A site file, with its column of ids if the user or the header names one.
pub(super) struct FileCells<'a>(pub &'a TextTable<'a>, pub Option<usize>);

impl ColumnSource for FileCells<'_> {
    fn titles(&self) -> &[String] {
        &self.0.titles
    }

    fn rows(&self) -> Result<usize, ReadError> {
        Ok(self.0.gather(&[])?.1.len())
    }

    fn all(&self) -> Vec<usize> {
        self.0.all_columns(self.1.map(|column| (column, "id")).as_slice())
    }

    fn take(&self, columns: &[usize]) -> Result<Columns, ReadError> {
        Ok(self.0.gather(columns)?.0)
    }

    fn lacks(&self, given: &str, flag: Flag) -> ReadError {
        self.0.lacks_given(given, flag)
    }

    fn error(&self, problem: Message) -> ReadError {
        self.0.document.error(problem)
    }

    fn row_error(&self, row: usize, problem: Message) -> ReadError {
        self.0.document.row_error(self.0.rows().nth(row).map_or(0, |row| row.0), problem)
    }
}

/// The columns that sites have kept. `advice` follows the error for any other.
pub(super) struct KeptCells<'a> {
    pub file: &'a str,
    pub count: usize,
    pub kept: &'a Columns,
    pub advice: Option<Message>,
}

impl ColumnSource for KeptCells<'_> {
    fn titles(&self) -> &[String] {
        self.kept.names()
    }

    fn rows(&self) -> Result<usize, ReadError> {
        Ok(self.count)
    }

    fn all(&self) -> Vec<usize> {
        (0..self.titles().len()).collect()
    }

    fn take(&self, columns: &[usize]) -> Result<Columns, ReadError> {
        Ok(self.kept.pick(&Vec::from_iter(0..self.kept.rows()), columns))
    }

    fn lacks(&self, given: &str, flag: Flag) -> ReadError {
        let kept = Vec::from_iter(self.titles().iter().map(|name| quoted(name))).join(", ");
        let found =
            if kept.is_empty() { "none was kept".into() } else { format!("those kept are {kept}") };
        let given = quoted(given);
        self.error(message!("there is no column {given} for ", flag, " ({found})", self.advice))
    }

    fn error(&self, problem: Message) -> ReadError {
        file_error(self.file, problem)
    }

    fn row_error(&self, row: usize, problem: Message) -> ReadError {
        self.error(message!("site {row}: ", problem))
    }
}

/// Whether these are the columns of the relays that tg has placed.
pub(super) fn is_plan(titles: &[String]) -> bool {
    ["step", "id", "gain"].iter().all(|own| titles.iter().any(|title| title == own))
}
