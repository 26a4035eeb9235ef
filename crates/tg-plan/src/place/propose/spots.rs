//! Places for one relay that has many links: where rims cross.
//!
//! A relay has a link wherever it stands within some rim. So whatever links it has anywhere, it has at a
//! crossing too, or else at the centre of a rim.

use std::collections::HashSet;

use tg_base::parallel;
use tg_base::random::mix;
use tg_base::sort;

use super::gaps::{Gap, Survey};
use super::space::{Position, Rim};

/// The rims of this many stations at the gaps are crossed with each other.
const MOST_STATIONS: usize = 200;

/// A crossing, by the rims that hold it.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub position: Position,
    /// Whether a giver is among them, and the weight of the vertices that would gain.
    pub is_joined: bool,
    weight: u64,
    /// The same for spots whose links lead to the same vertices.
    signature: u64,
}

/// The crossings at the first of `gaps`, one for each set of links, and the heaviest first.
pub(super) fn spots(survey: &Survey<'_>, gaps: &[Gap]) -> Vec<Spot> {
    let mut known = HashSet::new();
    let stations = gaps.iter().flat_map(|gap| gap.stations).filter(|&at| known.insert(at));
    let mut rims: Vec<(Rim, usize, usize)> = Vec::new();
    for at in stations.take(MOST_STATIONS) {
        let [hears, reaches] =
            [[true, false], [false, true]].map(|link| survey.rim(&survey.stations[at], link));
        rims.push((hears, at, 0));
        rims.extend((reaches != hears).then_some((reaches, at, 1)));
    }
    // Rims that give the same link to one vertex are then side by side.
    let link = |&(_, at, kind): &(Rim, usize, usize)| {
        2 * u64::from(survey.stations[at].vertex) + kind as u64
    };
    sort::by_key(&mut rims, link);
    let spot = |position: Position| {
        let (mut spot, mut last) =
            (Spot { position, is_joined: false, weight: 0, signature: 0 }, None);
        for rim in rims.iter().filter(|rim| survey.space.holds(&rim.0, &position)) {
            let station = &survey.stations[rim.1];
            spot.is_joined |= station.relays && station.hops != [crate::NO_HOPS; 2];
            if last.replace(link(rim)) != Some(link(rim)) {
                spot.weight = spot.weight.saturating_add(station.weight);
                spot.signature = mix(spot.signature ^ (link(rim) + 1));
            }
        }
        spot
    };
    let with_earlier = |at: usize| {
        let crossings =
            rims[..at].iter().filter_map(|other| survey.space.crossings(&rims[at].0, &other.0));
        Vec::from_iter(crossings.flatten().chain([rims[at].0.centre]).map(spot))
    };
    let (mut spots, mut seen) =
        (parallel::map(0..rims.len(), with_earlier).concat(), HashSet::new());
    spots.retain(|spot| seen.insert(spot.signature));
    sort::by_key(&mut spots, |spot| !spot.weight);
    spots
}
