//! The default oracle: 2-hop labels on the component DAG, behind one small record a component.
//!
//! A component reaches another exactly when some *hub* is in the out-label of the first and the
//! in-label of the second. The top 16 hubs are bits of the record; the rest lie in sorted lists.

mod build;
mod inherited;
mod lists;
mod pruned;
#[cfg(test)]
mod tests;

use std::hint::black_box;

use bytemuck::Zeroable;
use fearless_simd::Simd;
use tg_geom::store::{Array, Damaged, Sink, Source};
use tg_geom::with_kernel;
use tg_geom::{Network, SiteId};
use tg_spanner::Components;

use crate::ReachOracle;
use lists::{List, Lists};

/// Pairs that go through each stage of a batch together, so that their cache misses overlap.
const BLOCK: usize = 1 << u8::BITS;

/// What a component knows of all that it reaches, or of all that reach it, itself included.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Side {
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
    outgoing: Side,
    incoming: Side,
}

/// Whether the records of two components, the first earlier in the topological order, say yes, and
/// whether they leave the question to the lists.
#[inline(always)]
fn screen(a: &Record, b: &Record) -> (bool, bool) {
    let yes = (a.outgoing.top & b.incoming.top != 0) | (a.outgoing.best == b.incoming.best);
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
    records: Array<Record>,
    outgoing: Lists,
    incoming: Lists,
}

impl LabelOracle {
    /// Finds the components and labels them.
    pub fn build<const D: usize>(network: &Network<D>) -> Self {
        Self::from_components(&Components::new(network))
    }

    /// Labels components that are already known.
    pub fn from_components(components: &Components) -> Self {
        build::label(components, build::any_method)
    }

    #[doc(hidden)]
    pub fn save(&self, sink: &mut impl Sink) {
        sink.put("labels.components", &self.components);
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
            outgoing: Lists::load("labels.out", records.len(), source)?,
            incoming: Lists::load("labels.in", records.len(), source)?,
            records,
        })
    }

    /// Each stage is a short loop without unpredictable branches, so that the processor has many
    /// of its reads under way at once, and passes on only the pairs that are still open.
    #[inline(always)]
    fn answer<S: Simd>(&self, simd: S, pairs: &[(SiteId, SiteId)], answers: &mut [bool]) {
        let (components, records) = (&*self.components, &*self.records);
        let (outgoing, incoming) = (self.outgoing.view(), self.incoming.view());
        let mut ends = [[0; 2]; BLOCK];
        let mut open = [0u8; BLOCK];
        let mut fetched = [[Record::zeroed(); 2]; BLOCK];
        let (mut offsets, mut lists) = ([[0; 2]; BLOCK], [[List::EMPTY; 2]; BLOCK]);
        for (pairs, answers) in pairs.chunks(BLOCK).zip(answers.chunks_mut(BLOCK)) {
            for (end, &(from, to)) in ends.iter_mut().zip(pairs) {
                *end = [component(components, from), component(components, to)];
            }
            let mut ordered = 0;
            for (index, (answer, &[from, to])) in answers.iter_mut().zip(&ends).enumerate() {
                let is_known = (to as usize) < records.len();
                *answer = (from == to) & is_known;
                open[ordered % BLOCK] = index as u8;
                ordered += usize::from((from < to) & is_known);
            }
            for (pair, &index) in fetched.iter_mut().zip(&open[..ordered]) {
                let [from, to] = ends[usize::from(index)];
                *pair = [records[from as usize], records[to as usize]];
            }
            let mut undecided = 0;
            for (at, [a, b]) in fetched[..ordered].iter().enumerate() {
                let (index, (yes, is_open)) = (open[at], screen(a, b));
                answers[usize::from(index)] = yes;
                open[undecided % BLOCK] = index;
                offsets[undecided % BLOCK] = [a.outgoing.offset, b.incoming.offset];
                undecided += usize::from(is_open);
            }
            for ((lists, offsets), &index) in lists.iter_mut().zip(&offsets).zip(&open[..undecided])
            {
                let [from, to] = ends[usize::from(index)];
                *lists = [outgoing.list(from, offsets[0]), incoming.list(to, offsets[1])];
            }
            black_box(
                lists[..undecided]
                    .as_flattened()
                    .iter()
                    .fold(0, |sum, list| sum ^ list.last_word()),
            );
            for ([first, second], &index) in lists.iter().zip(&open[..undecided]) {
                answers[usize::from(index)] = first.meets(simd, second);
            }
        }
    }
}

/// An unknown site gets a number that has no record.
#[inline(always)]
fn component(components: &[u32], site: SiteId) -> u32 {
    components.get(site.index()).copied().unwrap_or(u32::MAX)
}

impl ReachOracle for LabelOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        let (components, records) = (&*self.components, &*self.records);
        let (from, to) = (component(components, from), component(components, to));
        if from >= to || to as usize >= records.len() {
            return from == to && (to as usize) < records.len();
        }
        let (a, b) = (&records[from as usize], &records[to as usize]);
        let (yes, undecided) = screen(a, b);
        if !undecided {
            return yes;
        }
        let first = self.outgoing.view().list(from, a.outgoing.offset);
        let second = self.incoming.view().list(to, b.incoming.offset);
        with_kernel!(simd => first.meets(simd, &second))
    }

    fn reaches_batch(&self, pairs: &[(SiteId, SiteId)]) -> Vec<bool> {
        let mut answers = vec![false; pairs.len()];
        with_kernel!(simd => self.answer(simd, pairs, &mut answers));
        answers
    }

    fn bytes(&self) -> usize {
        let lists = self.outgoing.bytes() + self.incoming.bytes();
        size_of_val(&*self.components) + size_of_val(&*self.records) + lists
    }
}
