//! `tg place`

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgGroup, ValueHint};
use tg_io::{Length, NewRelays, Sites, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::roots::RootArgs;

/// Choose new relays that join the most sites
///
/// Writes step,id, the position, and radius,gain. Each step adds the relay with the largest gain: the
/// number of the file's sites that newly both reach a root and are reached from one. It stops at a gain
/// of 0. Without roots, the root is the largest component.
#[derive(clap::Args)]
#[command(group = ArgGroup::new("relays").required(true), after_help = "Examples:
  tg place nodes.csv --count 3 --candidates roofs.csv
  tg place nodes.csv --root role=gateway --count 5 --new-radius 2km -o relays.geojson")]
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
    candidates: Option<PathBuf>,
    /// Propose positions for relays of this radius, by a heuristic; a wide gap gets a chain
    #[arg(long, value_name = "LENGTH", group = "relays", allow_negative_numbers = true)]
    new_radius: Option<Length>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.sites.check_with(self.candidates.as_ref(), "candidates", &self.output)?;
        let (sites, roots) = self.roots.read_with(&self.sites, |options| options.keep.clear())?;
        sites.require_new_links("placing relays")?;
        let mut options = sites.beside(&self.sites.options().for_candidates());
        options.sheet = self.sites.query_options().sheet;
        let read = |path| progress::stage("reading the candidates", || Sites::read(path, &options));
        let candidates = self.candidates.as_ref().map(read).transpose()?;
        candidates.iter().for_each(|candidates| progress::notify(&candidates.provenance().notices));
        let placed = progress::stage("placing", || match (&candidates, self.new_radius) {
            (Some(candidates), _) => sites.place_among(&roots, candidates, self.count),
            (None, radius) => {
                let radius =
                    sites.length_in_own_unit(radius.expect("clap asks for one"), options.unit)?;
                sites.place_anywhere(&roots, radius, self.count)
            }
        })?;
        progress::notify(placed.notice().as_slice());

        let columns = [&["step", "id"], sites.frame().axes(), &["radius", "gain"]].concat();
        let footer = served(&sites, &placed);
        let table = Table::new(&columns).of(candidates.as_ref().unwrap_or(&sites)).keeping_site();
        let table = table.with_footer(&footer).if_empty(&footer);
        self.output.write_table(table, placed.relays.len(), |at, row| {
            let relay = &placed.relays[at];
            row.count(at as u64 + 1);
            match relay.candidate {
                Some(candidate) => row.site(candidate),
                None => row.text(&relay.id),
            };
            row.point(&relay.point).number(relay.radius).count(u64::from(relay.gain));
        })
    }
}

/// The line below the table, on a terminal.
fn served(sites: &Sites, placed: &NewRelays) -> String {
    let (before, all) = (placed.served_before, sites.len());
    match placed.relays.iter().map(|relay| relay.gain as usize).sum() {
        0 => format!("no relay was added; {before} of {all} sites are served"),
        gain => format!("{} of {all} sites are then served, up from {before}", before + gain),
    }
}
