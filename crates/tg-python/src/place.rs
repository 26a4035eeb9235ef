//! New relays, and the report that proposes some.

use std::sync::Arc;

use pyo3::prelude::*;
use tg_io::{Format, Goal, NewSites, PlaceOptions, SiteId, Sites, Table};
use tg_map::{Report, ReportError, ReportOptions};
use tg_read::number::metres;

use crate::arguments::{Numbers, Positions, each_site, or_none};
use crate::error::{Outcome, value_error};
use crate::options::parsed;
use crate::sites::Handle;
use crate::spelling::{Told, told};

/// What `Network.plan` and `Network.report` are both told of new relays.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wanted<'py> {
    roots: Positions<'py>,
    count: usize,
    max_hops: Option<u32>,
    candidates: Option<PyRef<'py, Handle>>,
    new_radius: Option<String>,
    new_height: Option<String>,
}

/// The candidates, the radius in the unit of the sites, and the height in metres.
type New = (Option<Arc<Sites>>, Option<f64>, Option<f64>);

impl Wanted<'_> {
    fn new_sites(&self, sites: &Sites) -> Outcome<New> {
        let length = |name, text: &Option<String>| text.as_ref().map(|text| parsed(name, text));
        let radius = length("new_radius", &self.new_radius).transpose()?;
        Ok((
            self.candidates.as_ref().map(|candidates| candidates.sites.clone()),
            radius.map(|radius| sites.length_in_own_unit(radius, None)).transpose()?,
            length("new_height", &self.new_height).transpose()?.map(metres),
        ))
    }
}

/// The other keywords of `Network.plan`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Question<'py> {
    best: bool,
    survive: bool,
    /// Whether the goal is to cover `points`, of which there may be none.
    covers: bool,
    points: Numbers<'py>,
    weights: Option<Vec<f64>>,
}

/// A relay's id, candidate, coordinates, radius, gain, weight and height.
type Relay = (String, i64, [f64; 3], f64, u32, f64, Option<f64>);

#[derive(IntoPyObject)]
pub struct Placed {
    relays: Vec<Relay>,
    served_before: usize,
    before: f64,
    after: f64,
    total: f64,
    next_chain: Option<usize>,
    is_proven: bool,
    /// The table of `tg place`.
    csv: String,
    notices: Vec<Told>,
}

#[pyfunction]
pub fn place(
    py: Python<'_>,
    sites: &Handle,
    wanted: Wanted<'_>,
    question: Question<'_>,
) -> PyResult<Placed> {
    let Question { survive, covers, weights, .. } = question;
    let mut options = PlaceOptions::new(&each_site(&sites.sites, &wanted.roots)?, wanted.count);
    (options.max_hops, options.best) = (wanted.max_hops, question.best);
    let (candidates, radius, height) = wanted.new_sites(&sites.sites)?;
    sites.ask_about(py, &question.points, move |sites, points| {
        let new = NewSites::given(candidates.as_deref(), radius, height)?;
        let goal = match (covers, survive) {
            (true, _) => Goal::Cover { points: &points, weights: weights.as_deref() },
            (false, true) => Goal::Survive,
            (false, false) => Goal::Serve,
        };
        let (placed, mut csv) = (sites.place(new, goal, &options)?, Vec::new());
        let columns = placed.columns(sites);
        let table = Table::new(&columns).of(candidates.as_deref().unwrap_or(sites));
        table
            .write(&mut csv, Format::Csv, placed.relays.len(), |at, row| placed.write_row(at, row))
            .expect("memory takes all");
        let relay = |relay: &tg_io::NewRelay| {
            let (candidate, coordinates) =
                (or_none(relay.candidate.map(SiteId::get)), relay.point.coordinates());
            (
                relay.id.clone(),
                candidate,
                coordinates,
                relay.radius,
                relay.gain,
                relay.weight,
                relay.height,
            )
        };
        Ok(Placed {
            relays: placed.relays.iter().map(relay).collect(),
            served_before: placed.served_before,
            before: placed.before,
            after: placed.after(),
            total: placed.total,
            next_chain: placed.next_chain,
            is_proven: placed.is_proven,
            csv: String::from_utf8_lossy(&csv).into_owned(),
            notices: told(&placed.warnings()),
        })
    })
}

/// The text and the page.
#[pyfunction]
pub fn report(
    py: Python<'_>,
    sites: &Handle,
    wanted: Wanted<'_>,
    without: Positions<'_>,
    title: String,
) -> PyResult<(String, String)> {
    let (roots, without) =
        (each_site(&sites.sites, &wanted.roots)?, each_site(&sites.sites, &without)?);
    let (candidates, radius, height) = wanted.new_sites(&sites.sites)?;
    let Wanted { count, max_hops, .. } = wanted;
    sites.ask(py, move |sites| {
        let mut options = ReportOptions::default();
        (options.title, options.roots, options.without) = (title, roots, without);
        (options.max_hops, options.count) = (max_hops, count);
        (options.candidates, options.new_radius, options.new_height) =
            (candidates.as_deref(), radius, height);
        let report = Report::new(sites, &options).map_err(|error| match error {
            ReportError::Ask(error) => error.into(),
            other => value_error(other),
        })?;
        let mut page = Vec::new();
        report.write_html(&mut page).map_err(value_error)?;
        Ok((report.to_string(), String::from_utf8(page).map_err(value_error)?))
    })
}
