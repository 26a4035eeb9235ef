//! The exact tests of the power diagram. Each polynomial is written once, and evaluated in f64
//! with an error bound, then in integers or expansions if that leaves its sign open.

use std::cmp::Ordering;
use std::num::Wrapping;
use std::ops::{Add, Sub};

use crate::Site;
use crate::exact::Expansion;

/// No term of a polynomial here is rounded more than 20 times, by half an `EPSILON` each.
const ERROR: f64 = 16.0 * f64::EPSILON;

trait Number: Add<Output = Self> + Sub<Output = Self> + Sized {
    fn difference(a: f64, b: f64) -> Self;
    fn times(&self, other: &Self) -> Self;
}

/// A rounded value, with the sum of the magnitudes of its terms.
#[derive(Clone, Copy)]
struct Rounded {
    value: f64,
    magnitude: f64,
}

impl Rounded {
    #[inline(always)]
    fn error(self) -> f64 {
        ERROR * self.magnitude
    }
}

impl Add for Rounded {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, magnitude: self.magnitude + other.magnitude }
    }
}

impl Sub for Rounded {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(Self { value: -other.value, ..other })
    }
}

impl Number for Rounded {
    #[inline(always)]
    fn difference(a: f64, b: f64) -> Self {
        Self { value: a - b, magnitude: (a - b).abs() }
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self { value: self.value * other.value, magnitude: self.magnitude * other.magnitude }
    }
}

impl Number for Wrapping<i128> {
    fn difference(a: f64, b: f64) -> Self {
        Self(i128::from(a as i64) - i128::from(b as i64))
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Number for Expansion {
    fn difference(a: f64, b: f64) -> Self {
        Self::difference(a, b)
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

fn is_whole(sites: &[&Site<2>]) -> bool {
    let whole = |value: f64| value.abs() < 1e18 && value as i64 as f64 == value;
    sites.iter().all(|site| whole(site.radius) && site.position.into_iter().all(whole))
}

/// The exact sign of a polynomial in some sites. Lattices tie all the time, and integers settle
/// that without allocating; they may wrap on the way, as long as the result fits.
macro_rules! sign {
    ($polynomial:ident, $sites:expr) => {{
        let sites = $sites;
        let rounded: Rounded = $polynomial(sites);
        if rounded.value.abs() > rounded.error() {
            rounded.value.total_cmp(&0.0)
        } else if rounded.error() < 1e37 && is_whole(&sites) {
            $polynomial::<Wrapping<i128>>(sites).0.cmp(&0)
        } else {
            $polynomial::<Expansion>(sites).sign()
        }
    }};
}

/// `site` on the paraboloid with its apex at `origin`, lowered by its weight.
#[inline(always)]
fn lift<N: Number>(origin: &Site<2>, site: &Site<2>) -> [N; 3] {
    let x = N::difference(site.position[0], origin.position[0]);
    let y = N::difference(site.position[1], origin.position[1]);
    let (radius, base) = (site.radius, origin.radius);
    let weight = N::difference(radius, base).times(&N::difference(radius, -base));
    let height = x.times(&x) + y.times(&y) - weight;
    [x, y, height]
}

/// The point of equal power to three sites has x = a.x + numerator / denominator.
#[inline(always)]
fn corner<N: Number>([a, b, c]: [&Site<2>; 3]) -> (N, N) {
    let ([bx, by, b_height], [cx, cy, c_height]) = (lift::<N>(a, b), lift::<N>(a, c));
    let area = bx.times(&cy) - by.times(&cx);
    (b_height.times(&cy) - c_height.times(&by), area.times(&N::difference(2.0, 0.0)))
}

/// `Greater` if the three positions turn left.
#[inline]
pub(super) fn orientation(sites: [&Site<2>; 3]) -> Ordering {
    crate::predicate::turn(sites[0].position, sites[1].position, sites[2].position)
}

/// The power test: whether `site`, lifted, lies strictly below the plane of a counterclockwise
/// triangle, so that it takes the triangle's corner of the diagram.
#[inline]
pub(super) fn undercuts([a, b, c]: [&Site<2>; 3], site: &Site<2>) -> bool {
    #[inline(always)]
    fn volume<N: Number>([a, b, c, d]: [&Site<2>; 4]) -> N {
        let (b, c, d) = (lift::<N>(a, b), lift::<N>(a, c), lift::<N>(a, d));
        let area = |p: &[N; 3], q: &[N; 3]| p[0].times(&q[1]) - p[1].times(&q[0]);
        b[2].times(&area(&c, &d)) + c[2].times(&area(&d, &b)) + d[2].times(&area(&b, &c))
    }
    sign!(volume, [a, b, c, site]).is_lt()
}

/// Whether `point` has a strictly smaller power to `a` than to `b`.
#[inline]
pub(super) fn is_nearer(a: &Site<2>, b: &Site<2>, point: &[f64; 2]) -> bool {
    #[inline(always)]
    fn excess<N: Number>([a, b, point]: [&Site<2>; 3]) -> N {
        let ([.., to_a], [.., to_b]) = (lift::<N>(point, a), lift::<N>(point, b));
        to_a - to_b
    }
    sign!(excess, [a, b, &Site::new(*point, 0.0)]).is_lt()
}

/// A vertex of the diagram: the point of equal power to the sites of a counterclockwise triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    triangle: [u32; 3],
    /// Its x lies between these.
    low: f64,
    high: f64,
}

impl Corner {
    pub(super) fn new(sites: &[Site<2>], triangle: [u32; 3]) -> Self {
        let unknown = Self { triangle, low: f64::NEG_INFINITY, high: f64::INFINITY };
        let own = unknown.sites(sites);
        let (above, below) = corner::<Rounded>(own);
        if below.value <= 2.0 * below.error() {
            return unknown;
        }
        let shift = above.value / below.value;
        let x = own[0].position[0] + shift;
        let error = 2.0 * (above.error() + shift.abs() * below.error()) / below.value
            + ERROR * (shift.abs() + x.abs());
        Self { triangle, low: x - error, high: x + error }
    }

    fn sites<'a>(&self, sites: &'a [Site<2>]) -> [&'a Site<2>; 3] {
        self.triangle.map(|index| &sites[index as usize])
    }

    /// Compares the x of two corners.
    #[inline]
    pub(super) fn compare(&self, other: &Self, sites: &[Site<2>]) -> Ordering {
        fn lead<N: Number>([a, b, c, d, e, f]: [&Site<2>; 6]) -> N {
            let ((above, below), other) = (corner::<N>([a, b, c]), corner::<N>([d, e, f]));
            let own = N::difference(a.position[0], d.position[0]).times(&below) + above;
            own.times(&other.1) - other.0.times(&below)
        }
        if self.high < other.low {
            Ordering::Less
        } else if self.low > other.high {
            Ordering::Greater
        } else {
            let ([a, b, c], [d, e, f]) = (self.sites(sites), other.sites(sites));
            sign!(lead, [a, b, c, d, e, f])
        }
    }

    /// Whether its x is at most `x`.
    #[inline]
    pub(super) fn is_at_most(&self, x: f64, sites: &[Site<2>]) -> bool {
        fn lead<N: Number>([a, b, c, point]: [&Site<2>; 4]) -> N {
            let (above, below) = corner::<N>([a, b, c]);
            N::difference(a.position[0], point.position[0]).times(&below) + above
        }
        if (self.low..=self.high).contains(&x) {
            let ([a, b, c], point) = (self.sites(sites), Site::new([x, 0.0], 0.0));
            sign!(lead, [a, b, c, &point]).is_le()
        } else {
            self.high < x
        }
    }
}
