//! The end of the walk: from the senders that may reach a block to the rows of its pieces.

use fearless_simd::Simd;
use tg_geom::predicate::outer;
use tg_geom::tree::{Leaf, Mask, Node, SiteTree};

use super::buffer::Buffer;
use super::inbox::Inbox;
use super::merge::Groups;
use super::senders::Senders;
use super::sending_leaves::SendingLeaves;

/// The guard runs on a leaf that has taken more links a site than this. It costs the square of the
/// number of sources, which is more than Tarjan's algorithm spends on fewer links.
const GUARD: u32 = 3;

/// A sending node with more sites than this is not opened for a whole block, and for a leaf only
/// after a test against each of its sites. That keeps a tight crowd of senders from being listed
/// for every leaf on its rim.
const CROWD: usize = 256;

/// Writes the rows of consecutive leaves.
pub(super) struct Receiver<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    groups: &'a Groups,
    inbox: Inbox,
    /// The senders of the block: its leaves, and the nodes of more than [`CROWD`] sites.
    sending_leaves: SendingLeaves<D>,
    crowds: Vec<u32>,
    /// Sending nodes: those to look at, those in reach, and of these the leaves and the others.
    candidates: Vec<u32>,
    in_reach: Buffer,
    leaves: Buffer,
    branches: Buffer,
    /// Sites whose links are still to be noted in the inbox.
    slots: Buffer,
    /// Where each piece's row ends in `sources`.
    pub ends: Vec<u32>,
    pub sources: Buffer,
}

