//! The links of a site among some of the others, which most questions here look for.

use std::ops::ControlFlow;

use tg_geom::bounds::min;
use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{Node, SiteTree};
use tg_geom::{Site, SiteId};
use tg_graph::{Graph, LinkModel};

/// The model of `graph`, in which `sites` relay too. That changes no answer about paths from or to
/// them, since a path through one of them could as well begin or end there.
pub(crate) fn relaying<const D: usize>(graph: Graph<'_, D>, sites: &[SiteId]) -> LinkModel {
    let Some(flags) = graph.model().relay_flags() else { return graph.model().clone() };
    let mut flags = flags.to_vec();
    for site in sites {
        if let Some(flag) = flags.get_mut(site.index()) {
            *flag = true;
        }
    }
    graph.model().clone().with_relays(flags)
}

/// Which links of a site are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Out,
    In,
    Both,
}

impl Way {
    /// The links by which a served site depends on others: those for the way down from the roots, and
    /// those for the way up, unless they are the same.
    pub fn for_service(model: &LinkModel) -> &'static [Self] {
        if model.is_two_way() { &[Self::In] } else { &[Self::In, Self::Out] }
    }

    /// This way, or both if the model's links are two-way.
    pub fn under(self, model: &LinkModel) -> Self {
        if model.is_two_way() { Self::Both } else { self }
    }

    /// The radius that decides such a link between a site and another.
    #[inline(always)]
    pub fn radius(self, own: f64, other: f64) -> f64 {
        match self {
            Self::Out => own,
            Self::In => other,
            Self::Both => min(own, other),
        }
    }
}

/// Goes down the tree, first toward `point`. `enter` is given each node's index, the node and its
/// squared gap to the point; `visit` is given the slots of the leaves that were entered.
#[inline]
pub(crate) fn walk<const D: usize>(
    tree: &SiteTree<D>,
    point: &[f64; D],
    enter: impl Fn(usize, &Node<D>, f64) -> bool,
    mut visit: impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut walk = tree.walk_toward(point);
    while let Some((index, node)) = walk.next() {
        if !enter(index, node, walk.gap(node)) {
            continue;
        }
        match node.is_leaf() {
            true => node.slots().try_for_each(&mut visit)?,
            false => walk.open(index),
        }
    }
    ControlFlow::Continue(())
}

/// Visits the slots that `site` has such a link with, in the nodes that `enter` admits.
pub(crate) fn linked<const D: usize>(
    tree: &SiteTree<D>,
    site: &Site<D>,
    way: Way,
    enter: impl Fn(usize) -> bool,
    mut visit: impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let may_link = |index: usize, node: &Node<D>, gap: f64| {
        gap <= outer(way.radius(site.radius, node.max_radius)) && enter(index)
    };
    walk(tree, &site.position, may_link, |slot| {
        let other = tree.site(slot);
        match covers(&site.position, way.radius(site.radius, other.radius), &other.position) {
            true => visit(slot),
            false => ControlFlow::Continue(()),
        }
    })
}
