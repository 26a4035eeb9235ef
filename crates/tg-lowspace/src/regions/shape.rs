//! Disks and simple polygons, and the exact tests that loading makes on them.

use std::cmp::Ordering::{Equal, Greater, Less};

use tg_base::sort::{self, float_key};
use tg_geom::bounds::Bounds;
use tg_geom::exact::Expansion;
use tg_geom::{Site, check_coordinate, check_radius};

use crate::InputError;
use crate::error::check_values;
use crate::geometry::{Point, turn};

/// A closed region of the plane.
///
/// ```
/// use tg_lowspace::{Graph, Region, Site};
///
/// // One common point is enough for an arc.
/// let square = Region::Polygon(vec![[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]);
/// let disk = |radius| Region::Disk(Site::new([3.0, 1.0], radius));
/// assert!(Graph::regions([square.clone(), disk(1.0)], &[[0, 1]]).is_ok());
/// assert!(Graph::regions([square, disk(0.999)], &[[0, 1]]).is_err());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Region {
    /// A disk. Radius 0 is a point.
    Disk(Site<2>),
    /// A simple polygon by its corners, in either direction. The first may be repeated at the end.
    Polygon(Vec<[f64; 2]>),
}

pub(super) type Segment = [Point; 2];

impl Region {
    /// The region without repeated corners, if it is valid.
    pub(super) fn checked(mut self, vertex: u32) -> Result<Self, InputError> {
        match &mut self {
            Self::Disk(disk) => {
                check_values(vertex, &disk.position, check_coordinate)?;
                check_values(vertex, &[disk.radius], check_radius)?;
            }
            Self::Polygon(corners) => {
                check_values(vertex, corners.as_flattened(), check_coordinate)?;
                corners.dedup();
                if corners.first() == corners.last() {
                    corners.pop();
                }
                if corners.len() < 3 {
                    return Err(InputError::TooFewCorners { vertex });
                }
                if let Some(corners) = self_contact(corners) {
                    return Err(InputError::NotSimple { vertex, corners });
                }
            }
        }
        Ok(self)
    }

    /// Rounding is monotone, so the boxes of regions that meet overlap.
    pub(crate) fn bounds(&self) -> Bounds<2> {
        match self {
            Self::Disk(Site { position, radius }) => {
                Bounds::of([-radius, *radius].map(|offset| position.map(|value| value + offset)))
            }
            Self::Polygon(corners) => Bounds::of(corners.iter().copied()),
        }
    }

    /// A point of the boundary that stands for the region.
    pub(super) fn anchor(&self) -> Point {
        match self {
            Self::Disk(Site { position: [x, y], radius }) => [x - radius, *y],
            Self::Polygon(corners) => corners[0],
        }
    }

    /// One circle, or the number of sides.
    pub(super) fn boundary_parts(&self) -> usize {
        match self {
            Self::Disk(_) => 1,
            Self::Polygon(corners) => corners.len(),
        }
    }

    /// Whether the closed regions share a point, exactly.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Disk(a), Self::Disk(b)) => {
                let (reach, ends) =
                    (Expansion::difference(a.radius, -b.radius), [a.position, b.position]);
                (dot(ends, ends) - &reach * &reach).sign() != Greater
            }
            (Self::Disk(disk), Self::Polygon(corners))
            | (Self::Polygon(corners), Self::Disk(disk)) => {
                encloses(corners, disk.position)
                    || sides_near(corners, Self::Disk(*disk).bounds())
                        .any(|side| disk_meets(disk, side))
            }
            (Self::Polygon(a), Self::Polygon(b)) => {
                let meets_b = |side| sides(b).any(|theirs| segments_meet(side, theirs));
                encloses(a, b[0]) || encloses(b, a[0]) || sides_near(a, other.bounds()).any(meets_b)
            }
        }
    }
}

pub(super) fn sides(corners: &[Point]) -> impl Iterator<Item = Segment> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

pub(super) fn sides_near(corners: &[Point], bounds: Bounds<2>) -> impl Iterator<Item = Segment> {
    sides(corners).filter(move |&side| boxes_meet(Bounds::of(side), bounds))
}

fn boxes_meet(a: Bounds<2>, b: Bounds<2>) -> bool {
    (0..2).all(|axis| a.low[axis] <= b.high[axis] && b.low[axis] <= a.high[axis])
}

pub(super) fn segments_meet(a: Segment, b: Segment) -> bool {
    let reaches = |[from, to]: Segment, [p, q]: Segment| {
        let first = turn(from, to, p);
        first == Equal || first != turn(from, to, q)
    };
    boxes_meet(Bounds::of(a), Bounds::of(b)) && reaches(a, b) && reaches(b, a)
}

/// Whether a point is inside a polygon. On the boundary it may say either.
fn encloses(corners: &[Point], point: Point) -> bool {
    let passes_right = |&[from, to]: &Segment| {
        let rises = to[1] > point[1];
        rises != (from[1] > point[1]) && rises == (turn(from, to, point) == Greater)
    };
    sides(corners).filter(passes_right).count() % 2 == 1
}

fn offset([from, to]: Segment, axis: usize) -> Expansion {
    Expansion::difference(to[axis], from[axis])
}

fn dot(a: Segment, b: Segment) -> Expansion {
    &offset(a, 0) * &offset(b, 0) + &offset(a, 1) * &offset(b, 1)
}

fn disk_meets(disk: &Site<2>, side @ [from, to]: Segment) -> bool {
    if disk.covers(&from) || disk.covers(&to) {
        return true;
    }
    let spoke = [from, disk.position];
    let cross = &offset(side, 0) * &offset(spoke, 1) - &offset(side, 1) * &offset(spoke, 0);
    let radius = Expansion::from(disk.radius);
    dot(side, spoke).sign() == Greater
        && dot(side, [to, disk.position]).sign() == Less
        && (&cross * &cross - &(&radius * &radius) * &dot(side, side)).sign() != Greater
}

/// The first corners of two sides that share more than a common corner. It sweeps along x.
fn self_contact(corners: &[Point]) -> Option<[Point; 2]> {
    let folds_back = |[from, via]: Segment, [_, to]: Segment| {
        turn(from, via, to) == Equal && (from < via) == (to < via)
    };
    let mut sides: Vec<(usize, Segment)> = sides(corners).enumerate().collect();
    let left = |side: &Segment| side[0][0].min(side[1][0]);
    sort::by_key(&mut sides, |(_, side)| float_key(left(side)));
    sides.iter().enumerate().find_map(|(place, &(index, side))| {
        let clashes = |&&(other_index, other): &&(usize, Segment)| {
            if (index + 1) % corners.len() == other_index {
                folds_back(side, other)
            } else if (other_index + 1) % corners.len() == index {
                folds_back(other, side)
            } else {
                segments_meet(side, other)
            }
        };
        let right = side[0][0].max(side[1][0]);
        let mut near = sides[place + 1..].iter().take_while(|(_, other)| left(other) <= right);
        near.find(clashes).map(|(_, other)| [side[0], other[0]])
    })
}
