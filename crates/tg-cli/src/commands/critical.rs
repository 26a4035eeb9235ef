//! `tg critical`

use anyhow::Result;
use tg_io::{Paths, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::roots::RootArgs;

/// List the sites whose failure cuts others off
///
/// Writes id,cuts_off, largest first, for the counts above 0. With roots, that is how many other sites
/// lose every path from the roots if this one fails, or with --max-hops every path that is short enough; a
/// root can fail too. Without roots, it is how many
/// other sites of its component then lie outside the largest piece that is left.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg critical nodes.csv
  tg critical nodes.csv --root role=gateway --both --max-hops 4 -o weak.geojson")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Count the sites that lose every path to the roots
    #[arg(long)]
    reverse: bool,
    /// Count the sites that are no longer served: they lose every path from the roots, or every path to them
    #[arg(long, conflicts_with = "reverse")]
    both: bool,
    /// Count only paths of at most this many links
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (sites, roots) = self.roots.read_for(&self.sites, &self.output)?;
        let paths = Paths::needed(self.reverse, self.both);
        let ranked = progress::stage("finding the critical sites", || {
            sites.critical_within(&roots, paths, self.max_hops)
        })?;
        let table = Table::new(&["id", "cuts_off"]).of(&sites).keeping_site();
        let table = table.if_empty("no single failure cuts another site off");
        self.output.write_table(table, ranked.len(), |at, row| {
            let (site, count) = ranked[at];
            row.site(site).count(u64::from(count)).at_site(site);
        })
    }
}
