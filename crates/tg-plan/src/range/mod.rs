//! The least range at which a network holds together, with the link that decides it.
//!
//! A common radius is a factor on ranges of 1, so there is one search, for a factor. At a factor that
//! is too small, some sets of sites have no link out or none in: the components at the ends of the
//! DAG, or what FROM reaches and what reaches TO. The cheapest link across each such *cut* is needed,
//! so the dearest of those is a lower bound, and the next factor to try. The first bound that works is
//! the answer, and its link decides. For a common radius, these are Borůvka's rounds.
//!
//! For all pairs a few such rounds are mostly enough. After those, and for one pair from the start, the
//! search bisects, which bounds the rounds. It tries the lower bound after every second factor that works.

mod links;

use tg_base::parallel::{self, GRAIN};
use tg_geom::{Network, Site, SiteId};
use tg_graph::ability::Radii;
use tg_graph::{Components, Digraph, Graph, LinkModel};

use crate::walk::{Way, relaying};
use crate::{PlanError, Surface, dag};
use links::{Labelled, MIXED, NEVER, dearest};

/// The rounds for all pairs before the first bisection. Uniform and clustered networks are mostly done by then.
const PLAIN_ROUNDS: u32 = 6;

/// Until some factor works, the bound is tried times this, and then times its square and so on.
const FIRST_LEAP: f64 = 1.25;

/// What [`least_range`] looks for. By default that is a common radius for all pairs of flat sites.
///
/// ```
/// let options = tg_plan::RangeOptions::default().with_scale(true);
/// assert!(options.scale && options.ends.is_none());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RangeOptions {
    /// Only the first of these sites has to reach the second.
    pub ends: Option<(SiteId, SiteId)>,
    /// Look for a factor on the given ranges, and not for a common radius.
    pub scale: bool,
    /// On the globe, ranges are great-circle metres.
    pub surface: Surface,
}

impl RangeOptions {
    /// These options, where only `from` has to reach `to`.
    #[must_use]
    pub fn with_ends(self, from: SiteId, to: SiteId) -> Self {
        Self { ends: Some((from, to)), ..self }
    }

    /// These options, for a factor or for a common radius.
    #[must_use]
    pub fn with_scale(self, scale: bool) -> Self {
        Self { scale, ..self }
    }

    /// These options for sites on `surface`.
    #[must_use]
    pub fn with_surface(self, surface: Surface) -> Self {
        Self { surface, ..self }
    }
}

/// The answer of [`least_range`], which has an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeastRange {
    /// The radius or the factor.
    pub value: f64,
    /// The sender and the receiver of a link that first exists at this value, and is needed. `None` if
    /// the value is 0.
    pub link: Option<(SiteId, SiteId)>,
}

