//! The thin digraph and critical sites, against leaving each site out.

use anyhow::{Result, ensure};
use tg_geom::SiteId;
use tg_graph::Gateways;
use tg_plan::{Critical, Paths, Service};

use super::explicit::{Explicit, count};
use crate::verify::case::{Case, Outcome};

/// Every site of a small network, and a sample of a large one.
fn failing<const D: usize>(case: &Case<D>) -> Vec<SiteId> {
    if case.network.len() <= 200 { case.network.ids().collect() } else { case.roots.clone() }
}

pub fn thin<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (all, kept) = (Explicit::of(case), case.graph().thin());
    for (from, to) in kept.edges() {
        ensure!(case.truth.links(from.into(), to.into()), "{from} -> {to} is no link");
        ensure!(
            all.relays[from as usize] && all.relays[to as usize],
            "{from} -> {to} is not between relays"
        );
    }
    let thin =
        Explicit::with_links(case, kept.edges().map(|(from, to)| (from as usize, to as usize)));
    // What a failure takes away would first show at the senders to that site.
    for failed in failing(case).into_iter().map(SiteId::index) {
        for &from in all.links[1][failed].iter().take(1) {
            let works = |site: usize| site != failed && all.relays[site];
            let [expected, found] =
                [&all, &thin].map(|graph| graph.reach(&[SiteId::new(from as u32)], false, works));
            ensure!(expected == found, "without {failed}, {from} reaches too few");
        }
    }
    Ok(Outcome::Agreed)
}

/// The counts each way and both ways, and who is served and safe, with a limit and without.
pub fn with_roots<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (graph, all, failing) = (case.graph(), Explicit::of(case), failing(case));
    let [short, long] = [case.seed % 3, 3 + case.seed % 4].map(|hops| Some(hops as u32 + 1));
    for (roots, limit) in [(1, None), (5, None), (1, long), (2, long), (3, short)] {
        let roots = &case.roots[..case.roots.len().min(roots)];
        let have = |failed: Option<usize>| {
            let [down, up] = [false, true]
                .map(|reverse| all.within(roots, reverse, limit, |site| Some(site) != failed));
            let both = Vec::from_iter(down.iter().zip(&up).map(|(&down, &up)| down && up));
            [down, up, both]
        };
        let (before, service) = (have(None), Service::new(graph, roots, limit));
        let [served, mut safe] = [(); 2].map(|()| before[2].clone());
        let ways = [Paths::FromRoots, Paths::ToRoots, Paths::Both];
        let found = ways.map(|paths| Critical::within_hops(graph, roots, paths, limit));
        for failed in failing.iter().map(|site| site.index()) {
            let after = have(Some(failed));
            for (at, paths) in ways.into_iter().enumerate() {
                let expected =
                    count(&before[at]) - usize::from(before[at][failed]) - count(&after[at]);
                let found = found[at].counts()[failed] as usize;
                ensure!(
                    found == expected,
                    "{failed} cuts {expected} off {roots:?}, not {found} ({paths:?}, {limit:?})"
                );
            }
            for site in (0..safe.len())
                .filter(|&site| site != failed && roots != [SiteId::new(failed as u32)])
            {
                safe[site] &= after[2][site];
            }
        }
        let routes = Gateways::new(graph, roots, limit);
        ensure!(
            service.critical() == &found[2],
            "the service of {roots:?} has other counts ({limit:?})"
        );
        ensure!(
            service.served() == served
                && case.network.ids().all(|site| routes.serves(site) == served[site.index()]),
            "others are served by {roots:?} ({limit:?})"
        );
        // A sample of the failures shows only who is not safe.
        let agrees = |(&found, &expected): (&bool, &bool)| {
            found == expected || (!found && failing.len() < served.len())
        };
        ensure!(
            service.safe().iter().zip(&safe).all(agrees),
            "others are safe with {roots:?} ({limit:?})"
        );
    }
    Ok(Outcome::Agreed)
}

pub fn without_roots<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (all, found) = (Explicit::of(case), Critical::within_components(case.graph()));
    for failed in failing(case) {
        let mut others = all.both_ways(&[failed], |site| all.relays[site]);
        others[failed.index()] = false;
        let expected = count(&others) - all.largest_piece(others).len();
        let found = found.counts()[failed.index()] as usize;
        ensure!(found == expected, "{failed} cuts off {expected}, not {found}");
    }
    Ok(Outcome::Agreed)
}
