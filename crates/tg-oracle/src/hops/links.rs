//! The true links of a site, for searches that must count hops: from a list if they are few, and
//! from a site tree if not. So the links are never all listed.

use std::ops::Range;

use fearless_simd::Simd;
use tg_geom::tree::{Mask, Node, SiteTree, lanes};
use tg_geom::{Network, Site, SiteId, parallel, with_kernel};

use crate::separator::Direction;

/// A site with more links than this, in one direction, is *crowded* and has no list.
pub(super) const MOST_LISTED: usize = 128;

/// The sites that one task lists.
const TASK: usize = 1024;

/// For each site that is not crowded, the sites at the other ends of its links in one direction.
pub(super) struct Lists {
    tasks: Vec<(Vec<u32>, Vec<u32>)>,
}

impl Lists {
    /// With `ReachedBy` the links out of each site, since a search that follows them finds what a
    /// chain reaches. With `Reaches`, the links into it.
    pub fn new<const D: usize>(network: &Network<D>, direction: Direction) -> Self {
        let tree = network.tree();
        let list = |sites: &[Site<D>]| {
            let (mut starts, mut ends, mut stack) = (vec![0], Vec::new(), Vec::new());
            for site in sites {
                let start = ends.len();
                stack.push(0);
                with_kernel!(simd => while let Some(index) = stack.pop() {
                    let node = &tree.nodes()[index];
                    if ends.len() - start > MOST_LISTED || !may_link(node, site, direction) {
                        continue;
                    }
                    match node.children(index) {
                        Some(children) => stack.extend(children),
                        None => {
                            let found = lanes(linked(simd, tree, node, site, direction));
                            ends.extend(found.map(|lane| tree.ids()[node.start as usize + lane].get()));
                        }
                    }
                });
                if ends.len() - start > MOST_LISTED {
                    ends.truncate(start);
                }
                starts.push(ends.len() as u32);
            }
            ends.shrink_to_fit();
            (starts, ends)
        };
        Self { tasks: parallel::map(network.sites().chunks(TASK), list) }
    }

    /// The list of `site`. It has the site itself, so an empty one means a crowded site.
    #[inline]
    pub fn of(&self, site: usize) -> &[u32] {
        let (starts, ends) = &self.tasks[site / TASK];
        &ends[starts[site % TASK] as usize..starts[site % TASK + 1] as usize]
    }
}

#[inline(always)]
fn may_link<const D: usize>(node: &Node<D>, site: &Site<D>, direction: Direction) -> bool {
    let radius = if direction == Direction::ReachedBy { site.radius } else { node.max_radius };
    node.bounds.may_meet(&site.position, radius)
}

#[inline(always)]
fn linked<S: Simd, const D: usize>(
    simd: S,
    tree: &SiteTree<D>,
    leaf: &Node<D>,
    site: &Site<D>,
    direction: Direction,
) -> Mask {
    match direction {
        Direction::ReachedBy => tree.leaf(leaf).covered_by(simd, site),
        Direction::Reaches => tree.leaf(leaf).covering(simd, &site.position),
    }
}

/// Finds the links of the crowded sites of one part, whose sites are numbered from 0.
pub(super) trait Crowd: Send {
    /// Lowers to `hops` the entry in `fewest` of each site that has a link with `site`, and appends
    /// those that fell to `found`.
    fn relax(&mut self, site: usize, hops: u32, fewest: &mut [u32], found: &mut Vec<u32>);

    /// To be called when entries of `fewest` have risen.
    fn reset(&mut self);
}

/// A [`Crowd`] that skips the tree nodes in which no entry can fall. Most parts never build it.
pub(super) struct TreeCrowd<'a, const D: usize> {
    whole: &'a Network<D>,
    places: Range<usize>,
    direction: Direction,
    part: Option<Network<D>>,
    /// At least the largest entry below each node.
    ceilings: Vec<u32>,
    stack: Vec<usize>,
    opened: Vec<usize>,
}

impl<'a, const D: usize> TreeCrowd<'a, D> {
    pub fn new(whole: &'a Network<D>, places: Range<usize>, direction: Direction) -> Self {
        let (ceilings, stack, opened) = Default::default();
        Self { whole, places, direction, part: None, ceilings, stack, opened }
    }
}

impl<const D: usize> Crowd for TreeCrowd<'_, D> {
    fn relax(&mut self, site: usize, hops: u32, fewest: &mut [u32], found: &mut Vec<u32>) {
        let Self { whole, places, direction, part, ceilings, stack, opened } = self;
        let part = part.get_or_insert_with(|| {
            whole.subset(places.clone().map(|place| SiteId::new(place as u32)))
        });
        let (tree, site) = (part.tree(), &part.sites()[site]);
        ceilings.resize(tree.nodes().len(), u32::MAX);
        stack.push(0);
        with_kernel!(simd => while let Some(index) = stack.pop() {
            let node = &tree.nodes()[index];
            if ceilings[index] <= hops || !may_link(node, site, *direction) {
                continue;
            }
            if let Some(children) = node.children(index) {
                stack.extend(children);
                opened.push(index);
                continue;
            }
            let ids = &tree.ids()[node.slots()];
            for lane in lanes(linked(simd, tree, node, site, *direction)) {
                if fewest[ids[lane].index()] > hops {
                    fewest[ids[lane].index()] = hops;
                    found.push(ids[lane].get());
                }
            }
            ceilings[index] = ids.iter().fold(0, |most, id| most.max(fewest[id.index()]));
        });
        for index in opened.drain(..).rev() {
            let children = tree.nodes()[index].children(index).into_iter().flatten();
            ceilings[index] = children.fold(0, |most, child| most.max(ceilings[child]));
        }
    }

    fn reset(&mut self) {
        self.ceilings.clear();
    }
}
