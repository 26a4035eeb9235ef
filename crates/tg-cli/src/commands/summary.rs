//! `tg summary`

use anyhow::Result;
use tg_graph::ability::Radii;
use tg_io::{Format, Sites};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::roots::RootArgs;
use crate::{progress, usage_error};

/// Count the sites, the components and the source components
///
/// In a component, every site reaches every other. A source component hears from no other, so a
/// message reaches everyone only if it starts in each of them; the summary names one site in each.
///
/// With roots it also counts the sites that are served, which reach a root and are reached from one, and
/// those that are safe, which stay served whichever one other site fails.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg summary masts.csv
  tg summary gateways.csv --radius 2km --json
  tg summary nodes.csv --root role=gateway --max-hops 4")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Count a site as served only within this many links, each way
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let is_json = match self.output.format() {
            Some(Format::Json) => true,
            None => self.json,
            _ => {
                return Err(usage_error(
                    "a summary is not a table: it is text, or JSON with --json",
                ));
            }
        };
        let (sites, roots) = self.roots.read_for(&self.sites, &self.output)?;
        let summary = progress::stage("finding the components", || sites.summary());
        let summary =
            progress::stage("finding who is served", || summary.with_roots(&roots, self.max_hops))?;
        if is_json {
            return self.output.write_line(&summary.to_json());
        }
        self.output.write_line(&summary.to_string())?;
        match summary.served() {
            Some(served) if served < sites.len() => progress::hint(
                "tg gateways --unserved lists who is left out, tg critical --both what must not fail, and tg \
                 place finds new relays",
            ),
            None if sites.components().count() > 1 => progress::hint(next_commands(&sites)),
            _ => {}
        }
        Ok(())
    }
}

/// What to ask about a network that is in pieces.
fn next_commands(sites: &Sites) -> &'static str {
    match sites.model().radii() {
        Radii::DecideLinks => {
            "the network is in pieces: tg components lists them, tg range finds the radius that would join \
         them, and tg place finds new relays"
        }
        Radii::LimitLinks => {
            "the network is in pieces: tg components lists them, tg profile shows why two sites do not \
         link, and tg place chooses new relays"
        }
        Radii::Ignored => {
            "the network is in pieces: tg components lists them, and tg map shows them"
        }
    }
}
