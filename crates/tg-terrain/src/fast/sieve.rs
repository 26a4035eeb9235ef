//! Refusing pairs from a few of their points, a vector of pairs at a time.
//!
//! Every height is lowered by a bound of its error before it counts, so no link is refused.

use std::f32::consts::LOG10_2;
use std::ops::Range;

use fearless_simd::prelude::*;
use tg_base::with_kernel;
use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::tree::lanes;

use super::batch::Batch;
use super::estimate::{bullington, log2};
use super::queue::*;
use super::targets::{Block, Targets};
use super::view::Anchor;
use super::{Judge, LANES, load, round};
use crate::end::{End, NEVER};
use crate::formula::EARTH;

/// The dB by which a bound must pass a budget. The estimates are good to a tenth of that.
const SURELY: f32 = 0.02;

pub(super) struct Sieve<'a> {
    pub judge: &'a Judge<'a>,
    pub source: &'a End,
    /// The source, in lane 0.
    own: Block,
    pub targets: &'a Targets,
    /// The source's column and row: the whole numbers, and the fractions.
    pub whole: [f32; 2],
    pub fraction: [f32; 2],
    /// The most that a metre's error in a place changes its height.
    steepness: f32,
}

impl<'a> Sieve<'a> {
    pub fn new(
        judge: &'a Judge<'a>,
        source: &'a End,
        anchor: &Anchor,
        targets: &'a Targets,
    ) -> Self {
        let mut own = Block::default();
        own.set(0, source, anchor);
        let whole = anchor.at.map(|index| index.floor() as f32);
        let fraction = [0, 1].map(|axis| (anchor.at[axis] - f64::from(whole[axis])) as f32);
        let cells: f64 = anchor.slopes.as_flattened().iter().map(|slope| slope.abs()).sum();
        let steepness = cells as f32 * judge.view.steepest;
        Self { judge, source, own, targets, whole, fraction, steepness }
    }

    /// Adds to `passed` the targets in `spans` that it cannot refuse.
    pub fn run(
        &self,
        spans: &[Range<usize>],
        queue: &mut Queue,
        batch: &mut Batch,
        passed: &mut Vec<u32>,
    ) {
        let mut flush = |count, queue: &mut Queue, passed: &mut Vec<u32>| {
            let left = with_kernel!(simd => self.rounds(simd, queue, count, batch));
            passed.extend(queue.columns[TARGET][..left].iter().map(|target| target.to_bits()));
        };
        let mut count = 0;
        for mut span in spans.iter().cloned() {
            while !span.is_empty() {
                count = with_kernel!(simd => self.fill(simd, &mut span, queue, count, passed));
                if count >= CAPACITY {
                    flush(std::mem::take(&mut count), queue, passed);
                }
            }
        }
        flush(count, queue, passed);
    }

    /// Takes targets off the front of `span` until the queue is full, and gives its new length.
    #[inline(always)]
    fn fill<S: Simd>(
        &self,
        simd: S,
        span: &mut Range<usize>,
        queue: &mut Queue,
        mut count: usize,
        passed: &mut Vec<u32>,
    ) -> usize {
        while span.start < span.end && count < CAPACITY {
            let first = span.start - span.start % S::f32s::LEN;
            let end = span.end.min(first + S::f32s::LEN);
            let wanted = (1 << (end - first)) - (1 << (span.start - first));
            count += self.admit(simd, first, wanted, queue, count, passed);
            span.start = end;
        }
        count
    }

    /// Puts in the queue at `at` those of the `wanted` targets from `first` on that distance and the
    /// round Earth do not rule out, and gives their number. Those that it cannot follow pass at once.
    #[inline(always)]
    fn admit<S: Simd>(
        &self,
        simd: S,
        first: usize,
        wanted: u64,
        queue: &mut Queue,
        at: usize,
        passed: &mut Vec<u32>,
    ) -> usize {
        let (own, block, rule) = (&self.own, &self.targets.blocks[first / LANES], &self.judge.rule);
        let (lane, zero) = (first % LANES, S::f32s::splat(simd, 0.0));
        let mut apart = [zero; 5];
        for (axis, apart) in apart.iter_mut().enumerate() {
            *apart = (load(simd, &block.high[axis], lane) - own.high[axis][0])
                + (load(simd, &block.low[axis], lane) - own.low[axis][0]);
        }
        let squared = apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2];
        let (chord, never) = (squared.sqrt(), zero + NEVER as f32);
        let (send, hear) = (load(simd, &block.send, lane), load(simd, &block.hear, lane));
        let out = chord.simd_le(own.radius[0]).select(hear + own.send[0], never);
        let back = chord.simd_le(load(simd, &block.radius, lane)).select(send + own.hear[0], never);
        // The series of the arcsine, in the square of half the chord on a unit sphere.
        let half = squared * (0.25 / (EARTH_RADIUS * EARTH_RADIUS)) as f32;
        let stretch = half * (half * (half * (15.0 / 336.0) + 3.0 / 40.0) + 1.0 / 6.0) + 1.0;
        let metres = chord * stretch;
        let (length, is_near, mut allowed) = (metres * 1e-3, metres.simd_lt(1.0), out.max(back));
        if let Some(model) = &rule.model {
            let free_space = log2::<S>(length) * (20.0 * LOG10_2) + model.at_one_km as f32;
            allowed -= free_space.max(0.0) - SURELY;
        }
        let mut alive = wanted & allowed.simd_ge(0.0).to_bitmask();
        if alive == 0 {
            return 0;
        }

