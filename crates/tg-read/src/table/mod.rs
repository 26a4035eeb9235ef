//! A table of text cells under named columns, whatever the file's format.

mod axis;
mod faults;
mod gather;
mod header;
mod lookup;
mod names;
mod records;
mod repair;
mod role;
mod words;

use std::ops::Range;

pub(crate) use axis::{Axis, Part, Style};
pub(crate) use faults::{BadRow, BadRows, Problem, skipping};
pub(crate) use header::Wanted;
pub(crate) use lookup::find_column;
pub(crate) use names::Name;
pub(crate) use records::{BLANKS, Cell, Cells, Chunk, Kind, is_line_end, skip_line_ends};
pub(crate) use role::{Match, Role};

use crate::Message;
use crate::Notice;
use crate::NoticeKind;
use crate::NoticeKind::LeftOut;
use crate::flag;
use crate::input::{self, Document, Origin};
use crate::message;
use crate::message::counted;
use crate::number::is_numeric;
use crate::text::needs_guard;
use crate::{ReadError, ReadOptions, limits};

/// Small enough for a chunk and its sites to stay in a core's cache.
pub(crate) const CHUNK_BYTES: usize = 1 << 17;

pub(crate) struct TextTable<'a> {
    pub document: Document<'a>,
    pub delimiter: u8,
    /// The header's cells; all empty if there is no header.
    pub titles: Vec<String>,
    pub names: Vec<Name>,
    pub has_header: bool,
    /// The rows below the header.
    pub body: Range<usize>,
    /// Whether the search for a header ended at its limit, and had found no name that it knows.
    gave_up: bool,
    tail: Option<repair::Tail>,
}

impl<'a> TextTable<'a> {
    /// Finds the table in a file. Of several, it takes the first that names the most.
    pub fn open(
        name: &str,
        bytes: &'a [u8],
        wanted: &Wanted,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let is_enough = |document: &Document| {
            header::find(document, wanted).is_ok_and(|top| top.score >= header::CONVINCING)
        };
        Self::of(input::documents(name, bytes, options, &is_enough)?, wanted, options)
    }

    /// The table in the one of `documents` that names the most.
    pub fn of(
        documents: Vec<Document<'a>>,
        wanted: &Wanted,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let mut tops: Vec<_> = documents.iter().map(|d| header::find(d, wanted)).collect();
        let scores: Vec<usize> = tops.iter().map(|t| t.as_ref().map_or(0, |t| t.score)).collect();
        let is_convincing = |index: usize| scores[index] >= header::CONVINCING;
        let is_sure = |index: usize| is_convincing(index) && !documents[index].is_last_resort;
        let rank = |&index: &usize| (is_sure(index), scores[index].min(header::COMPLETE));
        let best = (0..scores.len()).rev().max_by_key(rank).unwrap_or(0);
        let is_rival = |&index: &usize| is_convincing(index) && is_sure(index) == is_sure(best);
        let has_rivals = (0..scores.len()).filter(is_rival).count() > 1;
        let header::Top { line, is_header, gave_up, .. } = tops.swap_remove(best)?;
        let mut document = { documents }.swap_remove(best);
        if has_rivals {
            let others = if let Origin::Workbook(_) = document.origin { "sheets" } else { "lists" };
            let choice =
                if wanted.roles.contains(&Role::Id) { flag::SHEET } else { flag::QUERY_SHEET };
            document.notice(
                LeftOut,
                message!("other {others} were not read; choose one with ", choice),
            );
        }
        let above = document.text[..line.start].split(|&byte| is_line_end(byte));
        let above = above.filter(|line| line.iter().any(u8::is_ascii_alphanumeric));
        match above.filter(|line| !line.starts_with(b"#")).count() {
            0 => {}
            count => document
                .notice(LeftOut, format!("ignored {} above the table", counted(count, "line"))),
        }
        let body = if is_header { line.end } else { line.start }..document.text.len();
        let (delimiter, titles, names) = (line.delimiter, Vec::new(), Vec::new());
        let mut table = Self {
            document,
            delimiter,
            titles,
            names,
            has_header: is_header,
            body,
            gave_up,
            tail: None,
        };
        table.set_titles(line.cells.iter().map(|cell| if is_header { cell } else { "" }));
        if options.stray_quotes && table.is_text() {
            table.tame_quotes();
        }
        table.make_room_for_row_names(line.start);
        table.find_tail(&wanted.numbers);
        Ok(table)
    }

