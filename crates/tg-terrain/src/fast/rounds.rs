//! The points that the sieve tries, and what it makes of their heights.

use fearless_simd::prelude::*;

use super::batch::{Batch, PLACES};
use super::estimate::bullington;
use super::queue::*;
use super::sieve::Sieve;
use super::{load, round, store};
use crate::formula::EARTH;
use crate::ground::Height;
use crate::place::Route;
use crate::rule::CLEARING;

/// A point of a path: a share of its length, and so many strides on from there.
type Probe = (f32, f32);

/// After each round, the pairs that are left move together. What hides a low antenna is mostly near
/// it, and the ground there is in the cache, so the rounds begin with the ends.
const ROUNDS: &[&[Probe]] = &[
    &[(0.0, 4.0), (0.0, 16.0)],
    &[(1.0, -4.0), (1.0, -16.0)],
    &[(0.125, 0.0), (0.875, 0.0)],
    &[(0.3, 0.0), (0.7, 0.0), (0.0, 1.0), (1.0, -1.0)],
    &[(0.0, 8.0), (1.0, -8.0), (0.06, 0.0), (0.94, 0.0), (0.5, 0.0)],
    &[(0.2, 0.0), (0.8, 0.0), (0.0, 2.0), (1.0, -2.0), (0.4, 0.0), (0.6, 0.0)],
    &[(0.025, 0.0), (0.975, 0.0), (0.09, 0.0), (0.91, 0.0), (0.16, 0.0), (0.84, 0.0)],
    &[(0.25, 0.0), (0.75, 0.0), (0.35, 0.0), (0.65, 0.0), (0.45, 0.0), (0.55, 0.0)],
];

/// The metres of a stride, if the step is not longer.
const STRIDE: f64 = 90.0;

/// The metres by which f32 may be off in any height.
const ROUNDING: f32 = 0.03;

