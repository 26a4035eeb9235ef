//! New relays, in numbers that give the same gains when they are added to the file.

use tg_geom::{Network, Site, SiteId, sphere};
use tg_plan::{Goal, Linked, PlaceOptions, Placement, PlanError, Surface};
use tg_read::NoticeKind::Remark;
use tg_read::number::{Figure, Ratio};
use tg_read::{length_in, message};

use super::relays::Asked;
use super::require_roots;
use crate::survey::{Candidates, Survey};
use crate::{
    AskError, Length, NewRelay, NewRelays, Notice, Point, Sites, Unit, flag, plausibility,
    with_graph, with_network,
};

/// Where new relays may stand.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum NewSites<'a> {
    /// At these sites. Over terrain, read them with the same options, for their own heights and radios to count.
    Among(&'a Sites),
    /// Anywhere, as disks of this radius, which is in the unit of [`Sites::radius`].
    Disks(f64),
    /// On high and open ground, with the usual radio of the sites.
    Masts {
        /// The metres of the antenna above the ground.
        height: f64,
        /// The metres that limit its links. A line of sight needs one.
        radius: Option<f64>,
    },
}

impl<'a> NewSites<'a> {
    /// What the options `candidates`, `new-radius` and `new-height` of the command ask for.
    ///
    /// # Errors
    /// If none is given, or candidates with another.
    #[doc(hidden)]
    pub fn given(
        candidates: Option<&'a Sites>,
        radius: Option<f64>,
        height: Option<f64>,
    ) -> Result<Self, AskError> {
        match (candidates, radius, height) {
            (Some(candidates), None, None) => Ok(Self::Among(candidates)),
            (None, radius, Some(height)) => Ok(Self::Masts { height, radius }),
            (None, Some(radius), None) => Ok(Self::Disks(radius)),
            _ => Err(AskError::unsupported(
                "give either candidates or new_radius, or over terrain new_height",
            )),
        }
    }
}

impl Sites {
    /// [`Sites::place`] among `candidates`, to serve the most sites with no hop limit.
    ///
    /// # Errors
    /// If the links are listed, or if the candidates have other coordinates than the sites.
    pub fn place_among(
        &self,
        roots: &[SiteId],
        candidates: &Self,
        count: usize,
    ) -> Result<NewRelays, AskError> {
        self.place(NewSites::Among(candidates), Goal::Serve, &PlaceOptions::new(roots, count))
    }

    /// [`Sites::place`] for disks of this `radius`, to serve the most sites with no hop limit.
    ///
    /// # Errors
    /// If the links are not those of disks, or if `radius` is not above 0.
    pub fn place_anywhere(
        &self,
        roots: &[SiteId],
        radius: f64,
        count: usize,
    ) -> Result<NewRelays, AskError> {
        self.place(NewSites::Disks(radius), Goal::Serve, &PlaceOptions::new(roots, count))
    }

    /// New relays for a `goal`: greedily the one that gains most, or else a chain, or the best set that can be
    /// found. Each gain is exact for the coordinates as they print, but proposed positions are a heuristic's.
    ///
    /// ```
    /// use tg_io::{Goal, NewSites, PlaceOptions, Point, Sites};
    ///
    /// let sites = Sites::parse("mast.csv", b"x,range\n0,5\n", &Default::default())?;
    /// let homes = [Point::new(&[9.0])?, Point::new(&[14.0])?];
    /// let goal = Goal::Cover { points: &homes, weights: Some(&[2.0, 7.0]) };
    /// let placed = sites.place(NewSites::Disks(5.0), goal, &PlaceOptions::new(&[0.into()], 3).with_max_hops(2))?;
    /// assert_eq!((placed.relays.len(), placed.after(), placed.total), (1, 2.0, 9.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the links are listed, if `new` does not suit the link model or the coordinates, if the goal or the
    /// limit needs roots and there are none, or if a number is out of range.
    pub fn place(
        &self,
        new: NewSites<'_>,
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let survey = self.new_links("placing relays")?;
        let survives = matches!(goal, Goal::Survive).then_some(flag::SURVIVE);
        require_roots(&options.roots, options.max_hops.map(|_| flag::MAX_HOPS).or(survives))?;
        if let NewSites::Disks(radius) | NewSites::Masts { radius: Some(radius), .. } = new
            && (radius == 0.0 || tg_geom::check_radius(radius).is_err())
        {
            return Err(PlanError::Radius(radius).into());
        }
        let refusal = match (new, &survey) {
            (NewSites::Among(candidates), None) => {
                return self.choose_disks(candidates, goal, options);
            }
            (NewSites::Among(candidates), Some(survey)) => {
                return survey.choose(candidates, goal, options);
            }
            (NewSites::Disks(radius), None) => return self.propose_disks(radius, goal, options),
            (NewSites::Masts { radius: None, .. }, Some(survey))
                if !survey.radios.has_frequency() =>
            {
                message!(
                    "a line of sight links only within a radius; give one with ",
                    flag::NEW_RADIUS
                )
            }
            (NewSites::Masts { height, radius }, Some(survey)) => {
                return survey.propose([height, radius.unwrap_or(f64::INFINITY)], goal, options);
            }
            (NewSites::Disks(_), Some(_)) => message!(
                "a radius does not decide links by radio or over terrain; give the height of the relays with ",
                flag::NEW_HEIGHT,
                ", or places for them with ",
                flag::CANDIDATES
            ),
            (NewSites::Masts { .. }, None) => message!(
                flag::NEW_HEIGHT,
                " needs a radio or terrain; for disks give ",
                flag::NEW_RADIUS,
                " alone"
            ),
        };
        Err(AskError::unsupported(refusal))
    }

