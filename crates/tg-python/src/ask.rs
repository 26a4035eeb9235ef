//! Questions about reach, hops and links.

use pyo3::prelude::*;
use tg_base::parallel;
use tg_graph::BfsOptions;
use tg_io::SiteId;

use crate::arguments::{
    Array, LONG_BATCH, Numbers, Positions, array, each_site, for_all, in_parts, or_none, pairs,
    positions, site,
};
use crate::options::{Given, for_asking};
use crate::sites::Handle;
use crate::work;

/// As JSON, or as text.
#[pyfunction]
pub fn summary(
    py: Python<'_>,
    sites: &Handle,
    roots: Positions,
    max_hops: Option<u32>,
) -> PyResult<(String, String)> {
    let roots = each_site(&sites.sites, &roots)?;
    sites.ask(py, move |sites| {
        let summary = sites.summary().with_roots(&roots, max_hops)?;
        Ok((summary.to_json(), summary.text("the key \"sources\"")))
    })
}

#[pyfunction]
pub fn components<'py>(py: Python<'py>, sites: &Handle) -> PyResult<Array<'py>> {
    let numbers = sites.ask(py, |sites| {
        let components = sites.components();
        let numbers = components.stable_numbers();
        Ok(for_all(sites, |site| Some(numbers[components.of(site)?.index()])))
    });
    Ok(array(py, numbers?))
}

#[pyfunction]
pub fn reaches<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    targets: Positions,
    options: Given,
) -> PyResult<Array<'py, bool>> {
    let (count, options) = (sources.as_slice()?.len(), for_asking(options)?);
    if count < LONG_BATCH || options.max_hops.is_some() {
        let pairs = pairs(&sites.sites, &sources, &targets)?;
        return Ok(array(py, sites.ask(py, move |sites| Ok(sites.reaches(&pairs, &options)?))?));
    }
    // A copy of all the pairs would take half as long as their answers. So only the build of the
    // oracle is a job that can be left behind.
    let for_build = options.clone();
    sites.ask(py, move |sites| Ok(sites.reach_oracle(&for_build, count).map(drop)?))?;
    let (sites, sources, targets) = (&*sites.sites, sources.as_slice()?, targets.as_slice()?);
    let answers = work::run_borrowing(py, || {
        let oracle = sites.reach_oracle(&options, count)?;
        Ok(in_parts(sites, sources, targets, |pairs| oracle.reaches_batch(&pairs))?.concat())
    });
    Ok(array(py, answers?))
}

#[pyfunction]
pub fn hops<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    targets: Positions,
    options: Given,
) -> PyResult<Array<'py>> {
    let (pairs, options) = (pairs(&sites.sites, &sources, &targets)?, for_asking(options)?);
    Ok(array(py, sites.ask(py, move |sites| Ok(counts(&sites.hops(&pairs, &options)?)))?))
}

#[pyfunction]
pub fn reaches_points<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    points: Numbers,
    options: Given,
) -> PyResult<Array<'py, bool>> {
    let (sources, options) = (each_site(&sites.sites, &sources)?, for_asking(options)?);
    let answers = sites.ask_about(py, &points, move |sites, points| {
        Ok(sites.reaches_points(&Vec::from_iter(sources.into_iter().zip(points)), &options)?)
    });
    Ok(array(py, answers?))
}

#[pyfunction]
pub fn hops_to_points<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    points: Numbers,
    options: Given,
) -> PyResult<Array<'py>> {
    let (sources, options) = (each_site(&sites.sites, &sources)?, for_asking(options)?);
    let answers = sites.ask_about(py, &points, move |sites, points| {
        let queries = Vec::from_iter(sources.into_iter().zip(points));
        Ok(counts(&sites.hops_to_points(&queries, &options)?))
    });
    Ok(array(py, answers?))
}

fn counts(hops: &[Option<u32>]) -> Vec<i64> {
    parallel::tabulate(hops.len(), |at| or_none(hops[at]))
}

/// Hops and parents.
#[pyfunction]
pub fn bfs<'py>(
    py: Python<'py>,
    sites: &Handle,
    roots: Positions,
    reverse: bool,
    max_hops: Option<u32>,
) -> PyResult<[Array<'py>; 2]> {
    let roots = each_site(&sites.sites, &roots)?;
    let mut options = BfsOptions::default().with_reverse(reverse);
    options.max_hops = max_hops;
    let columns = sites.ask(py, move |sites| {
        let tree = sites.bfs(&roots, &options);
        let parents = for_all(sites, |site| tree.parent(site).map(SiteId::get));
        Ok([for_all(sites, |site| tree.hops(site)), parents])
    });
    Ok(columns?.map(|column| array(py, column)))
}

/// It is empty if there is none.
#[pyfunction]
pub fn path<'py>(
    py: Python<'py>,
    sites: &Handle,
    source: i64,
    target: i64,
) -> PyResult<Array<'py>> {
    let (from, to) = (site(&sites.sites, source)?, site(&sites.sites, target)?);
    let path = sites.ask(py, move |sites| Ok(sites.path(from, to).unwrap_or_default()))?;
    Ok(array(py, positions(&path)))
}

/// How many each site reaches, and how many reach it.
#[pyfunction]
pub fn broadcast<'py>(py: Python<'py>, sites: &Handle) -> PyResult<[Array<'py>; 2]> {
    let columns = sites.ask(py, |sites| {
        let counts = sites.broadcast();
        let reaches = for_all(sites, |site| Some(counts.reaches(site) as u32));
        Ok([reaches, for_all(sites, |site| Some(counts.reached_by(site) as u32))])
    });
    Ok(columns?.map(|column| array(py, column)))
}

/// Hops and gateways up, then down.
#[pyfunction]
pub fn gateways<'py>(
    py: Python<'py>,
    sites: &Handle,
    roots: Positions,
    max_hops: Option<u32>,
) -> PyResult<[Array<'py>; 4]> {
    let roots = each_site(&sites.sites, &roots)?;
    let columns = sites.ask(py, move |sites| {
        let routes = sites.gateways(&roots, max_hops);
        Ok([
            for_all(sites, |site| Some(routes.up(site)?.hops)),
            for_all(sites, |site| Some(routes.up(site)?.gateway.get())),
            for_all(sites, |site| Some(routes.down(site)?.hops)),
            for_all(sites, |site| Some(routes.down(site)?.gateway.get())),
        ])
    });
    Ok(columns?.map(|column| array(py, column)))
}

/// Out, then in.
#[pyfunction]
pub fn link_counts<'py>(py: Python<'py>, sites: &Handle) -> PyResult<[Array<'py>; 2]> {
    let columns = sites.ask(py, |sites| {
        let counts = sites.link_counts();
        let widened = |all: &[u32]| Vec::from_iter(all.iter().copied().map(i64::from));
        Ok([counts.outgoing(), counts.incoming()].map(widened))
    });
    Ok(columns?.map(|column| array(py, column)))
}

#[pyfunction]
pub fn neighbours<'py>(
    py: Python<'py>,
    sites: &Handle,
    position: i64,
    incoming: bool,
) -> PyResult<Array<'py>> {
    let site = site(&sites.sites, position)?;
    let found = sites.ask(py, move |sites| {
        Ok(if incoming { sites.links_into(site) } else { sites.links_from(site) })
    });
    Ok(array(py, positions(&found?)))
}
