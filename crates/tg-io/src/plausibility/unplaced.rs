//! Sites that stand at 0,0 for want of a position.

use tg_geom::SiteId;
use tg_geom::sphere::{self, EARTH_RADIUS};
use tg_read::message;
use tg_read::message::{counted, quoted};
use tg_read::number::Decimal;

use super::{Extent, distances, sample};
use crate::{Message, Sites, flag};

/// A radio without a fix reports 0,0, and one that blurs its position moves that by up to 0.21°.
const UNPLACED_DEGREES: f64 = 0.25;
/// Every such site is within this many metres of 0,0.
const NEAR_METRES: f64 = 50_000.0;
/// The nearest land is 570 km from 0,0, so a file with other sites this near is about that sea.
const SEA_METRES: f64 = 300_000.0;
/// Map grids put their origin well away from any place, on both axes.
const GRID_OFFSET: f64 = 10_000.0;

impl Sites {
    /// Whether a site is at or near longitude 0, latitude 0, or at x = y = 0. `in_degrees` says that the
    /// network holds longitudes and latitudes as they are.
    pub(crate) fn is_unplaced(&self, site: SiteId, in_degrees: bool) -> bool {
        let position = self.position(site).unwrap_or_default();
        let [longitude, latitude] = match *position {
            [longitude, latitude] if in_degrees => [longitude, latitude],
            _ if !self.frame().is_geographic() => {
                return position.iter().take(2).all(|&v| v == 0.0);
            }
            [x, _, _] if x < EARTH_RADIUS - NEAR_METRES => return false,
            [x, y, z] => sphere::longitude_latitude(&[x, y, z]),
            _ => {
                let [longitude, latitude, _] = self.frame().coordinates(position);
                [longitude, latitude]
            }
        };
        longitude.abs().max(latitude.abs()) <= UNPLACED_DEGREES
    }
}

pub(super) fn doubt(sites: &Sites) -> Option<Message> {
    (sites.frame().axes().len() >= 2).then_some(())?;
    let unplaced = if sites.frame().is_geographic() { on_globe(sites) } else { on_grid(sites) }?;
    let first =
        quoted(&sites.ids().get(*unplaced.first().filter(|_| unplaced.len() < sites.len())?)?);
    let (count, [which, stand]) = match unplaced.len() {
        1 => (1, ["", "stands"]),
        count => (count, ["the first is ", "stand"]),
    };
    Some(message!(
        counted(count, "site"),
        " ({which}{first}) {stand} at or near 0,0, far from the others, perhaps for \
             want of a position; to leave out such sites, pass ",
        flag::SKIP_UNPLACED
    ))
}

fn on_globe(sites: &Sites) -> Option<Vec<SiteId>> {
    let origin = sites.frame().position(&[Decimal::default(); 3]).ok()?;
    (Extent::of(sites).gap(origin) < NEAR_METRES).then_some(())?;
    let near = distances(sites, origin).filter(|&(_, distance)| distance < SEA_METRES);
    near.map(|(site, _)| sites.is_unplaced(site, false).then_some(site)).collect()
}

fn on_grid(sites: &Sites) -> Option<Vec<SiteId>> {
    let is_far = |site: SiteId| {
        sites.coordinates(site).is_some_and(|[x, y, _]| x.abs().min(y.abs()) >= GRID_OFFSET)
    };
    let bounds = Extent::of(sites).bounds;
    (0..2).all(|axis| bounds.low[axis] == 0.0 || bounds.high[axis] == 0.0).then_some(())?;
    let placed = Vec::from_iter(sample(sites).filter(|&site| !sites.is_unplaced(site, false)));
    (placed.len() > 1 && placed.iter().all(|&site| is_far(site))).then_some(())?;
    // The others must also be nearer to each other than to the origin.
    let others =
        tg_geom::bounds::Bounds::of(placed.iter().filter_map(|&site| sites.coordinates(site)));
    (others.low[0].abs().hypot(others.low[1]).powi(2) > others.diameter_squared()).then_some(())?;
    Some(
        (0..sites.len() as u32)
            .map(SiteId::new)
            .filter(|&site| sites.is_unplaced(site, false))
            .collect(),
    )
}
