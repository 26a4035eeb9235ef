//! A place in the user's own numbers, and its position in a network.

use std::borrow::Cow;

use tg_read::error::point_error;
use tg_read::number::Decimal;

use crate::frame::Scale;
use crate::{ReadError, Sites};

/// A place that a question asks about, in the user's coordinates and as it was typed. It does not
/// depend on the scale of a network, so it cannot go stale. [`Sites::reaches_points`] and
/// [`Sites::hops_to_points`] answer for it.
///
/// ```
/// use tg_io::{Point, Sites};
///
/// let mut sites = Sites::parse("one.csv", b"x,y,r\n0,0,1\n", &Default::default())?;
/// assert_eq!(sites.parse_point("0.6,0.8")?.coordinates(), Point::new(&[0.6, 0.8])?.coordinates());
/// # Ok::<(), tg_io::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    typed: [Decimal; 3],
    /// In the network as that was when the point was read.
    position: [f64; 3],
}

impl Point {
    /// The point with these coordinates: x, y and z as far as the sites have them, or longitude and
    /// latitude. Each counts as the decimal that it prints as, so `0.6` is exactly six tenths.
    ///
    /// # Errors
    /// If there are more than three coordinates, or one is not finite.
    pub fn new(coordinates: &[f64]) -> Result<Self, ReadError> {
        if coordinates.len() > 3 || !coordinates.iter().all(|value| value.is_finite()) {
            let problem = "a point has up to three finite coordinates";
            return Err(point_error(&written(coordinates), problem));
        }
        let position =
            std::array::from_fn(|axis| coordinates.get(axis).map_or(0.0, |&value| value));
        Ok(Self { typed: position.map(Decimal::printed), position })
    }

    /// The position in the network as that was when the point was read.
    #[deprecated(
        since = "0.2.0",
        note = "it is wrong once another point has scaled the network; use `Sites::reaches_points` or `Sites::hops_to_points`"
    )]
    pub fn position<const D: usize>(&self) -> [f64; D] {
        std::array::from_fn(|axis| self.position.get(axis).copied().unwrap_or(0.0))
    }

    pub(crate) fn typed(&self) -> &[Decimal; 3] {
        &self.typed
    }

    /// The user's coordinates, one for each of [`Frame::axes`](crate::Frame::axes) and then zeros.
    pub fn coordinates(&self) -> [f64; 3] {
        self.typed.map(|number| number.to_f64(0))
    }
}

fn written(coordinates: &[f64]) -> String {
    Vec::from_iter(coordinates.iter().map(f64::to_string)).join(",")
}

/// Points in the numbers of a network that has room for their decimals.
#[derive(Debug)]
pub(crate) struct Located<'a> {
    /// The same ids and links as the sites that were asked, perhaps at a finer scale.
    pub sites: Cow<'a, Sites>,
    positions: Vec<[f64; 3]>,
}

impl Located<'_> {
    /// The position of each point in the network of `sites`.
    pub fn positions<const D: usize>(&self) -> impl ExactSizeIterator<Item = [f64; D]> {
        self.positions.iter().map(|position| std::array::from_fn(|axis| position[axis]))
    }
}

impl Sites {
    /// The one way from points to positions. It copies the network only if that needs a finer scale.
    pub(crate) fn locate<'p>(
        &self,
        points: impl Iterator<Item = &'p Point> + Clone,
    ) -> Result<Located<'_>, ReadError> {
        let mut sites = Cow::Borrowed(self);
        if let (Some((from, places)), _) = self.room_for(points.clone().map(|point| &point.typed)) {
            sites.to_mut().rescale(from, places);
        }
        let axes = self.frame().axes();
        let position = |point: &Point| {
            let found = if point.typed[axes.len()..].iter().any(|number| number.digits != 0) {
                Err(format!("the sites need a point written as {}", axes.join(",")))
            } else {
                sites.point(&point.typed)
            };
            let text = || written(&point.coordinates()[..axes.len()]);
            found.map(|found| found.position).map_err(|problem| point_error(&text(), problem))
        };
        let positions = points.map(position).collect::<Result<_, _>>()?;
        Ok(Located { sites, positions })
    }

    /// A copy for which [`Sites::locate`] copies nothing, if it would copy these sites for `points`.
    /// The two share their oracles.
    #[doc(hidden)]
    pub fn with_room_for(&self, points: &[Point]) -> Option<Self> {
        let (from, places) = self.room_for(points.iter().map(|point| &point.typed)).0?;
        let mut sites = self.clone();
        sites.rescale(from, places);
        Some(sites)
    }

    /// Scales the network for as many of the points as it can, and counts the others.
    pub(crate) fn make_room<'p>(
        &mut self,
        points: impl Iterator<Item = &'p [Decimal; 3]>,
    ) -> usize {
        let (finer, rounded) = self.room_for(points);
        finer.inspect(|&(from, places)| self.rescale(from, places));
        rounded
    }

    /// The scale and the decimal places that it has to grow to, if it has to, and the number of
    /// points that no scale has room for.
    fn room_for<'p>(
        &self,
        points: impl Iterator<Item = &'p [Decimal; 3]>,
    ) -> (Option<(Scale, i32)>, usize) {
        let Some(scale) = self.frame().scale() else { return (None, 0) };
        // A point that any disk covers has no coordinate above twice the largest number.
        let (most, mut places, mut rounded) =
            (scale.places + scale.spare_places(2.0), scale.places, 0);
        for point in points {
            let needs = |number: &Decimal| if number.rounded { i32::MAX } else { number.places() };
            match point.iter().map(needs).max() {
                Some(needed) if needed <= most => places = places.max(needed),
                _ => rounded += 1,
            }
        }
        ((places > scale.places).then_some((scale, places)), rounded)
    }

    pub(crate) fn point(&self, typed: &[Decimal; 3]) -> Result<Point, String> {
        let position = self.frame().position(typed);
        let position =
            position.map_err(|why| format!("at the scale of the sites, a coordinate is {why}"))?;
        Ok(Point { typed: *typed, position })
    }
}
