//! What the name of a column says about it.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::axis::{self, Axis, Part};
use super::words::{self, is_among};
use super::{Match, Role};
use crate::Unit;
use crate::number::{Measure, is_negative_side};

/// The letters of a name that are read.
const LONGEST: usize = 200;

/// A column's name as lower-case words.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    /// Without the unit.
    words: Vec<String>,
    all: Vec<String>,
    pub unit: Option<Unit>,
    /// What stands where a unit would, and is none that can be converted.
    pub other_unit: Option<String>,
    pub is_degrees: bool,
    pub axis: Option<Axis>,
}

/// `text` without the accents on Latin letters, and with spaces around the words of [`words::UNSPACED`].
fn plain(text: &str) -> String {
    let mut last = ' ';
    let is_kept = |&letter: &char| {
        let is_accent = is_combining_mark(letter) && last.is_ascii();
        last = if is_accent { last } else { letter };
        !is_accent
    };
    let letters: String = text.chars().take(LONGEST).nfkd().filter(is_kept).nfc().collect();
    let (mut spaced, mut rest) = (String::new(), letters.as_str());
    while let Some(letter) = rest.chars().next() {
        let word = words::UNSPACED.split(' ').find(|word| rest.starts_with(word));
        let length = word.map_or(letter.len_utf8(), str::len);
        let gap = if word.is_some() { " " } else { "" };
        spaced.extend([gap, &rest[..length], gap]);
        rest = &rest[length..];
    }
    spaced
}

