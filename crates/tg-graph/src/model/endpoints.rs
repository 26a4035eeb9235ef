//! Attaches the sites that do not relay, the *endpoints*, to the components of the relays.
//!
//! An endpoint becomes two vertices: a *departure* with its links out, and an *arrival* with its links
//! in. No path passes from an arrival to a departure, so reach in this graph is reach in the network.
//!
//! Few edges are needed. An arrival takes one from each component that has a disk over it, and those
//! are few: disks over a point that do not hold each other's centres grow geometrically. A departure
//! needs none to a site that a component in its disk links to. And each node of the site tree is a
//! vertex with edges to all below it, so a disk that holds a whole node takes one edge.

use tg_base::parallel::{self, GRAIN, tabulate};
use tg_base::with_kernel;
use tg_geom::tree::{SiteTree, lanes};
use tg_geom::{Network, Site, SiteId};

use super::LinkModel;
use super::cover::Cover;
use super::tags::{ABSENT, Met, Tags, UNTAGGED};
use crate::ability::SiteLinks;
use crate::{ComponentId, Components, Digraph};

type Edges = Vec<(u32, u32)>;

/// Finds one relay of each component that has a disk over a point.
#[derive(Clone, Debug)]
pub struct LastRelays<'a, const D: usize> {
    tree: &'a SiteTree<D>,
    tags: Tags,
}

impl<'a, const D: usize> LastRelays<'a, D> {
    /// `relays` are the network's [`relay_components`](crate::Graph::relay_components).
    #[inline(never)]
    pub fn new(network: &'a Network<D>, relays: &Components) -> Self {
        let tree = network.tree();
        let tag = |slot: usize| relays.of(tree.ids()[slot]).map_or(ABSENT, ComponentId::get);
        Self { tree, tags: Tags::new(tree, tabulate(network.len(), tag)) }
    }

    /// Appends those relays for `point`, whose coordinates must be valid.
    #[inline(never)]
    pub fn over(&self, point: &[f64; D], found: &mut Vec<SiteId>) {
        self.each(point, None, &mut |slot| found.push(self.tree.ids()[slot]));
    }

    /// With a `way_back`, only the relays in its disk count.
    fn each(&self, point: &[f64; D], way_back: Option<&Site<D>>, found: &mut dyn FnMut(usize)) {
        self.tags.walk(self.tree, point, &mut Met::default(), |_, node, radius, met| {
            let is_near = node
                .bounds
                .may_meet(point, way_back.map_or(radius, |site| radius.min(site.radius)));
            if !is_near || !node.is_leaf() {
                return is_near;
            }
            for slot in node.slots() {
                let (tag, relay) = (self.tags.of_slot[slot], self.tree.site(slot));
                if !met.has(tag)
                    && relay.covers(point)
                    && way_back.is_none_or(|site| site.covers(&relay.position))
                {
                    met.add(tag);
                    found(slot);
                }
            }
            true
        });
    }
}

/// The vertices are the components of the relays, two for each endpoint, and the nodes of the tree.
struct Vertices {
    departures: Vec<u32>,
    arrivals: Vec<u32>,
    first_node: u32,
}

#[inline(never)]
pub(super) fn attach<const D: usize>(
    network: &Network<D>,
    model: &LinkModel,
    relays: Components,
) -> Components {
    let mut sizes = relays.sizes().to_vec();
    let mut vertex = |site: SiteId| {
        relays.of(site).map(ComponentId::get).unwrap_or_else(|| {
            sizes.push(1);
            sizes.len() as u32 - 1
        })
    };
    let [departures, arrivals] = [(); 2].map(|()| Vec::from_iter(network.ids().map(&mut vertex)));
    let vertices = Vertices { departures, arrivals, first_node: sizes.len() as u32 };
    let Vertices { departures, arrivals, .. } = &vertices;

    // Every site reaches itself.
    let mut edges = vec![departures.iter().copied().zip(arrivals.iter().copied()).collect()];
    match model.site_links() {
        SiteLinks::Rows(rows) => {
            let edge = |(from, to): (u32, u32)| (departures[from as usize], arrivals[to as usize]);
            edges.push(rows.outgoing().edges().map(edge).collect());
        }
        SiteLinks::Disks => {
            edges.push(relays.dag().edges().collect());
            edges.extend(edges_of_disks(network, model.is_two_way(), &relays, &vertices));
            sizes.resize(sizes.len() + network.tree().nodes().len(), 0);
        }
    }
    let reversed =
        edges.iter().flatten().filter(|(from, to)| from != to).map(|&(from, to)| (to, from));
    let incoming = Digraph::collect(sizes.len(), reversed);
    let of_sites =
        |of: &[u32]| departures.iter().chain(arrivals).map(|&vertex| of[vertex as usize]).collect();
    Components::of_pieces(incoming, sizes.into_iter(), of_sites).with_arrivals()
}

