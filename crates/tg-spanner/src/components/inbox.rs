//! The links into one leaf, gathered by source group, and the dominance guard that thins them.

use fearless_simd::Simd;
use std::hint::select_unpredictable;
use tg_geom::tree::{Leaf, Mask, SiteTree};

const HINTS: usize = 256;

/// A group that links into the leaf.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    pub group: u32,
    /// The sites of the leaf that it links to.
    pub lanes: Mask,
    /// The slot of one of its sites that does.
    slot: u32,
}

pub(super) struct Inbox {
    /// The first `len` are in use, and there is always room for one more.
    sources: Vec<Source>,
    len: usize,
    /// Where a group with this hash was last put. A stale hint or a collision only costs a
    /// second entry for the group, so the table is never cleared.
    hints: [u32; HINTS],
}

impl Inbox {
    pub fn new() -> Self {
        Self { sources: vec![Source::default(); 64], len: 0, hints: [0; HINTS] }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
        self.sources[0].lanes = 0;
    }

    #[inline(always)]
    pub fn sources(&self) -> &[Source] {
        &self.sources[..self.len]
    }

    #[inline(always)]
    fn hash(group: u32) -> usize {
        (group.wrapping_mul(0x9e37_79b9) >> 24) as usize % HINTS
    }

    /// The entry of `group`, or else the free one, whose lanes are empty.
    #[inline(always)]
    fn place(&self, group: u32) -> usize {
        let hint = (self.hints[Self::hash(group)] as usize).min(self.len);
        select_unpredictable(self.sources[hint].group == group, hint, self.len)
    }

    /// Some of the lanes that `group` is known to link to.
    #[inline(always)]
    pub fn lanes_of(&self, group: u32) -> Mask {
        self.sources[self.place(group)].lanes
    }

    /// Notes that the site in `slot`, of `group`, links to `lanes`. Whether a group is new and
    /// whether it links at all are coin tosses, so this does not branch on them.
    #[inline(always)]
    pub fn add(&mut self, group: u32, slot: usize, lanes: Mask) {
        let place = self.place(group);
        self.hints[Self::hash(group)] = place as u32;
        let source = &mut self.sources[place];
        let slot = select_unpredictable(source.lanes & !lanes == 0, slot as u32, source.slot);
        *source = Source { group, lanes: source.lanes | lanes, slot };
        self.len += usize::from((place == self.len) & (lanes != 0));
        if self.len == self.sources.len() {
            self.sources.resize(2 * self.len, Source::default());
        }
        self.sources[self.len].lanes = 0;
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
        let sources = &mut self.sources[..self.len];
        for index in 0..sources.len() {
            let relay = tree.site(sources[index].slot as usize);
            let served = sources[index].lanes & leaf.smaller_than(simd, relay.radius);
            if served == 0 {
                continue;
            }
            for (other, source) in sources.iter_mut().enumerate() {
                if source.lanes & served != 0 && other != index {
                    let dominated = tree.site(source.slot as usize).covers(&relay.position);
                    source.lanes &= !select_unpredictable(dominated, served, 0);
                }
            }
        }
    }
}
