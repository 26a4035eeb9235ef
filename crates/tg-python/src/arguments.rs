//! Arrays in and out. What a long job needs is copied, since an interrupted one outlives its call.

use bytemuck::Zeroable;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use tg_base::parallel::{self, GRAIN};
use tg_io::{Point, SiteId, Sites};

use crate::error::Outcome;
use crate::work;

/// Fewer items are copied in about the time that it takes to wake the threads.
pub const LONG_BATCH: usize = 1 << 16;

pub type Pair = (SiteId, SiteId);
pub type Positions<'py> = PyReadonlyArray1<'py, i64>;
pub type Numbers<'py> = PyReadonlyArray1<'py, f64>;
pub type Array<'py, T = i64> = Bound<'py, PyArray1<T>>;

/// The site at a position. A negative one does not count from the end, since -1 means none.
pub fn site(sites: &Sites, position: i64) -> PyResult<SiteId> {
    match (position as u64) < sites.len() as u64 {
        true => Ok(SiteId::new(position as u32)),
        false => Err(no_site(sites, position)),
    }
}

#[cold]
fn no_site(sites: &Sites, position: i64) -> PyErr {
    PyIndexError::new_err(match sites.len() {
        0 => format!("there is no site at position {position}: the network has no sites"),
        len => format!("there is no site at position {position}: they go from 0 to {}", len - 1),
    })
}

pub fn each_site(sites: &Sites, positions: &Positions) -> PyResult<Vec<SiteId>> {
    copied(positions.py(), positions.as_slice()?, |position| site(sites, position))
}

/// Each of `items`, converted. Many are copied on all threads, without the GIL.
pub fn copied<T: Copy + Sync, U: Copy + Send + Zeroable>(
    py: Python<'_>,
    items: &[T],
    convert: impl Fn(T) -> PyResult<U> + Sync,
) -> PyResult<Vec<U>> {
    if items.len() < LONG_BATCH {
        return items.iter().copied().map(convert).collect();
    }
    work::run_borrowing(py, || {
        let mut copies = bytemuck::zeroed_vec(items.len());
        let parts =
            parallel::map(items.chunks(GRAIN).zip(copies.chunks_mut(GRAIN)), |(from, to)| {
                from.iter()
                    .zip(to)
                    .try_for_each(|(&item, copy)| convert(item).map(|new| *copy = new))
            });
        parts.into_iter().collect::<PyResult<()>>()?;
        Ok(copies)
    })
}

pub fn pairs(sites: &Sites, from: &Positions, to: &Positions) -> PyResult<Vec<Pair>> {
    let (sources, targets) = (from.as_slice()?, to.as_slice()?);
    if sources.len() < LONG_BATCH {
        return checked_pairs(sites, sources, targets);
    }
    work::run_borrowing(from.py(), || {
        Ok(parallel::concatenate(in_parts(sites, sources, targets, |pairs| pairs)?))
    })
}

/// The results of `work` on the pairs, in parts that stay in a core's own cache.
pub fn in_parts<R: Send>(
    sites: &Sites,
    sources: &[i64],
    targets: &[i64],
    work: impl Fn(Vec<Pair>) -> R + Sync,
) -> PyResult<Vec<R>> {
    let parts = sources.chunks(GRAIN).zip(targets.chunks(GRAIN));
    let results = parallel::map(parts, |(from, to)| checked_pairs(sites, from, to).map(&work));
    results.into_iter().collect()
}

/// The first loop has no way out, so it runs on vectors.
fn checked_pairs(sites: &Sites, sources: &[i64], targets: &[i64]) -> PyResult<Vec<Pair>> {
    let (last, mut signs) = (sites.len() as i64 - 1, 0);
    let pairs = Vec::from_iter(sources.iter().zip(targets).map(|(&from, &to)| {
        signs |= from | to | last.wrapping_sub(from) | last.wrapping_sub(to);
        (SiteId::new(from as u32), SiteId::new(to as u32))
    }));
    if signs < 0 {
        sources.iter().chain(targets).try_for_each(|&position| site(sites, position).map(drop))?;
    }
    Ok(pairs)
}

/// The points whose coordinates follow one another in `numbers`.
pub fn points(sites: &Sites, numbers: &[f64]) -> Outcome<Vec<Point>> {
    let width = sites.frame().axes().len().max(1);
    let parts = parallel::map(numbers.chunks(width * GRAIN), |part| {
        part.chunks(width).map(Point::new).collect::<Result<Vec<_>, _>>()
    });
    Ok(parts.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
}

/// `value` for every site, with -1 for none.
pub fn for_all(sites: &Sites, value: impl Fn(SiteId) -> Option<u32> + Sync) -> Vec<i64> {
    parallel::tabulate(sites.len(), |site| or_none(value(SiteId::new(site as u32))))
}

pub fn or_none(value: Option<u32>) -> i64 {
    value.map_or(-1, i64::from)
}

pub fn positions(sites: &[SiteId]) -> Vec<i64> {
    sites.iter().map(|site| i64::from(site.get())).collect()
}

/// An array that owns `values`, without a copy.
pub fn array<T: numpy::Element>(py: Python<'_>, values: Vec<T>) -> Array<'_, T> {
    PyArray1::from_vec(py, values)
}
