//! How many sites each site reaches, and is reached by.
//!
//! Each component, as an *origin*, adds its size to the total of all that it leads to. A *batch* of
//! origins does that in one pass through the DAG, with a bit for each. On a deep DAG such passes
//! would cover the same ground again and again, so the batches are chosen to share it:
//!
//! - Each component picks one successor as its parent, which makes a [`forest`].
//! - A batch is a run of the forest's preorder. Its *anchor* is its lowest common ancestor, to which
//!   all of it leads.
//! - What the anchor leads to is *closed*. It is owed the size of the whole batch, so no bit goes there.
//!
//! The next batch has nearly the same anchor, so few components open or close in between. In the
//! chain a → b → c → d, with batches of two, {d, c} has the anchor d. Then {b, a} has the anchor b,
//! which closes only b and c, and the bit of a goes no further than a.

mod flow;
mod forest;
mod front;
#[cfg(test)]
mod tests;

use flow::Flow;
use tg_base::parallel;
use tg_geom::SiteId;

use crate::{ComponentId, Components};

/// For every site, the exact number of sites that it reaches and that reach it, itself included.
///
/// Sets of 512 components travel through the DAG as bits, and skip what a component that they all
/// lead to reaches. For c components and m edges that takes O(c + m) time on chains,
/// O(c·m / 512) at worst, and O(c) memory a thread.
///
/// ```
/// use tg_graph::{Broadcast, Components, Network, Site, SiteId};
///
/// let sites = [Site::new([0.0], 1.0), Site::new([1.0], 4.0), Site::new([5.0], 0.0)];
/// let components = Components::new(&Network::new(sites)?);
/// let broadcast = Broadcast::new(&components);
/// assert_eq!(broadcast.reaches(SiteId::new(0)), 3);
/// assert_eq!(broadcast.reached_by(SiteId::new(0)), 2);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Broadcast<'a> {
    components: &'a Components,
    reaches: Vec<u32>,
    reached_by: Vec<u32>,
}

impl<'a> Broadcast<'a> {
    /// Counts for all sites, on all threads. Under a link model, give it
    /// [`Graph::components`](crate::Graph::components).
    pub fn new(components: &'a Components) -> Self {
        let (dag, reversed, sizes) =
            (components.dag(), components.reversed_dag(), components.sizes());
        let _running = flow::PROGRESS.start(2 * sizes.len());
        let (reaches, reached_by) = parallel::join(
            || Flow::new(reversed, false, sizes).totals(),
            || Flow::new(dag, true, sizes).totals(),
        );
        Self { components, reaches, reached_by }
    }

    /// The number of sites that `site` reaches.
    pub fn reaches(&self, site: SiteId) -> usize {
        self.count(&self.reaches, self.components.of(site), site)
    }

    /// The number of sites that reach `site`.
    pub fn reached_by(&self, site: SiteId) -> usize {
        self.count(&self.reached_by, self.components.arrival(site), site)
    }

    /// A site that does not relay has two vertices, and its totals hold both. They hold no other site
    /// twice, as nothing leads to a departure and an arrival leads nowhere.
    fn count(&self, totals: &[u32], vertex: Option<ComponentId>, site: SiteId) -> usize {
        let is_twice = self.components.of(site) != self.components.arrival(site);
        vertex.map_or(0, |vertex| totals[vertex.index()] as usize - usize::from(is_twice))
    }
}
