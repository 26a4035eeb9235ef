//! The stored reach intervals, and the queries.

use tg_geom::{Site, SiteId};

use super::ranks::Ranks;

/// Every range ends at 0 or farther from it than this, so nearer points differ only by their sign.
const NEGLIGIBLE: f64 = 1e-60;

/// The ranks fall into 2^10 equal *stretches*, so that three of those fit in a word.
const STRETCH_BITS: u32 = 10;
const TOP: u32 = u32::BITS - STRETCH_BITS;

#[derive(Clone, Debug)]
pub(super) struct Intervals {
    /// By id, from the low bits up: the stretch of the first rank reached, how many stretches later
    /// the last is, and the site's own. That settles a query from a third of the memory, unless the
    /// target shares a stretch with an end.
    sketches: Vec<u32>,
    /// By id: the site's rank.
    ranks: Vec<u32>,
    /// By id: the first and the last rank reached.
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
            [line.covered[left as usize][0], line.covered[right as usize][1]]
        };
        let reached: Vec<[u32; 2]> = ends.iter().map(reached_between).collect();
        let shift = line.len().next_power_of_two().ilog2().saturating_sub(STRETCH_BITS);
        let sketch = |(&own, &[first, last]): (&u32, &[u32; 2])| {
            let [own, first, last] = [own, first, last].map(|rank| rank >> shift);
            own << TOP | (last - first) << STRETCH_BITS | first
        };
        let sketches = ranks.iter().zip(&reached).map(sketch).collect();
        Self { sketches, ranks, reached, ends, sites: line.sites }
    }

    #[inline]
    pub fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        let Some(&source) = self.sketches.get(from.index()) else { return false };
        let Some(&target) = self.sketches.get(to.index()) else { return false };
        // A target left of the interval wraps around, to beyond its length.
        let offset = target.wrapping_sub(source << TOP) >> TOP;
        let length = (source >> STRETCH_BITS) % (1 << STRETCH_BITS);
        if offset == 0 || offset == length {
            self.reaches_by_rank(from, to)
        } else {
            offset < length
        }
    }

    #[cold]
    #[inline]
    fn reaches_by_rank(&self, from: SiteId, to: SiteId) -> bool {
        let [first, last] = self.reached[from.index()];
        (first..=last).contains(&self.ranks[to.index()])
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
        size_of_val(&self.sketches[..])
            + size_of_val(&self.ranks[..])
            + size_of_val(&self.reached[..])
            + size_of_val(&self.ends[..])
            + size_of_val(&self.sites[..])
    }
}
