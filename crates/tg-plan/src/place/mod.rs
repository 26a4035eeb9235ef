//! Where new relays join the most sites to the roots, one greedy step at a time.
//!
//! A site is *served* when it both reaches a root and is reached from one. Each step finds the
//! components of the network so far, once. A relay's gain then takes only a search of their DAG, outside
//! what the roots reach already ([`gain`]). Without candidates, [`propose`] makes some up.

mod gain;
mod propose;

use std::cmp::Reverse;

use tg_base::parallel;
use tg_base::progress::Meter;
use tg_geom::{Network, Site, SiteId, check_radius};
use tg_graph::ability::NewLinks;
use tg_graph::{Digraph, Graph, LinkModel};

use crate::walk::relaying;
use crate::{PlanError, Surface};
use gain::{Neighbours, Service, Trial};
use propose::Proposer;

static PROGRESS: Meter = Meter::new();

/// The candidates in one parallel task, which share their scratch space.
const TASK: usize = 256;

/// One step of a [`Placement`], which has an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relay<const D: usize> {
    /// Its position and radius.
    pub site: Site<D>,
    /// Which of the candidates it is, if there were any.
    pub candidate: Option<SiteId>,
    /// The number of the network's own sites that are served with it, and were not before it.
    pub gain: u32,
}

/// Moves a position to one that can be written down, if possible by no more than a given length.
pub type Rounding<'a, const D: usize> = dyn Fn([f64; D], f64) -> Option<[f64; D]> + Sync + 'a;

/// New relays, in the order in which they were chosen. A site is *served* when it both reaches a root
/// and is reached from one. Without roots, the root is the largest component.
///
/// ```
/// use tg_plan::{Graph, Network, Placement, Site, SiteId};
///
/// let network = Network::new([0.0, 1.0, 5.0, 6.0].map(|x| Site::new([x], 2.0)))?;
/// let candidates = Network::new([2.0, 3.0].map(|x| Site::new([x], 2.0)))?;
/// let placement = Placement::among(Graph::from(&network), &[SiteId::new(0)], &candidates, 5)?;
/// assert_eq!((placement.served_before, placement.relays.len()), (2, 1));
/// assert_eq!((placement.relays[0].candidate, placement.relays[0].gain), (Some(SiteId::new(1)), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement<const D: usize> {
    /// The relays.
    pub relays: Vec<Relay<D>>,
    /// The sites that were served without them.
    pub served_before: usize,
    /// If [`Placement::anywhere`] stopped at a gap too wide for the relays that were left, how many it takes.
    pub next_chain: Option<usize>,
}

impl<const D: usize> Placement<D> {
    /// Adds up to `count` of `candidates`: each time the one with the largest gain, or the first of
    /// those, until that gain is 0. The gains are exact. A step costs one search for components.
    ///
    /// # Errors
    /// If the model lists its links.
    #[inline(never)]
    pub fn among(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        candidates: &Network<D>,
        count: usize,
    ) -> Result<Self, PlanError> {
        let disks = disks_of(graph)?;
        Ok(Self::greedy(graph, roots, count, &|_| disks.clone(), &mut |service, _| {
            best(service, candidates, &|trial, site| trial.gains(&[candidates[site]]).sum())
        }))
    }

    /// [`Placement::among`] where the links of the candidates are known. `links` has those of the sites
    /// and the candidates together, with the candidates numbered last. The rules are those of `graph`.
    #[doc(hidden)]
    pub fn among_linked(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        candidates: &Network<D>,
        links: &Digraph,
        count: usize,
    ) -> Self {
        let own = graph.network().len() as u32;
        let whole = LinkModel::listed(links);
        let whole = if graph.model().is_two_way() { whole.with_two_way() } else { whole };
        let outgoing = whole.listed_links().expect("they are listed");
        let rows = [outgoing, &outgoing.transpose()];
        let in_whole = |relay: &Relay<D>| own + relay.candidate.expect("it is one of them").get();
        let links_with = |placed: &[Relay<D>]| {
            let sites = (0..own).chain(placed.iter().map(in_whole));
            whole.subset(&Vec::from_iter(sites.map(SiteId::new)))
        };
        Self::greedy(graph, roots, count, &links_with, &mut |service, placed| {
            let number = |&site: &u32| match site < own {
                true => Some(site),
                false => {
                    Some(own + placed.iter().position(|relay| in_whole(relay) == site)? as u32)
                }
            };
            best(service, candidates, &|trial, candidate| {
                let neighbours = rows.map(|rows| {
                    let row = rows.successors(own + candidate.get()).iter();
                    row.filter_map(number).map(SiteId::new).collect()
                });
                trial.gains(&[Neighbours(neighbours)]).sum()
            })
        })
    }

