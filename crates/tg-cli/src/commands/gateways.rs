//! `tg gateways`

use anyhow::Result;
use tg_io::{SiteId, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::roots::RootArgs;

/// List each site's nearest gateway, up and down
///
/// Writes id,up_hops,up_gateway,down_hops,down_gateway in the order of the file. Up is the fewest links
/// from the site to any gateway, and down the fewest from any gateway to the site. The cells are empty
/// where there is no such path. A direct link is 1 hop (Meshtastic calls it 0).
#[derive(clap::Args)]
#[command(group = RootArgs::required(), after_help = "Examples:
  tg gateways nodes.csv Harbour \"Water Tower\"
  tg gateways nodes.csv --root role=gateway --no-relay role=client --max-hops 4")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Follow at most this many links
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Write only the sites that are not served, which lack a path up or down
    #[arg(long)]
    unserved: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (sites, roots) = self.roots.read_for(&self.sites, &self.output)?;
        let routes = progress::stage("searching", || sites.gateways(&roots, self.max_hops));
        let table = Table::new(&["id", "up_hops", "up_gateway", "down_hops", "down_gateway"]);
        let mut rows = Vec::from_iter((0..sites.len() as u32).map(SiteId::new));
        rows.retain(|&site| !(self.unserved && routes.serves(site)));
        let table = table.of(&sites).keeping_site().if_empty("every site is served");
        self.output.write_table(table, rows.len(), |at, row| {
            let site = rows[at];
            row.site(site).at_site(site);
            for route in [routes.up(site), routes.down(site)] {
                match route {
                    Some(route) => row.count(u64::from(route.hops)).site(route.gateway),
                    None => row.empty().empty(),
                };
            }
        })
    }
}
