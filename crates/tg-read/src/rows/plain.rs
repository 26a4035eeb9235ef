//! The fast path: a row of plain numbers and plain text, read in one pass, eight bytes at a time.
//!
//! It only ever accepts a row or declines it. The general reader takes every row that it declines,
//! and must agree with it on the rest.

use std::ops::Range;

use super::{Plan, RADIUS};
use crate::columns::Form;
use crate::number::{Decimal, TENS};
use crate::table::{BLANKS, TextTable, is_line_end, skip_line_ends};
use crate::{DecimalMark, limits};

const ONES: u64 = 0x0101_0101_0101_0101;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// Reads a number into this place.
    Number(u8),
    Id,
    Skip,
}

/// What to do with each cell of a row.
pub(super) struct PlainReader {
    steps: Vec<Step>,
    delimiter: u8,
    mark: u8,
}

/// Where a row's id is, and its value if it is a short whole number.
#[derive(Default)]
pub(super) struct PlainId {
    pub range: Range<usize>,
    pub number: Option<u64>,
}

impl PlainReader {
    /// There is none if one column serves two ends, or a number takes more than a cell of its own or has to be converted.
    pub fn new(table: &TextTable, plan: &Plan) -> Option<Self> {
        plan.columns.crs.is_none().then_some(())?;
        plan.columns
            .all()
            .all(|column| matches!(column.form, Form::Number | Form::Scaled))
            .then_some(())?;
        let mut steps = vec![Step::Skip; table.titles.len()];
        let numbers =
            plan.numbers().map(|(place, column)| (column.index, Step::Number(place as u8)));
        for (column, step) in numbers.chain(plan.id.map(|column| (column, Step::Id))) {
            (std::mem::replace(&mut steps[column], step) == Step::Skip).then_some(())?;
        }
        let mark = match plan.reader.notation.mark {
            _ if !table.is_text() => b'.',
            Some(DecimalMark::Comma) if table.delimiter == b',' => return None,
            Some(DecimalMark::Comma) => b',',
            _ => b'.',
        };
        Some(Self { steps, delimiter: table.delimiter, mark })
    }

    /// Reads the row at `start`, and returns where the next begins.
    #[inline(always)]
    pub fn row(
        &self,
        text: &[u8],
        start: usize,
        numbers: &mut [Decimal; RADIUS + 1],
        id: &mut PlainId,
    ) -> Option<usize> {
        if matches!(text[start], b'#' | b'`') {
            return None;
        }
        let (mut at, mut after) = (start, self.delimiter);
        for &step in &self.steps {
            (after == self.delimiter).then_some(())?;
            at = match step {
                Step::Number(place) => {
                    self.number(text, at, &mut numbers[usize::from(place) & 3])?
                }
                Step::Id => self.id(text, at, id)?,
                Step::Skip => self.text(text, at)?.1,
            };
            after = *text.get(at)?;
            at += 1;
        }
        (is_line_end(after) && at - start <= limits::ROW_BYTES).then(|| skip_line_ends(text, at))
    }

    /// Reads `-12.5` and the like, of up to 19 digits.
    #[inline(always)]
    fn number(&self, text: &[u8], at: usize, number: &mut Decimal) -> Option<usize> {
        let negative = *text.get(at)? == b'-';
        let first = at + usize::from(negative);
        let (mut digits, mut end) = all_digits(text, first, 0)?;
        let (whole, mut places) = (end - first, 0);
        if text[end] == self.mark {
            let fraction = end + 1;
            (digits, end) = all_digits(text, fraction, digits)?;
            places = end - fraction;
        }
        *number = Decimal { digits, exponent: -(places as i32), negative, rounded: false };
        (whole > 0 && whole + places < 20).then_some(end)
    }

    #[inline(always)]
    fn id(&self, text: &[u8], at: usize, id: &mut PlainId) -> Option<usize> {
        let (number, end) = all_digits(text, at, 0)?;
        let is_whole = (1..=18).contains(&(end - at)) && text[at] != b'0';
        if is_whole && (text[end] == self.delimiter || is_line_end(text[end])) {
            *id = PlainId { range: at..end, number: Some(number) };
            return Some(end);
        }
        let (range, end) = self.text(text, at)?;
        *id = PlainId { range, number: None };
        Some(end)
    }

    /// The inside and the end of a cell that has no quote or control character in it.
    #[inline(always)]
    fn text(&self, text: &[u8], at: usize) -> Option<(Range<usize>, usize)> {
        let end = next_stop(text, at, self.delimiter)?;
        match text[end] {
            b'"' if end == at => {
                let close = next_stop(text, at + 1, b'"')?;
                (text[close] == b'"').then_some((at + 1..close, close + 1))
            }
            _ => (end > at || self.delimiter != BLANKS).then_some((at..end, end)),
        }
    }
}

#[inline(always)]
fn word(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(text.get(at..at + 8)?.try_into().ok()?))
}

/// The next `stop`, quote or control character.
#[inline(always)]
fn next_stop(text: &[u8], mut at: usize, stop: u8) -> Option<usize> {
    // A borrow can flag a byte wrongly only after one that is flagged rightly.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    loop {
        let word = word(text, at)?;
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        match (equal(stop) | equal(b'"') | below(word, b' ')) & (ONES * 0x80) {
            0 => at += 8,
            flags => return Some(at + flags.trailing_zeros() as usize / 8),
        }
    }
}

/// Appends the digits at `at` to `sum`, wrapping, and returns where they end.
#[inline(always)]
fn all_digits(text: &[u8], mut at: usize, mut sum: u64) -> Option<(u64, usize)> {
    loop {
        let values = word(text, at)? ^ (ONES * u64::from(b'0'));
        let others = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            // Shifting the digits to the top leaves leading zeros below them.
            let digits = eight_digits(values << 8 << (56 - 8 * count));
            return Some((sum.wrapping_mul(TENS[count]).wrapping_add(digits), at + count));
        }
        (sum, at) = (sum.wrapping_mul(TENS[8]).wrapping_add(eight_digits(values)), at + 8);
    }
}

/// Joins neighbouring digits, then pairs, then fours. The lowest byte is the leading digit.
#[inline(always)]
fn eight_digits(values: u64) -> u64 {
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
