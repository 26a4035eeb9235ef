//! Finding the delimiter, and the header below any titles and comments.

use super::records::{BLANKS, Kind, Malformed, next_line, skip_line_ends, split};
use super::{Match, Name, Role};
use crate::input::{Document, Origin};
use crate::number::is_numeric;
use crate::{ReadError, limits};

/// A comma comes late, since it may be a decimal mark among the others.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];

/// The score of two sure names, such as a position. A title seldom has as many.
pub(super) const CONVINCING: usize = 4;
/// The score of a position and a radius. A table that names more is no likelier to hold the sites.
pub(super) const COMPLETE: usize = 6;

/// No name that tg knows by itself has more words.
const MOST_WORDS: usize = 10;

/// Comments do not count towards [`limits::HEADER_LINES`] until there are this many.
const FREE_COMMENTS: usize = 10_000;

/// What the header should name.
#[derive(Default)]
pub(crate) struct Wanted<'a> {
    pub roles: &'a [Role],
    /// The columns that the user asked for.
    pub given: Vec<&'a str>,
    /// The columns, from 0, that the user gave by number for numbers.
    pub numbers: Vec<usize>,
    /// Whether the cells of a line can only be a row of data, so that no header comes after it.
    pub is_row: Option<IsRow<'a>>,
}

type IsRow<'a> = &'a dyn Fn(&[String]) -> bool;

/// A line, split with one delimiter.
#[derive(Clone)]
pub(super) struct Line {
    pub start: usize,
    pub end: usize,
    pub delimiter: u8,
    pub cells: Vec<String>,
    is_comment: bool,
}

/// The first line of a table.
pub(super) struct Top {
    pub line: Line,
    pub is_header: bool,
    /// How much of what is wanted it names.
    pub score: usize,
    /// Whether a better header may lie past the limit of the search.
    pub gave_up: bool,
}

impl Top {
    fn new(line: &Line, is_header: bool, score: usize) -> Self {
        Self { line: line.clone(), is_header, score, gave_up: false }
    }
}

impl Line {
    fn at(text: &[u8], start: usize, delimiter: u8) -> Result<Self, Malformed> {
        let mut cells = Vec::new();
        let end = split(text, start, delimiter, Kind::Typed, &mut cells)?;
        let is_comment = text[start..].starts_with(b"#");
        let bare_mark = is_comment && delimiter == BLANKS && *cells[0] == *b"#";
        let cells = cells[usize::from(bare_mark)..].iter();
        let cells = cells.map(|cell| String::from_utf8_lossy(cell).into_owned()).collect();
        Ok(Self { start, end, delimiter, cells, is_comment })
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_numeric(cell.as_bytes())).count()
    }

    /// Whether the line has numbers where the user has said that there are some.
    fn has_numbers_for(&self, wanted: &Wanted) -> bool {
        let is_number =
            |&at: &usize| self.cells.get(at).is_some_and(|cell| is_numeric(cell.as_bytes()));
        !wanted.numbers.is_empty() && wanted.numbers.iter().all(is_number)
    }

    /// Two points for each column that is surely wanted and one for a doubtful one. Numbers count
    /// against a line, so that neither `Latitude,48.1` nor a site called `x` passes for a header.
    fn score(&self, wanted: &Wanted) -> usize {
        let given: Vec<Name> = wanted.given.iter().map(|name| Name::new(name)).collect();
        let wants_place = wanted.roles.contains(&Role::Latitude);
        let points = |cell: &String| {
            // A row that this delimiter does not part is slow to read as a name, and is none.
            let words = cell.split(|letter: char| !letter.is_alphanumeric());
            if given.is_empty() && words.filter(|word| !word.is_empty()).count() > MOST_WORDS {
                return 0;
            }
            let name = Name::new(cell);
            let fits = wanted.roles.iter().filter_map(|&role| name.matches(role));
            match fits.chain(name.as_place().filter(|_| wants_place)).min() {
                _ if given.iter().any(|given| given.resembles(&name)) => 2,
                Some(Match::Exact | Match::Qualified) => 2,
                Some(Match::Loose) => 1,
                None => 0,
            }
        };
        let points: usize = self.cells.iter().filter(|cell| may_be_name(cell)).map(points).sum();
        points.saturating_sub(2 * self.numbers().min(1))
    }
}

