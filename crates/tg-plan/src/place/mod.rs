//! Where new relays gain the most.
//!
//! A question and its candidates make one [`mesh`], whatever the goal and the link model ([`job`]). Plans
//! are tried on that ([`trial`]). The [`greedy`] search adds single relays or [`chains`], and [`best`] looks
//! further. Without candidates, [`propose`] makes some up.

mod best;
mod chains;
mod greedy;
mod job;
mod mesh;
mod options;
mod outcome;
mod points;
mod propose;
mod route;
mod search;
mod sweep;
mod trial;

use std::array::from_fn;

pub use options::{Ending, Goal, PlaceOptions};
use tg_geom::{Network, Site, SiteId, check_radius};
use tg_graph::ability::NewLinks;
use tg_graph::{Digraph, Graph, LinkModel};

use crate::{PlanError, Surface};
use job::Job;
use outcome::Outcome;
use propose::{Proposer, Space};

/// One step of a [`Placement`], which has an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relay<const D: usize> {
    /// Its position and radius.
    pub site: Site<D>,
    /// Which of the candidates it is, if there were any.
    pub candidate: Option<SiteId>,
    /// The number of sites or points that meet the [`Goal`] with it, and did not before it.
    pub gain: u32,
    /// Their weight, which is their number unless the points have weights.
    pub weight: f64,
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
    /// If the next gain takes a chain of more relays than could be added, how many.
    pub next_chain: Option<usize>,
    /// The weight that met the [`Goal`] without them.
    pub before: f64,
    /// The weight of all the sites, or of all the points.
    pub total: f64,
    /// Why there are no more.
    pub ending: Ending,
    /// With [`PlaceOptions::best`], whether no set of as many gains more.
    pub is_proven: bool,
}

/// The links of candidates where disks do not decide them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Linked<'a> {
    /// Those of the sites and the candidates together, with the candidates numbered last.
    pub links: &'a Digraph,
    /// For each point of the goal, the sites and the candidates that it hears.
    pub heard: &'a Digraph,
    /// Of candidates that were made up, the number that come first and are to be tried by themselves too.
    pub first: Option<usize>,
}

impl<const D: usize> Placement<D> {
    /// The longest chain that [`Placement::propose`] lays.
    pub const LONGEST_CHAIN: usize = propose::MOST_RELAYS;

    /// [`Placement::choose`] to serve the most sites, with no hop limit.
    ///
    /// # Errors
    /// If the model lists its links.
    pub fn among(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        candidates: &Network<D>,
        count: usize,
    ) -> Result<Self, PlanError> {
        Self::choose(graph, candidates, Goal::Serve, &PlaceOptions::new(roots, count))
    }

    /// Adds some of `candidates`: each time the one with the largest gain, or the first of those. Where no
    /// single one gains, it adds the chain that gains most for each relay. The gains are exact.
    ///
    /// It finds the routes of the sites once. A candidate then costs the links along which it changes some.
    ///
    /// ```
    /// use tg_plan::{Goal, Graph, Network, PlaceOptions, Placement, Site, SiteId};
    ///
    /// let network = Network::new([0.0, 30.0].map(|x| Site::new([x], 10.0)))?;
    /// let roofs = Network::new([10.0, 20.0, 20.0, 10.0].map(|x| Site::new([x], 10.0)))?;
    /// let options = PlaceOptions::new(&[SiteId::new(0)], 4).with_max_hops(3);
    /// let gains = |goal| Placement::choose(Graph::from(&network), &roofs, goal, &options);
    /// assert!(gains(Goal::Serve)?.relays.iter().map(|relay| relay.gain).eq([0, 1]));
    /// assert!(gains(Goal::Survive)?.relays.iter().map(|relay| relay.gain).eq([0, 0, 0, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the links are not those of disks, if the goal or the limit needs roots and there are none, or if a
    /// point or a weight is not valid.
    #[inline(never)]
    pub fn choose(
        graph: Graph<'_, D>,
        candidates: &Network<D>,
        goal: Goal<'_, [f64; D]>,
        options: &PlaceOptions,
    ) -> Result<Self, PlanError> {
        let links = disks_of(graph)?;
        Ok(Self::chosen(&Job::new(graph, goal, None, options)?, candidates, links, options, None))
    }

    /// [`Placement::choose`] where the links are known. The rules are those of `graph`.
    #[doc(hidden)]
    #[inline(never)]
    pub fn choose_linked(
        graph: Graph<'_, D>,
        candidates: &Network<D>,
        linked: Linked<'_>,
        goal: Goal<'_, [f64; D]>,
        options: &PlaceOptions,
    ) -> Result<Self, PlanError> {
        let links = LinkModel::listed(linked.links).with_rules_of(graph.model());
        let job = Job::new(graph, goal, Some(linked.heard), options)?;
        Ok(Self::chosen(&job, candidates, &links, options, linked.first))
    }

