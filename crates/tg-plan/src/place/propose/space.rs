//! Positions for relays of one range, on a line, in the plane, in space or on the globe. All have three
//! coordinates here, so that the proposals are compiled once.

use std::array::from_fn;

use tg_base::random::Random;
use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::{Site, check_coordinate};

use crate::Surface;
use crate::place::Rounding;

pub(super) type Position = [f64; 3];

/// A position is rounded by no more than its room. Where rims cross, it is given this share of the range.
const INSIDE: f64 = 1e-3;

/// A disk in which a relay would have some link. Its range is along the surface.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rim {
    pub centre: Position,
    pub range: f64,
}

pub(in crate::place) struct Space<'a> {
    pub dimension: usize,
    pub surface: Surface,
    /// That of a new relay.
    pub range: f64,
    pub round: &'a Rounding<'a, 3>,
}

impl Space<'_> {
    /// The fewest relays in a row from within one rim to within the other.
    pub(super) fn relays_between(&self, [from, to]: &[Rim; 2]) -> usize {
        ((self.width(from, to) / self.range).ceil() as usize).saturating_add(1)
    }

    /// The length that is left between two rims; at most 0 if they meet.
    pub(super) fn width(&self, from: &Rim, to: &Rim) -> f64 {
        self.surface.length(&from.centre, &to.centre) - from.range - to.range
    }

    /// Those relays, with what is to spare shared among their links. If that is so little that rounding may
    /// break the row, there is a second row with one relay more.
    pub(super) fn bridge(&self, rims: &[Rim; 2]) -> Vec<Vec<Position>> {
        let ([from, to], fewest) = (rims, self.relays_between(rims));
        let length = self.surface.length(&from.centre, &to.centre);
        let hops = [from.range, to.range, self.range].into_iter().filter(|&hop| hop > 0.0);
        let shortest = hops.fold(f64::MAX, f64::min);
        let span = |count: usize| from.range + to.range + (count - 1) as f64 * self.range;
        let row = move |count: usize| {
            let room = (1.0 - length / span(count)).max(0.0) * shortest / 2.0;
            (0..count).filter_map(move |step| match step {
                // Beside a site of radius 0 there is no room at all.
                0 if from.range == 0.0 => self.written(from.centre, 0.0),
                _ if step == count - 1 && to.range == 0.0 => self.written(to.centre, 0.0),
                _ => {
                    let share = (from.range + step as f64 * self.range) / span(count);
                    self.written(self.toward(&from.centre, &to.centre, share * length, 0.0), room)
                }
            })
        };
        let is_tight = length >= (1.0 - INSIDE) * span(fewest);
        (fewest..=fewest + usize::from(is_tight)).map(|count| row(count).collect()).collect()
    }

    /// The places just inside both rims where those cross. On a line they are the ends of what both hold.
    pub(super) fn crossings(&self, first: &Rim, second: &Rim) -> Option<[Position; 2]> {
        let apart = self.surface.length(&first.centre, &second.centre);
        let [own, other] = [first, second].map(|rim| rim.range - INSIDE * self.range);
        let along = (apart * apart + own * own - other * other) / (2.0 * apart);
        let aside = (own * own - along * along).sqrt();
        let steps = match self.dimension {
            1 => [(own, 0.0), (apart - other, 0.0)],
            _ => [(along, aside), (along, -aside)],
        };
        (own.min(other) > 0.0 && aside >= 0.0).then(|| {
            steps.map(|(along, aside)| self.toward(&first.centre, &second.centre, along, aside))
        })
    }

    /// A crossing that can be written down.
    pub(super) fn written_crossing(&self, position: Position) -> Option<Position> {
        self.written(position, INSIDE * self.range / 2.0)
    }

    /// A position within the range of `centre`, and most likely close to it.
    pub(super) fn around(&self, centre: &Position, random: &mut Random) -> Option<Position> {
        let spread = self.range * 10f64.powf(random.uniform(-2.0, 0.0));
        let mut offset = |axis: usize| {
            if axis < self.dimension { spread * random.uniform(-1.0, 1.0) } else { 0.0 }
        };
        self.written(self.onto_surface(from_fn(|axis| centre[axis] + offset(axis))), spread / 16.0)
    }

    pub(super) fn holds(&self, rim: &Rim, position: &Position) -> bool {
        self.site(rim).covers(position)
    }

    pub(super) fn site(&self, rim: &Rim) -> Site<3> {
        Site::new(rim.centre, self.surface.radius(rim.range))
    }

    fn written(&self, position: Position, room: f64) -> Option<Position> {
        let position =
            Some(position).filter(|position| position.iter().all(|value| value.is_finite()))?;
        (self.round)(position, room)
            .filter(|position| position.iter().all(|&value| check_coordinate(value).is_ok()))
    }

    /// The position so far `along` the shortest way, and so far `aside` of it.
    fn toward(&self, from: &Position, to: &Position, along: f64, aside: f64) -> Position {
        let straight: Position = from_fn(|axis| to[axis] - from[axis]);
        let up = if self.surface == Surface::Globe { unit(from) } else { [0.0, 0.0, 1.0] };
        let side = unit(&across(&up, &straight));
        let (heading, rise, run) = match self.surface {
            Surface::Globe => {
                let (sin, cos) = (along / EARTH_RADIUS).sin_cos();
                (across(&side, &up), EARTH_RADIUS * (cos - 1.0), EARTH_RADIUS * sin)
            }
            Surface::Flat => (unit(&straight), 0.0, along),
        };
        self.onto_surface(from_fn(|axis| {
            from[axis] + run * heading[axis] + rise * up[axis] + aside * side[axis]
        }))
    }

    fn onto_surface(&self, position: Position) -> Position {
        if self.surface == Surface::Globe {
            unit(&position).map(|value| value * EARTH_RADIUS)
        } else {
            position
        }
    }
}

/// The vector of length 1, or of length 0 if it has none.
fn unit(vector: &Position) -> Position {
    let length = Surface::Flat.length(vector, &[0.0; 3]);
    vector.map(|value| if length > 0.0 { value / length } else { 0.0 })
}

/// A vector at right angles to `first`, which has length 1, and to `second`. Between opposite sides of the
/// globe every way is as short, and it takes one of them.
fn across(first: &Position, second: &Position) -> Position {
    let cross = |b: &Position| -> Position {
        from_fn(|at| first[(at + 1) % 3] * b[(at + 2) % 3] - first[(at + 2) % 3] * b[(at + 1) % 3])
    };
    let tries = [unit(second), [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]].map(|other| cross(&other));
    tries
        .into_iter()
        .find(|vector| vector.iter().any(|value| value.abs() > 1e-9))
        .unwrap_or(tries[0])
}
