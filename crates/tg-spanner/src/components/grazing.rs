//! Drops sending nodes whose disks only graze the target, where boxes are too coarse to tell.
//!
//! Along a curved row of sites a box sticks out by a share of its size, so a ring of disks that all
//! just miss the row would meet ever more boxes. Seen along the line between two nodes, the sites
//! themselves stick out only by the square of that share.

use std::array::from_fn;

use tg_geom::bounds::{max, min};
use tg_geom::tree::{Node, SiteTree};

/// With no more far senders than this, the scans would cost more than they could save.
const USUAL: usize = 24;

/// The scans that may fail before one must succeed, and the further ones that each success earns.
const TRIALS: usize = 4;

/// Covers the roundings of [`are_apart`], relative to the largest distance that enters it.
const MARGIN: f64 = 64.0 * f64::EPSILON;

/// Takes out of `senders` some that link to no site of `target`.
pub(super) fn drop_grazing<const D: usize>(
    tree: &SiteTree<D>,
    target: &Node<D>,
    senders: &mut Vec<u32>,
) {
    let (nodes, size) = (tree.nodes(), target.bounds.diameter_squared());
    let is_far =
        |&index: &u32| nodes[index as usize].bounds.gap_squared(&target.bounds) > 4.0 * size;
    if senders.len() <= USUAL || senders.iter().copied().filter(is_far).count() <= USUAL {
        return;
    }
    let mut trials = TRIALS;
    senders.retain(|index| {
        if trials == 0 || !is_far(index) {
            return true;
        }
        let apart = are_apart(tree, &nodes[*index as usize], target);
        trials = if apart { trials + TRIALS } else { trials - 1 };
        !apart
    });
}

/// True only if a plane across the line between the nodes, whose boxes are disjoint, has the disks
/// of `senders` on one side and the sites of `target` on the other.
fn are_apart<const D: usize>(tree: &SiteTree<D>, senders: &Node<D>, target: &Node<D>) -> bool {
    let (from, to) = (&target.bounds, &senders.bounds);
    let line: [f64; D] =
        from_fn(|axis| (to.low[axis] - from.low[axis]) + (to.high[axis] - from.high[axis]));
    let length = line.iter().map(|step| step * step).sum::<f64>().sqrt();
    let direction = line.map(|step| step / length);
    let along = |slot: usize| {
        let position = tree.position(slot);
        (0..D).map(|axis| direction[axis] * (position[axis] - from.low[axis])).sum::<f64>()
    };
    let sites_end = target.slots().map(along).fold(f64::NEG_INFINITY, max);
    let disks_start =
        senders.slots().map(|slot| along(slot) - tree.radius(slot)).fold(f64::INFINITY, min);
    disks_start - sites_end > MARGIN * from.span_squared(to).sqrt()
}
