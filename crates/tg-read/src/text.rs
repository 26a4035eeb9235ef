//! The rules for the text of a cell that reading and writing share.

/// Drops white space, control characters and byte-order marks from both ends.
#[inline]
pub fn trim(cell: &[u8]) -> &[u8] {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\u{feff}');
    match (cell.first(), cell.last()) {
        (Some(first), Some(last)) if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => str::from_utf8(cell).map_or(cell, |text| text.trim_matches(is_padding).as_bytes()),
    }
}

/// Whether a spreadsheet would run this text as a formula, unless an apostrophe went before it.
/// Text that is already guarded gets another guard, so that taking one off always restores it.
#[inline]
pub fn needs_guard(text: &[u8]) -> bool {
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

/// Appends a CSV cell in quotes.
pub fn push_quoted(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    if text.contains(&b'"') {
        for &byte in text {
            out.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'"')));
        }
    } else {
        out.extend_from_slice(text);
    }
    out.push(b'"');
}
