//! The union of disks as grid cells, each disk drawn at its own scale.

use hashbrown::HashSet;

use tg_base::sort::{self, float_key};

use crate::Ball;
use crate::cells::size_class;

/// A cell of the union.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    /// The cell's centre, which lies in one of the disks.
    pub centre: [f64; 2],
    pub area: f64,
}

/// Disjoint cells that stand for the union: those whose centre lies in a disk, with `fineness` to
/// twice as many to that disk's radius. `fineness` is a power of two.
///
/// They lie between the disks shrunk and grown by a constant factor, so their area is within a
/// constant factor of the union's. It takes O(n) time for each size class.
pub(super) fn rasterise(disks: impl Iterator<Item = Ball<2>>, fineness: f64) -> Vec<Patch> {
    let side_of = |disk: &Ball<2>| size_class(disk.radius) / fineness;
    let mut disks: Vec<Ball<2>> = disks.filter(|disk| disk.radius > 0.0).collect();
    sort::by_key(&mut disks, |disk| !float_key(side_of(disk)));

    let key = |cell: [f64; 2]| cell.map(|index| (index + 0.0).to_bits());
    let mut patches = Vec::new();
    let mut coarser: Vec<(f64, HashSet<[u64; 2]>)> = Vec::new();
    for class in disks.chunk_by(|a, b| side_of(a) == side_of(b)) {
        let side = side_of(&class[0]);
        let mut drawn = HashSet::with_capacity(4 * class.len());
        for disk in class {
            let scaled = disk.centre.map(|x| x / side);
            let (home, radius) = (scaled.map(f64::floor), disk.radius / side);
            let steps = radius.ceil() as i32;
            for step in (-steps..=steps).flat_map(|x| (-steps..=steps).map(move |y| [x, y])) {
                let offset = [0, 1].map(|k| f64::from(step[k]) + 0.5 - (scaled[k] - home[k]));
                let cell = [0, 1].map(|k| home[k] + f64::from(step[k]));
                if offset[0].powi(2) + offset[1].powi(2) > radius.powi(2)
                    || !drawn.insert(key(cell))
                {
                    continue;
                }
                let is_hidden = coarser.iter().any(|(larger, cells)| {
                    cells.contains(&key(cell.map(|index| (index * side / larger).floor())))
                });
                if !is_hidden {
                    let within = |k: usize| (offset[k] * side).clamp(-disk.radius, disk.radius);
                    let centre = [0, 1].map(|k| disk.centre[k] + within(k));
                    patches.push(Patch { centre, area: side * side });
                }
            }
        }
        coarser.push((side, drawn));
    }
    patches
}
