//! Sites from files, arrays and tables, and from other sites.

use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use tg_graph::Digraph;
use tg_io::{Columns, LinkModel, ReadOptions, Sites};
use tg_read::input::Values;
use tg_read::options::Elevations;

use crate::arguments::{Array, Numbers, Positions, array, each_site, pairs, positions};
use crate::error::value_error;
use crate::options::{Given, for_reading};
use crate::sites::Handle;
use crate::spelling::{Told, told};
use crate::work::run_borrowing;

/// What messages call sites that are read already.
const NETWORK: &str = "the network";

/// Elevations row after row, the number of columns, and the four edges.
type Grid<'py> = (PyReadonlyArray1<'py, f32>, usize, [f64; 4]);

fn over(grid: Option<Grid>, options: Given) -> PyResult<ReadOptions> {
    let mut options = for_reading(options)?;
    if let Some((values, columns, edges)) = grid {
        let values = values.as_slice()?.into();
        options.circumstances.elevations = Some(Elevations { values, columns, edges });
    }
    Ok(options)
}

fn beside(host: &Handle, options: &ReadOptions) -> ReadOptions {
    let mut options = host.sites.beside(&options.for_candidates());
    if !host.sites.frame().is_geographic() {
        options.position_unit = host.sites.frame().unit();
    }
    options
}

#[pyfunction]
#[pyo3(signature = (path, options, grid=None))]
pub fn read(py: Python<'_>, path: PathBuf, options: Given, grid: Option<Grid>) -> PyResult<Handle> {
    let options = over(grid, options)?;
    Handle::make(py, move || Ok(Sites::read(path, &options)?))
}

/// Candidates for the sites of `host`.
#[pyfunction]
pub fn read_beside(
    py: Python<'_>,
    host: &Handle,
    path: PathBuf,
    options: Given,
) -> PyResult<Handle> {
    let options = beside(host, &for_reading(options)?);
    Handle::make(py, move || Ok(Sites::read(path, &options)?))
}

#[pyfunction]
#[pyo3(signature = (name, data, options, grid=None))]
pub fn parse(
    py: Python<'_>,
    name: String,
    data: &[u8],
    options: Given,
    grid: Option<Grid>,
) -> PyResult<Handle> {
    let (data, options) = (data.to_vec(), over(grid, options)?);
    Handle::make(py, move || Ok(Sites::parse(&name, &data, &options)?))
}

#[pyfunction]
pub fn from_coordinates(
    py: Python<'_>,
    dimension: usize,
    coordinates: Numbers,
    radii: Numbers,
) -> PyResult<Handle> {
    let (coordinates, radii) = (coordinates.as_slice()?, radii.as_slice()?);
    run_borrowing(py, || Ok(Sites::from_coordinates(dimension, coordinates, radii)?.into()))
}

#[pyfunction]
pub fn from_degrees(py: Python<'_>, degrees: Numbers, metres: Numbers) -> PyResult<Handle> {
    let (degrees, metres) = (degrees.as_slice()?, metres.as_slice()?);
    run_borrowing(py, || Ok(Sites::from_degrees(degrees, metres)?.into()))
}

enum Column {
    Numbers(Vec<f64>),
    Text(Vec<String>),
}

