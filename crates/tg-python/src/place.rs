//! New relays.

use pyo3::prelude::*;
use tg_io::{Format, Goal, NewSites, PlaceOptions, SiteId, Table};
use tg_read::number::metres;

use crate::arguments::{Numbers, Positions, each_site, or_none};
use crate::options::parsed;
use crate::sites::Handle;
use crate::spelling::{Told, told};

/// The keywords of `Network.place`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Question<'py> {
    roots: Positions<'py>,
    count: usize,
    max_hops: Option<u32>,
    best: bool,
    survive: bool,
    candidates: Option<PyRef<'py, Handle>>,
    new_radius: Option<String>,
    new_height: Option<String>,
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
pub fn place(py: Python<'_>, sites: &Handle, question: Question<'_>) -> PyResult<Placed> {
    let Question { survive, covers, weights, .. } = question;
    let mut options = PlaceOptions::new(&each_site(&sites.sites, &question.roots)?, question.count);
    (options.max_hops, options.best) = (question.max_hops, question.best);
    let candidates = question.candidates.map(|candidates| candidates.sites.clone());
    let radius = question.new_radius.map(|radius| parsed("new_radius", &radius)).transpose()?;
    let height = question.new_height.map(|height| parsed("new_height", &height)).transpose()?;
    sites.ask_about(py, &question.points, move |sites, points| {
        let radius = radius.map(|radius| sites.length_in_own_unit(radius, None)).transpose()?;
        let new = NewSites::given(candidates.as_deref(), radius, height.map(metres))?;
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
