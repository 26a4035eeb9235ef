//! The *cost* of a link, which is the least factor on the ranges at which it exists, and the cheapest
//! link out of a set of sites or into it.

use std::cell::Cell;
use std::ops::ControlFlow;

use tg_geom::predicate::{covers, outer};
use tg_geom::tree::{Node, SiteTree};
use tg_geom::{Network, Site, SiteId};
use tg_graph::LinkModel;

use super::LeastRange;
use crate::Surface;
use crate::walk::{Way, walk};

/// This factor turns the smallest range into more than the largest radius, so no link costs as much.
pub(super) const NEVER: f64 = 1e91;

/// The label of a node whose sites are in several sets, and of a site that is in none.
pub(super) const MIXED: u32 = u32::MAX;

/// The label of no sites.
const EMPTY: u32 = u32::MAX - 1;

/// Whether a site with this `range` at a `factor` of 1 covers the other position at `factor`.
#[inline]
fn spans<const D: usize>(surface: Surface, ends: [&[f64; D]; 2], range: f64, factor: f64) -> bool {
    covers(ends[0], surface.radius(factor * range), ends[1])
}

/// The least f64 at which the link exists, or [`NEVER`].
#[inline(never)]
fn cost<const D: usize>(surface: Surface, ends: [&[f64; D]; 2], range: f64) -> f64 {
    let passes = |bits: u64| spans(surface, ends, range, f64::from_bits(bits));
    if ends[0] == ends[1] {
        return 0.0;
    }
    // Numbers above 0 order as their bits do. The quotient is off by a few of those, or by many
    // between antipodes, so the steps double.
    let guess = (surface.length(ends[0], ends[1]) / range).min(NEVER).to_bits();
    let (mut low, mut high, mut step) = (guess, guess, 1);
    while low > 0 && passes(low) {
        (high, low, step) = (low, low.saturating_sub(step), 2 * step);
    }
    while high < NEVER.to_bits() && !passes(high) {
        (low, high, step) = (high, (high + step).min(NEVER.to_bits()), 2 * step);
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if passes(middle) { &mut high } else { &mut low }) = middle;
    }
    f64::from_bits(high)
}

/// Sites whose radii are their ranges at a factor of 1, in labelled sets.
pub(super) struct Labelled<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    surface: Surface,
    pub of_slots: Vec<u32>,
    of_nodes: Vec<u32>,
}

impl<'a, const D: usize> Labelled<'a, D> {
    pub fn new(ranges: &'a Network<D>, surface: Surface, label: &dyn Fn(SiteId) -> u32) -> Self {
        let tree = ranges.tree();
        let of_slots = Vec::from_iter(tree.ids().iter().map(|&site| label(site)));
        let join = |a: u32, b: u32| if a == EMPTY || a == b { b } else { MIXED };
        let of_nodes = tree.summarize(EMPTY, |slot| of_slots[slot], join);
        Self { tree, surface, of_slots, of_nodes }
    }

    /// The cheapest link of the `lacking` way between the set `members`, whose label is `own`, and another site;
    /// `None` if there is one that costs at most `floor`.
    pub fn cheapest(
        &self,
        members: impl Iterator<Item = (SiteId, Site<D>)> + Clone,
        own: Option<u32>,
        (lacking, model): (Way, &LinkModel),
        floor: f64,
    ) -> Option<LeastRange> {
        let (limit, way) = (Cell::new(floor), lacking.under(model));
        for (_, site) in members.clone() {
            self.across(&site, own, way, &limit, &mut |_| ControlFlow::Break(()))
                .continue_value()?;
        }
        let mut best = LeastRange { value: NEVER, link: None };
        limit.set(NEVER.next_down());
        for (id, site) in members {
            let _ = self.across(&site, own, way, &limit, &mut |slot| {
                let (other, other_id) = (self.tree.site(slot), self.tree.ids()[slot]);
                let range = way.radius(site.radius, other.radius);
                best.value = cost(self.surface, [&site.position, &other.position], range);
                // Of a two-way link, the end with the shorter range decides.
                let is_uneven = way == Way::Both && site.radius != other.radius;
                let sends = if is_uneven { site.radius == range } else { lacking == Way::Out };
                best.link = Some(if sends { (id, other_id) } else { (other_id, id) });
                limit.set(best.value.next_down());
                ControlFlow::Continue(())
            });
        }
        Some(best)
    }

    /// Visits the slots outside the set `own` that `site` has such a link with at the factor `limit`.
    #[inline(never)]
    fn across(
        &self,
        site: &Site<D>,
        own: Option<u32>,
        way: Way,
        limit: &Cell<f64>,
        visit: &mut dyn FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let enter = |index: usize, node: &Node<D>, gap: f64| {
            let range = way.radius(site.radius, node.max_radius);
            Some(self.of_nodes[index]) != own
                && gap <= outer(self.surface.radius(limit.get() * range))
        };
        walk(self.tree, &site.position, enter, |slot| {
            let other = self.tree.site(slot);
            let (ends, range) =
                ([&site.position, &other.position], way.radius(site.radius, other.radius));
            match Some(self.of_slots[slot]) != own && spans(self.surface, ends, range, limit.get())
            {
                true => visit(slot),
                false => ControlFlow::Continue(()),
            }
        })
    }
}

/// The dearest of all n² links, which is what it takes where no site relays.
pub(super) fn dearest<const D: usize>(ranges: &Network<D>, surface: Surface) -> LeastRange {
    let (tree, mut best) = (ranges.tree(), LeastRange { value: 0.0, link: None });
    for (from, site) in ranges.ids().zip(ranges.sites()) {
        let radius = Cell::new(surface.radius(best.value * site.radius));
        let enter = |_, node: &Node<D>, gap: f64| {
            let is_own_spot = gap == 0.0 && node.bounds.diameter_squared() == 0.0;
            !is_own_spot && !node.bounds.surely_inside(&site.position, radius.get())
        };
        let search = walk(tree, &site.position, enter, |slot| {
            let other = tree.position(slot);
            if !covers(&site.position, radius.get(), &other) {
                best.value = cost(surface, [&site.position, &other], site.radius);
                best.link = Some((from, tree.ids()[slot]));
                radius.set(surface.radius(best.value * site.radius));
            }
            if best.value == NEVER { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if search.is_break() {
            break;
        }
    }
    best
}
