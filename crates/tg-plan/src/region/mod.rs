//! The union of disks: its area, and polygons for it.
//!
//! Its boundary is made of the [`arcs`] that lie in no other disk, of which there are O(n). Green's
//! theorem gives the area from those alone. Only the [`polygons`] are an approximation.

mod arcs;
mod circle;
mod polygons;

use std::f64::consts::PI;

use tg_base::random::Random;
use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::{Network, Site};

use crate::{PlanError, Surface};
use arcs::Arc;
use circle::Circle;

/// Each radius grows by a random share of up to this. That parts circles that touch, and three that meet
/// in a point, by far more than rounding moves them.
const JITTER: f64 = 1e-8;

const GLOBE_AREA: f64 = 4.0 * PI * EARTH_RADIUS * EARTH_RADIUS;

/// An outer ring, counter-clockwise, and then its holes, clockwise. A ring ends with its first corner.
pub type Polygon = Vec<Vec<[f64; 2]>>;

/// The union of the disks of some sites, in the plane or on the globe.
///
/// ```
/// use tg_plan::{Network, Region, Site};
///
/// let corners = [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0], [0.0, 3.0]];
/// let region = Region::flat(&Network::new(corners.map(|corner| Site::new(corner, 2.0)))?);
/// assert!((region.area() - 43.012).abs() < 0.001);
/// let polygons = region.polygons()?;
/// assert_eq!((polygons.len(), polygons[0].len()), (1, 2)); // one outer ring and one hole
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    disks: Network<3>,
    surface: Surface,
    rings: Vec<Vec<Arc>>,
    area: f64,
    /// The polygons of a region that is not one of disks.
    outline: Option<Vec<Polygon>>,
}

impl Region {
    /// The union of disks in the plane, on all threads and in close to linear time.
    pub fn flat(disks: &Network<2>) -> Self {
        let in_space =
            |&Site { position: [x, y], radius }: &Site<2>| Site::new([x, y, 0.0], radius);
        Self::new(disks.sites().iter().map(in_space).collect(), Surface::Flat)
    }

    /// The union of disks that come from [`sphere::site`](tg_geom::sphere::site).
    pub fn globe(disks: &Network<3>) -> Self {
        Self::new(disks.sites().to_vec(), Surface::Globe)
    }

    /// A region on the globe whose polygons and square metres are known.
    #[doc(hidden)]
    pub fn outlined(polygons: Vec<Polygon>, area: f64) -> Self {
        Self { area, outline: Some(polygons), ..Self::new(Vec::new(), Surface::Globe) }
    }

    fn new(mut sites: Vec<Site<3>>, surface: Surface) -> Self {
        let mut random = Random::new(0);
        sites.retain(|site| site.radius > 0.0);
        for site in &mut sites {
            site.radius = Surface::Flat.radius(site.radius * random.uniform(1.0, 1.0 + JITTER));
        }
        let disks = Network::new(sites).expect("the sites were valid");
        let largest = PI * disks.radii().high[0].max(0.0).powi(2);
        let mut region =
            Self { disks, surface, rings: Vec::new(), area: GLOBE_AREA, outline: None };
        if surface == Surface::Globe && largest >= GLOBE_AREA * (1.0 - JITTER) {
            return region;
        }
        region.rings = arcs::rings(region.disks.tree(), surface);
        region.area = region.rings.iter().fold(0.0, |sum, ring| sum + region.inside(ring));
        if surface == Surface::Globe {
            // The sum is right up to whole spheres, and no union is much smaller than its largest disk.
            let rest = region.area.rem_euclid(GLOBE_AREA);
            region.area = if rest < largest / 2.0 { GLOBE_AREA } else { rest };
        }
        region
    }

    fn circle(&self, arc: &Arc) -> Circle {
        Circle::new(self.disks.tree().site(arc.circle as usize), self.surface)
    }

    /// The signed area of a ring.
    fn inside(&self, ring: &[Arc]) -> f64 {
        // At one radian, no symmetry of the input puts the end of an arc opposite the anchor.
        let anchor = (&self.circle(&ring[0]), 1.0);
        ring.iter().map(|arc| self.circle(arc).swept(arc.angles, anchor)).sum()
    }

    /// The area, rounded to the seven digits that are sure. On the globe it is in square metres.
    pub fn area(&self) -> f64 {
        format!("{:.6e}", self.area).parse().unwrap_or(self.area)
    }

    /// Polygons that are valid by the OGC's rules, and whose area is right to 0.1%. A whole circle has 128
    /// corners. On the globe they are in longitude and latitude, and are cut at the 180th meridian.
    ///
    /// # Errors
    /// If they would not fit in memory.
    pub fn polygons(&self) -> Result<Vec<Polygon>, PlanError> {
        if let Some(polygons) = &self.outline {
            return Ok(polygons.clone());
        }
        polygons::of(self)
    }
}