fn split(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for letter in text.chars().take(LONGEST) {
        let is_new = !last.is_alphanumeric() || (last.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if !is_new => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        last = letter;
    }
    words.into_iter().flat_map(parted).collect()
}

/// Letter case may be all that parted the words of `rangeKm` or `maxRange`, and it is often lost.
fn parted(word: String) -> Vec<String> {
    let at_stem = |stem: &str| {
        let (before, after) = word.split_once(stem)?;
        let fits = (before.is_empty() || is_among(before, words::OF_RADIUS))
            && (after.is_empty()
                || Unit::named(after).is_some()
                || is_among(after, words::OF_RADIUS));
        fits.then(|| {
            [before, stem, after]
                .into_iter()
                .filter(|part| !part.is_empty())
                .map(String::from)
                .collect()
        })
    };
    words::RADIUS.split(' ').find_map(at_stem).unwrap_or_else(|| vec![word])
}

fn is_radius(word: &str) -> bool {
    is_among(word, words::RADIUS) || is_among(word, words::RADIUS_TOO)
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The end of a name such as `range (1000 ft)` or `range [x100 m]`, which is a multiple of a unit.
fn multiple_of_unit(text: &str) -> Option<&str> {
    let (_, inside) = text.trim_end().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    let power = inside.trim_start_matches(['x', '×', '*', ' ']).strip_prefix("10")?;
    Unit::named(power.trim_start_matches('0').trim_start()).map(|_| inside)
}

/// Takes the unit out of `words`: the last word, or one inside as in `range_km_max`.
fn take_unit(words: &mut Vec<String>, text: &str) -> Option<Unit> {
    let is_unit = |at: usize| Unit::named(&words[at]).is_some();
    // `meter_id` has none.
    let is_length = words.iter().any(|word| is_among(word, words::RADIUS))
        || words.first().is_some_and(|word| is_among(word, words::FLAT_AXES));
    // `Range at 30 ft` speaks of a height, and `Range on 70 cm` of a band.
    let is_of_other = |at: usize| match &words[..at] {
        [.., link, number] if is_among(link, words::AT) && is_number(number) => {
            let is_short = ["m", "cm", "ft", "feet"].contains(&&*words[at]);
            is_short
                && !["(", "["].iter().any(|open| text.contains(&format!("{open}{}", words[at])))
        }
        _ => false,
    };
    let places = (0..words.len()).filter(|&at| is_unit(at) && !is_of_other(at));
    let at = places
        .filter(|&at| is_length || at + 1 == words.len())
        .max_by_key(|&at| (at == 0 || !is_number(&words[at - 1]), at))?;
    let unit = Unit::named(&words.remove(at));
    let before = |words: &[String], at: usize, word: &str| at > 0 && words[at - 1] == word;
    let is_nautical = before(words, at, "nautical");
    let start = at - usize::from(is_nautical);
    words.drain(start - usize::from(before(words, start, "in"))..at);
    if is_nautical { Some(Unit::NauticalMile) } else { unit }
}

impl Name {
    pub fn new(text: &str) -> Self {
        let all = if text.is_ascii() { split(text) } else { split(&plain(text)) };
        let mut words = all.clone();
        let has_degrees = words.pop_if(|word| is_among(word, words::DEGREES)).is_some();
        let multiple = multiple_of_unit(text);
        words.truncate(words.len().saturating_sub(multiple.map_or(0, |end| split(end).len())));
        let is_in_feet = text.trim_end().ends_with("(')").then_some(Unit::Foot);
        let unit = if has_degrees { None } else { take_unit(&mut words, text) };
        let unit = unit.or(is_in_feet.filter(|_| all.iter().any(|word| is_radius(word))));
        // `X (EPSG)` names a map and `Range (max)` a kind, but most words in brackets are units.
        let speaks_of_radius = words.iter().any(|word| is_among(word, words::RADIUS));
        let is_flat_axis = words.len() == 2 && is_among(&words[0], words::FLAT_AXES);
        let is_other_unit = |word: &&String| {
            let is_bracketed = text.trim_end().ends_with([')', ']'])
                && text.rsplit(['(', '[']).next().is_some_and(|inside| split(inside).len() == 1)
                && word.chars().all(char::is_alphabetic)
                && (speaks_of_radius || word.len() == 2 || text.contains(word.as_str()))
                && !is_among(word, words::OF_RADIUS)
                && !is_among(word, words::OF_POSITION)
                && (speaks_of_radius || is_flat_axis)
                && !is_among(word, words::HEMISPHERE);
            is_bracketed || is_among(word, words::OTHER_UNITS)
        };
        let last = words.last().filter(|_| unit.is_none() && !has_degrees && words.len() > 1);
        let other_unit = last.filter(is_other_unit).cloned();
        words.truncate(words.len() - usize::from(other_unit.is_some()));
        let other_unit = other_unit.or(multiple.filter(|_| unit.is_none()).map(String::from));
        if has_degrees || other_unit.is_some() {
            words.pop_if(|word| word == "in");
        }
        let axis = Axis::of(&all, other_unit.as_deref());
        Self { words, all, unit, other_unit, is_degrees: has_degrees || text.contains('°'), axis }
    }

    /// Its words, with any unit.
    pub fn all_words(&self) -> &[String] {
        &self.all
    }

    /// Whether one of the words in `list`, which spaces part, is in the name.
    pub fn has(&self, list: &str) -> bool {
        self.all.iter().any(|word| is_among(word, list))
    }

    /// Whether this is nothing but a unit, as the cells of a row of units are.
    pub fn is_only_unit(&self) -> bool {
        let is_other = matches!(&self.words[..], [word] if is_among(word, words::OTHER_UNITS));
        is_other || self.is_only_degrees() || (self.words.is_empty() && self.unit.is_some())
    }

    /// As in `deg`, `°N` or `degrees_east`.
    fn is_only_degrees(&self) -> bool {
        let is_side = |word: &String| {
            [Measure::Longitude, Measure::Latitude]
                .into_iter()
                .any(|measure| is_negative_side(word, measure).is_some())
        };
        (self.is_degrees || self.has(words::DEGREES))
            && self.all.iter().all(|word| is_among(word, words::DEGREES) || is_side(word))
    }

    /// The word by which an angle counts toward the south or the west, as in `Longitude (W)`.
    pub fn negative_side(&self, measure: Measure) -> Option<&str> {
        let side = |word: &String| is_negative_side(word, measure);
        let names_both = self.all.iter().any(|word| side(word) == Some(false));
        // With more words, as in `Longitude (west is negative)`, it may say the opposite.
        let family = &self.axis.as_ref().filter(|axis| axis.places == 0)?.family;
        family.iter().all(|word| side(word).is_some() || word == "positive").then_some(())?;
        self.all.iter().find(|word| side(word) == Some(true) && !names_both).map(String::as_str)
    }

    /// Takes on the unit that a row of units has for this column, unless it has one.
    pub fn adopt_unit(&mut self, cell: &Self) {
        if cell.is_only_degrees() {
            self.all.extend_from_slice(&cell.all);
            self.is_degrees = true;
        } else if self.unit.is_none() && cell.is_only_unit() {
            (self.unit, self.other_unit) = (cell.unit, cell.words.first().cloned());
        }
    }

    /// Whether two names differ only in letter case, spacing or punctuation.
    pub fn resembles(&self, other: &Self) -> bool {
        !self.words.is_empty() && self.words.concat() == other.words.concat()
    }

    pub fn matches(&self, role: Role) -> Option<Match> {
        const OF_END: &str = "id site node name";
        let [own, lesser, elsewhere, qualifiers] = match role {
            Role::Radius => [words::RADIUS, "r", words::RADIUS_TOO, words::OF_RADIUS],
            Role::Id => ["id", "", "", ""],
            Role::From => {
                ["from", "source src origin", "sender tx transmitter von node1 site1", OF_END]
            }
            Role::To => {
                ["to", "target dst dest destination", "receiver rx nach node2 site2", OF_END]
            }
            _ => return self.axis.as_ref().filter(|axis| axis.role == role).map(|axis| axis.fit),
        };
        let is_key =
            |word: &String| [own, lesser, elsewhere].iter().any(|list| is_among(word, list));
        // `frequency_range` is no radius, and `operator_id` no promise of unique values.
        let is_known = |word: &String| is_key(word) || is_among(word, qualifiers);
        match &self.words[..] {
            [word] if is_among(word, own) => Some(Match::Exact),
            // Spanish, where its unit shows that it is no radio.
            [word] if role == Role::Radius && word == "radio" => self.unit.map(|_| Match::Loose),
            words
                if words.len() > 4 || !words.iter().any(is_key) || !words.iter().all(is_known) =>
            {
                None
            }
            _ if self.has(own) || self.has(lesser) => Some(Match::Qualified),
            _ => Some(Match::Loose),
        }
    }

    /// Whether the name speaks of a range at all.
    pub fn mentions_radius(&self) -> bool {
        self.has(words::RADIUS)
    }

    /// The last word of a name such as `range_foo`, which may be a unit.
    pub fn unknown_ending(&self) -> Option<&str> {
        let is_known = |word: &str| is_radius(word) || is_among(word, words::OF_RADIUS);
        let may_lack_unit = self.unit.is_none() && self.all.iter().any(|word| is_radius(word));
        let last = self.words.last().filter(|_| may_lack_unit)?;
        (!is_known(last) && last.chars().all(char::is_alphabetic)).then_some(last)
    }

    /// For a column of units, whose they are by its name: the radius's, x's, or anyone's.
    pub fn as_units(&self) -> Option<Option<Role>> {
        match self.has(words::UNIT).then_some(self.all.len())? {
            1 => Some(None),
            _ if self.mentions_radius() || self.has("r distance dist") => Some(Some(Role::Radius)),
            _ => self
                .has("xy xyz position pos coord coords coordinate coordinates")
                .then_some(Some(Role::X)),
        }
    }

    /// How surely the column holds both coordinates in each cell.
    pub fn as_place(&self) -> Option<Match> {
        let is_sure = self.has(words::PLACE) || self.has_latitude_first().is_some();
        let may_be =
            self.axis.is_none() && self.all.len() <= 3 && (is_sure || self.has(words::MAYBE_PLACE));
        may_be.then_some(if is_sure { Match::Qualified } else { Match::Loose })
    }

    /// For a name such as `lat_lon`, whether the latitude comes first.
    pub fn has_latitude_first(&self) -> Option<bool> {
        axis::has_latitude_first(&self.all)
    }

    /// The part of an angle that the column holds, if it names no axis, and whether that is sure.
    pub fn as_bare_part(&self) -> Option<(Part, bool)> {
        axis::bare_part(&self.all)
    }

    /// Whether this is one end of a span, so that a `min` beside it stands for no minutes.
    pub fn is_maximum(&self) -> bool {
        self.has("max maximum")
    }

    /// Whether numbers under this name are plainly no coordinates.
    pub fn is_no_axis(&self) -> bool {
        self.has(words::NO_AXIS) || self.as_label().is_some() || self.mentions_radius()
    }

    /// How likely the column is to name the sites, if at all; the least is the best.
    pub fn as_label(&self) -> Option<u8> {
        let joined = self.words.concat();
        let of_thing =
            |suffix| joined.strip_suffix(suffix).is_some_and(|s| is_among(s, words::THINGS));
        match self.words.last()?.as_str() {
            _ if of_thing("id") => Some(0),
            _ if joined == "name" || of_thing("name") => Some(1),
            _ if of_thing("") || is_among(&joined, "label ident identifier callsign") => Some(2),
            "id" | "name" | "fid" | "objectid" | "uuid" => Some(Self::UNNAMED_LABEL + 1),
            _ => None,
        }
    }

    /// Whether the column has what people call a site, or further addresses of it, as NetJSON gives them.
    pub fn is_name(&self) -> bool {
        let is_key =
            |word: &String| is_among(word, words::NAME) || is_among(word, words::NAME_ELSEWHERE);
        let is_known = |word: &String| is_key(word) || is_among(word, words::OF_NAME);
        (self.all.iter().any(is_key) && self.all.iter().all(is_known))
            || self.all == ["local", "addresses"]
    }

    /// The rank, as a label, of a first column of text that has no name.
    pub const UNNAMED_LABEL: u8 = 3;

    /// Whether this is the word for a name in another language.
    pub fn is_label_elsewhere(&self) -> bool {
        self.words.len() <= 3
            && self.words.first().is_some_and(|word| is_among(word, words::NAME_ELSEWHERE))
    }
}
