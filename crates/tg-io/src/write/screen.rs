//! A table for a person at a terminal: aligned, and with rounded lengths.

use std::io::{self, Write};

use tg_read::message::excerpt;
use unicode_width::UnicodeWidthStr;

use crate::Unit;

/// Begins a cell that holds a number. No text has it, since control characters are escaped.
pub(super) const NUMBER: &[u8] = b"\x01";

pub(super) fn push_text(out: &mut Vec<u8>, text: &[u8]) {
    out.extend(excerpt(&String::from_utf8_lossy(text)).as_bytes());
}

/// A length for people: whole, or with three digits if it is below 100, and with its unit. It is
/// rounded up, so that it still gives its link when it is used as a radius.
#[doc(hidden)]
pub fn rounded_length(length: f64, unit: Option<Unit>) -> String {
    let places = if length > 0.0 { (2.0 - length.log10().floor()).max(0.0) as usize } else { 0 };
    let rounded = |value: f64| format!("{value:.places$}").parse().unwrap_or(value);
    let nearest: f64 = rounded(length);
    let step = 0.1f64.powi(places as i32);
    let shown = if nearest < length { rounded(nearest + step) } else { nearest };
    unit.map_or_else(|| shown.to_string(), |unit| format!("{shown} {unit}"))
}

/// Writes lines of cells between tabs as columns. A column with a number is set to the right.
pub(super) fn align(out: &mut dyn Write, lines: &[&str]) -> io::Result<()> {
    let mark = char::from(NUMBER[0]);
    let mut columns: Vec<(usize, bool)> = Vec::new();
    for (at, cell) in lines.iter().flat_map(|line| line.split('\t').enumerate()) {
        columns.resize(columns.len().max(at + 1), (0, false));
        let (width, is_numeric) = &mut columns[at];
        *width = cell.trim_start_matches(mark).width().max(*width);
        *is_numeric |= cell.starts_with(mark);
    }
    for line in lines {
        let mut shown = String::new();
        for (cell, &(width, is_numeric)) in line.split('\t').zip(&columns) {
            let cell = cell.trim_start_matches(mark);
            let gap = " ".repeat(width - cell.width());
            shown.extend(if is_numeric { [&gap, cell, "  "] } else { [cell, &gap, "  "] });
        }
        writeln!(out, "{}", shown.trim_end())?;
    }
    Ok(())
}
