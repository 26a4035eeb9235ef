//! Links, components, counts and gateways under every link model.

use anyhow::{Result, ensure};
use tg_geom::SiteId;
use tg_graph::{Broadcast, Gateways, Route};
use tg_oracle::LabelOracle;

use crate::verify::case::{Case, Check, Outcome};

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    [
        Check::under_models("links", links),
        Check::under_models("components", components),
        Check::under_models("labels", |case| {
            case.compare(&LabelOracle::from_components(&case.graph().components()))
        }),
        Check::under_models("broadcast", broadcast),
        Check::under_models("gateways", gateways),
    ]
    .into()
}

fn links<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (graph, truth) = (case.graph(), &case.truth);
    let (counts, listed) = (graph.link_counts(), graph.list_links());
    let sorted = |mut sites: Vec<SiteId>| {
        sites.sort_unstable();
        sites
    };
    for &site in &case.roots {
        let out = truth.links_from(site);
        let into = Vec::from_iter(case.network.ids().filter(|&from| truth.links(from, site)));
        let row = listed.successors(site.get()).iter().map(|&to| SiteId::new(to));
        ensure!(sorted(row.collect()) == out, "the listed row of {site} is not {out:?}");
        ensure!(sorted(graph.links_from(site).collect()) == out, "{site} links to {out:?}");
        ensure!(sorted(graph.links_into(site).collect()) == into, "{into:?} link to {site}");
        let found = [counts.outgoing(), counts.incoming()].map(|all| all[site.index()] as usize);
        ensure!(
            found == [out.len(), into.len()],
            "{site} does not have {found:?} links out and in"
        );
        for to in case.network.ids() {
            ensure!(graph.links(site, to) == truth.links(site, to), "{site} -> {to} is misjudged");
        }
    }
    Ok(Outcome::Agreed)
}

fn components<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (relays, all, truth) =
        (case.graph().relay_components(), case.graph().components(), &case.truth);
    for &from in &case.roots {
        let own = relays.of(from);
        ensure!(own.is_some() == truth.relays(from), "site {from} is in the component {own:?}");
        let mates = case.network.ids().filter(|&to| truth.relays(to) && truth.reaches(from, to));
        let mates = Vec::from_iter(mates.filter(|&to| truth.reaches(to, from)));
        if let Some(own) = own {
            ensure!(relays.members(own) == mates, "the component of {from} is {mates:?}");
            ensure!(relays.sizes()[own.index()] as usize == mates.len(), "{from} has a wrong size");
        }
        for &to in case.roots.iter().take(10) {
            let expected = truth.reaches(from, to);
            ensure!(all.reaches(from, to) == expected, "{from} -> {to} is {expected}");
        }
    }
    Ok(Outcome::Agreed)
}

fn broadcast<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let components = case.graph().components();
    let broadcast = Broadcast::new(&components);
    for &site in &case.roots {
        let found = (broadcast.reaches(site), broadcast.reached_by(site));
        let expected = case.truth.broadcast(site);
        ensure!(found == expected, "site {site} has the counts {expected:?}, not {found:?}");
    }
    Ok(Outcome::Agreed)
}

fn gateways<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    for (roots, limit) in case.roots.chunks(4).zip([None, Some(2), None, Some(0), Some(1)]) {
        let routes = Gateways::new(case.graph(), roots, limit);
        for site in case.network.ids() {
            let check = |found: Option<Route>, hops: &dyn Fn(SiteId) -> Option<u32>| {
                let fewest = roots.iter().filter_map(|&root| hops(root)).min();
                let fewest = fewest.filter(|&hops| limit.is_none_or(|limit| hops <= limit));
                let is_nearest =
                    |route: Route| roots.contains(&route.gateway) && hops(route.gateway) == fewest;
                let is_right =
                    found.map(|route| route.hops) == fewest && found.is_none_or(is_nearest);
                ensure!(is_right, "{site} is {fewest:?} hops from {roots:?}, not {found:?}");
                Ok(())
            };
            check(routes.up(site), &|root| case.truth.hops(site, root))?;
            check(routes.down(site), &|root| case.truth.hops(root, site))?;
        }
    }
    Ok(Outcome::Agreed)
}
