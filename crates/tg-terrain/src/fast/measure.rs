//! The verdict on one path that the sieve let through, from all its points.

use tg_base::with_kernel;
use tg_geom::sphere;

use super::Judge;
use super::batch::Batch;
use super::sweep::{Piece, Tally, Walk};
use super::view::Anchor;
use crate::end::End;
use crate::formula::{CLEAR, EARTH, Model, Peaks, sea_above_ray};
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
        let mut tally = Tally::NONE;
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
        let roundness = model.roundness(&relief, |ends, x| self.sea_peaks(ends, x));
        let loss = (least + roundness).max(0.0);
        // In f32, a fitted height is lost in the rounding of one that is very much larger.
        let fitted = relief.fitted_heights();
        let is_lost = |end: usize| {
            fitted[end] > relief.heights[end] - 0.01 && fitted[end] < fitted[1 - end] / 400.0
        };
        if roundness > 0.0 && (is_lost(0) || is_lost(1)) {
            return None;
        }
        // The loss jumps where an edge begins to count.
        let is_close = (model.edge(peaks, relief.length) - CLEAR).abs() < 2e-4
            || budgets.iter().any(|budget| (budget - loss).abs() < TIE);
        (!is_close).then_some(Outcome::Measured(Verdict { loss, line_of_sight }))
    }

    /// For the column and the row: its value at an anchor, and its change with each part.
    fn knot(&self, anchor: &Anchor, heading: [f64; 3]) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| [anchor.at[axis], dot(&anchor.slopes[axis], &heading) * self.cut.spacing])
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
