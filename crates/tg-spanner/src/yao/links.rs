//! The links of one site, for the checks and estimates that need to see them all.

use tg_geom::tree::{Node, SiteTree};
use tg_geom::{Site, SiteId};

/// The sites in the disk of `sender`.
pub(super) fn covered_by<const D: usize>(
    tree: &SiteTree<D>,
    sender: &Site<D>,
) -> impl Iterator<Item = SiteId> {
    let may_hold = |node: &Node<D>| node.bounds.may_meet(&sender.position, sender.radius);
    matching(tree, may_hold, |site| sender.covers(&site.position))
}

/// The sites whose disks hold `point`.
pub(super) fn covering<const D: usize>(
    tree: &SiteTree<D>,
    point: &[f64; D],
) -> impl Iterator<Item = SiteId> {
    matching(tree, |node| node.bounds.may_meet(point, node.max_radius), |site| site.covers(point))
}

/// The sites that match, from the leaves whose nodes all may hold one.
pub(super) fn matching<const D: usize>(
    tree: &SiteTree<D>,
    may_hold: impl Fn(&Node<D>) -> bool,
    matches: impl Fn(&Site<D>) -> bool,
) -> impl Iterator<Item = SiteId> {
    let mut pending = Vec::from_iter((!tree.nodes().is_empty()).then_some(0));
    let leaves = std::iter::from_fn(move || {
        loop {
            let index = pending.pop()?;
            let node = &tree.nodes()[index];
            match node.children(index) {
                _ if !may_hold(node) => {}
                Some(children) => pending.extend(children),
                None => return Some(node.slots()),
            }
        }
    });
    leaves.flatten().filter(move |&slot| matches(&tree.site(slot))).map(|slot| tree.ids()[slot])
}
