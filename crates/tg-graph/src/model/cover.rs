//! Finds the links out of the sites of a leaf, as runs of slots.

use fearless_simd::Simd;
use tg_base::with_kernel;
use tg_geom::Site;
use tg_geom::bounds::{Bounds, min};
use tg_geom::predicate::{inner, outer};
use tg_geom::tree::nearby::{End, Nearby};
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, Node, SiteTree, lanes};

/// The leaves near a block are listed if that takes no more visits. With more, disks are likely to
/// hold whole nodes, which only a walk for each leaf finds.
const MOST_VISITS: usize = 1000;

/// Sites that one site links to: some `lanes` of the leaf at `node`, or without any all of `node`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub node: u32,
    pub lanes: Mask,
}

/// The links of disks, one-way or two-way, between a site and the nodes of its tree.
pub(super) struct Cover<'a, const D: usize> {
    pub tree: &'a SiteTree<D>,
    /// For two-way links, the smallest radius below each node.
    min_radii: Option<Vec<f64>>,
}

impl<'a, const D: usize> Cover<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, two_way: bool) -> Self {
        Self { tree, min_radii: two_way.then(|| tree.min_radii()) }
    }

    /// False only if `site` links to nothing in `bounds` that has at most this `radius`.
    #[inline(always)]
    pub fn may_link(&self, site: &Site<D>, bounds: &Bounds<D>, radius: f64) -> bool {
        let range = if self.min_radii.is_some() { min(site.radius, radius) } else { site.radius };
        bounds.may_meet(&site.position, range)
    }

    /// True only if `site` links to all of the node at `index`.
    #[inline(always)]
    pub fn links_to_all(&self, site: &Site<D>, index: usize) -> bool {
        let range =
            self.min_radii.as_ref().map_or(site.radius, |radii| min(site.radius, radii[index]));
        let span = self.tree.nodes()[index].bounds.span_squared(&Bounds::point(site.position));
        span < inner(range) || span == 0.0
    }

    /// The lanes that `site` links to, its own included.
    #[inline(always)]
    pub fn links<S: Simd>(&self, simd: S, site: &Site<D>, leaf: &Leaf<'_, D>) -> Mask {
        let covered = leaf.covered_by(simd, site);
        if self.min_radii.is_none() || covered == 0 {
            covered
        } else {
            covered & leaf.covering(simd, &site.position)
        }
    }

    /// Calls `found` for each leaf of `blocks`, in order, with all that each of its sites links to.
    /// That includes the site itself.
    #[inline(never)]
    pub fn each_leaf(&self, blocks: &[usize], found: &mut dyn FnMut(&[Vec<Hit>])) {
        let mut hits: [Vec<Hit>; LEAF_SIZE] = Default::default();
        let (mut stack, mut nearby, nodes) = (Vec::new(), Nearby::default(), self.tree.nodes());
        with_kernel!(simd => for &block in blocks {
            let are_few = nearby.gather(self.tree, &nodes[block], End::Receiving, MOST_VISITS);
            for (_, senders) in self.tree.leaves_below(block) {
                let leaf = self.tree.leaf(senders);
                if are_few {
                    nearby.each(simd, senders, End::Receiving, #[inline(always)] |index| {
                        self.note(simd, &leaf, leaf.may_meet(simd, &nodes[index].bounds), index, &mut hits);
                    });
                } else {
                    self.walk(simd, senders, &mut stack, &mut hits);
                }
                found(&hits[..senders.slots().len()]);
                hits.iter_mut().for_each(Vec::clear);
            }
        });
    }

    /// Notes the links from the `active` lanes of `senders` into the leaf at `index`.
    #[inline(always)]
    fn note<S: Simd>(
        &self,
        simd: S,
        senders: &Leaf<'_, D>,
        active: Mask,
        index: usize,
        hits: &mut [Vec<Hit>; LEAF_SIZE],
    ) {
        let targets = self.tree.leaf(&self.tree.nodes()[index]);
        for lane in lanes(active) {
            let (lanes, hits) =
                (self.links(simd, &senders.site(lane), &targets), &mut hits[lane % LEAF_SIZE]);
            // Whether there is any is a coin toss, so nothing branches on it.
            hits.push(Hit { node: index as u32, lanes });
            hits.truncate(hits.len() - usize::from(lanes == 0));
        }
    }

    /// One walk serves the whole leaf `senders`: a node is entered with the lanes that may reach it.
    #[inline(always)]
    fn walk<S: Simd>(
        &self,
        simd: S,
        senders: &Node<D>,
        stack: &mut Vec<(usize, Mask)>,
        hits: &mut [Vec<Hit>; LEAF_SIZE],
    ) {
        let (nodes, leaf) = (self.tree.nodes(), self.tree.leaf(senders));
        let widest = 4.0 * outer(senders.max_radius);
        stack.push((0, leaf.all()));
        while let Some((index, mut active)) = stack.pop() {
            let node = &nodes[index];
            let Some(children) = node.children(index) else {
                self.note(simd, &leaf, active, index, hits);
                continue;
            };
            if node.slots().len() > WORTH_A_TEST && node.bounds.diameter_squared() <= widest {
                for lane in lanes(active).filter(|&lane| self.links_to_all(&leaf.site(lane), index))
                {
                    hits[lane % LEAF_SIZE].push(Hit { node: index as u32, lanes: 0 });
                    active ^= 1 << lane;
                }
            }
            for child in [children[1], children[0]] {
                let Node { bounds, max_radius, .. } = &nodes[child];
                let mut near = active & leaf.may_meet(simd, bounds);
                if self.min_radii.is_some() {
                    near &= leaf.near(simd, bounds, outer(*max_radius));
                }
                if near != 0 {
                    stack.push((child, near));
                }
            }
        }
    }
}

/// Only a node with more sites is tested for lying in a disk as a whole. The test is scalar, and
/// costs about as much as the vector tests of a few leaves.
const WORTH_A_TEST: usize = 8 * LEAF_SIZE;
