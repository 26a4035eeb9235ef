//! A planning question, and the [`Mesh`] that a list of candidates makes of it.

use std::borrow::Cow;

use tg_base::parallel;
use tg_geom::{Network, Site, SiteId};
use tg_graph::ability::SiteLinks;
use tg_graph::{BfsOptions, Components, Digraph, Graph, LinkModel};

use super::mesh::{DOWN, Links, Mesh, Rules};
use super::points::Points;
use super::route::{NONE, Route};
use super::trial::Trial;
use super::{Goal, PlaceOptions};
use crate::critical::{Detour, Reliance, binding, detours, only_root};
use crate::walk::{Way, relaying};
use crate::{NO_HOPS, PlanError};

/// The routes in one direction, and the vertices that have yet to pass theirs on.
type Start = (Vec<Route>, Vec<u32>);

pub(super) struct Job<'a, const D: usize> {
    /// The sites, under a model in which the roots relay.
    pub network: &'a Network<D>,
    pub model: LinkModel,
    roots: Vec<SiteId>,
    max_hops: Option<u32>,
    survives: bool,
    pub points: Option<Points<'a, D>>,
}

impl<'a, const D: usize> Job<'a, D> {
    /// `heard` has the sites and candidates that each point hears, unless their disks decide that.
    pub fn new(
        graph: Graph<'a, D>,
        goal: Goal<'a, [f64; D]>,
        heard: Option<&'a Digraph>,
        options: &PlaceOptions,
    ) -> Result<Self, PlanError> {
        let (network, survives) = (graph.network(), matches!(goal, Goal::Survive));
        let roots = match &options.roots[..] {
            [] if survives || options.max_hops.is_some() => return Err(PlanError::NoRoots),
            [] => Vec::from_iter(in_largest_component(graph)),
            roots => roots.iter().copied().filter(|&root| network.get(root).is_some()).collect(),
        };
        let points = match goal {
            Goal::Cover { points, weights } => {
                Some(Points::new(graph, points, weights, heard, options)?)
            }
            Goal::Serve | Goal::Survive => None,
        };
        let model = relaying(graph, &roots);
        Ok(Self { network, model, roots, max_hops: options.max_hops, survives, points })
    }

