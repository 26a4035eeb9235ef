//! `tg profile`

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueHint;
use tg_io::{Columns, Path, Row, SiteId, Sites, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::{progress, usage_error};

const COLUMNS: &[&str] = &["from", "to", "length", "loss_db", "margin_db", "line_of_sight"];

/// Explain a link by radio or over terrain, or check the model against links that work
///
/// Writes from,to,length,loss_db,margin_db,line_of_sight, whether the sites link or not. A link needs a
/// margin of at least 0. With -o FILE.svg it also draws the ground, the ray and its Fresnel zone. With
/// --pairs it says how many are linked, and which fade margin would link 90% of them.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg profile nodes.csv Harbour Mill --radio meshtastic-longfast --terrain hills.tif -o link.svg
  tg profile nodes.csv --pairs heard.csv --radio meshtastic-longfast --terrain hills.tif")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    /// The id of the site that sends
    #[arg(
        allow_negative_numbers = true,
        required_unless_present = "pairs",
        conflicts_with = "pairs"
    )]
    from: Option<String>,
    /// The id of the site that should receive
    #[arg(allow_negative_numbers = true, required_unless_present_any = ["at", "pairs"])]
    to: Option<String>,
    /// The place of a receiver, in place of TO; its cell in the row is empty
    #[arg(long, value_name = "LON,LAT", allow_hyphen_values = true, conflicts_with_all = ["to", "pairs"])]
    at: Option<String>,
    /// Explain each row of a file with the columns from and to; - for standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pairs: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        let is_picture = self.output.claim(&["svg"])?;
        if is_picture && self.pairs.is_some() {
            return Err(usage_error("a picture shows one path; give FROM and TO, and not --pairs"));
        }
        self.sites.check_with(self.pairs.as_ref(), "pairs", &self.output)?;
        let sites = self.sites.read_with(|options| {
            options.circumstances.needs_no_links = true;
            options.circumstances.keeps_queries = self.pairs.is_some();
        })?;
        let Some(file) = &self.pairs else { return self.explain(sites, is_picture) };
        let pairs = progress::stage("reading the pairs", || {
            sites.read_pairs(file, &self.sites.query_options())
        })?;
        progress::notify(&pairs.notices);
        let found = progress::stage("following the paths", || sites.profiles(&pairs.rows))?;
        progress::notify(&[found.notice()]);
        self.output.write_table(table(&sites, &pairs.kept), pairs.rows.len(), |at, row| {
            fill(between(row, pairs.rows[at]), &found.rows[at]);
        })
    }

    fn explain(&self, mut sites: Sites, is_picture: bool) -> Result<()> {
        let from = sites.find(self.from.as_deref().unwrap_or_default())?;
        let to = self.to.as_deref().map(|id| sites.find(id)).transpose()?;
        let target = self.to.as_deref().or(self.at.as_deref()).unwrap_or_default();
        let profile = match to {
            Some(to) => progress::stage("following the path", || sites.profile(from, to))?,
            None => {
                let point = sites.parse_point(target)?;
                progress::notify(&sites.point_notices([&point]));
                progress::stage("following the path", || sites.profile_to_point(from, &point))?
            }
        };
        if let Some(radius) = sites.radius(from).filter(|&radius| radius < profile.path.length) {
            progress::notify(&[format!(
                "the path is longer than the radius of its sender, {radius} m, so it is no link"
            )]);
        }
        let screen = OutputArgs::default();
        if is_picture {
            let names = [self.from.as_deref().unwrap_or_default(), target];
            self.output
                .write(|out| out.write_all(tg_map::profile_svg(&profile, names).as_bytes()))?;
        }
        let output = if is_picture { &screen } else { &self.output };
        output.write_table(table(&sites, &Columns::default()), 1, |_, row| {
            let row = match to {
                Some(to) => between(row, (from, to)),
                None => row.site(from).empty().distance(profile.path.length),
            };
            fill(row, &profile.path);
        })
    }
}

fn table<'a>(sites: &'a Sites, kept: &'a Columns) -> Table<'a> {
    Table::new(COLUMNS).of(sites).keeping_rows(kept).keeping_pair()
}

fn between<'r, 'a>(row: &'r mut Row<'a>, (from, to): (SiteId, SiteId)) -> &'r mut Row<'a> {
    row.site(from).site(to).length(from, to).along_link(from, to)
}

fn fill(row: &mut Row, path: &Path) {
    row.decibels(path.loss).decibels(path.margin).truth(path.line_of_sight);
}
