//! Refusing pairs from a few of their points, sixteen pairs at a time.
//!
//! Every height is lowered by a bound of its error before it counts, so no link is refused.

use std::f32::consts::{LOG2_E, LOG10_2};
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16};
use tg_geom::sphere::EARTH_RADIUS;

use super::targets::{Block, Targets};
use super::view::{Anchor, Batch, SLOTS};
use super::{Judge, LANES};
use crate::end::{End, NEVER};
use crate::formula::EARTH;
use crate::ground::Height;
use crate::place::Route;
use crate::rule::CLEARING;

/// A point of a path: so many strides on from a share of its length.
type Probe = (f32, f32);

/// The points that are tried, and between the rounds the pairs that are left move together. What
/// hides a low antenna is mostly near it, so the rounds begin with the ends.
const ROUNDS: [&[Probe]; 6] = [
    &[(0.0, 3.0), (1.0, -3.0)],
    &[(0.0, 16.0), (1.0, -16.0)],
    &[(0.125, 0.0), (0.875, 0.0), (0.5, 0.0), (0.0, 1.0)],
    &[(1.0, -1.0), (0.0, 7.0), (1.0, -7.0), (0.3, 0.0)],
    &[(0.7, 0.0), (0.06, 0.0), (0.94, 0.0), (0.2, 0.0)],
    &[(0.8, 0.0), (0.4, 0.0), (0.6, 0.0), (0.0, 0.0)],
];

/// The metres of a stride, if the step is not longer.
const STRIDE: f64 = 90.0;

/// The dB by which a bound must pass a budget. The logarithms here are good to a tenth of that.
const SURELY: f32 = 0.02;

/// The pairs that go through the rounds together. Their state fits the first cache.
const CAPACITY: usize = 256;

// The columns of the queue. Heights are in metres above the source's antenna.
/// The bits of the target's index.
const TARGET: usize = 0;
const PARTS: usize = 1;
/// In km.
const LENGTH: usize = 2;
/// The most diffraction that leaves a link.
const ALLOWED: usize = 3;
/// The target's antenna.
const RISE: usize = 4;
const FLOOR: usize = 5;
/// The most that the cubic's error changes a height, in the middle of the path.
const STRAY: usize = 6;
/// Three coefficients for the column, and three for the row, in the share of the length.
const CUBIC: usize = 7;
/// The three [`Peaks`](crate::formula::Peaks), with x and y as shares of the length.
const PEAKS: usize = 13;
const COLUMNS: usize = 16;

/// The pairs that are not refused yet.
#[repr(align(64))]
pub(super) struct Queue([[f32; CAPACITY + 2 * LANES]; COLUMNS]);

impl Default for Queue {
    fn default() -> Self {
        Self([[0.0; CAPACITY + 2 * LANES]; COLUMNS])
    }
}

impl Queue {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, column: usize, at: usize) -> f32x16<S> {
        f32x16::from_slice(simd, &self.0[column][at..at + LANES])
    }

    #[inline(always)]
    fn put<S: Simd>(&mut self, column: usize, at: usize, values: f32x16<S>) {
        values.store_slice(&mut self.0[column][at..at + LANES]);
    }
}

