//! Degrees that were taken for lengths, and degrees that may have lost their minutes.

use tg_geom::bounds::Bounds;
use tg_read::message;

use super::{Clues, sample, typical_radius};
use crate::{Message, Sites, flag};

/// Few radios reach less than this many metres, and few made-up examples have a larger radius.
pub(super) const RADIO_METRES: f64 = 20.0;
/// Whole numbers are seldom degrees, so they take a radius far beyond their extent of 360.
const WHOLE_DEGREES_RADIUS: f64 = 500.0;
/// Degrees need this many decimals to place a mast, and lengths seldom have them.
const DEGREE_DECIMALS: i32 = 4;
/// Ranges in km are at least this share of the width of a country in degrees.
const KM_SHARE: f64 = 0.05;

/// Degrees under the names x and y would give an answer, and a wrong one.
pub(super) fn under_x_and_y(sites: &Sites, clues: &Clues) -> Option<Message> {
    let [x, y] = clues.bare_axes.as_ref().filter(|_| sites.len() > 1)?;
    let places = sample(sites).filter_map(|site| sites.coordinates(site)).map(|[x, y, _]| [x, y]);
    // Sites at 0,0 may be there for want of a position.
    let bounds = Bounds::of(places.clone().filter(|&place| place != [0.0; 2]));
    let [x_reach, y_reach] = [0, 1].map(|axis| bounds.high[axis].max(-bounds.low[axis]));
    let fits_globe = x_reach.max(y_reach) <= 180.0 && x_reach.min(y_reach) <= 90.0;
    if !fits_globe && !clues.says_degrees {
        return None;
    }
    let has_decimals = |count: i32| {
        let rest = |value: f64| value * 10f64.powi(count - 1);
        places.clone().flatten().any(|value| (rest(value) - rest(value).round()).abs() > 1e-6)
    };
    let (radius, extent) = (typical_radius(sites), bounds.diameter_squared().sqrt());
    let covers_all = radius > Bounds::of(places.clone()).diameter_squared().sqrt();
    let looks_like_metres = (radius >= RADIO_METRES || clues.has_radius_unit)
        && (has_decimals(1) || radius >= WHOLE_DEGREES_RADIUS);
    // A plan of a room or a made-up example lies around the origin, and a region of the globe does not.
    let is_off_origin =
        extent > 0.0 && bounds.gap_squared(&Bounds::point([0.0; 2])).sqrt() > 2.0 * extent;
    let looks_like_region = (radius > extent && has_decimals(2))
        || (has_decimals(DEGREE_DECIMALS) && (radius > KM_SHARE * extent || clues.has_radius_unit));
    let is_doubtful = (covers_all && looks_like_metres) || (is_off_origin && looks_like_region);
    let [lon, lat] = if y_reach > 90.0 { [y, x] } else { [x, y] };
    let other_order = (x_reach.max(y_reach) <= 90.0)
        .then(|| message!(", or if {x} is the latitude, ", flag::LAT.with(x), flag::LON.with(y)));
    (clues.says_degrees || is_doubtful).then(|| {
        message!(
            "{x} and {y} look like degrees and the radii like lengths; if they are, pass ",
            flag::LON.with(lon),
            flag::LAT.with(lat),
            other_order
        )
    })
}

/// Whole degrees are 100 km apart, so numbers beside them may be minutes under unknown names.
pub(super) fn are_whole(sites: &Sites, clues: &Clues) -> Option<Message> {
    let [lon, lat] = clues.crowded_degrees.as_ref().filter(|_| sites.len() > 1)?;
    let mut degrees = sample(sites).filter_map(|site| sites.coordinates(site)).flatten();
    degrees.all(|angle| (angle - angle.round()).abs() < 1e-9).then(|| {
        message!(
            "{lon} and {lat} hold only whole degrees; if the columns after them are \
             minutes and seconds, call those lon_min, lon_sec, lat_min and lat_sec, or \
             name others with ",
            flag::LON,
            " and ",
            flag::LAT
        )
    })
}
