//! The nearest gateway of every site, both ways.

use tg_base::parallel;
use tg_geom::SiteId;

use crate::{BfsOptions, Graph};

/// The fewest hops between a site and any gateway, and a gateway at that many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The number of links; 0 for a gateway itself.
    pub hops: u32,
    /// Of several that are equally near, any one.
    pub gateway: SiteId,
}

const NO_ROUTE: Route = Route { hops: u32::MAX, gateway: SiteId::new(u32::MAX) };

/// For every site, the way up to the nearest of some roots, and the way down from the nearest.
///
/// It costs one search each way, on two threads, however many roots there are.
///
/// ```
/// use tg_graph::{Gateways, Graph, Network, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0], 9.0), Site::new([2.0], 2.0), Site::new([4.0], 2.0)])?;
/// let [gateway, sensor] = [0, 2].map(SiteId::new);
/// let routes = Gateways::new(Graph::from(&network), &[gateway], None);
/// assert_eq!(routes.up(sensor).map(|route| route.hops), Some(2));
/// assert_eq!(routes.down(sensor).map(|route| (route.hops, route.gateway)), Some((1, gateway)));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gateways {
    down: Vec<Route>,
    /// `None` where all links go both ways.
    up: Option<Vec<Route>>,
}

impl Gateways {
    /// The routes of at most `max_hops` links, if that is given.
    #[inline(never)]
    pub fn new<const D: usize>(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        max_hops: Option<u32>,
    ) -> Self {
        let routes = |reverse: bool| {
            let mut search = graph.search();
            let tree =
                search.run(roots, &BfsOptions { reverse, max_hops, ..BfsOptions::default() });
            let mut routes = vec![NO_ROUTE; graph.network().len()];
            for &site in tree.reached() {
                routes[site.index()] = match tree.parent(site).map(|parent| routes[parent.index()])
                {
                    Some(Route { hops, gateway }) => Route { hops: hops + 1, gateway },
                    None => Route { hops: 0, gateway: site },
                };
            }
            routes
        };
        // Built here, these are not built by both searches at once.
        graph.network().tree().slots();
        let (down, up) = parallel::join(
            || routes(false),
            || (!graph.model().is_two_way()).then(|| routes(true)),
        );
        Self { down, up }
    }

    /// From `site` to a root; `None` if it reaches none.
    pub fn up(&self, site: SiteId) -> Option<Route> {
        route(self.up.as_ref().unwrap_or(&self.down), site)
    }

    /// From a root to `site`; `None` if none reaches it.
    pub fn down(&self, site: SiteId) -> Option<Route> {
        route(&self.down, site)
    }

    /// Whether `site` is *served*: it has both routes.
    pub fn serves(&self, site: SiteId) -> bool {
        self.up(site).and(self.down(site)).is_some()
    }
}

fn route(routes: &[Route], site: SiteId) -> Option<Route> {
    routes.get(site.index()).copied().filter(|&route| route != NO_ROUTE)
}
