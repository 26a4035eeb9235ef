//! A stretch of the frontier that goes down the tree together.

use fearless_simd::prelude::*;
use tg_geom::Site;
use tg_geom::bounds::{Bounds, max};
use tg_geom::predicate::outer;
use tg_geom::tree::{Leaf, Mask, SiteTree, lanes};

/// The most groups in one [`Probes`].
pub(super) const MOST_GROUPS: usize = 16;

/// What a probe looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seek {
    /// The sites of its own network that lie in its disk.
    Receivers,
    /// The sites whose disks hold it.
    Senders,
    /// The sites that are both.
    Partners,
    /// The positions of another network that lie in its disk.
    Points,
}

/// Some of the sites of a leaf.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub leaf: u32,
    pub lanes: Mask,
}

/// A [`Group`] with its sites at hand.
pub(super) struct Member<'a, const D: usize> {
    pub leaf: Leaf<'a, D>,
    pub lanes: Mask,
    pub first_slot: u32,
    pub bounds: Bounds<D>,
}

/// Groups of the frontier, with their boxes side by side for one vector test against a node.
pub(super) struct Probes<'a, const D: usize> {
    pub members: Vec<Member<'a, D>>,
    pub seek: Seek,
    lows: [[f64; MOST_GROUPS]; D],
    highs: [[f64; MOST_GROUPS]; D],
    /// The squared distance beyond which a group covers nothing; 0 if it receives.
    reaches: [f64; MOST_GROUPS],
}

impl<'a, const D: usize> Probes<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, groups: &[Group], seek: Seek) -> Self {
        let (row, members) = ([0.0; MOST_GROUPS], Vec::with_capacity(groups.len()));
        let mut probes = Self { members, seek, lows: [row; D], highs: [row; D], reaches: row };
        for (place, group) in groups.iter().enumerate() {
            let node = &tree.nodes()[group.leaf as usize];
            let (leaf, mut bounds, mut radius) = (tree.leaf(node), Bounds::EMPTY, 0.0);
            for site in lanes(group.lanes).map(|lane| probes.as_probe(leaf.site(lane))) {
                bounds.include(&site.position);
                radius = max(radius, site.radius);
            }
            for axis in 0..D {
                probes.lows[axis][place] = bounds.low[axis];
                probes.highs[axis][place] = bounds.high[axis];
            }
            probes.reaches[place] = outer(radius);
            probes.members.push(Member {
                leaf,
                lanes: group.lanes,
                first_slot: node.start,
                bounds,
            });
        }
        probes
    }

    /// `site` with radius 0, if the probes receive.
    #[inline(always)]
    pub fn as_probe(&self, site: Site<D>) -> Site<D> {
        Site::new(site.position, if self.seek == Seek::Senders { 0.0 } else { site.radius })
    }

    /// `site` with radius 0, if the probes send.
    #[inline(always)]
    pub fn as_sought(&self, site: Site<D>) -> Site<D> {
        Site::new(site.position, if self.seek == Seek::Senders { site.radius } else { 0.0 })
    }

    /// The members that may be linked with a site in `bounds` that has at most this radius, a bit
    /// each. Bits past the last member mean nothing.
    #[inline(always)]
    pub fn near<S: Simd>(&self, simd: S, bounds: &Bounds<D>, radius: f64) -> Mask {
        let reach = if self.seek == Seek::Senders { outer(radius) } else { 0.0 };
        let most = if self.seek == Seek::Partners { outer(radius) } else { f64::MAX };
        let (zero, mut near) = (S::f64s::splat(simd, 0.0), 0);
        for vector in 0..MOST_GROUPS / S::f64s::LEN {
            let places = vector * S::f64s::LEN..(vector + 1) * S::f64s::LEN;
            let mut squared = zero;
            for axis in 0..D {
                let low = S::f64s::from_slice(simd, &self.lows[axis][places.clone()]);
                let high = S::f64s::from_slice(simd, &self.highs[axis][places.clone()]);
                let beyond = S::f64s::splat(simd, bounds.low[axis]) - high;
                let gap = (low - bounds.high[axis]).max(beyond).max(zero);
                squared += gap * gap;
            }
            let limit =
                (S::f64s::from_slice(simd, &self.reaches[places.clone()]) + reach).min(most);
            near |= (squared.simd_le(limit).to_bitmask() as Mask) << places.start;
        }
        near
    }
}
