//! The sites from left to right, and their links as ranges of that order.

use tg_base::parallel;
use tg_base::sort::{self, float_key};
use tg_geom::exact::two_sum;
use tg_geom::{Network, Site, SiteId};

/// A direction along the line. It indexes a pair of ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Left,
    Right,
}

/// A site's *rank* is its place from the left.
pub(super) struct Ranks {
    pub ids: Vec<SiteId>,
    pub sites: Vec<Site<1>>,
    /// The first and last rank in the range of each site.
    pub covered: Vec<[u32; 2]>,
}

impl Ranks {
    pub fn new(network: &Network<1>) -> Self {
        let mut sorted: Vec<_> = network.sites().iter().copied().zip(network.ids()).collect();
        sort::by_key(&mut sorted, |(site, _)| float_key(site.position[0]));
        let (sites, ids): (Vec<Site<1>>, _) = sorted.into_iter().unzip();
        let covered_by = |rank: usize| {
            let covers = |other: &Site<1>| sites[rank].covers(&other.position);
            let first = sites[..rank].partition_point(|other| !covers(other));
            [first as u32, (rank + sites[rank + 1..].partition_point(covers)) as u32]
        };
        let covered = parallel::tabulate(sites.len(), covered_by);
        Self { ids, sites, covered }
    }

    pub fn len(&self) -> usize {
        self.sites.len()
    }

    /// A key that is smaller the farther the site's range extends to `side`. It holds the rounded
    /// end and its error, so it orders exactly.
    pub fn extent(&self, rank: u32, side: Direction) -> (f64, f64) {
        let Site { position: [position], radius } = self.sites[rank as usize];
        two_sum(if side == Direction::Left { position } else { -position }, -radius)
    }

    /// Of two sites, the one whose range extends farther to `side`.
    pub fn farther(&self, a: u32, b: u32, side: Direction) -> u32 {
        if self.extent(b, side) < self.extent(a, side) { b } else { a }
    }
}