impl Sieve<'_> {
    /// Tries the first `count` pairs of the queue, and gives the number that stay in it.
    #[inline(always)]
    pub fn rounds<S: Simd>(
        &self,
        simd: S,
        queue: &mut Queue,
        mut count: usize,
        batch: &mut Batch,
    ) -> usize {
        let (width, mut indices) = (S::f32s::LEN, [0.0; PLACES]);
        let stride = (STRIDE / self.judge.rule.step).round().max(1.0) as f32;
        for probes in ROUNDS {
            let (together, mut kept) = (PLACES / probes.len() / width * width, 0);
            for start in (0..count).step_by(together) {
                let (vectors, mut slot) = ((start..count.min(start + together)).step_by(width), 0);
                for at in vectors.clone() {
                    let parts = queue.get(simd, PARTS, at);
                    let inverse = parts.recip();
                    for &(share, strides) in *probes {
                        let index =
                            round::<S>(parts * share + strides * stride).min(parts - 1.0).max(1.0);
                        store::<S>(index, &mut indices, slot);
                        batch.set(
                            simd,
                            &self.judge.view,
                            slot,
                            self.whole,
                            self.place(simd, queue, at, index * inverse),
                        );
                        slot += width;
                    }
                }
                batch.fetch(&self.judge.view, slot);
                for at in vectors {
                    let lanes = (1u64 << (count - at).min(width)) - 1;
                    let slots = (at - start) * probes.len()..(at - start + width) * probes.len();
                    let left = self.weigh(simd, queue, at, lanes, batch, slots, &indices);
                    kept += queue.keep(simd, at, left, kept);
                }
            }
            count = kept;
        }
        count
    }

    /// The columns and rows at a share of the way of some pairs, from the source's whole numbers.
    #[inline(always)]
    fn place<S: Simd>(&self, simd: S, queue: &Queue, at: usize, t: S::f32s) -> [S::f32s; 2] {
        let mut rest = [t; 2];
        for (axis, rest) in rest.iter_mut().enumerate() {
            let from = CUBIC + 3 * axis;
            let inner = queue.get(simd, from + 1, at) + t * queue.get(simd, from + 2, at);
            *rest = t * (queue.get(simd, from, at) + t * inner) + self.fraction[axis];
        }
        rest
    }

    /// Takes the heights in `slots` into the peaks of the pairs at `at`, and gives those of their
    /// `lanes` that may still link.
    #[inline(always)]
    #[allow(clippy::too_many_arguments, reason = "a struct of them would only be taken apart")]
    fn weigh<S: Simd>(
        &self,
        simd: S,
        queue: &mut Queue,
        at: usize,
        lanes: u64,
        batch: &Batch,
        slots: std::ops::Range<usize>,
        indices: &[f32; PLACES],
    ) -> u64 {
        let (view, rule) = (&self.judge.view, &self.judge.rule);
        let (parts, length) = (queue.get(simd, PARTS, at), queue.get(simd, LENGTH, at));
        let (floor, rise) = (queue.get(simd, FLOOR, at), queue.get(simd, RISE, at));
        let cells = queue.get(simd, CUBIC, at).abs() + queue.get(simd, CUBIC + 3, at).abs();
        let (blur, stray) =
            ((cells + 1.0) * (2e-6 * view.steepest), queue.get(simd, STRAY, at) * 16.0);
        let (inverse, bulge) = (parts.recip(), length * length * (500.0 / EARTH) as f32);
        let clearing = parts * (CLEARING * 1.0001e-3) as f32;
        let mut peaks = [
            queue.get(simd, PEAKS, at),
            queue.get(simd, PEAKS + 1, at),
            queue.get(simd, PEAKS + 2, at),
        ];
        for slot in slots.step_by(S::f32s::LEN) {
            let index = load(simd, indices, slot);
            let (x, y) = (index * inverse, (parts - index) * inverse);
            let (height, is_unknown) = batch.heights(simd, view, slot, self.source.top());
            let product = x * y;
            let mut height =
                is_unknown.select(floor, height - (blur + stray * (product * product)));
            let unknown = is_unknown.to_bitmask() & lanes;
            if unknown != 0 && view.is_partial {
                let mut heights = height;
                self.look_up(
                    unknown,
                    &queue.columns[TARGET][at..],
                    &indices[slot..],
                    heights.as_mut_slice(),
                );
                height = heights;
            }
            let is_cluttered = (index.min(parts - index) * length).simd_ge(clearing);
            let height = height.max(floor) - ROUNDING;
            let height = is_cluttered.select(height + rule.clutter as f32, height);
            let c = height + bulge * product - rise * x;
            let ratio = c / product;
            peaks =
                [peaks[0].max(ratio * y), peaks[1].max(ratio * x), peaks[2].max(ratio * c.abs())];
        }
        for (column, &peak) in (PEAKS..).zip(&peaks) {
            queue.put::<S>(column, at, peak);
        }
        let is_refused = match &rule.model {
            None => peaks[0].simd_gt(0.0),
            Some(model) => bullington::<S>(peaks, length, model.wavelength as f32)
                .simd_gt(queue.get(simd, ALLOWED, at)),
        };
        lanes & !is_refused.to_bitmask()
    }

    /// Asks the ground itself for the heights in some lanes, since another layer may have them.
    #[cold]
    fn look_up(&self, lanes: u64, targets: &[f32], indices: &[f32], heights: &mut [f32]) {
        for lane in (0..heights.len()).filter(|lane| lanes >> lane & 1 == 1) {
            let target = &self.targets.ends[targets[lane].to_bits() as usize];
            let route = Route::new(&self.source.position, &target.position);
            let distance = f64::from(indices[lane]) * self.judge.rule.cut(route.length).spacing;
            if let Height::Known(height, _) = self.judge.ground.height(route.place(distance)) {
                heights[lane] = (height - self.source.top()) as f32;
            }
        }
    }
}
