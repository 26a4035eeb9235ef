//! Crossing resolution: every link is cut at every site and crossing on it, exactly.

use std::cmp::Ordering;

use rayon::prelude::*;
use tg_base::parallel;
use tg_geom::bounds::Bounds;
use tg_geom::exact::Expansion;

use super::overlaps::overlapping_pairs;
use crate::embedding::{Point, by_direction, side};
use crate::graph::Edge;
use crate::{PlanarError, PlaneGraph};

/// A bound on the relative error of [`Stop::share`], which is a few units in the last place.
pub(super) const SHARE_ERROR: f64 = 1e-13;

/// A plane graph whose edges are pieces of segments between sites.
#[derive(Clone, Debug)]
pub(super) struct Drawing {
    pub graph: PlaneGraph,
    /// The sites' exact positions, then the crossings' rounded ones.
    pub positions: Vec<Point>,
    pub site_count: usize,
    /// For each dart, the segment that it lies on, in its direction.
    pub supports: Vec<[u32; 2]>,
}

enum Meeting {
    /// A site lies strictly inside a link.
    Inside { link: u32, site: u32 },
    /// Two links share one point, which is an end of neither.
    Crossing([u32; 2]),
}

/// A crossing as seen from one of its two links.
#[derive(bytemuck::Zeroable)]
struct Stop {
    link: u32,
    other: u32,
    crossing: u32,
    /// How far along the link it lies, from 0 to 1, rounded.
    share: f64,
}

impl Stop {
    /// Rounded, but within the boxes of both links, so that upright and level links stay so.
    fn position(&self, positions: &[Point], links: &[Edge]) -> Point {
        let lines = [self.link, self.other].map(|i| segment(positions, links[i as usize].ends));
        let [from, to] = lines[0];
        [0, 1].map(|axis| {
            let rounded = from[axis] + self.share * (to[axis] - from[axis]);
            let within = |value: f64, line: Bounds<2>| value.clamp(line.low[axis], line.high[axis]);
            lines.map(Bounds::of).into_iter().fold(rounded, within)
        })
    }
}

impl Drawing {
    /// Resolves `links` between the distinct `positions`.
    pub fn new(mut positions: Vec<Point>, links: Vec<Edge>) -> Result<Self, PlanarError> {
        let site_count = positions.len();
        let (links, crossings) = cut_at_sites(&positions, links)?;
        let stops = sorted_stops(&positions, &links, &crossings);

        let mut vertex_of: Vec<Option<u32>> = vec![None; crossings.len()];
        let (mut pieces, mut piece_supports) = (Vec::new(), Vec::new());
        let mut stops = &stops[..];
        for (index, link) in (0..).zip(&links) {
            let mut tail = link.ends[0];
            let mut extend_to = |head: u32| {
                pieces.push(Edge { ends: [tail, head], ways: link.ways });
                piece_supports.push(link.ends);
                tail = head;
            };
            while let Some(first) = stops.first().filter(|stop| stop.link == index) {
                let is_here = |stop: &&Stop| order(&positions, &links, first, stop).is_eq();
                let (here, later) =
                    stops.split_at(1 + stops[1..].iter().take_while(is_here).count());
                // All links through a point cross each other, so the first of them names it.
                let named = here.iter().find_map(|stop| vertex_of[stop.crossing as usize]);
                let vertex = named.unwrap_or_else(|| {
                    positions.push(first.position(&positions, &links));
                    positions.len() as u32 - 1
                });
                here.iter().for_each(|stop| vertex_of[stop.crossing as usize] = Some(vertex));
                extend_to(vertex);
                stops = later;
            }
            extend_to(link.ends[1]);
        }

        let support = |end: u32| {
            let [from, to] = piece_supports[end as usize / 2];
            if end.is_multiple_of(2) { [from, to] } else { [to, from] }
        };
        let direction = |end: u32| segment(&positions, support(end));
        let turn = |a, b| by_direction(direction(a), direction(b));
        let (graph, ends) = PlaneGraph::embed(positions.len(), &pieces, turn)?;
        let supports = parallel::tabulate(ends.len(), |dart| support(ends[dart]));
        Ok(Self { graph, positions, site_count, supports })
    }
}

#[inline]
pub(super) fn segment(positions: &[Point], ends: [u32; 2]) -> [Point; 2] {
    ends.map(|end| positions[end as usize])
}

