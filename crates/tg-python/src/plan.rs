//! The planning questions.

use std::sync::Arc;

use pyo3::prelude::*;
use tg_io::{AskError, NewRelays, PointCover, Region, SiteId};

use crate::arguments::{Array, Numbers, Positions, array, each_site, or_none, positions, site};
use crate::options::parsed;
use crate::sites::Handle;
use crate::spelling::{Told, told};
use crate::work;

/// It is empty if there is none.
#[pyfunction]
pub fn shortest_path<'py>(
    py: Python<'py>,
    sites: &Handle,
    source: i64,
    target: i64,
) -> PyResult<Array<'py>> {
    let (from, to) = (site(&sites.sites, source)?, site(&sites.sites, target)?);
    let path = sites.ask(py, move |sites| Ok(sites.shortest_path(from, to)?))?;
    Ok(array(py, positions(&path.unwrap_or_default())))
}

/// The sites, and how many each cuts off.
#[pyfunction]
pub fn critical<'py>(
    py: Python<'py>,
    sites: &Handle,
    roots: Positions,
    reverse: bool,
) -> PyResult<[Array<'py>; 2]> {
    let roots = each_site(&sites.sites, &roots)?;
    let ranked = sites.ask(py, move |sites| Ok(sites.critical(&roots, reverse)))?;
    let widened = ranked.iter().map(|&(site, count)| (i64::from(site.get()), i64::from(count)));
    let (sites, counts) = widened.unzip();
    Ok([array(py, sites), array(py, counts)])
}

type Link = (u32, u32);

#[pyfunction]
pub fn least_range(
    py: Python<'_>,
    sites: &Handle,
    ends: Option<(i64, i64)>,
    scale: bool,
) -> PyResult<Option<(f64, Option<Link>)>> {
    let ends = match ends {
        Some((from, to)) => Some((site(&sites.sites, from)?, site(&sites.sites, to)?)),
        None => None,
    };
    let least = sites.ask(py, move |sites| Ok(sites.least_range(ends, scale)?))?;
    Ok(least.map(|least| (least.value, least.link.map(|(from, to)| (from.get(), to.get())))))
}

/// Each relay's id, candidate, coordinates, radius and gain; the sites served before; and notices.
type Placed = (Vec<(String, i64, [f64; 3], f64, u32)>, usize, Vec<Told>);

fn placed(placed: NewRelays) -> Placed {
    let notices = told(&placed.notice());
    let rows = placed.relays.into_iter().map(|relay| {
        let candidate = or_none(relay.candidate.map(SiteId::get));
        (relay.id, candidate, relay.point.coordinates(), relay.radius, relay.gain)
    });
    (rows.collect(), placed.served_before, notices)
}

#[pyfunction]
pub fn place_among(
    py: Python<'_>,
    sites: &Handle,
    roots: Positions,
    count: usize,
    candidates: &Handle,
) -> PyResult<Placed> {
    let (roots, candidates) = (each_site(&sites.sites, &roots)?, candidates.sites.clone());
    sites.ask(py, move |sites| Ok(placed(sites.place_among(&roots, &candidates, count)?)))
}

#[pyfunction]
pub fn place_anywhere(
    py: Python<'_>,
    sites: &Handle,
    roots: Positions,
    count: usize,
    radius: &str,
) -> PyResult<Placed> {
    let (roots, radius) = (each_site(&sites.sites, &roots)?, parsed("new_radius", radius)?);
    sites.ask(py, move |sites| {
        Ok(placed(sites.place_anywhere(&roots, sites.length_in_own_unit(radius, None)?, count)?))
    })
}

/// The number of disks over each point, the nearest of their sites, and the hops.
#[pyfunction]
pub fn cover_points<'py>(
    py: Python<'py>,
    sites: &Handle,
    points: Numbers,
    roots: Positions,
    max_hops: Option<u32>,
) -> PyResult<[Array<'py>; 3]> {
    let roots = each_site(&sites.sites, &roots)?;
    let columns = sites.ask_about(py, &points, move |sites, points| {
        let covers = sites.cover_points(&roots, max_hops, &points)?;
        let cells: [fn(&PointCover) -> Option<u32>; 3] =
            [|cover| Some(cover.count), |cover| cover.nearest.map(SiteId::get), |cover| cover.hops];
        Ok(cells.map(|cell| Vec::from_iter(covers.iter().map(cell).map(or_none))))
    });
    Ok(columns?.map(|column| array(py, column)))
}

#[pyclass(frozen, module = "transmission_graphs._native")]
pub struct Area {
    region: Arc<Region>,
    #[pyo3(get)]
    size: f64,
}

impl From<Region> for Area {
    fn from(region: Region) -> Self {
        Self { size: region.area(), region: Arc::new(region) }
    }
}

#[pymethods]
impl Area {
    /// Each ring has its corners one after another.
    fn polygons<'py>(&self, py: Python<'py>) -> PyResult<Vec<Vec<Array<'py, f64>>>> {
        let region = self.region.clone();
        let polygons = work::run(py, move || Ok(region.polygons().map_err(AskError::from)?))?;
        let ring = |ring: Vec<[f64; 2]>| array(py, ring.into_flattened());
        Ok(polygons.into_iter().map(|rings| rings.into_iter().map(ring).collect()).collect())
    }
}

#[pyfunction]
pub fn cover_area(
    py: Python<'_>,
    sites: &Handle,
    roots: Positions,
    max_hops: Option<u32>,
) -> PyResult<Area> {
    let roots = each_site(&sites.sites, &roots)?;
    sites.ask(py, move |sites| Ok(sites.cover_region(&roots, max_hops)?.into()))
}
