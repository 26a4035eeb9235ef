//! Drops sending nodes whose disks only graze the target, where boxes are too coarse to tell.
//!
//! Along a curved row of sites a box sticks out by a share of its size, so a ring of disks that all
//! just miss the row would meet ever more boxes. A [`Miss`] from one site of the target errs only by
//! the square of that share.

use tg_geom::Site;
use tg_geom::tree::{Miss, Node, SiteTree};

/// With no more far senders than this, the scans would cost more than they could save.
const USUAL: usize = 24;

/// The scans that may fail before one must succeed, and the further ones that each success earns.
const TRIALS: usize = 4;

/// Takes out of `senders` some that link to no site of `target`.
#[inline(never)]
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

/// True only if no disk of `senders` holds a site of `target`.
fn are_apart<const D: usize>(tree: &SiteTree<D>, senders: &Node<D>, target: &Node<D>) -> bool {
    let receiver = |slot: usize| Site::new(tree.position(slot), 0.0);
    let middle = receiver(target.start.midpoint(target.end) as usize);
    let miss = Miss::new(middle, senders.slots().map(|slot| tree.site(slot)));
    target.slots().all(|slot| miss.rules_out(&receiver(slot), &senders.bounds))
}
