//! What the name of a column says about an axis of the position.

use super::words::{self, is_among};
use super::{Match, Role};
use crate::Unit;

/// A longer name is a sentence.
const MOST_WORDS: usize = 7;

/// The two axes of one position are named in one style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `x` and `y`, or `lon` and `lat`
    Plain,
    /// `Easting` and `North`
    Compass,
    /// `E` and `N`
    Letter,
}

/// Which part of an angle a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// All of it, or its degrees.
    Main,
    Minutes,
    Seconds,
    Hemisphere,
}

/// The axis that a name speaks of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub role: Role,
    pub fit: Match,
    pub style: Style,
    pub part: Part,
    /// The numbers are degrees times 10^`places`.
    pub places: i32,
    /// The words that say whose position it is, such as `dme`.
    pub family: Vec<String>,
    /// Whether the word for the axis, such as `north`, has other meanings too.
    pub is_weak: bool,
    pub is_english: bool,
}

/// The words for each axis, the surest first. Those that fit loosely are weak.
const KEYS: [(&str, Role, Match, Style, bool); 24] = {
    use Match::{Exact, Loose, Qualified};
    use Role::{Latitude, Longitude, X, Y, Z};
    use Style::{Compass, Letter, Plain};
    [
        (words::LATITUDE, Latitude, Exact, Plain, true),
        (words::LONGITUDE, Longitude, Exact, Plain, true),
        (words::LATITUDE_TOO[0], Latitude, Qualified, Plain, true),
        (words::LONGITUDE_TOO[0], Longitude, Qualified, Plain, true),
        (words::LATITUDE_TOO[1], Latitude, Qualified, Plain, false),
        (words::LONGITUDE_TOO[1], Longitude, Qualified, Plain, false),
        (words::EASTING[0], X, Qualified, Compass, true),
        (words::NORTHING[0], Y, Qualified, Compass, true),
        (words::EASTING[1], X, Qualified, Compass, false),
        (words::NORTHING[1], Y, Qualified, Compass, false),
        ("x", X, Exact, Plain, true),
        ("y", Y, Exact, Plain, true),
        ("z", Z, Exact, Plain, true),
        ("xcoord xpos posx", X, Qualified, Plain, true),
        ("ycoord ypos posy", Y, Qualified, Plain, true),
        ("zcoord zpos posz", Z, Qualified, Plain, true),
        ("х coordx xkoord xkoordinate abscisse abscissa", X, Qualified, Plain, false),
        ("у coordy ykoord ykoordinate ordonnee ordinate", Y, Qualified, Plain, false),
        (words::WIDTH, Latitude, Loose, Plain, false),
        (words::LENGTH, Longitude, Loose, Plain, false),
        (words::EAST, X, Loose, Compass, false),
        (words::NORTH, Y, Loose, Compass, false),
        ("e utme", X, Loose, Letter, false),
        ("n utmn", Y, Loose, Letter, false),
    ]
};

impl Part {
    pub(super) fn of(word: &str) -> Option<Self> {
        let lists = [
            (words::MINUTES, Self::Minutes),
            (words::SECONDS, Self::Seconds),
            (words::HEMISPHERE, Self::Hemisphere),
            (words::DIRECTION, Self::Hemisphere),
        ];
        lists.into_iter().find(|(list, _)| is_among(word, list)).map(|found| found.1)
    }
}

fn scale(word: &str) -> Option<i32> {
    words::SCALES.into_iter().find(|(_, list)| is_among(word, list)).map(|found| found.0)
}

fn says_degrees(word: &str) -> bool {
    is_among(word, words::DEGREES) || is_among(word, words::DEGREES_TOO)
}

/// Parts `latdeg` or `LONE7`, and joins `N/S` and `10^7`.
fn respaced(all: &[String]) -> Vec<&str> {
    let mut words = Vec::new();
    for word in all.iter().filter(|&word| word != "or") {
        // ExifTool's `GPSLatitude` has no small letter before the capital.
        let word = word.strip_prefix("gps").filter(|rest| rest.starts_with('l')).unwrap_or(word);
        let parted =
            ["latitude", "longitude", "long", "lat", "lon", "lng"].iter().find_map(|stem| {
                let rest = word.strip_prefix(stem)?;
                let is_known =
                    Part::of(rest).is_some() || scale(rest).is_some() || says_degrees(rest);
                (is_known || is_among(rest, words::OF_POSITION)).then_some([*stem, rest])
            });
        let joined = match (words.last(), word) {
            (Some(&("n" | "north")), "s" | "south") => Some("ns"),
            (Some(&("e" | "east")), "w" | "o" | "west") => Some("ew"),
            (Some(&("10" | "x10")), "7") => Some("e7"),
            (Some(&("10" | "x10")), "6") => Some("e6"),
            _ => None,
        };
        match (joined, parted) {
            (Some(joined), _) => _ = words.splice(words.len() - 1.., [joined]),
            (_, Some(parted)) => words.extend(parted),
            _ => words.push(word),
        }
    }
    words
}

