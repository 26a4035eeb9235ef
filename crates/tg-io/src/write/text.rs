//! Text and numbers as CSV and JSON write them.

use std::io::Write;

/// Whether a spreadsheet would run this text as a formula, unless an apostrophe went before it.
/// Text that is already guarded gets another guard, so that taking one off always restores it.
#[inline]
pub(crate) fn needs_guard(text: &[u8]) -> bool {
    let is_numeral = |rest: &[u8]| {
        rest.first().is_some_and(u8::is_ascii_digit)
            && rest.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.')
    };
    match &text[text.iter().take_while(|&&byte| byte == b'\'').count()..] {
        [b'-', rest @ ..] => !is_numeral(rest),
        [b'=' | b'+' | b'@', ..] => true,
        _ => false,
    }
}

/// Appends a CSV cell, in quotes if any reader might otherwise split it or take it for a comment.
#[inline]
fn push_csv_cell(out: &mut Vec<u8>, text: &[u8]) {
    let is_special = |byte: &u8| matches!(byte, b',' | b'"' | b';' | ..b' ');
    if !text.iter().any(is_special) && !matches!(text, [b'#' | b'`', ..]) {
        return out.extend_from_slice(text);
    }
    push_quoted(out, text);
}

pub(crate) fn push_quoted(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for &byte in text {
        out.extend_from_slice(&[byte; 2][..1 + usize::from(byte == b'"')]);
    }
    out.push(b'"');
}

#[inline]
pub(super) fn push_csv_text(out: &mut Vec<u8>, text: &[u8]) {
    match needs_guard(text) {
        true => push_csv_cell(out, &[b"'", text].concat()),
        false => push_csv_cell(out, text),
    }
}

/// Appends a JSON string. `<` is escaped too, so that the result can stand inside a web page.
pub(super) fn push_json_text(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for &byte in text {
        match byte {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            b'<' | ..b' ' => _ = write!(out, "\\u{byte:04x}"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}

/// Appends the shortest digits that give a finite `value` again, with no `.0`.
#[inline]
pub(super) fn push_number(out: &mut Vec<u8>, value: f64) {
    let whole = value as i64;
    if whole as f64 == value && value.abs() < crate::number::EXACT_BELOW {
        out.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    } else {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    }
}
