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

use std::collections::VecDeque;
use std::ops::Range;

use fearless_simd::prelude::*;

use crate::end::End;
use crate::grid::ROUNDER;
use crate::ground::{Ground, LayerId, Needs};
use crate::rule::{Rule, Verdict};
use batch::Batch;
use sieve::Sieve;
pub(crate) use targets::Targets;
use view::View;

/// The lanes of the widest vector.
const LANES: usize = 16;

/// The targets that one source is sifted with before the next has its turn.
const TURN: usize = 1024;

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

    /// Judges the paths from each source to the targets in its spans, which are in order. It gives
    /// at least those that are links, by the index of the source and that of the target. Those that
    /// turn on unknown ground go to `needs`.
    ///
    /// The sources should be neighbours. They take turns on the same targets, whose ground so stays
    /// in the cache.
    pub fn judge(
        &self,
        mut sources: Vec<(&End, VecDeque<Range<usize>>)>,
        targets: &Targets,
        Scratch { queue, batch }: &mut Scratch,
        needs: &mut Needs,
    ) -> Vec<(usize, usize, Verdict)> {
        let anchors = Vec::from_iter(
            sources.iter().map(|(end, _)| self.view.anchor(end.place, &end.position)),
        );
        // A target in the high half, and a source in the low.
        let mut passed: Vec<u64> = Vec::new();
        let (mut turn, mut through) = (Vec::new(), Vec::new());
        while let Some(start) =
            sources.iter().filter_map(|(_, spans)| Some(spans.front()?.start)).min()
        {
            let end = (start / TURN + 1) * TURN;
            for (source, (from, spans)) in sources.iter_mut().enumerate() {
                turn.clear();
                while let Some(span) = spans.front_mut().filter(|span| span.start < end) {
                    turn.push(span.start..span.end.min(end));
                    span.start = end;
                    if span.end <= end {
                        spans.pop_front();
                    }
                }
                if !turn.is_empty() {
                    Sieve::new(self, from, &anchors[source], targets).run(
                        &turn,
                        queue,
                        batch,
                        &mut through,
                    );
                    passed.extend(
                        through.drain(..).map(|target| u64::from(target) << 32 | source as u64),
                    );
                }
            }
        }
        passed.sort_unstable();
        let mut found = Vec::new();
        for pair in passed {
            let (source, target) = (pair as u32 as usize, (pair >> 32) as usize);
            let ends = [sources[source].0, &targets.ends[target]];
            if let Some(verdict) =
                self.measure(ends, [&anchors[source], &targets.anchors[target]], batch, needs)
            {
                found.push((source, target, verdict));
            }
        }
        found
    }
}
