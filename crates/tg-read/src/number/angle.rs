//! The ways in which people write a longitude or a latitude.

use super::measure::NOT_A_NUMBER;
use super::numeral::numeral;
use super::{Decimal, Fault, Measure};

/// Reads `-48.1`, `48.1°`, `48.1S`, `S 48.1`, `48°06'00"S`, `-48:06:00`, `48-06-00S` or `480600S`.
pub(super) fn angle(text: &str, measure: Measure, mark: u8) -> Result<Decimal, Fault> {
    let text = ["degrees", "deg"].iter().find_map(|word| text.strip_suffix(word)).unwrap_or(text);
    // In `48d06m00s` the last letter is no compass point.
    let spelled;
    let parts = text.split_once(" deg ").or(text.split_once('d'));
    let text = match parts.filter(|(_, rest)| rest.contains(['m', '\''])) {
        Some((degrees, rest)) => {
            spelled = format!("{degrees}°{}", rest.replacen('m', "'", 1).replacen('s', "\"", 1));
            &spelled
        }
        None => text,
    };
    let is_compass = |letter: char| "NSEWnsew".contains(letter);
    let (compass, rest) = match (text.strip_prefix(is_compass), text.strip_suffix(is_compass)) {
        (Some(rest), _) => (Some(&text[..1]), rest.trim()),
        (_, Some(rest)) => (Some(&text[rest.len()..]), rest.trim()),
        _ => (None, text.trim()),
    };
    // With nothing to mark its parts, "1 23" is more likely a slip than 1°23'.
    let has_parts = compass.is_some() || rest.contains(['°', ':']) || rest.split(' ').count() == 3;
    let has_dashes = compass.is_some() && !rest.starts_with('-') && !rest.contains(['e', 'E']);
    let parts_at =
        |letter| (has_parts && "°'\": ".contains(letter)) || (has_dashes && letter == '-');
    let number = match compass.and_then(|_| unpacked(rest, measure, mark)) {
        Some(parts) => sum(parts.into_iter(), mark),
        None => sum(rest.split(parts_at), mark),
    }?;
    let Some(compass) = compass else { return Ok(number) };
    let is_negative = is_negative_side(compass, measure).ok_or(Fault::OtherAxis)?;
    // In one cell, a minus and a `W` may be meant to cancel.
    in_hemisphere(number, is_negative).filter(|_| !number.negative).ok_or(NOT_A_NUMBER)
}

fn sum<'a>(parts: impl Iterator<Item = &'a str>, mark: u8) -> Result<Decimal, Fault> {
    let mut parts = parts.filter(|part| !part.is_empty()).map(|part| numeral(part, mark, false));
    let (degrees, _) = parts.next().flatten().ok_or(NOT_A_NUMBER)?;
    let mut sixtieths = [Decimal::default(); 2];
    for (at, part) in parts.enumerate() {
        let (part, _) = part.filter(|part| !part.0.negative).ok_or(NOT_A_NUMBER)?;
        *sixtieths.get_mut(at).ok_or(NOT_A_NUMBER)? = part;
    }
    sexagesimal(degrees, sixtieths).map_err(|_| NOT_A_NUMBER)
}

/// The parts of `DDMM.m` or `DDMMSS.s`, as aviation and NMEA write them. A longitude has three D.
fn unpacked(text: &str, measure: Measure, mark: u8) -> Option<[&str; 3]> {
    let whole = text.split(char::from(mark)).next()?;
    let degrees = if measure == Measure::Latitude { 2 } else { 3 };
    whole.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
    match whole.len().checked_sub(degrees)? {
        2 => Some([&text[..degrees], &text[degrees..], ""]),
        4 => Some([&text[..degrees], &text[degrees..degrees + 2], &text[degrees + 2..]]),
        _ => None,
    }
}

/// Degrees with their minutes and seconds. A minus on any part is on all of it, since 0 degrees often
/// lose theirs. The error says which of the two is wrong.
pub(crate) fn sexagesimal(degrees: Decimal, sixtieths: [Decimal; 2]) -> Result<Decimal, usize> {
    let (mut number, mut last) = (degrees, degrees);
    for (at, part) in sixtieths.into_iter().enumerate().filter(|part| part.1.digits != 0) {
        let (sum, value) = (number.to_f64(0).abs(), part.to_f64(0).abs());
        // Rounding to whole seconds leaves some at 60.
        if last.places() > 0 || value > 60.0 {
            return Err(at);
        }
        (number, last) = (Decimal::rounded((sum + value / [60.0, 3600.0][at]).min(f64::MAX)), part);
    }
    Ok(Decimal {
        negative: degrees.negative || sixtieths.iter().any(|part| part.negative),
        ..number
    })
}

/// Whether `word` is the south or the west; `None` if it is no side of this axis. `O` is none, since
/// it is the east in German and the west in French.
pub(crate) fn is_negative_side(word: &str, measure: Measure) -> Option<bool> {
    let sides = match measure {
        Measure::Latitude => ["n north nord norte noord с 北", "s south sud süd sur sul zuid ю 南"],
        _ => ["e east est este leste ost oost в 東 东", "w west ouest oeste ovest з 西"],
    };
    let word = word.to_lowercase();
    sides.iter().position(|side| side.split(' ').any(|known| known == word)).map(|side| side == 1)
}

/// [`is_negative_side`] for a word that names the sides of both axes, such as `SW`.
pub(crate) fn is_negative_quadrant(word: &str, measure: Measure) -> Option<bool> {
    let (first, second) = word.split_at_checked(1)?;
    let [south, west] = [(first, Measure::Latitude), (second, Measure::Longitude)]
        .map(|(letter, measure)| is_negative_side(letter, measure));
    south.zip(west).map(|(south, west)| if measure == Measure::Latitude { south } else { west })
}

/// `number` on one side of 0, unless its own minus says otherwise.
pub(crate) fn in_hemisphere(number: Decimal, is_negative: bool) -> Option<Decimal> {
    (is_negative || !number.negative).then_some(Decimal { negative: is_negative, ..number })
}
