//! Text and numbers as CSV, JSON and XML write them.

use std::io::Write;

use tg_read::text::{needs_guard, push_quoted};

/// Appends a CSV cell, in quotes if any reader might otherwise split it or take it for a comment.
#[inline]
fn push_csv_cell(out: &mut Vec<u8>, text: &[u8], delimiter: u8) {
    let is_special = |byte: &u8| {
        matches!(byte, b'"' | ..b' ') || (delimiter == b',' && matches!(byte, b',' | b';'))
    };
    if !text.iter().any(is_special) && !matches!(text, [b'#' | b'`', ..]) {
        return out.extend_from_slice(text);
    }
    push_quoted(out, text);
}

#[inline]
pub(super) fn push_csv_text(out: &mut Vec<u8>, text: &[u8], delimiter: u8) {
    match needs_guard(text) {
        true => push_csv_cell(out, &[b"'", text].concat(), delimiter),
        false => push_csv_cell(out, text, delimiter),
    }
}

/// Whether text is `#` and then a word that no reader splits.
pub(super) fn is_hashed_word(text: &[u8]) -> bool {
    let is_plain = |byte: &u8| !matches!(byte, b'"' | b',' | b';' | ..=b' ');
    matches!(text, [b'#', word @ ..] if !word.is_empty() && word.iter().all(is_plain))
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

/// Appends the text of an element or an attribute. XML cannot hold most control characters, so each
/// becomes Unicode's picture of it.
pub(super) fn push_xml_text(out: &mut Vec<u8>, text: &[u8]) {
    for letter in String::from_utf8_lossy(text).chars() {
        match letter {
            '&' => out.extend_from_slice(b"&amp;"),
            '<' => out.extend_from_slice(b"&lt;"),
            '>' => out.extend_from_slice(b"&gt;"),
            '"' | '\t' | '\n' | '\r' => _ = write!(out, "&#{};", u32::from(letter)),
            ..' ' => _ = write!(out, "&#{};", 0x2400 + u32::from(letter)),
            '\u{fffe}' | '\u{ffff}' => out.extend_from_slice("\u{fffd}".as_bytes()),
            _ => out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// Appends the shortest digits that give a finite `value` again, with no `.0`.
#[inline]
pub(super) fn push_number(out: &mut Vec<u8>, value: f64) {
    let whole = value as i64;
    if whole as f64 == value && value.abs() < tg_read::number::EXACT_BELOW {
        out.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    } else {
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
    }
}
