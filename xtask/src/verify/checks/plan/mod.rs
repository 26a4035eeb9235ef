//! The planning questions, against taking each site out of the listed links or putting it in.

mod cover;
mod critical;
mod explicit;
mod join;
mod place;

use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::{Network, Site};
use tg_plan::Surface;

use crate::verify::case::Check;

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    vec![
        Check::under_models("plan thin", critical::thin),
        Check::under_models("plan critical, roots", critical::with_roots),
        Check::under_models("plan critical, none", critical::without_roots),
        Check::under_models("plan range", join::range),
        Check::under_models("plan place among", place::among),
        Check::under_models("plan place anywhere", place::anywhere),
        Check::under_models("plan path by length", join::path),
        Check::under_models("plan cover points", cover::points),
        Check::new("plan cover area and polygons", cover::region),
    ]
}

fn surface<const D: usize>(network: &Network<D>) -> Surface {
    let is_on_globe = |site: &Site<D>| (site.distance(&[0.0; D]) - EARTH_RADIUS).abs() < 1e-3;
    if D == 3 && network.sites().iter().all(is_on_globe) { Surface::Globe } else { Surface::Flat }
}
