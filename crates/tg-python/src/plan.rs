//! The planning questions.

use std::sync::Arc;

use pyo3::prelude::*;
use tg_io::{AskError, CoverOptions, Paths, PointCover, Region, SiteId};

use crate::arguments::{Array, Numbers, Positions, array, each_site, or_none, positions, site};

use crate::sites::Handle;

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
    both: bool,
    max_hops: Option<u32>,
) -> PyResult<[Array<'py>; 2]> {
    let roots = each_site(&sites.sites, &roots)?;
    let paths = Paths::needed(reverse, both);
    let ranked = sites.ask(py, move |sites| Ok(sites.critical_within(&roots, paths, max_hops)?))?;
    let widened = ranked.iter().map(|&(site, count)| (i64::from(site.get()), i64::from(count)));
    let (sites, counts) = widened.unzip();
    Ok([array(py, sites), array(py, counts)])
}

/// Whether each site is served, and whether it is safe.
#[pyfunction]
pub fn service<'py>(
    py: Python<'py>,
    sites: &Handle,
    roots: Positions,
    max_hops: Option<u32>,
) -> PyResult<[Array<'py, bool>; 2]> {
    let roots = each_site(&sites.sites, &roots)?;
    let service = sites.ask(py, move |sites| Ok(sites.service(&roots, max_hops)))?;
    Ok([service.served(), service.safe()].map(|flags| array(py, flags.to_vec())))
}

/// The roots, the hop limit, and whether only the sites that are served count.
pub type Senders<'py> = (Positions<'py>, Option<u32>, bool);

pub fn cover_options(sites: &Handle, (roots, max_hops, both): &Senders) -> PyResult<CoverOptions> {
    let mut options = CoverOptions::new(&each_site(&sites.sites, roots)?, *max_hops);
    options.both = *both;
    Ok(options)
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

/// The number of disks over each point, the nearest of their sites, and the hops.
#[pyfunction]
pub fn cover_points<'py>(
    py: Python<'py>,
    sites: &Handle,
    points: Numbers,
    senders: Senders,
) -> PyResult<[Array<'py>; 3]> {
    let options = cover_options(sites, &senders)?;
    let columns = sites.ask_about(py, &points, move |sites, points| {
        let covers = sites.cover_points_with(&points, &options)?;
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
pub fn cover_area(py: Python<'_>, sites: &Handle, senders: Senders) -> PyResult<Area> {
    let options = cover_options(sites, &senders)?;
    sites.ask(py, move |sites| Ok(sites.cover_region_with(&options)?.into()))
}
