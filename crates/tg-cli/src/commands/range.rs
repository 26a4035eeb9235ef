//! `tg range`

use anyhow::Result;
use serde_json::json;
use tg_io::{Format, LeastRange, SiteId, Sites, Table};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::{progress, usage_error};

/// Find the least range that joins the sites
///
/// Prints the least common radius at which every site reaches every other, or FROM reaches TO, or
/// `unreachable`. It is rounded up, so that it works as --set-radius. The file needs no radii for that.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg range masts.csv
  tg range masts.csv Harbour \"Water Tower\" --scale --json")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
    /// The id of the site that sends
    #[arg(allow_negative_numbers = true, requires = "to")]
    from: Option<String>,
    /// The id of the site that should receive
    #[arg(allow_negative_numbers = true)]
    to: Option<String>,
    /// Find the least factor on the given radii, as for --scale-radius
    #[arg(long)]
    scale: bool,
    /// Write one JSON object, with the value and the link that decides it
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format = self.output.format().or(self.json.then_some(Format::Json));
        if self.json && format != Some(Format::Json) {
            return Err(usage_error("--json and the format of the output disagree"));
        }
        self.output.check(self.sites.files())?;
        let sites = self.sites.read_with(|options| options.positions_only = !self.scale)?;
        let ends = match self.from.as_deref().zip(self.to.as_deref()) {
            Some((from, to)) => Some((sites.find(from)?, sites.find(to)?)),
            None => None,
        };
        let least = progress::stage("finding the range", || sites.least_range(ends, self.scale))?;
        let (value, link) = (least.map(|least| least.value), least.and_then(|least| least.link));
        let id = |site: SiteId| sites.ids().get(site);
        match (format, least) {
            (None, None) => self.output.write_line("unreachable"),
            (None, Some(least)) if self.output.is_for_person() => {
                self.output.write_line(&self.in_words(&sites, least))
            }
            (None, Some(least)) => self.output.write_line(&least.value.to_string()),
            (Some(Format::Json), _) => {
                let (from, to) = link.map(|(from, to)| (id(from), id(to))).unzip();
                self.output
                    .write_line(&format!("{:#}", json!({"value": value, "from": from, "to": to})))
            }
            _ => {
                let table = Table::new(&["value", "from", "to"]).of(&sites).keeping_pair();
                self.output.write_table(table, 1, |_, row| {
                    row.number(value.unwrap_or(f64::NAN));
                    link.inspect(|&(from, to)| _ = row.site(from).site(to).along_link(from, to));
                })
            }
        }
    }

    fn in_words(&self, sites: &Sites, LeastRange { value, link, .. }: LeastRange) -> String {
        let unit = sites.frame().unit().filter(|_| !self.scale).map(|unit| format!(" {unit}"));
        let id = |site: SiteId| sites.ids().get(site).unwrap_or_default();
        let link =
            link.map(|(from, to)| format!(", for the link from {:?} to {:?}", id(from), id(to)));
        format!("{value}{}{}", unit.unwrap_or_default(), link.unwrap_or_default())
    }
}
