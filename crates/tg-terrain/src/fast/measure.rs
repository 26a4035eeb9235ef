//! The verdict on one path, from all its points, sixteen at a time.
//!
//! Places are found in f64 for the first point of each vector, and in f32 only from there. So
//! heights are good to a millimetre, however long the path.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use tg_base::with_kernel;
use tg_geom::sphere;

use super::view::{Anchor, Batch, SLOTS};
use super::{Judge, LANES};
use crate::end::End;
use crate::formula::{CLEAR, EARTH, Model, Peaks, Relief, sea_above_ray};
use crate::ground::Needs;
use crate::loss;
use crate::place::{Route, dot};
use crate::rule::{Cut, ONE_SPOT, Verdict};

/// The most metres by which a cubic may stray from the great circle.
const STRAY: f64 = 0.002;

/// Ground closer to the ray than this many metres, and a margin closer to 0 than this many dB, are
/// left to the plain way.
const GRAZING: f64 = 0.02;
const TIE: f64 = 0.005;

/// A stretch of a path, as a cubic in the number of parts from its start.
struct Piece {
    /// The index of the point at which it starts, and that of the next piece.
    start: usize,
    end: usize,
    /// For the column and for the row, from the constant up.
    cubics: [[f64; 4]; 2],
}

/// One path that is being measured.
struct Walk<'a> {
    judge: &'a Judge<'a>,
    ends: [&'a End; 2],
    route: Route,
    cut: Cut,
}

/// The maxima and sums of a [`Relief`] for each lane, with x and y counted in parts.
struct Tally {
    /// The [`Peaks`], then the most that the bent ground stands above the ray, then `bare`.
    maxima: [[f32; LANES]; 7],
    /// Of the bare ground above the ray, and of that times x.
    sums: [f64; 2],
}

enum Outcome {
    Refused,
    Measured(Verdict),
    /// It may be a link, but some of its ground is not known.
    Open,
}

impl Judge<'_> {
    /// `None` if neither end can link to the other, or if that turns on ground noted in `needs`.
    pub(super) fn measure(
        &self,
        ends: [&End; 2],
        anchors: [&Anchor; 2],
        batch: &mut Batch,
        needs: &mut Needs,
    ) -> Option<Verdict> {
        let budgets = [ends[0].budget(ends[1]), ends[1].budget(ends[0])];
        if budgets[0].max(budgets[1]) < 0.0 {
            return None;
        }
        let route = Route::new(&ends[0].position, &ends[1].position);
        let walk = Walk { judge: self, ends, cut: self.rule.cut(route.length), route };
        let mut lacking = Needs::default();
        let outcome = walk.fast(anchors, budgets, batch, &mut lacking).unwrap_or_else(|| {
            lacking = Needs::default();
            walk.plain(budgets, &mut lacking)
        });
        match outcome {
            Outcome::Refused => None,
            Outcome::Measured(verdict) => Some(verdict),
            Outcome::Open => {
                needs.add(lacking);
                None
            }
        }
    }
}