/// With a `host`, they are candidates for its sites.
#[pyfunction]
#[pyo3(signature = (columns, options, host=None, grid=None))]
pub fn from_table(
    py: Python<'_>,
    columns: Vec<(String, Bound<'_, PyAny>)>,
    options: Given,
    host: Option<&Handle>,
    grid: Option<Grid>,
) -> PyResult<Handle> {
    let options = over(grid, options)?;
    let options = host.map(|host| beside(host, &options)).unwrap_or(options);
    let copy = |(name, cells): (String, Bound<'_, PyAny>)| {
        py.check_signals()?;
        Ok(match cells.extract::<Numbers>() {
            Ok(numbers) => (name, Column::Numbers(numbers.as_slice()?.to_vec())),
            Err(_) => (name, Column::Text(cells.extract()?)),
        })
    };
    let columns: Vec<_> = columns.into_iter().map(copy).collect::<PyResult<_>>()?;
    Handle::make(py, move || {
        let columns = Vec::from_iter(columns.iter().map(|(name, cells)| match cells {
            Column::Numbers(numbers) => (name.as_str(), Values::Numbers(numbers)),
            Column::Text(cells) => (name.as_str(), Values::Text(cells)),
        }));
        Ok(Sites::from_table("the frame", &columns, &options)?)
    })
}

/// A radius for each site, and further columns of numbers that the options may name.
type Own = (Option<Vec<f64>>, Vec<(String, Vec<f64>)>);

#[pyfunction]
#[pyo3(signature = (sites, options, own=None, grid=None))]
pub fn shaped(
    py: Python<'_>,
    sites: &Handle,
    options: Given,
    own: Option<Own>,
    grid: Option<Grid>,
) -> PyResult<Handle> {
    let (sites, options, (radii, more)) =
        (sites.sites.clone(), over(grid, options)?, own.unwrap_or_default());
    Handle::make(py, move || {
        let kept = sites.kept();
        // These come first, so that they are found before a kept column of the same name.
        let row = |row: usize| {
            let numbers =
                more.iter().map(move |(_, all)| Some(all[row]).filter(|one| !one.is_nan()));
            let cells = (0..kept.names().len())
                .map(move |at| kept.get(row, at).unwrap_or_default().to_owned());
            numbers.map(|number| number.map(|one| one.to_string()).unwrap_or_default()).chain(cells)
        };
        let names = more.iter().map(|column| &column.0).chain(kept.names());
        let columns = if more.is_empty() {
            kept.clone()
        } else {
            Columns::new(names, (0..sites.len()).map(row))
        };
        Ok(Sites::clone(&sites).shaped_by(NETWORK, &options, &columns, radii.as_deref())?)
    })
}

/// The sites that the option `root` matches, and all notices.
#[pyfunction]
pub fn select<'py>(
    py: Python<'py>,
    sites: &Handle,
    options: Given,
) -> PyResult<(Array<'py>, Vec<Told>)> {
    let marked = shaped(py, sites, options, None, None)?.sites;
    Ok((array(py, positions(marked.roots())), told(&marked.provenance().typed_notices)))
}

#[pyfunction]
pub fn with_ids(py: Python<'_>, sites: &Handle, ids: Vec<String>) -> PyResult<Handle> {
    let sites = sites.sites.clone();
    Handle::make(py, move || Ok(Sites::clone(&sites).with_ids(&ids)?))
}

#[pyfunction]
pub fn with_links(
    py: Python<'_>,
    sites: &Handle,
    sources: Positions,
    targets: Positions,
) -> PyResult<Handle> {
    let (links, sites) = (pairs(&sites.sites, &sources, &targets)?, sites.sites.clone());
    Handle::make(py, move || {
        let links = links.iter().map(|(from, to)| (from.get(), to.get()));
        let listed = LinkModel::listed(&Digraph::collect(sites.len(), links));
        let model = listed.with_rules_of(sites.model());
        Sites::clone(&sites).with_model(model).map_err(value_error)
    })
}

#[pyfunction]
pub fn without_relays(py: Python<'_>, sites: &Handle, silent: Positions) -> PyResult<Handle> {
    let (silent, sites) = (each_site(&sites.sites, &silent)?, sites.sites.clone());
    Handle::make(py, move || Ok(Sites::clone(&sites).without_relays(&silent)))
}

/// These sites, and then those of a plan's table.
#[pyfunction]
pub fn with_added(py: Python<'_>, sites: &Handle, table: String) -> PyResult<Handle> {
    let options = ReadOptions::default();
    sites.ask(py, move |sites| Ok(sites.with_added("the plan", table.as_bytes(), &options)?.into()))
}