/// No name is a number, a small object such as `{"lat": 1}`, or a point.
fn may_be_name(cell: &str) -> bool {
    let is_point = || {
        cell.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("point"))
            && cell.ends_with(')')
    };
    cell.contains(char::is_alphabetic)
        && !is_numeric(cell.as_bytes())
        && !cell.contains(['{', '}'])
        && !is_point()
}

pub(super) fn find(document: &Document, wanted: &Wanted) -> Result<Top, ReadError> {
    let text = &*document.text;
    let mut start = skip_line_ends(text, 0);
    if let Origin::Records { has_geometry, .. } = document.origin {
        let line = Line::at(text, 0, b',').map_err(|why| document.error(why))?;
        let score = line.score(wanted) + if has_geometry { CONVINCING } else { 0 };
        return Ok(Top::new(&line, true, score));
    }
    let (mut best, mut lines, mut comments) = (None::<Top>, Vec::new(), 0);
    while start < text.len() && lines.len() < limits::HEADER_LINES + comments {
        comments += usize::from(text[start] == b'#' && comments < FREE_COMMENTS);
        let mut splits = split_all_ways(document, start)?;
        let has_data = splits.iter().any(|line| !line.is_comment && line.numbers() > 0);
        // Words inside the cells of a row make no header, however the row splits at other marks.
        let fits = |top: &Top| {
            let is_alike = |line: &Line| {
                line.delimiter == top.line.delimiter && line.cells.len() == top.line.cells.len()
            };
            (top.line.cells.len() > 1
                && top.line.delimiter != BLANKS
                && splits.iter().any(is_alike))
            .then_some(top.line.delimiter)
        };
        let own_delimiter = best.as_ref().filter(|top| !top.line.is_comment).and_then(fits);
        let found = as_header(text, &splits, wanted)
            .filter(|top| top.line.delimiter != BLANKS || own_delimiter.is_none());
        let is_row = |line: &&Line| wanted.is_row.is_some_and(|is_row| is_row(&line.cells));
        // A line of cells above may be a header with unknown names, or a row with a slip.
        let is_first =
            lines.iter().flatten().all(|line: &Line| line.is_comment || line.cells.len() == 1);
        if let Some(line) = splits.iter().find(is_row).filter(|_| is_first)
            && best.iter().chain(&found).all(|top| top.score < CONVINCING)
        {
            return Ok(Top::new(line, false, 0));
        }
        match (&best, found) {
            (None, found) => best = found,
            (Some(old), Some(new)) if new.score > old.score => best = Some(new),
            (Some(old), Some(new)) if old.line.is_comment && new.score > 1 => best = Some(new),
            (Some(old), _) if old.score >= CONVINCING && has_data => break,
            _ => {}
        }
        // Without names to go by, the first delimiter that parts anything is the file's.
        let parted =
            (splits.iter().position(|line| line.cells.len() > 1 && line.has_numbers_for(wanted)))
                .or_else(|| splits.iter().position(|line| line.cells.len() > 1));
        let whole = || splits.iter().position(|line| line.delimiter == b',');
        lines.push(parted.or_else(whole).map(|index| splits.swap_remove(index)));
        start = next_line(text, start);
    }
    settle(document, best, lines.into_iter().flatten().collect(), wanted, start < text.len())
}

/// The line at `start`, split with each delimiter that can split it.
fn split_all_ways(document: &Document, start: usize) -> Result<Vec<Line>, ReadError> {
    let text = &*document.text;
    let delimiters = if matches!(document.origin, Origin::Text) { &DELIMITERS[..] } else { b"," };
    let mut splits = Vec::new();
    for &delimiter in delimiters {
        match Line::at(text, start, delimiter) {
            Ok(line) => splits.push(line),
            Err(why @ Malformed::TooLong) => {
                return Err(document.row_error(start, why));
            }
            Err(_) => {}
        }
    }
    Ok(splits)
}

