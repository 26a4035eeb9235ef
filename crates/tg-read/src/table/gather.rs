//! Whole columns of a table, as text.

use tg_base::parallel;

use super::{CHUNK_BYTES, Chunk, Problem, TextTable, cell};
use crate::kept::CellRun;
use crate::{Columns, ReadError};

impl TextTable<'_> {
    /// These columns of every row of data, good or bad, and the offset of each such row.
    pub fn gather(&self, columns: &[usize]) -> Result<(Columns, Vec<usize>), ReadError> {
        let gather_chunk = |chunk: &Chunk| {
            let (mut run, mut offsets) = (CellRun::default(), Vec::with_capacity(chunk.lines));
            let (mut at, mut cells) = (chunk.range.start, Vec::new());
            while at < chunk.range.end {
                let offset = at;
                match self.split(&mut at, &mut cells) {
                    Ok(true) => offsets.push(offset),
                    Err(Problem::Malformed(why)) => {
                        return Err(self.document.row_error(offset, why));
                    }
                    _ => continue,
                }
                columns.iter().for_each(|&column| run.push(self.id(cell(&cells, column))));
            }
            Ok((run, offsets))
        };
        let parts = parallel::map(&self.chunks(CHUNK_BYTES)?, gather_chunk);
        let (runs, offsets): (Vec<_>, Vec<_>) = parts.into_iter().collect::<Result<_, _>>()?;
        let name = |&column: &usize| match self.titles[column].as_str() {
            "" => format!("column_{}", column + 1),
            title => title.to_owned(),
        };
        Ok((Columns::join(columns.iter().map(name).collect(), runs), offsets.concat()))
    }

    /// The columns that `--keep all` stands for. Those of `own` are left out if they have the names
    /// under which tg writes them anyway.
    pub fn all_columns(&self, own: &[(usize, &str)]) -> Vec<usize> {
        let is_own = |column: usize| {
            own.iter().any(|&(at, name)| at == column && self.titles[at].eq_ignore_ascii_case(name))
        };
        // A delimiter at the end of each line makes a column that is none.
        let is_filled = |column: usize| {
            !self.titles[column].is_empty()
                || self.rows().any(|(_, cells)| !cell(&cells, column).is_empty())
        };
        (0..self.titles.len()).filter(|&column| !is_own(column) && is_filled(column)).collect()
    }
}
