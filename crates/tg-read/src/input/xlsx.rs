//! The sheets of a workbook as rows.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::document::{Document, Origin, push_typed};
use crate::NoticeKind::Doubt;
use crate::message::{counted, quoted};
use crate::{Notice, ReadOptions, Unit, limits};

/// Stands in the cell of a formula that was never calculated, which is not the same as an empty one.
pub(crate) const UNSAVED: &str = "formula with no saved value";
pub(crate) const CALCULATE: &str = "open the workbook in a spreadsheet, recalculate it and save it";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A workbook is an archive, so damage may hide which of the two a file is.
pub(super) fn damaged(error: impl Display) -> String {
    format!("the file is a damaged workbook or zip archive ({error})")
}

/// The sheet asked for, or else every visible one that has cells.
pub(super) fn sheets(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<Document<'static>>, String> {
    let mut room = limits::unpacked_bytes(bytes.len());
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheets_metadata().to_vec();
    let chosen = match options.sheet.as_deref() {
        Some(wanted) => {
            let named = all.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(wanted));
            let numbered = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            vec![named.or_else(numbered).ok_or_else(|| {
                let names: Vec<String> = all.iter().map(|sheet| quoted(&sheet.name)).collect();
                format!("there is no sheet {}; it has {}", quoted(wanted), names.join(", "))
            })?]
        }
        None => all.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).collect(),
    };
    let mut documents = Vec::new();
    for sheet in chosen.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let name = match all.len() {
            1 => file.to_owned(),
            _ => format!("{file}, sheet {}", quoted(&sheet.name)),
        };
        let document = rows(&mut workbook, &sheet.name, &name, room)?;
        room = room.saturating_sub(document.text.len());
        if !document.text.is_empty() {
            documents.push(document);
        }
    }
    if documents.is_empty() { Err("the workbook is empty".to_owned()) } else { Ok(documents) }
}

/// What a number format shows after the number, as `0.0 "km"` and `0.0"°W"` do.
#[derive(Clone, Copy)]
enum Ending {
    Unit(Unit),
    Side(char),
}

/// The ending of each cell that has one, by row and column.
fn endings(workbook: &mut Workbook, sheet: &str) -> Result<HashMap<(u32, u32), Ending>, String> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let of_style = |style: &calamine::Style| ending_of(&style.number_format.as_ref()?.format_code);
    let (styles, mut endings) =
        (Vec::from_iter(cells.styles().iter().map(of_style)), HashMap::new());
    while styles.iter().any(Option::is_some)
        && let Some((row, column, style)) = cells.next_style_id().map_err(damaged)?
    {
        endings.extend(styles.get(style).copied().flatten().map(|ending| ((row, column), ending)));
    }
    Ok(endings)
}

fn ending_of(format: &str) -> Option<Ending> {
    let (mut shown, mut is_quoted) = (String::new(), false);
    let format = format.split(';').next()?.replacen("General", "0", 1);
    let (mut letters, mut last) = (format.chars(), ' ');
    while let Some(letter) = letters.next() {
        match letter {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => shown.push(letter),
            '\\' => shown.extend(letters.next()),
            // These pad with the width of the next letter.
            '_' | '*' => _ = letters.next(),
            // A condition picks among units, and a colour says nothing.
            '[' => letters
                .by_ref()
                .take_while(|&inside| inside != ']')
                .try_for_each(|inside| (!"<=>".contains(inside)).then_some(()))?,
            '0' | '#' | '?' | '.' | ',' => (shown, last) = (String::new(), letter),
            // A bare `m` or `mm` is a month, or minutes.
            _ if letter.is_alphabetic() && !"SW".contains(letter) => return None,
            _ => shown.push(letter),
        }
    }
    // A last comma divides what is shown by 1000.
    let is_plain = "0#?.".contains(last);
    let ending = match shown.replace(' ', "").to_lowercase().as_str() {
        "°s" => Ending::Side('S'),
        "°w" => Ending::Side('W'),
        name => Ending::Unit(Unit::named(name)?),
    };
    is_plain.then_some(ending)
}

