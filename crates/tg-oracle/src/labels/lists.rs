//! The hub lists of one direction in one flat array, and the test whether two lists meet.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;
use tg_base::prefetch::prefetch;
use tg_base::store::{Array, Damaged, Sink, Source};

/// Components that share a base. Offsets from it fit 32 bits however long the array grows.
const RUN: usize = 256;

/// Hubs that one vector holds.
pub(super) const LANES: usize = 8;

/// The lists of one direction, as [`Lists::new`] takes them.
pub(super) struct Labels {
    pub words: Vec<u32>,
    pub starts: Vec<usize>,
}

impl Labels {
    #[inline]
    pub fn of(&self, vertex: u32) -> &[u32] {
        let start = self.starts[vertex as usize];
        &self.words[start + 1..][..self.words[start] as usize]
    }
}

/// Each list is its length and then its hubs, in increasing order. It starts at the base of its
/// component's run plus the offset in its record. A vector's worth of padding ends the array.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    words: Array<u32>,
    bases: Array<u64>,
}

impl Lists {
    /// Takes lists that lie in `words` in the order of their components, or in the reverse order.
    pub fn new(mut words: Vec<u32>, starts: &[usize]) -> Self {
        words.extend([0; LANES]);
        let bases = starts.chunks(RUN).map(|run| run[0].min(run[run.len() - 1]) as u64);
        Self { words: words.into(), bases: Vec::from_iter(bases).into() }
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { words: &self.words, bases: &self.bases }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.bases)
    }

    pub fn save(&self, name: &str, sink: &mut impl Sink) {
        sink.put(name, &self.words);
        sink.put(&format!("{name}.bases"), &self.bases);
    }

    pub fn load(name: &str, count: usize, source: &impl Source) -> Result<Self, Damaged> {
        let lists = Self { words: source.get(name)?, bases: source.get(&format!("{name}.bases"))? };
        Damaged::unless(lists.bases.len() == count.div_ceil(RUN), name)?;
        Ok(lists)
    }
}

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    words: &'a [u32],
    bases: &'a [u64],
}

impl<'a> View<'a> {
    /// The offset to record for a list that starts at the word `start`.
    pub fn offset(&self, component: usize, start: usize) -> u32 {
        (start as u64 - self.bases[component / RUN]) as u32
    }

    #[inline(always)]
    fn start(&self, component: u32, offset: u32) -> usize {
        (self.bases[component as usize / RUN] as usize).wrapping_add(offset as usize)
    }

    /// Asks for the memory of a list's length and first two vectors.
    #[inline(always)]
    pub fn prefetch(&self, component: u32, offset: u32) {
        let start = self.start(component, offset);
        prefetch(self.words, start);
        prefetch(self.words, start.wrapping_add(2 * LANES));
    }

    #[inline(always)]
    pub fn list(&self, component: u32, offset: u32) -> List<'a> {
        match self.words.get(self.start(component, offset)..) {
            Some([len, words @ ..]) => List { words, len: *len as usize },
            _ => List::EMPTY,
        }
    }
}

/// The first `len` of `words`; the rest only fills vectors.
#[derive(Clone, Copy)]
pub(super) struct List<'a> {
    words: &'a [u32],
    len: usize,
}

impl List<'_> {
    pub const EMPTY: Self = Self { words: &[], len: 0 };

    pub fn signature(&self) -> u32 {
        let bit = |hub: &u32| 1 << (hub.wrapping_mul(0x9e37_79b9) >> 27);
        self.words[..self.len].iter().map(bit).fold(0, |bits, bit| bits | bit)
    }

    /// The hubs from `at` on, with `filler` past the end of the list.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, at: usize, filler: u32) -> Option<u32x8<S>> {
        let hubs = self.words.get(at..at + LANES).filter(|_| at < self.len)?;
        let is_hub = u32x8::from_fn(simd, |lane| lane as u32).simd_lt((self.len - at) as u32);
        Some(is_hub.select(u32x8::from_slice(simd, hubs), u32x8::splat(simd, filler)))
    }

    /// Whether the lists share a hub: a merge that compares eight with eight at each step.
    #[inline(always)]
    pub fn meets<S: Simd>(&self, simd: S, other: &Self) -> bool {
        let (mut here, mut there) = (0, 0);
        // Hubs are component numbers or ranks, which stay below both fillers.
        while let (Some(ours), Some(theirs)) =
            (self.block(simd, here, u32::MAX), other.block(simd, there, u32::MAX - 1))
        {
            let mut equal = theirs.simd_eq(ours[0]);
            for lane in 1..LANES {
                equal |= theirs.simd_eq(ours[lane]);
            }
            let last = (here + LANES >= self.len) & (there + LANES >= other.len);
            if last || equal.any_true() {
                return equal.any_true();
            }
            let ours_end_first = ours[LANES - 1] < theirs[LANES - 1];
            here += LANES * usize::from(ours_end_first);
            there += LANES * usize::from(!ours_end_first);
        }
        false
    }
}
