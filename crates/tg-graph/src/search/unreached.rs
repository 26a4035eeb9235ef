//! The site tree with deletion: finds and removes what a stretch of the frontier is linked with.

use std::hint::select_unpredictable;

use fearless_simd::Simd;
use tg_base::with_kernel;
use tg_geom::bounds::max;
use tg_geom::tree::nearby::End;
use tg_geom::tree::{Leaf, Mask, Miss, NO_RADIUS, NearMisses, Node, SiteTree, lanes};

use super::contacts::{Contact, Contacts};
use super::probes::{Group, Member, Probes, Seek};

/// Up to this many fruitless visits in a row are normal, and are not counted as waste.
const USUAL_VISITS: u64 = 24;

/// Sites that were taken, and the slot of the probe that found them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Find {
    pub group: Group,
    pub probe: u32,
}

/// What is left of a node.
#[derive(Clone, Copy, Debug)]
struct Rest {
    /// At least the largest radius left, or [`NO_RADIUS`].
    radius: f64,
    /// The lanes of a leaf that are left.
    left: Mask,
    touched: bool,
}

impl Rest {
    fn whole<const D: usize>(node: &Node<D>) -> Self {
        let left = if node.is_leaf() { (1 << node.slots().len()) - 1 } else { 0 };
        Self { radius: node.max_radius, left, touched: false }
    }
}

/// The sites of a tree that a search has not reached. Its recursion is as deep as the tree, which
/// is at most [`tg_geom::tree::MAX_DEPTH`].
#[derive(Clone, Debug)]
pub(super) struct Unreached<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    rests: Vec<Rest>,
    touched: Vec<u32>,
    misses: NearMisses<D>,
    finds: Vec<Find>,
    /// The work since the last reset: nodes entered, and groups tried on leaves.
    pub visits: u64,
}

