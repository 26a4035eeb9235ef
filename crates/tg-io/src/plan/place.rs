//! New relays, in numbers that give the same gains when they are added to the file.

use tg_geom::sphere::{self, EARTH_RADIUS};
use tg_geom::{Network, Site, SiteId};
use tg_graph::Graph;
use tg_plan::{Placement, Relay, Surface};
use tg_read::NoticeKind::Remark;
use tg_read::number::{Ratio, shifted};
use tg_read::{length_in, message};

use crate::survey::Survey;
use crate::{
    AskError, Length, Notice, Point, Sites, Unit, flag, plausibility, with_graph, with_network,
};

const PLACING: &str = "placing relays";

/// A proposed position moves by at most this share of the radius to get fewer digits.
const COARSEST: f64 = 0.01;

/// It may have this many decimal places beyond the first digit of the radius, whatever the file has.
const FINEST_PLACES: i32 = 4;

/// The places of degrees that [`Frame::coordinates`](crate::Frame::coordinates) gives back.
const DEGREE_PLACES: i32 = 11;

/// One step of [`NewRelays`], which has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewRelay {
    /// The id of the candidate, or one such as `relay-1` that no site has.
    pub id: String,
    /// Which of the candidates it is, if there were any.
    pub candidate: Option<SiteId>,
    /// Its position, in the coordinates of the sites.
    pub point: Point,
    /// Its radius, in the unit of [`Sites::radius`].
    pub radius: f64,
    /// The number of the file's sites that are served with it, and were not before it.
    pub gain: u32,
}

/// Relays in the order in which they were chosen. A site is *served* when it both reaches a root and is
/// reached from one. Without roots, the root is the largest component.
///
/// ```
/// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,3\n1,3\n6,3\n", &Default::default())?;
/// let placed = sites.place_anywhere(&[], 3.0, 5)?;
/// assert_eq!((placed.served_before, placed.relays.len()), (2, 1));
/// assert_eq!((placed.relays[0].point.coordinates()[0], placed.relays[0].gain), (3.5, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewRelays {
    /// The relays.
    pub relays: Vec<NewRelay>,
    /// The sites that were served without them.
    pub served_before: usize,
    /// If [`Sites::place_anywhere`] stopped at a gap too wide for the relays that were left, how many it takes.
    pub next_chain: Option<usize>,
    doubt: Option<Notice>,
}

impl NewRelays {
    /// What the user should be told of [`NewRelays::next_chain`], or of the candidates.
    pub fn notice(&self) -> Option<Notice> {
        let Some(needed) = self.next_chain else { return self.doubt.clone() };
        let remark =
            format!("the next gap takes a chain of {needed} relays, which is more than are left");
        Some(Notice::new(Remark, remark))
    }

    /// `typed` has the position and the radius of each candidate.
    fn among<const D: usize>(
        placement: Placement<D>,
        candidates: &Sites,
        typed: &[(Point, f64)],
    ) -> Result<Self, AskError> {
        Self::of(placement, |relay| {
            let candidate = relay.candidate.expect("it was chosen among the candidates");
            let id = candidates.ids().get(candidate).unwrap_or_default().into();
            let (point, radius) = typed[candidate.index()];
            Ok(NewRelay { id, candidate: Some(candidate), point, radius, gain: relay.gain })
        })
    }

    fn of<const D: usize>(
        placement: Placement<D>,
        relay: impl FnMut(&Relay<D>) -> Result<NewRelay, AskError>,
    ) -> Result<Self, AskError> {
        let Placement { relays, served_before, next_chain, .. } = placement;
        Ok(Self {
            relays: relays.iter().map(relay).collect::<Result<_, _>>()?,
            served_before,
            next_chain,
            doubt: None,
        })
    }
}