    /// Runs `work` on the empty plan among `candidates`. `links` has theirs and those of the sites.
    pub fn among(
        &self,
        candidates: &[Site<D>],
        links: &LinkModel,
        work: &mut dyn FnMut(Trial<'_>),
    ) {
        let (own, sites) = (self.network.len(), self.network.sites().iter().chain(candidates));
        let network = Network::new(sites.copied()).expect("all are valid");
        let relays =
            Vec::from_iter(network.ids().map(|site| site.index() < own && self.model.relays(site)));
        let model = links.clone().with_relays(relays.iter().copied());
        let graph = Graph::new(&network, &model).expect("the links are those of these sites");
        let rules = Rules {
            ways: Way::for_service(&model).len(),
            limit: binding(self.max_hops, network.len()),
            survives: self.survives,
            covers: self.points.is_some(),
        };
        let (mut mesh, starts) = match rules.survives || rules.limit.is_some() {
            true => {
                let of_sites = (0..network.len() as u32).collect();
                let mesh = Mesh::new(rules, rows(graph, rules.ways), relays, of_sites, own);
                (mesh, self.starts(graph, rules))
            }
            false => of_components(&graph.components(), &relays, own, &self.roots, rules),
        };
        mesh.firm = only_root(&self.roots, own).map_or(NONE, |root| mesh.sites()[root.index()]);
        if let Some(points) = &self.points {
            points.add_to(&mut mesh, &network);
        }
        work(Trial::new(&mesh, starts));
    }

    /// The routes of the sites as they stand, found without following their links one by one.
    fn starts(&self, graph: Graph<'_, D>, rules: Rules) -> Vec<Start> {
        let (roots, count) = (&self.roots[..], graph.network().len());
        let thin = rules.limit.is_none().then(|| graph.thin_in_order());
        graph.network().tree().slots();
        parallel::map(Way::for_service(graph.model()), |&way| {
            match (&thin, rules.limit.unwrap_or(0)) {
                (Some(thin), _) => tops(
                    &Reliance::of_all_paths(graph, thin, roots, way),
                    count,
                    only_root(roots, count),
                ),
                (None, limit) if rules.survives => {
                    let reliance = Reliance::of_shortest_paths(graph, roots, way, limit);
                    let detours = detours(graph, &reliance, limit);
                    with_detours(
                        count,
                        &|site| reliance.hops(site),
                        detours,
                        only_root(roots, count),
                    )
                }
                (None, limit) => {
                    let options =
                        BfsOptions::default().with_reverse(way == Way::Out).with_max_hops(limit);
                    let mut search = graph.search();
                    let tree = search.run(roots, &options);
                    with_detours(count, &|site| tree.hops(site), Vec::new(), None)
                }
            }
        })
    }
}

fn rows<const D: usize>(graph: Graph<'_, D>, ways: usize) -> Links<'_> {
    let find = move |way: usize, site: u32| match way {
        DOWN => graph.links_from(site.into()).map(SiteId::get).collect(),
        _ => graph.links_into(site.into()).map(SiteId::get).collect(),
    };
    match graph.model().site_links() {
        SiteLinks::Rows(rows) => {
            Links::Listed([rows.outgoing(), rows.incoming()].map(Cow::Borrowed))
        }
        SiteLinks::Disks => Links::found(Box::new(find), graph.network().len(), ways),
    }
}

/// The DAG of the components. That has two vertices for a site that does not relay, which become one.
fn of_components(
    components: &Components,
    relays: &[bool],
    own: usize,
    roots: &[SiteId],
    rules: Rules,
) -> (Mesh<'static>, Vec<Start>) {
    let of_sites = Vec::from_iter(components.of_sites().iter().map(|of| of.get()));
    let mut merged = Vec::from_iter(0..components.count() as u32);
    let mut passes_on = vec![true; components.count()];
    for (site, &vertex) in of_sites.iter().enumerate().filter(|&(site, _)| !relays[site]) {
        let arrival = components.arrival(SiteId::new(site as u32)).expect("each site has one");
        (merged[arrival.index()], passes_on[vertex as usize]) = (vertex, false);
    }
    let edges = components.dag().edges().map(|(from, to)| (from, merged[to as usize]));
    let down = Digraph::collect(merged.len(), edges.filter(|(from, to)| from != to));
    let up = down.transpose();
    let roots = Vec::from_iter(roots.iter().map(|root| of_sites[root.index()]));
    let mut routes = vec![Route::firm(NO_HOPS); merged.len()];
    roots.iter().for_each(|&root| routes[root as usize].hops = 0);
    let mesh =
        Mesh::new(rules, Links::Listed([down, up].map(Cow::Owned)), passes_on, of_sites, own);
    (mesh, vec![(routes, roots); rules.ways])
}

/// The safe sites have their routes. Those that others rely on have yet to pass them on.
fn tops(reliance: &Reliance, count: usize, firm: Option<SiteId>) -> Start {
    let (mut routes, mut senders) = (vec![Route::firm(NO_HOPS); count], Vec::new());
    for site in (0..count as u32).map(SiteId::new).filter(|&site| reliance.has(site)) {
        match reliance.parent(site).filter(|&parent| Some(parent) != firm) {
            Some(parent) => senders.push(parent.get()),
            None => routes[site.index()].hops = 0,
        }
    }
    (routes, senders)
}

fn with_detours(
    count: usize,
    hops: &dyn Fn(SiteId) -> Option<u32>,
    mut detours: Vec<Detour>,
    firm: Option<SiteId>,
) -> Start {
    let route = |site| Route::firm(hops(SiteId::new(site)).unwrap_or(NO_HOPS));
    let mut routes = Vec::from_iter((0..count as u32).map(route));
    detours.retain(|detour| Some(detour.failed) != firm);
    tg_base::sort::by_key(&mut detours, |detour| detour.site.get().into());
    for own in detours.chunk_by(|a, b| a.site == b.site) {
        routes[own[0].site.index()].detours =
            own.iter().map(|detour| (detour.failed.get(), detour.hops)).collect();
    }
    (routes, Vec::new())
}

/// The first site in a component of the largest size, as `tg components` orders them.
fn in_largest_component<const D: usize>(graph: Graph<'_, D>) -> Option<SiteId> {
    let components = graph.relay_components();
    let largest = *components.sizes().iter().max()?;
    let size = |site: SiteId| Some(components.sizes()[components.of(site)?.index()]);
    graph.network().ids().find(|&site| size(site) == Some(largest))
}
