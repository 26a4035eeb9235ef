//! What each site's failure cuts off, for all sites at once.
//!
//! The [thin digraph](Graph::thin) has the same answers as the network, so everything here works on
//! that. From roots, a site cuts off those below it in the dominator tree ([`dominators`]). Without
//! roots, two such trees give the pieces of each component ([`pieces`]).

mod dominators;
mod pieces;

use std::cell::Cell;
use std::ops::ControlFlow;

use tg_base::{parallel, sort};
use tg_geom::SiteId;
use tg_graph::ability::SiteLinks;
use tg_graph::{Digraph, Graph, Thin};

use crate::walk::{Subset, Way, relaying};
use dominators::{DepthFirst, Dominators, TOP};

/// For every site, how many others its failure cuts off. The counts are exact.
///
/// It takes close to linear time and O(n) memory, however many links the disks have.
///
/// ```
/// use tg_plan::{Critical, Graph, Network, Site, SiteId};
///
/// let network = Network::new([0.0, 1.0, 2.0, 3.0].map(|x| Site::new([x], 1.0)))?;
/// let graph = Graph::from(&network);
/// assert_eq!(Critical::from_roots(graph, &[SiteId::new(0)]).counts(), [3, 2, 1, 0]);
/// assert_eq!(Critical::within_components(graph).counts(), [0, 1, 1, 0]);
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Critical {
    counts: Vec<u32>,
}

impl Critical {
    /// Counts the other sites that lose every path from `roots`. A root can fail too.
    #[inline(never)]
    pub fn from_roots<const D: usize>(graph: Graph<'_, D>, roots: &[SiteId]) -> Self {
        rooted(graph, roots, Way::In)
    }

    /// Counts the other sites that lose every path to `roots`.
    #[inline(never)]
    pub fn to_roots<const D: usize>(graph: Graph<'_, D>, roots: &[SiteId]) -> Self {
        rooted(graph, roots, Way::Out)
    }

    /// Counts the other sites of the component that then lie outside the largest piece that is left
    /// of it. Sites that do not relay are in no component.
    #[inline(never)]
    pub fn within_components<const D: usize>(graph: Graph<'_, D>) -> Self {
        let Thin { sites, incoming } = graph.thin_in_order();
        let mut counts = vec![0; graph.network().len()];
        for (site, count) in sites.iter().zip(pieces::outside_largest(incoming)) {
            counts[site.index()] = count;
        }
        Self { counts }
    }

    /// The count of each site.
    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    /// The sites with a count above 0, largest first, and equal ones in order.
    pub fn ranked(&self) -> Vec<(SiteId, u32)> {
        let all = (0..).map(SiteId::new).zip(self.counts.iter().copied());
        let mut ranked = Vec::from_iter(all.filter(|&(_, count)| count > 0));
        sort::by_key(&mut ranked, |&(_, count)| (!count).into());
        ranked
    }
}

/// `way` says by which of its links a site depends on others.
#[inline(never)]
fn rooted<const D: usize>(graph: Graph<'_, D>, roots: &[SiteId], way: Way) -> Critical {
    let (network, model) = (graph.network(), relaying(graph, roots));
    let graph = Graph::new(network, &model).expect("the model keeps its sites");
    let tree = RelayTree::new(graph.thin_in_order(), network.len(), roots, way);
    let endpoints = Vec::from_iter(network.ids().filter(|&site| !model.relays(site)));
    let parents =
        if endpoints.is_empty() { Vec::new() } else { tree.attach(graph, &endpoints, way) };
    Critical { counts: tree.counts(&parents) }
}

/// The dominator tree of the relays.
struct RelayTree {
    /// The number of each site; [`TOP`] if it is not in the tree.
    numbers: Vec<u32>,
    tree: Dominators,
}

