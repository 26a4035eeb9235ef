//! Units of length, and exact conversion between them.

use std::fmt;
use std::str::FromStr;

use super::Decimal;
use crate::OptionError;
use crate::error::expected;

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `m`.
    Metre,
    /// `km`.
    Kilometre,
    /// `mi`: 1,609.344 m.
    Mile,
    /// `nmi`: 1,852 m.
    NauticalMile,
    /// `ft`: 0.3048 m.
    Foot,
    /// `cm`.
    Centimetre,
    /// `mm`.
    Millimetre,
    /// `yd`: 0.9144 m.
    Yard,
}

/// Each unit in the order above, with its length in tenths of a millimetre and its names. The first is its symbol.
const UNITS: [(Unit, u64, &str); 8] = [
    (Unit::Metre, 10_000, "m,metre,metres,meter,meters,metros,metri,м,米"),
    (Unit::Kilometre, 10_000_000, "km,kms,kilometre,kilometres,kilometer,kilometers,км,公里,千米"),
    (Unit::Mile, 16_093_440, "mi,mile,miles"),
    (Unit::NauticalMile, 18_520_000, "nmi,nm,nautical mile,nautical miles"),
    (Unit::Foot, 3_048, "ft,foot,feet"),
    (Unit::Centimetre, 100, "cm,centimetre,centimetres,centimeter,centimeters,см"),
    (Unit::Millimetre, 10, "mm,millimetre,millimetres,millimeter,millimeters,мм"),
    (Unit::Yard, 9_144, "yd,yds,yard,yards"),
];

impl Unit {
    /// The unit with this name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let has = |names: &str| {
            let mut known = names.as_bytes().split(|&byte| byte == b',');
            known.any(|known| known.eq_ignore_ascii_case(name.as_bytes()))
        };
        name.starts_with(char::is_alphabetic).then_some(())?;
        UNITS.into_iter().find(|(.., names)| has(names)).map(|(unit, ..)| unit)
    }

    /// The unit of this length. The feet of surveyors differ from the foot by less than maps from the ground.
    pub(crate) fn of_metres(metres: f64) -> Option<Self> {
        let is_near = |length: u64| (metres * 1e4 / length as f64 - 1.0).abs() < 2e-5;
        UNITS.into_iter().find(|unit| is_near(unit.1)).map(|unit| unit.0)
    }

    /// The symbol, and the length in tenths of a millimetre.
    fn definition(self) -> (&'static str, u64) {
        let (_, length, names) = UNITS[self as usize];
        (names.split(',').next().unwrap_or(names), length)
    }
}

/// The length of a unit in tenths of a millimetre, which names it in a saved index.
pub fn unit_code(unit: Unit) -> f64 {
    unit.definition().1 as f64
}

/// The unit with this [`unit_code`].
pub fn unit_of_code(code: f64) -> Option<Unit> {
    UNITS.into_iter().map(|(unit, ..)| unit).find(|&unit| unit_code(unit) == code)
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.definition().0)
    }
}

impl FromStr for Unit {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        Self::named(name.trim()).ok_or(expected("m, km, cm, mm, mi, nmi, yd or ft"))
    }
}

/// The factor `times` · 10^`exponent` / `over`, where `over` is prime to `times` and to ten.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    times: u64,
    exponent: i32,
    over: u64,
}

impl Ratio {
    /// The factor that turns `from` into `to`, unless that is 1.
    pub fn between(from: Unit, to: Unit) -> Option<Self> {
        let (mut times, mut over, mut exponent) = (from.definition().1, to.definition().1, 0);
        let (mut common, mut rest) = (times, over);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        (times, over) = (times / common, over / common);
        for (prime, other) in [(2, 5), (5, 2)] {
            while over % prime == 0 {
                (times, over, exponent) = (times * other, over / prime, exponent - 1);
            }
        }
        while times % 10 == 0 {
            (times, exponent) = (times / 10, exponent + 1);
        }
        (from != to).then_some(Self { times, exponent, over })
    }

    /// The factor 10^`exponent`.
    pub fn power_of_ten(exponent: i32) -> Self {
        Self { times: 1, exponent, over: 1 }
    }

    /// The product, which is exact if it is a decimal of up to 19 digits.
    pub fn apply(self, number: Decimal) -> Decimal {
        let quotient = number.digits.is_multiple_of(self.over).then(|| number.digits / self.over);
        match quotient.and_then(|digits| digits.checked_mul(self.times)) {
            Some(digits) => Decimal { digits, exponent: number.exponent + self.exponent, ..number },
            None => {
                let product = number.to_f64(self.exponent) * self.times as f64;
                Decimal::rounded(product / self.over as f64)
            }
        }
    }
}
