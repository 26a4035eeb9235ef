//! The azimuthal equidistant projection, centred on the sites.

use std::f64::consts::FRAC_PI_2;
use std::fmt;

use tg_base::parallel::{self, GRAIN};
use tg_geom::Site;
use tg_geom::bounds::Bounds;
use tg_geom::sphere::{self, Azimuthal, EARTH_RADIUS};

use crate::{Message, flag, message};

/// Keeps distances from the centre, and stretches those across by c / sin c at the angle c.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    /// Unit vectors at the centre: east, north and up.
    pub axes: [[f64; 3]; 3],
    /// The most by which a distance between sites grows, as a fraction.
    pub distortion: f64,
}

impl Projection {
    /// Turns each longitude and latitude into metres east and north of the middle of the first `own`.
    /// So sites that are added move no other.
    ///
    /// # Errors
    /// If they spread over more than half the globe.
    pub fn flatten<const D: usize>(sites: &mut [Site<D>], own: usize) -> Result<Self, Message> {
        let own = if own == 0 { &*sites } else { &sites[..own] };
        let on_sphere = |site: &Site<D>| {
            let degrees = &site.position[..];
            sphere::position(degrees[0], degrees[1]).unwrap_or_default()
        };
        let include = |mut bounds: Bounds<3>, site: &Site<D>| {
            bounds.include(&on_sphere(site));
            bounds
        };
        let bounds =
            parallel::map(own.chunks(GRAIN), |part| part.iter().fold(Bounds::EMPTY, include));
        let Bounds { low, high } = bounds.iter().fold(Bounds::EMPTY, |a, b| a.union(b));
        let middle =
            std::array::from_fn(|at| if sites.is_empty() { 0.0 } else { low[at] + high[at] });
        let Azimuthal { axes } = Azimuthal::around(sphere::longitude_latitude(&middle));
        let projection = Self { axes, distortion: 0.0 };
        let flatten = |site: &mut Site<D>| {
            let [east, north] = projection.to_plane(&on_sphere(site));
            site.position.copy_from_slice(&[east, north]);
            east.hypot(north) / EARTH_RADIUS
        };
        let flatten_all = |part: &mut [Site<D>]| part.iter_mut().map(flatten).fold(0.0, f64::max);
        let farthest =
            parallel::map(sites.chunks_mut(GRAIN), flatten_all).into_iter().fold(0.0, f64::max);
        if farthest > FRAC_PI_2 {
            return Err(message!(
                "the sites spread over more than half the globe, which no plane can stand \
             for; leave out ",
                flag::PROJECT,
                ", or cut the file down to a region"
            ));
        }
        Ok(Self { axes, distortion: (farthest / farthest.sin() - 1.0).max(0.0) })
    }

    /// The metres east and north of a point on the sphere.
    pub fn to_plane(self, point: &[f64; 3]) -> [f64; 2] {
        Azimuthal { axes: self.axes }.equidistant(point)
    }

    /// The longitude and latitude at so many metres east and north.
    pub fn to_degrees(self, offset: [f64; 2]) -> [f64; 2] {
        Azimuthal { axes: self.axes }.equidistant_place(offset)
    }
}

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [longitude, latitude] = self.to_degrees([0.0; 2]);
        let percent = 100.0 * self.distortion;
        let decimals = (1.0 - percent.log10().floor()).clamp(1.0, 6.0) as usize;
        write!(
            f,
            "projected onto a plane around longitude {longitude:.4}, latitude {latitude:.4}; \
             the worst distortion of a distance is {percent:.decimals$}%"
        )
    }
}