impl RelayTree {
    fn new(Thin { sites, incoming }: Thin, count: usize, roots: &[SiteId], way: Way) -> Self {
        let mut numbers = vec![TOP; count];
        sites.iter().zip(0..).for_each(|(site, vertex)| numbers[site.index()] = vertex);
        let roots =
            Vec::from_iter(roots.iter().filter_map(|root| numbers.get(root.index()).copied()));
        let outgoing = incoming.transpose();
        let search = match way {
            Way::In => DepthFirst::new(&outgoing, &incoming, &roots),
            _ => DepthFirst::new(&incoming, &outgoing, &roots),
        };
        sites
            .iter()
            .zip(&search.numbers)
            .for_each(|(site, &number)| numbers[site.index()] = number);
        Self { numbers, tree: Dominators::new(&search) }
    }

    /// The lowest common ancestor of `so_far` and `site`, if that is in the tree.
    fn meet(&self, so_far: Option<u32>, site: SiteId) -> Option<u32> {
        let number = self.numbers[site.index()];
        if number == TOP {
            return so_far;
        }
        let rank = self.tree.ranks[number as usize];
        Some(self.tree.climb(so_far.unwrap_or(number), |up| self.tree.subtree(up).contains(&rank)))
    }

    /// The parent of each site that does not relay. Such a site dominates none, so it is a leaf, under
    /// the lowest common ancestor of the relays that it has links with.
    fn attach<const D: usize>(&self, graph: Graph<'_, D>, sites: &[SiteId], way: Way) -> Vec<u32> {
        match graph.model().site_links() {
            SiteLinks::Disks => self.attach_by_disks(graph, sites, way),
            SiteLinks::Rows(rows) => {
                let links = if way == Way::In { rows.incoming() } else { rows.outgoing() };
                self.attach_by_rows(links, sites)
            }
        }
    }

    fn attach_by_rows(&self, links: &Digraph, sites: &[SiteId]) -> Vec<u32> {
        parallel::tabulate(sites.len(), |at| {
            let row = links.successors(sites[at].get()).iter();
            row.fold(None, |so_far, &site| self.meet(so_far, SiteId::new(site))).unwrap_or(TOP)
        })
    }

    fn attach_by_disks<const D: usize>(
        &self,
        graph: Graph<'_, D>,
        sites: &[SiteId],
        way: Way,
    ) -> Vec<u32> {
        let (network, way) = (graph.network(), way.under(graph.model()));
        let relays = Subset::new(network.tree(), &|site| self.numbers[site.index()] != TOP);
        let own_ranks = |slot: usize| match self.numbers[network.tree().ids()[slot].index()] {
            TOP => [u32::MAX, 0],
            number => [self.tree.ranks[number as usize]; 2],
        };
        let widen = |a: [u32; 2], b: [u32; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let ranks = network.tree().summarize([u32::MAX, 0], own_ranks, widen);
        parallel::tabulate(sites.len(), |at| {
            let parent = Cell::new(None);
            // Relays that are all below the ancestor so far cannot move it.
            let may_move = |node: usize| {
                let below = parent.get().map_or(0..0, |parent| self.tree.subtree(parent));
                !ranks[node].iter().all(|rank| below.contains(rank))
            };
            let _ = relays.linked(&network[sites[at]], way, may_move, |relay| {
                parent.set(self.meet(parent.get(), relay));
                ControlFlow::Continue(())
            });
            parent.get().unwrap_or(TOP)
        })
    }

    /// The number of sites below each, with a further leaf under each of `parents`.
    fn counts(&self, parents: &[u32]) -> Vec<u32> {
        let mut below = vec![0; self.tree.parents.len()];
        parents.iter().for_each(|&parent| below[parent as usize] += 1);
        for (number, &parent) in self.tree.parents.iter().enumerate().skip(1).rev() {
            below[parent as usize] += below[number] + 1;
        }
        below[TOP as usize] = 0;
        self.numbers.iter().map(|&number| below[number as usize]).collect()
    }
}
