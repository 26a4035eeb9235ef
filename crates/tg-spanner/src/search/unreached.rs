//! The site tree with deletion: finds and removes what a leaf of the frontier is linked with.

use fearless_simd::Simd;
use tg_geom::Site;
use tg_geom::bounds::{Bounds, max};
use tg_geom::predicate::outer;
use tg_geom::tree::{Leaf, Mask, Node, SiteTree, lanes};
use tg_geom::with_kernel;

use super::miss::Miss;

/// The radius of a node that has no sites left.
const EMPTY: f64 = -1.0;

const NO_MISS: u32 = u32::MAX;

/// A fruitless visit of up to this many nodes is normal, and is not counted as waste.
const USUAL_VISITS: u32 = 24;

/// One visit to a node costs about as much as scanning this many sites for a [`Miss`].
const SITES_A_VISIT: u32 = 4;

/// What a probe looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seek {
    /// The sites of its own network that lie in its disk.
    Receivers,
    /// The sites whose disks hold it.
    Senders,
    /// The positions of another network that lie in its disk.
    Points,
}

/// Some of the sites of a leaf.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub leaf: u32,
    pub lanes: Mask,
}

/// Sites that were taken, and the slot of the probe that found them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Find {
    pub group: Group,
    pub probe: u32,
}

/// What is left of a node.
#[derive(Clone, Copy, Debug)]
struct Rest {
    /// At least the largest radius left, or [`EMPTY`].
    radius: f64,
    /// The lanes of a leaf that are gone.
    taken: Mask,
    /// Fruitless visits below this node since its last scan.
    waste: u32,
    miss: u32,
    touched: bool,
}

impl Rest {
    fn whole<const D: usize>(node: &Node<D>) -> Self {
        Self { radius: node.max_radius, taken: 0, waste: 0, miss: NO_MISS, touched: false }
    }
}

/// A group of the frontier, ready to go down the tree together.
struct Probes<'a, const D: usize> {
    leaf: Leaf<'a, D>,
    first_slot: u32,
    bounds: Bounds<D>,
    max_radius: f64,
    seek: Seek,
}

impl<const D: usize> Probes<'_, D> {
    /// A probe, with radius 0 if it receives.
    #[inline(always)]
    fn get(&self, lane: usize) -> Site<D> {
        let site = self.leaf.site(lane);
        Site::new(site.position, if self.seek == Seek::Senders { 0.0 } else { site.radius })
    }
}

/// The sites of a tree that a search has not reached. Its recursion is as deep as the tree, which
/// is at most [`tg_geom::tree::MAX_DEPTH`].
#[derive(Clone, Debug)]
pub(super) struct Unreached<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    rests: Vec<Rest>,
    touched: Vec<u32>,
    misses: Vec<Miss<D>>,
    finds: Vec<Find>,
    /// The nodes entered since the last reset.
    pub visits: u64,
}

impl<'a, const D: usize> Unreached<'a, D> {
    pub fn new(tree: &'a SiteTree<D>) -> Self {
        let rests = tree.nodes().iter().map(Rest::whole).collect();
        Self { tree, rests, touched: Vec::new(), misses: Vec::new(), finds: Vec::new(), visits: 0 }
    }

    /// Puts every site back, in time proportional to the nodes that changed.
    pub fn reset(&mut self) {
        for index in self.touched.drain(..) {
            self.rests[index as usize] = Rest::whole(&self.tree.nodes()[index as usize]);
        }
        self.misses.clear();
        self.visits = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.rests.first().is_none_or(|root| root.radius == EMPTY)
    }

    /// Removes the site in `slot`, which lies below the node `index`.
    pub fn take_slot(&mut self, index: usize, slot: u32) -> Group {
        let node = &self.tree.nodes()[index];
        let Some(children) = node.children(index) else {
            let lanes = 1 << (slot - node.start);
            self.take_lanes(index, lanes, Seek::Senders);
            return Group { leaf: index as u32, lanes };
        };
        let side = usize::from(slot >= self.tree.nodes()[children[1]].start);
        let group = self.take_slot(children[side], slot);
        self.refresh(index, children);
        group
    }

    /// Removes and returns all that the sites of `group`, in the tree `from`, seek.
    pub fn take_linked(&mut self, from: &SiteTree<D>, group: Group, seek: Seek) -> &[Find] {
        self.finds.clear();
        let node = &from.nodes()[group.leaf as usize];
        let (leaf, first_slot) = (from.leaf(node), node.start);
        let mut probes = Probes { leaf, first_slot, bounds: Bounds::EMPTY, max_radius: 0.0, seek };
        for site in lanes(group.lanes).map(|lane| leaf.site(lane)) {
            probes.bounds.include(&site.position);
            probes.max_radius = max(probes.max_radius, site.radius);
        }
        if !self.is_empty() {
            with_kernel!(simd => self.enter(simd, &probes, 0, group.lanes));
        }
        &self.finds
    }

