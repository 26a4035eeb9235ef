//! A walk over the site tree that passes over the sites of components which it has met already.

use tg_geom::bounds::max;
use tg_geom::tree::{NO_RADIUS, Node, SiteTree};

/// The tag of a site that no component stands for.
pub(super) const UNTAGGED: u32 = u32::MAX;

/// The tag of a site that no walk looks for.
pub(super) const ABSENT: u32 = u32::MAX - 1;

/// A walk remembers this many tags. Few places lie under more components, and a tag that is forgotten
/// only costs a second edge.
const MOST_MET: usize = 16;

/// The tag of a node's largest site, and the largest radii in it: of all, and of the other tags.
#[derive(Clone, Copy, Debug)]
struct Summary {
    tag: u32,
    radius: f64,
    others: f64,
}

impl Summary {
    const EMPTY: Self = Self { tag: ABSENT, radius: NO_RADIUS, others: NO_RADIUS };

    fn join(self, other: Self) -> Self {
        let (lead, rest) = if other.radius > self.radius { (other, self) } else { (self, other) };
        Self {
            others: max(lead.others, if rest.tag == lead.tag { rest.others } else { rest.radius }),
            ..lead
        }
    }
}

/// A component for each slot, as its *tag*, with a summary of each node.
#[derive(Clone, Debug)]
pub(super) struct Tags {
    pub of_slot: Vec<u32>,
    summaries: Vec<Summary>,
}

/// The tags that a walk has met.
#[derive(Default)]
pub(super) struct Met(Vec<u32>);

impl Met {
    pub fn has(&self, tag: u32) -> bool {
        tag == ABSENT || self.0.contains(&tag)
    }

    pub fn add(&mut self, tag: u32) {
        self.0.extend((self.0.len() < MOST_MET).then_some(tag));
    }
}

impl Tags {
    pub fn new<const D: usize>(tree: &SiteTree<D>, of_slot: Vec<u32>) -> Self {
        let site = |slot: usize| match of_slot[slot] {
            ABSENT => Summary::EMPTY,
            tag => Summary { tag, radius: tree.radius(slot), others: NO_RADIUS },
        };
        let summaries = tree.summarize(Summary::EMPTY, site, Summary::join);
        Self { of_slot, summaries }
    }

    /// The tag of the largest site in the node at `index`.
    pub fn lead(&self, index: usize) -> Option<u32> {
        Some(self.summaries[index].tag).filter(|&tag| tag != ABSENT)
    }

    /// Goes down from the root, first toward `point`. `visit` is given each node that has sites whose
    /// tags were not met, with the largest radius of those, and says whether to go below it.
    pub fn walk<const D: usize>(
        &self,
        tree: &SiteTree<D>,
        point: &[f64; D],
        met: &mut Met,
        mut visit: impl FnMut(usize, &Node<D>, f64, &mut Met) -> bool,
    ) {
        let mut walk = tree.walk_toward(point);
        while let Some((index, node)) = walk.next() {
            let Summary { tag, radius, others } = self.summaries[index];
            let radius = if met.has(tag) { others } else { radius };
            if radius != NO_RADIUS && visit(index, node, radius, met) {
                walk.open(index);
            }
        }
    }
}
