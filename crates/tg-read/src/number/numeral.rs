//! Digits with a sign, a decimal mark and an exponent.

use super::Decimal;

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
