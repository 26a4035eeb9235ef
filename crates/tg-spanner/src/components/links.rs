//! The second step to components: the links between groups, found from the receiving side.
//!
//! A walk down the tree carries the senders that may still reach the node at hand. They are kept
//! as nodes of about its size, or as single sites where a leaf is larger. A group that covers the
//! whole node is noted once and all its sites are dropped, which is why dense input is cheap.

use fearless_simd::Simd;

use tg_geom::Site;
use tg_geom::bounds::Bounds;
use tg_geom::parallel::{self, GRAIN, concatenate, prefix_sums, split};
use tg_geom::predicate::outer;
use tg_geom::tree::{Leaf, MAX_DEPTH, Mask, Node, SiteTree, lanes};
use tg_geom::with_kernel;

use super::inbox::Inbox;
use super::merge::Groups;
use crate::Digraph;

/// The guard runs on a leaf that has taken more links a site than this.
const GUARD: u32 = 3;

/// A sending node stays whole while its squared diameter is within this factor of the target's.
const KEEP: f64 = 1.3;

/// For each piece, the pieces with an edge into it. Its paths are those of the whole network.
pub(super) fn incoming<const D: usize>(tree: &SiteTree<D>, groups: &Groups) -> Digraph {
    if tree.nodes().is_empty() {
        return Digraph::from_rows(vec![0], Vec::new());
    }
    let everyone = Senders { nodes: vec![0], ..Senders::default() };
    let walk = Walk { tree, groups };
    let parts = with_kernel!(simd => walk.split(simd, 0, &everyone));

    let mut starts = vec![0; groups.lanes.len() + 1];
    let bases = prefix_sums(parts.iter().map(|rows| rows.sources.len()));
    let places = split(&mut starts[1..], parts.iter().map(|rows| rows.ends.len()));
    parallel::map(places.into_iter().zip(&parts).zip(bases), |((place, rows), base)| {
        place.iter_mut().zip(&rows.ends).for_each(|(start, &end)| *start = base + end as usize);
    });
    Digraph::from_rows(starts, concatenate(parts.into_iter().map(|rows| rows.sources).collect()))
}

/// The rows of consecutive pieces.
#[derive(Default)]
struct Rows {
    ends: Vec<u32>,
    sources: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Sender<const D: usize> {
    site: Site<D>,
    slot: u32,
    group: u32,
}

/// Whoever may link into one node.
#[derive(Default)]
struct Senders<const D: usize> {
    nodes: Vec<u32>,
    sites: Vec<Sender<D>>,
    /// Groups known to reach all of the node: by being all of it, or through `blankets`.
    settled: Vec<u32>,
    /// Sites whose disks hold the whole node.
    blankets: Vec<Sender<D>>,
}

impl<const D: usize> Senders<D> {
    #[inline(always)]
    fn is_settled(&self, group: u32) -> bool {
        self.settled.iter().fold(false, |found, &settled| found | (settled == group))
    }

    /// Takes `sender` as a blanket if it is one, and says whether its group is settled now.
    #[inline(always)]
    fn settles(&mut self, sender: &Sender<D>, target: &Node<D>) -> bool {
        if self.is_settled(sender.group) {
            return true;
        }
        let covers = target.bounds.surely_inside(&sender.site.position, sender.site.radius);
        if covers {
            self.add_blanket(sender, target);
        }
        covers
    }

    /// Applies the rule of [`Inbox::drop_dominated`] to a whole node.
    fn add_blanket(&mut self, new: &Sender<D>, target: &Node<D>) {
        let dominates = |relay: &Sender<D>, other: &Sender<D>| {
            relay.site.radius > target.max_radius && other.site.covers(&relay.site.position)
        };
        self.settled.push(new.group);
        if !self.blankets.iter().any(|old| dominates(old, new)) {
            self.blankets.retain(|old| !dominates(new, old));
            self.blankets.push(*new);
        }
    }
}

/// What one thread needs below a node of at most [`GRAIN`] sites.
struct Scratch {
    stack: Vec<u32>,
    inbox: Inbox,
    rows: Rows,
}

#[derive(Clone, Copy)]
struct Walk<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    groups: &'a Groups,
}

