//! A network in a few lines, for people and for scripts.

use std::borrow::Cow;
use std::fmt;

use serde_json::{Map, Value, json};
use tg_geom::SiteId;
use tg_geom::bounds::Bounds;
use tg_graph::Outsized;
use tg_read::message::counted;

use crate::plan::require_roots;
use crate::{AnyNetwork, AskError, Sites, flag, with_network};

/// How many sources are named for people.
const NAMED: usize = 5;

impl Sites {
    /// What `tg summary` prints.
    pub fn summary(&self) -> Summary<'_> {
        let components = self.components();

        Summary {
            sites: self,
            relays: self
                .model()
                .relay_flags()
                .map(|flags| flags.iter().filter(|&&relays| relays).count()),
            components: components.count(),
            largest: components.sizes().iter().copied().max().unwrap_or(0),
            sources: components.sources(),
            ratio: radius_ratio(self).filter(|_| self.has_ranges()),
            outsized: self.outsized(),
            service: None,
        }
    }

    fn outsized(&self) -> Option<Outsized> {
        if !self.has_ranges() {
            return None;
        }
        with_network!(self.network(), |network| Outsized::find(network))
    }

    /// The summary's warning on a few ranges that dwarf the rest, in two lines.
    #[doc(hidden)]
    pub fn outsized_warning(&self) -> Option<String> {
        self.outsized().map(|found| warning(self, found))
    }
}

/// The sites, components and sources of a network, and how its file was read. It displays as text.
/// If some sites do not relay, the components are those of the relays.
///
/// ```
/// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,1\n", &Default::default())?;
/// assert!(sites.summary().to_string().contains("components          2"));
/// assert!(sites.summary().to_json().contains("\"source_components\": 1"));
/// # Ok::<(), tg_io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Summary<'a> {
    sites: &'a Sites,
    /// `None` if all sites relay.
    relays: Option<usize>,
    components: usize,
    largest: u32,
    sources: Vec<tg_graph::ComponentId>,
    ratio: Option<f64>,
    outsized: Option<Outsized>,
    /// With roots, the numbers of sites that are served and safe, and the hop limit.
    service: Option<([usize; 2], Option<u32>)>,
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text("--json"))
    }
}