    /// Adds up to `count` relays of this `range`, in the gaps around what is served. A wide gap gets a
    /// chain of them. The positions are a heuristic's, and pass through `round`; the gains are exact.
    ///
    /// ```
    /// use tg_plan::{Graph, Network, Placement, Site, Surface};
    ///
    /// let network = Network::new([0.0, 1.0, 10.0].map(|x| Site::new([x], 4.0)))?;
    /// let whole = |[x]: [f64; 1], _| Some([x.round()]);
    /// let placement = Placement::anywhere(Graph::from(&network), &[], 4.0, 5, Surface::Flat, &whole)?;
    /// let steps = placement.relays.iter().map(|relay| (relay.site.position, relay.gain));
    /// assert!(steps.eq([([4.0], 0), ([7.0], 1)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the model lists its links, or `range` is 0 or no valid radius.
    #[inline(never)]
    pub fn anywhere(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        range: f64,
        count: usize,
        surface: Surface,
        round: &Rounding<'_, D>,
    ) -> Result<Self, PlanError> {
        if range == 0.0 || check_radius(range).is_err() {
            return Err(PlanError::Radius(range));
        }
        let (proposer, mut next_chain) = (Proposer { range, surface, round }, None);
        let disks = disks_of(graph)?;
        let placement =
            Self::greedy(graph, roots, count, &|_| disks.clone(), &mut |service, placed| {
                proposer.best(service, count - placed.len()).unwrap_or_else(|needed| {
                    next_chain = needed;
                    Vec::new()
                })
            });
        Ok(Self { next_chain, ..placement })
    }

    /// `links_with` gives the links of the sites and the relays placed so far.
    fn greedy(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        count: usize,
        links_with: &dyn Fn(&[Relay<D>]) -> LinkModel,
        step: &mut Step<'_, D>,
    ) -> Self {
        let own = graph.network();
        let roots = match roots {
            [] => Vec::from_iter(in_largest_component(graph)),
            _ => roots.iter().copied().filter(|&root| own.get(root).is_some()).collect(),
        };
        let own_model = relaying(graph, &roots);
        let mut placement = Self { relays: Vec::new(), served_before: 0, next_chain: None };
        let _running = PROGRESS.start(count);
        loop {
            let placed = placement.relays.iter().map(|relay| relay.site);
            let network =
                Network::new(own.sites().iter().copied().chain(placed)).expect("all are valid");
            let relays =
                network.ids().map(|site| site.index() >= own.len() || own_model.relays(site));
            let model = links_with(&placement.relays).with_relays(relays);
            let graph = Graph::new(&network, &model).expect("each site has a flag");
            let service = Service::new(graph, &roots, own.len());
            if placement.relays.is_empty() {
                placement.served_before =
                    own.ids().filter(|&site| service.needs(site) == [false; 2]).count();
            }
            let before = placement.relays.len();
            if before < count {
                placement.relays.extend(step(&service, &placement.relays));
            }
            PROGRESS.advance(placement.relays.len() - before);
            if [before, count].contains(&placement.relays.len()) {
                return placement;
            }
        }
    }
}

/// The first site in a component of the largest size, as `tg components` orders them.
fn in_largest_component<const D: usize>(graph: Graph<'_, D>) -> Option<SiteId> {
    let components = graph.relay_components();
    let largest = *components.sizes().iter().max()?;
    let size = |site: SiteId| Some(components.sizes()[components.of(site)?.index()]);
    graph.network().ids().find(|&site| size(site) == Some(largest))
}

/// Gives the next relays, or none to stop, when some have been placed.
type Step<'a, const D: usize> = dyn FnMut(&Service<'_, D>, &[Relay<D>]) -> Vec<Relay<D>> + 'a;

/// The model of `graph`, if it links any new site by its disk.
fn disks_of<const D: usize>(graph: Graph<'_, D>) -> Result<&LinkModel, PlanError> {
    match graph.model().new_links() {
        NewLinks::BySiteTree => Ok(graph.model()),
        NewLinks::ByLoss => Err(PlanError::PredictedLinks),
        NewLinks::Refused => Err(PlanError::ListedLinks),
    }
}

/// The first candidate with the largest gain, unless that is 0.
fn best<const D: usize>(
    service: &Service<'_, D>,
    candidates: &Network<D>,
    gain: &(dyn Fn(&mut Trial<'_, '_, D>, SiteId) -> u32 + Sync),
) -> Vec<Relay<D>> {
    let best_from = |first: usize| {
        let mut trial = service.trial();
        let sites = (first..candidates.len().min(first + TASK)).map(|at| SiteId::new(at as u32));
        sites.map(|site| (gain(&mut trial, site), Reverse(site))).max()
    };
    let bests = parallel::map((0..candidates.len()).step_by(TASK), best_from);
    let best = bests.into_iter().flatten().max().filter(|&(gain, _)| gain > 0);
    Vec::from_iter(best.map(|(gain, Reverse(site))| Relay {
        site: candidates[site],
        candidate: Some(site),
        gain,
    }))
}
