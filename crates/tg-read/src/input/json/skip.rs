//! Skipping JSON eight bytes at a time, which is most of the work of reading it.

use crate::limits;

const ONES: u64 = 0x0101_0101_0101_0101;

/// 1 in each byte of `word` that is `byte`, and 0 in the others.
#[inline(always)]
fn marks(word: u64, byte: u8) -> u64 {
    let difference = word ^ (ONES * u64::from(byte));
    !((((difference & (ONES * 0x7f)) + ONES * 0x7f) | difference) >> 7) & ONES
}

/// In each byte, how many of `marks` are in it or before it.
#[inline(always)]
fn running_count(marks: u64) -> u64 {
    marks.wrapping_mul(ONES)
}

/// The eight bytes from `at`, with spaces past the end.
#[inline(always)]
fn word_at(text: &[u8], at: usize) -> u64 {
    match text[at..].first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => {
            text[at..].iter().rev().fold(ONES * 0x20, |word, &byte| word << 8 | u64::from(byte))
        }
    }
}

/// Where the string ends whose first letter is at `at`, past its quote.
#[inline(always)]
pub(super) fn string_end(text: &[u8], mut at: usize) -> usize {
    while at < text.len() {
        let word = word_at(text, at);
        match marks(word, b'"') | marks(word, b'\\') {
            0 => at += 8,
            stops => {
                at += stops.trailing_zeros() as usize / 8 + 1;
                if text[at - 1] == b'"' {
                    return at;
                }
                at += 1;
            }
        }
    }
    text.len()
}

/// Where the first array or object in `text` ends, unless it is nested deeper than the limit.
pub(super) fn nested_end(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth, mut in_string) = (0, 0, 0);
    while at < text.len() {
        // A word is cut short at a backslash, and the letter after that is passed over.
        let mut word = word_at(text, at);
        let (escapes, mut step) = (marks(word, b'\\'), 8);
        if escapes != 0 {
            word &= (1 << escapes.trailing_zeros()) - 1;
            step = escapes.trailing_zeros() as usize / 8 + 2;
        }
        let inside = (running_count(marks(word, b'"')) + in_string * ONES) & ONES;
        // Square and curly brackets differ in one bit.
        let [opens, closes] =
            [b'{', b'}'].map(|bracket| marks(word | (ONES * 0x20), bracket) & !inside);
        // The depth after each byte, plus 8, which keeps it above 0.
        let depths = (depth + 8) * ONES + running_count(opens) - running_count(closes);
        let ends = marks(depths, 8) & closes;
        let too_deep = marks(depths, limits::DEPTH as u8 + 9);
        if ends | too_deep != 0 {
            return (ends.trailing_zeros() < too_deep.trailing_zeros())
                .then(|| at + ends.trailing_zeros() as usize / 8 + 1);
        }
        (at, depth, in_string) = (at + step, (depths >> 56).saturating_sub(8), inside >> 56);
    }
    Some(text.len())
}

#[test]
fn brackets_and_quotes_in_strings_are_text_wherever_they_fall_in_a_word() {
    for pad in 0..17 {
        for inner in [r#""]}\"[\\""#, r#"{"a\\\"":[[],{"é":"}"}]}"#, "1", r#""\\\\","\u005d""#] {
            let value = format!("[{}{inner}]", " ".repeat(pad));
            serde_json::from_str::<serde_json::Value>(&value).unwrap();
            for rest in ["", "]],[[\"x\"]"] {
                assert_eq!(
                    nested_end(format!("{value}{rest}").as_bytes()),
                    Some(value.len()),
                    "{value}"
                );
            }
        }
        let string = format!(r#""{}\"\\""#, "a".repeat(pad));
        assert_eq!(string_end(format!("{string},\"b\"").as_bytes(), 1), string.len());
    }
    let nested = |depth: usize| nested_end(("[".repeat(depth) + &"]".repeat(depth)).as_bytes());
    assert_eq!([nested(limits::DEPTH), nested(limits::DEPTH + 1)], [Some(2 * limits::DEPTH), None]);
}
