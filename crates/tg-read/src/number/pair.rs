//! Both coordinates in one cell: WKT, `47.1, 8.2`, `[8.2, 47.1]`, or a small JSON or Python object.

/// What a cell says of the order of its two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// The parts are the longitude and the latitude, by their keys or their compass letters.
    Degrees,
    /// They are x and y, which may be a longitude and a latitude.
    Axes,
    /// Nothing, but a list in square brackets mostly begins with the longitude.
    Listed,
    /// Nothing, but people mostly begin with the latitude.
    Unstated,
}

/// The text of two coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair<'a> {
    pub parts: [&'a str; 2],
    pub order: Order,
}

impl<'a> Pair<'a> {
    /// The two parts of a cell, which are yet to be read as numbers.
    pub fn of(cell: &'a [u8]) -> Option<Self> {
        let text = str::from_utf8(cell).ok()?;
        let has_keys = text.contains([':', '=']) && (text.contains("lat") || text.contains("Lat"));
        if text.starts_with('{') || has_keys {
            return Self::of_object(text);
        }
        if let Some(list) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            return Some(Self { parts: first_two(list.split(','))?, order: Order::Listed });
        }
        let Some((before, inside)) = text.strip_suffix(')').and_then(|rest| rest.split_once('('))
        else {
            return Self::of_words(text.strip_prefix("geo:").unwrap_or(text));
        };
        // PostGIS writes `SRID=4326;` first.
        let kind = before.rsplit(';').next()?.trim().to_ascii_uppercase();
        match kind.trim_end_matches(['Z', 'M', ' ']) {
            "POINT" | "MULTIPOINT" if !inside.contains(',') => {
                let parts = inside.trim_matches(['(', ')', ' ']).split_whitespace();
                Some(Self { parts: first_two(parts)?, order: Order::Axes })
            }
            "POINT" | "MULTIPOINT" | "LINESTRING" | "POLYGON" => None,
            // An address may stand before the brackets.
            _ => Self::of_words(inside.rsplit('(').next()?),
        }
    }

    fn of_object(text: &'a str) -> Option<Self> {
        let value = |keys: &[&str]| {
            text.split([',', '{', '}', '(', ')']).find_map(|member| {
                let (key, value) = member.split_once([':', '='])?;
                keys.iter().any(|known| known.eq_ignore_ascii_case(bare(key))).then(|| bare(value))
            })
        };
        let keyed =
            |x: &[&str], y: &[&str], order| Some(Self { parts: [value(x)?, value(y)?], order });
        let listed = || {
            value(&["type"]).is_none_or(|kind| kind.eq_ignore_ascii_case("Point")).then_some(())?;
            let (_, rest) = text.split_once("coordinates")?.1.split_once(['[', '('])?;
            let parts = first_two(rest.split_once([']', ')'])?.0.split(','))?;
            Some(Self { parts, order: Order::Axes })
        };
        keyed(&["lon", "lng", "long", "longitude"], &["lat", "latitude"], Order::Degrees)
            .or_else(|| keyed(&["x"], &["y"], Order::Axes))
            .or_else(listed)
    }

    fn of_words(text: &'a str) -> Option<Self> {
        let is_compass = |letter: char| "NSEW".contains(letter);
        let mut compasses = text.match_indices(is_compass).map(|found| found.0);
        if let (Some(first), Some(second)) = (compasses.next(), compasses.next()) {
            let (a, b) = text.split_at(if first == 0 { second } else { first + 1 });
            let [a, b] = [a, b].map(|part| part.trim_matches([' ', ',', ';', '/']));
            let parts = if a.contains(['N', 'S']) { [b, a] } else { [a, b] };
            let has_both = parts[0].contains(['E', 'W']) && parts[1].contains(['N', 'S']);
            let has_digits = parts.iter().all(|part| part.contains(|c: char| c.is_ascii_digit()));
            return (has_both && has_digits).then_some(Self { parts, order: Order::Degrees });
        }
        // Where commas are decimal marks, something else parts the two.
        let gap = [";", ", ", "/", " ,", " ", ","].into_iter().find(|gap| text.contains(gap))?;
        let parts = text.split(gap).filter(|part| !part.is_empty());
        // KML's `lon,lat,height` is the one usual form with three.
        let is_triple = gap == "," && parts.clone().count() == 3;
        Some(Self {
            parts: first_two(parts)?,
            order: if is_triple { Order::Listed } else { Order::Unstated },
        })
    }
}

fn bare(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

/// The first two of two or three parts; the third is a height. WKT may have a fourth.
fn first_two<'a>(mut parts: impl Iterator<Item = &'a str>) -> Option<[&'a str; 2]> {
    let two = [parts.next()?, parts.next()?].map(bare);
    let is_point = parts.count() <= 2 && !two[0].starts_with('[');
    is_point.then_some(two)
}
