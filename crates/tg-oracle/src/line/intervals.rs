//! The stored reach intervals, and the queries.

use tg_geom::{Site, SiteId};

use super::ranks::Ranks;

/// Every range ends at 0 or farther from it than this, so nearer points differ only by their sign.
const NEGLIGIBLE: f64 = 1e-60;

#[derive(Clone, Debug)]
pub(super) struct Intervals {
    /// By id: the site's rank.
    ranks: Vec<u32>,
    /// By id: the first rank reached, and how many more follow.
    reached: Vec<[u32; 2]>,
    /// By id: the ranks of the sites whose ranges end the interval. The ends themselves would round.
    ends: Vec<[u32; 2]>,
    /// By rank.
    sites: Vec<Site<1>>,
}

impl Intervals {
    pub fn new(line: Ranks, [left, right]: &[Vec<u32>; 2]) -> Self {
        let mut ranks = vec![0; line.len()];
        (0..).zip(&line.ids).for_each(|(rank, id)| ranks[id.index()] = rank);
        let ends: Vec<[u32; 2]> =
            ranks.iter().map(|&rank| [left[rank as usize], right[rank as usize]]).collect();
        let reached_between = |&[left, right]: &[u32; 2]| {
            let first = line.covered[left as usize][0];
            [first, line.covered[right as usize][1] - first]
        };
        Self { ranks, reached: ends.iter().map(reached_between).collect(), ends, sites: line.sites }
    }

    #[inline]
    pub fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        match (self.reached.get(from.index()), self.ranks.get(to.index())) {
            (Some(&[first, more]), Some(rank)) => rank.wrapping_sub(first) <= more,
            _ => false,
        }
    }

    pub fn reaches_point(&self, from: SiteId, point: f64) -> bool {
        let Some(ends) = self.ends.get(from.index()).filter(|_| point.is_finite()) else {
            return false;
        };
        // The exact test would underflow on the tiniest numbers.
        let point = if point == 0.0 { point } else { point.abs().max(NEGLIGIBLE).copysign(point) };
        let [left, right] = ends.map(|rank| &self.sites[rank as usize]);
        (point >= left.position[0] || left.covers(&[point]))
            && (point <= right.position[0] || right.covers(&[point]))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.ranks[..])
            + size_of_val(&self.reached[..])
            + size_of_val(&self.ends[..])
            + size_of_val(&self.sites[..])
    }
}
