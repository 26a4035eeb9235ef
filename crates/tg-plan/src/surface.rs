//! How lengths are measured.

use tg_geom::sphere;

/// What the sites lie on, which says how long a link is.
///
/// ```
/// use tg_plan::{Surface, sphere};
///
/// let [equator, pole] = [sphere::position(0.0, 0.0)?, sphere::position(0.0, 90.0)?];
/// assert_eq!((Surface::Globe.length(&equator, &pole) / 1e3).round(), 10_008.0);
/// assert_eq!(Surface::Flat.length(&[0.0, 0.0], &[3.0, 4.0]), 5.0);
/// # Ok::<(), tg_graph::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// A line, the plane or space. Lengths are straight.
    #[default]
    Flat,
    /// The sites come from [`sphere::site`]. Lengths are great-circle metres.
    Globe,
}

impl Surface {
    /// The length between two positions, rounded.
    #[inline]
    pub fn length<const D: usize>(self, from: &[f64; D], to: &[f64; D]) -> f64 {
        self.along(tg_geom::predicate::distance_squared(from, to).sqrt())
    }

    /// The length on the surface over a straight distance, such as the radius of a site.
    #[inline]
    pub(crate) fn along(self, distance: f64) -> f64 {
        if self == Self::Globe { sphere::arc(distance) } else { distance }
    }

    /// The valid radius that is nearest to a range on the surface.
    #[inline]
    pub(crate) fn radius(self, range: f64) -> f64 {
        let radius = if self == Self::Globe { sphere::chord(range) } else { range };
        match tg_geom::check_radius(radius) {
            Ok(()) => radius,
            Err(_) if radius < 1.0 => 0.0,
            Err(_) => LARGEST_RADIUS,
        }
    }
}

const LARGEST_RADIUS: f64 = 1e50;
