//! `tg place`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{ArgGroup, ValueHint};
use tg_io::{Goal, Length, NewSites, PlaceOptions, Point, Sites, Table};
use tg_read::number::metres;

use super::cover::read_places;
use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::roots::RootArgs;
use crate::{progress, usage_error};

/// Choose new relays that serve the most sites, cover addresses, or give spare routes
///
/// Writes step,id, the position, and radius,gain; over terrain also height. --add takes that file into any
/// command. The gain is the number of sites that are newly served: they both reach a root and are reached
/// from one. Each step adds the relay that gains most. Where none gains alone it adds a chain, whose gain
/// stands on its last row. Without roots, the root is the largest component.
#[derive(clap::Args)]
#[command(group = ArgGroup::new("relays").required(true).multiple(true), after_help = "Examples:
  tg place nodes.csv --root role=gateway --max-hops 4 --count 3 --candidates roofs.csv --best -o plan.csv
  tg place nodes.csv --root role=gateway --count 5 --new-radius 2km --points homes.csv
  tg place nodes.csv Harbour --radio meshtastic-longfast --terrain hills.tif --count 2 --new-height 10m --survive")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Add at most this many relays
    #[arg(long, value_name = "K")]
    count: usize,
    /// Choose among the sites of this file; ties go to the earlier row
    #[arg(long, value_name = "FILE", group = "relays", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["new_radius", "new_height"])]
    candidates: Option<PathBuf>,
    /// Propose positions for relays of this radius
    #[arg(long, value_name = "LENGTH", group = "relays", allow_negative_numbers = true)]
    new_radius: Option<Length>,
    /// With --radio or --terrain, propose high and open ground for antennas of this height
    #[arg(long, value_name = "HEIGHT", group = "relays", allow_negative_numbers = true)]
    new_height: Option<Length>,
    /// Count only paths of at most this many links, each way
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Search for the set with the largest total gain, and say if it is proven best
    #[arg(long)]
    best: bool,
    /// Gain the points of this file that are newly covered; a new relay must be served itself
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    points: Option<PathBuf>,
    /// The column of the points that says how much each counts
    #[arg(long, value_name = "COLUMN", requires = "points")]
    weight: Option<String>,
    /// Gain the sites that newly stay served whichever one other site or new relay fails
    #[arg(long, conflicts_with = "points")]
    survive: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.sites.check_with(self.candidates.as_ref(), "candidates", &self.output)?;
        self.sites.check_with(self.points.as_ref(), "points", &self.output)?;
        if self.points.as_deref() == Some(Path::new("-")) && self.points == self.candidates {
            return Err(usage_error(
                "the candidates and the points cannot both be on standard input",
            ));
        }
        let (mut sites, roots) =
            self.roots.read_with(&self.sites, |options| options.keep.clear())?;
        sites.require_new_links("placing relays")?;
        let candidates =
            self.candidates.as_ref().map(|path| read_candidates(&self.sites, &sites, path));
        let candidates = candidates.transpose()?;
        let points =
            self.points.as_ref().map(|path| self.read_points(&mut sites, path)).transpose()?;

        let radius = self
            .new_radius
            .map(|radius| sites.length_in_own_unit(radius, self.sites.options().unit))
            .transpose()?;
        let new = NewSites::given(candidates.as_ref(), radius, self.new_height.map(metres))?;
        let goal = match &points {
            Some((points, weights)) => Goal::Cover { points, weights: weights.as_deref() },
            None if self.survive => Goal::Survive,
            None => Goal::Serve,
        };
        let mut options = PlaceOptions::new(&roots, self.count).with_best(self.best);
        options.max_hops = self.max_hops;
        let placed = progress::stage("placing", || sites.place(new, goal, &options))?;
        progress::notify(&placed.notices());

        let (columns, footer) = (placed.columns(&sites), placed.in_words());
        let table = Table::new(&columns).of(candidates.as_ref().unwrap_or(&sites)).keeping_site();
        let table = table.with_footer(&footer).if_empty(&footer);
        self.output.write_table(table, placed.relays.len(), |at, row| placed.write_row(at, row))
    }

    fn read_points(
        &self,
        sites: &mut Sites,
        path: &Path,
    ) -> Result<(Vec<Point>, Option<Vec<f64>>)> {
        let mut options = self.sites.query_options();
        options.keep = Vec::from_iter(self.weight.clone());
        let places = read_places(sites, path, &options)?;
        let weights = self.weight.as_ref().map(|_| places.weights(options.decimal)).transpose()?;
        Ok((places.points, weights))
    }
}

/// Reads a file of places for new relays among `sites`, and passes the reader's notices on.
pub fn read_candidates(input: &SiteArgs, sites: &Sites, path: &Path) -> Result<Sites> {
    let mut reading = sites.beside(&input.options().for_candidates());
    reading.sheet = input.query_options().sheet;
    let candidates = progress::stage("reading the candidates", || Sites::read(path, &reading))?;
    progress::notify(&candidates.provenance().notices);
    Ok(candidates)
}
