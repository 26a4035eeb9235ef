//! What the options do to the radii, on the decimals as they were typed.

use super::{Guesses, NumberReader};
use crate::message::Flag;
use crate::number::{Decimal, Fault, Ratio};
use crate::options::has_radios;
use crate::{Length, Message, ReadOptions, Unit, flag, message};

/// The radius in metres of a radio that has none. It spans the globe at any sensible factor.
const UNLIMITED: Decimal = Decimal { digits: 1, exponent: 15, negative: false, rounded: false };

/// Replaces, multiplies and caps a radius, in that order. The lengths are in the network's unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RadiusRule {
    /// The radius of a site that has none.
    pub(crate) default: Option<Decimal>,
    set: Option<Decimal>,
    factor: Option<Decimal>,
    cap: Option<Decimal>,
    /// Defaults and replacements for some rows, among which a [`RadiusChoice`] chooses.
    for_rows: [Vec<Decimal>; 2],
}

/// The places, from 1, of the last of `radius_for_rows` and of `set_radius_for_rows` that a row matches.
pub type RadiusChoice = [u32; 2];

impl RadiusRule {
    /// The rule for radii that are read already, and are in `unit`.
    ///
    /// # Errors
    /// If an option is out of range, or its length cannot be converted.
    pub fn for_sites(options: &ReadOptions, unit: Option<Unit>) -> Result<Self, Message> {
        let bare = ReadOptions {
            radius: None,
            radius_for_rows: Vec::new(),
            unit: None,
            ..options.clone()
        };
        Self::new(&bare, unit, &mut Guesses::default())
    }

    /// The rule for a file whose lengths are in `unit`.
    pub(crate) fn new(
        options: &ReadOptions,
        unit: Option<Unit>,
        guesses: &mut Guesses,
    ) -> Result<Self, Message> {
        let lists = [&options.radius_for_rows, &options.set_radius_for_rows];
        let of_rows = lists.into_iter().flatten().map(|one| one.value);
        let mut replacing =
            [options.radius, options.new_radius()].into_iter().flatten().chain(of_rows);
        guesses.radius_has_unit |= replacing.any(|length| length.0.unit.is_some());
        let mut length = |flag: Flag, length: Option<Length>| {
            let converted = length.map(|length| convert(length, options.unit, unit, guesses));
            converted.transpose().map_err(|fault| message!(flag, " ", Message::from(fault)))
        };
        if options.scale_radius.is_some_and(|factor| !(factor >= 0.0 && factor.is_finite())) {
            return Err(message!(flag::SCALE_RADIUS, " needs a factor of 0 or more, such as 0.8"));
        }
        let unneeded = match options.links {
            Some(_) => Some(Decimal::default()),
            None => has_radios(options).then_some(UNLIMITED),
        };
        let mut for_rows = [Vec::new(), Vec::new()];
        for (at, flag) in [flag::RADIUS, flag::SET_RADIUS].into_iter().enumerate() {
            for one in lists[at].iter().filter(|_| !options.positions_only) {
                for_rows[at].extend(length(flag, Some(one.value))?);
            }
        }
        Ok(Self {
            for_rows,
            default: length(flag::RADIUS, options.radius)?.or(unneeded),
            set: length(flag::SET_RADIUS, options.new_radius())?,
            factor: options.scale_radius.map(Decimal::printed),
            cap: length(flag::MAX_RADIUS, options.max_radius)?,
        })
    }

    /// Whether any radius may come out otherwise than it went in.
    pub fn changes_radii(&self) -> bool {
        self.set.or(self.factor).or(self.cap).is_some() || !self.for_rows[1].is_empty()
    }

    /// The radius that replaces a row's own, if one does.
    pub fn replacement(&self, choice: RadiusChoice) -> Option<Decimal> {
        self.chosen(1, choice).or(self.set)
    }

    /// The radius of a row that has none.
    pub(crate) fn default_for(&self, choice: RadiusChoice) -> Option<Decimal> {
        self.chosen(0, choice).or(self.default).or(self.replacement(choice))
    }

    fn chosen(&self, list: usize, choice: RadiusChoice) -> Option<Decimal> {
        self.for_rows[list].get((choice[list] as usize).checked_sub(1)?).copied()
    }

    /// What becomes of the radius of a row that no value is singled out for.
    pub(crate) fn apply(&self, radius: Decimal) -> Decimal {
        self.apply_to(radius, RadiusChoice::default())
    }

    /// What becomes of a row's radius.
    #[inline]
    pub fn apply_to(&self, radius: Decimal, choice: RadiusChoice) -> Decimal {
        let radius = self.replacement(choice).unwrap_or(radius);
        let radius = self.factor.map_or(radius, |factor| radius.times(factor));
        self.cap.filter(|cap| cap.to_f64(0) <= radius.to_f64(0)).unwrap_or(radius)
    }
}

/// `length` in the unit `to`. If it has no unit of its own it is in `bare`, or else in `to`.
///
/// # Errors
/// If it has a unit other than metres, and `to` is not known. The message is the rest of a sentence.
pub fn length_in(length: Length, bare: Option<Unit>, to: Option<Unit>) -> Result<f64, Message> {
    Ok(convert(length, bare, to, &mut Guesses::default())?.to_f64(0))
}

fn convert(
    length: Length,
    bare: Option<Unit>,
    to: Option<Unit>,
    guesses: &mut Guesses,
) -> Result<Decimal, Fault> {
    let ratio = bare.zip(to).and_then(|(from, to)| Ratio::between(from, to));
    NumberReader::new(None, to).convert(length.0, ratio, guesses)
}
