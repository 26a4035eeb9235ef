//! The least range and shortest paths.

use anyhow::{Context, Result, ensure};

use tg_geom::{Site, SiteId, sphere};
use tg_graph::ability::Radii;
use tg_plan::{RangeOptions, Surface, least_range, shortest_path};
use tg_testkit::covers;

use super::explicit::{Explicit, count};
use super::surface;
use crate::verify::case::{Case, Outcome};

/// The value works, the next f64 down does not, and the deciding link comes into being between the two.
pub fn range<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    match case.model.radii() {
        Radii::DecideLinks if case.network.len() <= MOST_FOR_RANGE => {}
        Radii::DecideLinks | Radii::LimitLinks | Radii::Ignored => {
            return Ok(Outcome::NotApplicable);
        }
    }
    let pairs = case.roots.chunks_exact(2).take(1).map(|ends| Some((ends[0], ends[1])));
    for (ends, scale) in pairs.chain([None]).flat_map(|ends| [(ends, false), (ends, true)]) {
        let mut options =
            RangeOptions::default().with_scale(scale).with_surface(surface(&case.network));
        options.ends = ends;
        let Some(least) = least_range(case.graph(), &options)? else {
            ensure!(!holds(&scaled(case, &options, 1e91), ends), "{options:?} has an answer");
            continue;
        };
        let enough = scaled(case, &options, least.value);
        ensure!(holds(&enough, ends), "{least:?} is too little for {options:?}");
        if least.value > 0.0 {
            let less = scaled(case, &options, least.value.next_down());
            ensure!(!holds(&less, ends), "{least:?} is not the least for {options:?}");
            let (from, to) = least.link.context("no link decides")?;
            let has = |graph: &Explicit| graph.links[0][from.index()].contains(&to.index());
            ensure!(has(&enough) && !has(&less), "{least:?} has the wrong link for {options:?}");
            if let Some((start, end)) = ends.filter(|_| !case.model.is_two_way()) {
                let leads_on = holds(&less, Some((start, from))) || holds(&less, Some((to, end)));
                ensure!(leads_on, "the link of {least:?} leads the wrong way for {options:?}");
            }
        }
    }
    Ok(Outcome::Agreed)
}

/// The check of a range tests all pairs a dozen times.
const MOST_FOR_RANGE: usize = 2000;

fn scaled<const D: usize>(case: &Case<D>, options: &RangeOptions, factor: f64) -> Explicit {
    let with_factor = |site: &Site<D>| {
        let radius = match (options.surface, options.scale) {
            (Surface::Globe, true) => sphere::chord(factor * sphere::arc(site.radius)),
            (Surface::Globe, false) => sphere::chord(factor),
            (_, true) => factor * site.radius,
            (_, false) => factor,
        };
        Site::new(site.position, radius.min(1e50))
    };
    let sites = Vec::from_iter(case.network.sites().iter().map(with_factor));
    let reaches = |from: usize, to: usize| covers(&sites[from], &sites[to].position);
    let is_link = |&(a, b): &(usize, usize)| {
        a != b && reaches(a, b) && (!case.model.is_two_way() || reaches(b, a))
    };
    let all = 0..sites.len();
    Explicit::with_links(
        case,
        all.clone().flat_map(|from| all.clone().map(move |to| (from, to))).filter(is_link),
    )
}

fn holds(graph: &Explicit, ends: Option<(SiteId, SiteId)>) -> bool {
    let sites = graph.relays.len();
    match (ends, graph.relays.iter().position(|&relays| relays)) {
        (Some((from, to)), _) => graph.reach(&[from], false, |_| true)[to.index()],
        // Any path can go by way of this relay.
        (None, Some(hub)) => count(&graph.both_ways(&[SiteId::new(hub as u32)], |_| true)) == sites,
        (None, None) => graph.links[0].iter().all(|row| row.len() == sites - 1),
    }
}

/// Against Bellman and Ford's method.
pub fn path<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let (graph, surface) = (Explicit::of(case), surface(&case.network));
    let length = |from: usize, to: usize| {
        let [from, to] = [from, to].map(|site| case.network.sites()[site]);
        let straight = from.distance(&to.position);
        if surface == Surface::Globe { sphere::arc(straight) } else { straight }
    };
    for &from in case.roots.iter().take(2) {
        let mut least = vec![f64::INFINITY; case.network.len()];
        let mut pending = std::collections::VecDeque::from([(from.index(), 0.0)]);
        least[from.index()] = 0.0;
        while let Some((site, so_far)) = pending.pop_front() {
            for &next in &graph.links[0][site] {
                if so_far == least[site] && so_far + length(site, next) < least[next] {
                    least[next] = so_far + length(site, next);
                    pending.extend(graph.relays[next].then_some((next, least[next])));
                }
            }
        }
        for &to in case.roots.iter().take(16) {
            let (expected, found) =
                (least[to.index()], shortest_path(case.graph(), from, to, surface));
            ensure!(
                found.is_some() == expected.is_finite(),
                "{from} -> {to} is {expected} long, but it said {found:?}"
            );
            let Some(path) = found else { continue };
            let is_step = |step: &[SiteId]| {
                case.truth.links(step[0], step[1])
                    && (step[0] == from || case.truth.relays(step[0]))
            };
            ensure!(
                path[0] == from && path[path.len() - 1] == to && path.windows(2).all(is_step),
                "{path:?} is no path"
            );
            let total: f64 =
                path.windows(2).map(|step| length(step[0].index(), step[1].index())).sum();
            // An arc near half the globe has only half the digits of its chord.
            ensure!(total <= expected * (1.0 + 1e-7), "{path:?} is {total} long, not {expected}");
        }
    }
    Ok(Outcome::Agreed)
}
