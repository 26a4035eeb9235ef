//! Who is served, and how many more sites a new relay would serve.
//!
//! All arrays of two are by direction: *down* from the roots, and then *up* to them. A relay that the
//! roots reach passes that on, down the DAG from the sites that it links to. One that reaches a root
//! passes that on, up the DAG from the sites that link to it.

use std::ops::ControlFlow;

use tg_geom::{Site, SiteId};
use tg_graph::{Components, Digraph, Graph};

use crate::dag;
use crate::walk::{Subset, Way};

pub(super) const DOWN: usize = 0;
pub(super) const UP: usize = 1;

/// The state of a network with its roots.
pub(super) struct Service<'a, const D: usize> {
    pub graph: Graph<'a, D>,
    pub components: Components,
    /// The sites that count. The others were placed.
    pub own: usize,
    /// Whether the roots reach each vertex of the DAG, and whether it reaches one.
    is_joined: [Vec<bool>; 2],
    /// The sites that count at each vertex, by direction, and their vertex for the other direction.
    /// Only a site that does not relay has two vertices, and it has those to itself.
    weights: [Vec<(u32, u32)>; 2],
    /// The relays that the roots reach, and those that reach a root.
    pub joined: [Subset<'a, D>; 2],
    /// The sites that the roots do not reach, and those that reach none.
    cut_off: [Subset<'a, D>; 2],
}

/// The vertex at which messages to `site` arrive, and the one from which its own leave.
fn vertices(components: &Components, site: SiteId) -> [usize; 2] {
    [components.arrival(site), components.of(site)]
        .map(|of| of.expect("each site has both").index())
}

impl<'a, const D: usize> Service<'a, D> {
    /// `roots` must relay.
    pub fn new(graph: Graph<'a, D>, roots: &[SiteId], own: usize) -> Self {
        let (components, tree) = (graph.components(), graph.network().tree());
        let starts = roots.iter().map(|&root| vertices(&components, root)[DOWN] as u32);
        let is_joined = [components.dag(), components.reversed_dag()]
            .map(|dag| dag::reached(dag, starts.clone()));
        let mut weights = [(); 2].map(|()| vec![(0, 0); components.count()]);
        for site in graph.network().ids().take(own) {
            let ends = vertices(&components, site);
            for way in [DOWN, UP] {
                let weight = &mut weights[way][ends[way]];
                *weight = (weight.0 + 1, ends[1 - way] as u32);
            }
        }
        let has = |way: usize, site: SiteId| is_joined[way][vertices(&components, site)[way]];
        let joined = [DOWN, UP]
            .map(|way| Subset::new(tree, &|site| has(way, site) && graph.model().relays(site)));
        let cut_off = [DOWN, UP].map(|way| Subset::new(tree, &|site| !has(way, site)));
        Self { graph, components, own, is_joined, weights, joined, cut_off }
    }

    /// Whether `site` lacks a path down from the roots, and one up to them.
    pub fn needs(&self, site: SiteId) -> [bool; 2] {
        let ends = vertices(&self.components, site);
        [DOWN, UP].map(|way| !self.is_joined[way][ends[way]])
    }

    /// Scratch space for trying relays.
    pub fn trial(&self) -> Trial<'_, 'a, D> {
        let is_new = vec![[false; 2]; self.components.count()];
        Trial { service: self, is_new, marked: Vec::new(), stack: Vec::new() }
    }

    fn dag(&self, way: usize) -> &Digraph {
        if way == DOWN { self.components.dag() } else { self.components.reversed_dag() }
    }

    /// The links along which a site passes on what it has in this direction.
    fn onward(&self, way: usize) -> Way {
        [Way::Out, Way::In][way].under(self.graph.model())
    }
}

pub(super) struct Trial<'s, 'a, const D: usize> {
    service: &'s Service<'a, D>,
    /// For each vertex, the directions that it gains.
    is_new: Vec<[bool; 2]>,
    marked: Vec<u32>,
    stack: Vec<u32>,
}

impl<const D: usize> Trial<'_, '_, D> {
    /// The gain of each relay of `chain` in turn. Each must link both ways with the one before it.
    pub fn gains(&mut self, chain: &[impl Newcomer<D>]) -> impl Iterator<Item = u32> {
        self.marked.drain(..).for_each(|vertex| self.is_new[vertex as usize] = [false; 2]);
        let (service, mut has, mut done) = (self.service, [false; 2], [0; 2]);
        chain.iter().zip(1..).map(move |(relay, len)| {
            for way in [DOWN, UP] {
                has[way] = has[way] || relay.is_joined(service, way);
            }
            // Where all sites relay, a relay that serves a site is served itself.
            let may_gain = has == [true; 2] || service.components.arrivals().is_some();
            let mut gain = 0;
            for way in [DOWN, UP].into_iter().filter(|&way| may_gain && has[way]) {
                gain +=
                    chain[done[way]..len].iter().map(|relay| self.spread(relay, way)).sum::<u32>();
                done[way] = len;
            }
            gain
        })
    }

    /// Passes one direction on from `relay`, and counts the sites that then have both.
    fn spread(&mut self, relay: &impl Newcomer<D>, way: usize) -> u32 {
        let Self { service, is_new, marked, stack } = self;
        relay.passes_to(service, way, |site| {
            stack.push(vertices(&service.components, site)[way] as u32)
        });
        let mut gain = 0;
        dag::spread(service.dag(way), stack, |vertex| {
            let has = |way: usize, at: u32| {
                service.is_joined[way][at as usize] || is_new[at as usize][way]
            };
            if has(way, vertex) {
                return false;
            }
            let (sites, other) = service.weights[way][vertex as usize];
            gain += if has(1 - way, other) { sites } else { 0 };
            is_new[vertex as usize][way] = true;
            marked.push(vertex);
            true
        });
        gain
    }
}

/// A relay that is not in the network, by what it takes to find its links.
pub(super) trait Newcomer<const D: usize> {
    /// Whether a relay that has a way with the roots passes that on to this one.
    fn is_joined(&self, service: &Service<'_, D>, way: usize) -> bool;
    /// Visits each site that has no way with the roots, and to which this one would pass one on.
    fn passes_to(&self, service: &Service<'_, D>, way: usize, visit: impl FnMut(SiteId));
}

impl<const D: usize> Newcomer<D> for Site<D> {
    fn is_joined(&self, service: &Service<'_, D>, way: usize) -> bool {
        let back = service.onward(1 - way);
        service.joined[way].linked(self, back, |_| true, |_| ControlFlow::Break(())).is_break()
    }

    fn passes_to(&self, service: &Service<'_, D>, way: usize, mut visit: impl FnMut(SiteId)) {
        let visit = |site| {
            visit(site);
            ControlFlow::Continue(())
        };
        _ = service.cut_off[way].linked(self, service.onward(way), |_| true, visit);
    }
}

/// The sites that a new relay links to, and then those that link to it.
pub(super) struct Neighbours(pub [Vec<SiteId>; 2]);

impl<const D: usize> Newcomer<D> for Neighbours {
    fn is_joined(&self, service: &Service<'_, D>, way: usize) -> bool {
        let passes_on =
            |&site: &SiteId| !service.needs(site)[way] && service.graph.model().relays(site);
        self.0[1 - way].iter().any(passes_on)
    }

    fn passes_to(&self, service: &Service<'_, D>, way: usize, visit: impl FnMut(SiteId)) {
        self.0[way].iter().copied().filter(|&site| service.needs(site)[way]).for_each(visit);
    }
}