/// The `best` header if it is good enough, or else the top of a table without known names.
fn settle(
    document: &Document,
    best: Option<Top>,
    lines: Vec<Line>,
    wanted: &Wanted,
    is_cut_short: bool,
) -> Result<Top, ReadError> {
    let text = &*document.text;
    let unnamed = || without_names(lines, wanted);
    // One doubtful name will do if it is that of a whole position, such as `location`.
    let names_place = |top: &Top| {
        let next = Line::at(text, top.line.end, top.line.delimiter);
        next.is_ok_and(|next| next.cells.len() == top.line.cells.len())
            && top.line.numbers() == 0
            && top.line.cells.iter().any(|cell| Name::new(cell).as_place().is_some())
    };
    match best.filter(|top| top.score > 1 || names_place(top)).or_else(unnamed) {
        Some(top) => Ok(Top { gave_up: is_cut_short && top.score < CONVINCING, ..top }),
        None if is_cut_short => Err(document.error(format!(
            "there is no table in its first {} lines, or {FREE_COMMENTS} of comments, which is as far \
             as a header is looked for",
            limits::HEADER_LINES
        ))),
        None => Err(document.error("there is no table in it")),
    }
}

/// The split of a line that names the most.
fn as_header(text: &[u8], splits: &[Line], wanted: &Wanted) -> Option<Top> {
    let mut best: Option<Top> = None;
    for line in splits {
        let (score, width) = (line.score(wanted), line.cells.len());
        let is_plausible = match line.delimiter {
            // Any sentence splits at blanks, so more is asked of those.
            BLANKS => {
                let next = Line::at(text, line.end, BLANKS);
                let lines_up = line.end == text.len()
                    || next.is_ok_and(|next| {
                        // The last cell may hold spaces, or be missing.
                        let is_ragged = score >= CONVINCING
                            && next.numbers() > 1
                            && next.cells.len() + 1 >= width;
                        next.cells.len() == width || is_ragged
                    });
                let is_parted = best.as_ref().is_some_and(|top| top.line.cells.len() > 1);
                width > 1 && !is_parted && (lines_up || score == 2 * width)
            }
            delimiter => width > 1 || delimiter == b',',
        };
        let beats = |top: &Top| score > top.score || (score > 0 && top.line.cells.len() == 1);
        if is_plausible && best.as_ref().map_or(score > 0, |top| width > 1 && beats(top)) {
            best = Some(Top::new(line, true, score));
        }
    }
    best
}

/// The table begins at the first line with a number, or at a line of words just above it.
fn without_names(mut lines: Vec<Line>, wanted: &Wanted) -> Option<Top> {
    lines.retain(|line| !line.is_comment && line.cells.iter().any(|cell| !cell.is_empty()));
    let top = |line: &Line, is_header| Top::new(line, is_header, 0);
    if wanted.roles.contains(&Role::To) {
        // A title has one cell, or is parted otherwise than the rows.
        let delimiter = lines.last()?.delimiter;
        let is_row = |line: &&Line| {
            line.delimiter == delimiter
                && line.cells.iter().filter(|cell| !cell.is_empty()).count() > 1
        };
        return lines.iter().find(is_row).or(lines.first()).map(|line| top(line, false));
    }
    // The columns that the user gave tell a row from a preamble that has some numbers too.
    let fitting = lines.iter().position(|line| line.has_numbers_for(wanted));
    let model = &lines[fitting.unwrap_or(lines.len().checked_sub(1)?)];
    let lines_up = |line: &Line| {
        let is_as_wide = fitting.is_none() || line.cells.len() == model.cells.len();
        line.delimiter == model.delimiter && is_as_wide
    };
    Some(match lines.iter().position(|line| line.numbers() > 0 && lines_up(line)) {
        Some(first @ 1..) if lines[first - 1].cells.len() == lines[first].cells.len() => {
            top(&lines[first - 1], true)
        }
        Some(first) => top(&lines[first], false),
        None => top(&lines[0], true),
    })
}
