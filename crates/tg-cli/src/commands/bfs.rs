//! `tg bfs`

use anyhow::Result;
use tg_io::{SiteId, Sites, Table, with_network};
use tg_spanner::{BfsOptions, BfsTree, Spanner};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::roots::RootArgs;

/// Any stretch gives the same hops, and this one keeps few edges.
const STRETCH: f64 = 2.0;

/// List the sites that a message reaches, with the fewest hops to each
///
/// Writes id,hops,parent, nearest first. Several roots send together. A root has 0 hops and no parent, and a direct link is 1 hop
/// (Meshtastic calls it 0).
#[derive(clap::Args)]
#[command(group = RootArgs::required(), after_help = "Examples:
  tg bfs masts.csv Harbour --max-hops 3
  tg bfs sensors.csv gateway-1 gateway-2 --reverse")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// List the sites that reach a root; the parent is then the next site on the way there
    #[arg(long)]
    reverse: bool,
    /// Follow at most this many links
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// How to search; both give the same hops
    #[arg(long, value_enum, default_value = "direct")]
    method: BfsMethod,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (sites, roots) = self.roots.read_for(&self.sites, &self.output)?;
        let tree = progress::stage("searching", || self.search(&sites, &roots))?;
        let mut reached = tree.reached().to_vec();
        reached.sort_by_cached_key(|&site| (tree.hops(site), site));
        let table = Table::new(&["id", "hops", "parent"]).of(&sites).keeping_site();
        self.output.write_table(table, reached.len(), |at, row| {
            let site = reached[at];
            row.site(site).count(tree.hops(site).map(u64::from)).at_site(site);
            match tree.parent(site) {
                Some(parent) => row.site(parent),
                None => row.empty(),
            };
        })
    }

    fn search(&self, sites: &Sites, roots: &[SiteId]) -> Result<BfsTree> {
        let mut options = BfsOptions::default().with_reverse(self.reverse);
        options.max_hops = self.max_hops;
        if let BfsMethod::Direct = self.method {
            return Ok(sites.bfs(roots, &options));
        }
        sites.require_plain("--method spanner")?;
        with_network!(sites.network(), |network| Ok(
            Spanner::new(network, STRETCH)?.bfs(network, roots, &options)
        ))
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum BfsMethod {
    /// Search the site tree, which is the faster
    Direct,
    /// Follow a spanner, with a power diagram for each level
    Spanner,
}
