//! Proofs that a search would find nothing in a node, for when its box is too coarse to say so.
//!
//! A ring of disks that all just miss a cluster defeats every box test. But the power
//! |s − x|² − r² of the sites s of a node differs between two nearby places x by a term that is
//! linear in s. So its exact minimum at one place bounds it at the other, with an error of the
//! step times the node's size rather than the radius times the node's size.
//!
//! Components, searches, point queries and the greedy spanner all use this one proof.

use super::{Node, SiteTree};
use crate::Site;
use crate::bounds::{Bounds, max, min};
use crate::predicate::distance_squared;

/// Covers the roundings of [`Miss::rules_out`], relative to the squares that enter it.
const MARGIN: f64 = 32.0 * f64::EPSILON;

/// How far a probe is from a link with any site of a node. It stays true as sites leave the node.
///
/// Of a probe and a site of the node, one sends and the other receives. The receiver is given
/// radius 0, so that the two are linked when their squared distance is at most r² + r'².
#[derive(Clone, Copy, Debug)]
pub struct Miss<const D: usize> {
    probe: Site<D>,
    /// The least power of the probe's position with respect to a site of the node.
    least_power: f64,
    is_known_to_miss: bool,
}

impl<const D: usize> Miss<D> {
    pub fn new(probe: Site<D>, sites: impl Iterator<Item = Site<D>>) -> Self {
        let power =
            |s: Site<D>| distance_squared(&s.position, &probe.position) - s.radius * s.radius;
        Self {
            probe,
            least_power: sites.map(power).fold(f64::INFINITY, min),
            is_known_to_miss: false,
        }
    }

    /// For a probe that exact tests found to be linked with none of the sites, however narrowly.
    #[must_use]
    pub fn known_to_miss(self) -> Self {
        Self { is_known_to_miss: true, ..self }
    }

    /// True only if `probe` is linked with no site of the node, whose box is `bounds`.
    #[inline(always)]
    pub fn rules_out(&self, probe: &Site<D>, bounds: &Bounds<D>) -> bool {
        let origin = &self.probe.position;
        let mut approach = 0.0;
        for (axis, origin) in origin.iter().enumerate() {
            let step = probe.position[axis] - origin;
            approach +=
                max(step * (bounds.low[axis] - origin), step * (bounds.high[axis] - origin));
        }
        let (step, reach) =
            (distance_squared(&probe.position, origin), probe.radius * probe.radius);
        let rounding = MARGIN * (bounds.span_squared(&Bounds::point(*origin)) + step + reach);
        self.least_power + step - 2.0 * approach > reach + rounding
            || (self.is_known_to_miss && step == 0.0 && probe.radius <= self.probe.radius)
    }
}

/// One visit to a node costs about as much as scanning this many sites for a [`Miss`].
const SITES_A_VISIT: u32 = 4;

/// A walk to the disks over a point makes fewer visits than this on all the benchmark networks, but
/// for a few. Only further ones count as waste. At 96, the greedy spanner scans needlessly on `beacons`.
const USUAL_WALK: u32 = 128;

/// A part of a walk with fewer visits is not worth a [`Miss`] of its own.
const FEW_VISITS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// Visits below the node since its last scan.
    waste: u32,
    /// Its place in `misses`, from 1.
    miss: u32,
}

/// The [`Miss`] of each node that has earned one, for a series of searches of one tree from nearby
/// places. A node is scanned only once it has wasted as much time as the scan takes, so ordinary
/// input allocates and scans nothing.
#[derive(Clone, Debug, Default)]
pub struct NearMisses<const D: usize> {
    notes: Vec<Note>,
    noted: Vec<u32>,
    misses: Vec<Miss<D>>,
    /// The visits of the current walk, and the nodes of those past [`USUAL_WALK`].
    visits: u32,
    excess: Vec<u32>,
    /// The visits of all walks that have ended.
    pub work: u64,
}

impl<const D: usize> NearMisses<D> {
    /// What is known of the node at `index`.
    #[inline(always)]
    pub fn of(&self, index: usize) -> Option<&Miss<D>> {
        self.misses.get((self.notes.get(index)?.miss as usize).wrapping_sub(1))
    }

    /// Forgets all, in time proportional to what was noted.
    pub fn clear(&mut self) {
        self.noted.drain(..).for_each(|index| self.notes[index as usize] = Note::default());
        self.misses.clear();
    }

    /// Notes that a search from `place` wasted `visits` below the node at `index`. When that pays,
    /// `scan` gives the node a new [`Miss`].
    #[cold]
    #[inline(never)]
    pub fn charge(
        &mut self,
        tree: &SiteTree<D>,
        index: usize,
        visits: u32,
        place: &Bounds<D>,
        scan: &dyn Fn() -> Miss<D>,
    ) {
        let node = &tree.nodes()[index];
        // A miss from inside the box says nothing about the probes around it.
        if node.bounds.gap_squared(place) == 0.0 {
            return;
        }
        self.notes.resize(tree.nodes().len(), Note::default());
        let note = &mut self.notes[index];
        self.noted.extend((note.waste == 0 && note.miss == 0).then_some(index as u32));
        note.waste = note.waste.saturating_add(visits);
        if note.waste < (node.end - node.start) / SITES_A_VISIT {
            return;
        }
        note.waste = 0;
        match self.misses.get_mut((note.miss as usize).wrapping_sub(1)) {
            Some(old) => *old = scan(),
            None => {
                self.misses.push(scan());
                note.miss = self.misses.len() as u32;
            }
        }
    }

    /// Counts a visit of a walk, in any order, to the disks over some points.
    #[inline(always)]
    pub fn visit(&mut self, index: usize) -> Option<&Miss<D>> {
        self.visits += 1;
        if self.visits > USUAL_WALK {
            self.excess.push(index as u32);
        }
        self.of(index)
    }

    /// [`NearMisses::visit`] for one point. False only if no disk of `node` holds it.
    #[inline(always)]
    pub fn may_cover(&mut self, index: usize, node: &Node<D>, point: &[f64; D]) -> bool {
        self.visit(index).is_none_or(|miss| !miss.rules_out(&Site::new(*point, 0.0), &node.bounds))
    }

    /// Ends a walk to `point`, and charges its waste to the nodes above it.
    #[inline(always)]
    pub fn end_walk(&mut self, tree: &SiteTree<D>, point: &[f64; D]) {
        self.work += u64::from(std::mem::take(&mut self.visits));
        if !self.excess.is_empty() {
            self.charge_excess(tree, point);
        }
    }

    #[inline(never)]
    fn charge_excess(&mut self, tree: &SiteTree<D>, point: &[f64; D]) {
        let mut excess = std::mem::take(&mut self.excess);
        excess.sort_unstable();
        self.charge_below(tree, 0, &excess, point);
        excess.clear();
        self.excess = excess;
    }

    /// `visited` are nodes below that at `index`, in order.
    fn charge_below(
        &mut self,
        tree: &SiteTree<D>,
        index: usize,
        visited: &[u32],
        point: &[f64; D],
    ) {
        let node = &tree.nodes()[index];
        let Some([low, high]) = node.children(index).filter(|_| visited.len() >= FEW_VISITS) else {
            return;
        };
        let scan = || Miss::new(Site::new(*point, 0.0), node.slots().map(|slot| tree.site(slot)));
        self.charge(tree, index, visited.len() as u32, &Bounds::point(*point), &scan);
        let (first, second) =
            visited.split_at(visited.partition_point(|&other| (other as usize) < high));
        self.charge_below(tree, low, first, point);
        self.charge_below(tree, high, second, point);
    }
}
