//! The components as the legend tells of them.

use tg_graph::{BfsOptions, LinkCounts};
use tg_io::{SiteId, Sites};

pub struct Groups {
    /// What `tg components` calls each site's component; nothing if the site does not relay.
    pub numbers: Vec<Option<u32>>,
    /// By number, so the largest comes first.
    pub sizes: Vec<u32>,
    /// The number of the component that reaches every site, if one does.
    pub source: Option<u32>,
    pub links: LinkCounts,
}

impl Groups {
    pub fn new(sites: &Sites) -> Self {
        let (components, links) = (sites.components(), sites.link_counts());
        let stable = components.stable_numbers();
        let number = |site: u32| Some(stable[components.of(SiteId::new(site))?.index()]);
        let numbers = Vec::from_iter((0..sites.len() as u32).map(number));
        let mut sizes = components.sizes().to_vec();
        sizes.sort_unstable();
        sizes.reverse();
        // The only source reaches all relays, but it may miss a site that does not relay.
        let reaches_all = |source| {
            sites.model().relay_flags().is_none()
                || sites.bfs(components.members(source), &BfsOptions::default()).reached().len()
                    == sites.len()
        };
        let source = match components.sources()[..] {
            [only] if reaches_all(only) => Some(stable[only.index()]),
            _ => None,
        };
        Self { numbers, sizes, source, links }
    }
}
