//! The maxima and sums of one path, with its points in vectors.
//!
//! Places are found in f64 for the first of every sixteen points, and in f32 only from there. So
//! heights are good to a millimetre, however long the path.

use fearless_simd::prelude::*;

use super::batch::{Batch, PLACES};
use super::{Judge, LANES, load, store};
use crate::end::End;
use crate::formula::{EARTH, Peaks, Relief};
use crate::ground::Needs;
use crate::place::Route;
use crate::rule::Cut;

/// The groups of [`LANES`] points in a batch.
const GROUPS: usize = PLACES / LANES;

/// Adding this and taking it off rounds to a whole number.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

const LANE_NUMBERS: [f32; LANES] =
    [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// One path that is being measured.
pub(super) struct Walk<'a> {
    pub judge: &'a Judge<'a>,
    pub ends: [&'a End; 2],
    pub route: Route,
    pub cut: Cut,
}

/// A stretch of a path, as a cubic in the number of parts from its start.
pub(super) struct Piece {
    /// The index of the point at which it starts, and that of the next piece.
    start: usize,
    end: usize,
    /// For the column and for the row, from the constant up.
    cubics: [[f64; 4]; 2],
}

/// The maxima and sums of a [`Relief`], with x and y counted in parts.
pub(super) struct Tally {
    /// The [`Peaks`], then the most that the bent ground stands above the ray, then `bare`.
    maxima: [f32; 7],
    /// Of the bare ground above the ray, and of that times x.
    sums: [f64; 2],
}

impl Tally {
    pub const NONE: Self = Self { maxima: [f32::MIN; 7], sums: [0.0; 2] };
}

impl Piece {
    /// The cubic through two knots. `None` if they are across the seam of a lattice, or unknown.
    pub fn between(
        [start, end]: [usize; 2],
        from: [[f64; 2]; 2],
        to: [[f64; 2]; 2],
    ) -> Option<Self> {
        let inverse = 1.0 / (end - start) as f64;
        let (mut bend, mut span) = (0.0, inverse);
        let cubics = [0, 1].map(|axis| {
            let mean = (to[axis][0] - from[axis][0]) * inverse;
            let (early, late) = (from[axis][1] - mean, to[axis][1] - mean);
            (bend, span) = (bend + early.abs() + late.abs(), span + mean.abs());
            let [value, slope] = from[axis];
            [value, slope, -(2.0 * early + late) * inverse, (early + late) * inverse * inverse]
        });
        (bend < span).then_some(Self { start, end, cubics })
    }

    /// Puts in a batch the places of so many groups of points, from the point `start` on.
    #[inline(always)]
    fn place<S: Simd>(
        &self,
        simd: S,
        walk: &Walk<'_>,
        start: usize,
        groups: usize,
        batch: &mut Batch,
    ) {
        // For each axis and group: the nearest whole number, and a cubic from there.
        let mut local = [[[0f32; GROUPS]; 4]; 2];
        for (local, [a, b, c, d]) in local.iter_mut().zip(self.cubics) {
            for (group, number) in LANE_NUMBERS[..GROUPS].iter().enumerate() {
                let t = (start - self.start) as f64 + f64::from(*number) * LANES as f64;
                let at = a + t * (b + t * (c + t * d));
                let whole = (at + ROUNDER) - ROUNDER;
                local[0][group] = whole as f32;
                local[1][group] = (at - whole) as f32;
                local[2][group] = (b + t * (2.0 * c + t * (3.0 * d))) as f32;
                local[3][group] = (c + t * (3.0 * d)) as f32;
            }
        }
        for at in (0..groups * LANES).step_by(S::f32s::LEN) {
            let (group, lane) = (at / LANES, load(simd, &LANE_NUMBERS, at % LANES));
            let mut rest = [lane; 2];
            for (axis, local) in local.iter().enumerate() {
                let curve = lane * self.cubics[axis][3] as f32 + local[3][group];
                rest[axis] = lane * (lane * curve + local[2][group]) + local[1][group];
            }
            batch.set(simd, &walk.judge.view, at, [local[0][0][group], local[1][0][group]], rest);
        }
    }
}

impl Walk<'_> {
    /// Takes the inner points of a piece into the tally.
    #[inline(always)]
    pub fn sweep<S: Simd>(
        &self,
        simd: S,
        piece: &Piece,
        batch: &mut Batch,
        tally: &mut Tally,
        lacking: &mut Needs,
    ) {
        let (view, [from, to], parts) = (&self.judge.view, self.ends, self.cut.parts as f32);
        let climb = (to.top() - from.top()) / self.cut.parts as f64;
        let bulge = (self.cut.spacing * self.cut.spacing / (2e3 * EARTH)) as f32;
        let (floor, clutter) = (from.floor_with(to), self.judge.rule.clutter as f32);
        let (zero, clearing) = (S::f32s::splat(simd, 0.0), self.cut.clearing as f32);
        let (mut maxima, end) = ([zero + f32::MIN; 7], piece.end as f32);
        for start in (piece.start.max(1)..piece.end).step_by(PLACES) {
            let groups = (piece.end - start).div_ceil(LANES).min(GROUPS);
            piece.place(simd, self, start, groups, batch);
            batch.fetch(view, groups * LANES);
            // Each of the sixteen lanes has its own sums, whatever the width of a vector.
            let mut lane_sums = [[0.0; LANES]; 2];
            for offset in (0..LANES).step_by(S::f32s::LEN) {
                let (lane, mut sums) = (load(simd, &LANE_NUMBERS, offset), [zero; 2]);
                let (mut x, mut ray) = (lane + start as f32, from.top() + climb * start as f64);
                for at in (offset..groups * LANES).step_by(LANES) {
                    let is_inner = x.simd_lt(end);
                    let (mut height, is_unknown) = batch.heights(simd, view, at, ray);
                    let unknown = (is_unknown & is_inner).to_bitmask();
                    if unknown != 0 {
                        let mut heights = height;
                        self.look_up(unknown, start + at, ray, heights.as_mut_slice(), lacking);
                        height = heights;
                    }
                    let bare = height.max((floor - ray) as f32) - lane * climb as f32;
                    let counted = is_inner.select(bare, zero);
                    sums = [sums[0] + counted, sums[1] + counted * (x - start as f32)];
                    // Lanes beyond the piece are too low to count, but not so low as to overflow.
                    let (bare, y) = (is_inner.select(bare, zero - 1e15), (-x + parts).max(1.0));
                    let bent = bare + x * y * bulge;
                    let bent = x.min(y).simd_ge(clearing).select(bent + clutter, bent);
                    let inverse = (zero + 1.0) / (x * y);
                    let (per_x, per_y) = (inverse * y, inverse * x);
                    maxima = [
                        maxima[0].max(bent * per_x),
                        maxima[1].max(bent * per_y),
                        maxima[2].max(bent * bent.abs() * inverse),
                        maxima[3].max(bent),
                        maxima[4].max(bare),
                        maxima[5].max(bare * per_x),
                        maxima[6].max(bare * per_y),
                    ];
                    (x, ray) = (x + LANES as f32, ray + climb * LANES as f64);
                }
                store::<S>(sums[0], &mut lane_sums[0], offset);
                store::<S>(sums[1], &mut lane_sums[1], offset);
            }
            let [plain, weighted] = [sum(lane_sums[0]), sum(lane_sums[1])];
            tally.sums = [tally.sums[0] + plain, tally.sums[1] + weighted + plain * start as f64];
        }
        for (maximum, known) in maxima.iter().zip(&mut tally.maxima) {
            *known = known.max(maximum.reduce_max());
        }
    }

    /// Asks the ground itself for the heights above `level` in some lanes.
    #[cold]
    fn look_up(
        &self,
        lanes: u64,
        first: usize,
        level: f64,
        heights: &mut [f32],
        lacking: &mut Needs,
    ) {
        let mut is_waiting = false;
        for lane in (0..heights.len()).filter(|lane| lanes >> lane & 1 == 1) {
            heights[lane] = f32::MIN;
            // Once one point waits for a page, its neighbours very likely do too.
            if !is_waiting {
                let place = self.route.place((first + lane) as f64 * self.cut.spacing);
                match lacking.height(self.judge.ground, place) {
                    Some(height) => heights[lane] = (height - level) as f32,
                    None => is_waiting = !lacking.wants.is_empty(),
                }
            }
        }
    }

    /// The relief, and the most that the bent ground stands above the ray.
    pub fn relief(&self, tally: &Tally) -> (Relief, f64) {
        let [p, q, zone, closest, bare, bare_p, bare_q] = tally.maxima.map(f64::from);
        let (part, parts, [from, to]) = (self.cut.spacing / 1e3, self.cut.parts as f64, self.ends);
        let (per_km, [plain, weighted]) = (1.0 / part, tally.sums);
        let relief = Relief {
            length: self.route.length / 1e3,
            heights: [from.height, to.height],
            rise: to.top() - from.top(),
            bent: Peaks {
                from_first: p * per_km,
                from_second: q * per_km,
                in_zone: zone * per_km * per_km,
            },
            bare: [bare, bare_p * per_km, bare_q * per_km],
            moments: [
                part * (2.0 * plain - from.height - to.height),
                part * part * (6.0 * weighted - from.height - to.height * (3.0 * parts - 1.0)),
            ],
        };
        (relief, closest)
    }
}

/// In an order that is the same under every kernel.
#[inline(always)]
fn sum(mut lanes: [f32; LANES]) -> f64 {
    for width in [8, 4, 2, 1] {
        for lane in 0..width {
            lanes[lane] += lanes[lane + width];
        }
    }
    lanes[0].into()
}
