//! Loading: checks that disks are pennies, and orders them along both axes.

use std::collections::BTreeSet;

use tg_geom::predicate::distance_squared;
use tg_geom::{Site, check_coordinate, check_radius};

use super::Pennies;
use crate::InputError;
use crate::error::check_values;
use crate::geometry::{Point, order_along};
use crate::view::{View, check_arcs};

/// Two contacts can cross only if one is √2 times as long as some pair is apart, which takes a
/// tolerance of 0.17. So the drawing on the centres is plane.
const MOST_TOLERANCE: f64 = 0.1;

pub(crate) fn load(
    disks: &[Site<2>],
    arcs: &[[u32; 2]],
    tolerance: f64,
) -> Result<(View, Pennies), InputError> {
    if !(0.0..=MOST_TOLERANCE).contains(&tolerance) {
        return Err(InputError::Tolerance { value: tolerance });
    }
    check_arcs(disks.len(), arcs)?;
    let diameter = common_diameter(disks, tolerance)?;
    let given: Vec<Point> = disks.iter().map(|disk| disk.position).collect();
    let order = order_along(&given, 0);
    let centres: Box<[Point]> = order.iter().map(|&vertex| given[vertex as usize]).collect();
    let by_height = order_along(&centres, 1).into_boxed_slice();

    if let Some(pair) = close_pair(&centres, &by_height, diameter * (1.0 - tolerance)) {
        let [a, b] = pair.map(|penny| order[penny as usize]);
        return Err(InputError::Overlap { pennies: [a.min(b), a.max(b)] });
    }
    let longest = diameter * (1.0 + tolerance);
    let touch = |&[from, to]: &[u32; 2]| {
        Site::new(given[from as usize], longest).covers(&given[to as usize])
    };
    match arcs.iter().find(|arc| !touch(arc)) {
        Some(&arc) => Err(InputError::Apart { arc }),
        None => Ok((View::new(&order, arcs), Pennies { centres, by_height, longest })),
    }
}

/// The smallest radius plus the largest.
fn common_diameter(disks: &[Site<2>], tolerance: f64) -> Result<f64, InputError> {
    let (mut smallest, mut largest) = (0, 0);
    let radius = |vertex: u32| disks.get(vertex as usize).map_or(1.0, |disk| disk.radius);
    for (vertex, disk) in (0..).zip(disks) {
        check_values(vertex, &disk.position, check_coordinate)?;
        check_values(vertex, &[disk.radius], check_radius)?;
        if disk.radius == 0.0 {
            return Err(InputError::ZeroRadius { vertex });
        }
        smallest = if disk.radius < radius(smallest) { vertex } else { smallest };
        largest = if disk.radius > radius(largest) { vertex } else { largest };
    }
    let pennies = [smallest, largest];
    let radii = pennies.map(radius);
    if radii[1] > radii[0] * (1.0 + tolerance) {
        return Err(InputError::UnequalRadii { pennies, radii });
    }
    Ok(radii[0] + radii[1])
}

/// Two centres less than `least` apart. It sweeps along x, with the nearby ones ordered by y.
fn close_pair(centres: &[Point], by_height: &[u32], least: f64) -> Option<[u32; 2]> {
    let mut ranks = vec![0; centres.len()];
    by_height.iter().enumerate().for_each(|(rank, &penny)| ranks[penny as usize] = rank);
    let (mut nearby, mut oldest) = (BTreeSet::new(), 0);
    for (penny, centre) in centres.iter().enumerate() {
        while centre[0] - centres[oldest][0] > least {
            nearby.remove(&ranks[oldest]);
            oldest += 1;
        }
        let at = |rank: usize| &centres[by_height[rank] as usize];
        let is_level = |&&rank: &&usize| (at(rank)[1] - centre[1]).abs() <= least;
        let above = nearby.range(ranks[penny]..).take_while(is_level);
        let below = nearby.range(..ranks[penny]).rev().take_while(is_level);
        let is_close = |&&rank: &&usize| distance_squared(at(rank), centre) < least * least;
        if let Some(&rank) = above.chain(below).find(is_close) {
            return Some([by_height[rank], penny as u32]);
        }
        nearby.insert(ranks[penny]);
    }
    None
}