    fn choose_disks(
        &self,
        candidates: &Self,
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let (mut points, radii): (Vec<_>, Vec<_>) =
            self.in_own_unit(candidates)?.into_iter().unzip();
        points.extend(points_of(goal));
        let (sites, positions, scaled) = self.locate_disks(&points, &radii, &[])?;
        let placed = with_graph!(sites, |graph| {
            let positions = Vec::from_iter(
                positions.iter().map(|position| std::array::from_fn(|axis| position[axis])),
            );
            let disks = positions
                .iter()
                .zip(&scaled)
                .map(|(&position, &radius)| Site::new(position, radius));
            // On the globe the candidates have more digits than their degrees give back.
            let exact = with_network!(candidates.network(), |network| network.as_dimension())
                .filter(|_| [self, candidates].map(Self::surface) == [Surface::Globe; 2]);
            let disks = Network::new(disks)
                .map_err(|why| AskError::unsupported(format!("the candidates: {why}")))?;
            let to_cover = at_positions(goal, &positions[radii.len()..]);
            let placement = Placement::choose(graph, exact.unwrap_or(&disks), to_cover, options)?;
            let relays = placement.relays.iter().filter_map(|relay| {
                let (at, id) =
                    relay.candidate.and_then(|at| Some((at.index(), candidates.ids().get(at)?)))?;
                Some(NewRelay::new(relay, id.into(), points[at], radii[at]))
            });
            NewRelays::new(&placement, relays.collect(), Asked::new(self, goal, options, false))
        });
        Ok(NewRelays { doubt: plausibility::unlike_ranges(self, radii.into_iter()), ..placed })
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
        let written = |site| Some(candidates.written(candidates.position(site)?));
        let typed = sites.filter_map(|site| written(site).zip(candidates.radius(site)));
        typed
            .map(|(position, radius)| Ok((Point::new(&position.map(convert))?, convert(radius))))
            .collect()
    }

    /// These sites at a scale that has room for the decimals of all these numbers, with the positions of
    /// `points` and the `radii` at that scale.
    pub(super) fn locate_disks(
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

impl Survey<'_> {
    fn choose(
        &self,
        sites: &Sites,
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let typed = self.sites.in_own_unit(sites)?;
        let disks = sites.globe().ok_or_else(|| {
            AskError::unsupported(message!(
                "over terrain the candidates are on the globe; leave out ",
                flag::PROJECT
            ))
        })?;
        let mut name = |at: SiteId| {
            (sites.ids().get(at).unwrap_or_default().into_owned(), typed[at.index()].1)
        };
        let placed = self.place(&self.candidates(sites, disks)?, &mut name, goal, options)?;
        let doubt = sites.radios.is_none().then(|| {
            Notice::new(Remark, "the candidates were read without a radio or terrain, so their radii limit their links, and no column of theirs gives a height or a power")
        });
        Ok(NewRelays { doubt, ..placed })
    }

    fn propose(
        &self,
        [height, radius]: [f64; 2],
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let service = self.sites.service(&options.roots, options.max_hops);
        let wanted = match goal {
            Goal::Cover { points, .. } => self.receivers(points)?,
            Goal::Survive => self.stations_where(&|site| !service.safe()[site.index()]),
            _ => self.stations_where(&|site| !service.served()[site.index()]),
        };
        let candidates =
            self.summits([height, radius.min(WHOLE_GLOBE)], points_of(goal), &wanted)?;
        let mut ids = self.sites.new_ids();
        self.place(&candidates, &mut |_| (ids.next().unwrap_or_default(), radius), goal, options)
    }

    /// `name` gives the id and the radius of a candidate that was chosen.
    fn place(
        &self,
        candidates: &Candidates,
        name: &mut dyn FnMut(SiteId) -> (String, f64),
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let points = Vec::from_iter(self.sites.locate(points_of(goal).iter())?.positions());
        let ([links, heard], first) =
            (&self.links_with(candidates, points_of(goal))?, candidates.highest);
        let (graph, linked) = (self.sites.graph_of(self.disks), Linked { links, heard, first });
        let placement = Placement::choose_linked(
            graph,
            &candidates.disks,
            linked,
            at_positions(goal, &points),
            options,
        )?;
        let usual = self
            .radios
            .usual
            .get(Figure::Power)
            .and_then(|power| self.radios.usual.radio(power))
            .ok();
        let mut relays = Vec::new();
        for (relay, at) in
            placement.relays.iter().filter_map(|relay| Some((relay, relay.candidate?)))
        {
            let ((id, radius), point) =
                (name(at), Point::new(&self.sites.written(&relay.site.position))?);
            let new = NewRelay::new(relay, id, point, radius)
                .with_antenna(&candidates.stations[at.index()], usual);
            relays.push(NewRelay { candidate: new.candidate.filter(|_| first.is_none()), ..new });
        }
        Ok(NewRelays::new(
            &placement,
            relays,
            Asked::new(self.sites, goal, options, first.is_some()),
        ))
    }
}

/// A range that holds every place.
const WHOLE_GLOBE: f64 = 4.0 * sphere::EARTH_RADIUS;

pub(super) fn points_of(goal: Goal<'_, Point>) -> &[Point] {
    match goal {
        Goal::Cover { points, .. } => points,
        _ => &[],
    }
}

/// `goal`, with the `positions` of its points.
pub(super) fn at_positions<'a, P>(goal: Goal<'a, Point>, positions: &'a [P]) -> Goal<'a, P> {
    match goal {
        Goal::Cover { weights, .. } => Goal::Cover { points: positions, weights },
        Goal::Survive => Goal::Survive,
        _ => Goal::Serve,
    }
}
