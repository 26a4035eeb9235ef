//! The senders that the walk carries down the tree.
//!
//! They are kept as nodes of about the size of the receiving node, or as single sites where a leaf
//! is larger. A group that covers the whole receiving node is noted once and all its sites are
//! dropped, which is why dense input is cheap.

use fearless_simd::Simd;
use tg_geom::Site;
use tg_geom::predicate::outer;
use tg_geom::tree::{Node, SiteTree, lanes};

use super::grazing::drop_grazing;
use super::merge::Groups;

/// A sending node stays whole while its squared diameter is within this factor of the target's.
/// A halving takes off about as much, so senders are opened one level ahead of the walk.
const KEEP: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Sender<const D: usize> {
    site: Site<D>,
    pub slot: u32,
    pub group: u32,
}

/// Whoever may link into one node.
#[derive(Default)]
pub(super) struct Senders<const D: usize> {
    pub nodes: Vec<u32>,
    pub sites: Vec<Sender<D>>,
    /// Groups known to reach all of the node: by being all of it, or through `blankets`.
    settled: Vec<u32>,
    /// Sites whose disks hold the whole node.
    pub blankets: Vec<Sender<D>>,
    /// The stack of [`Senders::narrow`].
    unseen: Vec<u32>,
}

impl<const D: usize> Senders<D> {
    /// The root of the tree.
    pub fn everyone() -> Self {
        Self { nodes: vec![0], ..Self::default() }
    }

    /// Becomes what is left of `above` for the node at `index`.
    #[inline(always)]
    pub fn narrow<S: Simd>(
        &mut self,
        simd: S,
        tree: &SiteTree<D>,
        groups: &Groups,
        index: usize,
        above: &Self,
    ) {
        let (target, inside) = (&tree.nodes()[index], &groups.nodes[index]);
        let size = target.bounds.diameter_squared();
        let sender = |slot: usize| Sender {
            site: tree.site(slot),
            slot: slot as u32,
            group: groups.of_slot[slot],
        };
        self.nodes.clear();
        self.sites.clear();
        self.blankets.clone_from(&above.blankets);
        self.settled.clone_from(&above.settled);
        if inside.others_reach < 0.0 && !self.is_settled(inside.lead) {
            self.settled.push(inside.lead);
        }
        for sender in &above.sites {
            let Site { position, radius } = &sender.site;
            if target.bounds.may_meet(position, *radius) && !self.settles(sender, target) {
                self.sites.push(*sender);
            }
        }
        self.unseen.clone_from(&above.nodes);
        while let Some(index) = self.unseen.pop() {
            let (node, inside) = (&tree.nodes()[index as usize], &groups.nodes[index as usize]);
            let (gap, reach) = (node.bounds.gap_squared(&target.bounds), outer(node.max_radius));
            if gap > reach {
                continue;
            }
            // Only a disk as wide as the target can be a blanket.
            let lead_settled = if 4.0 * reach >= size {
                self.settles(&sender(node.lead as usize), target)
            } else {
                self.is_settled(inside.lead)
            };
            if lead_settled & (gap > inside.others_reach) {
                continue;
            }
            if node.bounds.diameter_squared() <= size * KEEP {
                self.nodes.push(index);
            } else if let Some(children) = node.children(index as usize) {
                self.unseen.extend(children.map(|child| child as u32));
            } else {
                for lane in lanes(tree.leaf(node).may_meet(simd, &target.bounds)) {
                    let sender = sender(node.start as usize + lane);
                    if !self.settles(&sender, target) {
                        self.sites.push(sender);
                    }
                }
            }
        }
        drop_grazing(tree, target, &mut self.nodes);
    }

    #[inline(always)]
    pub fn is_settled(&self, group: u32) -> bool {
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

    /// Applies the rule of [`Inbox::drop_dominated`](super::inbox::Inbox::drop_dominated) to a whole node.
    #[inline(never)]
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
