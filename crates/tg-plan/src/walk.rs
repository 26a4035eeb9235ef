//! The links of a site among some of the others, which most questions here look for.

use std::cell::Cell;
use std::ops::ControlFlow;

use tg_geom::bounds::{max, min};
use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{NO_RADIUS, Node, SiteTree};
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

/// Some sites of a tree. A walk passes over the nodes that have none.
pub(crate) struct Subset<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    is_member: Vec<bool>,
    max_radii: Vec<f64>,
}

impl<'a, const D: usize> Subset<'a, D> {
    pub fn new(tree: &'a SiteTree<D>, is_member: &dyn Fn(SiteId) -> bool) -> Self {
        let is_member = Vec::from_iter(tree.ids().iter().map(|&site| is_member(site)));
        let radius = |slot: usize| if is_member[slot] { tree.radius(slot) } else { NO_RADIUS };
        Self { tree, max_radii: tree.summarize(NO_RADIUS, radius, max), is_member }
    }

    /// Visits the members that `site` has such a link with, in the nodes that `enter` admits.
    pub fn linked(
        &self,
        site: &Site<D>,
        way: Way,
        enter: impl Fn(usize) -> bool,
        mut visit: impl FnMut(SiteId) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let may_link = |index: usize, _: &Node<D>, gap: f64| {
            let most = self.max_radii[index];
            most != NO_RADIUS && gap <= outer(way.radius(site.radius, most)) && enter(index)
        };
        walk(self.tree, &site.position, may_link, |slot| {
            let other = self.tree.site(slot);
            let radius = way.radius(site.radius, other.radius);
            match self.is_member[slot] && covers(&site.position, radius, &other.position) {
                true => visit(self.tree.ids()[slot]),
                false => ControlFlow::Continue(()),
            }
        })
    }

    /// The member with the least distance from `point` less its radius, where a radius counts as no less
    /// than `least` and no more than `most`.
    pub fn nearest_rim(&self, point: &[f64; D], [least, most]: [f64; 2]) -> Option<SiteId> {
        let (best, mut nearest) = (Cell::new(f64::INFINITY), None);
        let is_nearer =
            |distance: f64, radius: f64| distance - radius.clamp(least, most) < best.get();
        let enter = |index: usize, _: &Node<D>, gap: f64| {
            self.max_radii[index] != NO_RADIUS && is_nearer(gap.sqrt(), self.max_radii[index])
        };
        let _ = walk(self.tree, point, enter, |slot| {
            let site = self.tree.site(slot);
            if self.is_member[slot] && is_nearer(site.distance(point), site.radius) {
                best.set(site.distance(point) - site.radius.clamp(least, most));
                nearest = Some(self.tree.ids()[slot]);
            }
            ControlFlow::Continue(())
        });
        nearest
    }
}
