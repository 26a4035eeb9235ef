//! Ranges that may be a thousand times what they were taken for.

use tg_geom::{Network, Site};
use tg_read::NoticeKind::Doubt;
use tg_read::message;
use tg_read::message::Flag;
use tg_read::number::parts_of;

use super::degrees::RADIO_METRES;
use super::{Clues, Extent, median, sample, typical_radius};
use crate::{Length, Message, Notice, ReadOptions, Sites, Unit, flag, with_network};

/// Few radios reach farther than this many km, so a larger typical range is in metres.
const MOST_KM: f64 = 400.0;
/// Hardly anything links if no more than one site in this many does, or just two pairs.
const FEW: usize = 10;

/// Sites that are nearer than this share of their range may stand on one roof, and link whatever its unit.
const ONE_ROOF: f64 = 0.1;
/// No one plans relays whose range is this many times that of the sites, or as much less.
const UNLIKE: f64 = 200.0;

/// Candidates, with these `radii` in the unit of the sites, that seem to have been given in another.
pub(crate) fn unlike_ranges(sites: &Sites, radii: impl Iterator<Item = f64>) -> Option<Notice> {
    let (own, theirs) = (typical_radius(sites), median(radii));
    let unit =
        sites.frame().unit().filter(|_| own > 0.0 && theirs > 0.0 && (own + theirs).is_finite())?;
    (own.max(theirs) >= UNLIKE * own.min(theirs)).then(|| {
        let doubt = format!(
            "the candidates have ranges of about {theirs} {unit}, and the sites of {own} {unit}; \
             if that is wrong, give their column its unit, as in range_km"
        );
        Notice::new(Doubt, doubt)
    })
}

/// A length among the options that has no unit, beside a column of radii that is in another one.
pub(super) fn bare_length(sites: &Sites, clues: &Clues, options: &ReadOptions) -> Option<Message> {
    let (unit, (title, own)) = (sites.frame().unit()?, clues.radius.as_ref()?);
    let own = own.filter(|&own| own != unit && options.unit.is_none())?;
    let is_bare = |(flag, length): (Flag, Option<Length>)| {
        let (number, _) = length.map(parts_of).filter(|(_, unit)| unit.is_none())?;
        (number > 0.0).then_some((flag, number))
    };
    let lengths = [(flag::RADIUS, options.radius), (flag::MAX_RADIUS, options.max_radius)];
    let (flag, number) = lengths.into_iter().find_map(is_bare)?;
    Some(message!(
        flag.with(number),
        " was taken as {number} {unit}, although column {title} is in {own}; if you meant those, pass ",
        flag.with(format!("{number}{own}"))
    ))
}

/// Ranges with no unit that give hardly a link as metres, and would give many as kilometres or are too short
/// for a radio.
pub(super) fn too_small(sites: &Sites, clues: &Clues, options: &ReadOptions) -> Option<Message> {
    let in_metres = match sites.frame().unit() {
        Some(unit) => unit == Unit::Metre && clues.has_position_unit,
        None => clues.is_map_grid,
    };
    (in_metres && options.scale_radius.is_none() && sites.len() > 1).then_some(())?;
    let is_bare = |length: Length| parts_of(length).1.is_none() && options.unit.is_none();
    let flag = match (options.max_radius, options.set_radius) {
        (Some(cap), _) if is_bare(cap) && parts_of(cap).0 == typical_radius(sites) => {
            Some(flag::MAX_RADIUS)
        }
        (Some(_), _) => return None,
        (_, Some(set)) => Some(is_bare(set).then_some(flag::SET_RADIUS)?),
        _ if clues.has_radius_unit => return None,
        _ => None,
    };
    // Most files are cleared here, with no site tree: spread evenly, their sites would have links.
    let typical =
        Some(typical_radius(sites)).filter(|&radius| radius > 0.0 && radius <= MOST_KM)?;
    let width = sites.frame().distance(Extent::of(sites).diameter());
    (sites.len() as f64 * (typical / width).powi(2) < 1.0).then_some(())?;
    let count = sample(sites).count();
    let linked =
        |factors| with_network!(sites.network(), |network| linked(network, sites, factors));
    let as_metres = Some(linked([ONE_ROOF, 1.0]))
        .filter(|&linked| linked <= (count / FEW).max(4).min(count / 2))?;
    let is_too_short = sites.frame().is_geographic() && typical < RADIO_METRES && as_metres == 0;
    (is_too_short || 4 * linked([1.0, 1000.0]) > count).then_some(())?;

    let (what, [km, metres]) = match (flag, &clues.radius) {
        (None, Some((title, _))) => {
            (message!("column {title}"), ["km", "m"].map(|unit| flag::UNIT.with(unit)))
        }
        (flag, _) => {
            let flag = flag.unwrap_or(flag::RADIUS);
            (message!(flag), ["km", "m"].map(|unit| flag.with(format!("{typical}{unit}"))))
        }
    };
    let grid = sites.frame().unit().is_none().then(|| flag::POSITION_UNIT.with("m"));
    let links = if as_metres == 0 && count == sites.len() {
        "no site links"
    } else {
        "hardly a site links"
    };
    Some(message!(
        what,
        " has no unit, and with ranges of about {typical} m {links} to another place; if they are km, pass ",
        km,
        grid,
        ", and if they are metres, ",
        metres
    ))
}

/// How many of the sample have a site between these two multiples of their radius.
fn linked<const D: usize>(network: &Network<D>, sites: &Sites, factors: [f64; 2]) -> usize {
    let has_link = |site: &Site<D>| {
        let [near, sender] = factors.map(|factor| Site::new(site.position, factor * site.radius));
        let is_target =
            |other: &Site<D>| !near.covers(&other.position) && sender.covers(&other.position);
        let tree = network.tree();
        tree.matching(|node| node.bounds.may_meet(&sender.position, sender.radius), is_target)
            .next()
            .is_some()
    };
    sample(sites).filter(|&site| has_link(&network[site])).count()
}
