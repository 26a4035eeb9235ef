//! The thin digraph: a few links a site that keep reachability when any one site fails.
//!
//! A kept link r → q casts a *shadow*: the half-space of the points that are nearer to r than to q.
//! A link p → q is dropped when p lies in two shadows. Then p has a shorter link to each of two
//! *witnesses* that link to q, and one of the two outlives any single failure. So by induction on
//! length, a path that avoids a site has a stand-in that avoids it too.
//!
//! Under two-way disks each site q chooses among the sites in its disk that are no smaller. A witness
//! r of p is then nearer to p than the radius of q, so r and p link both ways.
//!
//! Sites on one spot cast no shadows for each other. Where a spot is crowded, only its two largest
//! sites take part, and the others link to and from those two.

mod select;
mod shadows;

use tg_base::parallel::{self, Pool, prefix_sums};
use tg_base::progress::Meter;
use tg_geom::tree::Node;
use tg_geom::tree::nearby::tasks;
use tg_geom::{Folding, Network, SiteId};

use crate::ability::SiteLinks;
use crate::{Digraph, Graph};
use select::Selector;

/// [`Graph::thin`] with the relays numbered so that neighbours are close in memory.
#[derive(Clone, Debug)]
pub struct Thin {
    /// The site of each vertex.
    pub sites: Vec<SiteId>,
    /// For each vertex, those with a link into it.
    pub incoming: Digraph,
}

impl<const D: usize> Graph<'_, D> {
    /// Some of the links between relays, so that when any one site fails, each relay still reaches
    /// the relays that it would reach with all links. Hop counts are not kept.
    ///
    /// Disks keep up to about ten links a site, found on all threads in close to linear time. Listed
    /// links all stay. A site that does not relay has none here, as it can only begin or end a path.
    ///
    /// ```
    /// use tg_graph::{Graph, Network, Site};
    ///
    /// let network = Network::new((0..10).map(|x| Site::new([f64::from(x)], 100.0)))?;
    /// assert_eq!(Graph::from(&network).thin().successors(5).len(), 4);
    /// # Ok::<(), tg_graph::NetworkError>(())
    /// ```
    pub fn thin(&self) -> Digraph {
        let Thin { sites, incoming } = self.thin_in_order();
        let site = |vertex: u32| sites[vertex as usize].get();
        let links = incoming.edges().map(|(to, from)| (site(from), site(to)));
        Digraph::collect(self.network().len(), links)
    }

    /// [`Graph::thin`] as it is found.
    #[doc(hidden)]
    #[inline(never)]
    pub fn thin_in_order(&self) -> Thin {
        let (network, model) = (self.network(), self.model());
        let (relays, two_way) =
            (Vec::from_iter(network.ids().filter(|&site| model.relays(site))), model.is_two_way());
        match model.site_links() {
            SiteLinks::Rows(rows) => {
                let incoming = rows.incoming().induced(bytemuck::cast_slice(&relays));
                Thin { sites: relays, incoming }
            }
            SiteLinks::Disks => among(network, &relays, two_way),
        }
    }
}

/// The thin digraph of `relays`, which are in order.
fn among<const D: usize>(network: &Network<D>, relays: &[SiteId], two_way: bool) -> Thin {
    let subset = (relays.len() < network.len()).then(|| network.subset(relays.iter().copied()));
    let network = subset.as_ref().unwrap_or(network);
    let is_crowded = |node: &Node<D>| !node.is_leaf() && node.bounds.diameter_squared() == 0.0;
    let mut thin = match network.tree().nodes().iter().any(is_crowded) {
        true => with_spokes(network, two_way),
        false => select(network, two_way),
    };
    if subset.is_some() {
        thin.sites.iter_mut().for_each(|site| *site = relays[site.index()]);
    }
    thin
}

/// Selects among the two largest sites of each spot, and joins the others to those.
fn with_spokes<const D: usize>(network: &Network<D>, two_way: bool) -> Thin {
    let folding = Folding::new(network);
    let spots = folding.network().ids().map(|spot| folding.members(spot));
    let hubs = Vec::from_iter(spots.clone().flat_map(|members| members.iter().take(2).copied()));
    let of_hubs = network.subset(hubs.iter().copied());
    let Thin { mut sites, incoming } = select(&of_hubs, two_way);
    sites.iter_mut().for_each(|site| *site = hubs[site.index()]);

    let (mut spokes, mut slots) = (Vec::new(), of_hubs.tree().slots());
    for members in spots {
        let (own, later) = slots.split_at(members.len().min(2));
        for &member in &members[own.len()..] {
            let vertex = sites.len() as u32;
            spokes.extend(own.iter().flat_map(|&hub| [(hub, vertex), (vertex, hub)]));
            sites.push(member);
        }
        slots = later;
    }
    let incoming = Digraph::collect(sites.len(), incoming.edges().chain(spokes.iter().copied()));
    Thin { sites, incoming }
}

/// The vertices are the slots of the site tree.
#[inline(never)]
fn select<const D: usize>(network: &Network<D>, two_way: bool) -> Thin {
    static PROGRESS: Meter = Meter::new();
    let tree = network.tree();
    // A thread keeps its selector, and with it the near misses that it has learnt.
    let selectors = Pool::default();
    let rows = |blocks: Vec<usize>| {
        selectors.with(|| Selector::new(tree, two_way), |selector| selector.rows(&blocks))
    };
    let (degrees, senders): (Vec<_>, Vec<_>) = PROGRESS.map(tasks(tree), rows).into_iter().unzip();
    let starts = prefix_sums(degrees.iter().flatten().map(|&degree| degree as usize));
    let mut incoming = Digraph::from_rows(starts.collect(), parallel::concatenate(senders));
    if two_way {
        // Two sites of one radius may have chosen each other.
        let is_repeat = |&(a, b): &(u32, u32)| {
            a < b
                && tree.radius(a as usize) == tree.radius(b as usize)
                && incoming.successors(b).contains(&a)
        };
        let both_ways =
            incoming.edges().filter(|link| !is_repeat(link)).flat_map(|(a, b)| [(a, b), (b, a)]);
        incoming = Digraph::collect(network.len(), both_ways);
    }
    Thin { sites: tree.ids().to_vec(), incoming }
}
