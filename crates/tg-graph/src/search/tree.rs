//! The result of a breadth-first search.

use tg_geom::SiteId;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    hops: u32,
    parent: u32,
}

const UNREACHED: Entry = Entry { hops: NONE, parent: NONE };

/// The sites that a breadth-first search reached, each with its fewest hops and a parent.
///
/// A root has 0 hops and a direct link is 1. In a forward search a parent links to its child; in
/// a reverse search the child links to its parent.
///
/// ```
/// use tg_graph::{Network, Site, SiteId};
///
/// let network = Network::new((0..5).map(|x| Site::new([f64::from(x)], 1.0)))?;
/// let tree = tg_graph::bfs(&network, SiteId::new(0));
/// assert_eq!(tree.hops(SiteId::new(2)), Some(2));
/// assert_eq!(tree.path(SiteId::new(2)), Some([0, 1, 2].map(SiteId::new).to_vec()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BfsTree {
    entries: Vec<Entry>,
    reached: Vec<SiteId>,
}

impl BfsTree {
    /// A tree that has reached none of `site_count` sites.
    #[doc(hidden)]
    pub fn unreached(site_count: usize) -> Self {
        Self { entries: vec![UNREACHED; site_count], reached: Vec::new() }
    }

    /// Records a site of the network that was not reached before. Call it in order of `hops`.
    #[inline]
    #[doc(hidden)]
    pub fn add(&mut self, site: SiteId, hops: u32, parent: Option<SiteId>) {
        self.entries[site.index()] = Entry { hops, parent: parent.map_or(NONE, SiteId::get) };
        self.reached.push(site);
    }

    #[inline]
    pub(super) fn prefetch(&self, site: SiteId) {
        tg_base::prefetch::prefetch(&self.entries, site.index());
    }

    /// Forgets the reached sites, in time proportional to their number.
    pub(super) fn clear(&mut self) {
        self.reached.drain(..).for_each(|site| self.entries[site.index()] = UNREACHED);
    }

    /// The fewest links between a root and `site`; `None` if it was not reached.
    #[inline]
    pub fn hops(&self, site: SiteId) -> Option<u32> {
        Some(self.entries.get(site.index())?.hops).filter(|&hops| hops != NONE)
    }

    /// The site one hop nearer to a root; `None` for a root and for a site that was not reached.
    #[inline]
    pub fn parent(&self, site: SiteId) -> Option<SiteId> {
        let parent = self.entries.get(site.index())?.parent;
        (parent != NONE).then_some(SiteId::new(parent))
    }

    /// The sites reached, by increasing hops, so the roots come first.
    pub fn reached(&self) -> &[SiteId] {
        &self.reached
    }

    /// The sites from a root down to `site`, both included; `None` if it was not reached.
    /// After a reverse search the links lead from the end of this list to its start.
    pub fn path(&self, site: SiteId) -> Option<Vec<SiteId>> {
        self.hops(site)?;
        let mut path: Vec<_> = std::iter::successors(Some(site), |&s| self.parent(s)).collect();
        path.reverse();
        Some(path)
    }
}
