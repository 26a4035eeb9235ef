//! Theorem 2's separator, taken from the graph of crossings itself, for shapes that no curve cuts.
//!
//! One crossing in about √m is a *landmark*, and the crossings nearest to a landmark are its
//! *patch*. A short breadth-first search finds the patch of a crossing whenever it is needed, which
//! stands in for Reingold's algorithm. Contracting the patches leaves a graph that fits in memory.
//! A cut divides that graph in two, and a region is in the separator if its boundary has crossings
//! on both sides. Two neighbours share a crossing, so they are never on opposite sides.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use tg_base::random::mix;

use super::embedding::Embedding;
use crate::marks::Marks;
use crate::planar::SmallGraph;
use crate::reduction::{Placement, Separable, Subgraph};
use crate::view::View;
use crate::workspace::{Buffer, OrStop, Workspace};

/// A search for a landmark gives up after this many times the crossings that it expects to visit.
/// That happens to about one search in e^12.
const PATIENCE: usize = 12;
/// The group of the hubs and the heavy regions, which are in every separator.
const ASIDE: u32 = u32::MAX;

/// Finds the patch of a crossing.
struct Landmarks<'w> {
    embedding: &'w Embedding,
    workspace: &'w Workspace<'w>,
    /// Each run of this many crossings has one landmark, and the run's number is its patch.
    spacing: u32,
    count: u32,
    seen: RefCell<Marks<'w>>,
    /// Some crossings with their patches, since each is asked for by both of its regions and by
    /// each level of the recursion.
    recent: Buffer<'w, Cell<[u32; 2]>>,
}

impl<'w> Landmarks<'w> {
    fn new(embedding: &'w Embedding, workspace: &'w Workspace<'w>) -> Self {
        // A patch costs a few times the bytes of a mark, and the time grows with the spacing.
        let crossings = embedding.links.len() as u32;
        let spacing = (2 * crossings.isqrt() / 3).max(1);
        let (count, seen) = (crossings / spacing + 1, RefCell::new(Marks::new(workspace)));
        let recent = workspace.filled(Cell::new([u32::MAX; 2]), 2 * spacing as usize);
        Self { embedding, workspace, spacing, count, seen, recent }
    }

    fn is_landmark(&self, crossing: u32) -> bool {
        crossing % self.spacing == scatter(crossing / self.spacing, self.spacing)
    }

    fn patch(&self, crossing: u32) -> u32 {
        let entry = &self.recent[scatter(crossing, self.recent.len() as u32) as usize];
        if entry.get()[0] != crossing {
            entry.set([crossing, self.search(crossing)]);
        }
        entry.get()[1]
    }

    /// Ties go to the least landmark, which keeps a patch connected. A component that has no
    /// landmark joins some patch as a whole.
    fn search(&self, start: u32) -> u32 {
        let seen = &mut *self.seen.borrow_mut();
        self.workspace.note_effort(seen.list().len());
        seen.clear();
        seen.insert(start);
        let mut level = 0..1;
        while !level.is_empty() && level.start < PATIENCE * self.spacing as usize {
            let crossings = seen.list()[level.clone()].iter();
            if let Some(landmark) = crossings.filter(|&&other| self.is_landmark(other)).min() {
                return landmark / self.spacing;
            }
            for place in level.clone() {
                for next in self.embedding.links[seen.list()[place] as usize] {
                    if !seen.contains(next) {
                        seen.insert(next);
                    }
                }
            }
            level = level.end..seen.list().len();
        }
        scatter(seen.list().iter().copied().fold(start, u32::min), self.count)
    }
}

/// A number below `bound` that looks random and depends only on `key`.
fn scatter(key: u32, bound: u32) -> u32 {
    (((mix(u64::from(key) + 1) >> 32) * u64::from(bound)) >> 32) as u32
}

/// The graph of regions, cut along the borders of patches.
pub(super) struct PatchCuts<'w> {
    view: &'w View,
    landmarks: Landmarks<'w>,
    /// The weight of a range of regions.
    weight: &'w dyn Fn(Range<u32>) -> u64,
    /// A heavier region has over 1/√m of the weight.
    heaviest: u64,
    contracted: SmallGraph<'w>,
    /// A region's weight is in the patch of its first crossing.
    weights: Buffer<'w, u64>,
}