/// The part of an angle that a name holds if it names no axis, such as `Minutes` or `N/S`, and
/// whether it can mean nothing else.
pub(super) fn bare_part(all: &[String]) -> Option<(Part, bool)> {
    let words = respaced(all);
    let word = *words.iter().find(|word| Part::of(word).is_some()).filter(|_| words.len() <= 2)?;
    // `range_m` and `min_speed` hold no minutes, and unlike a hemisphere their cells do not show it.
    // A spreadsheet may number a name that repeats.
    let is_idle = |other: &&str| {
        *other == word || other.parse::<u8>().is_ok() || is_among(other, "arc decimal dec")
    };
    let part =
        Part::of(word).filter(|&part| part == Part::Hemisphere || words.iter().all(is_idle))?;
    Some((part, !is_among(word, words::DIRECTION)))
}

/// For a name with both axes, such as `lat_lon`, whether the latitude comes first.
pub(super) fn has_latitude_first(all: &[String]) -> Option<bool> {
    let joined = all.concat();
    let place = |stems: &[&str]| stems.iter().filter_map(|stem| joined.find(stem)).min();
    let is_both =
        |word: &String| is_among(word, "latlon latlng latlong lonlat lnglat longlat 緯度経度");
    let has = |list| all.iter().any(|word| is_among(word, list));
    (all.iter().any(is_both) || (has(words::LATITUDE) && has(words::LONGITUDE))).then_some(())?;
    Some(place(&["lat", "緯"])? < place(&["lon", "lng", "経"])?)
}

impl Axis {
    /// `all` has every word of the name, and `unit` the place of a unit that is not converted.
    pub(super) fn of(all: &[String], unit: Option<&str>) -> Option<Self> {
        if all.len() > MOST_WORDS || has_latitude_first(all).is_some() {
            return None;
        }
        let words = respaced(all);
        let (key, role, fit, style, is_english) = match words[..] {
            // An array that was spread over columns has GeoJSON's order.
            [.., "coordinates", "0"] => {
                ("0", Role::Longitude, Match::Qualified, Style::Plain, false)
            }
            [.., "coordinates", "1"] => {
                ("1", Role::Latitude, Match::Qualified, Style::Plain, false)
            }
            _ => *KEYS.iter().find(|key| words.iter().any(|word| is_among(word, key.0)))?,
        };
        let is_angle = matches!(role, Role::Longitude | Role::Latitude);
        let (part, places, family, is_weak) = (Part::Main, 0, Vec::new(), fit == Match::Loose);
        let mut axis = Self { role, fit, style, part, places, family, is_weak, is_english };
        let mut parts = Vec::new();
        for &word in words.iter().filter(|word| !is_among(word, key)) {
            if let Some(part) = Part::of(word).filter(|_| is_angle) {
                parts.push(part);
            } else if let Some(places) = scale(word).filter(|_| is_angle) {
                (axis.places, axis.fit) = (places, axis.fit.max(Match::Qualified));
            } else if is_angle && axis.is_weak && is_among(word, words::GEOGRAPHIC) {
                (axis.is_weak, axis.fit) = (false, Match::Qualified);
            } else if Unit::named(word).is_some() || Some(word) == unit {
                // `Breite (cm)` is a width.
                (!(is_angle && axis.is_weak)).then_some(())?;
            } else if is_among(word, words::OF_POSITION) || axis.is_repeated_by(word) {
                axis.fit = axis.fit.max(Match::Qualified);
            } else if !says_degrees(word) && !is_among(word, "in nautical") {
                axis.family.push(word.to_owned());
            }
        }
        // `Latitude (degrees, minutes, seconds)` has all of it.
        if let ([part], false) =
            (&parts[..], words.iter().any(|word| is_among(word, words::DEGREES)))
        {
            axis.part = *part;
        }
        if !axis.family.is_empty() || !parts.is_empty() {
            axis.fit = Match::Loose;
        }
        let is_other = (axis.is_weak && !axis.family.is_empty())
            || axis.family.last().is_some_and(|word| is_among(word, "name id"));
        (!is_other).then_some(axis)
    }

    /// Whether `word` says the same again, as in `Latitude (Y)` or `degrees_north`.
    fn is_repeated_by(&self, word: &str) -> bool {
        let same = match self.role {
            Role::X | Role::Longitude => [Role::X, Role::Longitude],
            Role::Y | Role::Latitude => [Role::Y, Role::Latitude],
            role => [role; 2],
        };
        is_among(word, words::GEOGRAPHIC)
            || KEYS.iter().any(|key| same.contains(&key.1) && is_among(word, key.0))
    }
}
