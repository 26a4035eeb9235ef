//! The components of two-way disks, where p and q link if |pq| ≤ min(r(p), r(q)).
//!
//! Links go both ways, so components are connected sets. Going up the site tree, each node joins the
//! sets of its two halves along the links between them. A site that is not in the set of a node's
//! lead, its largest site, has a radius below the node's diameter. So once the leads of two distant
//! nodes are in one set, no other link between them matters, which keeps dense input cheap.

use fearless_simd::Simd;
use tg_base::parallel::{self, GRAIN, scatter};
use tg_base::sets::Sets;
use tg_base::with_kernel;
use tg_geom::Network;
use tg_geom::bounds::{max, min};
use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{LEAF_SIZE, Mask, NO_RADIUS, Node, SiteTree, lanes};

use crate::{Components, Digraph};

#[inline(never)]
pub(super) fn components<const D: usize>(network: &Network<D>) -> Components {
    let (tree, mut sets) = (network.tree(), Sets::new(network.len()));
    if !network.is_empty() {
        let others = &mut vec![NO_RADIUS; tree.nodes().len()];
        with_kernel!(simd => Subtree { simd, tree, root: 0, sets: sets.whole(), others }.connect(0));
    }
    // A set's name is its first slot, so that is numbered before its other members look it up.
    let (mut of_slot, mut sizes) = (sets.into_names(), Vec::new());
    for slot in 0..of_slot.len() {
        let name = of_slot[slot] as usize;
        of_slot[slot] = if name == slot { sizes.len() as u32 } else { of_slot[name] };
        sizes.extend((name == slot).then_some(0));
        sizes[of_slot[slot] as usize] += 1;
    }
    let no_edges = Digraph::from_rows(vec![0; sizes.len() + 1], Vec::new());
    Components::of_pieces(no_edges, sizes.into_iter(), |of_sets| {
        scatter(bytemuck::cast_slice(tree.ids()), |slot| of_sets[of_slot[slot] as usize])
    })
}

/// The share of one thread: the nodes from `root` on, and their slots.
struct Subtree<'a, S, const D: usize> {
    simd: S,
    tree: &'a SiteTree<D>,
    root: usize,
    sets: Sets<&'a mut [u32]>,
    /// For each finished node, at least the largest radius outside the set of its lead.
    others: &'a mut [f64],
}

impl<S: Simd, const D: usize> Subtree<'_, S, D> {
    /// Joins along all links within the node at `index`.
    fn connect(&mut self, index: usize) {
        let (simd, tree, nodes) = (self.simd, self.tree, self.tree.nodes());
        let Some([low, high]) = nodes[index].children(index) else {
            self.others[index - self.root] = self.connect_leaf(&nodes[index]);
            return;
        };
        if nodes[index].slots().len() > GRAIN {
            let [below, above] = self.sets.split_at(nodes[high].start);
            let others = self.others.split_at_mut(high - self.root);
            let mut first = Subtree { simd, tree, root: self.root, sets: below, others: others.0 };
            let mut second = Subtree { simd, tree, root: high, sets: above, others: others.1 };
            parallel::join(|| first.connect(low), || second.connect(high));
        } else {
            self.connect(low);
            self.connect(high);
        }
        self.cross(low, high);
        let lead = self.sets.find(nodes[index].lead);
        let [first, second] =
            [low, high].map(|child| match self.sets.find(nodes[child].lead) == lead {
                true => self.others[child - self.root],
                false => nodes[child].max_radius,
            });
        self.others[index - self.root] = max(first, second);
    }

    /// Returns the largest radius outside the set of the lead.
    fn connect_leaf(&mut self, node: &Node<D>) -> f64 {
        let (simd, leaf, mut rows) = (self.simd, self.tree.leaf(node), [0; LEAF_SIZE]);
        simd.vectorize(
            #[inline(always)]
            || {
                for lane in lanes(leaf.all()) {
                    // A link to a site that is no smaller has a link back.
                    let site = leaf.site(lane);
                    rows[lane] =
                        leaf.covered_by(simd, &site) & !leaf.smaller_than(simd, site.radius);
                }
            },
        );
        let (mut left, mut others): (Mask, f64) = (leaf.all(), NO_RADIUS);
        while left != 0 {
            let (first, mut set, mut before) =
                (left.trailing_zeros(), left & left.wrapping_neg(), 0);
            // Each row has its own lane, so a row that meets the set is part of it.
            while set != before && set != left {
                before = set;
                set = rows
                    .iter()
                    .fold(set, |set, &row| set | if row & before != 0 { row } else { 0 });
            }
            for lane in lanes(set).skip(1) {
                self.sets.join(node.start + first, node.start + lane as u32);
            }
            if set >> (node.lead - node.start) & 1 == 0 {
                others = lanes(set).map(|lane| leaf.radii()[lane]).fold(others, max);
            }
            left ^= set;
        }
        others
    }

    /// Joins along the links between two finished nodes.
    fn cross(&mut self, mut a: usize, mut b: usize) {
        let nodes = self.tree.nodes();
        let (first, second) = (&nodes[a], &nodes[b]);
        let (gap, range) =
            (first.bounds.gap_squared(&second.bounds), min(first.max_radius, second.max_radius));
        if gap > outer(range) {
            return;
        }
        let [p, q] = [first, second].map(|node| self.tree.position(node.lead as usize));
        if covers(&p, range, &q) {
            self.sets.join(first.lead, second.lead);
        }
        let others = max(self.others[a - self.root], self.others[b - self.root]);
        if (others == NO_RADIUS || gap > outer(others))
            && self.sets.find(first.lead) == self.sets.find(second.lead)
        {
            return;
        }
        let is_wider = second.bounds.diameter_squared() > first.bounds.diameter_squared();
        if first.is_leaf() || (is_wider && !second.is_leaf()) {
            (a, b) = (b, a);
        }
        match nodes[a].children(a) {
            Some(halves) => halves.into_iter().for_each(|half| self.cross(half, b)),
            None => self.cross_leaves(first, second),
        }
    }

    fn cross_leaves(&mut self, first: &Node<D>, second: &Node<D>) {
        let (simd, [ours, theirs]) = (self.simd, [first, second].map(|node| self.tree.leaf(node)));
        simd.vectorize(
            #[inline(always)]
            || {
                let near = theirs.may_meet(simd, &first.bounds);
                if near == 0 {
                    return;
                }
                for lane in lanes(ours.may_meet(simd, &second.bounds)) {
                    let site = ours.site(lane);
                    for other in lanes(theirs.covered_by(simd, &site) & near) {
                        if theirs.site(other).covers(&site.position) {
                            self.sets.join(first.start + lane as u32, second.start + other as u32);
                        }
                    }
                }
            },
        );
    }
}