impl Walk<'_> {
    /// Whether the peaks of some of the ground rule out both links, with a loss of `so_far`.
    fn is_refused(&self, peaks: &Peaks, so_far: f64, budgets: [f64; 2]) -> bool {
        match self.judge.rule.model {
            Some(_) => so_far > budgets[0].max(budgets[1]) + TIE,
            None => !peaks.is_clear(),
        }
    }

    /// Free space and Bullington's loss, which more ground can only raise.
    fn least_loss(&self, peaks: &Peaks) -> f64 {
        let (length, rise) = (self.route.length / 1e3, self.ends[1].top() - self.ends[0].top());
        let loss = |model: &Model| model.free_space(length, rise) + model.bullington(peaks, length);
        self.judge.rule.model.as_ref().map_or(0.0, loss)
    }

    fn plain(&self, budgets: [f64; 2], lacking: &mut Needs) -> Outcome {
        let (rule, [from, to]) = (&self.judge.rule, self.ends);
        if self.route.length >= ONE_SPOT {
            // The round Earth alone refuses most very long paths, which have very many points.
            let (length, mut peaks) = (self.route.length / 1e3, Peaks::NONE);
            let x = (self.cut.parts / 2) as f64 * self.cut.spacing / 1e3;
            let above = [from, to].map(|end| end.top() - from.floor_with(to));
            peaks.include(sea_above_ray(above, x, length, EARTH), x, length - x);
            if self.is_refused(&peaks, self.least_loss(&peaks), budgets) {
                return Outcome::Refused;
            }
        }
        let points = rule.points(self.judge.ground, self.ends, lacking);
        if lacking.is_empty() {
            return Outcome::Measured(rule.verdict(&points, self.ends).0);
        }
        let peaks = loss::relief(&points, [from.height, to.height], EARTH).0.bent;
        let is_refused = self.is_refused(&peaks, self.least_loss(&peaks), budgets);
        if is_refused { Outcome::Refused } else { Outcome::Open }
    }

    /// `None` where it might not agree with the plain way.
    fn fast(
        &self,
        anchors: [&Anchor; 2],
        budgets: [f64; 2],
        batch: &mut Batch,
        lacking: &mut Needs,
    ) -> Option<Outcome> {
        let (Cut { parts, spacing, .. }, length) = (self.cut, self.route.length);
        let girth = anchors[0].girth.min(anchors[1].girth) - length / 2.0;
        if length < 1.0 || girth < length.max(1e5) {
            return None;
        }
        // As in the sieve, with 8 / ρ³ for the fourth derivative.
        let longest = (48.0 * STRAY * girth.powi(3)).sqrt().sqrt();
        let pieces =
            if length <= longest { 1 } else { ((length / longest) as usize + 1).min(parts) };
        let mut tally = Tally { maxima: [[f32::MIN; LANES]; 7], sums: [0.0; 2] };
        let (mut start, mut from) = (0, self.knot(anchors[0], self.route.start_heading()));
        for piece in 1..=pieces {
            let end = if piece == pieces { parts } else { parts * piece / pieces };
            let to = if piece == pieces {
                self.knot(anchors[1], self.route.end_heading())
            } else {
                let position = self.route.position(end as f64 * spacing);
                let anchor =
                    self.judge.view.anchor(sphere::longitude_latitude(&position), &position);
                self.knot(&anchor, self.route.heading(end as f64 * spacing))
            };
            let piece = Piece::between([start, end], from, to)?;
            with_kernel!(simd => self.sweep(simd, &piece, batch, &mut tally, lacking));
            (start, from) = (end, to);
        }

        let (relief, closest) = self.relief(&tally);
        let (peaks, least) = (&relief.bent, self.least_loss(&relief.bent));
        let is_grazing = closest.abs() < GRAZING;
        if !is_grazing && self.is_refused(peaks, least, budgets) {
            return Some(Outcome::Refused);
        } else if is_grazing {
            return None;
        } else if !lacking.is_empty() {
            return Some(Outcome::Open);
        }
        let line_of_sight = peaks.is_clear();
        let Some(model) = &self.judge.rule.model else {
            return Some(Outcome::Measured(Verdict { loss: 0.0, line_of_sight }));
        };
        let loss = (least + model.roundness(&relief, |ends, x| self.sea_peaks(ends, x))).max(0.0);
        // The loss jumps where an edge begins to count.
        let is_close = (model.edge(peaks, relief.length) - CLEAR).abs() < 2e-4
            || budgets.iter().any(|budget| (budget - loss).abs() < TIE);
        (!is_close).then_some(Outcome::Measured(Verdict { loss, line_of_sight }))
    }

    /// For the column and the row: its value at an anchor, and its change with each part.
    fn knot(&self, anchor: &Anchor, heading: [f64; 3]) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| [anchor.at[axis], dot(&anchor.slopes[axis], &heading) * self.cut.spacing])
    }

    /// Takes the inner points of a piece into the tally.
    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        simd: S,
        piece: &Piece,
        batch: &mut Batch,
        tally: &mut Tally,
        lacking: &mut Needs,
    ) {
        let (view, [from, to], parts) = (&self.judge.view, self.ends, self.cut.parts as f32);
        let (lane, zero) = (f32x16::from_fn(simd, |lane| lane as f32), f32x16::splat(simd, 0.0));
        let climb = (to.top() - from.top()) / self.cut.parts as f64;
        let bulge = (self.cut.spacing * self.cut.spacing / (2e3 * EARTH)) as f32;
        let (floor, clutter) = (from.floor_with(to), self.judge.rule.clutter as f32);
        let mut maxima = [zero; 7];
        for (maximum, known) in maxima.iter_mut().zip(&tally.maxima) {
            *maximum = f32x16::load_array_ref(simd, known);
        }
        for start in (piece.start.max(1)..piece.end).step_by(SLOTS * LANES) {
            let slots = (piece.end - start).div_ceil(LANES).min(SLOTS);
            for slot in 0..slots {
                let t = (start + slot * LANES - piece.start) as f64;
                let (mut whole, mut rest) = ([0.0; 2], [zero; 2]);
                for (axis, [a, b, c, d]) in piece.cubics.into_iter().enumerate() {
                    let at = a + t * (b + t * (c + t * d));
                    let (slope, curve) = (b + t * (2.0 * c + t * 3.0 * d), c + t * 3.0 * d);
                    whole[axis] = at.floor() as f32;
                    let inner = lane * (lane * d as f32 + curve as f32) + slope as f32;
                    rest[axis] = lane * inner + (at - f64::from(whole[axis])) as f32;
                }
                batch.set(simd, view, slot, whole, rest);
            }
            batch.fetch(view, slots);
            let mut sums = [zero; 2];
            for slot in 0..slots {
                let first = start + slot * LANES;
                let (x, ray) = (lane + first as f32, from.top() + climb * first as f64);
                let (y, is_inner) = (-x + parts, x.simd_lt(piece.end as f32));
                let (mut height, is_unknown) = batch.heights(simd, view, slot, ray);
                let unknown = (is_unknown & is_inner).to_bitmask();
                if unknown != 0 {
                    let mut heights = height.to_array();
                    self.look_up(unknown, first, ray, &mut heights, lacking);
                    height = f32x16::load_array(simd, heights);
                }
                let bare = height.max((floor - ray) as f32) - lane * climb as f32;
                let counted = is_inner.select(bare, zero);
                sums = [sums[0] + counted, sums[1] + counted * (x - start as f32)];
                // Lanes beyond the piece are too low to count, but not so low as to overflow.
                let bare = is_inner.select(bare, f32x16::splat(simd, -1e15));
                let (x, y) = (x.min(parts - 1.0), y.max(1.0));
                let bent = bare + x * y * bulge;
                let bent = x.min(y).simd_ge(self.cut.clearing as f32).select(bent + clutter, bent);
                let inverse = f32x16::splat(simd, 1.0) / (x * y);
                let (per_x, per_y) = (inverse * y, inverse * x);
                let in_zone = bent * bent.abs() * inverse;
                let values =
                    [bent * per_x, bent * per_y, in_zone, bent, bare, bare * per_x, bare * per_y];
                for (maximum, value) in maxima.iter_mut().zip(values) {
                    *maximum = maximum.max(value);
                }
            }
            let [plain, weighted] = [sum(sums[0].to_array()), sum(sums[1].to_array())];
            tally.sums = [tally.sums[0] + plain, tally.sums[1] + weighted + plain * start as f64];
        }
        for (maximum, known) in maxima.into_iter().zip(&mut tally.maxima) {
            known[0] = maximum.reduce_max();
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
        for lane in (0..LANES).filter(|lane| lanes >> lane & 1 == 1) {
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
    fn relief(&self, tally: &Tally) -> (Relief, f64) {
        let [p, q, zone, closest, bare, bare_p, bare_q] =
            tally.maxima.each_ref().map(|m| f64::from(m[0]));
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

    /// The peaks of a sea between antennas of two heights. Each has one summit along the path: at
    /// an antenna's horizon, or at `closest`. So only the points beside those are tried.
    fn sea_peaks(&self, heights: [f64; 2], closest: f64) -> Peaks {
        let (length, part) = (self.route.length / 1e3, self.cut.spacing / 1e3);
        let [first, second] = heights.map(|height| (height * EARTH / 500.0).sqrt());
        let mut peaks = Peaks::NONE;
        for summit in [first, length - second, closest] {
            let before = (summit / part) as usize;
            for index in [before, before + 1] {
                let x = index.clamp(1, self.cut.parts - 1) as f64 * part;
                peaks.include(sea_above_ray(heights, x, length, EARTH), x, length - x);
            }
        }
        peaks
    }
}

impl Piece {
    /// The cubic through two knots. `None` if they are across the seam of a lattice, or unknown.
    fn between([start, end]: [usize; 2], from: [[f64; 2]; 2], to: [[f64; 2]; 2]) -> Option<Self> {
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
