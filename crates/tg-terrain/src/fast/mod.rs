//! The paths from one *source* to many *targets*, with vectors.
//!
//! Bullington's loss over any of a path's points is a lower bound of its diffraction. So the
//! `sieve` takes a vector of pairs at a time, tries a few points of each, and refuses most of them.
//! `measure` takes each of the others, and all its points in vectors. Both follow a path
//! through the lattice of one layer, its `view`, as a cubic. Whatever that cannot do well enough,
//! such as a path over a pole or a margin very near 0, is left to the plain way of [`Rule`].
//!
//! Ground that is not known counts as low as any can. A pair that is refused even so does not need
//! that ground, and it is never loaded.
//!
//! No operation is fused, and sums are taken in one order, so all kernels give the same bits.

mod batch;
mod estimate;
mod measure;
mod queue;
mod rounds;
mod sieve;
mod sweep;
mod targets;
mod view;

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::end::End;
use crate::files::ROUNDER;
use crate::ground::{Ground, LayerId, Needs};
use crate::rule::{Rule, Verdict};
use batch::Batch;
pub(crate) use targets::Targets;
use view::{Anchor, View};

/// The lanes of the widest vector.
const LANES: usize = 16;

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32], at: usize) -> S::f32s {
    S::f32s::from_slice(simd, &values[at..at + S::f32s::LEN])
}

#[inline(always)]
fn store<S: Simd>(vector: S::f32s, values: &mut [f32], at: usize) {
    vector.store_slice(&mut values[at..at + S::f32s::LEN]);
}

/// The nearest whole numbers, up to four million. `floor` is a call in the scalar kernel.
#[inline(always)]
fn round<S: Simd>(vector: S::f32s) -> S::f32s {
    (vector + ROUNDER) - ROUNDER
}

/// Judges the paths of the sources that stand on one layer.
pub(crate) struct Judge<'a> {
    ground: &'a Ground,
    rule: Rule,
    view: View<'a>,
}

/// A thread's room for work.
#[derive(Default)]
pub(crate) struct Scratch {
    queue: queue::Queue,
    batch: Batch,
    /// The sources that were sifted, and not measured yet.
    sources: Vec<(End, Anchor)>,
    /// The pairs that the sieve let through: a target in the high half, and a source in the low.
    passed: Vec<u64>,
}

impl<'a> Judge<'a> {
    /// Paths will stay among `places`, more or less.
    pub fn new(
        ground: &'a Ground,
        layer: Option<LayerId>,
        rule: Rule,
        places: &[[f64; 2]],
    ) -> Self {
        Self { ground, rule, view: View::new(ground, layer, places) }
    }

    /// Keeps in `scratch` the paths from `source` to the targets in `spans` that may be links.
    pub fn sift(
        &self,
        source: &End,
        targets: &Targets,
        spans: &[Range<usize>],
        scratch: &mut Scratch,
    ) {
        let Scratch { queue, batch, sources, passed } = scratch;
        let (anchor, mut through) = (self.view.anchor(source.place, &source.position), Vec::new());
        sieve::Sieve::new(self, source, &anchor, targets).run(spans, queue, batch, &mut through);
        passed.extend(through.iter().map(|&target| u64::from(target) << 32 | sources.len() as u64));
        sources.push((*source, anchor));
    }

    /// Takes the paths out of `scratch`, and gives at least those that are links: the source, counted
    /// in the order of sifting, and the target. Those that turn on unknown ground go to `needs`.
    pub fn measure_passed(
        &self,
        targets: &Targets,
        scratch: &mut Scratch,
        needs: &mut Needs,
    ) -> Vec<(usize, usize, Verdict)> {
        let Scratch { batch, sources, passed, .. } = scratch;
        // The paths from neighbours to one target cross the same ground, which so stays in the cache.
        passed.sort_unstable();
        let mut found = Vec::new();
        for pair in passed.drain(..) {
            let (source, target) = (pair as u32 as usize, (pair >> 32) as usize);
            let (from, anchor) = &sources[source];
            let (ends, anchors) =
                ([from, &targets.ends[target]], [anchor, &targets.anchors[target]]);
            if let Some(verdict) = self.measure(ends, anchors, batch, needs) {
                found.push((source, target, verdict));
            }
        }
        sources.clear();
        found
    }
}
