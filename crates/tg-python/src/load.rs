//! Sites from files, arrays and tables, and from other sites.

use std::path::PathBuf;

use pyo3::prelude::*;
use tg_graph::Digraph;
use tg_io::{LinkModel, Sites};
use tg_read::input::Values;

use crate::arguments::{Array, Numbers, Positions, array, each_site, pairs, positions};
use crate::error::value_error;
use crate::options::{Given, for_reading};
use crate::sites::Handle;
use crate::spelling::{Told, told};
use crate::work::run_borrowing;

/// What messages call sites that are read already.
const NETWORK: &str = "the network";

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, options: Given) -> PyResult<Handle> {
    let options = for_reading(options)?;
    Handle::make(py, move || Ok(Sites::read(path, &options)?))
}

#[pyfunction]
pub fn parse(py: Python<'_>, name: String, data: &[u8], options: Given) -> PyResult<Handle> {
    let (data, options) = (data.to_vec(), for_reading(options)?);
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

#[pyfunction]
pub fn from_table(
    py: Python<'_>,
    columns: Vec<(String, Bound<'_, PyAny>)>,
    options: Given,
) -> PyResult<Handle> {
    let options = for_reading(options)?;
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

#[pyfunction]
pub fn shaped(py: Python<'_>, sites: &Handle, options: Given) -> PyResult<Handle> {
    let (sites, options) = (sites.sites.clone(), for_reading(options)?);
    Handle::make(py, move || Ok(Sites::clone(&sites).shaped(NETWORK, &options)?))
}

/// The sites that the option `root` matches, and all notices.
#[pyfunction]
pub fn select<'py>(
    py: Python<'py>,
    sites: &Handle,
    options: Given,
) -> PyResult<(Array<'py>, Vec<Told>)> {
    let marked = shaped(py, sites, options)?.sites;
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
    let options = tg_io::ReadOptions::default();
    sites.ask(py, move |sites| Ok(sites.with_added("the plan", table.as_bytes(), &options)?.into()))
}