impl Summary<'_> {
    /// This summary with the numbers of sites that `roots` serve within `max_hops`, and that are safe.
    ///
    /// # Errors
    /// If `max_hops` has no roots.
    pub fn with_roots(self, roots: &[SiteId], max_hops: Option<u32>) -> Result<Self, AskError> {
        require_roots(roots, max_hops.map(|_| flag::MAX_HOPS))?;
        let service = (!roots.is_empty()).then(|| self.sites.service(roots, max_hops));
        let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
        let counts = service.map(|service| [service.served(), service.safe()].map(count));
        Ok(Self { service: counts.map(|counts| (counts, max_hops)), ..self })
    }

    /// With roots, the number of sites that are served.
    pub fn served(&self) -> Option<usize> {
        self.service.map(|([served, _], _)| served)
    }

    /// One JSON object, as `tg summary --json` writes it. It is safe inside a web page.
    pub fn to_json(&self) -> String {
        // Outside its strings JSON has no "<".
        format!("{:#}", self.json()).replace('<', "\\u003c")
    }

    /// The first site of each source component, in the order of the file.
    fn source_ids(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let mut is_unnamed = vec![false; self.components];
        self.sources.iter().for_each(|source| is_unnamed[source.index()] = true);
        (self.sites.components().of_sites().iter().zip(0..))
            .filter(move |(component, _)| {
                is_unnamed.get_mut(component.index()).is_some_and(std::mem::take)
            })
            .filter_map(|(_, site)| self.sites.ids().get(SiteId::new(site)))
            .take(self.sources.len())
    }

    fn json(&self) -> Value {
        let (frame, provenance) = (self.sites.frame(), self.sites.provenance());
        let columns = provenance.columns.iter().map(|(role, name)| (role.to_string(), json!(name)));
        let mut object = json!({
            "sites": self.sites.len(),
            "components": self.components,
            "largest_component": self.largest,
            "source_components": self.sources.len(),
            "sources": Vec::from_iter(self.source_ids()),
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
        });
        let model = self.sites.model();
        if !model.is_plain() {
            object["model"] = json!({
                "links": model.kind_name(),
                "two_way": model.is_two_way(),
                "relays": self.relays.unwrap_or(self.sites.len()),
            });
        }
        if let Some(([served, safe], max_hops)) = self.service {
            (object["served"], object["safe"], object["max_hops"]) =
                (served.into(), safe.into(), max_hops.into());
        }
        self.sites.radios.as_ref().inspect(|radios| object["radio"] = radios.json());
        object
    }

    /// The text, in which `json` names what lists all sources.
    #[doc(hidden)]
    pub fn text(&self, json: &str) -> String {
        let (frame, provenance) = (self.sites.frame(), self.sites.provenance());
        let (count, model) = (self.sites.len(), self.sites.model());
        let (whole, members) = self.relays.map_or((count, "sites"), |relays| (relays, "relays"));
        // Rounded down, so that 100% means every site.
        let share = (1000 * u64::from(self.largest) / whole.max(1) as u64) as f64 / 10.0;
        let mut sources: Vec<String> =
            self.source_ids().take(NAMED).map(|id| printable(&id)).collect();
        if self.sources.len() > sources.len() {
            sources.push(format!("and {} more ({json} lists all)", self.sources.len() - NAMED));
        }
        let ratio = match self.ratio {
            Some(ratio) if ratio < 1e9 => ((ratio * 1000.0).round() / 1000.0).to_string(),
            Some(ratio) => format!("{ratio:.3e}"),
            None if !self.sites.has_ranges() => String::new(),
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
            None if !frame.has_positions() => String::new(),
            None => "rounded to the nearest f64".to_owned(),
        };
        let skipped = Some(provenance.skipped_rows).filter(|&rows| rows > 0);
        let head = [
            ("sites", format!("{count} {}{unit}", self.geometry().1)),
            ("links", if model.is_plain() { String::new() } else { model.to_string() }),
        ];
        let radio = self.sites.radio_lines();
        let [served, safe] =
            self.service.map_or_else(Default::default, |([served, safe], max_hops)| {
                let within = max_hops.map_or(String::new(), |hops| {
                    format!(", within {}", counted(hops as usize, "hop"))
                });
                [
                    format!("{served} of {count} (to a root and from one{within})"),
                    format!("{safe} of {count} (still served if any one other site fails)"),
                ]
            });
        let rest = [
            ("served", served),
            ("safe", safe),
            ("relays", self.relays.map(|relays| relays.to_string()).unwrap_or_default()),
            ("components", self.components.to_string()),
            ("largest component", format!("{} ({share}% of the {members})", self.largest)),
            ("source components", self.sources.len().to_string()),
            (
                if self.relays.is_some() { "to all relays, from" } else { "to reach all, from" },
                sources.join(", "),
            ),
            ("radius ratio", ratio),
            ("columns", columns),
            ("numbers", numbers),
            ("bad rows skipped", skipped.map(|rows| rows.to_string()).unwrap_or_default()),
            ("warning", self.outsized.map(|found| warning(self.sites, found)).unwrap_or_default()),
        ];
        let lines = head.iter().chain(&radio).chain(&rest).filter(|(_, value)| !value.is_empty());
        let line = |(label, value): &(&str, String)| match *label {
            "warning" => format!("{label:<20}{}", value.replace('\n', &format!("\n{:20}", ""))),
            _ => format!("{label:<20}{value}"),
        };
        lines.map(line).collect::<Vec<_>>().join("\n")
    }

    /// Where the sites lie: a name for scripts, and words for people.
    fn geometry(&self) -> (&'static str, &'static str) {
        match (self.sites.network(), self.sites.frame().is_geographic()) {
            _ if !self.sites.frame().has_positions() => ("none", "without positions"),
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

fn warning(sites: &Sites, Outsized { count, share, largest, median }: Outsized) -> String {
    let unit = sites.frame().unit().map(|unit| format!(" {unit}")).unwrap_or_default();
    let ranges = if count == 1 { "range supplies" } else { "ranges supply" };
    format!(
        "{count} outsized {ranges} {}% of the reach, by area; check for errors\n\
             the largest is {}{unit}, at {}, and the median is about {}{unit}",
        (100.0 * share).floor(),
        sites.radius(largest).unwrap_or_default(),
        printable(&sites.ids().get(largest).unwrap_or_default()),
        sites.frame().distance(median),
    )
}
