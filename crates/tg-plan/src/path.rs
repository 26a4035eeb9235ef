//! A path of least total length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use tg_geom::SiteId;
use tg_geom::predicate::outer;
use tg_geom::tree::Node;
use tg_graph::Graph;
use tg_graph::ability::SiteLinks;

use crate::Surface;
use crate::walk::{Way, walk};

/// A path whose links have the least total length, with both its ends; `None` if `from` does not reach
/// `to`. Links are exact, and lengths are rounded.
///
/// It is an A* search, so where the way is nearly straight it looks at few sites. Otherwise it costs up
/// to a look at each link of the sites that `from` reaches, in O(n) memory.
///
/// ```
/// use tg_plan::{Graph, Network, Site, SiteId, Surface, shortest_path};
///
/// let sites = [([0.0, 0.0], 5.0), ([3.0, 4.0], 5.0), ([2.0, 0.0], 2.0), ([4.0, 0.0], 2.0)];
/// let sites = sites.into_iter().chain([([6.0, 0.0], 0.0)]);
/// let network = Network::new(sites.map(|(position, radius)| Site::new(position, radius)))?;
/// let path = shortest_path(Graph::from(&network), SiteId::new(0), SiteId::new(4), Surface::Flat);
/// assert_eq!(path, Some([0, 3, 4].map(SiteId::new).to_vec()));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[inline(never)]
pub fn shortest_path<const D: usize>(
    graph: Graph<'_, D>,
    from: SiteId,
    to: SiteId,
    surface: Surface,
) -> Option<Vec<SiteId>> {
    let network = graph.network();
    let (start, goal) = (network.get(from)?.position, network.get(to)?.position);
    if from == to {
        return Some(vec![from]);
    }
    let links = Links::new(graph);
    let (mut lengths, mut parents) =
        (vec![f64::INFINITY; network.len()], vec![from; network.len()]);
    let (mut is_settled, mut looks) = (vec![false; network.len()], 0);
    let mut queue = BinaryHeap::from([Reverse((surface.length(&start, &goal).to_bits(), from))]);
    lengths[from.index()] = 0.0;
    while let Some(Reverse((_, site))) = queue.pop() {
        if std::mem::replace(&mut is_settled[site.index()], true) {
            continue;
        }
        // No key in the queue is less than the length of this path.
        if graph.links(site, to) {
            let back = |&site: &SiteId| (site != from).then(|| parents[site.index()]);
            let mut path = Vec::from_iter(std::iter::successors(Some(site), back));
            path.reverse();
            path.push(to);
            return Some(path);
        }
        let (here, so_far, looked) = (network[site].position, lengths[site.index()], looks);
        let parent = (site != from).then(|| parents[site.index()]);
        links.from(site, parent, &mut |next, position| {
            looks += 1;
            if is_settled[next.index()] || !graph.model().relays(next) {
                return;
            }
            let length = so_far + surface.length(&here, position);
            if length < lengths[next.index()] {
                (lengths[next.index()], parents[next.index()]) = (length, site);
                queue.push(Reverse(((length + surface.length(position, &goal)).to_bits(), next)));
            }
        });
        // By now a search without lengths is the cheaper way to learn that there is no path.
        if (looked..looks).contains(&(LOOKS_BEFORE_DOUBT * network.len())) {
            graph.fewest_hops_path(from, to)?;
        }
    }
    None
}

/// A breadth-first search costs about as much as this many looks at links, for each site.
const LOOKS_BEFORE_DOUBT: usize = 4;

/// The links that can shorten a path.
struct Links<'a, const D: usize> {
    graph: Graph<'a, D>,
    way: Way,
    /// For two-way disks, the smallest radius in each node.
    min_radii: Vec<f64>,
}

impl<'a, const D: usize> Links<'a, D> {
    fn new(graph: Graph<'a, D>) -> Self {
        let way = Way::Out.under(graph.model());
        let min_radii =
            if way == Way::Both { graph.network().tree().min_radii() } else { Vec::new() };
        Self { graph, way, min_radii }
    }

    /// Visits what `site` links to, but for whole nodes that its `parent` links to, the shorter way.
    fn from(&self, site: SiteId, parent: Option<SiteId>, visit: &mut dyn FnMut(SiteId, &[f64; D])) {
        let network = self.graph.network();
        match self.graph.model().site_links() {
            SiteLinks::Disks => self.in_disk(site, parent, visit),
            SiteLinks::Rows(rows) => {
                for &next in rows.outgoing().successors(site.get()) {
                    visit(SiteId::new(next), &network[SiteId::new(next)].position);
                }
            }
        }
    }

    fn in_disk(
        &self,
        site: SiteId,
        parent: Option<SiteId>,
        visit: &mut dyn FnMut(SiteId, &[f64; D]),
    ) {
        let (network, way) = (self.graph.network(), self.way);
        let (tree, site, parent) = (network.tree(), network[site], parent.map(|id| network[id]));
        let enter = |index: usize, node: &Node<D>, gap: f64| {
            let least = self.min_radii.get(index).copied().unwrap_or(0.0);
            gap <= outer(way.radius(site.radius, node.max_radius))
                && !parent.is_some_and(|parent| {
                    node.bounds.surely_inside(&parent.position, way.radius(parent.radius, least))
                })
        };
        let _ = walk(tree, &site.position, enter, |slot| {
            let next = tree.site(slot);
            if site.covers(&next.position) && (way == Way::Out || next.covers(&site.position)) {
                visit(tree.ids()[slot], &next.position);
            }
            ControlFlow::Continue(())
        });
    }
}
