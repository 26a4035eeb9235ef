//! The two ways to grow a [`Reliance`]: from the thin digraph, and level by level within a hop limit.

use std::ops::Range;

use tg_base::progress::Meter;
use tg_geom::SiteId;
use tg_graph::{BfsOptions, Graph, Thin};

use super::dominators::{DepthFirst, Dominators, TOP};
use super::relays::Relays;
use super::reliance::Reliance;
use crate::walk::Way;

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
}