/// The least common radius, or factor on the ranges, at which every site reaches every other, or one
/// site another. `None` if there is none, which takes a range of 0.
///
/// It is the least f64 that works, where a range times a factor is their rounded product. It costs a few
/// rounds of components, and at most about 150.
///
/// ```
/// use tg_plan::{Graph, Network, RangeOptions, Site, SiteId, least_range};
///
/// let network = Network::new([Site::new([0.0], 4.0), Site::new([1.0], 8.0), Site::new([7.0], 3.0)])?;
/// let least = |options| least_range(Graph::from(&network), &options).unwrap().unwrap();
/// assert_eq!(least(RangeOptions::default()).value, 6.0);
/// let factor = least(RangeOptions::default().with_scale(true));
/// assert_eq!((factor.value, factor.link), (2.0, Some((SiteId::new(2), SiteId::new(1)))));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
///
/// # Errors
/// If the model lists its links.
#[inline(never)]
pub fn least_range<const D: usize>(
    graph: Graph<'_, D>,
    options: &RangeOptions,
) -> Result<Option<LeastRange>, PlanError> {
    let (network, RangeOptions { ends, scale, surface }) = (graph.network(), *options);
    match graph.model().radii() {
        Radii::DecideLinks => {}
        Radii::LimitLinks => return Err(PlanError::PredictedLinks),
        Radii::Ignored => return Err(PlanError::ListedLinks),
    }
    let ends = ends.map_or(Vec::new(), |(from, to)| vec![from, to]);
    if ends.iter().any(|&end| network.get(end).is_none()) {
        return Ok(None);
    }
    let model = relaying(graph, &ends);
    let (relays, endpoints): (Vec<_>, Vec<_>) = network.ids().partition(|&site| model.relays(site));
    let with_range = |site: &SiteId| {
        let Site { position, radius } = network[*site];
        Site::new(position, if scale { surface.along(radius) } else { 1.0 })
    };
    let ranges =
        |sites: &[SiteId]| Network::new(sites.iter().map(with_range)).expect("they were valid");
    if relays.is_empty() {
        return Ok(Some(dearest(&ranges(&endpoints), surface)).filter(|least| least.value < NEVER));
    }
    let among_relays = |end: &SiteId| SiteId::new(relays.partition_point(|site| site < end) as u32);
    let model = model.subset(&relays);
    let search = FactorSearch {
        ranges: ranges(&relays),
        // Under a common radius, every link goes both ways.
        model: if scale { model } else { model.with_two_way() },
        ends: ends.iter().map(among_relays).collect(),
        surface,
    };
    let mut least = search.least();
    least.link = least.link.map(|(from, to)| (relays[from.index()], relays[to.index()]));
    if ends.is_empty() && least.value < NEVER {
        least = search.attach(least, &relays, &endpoints, &with_range);
    }
    Ok(Some(least).filter(|least| least.value < NEVER))
}

/// The search among the relays.
struct FactorSearch<const D: usize> {
    /// The radii are the ranges at a factor of 1.
    ranges: Network<D>,
    model: LinkModel,
    /// FROM and TO, or nothing.
    ends: Vec<SiteId>,
    surface: Surface,
}

/// A set of sites, by its label, and the way in which it lacks a link.
type Cut = (u32, Way);

impl<const D: usize> FactorSearch<D> {
    fn least(&self) -> LeastRange {
        let (mut low, mut high) = (LeastRange { value: 0.0, link: None }, None);
        let mut turns_of_bound = if self.ends.is_empty() { PLAIN_ROUNDS } else { 1 };
        let (mut leap, mut overshoots) = (FIRST_LEAP, 0);
        loop {
            let probe = match high {
                _ if turns_of_bound > 0 => low.value,
                Some(high) => f64::from_bits(low.value.to_bits().midpoint(f64::to_bits(high))),
                None => (low.value * leap).min(NEVER),
            };
            leap *= if probe > low.value { leap } else { 1.0 };
            turns_of_bound = turns_of_bound.saturating_sub(1);
            match self.bound_above(probe) {
                None if probe == low.value => return low,
                None => {
                    (high, overshoots) = (Some(probe), overshoots + 1);
                    turns_of_bound = u32::from(overshoots % 2 == 0);
                }
                Some(bound) if bound.value == NEVER => return bound,
                Some(bound) => {
                    low = LeastRange { value: bound.value.max(probe.next_up()), ..bound }
                }
            }
        }
    }

    /// A lower bound above `factor`; `None` if that is enough.
    fn bound_above(&self, factor: f64) -> Option<LeastRange> {
        let scaled =
            |site: &Site<D>| Site::new(site.position, self.surface.radius(factor * site.radius));
        let network =
            Network::new(self.ranges.sites().iter().map(scaled)).expect("radii are clamped");
        let components = Graph::new(&network, &self.model).expect("all relay").relay_components();
        let (labels, cuts) = match self.ends[..] {
            [from, to] => cuts_between(&components, from, to)?,
            _ => (
                Vec::from_iter(0..components.count() as u32),
                cuts_of_all(&components, &self.model)?,
            ),
        };
        let label = |site: SiteId| labels[components.of_sites()[site.index()].index()];
        let sets = Labelled::new(&self.ranges, self.surface, &label);
        let labelled = sets.of_slots.iter().copied().zip(0..).filter(|&(label, _)| label != MIXED);
        let (members, tree) = (Digraph::collect(labels.len(), labelled), self.ranges.tree());
        let member = |&slot: &u32| (tree.ids()[slot as usize], tree.site(slot as usize));
        let bound =
            dearest_of(&cuts, LeastRange { value: factor, link: None }, &|&(own, way), floor| {
                let members = members.successors(own).iter().map(member);
                sets.cheapest(members, Some(own), (way, &self.model), floor)
            });
        Some(bound)
    }

