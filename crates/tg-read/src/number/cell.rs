//! The ways in which people write a number in a cell.

use std::borrow::Cow;
use std::str::FromStr;

use tg_geom::ValueError;

use super::angle::angle;
use super::measure::NOT_A_NUMBER;
use super::numeral::numeral;
use super::{Decimal, Fault, Measure, Unit};
use crate::OptionError;
use crate::error::expected;

/// What parts a number's whole digits from its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(expected("point or comma")),
        }
    }
}

/// What a cell says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quantity {
    pub number: Decimal,
    pub unit: Option<Unit>,
    /// Whether a point or a comma was taken to part thousands.
    pub grouped: bool,
}

/// How a file writes its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Notation {
    /// While this is unknown, a lone point is decimal and a comma is [`Fault::Undecided`].
    pub mark: Option<DecimalMark>,
}

impl Notation {
    /// Reads a trimmed cell, and checks that its value suits `measure`.
    pub fn read(self, cell: &[u8], measure: Measure) -> Result<Quantity, Fault> {
        let text = plain_letters(cell);

        let (mark, other) = match self.mark {
            Some(DecimalMark::Comma) => (b',', b'.'),
            _ => (b'.', b','),
        };
        let quantity = match (quantity(&text, measure, mark), self.mark) {
            (Ok(_), None) if text.contains(',') => Err(Fault::Undecided),
            (Err(NOT_A_NUMBER), known) if quantity(&text, measure, other).is_ok() => {
                Err(if known.is_some() { Fault::OtherMark } else { Fault::Undecided })
            }
            (result, _) => result,
        }?;
        measure.check(quantity.number)?;
        Ok(quantity)
    }

    /// The decimal mark that a cell must have, if it is a number with only one of them.
    pub fn evidence(cell: &[u8], measure: Measure) -> Option<DecimalMark> {
        let text = plain_letters(cell);
        match [b'.', b','].map(|mark| quantity(&text, measure, mark).is_ok()) {
            [true, false] => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// Whether a cell is a number of any kind, which no column name is.
pub(crate) fn is_numeric(cell: &[u8]) -> bool {
    let text = plain_letters(cell);
    let reads = |measure| b".,".iter().any(|&mark| quantity(&text, measure, mark).is_ok());
    [Measure::Coordinate, Measure::Longitude, Measure::Latitude].into_iter().any(reads)
}

/// Whether a cell says that it has no value.
pub(crate) fn is_missing(cell: &[u8]) -> bool {
    let words = ["", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—", "<na>", "\\N"];
    words.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}

/// Replaces typographic signs and full-width digits.
fn plain_letters(cell: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(cell).unwrap_or("?");
    let plain = |letter: char| match letter {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{2019}' | '\u{2032}' => '\'',
        '\u{201d}' | '\u{2033}' => '"',
        'º' | '˚' | '度' => '°',
        '分' => '\'',
        '秒' => '"',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(plain).collect() }
}

fn quantity(text: &str, measure: Measure, mark: u8) -> Result<Quantity, Fault> {
    if text.is_empty() {
        return Err(Fault::Empty);
    }
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        let word = text.trim_start_matches(['+', '-']).to_lowercase();
        let is_infinite = ["inf", "infinity", "∞"].contains(&word.as_str());
        return Err(if is_infinite { ValueError::Infinite.into() } else { NOT_A_NUMBER });
    }
    if matches!(measure, Measure::Longitude | Measure::Latitude) {
        return Ok(Quantity { number: angle(text, measure, mark)?, unit: None, grouped: false });
    }
    if measure == Measure::Sixtieths {
        let digits = text.trim_end_matches(['\'', '"', ' ']);
        let (number, _) = numeral(digits, mark, false).ok_or(NOT_A_NUMBER)?;
        return Ok(Quantity { number, unit: None, grouped: false });
    }
    let digits = text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == ' ');
    let (number, grouped) = numeral(digits, mark, true).ok_or(NOT_A_NUMBER)?;
    let unit = match text[digits.len()..].trim_start() {
        "" => None,
        name => Some(Unit::named(name).ok_or(Fault::UnknownUnit)?),
    };
    Ok(Quantity { number, unit, grouped })
}
