//! Ranges that may be a thousand times what they were taken for.

use tg_geom::{Network, Site};

use super::{Clues, Extent, SAMPLE, median, sample, typical_radius};
use crate::columns::Layout;
use crate::error::quoted;
use crate::number::{Measure, Notation};
use crate::table::{TextTable, cell};
use crate::{Length, ReadOptions, Sites, Unit, with_network};

/// Few radios reach farther than this many km, so a larger typical range is in metres.
const MOST_KM: f64 = 400.0;
/// Few radios reach less than this, in metres.
const FEW_METRES: f64 = 50.0;
/// Hardly anything links if no more than one site in this many does.
const FEW: usize = 20;
/// No one plans relays whose range is this many times that of the sites, or as much less.
const UNLIKE: f64 = 200.0;

/// Candidates, with these `radii` in the unit of the sites, that seem to have been given in another.
pub(crate) fn unlike_ranges(sites: &Sites, radii: impl Iterator<Item = f64>) -> Option<String> {
    let (own, theirs) = (typical_radius(sites), median(radii));
    let unit = sites.frame().unit().filter(|_| own > 0.0 && theirs > 0.0)?;
    (own.max(theirs) >= UNLIKE * own.min(theirs)).then(|| {
        format!(
            "the candidates have ranges of about {theirs} {unit}, and the sites of {own} {unit}; \
             if that is wrong, give their column its unit, as in range_km"
        )
    })
}

/// Degrees from a web map have decimal points even in a sheet where `1.500` is fifteen hundred.
pub(crate) fn warn_of_thousands(table: &mut TextTable, layout: &Layout, notation: Notation) {
    let is_in_metres = layout.is_geographic() && layout.radius.is_some_and(|r| r.ratio.is_none());
    let Some(column) = layout.radius.filter(|_| is_in_metres && table.is_text()) else { return };
    let cells = table.rows().take(SAMPLE).map(|row| cell(&row.1, column.index).to_vec());
    let pointed = Vec::from_iter(cells.filter(|cell| cell.contains(&b'.')));
    let is_doubtful = |cell: &Vec<u8>| {
        let metres = notation.read(cell, Measure::Radius).ok();
        let metres = metres.filter(|length| length.unit.is_none_or(|unit| unit == Unit::Metre));
        // Ranges in the thousands are round numbers.
        cell.iter().rfind(|byte| byte.is_ascii_digit()) == Some(&b'0')
            && Notation::evidence(cell, Measure::Radius).is_none()
            && metres.is_some_and(|length| length.number.to_f64(0) < FEW_METRES)
    };
    if let Some(first) = pointed.first().filter(|_| pointed.iter().all(is_doubtful)) {
        let (title, value) = (table.title(column.index), quoted(&String::from_utf8_lossy(first)));
        table.notice(format!(
            "the point in {value} was taken as a decimal point, so column {title} has ranges of a \
             few metres; if it parts thousands, take it out, and if not, pass --decimal point"
        ));
    }
}

/// A length among the options that has no unit, beside a column of radii that is in another one.
pub(super) fn bare_length(sites: &Sites, clues: &Clues, options: &ReadOptions) -> Option<String> {
    let (unit, (title, own)) = (sites.frame().unit()?, clues.radius.as_ref()?);
    let own = own.filter(|&own| own != unit && options.unit.is_none())?;
    let is_bare = |(flag, length): (&'static str, Option<Length>)| {
        let number = length.filter(|length| length.0.unit.is_none())?.0.number.to_f64(0);
        (number > 0.0).then_some((flag, number))
    };
    let lengths = [("--radius", options.radius), ("--max-radius", options.max_radius)];
    let (flag, number) = lengths.into_iter().find_map(is_bare)?;
    Some(format!(
        "{flag} {number} was taken as {number} {unit}, although column {title} is in {own}; \
         if you meant those, pass {flag} {number}{own}"
    ))
}

/// Ranges with no unit that give hardly a link as metres, and would give many as kilometres.
pub(super) fn too_small(sites: &Sites, clues: &Clues, options: &ReadOptions) -> Option<String> {
    let in_metres = match sites.frame().unit() {
        Some(unit) => unit == Unit::Metre && clues.has_position_unit,
        None => clues.is_map_grid,
    };
    (in_metres && options.scale_radius.is_none() && sites.len() > 1).then_some(())?;
    let is_bare = |length: Length| length.0.unit.is_none() && options.unit.is_none();
    let flag = match (options.max_radius, options.set_radius) {
        (Some(cap), _) if is_bare(cap) && cap.0.number.to_f64(0) == typical_radius(sites) => {
            Some("--max-radius")
        }
        (Some(_), _) => return None,
        (_, Some(set)) => Some(is_bare(set).then_some("--set-radius")?),
        _ if clues.has_radius_unit => return None,
        _ => None,
    };
    // Most files are cleared here, with no site tree: spread evenly, their sites would have links.
    let extent = Extent::of(sites);
    let is_sparse = sites.len() as f64 * (extent.largest_radius / extent.diameter()).powi(2) < 1.0;
    let typical = is_sparse.then(|| typical_radius(sites)).filter(|&r| r > 0.0 && r <= MOST_KM)?;
    let count = sample(sites).count();
    let linked = |factor| with_network!(sites.network(), |network| linked(network, sites, factor));
    let as_metres = Some(linked(1.0)).filter(|&linked| FEW * linked <= count)?;
    (4 * linked(1000.0) > count).then_some(())?;

    let (what, [km, metres]) = match (flag, &clues.radius) {
        (None, Some((title, _))) => {
            (format!("column {title}"), ["km", "m"].map(|unit| format!("--unit {unit}")))
        }
        (flag, _) => {
            let flag = flag.unwrap_or("--radius");
            (flag.to_owned(), ["km", "m"].map(|unit| format!("{flag} {typical}{unit}")))
        }
    };
    let grid = if sites.frame().unit().is_none() { " --position-unit m" } else { "" };
    let links = if as_metres == 0 && count == sites.len() {
        "no site links"
    } else {
        "hardly a site links"
    };
    Some(format!(
        "{what} has no unit, and with ranges of about {typical} m {links} to another place; \
         if they are km, pass {km}{grid}, and if they are metres, {metres}"
    ))
}

/// How many of the sample link to a site elsewhere, with their radii times `factor`.
fn linked<const D: usize>(network: &Network<D>, sites: &Sites, factor: f64) -> usize {
    let has_link = |site: &Site<D>| {
        let sender = Site::new(site.position, factor * site.radius);
        let is_target =
            |other: &Site<D>| other.position != site.position && sender.covers(&other.position);
        let tree = network.tree();
        tree.matching(|node| node.bounds.may_meet(&sender.position, sender.radius), is_target)
            .next()
            .is_some()
    };
    sample(sites).filter(|&site| has_link(&network[site])).count()
}
