//! The sites assigned to each cell (Definition 3.2).

use std::ops::Range;

use hashbrown::HashMap;
use tg_geom::Site;
use tg_geom::plane::Annuli;

/// For each level, the slots whose circles may pass through a neighbour of their cell. A smaller
/// disk misses every neighbour and a larger one covers them all, so a site is in O(1) levels.
pub(super) struct Assigned(HashMap<i32, Vec<u32>>);

impl Assigned {
    pub(super) fn new(sites: &[Site<2>], annuli: &Annuli) -> Self {
        let mut levels: HashMap<i32, Vec<u32>> = HashMap::new();
        for (slot, site) in (0..).zip(sites).filter(|(_, site)| site.radius > 0.0) {
            for level in annuli.lowest_level(site.radius)..=annuli.highest_level(site.radius) {
                levels.entry(level).or_default().push(slot);
            }
        }
        Self(levels)
    }

    /// The sites assigned to the cell of this level that holds `slots`.
    pub(super) fn to(&self, slots: Range<usize>, level: i32) -> &[u32] {
        let all = self.0.get(&level).map_or(&[][..], Vec::as_slice);
        let before = |end: usize| all.partition_point(|&slot| (slot as usize) < end);
        &all[before(slots.start)..before(slots.end)]
    }
}
