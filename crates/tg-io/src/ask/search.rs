//! Links, and the searches along them.

use tg_geom::SiteId;
use tg_graph::{BfsOptions, BfsTree, Digraph, Gateways, LinkCounts};

use crate::{Sites, with_graph};

impl Sites {
    /// The fewest hops from the nearest of `roots` to every site that they reach.
    ///
    /// ```
    /// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,5\n10,1\n", &Default::default())?;
    /// assert_eq!(sites.bfs(&[0.into()], &Default::default()).hops(2.into()), Some(2));
    /// assert_eq!(sites.path(2.into(), 0.into()), None);
    /// assert_eq!(sites.links_from(1.into()), [0.into(), 2.into()]);
    /// # Ok::<(), tg_io::ReadError>(())
    /// ```
    pub fn bfs(&self, roots: &[SiteId], options: &BfsOptions) -> BfsTree {
        with_graph!(self, |graph| {
            let mut search = graph.search();
            search.run(roots, options);
            search.into_tree()
        })
    }

    /// A path with the fewest links, with both its ends; `None` if `from` does not reach `to`.
    pub fn path(&self, from: SiteId, to: SiteId) -> Option<Vec<SiteId>> {
        self.bfs(&[from], &BfsOptions::default().with_targets([to])).path(to)
    }

    /// For every site, the way to the nearest of `roots` and the way from the nearest, in at most
    /// `max_hops` links if that is given.
    pub fn gateways(&self, roots: &[SiteId], max_hops: Option<u32>) -> Gateways {
        with_graph!(self, |graph| Gateways::new(graph, roots, max_hops))
    }

    /// Whether `from` links to `to`. No site links to itself.
    pub fn has_link(&self, from: SiteId, to: SiteId) -> bool {
        with_graph!(self, |graph| graph.links(from, to))
    }

    /// The sites that `from` links to, in order.
    pub fn links_from(&self, from: SiteId) -> Vec<SiteId> {
        sorted(with_graph!(self, |graph| graph.links_from(from).collect()))
    }

    /// The sites that link to `to`, in order.
    pub fn links_into(&self, to: SiteId) -> Vec<SiteId> {
        sorted(with_graph!(self, |graph| graph.links_into(to).collect()))
    }

    /// The number of links out of each site and into it, without listing them.
    pub fn link_counts(&self) -> LinkCounts {
        with_graph!(self, |graph| graph.link_counts())
    }

    /// Every link, with each row in no particular order. That takes 4 bytes for each, and there may
    /// be n² of them, so ask [`Sites::link_counts`] first.
    pub fn list_links(&self) -> Digraph {
        with_graph!(self, |graph| graph.list_links())
    }
}

fn sorted(mut sites: Vec<SiteId>) -> Vec<SiteId> {
    sites.sort_unstable();
    sites
}
