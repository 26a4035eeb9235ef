//! A network under a link model.
//!
//! A [`Graph`] offers what differs between the models: a site's links, a search, components with
//! their DAG, and a [thin digraph](Graph::thin). Every other question is written once, on top of those.

mod blocks;
mod cover;
mod endpoints;
mod link_model;
mod listing;
mod predicted;
mod tags;
#[cfg(test)]
mod tests;
mod two_way;

pub use blocks::LinkBlocks;
pub use endpoints::LastRelays;
pub use link_model::LinkModel;
pub use listing::LinkCounts;
pub use predicted::LinkQuality;
use tg_geom::{Network, SiteId};

use crate::ability::SiteLinks;
use crate::{Components, Digraph};

static PLAIN: LinkModel = LinkModel::disks();

/// A [`LinkModel`] is about another number of sites than the network has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the link model is about {model} sites, but the network has {network}")]
#[non_exhaustive]
pub struct ModelError {
    /// The sites of the model.
    pub model: usize,
    /// The sites of the network.
    pub network: usize,
}

/// A network under a [`LinkModel`]. It only borrows the two, and lists nothing.
///
/// ```
/// use tg_graph::{BfsOptions, Graph, LinkModel, Network, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0], 9.0), Site::new([2.0], 2.0), Site::new([4.0], 2.0)])?;
/// let [mast, house, barn] = [0, 1, 2].map(SiteId::new);
/// let hops = |graph: Graph<1>| graph.search().run(&[mast], &BfsOptions::default()).hops(barn);
/// assert_eq!(hops(Graph::from(&network)), Some(1));
///
/// let two_way = LinkModel::disks().with_two_way();
/// assert_eq!(hops(Graph::new(&network, &two_way)?), Some(2));
/// let house_is_a_client = two_way.with_relays(network.ids().map(|site| site != house));
/// assert_eq!(hops(Graph::new(&network, &house_is_a_client)?), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Graph<'a, const D: usize> {
    network: &'a Network<D>,
    model: &'a LinkModel,
}

/// The network as plain disks.
impl<'a, const D: usize> From<&'a Network<D>> for Graph<'a, D> {
    fn from(network: &'a Network<D>) -> Self {
        Self { network, model: &PLAIN }
    }
}

impl<'a, const D: usize> Graph<'a, D> {
    /// `network` under `model`.
    ///
    /// # Errors
    /// If the model lists links or relays for another number of sites.
    pub fn new(network: &'a Network<D>, model: &'a LinkModel) -> Result<Self, ModelError> {
        match model.other_site_count(network.len()) {
            Some(model) => Err(ModelError { model, network: network.len() }),
            None => Ok(Self { network, model }),
        }
    }

    /// The sites.
    pub fn network(&self) -> &'a Network<D> {
        self.network
    }

    /// The model.
    pub fn model(&self) -> &'a LinkModel {
        self.model
    }

    /// Whether `from` links to `to`, exactly. No site links to itself.
    pub fn links(&self, from: SiteId, to: SiteId) -> bool {
        match self.model.site_links() {
            SiteLinks::Rows(rows) => rows.has(from.get(), to.get()),
            SiteLinks::Disks => from != to && self.network.links(from, to) && self.allows(from, to),
        }
    }

    /// Whether a link of the disks counts.
    fn allows(&self, from: SiteId, to: SiteId) -> bool {
        !self.model.is_two_way() || self.network.links(to, from)
    }

    /// The sites that `from` links to, in no particular order.
    pub fn links_from(&self, from: SiteId) -> impl Iterator<Item = SiteId> + use<'a, D> {
        let graph = *self;
        let (row, disks) = match self.model.site_links() {
            SiteLinks::Rows(rows) => (rows.outgoing().successors(from.get()), None),
            SiteLinks::Disks => (&[][..], Some(self.network.links_from(from))),
        };
        let disks = disks.into_iter().flatten().filter(move |&to| graph.allows(from, to));
        row.iter().copied().map(SiteId::new).chain(disks)
    }

    /// The sites that link to `to`, in no particular order.
    pub fn links_into(&self, to: SiteId) -> impl Iterator<Item = SiteId> + use<'a, D> {
        let graph = *self;
        let (row, disks) = match self.model.site_links() {
            SiteLinks::Rows(rows) => (rows.incoming().successors(to.get()), None),
            SiteLinks::Disks => (&[][..], Some(self.network.links_into(to))),
        };
        let disks = disks.into_iter().flatten().filter(move |&from| graph.allows(from, to));
        row.iter().copied().map(SiteId::new).chain(disks)
    }

    /// The number of links out of each site and into it, on all threads and in O(n) memory. A disk
    /// that holds a whole box of the site tree counts its sites at once.
    #[inline(never)]
    pub fn link_counts(&self) -> LinkCounts {
        let two_way = self.model.is_two_way();
        match self.model.site_links() {
            SiteLinks::Rows(rows) => LinkCounts::of(rows.outgoing()),
            SiteLinks::Disks => listing::count(self.network, two_way),
        }
    }

    /// Every link, on all threads. That takes 4 bytes for each, and there may be n² of them, so ask
    /// [`Graph::link_counts`] first. The rows are in no particular order.
    #[inline(never)]
    pub fn list_links(&self) -> Digraph {
        let two_way = self.model.is_two_way();
        match self.model.site_links() {
            SiteLinks::Rows(rows) => rows.outgoing().clone(),
            SiteLinks::Disks => listing::list(self.network, two_way),
        }
    }

    /// The components of the sites that relay, which is what `tg components` lists. The other sites
    /// are in none.
    #[inline(never)]
    pub fn relay_components(&self) -> Components {
        let two_way = self.model.is_two_way();
        let Some(flags) = self.model.relay_flags() else {
            return match self.model.site_links() {
                SiteLinks::Rows(rows) => Components::of_digraph(rows.outgoing()),
                SiteLinks::Disks => of_disks(self.network, two_way),
            };
        };
        let relays = Vec::from_iter(self.network.ids().filter(|site| flags[site.index()]));
        let components = match self.model.site_links() {
            SiteLinks::Rows(rows) => {
                Components::of_digraph(&rows.outgoing().induced(bytemuck::cast_slice(&relays)))
            }
            SiteLinks::Disks => of_disks(&self.network.subset(relays.iter().copied()), two_way),
        };
        components.among(&relays, flags.len())
    }

    /// Components that answer who reaches whom among all sites: by [`Components::reaches`], by
    /// [`Broadcast`](crate::Broadcast) or by an oracle's labels.
    ///
    /// Where all sites relay, these are [`Graph::relay_components`]. Otherwise reach is not
    /// transitive. Each site that does not relay is then a component by itself, and the DAG has further
    /// vertices that belong to no site, so its count and sizes describe nothing in the network.
    #[inline(never)]
    pub fn components(&self) -> Components {
        let (relays, model) = (self.relay_components(), self.model);
        if model.relay_flags().is_none() {
            return relays;
        }
        endpoints::attach(self.network, model, relays)
    }
}

fn of_disks<const D: usize>(network: &Network<D>, two_way: bool) -> Components {
    if two_way { two_way::components(network) } else { Components::new(network) }
}
