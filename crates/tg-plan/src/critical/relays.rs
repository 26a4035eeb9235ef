//! Some relays of a dominator tree, among which the links of any site are sought.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};

use tg_base::parallel;
use tg_geom::{Network, SiteId};
use tg_graph::ability::SiteLinks;
use tg_graph::{Digraph, Graph};

use super::dominators::TOP;
use super::reliance::Reliance;
use crate::walk::{Way, linked};

/// Of the relays in a node of their site tree, the least number, and the least and the greatest rank.
#[derive(Clone, Copy)]
struct Span {
    first: u32,
    ranks: [u32; 2],
}

impl Span {
    const EMPTY: Self = Self { first: u32::MAX, ranks: [u32::MAX, 0] };

    fn join(self, other: Self) -> Self {
        let ranks = [self.ranks[0].min(other.ranks[0]), self.ranks[1].max(other.ranks[1])];
        Self { first: self.first.min(other.first), ranks }
    }

    fn is_within(&self, ranks: &Range<u32>) -> bool {
        self.ranks.iter().all(|rank| ranks.contains(rank))
    }
}

enum Links<'a, const D: usize> {
    /// The relays by themselves, with the number in each slot and the span of each node.
    Disks(Network<D>, Vec<u32>, Vec<Span>),
    Rows(&'a Digraph),
}

pub(super) struct Relays<'a, const D: usize> {
    graph: Graph<'a, D>,
    reliance: &'a Reliance,
    numbers: Range<u32>,
    links: Links<'a, D>,
}

impl<'a, const D: usize> Relays<'a, D> {
    /// The sites with these `numbers` that relay.
    pub fn new(graph: Graph<'a, D>, reliance: &'a Reliance, numbers: Range<u32>) -> Self {
        let links = match graph.model().site_links() {
            SiteLinks::Rows(rows) if reliance.way == Way::In => Links::Rows(rows.incoming()),
            SiteLinks::Rows(rows) => Links::Rows(rows.outgoing()),
            SiteLinks::Disks => {
                let relays = |&number: &u32| graph.model().relays(reliance.site(number));
                let members = Vec::from_iter(numbers.clone().filter(relays));
                let network =
                    graph.network().subset(members.iter().map(|&number| reliance.site(number)));
                let tree = network.tree();
                let in_slots = Vec::from_iter(tree.ids().iter().map(|id| members[id.index()]));
                let of_slot = |slot: usize| {
                    let number = in_slots[slot];
                    Span { first: number, ranks: [reliance.tree.ranks[number as usize]; 2] }
                };
                let spans = tree.summarize(Span::EMPTY, of_slot, Span::join);
                Links::Disks(network, in_slots, spans)
            }
        };
        Self { graph, reliance, numbers, links }
    }

    /// For each of `sites`, the lowest common ancestor of the relays that it has links with.
    pub fn ancestors(&self, sites: &[SiteId]) -> Vec<Option<u32>> {
        let tree = &self.reliance.tree;
        let found = parallel::tabulate(sites.len(), |at| {
            let parent = Cell::new(None);
            // Relays that are all below the ancestor so far cannot move it.
            let may_move = |span: &Span| {
                parent.get().is_none_or(|parent| !span.is_within(&tree.subtree(parent)))
            };
            self.linked(sites[at], &may_move, &mut |number| {
                parent.set(Some(tree.meet(parent.get(), number)));
                if parent.get() == Some(TOP) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            parent.get().unwrap_or(u32::MAX)
        });
        found.into_iter().map(|parent| Some(parent).filter(|&parent| parent != u32::MAX)).collect()
    }

    /// The least number of a relay that `site` has a link with and whose rank is not among `ranks`, or
    /// the first found below `enough`.
    pub fn first_outside(&self, site: SiteId, ranks: &Range<u32>, enough: u32) -> Option<u32> {
        let least = Cell::new(u32::MAX);
        let may_win = |span: &Span| span.first < least.get() && !span.is_within(ranks);
        self.linked(site, &may_win, &mut |number| {
            if !ranks.contains(&self.reliance.tree.ranks[number as usize]) {
                least.set(least.get().min(number));
            }
            if least.get() < enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        Some(least.get()).filter(|&least| least != u32::MAX)
    }

    /// Visits the relays that `site` has a link with. It may pass over those whose span fails `enter`.
    fn linked(
        &self,
        site: SiteId,
        enter: &dyn Fn(&Span) -> bool,
        visit: &mut dyn FnMut(u32) -> ControlFlow<()>,
    ) {
        let (own, model) = (&self.graph.network()[site], self.graph.model());
        _ = match &self.links {
            Links::Disks(relays, numbers, spans) => {
                let way = self.reliance.way.under(model);
                linked(
                    relays.tree(),
                    own,
                    way,
                    |node| enter(&spans[node]),
                    |slot| visit(numbers[slot]),
                )
            }
            Links::Rows(rows) => {
                let others = rows.successors(site.get()).iter().map(|&other| SiteId::new(other));
                let relays = others.filter(|&other| model.relays(other));
                let numbers = relays.map(|relay| self.reliance.numbers[relay.index()]);
                numbers.filter(|number| self.numbers.contains(number)).try_for_each(visit)
            }
        };
    }
}
