//! `tg links`

use anyhow::Result;
use tg_graph::ability::NewLinks;
use tg_io::{Row, SiteId, Sites, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;
use crate::roots::RootArgs;

/// The last two are for links by radio or over terrain.
const COLUMNS: &[&str] = &["from", "to", "length", "two_way", "margin_db", "line_of_sight"];

/// The rows that one thread makes at a time, unless one site alone has more.
const PART: u64 = 1 << 14;

/// From this many rows, which is about what a spreadsheet holds, their number is told first.
const VERY_MANY: u64 = 1_000_000;

/// Up to this many ids, testing each for a link is quicker than a search of the sender's disk.
const FEW: usize = 256;

/// List the direct links, or count them
///
/// Writes from,to,length,two_way, grouped by from in the order of the file. No site links to itself.
/// With ids, it writes only their links, out and in. The links are written as they are found, so there
/// may be more than memory holds. With --radio or --terrain it adds margin_db,line_of_sight.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg links masts.csv Harbour
  tg links masts.csv --two-way -o links.kml
  tg links masts.csv --count")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    only: RootArgs,
    /// Write id,out,in: the number of links of each site, without listing them
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (sites, mut only) = self.only.read_for(&self.sites, &self.output)?;
        only.sort_unstable();
        if self.count { self.write_counts(&sites, &only) } else { self.write_links(&sites, &only) }
    }

    fn write_counts(&self, sites: &Sites, only: &[SiteId]) -> Result<()> {
        let counts = progress::stage("counting the links", || sites.link_counts());
        let table = Table::new(&["id", "out", "in"]).of(sites).keeping_site();
        let rows = if only.is_empty() { sites.len() } else { only.len() };
        self.output.write_table(table, rows, |at, row| {
            let site = only.get(at).copied().unwrap_or(SiteId::new(at as u32));
            let [out, into] =
                [counts.outgoing(), counts.incoming()].map(|all| u64::from(all[site.index()]));
            row.site(site).count(out).count(into).at_site(site);
        })
    }

    fn write_links(&self, sites: &Sites, only: &[SiteId]) -> Result<()> {
        let counts = progress::stage("counting the links", || rows_by_sender(sites, only));
        let total = counts.iter().copied().map(u64::from).sum();
        if total >= VERY_MANY && !self.output.is_for_person() {
            progress::notify(&[format!(
                "there are {total} links, and each is a row; --count only counts them"
            )]);
        }
        let (mut starts, mut rows) = (vec![0], 0);
        for (&count, next) in counts.iter().zip(1..) {
            rows += u64::from(count);
            if rows >= PART || next as usize == sites.len() {
                starts.push(next);
                rows = 0;
            }
        }
        let columns = match sites.model().new_links() {
            NewLinks::ByLoss => COLUMNS,
            NewLinks::BySiteTree | NewLinks::Refused => &COLUMNS[..4],
        };
        let table = Table::new(columns).of(sites).keeping_pair().if_empty("no links");
        self.output.stream_table(table, starts.len() - 1, Some(total), |part, rows| {
            for from in (starts[part]..starts[part + 1])
                .map(SiteId::new)
                .filter(|from| counts[from.index()] > 0)
            {
                let is_whole = only.is_empty() || only.binary_search(&from).is_ok();
                let is_wanted = |to: &SiteId| is_whole || only.binary_search(to).is_ok();
                let targets = match is_whole || only.len() > FEW {
                    true => sites.links_from(from),
                    false => only.iter().copied().filter(|&to| sites.has_link(from, to)).collect(),
                };
                for to in targets.into_iter().filter(is_wanted) {
                    rows.add(|row| fill(row, sites, from, to));
                }
            }
        })
    }
}

/// The number of rows that each site is the `from` of.
fn rows_by_sender(sites: &Sites, only: &[SiteId]) -> Vec<u32> {
    if only.is_empty() {
        return sites.link_counts().outgoing().to_vec();
    }
    let mut counts = vec![0; sites.len()];
    only.iter().flat_map(|&to| sites.links_into(to)).for_each(|from| counts[from.index()] += 1);
    only.iter().for_each(|&from| counts[from.index()] = sites.links_from(from).len() as u32);
    counts
}

fn fill(row: &mut Row, sites: &Sites, from: SiteId, to: SiteId) {
    row.site(from).site(to).length(from, to).truth(sites.has_link(to, from)).along_link(from, to);
    if let Some(quality) = sites.model().quality(from, to) {
        row.decibels(quality.margin.map(f64::from)).truth(quality.line_of_sight);
    }
}