/// Cuts links at the sites inside them, which turns collinear overlaps into equal links, and
/// merges those. Returns the links and the pairs that cross, which is then all that links can do.
fn cut_at_sites(
    positions: &[Point],
    mut links: Vec<Edge>,
) -> Result<(Vec<Edge>, Vec<[u32; 2]>), PlanarError> {
    // The first round makes every cut, so there are at most two.
    loop {
        links = Edge::merge(links);
        PlaneGraph::check_size(links.len())?;
        let (mut cuts, mut crossings) = (Vec::new(), Vec::new());
        for meeting in meetings(positions, &links) {
            match meeting {
                Meeting::Inside { link, site } => cuts.push((link, site)),
                Meeting::Crossing(pair) => crossings.push(pair),
            }
        }
        if cuts.is_empty() {
            return PlaneGraph::check_size(crossings.len()).map(|()| (links, crossings));
        }
        cuts.sort_unstable();
        for cuts in cuts.chunk_by(|a, b| a.0 == b.0) {
            let Edge { ends: [from, to], ways } = links[cuts[0].0 as usize];
            let position = |site: u32| positions[site as usize];
            let mut sites: Vec<u32> = cuts.iter().map(|cut| cut.1).chain([from, to]).collect();
            // Along a line, the order by x and then y is the order from one end to the other.
            let is_rising = position(from) < position(to);
            sites.sort_unstable_by(|&a, &b| {
                let order = position(a).partial_cmp(&position(b)).expect("a network has no NaN");
                if is_rising { order } else { order.reverse() }
            });
            sites.dedup();
            links[cuts[0].0 as usize].ends[1] = sites[1];
            links.extend(sites[1..].windows(2).map(|pair| Edge { ends: [pair[0], pair[1]], ways }));
        }
    }
}

/// A site inside a link is in its sender's range, so it is the end of some link and is found.
fn meetings(positions: &[Point], links: &[Edge]) -> Vec<Meeting> {
    let line = |link: usize| segment(positions, links[link].ends);
    let meet = |a: usize, b: usize, found: &mut Vec<Meeting>| {
        let mut straddles = |link: usize, other: usize| {
            let [from, to] = line(link);
            let sides = links[other].ends.map(|site| {
                if links[link].ends.contains(&site) {
                    return Ordering::Equal;
                }
                let point = positions[site as usize];
                let side = side([from, to], point);
                if side.is_eq() && (from < point) == (point < to) {
                    found.push(Meeting::Inside { link: link as u32, site });
                }
                side
            });
            sides[0].is_ne() && sides[0] == sides[1].reverse()
        };
        if straddles(a, b) & straddles(b, a) {
            found.push(Meeting::Crossing([a as u32, b as u32]));
        }
    };
    overlapping_pairs(links.len(), |link| line(link)[0], |link| Bounds::of(line(link)), meet)
}

/// Both stops of every crossing, by link and along it.
fn sorted_stops(positions: &[Point], links: &[Edge], crossings: &[[u32; 2]]) -> Vec<Stop> {
    let both = |crossing: usize| {
        let [a, b] = crossings[crossing];
        [[a, b], [b, a]].map(|[link, other]| {
            let [line, across] = [link, other].map(|i| segment(positions, links[i as usize].ends));
            let [before, after] = division(line, across).map(|part| part.estimate());
            Stop { link, other, crossing: crossing as u32, share: before / (before + after) }
        })
    };
    let mut stops = parallel::tabulate(crossings.len(), both).into_flattened();
    stops.par_sort_unstable_by(|a, b| order(positions, links, a, b).then(a.other.cmp(&b.other)));
    stops
}

/// By link, and then exactly by the distance along it.
fn order(positions: &[Point], links: &[Edge], a: &Stop, b: &Stop) -> Ordering {
    a.link.cmp(&b.link).then_with(|| {
        if (a.share - b.share).abs() > SHARE_ERROR * (a.share + b.share) {
            return a.share.total_cmp(&b.share);
        }
        let line = |link: u32| segment(positions, links[link as usize].ends);
        let [a, b] = [a, b].map(|stop| division(line(stop.link), line(stop.other)));
        (&a[0] * &b[1] - &b[0] * &a[1]).sign()
    })
}

/// Two positive numbers in the ratio of the two parts into which `across` cuts `line`.
pub(super) fn division(line: [Point; 2], across: [Point; 2]) -> [Expansion; 2] {
    line.map(|end| area(across, end)).map(|area| if area.sign().is_lt() { -area } else { area })
}

/// Twice the signed area of a triangle: positive if `point` lies left of the line.
pub(super) fn area([from, to]: [Point; 2], point: Point) -> Expansion {
    let offset = |end: Point, axis: usize| Expansion::difference(end[axis], from[axis]);
    &offset(to, 0) * &offset(point, 1) - &offset(to, 1) * &offset(point, 0)
}
