//! Positions for new disks, in few digits that give the same gains when they are read again.

use tg_geom::sphere::{self, EARTH_RADIUS};
use tg_plan::{Goal, PlaceOptions, Placement};
use tg_read::number::shifted;

use super::place::{at_positions, points_of};
use super::relays::Asked;
use crate::{AskError, NewRelay, NewRelays, Point, Sites, with_graph};

/// A proposed position moves by at most this share of the radius to get fewer digits.
const COARSEST: f64 = 0.01;

/// It may have this many decimal places beyond the first digit of the radius, whatever the file has.
const FINEST_PLACES: i32 = 4;

/// The places of degrees that a position has, and the most that one on the very spot of a site may have.
const DEGREE_PLACES: std::ops::RangeInclusive<usize> = 11..=16;

impl Sites {
    pub(super) fn propose_disks(
        &self,
        radius: f64,
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
    ) -> Result<NewRelays, AskError> {
        let steps =
            (1..=FINEST_PLACES).map(|places| shifted(1.0, radius.log10().floor() as i32 - places));
        let (sites, points, radii) =
            self.locate_disks(points_of(goal), &[radius], &Vec::from_iter(steps))?;
        let range = if self.frame().is_geographic() { radius } else { radii[0] };
        with_graph!(sites, |graph| {
            let round = |position: [f64; _], room: f64| {
                let position = sites.with_few_digits(&position, room.min(COARSEST * range))?;
                Some(std::array::from_fn(|axis| position[axis]))
            };
            let points =
                Vec::from_iter(points.iter().map(|point| std::array::from_fn(|axis| point[axis])));
            let placement = Placement::propose(
                graph,
                range,
                self.surface(),
                &round,
                at_positions(goal, &points),
                options,
            )?;
            let mut relays = Vec::new();
            for (relay, id) in placement.relays.iter().zip(self.new_ids()) {
                relays.push(NewRelay::new(
                    relay,
                    id,
                    Point::new(&sites.written(&relay.site.position))?,
                    radius,
                ));
            }
            Ok(NewRelays::new(&placement, relays, Asked::new(self, goal, options, true)))
        })
    }

    /// `relay-1` and so on, but for those that sites have.
    pub(super) fn new_ids(&self) -> impl Iterator<Item = String> {
        (1..).map(|number| format!("relay-{number}")).filter(|id| self.ids().find(id).is_none())
    }

    /// The position of the shortest coordinates within `room` of `position`, as far as there are digits.
    fn with_few_digits(&self, position: &[f64], room: f64) -> Option<[f64; 3]> {
        let frame = self.frame();
        let (room, most) = match frame.is_geographic() {
            true if room == 0.0 => return self.position_of(self.written(position)),
            true => ((room / EARTH_RADIUS).to_degrees(), *DEGREE_PLACES.start() as i32),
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
        self.position_of(frame.coordinates(position).map(rounded))
    }

    fn position_of(&self, coordinates: [f64; 3]) -> Option<[f64; 3]> {
        self.frame().position(Point::new(&coordinates).ok()?.typed()).ok()
    }

    /// The coordinates of `position`. On the globe they have more places than usual if only those give it again.
    pub(super) fn written(&self, position: &[f64]) -> [f64; 3] {
        let usual = self.frame().coordinates(position);
        let (Some(_), &[x, y, z]) = (self.globe(), position) else { return usual };
        let [longitude, latitude] = sphere::longitude_latitude(&[x, y, z]);
        let with = |places: usize| {
            [longitude, latitude, 0.0]
                .map(|angle| format!("{angle:.places$}").parse().unwrap_or(angle))
        };
        let mut tries = [usual].into_iter().chain(DEGREE_PLACES.skip(1).map(with));
        tries.find(|&coordinates| self.position_of(coordinates) == Some([x, y, z])).unwrap_or(usual)
    }
}
