//! `tg summary`

use std::borrow::Cow;

use anyhow::Result;
use serde_json::{Map, Value, json};
use tg_geom::bounds::Bounds;
use tg_io::{AnyNetwork, Format, SiteId, Sites, with_network};
use tg_spanner::{Components, Outsized};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::usage_error;

/// How many sources are named for people.
const NAMED: usize = 5;

/// Count the sites, the components and the source components
///
/// In a component, every site reaches every other. A source component hears from no other, so a
/// message reaches everyone only if it starts in each of them; the summary names one site in each.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tg summary masts.csv
  tg summary gateways.csv --radius 2km --json")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,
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
        let sites = self.sites.read_for(&self.output)?;
        let components = super::find_components(&sites);
        let summary = Summary::new(&sites, &components, if is_json { usize::MAX } else { NAMED });
        self.output.write_line(&if is_json {
            format!("{:#}", summary.json())
        } else {
            summary.text()
        })
    }
}

struct Summary<'a> {
    sites: &'a Sites,
    components: usize,
    largest: u32,
    source_count: usize,
    /// The first site of each source component, in the order of the file.
    sources: Vec<Cow<'a, str>>,
    ratio: Option<f64>,
    outsized: Option<Outsized>,
}

impl<'a> Summary<'a> {
    fn new(sites: &'a Sites, components: &Components, most_sources: usize) -> Self {
        let (sources, mut is_unnamed) = (components.sources(), vec![false; components.count()]);
        sources.iter().for_each(|source| is_unnamed[source.index()] = true);
        let firsts = (components.of_sites().iter().zip(0..))
            .filter(|(component, _)| std::mem::take(&mut is_unnamed[component.index()]))
            .filter_map(|(_, site)| sites.ids().get(SiteId::new(site)));
        Self {
            sites,
            components: components.count(),
            largest: components.sizes().iter().copied().max().unwrap_or(0),
            source_count: sources.len(),
            sources: firsts.take(most_sources.min(sources.len())).collect(),
            ratio: radius_ratio(sites),
            outsized: with_network!(sites.network(), |network| Outsized::find(network)),
        }
    }

    fn json(&self) -> Value {
        let (frame, provenance) = (self.sites.frame(), self.sites.provenance());
        let columns = provenance.columns.iter().map(|(role, name)| (role.to_string(), json!(name)));
        json!({
            "sites": self.sites.len(),
            "components": self.components,
            "largest_component": self.largest,
            "source_components": self.source_count,
            "sources": self.sources,
            "radius_ratio": self.ratio,
            "outsized_ranges": self.outsized.map(|found| json!({
                "sites": found.count,
                "share_of_area": found.share,
                "largest": self.sites.ids().get(found.largest),
            })),
            "read": {
                "format": provenance.format,
                "columns": columns.collect::<Map<_, _>>(),
                "geometry": self.geometry().0,
                "unit": frame.unit().map(|unit| unit.to_string()),
                "numbers": if frame.decimal_places().is_some() { "as typed" } else { "nearest f64" },
                "decimal_places": frame.decimal_places(),
                "distortion": frame.distortion(),
                "skipped_rows": provenance.skipped_rows,
                "notices": provenance.notices,
            },
        })
    }

    fn text(&self) -> String {
        let (frame, provenance) = (self.sites.frame(), self.sites.provenance());
        let count = self.sites.len();
        // Rounded down, so that 100% means every site.
        let share = (1000 * u64::from(self.largest) / count.max(1) as u64) as f64 / 10.0;
        let mut sources: Vec<String> = self.sources.iter().map(|id| printable(id)).collect();
        if self.source_count > sources.len() {
            sources.push(format!("and {} more (--json lists all)", self.source_count - NAMED));
        }
        let ratio = match self.ratio {
            Some(ratio) if ratio < 1e9 => ((ratio * 1000.0).round() / 1000.0).to_string(),
            Some(ratio) => format!("{ratio:.3e}"),
            None if count == 0 => "none".to_owned(),
            None => "none (a radius is 0)".to_owned(),
        };
        let column = |(role, name): &(&str, String)| match name == role {
            true => name.clone(),
            false => format!("{name} ({role})"),
        };
        let mut columns = provenance.columns.iter().map(column).collect::<Vec<_>>().join(", ");
        if provenance.columns.iter().all(|&(role, _)| role != "id") {
            columns += "; the ids are row numbers from 0";
        }
        let unit = frame.unit().map(|unit| format!(", lengths in {unit}")).unwrap_or_default();
        let numbers = match frame.decimal_places() {
            Some(0) => "exactly as typed".to_owned(),
            Some(places) => format!("exactly as typed (scaled by 10^{places})"),
            None => "rounded to the nearest f64".to_owned(),
        };
        let skipped = Some(provenance.skipped_rows).filter(|&rows| rows > 0);
        let lines = [
            ("sites", format!("{count} {}{unit}", self.geometry().1)),
            ("components", self.components.to_string()),
            ("largest component", format!("{} ({share}% of the sites)", self.largest)),
            ("source components", self.source_count.to_string()),
            ("to reach all, from", sources.join(", ")),
            ("radius ratio", ratio),
            ("columns", columns),
            ("numbers", numbers),
            ("bad rows skipped", skipped.map(|rows| rows.to_string()).unwrap_or_default()),
            ("warning", self.outsized.map(|found| self.warning(found)).unwrap_or_default()),
        ];
        let lines = lines.iter().filter(|(_, value)| !value.is_empty());
        lines.map(|(label, value)| format!("{label:<20}{value}")).collect::<Vec<_>>().join("\n")
    }

    fn warning(&self, Outsized { count, share, largest, median }: Outsized) -> String {
        let unit = self.sites.frame().unit().map(|unit| format!(" {unit}")).unwrap_or_default();
        let ranges = if count == 1 { "range supplies" } else { "ranges supply" };
        format!(
            "{count} outsized {ranges} {}% of the reach, by area; check for errors\n\
             {:20}the largest is {}{unit}, at {}, and the median is about {}{unit}",
            (100.0 * share).floor(),
            "",
            self.sites.radius(largest).unwrap_or_default(),
            printable(&self.sites.ids().get(largest).unwrap_or_default()),
            self.sites.frame().distance(median),
        )
    }

    /// Where the sites lie: a name for scripts, and words for people.
    fn geometry(&self) -> (&'static str, &'static str) {
        match (self.sites.network(), self.sites.frame().is_geographic()) {
            (AnyNetwork::Line(_), _) => ("line", "on a line"),
            (AnyNetwork::Plane(_), false) => ("plane", "in the plane"),
            (AnyNetwork::Plane(_), true) => ("projected", "projected onto a plane"),
            (AnyNetwork::Space(_), false) => ("space", "in space"),
            (AnyNetwork::Space(_), true) => ("globe", "on the globe"),
        }
    }
}

/// On the globe the network holds chords, and the user means ranges along the ground.
fn radius_ratio(sites: &Sites) -> Option<f64> {
    let ratio = with_network!(sites.network(), |network| network.radius_ratio())?;
    let (AnyNetwork::Space(network), true) = (sites.network(), sites.frame().is_geographic())
    else {
        return Some(ratio);
    };
    let Bounds { low: [smallest], high: [largest] } = *network.radii();
    Some(sites.frame().distance(largest) / sites.frame().distance(smallest))
}

/// An id in quotes if it could run into its neighbours or upset a terminal.
fn printable(id: &str) -> String {
    if id.contains(|c: char| c == ',' || c.is_control()) {
        format!("{id:?}")
    } else {
        id.to_owned()
    }
}