/// How the formulas of a sheet were saved.
#[derive(Default)]
struct Formulas {
    unsaved: usize,
    zero: usize,
    others: usize,
}

impl Formulas {
    fn count(&mut self, value: &DataRef) {
        *match value {
            DataRef::Empty => &mut self.unsaved,
            DataRef::Float(0.0) | DataRef::Int(0) => &mut self.zero,
            _ => &mut self.others,
        } += 1;
    }

    /// Libraries that write a workbook do not calculate it, and save nothing or 0.
    fn notice(&self) -> Option<String> {
        match *self {
            Self { unsaved: count @ 1.., .. } => {
                Some(format!("{} had no saved value; {CALCULATE}", counted(count, "formula")))
            }
            Self { zero: 1.., others: 0, .. } => Some(format!(
                "every formula has the saved value 0, as if none was ever calculated; {CALCULATE}"
            )),
            _ => None,
        }
    }
}

fn rows(
    workbook: &mut Workbook,
    sheet: &str,
    name: &str,
    limit: usize,
) -> Result<Document<'static>, String> {
    let endings = endings(workbook, sheet)?;
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut csv, mut rows, mut last, mut formulas) =
        (Vec::new(), Vec::new(), None, Formulas::default());
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        cell.formula.as_ref().inspect(|_| formulas.count(&cell.value));
        let is_unsaved = cell.formula.is_some() && cell.value == DataRef::Empty;
        let (text, (row, column)) =
            (if is_unsaved { UNSAVED.into() } else { text(&cell.value) }, cell.pos);
        if text.is_empty() {
            continue;
        }
        if last >= Some((row, column)) || column as usize >= limits::COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        let commas = match last.replace((row, column)) {
            Some((last_row, last_column)) if last_row == row => column - last_column,
            before => {
                csv.extend(before.map(|_| b'\n'));
                rows.push((csv.len(), row as usize + 1));
                column
            }
        };
        csv.resize(csv.len() + commas as usize, b',');
        match (cell.value, endings.get(&cell.pos)) {
            (DataRef::Int(_) | DataRef::Float(_), ending) => {
                csv.extend(text.as_bytes());
                match ending {
                    Some(Ending::Unit(unit)) => csv.extend(format!(" {unit}").as_bytes()),
                    Some(&Ending::Side(side)) if !text.starts_with('-') => csv.push(side as u8),
                    _ => {}
                }
            }
            _ => push_typed(&mut csv, &text),
        }
        if csv.len() > limit {
            return Err(limits::unpacks_too_far(limit));
        }
    }
    let mut document = Document::new(name, csv.into(), Origin::Workbook(rows));
    document.notices.extend(formulas.notice().map(|doubt| Notice::new(Doubt, doubt)));
    Ok(document)
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        // Never its bare day count: a spreadsheet may have turned a typed 1.5 into the 1st of May.
        DataRef::DateTime(date) => format!("date {}", date.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

#[test]
fn a_format_may_show_a_unit_or_a_side() {
    for west in [r#"0.0000"°W""#, r#"0.00° "W""#, r"0.0\°\ \W"] {
        assert!(matches!(ending_of(west), Some(Ending::Side('W'))), "{west}");
    }
    for km in [r#"#,##0.0\ "km"_)"#, r#"[Blue]0.0" km""#, r#"_-* #,##0\ "km"_-;\-* 0"#] {
        assert!(matches!(ending_of(km), Some(Ending::Unit(Unit::Kilometre))), "{km}");
    }
    for other in [r#"0 "W""#, r#"0,"km""#, r#"[>999]0"km";0"m""#, r#"0%"m""#, "0 mm", "General"] {
        assert!(ending_of(other).is_none(), "{other}");
    }
}
