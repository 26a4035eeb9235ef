//! `tg report`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueHint;
use tg_io::Length;
use tg_map::{Report, ReportOptions};
use tg_read::number::metres;

use super::map::title_of;
use super::place::read_candidates;
use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::roots::RootArgs;
use crate::{progress, usage_error};

/// Write the state of the network on one page, for people who will not run tg
///
/// It says in plain sentences how many sites are served and safe, who is left out and why, which sites
/// must not fail, where the next relays would help, and what area is covered. As HTML it has a map, and
/// prints on A4 or Letter. With --add or --without it sets before beside after.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg report nodes.csv --root role=gateway --max-hops 4
  tg report nodes.csv --root role=gateway --add plan.csv -o report.html")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    #[command(flatten)]
    roots: RootArgs,
    /// Write to this file: a page if it ends in .html, or text if in .txt
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Count a site as served only within this many links, each way
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Propose at most this many relays
    #[arg(long, value_name = "K", default_value_t = ReportOptions::default().count)]
    count: usize,
    /// Choose them among the sites of this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["new_radius", "new_height"])]
    candidates: Option<PathBuf>,
    /// Their radius [default: the median of the roots]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    new_radius: Option<Length>,
    /// With --radio or --terrain, the height of their antennas [default: 10m]
    #[arg(long, value_name = "HEIGHT", allow_negative_numbers = true)]
    new_height: Option<Length>,
    /// Name the sites by this column, in which names may repeat
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,
    /// The heading [default: the name of the site file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let output = self.output.map(OutputArgs::file).unwrap_or_default();
        let is_page = output.path().map_or(Ok(false), is_page)?;
        self.sites.check_with(self.candidates.as_ref(), "candidates", &output)?;
        // The report leaves the sites out itself, since it tells of the time before too.
        let (sites, roots) = self.roots.read_with(&self.sites, |options| {
            (options.without, options.label) = (Vec::new(), self.label);
        })?;
        let candidates = self.candidates.map(|path| read_candidates(&self.sites, &sites, &path));
        let candidates = candidates.transpose()?;
        let reading = self.sites.options();
        let gone = reading.without.iter().map(|id| sites.find(id).context("--without"));
        let radius = self.new_radius.map(|radius| sites.length_in_own_unit(radius, reading.unit));

        let mut options = ReportOptions::default();
        options.title = self.title.unwrap_or_else(|| title_of(&self.sites.path));
        (options.roots, options.max_hops) = (roots, self.max_hops);
        (options.without, options.count) = (gone.collect::<Result<_>>()?, self.count);
        (options.new_radius, options.new_height) =
            (radius.transpose()?, self.new_height.map(metres));
        options.candidates = candidates.as_ref();
        let report = progress::stage("working the report out", || Report::new(&sites, &options))?;
        output.write(|out| if is_page { report.write_html(out) } else { write!(out, "{report}") })
    }
}

fn is_page(path: &Path) -> Result<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm") => Ok(true),
        Some("txt") => Ok(false),
        _ => Err(usage_error("a report is a page or text: end -o in .html or .txt")),
    }
}