    /// Raises `least` until each of `endpoints` has a link to a relay and one from a relay.
    fn attach(
        &self,
        least: LeastRange,
        relays: &[SiteId],
        endpoints: &[SiteId],
        with_range: &(dyn Fn(&SiteId) -> Site<D> + Sync),
    ) -> LeastRange {
        const ENDPOINT: SiteId = SiteId::new(u32::MAX);
        let sets = Labelled::new(&self.ranges, self.surface, &|_| 0);
        let ways: &[Way] = if self.model.is_two_way() { &[Way::Out] } else { &[Way::Out, Way::In] };
        ways.iter().fold(least, |least, &way| {
            dearest_of(endpoints, least, &|endpoint, floor| {
                let member = std::iter::once((ENDPOINT, with_range(endpoint)));
                let LeastRange { value, link } =
                    sets.cheapest(member, None, (way, &self.model), floor)?;
                let site = |end: SiteId| *relays.get(end.index()).unwrap_or(endpoint);
                Some(LeastRange { value, link: link.map(|(from, to)| (site(from), site(to))) })
            })
        })
    }
}

/// The dearest of `floor` and of what `above` finds for each item. It is told the dearest so far.
fn dearest_of<T: Sync>(
    items: &[T],
    floor: LeastRange,
    above: &(dyn Fn(&T, f64) -> Option<LeastRange> + Sync),
) -> LeastRange {
    let of_part = |items: &[T]| {
        items.iter().fold(floor, |most, item| match most.value < NEVER {
            true => above(item, most.value).unwrap_or(most),
            false => most,
        })
    };
    let parts = parallel::map(items.chunks((items.len() / 8).clamp(1, GRAIN)), of_part);
    parts.into_iter().fold(floor, |most, next| if next.value > most.value { next } else { most })
}

/// The components that lack a link out or in; `None` if there is only one. The largest is left out, as
/// it costs the most to search and there is always another.
fn cuts_of_all(components: &Components, model: &LinkModel) -> Option<Vec<Cut>> {
    let count = Some(components.count() as u32).filter(|&count| count > 1)?;
    let largest = (0..count).max_by_key(|&component| components.sizes()[component as usize])?;
    let sinks = (0..count).filter(|&component| components.dag().successors(component).is_empty());
    let sources = if model.is_two_way() { Vec::new() } else { components.sources() };
    let cuts = sinks
        .map(|sink| (sink, Way::Out))
        .chain(sources.iter().map(|source| (source.get(), Way::In)));
    Some(cuts.filter(|&(component, _)| component != largest).collect())
}

/// A label for each component, 0 if `from` reaches it and 1 if it reaches `to`, and those two cuts;
/// `None` if `from` reaches `to`.
fn cuts_between(components: &Components, from: SiteId, to: SiteId) -> Option<(Vec<u32>, Vec<Cut>)> {
    let [from, to] = [from, to].map(|site| components.of_sites()[site.index()].get());
    let after = dag::reached(components.dag(), [from]);
    if after[to as usize] {
        return None;
    }
    let before = dag::reached(components.reversed_dag(), [to]);
    let label = |(&after, &before): (&bool, &bool)| {
        if after {
            0
        } else if before {
            1
        } else {
            MIXED
        }
    };
    let labels = Vec::from_iter(after.iter().zip(&before).map(label));
    let size = |side: u32| {
        let sizes = labels.iter().zip(components.sizes()).filter(|&(&label, _)| label == side);
        sizes.map(|(_, &size)| size as usize).sum::<usize>()
    };
    // A large side costs more to search than a further round does.
    let affordable = size(0).min(size(1)).max(components.of_sites().len() / 8);
    let cuts =
        [(0, Way::Out), (1, Way::In)].into_iter().filter(|&(side, _)| size(side) <= affordable);
    let cuts = cuts.collect();
    Some((labels, cuts))
}
