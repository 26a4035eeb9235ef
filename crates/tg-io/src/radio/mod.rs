//! Sites with antennas: what their links were worked out from, and what that says of other places.

mod figures;
mod points;
mod profile;
mod saved;
mod summary;
pub(crate) mod wording;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use figures::Figures;
pub use points::GridOptions;
pub use profile::Profiles;
use tg_geom::{Network, SiteId};
use tg_graph::{Digraph, LinkModel, LinkQuality};
use tg_read::number::Figure;
use tg_read::options::Listener;
use tg_read::{flag, message};
use tg_terrain::{Link, Settings, Station, Terrain};

use crate::{AnyNetwork, AskError, Message, Sites};

/// All that decides links by radio or by line of sight.
#[derive(Clone, Debug)]
pub(crate) struct Radios {
    pub equipment: Equipment,
    /// The names of the presets in use, and the column that each figure came from.
    pub presets: Vec<String>,
    pub columns: [Option<String>; 4],
    pub ground: Ground,
    /// The step that the links were worked out with.
    pub step: Option<f64>,
    /// The ground under each site, by which other terrain is told from the same.
    pub elevations: Vec<f32>,
    /// What stands for a site with no cells of its own, and the height of a receiver.
    pub usual: Figures,
    pub receiver_height: f64,
    pub listener: Listener,
}

/// What the links depend on, beside the ground and the disks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equipment {
    pub each: Vec<Figures>,
    pub settings: Settings,
}

#[derive(Clone, Debug)]
pub(crate) struct Ground {
    /// What the user called each source, without what may be secret. Flat ground has none.
    pub names: Vec<String>,
    pub missing_is_sea: bool,
    /// The sources and their terrain, which a saved index does not hold.
    pub open: Option<(Vec<PathBuf>, Arc<Terrain>)>,
}

impl Ground {
    pub fn flat() -> Self {
        let open = Some((Vec::new(), Arc::new(Terrain::flat())));
        Self { names: Vec::new(), missing_is_sea: false, open }
    }

    /// The terrain, which `what` needs.
    pub fn terrain(&self, what: &str) -> Result<&Terrain, Message> {
        let lacking = || {
            let names = self.names.join(", ");
            message!(
                "{what} needs the terrain, which an index does not hold; pass ",
                flag::TERRAIN,
                " (it was built with {names})"
            )
        };
        self.open.as_ref().map(|(_, terrain)| &**terrain).ok_or_else(lacking)
    }
}

impl Radios {
    /// Links by line of sight over flat ground, for `count` sites of which nothing is known.
    pub fn new(count: usize) -> Self {
        Self {
            equipment: Equipment {
                each: vec![Figures::DEFAULT; count],
                settings: Settings::line_of_sight(),
            },
            presets: Vec::new(),
            columns: Default::default(),
            ground: Ground::flat(),
            step: None,
            elevations: Vec::new(),
            usual: Figures::DEFAULT,
            receiver_height: tg_terrain::CoverageOptions::default().height,
            listener: Listener::default(),
        }
    }

    pub fn has_frequency(&self) -> bool {
        self.equipment.settings.frequency.is_some()
    }

    /// The settings for a question, with the step of the links.
    pub fn settings(&self) -> Settings {
        let mut settings = self.equipment.settings;
        settings.step = self.step.or(settings.step);
        settings
    }

    /// Those of these sites alone.
    pub fn subset(&self, rows: &[usize]) -> Self {
        let mut subset = self.clone();
        subset.equipment.each = rows.iter().map(|&row| self.equipment.each[row]).collect();
        subset.elevations =
            rows.iter().filter_map(|&row| self.elevations.get(row).copied()).collect();
        subset
    }

    /// Each of `sites` with its figures, which `each` gives in order.
    pub fn stations(&self, sites: &Sites, each: &[Figures]) -> Result<Vec<Station>, Message> {
        let station = |(site, figures): (u32, &Figures)| {
            let site = SiteId::new(site);
            let [longitude, latitude, _] = sites.coordinates(site).unwrap_or_default();
            let lacking = |figure: Figure| {
                let (id, name) = (sites.ids().get(site).unwrap_or_default(), figure.name());
                let (id, advice) = (tg_read::message::quoted(&id), wording::example(figure));
                message!(
                    "site {id} has no {name}; give it in a column, or pass ",
                    advice,
                    " or a preset with ",
                    flag::RADIO
                )
            };
            figures.station([longitude, latitude], self.has_frequency()).map_err(lacking)
        };
        (0..).zip(each).map(station).collect()
    }
}

/// The model of `count` sites with these links, which are in order.
pub(crate) fn model_of(count: usize, links: &[Link]) -> LinkModel {
    let quality = |link: &Link| {
        let mut quality = LinkQuality::new(link.margin);
        quality.line_of_sight = link.line_of_sight;
        quality
    };
    LinkModel::predicted(&graph_of(count, links), &mut links.iter().map(quality))
}

pub(crate) fn graph_of(count: usize, links: &[Link]) -> Digraph {
    Digraph::collect(count, links.iter().map(|link| (link.from.get(), link.to.get())))
}

/// Sites that can be asked about the ground between them and any place.
pub(crate) struct Survey<'a> {
    pub sites: &'a Sites,
    pub radios: &'a Radios,
    pub terrain: &'a Terrain,
    pub disks: &'a Network<3>,
    pub stations: Vec<Station>,
}

impl Sites {
    /// The network, if it is on the globe.
    pub(crate) fn globe(&self) -> Option<&Network<3>> {
        match self.network() {
            AnyNetwork::Space(network) if self.frame().is_geographic() => Some(network),
            _ => None,
        }
    }

    /// What it takes to answer `what` over the ground.
    pub(crate) fn survey(&self, what: &str) -> Result<Survey<'_>, AskError> {
        let (Some(radios), Some(disks)) = (self.radios.as_deref(), self.globe()) else {
            return Err(AskError::unsupported(message!(
                "{what} needs a radio or terrain; pass ",
                wording::a_preset(),
                " or ",
                flag::TERRAIN
            )));
        };
        let terrain = radios.ground.terrain(what).map_err(AskError::unsupported)?;
        let stations =
            radios.stations(self, &radios.equipment.each).map_err(AskError::unsupported)?;
        Ok(Survey { sites: self, radios, terrain, disks, stations })
    }
}

impl Survey<'_> {
    /// Tells the listener what the reading of the sites has not told.
    pub fn pass_on(&self, notices: &[tg_terrain::Notice]) {
        let told = &self.sites.provenance().typed_notices;
        for notice in notices.iter().map(wording::notice) {
            if told.iter().all(|before| before.message != notice.message) {
                self.radios.listener.0.inspect(|listen| listen(&notice));
            }
        }
    }
}
