//! Parquet's values as the cells of a table.

use std::io::Write;

use super::column::Raw;
use super::schema::{Leaf, Meaning};
use crate::text::{push_quoted, trim};

const DAY_SECONDS: i64 = 86_400;

impl Leaf {
    /// Appends a cell: nothing for a null, and a list as JSON writes one.
    pub fn push_cell<'v>(
        &self,
        csv: &mut Vec<u8>,
        mut values: impl ExactSizeIterator<Item = Raw<'v>>,
    ) {
        if self.repeated == 0 || values.len() == 0 {
            return values.next().into_iter().for_each(|value| self.push(csv, value));
        }
        let mut list = Vec::new();
        for value in values {
            // Such a row is refused anyway.
            if list.len() > crate::limits::ROW_BYTES {
                break;
            }
            list.push(if list.is_empty() { b'[' } else { b',' });
            self.push(&mut list, value);
        }
        list.push(b']');
        push_quoted(csv, &list);
    }

    fn push(&self, csv: &mut Vec<u8>, value: Raw) {
        match (self.meaning, value) {
            (Meaning::Truth, Raw::Word(word)) => _ = write!(csv, "{}", word != 0),
            (Meaning::Single, Raw::Word(word)) => {
                push_float(csv, zmij::Buffer::new().format(f32::from_bits(word as u32)));
            }
            (Meaning::Half, Raw::Bytes(&[low, high])) => {
                push_double(csv, half(u16::from_le_bytes([low, high])))
            }
            (Meaning::Double, Raw::Word(word)) => push_double(csv, f64::from_bits(word)),
            (Meaning::Decimal(scale), Raw::Word(word)) => {
                push_decimal(csv, (word as i64).into(), scale)
            }
            (Meaning::Decimal(scale), Raw::Bytes(bytes @ [first, ..])) if bytes.len() <= 16 => {
                let sign = i128::from(*first as i8 >> 7);
                push_decimal(
                    csv,
                    bytes.iter().fold(sign, |sum, &byte| sum << 8 | i128::from(byte)),
                    scale,
                );
            }
            (Meaning::Date, Raw::Word(word)) => push_date(csv, (word as i32).into()),
            (Meaning::Timestamp(ticks), Raw::Word(word)) => push_time(csv, word as i64, ticks),
            (_, Raw::Word(word)) if self.is_narrow => push_decimal(csv, (word as u32).into(), 0),
            (_, Raw::Word(word)) => push_decimal(csv, word.into(), 0),
            (Meaning::Uuid, Raw::Bytes(bytes)) => {
                for (at, byte) in bytes.iter().enumerate() {
                    _ = write!(
                        csv,
                        "{}{byte:02x}",
                        if matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" }
                    );
                }
            }
            (Meaning::Text, Raw::Bytes(bytes)) => {
                push_quoted(csv, trim(String::from_utf8_lossy(bytes).as_bytes()))
            }
            (_, Raw::Bytes(bytes)) => match str::from_utf8(bytes) {
                Ok(text) if !text.contains(char::is_control) => push_quoted(csv, trim(bytes)),
                _ => {
                    csv.extend(b"0x");
                    bytes.iter().for_each(|byte| _ = write!(csv, "{byte:02x}"));
                }
            },
        }
    }
}

pub(super) fn push_double(csv: &mut Vec<u8>, value: f64) {
    push_float(csv, zmij::Buffer::new().format(value));
}

/// The shortest decimal that gives a number of 16 bits. A whole number stays as it is.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let step = 2f64.powi(exponent.max(1) - 25);
    let size = match exponent {
        0 => fraction * step,
        31 if fraction > 0.0 => f64::NAN,
        31 => f64::INFINITY,
        _ => (1024.0 + fraction) * step,
    };
    // Below a power of two the numbers are twice as dense.
    let room = if fraction == 0.0 { step / 4.0 } else { step / 2.0 };
    let mut rounded =
        (0..13).map(|places| 10f64.powi(places)).map(|power| (size * power).round() / power);
    let shortest = rounded.find(|rounded| (rounded - size).abs() < room).unwrap_or(size);
    if bits >> 15 == 1 { -shortest } else { shortest }
}

/// pandas marks a missing number as NaN.
fn push_float(csv: &mut Vec<u8>, digits: &str) {
    if digits != "NaN" {
        csv.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
    }
}

fn push_decimal(csv: &mut Vec<u8>, number: i128, scale: u8) {
    match (i64::try_from(number), usize::from(scale)) {
        (Ok(number), 0) => csv.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
        (_, scale) => {
            let (sign, width) = (if number < 0 { "-" } else { "" }, scale + 1);
            _ = write!(csv, "{sign}{:0width$}", number.unsigned_abs());
            csv.splice(csv.len() - scale..csv.len() - scale, (scale > 0).then_some(b'.'));
        }
    }
}

/// Days since 1970, counted in eras of 400 years that begin on 1 March.
fn push_date(csv: &mut Vec<u8>, days: i64) {
    let (era, day) = ((days + 719_468).div_euclid(146_097), (days + 719_468).rem_euclid(146_097));
    let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
    let day = day - (365 * year + year / 4 - year / 100);
    let month = (5 * day + 2) / 153;
    let (year, day) = (400 * era + year + month / 10, day - (153 * month + 2) / 5 + 1);
    _ = write!(csv, "{year:04}-{:02}-{day:02}", (month + 2) % 12 + 1);
}

fn push_time(csv: &mut Vec<u8>, time: i64, ticks: i64) {
    let (seconds, fraction) = (time.div_euclid(ticks), time.rem_euclid(ticks));
    push_date(csv, seconds.div_euclid(DAY_SECONDS));
    let second = seconds.rem_euclid(DAY_SECONDS);
    _ = write!(csv, "T{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60);
    if fraction > 0 {
        _ = write!(csv, ".{fraction:0width$}", width = ticks.ilog10() as usize);
    }
}

/// The x and y of a point in well-known binary, or the kind of any other geometry.
#[inline]
pub(super) fn point(mut wkb: &[u8]) -> Result<[f64; 2], &'static str> {
    const DAMAGED: &str = "a damaged geometry";
    // A second round reads the one point of a MultiPoint.
    for _ in 0..2 {
        let is_big = *wkb.split_off_first().ok_or(DAMAGED)? == 0;
        let mut take = |bytes: usize| -> Result<u64, &str> {
            let part = wkb.split_off(..bytes).ok_or(DAMAGED)?;
            Ok(match (part.first_chunk(), is_big) {
                (Some(&word), false) => u64::from_le_bytes(word),
                (_, false) => part.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
                (_, true) => part.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
            })
        };
        // ISO adds thousands for a height or a measure. PostGIS sets high bits, one for an SRID.
        let code = take(4)?;
        if code & 0x2000_0000 != 0 {
            take(4)?;
        }
        match (code & 0xffff) % 1000 {
            1 => return Ok([take(8)?, take(8)?].map(f64::from_bits)),
            4 if take(4)? == 1 => {}
            4 => return Err("MultiPoint"),
            2 | 5 => return Err("LineString"),
            3 | 6 => return Err("Polygon"),
            _ => break,
        }
    }
    Err("another geometry")
}
