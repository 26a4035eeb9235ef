//! What a vertex of a [`Mesh`](super::mesh::Mesh) has of a way with the roots, in one direction.

use crate::NO_HOPS;

/// No vertex.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Route {
    pub hops: u32,
    /// Under a limit: each vertex whose failure would leave more hops, with those hops.
    pub detours: Box<[(u32, u32)]>,
    /// Without one: the vertex nearest to the roots whose failure would leave no way, and the last
    /// vertex on one path from that. So the vertices that are not safe form a forest.
    pub top: u32,
    pub parent: u32,
}

impl Route {
    /// One that no failure changes.
    pub fn firm(hops: u32) -> Self {
        Self { hops, detours: Box::default(), top: NONE, parent: NONE }
    }

    pub fn exists(&self) -> bool {
        self.hops != NO_HOPS
    }

    /// The hops if `failed` fails, which may be [`NONE`].
    pub fn without(&self, failed: u32) -> u32 {
        match self.detours.iter().find(|detour| detour.0 == failed) {
            Some(&(_, hops)) => hops,
            None if failed == self.top && failed != NONE => NO_HOPS,
            None => self.hops,
        }
    }

    /// The most hops after any one failure.
    pub fn worst(&self) -> u32 {
        let hops = if self.top == NONE { self.hops } else { NO_HOPS };
        self.detours.iter().fold(hops, |worst, detour| worst.max(detour.1))
    }

    /// A vertex whose failure would leave no way, or [`NONE`].
    pub fn weak_point(&self) -> u32 {
        self.detours.iter().find(|detour| detour.1 == NO_HOPS).map_or(self.top, |detour| detour.0)
    }

    /// The better of this and `offer` after each failure, unless this is that already.
    pub fn improved_by(&self, offer: &Self) -> Option<Self> {
        let helps = |&(failed, hops): &(u32, u32)| offer.without(failed) < hops;
        let (shorter, other) = match offer.hops < self.hops {
            true => (offer, self),
            false if self.detours.iter().any(helps) => (self, offer),
            false => return None,
        };
        let better = |&(failed, hops): &(u32, u32)| (failed, hops.min(other.without(failed)));
        let detours = shorter.detours.iter().map(better).filter(|detour| detour.1 > shorter.hops);
        Some(Self { detours: detours.collect(), ..*shorter })
    }
}
