//! Sites that stand at 0,0, or have one coordinate of 0, for want of a position.

use tg_geom::SiteId;
use tg_geom::sphere::{self, EARTH_RADIUS};
use tg_read::message;
use tg_read::message::{counted, quoted};
use tg_read::number::Decimal;

use super::{Extent, distances, quantiles, sample};
use crate::{Message, Sites, flag};

/// A radio without a fix reports 0,0, and one that blurs its position moves that by up to 0.21°.
const UNPLACED_DEGREES: f64 = 0.25;

/// Every such site is within this many metres of 0,0.
const NEAR_METRES: f64 = 50_000.0;

/// The nearest land is 570 km from 0,0, so a file with many other sites this near is about that sea.
const SEA_METRES: f64 = 300_000.0;

/// A 0 is out of place only if the other sites are at least this far from it: in degrees, and on a map grid,
/// which puts its origin well away from any place.
const CLEAR_DEGREES: f64 = 2.0;
const GRID_OFFSET: f64 = 10_000.0;

/// It must also be this many times as far from the middle half of them as that half is wide.
const CLEAR_WIDTHS: f64 = 2.0;

impl Sites {
    /// The first two coordinates of a site. `in_degrees` says that the network holds longitudes and latitudes.
    fn spot(&self, site: SiteId, in_degrees: bool) -> [f64; 2] {
        match *self.position(site).unwrap_or_default() {
            [longitude, latitude] if in_degrees => [longitude, latitude],
            [x, y, z] if self.frame().is_geographic() => sphere::longitude_latitude(&[x, y, z]),
            ref position => {
                let [x, y, _] = self.frame().coordinates(position);
                [x, y]
            }
        }
    }

    /// Whether a site is at or near longitude 0, latitude 0, or at x = y = 0.
    fn is_at_origin(&self, site: SiteId, in_degrees: bool) -> bool {
        let is_geographic = self.frame().is_geographic();
        let is_far = matches!(self.position(site), Some(&[x, _, _]) if is_geographic && x < EARTH_RADIUS - NEAR_METRES);
        let most = if is_geographic { UNPLACED_DEGREES } else { 0.0 };
        !is_far && self.spot(site, in_degrees).iter().all(|value| value.abs() <= most)
    }

    /// The sites with a 0 on an axis on which the others are far from it.
    fn stray_zeros(&self, in_degrees: bool) -> Vec<SiteId> {
        let is_geographic = self.frame().is_geographic();
        let places = sample(self).filter(|&site| !self.is_at_origin(site, in_degrees));
        let places = Vec::from_iter(places.map(|site| self.spot(site, in_degrees)));
        let [x, y] = [0, 1].map(|axis| {
            let others = places.iter().map(|place| place[axis]).filter(|&value| value != 0.0);
            let [low, high] = quantiles(others.clone(), [0.25, 0.75]);
            let is_usual = others.count() > 1.max(places.len() / 2);
            (low.max(-high), is_usual && low.max(-high) > CLEAR_WIDTHS * (high - low))
        });
        let clear = if is_geographic { CLEAR_DEGREES } else { GRID_OFFSET };
        let is_off_origin = is_geographic || x.0.min(y.0) >= GRID_OFFSET;
        // The box of most networks has no 0, which spares a pass. On the sphere, y is 0 with the longitude and z with the latitude.
        let (bounds, skip) = (Extent::of(self).bounds, usize::from(is_geographic && !in_degrees));
        let may_occur = |axis: usize| {
            self.frame().projection().is_some()
                || (bounds.low[skip + axis]..=bounds.high[skip + axis]).contains(&0.0)
        };
        let axes = [0, 1].map(|axis| {
            is_off_origin && [x, y][axis].1 && [x, y][axis].0 >= clear && may_occur(axis)
        });
        let is_stray = |&site: &SiteId| {
            self.spot(site, in_degrees)
                .iter()
                .zip(axes)
                .any(|(&value, is_clear)| is_clear && value == 0.0)
        };
        (0..if axes.contains(&true) { self.len() as u32 } else { 0 })
            .map(SiteId::new)
            .filter(is_stray)
            .collect()
    }

    /// Whether each site seems to have no position.
    pub(crate) fn unplaced(&self, in_degrees: bool) -> Vec<bool> {
        let mut flags = Vec::from_iter(
            (0..self.len() as u32).map(|site| self.is_at_origin(SiteId::new(site), in_degrees)),
        );
        self.stray_zeros(in_degrees).iter().for_each(|site| flags[site.index()] = true);
        flags
    }
}

pub(super) fn doubt(sites: &Sites) -> Option<Message> {
    (sites.frame().axes().len() >= 2 && sites.len() > 1).then_some(())?;
    let is_geographic = sites.frame().is_geographic();
    if is_geographic
        && sample(sites).all(|site| sites.spot(site, false) == [0.0; 2])
        && Extent::of(sites).diameter() == 0.0
    {
        return Some("every site stands at 0,0, perhaps for want of a position".into());
    }
    let mut unplaced = sites.stray_zeros(false);
    unplaced.extend(is_geographic.then(|| near_origin(sites)).flatten().unwrap_or_default());
    unplaced.sort_unstable();
    unplaced.dedup();
    let first =
        quoted(&sites.ids().get(*unplaced.first().filter(|_| unplaced.len() < sites.len())?)?);
    let (count, [which, stand, have]) = match unplaced.len() {
        1 => (1, ["", "stands", "has"]),
        count => (count, ["the first is ", "stand", "have"]),
    };
    let what = match unplaced.iter().all(|&site| sites.is_at_origin(site, false)) {
        true => format!("{stand} at or near 0,0"),
        false => format!("{have} a coordinate of 0"),
    };
    Some(message!(
        counted(count, "site"),
        " ({which}{first}) {what}, far from the others, perhaps for want of a position; to leave out such sites, pass ",
        flag::SKIP_UNPLACED
    ))
}

/// The sites at or near 0,0 on the globe, unless the sea around them has its share.
fn near_origin(sites: &Sites) -> Option<Vec<SiteId>> {
    let origin = sites.frame().position(&[Decimal::default(); 3]).ok()?;
    (Extent::of(sites).gap(origin) < NEAR_METRES).then_some(())?;
    let near = distances(sites, origin)
        .filter(|&(_, distance)| distance < SEA_METRES)
        .map(|found| found.0);
    let (unplaced, at_sea): (Vec<_>, Vec<_>) =
        near.partition(|&site| sites.is_at_origin(site, false));
    (at_sea.len() <= 2 * unplaced.len() + 1 && 2 * at_sea.len() < sites.len() - unplaced.len())
        .then_some(unplaced)
}