impl<'w> PatchCuts<'w> {
    /// Contracts the patches, in one pass over the regions. `proceed` may end that early.
    pub fn new(
        view: &'w View,
        embedding: &'w Embedding,
        workspace: &'w Workspace<'w>,
        weight: &'w dyn Fn(Range<u32>) -> u64,
        proceed: &dyn Fn() -> OrStop,
    ) -> OrStop<Self> {
        let landmarks = Landmarks::new(embedding, workspace);
        let patches = landmarks.count as usize;
        let heaviest = weight(view.vertices()) / view.edges().isqrt().max(1) as u64;
        let (contracted, weights) =
            (SmallGraph::new(workspace, patches), workspace.filled(0, patches));
        let mut cuts = Self { view, landmarks, weight, heaviest, contracted, weights };
        for region in view.vertices() {
            workspace.tick(1)?;
            proceed()?;
            if !cuts.is_aside(region) {
                let mut last = cuts.home(region);
                cuts.weights[last as usize] += weight(region..region + 1);
                for &crossing in embedding.around(region).iter().rev() {
                    let patch = cuts.landmarks.patch(crossing);
                    cuts.contracted.join(std::mem::replace(&mut last, patch), patch);
                }
            }
        }
        cuts.contracted.trim();
        Ok(cuts)
    }

    fn is_aside(&self, region: u32) -> bool {
        self.view.neighbours(region).len() >= self.landmarks.embedding.hub_degree
            || (self.weight)(region..region + 1) > self.heaviest
    }

    /// The patch that has a region's weight. Without crossings, any will do.
    fn home(&self, region: u32) -> u32 {
        match self.landmarks.embedding.around(region).first() {
            Some(&crossing) => self.landmarks.patch(crossing),
            None => scatter(region, self.landmarks.count),
        }
    }

    fn patches(&self, region: u32) -> impl Iterator<Item = u32> {
        let crossings = self.landmarks.embedding.around(region).iter();
        crossings.map(|&crossing| self.landmarks.patch(crossing))
    }
}

impl<'w> Separable for PatchCuts<'w> {
    /// The side of each patch.
    type Cut = Buffer<'w, Placement>;

    fn successors(
        &self,
        batch: &mut [u32],
        _: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop {
        self.view.visit_successors(batch, visit)
    }

    /// A region within one patch is in that patch's group. One on a border is a group of its own,
    /// numbered after the patches.
    fn group(&self, region: u32) -> u32 {
        if self.is_aside(region) {
            return ASIDE;
        }
        let home = self.home(region);
        let is_within = self.patches(region).all(|patch| patch == home);
        if is_within { home } else { self.landmarks.count + region }
    }

    /// A patch that separates the others joins a side if the balance allows it, so that only the
    /// regions on its far border are held.
    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Self::Cut> {
        let weight = |patch: u32| piece.contains(patch).then(|| self.weights[patch as usize]);
        let mut sides = self.contracted.separate(&weight)?;
        let mut weights = [0; 3];
        for patch in self.contracted.vertices() {
            weights[sides[patch as usize] as usize] += weight(patch).unwrap_or(0);
        }
        let total: u64 = weights.iter().sum();
        let preferred = usize::from(weights[1] < weights[0]);
        for patch in self.contracted.vertices() {
            if let (Placement::Separator, Some(weight)) = (sides[patch as usize], weight(patch)) {
                let fits = |&side: &usize| 3 * (weights[side] + weight) <= 2 * total;
                if let Some(side) = [preferred, 1 - preferred].into_iter().find(fits) {
                    sides[patch as usize] = Placement::SIDES[side];
                    weights[side] += weight;
                }
            }
        }
        Ok(sides)
    }

    fn side(&self, cut: &Self::Cut, group: u32) -> Placement {
        match group.checked_sub(self.landmarks.count) {
            None => cut[group as usize],
            Some(_) if group == ASIDE => Placement::Separator,
            Some(region) => {
                let side = cut[self.home(region) as usize];
                let agrees = self.patches(region).all(|patch| cut[patch as usize] == side);
                if agrees { side } else { Placement::Separator }
            }
        }
    }
}
