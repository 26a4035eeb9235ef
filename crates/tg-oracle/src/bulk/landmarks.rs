//! The hops between every site and a few *landmarks* on the rim of the network.
//!
//! If a landmark is 40 hops before v and 70 before t, then v is at least 30 hops from t; and likewise
//! for a landmark after both (Goldberg and Harrelson, 2005). In the plane some landmark lies nearly
//! in line with any pair, so the best of these bounds is the answer or just below it.

use tg_base::parallel::join;
use tg_base::prefetch::prefetch;
use tg_geom::SiteId;
use tg_graph::{BfsTree, LinkBlocks};

/// The landmarks of each direction. A site's hops for them fill a cache line.
const LANDMARKS: usize = 32;

/// The searches of the whole network that choosing and measuring them takes.
pub(super) const SEARCHES: usize = 2 * (LANDMARKS + 1);

/// The two tables, and what the choice works in.
pub(super) const BYTES_A_SITE: usize = 2 * size_of::<Hops>() + 32;

/// Stands for this many hops or more, and for no path. A bound from such a count is still a bound.
const FAR: u16 = u16::MAX;

/// Shows a search of the whole network from a root, backward or not, to its last argument.
pub(crate) type SearchAll<'a> = &'a (dyn Fn(SiteId, bool, &mut dyn FnMut(&BfsTree)) + Sync);

/// The hops between a site and each landmark of one direction.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Hops([u16; LANDMARKS]);

/// Both tables are by slot.
pub(super) struct Landmarks {
    from: Vec<Hops>,
    to: Vec<Hops>,
}

/// The rows of a target.
pub(super) struct Goal {
    from: Hops,
    to: Hops,
}

impl Landmarks {
    /// They are chosen in the component of `seed`, so that each reaches much and is reached by much.
    pub fn new(links: &LinkBlocks, search: SearchAll<'_>, seed: SiteId) -> Self {
        let (mut ahead, mut component) = (vec![false; links.slots.len()], Vec::new());
        search(seed, false, &mut |tree| {
            tree.reached().iter().for_each(|site| ahead[site.index()] = true);
        });
        search(seed, true, &mut |tree| {
            component.extend(tree.reached().iter().filter(|site| ahead[site.index()]));
        });
        let measure = |reverse| measure(links, search, &component, reverse);
        let (from, to) = join(|| measure(false), || measure(true));
        Self { from, to }
    }

    /// No path goes on through a target that does not relay, so the landmarks after it say nothing.
    pub fn goal(&self, slot: u32, relays: bool) -> Goal {
        let to = if relays { self.to[slot as usize] } else { Hops([FAR; LANDMARKS]) };
        Goal { from: self.from[slot as usize], to }
    }

    /// The best and the sum of the bounds on the hops from the relay in `slot` to the goal. Along a
    /// link the best falls by 1 at most. The sum tells apart sites that are equally many hops away,
    /// since each landmark rounds their distances at another place.
    #[inline(always)]
    pub fn bounds(&self, slot: u32, goal: &Goal) -> (u16, u16) {
        let (from, to) = (&self.from[slot as usize], &self.to[slot as usize]);
        let (mut best, mut sum) = (0, 0u16);
        for landmark in 0..LANDMARKS {
            let before = goal.from.0[landmark].saturating_sub(from.0[landmark]);
            let after = to.0[landmark].saturating_sub(goal.to.0[landmark]);
            best = best.max(before.max(after));
            // It only orders a search, so an overflow costs time and no answer.
            sum = sum.wrapping_add(before.max(after));
        }
        (best, sum)
    }

    #[inline(always)]
    pub fn prefetch(&self, slot: u32) {
        prefetch(&self.from, slot as usize);
        prefetch(&self.to, slot as usize);
    }
}

/// The table of one direction. `component` is by hops from the seed, so its last site is on the rim.
fn measure(
    links: &LinkBlocks,
    search: SearchAll<'_>,
    component: &[SiteId],
    reverse: bool,
) -> Vec<Hops> {
    let mut table = vec![Hops([FAR; LANDMARKS]); links.slots.len()];
    let (mut nearest, mut sums) = (vec![f32::MAX; component.len()], vec![0.0; component.len()]);
    let mut next = component.len() - 1;
    for landmark in 0..LANDMARKS {
        search(component[next], reverse, &mut |tree| {
            for (site, &slot) in (0..).map(SiteId::new).zip(&links.slots) {
                let hops = tree.hops(site).and_then(|hops| u16::try_from(hops).ok());
                table[slot as usize].0[landmark] = hops.unwrap_or(FAR);
            }
            for (place, &site) in component.iter().enumerate() {
                let hops = tree.hops(site).unwrap_or(0) as f32;
                nearest[place] = nearest[place].min(hops);
                sums[place] += hops;
            }
        });
        next = farthest_on_the_rim(&nearest, &sums);
    }
    table
}

/// The site farthest from its `nearest` landmark is often in the middle, where it is in line with
/// few pairs. The `sums` of the hops to all landmarks are least there, so they tell the rim.
fn farthest_on_the_rim(nearest: &[f32], sums: &[f32]) -> usize {
    let middle = sums.iter().copied().fold(f32::MAX, f32::min);
    let (mut best, mut best_score) = (0, 0.0);
    for (place, (nearest, sum)) in nearest.iter().zip(sums).enumerate() {
        let score = nearest * (1.0 + sum - middle);
        if score > best_score {
            (best, best_score) = (place, score);
        }
    }
    best
}
