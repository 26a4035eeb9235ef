//! The pairs of boxes that meet.

use tg_base::parallel;
use tg_geom::bounds::Bounds;
use tg_geom::tree::Node;
use tg_geom::{Network, Site};

use crate::embedding::Point;

/// Below this many boxes a search stays on its thread, as it takes too little time to repay a task.
const SMALLEST_TASK: usize = 4096;

/// Calls `meet` once for each pair of the items `0..count` whose boxes meet, and returns what it
/// pushes, in an order that does not depend on the threads. An item's `anchor` is the position of
/// a site in or near its box.
pub(super) fn overlapping_pairs<T: Send>(
    count: usize,
    anchor: impl Fn(usize) -> Point,
    bounds: impl Fn(usize) -> Bounds<2>,
    meet: impl Fn(usize, usize, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let anchors = Network::new((0..count).map(|item| Site::new(anchor(item), 0.0)));
    let anchors = anchors.expect("anchors are positions of sites");
    let (nodes, ids) = (anchors.tree().nodes(), anchors.tree().ids());
    let boxes: Vec<Bounds<2>> = ids.iter().map(|id| bounds(id.index())).collect();
    let hulls = anchors.tree().summarize(Bounds::EMPTY, |slot| boxes[slot], |a, b| a.union(&b));
    let meet = |a: usize, b: usize, found: &mut Vec<T>| meet(ids[a].index(), ids[b].index(), found);
    let mut found = Vec::new();
    if count > 0 {
        BoxPairs { nodes, hulls, boxes, meet }.within(0, &mut found);
    }
    found
}

struct BoxPairs<'a, F> {
    nodes: &'a [Node<2>],
    hulls: Vec<Bounds<2>>,
    boxes: Vec<Bounds<2>>,
    meet: F,
}

impl<F> BoxPairs<'_, F> {
    fn within<T: Send>(&self, index: usize, found: &mut Vec<T>)
    where
        F: Fn(usize, usize, &mut Vec<T>) + Sync,
    {
        let node = &self.nodes[index];
        if let Some([left, right]) = node.children(index) {
            if node.slots().len() < SMALLEST_TASK {
                self.within(left, found);
                self.within(right, found);
            } else {
                let mut later = Vec::new();
                parallel::join(|| self.within(left, found), || self.within(right, &mut later));
                found.append(&mut later);
            }
            self.between(left, right, found);
        } else {
            node.slots().for_each(|slot| self.scan(slot, slot + 1..node.slots().end, found));
        }
    }

    fn between<T>(&self, a: usize, b: usize, found: &mut Vec<T>)
    where
        F: Fn(usize, usize, &mut Vec<T>),
    {
        if !meet(&self.hulls[a], &self.hulls[b]) {
            return;
        }
        let size = |index: usize| self.nodes[index].slots().len();
        let (large, small) = if size(a) < size(b) { (b, a) } else { (a, b) };
        if let Some(children) = self.nodes[large].children(large) {
            children.into_iter().for_each(|child| self.between(child, small, found));
        } else {
            for slot in
                self.nodes[a].slots().filter(|&slot| meet(&self.boxes[slot], &self.hulls[b]))
            {
                self.scan(slot, self.nodes[b].slots(), found);
            }
        }
    }

    #[inline]
    fn scan<T>(&self, slot: usize, others: std::ops::Range<usize>, found: &mut Vec<T>)
    where
        F: Fn(usize, usize, &mut Vec<T>),
    {
        for other in others.filter(|&other| meet(&self.boxes[slot], &self.boxes[other])) {
            (self.meet)(slot, other, found);
        }
    }
}

#[inline]
fn meet(a: &Bounds<2>, b: &Bounds<2>) -> bool {
    (0..2)
        .fold(true, |all, axis| all & (a.low[axis] <= b.high[axis]) & (b.low[axis] <= a.high[axis]))
}