impl<const D: usize> Walk<'_, D> {
    /// The top of the walk, which forks.
    fn split<S: Simd>(&self, simd: S, index: usize, above: &Senders<D>) -> Vec<Rows> {
        let node = &self.tree.nodes()[index];
        let Some([low, high]) = node.children(index).filter(|_| node.slots().len() > GRAIN) else {
            let mut levels: Vec<Senders<D>> = (0..MAX_DEPTH).map(|_| Senders::default()).collect();
            let mut scratch =
                Scratch { stack: Vec::new(), inbox: Inbox::new(), rows: Rows::default() };
            self.descend(simd, index, above, &mut levels, &mut scratch);
            return vec![scratch.rows];
        };
        let mut senders = Senders::default();
        self.narrow(simd, index, above, &mut senders, &mut Vec::new());
        let (mut first, second) =
            parallel::join(|| self.split(simd, low, &senders), || self.split(simd, high, &senders));
        first.extend(second);
        first
    }

    fn descend<S: Simd>(
        &self,
        simd: S,
        index: usize,
        above: &Senders<D>,
        levels: &mut [Senders<D>],
        scratch: &mut Scratch,
    ) {
        let Some(children) = self.tree.nodes()[index].children(index) else {
            return simd.vectorize(
                #[inline(always)]
                || self.receive(simd, index, above, scratch),
            );
        };
        let (senders, deeper) = levels.split_first_mut().expect("a level for each depth");
        self.narrow(simd, index, above, senders, &mut scratch.stack);
        children.into_iter().for_each(|child| self.descend(simd, child, senders, deeper, scratch));
    }

    #[inline(always)]
    fn sender(&self, slot: usize) -> Sender<D> {
        Sender { site: self.tree.site(slot), slot: slot as u32, group: self.groups.of_slot[slot] }
    }

    /// Sets `stack` to those of `nodes` that may reach `bounds`. About half do, so it is quicker
    /// not to branch.
    #[inline(always)]
    fn in_reach(&self, nodes: &[u32], bounds: &Bounds<D>, stack: &mut Vec<u32>) {
        stack.clear();
        stack.extend_from_slice(nodes);
        let mut kept = 0;
        for &index in nodes {
            let node = &self.tree.nodes()[index as usize];
            stack[kept] = index;
            kept += usize::from(node.bounds.gap_squared(bounds) <= outer(node.max_radius));
        }
        stack.truncate(kept);
    }

    /// Sets `senders` to what is left of `above` for the node at `index`.
    fn narrow<S: Simd>(
        &self,
        simd: S,
        index: usize,
        above: &Senders<D>,
        senders: &mut Senders<D>,
        stack: &mut Vec<u32>,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (target, makeup) = (&self.tree.nodes()[index], &self.groups.nodes[index]);
                let size = target.bounds.diameter_squared();
                senders.nodes.clear();
                senders.sites.clear();
                senders.blankets.clone_from(&above.blankets);
                senders.settled.clone_from(&above.settled);
                if makeup.others_reach < 0.0 && !senders.is_settled(makeup.lead) {
                    senders.settled.push(makeup.lead);
                }
                for sender in &above.sites {
                    let Site { position, radius } = &sender.site;
                    if target.bounds.may_meet(position, *radius) && !senders.settles(sender, target)
                    {
                        senders.sites.push(*sender);
                    }
                }
                self.in_reach(&above.nodes, &target.bounds, stack);
                while let Some(index) = stack.pop() {
                    let (node, makeup) =
                        (&self.tree.nodes()[index as usize], &self.groups.nodes[index as usize]);
                    let (gap, reach) =
                        (node.bounds.gap_squared(&target.bounds), outer(node.max_radius));
                    if gap > reach {
                        continue;
                    }
                    let lead_settled = if 4.0 * reach >= size {
                        senders.settles(&self.sender(node.lead as usize), target)
                    } else {
                        senders.is_settled(makeup.lead)
                    };
                    if lead_settled & (gap > makeup.others_reach) {
                        continue;
                    }
                    if node.bounds.diameter_squared() <= size * KEEP {
                        senders.nodes.push(index);
                    } else if let Some(children) = node.children(index as usize) {
                        stack.extend(children.map(|child| child as u32));
                    } else {
                        for lane in lanes(self.tree.leaf(node).may_meet(simd, &target.bounds)) {
                            let sender = self.sender(node.start as usize + lane);
                            if !senders.settles(&sender, target) {
                                senders.sites.push(sender);
                            }
                        }
                    }
                }
            },
        );
    }

    /// Appends the rows of the leaf at `index`.
    #[inline(always)]
    fn receive<S: Simd>(&self, simd: S, index: usize, above: &Senders<D>, scratch: &mut Scratch) {
        let Scratch { stack, inbox, rows } = scratch;
        let target = &self.tree.nodes()[index];
        let leaf = self.tree.leaf(target);
        inbox.clear();
        for blanket in &above.blankets {
            inbox.add(blanket.group, blanket.slot as usize, leaf.all());
        }
        for sender in &above.sites {
            inbox.add(sender.group, sender.slot as usize, leaf.covered_by(simd, &sender.site));
        }
        let makeup = &self.groups.nodes[index];
        if makeup.others_reach < 0.0 {
            inbox.add(makeup.lead, target.lead as usize, leaf.all());
        }
        self.in_reach(&above.nodes, &target.bounds, stack);
        while let Some(index) = stack.pop() {
            let (node, makeup) =
                (&self.tree.nodes()[index as usize], &self.groups.nodes[index as usize]);
            let served = if above.is_settled(makeup.lead) {
                leaf.all()
            } else {
                inbox.lanes_of(makeup.lead)
            };
            let open = leaf.near(simd, &node.bounds, outer(node.max_radius)) & !served;
            if open | leaf.near(simd, &node.bounds, makeup.others_reach) == 0 {
                continue;
            }
            if let Some(children) = node.children(index as usize) {
                stack.extend(children.map(|child| child as u32));
                continue;
            }
            let senders = self.tree.leaf(node);
            for lane in lanes(senders.may_meet(simd, &target.bounds)) {
                let slot = node.start as usize + lane;
                inbox.add(
                    self.groups.of_slot[slot],
                    slot,
                    leaf.covered_by(simd, &senders.site(lane)),
                );
            }
        }
        let links: u32 = inbox.sources().iter().map(|source| source.lanes.count_ones()).sum();
        if links > GUARD * leaf.all().count_ones() {
            inbox.drop_dominated(simd, self.tree, &leaf);
        }
        self.write_rows(index, &leaf, inbox, rows);
    }

    #[inline(always)]
    fn write_rows(&self, index: usize, leaf: &Leaf<'_, D>, inbox: &Inbox, rows: &mut Rows) {
        let groups = &self.groups.of_slot[self.tree.nodes()[index].slots()];
        let (mut left, mut piece) = (leaf.all(), self.groups.nodes[index].first_piece);
        while left != 0 {
            let members = Mask::from(self.groups.lanes[piece as usize]);
            let own = groups[members.trailing_zeros() as usize];
            let start = rows.sources.len();
            rows.sources.resize(start + inbox.sources().len() + 1, 0);
            let row = &mut rows.sources[start..];
            // The cycle through a group's pieces keeps the group strongly connected.
            row[0] = self.groups.next[piece as usize];
            let mut len = usize::from(row[0] != piece);
            for source in inbox.sources() {
                row[len] = source.group;
                len += usize::from((source.lanes & members != 0) & (source.group != own));
            }
            rows.sources.truncate(start + len);
            rows.ends.push(rows.sources.len() as u32);
            left &= !members;
            piece += 1;
        }
    }
}
