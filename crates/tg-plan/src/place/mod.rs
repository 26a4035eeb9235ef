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
use tg_graph::{Graph, LinkModel};

use crate::walk::relaying;
use crate::{PlanError, Surface};
use gain::Service;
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
        Self::greedy(graph, roots, count, &mut |service, _| {
            let best_of = |(task, sites): (usize, &[Site<D>])| {
                let mut trial = service.trial();
                let gains = sites.iter().map(|site| trial.gains(&[*site]).sum::<u32>());
                gains.zip((task * TASK..).map(Reverse)).max()
            };
            let bests = parallel::map(candidates.sites().chunks(TASK).enumerate(), best_of);
            let best = bests.into_iter().flatten().max().filter(|&(gain, _)| gain > 0);
            Vec::from_iter(best.map(|(gain, Reverse(index))| {
                let candidate = SiteId::new(index as u32);
                Relay { site: candidates[candidate], candidate: Some(candidate), gain }
            }))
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
        let placement = Self::greedy(graph, roots, count, &mut |service, left| {
            proposer.best(service, left).unwrap_or_else(|needed| {
                next_chain = needed;
                Vec::new()
            })
        })?;
        Ok(Self { next_chain, ..placement })
    }

    /// Asks `step` for more relays, with the number that is left, until it has none.
    fn greedy(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        count: usize,
        step: &mut dyn FnMut(&Service<'_, D>, usize) -> Vec<Relay<D>>,
    ) -> Result<Self, PlanError> {
        match graph.model().new_links() {
            NewLinks::BySiteTree => {}
            NewLinks::Refused => return Err(PlanError::ListedLinks),
        }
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
            let model: LinkModel = own_model.clone().with_relays(relays);
            let graph = Graph::new(&network, &model).expect("each site has a flag");
            let service = Service::new(graph, &roots, own.len());
            if placement.relays.is_empty() {
                placement.served_before =
                    own.ids().filter(|&site| service.needs(site) == [false; 2]).count();
            }
            let (before, left) = (placement.relays.len(), count - placement.relays.len());
            placement.relays.extend(if left > 0 { step(&service, left) } else { Vec::new() });
            PROGRESS.advance(placement.relays.len() - before);
            if [before, count].contains(&placement.relays.len()) {
                return Ok(placement);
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
