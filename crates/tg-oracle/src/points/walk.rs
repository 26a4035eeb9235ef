//! A walk over the nodes of a site tree whose disks may hold a point.

use tg_geom::bounds::Bounds;
use tg_geom::predicate::outer;
use tg_geom::tree::{MAX_DEPTH, Node, SiteTree};

#[cfg(test)]
thread_local! {
    /// The nodes opened by this thread.
    pub(super) static OPENED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Depth first, the nearer child first. It goes below a node only when told to.
pub(super) struct Walk<'a, const D: usize> {
    nodes: &'a [Node<D>],
    point: Bounds<D>,
    stack: [u32; MAX_DEPTH + 1],
    len: usize,
}

impl<'a, const D: usize> Walk<'a, D> {
    #[inline(always)]
    pub fn new(tree: &'a SiteTree<D>, point: &[f64; D]) -> Self {
        let nodes = tree.nodes();
        let len = usize::from(!nodes.is_empty());
        Self { nodes, point: Bounds::point(*point), stack: [0; MAX_DEPTH + 1], len }
    }

    /// The next node, with its index.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(usize, &'a Node<D>)> {
        self.len = self.len.checked_sub(1)?;
        let index = self.stack[self.len] as usize;
        Some((index, &self.nodes[index]))
    }

    /// Adds the children of the node that [`Walk::next`] gave last.
    #[inline(always)]
    pub fn open(&mut self, index: usize) {
        #[cfg(test)]
        OPENED.set(OPENED.get() + 1);
        let Some(children) = self.nodes[index].children(index) else { return };
        let gaps = children.map(|child| self.nodes[child].bounds.gap_squared(&self.point));
        let nearer = usize::from(gaps[1] < gaps[0]);
        for side in [1 - nearer, nearer] {
            self.stack[self.len] = children[side] as u32;
            self.len += usize::from(gaps[side] <= outer(self.nodes[children[side]].max_radius));
        }
    }
}
