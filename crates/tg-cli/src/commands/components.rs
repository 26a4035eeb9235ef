//! `tg components`

use std::cmp::Reverse;

use anyhow::Result;

use tg_io::{SiteId, Table};
use tg_spanner::Components;

use crate::input::SiteArgs;
use crate::output::OutputArgs;

/// List the component of each site
///
/// Writes id,component in the order of the file. Two sites share a component when each reaches the
/// other. Components are numbered from 0, largest first, and equal ones by their first site.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg components masts.csv
  tg components masts.csv -o components.geojson")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let sites = self.sites.read_for(&self.output)?;
        let components = super::find_components(&sites);
        let (numbers, of_sites) = (public_numbers(&components), components.of_sites());
        let table = Table::new(&["id", "component"]).of(&sites);
        self.output.write_table(table, sites.len(), |at, row| {
            let site = SiteId::new(at as u32);
            row.site(site).count(u64::from(numbers[of_sites[at].index()])).at_site(site);
        })
    }
}

/// The number that users see for each component, which depends on the file alone.
pub(super) fn public_numbers(components: &Components) -> Vec<u32> {
    let mut is_seen = vec![false; components.count()];
    let mut order: Vec<(u32, u32)> = (components.of_sites().iter())
        .filter(|component| !std::mem::replace(&mut is_seen[component.index()], true))
        .map(|component| (components.sizes()[component.index()], component.get()))
        .collect();
    order.sort_by_key(|&(size, _)| Reverse(size));
    let mut numbers = vec![0; order.len()];
    order
        .iter()
        .zip(0..)
        .for_each(|(&(_, component), number)| numbers[component as usize] = number);
    numbers
}
