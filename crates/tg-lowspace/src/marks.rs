//! The vertices that are known to be reachable, in the order in which they were marked.

use crate::workspace::{Buffer, Workspace};

const EMPTY: u32 = u32::MAX;

/// A list with a hash table over it. The table is always what inserting the list in order gives,
/// so emptying slots from the list's end leaves no gap in a probe sequence.
pub(crate) struct Marks<'w> {
    workspace: &'w Workspace<'w>,
    list: Buffer<'w, u32>,
    slots: Buffer<'w, u32>,
}

impl<'w> Marks<'w> {
    pub fn new(workspace: &'w Workspace<'w>) -> Self {
        Self { workspace, list: workspace.buffer(), slots: workspace.filled(EMPTY, 16) }
    }

    pub fn list(&self) -> &[u32] {
        &self.list
    }

    /// The slot that holds `vertex`, or else the empty one where it belongs.
    #[inline]
    fn slot(&self, vertex: u32) -> usize {
        let hash = u64::from(vertex).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let mut slot = ((hash * self.slots.len() as u64) >> 32) as usize;
        while self.slots[slot] != vertex && self.slots[slot] != EMPTY {
            slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 };
        }
        slot
    }

    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        self.slots[self.slot(vertex)] == vertex
    }

    /// Marks a vertex that is not marked.
    #[inline]
    pub fn insert(&mut self, vertex: u32) {
        self.list.push(vertex);
        let mut first = self.list.len() - 1;
        if 3 * self.list.len() > 2 * self.slots.len() {
            // Free the old table before taking the new one.
            self.slots = self.workspace.buffer();
            self.slots = self.workspace.filled(EMPTY, self.list.len() * 9 / 4);
            first = 0;
        }
        self.index_from(first);
    }

    #[inline]
    fn index_from(&mut self, first: usize) {
        for &vertex in &self.list[first..] {
            let slot = self.slot(vertex);
            self.slots[slot] = vertex;
        }
    }

    /// Forgets the marks from place `first` on, except those that `keep` accepts.
    pub fn retain_from(&mut self, first: usize, keep: impl Fn(u32) -> bool) {
        for &vertex in self.list[first..].iter().rev() {
            let slot = self.slot(vertex);
            self.slots[slot] = EMPTY;
        }
        let mut len = first;
        for place in first..self.list.len() {
            self.list[len] = self.list[place];
            len += usize::from(keep(self.list[place]));
        }
        self.list.truncate(len);
        self.index_from(first);
    }
}