    /// Takes what the `active` probes seek below the node `index`.
    #[inline(always)]
    fn enter<S: Simd>(&mut self, simd: S, probes: &Probes<D>, index: usize, mut active: Mask) {
        let rest = &self.rests[index];
        if rest.radius == EMPTY {
            return;
        }
        let node = &self.tree.nodes()[index];
        let gap = node.bounds.gap_squared(&probes.bounds);
        let receives = probes.seek == Seek::Senders;
        if gap > outer(if receives { rest.radius } else { probes.max_radius }) {
            return;
        }
        if gap > 0.0 && !receives {
            active &= probes.leaf.may_meet(simd, &node.bounds);
        }
        if let Some(miss) = self.misses.get(rest.miss as usize) {
            for lane in lanes(active) {
                active ^= Mask::from(miss.rules_out(&probes.get(lane), &node.bounds)) << lane;
            }
        }
        if active != 0 {
            self.visit(simd, probes, index, active, gap > 0.0);
        }
    }

    #[inline]
    fn visit<S: Simd>(
        &mut self,
        simd: S,
        probes: &Probes<D>,
        index: usize,
        active: Mask,
        apart: bool,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.visits += 1;
                let Some(children) = self.tree.nodes()[index].children(index) else {
                    return self.search_leaf(simd, probes, index, active);
                };
                let (visits, finds) = (self.visits, self.finds.len());
                self.enter(simd, probes, children[0], active);
                self.enter(simd, probes, children[1], active);
                let visits = (self.visits - visits) as u32;
                if self.finds.len() > finds {
                    self.refresh(index, children);
                } else if apart && visits > USUAL_VISITS {
                    self.charge(index, visits, probes, active.trailing_zeros() as usize);
                }
            },
        );
    }

    #[inline(always)]
    fn search_leaf<S: Simd>(&mut self, simd: S, probes: &Probes<D>, index: usize, active: Mask) {
        let leaf = self.tree.leaf(&self.tree.nodes()[index]);
        let mut left = leaf.all() & !self.rests[index].taken;
        if probes.seek == Seek::Senders {
            left &= leaf.may_meet(simd, &probes.bounds);
        }
        let before = left;
        for lane in lanes(active) {
            if left == 0 {
                break;
            }
            let probe = probes.leaf.site(lane);
            let found = match probes.seek {
                Seek::Receivers => leaf.covered_by(simd, &probe) & left,
                Seek::Senders => leaf.covering(simd, &probe.position) & left,
                Seek::Points => lanes(left).fold(0, |found, point| {
                    found | Mask::from(probe.covers(&leaf.site(point).position)) << point
                }),
            };
            if found != 0 {
                let group = Group { leaf: index as u32, lanes: found };
                self.finds.push(Find { group, probe: probes.first_slot + lane as u32 });
                left ^= found;
            }
        }
        if left != before {
            self.take_lanes(index, before ^ left, probes.seek);
        }
    }

    #[inline(always)]
    fn take_lanes(&mut self, index: usize, taken: Mask, seek: Seek) {
        let leaf = self.tree.leaf(&self.tree.nodes()[index]);
        let rest = self.touch(index);
        rest.taken |= taken;
        let left = leaf.all() & !rest.taken;
        // Only a search for senders prunes by radius. The others ask just whether any site is left.
        if left == 0 || seek == Seek::Senders {
            rest.radius = lanes(left).map(|lane| leaf.site(lane).radius).fold(EMPTY, max);
        }
    }

    #[inline(always)]
    fn refresh(&mut self, index: usize, [first, second]: [usize; 2]) {
        let radius = max(self.rests[first].radius, self.rests[second].radius);
        if radius != self.rests[index].radius {
            self.touch(index).radius = radius;
        }
    }

    #[inline(always)]
    fn touch(&mut self, index: usize) -> &mut Rest {
        let rest = &mut self.rests[index];
        if !std::mem::replace(&mut rest.touched, true) {
            self.touched.push(index as u32);
        }
        rest
    }

    /// Notes that the probe in `lane` found nothing below `index`. Once the node has wasted as
    /// much time as a scan of its sites takes, that scan gives it a new [`Miss`].
    #[cold]
    fn charge(&mut self, index: usize, visits: u32, probes: &Probes<D>, lane: usize) {
        let (tree, node) = (self.tree, &self.tree.nodes()[index]);
        let rest = self.touch(index);
        rest.waste = rest.waste.saturating_add(visits);
        if rest.waste < (node.end - node.start) / SITES_A_VISIT {
            return;
        }
        rest.waste = 0;
        let below = tree.nodes()[index..].iter().take_while(|below| below.start < node.end);
        let leaves = below.zip(&self.rests[index..]).filter(|(below, _)| below.is_leaf());
        let left = leaves.flat_map(|(below, rest)| {
            let leaf = tree.leaf(below);
            lanes(leaf.all() & !rest.taken).map(move |lane| leaf.site(lane))
        });
        let sends = probes.seek == Seek::Senders;
        let left = left.map(|site| Site::new(site.position, if sends { site.radius } else { 0.0 }));
        let miss = Miss::new(probes.get(lane), left);
        if let Some(old) = self.misses.get_mut(self.rests[index].miss as usize) {
            *old = miss;
        } else {
            self.rests[index].miss = self.misses.len() as u32;
            self.misses.push(miss);
        }
    }
}