pub(super) struct Sieve<'a> {
    judge: &'a Judge<'a>,
    source: &'a End,
    /// The source, in lane 0.
    own: Block,
    targets: &'a Targets,
    /// The source's column and row: the whole numbers, and the fractions.
    whole: [f32; 2],
    fraction: [f32; 2],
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
    #[inline(always)]
    pub fn run<S: Simd>(
        &self,
        simd: S,
        spans: &[Range<usize>],
        queue: &mut Queue,
        batch: &mut Batch,
        passed: &mut Vec<u32>,
    ) {
        let mut blocks = spans.iter().flat_map(|span| {
            (span.start / LANES..span.end.div_ceil(LANES)).map(move |block| {
                let below = |end: usize| (1u64 << end.saturating_sub(block * LANES).min(LANES)) - 1;
                (block, below(span.end) & !below(span.start))
            })
        });
        let mut is_last = false;
        while !is_last {
            let mut count = 0;
            while count < CAPACITY && !is_last {
                match blocks.next() {
                    Some((block, lanes)) => {
                        count += self.admit(simd, block, lanes, queue, count, passed)
                    }
                    None => is_last = true,
                }
            }
            for probes in ROUNDS {
                count = self.round(simd, probes, queue, count, batch);
            }
            passed.extend(queue.0[TARGET][..count].iter().map(|target| target.to_bits()));
        }
    }

    /// Puts in the queue at `at` the pairs of a block that distance alone does not rule out, and
    /// gives their number. Those that the sieve cannot follow pass at once.
    #[inline(always)]
    fn admit<S: Simd>(
        &self,
        simd: S,
        index: usize,
        lanes: u64,
        queue: &mut Queue,
        at: usize,
        passed: &mut Vec<u32>,
    ) -> usize {
        let (own, block, rule) = (&self.own, &self.targets.blocks[index], &self.judge.rule);
        macro_rules! theirs {
            ($($field:tt)+) => { f32x16::load_array_ref(simd, &block.$($field)+) };
        }
        let splat = |value: f32| f32x16::splat(simd, value);
        let mut apart = [splat(0.0); 5];
        for (axis, apart) in apart.iter_mut().enumerate() {
            *apart =
                (theirs!(high[axis]) - own.high[axis][0]) + (theirs!(low[axis]) - own.low[axis][0]);
        }
        let squared = apart[0] * apart[0] + apart[1] * apart[1] + apart[2] * apart[2];
        let (chord, never) = (squared.sqrt(), splat(NEVER as f32));
        let out = chord.simd_le(own.radius[0]).select(theirs!(hear) + own.send[0], never);
        let back = chord.simd_le(theirs!(radius)).select(theirs!(send) + own.hear[0], never);
        // The series of the arcsine, in the square of half the chord on a unit sphere.
        let half = squared * (0.25 / (EARTH_RADIUS * EARTH_RADIUS)) as f32;
        let stretch = half * (half * (half * (15.0 / 336.0) + 3.0 / 40.0) + 1.0 / 6.0) + 1.0;
        let metres = chord * stretch;
        let length = metres * 1e-3;
        let mut allowed = out.max(back);
        if let Some(model) = &rule.model {
            let free_space = log2(length) * (20.0 * LOG10_2) + model.at_one_km as f32;
            allowed -= free_space.max(0.0) - SURELY;
        }
        let is_near = metres.simd_lt(1.0);
        let alive = lanes & (allowed.simd_ge(0.0) | is_near).to_bitmask();
        if alive == 0 {
            return 0;
        }

        let steps = metres * (1.0 / rule.step) as f32;
        let parts = (steps * (1.0 - 1e-6)).ceil().max(2.0);
        let is_sure = parts.simd_ge(steps * (1.0 + 1e-6));
        // The cubic strays by at most D⁴ / 384 times the fourth derivative of the true way, which is
        // 6 / ρ³ at a distance ρ from the axis. This allows for 16.
        let girth = theirs!(girth).min(own.girth[0]) - metres * 0.5;
        let ratio = metres / girth;
        let stray = ratio * ratio * ratio * metres * (self.steepness / 24.0);
        let mut columns = [splat(f32::MIN); COLUMNS];
        let first = u32x16::from_fn(simd, |lane| lane as u32) + (index * LANES) as u32;
        columns[TARGET] = f32x16::from_bits(first);
        (columns[PARTS], columns[LENGTH], columns[ALLOWED]) = (parts, length, allowed);
        columns[RISE] = theirs!(top) - own.top[0];
        columns[FLOOR] = theirs!(floor).min(own.floor[0]) - own.top[0];
        columns[STRAY] = stray;

        // The chord's part along the ground at either end, times this, is as long as the path.
        let scale = stretch / (splat(1.0) - half).sqrt();
        let (mut bend, mut span) = (splat(0.0), splat(1.0));
        for axis in 0..2 {
            let (mut start, mut end) = (splat(0.0), splat(0.0));
            for (space, &apart) in apart[..3].iter().enumerate() {
                start += apart * own.slopes[axis][space][0];
                end += apart * theirs!(slopes[axis][space]);
            }
            let whole = apart[3 + axis];
            let (early, late) = (start * scale - whole, end * scale - whole);
            columns[CUBIC + 3 * axis] = whole + early;
            columns[CUBIC + 3 * axis + 1] = -(early + early + late);
            columns[CUBIC + 3 * axis + 2] = early + late;
            (bend, span) = (bend + early.abs() + late.abs(), span + whole.abs());
        }
        // Across the seam of a lattice, the ends are far apart though the path is short.
        let is_smooth = bend.simd_lt(span) & girth.simd_gt(metres) & metres.simd_lt(1.5e6);
        let followed = alive & (is_smooth & is_sure & !is_near).to_bitmask();
        let mut others = alive & !followed;
        while others != 0 {
            passed.push(first[others.trailing_zeros() as usize]);
            others &= others - 1;
        }
        let keep = mask32x16::from_bitmask(simd, followed);
        for (column, values) in columns.into_iter().enumerate() {
            queue.put(column, at, values.compress(keep));
        }
        followed.count_ones() as usize
    }

    /// Tries some points of the first `count` pairs, and gives the number that stay in the queue.
    #[inline(always)]
    fn round<S: Simd>(
        &self,
        simd: S,
        probes: &[Probe],
        queue: &mut Queue,
        count: usize,
        batch: &mut Batch,
    ) -> usize {
        let (view, rule) = (&self.judge.view, &self.judge.rule);
        let stride = (STRIDE / rule.step).round().max(1.0) as f32;
        let (together, mut kept) = (SLOTS / probes.len() * LANES, 0);
        let mut indices = [[0.0; LANES]; SLOTS];
        for start in (0..count).step_by(together) {
            let (vectors, mut slot) = ((start..count.min(start + together)).step_by(LANES), 0);
            for at in vectors.clone() {
                let parts = queue.get(simd, PARTS, at);
                let inverse = f32x16::splat(simd, 1.0) / parts;
                for &(share, strides) in probes {
                    let index =
                        (parts * share + strides * stride).floor().min(parts - 1.0).max(1.0);
                    index.store_array(&mut indices[slot]);
                    let t = index * inverse;
                    let mut rest = [t; 2];
                    for (axis, rest) in rest.iter_mut().enumerate() {
                        let from = CUBIC + 3 * axis;
                        let inner =
                            queue.get(simd, from + 1, at) + t * queue.get(simd, from + 2, at);
                        *rest = t * (queue.get(simd, from, at) + t * inner) + self.fraction[axis];
                    }
                    batch.set(simd, view, slot, self.whole, rest);
                    slot += 1;
                }
            }
            batch.fetch(view, slot);
            slot = 0;
            for at in vectors {
                let lanes = (1u64 << (count - at).min(LANES)) - 1;
                let (parts, length) = (queue.get(simd, PARTS, at), queue.get(simd, LENGTH, at));
                let cells = queue.get(simd, CUBIC, at).abs() + queue.get(simd, CUBIC + 3, at).abs();
                let rounding = (cells + 1.0) * (2e-6 * view.steepest) + 0.02;
                let (inverse, bulge) =
                    (f32x16::splat(simd, 1.0) / parts, length * length * (500.0 / EARTH) as f32);
                let clearing = parts * (CLEARING * 1.0001e-3) as f32;
                let mut peaks = [parts; 3];
                for (offset, peak) in peaks.iter_mut().enumerate() {
                    *peak = queue.get(simd, PEAKS + offset, at);
                }
                for _ in probes {
                    let index = f32x16::load_array_ref(simd, &indices[slot]);
                    let (x, y) = (index * inverse, (parts - index) * inverse);
                    let (mut height, is_unknown) =
                        batch.heights(simd, view, slot, self.source.top());
                    let (product, floor) = (x * y, queue.get(simd, FLOOR, at));
                    height -= rounding + queue.get(simd, STRAY, at) * (product * product * 16.0);
                    height = is_unknown.select(floor, height);
                    let unknown = is_unknown.to_bitmask() & lanes;
                    if unknown != 0 && view.is_partial {
                        let mut heights = height.to_array();
                        self.look_up(unknown, &queue.0[TARGET][at..], &indices[slot], &mut heights);
                        height = f32x16::load_array(simd, heights);
                    }
                    let is_cluttered = (index.min(parts - index) * length).simd_ge(clearing);
                    height = height.max(floor) - 0.02;
                    height = is_cluttered.select(height + rule.clutter as f32, height);
                    let c = height + bulge * product - queue.get(simd, RISE, at) * x;
                    let ratio = c / product;
                    peaks = [
                        peaks[0].max(ratio * y),
                        peaks[1].max(ratio * x),
                        peaks[2].max(ratio * c.abs()),
                    ];
                    slot += 1;
                }
                let is_refused = match &rule.model {
                    None => peaks[0].simd_gt(0.0),
                    Some(model) => bullington(peaks, length, model.wavelength as f32)
                        .simd_gt(queue.get(simd, ALLOWED, at)),
                };
                let left = lanes & !is_refused.to_bitmask();
                let keep = mask32x16::from_bitmask(simd, left);
                for column in 0..PEAKS {
                    queue.put(column, kept, queue.get(simd, column, at).compress(keep));
                }
                for (offset, peak) in peaks.into_iter().enumerate() {
                    queue.put(PEAKS + offset, kept, peak.compress(keep));
                }
                kept += left.count_ones() as usize;
            }
        }
        kept
    }

    /// Asks the ground itself for the heights in some lanes, since another layer may have them.
    #[cold]
    fn look_up(&self, lanes: u64, targets: &[f32], indices: &[f32], heights: &mut [f32]) {
        for lane in (0..LANES).filter(|lane| lanes >> lane & 1 == 1) {
            let target = &self.targets.ends[targets[lane].to_bits() as usize];
            let route = Route::new(&self.source.position, &target.position);
            let distance = f64::from(indices[lane]) * self.judge.rule.cut(route.length).spacing;
            if let Height::Known(height, _) = self.judge.ground.height(route.place(distance)) {
                heights[lane] = (height - self.source.top()) as f32;
            }
        }
    }
}

