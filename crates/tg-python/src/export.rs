//! Whole graphs, indexes and maps.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use tg_base::memory::{Bytes, default_budget};
use tg_graph::Digraph;
use tg_io::{Format, Index, OutputFile, Sites};
use tg_map::{Map, MapOptions, Tiles};

use crate::arguments::{Array, Positions, array, each_site};
use crate::error::{Outcome, os_error, value_error};
use crate::options::{Given, for_asking, parsed};
use crate::sites::Handle;
use crate::work;

/// Where each row starts, and the targets.
type Csr<'py> = (Array<'py, usize>, Array<'py, u32>);

fn rows(py: Python<'_>, graph: Digraph) -> Csr<'_> {
    let (starts, targets) = graph.into_rows();
    (array(py, starts), array(py, targets))
}

/// All links, unless they would not fit at `bytes_each`.
#[pyfunction]
pub fn links<'py>(
    py: Python<'py>,
    sites: &Handle,
    bytes_each: u64,
    options: Given,
) -> PyResult<Csr<'py>> {
    let limit = for_asking(options)?.max_memory;
    let graph = sites.ask(py, move |sites| {
        require_room(sites, bytes_each, limit.unwrap_or_else(default_budget))?;
        Ok(sites.list_links())
    });
    Ok(rows(py, graph?))
}

fn require_room(sites: &Sites, bytes_each: u64, limit: u64) -> Outcome<()> {
    if (sites.len() as u64).pow(2).saturating_mul(bytes_each) <= limit {
        return Ok(());
    }
    let count = sites.link_counts().total();
    let needed = count.saturating_mul(bytes_each);
    if needed <= limit {
        return Ok(());
    }
    let (needed, limit) = (Bytes(needed), Bytes(limit));
    Err(PyMemoryError::new_err(format!(
        "the {count} links need about {needed}, more than the {limit} allowed (see max_memory); \
         no other question lists them, and spanner() keeps only a few"
    ))
    .into())
}

#[pyfunction]
pub fn spanner<'py>(
    py: Python<'py>,
    sites: &Handle,
    stretch: f64,
    method: &str,
) -> PyResult<Csr<'py>> {
    let method = parsed("method", method)?;
    Ok(rows(py, sites.ask(py, move |sites| Ok(sites.spanner(stretch, method)?.graph().clone()))?))
}

/// The bytes of a saved index, with the hop oracles of one that the sites came from.
#[pyfunction]
pub fn index_bytes<'py>(py: Python<'py>, sites: &Handle) -> PyResult<Bound<'py, PyBytes>> {
    let bytes = sites.ask(py, |sites| {
        let mut bytes = Vec::new();
        let (hops, exact) =
            (sites.index().and_then(Index::hops), sites.index().and_then(Index::hop_labels));
        Index::write_with_hop_labels(&mut bytes, sites, hops, exact).map_err(value_error)?;
        Ok(bytes)
    });
    Ok(PyBytes::new(py, &bytes?))
}

#[pyfunction]
pub fn save(
    py: Python<'_>,
    sites: &Handle,
    path: PathBuf,
    exact_hops: bool,
    options: Given,
) -> PyResult<()> {
    Format::check_index_ending(&path).map_err(value_error)?;
    let options = for_asking(options)?;
    // The slow part comes first, so that an interrupted call has begun no file.
    let hops = sites.ask(py, move |sites| {
        sites.labels();
        exact_hops.then(|| sites.hop_labels(&options)).transpose()?;
        Ok(options.epsilon.map(|epsilon| sites.approximate_hops(epsilon, &options)).transpose()?)
    })?;
    let sites = sites.sites.clone();
    write(py, path, move |file| {
        let kept = exact_hops.then(|| sites.hop_labels(&Default::default()));
        let exact = kept.transpose().map_err(io::Error::other)?;
        Index::write_with_hop_labels(file, &sites, hops.as_deref(), exact)
    })
}

#[pyfunction]
pub fn write_file(py: Python<'_>, path: PathBuf, text: String) -> PyResult<()> {
    write(py, path, move |file| file.write_all(text.as_bytes()))
}

/// The file takes its name only if the caller is still waiting when it is filled.
pub fn write(
    py: Python<'_>,
    path: PathBuf,
    fill: impl FnOnce(&mut OutputFile) -> io::Result<()> + Send + 'static,
) -> PyResult<()> {
    let failure = |path: &Path, why| os_error(format!("cannot write {}", path.display()), &why);
    let (file, path) = work::run(py, move || {
        let filled = OutputFile::create(&path).and_then(|mut file| fill(&mut file).map(|()| file));
        Ok((filled.map_err(|why| failure(&path, why))?, path))
    })?;
    work::run(py, move || file.commit().map_err(|why| failure(&path, why)))
}

/// The page, or else the picture. `tiles` are an address and perhaps a credit.
#[pyfunction]
pub fn draw(
    py: Python<'_>,
    sites: &Handle,
    is_page: bool,
    roots: Positions,
    max_hops: Option<u32>,
    title: String,
    tiles: Option<(String, Option<String>)>,
) -> PyResult<String> {
    let mut options = MapOptions::default();
    (options.title, options.roots) = (title, each_site(&sites.sites, &roots)?);
    options.max_hops = max_hops;
    if let Some((address, credit)) = tiles {
        let tiles: Tiles = parsed("tiles", &address)?;
        options.tiles = Some(match credit {
            Some(credit) => tiles.with_credit(credit),
            None => tiles,
        });
    }
    sites.ask(py, move |sites| {
        let (map, mut text) = (Map::new(sites, &options).map_err(value_error)?, Vec::new());
        let written = if is_page { map.write_html(&mut text) } else { map.write_svg(&mut text) };
        written.map_err(value_error)?;
        String::from_utf8(text).map_err(value_error)
    })
}
