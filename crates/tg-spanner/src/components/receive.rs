//! The end of the walk: from the senders that may reach a leaf to the rows of its pieces.

use fearless_simd::Simd;
use tg_geom::predicate::outer;
use tg_geom::tree::{Leaf, Mask, SiteTree};

use super::inbox::Inbox;
use super::merge::Groups;
use super::pile::Pile;
use super::senders::Senders;

/// The guard runs on a leaf that has taken more links a site than this.
const GUARD: u32 = 3;

/// A sending node with more sites than this is tested against each site of the leaf before it is
/// opened. That keeps a tight crowd of senders from being listed for every leaf on its rim.
const CROWD: usize = 64;

/// Writes the rows of consecutive leaves.
pub(super) struct Receiver<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    groups: &'a Groups,
    inbox: Inbox,
    /// Sending nodes: those to look at, those in reach, and of these the leaves or the others.
    candidates: Vec<u32>,
    in_reach: Pile,
    chosen: Pile,
    /// Sites whose links are still to be noted in the inbox.
    slots: Pile,
    /// Where each piece's row ends in `sources`.
    pub ends: Vec<u32>,
    pub sources: Pile,
}

impl<'a, const D: usize> Receiver<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, groups: &'a Groups) -> Self {
        let [in_reach, chosen, slots, sources] = Default::default();
        let (inbox, candidates, ends) = (Inbox::new(), Vec::new(), Vec::new());
        Self { tree, groups, inbox, candidates, in_reach, chosen, slots, ends, sources }
    }

    /// Appends the rows of the leaf at `index`.
    #[inline(always)]
    pub fn receive<S: Simd>(&mut self, simd: S, index: usize, senders: &Senders<D>) {
        let (tree, groups) = (self.tree, self.groups);
        let target = &tree.nodes()[index];
        let (leaf, pieces) = (tree.leaf(target), groups.pieces_of(index));
        self.inbox.clear();
        for piece in pieces.clone() {
            let slot = target.start as usize + groups.pieces[piece].lanes.trailing_zeros() as usize;
            self.inbox.add(groups.of_slot[slot], slot, groups.pieces[piece].links.into());
        }
        for blanket in &senders.blankets {
            self.inbox.add(blanket.group, blanket.slot as usize, leaf.all());
        }
        self.slots.extend_where(&senders.sites, |sender| (sender.slot, true));
        self.candidates.clone_from(&senders.nodes);
        while !(self.candidates.is_empty() && self.slots.items().is_empty()) {
            self.open(simd, index, &leaf, senders);
        }

        let links: u32 = self.inbox.sources().iter().map(|source| source.lanes.count_ones()).sum();
        if links > GUARD * leaf.all().count_ones() {
            self.inbox.drop_dominated(simd, tree, &leaf);
        }
        for piece in pieces {
            let members = Mask::from(groups.pieces[piece].lanes);
            let own = groups.of_slot[target.start as usize + members.trailing_zeros() as usize];
            // The cycle through a group's pieces keeps the group strongly connected.
            self.sources
                .extend_where(&[groups.next[piece]], |&next| (next, next as usize != piece));
            self.sources.extend_where(self.inbox.sources(), |source| {
                (source.group, (source.lanes & members != 0) & (source.group != own))
            });
            self.ends.push(self.sources.items().len() as u32);
        }
    }

    /// Notes the links from the leaves among the candidates, and replaces the others by their children.
    #[inline(always)]
    fn open<S: Simd>(&mut self, simd: S, index: usize, leaf: &Leaf<'_, D>, senders: &Senders<D>) {
        let (tree, groups) = (self.tree, self.groups);
        let (nodes, target, own) = (tree.nodes(), &tree.nodes()[index], &groups.nodes[index]);
        self.in_reach.clear();
        self.in_reach.extend_where(
            &self.candidates,
            #[inline(always)]
            |&other| {
                let (node, makeup) = (&nodes[other as usize], &groups.nodes[other as usize]);
                let gap = node.bounds.gap_squared(&target.bounds);
                let is_own = (makeup.lead == own.lead) & (own.others_reach < 0.0);
                let is_news =
                    (gap <= makeup.others_reach) | !(is_own | senders.is_settled(makeup.lead));
                (other, (gap <= outer(node.max_radius)) & is_news & (other as usize != index))
            },
        );

        self.candidates.clear();

        self.chosen.clear();
        self.chosen
            .extend_where(self.in_reach.items(), |&other| (other, nodes[other as usize].is_leaf()));
        for &other in self.chosen.items() {
            let node = &nodes[other as usize];
            self.slots.extend_lanes(node.start, tree.leaf(node).may_meet(simd, &target.bounds));
        }
        for &slot in self.slots.items() {
            let slot = slot as usize;
            self.inbox.add(groups.of_slot[slot], slot, leaf.covered_by(simd, &tree.site(slot)));
        }
        self.slots.clear();

        self.chosen.clear();
        self.chosen.extend_where(self.in_reach.items(), |&other| {
            (other, !nodes[other as usize].is_leaf())
        });
        for &other in self.chosen.items() {
            let (other, node) = (other as usize, &nodes[other as usize]);
            if node.slots().len() > CROWD {
                let (makeup, lead) = (&groups.nodes[other], node.lead as usize);
                self.inbox.add(makeup.lead, lead, leaf.covered_by(simd, &tree.site(lead)));
                let unserved = leaf.near(simd, &node.bounds, outer(node.max_radius))
                    & !self.inbox.lanes_of(makeup.lead);
                if unserved | leaf.near(simd, &node.bounds, makeup.others_reach) == 0 {
                    continue;
                }
            }
            self.candidates
                .extend(node.children(other).unwrap_or_default().map(|child| child as u32));
        }
    }
}
