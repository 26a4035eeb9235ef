//! Questions that go back to the ground: about points, areas, single paths and new relays.

mod picture;
mod points;
mod profile;
mod relays;
pub(crate) mod wording;

pub use profile::Profiles;
pub(crate) use relays::Candidates;
use tg_geom::{Network, SiteId};
use tg_graph::ability::NewLinks;
use tg_graph::{Digraph, LinkModel, LinkQuality};
use tg_read::number::Figure;
use tg_read::{flag, message};
use tg_terrain::{Link, Station, Terrain};

use crate::ask::needs_disks;
use crate::radios::{Figures, Radios};
use crate::{AnyNetwork, AskError, Message, Sites};

impl Radios {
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

fn graph_of(count: usize, links: &[Link]) -> Digraph {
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
    /// Refuses `what` unless the link model can link a point or a new site.
    #[doc(hidden)]
    pub fn require_new_links(&self, what: &str) -> Result<(), AskError> {
        self.new_links(what).map(drop)
    }

    /// What answers `what` if new links go by the loss, and nothing if they go by disks.
    pub(crate) fn new_links(&self, what: &str) -> Result<Option<Survey<'_>>, AskError> {
        match self.model().new_links() {
            NewLinks::BySiteTree => Ok(None),
            NewLinks::ByLoss => self.survey(what).map(Some),
            NewLinks::Refused => Err(needs_disks(what)),
        }
    }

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
