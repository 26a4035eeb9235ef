//! The gaps between what has a way with the roots and what lacks one.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::ControlFlow;

use tg_base::parallel::{self, GRAIN};
use tg_base::random::mix;
use tg_base::sort::{self, float_key};
use tg_geom::Network;
use tg_geom::tree::Node;

use super::space::{Position, Rim, Space};
use crate::NO_HOPS;
use crate::place::mesh::{DOWN, Rules, UP};
use crate::walk::walk;

/// Under a hop limit, the givers are grouped by up to this many counts of hops.
const LEVELS: u32 = 6;

/// Where failures count, the givers are also dealt into this many groups by what they rely on, so that a
/// site is offered bridges with nothing in common.
const HANDS: u64 = 3;

/// A site, a relay of the plan or a point, as it stands with the plan.
pub(super) struct Station {
    pub position: Position,
    /// `None` for a point, which need not be heard.
    pub range: Option<f64>,
    /// By direction: its hops, and the most after one failure.
    pub hops: [u32; 2],
    pub worst: [u32; 2],
    pub relays: bool,
    /// Its vertex, and one that it relies on or else the same.
    pub vertex: u32,
    pub relies_on: u32,
    /// What its vertex would gain.
    pub weight: u64,
}

/// A row of relays could join the rim of a giver to that of an end.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub stations: [usize; 2],
    pub rims: [Rim; 2],
    pub relays: usize,
}

/// Stations that could pass these directions on to a new relay, each with its rim and its hops.
pub(super) struct Givers {
    ways: &'static [usize],
    members: Vec<(usize, u32)>,
    rims: Network<3>,
}

pub(super) struct Survey<'a> {
    pub space: &'a Space<'a>,
    pub rules: Rules,
    pub stations: &'a [Station],
}