#[inline(never)]
fn edges_of_disks<const D: usize>(
    network: &Network<D>,
    two_way: bool,
    relays: &Components,
    vertices: &Vertices,
) -> Vec<Edges> {
    let (tree, last) = (network.tree(), LastRelays::new(network, relays));
    let arrival = |slot: usize| vertices.arrivals[tree.ids()[slot].index()];
    let is_relay = |slot: usize| last.tags.of_slot[slot] != ABSENT;

    // A site's server is the largest component that links to it, or its own.
    let mut servers = last.tags.of_slot.clone();
    let mut edges = parallel::map(servers.chunks_mut(GRAIN).enumerate(), |(task, servers)| {
        let mut edges = Edges::new();
        for (slot, server) in (task * GRAIN..).zip(servers).filter(|&(slot, _)| !is_relay(slot)) {
            let (site, before) = (tree.site(slot), edges.len());
            let mut add = |relay: usize| edges.push((last.tags.of_slot[relay], arrival(slot)));
            last.each(&site.position, two_way.then_some(&site), &mut add);
            let components = edges[before..].iter().map(|edge| edge.0);
            *server = components.max_by_key(|&c| relays.sizes()[c as usize]).unwrap_or(UNTAGGED);
        }
        edges
    });

    let (servers, cover) = (Tags::new(tree, servers), Cover::new(tree, two_way));
    let depart = |slot: usize, edges: &mut Edges| {
        let (site, from) = (tree.site(slot), vertices.departures[tree.ids()[slot].index()]);
        let met = &mut Met::default();
        // The relays come first, as they spare most edges to endpoints.
        for (tags, are_relays) in [(&last.tags, true), (&servers, false)] {
            tags.walk(tree, &site.position, met, |index, node, radius, met| {
                if !cover.may_link(&site, &node.bounds, radius) {
                    return false;
                }
                if !node.is_leaf() {
                    let is_whole = cover.links_to_all(&site, index);
                    if is_whole {
                        edges.push((from, vertices.first_node + index as u32));
                        if are_relays && let Some(tag) = tags.lead(index) {
                            met.add(tag);
                        }
                    }
                    return !is_whole;
                }
                let linked = with_kernel!(simd => cover.links(simd, &site, &tree.leaf(node)));
                for to in lanes(linked).map(|lane| node.start as usize + lane) {
                    if is_relay(to) == are_relays && !met.has(tags.of_slot[to]) {
                        edges.push((from, arrival(to)));
                        if are_relays {
                            met.add(tags.of_slot[to]);
                        }
                    }
                }
                false
            });
        }
    };
    edges.extend(parallel::map((0..network.len()).step_by(GRAIN), |first| {
        let (mut edges, slots) = (Edges::new(), first..network.len().min(first + GRAIN));
        slots.filter(|&slot| !is_relay(slot)).for_each(|slot| depart(slot, &mut edges));
        edges
    }));
    edges.push(edges_below(tree, &edges, vertices.first_node, arrival));
    edges
}

/// The edges from each node that `edges` lead to, down to its sites.
fn edges_below<const D: usize>(
    tree: &SiteTree<D>,
    edges: &[Edges],
    first_node: u32,
    arrival: impl Fn(usize) -> u32,
) -> Edges {
    let (mut is_used, mut below) = (vec![false; tree.nodes().len()], Edges::new());
    let used = edges.iter().flatten().filter_map(|&(_, to)| to.checked_sub(first_node));
    used.for_each(|index| is_used[index as usize] = true);
    for (index, node) in tree.nodes().iter().enumerate() {
        let from = first_node + index as u32;
        match node.children(index) {
            _ if !is_used[index] => {}
            Some(children) => children.into_iter().for_each(|child| {
                is_used[child] = true;
                below.push((from, first_node + child as u32));
            }),
            None => below.extend(node.slots().map(|slot| (from, arrival(slot)))),
        }
    }
    below
}
