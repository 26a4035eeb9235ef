//! The links of new relays over terrain, and high and open ground for them.

use std::collections::HashSet;

use tg_base::sort;
use tg_geom::{Network, Site, SiteId, sphere};
use tg_graph::Digraph;
use tg_read::message;
use tg_read::number::Figure;
use tg_terrain::{Direction, Notice, Station, Stations};

use super::Survey;
use super::wording::{example, problem};
use crate::radios::Figures;
use crate::{AskError, Point, Sites};

/// Up to this many sites or points choose up to so many of the lesser summits.
const MOST_CHOOSERS: usize = 128;
const MOST_LESSER: usize = 1000;

/// Places for relays, each with its antenna and its disk.
pub(crate) struct Candidates {
    pub stations: Vec<Station>,
    pub disks: Network<3>,
    /// If they were proposed, how many of the first are the highest of a whole square.
    pub highest: Option<usize>,
}

fn refusal(why: &tg_terrain::Error) -> AskError {
    AskError::unsupported(message!("the candidates: ", problem(why, None)))
}

impl Survey<'_> {
    /// The sites of a file as candidates. What one does not have of a radio is what is usual for the sites.
    pub fn candidates(&self, sites: &Sites, disks: &Network<3>) -> Result<Candidates, AskError> {
        let own = sites.radios.as_ref().map(|radios| &radios.equipment.each);
        let figures =
            |site: usize| self.radios.usual.with(own.map_or(Figures::DEFAULT, |own| own[site]));
        let stations = self.radios.stations(sites, &Vec::from_iter((0..sites.len()).map(figures)));
        let stations =
            stations.map_err(|why| AskError::unsupported(message!("the candidates: ", why)))?;
        Ok(Candidates { stations, disks: disks.clone(), highest: None })
    }

    /// Relays of this `height` and `range` on the highest ground of every square around the sites and the
    /// `points`, and on the lesser summits that link to most of what is `wanted`.
    pub fn summits(
        &self,
        [height, range]: [f64; 2],
        points: &[Point],
        wanted: &[Station],
    ) -> Result<Candidates, AskError> {
        let lacking = |figure: Figure| {
            let name = figure.name();
            AskError::unsupported(message!(
                "a new relay has no {name} of its own; pass ",
                example(figure)
            ))
        };
        let mut mast =
            self.radios.usual.station([0.0; 2], self.radios.has_frequency()).map_err(lacking)?;
        mast.height = height;
        let at = |&[longitude, latitude]: &[f64; 2]| {
            let mut station = mast;
            (station.longitude, station.latitude) = (longitude, latitude);
            station
        };
        let disks = |stations: &[Station]| {
            let disk = |station: &Station| sphere::site(station.longitude, station.latitude, range);
            let disks: Vec<Site<3>> =
                stations.iter().map(disk).collect::<Result<_, _>>().map_err(AskError::because)?;
            Network::new(disks).map_err(AskError::because)
        };
        let places = self.stations.iter().map(|station| [station.longitude, station.latitude]);
        let places =
            places.chain(points.iter().map(|point| [0, 1].map(|axis| point.coordinates()[axis])));
        let summits = self.terrain.summits(&Vec::from_iter(places)).map_err(|why| refusal(&why))?;
        let [mut stations, lesser] =
            [&summits.highest, &summits.lesser].map(|places| Vec::from_iter(places.iter().map(at)));
        let choosers = Vec::from_iter(
            wanted.iter().copied().step_by(wanted.len().div_ceil(MOST_CHOOSERS).max(1)),
        );
        let (within, settings) = (disks(&lesser)?, self.radios.settings());
        let found = self.terrain.links_between(
            Stations::within(&lesser, &within),
            &choosers,
            Direction::Forward,
            &settings,
        );
        let links = found.map_err(|why| refusal(&why))?.forward;
        let links = Digraph::collect(
            choosers.len(),
            links.iter().map(|link| (link.to.get(), link.from.get())),
        );
        stations.extend(
            most_open(&links, lesser.len()).into_iter().map(|summit| lesser[summit as usize]),
        );
        Ok(Candidates { disks: disks(&stations)?, stations, highest: Some(summits.highest.len()) })
    }

    /// All links among the sites and the `candidates`, which are numbered after them, and those of either
    /// that each of `points` hears.
    pub fn links_with(
        &self,
        candidates: &Candidates,
        points: &[Point],
    ) -> Result<[Digraph; 2], AskError> {
        let (own, settings) = (self.stations.len() as u32, self.radios.settings());
        let (sites, more) = (
            Stations::within(&self.stations, self.disks),
            Stations::within(&candidates.stations, &candidates.disks),
        );
        let among = self.terrain.links(more, &settings).map_err(|why| refusal(&why))?;
        let mut between = self
            .terrain
            .links_between(more, sites, Direction::Both, &settings)
            .map_err(|why| refusal(&why))?;
        // The lengths of paths to places where no relay may ever stand say nothing about the plan.
        between.notices.retain(|notice| !matches!(notice, Notice::LengthOutOfRange { .. }));
        self.pass_on(&between.notices);
        let moved = |links: &[tg_terrain::Link], [from, to]: [u32; 2]| {
            Vec::from_iter(links.iter().map(|link| (link.from.get() + from, link.to.get() + to)))
        };
        let new = [
            moved(&among.rows, [own; 2]),
            moved(&between.forward, [own, 0]),
            moved(&between.backward, [0, own]),
        ];
        let old = self.sites.list_links();
        let links = old.edges().chain(new.iter().flatten().copied());
        let (by_sites, by_more) = (self.heard_at(sites, points)?, self.heard_at(more, points)?);
        let heard = by_sites
            .edges()
            .chain(by_more.edges().map(|(point, candidate)| (point, own + candidate)));
        Ok([
            Digraph::collect(own as usize + candidates.stations.len(), links),
            Digraph::collect(points.len(), heard),
        ])
    }

    /// A receiver at each of `points`.
    pub fn receivers(&self, points: &[Point]) -> Result<Vec<Station>, AskError> {
        points.iter().map(|point| self.receiver(point.coordinates())).collect()
    }

    /// The stations of the sites that pass `test`.
    pub fn stations_where(&self, test: &dyn Fn(SiteId) -> bool) -> Vec<Station> {
        self.disks
            .ids()
            .filter(|&site| test(site))
            .map(|site| self.stations[site.index()])
            .collect()
    }
}

/// Each chooser in turn takes, of the `count` summits that it hears, the one that the most choosers hear.
fn most_open(heard: &Digraph, count: usize) -> Vec<u32> {
    let mut hearers = vec![0u32; count];
    heard.edges().for_each(|(_, summit)| hearers[summit as usize] += 1);
    let mut turns = Vec::new();
    for chooser in 0..heard.vertex_count() as u32 {
        let mut own = heard.successors(chooser).to_vec();
        sort::by_key(&mut own, |&summit| (!hearers[summit as usize]).into());
        turns.extend(own.into_iter().take(MOST_LESSER).zip(0u64..));
    }
    sort::by_key(&mut turns, |turn| turn.1);
    let mut taken = HashSet::new();
    turns
        .into_iter()
        .map(|turn| turn.0)
        .filter(|&summit| taken.insert(summit))
        .take(MOST_LESSER)
        .collect()
}
