//! Splitting delimited text into cells, and into chunks that threads can read apart.
//!
//! The `csv` crate cannot do this job: it takes no runs of blanks as a delimiter, and it reads on
//! past a quote that is never closed, where this must be an error.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use memchr::{memchr, memchr2};
use tg_base::{parallel, with_kernel};

use crate::text::trim;
use crate::{Message, flag, limits, message};

/// As a delimiter, any run of spaces and tabs.
pub(crate) const BLANKS: u8 = b' ';

/// The cells of a row.
pub(crate) type Cells<'a> = Vec<Cell<'a>>;

/// A cell, trimmed and without its quotes.
#[derive(Clone, Debug)]
pub(crate) struct Cell<'a> {
    pub text: Cow<'a, [u8]>,
    pub kind: Kind,
}

/// Who wrote a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A person may have, with any decimal mark.
    Typed,
    /// A program stored it as a number, so it has a decimal point whatever the other cells have.
    Stored,
}

impl<'a> Cell<'a> {
    pub fn typed(text: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { text: text.into(), kind: Kind::Typed }
    }
}

impl Deref for Cell<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.text
    }
}

/// Why the text cannot be split beyond some row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Malformed {
    OpenQuote,
    TooLong,
    TooWide,
}

impl From<Malformed> for Message {
    fn from(why: Malformed) -> Self {
        let (megabytes, columns) = (limits::ROW_BYTES / 1_000_000, limits::COLUMNS);
        match why {
            Malformed::OpenQuote => message!(
                "a quote opens here and is never closed; to take it as text, pass ",
                flag::STRAY_QUOTES
            ),
            Malformed::TooLong => message!("the row is longer than the limit of {megabytes} MB"),
            Malformed::TooWide => message!("the row has more than the limit of {columns} columns"),
        }
    }
}

#[inline(always)]
pub(crate) fn is_line_end(byte: u8) -> bool {
    (byte == b'\n') | (byte == b'\r')
}

/// The first offset from `at` that is not a line end.
#[inline(always)]
pub(crate) fn skip_line_ends(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| is_line_end(byte)) {
        at += 1;
    }
    at
}

/// The start of the first line after the one that holds `at`.
pub(crate) fn next_line(text: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |end| skip_line_ends(text, at + end))
}

/// Splits the row that begins at `start`, and returns where the next begins. This is RFC 4180, with
/// any line end, with blanks around quotes, and with stray quotes kept as text. A cell in
/// quotes is typed, and one without is `bare`.
pub(crate) fn split<'a>(
    text: &'a [u8],
    start: usize,
    delimiter: u8,
    bare: Kind,
    cells: &mut Cells<'a>,
) -> Result<usize, Malformed> {
    let row = &text[start..text.len().min(start + limits::ROW_BYTES + 1)];
    let is_blank = |byte: u8| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
    let skip_blanks = |at: usize| at + row[at..].iter().take_while(|&&byte| is_blank(byte)).count();
    let second = if delimiter == BLANKS { b'\t' } else { delimiter };
    let ends_cell = |byte: u8| (byte == delimiter) | (byte == second) | is_line_end(byte);
    let ends_row = |at: usize| row.get(at).is_none_or(|&byte| is_line_end(byte));
    cells.clear();
    let mut at = skip_blanks(0);
    loop {
        let mut quoted = None;
        if row.get(at) == Some(&b'"') {
            let close = closing_quote(row, at + 1).ok_or(Malformed::OpenQuote)?;
            let end = if delimiter == BLANKS { close + 1 } else { skip_blanks(close + 1) };
            if row.get(end).is_none_or(|&byte| ends_cell(byte)) {
                quoted = Some((Cell::typed(unescape(trim(&row[at + 1..close]))), end));
            } else if memchr2(b'\n', b'\r', &row[at..close]).is_some() {
                return Err(Malformed::OpenQuote);
            }
        }
        let (cell, end) = quoted.unwrap_or_else(|| {
            let end = at + row[at..].iter().take_while(|&&byte| !ends_cell(byte)).count();
            (Cell { text: trim(&row[at..end]).into(), kind: bare }, end)
        });
        cells.push(cell);
        at = if delimiter == BLANKS { skip_blanks(end) } else { end };
        match ends_row(at) {
            _ if at > limits::ROW_BYTES => return Err(Malformed::TooLong),
            true => return Ok(skip_line_ends(text, start + at)),
            false if cells.len() > limits::COLUMNS + 2 => return Err(Malformed::TooWide),
            false => at = skip_blanks(at + usize::from(delimiter != BLANKS)),
        }
    }
}

