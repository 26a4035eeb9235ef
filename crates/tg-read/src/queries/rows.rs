//! One pass over the rows of a query file.

use std::borrow::Cow;

use tg_base::parallel;
use tg_geom::SiteId;

use crate::rows::Guesses;
use crate::table::{BadRow, BadRows, CHUNK_BYTES, Cell, Cells, Chunk, Problem, TextTable, cell};
use crate::{Ids, Message, ReadError};

/// Which rows are passed over, where they would be an error.
#[derive(Clone, Copy)]
pub(super) struct Skips {
    pub bad_rows: bool,
    /// Rows that name a site which is in its file, but was left out.
    pub left_out: bool,
}

impl Ids {
    /// Reads the ids in up to two `id_columns` and whatever `rest` takes from each row, in parallel.
    pub(super) fn read_rows<R, T: Send>(
        &self,
        table: &TextTable,
        id_columns: &[usize],
        skips: Skips,
        rest: impl Fn(&Cells, &mut Guesses) -> Result<R, Problem> + Sync,
        make: impl Fn(&[SiteId], R) -> T + Sync,
    ) -> Result<Read<T>, ReadError> {
        let width = id_columns.len();
        let read_chunk = |chunk: &Chunk| {
            let mut read = Read {
                rows: Vec::with_capacity(chunk.lines),
                lines: chunk.lines,
                ..Read::default()
            };
            let (mut at, mut cells) = (chunk.range.start, Vec::new());
            let mut rows = Vec::with_capacity(chunk.lines);
            let mut ids = Vec::with_capacity(width * chunk.lines);
            while at < chunk.range.end {
                let offset = at;
                match table.split(&mut at, &mut cells) {
                    Ok(false) => continue,
                    Ok(true) => {
                        let row = table
                            .check_width(&cells)
                            .and_then(|()| rest(&cells, &mut read.guesses));
                        rows.push((offset, row));
                    }
                    Err(problem) => {
                        rows.push((offset, Err(problem)));
                        at = chunk.range.end;
                    }
                }
                ids.extend(id_columns.iter().map(|&column| match cells.get(column) {
                    Some(Cell { text: Cow::Borrowed(id), .. }) => Cow::Borrowed(table.id(id)),
                    _ => Cow::Owned(table.id(cell(&cells, column)).to_vec()),
                }));
            }
            let mut sites = self.find_all(&ids);
            for (site, id) in sites.iter_mut().zip(&ids).filter(|(site, _)| site.is_none()) {
                *site = self.find_name(&String::from_utf8_lossy(id));
            }
            for (index, (offset, row)) in rows.into_iter().enumerate() {
                let ends = &sites[width * index..][..width];
                let id = |end: usize| &*ids[width * index + end];
                let is_excused =
                    |end| skips.left_out && self.is_gone(&String::from_utf8_lossy(id(end)));
                let unknown = (0..width).find(|&end| ends[end].is_none() && !is_excused(end));
                let problem = match (row, unknown) {
                    (Err(problem), _) => problem,
                    (_, Some(end)) if id(end).is_empty() => Problem::NoId(id_columns[end]),
                    (_, Some(end)) => Problem::UnknownId(id_columns[end]),
                    _ if ends.contains(&None) => {
                        read.left_out += 1;
                        continue;
                    }
                    (Ok(rest), None) => {
                        let known = [0, 1]
                            .map(|end| ends.get(end).copied().flatten().unwrap_or(SiteId::new(0)));
                        read.rows.push(make(&known[..width], rest));
                        continue;
                    }
                };
                if !read.bad.note(BadRow { offset, problem }, skips.bad_rows) {
                    break;
                }
                read.skipped.push(offset);
            }
            read
        };
        self.prepare();
        let parts: Vec<Read<T>> = parallel::map(&table.chunks(CHUNK_BYTES)?, read_chunk);
        let rows = Vec::with_capacity(parts.iter().map(|part| part.rows.len()).sum());
        Ok(parts.into_iter().fold(Read { rows, ..Read::default() }, |mut all, part| {
            all.rows.extend(part.rows);
            all.skipped.extend(part.skipped);
            all.left_out += part.left_out;
            all.lines += part.lines;
            all.bad.append(&part.bad);
            Read { guesses: all.guesses.join(part.guesses), ..all }
        }))
    }
}

pub(super) struct Read<T> {
    pub rows: Vec<T>,
    pub bad: BadRows,
    /// The rising offsets of the bad rows that were skipped.
    pub skipped: Vec<usize>,
    /// The rows that were passed over for naming a site that was left out.
    pub left_out: usize,
    /// The lines that are not empty.
    pub lines: usize,
    pub guesses: Guesses,
}

impl<T> Read<T> {
    /// What to say of skipping bad rows, if this was a trial of it.
    pub fn into_advice(self) -> Option<Message> {
        self.bad.as_advice(self.rows.len() + self.left_out)
    }
}

impl<T> Default for Read<T> {
    fn default() -> Self {
        let (rows, bad, skipped, guesses) = Default::default();
        Self { rows, bad, skipped, left_out: 0, lines: 0, guesses }
    }
}