    fn chosen(
        job: &Job<'_, D>,
        candidates: &Network<D>,
        links: &LinkModel,
        options: &PlaceOptions,
        first: Option<usize>,
    ) -> Self {
        let mut outcome = None;
        job.among(candidates.sites(), links, &mut |trial| {
            outcome = Some(best::choose(trial, options, first))
        });
        let outcome = outcome.expect("the work was run");
        let chosen = outcome.rows.iter().map(|row| SiteId::new(row.candidate));
        Self::of(job, &outcome, chosen.map(|at| (candidates[at], Some(at))).collect())
    }

    /// [`Placement::propose`] to serve the most sites, with no hop limit.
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
    pub fn anywhere(
        graph: Graph<'_, D>,
        roots: &[SiteId],
        range: f64,
        count: usize,
        surface: Surface,
        round: &Rounding<'_, D>,
    ) -> Result<Self, PlanError> {
        Self::propose(graph, range, surface, round, Goal::Serve, &PlaceOptions::new(roots, count))
    }

    /// Adds relays of this `range` at positions that pass through `round`. Each step takes the relay or the
    /// chain that gains most for each relay, and the relays are then moved while that gains. The positions
    /// are a heuristic's, and the gains are exact.
    ///
    /// # Errors
    /// As for [`Placement::choose`], and if `range` is 0 or no valid radius.
    #[inline(never)]
    pub fn propose(
        graph: Graph<'_, D>,
        range: f64,
        surface: Surface,
        round: &Rounding<'_, D>,
        goal: Goal<'_, [f64; D]>,
        options: &PlaceOptions,
    ) -> Result<Self, PlanError> {
        if range == 0.0 || check_radius(range).is_err() {
            return Err(PlanError::Radius(range));
        }
        let (links, job) = (disks_of(graph)?, Job::new(graph, goal, None, options)?);
        let relay = |position: &[f64; 3]| Site::new(resized(position), surface.radius(range));
        let in_space = |site: &Site<D>| Site::new(resized(&site.position), site.radius);
        let round = |position: [f64; 3], room| Some(resized(&round(resized(&position), room)?));
        let proposer = Proposer {
            space: Space { dimension: D, surface, range, round: &round },
            among: &|positions, work| {
                job.among(&Vec::from_iter(positions.iter().map(relay)), links, work)
            },
            sites: &Vec::from_iter(job.network.sites().iter().map(in_space)),
            points: &Vec::from_iter(
                job.points.iter().flat_map(|points| points.open()).map(resized),
            ),
        };
        let (positions, mut outcome) = proposer.place(options.count, options.best);
        outcome.is_proven = options.best && outcome.is_complete();
        Ok(Self::of(
            &job,
            &outcome,
            positions.iter().map(|position| (relay(position), None)).collect(),
        ))
    }

    fn of(job: &Job<'_, D>, outcome: &Outcome, sites: Vec<(Site<D>, Option<SiteId>)>) -> Self {
        let as_given = |weight: u64| {
            job.points.as_ref().map_or(weight as f64, |points| points.as_given(weight))
        };
        let before = outcome.met + job.points.as_ref().map_or(0, |points| points.covered);
        let relay = |((site, candidate), row): (_, &outcome::Row)| Relay {
            site,
            candidate,
            gain: row.count,
            weight: as_given(row.weight),
        };
        let (ending, next_chain) =
            if outcome.is_complete() { (Ending::Complete, None) } else { outcome.stop };
        Self {
            relays: sites.into_iter().zip(&outcome.rows).map(relay).collect(),
            served_before: outcome.served_before,
            next_chain,
            before: as_given(before),
            total: as_given(before + outcome.open),
            ending,
            is_proven: outcome.is_proven,
        }
    }
}

/// The first coordinates, or all of them and then zeros.
fn resized<const D: usize, const E: usize>(position: &[f64; D]) -> [f64; E] {
    from_fn(|axis| position.get(axis).copied().unwrap_or(0.0))
}

/// The model of `graph`, if it links any new site by its disk.
fn disks_of<const D: usize>(graph: Graph<'_, D>) -> Result<&LinkModel, PlanError> {
    match graph.model().new_links() {
        NewLinks::BySiteTree => Ok(graph.model()),
        NewLinks::ByLoss => Err(PlanError::PredictedLinks),
        NewLinks::Refused => Err(PlanError::ListedLinks),
    }
}