fn closing_quote(row: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr(b'"', &row[at..])?;
        if row.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

fn unescape(cell: &[u8]) -> Cow<'_, [u8]> {
    if !cell.contains(&b'"') {
        return cell.into();
    }
    let mut is_second = true;
    let keep = |&byte: &u8| {
        is_second ^= byte == b'"';
        byte != b'"' || is_second
    };
    cell.iter().copied().filter(keep).collect()
}

/// Whole rows of the text.
#[derive(Clone, Debug)]
pub(crate) struct Chunk {
    pub range: Range<usize>,
    /// At least the number of its rows.
    pub lines: usize,
}

/// Cuts `body` into chunks of about `size` bytes. An error comes with the offset of its row.
pub(crate) fn cut(
    text: &[u8],
    body: Range<usize>,
    delimiter: u8,
    size: usize,
) -> Result<Vec<Chunk>, (usize, Malformed)> {
    // The first row boundary from `range.end` on, if `range.start` is one.
    let boundary = |range: Range<usize>| {
        let (mut at, mut cells) = (range.start, Vec::new());
        if memchr(b'"', &text[range.clone()]).is_none() {
            return Ok(range.end);
        }
        while at < range.end {
            at = split(text, at, delimiter, Kind::Typed, &mut cells).map_err(|why| (at, why))?;
        }
        Ok(at)
    };
    let line_from = |at: usize| next_line(text, at.min(body.end)).min(body.end);
    let mut ranges = Vec::new();
    let mut start = body.start;
    while start < body.end {
        ranges.push(start..line_from(start + size));
        start = ranges[ranges.len() - 1].end;
    }
    // A line end is a row boundary unless it lies in quotes, which is rare.
    let guess = |range: Range<usize>| {
        let (lines, has_quote) = census(&text[range.clone()]);
        (!has_quote || boundary(range.clone()) == Ok(range.end)).then_some(Chunk { range, lines })
    };
    if let Some(chunks) = parallel::map(ranges, guess).into_iter().collect() {
        return Ok(chunks);
    }
    let (mut chunks, mut start) = (Vec::new(), body.start);
    while start < body.end {
        let end = boundary(start..line_from(start + size))?;
        chunks.push(Chunk { range: start..end, lines: census(&text[start..end]).0 });
        start = end;
    }
    Ok(chunks)
}

/// The number of lines that are not empty, and whether there is a quote.
fn census(text: &[u8]) -> (usize, bool) {
    let Some(&last) = text.last() else { return (0, false) };
    let (mut lines, mut quotes) = (usize::from(!is_line_end(last)), u8::from(last == b'"'));
    // The sum of a block fits a byte, which vectorises well.
    with_kernel!(_simd => for (before, after) in text.chunks(384).zip(text[1..].chunks(384)) {
        let (mut ends, mut found) = (0u8, 0);
        for (&byte, &next) in before.iter().zip(after) {
            ends = ends.wrapping_add(u8::from(!is_line_end(byte) & is_line_end(next)));
            found |= u8::from(byte == b'"');
        }
        (lines, quotes) = (lines + usize::from(ends), quotes | found);
    });
    (lines, quotes != 0)
}
