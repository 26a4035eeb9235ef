//! The ways in which people write a number in a cell.

use std::borrow::Cow;
use std::str::FromStr;

use tg_geom::{ValueError, check_coordinate};

use super::angle::angle;
use super::{Decimal, Unit};
use crate::OptionError;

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
            _ => Err(OptionError("point or comma")),
        }
    }
}

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Coordinate,
    Radius,
    Longitude,
    Latitude,
    /// Minutes or seconds, in a column of their own.
    Sixtieths,
}

/// What a cell says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quantity {
    pub number: Decimal,
    pub unit: Option<Unit>,
    /// Whether a point or a comma was taken to part thousands.
    pub grouped: bool,
}

/// Why a cell is not a number. It reads as the rest of a sentence about the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("is empty, where a number is needed")]
    Empty,
    #[error("is {0}")]
    Value(#[from] ValueError),
    #[error(
        "is ambiguous: a comma may part decimals or thousands; \
         pass --decimal comma or --decimal point to name the decimal mark"
    )]
    Undecided,
    #[error("does not have the decimal mark of the other numbers (see --decimal)")]
    OtherMark,
    #[error("has an unknown unit; the units are m, km, cm, mm, mi, nmi, yd and ft")]
    UnknownUnit,
    #[error("is empty, where a unit is needed")]
    NoUnit,
    #[error(
        "has a unit, but the positions have none; give theirs with --position-unit, \
         or if they are degrees, name them with --lon and --lat"
    )]
    LoneUnit,
    #[error("has a compass letter of the other axis; are longitude and latitude swapped?")]
    OtherAxis,
    #[error("is not a number of minutes or seconds, from 0 to 60, after a whole number")]
    Sixtieths,
    #[error(
        "is not a hemisphere that suits the number: N or S for a latitude, and E or W for a \
         longitude (O may be either)"
    )]
    Hemisphere,
    #[error("is not a point, such as POINT (8.2 47.1) or \"47.1, 8.2\"")]
    NotAPoint,
}

pub(super) const NOT_A_NUMBER: Fault = Fault::Value(ValueError::NotANumber);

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

impl Measure {
    /// The largest magnitude of an angle.
    pub fn limit(self) -> f64 {
        if self == Self::Latitude { 90.0 } else { 360.0 }
    }

    pub fn check(self, number: Decimal) -> Result<(), ValueError> {
        let value = number.to_f64(0);
        match self {
            _ if value.is_infinite() => Err(ValueError::TooLarge),
            _ if value == 0.0 && number.digits != 0 => Err(ValueError::TooSmall),
            Self::Radius if value < 0.0 => Err(ValueError::Negative),
            Self::Longitude if value.abs() > self.limit() => Err(ValueError::Longitude),
            Self::Latitude if value.abs() > self.limit() => Err(ValueError::Latitude),
            _ => check_coordinate(value),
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

/// Reads a sign, digits and an exponent. Also says whether the other mark parted thousands.
pub(super) fn numeral(text: &str, mark: u8, may_group: bool) -> Option<(Decimal, bool)> {
    let negative = text.starts_with('-');
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (text, power) = match text.bytes().position(|byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (&text[..at], text[at + 1..].parse::<i64>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = match text.bytes().position(|byte| byte == mark) {
        Some(at) => (&text.as_bytes()[..at], &text.as_bytes()[at + 1..]),
        None => (text.as_bytes(), &[][..]),
    };
    let is_digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    let separator = whole.iter().copied().find(|byte| !byte.is_ascii_digit());
    if let Some(separator) = separator {
        let mut groups = whole.split(|&byte| byte == separator);
        let leads = matches!(groups.next()?, [b'1'..=b'9', rest @ ..] if rest.len() < 3);
        let follow = groups.all(|group| group.len() == 3 && is_digits(group));
        (may_group && b".,' ".contains(&separator) && leads && follow).then_some(())?;
    }
    (is_digits(fraction) && whole.len() + fraction.len() > 0).then_some(())?;

    // Any exponent this far out is refused later, whatever the digits.
    let exponent = power.clamp(-1 << 28, 1 << 28) as i32 - i32::try_from(fraction.len()).ok()?;
    let all = || whole.iter().chain(fraction).filter(|byte| byte.is_ascii_digit());
    let push = |sum: u64, &byte: &u8| sum.checked_mul(10)?.checked_add(u64::from(byte - b'0'));
    let exact = |digits, exponent| Decimal { digits, exponent, negative, rounded: false };
    let number = match all().try_fold(0, push) {
        Some(0) => exact(0, 0),
        Some(digits) => exact(digits, exponent),
        None => {
            let text: String = all().map(|&byte| char::from(byte)).collect();
            let short = text.trim_end_matches('0');
            let exponent = exponent + i32::try_from(text.len() - short.len()).ok()?;
            let value: f64 = format!("{short}e{exponent}").parse().ok()?;
            // The clamp keeps a value that f64 cannot hold apart from 0 and infinity.
            let long = Decimal { negative, ..Decimal::rounded(value.clamp(1e-300, 1e300)) };
            short.parse().map_or(long, |digits| exact(digits, exponent))
        }
    };
    Some((number, matches!(separator, Some(b'.' | b','))))
}
