//! Which columns hold the figures of a radio, by their names.

use crate::number::Figure;
use crate::table::Name;

/// The words that name each figure, and those that may stand beside them. Any other word, such as `sea`,
/// `altitude` or `battery`, makes it another thing.
const WORDS: [(&str, &str); 4] = [
    (
        "height hgt agl antennaheight  antennenhohe antennenhoehe",
        "antenna antenne antena ant mast tower pole tx site node above ground level over",
    ),
    ("power pwr txpower txpwr", "tx transmit transmitter transmission output rf radio"),
    ("gain antennagain", "antenna ant tx"),
    ("sensitivity sens rxsensitivity", "rx receiver receive radio"),
];

/// The unit of a column of `figure` with this name, or "" if it has none. It is `None` if the name is
/// not that of such a column.
pub(crate) fn unit_if_named(name: &Name, figure: Figure) -> Option<&str> {
    let (names, others) = WORDS[figure as usize];
    let (words, unit) = split_unit(name, figure);
    let is_among = |word: &str, list: &str| list.split(' ').any(|known| known == word);
    let fits = |word: &String| is_among(word, names) || is_among(word, others) || word == "in";
    // A bare `gain` is what `tg place` writes.
    let is_bare_gain = figure == Figure::Gain && words == ["gain"] && unit.is_empty();
    (words.iter().all(fits) && name.has(names) && !is_bare_gain).then_some(unit)
}

/// The words of a name, and the unit of `figure` that ends it, or "".
pub(crate) fn split_unit(name: &Name, figure: Figure) -> (&[String], &str) {
    // A change of letter case parts `dBm` and `mW` as it does any words.
    let units = [
        ("d", "bm", "dbm"),
        ("d", "bw", "dbw"),
        ("d", "bi", "dbi"),
        ("d", "bd", "dbd"),
        ("d", "b", "db"),
        ("m", "w", "mw"),
        ("k", "w", "kw"),
    ];
    let all = name.all_words();
    let parted = units.iter().find(|unit| matches!(all, [.., a, b] if a == unit.0 && b == unit.1));
    match (parted, all) {
        (Some(&(.., unit)), [words @ .., _, _]) if figure.has_unit(unit) => (words, unit),
        (_, [words @ .., unit]) if figure.has_unit(unit) => (words, unit),
        _ => (all, ""),
    }
}

#[test]
fn names_are_taken_with_their_units_and_heights_above_the_sea_are_not() {
    use Figure::{Gain, Height, Power, Sensitivity};
    let named = |title: &str| {
        let name = Name::new(title);
        Figure::ALL
            .into_iter()
            .find_map(|figure| Some((figure, unit_if_named(&name, figure)?.to_owned())))
    };
    let taken = [
        ("height_m", Height, "m"),
        ("antenna_height", Height, ""),
        ("Height (ft)", Height, "ft"),
        ("Height above ground in feet", Height, "feet"),
        ("power_dbm", Power, "dbm"),
        ("Power (dBm)", Power, "dbm"),
        ("tx_power_w", Power, "w"),
        ("txPower [mW]", Power, "mw"),
        ("gain_dbi", Gain, "dbi"),
        ("Antenna gain", Gain, ""),
        ("sensitivity", Sensitivity, ""),
    ];
    for (title, figure, unit) in taken {
        assert_eq!(named(title), Some((figure, unit.to_owned())), "{title}");
    }
    let others = "altitude,elevation,ele,alt_m,height_asl,Height above sea level,antenna_altitude,gain,power_source,battery power";
    others.split(',').for_each(|title| assert_eq!(named(title), None, "{title}"));
}
