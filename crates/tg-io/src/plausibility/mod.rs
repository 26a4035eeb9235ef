//! Whether what was read can be what the user meant.
//!
//! Every cell of a file can be a good number and the answer still be wrong: the ranges are in km, the
//! x and y are degrees, or a comma has pushed a row along. Each check here looks for one such sign and
//! gives a notice that names the cause and the option that settles it. None changes a site, and a file
//! that shows no sign costs a check no pass over its rows.

mod degrees;
mod points;
mod ranges;
mod rows;
mod spaces;
mod unplaced;

pub(crate) use ranges::{unlike_ranges, warn_of_thousands};
pub(crate) use rows::{shifted_rows, warn_of_shifted_rows, warn_of_swallowed_rows};
pub(crate) use spaces::warn_of_spaces;
use tg_geom::SiteId;
use tg_geom::bounds::Bounds;

use crate::columns::{Column, Form, Layout, has_numbers};
use crate::rows::Guesses;
use crate::table::{Style, TextTable};
use crate::{ReadOptions, Sites, Unit, with_network};

/// Enough sites for a steady median, and an odd number, so that there is one in the middle.
const SAMPLE: usize = 1001;

/// What a file said about its numbers, which the sites no longer show.
#[derive(Debug, Default)]
pub(crate) struct Clues {
    /// How to name the columns of x and y in an option, unless they are known to be lengths.
    bare_axes: Option<[String; 2]>,
    /// Whether their header speaks of degrees.
    says_degrees: bool,
    /// Whether they are named as those of a map grid, which is in metres.
    is_map_grid: bool,
    has_position_unit: bool,
    has_radius_unit: bool,
    /// The column of radii, with the unit that its header or an option gives it.
    radius: Option<(String, Option<Unit>)>,
    /// The two columns of degrees, if they are plain numbers with others beside them.
    crowded_degrees: Option<[String; 2]>,
}

impl Clues {
    pub fn new(
        table: &TextTable,
        layout: &Layout,
        guesses: Guesses,
        options: &ReadOptions,
    ) -> Self {
        let [x, y, ..] = layout.position[..] else { return Self::default() };
        let name = &table.names[x.index];
        let has_position_unit = x.is_angle()
            || options.position_unit.is_some()
            || name.unit.is_some()
            || matches!(x.form, Form::InUnits(_));
        let axes = [x, y].map(|column| table.argument(column.index));
        let is_crowded = |column: &Column| {
            let next = column.index + 1;
            let is_free = next < table.names.len() && layout.all().all(|other| other.index != next);
            column.form == Form::Number && is_free && has_numbers(table, next)
        };
        Self {
            crowded_degrees: (x.is_angle() && [x, y].iter().all(is_crowded)).then(|| axes.clone()),
            bare_axes: (!has_position_unit && name.other_unit.is_none() && x.index != y.index)
                .then_some(axes),
            says_degrees: name.is_degrees,
            is_map_grid: name.axis.as_ref().is_some_and(|axis| axis.style != Style::Plain),
            has_position_unit,
            has_radius_unit: layout.radius_unit.is_some() || guesses.radius_has_unit,
            radius: layout.radius.map(|column| (table.title(column.index), layout.radius_unit)),
        }
    }
}

/// The warnings about the sites as they came out. Only those of a file have `clues`.
pub(crate) fn doubts(sites: &Sites, clues: Option<&Clues>, options: &ReadOptions) -> Vec<String> {
    let mut doubts = Vec::from_iter(unplaced::doubt(sites));
    if let Some(clues) = clues {
        doubts.extend(degrees::are_whole(sites, clues));
        if sites.model().listed_links().is_none() {
            doubts.extend(degrees::under_x_and_y(sites, clues));
            let bare_length = ranges::bare_length(sites, clues, options);
            doubts.extend(bare_length.or_else(|| ranges::too_small(sites, clues, options)));
        }
    }
    doubts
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
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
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
