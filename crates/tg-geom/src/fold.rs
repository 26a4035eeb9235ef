//! Folding of repeated positions.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use tg_base::parallel::{self, GRAIN};
use tg_base::random::mix;

use crate::{Network, Site, SiteId};

/// A network with each *spot*, a position that one or more sites share, reduced to its *leader*:
/// the site with the largest radius there, or the first of those.
///
/// The sites of a spot link to each other both ways, so folding keeps reachability. It does not
/// keep hop counts from a site that is smaller than its leader. Spots are numbered in the order of
/// their leaders, so a network without repeats keeps its ids.
///
/// ```
/// use tg_geom::{Folding, Network, Site, SiteId};
///
/// let network = Network::new([Site::new([2.0], 1.0), Site::new([2.0], 7.0)])?;
/// let folding = Folding::new(&network);
/// assert_eq!(folding.network().sites(), [Site::new([2.0], 7.0)]);
/// assert_eq!(folding.members(SiteId::new(0)), [SiteId::new(1), SiteId::new(0)]);
/// # Ok::<(), tg_geom::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Folding<const D: usize> {
    network: Network<D>,
    spots: Vec<SiteId>,
    starts: Vec<u32>,
    members: Vec<SiteId>,
}

impl<const D: usize> Folding<D> {
    /// Folds `network`, in O(n log n).
    pub fn new(network: &Network<D>) -> Self {
        Self::with_repeats(network, repeats(network))
    }

    /// [`Folding::new`], or `None` if no position repeats, which is quicker to find.
    #[doc(hidden)]
    pub fn of_repeats(network: &Network<D>) -> Option<Self> {
        let repeats = repeats(network);
        (!repeats.is_empty()).then(|| Self::with_repeats(network, repeats))
    }

    #[inline(never)]
    fn with_repeats(network: &Network<D>, repeats: Vec<Vec<SiteId>>) -> Self {
        const FOLLOWER: SiteId = SiteId::new(u32::MAX);
        let mut spots = vec![SiteId::new(0); network.len()];
        repeats.iter().flat_map(|spot| &spot[1..]).for_each(|site| spots[site.index()] = FOLLOWER);
        let leaders = Vec::from_iter(network.ids().filter(|site| spots[site.index()] != FOLLOWER));
        let (mut starts, mut members) =
            (Vec::with_capacity(leaders.len() + 1), Vec::with_capacity(network.len()));
        let mut repeats = repeats.iter().peekable();
        starts.push(0);
        for (spot, leader) in (0..).map(SiteId::new).zip(&leaders) {
            let sites = repeats.next_if(|sites| sites[0] == *leader);
            for &site in sites.map_or(std::slice::from_ref(leader), Vec::as_slice) {
                spots[site.index()] = spot;
                members.push(site);
            }
            starts.push(members.len() as u32);
        }
        Self { network: network.subset(leaders), spots, starts, members }
    }

    /// The network of the spots. Its positions are distinct.
    pub fn network(&self) -> &Network<D> {
        &self.network
    }

    /// For each original site, the id of its spot in [`Folding::network`].
    pub fn spots(&self) -> &[SiteId] {
        &self.spots
    }

    /// The original sites on `spot`, by decreasing radius, so the leader comes first.
    pub fn members(&self, spot: SiteId) -> &[SiteId] {
        match self.starts.get(spot.index()..) {
            Some(&[start, end, ..]) => &self.members[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// The members of each spot that has several, in the order of their leaders.
///
/// Only sites whose positions have the same hash are sorted. With 16 values of the hash for each site,
/// that is about one site in 16, beside the repeats.
#[inline(never)]
fn repeats<const D: usize>(network: &Network<D>) -> Vec<Vec<SiteId>> {
    // A word has two bits for each of 32 values: seen, and seen again.
    let words: Vec<AtomicU64> = bytemuck::zeroed_vec((network.len() / 2).next_power_of_two());
    let place = |site: &Site<D>| {
        let hash = site.position.iter().fold(0, |hash, value| mix(hash ^ value.to_bits()));
        (&words[(hash >> 5) as usize & (words.len() - 1)], 1 << (2 * (hash & 31)))
    };
    parallel::map(network.sites().chunks(GRAIN), |sites| {
        for (word, seen) in sites.iter().map(place) {
            if word.fetch_or(seen, Ordering::Relaxed) & seen != 0 {
                word.fetch_or(seen << 1, Ordering::Relaxed);
            }
        }
    });
    let suspects =
        parallel::map(network.sites().chunks(GRAIN).zip((0..).step_by(GRAIN)), |(sites, first)| {
            let is_suspect =
                |(word, seen): (&AtomicU64, u64)| word.load(Ordering::Relaxed) & seen << 1 != 0;
            let suspects = sites.iter().zip(first..).filter(|(site, _)| is_suspect(place(site)));
            // The bits of a radius order as the radius does.
            Vec::from_iter(suspects.map(|(site, id)| {
                let bits = |axis: usize| site.position.get(axis).map_or(0, |value| value.to_bits());
                ([bits(0), bits(1), bits(2)], !site.radius.to_bits(), SiteId::new(id))
            }))
        });
    shared_spots(suspects.concat())
}

/// Positions are padded to three axes, so that the sorts are compiled once.
fn shared_spots(mut sorted: Vec<([u64; 3], u64, SiteId)>) -> Vec<Vec<SiteId>> {
    sorted.par_sort_unstable();
    let runs = sorted.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1);
    let mut repeats = Vec::from_iter(runs.map(|run| Vec::from_iter(run.iter().map(|site| site.2))));
    repeats.sort_unstable_by_key(|sites| sites[0]);
    repeats
}
