//! The spanners of all four methods, and the BFS along them.

use anyhow::{Result, ensure};
use tg_geom::SiteId;
use tg_spanner::{BfsOptions, Spanner, SpannerError, SpannerMethod};

use crate::verify::case::{Case, Check, Outcome};

const STRETCHES: [f64; 4] = [1.1, 1.5, 2.0, 4.0];

/// Searches start from this many roots for each spanner.
const SEARCHES: usize = 16;

type Compare<const D: usize> = fn(&Case<D>, &Spanner) -> Result<()>;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    let check = |method: SpannerMethod, (name, compare): (&str, Compare<D>)| {
        Check::new(format!("{name}-{method}"), move |case| {
            for stretch in STRETCHES {
                match Spanner::with_method(&case.network, stretch, method) {
                    Err(SpannerError::NotPlanar(_)) if D != 2 => return Ok(Outcome::NotApplicable),
                    spanner => compare(case, &spanner?)?,
                }
            }
            Ok(Outcome::Agreed)
        })
    };
    let kinds: [(&str, Compare<D>); 2] = [("spanner", spans), ("spanner-bfs", searches)];
    SpannerMethod::ALL.iter().flat_map(|&method| kinds.map(|kind| check(method, kind))).collect()
}

/// Every edge is a link, and every link has a short path.
fn spans<const D: usize>(case: &Case<D>, spanner: &Spanner) -> Result<()> {
    let (network, stretch) = (&case.network, spanner.stretch());
    for (from, to) in spanner.edges() {
        ensure!(case.truth.links(from, to), "at stretch {stretch}, {from} -> {to} is no link");
    }
    // Lemma 3.7 gives the stretch by induction, from the brute force's own links.
    let into = spanner.graph().transpose();
    let length = |from: SiteId, to: SiteId| network[from].distance(&network[to].position);
    for &from in &case.roots {
        for &to in case.truth.links_from(from) {
            let allowed = length(from, to) * (1.0 + 1e-12);
            let mut last_hops = into.successors(to.get()).iter().map(|&via| SiteId::new(via));
            ensure!(
                last_hops.any(|via| length(from, via) + length(via, to) / stretch <= allowed),
                "at stretch {stretch}, no edge stands for {from} -> {to}"
            );
        }
    }
    spanner.check(network)?;
    Ok(())
}

fn searches<const D: usize>(case: &Case<D>, spanner: &Spanner) -> Result<()> {
    let stretch = spanner.stretch();
    let singles = case.roots.chunks(1).take(SEARCHES).map(|roots| (roots, u32::MAX));
    for (roots, limit) in singles.chain(case.roots.rchunks(3).zip([2, u32::MAX])) {
        let tree = spanner.bfs(&case.network, roots, &BfsOptions::default().with_max_hops(limit));
        for site in case.network.ids() {
            let nearest = roots.iter().filter_map(|&root| case.truth.hops(root, site)).min();
            let (expected, found) = (nearest.filter(|&hops| hops <= limit), tree.hops(site));
            ensure!(
                found == expected,
                "at stretch {stretch}, {site} is {expected:?} hops from {roots:?}, not {found:?}"
            );
            let parent = tree.parent(site).filter(|&parent| case.truth.links(parent, site));
            ensure!(
                parent.and_then(|parent| tree.hops(parent)) == found.and_then(|h| h.checked_sub(1)),
                "at stretch {stretch}, {site} has a wrong parent from {roots:?}"
            );
        }
    }
    Ok(())
}
