//! Folding of repeated positions.

use rayon::prelude::*;

use crate::{Network, SiteId};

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
        // The bits of a radius order as the radius does.
        let mut sorted: Vec<([u64; D], u64, SiteId)> = (network.sites().iter().zip(network.ids()))
            .map(|(site, id)| (site.position.map(f64::to_bits), !site.radius.to_bits(), id))
            .collect();
        sorted.par_sort_unstable();
        let mut runs: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).map(|r| (r[0].2, r)).collect();
        runs.par_sort_unstable_by_key(|&(leader, _)| leader);

        let mut spots = vec![SiteId::new(0); network.len()];
        let (mut starts, mut members) = (vec![0], Vec::with_capacity(network.len()));
        for (spot, (_, run)) in (0..).map(SiteId::new).zip(&runs) {
            for &(_, _, id) in *run {
                spots[id.index()] = spot;
                members.push(id);
            }
            starts.push(members.len() as u32);
        }
        let network = network.subset(runs.iter().map(|&(leader, _)| leader));
        Self { network, spots, starts, members }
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
