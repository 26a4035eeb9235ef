//! Which sites each site relies on for its way with the roots: a dominator tree of sites.

use std::ops::Range;

use tg_geom::SiteId;

use super::dominators::{Dominators, TOP};

use crate::walk::Way;

/// The sites that have a path with the roots, each below those that all its paths pass through.
pub(crate) struct Reliance {
    /// By which of its links a site depends on others.
    pub(super) way: Way,
    /// The number of each site; [`TOP`] if it is not in the tree.
    pub(super) numbers: Vec<u32>,
    /// The site of each number but [`TOP`].
    pub(super) sites: Vec<SiteId>,
    pub(super) tree: Dominators,
    /// Of shortest paths, the first number at each count of hops, and then the end.
    pub(super) levels: Vec<u32>,
}

impl Reliance {
    /// Numbers `sites`, and puts them under these `parents`.
    pub(super) fn add(&mut self, sites: &[SiteId], parents: &[u32]) {
        sites
            .iter()
            .zip(self.end()..)
            .for_each(|(site, number)| self.numbers[site.index()] = number);
        self.sites.extend(sites);
        self.tree.extend(parents);
    }

    /// The first number that no site has.
    pub(super) fn end(&self) -> u32 {
        self.sites.len() as u32 + 1
    }

    pub(super) fn site(&self, number: u32) -> SiteId {
        self.sites[number as usize - 1]
    }

    /// Whether `site` has a path.
    pub fn has(&self, site: SiteId) -> bool {
        self.numbers[site.index()] != TOP
    }

    /// The nearest other site that `site` relies on.
    pub fn parent(&self, site: SiteId) -> Option<SiteId> {
        let parent = self.tree.parents[self.numbers[site.index()] as usize];
        (parent != TOP).then(|| self.site(parent))
    }

    /// The ranks of `site` and of all that rely on it; none if it has no path.
    pub(super) fn subtree(&self, site: SiteId) -> Range<u32> {
        if self.has(site) { self.tree.subtree(self.numbers[site.index()]) } else { 0..0 }
    }

    /// The site of each rank but 0.
    pub(super) fn in_preorder(&self) -> Vec<SiteId> {
        let mut sites = vec![SiteId::new(0); self.end() as usize];
        self.sites
            .iter()
            .zip(&self.tree.ranks[1..])
            .for_each(|(&site, &rank)| sites[rank as usize] = site);
        sites
    }

    /// Of shortest paths, the hops of `site`, if it has a path.
    pub fn hops(&self, site: SiteId) -> Option<u32> {
        let number = self.numbers[site.index()];
        (self.levels.partition_point(|&first| first <= number) as u32).checked_sub(1)
    }

    /// Of shortest paths, the first number with at least these `hops`.
    pub(super) fn first_at(&self, hops: u32) -> u32 {
        self.levels.get(hops as usize).copied().unwrap_or(self.end())
    }
}