impl<'a, const D: usize> Receiver<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, groups: &'a Groups) -> Self {
        let [in_reach, leaves, branches, slots, sources] = Default::default();
        let [crowds, candidates, ends] = Default::default();
        let (inbox, sending_leaves) = (Inbox::new(), SendingLeaves::default());
        Self {
            tree,
            groups,
            inbox,
            sending_leaves,
            crowds,
            candidates,
            in_reach,
            leaves,
            branches,
            slots,
            ends,
            sources,
        }
    }

    /// Appends the rows of the leaves below the node at `block`.
    #[inline(always)]
    pub fn receive<S: Simd>(&mut self, simd: S, block: usize, senders: &Senders<D>) {
        let nodes = self.tree.nodes();
        self.find_sending_leaves(block, senders);
        let below = nodes
            .iter()
            .enumerate()
            .skip(block)
            .take_while(|(_, node)| node.start < nodes[block].end);
        for (index, node) in below.filter(|(_, node)| node.is_leaf()) {
            let leaf = self.tree.leaf(node);
            self.gather(simd, index, &leaf, senders);
            self.write_rows(simd, index, &leaf);
        }
    }

    /// Opens the sending nodes down to the leaves and the crowds that may reach the block.
    #[inline(always)]
    fn find_sending_leaves(&mut self, block: usize, senders: &Senders<D>) {
        let nodes = self.tree.nodes();
        self.crowds.clear();
        self.leaves.clear();
        self.candidates.clone_from(&senders.nodes);
        while !self.candidates.is_empty() {
            self.sift(block, senders);
            for &other in self.branches.items() {
                let node = &nodes[other as usize];
                if node.slots().len() > CROWD {
                    self.crowds.push(other);
                } else {
                    self.candidates.extend(children(node, other));
                }
            }
        }
        self.sending_leaves.fill(self.leaves.items(), (nodes, &self.groups.nodes), |group| {
            senders.is_settled(group)
        });
    }

    /// Fills the inbox with the links into the leaf at `index`.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, index: usize, leaf: &Leaf<'_, D>, senders: &Senders<D>) {
        let (tree, groups) = (self.tree, self.groups);
        let (nodes, target) = (tree.nodes(), &tree.nodes()[index]);
        self.inbox.start(groups.pieces[groups.pieces_of(index)].iter().map(|piece| {
            let slot = target.start + piece.lanes.trailing_zeros();
            (groups.of_slot[slot as usize], slot, piece.links.into())
        }));
        for blanket in &senders.blankets {
            self.inbox.add(blanket.group, blanket.slot as usize, leaf.all());
        }
        self.slots.clear();
        self.slots.extend_where(&senders.sites, |sender| (sender.slot, true));
        self.leaves.clear();
        self.sending_leaves.pick(simd, (index, target, &groups.nodes[index]), &mut self.leaves);
        self.candidates.clone_from(&self.crowds);
        loop {
            for &other in self.leaves.items() {
                let node = &nodes[other as usize];
                self.slots.extend_lanes(node.start, tree.leaf(node).may_meet(simd, &target.bounds));
            }
            for &slot in self.slots.items() {
                let slot = slot as usize;
                self.inbox.add(groups.of_slot[slot], slot, leaf.covered_by(simd, &tree.site(slot)));
            }
            if self.candidates.is_empty() {
                return;
            }
            self.slots.clear();
            self.leaves.clear();
            self.sift(index, senders);
            self.open_crowds(simd, leaf);
        }
    }

    /// Takes the candidates that may add a link into the node at `index`: adds the leaves to `leaves`,
    /// and leaves the others in `branches`.
    #[inline(always)]
    fn sift(&mut self, index: usize, senders: &Senders<D>) {
        let (nodes, node_groups) = (self.tree.nodes(), &self.groups.nodes[..]);
        let (target, own) = (&nodes[index], &node_groups[index]);
        self.in_reach.clear();
        self.in_reach.extend_where(
            &self.candidates,
            #[inline(always)]
            |&other| {
                let (node, inside) = (&nodes[other as usize], &node_groups[other as usize]);
                let gap = node.bounds.gap_squared(&target.bounds);
                let is_own = (inside.lead == own.lead) & (own.others_reach < 0.0);
                let may_add_link =
                    (gap <= inside.others_reach) | !(is_own | senders.is_settled(inside.lead));
                (other, (gap <= outer(node.max_radius)) & may_add_link)
            },
        );
        self.candidates.clear();
        self.branches.clear();
        let is_leaf = |other: u32| nodes[other as usize].is_leaf();
        self.leaves.extend_where(self.in_reach.items(), |&other| (other, is_leaf(other)));
        self.branches.extend_where(self.in_reach.items(), |&other| (other, !is_leaf(other)));
    }

    /// Makes the children of the branches the next candidates, unless a crowd's largest site already
    /// says all that the crowd could.
    #[inline(always)]
    fn open_crowds<S: Simd>(&mut self, simd: S, leaf: &Leaf<'_, D>) {
        for &other in self.branches.items() {
            let node = &self.tree.nodes()[other as usize];
            if node.slots().len() > CROWD {
                let (inside, lead) = (&self.groups.nodes[other as usize], node.lead as usize);
                self.inbox.add(inside.lead, lead, leaf.covered_by(simd, &self.tree.site(lead)));
                let unserved = leaf.near(simd, &node.bounds, outer(node.max_radius))
                    & !self.inbox.lanes_of(inside.lead);
                if unserved | leaf.near(simd, &node.bounds, inside.others_reach) == 0 {
                    continue;
                }
            }
            self.candidates.extend(children(node, other));
        }
    }

    /// Deals the inbox out to the pieces of the leaf at `index`.
    #[inline(always)]
    fn write_rows<S: Simd>(&mut self, simd: S, index: usize, leaf: &Leaf<'_, D>) {
        let (groups, start) = (self.groups, self.tree.nodes()[index].start as usize);
        if self.inbox.links() > GUARD * leaf.all().count_ones() {
            self.inbox.drop_dominated(simd, self.tree, leaf);
        }
        for piece in groups.pieces_of(index) {
            let members = Mask::from(groups.pieces[piece].lanes);
            let own = groups.of_slot[start + members.trailing_zeros() as usize];
            // The cycle through a group's pieces keeps the group strongly connected.
            self.sources
                .extend_where(&[groups.next[piece]], |&next| (next, next as usize != piece));
            self.inbox.list(simd, members, own, &mut self.sources);
            self.ends.push(self.sources.items().len() as u32);
        }
    }
}

#[inline(always)]
fn children<const D: usize>(branch: &Node<D>, index: u32) -> [u32; 2] {
    branch.children(index as usize).unwrap_or_default().map(|child| child as u32)
}
