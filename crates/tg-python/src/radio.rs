//! Links by radio and over terrain: their quality, their paths, and coverage as a grid.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use tg_io::{Coverage, Path, Point, Region};

use crate::arguments::{Array, Positions, array, pairs, site};
use crate::options::parsed;
use crate::plan::{Area, Senders, cover_options};
use crate::sites::Handle;

use crate::{export, work};

/// The length, loss, margin and margin back, with NaN for none, and 1 for a line of sight.
fn numbers(path: &Path) -> [f64; 5] {
    let [loss, margin, back] =
        [path.loss, path.margin, path.margin_back].map(|value| value.unwrap_or(f64::NAN));
    [path.length, loss, margin, back, u8::from(path.line_of_sight).into()]
}

/// The margin of each pair, with NaN for none, and whether it is a link with a line of sight.
#[pyfunction]
pub fn link_quality<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    targets: Positions,
) -> PyResult<(Array<'py, f64>, Array<'py, bool>)> {
    let pairs = pairs(&sites.sites, &sources, &targets)?;
    let (margins, sight) = sites.ask(py, move |sites| {
        let found = pairs.iter().map(|&(from, to)| sites.model().quality(from, to));
        Ok(found
            .map(|link| {
                (
                    link.and_then(|link| link.margin).map_or(f64::NAN, f64::from),
                    link.is_some_and(|link| link.line_of_sight),
                )
            })
            .unzip())
    })?;
    Ok((array(py, margins), array(py, sight)))
}

/// The [`numbers`] of each pair, whether it is linked, and the fade margin that fits.
type Paths<'py> = (Array<'py, f64>, Array<'py, bool>, Option<f64>);

#[pyfunction]
pub fn profiles<'py>(
    py: Python<'py>,
    sites: &Handle,
    sources: Positions,
    targets: Positions,
) -> PyResult<Paths<'py>> {
    let pairs = pairs(&sites.sites, &sources, &targets)?;
    let found = sites.ask(py, move |sites| Ok(sites.profiles(&pairs)?))?;
    let rows = found.rows.iter().flat_map(numbers).collect();
    Ok((array(py, rows), array(py, found.is_linked), found.fitting_fade_margin))
}

/// The [`numbers`] of a path; the distance, ground, clearance, ray and Fresnel radius of each of its points; and its picture.
/// It leads to the site `target`, or without one to `point`.
#[pyfunction]
pub fn profile<'py>(
    py: Python<'py>,
    sites: &Handle,
    source: i64,
    target: Option<i64>,
    point: Vec<f64>,
) -> PyResult<([f64; 5], Array<'py, f64>, String)> {
    let (from, to) =
        (site(&sites.sites, source)?, target.map(|to| site(&sites.sites, to)).transpose()?);
    let (profile, picture) = sites.ask(py, move |sites| {
        let id = |site| sites.ids().get(site).unwrap_or_default().into_owned();
        let (profile, name) = match to {
            Some(to) => (sites.profile(from, to)?, id(to)),
            None => (sites.profile_to_point(from, &Point::new(&point)?)?, format!("{point:?}")),
        };
        let picture = tg_map::profile_svg(&profile, [&id(from), &name]);
        Ok((profile, picture))
    })?;
    let points = profile.points.iter().flat_map(|at| {
        let ray = profile.ray(at.distance) - profile.bulge(at.distance);
        let fresnel = profile.fresnel_radius(at.distance).unwrap_or(f64::NAN);
        [at.distance, at.ground, profile.clearance(at), ray, fresnel]
    });
    Ok((numbers(&profile.path), array(py, points.collect()), picture))
}

#[pyclass(frozen, module = "transmission_graphs._native")]
pub struct Raster(Arc<Coverage>);

#[pymethods]
impl Raster {
    /// The values row after row, the number of columns, and the west, south, east and north edge.
    fn cells<'py>(&self, py: Python<'py>) -> (Array<'py, f32>, usize, [f64; 4]) {
        let (grid, edges) = (&self.0.grid, self.0.grid.bounds());
        (
            array(py, grid.values().to_vec()),
            grid.columns(),
            [edges.west, edges.south, edges.east, edges.north],
        )
    }

    fn outline(&self, py: Python<'_>) -> PyResult<Area> {
        let coverage = self.0.clone();
        work::run(py, move || Ok(Region::outlined(coverage.polygons(), coverage.area()).into()))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let coverage = self.0.clone();
        export::write(py, path, move |file| coverage.write_geotiff(file))
    }
}

#[pyfunction]
pub fn cover_grid(
    py: Python<'_>,
    sites: &Handle,
    senders: Senders,
    cell: Option<&str>,
) -> PyResult<Raster> {
    let mut options = cover_options(sites, &senders)?;
    options.cell = cell.map(|cell| parsed("cell", cell)).transpose()?;
    sites.ask(py, move |sites| Ok(Raster(Arc::new(sites.cover_grid(&options)?))))
}
