//! `tg separator`

use anyhow::Result;
use tg_io::{AnyNetwork, Network, SiteId, Table, with_network};
use tg_separator::{AreaSeparator, CliqueSeparator, Side};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;

/// Split the sites into two parts and a separator between them
///
/// Writes id,part,clique, where part is a, b or separator. No disk of a meets a disk of b. With
/// --method clique, the sites of the separator that share a clique number have a point in common.
#[derive(clap::Args)]
#[command(after_help = "Example:
  tg separator masts.csv --method clique -o parts.geojson")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    /// What to keep small and even
    #[arg(long, value_enum, default_value = "clique")]
    method: SeparatorKind,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let sites = self.sites.read_for(&self.output)?;
        sites.require_plain("a separator")?;
        let (sides, cliques) =
            progress::stage("separating", || match (self.method, sites.network()) {
                (SeparatorKind::Clique, any) => {
                    Ok(with_network!(any, |network| by_cliques(network)))
                }
                (SeparatorKind::Area, AnyNetwork::Plane(network)) => {
                    Ok((AreaSeparator::new(network).sides().to_vec(), vec![None; sites.len()]))
                }
                (SeparatorKind::Area, _) => {
                    Err(sites.not_planar("the area method", Some("use --method clique".into())))
                }
            })?;
        let table = Table::new(&["id", "part", "clique"]).of(&sites).keeping_site();
        self.output.write_table(table, sites.len(), |at, row| {
            let site = SiteId::new(at as u32);
            row.site(site).text(sides[at].name()).count(cliques[at]).at_site(site);
        })
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SeparatorKind {
    /// A separator of little area, between parts of like area; in the plane only
    Area,
    /// A separator of few cliques, between parts with like numbers of sites
    Clique,
}

/// The side of each site, and the number of its clique.
fn by_cliques<const D: usize>(network: &Network<D>) -> (Vec<Side>, Vec<Option<u64>>) {
    let separator = CliqueSeparator::of_network(network);
    let mut numbers = vec![None; network.len()];
    for (number, clique) in (0..).zip(separator.cliques()) {
        clique.members().iter().for_each(|&member| numbers[member] = Some(number));
    }
    (separator.sides().to_vec(), numbers)
}
