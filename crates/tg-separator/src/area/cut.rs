//! A planar separator of the grid cells that hold disks.
//!
//! It is Lipton and Tarjan's, with the grid's columns as levels: a short level on each side of the
//! median, and one cut across the few levels between them.

use hashbrown::{HashMap, HashSet};

use tg_base::sort::{self, float_key};

use super::raster::Patch;
use crate::{Ball, FatObject, Side};

/// The side of each disk, when the levels follow one another along `axis`.
pub(super) fn cut_grid(disks: &[Ball<2>], patches: &[Patch], axis: usize) -> Vec<Side> {
    let across = 1 - axis;
    let largest = disks.iter().map(|disk| disk.radius).fold(0.0, f64::max);
    let cell = if largest > 0.0 { 2.0 * largest } else { 1.0 };
    // Grid line 0 halves the area. This is monotone as rounded, so it keeps apart what is apart.
    let middle = median(patches.iter(), axis);
    let level = |x: f64| (x - middle) / cell;

    let mut occupied = HashSet::new();
    let mut rows_met: HashMap<i64, HashSet<u64>> = HashMap::new();
    for disk in disks.iter().filter(|disk| disk.radius > 0.0) {
        let ((low, high), row) = (disk.bounds(), (disk.centre[across] / cell).floor().to_bits());
        occupied.insert((level(disk.centre[axis]).floor().to_bits(), row));
        // A disk is no wider than a cell, so it meets at most the lines at its two ends.
        for line in [level(low[axis]).ceil(), level(high[axis]).floor()] {
            if level(low[axis]) <= line && line <= level(high[axis]) {
                rows_met.entry(line as i64).or_default().insert(row);
            }
        }
    }
    let short = 2.0 * (occupied.len() as f64).sqrt();
    let [first, last] = [-1, 1].map(|step| {
        let mut line = 0;
        while rows_met.get(&line).is_some_and(|rows| rows.len() as f64 > short) {
            line += step;
        }
        line as f64
    });

    let is_between =
        |patch: &&Patch| first < level(patch.centre[axis]) && level(patch.centre[axis]) < last;
    let crossing = median(patches.iter().filter(is_between), across);
    // Each of the four pieces has at most half of the area.
    let piece = |low: [f64; 2], high: [f64; 2]| {
        let (from, to) = (level(low[axis]), level(high[axis]));
        let between = first < from && to < last;
        [
            to < first,
            from > last,
            between && high[across] < crossing,
            between && low[across] > crossing,
        ]
        .iter()
        .position(|&is_inside| is_inside)
    };
    let mut areas = [0.0; 4];
    for patch in patches {
        if let Some(piece) = piece(patch.centre, patch.centre) {
            areas[piece] += patch.area;
        }
    }
    let sides = share_out(areas);
    let side = |disk: &Ball<2>| {
        let (low, high) = disk.bounds();
        piece(low, high).map_or(Side::Separator, |piece| sides[piece])
    };
    disks.iter().map(side).collect()
}

/// Gives each piece, largest first, to the side that has less. No side gets over 2/3 of the whole.
fn share_out(areas: [f64; 4]) -> [Side; 4] {
    let mut order = [0, 1, 2, 3];
    sort::by_key(&mut order, |&piece| !float_key(areas[piece]));
    let (mut sides, mut lead_of_a) = ([Side::A; 4], 0.0);
    for piece in order {
        if lead_of_a > 0.0 {
            sides[piece] = Side::B;
            lead_of_a -= areas[piece];
        } else {
            lead_of_a += areas[piece];
        }
    }
    sides
}

/// A coordinate with at most half of the area strictly on either side, by repeated selection in
/// O(n); 0 if there are no patches.
fn median<'a>(patches: impl Iterator<Item = &'a Patch>, axis: usize) -> f64 {
    let mut items: Vec<(f64, f64)> = patches.map(|p| (p.centre[axis], p.area)).collect();
    let area = |items: &[(f64, f64)]| items.iter().map(|item| item.1).sum::<f64>();
    let mut wanted = area(&items) / 2.0;
    let mut rest = &mut items[..];
    while rest.len() > 1 {
        let half = rest.len() / 2;
        rest.select_nth_unstable_by(half, |a, b| a.0.total_cmp(&b.0));
        let (lower, upper) = rest.split_at_mut(half);
        let below = area(lower);
        (rest, wanted) = if below > wanted { (lower, wanted) } else { (upper, wanted - below) };
    }
    rest.first().map_or(0.0, |item| item.0)
}
