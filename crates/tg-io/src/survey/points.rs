//! Who is heard at a place over terrain: at points and on a grid.

use tg_geom::{Network, SiteId};
use tg_graph::Digraph;
use tg_plan::Senders;
use tg_read::message;
use tg_read::number::metres;
use tg_terrain::{Bounds, Coverage, CoverageOptions, Direction, Station, Stations};

use super::Survey;
use super::wording::{example, refusal};
use crate::{AskError, CoverOptions, Point, PointCover, Sites};

/// The points whose links are held at one time.
const PART: usize = 1 << 16;

impl Sites {
    /// Where a receiver hears any site, by radio or by line of sight: the best margin in each cell of a
    /// grid, with its area and its outlines.
    ///
    /// ```
    /// let mut options = tg_io::ReadOptions::default();
    /// options.radio = vec!["meshtastic-longfast".parse()?];
    /// options.max_radius = Some("1km".parse()?);
    /// let sites = tg_io::Sites::parse("mast.csv", b"lon,lat\n8,47\n", &options)?;
    /// assert_eq!((sites.cover_grid(&Default::default())?.area() / 1e6).round(), 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the sites have neither radios nor terrain, if ground is missing, if there would be too many
    /// cells, or if `max_hops` has no roots or is 0.
    pub fn cover_grid(&self, options: &CoverOptions) -> Result<Coverage, AskError> {
        let survey = self.survey("a grid of coverage")?;
        let senders = Vec::from_iter(self.senders(options)?.iter());
        let found = survey.cover_grid(&senders, options.cell.map(metres), None);
        found.inspect(|coverage| survey.pass_on(&coverage.notices))
    }
}

impl Survey<'_> {
    pub(super) fn cover_grid(
        &self,
        senders: &[SiteId],
        cell: Option<f64>,
        window: Option<Bounds>,
    ) -> Result<Coverage, AskError> {
        if senders.is_empty() {
            return Err(AskError::unsupported("no site sends, so there is no grid"));
        }
        let (receiver, mut wanted) = (self.receiver([0.0; 3])?, CoverageOptions::default());
        (wanted.height, wanted.radio) = (receiver.height, receiver.radio);
        (wanted.cell, wanted.window) = (cell, window);
        let (stations, disks) = self.of(senders);
        let senders = Stations::within(&stations, &disks);
        self.terrain.coverage(senders, &self.radios.settings(), &wanted).map_err(refusal)
    }

    /// A receiver at a longitude and a latitude. It sends nothing.
    pub(super) fn receiver(&self, [longitude, latitude, _]: [f64; 3]) -> Result<Station, AskError> {
        let lacking = |figure| {
            AskError::unsupported(message!(
                "a receiver at a place has no column; pass ",
                example(figure)
            ))
        };
        let mut station = Station::new(longitude, latitude, self.radios.receiver_height);
        if self.radios.has_frequency() {
            station.radio = Some(self.radios.usual.radio(0.0).map_err(lacking)?);
        }
        Ok(station)
    }

    fn of(&self, sites: &[SiteId]) -> (Vec<Station>, Network<3>) {
        let stations = sites.iter().map(|site| self.stations[site.index()]).collect();
        (stations, self.disks.subset(sites.iter().copied()))
    }

    /// Calls `visit` for each part of `points`, with its start and the `senders` that each point hears.
    fn hear(&self, senders: &Senders, points: &[Point], visit: &mut Visit) -> Result<(), AskError> {
        let sites = Vec::from_iter(senders.iter());
        let (stations, disks) = self.of(&sites);
        self.hear_stations(Stations::within(&stations, &disks), points, &mut |start, mut heard| {
            heard.iter_mut().flatten().for_each(|sender| *sender = sites[sender.index()]);
            visit(start, heard)
        })
    }

    fn hear_stations(
        &self,
        senders: Stations<'_>,
        points: &[Point],
        visit: &mut Visit,
    ) -> Result<(), AskError> {
        for (part, points) in points.chunks(PART).enumerate() {
            let receivers: Vec<_> = points
                .iter()
                .map(|point| self.receiver(point.coordinates()))
                .collect::<Result<_, _>>()?;
            let settings = self.radios.settings();
            let found = self
                .terrain
                .links_between(senders, &receivers, Direction::Forward, &settings)
                .map_err(refusal)?;
            if part == 0 {
                self.pass_on(&found.notices);
            }
            let mut heard = vec![Vec::new(); points.len()];
            found.forward.iter().for_each(|link| heard[link.to.index()].push(link.from));
            visit(part * PART, heard)?;
        }
        Ok(())
    }

    pub fn cover_points(
        &self,
        senders: &Senders,
        points: &[Point],
    ) -> Result<Vec<PointCover>, AskError> {
        let (mut covers, positions) =
            (Vec::new(), Vec::from_iter(self.sites.locate(points.iter())?.positions()));
        self.hear(senders, points, &mut |start, heard| {
            for (heard, position) in heard.iter().zip(&positions[start..]) {
                let distance = |site: SiteId| self.disks[site].distance(position);
                let nearest =
                    heard.iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
                covers.push(senders.cover_by(heard, nearest));
            }
            Ok(())
        })?;
        Ok(covers)
    }

    /// For each query, the least that `ask` gives for its site and one that may be the last hop to its point.
    pub fn least_by_last_hop(
        &self,
        queries: &[(SiteId, Point)],
        ask: &Ask,
    ) -> Result<Vec<Option<u32>>, AskError> {
        let (points, mut least) =
            (Vec::from_iter(queries.iter().map(|query| query.1)), vec![None; queries.len()]);
        self.sites.locate(points.iter())?;
        self.hear(&Senders::all(self.stations.len()), &points, &mut |start, heard| {
            let (mut pairs, mut owners) = (Vec::new(), Vec::new());
            for (query, heard) in (start..).zip(heard) {
                let from = queries[query].0;
                pairs.extend(
                    heard
                        .into_iter()
                        .filter(|&last| last == from || self.sites.model().relays(last))
                        .map(|last| (from, last)),
                );
                owners.resize(pairs.len(), query);
            }
            for (query, answer) in owners.into_iter().zip(ask(&pairs)?) {
                least[query] = least[query].into_iter().chain(answer).min();
            }
            Ok(())
        })?;
        Ok(least)
    }

    /// For each of `points`, the `stations` that it hears.
    pub fn heard_at(&self, stations: Stations<'_>, points: &[Point]) -> Result<Digraph, AskError> {
        let mut links = Vec::new();
        self.hear_stations(stations, points, &mut |start, heard| {
            for (point, heard) in (start as u32..).zip(heard) {
                links.extend(heard.into_iter().map(|station| (point, station.get())));
            }
            Ok(())
        })?;
        Ok(Digraph::collect(points.len(), links.iter().copied()))
    }
}

type Visit<'a> = dyn FnMut(usize, Vec<Vec<SiteId>>) -> Result<(), AskError> + 'a;
type Ask<'a> = dyn Fn(&[(SiteId, SiteId)]) -> Result<Vec<Option<u32>>, AskError> + 'a;