/// [`Model::bullington`](crate::formula::Model::bullington), to 0.002 dB.
#[inline(always)]
fn bullington<S: Simd>(peaks: [f32x16<S>; 3], length: f32x16<S>, wavelength: f32) -> f32x16<S> {
    let square = peaks[0].simd_lt(0.0).select(peaks[2], peaks[0] * peaks[1]);
    let nu =
        (square.abs() * (0.002 / wavelength) / length).sqrt().copysign(peaks[0]).max(-1.0) - 0.1;
    let knife = (log2((nu * nu + 1.0).sqrt() + nu) * (20.0 * LOG10_2) + 6.9).max(0.0);
    let fading = exp2((knife * (-LOG2_E / 6.0)).max(-30.0));
    knife + (length * 0.02 + 10.0) * (-fading + 1.0)
}

/// To 2e-5, for numbers above 0.
#[inline(always)]
fn log2<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    // The value is a power of two times a number from √½ to √2.
    let bits = value.to_bits().cast_signed();
    let power = (bits - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let rest = f32x16::from_bits((bits - (power << 23)).cast_unsigned());
    let z = (rest - 1.0) / (rest + 1.0);
    let series = z * ((z * z) * ((z * z) * 0.4 + 2.0 / 3.0) + 2.0);
    power.to_float::<f32x16<S>>() + series * LOG2_E
}

/// To 6e-5 of itself, for numbers from −126 to 0.
#[inline(always)]
fn exp2<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    let power = (value + 0.5).floor();
    let x = (value - power) * std::f32::consts::LN_2;
    let series = x * (x * (x * (x * (1.0 / 24.0) + 1.0 / 6.0) + 0.5) + 1.0) + 1.0;
    series * f32x16::from_bits(((power.to_int::<i32x16<S>>() + 127) << 23).cast_unsigned())
}