impl<'a, const D: usize> Unreached<'a, D> {
    pub fn new(tree: &'a SiteTree<D>) -> Self {
        let rests = tree.nodes().iter().map(Rest::whole).collect();
        Self {
            tree,
            rests,
            touched: Vec::new(),
            misses: NearMisses::default(),
            finds: Vec::new(),
            visits: 0,
        }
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
        self.rests.first().is_none_or(|root| root.radius == NO_RADIUS)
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

    /// Removes and returns all that `probes` seek.
    #[inline(never)]
    pub fn take_linked(&mut self, probes: &Probes<D>) -> &[Find] {
        self.finds.clear();
        if !self.is_empty() {
            with_kernel!(simd => self.visit(simd, probes, 0, (1 << probes.members.len()) - 1));
        }
        &self.finds
    }

    /// Removes and returns all that `groups` seek, given the contacts of each one's leaf. Those
    /// without any are added to `others`.
    #[inline(never)]
    pub fn take_contacts(
        &mut self,
        groups: &[Group],
        seek: Seek,
        contacts: &mut Contacts<D>,
        others: &mut Vec<Group>,
    ) -> &[Find] {
        let (tree, end) =
            (self.tree, if seek == Seek::Senders { End::Sending } else { End::Receiving });
        self.finds.clear();
        with_kernel!(simd => for &group in groups {
            match contacts.of(tree, group.leaf as usize, end) {
                Some(contacts) => self.search_contacts(simd, group, seek, contacts),
                None => others.push(group),
            }
        });
        &self.finds
    }

    #[inline(always)]
    fn search_contacts<S: Simd>(
        &mut self,
        simd: S,
        group: Group,
        seek: Seek,
        contacts: &[Contact],
    ) {
        let (tree, node) = (self.tree, &self.tree.nodes()[group.leaf as usize]);
        let own = (&tree.leaf(node), node.start);
        let ends = |contact: &Contact, left: Mask| match seek {
            Seek::Senders => (group.lanes, left & contact.senders),
            _ => (group.lanes & contact.senders, left),
        };
        let mut open = 0;
        for (at, contact) in contacts.iter().enumerate() {
            let (probes, sought) = ends(contact, self.rests[contact.leaf as usize].left);
            open |= Mask::from((probes != 0) & (sought != 0)) << at;
        }
        for contact in lanes(open).map(|at| &contacts[at]) {
            let index = contact.leaf as usize;
            let (leaf, lanes) =
                (tree.leaf(&tree.nodes()[index]), ends(contact, self.rests[index].left));
            let taken = self.search_lanes(simd, seek, own, (&leaf, contact.leaf), lanes);
            self.take_lanes(index, taken, Seek::Receivers);
        }
    }

    /// Takes what the `active` members of `probes` seek below the node `index`.
    #[inline]
    fn visit<S: Simd>(&mut self, simd: S, probes: &Probes<D>, index: usize, active: Mask) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.visits += 1;
                let Some(children) = self.tree.nodes()[index].children(index) else {
                    return self.search_leaf(simd, probes, index, active);
                };
                let (visits, finds) = (self.visits, self.finds.len());
                // Testing both children first lets their cache misses overlap.
                let first = active & self.hopeful(simd, probes, children[0]);
                let second = active & self.hopeful(simd, probes, children[1]);
                for (child, active) in [(children[0], first), (children[1], second)] {
                    let active = self.without_misses(probes, child, active);
                    if active != 0 {
                        self.visit(simd, probes, child, active);
                    }
                }
                // Sites that were taken by their contacts have left the nodes above them out of date.
                self.refresh(index, children);
                if self.finds.len() == finds && self.visits - visits > USUAL_VISITS {
                    let member = &probes.members[active.trailing_zeros() as usize];
                    self.charge(index, self.visits - visits, probes, member);
                }
            },
        );
    }

    /// The members that the box of the node `index` does not rule out.
    #[inline(always)]
    fn hopeful<S: Simd>(&self, simd: S, probes: &Probes<D>, index: usize) -> Mask {
        let radius = self.rests[index].radius;
        let near = probes.near(simd, &self.tree.nodes()[index].bounds, radius);
        if radius == NO_RADIUS { 0 } else { near }
    }

    /// Those of the `active` members that the node's [`Miss`] does not rule out.
    #[inline(always)]
    fn without_misses(&self, probes: &Probes<D>, index: usize, mut active: Mask) -> Mask {
        if let Some(miss) = self.misses.of(index) {
            let bounds = &self.tree.nodes()[index].bounds;
            for place in lanes(active) {
                let member = &probes.members[place];
                let misses =
                    |lane| miss.rules_out(&probes.as_probe(member.leaf.site(lane)), bounds);
                active ^= Mask::from(lanes(member.lanes).all(misses)) << place;
            }
        }
        active
    }

    #[inline(always)]
    fn search_leaf<S: Simd>(&mut self, simd: S, probes: &Probes<D>, index: usize, active: Mask) {
        let node = &self.tree.nodes()[index];
        let leaf = self.tree.leaf(node);
        let before = self.rests[index].left;
        let mut left = before;
        for member in lanes(active).map(|place| &probes.members[place]) {
            self.visits += 1;
            let lanes = match probes.seek {
                Seek::Senders => (member.lanes, left & leaf.may_meet(simd, &member.bounds)),
                _ => (member.lanes & member.leaf.may_meet(simd, &node.bounds), left),
            };
            left ^= self.search_lanes(
                simd,
                probes.seek,
                (&member.leaf, member.first_slot),
                (&leaf, index as u32),
                lanes,
            );
            if left == 0 {
                break;
            }
        }
        if left != before {
            self.take_lanes(index, before ^ left, probes.seek);
        }
    }

    /// Notes and returns those of the `sought` lanes of a leaf that are linked with `probes`, which are
    /// lanes of the leaf `own`.
    #[inline(always)]
    fn search_lanes<S: Simd>(
        &mut self,
        simd: S,
        seek: Seek,
        (own, first_slot): (&Leaf<D>, u32),
        (leaf, index): (&Leaf<D>, u32),
        (probes, sought): (Mask, Mask),
    ) -> Mask {
        let mut left = sought;
        // Whether a test finds anything is a coin toss, so a find is written first and then kept or not.
        let mut take = |left: &mut Mask, lanes: Mask, probe: u32| {
            self.finds.push(Find {
                group: Group { leaf: index, lanes },
                probe: first_slot.wrapping_add(probe),
            });
            self.finds.truncate(self.finds.len() - usize::from(lanes == 0));
            *left ^= lanes;
        };
        if seek == Seek::Senders {
            for lane in lanes(sought) {
                let heard = own.covered_by(simd, &leaf.site(lane)) & probes;
                take(&mut left, Mask::from(heard != 0) << lane, heard.trailing_zeros());
            }
            return sought ^ left;
        }
        for probe in lanes(probes) {
            let sender = own.site(probe);
            let found = if seek == Seek::Receivers {
                leaf.covered_by(simd, &sender) & left
            } else if seek == Seek::Partners {
                let heard = leaf.covered_by(simd, &sender) & left;
                if heard == 0 { 0 } else { heard & leaf.covering(simd, &sender.position) }
            } else {
                let covers = |lane| sender.covers(&leaf.site(lane).position);
                lanes(left).fold(0, |found, lane| found | Mask::from(covers(lane)) << lane)
            };
            take(&mut left, found, probe as u32);
        }
        sought ^ left
    }

    /// Only a search for sites that send prunes by radius. The others ask just whether any is left.
    #[inline(always)]
    fn take_lanes(&mut self, index: usize, taken: Mask, seek: Seek) {
        let tree = self.tree;
        let rest = self.touch(index);
        rest.left ^= taken;
        rest.radius = match seek {
            Seek::Senders | Seek::Partners => {
                let radii = tree.leaf(&tree.nodes()[index]).radii();
                lanes(rest.left).map(|lane| radii[lane]).fold(NO_RADIUS, max)
            }
            _ => select_unpredictable(rest.left == 0, NO_RADIUS, rest.radius),
        };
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

    /// Notes that `member` found nothing below `index`.
    #[cold]
    #[inline(never)]
    fn charge(&mut self, index: usize, visits: u64, probes: &Probes<D>, member: &Member<D>) {
        let (tree, rests) = (self.tree, &self.rests);
        let scan = || {
            let left = tree.leaves_below(index).flat_map(|(below, node)| {
                lanes(rests[below].left).map(move |lane| tree.site(node.start as usize + lane))
            });
            let probe = probes.as_probe(member.leaf.site(member.lanes.trailing_zeros() as usize));
            let miss = Miss::new(probe, left.map(|site| probes.as_sought(site)));
            miss.known_to_miss()
        };
        self.misses.charge(tree, index, visits as u32, &member.bounds, &scan);
    }
}
