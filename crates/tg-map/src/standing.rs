//! How each site stands with the gateways.

use tg_io::{Service, SiteId, Sites};

/// In the order of a legend, and of `page/plan.js`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    CannotAnswer,
    CannotHear,
    NoPath,
    TooFar,
    AtRisk,
    Safe,
}

/// The label, the note and the colour of each. Those who are left out have the loud colours.
pub const STANDINGS: [(&str, &str, &str); 6] = [
    ("Cannot answer", "but hears a gateway", "#f76707"),
    ("Cannot hear", "but reaches a gateway", "#d61fc4"),
    ("No path", "to a gateway or from one", "#e8112d"),
    ("Too many hops", "for the limit", "#9c2a10"),
    ("Served, not safe", "one failure can cut it off", "#62a8e5"),
    ("Served and safe", "if any one site fails", "#2c5da8"),
];

impl Standing {
    pub fn is_served(self) -> bool {
        self >= Self::AtRisk
    }

    /// That of each site, given the `service` of these `roots`.
    pub fn of_all(sites: &Sites, roots: &[SiteId], service: &Service) -> Vec<Self> {
        let routes = sites.gateways(roots, None);
        let standing = |site: SiteId| match (routes.down(site), routes.up(site)) {
            _ if service.safe()[site.index()] => Self::Safe,
            _ if service.served()[site.index()] => Self::AtRisk,
            (Some(_), Some(_)) => Self::TooFar,
            (Some(_), None) => Self::CannotAnswer,
            (None, Some(_)) => Self::CannotHear,
            (None, None) => Self::NoPath,
        };
        (0..sites.len() as u32).map(SiteId::new).map(standing).collect()
    }
}
