//! The sheets of a workbook as rows.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{Document, Origin};
use crate::error::quoted;
use crate::limits;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The sheet asked for, or else every visible one that has cells.
pub(super) fn sheets(
    file: &str,
    bytes: &[u8],
    wanted: Option<&str>,
) -> Result<Vec<Document<'static>>, String> {
    let mut room = limits::unpacked_bytes(bytes.len());
    check_archive(bytes, room)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheets_metadata().to_vec();
    let chosen = match wanted {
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
        let (text, origin) = rows(&mut workbook, &sheet.name, room)?;
        room = room.saturating_sub(text.len());
        let name = match all.len() {
            1 => file.to_owned(),
            _ => format!("{file}, sheet {}", quoted(&sheet.name)),
        };
        if !text.is_empty() {
            documents.push(Document { name, text: text.into(), origin, notices: Vec::new() });
        }
    }
    if documents.is_empty() { Err("the workbook is empty".to_owned()) } else { Ok(documents) }
}

fn damaged(error: impl Display) -> String {
    format!("the file is a damaged workbook, or a zip archive of something else ({error})")
}

/// Unpacks everything once, since the sizes that an archive states may be false.
fn check_archive(bytes: &[u8], limit: usize) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limit as u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(|| limits::unpacks_too_far(limit))?;
    }
    Ok(())
}

fn rows(workbook: &mut Workbook, sheet: &str, limit: usize) -> Result<(Vec<u8>, Origin), String> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut csv, mut rows, mut last) = (Vec::new(), Vec::new(), None);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (text, (row, column)) = (text(cell.get_value()), cell.get_position());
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
        match cell.get_value() {
            DataRef::Int(_) | DataRef::Float(_) => csv.extend(text.as_bytes()),
            _ => super::push_typed(&mut csv, &text),
        }
        if csv.len() > limit {
            return Err(limits::unpacks_too_far(limit));
        }
    }
    Ok((csv, Origin::Workbook(rows)))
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
