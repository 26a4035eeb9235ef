//! The true links of a site, for searches that must count hops: from a list if they are few, and
//! from a site tree if not. So the links are never all listed.

use std::ops::Range;

use fearless_simd::Simd;
use tg_base::{parallel, with_kernel};
use tg_geom::bounds::max;
use tg_geom::tree::{Mask, Node, SiteTree, lanes};
use tg_geom::{Network, Site, SiteId};

use crate::separator::Direction;

/// A site with more links than this in one direction, or with links in more blocks than this, is
/// *crowded* and has no list.
const MOST_LINKS: usize = 512;
pub(super) const MOST_BLOCKS: usize = 64;

/// The consecutive places in a block.
pub(super) const BLOCK: usize = u32::BITS as usize;

/// The sites that one task lists.
const TASK: usize = 1024;

/// Some places of one block, a bit each. Near sites have near places, so a list has few blocks.
#[derive(Clone, Copy)]
pub(super) struct Places {
    pub block: u32,
    pub mask: u32,
}

/// For each site that is not crowded, the sites at the other ends of its links in one direction.
pub(super) struct Lists {
    tasks: Vec<(Vec<u32>, Vec<Places>)>,
}

impl Lists {
    /// With `ReachedBy` the links out of each site, since a search that follows them finds what a
    /// chain reaches. With `Reaches`, the links into it.
    #[inline(never)]
    pub fn new<const D: usize>(network: &Network<D>, direction: Direction) -> Self {
        let tree = network.tree();
        let list = |sites: &[Site<D>]| {
            let (mut starts, mut lists) = (vec![0], Vec::new());
            let (mut stack, mut ends) = (Vec::new(), Vec::new());
            for site in sites {
                stack.push(0);
                with_kernel!(simd => while let Some(index) = stack.pop() {
                    let node = &tree.nodes()[index];
                    let is_crowded = ends.len() > MOST_LINKS;
                    if is_crowded || !may_link(node, node.max_radius, site, direction) {
                        continue;
                    }
                    match node.children(index) {
                        Some(children) => stack.extend(children),
                        None => {
                            let ids = &tree.ids()[node.slots()];
                            let found = lanes(linked(simd, tree, node, site, direction));
                            ends.extend(found.map(|lane| ids[lane].get()));
                        }
                    }
                });
                append_unless_crowded(&mut lists, &mut ends);
                starts.push(lists.len() as u32);
                ends.clear();
            }
            lists.shrink_to_fit();
            (starts, lists)
        };
        Self { tasks: parallel::map(network.sites().chunks(TASK), list) }
    }

    /// The list of `site`. It has the site itself, so an empty one means a crowded site.
    #[inline]
    pub fn of(&self, site: usize) -> &[Places] {
        let (starts, lists) = &self.tasks[site / TASK];
        &lists[starts[site % TASK] as usize..starts[site % TASK + 1] as usize]
    }
}

fn append_unless_crowded(lists: &mut Vec<Places>, ends: &mut [u32]) {
    if ends.len() > MOST_LINKS {
        return;
    }
    ends.sort_unstable();
    let blocks = ends.chunk_by(|a, b| a / u32::BITS == b / u32::BITS);
    if blocks.clone().count() <= MOST_BLOCKS {
        lists.extend(blocks.map(|places| Places {
            block: places[0] / u32::BITS,
            mask: places.iter().fold(0, |mask, place| mask | 1 << (place % u32::BITS)),
        }));
    }
}

/// False only if `site` has no link with a site of `node` whose radius is at most `largest`.
#[inline(always)]
fn may_link<const D: usize>(
    node: &Node<D>,
    largest: f64,
    site: &Site<D>,
    direction: Direction,
) -> bool {
    let radius = if direction == Direction::ReachedBy { site.radius } else { largest };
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

/// What is left to find below a tree node: the sites whose entry in `fewest` is above `hops` have
/// at most this `radius`, which is negative if there are none.
#[derive(Clone, Copy)]
struct Open {
    hops: u32,
    radius: f64,
}

impl Open {
    const NONE: Self = Self { hops: 0, radius: -1.0 };

    fn union(self, other: Self) -> Self {
        Self { hops: self.hops.max(other.hops), radius: max(self.radius, other.radius) }
    }
}

/// A [`Crowd`] that skips the tree nodes in which no entry can fall. Most parts never build it.
pub(super) struct TreeCrowd<'a, const D: usize> {
    whole: &'a Network<D>,
    places: Range<usize>,
    direction: Direction,
    part: Option<Network<D>>,
    open: Vec<Open>,
    stack: Vec<usize>,
    entered: Vec<usize>,
}

impl<'a, const D: usize> TreeCrowd<'a, D> {
    pub fn new(whole: &'a Network<D>, places: Range<usize>, direction: Direction) -> Self {
        let (open, stack, entered) = Default::default();
        Self { whole, places, direction, part: None, open, stack, entered }
    }
}

impl<const D: usize> Crowd for TreeCrowd<'_, D> {
    fn relax(&mut self, site: usize, hops: u32, fewest: &mut [u32], found: &mut Vec<u32>) {
        let Self { whole, places, direction, part, open, stack, entered } = self;
        let part = part.get_or_insert_with(|| {
            whole.subset(places.clone().map(|place| SiteId::new(place as u32)))
        });
        let (tree, site) = (part.tree(), &part.sites()[site]);
        if open.is_empty() {
            open.extend(tree.nodes().iter().map(|node| Open { hops: 0, radius: node.max_radius }));
        }
        stack.push(0);
        with_kernel!(simd => while let Some(index) = stack.pop() {
            let node = &tree.nodes()[index];
            // Large disks that are found already must not keep their small neighbours in play.
            let known = open[index];
            let largest = if known.hops <= hops { known.radius } else { node.max_radius };
            if largest < 0.0 || !may_link(node, largest, site, *direction) {
                continue;
            }
            if let Some(children) = node.children(index) {
                stack.extend(children);
                entered.push(index);
                continue;
            }
            let ids = &tree.ids()[node.slots()];
            for lane in lanes(linked(simd, tree, node, site, *direction)) {
                if fewest[ids[lane].index()] > hops {
                    fewest[ids[lane].index()] = hops;
                    found.push(ids[lane].get());
                }
            }
            let left = |(id, &radius): (&SiteId, &f64)| match fewest[id.index()] {
                entry if entry > hops => Open { hops: 0, radius },
                entry => Open { hops: entry, ..Open::NONE },
            };
            let sites = ids.iter().zip(tree.leaf(node).radii());
            open[index] = sites.map(left).fold(Open::NONE, Open::union);
        });
        for index in entered.drain(..).rev() {
            let children = tree.nodes()[index].children(index).into_iter().flatten();
            open[index] = children.map(|child| open[child]).fold(Open::NONE, Open::union);
        }
    }

    fn reset(&mut self) {
        self.open.clear();
    }
}
