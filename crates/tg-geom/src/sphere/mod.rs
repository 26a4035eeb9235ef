//! The globe as a sphere in three dimensions.
//!
//! A range along the ground becomes a chord. Chords order as great-circle distances do, so the
//! poles and the 180th meridian need no special case. Positions are rounded to a few nanometres,
//! to the same bits on every platform; links are exact on those positions.
//!
//! ```
//! use tg_geom::sphere;
//!
//! let east = sphere::site(179.5, 0.0, 200_000.0)?;
//! assert!(east.covers(&sphere::position(-179.5, 0.0)?));
//! # Ok::<(), tg_geom::ValueError>(())
//! ```

mod azimuthal;

use std::f64::consts::PI;

#[doc(hidden)]
pub use azimuthal::Azimuthal;
use tg_base::with_kernel;

use crate::site::SMALLEST;
use crate::{Site, ValueError, check_radius};

/// The mean radius of the Earth, in metres.
pub const EARTH_RADIUS: f64 = 6_371_008.8;

/// The site at a longitude and latitude in degrees, with a great-circle range in metres.
///
/// # Errors
/// As for [`position`], and if the range fails [`check_radius`].
#[inline]
pub fn site(longitude: f64, latitude: f64, range: f64) -> Result<Site<3>, ValueError> {
    check_radius(range)?;
    Ok(Site::new(position(longitude, latitude)?, chord(range)))
}

/// The point at a longitude and latitude in degrees, in metres from the centre of the Earth.
/// Longitudes 180 and -180 give one point, and so does a pole at any longitude.
///
/// # Errors
/// If the longitude is not from -360 to 360, or the latitude not from -90 to 90.
#[inline]
pub fn position(longitude: f64, latitude: f64) -> Result<[f64; 3], ValueError> {
    check_angle(longitude, 360.0, ValueError::Longitude)?;
    check_angle(latitude, 90.0, ValueError::Latitude)?;
    Ok(surface_points(&[longitude], &[latitude]).map(|[value]| value))
}

/// Puts sites on the sphere, many at a time, with the same bits as [`site`] gives. Each has a valid
/// longitude and latitude as its first two coordinates, and a range as its radius. `D` is 3.
#[doc(hidden)]
pub fn embed<const D: usize>(sites: &mut [Site<D>]) {
    // With this many sites at each step the compiler makes vector code, and one site's long chain of
    // products waits on no other's.
    const BLOCK: usize = 32;
    with_kernel!(_simd => for sites in sites.chunks_mut(BLOCK) {
        let [mut longitudes, mut latitudes, mut ranges] = [[0.0; BLOCK]; 3];
        for (at, site) in sites.iter().enumerate() {
            let degrees = &site.position[..];
            (longitudes[at], latitudes[at], ranges[at]) = (degrees[0], degrees[1], site.radius);
        }
        let ([x, y, z], radii) = (surface_points(&longitudes, &latitudes), chords(&ranges));
        for (at, site) in sites.iter_mut().enumerate() {
            site.position.copy_from_slice(&[x[at], y[at], z[at]]);
            site.radius = radii[at];
        }
    });
}

/// `item(0)`, `item(1)` and so on. Unlike `array::from_fn` it is always inlined into a kernel.
#[inline(always)]
fn each<const N: usize>(item: impl Fn(usize) -> f64) -> [f64; N] {
    let mut items = [0.0; N];
    for (at, place) in items.iter_mut().enumerate() {
        *place = item(at);
    }
    items
}

/// The points by axis.
#[inline(always)]
fn surface_points<const N: usize>(longitudes: &[f64; N], latitudes: &[f64; N]) -> [[f64; N]; 3] {
    let (sin_lon, cos_lon) = sin_cos_degrees(longitudes);
    let (sin_lat, cos_lat) = sin_cos_degrees(latitudes);
    let scaled = |unit: f64| if unit.abs() < SMALLEST { 0.0 } else { EARTH_RADIUS * unit };
    [
        each(|at| scaled(cos_lat[at] * cos_lon[at])),
        each(|at| scaled(cos_lat[at] * sin_lon[at])),
        each(|at| scaled(sin_lat[at])),
    ]
}

