//! The first view of a map: its centre, and how much it takes in.

use tg_geom::bounds::Bounds;
use tg_geom::sphere::{self, EARTH_RADIUS};

use super::surface::{Disk, Offset, Place, Surface, dot, unit_vector};

/// Whether the range of a site is drawn.
type IsShaded<'a> = dyn Fn(usize) -> bool + 'a;

/// The surface centred on the sites, and the extent that holds them with some of their ranges.
pub fn fit(disks: &[Disk], is_globe: bool, is_shaded: &IsShaded) -> (Surface, Offset) {
    let Some(first) = disks.first() else {
        let extent = if is_globe { 2.0 * EARTH_RADIUS } else { 1.0 };
        return (Surface { is_globe, centre: [0.0; 2] }, [extent; 2]);
    };
    let mut surface = Surface { is_globe, centre: first.place };
    if is_globe {
        let vectors = disks.iter().map(|disk| unit_vector(disk.place));
        let sum = vectors.fold([0.0; 3], |sum, next| [0, 1, 2].map(|at| sum[at] + next[at]));
        surface.centre = sphere::longitude_latitude(&sum);
    }
    let bounds = |surface: &Surface, margin: f64| bounds(disks, is_shaded, surface, margin);
    let Bounds { low, high } = bounds(&surface, 0.0);
    let size = (high[0] - low[0]).max(high[1] - low[1]);
    if is_globe && size > 3.0 * EARTH_RADIUS {
        return (Surface { is_globe, centre: world_centre(disks) }, [2.0 * EARTH_RADIUS; 2]);
    }
    // One huge range must not shrink the sites to a speck, least of all a crowd of them.
    let margin = if size > 0.0 { size / (disks.len() as f64).powf(0.22) } else { f64::MAX };
    let Bounds { low, high } = bounds(&surface, margin);
    surface.centre = surface.unproject([0, 1].map(|at| (low[at] + high[at]) / 2.0));
    let Bounds { low, high } = bounds(&surface, margin);
    let extent = [0, 1].map(|at| high[at].max(-low[at]));
    let [x, y] = surface.centre.map(f64::abs);
    let least = match extent[0].max(extent[1]) {
        larger if is_globe => (larger / 100.0).max(1.0),
        0.0 => x.max(y).max(1.0),
        larger => (larger / 100.0).max(x.max(y) * 1e-12),
    };
    (surface, extent.map(|half| half.max(least)))
}

/// A centre near the equator, from where the world is easy to recognise, that puts few sites near
/// the rim, where it is not.
fn world_centre(disks: &[Disk]) -> Place {
    let sample = disks.iter().step_by(disks.len().div_ceil(2000));
    let sample: Vec<_> = sample.map(|disk| unit_vector(disk.place)).collect();
    let weigh = |index: i32| {
        let centre = [10 * (index / 5) - 180, 10 * (index % 5) - 20].map(f64::from);
        let up = unit_vector(centre);
        (sample.iter().map(|&site| 1.0 / (1.02 + dot(site, up))).sum::<f64>(), centre)
    };
    let best = (0..36 * 5).map(weigh).min_by(|a, b| a.0.total_cmp(&b.0));
    best.unwrap_or_default().1
}

/// The box of the sites on the map, and of the shaded ranges, each cut down to `margin`.
fn bounds(disks: &[Disk], is_shaded: &IsShaded, surface: &Surface, margin: f64) -> Bounds<2> {
    let mut bounds = Bounds::EMPTY;
    for (site, disk) in disks.iter().enumerate() {
        let radius = if is_shaded(site) { surface.span(disk.radius).min(margin) } else { 0.0 };
        let offset = surface.project(disk.place);
        bounds.include(&offset.map(|value| value - radius));
        bounds.include(&offset.map(|value| value + radius));
    }
    bounds
}
