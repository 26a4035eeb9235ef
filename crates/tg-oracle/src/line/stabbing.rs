//! The links into a site, from the sites that a search has not yet taken.

const EMPTY: [u32; 2] = [u32::MAX, 0];

/// An interval tree with deletion: a complete binary tree over the ranks, in which each node has
/// the hull of the ranges left below it.
///
/// A range holds its own site. So below a node that lies wholly to one side of a rank, some range
/// holds that rank exactly if the hull does, and no descent is in vain.
pub(super) struct Senders {
    hulls: Vec<[u32; 2]>,
}

impl Senders {
    pub fn new(covered: &[[u32; 2]]) -> Self {
        let leaves = covered.len().next_power_of_two();
        let mut tree = Self { hulls: vec![EMPTY; 2 * leaves] };
        tree.hulls[leaves..][..covered.len()].copy_from_slice(covered);
        (1..leaves).rev().for_each(|node| tree.refresh(node));
        tree
    }

    /// Takes out the remaining sites that reach `target` through remaining sites, and returns them
    /// in `found`. It is empty if `target` was taken before. O(log n) for each site found.
    pub fn take_reaching(&mut self, target: u32, found: &mut Vec<u32>) {
        let leaves = self.hulls.len() / 2;
        found.clear();
        self.take_below(leaves + target as usize, target, found);
        let mut next = 0;
        while let Some(&rank) = found.get(next) {
            let mut node = leaves + rank as usize;
            while node > 1 {
                self.take_below(node ^ 1, rank, found);
                node /= 2;
                self.refresh(node);
            }
            next += 1;
        }
    }

    /// Takes out the sites below `node` that link to `rank`.
    #[inline]
    fn take_below(&mut self, node: usize, rank: u32, found: &mut Vec<u32>) {
        let [first, last] = self.hulls[node];
        if first <= rank && rank <= last {
            self.descend(node, rank, found);
        }
    }

    fn descend(&mut self, node: usize, rank: u32, found: &mut Vec<u32>) {
        if let Some(sender) = node.checked_sub(self.hulls.len() / 2) {
            found.push(sender as u32);
            self.hulls[node] = EMPTY;
        } else {
            self.take_below(2 * node, rank, found);
            self.take_below(2 * node + 1, rank, found);
            self.refresh(node);
        }
    }

    #[inline]
    fn refresh(&mut self, node: usize) {
        let (left, right) = (self.hulls[2 * node], self.hulls[2 * node + 1]);
        self.hulls[node] = [left[0].min(right[0]), left[1].max(right[1])];
    }
}