    pub fn set_titles<'t>(&mut self, titles: impl Iterator<Item = &'t str>) {
        self.titles = titles.map(str::to_owned).collect();
        self.names = self.titles.iter().map(|title| Name::new(title)).collect();
    }

    /// Makes a header of the first row.
    pub fn take_header(&mut self) {
        let mut rows = self.rows();
        let first = rows.next().map(|row| row.1).unwrap_or_default();
        let titles =
            Vec::from_iter(first.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()));
        let start = rows.next().map_or(self.body.end, |row| row.0);
        drop(rows);
        (self.body.start, self.has_header) = (start, true);
        self.set_titles(titles.iter().map(String::as_str));
    }

    pub fn text(&self) -> &[u8] {
        &self.document.text
    }

    pub fn is_text(&self) -> bool {
        matches!(self.document.origin, Origin::Text)
    }

    /// Whether each cell came with the name of its column.
    pub fn is_records(&self) -> bool {
        matches!(self.document.origin, Origin::Records { .. })
    }

    /// JSON without rows has nothing to name its columns by.
    pub fn is_empty_json(&self) -> bool {
        matches!(&self.document.origin, Origin::Records { starts, .. } if starts.is_empty())
    }

    pub fn notice(&mut self, kind: NoticeKind, message: impl Into<Message>) {
        self.document.notice(kind, message);
    }

    /// The notices, each with the file's name.
    pub fn into_notices(self) -> Vec<Notice> {
        let Self { document, .. } = &self;
        let told = |notice: &Notice| {
            Notice::new(notice.kind, document.addressed(notice.message.clone()))
                .about(&document.name)
        };
        document.notices.iter().map(told).collect()
    }

    /// The body in pieces of about `size` bytes, which begin and end with rows.
    pub fn chunks(&self, size: usize) -> Result<Vec<Chunk>, ReadError> {
        let chunks = records::cut(self.text(), self.body.clone(), self.delimiter, size)
            .map_err(|(offset, why)| self.document.row_error(offset, why))?;
        if chunks.iter().map(|chunk| chunk.lines).sum::<usize>() > limits::ROWS {
            return Err(self.document.error(format!("it has more than {} rows", limits::ROWS)));
        }
        Ok(chunks)
    }

    /// Splits the row at `*at` and moves on to the next. Says whether it holds data, which an empty
    /// row or a comment does not.
    pub fn split<'s>(&'s self, at: &mut usize, cells: &mut Cells<'s>) -> Result<bool, Problem> {
        let (text, start) = (self.text(), *at);
        // The other formats are written with quotes around all that is not a number.
        let bare = if self.is_text() { Kind::Typed } else { Kind::Stored };
        *at =
            records::split(text, start, self.delimiter, bare, cells).map_err(Problem::Malformed)?;
        // An id may begin with `#` too, but then the row has numbers or fills the table.
        let row = &text[start..];
        let is_remark = || {
            let is_prose = cells.len() < self.titles.len().max(2) || row.starts_with(b"# ");
            (self.delimiter == BLANKS && *cells[0] == *b"#")
                || (is_prose && !cells.iter().any(|cell| is_numeric(cell)))
        };
        let is_marked = row.starts_with(b"#") || row.starts_with(b"```");
        let is_comment = is_marked && self.is_text() && is_remark();
        if let Some(tail) = self.tail {
            tail.join(cells);
        }
        Ok(!is_comment && cells.iter().any(|cell| !cell.is_empty()))
    }

    /// The rows of data with their offsets, up to the first that cannot be split.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Cells<'_>)> {
        let mut at = self.body.start;
        std::iter::from_fn(move || {
            let mut cells = Vec::new();
            while at < self.body.end {
                let start = at;
                if self.split(&mut at, &mut cells).ok()? {
                    return Some((start, cells));
                }
            }
            None
        })
    }

    /// Where the last line with a letter or a digit begins, and its cells.
    pub fn last_row(&self) -> Option<(usize, Cells<'_>)> {
        let body = &self.text()[self.body.clone()];
        let inside = body.iter().rposition(u8::is_ascii_alphanumeric)?;
        let start = memchr::memrchr2(b'\n', b'\r', &body[..inside]).map_or(0, |end| end + 1);
        let (start, mut cells) = (self.body.start + start, Vec::new());
        self.split(&mut { start }, &mut cells).ok()?.then_some((start, cells))
    }

    /// Refuses a row whose cells may have slipped out of their columns.
    pub fn check_width(&self, cells: &Cells) -> Result<(), Problem> {
        let (width, found) = (self.titles.len(), cells.len());
        let spills = self.is_text() && cells.iter().skip(width).any(|cell| !cell.is_empty());
        if spills
            || (self.delimiter == BLANKS && found < self.tail.map_or(width, |tail| tail.least))
        {
            return Err(Problem::Width(found));
        }
        Ok(())
    }

    /// The id in a cell. Only text files carry the guard against spreadsheet formulas.
    #[inline]
    pub fn id<'c>(&self, cell: &'c [u8]) -> &'c [u8] {
        match cell {
            [b'\'', rest @ ..] if self.is_text() && needs_guard(rest) => rest,
            _ => cell,
        }
    }
}

/// A row's cell, which is empty if the row ends before it.
pub(crate) fn cell<'c>(cells: &'c Cells, column: usize) -> &'c [u8] {
    cells.get(column).map_or(&[], |cell| cell)
}

/// Whether a row's cell is a number that a program stored.
pub(crate) fn is_stored(cells: &Cells, column: usize) -> bool {
    cells.get(column).is_some_and(|cell| cell.kind == Kind::Stored)
}
