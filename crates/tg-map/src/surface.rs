//! The ground, seen from above its centre.
//!
//! The globe is drawn in Lambert's azimuthal equal-area projection. It has no seam and treats a pole
//! like any other place. A point lies as far from the middle of the map as its chord is long.

use std::f64::consts::{PI, TAU};

use tg_geom::sphere::{self, Azimuthal, EARTH_RADIUS};

/// A longitude and latitude in degrees, or an x and y.
pub type Place = [f64; 2];
/// East and north of the middle of the map, in the unit of lengths.
pub type Offset = [f64; 2];

/// A site in the user's coordinates and unit.
pub struct Disk {
    pub place: Place,
    pub height: f64,
    pub radius: f64,
}

#[derive(Clone, Copy)]
pub struct Surface {
    pub is_globe: bool,
    pub centre: Place,
}

impl Surface {
    pub fn project(&self, place: Place) -> Offset {
        if !self.is_globe {
            return [place[0] - self.centre[0], place[1] - self.centre[1]];
        }
        Azimuthal::around(self.centre).equal_area(&unit_vector(place))
    }

    /// The place at an offset that lies on the map.
    pub fn unproject(&self, [x, y]: Offset) -> Place {
        if !self.is_globe {
            return [self.centre[0] + x, self.centre[1] + y];
        }
        Azimuthal::around(self.centre).equal_area_place([x, y])
    }

    /// Where a straight walk along the ground ends. The `angle` is anticlockwise from east.
    pub fn travel(&self, from: Place, angle: f64, distance: f64) -> Place {
        let (sin, cos) = angle.sin_cos();
        if !self.is_globe {
            return [from[0] + distance * cos, from[1] + distance * sin];
        }
        let distance = distance.min(PI * EARTH_RADIUS);
        Azimuthal::around(from).equidistant_place([distance * cos, distance * sin])
    }

    /// A length along the ground as it appears from the middle of the map.
    pub fn span(&self, distance: f64) -> f64 {
        if self.is_globe { sphere::chord(distance) } else { distance }
    }

    /// The edge of a disk, anticlockwise on the ground, to within `tolerance`.
    pub fn outline(&self, place: Place, radius: f64, tolerance: f64) -> Vec<Offset> {
        self.trace(&|part| self.travel(place, part * TAU, radius), 8, tolerance)
    }

    /// The shortest way between two places, to within `tolerance`.
    pub fn route(&self, from: Place, to: Place, tolerance: f64) -> Vec<Offset> {
        let start = Self { centre: from, ..*self };
        let [x, y] = start.project(to);
        let length = if self.is_globe { sphere::arc(x.hypot(y)) } else { x.hypot(y) };
        self.trace(&|part| self.travel(from, y.atan2(x), part * length), 1, tolerance)
    }

    /// A curve from 0 to 1 in `pieces`, each halved until it is straight to within `tolerance`.
    pub fn trace(&self, curve: &dyn Fn(f64) -> Place, pieces: u32, tolerance: f64) -> Vec<Offset> {
        const FINEST: f64 = 1.0 / 4096.0;
        let at = |part: f64| (part, self.project(curve(part)));
        let mut ahead: Vec<_> =
            (1..=pieces).rev().map(|piece| at(f64::from(piece) / f64::from(pieces))).collect();
        let (mut start, mut from) = at(0.0);
        let mut points = vec![from];
        while let Some(&(end, to)) = ahead.last() {
            let middle = at((start + end) / 2.0);
            let [x, y] = [0, 1].map(|axis| middle.1[axis] - (from[axis] + to[axis]) / 2.0);
            if x.hypot(y) > tolerance && end - start > FINEST {
                ahead.push(middle);
            } else {
                ahead.pop();
                points.push(to);
                (start, from) = (end, to);
            }
        }
        points
    }
}

pub fn unit_vector(place: Place) -> [f64; 3] {
    Azimuthal::around(place).axes[2]
}

pub fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