impl Survey<'_> {
    /// The rim in which a relay hears `station`, reaches it, or both.
    pub fn rim(&self, station: &Station, [hears, reaches]: [bool; 2]) -> Rim {
        let is_two_way = self.rules.ways == 1;
        let own = station.range.filter(|_| hears || is_two_way);
        let new = Some(self.space.range).filter(|_| reaches || is_two_way || own.is_none());
        Rim {
            centre: station.position,
            range: own.into_iter().chain(new).fold(f64::INFINITY, f64::min),
        }
    }

    pub fn givers(&self) -> Vec<Givers> {
        let kinds: &[&[usize]] =
            if self.rules.ways == 1 { &[&[DOWN, UP]] } else { &[&[DOWN, UP], &[DOWN], &[UP]] };
        // A giver leaves two hops: one to the relay, and one from it.
        let last = self.rules.limit.map_or(0, |limit| limit.saturating_sub(2));
        let steps = last.min(LEVELS - 1);
        let levels = (0..=steps).map(|step| (last * step / steps.max(1), None));
        let hands = (0..if self.rules.survives { HANDS } else { 0 }).map(|hand| (last, Some(hand)));
        let groups =
            levels.chain(hands).flat_map(|group| kinds.iter().map(move |&ways| (ways, group)));
        parallel::map(groups, |(ways, (level, hand))| {
            let member = |(at, station): (usize, &Station)| {
                let hops = if hand.is_some() { station.hops } else { station.worst };
                let hops = ways.iter().map(|&way| hops[way]).max()?;
                let is_dealt =
                    hand.is_none_or(|hand| mix(station.relies_on.into()) % HANDS == hand);
                (station.relays && hops <= level && is_dealt).then_some((at, hops))
            };
            let members = Vec::from_iter(self.stations.iter().enumerate().filter_map(member));
            let links = [DOWN, UP].map(|way| ways.contains(&way));
            let rims = members
                .iter()
                .map(|&(at, _)| self.space.site(&self.rim(&self.stations[at], links)));
            let rims = Network::new(rims).expect("the positions are those of sites");
            rims.tree();
            Givers { ways, members, rims }
        })
    }

    /// The gap from the nearest of `givers` to `rim`, and the hops that a row of relays would give beyond it.
    pub fn nearest(&self, givers: &Givers, end: usize, rim: Rim) -> Option<(Gap, u32)> {
        let (tree, least, mut nearest) = (givers.rims.tree(), Cell::new(f64::INFINITY), None);
        let enter = |_, node: &Node<3>, gap: f64| gap.sqrt() - node.max_radius < least.get();
        _ = walk(tree, &rim.centre, enter, |slot| {
            let beyond = tree.site(slot).distance(&rim.centre) - tree.radius(slot);
            let member = givers.members[tree.ids()[slot].index()];
            if beyond < least.get() && member.0 != end {
                least.set(beyond);
                nearest = Some(member);
            }
            ControlFlow::Continue(())
        });
        let (giver, hops) = nearest?;
        let rims = [
            self.rim(&self.stations[giver], [DOWN, UP].map(|way| givers.ways.contains(&way))),
            rim,
        ];
        let relays = self.space.relays_between(&rims);
        let hops = match self.rules.limit {
            Some(limit) => {
                u32::try_from(relays).ok()?.checked_add(hops + 1).filter(|&hops| hops <= limit)?
            }
            None => 0,
        };
        Some((Gap { stations: [giver, end], rims, relays }, hops))
    }

    /// The gaps whose bridging would give a station a better way, the most promising first.
    pub fn gaps(&self, givers: &[Givers]) -> Vec<Gap> {
        // A relay gives no fewer hops than these.
        let least = if self.rules.limit.is_some() { 2 } else { 0 };
        let is_end = |&end: &usize| self.stations[end].worst.iter().any(|&worst| worst > least);
        let ends = Vec::from_iter((0..self.stations.len()).filter(is_end));
        // With many groups of givers and many ends, each group is offered to some of them.
        let stride = (ends.len() * givers.len()).div_ceil(3 * ends.len().max(20_000)).max(1);
        let gap = |end: usize, givers: &Givers| {
            let station = &self.stations[end];
            let worst = match (station.range, givers.ways) {
                (None, [_]) => return None,
                (None, _) => NO_HOPS,
                (Some(_), ways) => ways.iter().map(|&way| station.worst[way]).min()?,
            };
            let rim = self.rim(station, [UP, DOWN].map(|way| givers.ways.contains(&way)));
            let (gap, hops) = (worst > least).then(|| self.nearest(givers, end, rim))??;
            (hops < worst).then_some(gap)
        };
        let of_ends = |ends: &[usize]| {
            let of_end = |&end: &usize| {
                givers
                    .iter()
                    .skip(end % stride)
                    .step_by(stride)
                    .filter_map(move |givers| gap(end, givers))
            };
            Vec::from_iter(ends.iter().flat_map(of_end))
        };
        let mut gaps = parallel::map(ends.chunks(GRAIN / 8), of_ends).concat();
        self.put_in_order(&mut gaps);
        gaps
    }

    /// Each vertex has its turn before any has a second, the heaviest first. Rows of each length share the
    /// relays evenly, so that many small gaps do not crowd out a wide one with more behind it.
    fn put_in_order(&self, gaps: &mut Vec<Gap>) {
        let end = |gap: &Gap| &self.stations[gap.stations[1]];
        let by_turns =
            |gaps: &mut Vec<Gap>, group: &dyn Fn(&Gap) -> usize, cost: &dyn Fn(&Gap) -> usize| {
                let mut spent: HashMap<usize, usize> = HashMap::new();
                let mut turn = |gap: &Gap| {
                    let so_far = spent.entry(group(gap)).or_default();
                    *so_far = so_far.saturating_add(cost(gap));
                    (*gap, *so_far as u64)
                };
                let mut turns = Vec::from_iter(gaps.iter().map(&mut turn));
                sort::by_key(&mut turns, |turn| turn.1);
                *gaps = turns.into_iter().map(|turn| turn.0).collect();
            };
        sort::by_key(gaps, |gap| float_key(self.space.width(&gap.rims[0], &gap.rims[1])));
        gaps.dedup_by(|a, b| a.rims == b.rims && !self.rules.survives);
        sort::by_key(gaps, |gap| !end(gap).weight);
        by_turns(gaps, &|gap| end(gap).vertex as usize, &|_| 1);
        by_turns(gaps, &|gap| gap.relays, &|gap| gap.relays);
    }
}
