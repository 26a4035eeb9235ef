//! The power diagram.

mod chains;
mod predicates;
mod triangulation;

use chains::{BUCKET, Chains};
use predicates::is_nearer;
use triangulation::Triangulation;

use crate::{Network, Site, SiteId};

/// The power diagram of a set of disks: for any point, the site of least *power*,
/// |point − position|² − radius². The power is at most 0 exactly in the disk, so one look-up
/// tells whether any disk holds the point.
///
/// It takes O(n) space, and a look-up takes O(log n) in the worst case. Building sorts, and makes
/// O(n) expected changes to a regular triangulation. Sites may be collinear, cocircular or
/// repeated. Answers are exact for points whose coordinates pass
/// [`check_coordinate`](crate::check_coordinate).
///
/// ```
/// use tg_geom::plane::PowerDiagram;
/// use tg_geom::{Network, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([4.0, 4.0], 0.5)])?;
/// let diagram = PowerDiagram::new(&network);
/// assert_eq!(diagram.covering(&[3.0, 4.0]), Some(SiteId::new(0)));
/// assert_eq!(diagram.covering(&[6.0, 6.0]), None);
/// assert_eq!(diagram.nearest(&[6.0, 6.0]), Some(SiteId::new(1)));
/// # Ok::<(), tg_geom::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PowerDiagram {
    /// The largest site of each position, by y and then x.
    sites: Box<[Site<2>]>,
    ids: Box<[SiteId]>,
    /// A few sites need none.
    chains: Option<Box<Chains>>,
}

impl PowerDiagram {
    /// The diagram of all the sites of `network`.
    pub fn new(network: &Network<2>) -> Self {
        Self::from_sites(network.ids().map(|id| (id, network[id])))
    }

    /// The diagram of some sites of a network, each with the id to report for it.
    #[doc(hidden)]
    pub fn from_sites(sites: impl IntoIterator<Item = (SiteId, Site<2>)>) -> Self {
        Self::build(sites.into_iter().collect())
    }

    /// Not generic, so that the sort is compiled once.
    fn build(mut sorted: Vec<(SiteId, Site<2>)>) -> Self {
        sorted.sort_unstable_by(|(a_id, a), (b_id, b)| {
            let along = |axis: usize| a.position[axis].total_cmp(&b.position[axis]);
            along(1).then_with(|| along(0).then(b.radius.total_cmp(&a.radius)).then(a_id.cmp(b_id)))
        });
        sorted.dedup_by_key(|(_, site)| site.position);
        let (ids, sites): (Vec<_>, Vec<_>) = sorted.into_iter().unzip();
        let chains = (sites.len() > BUCKET)
            .then(|| Box::new(Chains::new(&sites, &Triangulation::new(&sites))));
        Self { sites: sites.into(), ids: ids.into(), chains }
    }

    /// A site of least power to `point`; `None` if there are no sites.
    pub fn nearest(&self, point: &[f64; 2]) -> Option<SiteId> {
        self.locate(point).map(|index| self.ids[index])
    }

    /// A site whose disk holds `point`, if there is one. It is one of least power.
    pub fn covering(&self, point: &[f64; 2]) -> Option<SiteId> {
        self.locate(point).filter(|&index| self.sites[index].covers(point)).map(|i| self.ids[i])
    }

    /// The bytes held.
    pub fn bytes(&self) -> usize {
        let chains = self.chains.as_ref().map_or(0, |chains| size_of::<Chains>() + chains.bytes());
        size_of_val(&*self.sites) + size_of_val(&*self.ids) + chains
    }

    fn locate(&self, point: &[f64; 2]) -> Option<usize> {
        let sites = &self.sites;
        let bucket = self.chains.as_ref().map_or(0..sites.len(), |c| c.locate(sites, point));
        bucket.reduce(
            |best, next| {
                if is_nearer(&sites[next], &sites[best], point) { next } else { best }
            },
        )
    }
}