impl Sites {
    /// Adds up to `count` of `candidates`: each time the one with the largest gain, or the first of those,
    /// until that gain is 0. The gains are exact. Over terrain, read the candidates with the same options
    /// as the sites, for their own heights and radios to count.
    ///
    /// # Errors
    /// If the links are listed, or if the candidates have other coordinates than the sites.
    pub fn place_among(
        &self,
        roots: &[SiteId],
        candidates: &Self,
        count: usize,
    ) -> Result<NewRelays, AskError> {
        let (survey, typed) = (self.new_links(PLACING)?, self.in_own_unit(candidates)?);
        if let Some(survey) = survey {
            return self.place_over_terrain(&survey, roots, candidates, &typed, count);
        }
        let points = Vec::from_iter(typed.iter().map(|(point, _)| *point));
        let radii = Vec::from_iter(typed.iter().map(|(_, radius)| *radius));
        let (sites, positions, radii) = self.locate_disks(&points, &radii, &[])?;
        let placed = with_graph!(sites, |graph| {
            let disks = positions.iter().zip(&radii).map(|(position, &radius)| {
                Site::new(std::array::from_fn(|axis| position[axis]), radius)
            });
            // On the globe the candidates have more digits than their degrees give back.
            let exact = with_network!(candidates.network(), |network| network.as_dimension())
                .filter(|_| [self, candidates].map(Self::surface) == [Surface::Globe; 2]);
            let disks = Network::new(disks)
                .map_err(|why| AskError::unsupported(format!("the candidates: {why}")))?;
            NewRelays::among(
                Placement::among(graph, roots, exact.unwrap_or(&disks), count)?,
                candidates,
                &typed,
            )
        });
        let radii = typed.iter().map(|(_, radius)| *radius);
        Ok(NewRelays { doubt: plausibility::unlike_ranges(self, radii), ..placed? })
    }

    fn place_over_terrain(
        &self,
        survey: &Survey,
        roots: &[SiteId],
        candidates: &Self,
        typed: &[(Point, f64)],
        count: usize,
    ) -> Result<NewRelays, AskError> {
        let disks = candidates.globe().ok_or_else(|| {
            AskError::unsupported(message!(
                "over terrain the candidates are on the globe; leave out ",
                flag::PROJECT
            ))
        })?;
        let links = survey.links_with(candidates, disks)?;
        let placement =
            Placement::among_linked(self.graph_of(survey.disks), roots, disks, &links, count);
        let doubt = candidates.radios.is_none().then(|| {
            Notice::new(Remark, "the candidates were read without a radio or terrain, so their radii limit their links, and no column of theirs gives a height or a power")
        });
        Ok(NewRelays { doubt, ..NewRelays::among(placement, candidates, typed)? })
    }

    /// Adds up to `count` relays of this `radius`, which is in the unit of [`Sites::radius`]. The positions
    /// are a heuristic's, and a wide gap gets a chain. Each gain is exact for the coordinates as they print.
    ///
    /// # Errors
    /// If the links are not those of disks, or if `radius` is not above 0.
    pub fn place_anywhere(
        &self,
        roots: &[SiteId],
        radius: f64,
        count: usize,
    ) -> Result<NewRelays, AskError> {
        if self.new_links(PLACING)?.is_some() {
            return Err(AskError::unsupported(message!(
                "a radius does not decide links by radio or over terrain; give places for relays with ",
                flag::CANDIDATES
            )));
        }
        if radius == 0.0 || tg_geom::check_radius(radius).is_err() {
            return Err(tg_plan::PlanError::Radius(radius).into());
        }
        let steps = Vec::from_iter(
            (1..=FINEST_PLACES).map(|places| shifted(1.0, radius.log10().floor() as i32 - places)),
        );
        let (sites, _, radii) = self.locate_disks(&[], &[radius], &steps)?;
        let range = if self.frame().is_geographic() { radius } else { radii[0] };
        let mut ids = (1..)
            .map(|number| format!("relay-{number}"))
            .filter(|id| self.ids().find(id).is_none());
        with_graph!(sites, |graph| NewRelays::of(
            sites.propose(graph, roots, range, count)?,
            |relay| {
                let point = Point::new(&sites.frame().coordinates(&relay.site.position))?;
                Ok(NewRelay {
                    id: ids.next().unwrap_or_default(),
                    candidate: None,
                    point,
                    radius,
                    gain: relay.gain,
                })
            }
        ))
    }

