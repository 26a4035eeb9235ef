//! The links into one leaf, gathered by source group, and the dominance guard that thins them.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, u32x8, u64x4};
use tg_geom::predicate::inner;
use tg_geom::tree::{LEAF_SIZE, Leaf, Mask, SiteTree};

use super::buffer::Buffer;

/// Far more than the few dozen groups that link into a leaf, so that hints seldom collide.
const HINTS: usize = 256;
/// The f64 and the u32 in a vector of 256 bits.
const QUAD: usize = 4;
const OCTET: usize = 8;

/// Eight *sources*: groups that link into the leaf.
#[derive(Clone, Copy, Default)]
struct Octet {
    group: [u32; OCTET],
    /// The sites of the leaf that the group links to; none in an entry that is not in use.
    lanes: [Mask; OCTET],
    /// The slot of one of its sites that does.
    slot: [u32; OCTET],
}

pub(super) struct Inbox {
    /// The first `len` sources are in use, and there is always room for one more.
    octets: Vec<Octet>,
    len: usize,
    /// Where a group with this hash was last put. A stale hint or a collision only costs a
    /// second entry for the group, so the table is never cleared.
    hints: [u32; HINTS],
    quads: Vec<FourSources>,
}

impl Inbox {
    pub fn new() -> Self {
        let octets = vec![Octet::default(); LEAF_SIZE / OCTET + 1];
        Self { octets, len: 0, hints: [0; HINTS], quads: Vec::new() }
    }

    /// Starts anew from the leaf's own pieces, each as the arguments of [`Inbox::add`].
    #[inline(always)]
    pub fn start(&mut self, pieces: impl Iterator<Item = (u32, u32, Mask)>) {
        self.octets[..self.len.div_ceil(OCTET)]
            .iter_mut()
            .for_each(|octet| octet.lanes = [0; OCTET]);
        self.len = 0;
        for (group, slot, lanes) in pieces {
            self.hints[Self::hash(group)] = self.len as u32;
            self.set(self.len, group, slot, lanes);
            self.len += 1;
        }
    }

    #[inline(always)]
    fn used(&self) -> &[Octet] {
        &self.octets[..self.len.div_ceil(OCTET)]
    }

    #[inline(always)]
    fn get(&self, place: usize) -> (u32, u32, Mask) {
        let (octet, at) = (&self.octets[place / OCTET], place % OCTET);
        (octet.group[at], octet.slot[at], octet.lanes[at])
    }

    #[inline(always)]
    fn set(&mut self, place: usize, group: u32, slot: u32, lanes: Mask) {
        let (octet, at) = (&mut self.octets[place / OCTET], place % OCTET);
        (octet.group[at], octet.slot[at], octet.lanes[at]) = (group, slot, lanes);
    }

    #[inline(always)]
    fn hash(group: u32) -> usize {
        (group.wrapping_mul(0x9e37_79b9) >> 24) as usize % HINTS
    }

    /// The entry of `group`, or else the free one.
    #[inline(always)]
    fn place(&self, group: u32) -> usize {
        let hint = (self.hints[Self::hash(group)] as usize).min(self.len);
        select_unpredictable(self.get(hint).0 == group, hint, self.len)
    }

    /// Some of the lanes that `group` is known to link to.
    #[inline(always)]
    pub fn lanes_of(&self, group: u32) -> Mask {
        self.get(self.place(group)).2
    }

    /// Notes that the site in `slot`, of `group`, links to `lanes`. Whether a group is new and
    /// whether it links at all are coin tosses, so this does not branch on them.
    #[inline(always)]
    pub fn add(&mut self, group: u32, slot: usize, lanes: Mask) {
        let place = self.place(group);
        self.hints[Self::hash(group)] = place as u32;
        let (_, old_slot, old_lanes) = self.get(place);
        let slot = select_unpredictable(old_lanes & !lanes == 0, slot as u32, old_slot);
        self.set(place, group, slot, old_lanes | lanes);
        self.len += usize::from((place == self.len) & (lanes != 0));
        if self.len == OCTET * self.octets.len() {
            self.grow();
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.octets.resize(2 * self.octets.len(), Octet::default());
    }

    /// The number of pairs of a source and a site that it links to.
    #[inline(always)]
    pub fn links(&self) -> u32 {
        self.used().iter().flat_map(|octet| octet.lanes).map(Mask::count_ones).sum()
    }

    /// Appends the groups but `own` that link to any of `members`.
    #[inline(always)]
    pub fn list<S: Simd>(&self, simd: S, members: Mask, own: u32, row: &mut Buffer) {
        for octet in self.used() {
            let groups = u32x8::from_slice(simd, &octet.group);
            let misses = (u32x8::from_slice(simd, &octet.lanes) & members).simd_eq(0);
            let wanted = !(misses | groups.simd_eq(own));
            groups.compress(wanted).store_slice(row.room(OCTET));
            row.keep(wanted.to_bitmask().count_ones() as usize);
        }
    }

    /// The dominance guard: drops p → q where p links to a site r that is larger than q, and whose
    /// group keeps its link to q. Then p reaches r, by induction on the target's radius from the
    /// largest down, and so q. Few disks through one point are left that hold no other's centre.
    #[inline(always)]
    pub fn drop_dominated<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        tree: &SiteTree<D>,
        leaf: &Leaf<'_, D>,
    ) {
        // Dropping is optional, so a link near a tie need not be decided: it counts as none.
        let (mut quads, count) = (std::mem::take(&mut self.quads), self.len);
        quads.clear();
        quads.resize(count.div_ceil(QUAD), FourSources::default());
        for index in 0..count {
            let (_, slot, lanes) = self.get(index);
            let (quad, site) = (&mut quads[index / QUAD], tree.site(slot as usize));
            (0..D).for_each(|axis| quad.axes[axis][index % QUAD] = site.position[axis]);
            quad.reach[index % QUAD] = inner(site.radius);
            quad.lanes[index % QUAD] = lanes.into();
        }
        for index in 0..count {
            let (relay, own) =
                (tree.site(self.get(index).1 as usize), quads[index / QUAD].lanes[index % QUAD]);
            let served = own & u64::from(leaf.smaller_than(simd, relay.radius));
            for quad in quads.iter_mut() {
                let mut squared = f64x4::splat(simd, -0.0);
                for axis in 0..D {
                    let offset = f64x4::from_slice(simd, &quad.axes[axis]) - relay.position[axis];
                    squared += offset * offset;
                }
                let links = squared.simd_lt(f64x4::from_slice(simd, &quad.reach));
                let lanes = u64x4::from_slice(simd, &quad.lanes);
                quad.lanes = links.select(lanes & !served, lanes).into();
            }
            quads[index / QUAD].lanes[index % QUAD] = own;
        }
        for index in 0..count {
            self.octets[index / OCTET].lanes[index % OCTET] =
                quads[index / QUAD].lanes[index % QUAD] as Mask;
        }
        self.quads = quads;
    }
}

/// Four sources, laid out for the guard's vector tests.
#[derive(Clone, Copy, Default)]
struct FourSources {
    axes: [[f64; QUAD]; 3],
    /// A squared distance below this is a link.
    reach: [f64; QUAD],
    lanes: [u64; QUAD],
}
