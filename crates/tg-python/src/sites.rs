//! The sites that a `Network` holds, and what is known of each.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use tg_base::parallel;
use tg_graph::ability::Radii;
use tg_io::{Point, SiteId, Sites};

use crate::arguments::{
    self, Array, Numbers, Positions, array, copied, each_site, pairs, positions,
};
use crate::error::Outcome;
use crate::spelling::{Told, told};
use crate::work;

/// To see whether points have their coordinates swapped takes a pass over the sites. After the first
/// call, that is done only for a call with a point for so many sites, so that a loop does not pay it.
const SITES_PER_JUDGED_POINT: usize = 100;

#[pyclass(frozen, name = "Sites", module = "transmission_graphs._native")]
pub struct Handle {
    pub sites: Arc<Sites>,
    /// The same sites, at the finest scale that a point has needed. Without it, each call with such a
    /// point would copy the network and build its tree. It is locked only under the GIL.
    for_points: Mutex<Arc<Sites>>,
    has_judged_points: AtomicBool,
}

impl From<Sites> for Handle {
    fn from(sites: Sites) -> Self {
        let sites = Arc::new(sites);
        Self { for_points: Mutex::new(sites.clone()), has_judged_points: false.into(), sites }
    }
}

impl Handle {
    pub fn make(
        py: Python<'_>,
        job: impl FnOnce() -> Outcome<Sites> + Send + 'static,
    ) -> PyResult<Self> {
        work::run(py, job).map(Self::from)
    }

    pub fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Sites) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let sites = self.sites.clone();
        work::run(py, move || job(&sites))
    }

    /// [`Handle::ask`] about the points whose coordinates follow one another in `numbers`.
    pub fn ask_about<T: Send + 'static>(
        &self,
        py: Python<'_>,
        numbers: &Numbers,
        job: impl FnOnce(&Sites, Vec<Point>) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let (sites, numbers) = (self.for_points().clone(), numbers.as_slice()?);
        let numbers = copied(py, numbers, Ok)?;
        let is_first = !self.has_judged_points.swap(true, Ordering::Relaxed);
        let (answer, sites, notices) = work::run(py, move || {
            let points = arguments::points(&sites, &numbers)?;
            let sites: Arc<Sites> = sites.with_room_for(&points).map_or(sites, Arc::new);
            let is_judged = is_first || points.len() >= sites.len() / SITES_PER_JUDGED_POINT;
            let notices = if is_judged { told(&sites.point_doubts(&points)) } else { Vec::new() };
            Ok((job(&sites, points)?, sites, notices))
        })?;
        *self.for_points() = sites;
        if !notices.is_empty() {
            py.import("transmission_graphs._notices")?.call_method1("pass_on", (notices,))?;
        }
        Ok(answer)
    }

    fn for_points(&self) -> MutexGuard<'_, Arc<Sites>> {
        self.for_points.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn all(&self) -> impl Iterator<Item = SiteId> {
        (0..self.sites.len() as u32).map(SiteId::new)
    }
}

#[pymethods]
impl Handle {
    fn count(&self) -> usize {
        self.sites.len()
    }

    fn axes(&self) -> Vec<&'static str> {
        self.sites.frame().axes().to_vec()
    }

    fn unit(&self) -> Option<String> {
        self.sites.frame().unit().map(|unit| unit.to_string())
    }

    fn has_antennas(&self) -> bool {
        match self.sites.model().radii() {
            Radii::LimitLinks => true,
            Radii::DecideLinks | Radii::Ignored => false,
        }
    }

    fn id_column(&self) -> Option<&str> {
        let columns = &self.sites.provenance().columns;
        columns.iter().find(|column| column.0 == "id").map(|column| column.1.as_str())
    }

    fn looks_like_degrees(&self) -> bool {
        self.sites.look_like_degrees()
    }

    fn model(&self) -> String {
        self.sites.model().to_string()
    }

    fn is_two_way(&self) -> bool {
        self.sites.model().is_two_way()
    }

    fn notices(&self) -> Vec<Told> {
        told(&self.sites.provenance().typed_notices)
    }

    fn ids(&self) -> Vec<Cow<'_, str>> {
        self.all().filter_map(|site| self.sites.ids().get(site)).collect()
    }

    fn ids_at(&self, sites: Positions) -> PyResult<Vec<Cow<'_, str>>> {
        let sites = each_site(&self.sites, &sites)?;
        Ok(sites.into_iter().filter_map(|site| self.sites.ids().get(site)).collect())
    }

    fn columns(&self) -> Vec<(&str, Vec<&str>)> {
        let kept = self.sites.kept();
        let cells = |column| (0..kept.rows()).filter_map(|row| kept.get(row, column)).collect();
        kept.names().iter().enumerate().map(|(at, name)| (name.as_str(), cells(at))).collect()
    }

    fn relays<'py>(&self, py: Python<'py>) -> Array<'py, bool> {
        array(py, self.all().map(|site| self.sites.model().relays(site)).collect())
    }

    /// Three for each site, whatever the axes.
    fn coordinates<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, f64>> {
        let all = self.ask(py, |sites| {
            let of = |site| sites.coordinates(SiteId::new(site as u32)).unwrap_or_default();
            Ok(parallel::tabulate(sites.len(), of).into_flattened())
        });
        Ok(array(py, all?))
    }

    fn radii<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, f64>> {
        let all = self.ask(py, |sites| {
            let of = |site| sites.radius(SiteId::new(site as u32)).unwrap_or_default();
            Ok(parallel::tabulate(sites.len(), of))
        });
        Ok(array(py, all?))
    }

    fn lengths<'py>(
        &self,
        py: Python<'py>,
        sources: Positions,
        targets: Positions,
    ) -> PyResult<Array<'py, f64>> {
        let pairs = pairs(&self.sites, &sources, &targets)?;
        let all = self.ask(py, move |sites| {
            let of = |at: usize| sites.length(pairs[at].0, pairs[at].1).unwrap_or(f64::NAN);
            Ok(parallel::tabulate(pairs.len(), of))
        });
        Ok(array(py, all?))
    }

    fn find<'py>(&self, py: Python<'py>, ids: Vec<String>) -> PyResult<Array<'py>> {
        let found = self.ask(py, move |sites| {
            Ok(positions(&ids.iter().map(|id| sites.find(id)).collect::<Result<Vec<_>, _>>()?))
        });
        Ok(array(py, found?))
    }
}
