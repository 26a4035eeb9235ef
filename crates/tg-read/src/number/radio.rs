//! The figures of a radio, with their units.

use std::str::FromStr;

use super::{Decimal, Measure, Notation, Ratio, Unit};
use crate::OptionError;
use crate::error::expected;

/// The gain of a half-wave dipole, in dBi.
const DIPOLE: f64 = 2.15;

/// What each site has of a radio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// Of the antenna above the ground, in metres.
    Height,
    /// In dBm.
    Power,
    /// In dBi.
    Gain,
    /// In dBm.
    Sensitivity,
}

impl Figure {
    /// Each, in the order in which arrays hold them.
    pub const ALL: [Self; 4] = [Self::Height, Self::Power, Self::Gain, Self::Sensitivity];

    /// Its name, which is also that of its option.
    pub fn name(self) -> &'static str {
        ["height", "power", "gain", "sensitivity"][self as usize]
    }

    /// Its own unit.
    pub fn unit(self) -> &'static str {
        ["m", "dBm", "dBi", "dBm"][self as usize]
    }

    /// What a value must be, as the end of a sentence.
    pub(crate) fn expectation(self) -> &'static str {
        match self {
            Self::Height => "a height above the ground of 0 or more, such as 2m or 30ft",
            Self::Power => "a power such as 20dBm, 0.1W or 100mW",
            Self::Gain => "a gain such as 2dBi or 3dBd",
            Self::Sensitivity => "a sensitivity below 0 dBm, such as -131.5dBm",
        }
    }

    /// Whether it can be in `unit`.
    pub(crate) fn has_unit(self, unit: &str) -> bool {
        let small = Decimal { digits: 1, exponent: -9, ..Decimal::default() };
        !unit.is_empty() && self.converted(small, unit).is_some()
    }

    /// A number in `unit` as one in its own, which is also that of a number without.
    fn converted(self, number: Decimal, unit: &str) -> Option<f64> {
        let (value, unit) = (number.to_f64(0), unit.to_lowercase());
        match (self, unit.as_str()) {
            (_, "") | (Self::Gain, "db" | "dbi") => Some(value),
            (Self::Gain, "dbd") => Some(value + DIPOLE),
            (Self::Gain, _) => None,
            (Self::Height, _) => {
                let ratio = Ratio::between(Unit::named(&unit)?, Unit::Metre);
                Some(ratio.map_or(number, |ratio| ratio.apply(number)).to_f64(0))
            }
            (_, "dbm") => Some(value),
            (_, "dbw") => Some(value + 30.0),
            (_, "mw") => Some(10.0 * value.log10()),
            (_, "w" | "watt" | "watts") => Some(10.0 * value.log10() + 30.0),
            (_, "kw") => Some(10.0 * value.log10() + 60.0),
            _ => None,
        }
    }

    /// The value of a text whose unit is `usual` unless it has its own, and whether it has either.
    pub(crate) fn read(self, text: &str, usual: &str, notation: Notation) -> Option<(f64, bool)> {
        let (number, own) = number_and_unit(text, notation)?;
        let unit = if own.is_empty() { usual } else { own };
        let value = self.converted(number, unit).filter(|value| value.is_finite())?;
        let is_possible = match self {
            Self::Height => value >= 0.0,
            Self::Sensitivity => value < 0.0,
            Self::Power | Self::Gain => true,
        };
        is_possible.then_some((value + 0.0, !unit.is_empty()))
    }

    fn parse(self, text: &str) -> Result<(f64, bool), OptionError> {
        self.read(text, "", Notation::default()).ok_or(expected(self.expectation()))
    }
}

/// A number that can have only one decimal mark is read with that.
fn number_and_unit(text: &str, notation: Notation) -> Option<(Decimal, &str)> {
    let text = text.trim();
    let digits = text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == ' ');
    let mark = Notation::evidence(digits.as_bytes(), Measure::Coordinate).or(notation.mark);
    let quantity = Notation { mark }.read(digits.as_bytes(), Measure::Coordinate).ok()?;
    Some((quantity.number, text[digits.len()..].trim_start()))
}

/// The power that a radio sends, such as `20dBm`, `0.1W` or `100mW`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power {
    pub(crate) dbm: f64,
    pub(crate) has_unit: bool,
}

impl FromStr for Power {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        Figure::Power.parse(text).map(|(dbm, has_unit)| Self { dbm, has_unit })
    }
}

/// The weakest signal that a radio receives, such as `-131.5dBm`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sensitivity(pub(crate) f64);

impl FromStr for Sensitivity {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        Figure::Sensitivity.parse(text).map(|(dbm, _)| Self(dbm))
    }
}

/// A gain or a margin, such as `10dB`, `2dBi` or `3dBd`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decibels(f64);

impl Decibels {
    /// The number of dB; for a gain, of dBi.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl FromStr for Decibels {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let error = |_| expected("decibels, such as 10dB, 2dBi or 3dBd");
        Figure::Gain.parse(text).map(|(decibels, _)| Self(decibels)).map_err(error)
    }
}

/// A frequency with its unit, such as `868MHz` or `2.4GHz`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frequency(f64);

impl Frequency {
    /// The number of hertz.
    pub fn hertz(self) -> f64 {
        self.0
    }
}

impl FromStr for Frequency {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let hertz = |(number, unit): (Decimal, &str)| {
            let thousands = ["hz", "khz", "mhz", "ghz"]
                .iter()
                .position(|known| unit.eq_ignore_ascii_case(known))?;
            Some(number.to_f64(3 * thousands as i32)).filter(|&hertz| hertz > 0.0)
        };
        let found = number_and_unit(text, Notation::default()).and_then(hertz);
        found.map(Self).ok_or(expected("a frequency with its unit, such as 868MHz or 2.4GHz"))
    }
}
