//! Numbers and names as a map shows them.

/// `text` for an HTML or XML element. What XML forbids or would not show becomes U+FFFD.
pub fn escaped(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_unfit, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` cut to `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.to_owned();
    }
    text.chars().take(most - 1).chain(['…']).collect()
}

/// `1234` as `1,234`.
pub fn grouped(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `1 site`, `2 sites`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A multiple of a round step, without the digits that rounding added.
pub fn tidy(value: f64) -> String {
    let value = format!("{value:.13e}").parse().unwrap_or(value) + 0.0;
    let is_plain = value == 0.0 || (1e-6..1e12).contains(&value.abs());
    if is_plain { format!("{value}") } else { format!("{value:e}") }
}

/// The largest of 1, 2 or 5 times a power of ten that is at most `limit`.
pub fn round_step(limit: f64) -> f64 {
    let power = 10f64.powf(limit.log10().floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&step| step <= limit).unwrap_or(power)
}

/// A length with its unit, which may be empty.
pub fn with_unit(length: f64, unit: &str) -> String {
    match unit {
        "" => tidy(length),
        "m" if length >= 1000.0 => format!("{} km", tidy(length / 1000.0)),
        _ => format!("{} {unit}", tidy(length)),
    }
}

pub fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

/// A length to three digits.
pub fn roughly(length: f64, unit: &str) -> String {
    with_unit(three_digits(length), unit)
}
