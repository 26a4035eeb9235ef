//! The default oracle: 2-hop labels on the component DAG, behind one small record a component.
//!
//! A component reaches another exactly when some *hub* is in the out-label of the first and the
//! in-label of the second. The top 16 hubs are bits of the record; the rest lie in sorted lists.

mod batch;
mod build;
mod contracted;
mod direction;
mod inherited;
mod lists;
mod priority;
mod pruned;
#[cfg(test)]
mod tests;

use tg_base::prefetch::AHEAD;
use tg_base::store::{Array, Damaged, Sink, Source};
use tg_base::with_kernel;
use tg_geom::{Network, SiteId};
use tg_graph::{Components, Digraph};

use crate::ReachOracle;
use lists::Lists;

/// What a component knows of all that it reaches, or of all that reach it, itself included.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct HalfRecord {
    /// The top hubs among them.
    top: u16,
    /// The farthest of them in the topological order, counted in the direction of this side
    /// and in 65,536 steps.
    farthest: u16,
    /// The best hub among them; a top hub only if there is no other.
    best: u32,
    /// A bit for the hash of each hub in the list.
    signature: u32,
    /// Where the list starts; see [`Lists`].
    offset: u32,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
struct Record {
    outgoing: HalfRecord,
    incoming: HalfRecord,
}

/// Whether the records of two components, the first earlier in the topological order, say yes, and
/// whether they leave the question to the lists.
#[inline(always)]
fn screen([from, to]: [u32; 2], [a, b]: [&Record; 2]) -> (bool, bool) {
    let (ahead, behind) = (a.outgoing.best, b.incoming.best);
    let yes = (a.outgoing.top & b.incoming.top != 0)
        | (ahead == behind)
        | (ahead == to)
        | (behind == from);
    // A path from a to b gives a all that b reaches, and b all that reach a.
    let possible = (a.outgoing.signature & b.incoming.signature != 0)
        & ((b.outgoing.top & !a.outgoing.top) | (a.incoming.top & !b.incoming.top) == 0)
        & (a.outgoing.farthest >= b.outgoing.farthest)
        & (b.incoming.farthest >= a.incoming.farthest);
    (yes, possible & !yes)
}

/// The default reachability oracle, for any dimension and any radii.
///
/// It holds 4 bytes a site and typically 50 to 200 a component, and answers most questions from two
/// 32-byte records. Those figures are measured; no bound on the labels is proven.
///
/// ```
/// use tg_oracle::{LabelOracle, Network, ReachOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([3.0, 4.0], 1.0)])?;
/// let oracle = LabelOracle::build(&network);
/// let (mast, sensor) = (SiteId::new(0), SiteId::new(1));
/// assert_eq!(oracle.reaches_batch(&[(mast, sensor), (sensor, mast)]), [true, false]);
/// # Ok::<(), tg_oracle::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LabelOracle {
    components: Array<u32>,
    /// If some sites do not relay, the vertex at which messages to each site arrive.
    arrivals: Option<Array<u32>>,
    records: Array<Record>,
    outgoing: Lists,
    incoming: Lists,
}

impl LabelOracle {
    /// Finds the components and labels them.
    pub fn build<const D: usize>(network: &Network<D>) -> Self {
        Self::from_components(&Components::new(network))
    }

    /// Labels any digraph, whose vertices stand for sites.
    ///
    /// ```
    /// use tg_oracle::{LabelOracle, ReachOracle};
    ///
    /// let oracle = LabelOracle::from_digraph(&tg_graph::Digraph::from_edges(3, &[(0, 1), (1, 2)])?);
    /// assert!(oracle.reaches(0.into(), 2.into()) && !oracle.reaches(2.into(), 1.into()));
    /// # Ok::<(), tg_graph::DigraphError>(())
    /// ```
    pub fn from_digraph(graph: &Digraph) -> Self {
        Self::from_components(&Components::of_digraph(graph))
    }

    /// Labels components that are already known. Those of
    /// [`Graph::components`](tg_graph::Graph::components) give an oracle for any link model.
    pub fn from_components(components: &Components) -> Self {
        build::label(components, build::any_method)
    }

    #[doc(hidden)]
    pub fn save(&self, sink: &mut impl Sink) {
        sink.put("labels.components", &self.components);
        if let Some(arrivals) = &self.arrivals {
            sink.put("labels.arrivals", arrivals);
        }
        sink.put("labels.records", &self.records);
        self.outgoing.save("labels.out", sink);
        self.incoming.save("labels.in", sink);
    }

    /// Arrays that do not fit together give no panic, but only a checksum can vouch for them.
    #[doc(hidden)]
    pub fn load(source: &impl Source) -> Result<Self, Damaged> {
        let records: Array<Record> = source.get("labels.records")?;
        Ok(Self {
            components: source.get("labels.components")?,
            arrivals: source.optional("labels.arrivals")?,
            outgoing: Lists::load("labels.out", records.len(), source)?,
            incoming: Lists::load("labels.in", records.len(), source)?,
            records,
        })
    }

    /// The vertex that each site's messages leave from, and the one at which those to it arrive.
    #[inline(always)]
    fn ends(&self) -> [&[u32]; 2] {
        let components = &*self.components;
        [components, self.arrivals.as_deref().unwrap_or(components)]
    }
}

/// An unknown site gets a number that has no record.
#[inline(always)]
fn component(components: &[u32], site: SiteId) -> u32 {
    components.get(site.index()).copied().unwrap_or(u32::MAX)
}

impl ReachOracle for LabelOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        let ([departures, arrivals], records) = (self.ends(), &*self.records);
        let (from, to) = (component(departures, from), component(arrivals, to));
        if from >= to || to as usize >= records.len() {
            return from == to && (to as usize) < records.len();
        }
        let (a, b) = (&records[from as usize], &records[to as usize]);
        let (yes, undecided) = screen([from, to], [a, b]);
        if !undecided {
            return yes;
        }
        let first = self.outgoing.view().list(from, a.outgoing.offset);
        let second = self.incoming.view().list(to, b.incoming.offset);
        with_kernel!(simd => first.meets(simd, &second))
    }

    fn reaches_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<bool> {
        if pairs.len() < AHEAD {
            return pairs.iter().map(|&(from, to)| self.reaches(from, to)).collect();
        }
        // A network that is all one component, as a sound mesh is, needs no look-up.
        if self.records.len() == 1 {
            let sites = self.components.len();
            return pairs.iter().map(|(from, to)| from.index().max(to.index()) < sites).collect();
        }
        with_kernel!(simd => self.answer(simd, pairs))
    }

    fn bytes(&self) -> usize {
        let lists = self.outgoing.bytes() + self.incoming.bytes();
        let ends = size_of_val(&*self.components) + self.arrivals.as_deref().map_or(0, size_of_val);
        ends + size_of_val(&*self.records) + lists
    }
}
