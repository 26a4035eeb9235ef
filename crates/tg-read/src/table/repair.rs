//! Text whose rows do not quite fit its header: a last cell with spaces, R's row names, stray quotes.

use super::records::{self, BLANKS, next_line};
use super::{Cell, Cells, Kind, TextTable, is_line_end};
use crate::NoticeKind::Guess;
use crate::number::is_numeric;
use crate::text::{push_quoted, trim};

/// Enough rows to show their shape.
const SAMPLE: usize = 200;

/// Where spaces part the cells, a last column of text takes the rest of its line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    column: usize,
    /// The fewest cells of a row, since the text may be missing.
    pub least: usize,
}

impl Tail {
    pub fn join(self, cells: &mut Cells) {
        // A number there may have been pushed along by a space in an earlier text.
        let may_have_slipped = |cells: &Cells| {
            is_numeric(&cells[self.least])
                && !cells[..self.least].iter().all(|cell| is_numeric(cell))
        };
        if cells.len() > self.column + 1 && !may_have_slipped(cells) {
            let rest = Vec::from_iter(cells.drain(self.column..).map(|cell| cell.text));
            cells.push(Cell::typed(rest.join(&b' ')));
        }
    }
}

impl TextTable<'_> {
    /// The first column of the text that takes the rest of each line, if there is such text.
    pub fn text_begins(&self) -> Option<usize> {
        self.tail.map(|tail| tail.least)
    }

    /// Lets the last column take the rest of each line, if it holds text. `numbers` are the columns
    /// that the user has named for numbers.
    pub(super) fn find_tail(&mut self, numbers: &[usize]) {
        if self.delimiter != BLANKS {
            return;
        }
        let has_numbers = |cells: &Cells| {
            numbers.iter().all(|&at| cells.get(at).is_some_and(|cell| is_numeric(cell)))
        };
        let rows = Vec::from_iter(self.rows().take(SAMPLE).map(|row| row.1).filter(has_numbers));
        let is_text = |&column: &usize| {
            let numeric =
                rows.iter().filter_map(|cells| cells.get(column)).map(|cell| is_numeric(cell));
            numeric.fold(0, |lead, is_number| if is_number { lead - 1 } else { lead + 1 }) > 0
        };
        let last = self.titles.len() - 1;
        let (least, column) = match numbers.iter().max() {
            Some(&number) if !self.has_header => {
                let shortest = rows.iter().map(Vec::len).min().unwrap_or(0);
                let Some(text) = (number + 1..=shortest).find(is_text) else { return };
                (text, text.max(shortest - 1))
            }
            _ if is_text(&last)
                && self.names[last].axis.is_none()
                && !self.names[last].mentions_radius() =>
            {
                (last, last)
            }
            _ => return,
        };
        self.tail = Some(Tail { column, least });
        if !self.has_header {
            self.set_titles(std::iter::repeat_n("", column + 1));
        }
    }

    /// R's `write.table` gives the column of row names no place in the header.
    pub(super) fn make_room_for_row_names(&mut self, header: usize) {
        let is_quoted = |offset: usize| self.text()[offset] == b'"';
        // Without quotes, text under the name of an axis shows that the names are a place off.
        let begins_with_axis = self.names[0].axis.as_ref().is_some_and(|axis| !axis.is_weak);
        let is_named = |(offset, cells): (usize, Cells)| {
            let last = &cells[cells.len() - 1];
            let is_one_more = cells.len() == self.titles.len() + 1 && !last.is_empty();
            is_one_more
                && (self.delimiter != BLANKS || is_numeric(last))
                && ((is_quoted(header) && is_quoted(offset))
                    || (begins_with_axis && !is_numeric(&cells[0])))
        };
        let has_rows = self.is_text() && self.has_header && self.rows().next().is_some();
        if has_rows && self.rows().take(SAMPLE).all(is_named) {
            let titles = std::mem::take(&mut self.titles);
            self.set_titles([""].into_iter().chain(titles.iter().map(String::as_str)));
            self.notice(
                Guess,
                "the header has one cell fewer than the rows, so the first column was taken to \
                 have no name",
            );
        }
    }

    /// Rewrites the body so that no quote reaches past the end of its line, and a lone one is text.
    pub(super) fn tame_quotes(&mut self) {
        let text = self.text();
        let (mut tamed, mut cells) = (text[..self.body.start].to_vec(), Vec::new());
        for line in text[self.body.clone()].split_inclusive(|&byte| is_line_end(byte)) {
            let (row, end) =
                line.split_at(line.len() - usize::from(is_line_end(line[line.len() - 1])));
            let has_lone_quote = || self.split_bare(row).any(|cell| trim(cell) == b"\"");
            if !row.contains(&b'"')
                || (!has_lone_quote()
                    && records::split(row, 0, self.delimiter, Kind::Typed, &mut cells).is_ok())
            {
                tamed.extend(line);
                continue;
            }
            for cell in self.split_bare(row) {
                match trim(cell) {
                    [b'"', inside @ .., b'"'] if !inside.contains(&b'"') => tamed.extend(cell),
                    cell => push_quoted(&mut tamed, cell),
                }
                tamed.push(self.delimiter);
            }
            tamed.pop();
            tamed.extend(end);
        }
        self.body.end = tamed.len();
        self.document.text = tamed.into();
    }

    /// The cells of a line, as if quotes meant nothing.
    fn split_bare<'l>(&self, line: &'l [u8]) -> impl Iterator<Item = &'l [u8]> + use<'l> {
        let delimiter = self.delimiter;
        let cells =
            line.split(move |&byte| byte == delimiter || (delimiter == BLANKS && byte == b'\t'));
        cells.filter(move |cell| delimiter != BLANKS || !cell.is_empty())
    }

    /// The offset of each row in which quotes hold lines that would be rows by themselves, with the
    /// number of those. `is_row` judges the cells of a line.
    pub fn swallowed_rows(&self, is_row: &dyn Fn(&Cells) -> bool) -> Vec<(usize, usize)> {
        let (text, mut found) = (self.text(), Vec::new());
        let (mut at, mut cells) = (self.body.start, Vec::new());
        while let Some(quote) =
            text.get(at..self.body.end).and_then(|rest| memchr::memchr(b'"', rest))
        {
            let start = memchr::memrchr2(b'\n', b'\r', &text[at..at + quote])
                .map_or(at, |end| at + end + 1);
            let Ok(end) = records::split(text, start, self.delimiter, Kind::Typed, &mut cells)
            else {
                break;
            };
            if next_line(text, start) < end {
                let bare = |line| {
                    self.split_bare(line).map(|cell| trim(cell).trim_ascii()).map(|cell| {
                        let cell = cell.strip_prefix(b"\"").unwrap_or(cell);
                        Cell::typed(cell.strip_suffix(b"\"").unwrap_or(cell))
                    })
                };
                let lines = text[start..end].split(|&byte| is_line_end(byte));
                let rows = lines.filter(|line| is_row(&bare(line).collect())).count();
                found.extend((rows > 1).then(|| (start, rows - 1)));
            }
            at = end;
        }
        found
    }
}
