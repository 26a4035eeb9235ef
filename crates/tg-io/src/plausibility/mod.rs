//! Whether what was read can be what the user meant.
//!
//! Every cell of a file can be a good number and the answer still be wrong: the ranges are in km, or
//! the x and y are degrees. Each check here looks for one such sign and
//! gives a notice that names the cause and the option that settles it. None changes a site.

mod degrees;
mod points;
mod ranges;

mod unplaced;

pub(crate) use ranges::unlike_ranges;
use tg_base::sort;
use tg_geom::SiteId;
use tg_geom::bounds::Bounds;

use tg_read::Clues;

use crate::Message;
use crate::{ReadOptions, Sites, with_network};

/// Enough sites for a steady median, and an odd number, so that there is one in the middle.
const SAMPLE: usize = 1001;

/// The warnings about the sites as they came out. Only those of a file have `clues`.
pub(crate) fn doubts(sites: &Sites, clues: Option<&Clues>, options: &ReadOptions) -> Vec<Message> {
    let mut doubts = Vec::from_iter(unplaced::doubt(sites));
    if let Some(clues) = clues {
        doubts.extend(degrees::are_whole(sites, clues));
        if sites.has_ranges() || sites.radios.is_some() {
            doubts.extend(degrees::under_x_and_y(sites, clues));
            let bare_length = ranges::bare_length(sites, clues, options);
            doubts.extend(bare_length.or_else(|| ranges::too_small(sites, clues, options)));
        }
    }
    doubts
}

impl Sites {
    /// Whether sites from bare numbers would get the doubt that x and y are degrees.
    #[doc(hidden)]
    pub fn look_like_degrees(&self) -> bool {
        let clues = Clues { bare_axes: Some(["x", "y"].map(String::from)), ..Clues::default() };
        degrees::under_x_and_y(self, &clues).is_some()
    }
}

/// Evenly spaced sites.
fn sample(sites: &Sites) -> impl Iterator<Item = SiteId> + Clone + use<> {
    (0..sites.len() as u32).step_by(sites.len().div_ceil(SAMPLE).max(1)).map(SiteId::new)
}

/// The median radius, in the user's unit.
fn typical_radius(sites: &Sites) -> f64 {
    median(sample(sites).filter_map(|site| sites.radius(site)))
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    quantiles(values, [0.5])[0]
}

/// For each of `shares`, the value that so many of `values` are below, or 0 if there are none.
fn quantiles<const N: usize>(values: impl Iterator<Item = f64>, shares: [f64; N]) -> [f64; N] {
    let mut values = Vec::from_iter(values);
    sort::by_key(&mut values, |&value| sort::float_key(value));
    shares.map(|share| values.get((share * values.len() as f64) as usize).copied().unwrap_or(0.0))
}

/// The extent of a network in its own numbers, with 0 on the axes that it does not have.
struct Extent {
    bounds: Bounds<3>,
    largest_radius: f64,
}

impl Extent {
    fn of(sites: &Sites) -> Self {
        with_network!(sites.network(), |network| {
            let [low, high] =
                [&network.bounds().low, &network.bounds().high].map(|corner| padded(corner));
            Self { bounds: Bounds { low, high }, largest_radius: network.radii().high[0] }
        })
    }

    fn diameter(&self) -> f64 {
        self.bounds.diameter_squared().sqrt()
    }

    /// The distance from the box of the sites.
    fn gap(&self, point: [f64; 3]) -> f64 {
        self.bounds.gap_squared(&Bounds::point(point)).sqrt()
    }
}

fn padded(position: &[f64]) -> [f64; 3] {
    std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0))
}

/// The distance of each site from `point`, in the numbers of the network.
fn distances(sites: &Sites, point: [f64; 3]) -> impl Iterator<Item = (SiteId, f64)> {
    (0..sites.len() as u32).map(SiteId::new).filter_map(move |site| {
        let squares = sites.position(site)?.iter().zip(point).map(|(a, b)| (a - b) * (a - b));
        Some((site, squares.sum::<f64>().sqrt()))
    })
}
