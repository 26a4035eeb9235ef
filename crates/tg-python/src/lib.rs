//! `transmission_graphs._native`, the native part of the Python package.
//!
//! Each function takes flat arrays of one type, calls a method of [`tg_io::Sites`] on the pool of
//! `work`, and gives flat arrays, with -1 for none. Shapes, defaults and docs are in `python/`, and
//! `_native.pyi` there has the signatures.

mod arguments;
mod ask;
mod error;
mod export;
mod load;
mod options;
mod place;
mod plan;
mod radio;
mod sites;
mod spelling;
mod work;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use pyo3::prelude::*;

/// Runs the `tg` command, once in a process, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| tg_cli::main(arguments));
    _ = std::io::stdout().flush();
    u8::from(status != ExitCode::SUCCESS)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::ask::{
        bfs, broadcast, components, gateways, hops, hops_to_points, link_counts, neighbours, path,
        reaches, reaches_points, summary,
    };
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::export::{draw, index_bytes, links, save, spanner, write_file};
    #[pymodule_export]
    use super::load::{
        from_coordinates, from_degrees, from_table, parse, read, read_beside, select, shaped,
        with_added, with_ids, with_links, without_relays,
    };
    #[pymodule_export]
    use super::place::{place, report};
    #[pymodule_export]
    use super::plan::{
        Area, cover_area, cover_points, critical, least_range, service, shortest_path,
    };
    #[pymodule_export]
    use super::radio::{Raster, cover_grid, link_quality, profile, profiles};
    #[pymodule_export]
    use super::sites::Handle;
    #[pymodule_export]
    use super::work::set_threads;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
