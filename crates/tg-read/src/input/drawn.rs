//! A table that a program drew for a terminal, with rules and bars or with aligned columns. It is
//! rewritten line for line, so that messages still give the right line.

use unicode_width::UnicodeWidthChar;

use crate::Notice;
use crate::NoticeKind::LeftOut;
use crate::message::counted;
use crate::text::push_quoted;

/// What stands between cells. Where the header has one of the first, a plain `|` is text.
const BARS: [char; 7] = ['│', '┃', '║', '┆', '┊', '╎', '|'];

fn is_drawing(letter: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&letter)
}

/// Whether a line is only a rule, such as `+---+---+`, `|:--|--:|`, `╞═══╪═══╡` or `----  ----`.
fn is_rule(line: &str) -> bool {
    let is_stroke =
        |letter: char| matches!(letter, '-' | '=') || is_drawing(letter) && !BARS.contains(&letter);
    // Polars puts dashes between the names and the types, as a part of its header.
    !line.contains("┆ ---")
        && line
            .chars()
            .all(|letter| is_stroke(letter) || BARS.contains(&letter) || " +:".contains(letter))
        && line
            .chars()
            .zip(line.chars().skip(1))
            .any(|(first, second)| is_stroke(first) && is_stroke(second))
}

/// How the lines are cut into cells.
enum Cut {
    /// At these bars, after the borders that the header has.
    Bars { bars: &'static [char], has_borders: bool },
    /// At these screen columns.
    Places(Vec<usize>),
}

/// The table as tab-separated text, if `text`, whose first lines are `head`, is one. Lines below it are counted in a notice.
pub(super) fn table(head: &[&str], text: &[u8], notices: &mut Vec<Notice>) -> Option<Vec<u8>> {
    let (top, cut) =
        (1..head.len()).filter(|&at| is_rule(head[at])).find_map(|rule| find_header(head, rule))?;
    let lines = Vec::from_iter(str::from_utf8(text).ok()?.lines().map(str::trim_end));
    let mut rows = Vec::new();
    for line in &lines[top..] {
        rows.push(if is_rule(line) { Vec::new() } else { cut.cells_below(lines[top], line)? });
    }
    // Below the names, DuckDB and Polars give the types.
    let types = lines[top + 1..].iter().position(|line| is_rule(line)).unwrap_or(0);
    rows[1..=types].iter_mut().for_each(Vec::clear);
    let last = rows
        .iter()
        .rposition(|cells| cells.len() > 1 && cells[1..].iter().any(|cell| !cell.is_empty()))?;
    let is_count = |cells: &&Vec<&str>| cells.iter().any(|cell| cell.contains(" row"));
    match rows[last + 1..]
        .iter()
        .filter(|cells| cells.iter().any(|cell| !cell.is_empty()) && !is_count(cells))
        .count()
    {
        0 => {}
        count => notices.push(Notice::new(
            LeftOut,
            format!("ignored {} below the table", counted(count, "line")),
        )),
    }
    let mut table = Vec::with_capacity(text.len());
    for line in &lines[..top] {
        table.extend(if is_rule(line) { "" } else { line }.bytes().chain([b'\n']));
    }
    for cells in &rows[..=last] {
        for cell in cells {
            push_quoted(&mut table, cell.replace("\\|", "|").as_bytes());
            table.push(b'\t');
        }
        table.pop_if(|last| *last == b'\t');
        table.push(b'\n');
    }
    Some(table)
}

/// The line of names above the `rule`, and how it is cut.
fn find_header(lines: &[&str], rule: usize) -> Option<(usize, Cut)> {
    let is_row = |line: &&&str| line.contains(BARS) && !is_rule(line);
    let above = lines[..rule].iter().rev().take_while(is_row);
    let has_number = |line: &&str| line.split(BARS).any(|cell| cell.trim().parse::<f64>().is_ok());
    if let Some(header) = above.clone().last() {
        let bars = if header.contains(&BARS[..6]) { &BARS[..6] } else { &BARS[6..] };
        let cut = Cut::Bars { bars, has_borders: header.trim_start().starts_with(bars) };
        // A title has one cell, and a rule below rows of data is only the table's end.
        let is_header = cut.cells(header)?.len() > 1 && !above.clone().any(has_number);
        return is_header.then(|| (rule - above.count(), cut));
    }
    let letters = Vec::from_iter(lines[rule].chars());
    let places = Vec::from_iter(
        (1..letters.len()).filter(|&at| letters[at - 1] == ' ' && letters[at] != ' '),
    );
    let cut = Cut::Places(places);
    let names = cut.cells(lines[rule - 1])?.iter().filter(|name| !name.is_empty()).count();
    (names > 1 && !is_rule(lines[rule - 1])).then_some((rule - 1, cut))
}

/// The screen column and the offset of each of `bars` in a line.
fn bars_in(line: &str, bars: &[char]) -> Vec<(usize, usize)> {
    let (mut found, mut column) = (Vec::new(), 0);
    for (at, letter) in line.char_indices() {
        // Markdown guards a bar that is text.
        if bars.contains(&letter) && !line[..at].ends_with('\\') {
            found.push((column, at));
        }
        column += letter.width().unwrap_or(1);
    }
    found
}

/// The cells between the `bars` at these places, without what lies beyond the borders.
fn between<'a>(line: &'a str, bars: &[(usize, usize)], has_borders: bool) -> Vec<&'a str> {
    let (mut cells, mut start) = (Vec::new(), 0);
    for &(_, at) in bars {
        cells.push(line[start..at].trim());
        start = at + line[at..].chars().next().map_or(0, char::len_utf8);
    }
    cells.push(line[start..].trim());
    if has_borders && cells.len() > 1 && cells[0].is_empty() {
        cells.remove(0);
        cells.pop_if(|last| last.is_empty());
    }
    cells
}

impl Cut {
    /// The cells of a row. If it has more bars than its `header`, those that are out of line are text.
    fn cells_below<'a>(&self, header: &str, line: &'a str) -> Option<Vec<&'a str>> {
        let Self::Bars { bars, has_borders } = *self else { return self.cells(line) };
        let (above, mut own) = (bars_in(header, bars), bars_in(line, bars));
        if own.len() <= above.len() {
            return Some(between(line, &own, has_borders));
        }
        let mut all = between(line, &own, has_borders);
        own.retain(|bar| above.iter().any(|other| other.0 == bar.0));
        if own.len() == above.len() {
            return Some(between(line, &own, has_borders));
        }
        // No one can tell which is text. With this the row is too long, even if its last cell is empty.
        all.push("|");
        Some(all)
    }

    /// There are none if a word runs across two columns.
    fn cells<'a>(&self, line: &'a str) -> Option<Vec<&'a str>> {
        let places = match *self {
            Self::Places(ref places) => places,
            Self::Bars { bars, has_borders } => {
                return Some(between(line, &bars_in(line, bars), has_borders));
            }
        };
        let (mut cells, mut start, mut column) = (Vec::new(), 0, 0);
        // A cell that is wider than its rule may begin to the left of it, so cuts go between words.
        let mut word = 0;
        for (at, letter) in line.char_indices() {
            if letter == ' ' {
                word = at + 1;
            }
            if places.get(cells.len()).is_some_and(|&place| column >= place) {
                let end = word.min(at);
                (end > start).then_some(())?;
                cells.push(line[start..end].trim());
                start = end;
            }
            column += letter.width().unwrap_or(1);
        }
        cells.push(line[start..].trim());
        Some(cells)
    }
}
