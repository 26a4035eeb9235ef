//! Query points whose coordinates were given in the other order.

use tg_read::NoticeKind::Doubt;
use tg_read::message;
use tg_read::message::counted;
use tg_read::number::Decimal;

use super::{Extent, distances};
use crate::{Message, Notice, Point, Sites, flag};

/// So many points are judged, evenly spaced.
const JUDGED: usize = 4096;
/// Up to this many are measured against each site, and more against the box of all.
const MEASURED: usize = 4;
/// A point on the globe is far from a site beyond this many metres.
const FAR_METRES: f64 = 100_000.0;
/// A point in the plane is far beyond this many times the width of the sites.
const FAR_WIDTHS: f64 = 5.0;
/// Swapping must bring a point this many times nearer, which chance seldom does.
const NEARER: f64 = 20.0;

impl Sites {
    /// Warns of points that are far from every site, and would be near with their first two
    /// coordinates swapped. Maps often put the latitude first, and tg puts the longitude first.
    ///
    /// ```
    /// use tg_io::{Point, Sites};
    ///
    /// let sites = Sites::parse("mast.csv", b"lon,lat,range\n-2.67,52.38,900\n", &Default::default())?;
    /// assert!(sites.point_notices(&[Point::new(&[-2.67, 52.385])?]).is_empty());
    /// assert!(sites.point_notices(&[Point::new(&[52.385, -2.67])?])[0].contains("swapped"));
    /// # Ok::<(), tg_io::ReadError>(())
    /// ```
    pub fn point_notices<'p>(
        &self,
        points: impl IntoIterator<Item = &'p Point, IntoIter: ExactSizeIterator>,
    ) -> Vec<String> {
        self.point_doubts(points).iter().map(Notice::to_string).collect()
    }

    /// [`Sites::point_notices`], as data.
    pub fn point_doubts<'p>(
        &self,
        points: impl IntoIterator<Item = &'p Point, IntoIter: ExactSizeIterator>,
    ) -> Vec<Notice> {
        let points = points.into_iter();
        let count = points.len();
        let judged =
            Vec::from_iter(points.step_by(count.div_ceil(JUDGED).max(1)).map(Point::coordinates));
        Vec::from_iter(self.swapped(&judged, count).map(|doubt| Notice::new(Doubt, doubt)))
    }

    fn swapped(&self, points: &[[f64; 3]], count: usize) -> Option<Message> {
        let (frame, extent) = (self.frame(), Extent::of(self));
        let &[first_axis, second_axis, ..] = frame.axes() else { return None };
        let far = if frame.is_geographic() { FAR_METRES } else { FAR_WIDTHS * extent.diameter() };
        let gap = |coordinates: [f64; 3]| {
            let position = frame.position(&coordinates.map(Decimal::printed)).ok()?;
            match count {
                ..=MEASURED => distances(self, position).map(|found| found.1).reduce(f64::min),
                _ => Some(extent.gap(position)),
            }
        };
        // A radio may have a radius that spans the globe.
        let far = if self.radios.is_some() { far } else { far.max(extent.largest_radius) };
        let far_gap = |&point: &[f64; 3]| Some((point, gap(point).filter(|&gap| gap > far)?));
        let far_points = Vec::from_iter(points.iter().filter_map(far_gap));
        let would_be_near = |&&([a, b, c], as_given): &&([f64; 3], f64)| {
            gap([b, a, c]).is_some_and(|swapped| NEARER * swapped < as_given)
        };
        let swapped = Vec::from_iter(far_points.iter().filter(would_be_near));
        // Of points all over the world, some would be near by chance.
        let &&([a, b, _], _) = swapped.first().filter(|_| 2 * swapped.len() > far_points.len())?;
        let example =
            if count == 1 { flag::AT.with(format!("{b},{a}")) } else { message!("{b},{a}") };
        let what = match (count, swapped.len()) {
            (_, 1) => format!("the point {a},{b} is"),
            (..=JUDGED, found) => format!("{}, such as {a},{b}, are", counted(found, "point")),
            _ => format!("many points, such as {a},{b}, are"),
        };
        Some(message!(
            "{what} far from every site, and would be near if swapped; a point is \
             {first_axis},{second_axis}, as in ",
            example
        ))
    }
}
