//! A batch of values as numbers and ids, without the way through text.

use super::cells::point;
use super::column::{Column, Raw};
use super::schema::Meaning;
use crate::number::Decimal;
use crate::text::trim;

/// A cell that is to be a number.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Missing,
    Decimal(Decimal),
    /// It stands for the shortest decimal that gives it.
    Float(f64),
}

/// A cell that is to be an id.
#[derive(Clone, Copy)]
pub(crate) enum Id<'a> {
    Whole(u64),
    Text(&'a [u8]),
}

fn float(value: f64) -> Number {
    if value.is_nan() { Number::Missing } else { Number::Float(value) }
}

impl Column<'_> {
    /// Copies a batch that has a double or a whole number in every row, and says whether it is one.
    /// A whole number from 2^53 on may be rounded.
    pub fn floats(&self, values: &mut [f64]) -> bool {
        let is_full = self.leaf.repeated == 0 && self.words.len() == values.len();
        let pairs = values.iter_mut().zip(&self.words);
        match self.leaf.meaning {
            Meaning::Double if is_full => {
                pairs.for_each(|(value, &word)| *value = f64::from_bits(word))
            }
            Meaning::Decimal(0) if is_full => {
                pairs.for_each(|(value, &word)| *value = word as i64 as f64)
            }
            _ => return false,
        }
        true
    }

    /// Gives `take` each row of the batch with its number, or with coordinate `axis` of its point.
    /// It is `None` if `take` says so, or if a cell has something else.
    #[inline]
    pub fn numbers(
        &self,
        rows: usize,
        axis: usize,
        mut take: impl FnMut(usize, Number) -> Option<()>,
    ) -> Option<()> {
        let decimal = |word: u64, scale: u8| {
            let (digits, negative) = ((word as i64).unsigned_abs(), (word as i64) < 0);
            Number::Decimal(Decimal {
                digits,
                exponent: -i32::from(scale),
                negative,
                rounded: false,
            })
        };
        let mut words = self.words.iter().enumerate();
        match (self.leaf.meaning, self.words.len() == rows) {
            _ if self.leaf.repeated > 0 => return None,
            (Meaning::Double, true) => {
                return words.try_for_each(|(row, &word)| take(row, float(f64::from_bits(word))));
            }
            (Meaning::Decimal(scale), true) => {
                return words.try_for_each(|(row, &word)| take(row, decimal(word, scale)));
            }
            _ => {}
        }
        (0..rows).try_for_each(|row| {
            let number = match (self.leaf.meaning, self.cell(row).next()) {
                (_, None) => Number::Missing,
                (Meaning::Geometry, Some(Raw::Bytes(wkb))) => float(*point(wkb).ok()?.get(axis)?),
                (Meaning::Double, Some(Raw::Word(word))) => float(f64::from_bits(word)),
                (Meaning::Single, Some(Raw::Word(word))) => {
                    float(zmij::Buffer::new().format(f32::from_bits(word as u32)).parse().ok()?)
                }
                (Meaning::Decimal(scale), Some(Raw::Word(word))) => decimal(word, scale),
                (Meaning::Unsigned, Some(Raw::Word(word))) if word as i64 >= 0 => decimal(word, 0),
                _ => return None,
            };
            take(row, number)
        })
    }

    /// Gives `take` the id in each row of the batch. It is `None` if one is empty, or is neither a
    /// text nor a count.
    #[inline]
    pub fn ids(&self, mut take: impl FnMut(Id)) -> Option<()> {
        match self.leaf.meaning {
            _ if !self.bounds.is_empty() => None,
            Meaning::Decimal(0) | Meaning::Unsigned if self.texts.is_empty() => self
                .words
                .iter()
                .try_for_each(|&word| (word as i64 >= 0).then(|| take(Id::Whole(word)))),
            Meaning::Text => self.texts.iter().try_for_each(|text| {
                let id = trim(text.data());
                (!id.is_empty() && (id.is_ascii() || str::from_utf8(id).is_ok()))
                    .then(|| take(Id::Text(id)))
            }),
            _ => None,
        }
    }
}
