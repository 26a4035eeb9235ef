//! Which sites each site relies on for its way with the roots: a dominator tree of sites.

use std::ops::Range;

use tg_base::progress::Meter;
use tg_geom::SiteId;
use tg_graph::{BfsOptions, Graph, Thin};

use super::dominators::{DepthFirst, Dominators, TOP};
use super::relays::Relays;
use crate::walk::Way;

/// The sites that have a path with the roots, each below those that all its paths pass through.
pub(crate) struct Reliance {
    /// By which of its links a site depends on others.
    pub(super) way: Way,
    /// The number of each site; [`TOP`] if it is not in the tree.
    pub(super) numbers: Vec<u32>,
    /// The site of each number but [`TOP`].
    sites: Vec<SiteId>,
    pub(super) tree: Dominators,
    /// Of shortest paths, the first number at each count of hops, and then the end.
    levels: Vec<u32>,
}

impl Reliance {
    /// On all paths, for which the `thin` digraph stands. The roots must relay.
    pub fn of_all_paths<const D: usize>(
        graph: Graph<'_, D>,
        thin: &Thin,
        roots: &[SiteId],
        way: Way,
    ) -> Self {
        let mut reliance = Self::of_relays(thin, graph.network().len(), roots, way);
        if graph.model().relay_flags().is_some() {
            // A site that does not relay dominates none, so it is a leaf.
            let ends = graph.network().ids().filter(|&site| !graph.model().relays(site));
            reliance.attach(graph, 1..reliance.end(), &Vec::from_iter(ends));
        }
        reliance
    }

    fn of_relays(
        Thin { sites, incoming }: &Thin,
        count: usize,
        roots: &[SiteId],
        way: Way,
    ) -> Self {
        let mut numbers = vec![TOP; count];
        sites.iter().zip(0..).for_each(|(site, vertex)| numbers[site.index()] = vertex);
        let roots =
            Vec::from_iter(roots.iter().filter_map(|root| numbers.get(root.index()).copied()));
        let outgoing = incoming.transpose();
        let search = match way {
            Way::In => DepthFirst::new(&outgoing, incoming, &roots),
            _ => DepthFirst::new(incoming, &outgoing, &roots),
        };
        sites
            .iter()
            .zip(&search.numbers)
            .for_each(|(site, &number)| numbers[site.index()] = number);
        let sites = search.vertices[1..].iter().map(|&vertex| sites[vertex as usize]).collect();
        Self { way, numbers, sites, tree: Dominators::new(&search), levels: Vec::new() }
    }

    /// On the shortest paths of at most `max_hops` links. The roots must relay.
    pub fn of_shortest_paths<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        way: Way,
        max_hops: u32,
    ) -> Self {
        static PROGRESS: Meter = Meter::new();
        let mut search = graph.search();
        let options = BfsOptions::default().with_reverse(way == Way::Out).with_max_hops(max_hops);
        let found = search.run(roots, &options);
        let numbers = vec![TOP; graph.network().len()];
        let mut reliance =
            Self { way, numbers, sites: Vec::new(), tree: Dominators::top(), levels: vec![1] };
        let _running = PROGRESS.start(found.reached().len());
        for level in found.reached().chunk_by(|&a, &b| found.hops(a) == found.hops(b)) {
            match reliance.levels[..] {
                [.., start, end] => reliance.attach(graph, start..end, level),
                _ => reliance.add(level, &vec![TOP; level.len()]),
            }
            reliance.levels.push(reliance.end());
            PROGRESS.advance(level.len());
        }
        reliance
    }

    /// Puts each of `sites` under the lowest common ancestor of the relays with these `numbers` that it
    /// has links with, if there are any.
    fn attach<const D: usize>(
        &mut self,
        graph: Graph<'_, D>,
        numbers: Range<u32>,
        sites: &[SiteId],
    ) {
        let parents = Relays::new(graph, self, numbers).ancestors(sites);
        let linked = sites.iter().zip(parents).filter_map(|(&site, parent)| Some((site, parent?)));
        let (sites, parents): (Vec<_>, Vec<_>) = linked.unzip();
        self.add(&sites, &parents);
    }

    fn add(&mut self, sites: &[SiteId], parents: &[u32]) {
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