    /// A length that was given as an option, in the unit of [`Sites::radius`]. If it has no unit of its
    /// own it is in `unit`, as [`ReadOptions::unit`](crate::ReadOptions::unit) gives that, or else in the unit of the sites.
    ///
    /// # Errors
    /// If it cannot be converted.
    #[doc(hidden)]
    pub fn length_in_own_unit(&self, length: Length, unit: Option<Unit>) -> Result<f64, AskError> {
        length_in(length, unit, self.frame().unit())
            .map_err(|why| AskError::unsupported(message!("the length ", why)))
    }

    fn propose<const D: usize>(
        &self,
        graph: Graph<'_, D>,
        roots: &[SiteId],
        range: f64,
        count: usize,
    ) -> Result<Placement<D>, AskError> {
        let round = |position: [f64; D], room: f64| {
            let position = self.with_few_digits(&position, room.min(COARSEST * range))?;
            Some(std::array::from_fn(|axis| position[axis]))
        };
        Ok(Placement::anywhere(graph, roots, range, count, self.surface(), &round)?)
    }

    /// The position of the shortest coordinates within `room` of `position`, as far as there are digits.
    fn with_few_digits(&self, position: &[f64], room: f64) -> Option<[f64; 3]> {
        let frame = self.frame();
        let (room, most) = match frame.is_geographic() {
            true => ((room / EARTH_RADIUS).to_degrees(), DEGREE_PLACES),
            false => (frame.distance(room), frame.decimal_places().unwrap_or(i32::MAX)),
        };
        let places = (-room.log10().floor() as i32).min(most);
        let rounded = |value: f64| {
            if places == i32::MAX {
                value
            } else {
                shifted(shifted(value, places).round(), -places)
            }
        };
        frame.position(Point::new(&frame.coordinates(position).map(rounded)).ok()?.typed()).ok()
    }

    /// The position and the radius of each candidate.
    fn in_own_unit(&self, candidates: &Self) -> Result<Vec<(Point, f64)>, AskError> {
        let [own, theirs] = [self, candidates].map(Self::frame);
        if own.axes() != theirs.axes() {
            let [own, theirs] = [own, theirs].map(|frame| frame.axes().join(", "));
            return Err(AskError::unsupported(format!(
                "the sites have {own}, but the candidates have {theirs}"
            )));
        }
        let ratio = theirs.unit().zip(own.unit()).and_then(|(from, to)| Ratio::between(from, to));
        let convert = |value: f64| {
            ratio.map_or(value, |ratio| {
                ratio.apply(tg_read::number::Decimal::printed(value)).to_f64(0)
            })
        };
        let sites = (0..candidates.len() as u32).map(SiteId::new);
        let typed =
            sites.filter_map(|site| candidates.coordinates(site).zip(candidates.radius(site)));
        typed
            .map(|(position, radius)| Ok((Point::new(&position.map(convert))?, convert(radius))))
            .collect()
    }

    /// These sites at a scale that has room for the decimals of all these numbers, with the positions of
    /// `points` and the `radii` at that scale.
    fn locate_disks(
        &self,
        points: &[Point],
        radii: &[f64],
        steps: &[f64],
    ) -> Result<Disks<'_>, AskError> {
        // A flat length is scaled as a coordinate is.
        let lengths = radii.iter().chain(steps).filter(|_| !self.frame().is_geographic());
        let lengths: Vec<Point> =
            lengths.map(|&length| Point::new(&[length])).collect::<Result<_, _>>()?;
        let located = self.locate(points.iter().chain(&lengths))?;
        let mut positions = Vec::from_iter(located.positions::<3>());
        let scaled = positions.split_off(points.len());
        let radius = |(at, &radius): (usize, &f64)| match self.surface() {
            Surface::Globe => sphere::chord(radius),
            _ => scaled.get(at).map_or(radius, |length| length[0]),
        };
        Ok((located.sites, positions, radii.iter().enumerate().map(radius).collect()))
    }
}

type Disks<'a> = (std::borrow::Cow<'a, Sites>, Vec<[f64; 3]>, Vec<f64>);
