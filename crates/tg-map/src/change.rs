//! What a planner may change: sites that are left out, and new relays.

use std::borrow::Cow;

use tg_base::sort;
use tg_io::{AskError, Goal, NewRelays, NewSites, PlaceOptions, ReadOptions, SiteId, Sites};

/// The metres of a new antenna above the ground, unless the user says.
pub const USUAL_HEIGHT: f64 = 10.0;

/// `sites` without those that are `gone`, and the `roots` that are left, by their new numbers.
pub fn without<'a>(
    sites: &'a Sites,
    gone: &[SiteId],
    roots: &[SiteId],
) -> Result<(Cow<'a, Sites>, Vec<SiteId>), AskError> {
    if gone.is_empty() {
        return Ok((Cow::Borrowed(sites), roots.to_vec()));
    }
    let mut options = ReadOptions::default();
    options.without = gone.iter().filter_map(|&site| Some(sites.ids().get(site)?.into())).collect();
    let rest = sites.clone().shaped("the sites", &options)?;
    let roots = roots.iter().filter_map(|&root| rest.ids().find(&sites.ids().get(root)?)).collect();
    Ok((Cow::Owned(rest), roots))
}

/// The range of a new relay, unless the user says: the median of the roots, or else of all sites.
/// Radios may have none.
pub fn usual_radius(sites: &Sites, roots: &[SiteId]) -> Option<f64> {
    let median = |among: &[SiteId]| {
        let mut radii = Vec::from_iter(among.iter().filter_map(|&site| sites.radius(site)));
        radii.retain(|&radius| radius > 0.0);
        sort::by_key(&mut radii, |&radius| sort::float_key(radius));
        radii.get(radii.len() / 2).copied()
    };
    let of_all = || median(&Vec::from_iter((0..sites.len() as u32).map(SiteId::new)));
    median(roots).or_else(of_all).filter(|radius| radius.is_finite())
}

/// Relays that serve more sites, or once all are served, that make more safe. The word says which.
pub fn next_relays(
    sites: &Sites,
    new: NewSites<'_>,
    options: &PlaceOptions,
) -> Result<(NewRelays, &'static str), AskError> {
    let routes = sites.gateways(&options.roots, options.max_hops);
    let are_served = (0..sites.len() as u32).all(|site| routes.serves(SiteId::new(site)));
    let (goal, word) = if are_served { (Goal::Survive, "safe") } else { (Goal::Serve, "served") };
    Ok((sites.place(new, goal, options)?, word))
}