/// The longitude and latitude of a point, in degrees.
pub fn longitude_latitude(&[x, y, z]: &[f64; 3]) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}

/// The chord under a great-circle range. From half the circumference up it is the range itself, which covers
/// the globe, so that such a range can still be scaled.
#[inline(always)]
pub fn chord(range: f64) -> f64 {
    chords(&[range])[0]
}

#[inline(always)]
fn chords<const N: usize>(ranges: &[f64; N]) -> [f64; N] {
    // As range * sin(a) / a, which leaves a tiny range as it is.
    let shares = series::<N>(&each(|at| ranges[at] / (2.0 * EARTH_RADIUS)), &SINE);

    each(|at| {
        let chord = ranges[at] * shares[at];
        if ranges[at] >= PI * EARTH_RADIUS { ranges[at] } else { chord }
    })
}

/// The great-circle length over a chord, in metres. It undoes [`chord`].
pub fn arc(chord: f64) -> f64 {
    if chord >= PI * EARTH_RADIUS {
        return chord;
    }
    2.0 * EARTH_RADIUS * (chord / (2.0 * EARTH_RADIUS)).min(1.0).asin()
}

#[inline]
fn check_angle(degrees: f64, limit: f64, beyond: ValueError) -> Result<(), ValueError> {
    match degrees {
        _ if degrees.abs() <= limit => Ok(()),
        _ if degrees.is_nan() => Err(ValueError::NotANumber),
        _ if degrees.is_infinite() => Err(ValueError::Infinite),
        _ => Err(beyond),
    }
}

/// Taylor coefficients in x² of sin(x) / x, enough for |x| ≤ π/2, and of cos(x), for |x| ≤ π/4.
const SINE: [f64; 11] = taylor(1.0);
const COSINE: [f64; 9] = taylor(0.0);

const fn taylor<const N: usize>(mut power: f64) -> [f64; N] {
    let mut coefficients = [1.0; N];
    let mut index = 1;
    while index < N {
        coefficients[index] = -coefficients[index - 1] / ((power + 1.0) * (power + 2.0));
        power += 2.0;
        index += 1;
    }
    coefficients
}

/// The polynomial in the square of each angle.
#[inline(always)]
fn series<const N: usize>(angles: &[f64; N], coefficients: &[f64]) -> [f64; N] {
    let squares: [f64; N] = each(|at| angles[at] * angles[at]);
    let mut sums = [coefficients[coefficients.len() - 1]; N];
    for coefficient in coefficients.iter().rev().skip(1) {
        sums = each(|at| sums[at] * squares[at] + coefficient);
    }
    sums
}

/// Whole quarter turns come off exactly, so angles a full turn apart give the same bits. The
/// platform's `sin` promises neither that nor the same result elsewhere.
#[inline(always)]
fn sin_cos_degrees<const N: usize>(degrees: &[f64; N]) -> ([f64; N], [f64; N]) {
    let quarters: [f64; N] = each(|at| ((degrees[at] + 405.0) / 90.0).floor());
    let angles = each(|at| (degrees[at] - (90.0 * quarters[at] - 360.0)).to_radians());
    let (mut sines, mut cosines) = (series(&angles, &SINE[..9]), series(&angles, &COSINE));
    for at in 0..N {
        let (sin, cos, halves) =
            (angles[at] * sines[at], cosines[at], (quarters[at] / 2.0).floor());
        let (sin, cos) = if quarters[at] == 2.0 * halves { (sin, cos) } else { (cos, -sin) };
        let is_even = halves == 2.0 * (halves / 2.0).floor();
        (sines[at], cosines[at]) = if is_even { (sin, cos) } else { (-sin, -cos) };
    }
    (sines, cosines)
}