        let steps = metres * (1.0 / rule.step) as f32;
        let parts = round::<S>(steps * (1.0 - 1e-6) + 0.5).max(2.0);
        let is_sure = parts.simd_ge(steps * (1.0 + 1e-6))
            & ((parts - 1.0).simd_lt(steps * (1.0 - 5e-7)) | parts.simd_eq(2.0));
        let rise = load(simd, &block.top, lane) - own.top[0];
        let floor = load(simd, &block.floor, lane).min(own.floor[0]) - own.top[0];
        // Some point is within half a part of the middle, and no lower than the floor.
        let off = (zero + 0.5) / (steps - 1.0).max(2.0);
        let bulge = length * length * (500.0 / EARTH) as f32 * (-off * off + 0.25);
        let c = floor + bulge - rise * 0.5 - rise.abs() * off - 0.1;
        let is_hidden = c.simd_gt(0.0);
        if is_hidden.any_true() {
            let peaks = [c * 2.0, c * 2.0, zero];
            let is_refused = match &rule.model {
                None => is_hidden,
                Some(model) => {
                    is_hidden
                        & bullington::<S>(peaks, length, model.wavelength as f32).simd_gt(allowed)
                }
            };
            alive &= !is_refused.to_bitmask();
            if alive == 0 {
                return 0;
            }
        }

        // The cubic strays by at most D⁴ / 384 times the fourth derivative of the true way, which is
        // 6 / ρ³ at a distance ρ from the axis. This allows for 16.
        let girth = load(simd, &block.girth, lane).min(own.girth[0]) - metres * 0.5;
        let ratio = metres / girth;
        queue.put::<S>(STRAY, at, ratio * ratio * ratio * metres * (self.steepness / 24.0));
        let targets = S::u32s::from_fn(simd, |lane| lane as u32) + first as u32;
        queue.put::<S>(TARGET, at, targets.bitcast());
        queue.put::<S>(PARTS, at, parts);
        queue.put::<S>(LENGTH, at, length);
        queue.put::<S>(ALLOWED, at, allowed);
        queue.put::<S>(RISE, at, rise);
        queue.put::<S>(FLOOR, at, floor);
        for column in PEAKS..COLUMNS {
            queue.put::<S>(column, at, zero + f32::MIN);
        }
        // The chord's part along the ground at either end, times this, is as long as the path.
        let scale = stretch / (-half + 1.0).sqrt();
        let (mut bend, mut span) = (zero, zero + 1.0);
        for axis in 0..2 {
            let (mut start, mut end) = (zero, zero);
            for (space, &apart) in apart[..3].iter().enumerate() {
                start += apart * own.slopes[axis][space][0];
                end += apart * load(simd, &block.slopes[axis][space], lane);
            }
            let whole = apart[3 + axis];
            let (early, late) = (start * scale - whole, end * scale - whole);
            queue.put::<S>(CUBIC + 3 * axis, at, whole + early);
            queue.put::<S>(CUBIC + 3 * axis + 1, at, -(early + early + late));
            queue.put::<S>(CUBIC + 3 * axis + 2, at, early + late);
            (bend, span) = (bend + early.abs() + late.abs(), span + whole.abs());
        }
        // Across the seam of a lattice, the ends are far apart though the path is short.
        let is_smooth = bend.simd_lt(span) & girth.simd_gt(metres) & metres.simd_lt(1.5e6);
        let followed = alive & (is_smooth & is_sure & !is_near).to_bitmask();
        for lane in lanes((alive & !followed) as u32) {
            passed.push((first + lane) as u32);
        }
        if followed == (1 << S::f32s::LEN) - 1 {
            S::f32s::LEN
        } else {
            queue.keep(simd, at, followed, at)
        }
    }
}
