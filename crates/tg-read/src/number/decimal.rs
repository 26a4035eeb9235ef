//! A decimal number, and its nearest f64 at any power of ten.

/// f64 holds every whole number of a magnitude below this.
pub const EXACT_BELOW: f64 = (1u64 << 53) as f64;

/// The powers of ten that a u64 holds.
pub(crate) const TENS: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// The powers of ten that an f64 holds.
const FLOAT_TENS: [f64; 23] = {
    let (mut powers, mut index) = ([1.0; 23], 1);
    while index < powers.len() {
        powers[index] = 10.0 * powers[index - 1];
        index += 1;
    }
    powers
};

/// ±`digits` · 10^`exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    /// Its digits, as a whole number.
    pub digits: u64,
    /// The power of ten that they are multiplied by.
    pub exponent: i32,
    /// Whether it has a minus, which 0 may too.
    pub negative: bool,
    /// Whether this only stands for the f64 nearest to a number that has too many digits.
    pub rounded: bool,
}

impl Decimal {
    /// A decimal whose nearest f64 is the finite `value`.
    pub fn rounded(value: f64) -> Self {
        let text = format!("{:.17e}", value.abs());
        let (digits, exponent) = text.split_once('e').unwrap_or_default();
        let digits = digits.replace('.', "").parse().unwrap_or(0);
        let exponent = exponent.parse().unwrap_or(0) - 17;
        Self { digits, exponent, negative: value < 0.0, rounded: true }
    }

    /// The shortest decimal whose nearest f64 is the finite `value`, which is how it prints.
    pub fn printed(value: f64) -> Self {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = (whole.bytes().chain(fraction.bytes()))
            .fold(0, |digits, digit| 10 * digits + u64::from(digit - b'0'));
        let exponent = exponent.parse().unwrap_or(0) - fraction.len() as i32;
        Self { digits, exponent, negative: value < 0.0, rounded: false }
    }

    /// The least power of ten that makes this a whole number; `i32::MIN` for 0.
    pub fn places(self) -> i32 {
        if self.digits == 0 {
            return i32::MIN;
        }
        let (mut digits, mut places) = (self.digits, -self.exponent);
        while digits % 10 == 0 {
            (digits, places) = (digits / 10, places - 1);
        }
        places
    }

    /// The product, which is exact if it has up to 19 digits.
    pub fn times(self, other: Self) -> Self {
        let mut digits = u128::from(self.digits) * u128::from(other.digits);
        let mut exponent = self.exponent + other.exponent;
        while digits > u128::from(u64::MAX) && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let negative = self.negative != other.negative;
        match u64::try_from(digits) {
            Ok(0) => Self::default(),
            Ok(digits) => {
                Self { digits, exponent, negative, rounded: self.rounded | other.rounded }
            }
            Err(_) => {
                let value = format!("{digits}e{exponent}").parse().unwrap_or(f64::MAX);
                Self { negative, ..Self::rounded(value.min(f64::MAX)) }
            }
        }
    }

    /// The f64 nearest to this times 10^`shift`.
    #[inline(always)]
    pub fn to_f64(self, shift: i32) -> f64 {
        let exponent = self.exponent + shift;
        // One operation on two exact values rounds correctly.
        let magnitude = match FLOAT_TENS.get(exponent.unsigned_abs() as usize) {
            Some(power) if self.digits < 1 << 53 => {
                let digits = self.digits as i64 as f64;
                if exponent >= 0 { digits * power } else { digits / power }
            }
            _ => nearest(self.digits, exponent),
        };
        f64::from_bits(magnitude.to_bits() | u64::from(self.negative) << 63)
    }
}

#[inline(never)]
fn nearest(digits: u64, exponent: i32) -> f64 {
    match TENS.get(exponent.unsigned_abs() as usize) {
        _ if digits == 0 => 0.0,
        // A quotient of 63 or 64 bits, the last standing for any remainder, rounds as the true one.
        Some(&power) if exponent <= 0 => {
            let (up, down) = (digits.leading_zeros(), power.leading_zeros());
            let (dividend, divisor) = (u128::from(digits << up) << 63, u128::from(power << down));
            let quotient = (dividend / divisor) as u64;
            let inexact = u128::from(quotient) * divisor != dividend;
            let two_power = f64::from_bits(u64::from(1023 + down - up - 63) << 52);
            (quotient | u64::from(inexact)) as f64 * two_power
        }
        _ => format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN),
    }
}

/// `value` · 10^`places`, correctly rounded if `value` is a whole number below 2^53.
pub fn shifted(value: f64, places: i32) -> f64 {
    match FLOAT_TENS.get(places.unsigned_abs() as usize) {
        Some(power) if places >= 0 => value * power,
        Some(power) => value / power,
        None => format!("{value}e{places}").parse().unwrap_or(value),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(tg_testkit::seeded(20_000))]

        #[test]
        fn rounds_as_the_standard_library(bits: u64, drop in 0..24u32, exponent in -30..25i32) {
            let decimal = Decimal { digits: bits >> drop, exponent, ..Decimal::default() };
            let expected: f64 = format!("{}e{exponent}", decimal.digits).parse().unwrap();
            prop_assert_eq!(decimal.to_f64(0), expected);
            prop_assert_eq!(Decimal::rounded(-expected).to_f64(0), -expected);
        }
    }

    #[test]
    fn halfway_cases_round_to_even() {
        let tenths = |digits| Decimal { digits, exponent: -1, ..Decimal::default() }.to_f64(0);
        assert_eq!(tenths(90_071_992_547_409_930), 9_007_199_254_740_992.0);
        assert_eq!(tenths(90_071_992_547_409_931), 9_007_199_254_740_994.0);
        assert_eq!(tenths(90_071_992_547_409_950), 9_007_199_254_740_996.0);
    }
}
