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

use std::f64::consts::PI;

use crate::site::SMALLEST;
use crate::{Site, ValueError, check_radius, with_kernel};

/// The mean radius of the Earth, in metres.
pub const EARTH_RADIUS: f64 = 6_371_008.8;

/// The site at a longitude and latitude in degrees, with a great-circle range in metres.
#[inline]
pub fn site(longitude: f64, latitude: f64, range: f64) -> Result<Site<3>, ValueError> {
    check_radius(range)?;
    Ok(Site::new(position(longitude, latitude)?, chord(range)))
}

/// The point at a longitude and latitude in degrees, in metres from the centre of the Earth.
/// Longitudes 180 and -180 give one point, and so does a pole at any longitude.
#[inline]
pub fn position(longitude: f64, latitude: f64) -> Result<[f64; 3], ValueError> {
    check_angle(longitude, 360.0, ValueError::Longitude)?;
    check_angle(latitude, 90.0, ValueError::Latitude)?;
    Ok(surface_point(longitude, latitude))
}

/// Puts sites on the sphere, many at a time, with the same bits as [`site`] gives. Each has a valid
/// longitude and latitude as its first two coordinates, and a range as its radius. `D` is 3.
#[doc(hidden)]
pub fn embed<const D: usize>(sites: &mut [Site<D>]) {
    const BLOCK: usize = 64;
    with_kernel!(_simd => for sites in sites.chunks_mut(BLOCK) {
        // In columns the compiler turns the middle loop into vector code.
        let [mut x, mut y, mut z, mut radii] = [[0.0; BLOCK]; 4];
        for (at, site) in sites.iter().enumerate() {
            let degrees = &site.position[..];
            (x[at], y[at], radii[at]) = (degrees[0], degrees[1], site.radius);
        }
        for at in 0..BLOCK {
            [x[at], y[at], z[at]] = surface_point(x[at], y[at]);
            radii[at] = chord(radii[at]);
        }
        for (at, site) in sites.iter_mut().enumerate() {
            site.position.copy_from_slice(&[x[at], y[at], z[at]]);
            site.radius = radii[at];
        }
    });
}

#[inline(always)]
fn surface_point(longitude: f64, latitude: f64) -> [f64; 3] {
    let (sin_lon, cos_lon) = sin_cos_degrees(longitude);
    let (sin_lat, cos_lat) = sin_cos_degrees(latitude);
    let scaled = |unit: f64| if unit.abs() < SMALLEST { 0.0 } else { EARTH_RADIUS * unit };
    [scaled(cos_lat * cos_lon), scaled(cos_lat * sin_lon), scaled(sin_lat)]
}

/// The longitude and latitude of a point, in degrees.
pub fn longitude_latitude(&[x, y, z]: &[f64; 3]) -> [f64; 2] {
    [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
}

/// The chord under a great-circle range. From half the circumference up it covers the globe.
#[inline(always)]
pub fn chord(range: f64) -> f64 {
    // As range * sin(a) / a, which leaves a tiny range as it is.
    let angle = range / (2.0 * EARTH_RADIUS);
    let chord = range * series(angle * angle, &SINE);
    // Rounded antipodes can be a little more than a diameter apart.
    if range >= PI * EARTH_RADIUS { 2.0 * EARTH_RADIUS + 1.0 } else { chord }
}

/// The great-circle length over a chord, in metres.
pub fn arc(chord: f64) -> f64 {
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

#[inline(always)]
fn series(square: f64, coefficients: &[f64]) -> f64 {
    let mut sum = 0.0;
    for coefficient in coefficients.iter().rev() {
        sum = sum * square + coefficient;
    }
    sum
}

/// Whole quarter turns come off exactly, so angles a full turn apart give the same bits. The
/// platform's `sin` promises neither that nor the same result elsewhere.
#[inline(always)]
fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let quarters = ((degrees + 405.0) / 90.0).floor();
    let angle = (degrees - (90.0 * quarters - 360.0)).to_radians();
    let (sin, cos) = (angle * series(angle * angle, &SINE[..9]), series(angle * angle, &COSINE));
    let halves = (quarters / 2.0).floor();
    let (sin, cos) = if quarters == 2.0 * halves { (sin, cos) } else { (cos, -sin) };
    if halves == 2.0 * (halves / 2.0).floor() { (sin, cos) } else { (-sin, -cos) }
}
