//! The weighted separator of regions, along lines and squares.
//!
//! Heavy and much-nested regions are set aside first. A curve then divides the vertices of the
//! plane graph, and the regions with vertices on both sides of it join the separator. The lighter
//! side is peeled off, and that repeats until at most two thirds of the weight remain. Nearly
//! always the first line does it.

use std::ops::Range;

use tg_base::random::Random;

use super::Shapes;
use super::curve::{Curve, Gauge};
use crate::geometry::Point;
use crate::reduction::{Placement, Separable, Subgraph};
use crate::view::View;
use crate::workspace::{Buffer, OrStop, Stop, Workspace};

/// A balanced divide through at most this many times √m regions ends the search for a better one.
const GOOD_ENOUGH: f64 = 2.0;
/// A divide must remove one part in this many of the weight, which bounds the number of peels.
const LEAST_SHARE: u64 = 32;

pub(super) struct CurveCuts<'w> {
    pub view: &'w View,
    pub shapes: &'w Shapes,
    pub workspace: &'w Workspace<'w>,
    /// The weight of a range of vertices.
    pub weight: &'w dyn Fn(Range<u32>) -> u64,
    /// The divides of a cut may cross this many times √m regions in all, or else it fails.
    pub allowance: usize,
}

#[derive(Clone, Copy)]
enum Divide {
    Curve(Curve),
    /// Before this vertex number. It balances even where many regions coincide.
    Order(u32),
}

pub(super) struct CurveCut<'w> {
    /// Sorted.
    separator: Buffer<'w, u32>,
    /// Each divide, and whether it was its inside that went to the first side.
    peels: Buffer<'w, (Divide, bool)>,
}

/// What a divide does to the regions that remain.
#[derive(Clone, Copy)]
struct Trial {
    divide: Divide,
    crossed: usize,
    /// The weight outside and inside.
    weights: [u64; 2],
}

impl Trial {
    fn heavier(&self) -> u64 {
        self.weights[0].max(self.weights[1])
    }
}

/// The regions of a piece that are neither in the separator nor peeled off yet.
struct Rest<'a, 'w> {
    cuts: &'a CurveCuts<'w>,
    piece: Subgraph<'a, CurveCuts<'w>>,
    /// Vertex numbers and heights that hold the piece, so that most others are skipped at once.
    numbers: Range<u32>,
    heights: [f64; 2],
    cut: CurveCut<'w>,
}

impl<'a, 'w> Rest<'a, 'w> {
    fn new(cuts: &'a CurveCuts<'w>, piece: Subgraph<'a, CurveCuts<'w>>) -> Self {
        let mut window = [[f64::NEG_INFINITY, f64::INFINITY]; 2];
        for (cut, side) in piece.cuts() {
            if let [(Divide::Curve(Curve { gauge, level }), peeled)] = cut.peels[..]
                && let Some(axis) = Gauge::AXES.iter().position(|&axis| axis == gauge)
            {
                let ([low, high], below) = (window[axis], peeled == (side == Placement::First));
                window[axis] = if below { [low, high.min(level)] } else { [low.max(level), high] };
            }
        }
        let [start, end] =
            window[0].map(|x| cuts.shapes.anchors.partition_point(|anchor| anchor[0] <= x) as u32);
        let cut = CurveCut { separator: cuts.workspace.buffer(), peels: cuts.workspace.buffer() };
        Self { cuts, piece, numbers: start..end, heights: window[1], cut }
    }

    fn contains(&self, vertex: u32) -> bool {
        self.piece.contains(vertex) && self.cuts.side(&self.cut, vertex) == Placement::Second
    }

    /// Visits each region with its weight.
    fn scan(&self, mut visit: impl FnMut(u32, u64)) -> OrStop {
        for vertex in self.numbers.clone() {
            let height = self.cuts.shapes.anchors[vertex as usize][1];
            if (self.heights[0] < height) & (height <= self.heights[1]) && self.contains(vertex) {
                self.cuts.workspace.tick(1)?;
                visit(vertex, (self.cuts.weight)(vertex..vertex + 1));
            }
        }
        Ok(())
    }

    fn separate(&mut self, vertices: &[u32]) {
        self.cut.separator.extend(vertices.iter().copied());
        self.cut.separator.sort_unstable();
    }

    /// Sets aside the regions with over 1/√m of the weight or in √m/3 containments, and returns
    /// the piece's weight, the weight that remains, and √m.
    fn set_aside(&mut self) -> OrStop<(u64, u64, f64)> {
        let CurveCuts { view, workspace, .. } = *self.cuts;
        let (mut total, mut degrees, mut most_weight, mut most_degree) = (0, 0, 0, 0);
        self.scan(|vertex, weight| {
            let degree = view.neighbours(vertex).len();
            (total, most_weight) = (total + weight, most_weight.max(weight));
            (degrees, most_degree) = (degrees + degree, most_degree.max(degree));
        })?;
        // With no region above a quarter of the weight, dividing by order makes progress.
        let root = (degrees as f64 / 2.0).sqrt().max(4.0);
        let is_heavy = |weight: u64| weight as f64 * root > total as f64;
        let is_many = |count: usize| 3.0 * count as f64 >= root;
        let (mut aside, mut remaining) = (workspace.buffer(), total);
        if is_heavy(most_weight) || is_many(most_degree) {
            self.scan(|vertex, weight| {
                let neighbours = view.neighbours(vertex);
                let nests = |&&other: &&u32| self.cuts.common_points(vertex, other, |_| {});
                if is_heavy(weight)
                    || is_many(neighbours.len()) && is_many(neighbours.iter().filter(nests).count())
                {
                    aside.push(vertex);
                    remaining -= weight;
                }
            })?;
        }
        self.separate(&aside);
        Ok((total, remaining, root))
    }

    /// Whether a region has vertices of the plane graph on both sides. Of two neighbours on
    /// opposite sides at least one has, since they have a common point.
    fn is_crossed(&self, divide: Divide, vertex: u32) -> bool {
        let CurveCuts { view, shapes, .. } = *self.cuts;
        let mut neighbours = view.neighbours(vertex).iter();
        match divide {
            Divide::Order(end) => vertex >= end && neighbours.any(|&v| v < end && self.contains(v)),
            Divide::Curve(curve) => {
                let own = curve.encloses(shapes.anchors[vertex as usize]);
                let leads_across = |&other: &u32| {
                    let mut across = false;
                    self.cuts
                        .common_points(vertex, other, |at| across |= curve.encloses(at) != own);
                    across && self.contains(other)
                };
                curve.divides(shapes.bounds[vertex as usize]) && neighbours.any(leads_across)
            }
        }
    }

    /// What a divide does, unless it crosses more than `most` regions.
    fn try_divide(
        &self,
        divide: Divide,
        most: usize,
        mut crossed: impl FnMut(u32),
    ) -> OrStop<Option<Trial>> {
        let mut trial = Trial { divide, crossed: 0, weights: [0; 2] };
        self.scan(|vertex, weight| {
            if trial.crossed <= most && self.is_crossed(divide, vertex) {
                trial.crossed += 1;
                crossed(vertex);
            } else {
                trial.weights[usize::from(self.cuts.encloses(divide, vertex))] += weight;
            }
        })?;
        Ok((trial.crossed <= most).then_some(trial))
    }

    /// An anchor drawn by weight from each of `size` equal shares, and the median vertex.
    fn sample(
        &self,
        total: u64,
        size: usize,
        random: &mut Random,
    ) -> OrStop<(Buffer<'w, Point>, u32)> {
        let mut draw = |share: usize| {
            let at = (share as f64 + random.uniform(0.0, 1.0)) / size as f64;
            ((at * total as f64) as u64).min(total - 1)
        };
        let (mut sample, mut median) = (self.cuts.workspace.buffer(), 0);
        let (mut passed, mut next) = (0, draw(0));
        self.scan(|vertex, weight| {
            median = if 2 * passed <= total { vertex } else { median };
            passed += weight;
            while next < passed && sample.len() < size {
                sample.push(self.cuts.shapes.anchors[vertex as usize]);
                next = draw(sample.len());
            }
        })?;
        Ok((sample, median))
    }

    /// The first divide that is good enough, or else the one that crosses the fewest regions for
    /// the weight that it removes; and the regions that it crosses, which are at most `most`.
    fn choose(
        &self,
        total: u64,
        root: f64,
        most: usize,
        random: &mut Random,
    ) -> OrStop<(Trial, Buffer<'w, u32>)> {
        let workspace = self.cuts.workspace;
        let (mut sample, median) = self.sample(total, (root as usize).clamp(24, 256), random)?;
        let enough = ((GOOD_ENOUGH * root) as usize).min(most);
        let is_good = |trial: &Trial| trial.crossed <= enough && 3 * trial.heavier() <= 2 * total;
        let mut crossed = workspace.buffer();
        let line = Divide::Curve(Curve::first_choice(&mut sample));
        let first = self.try_divide(line, enough, |vertex| crossed.push(vertex))?;
        if let Some(first) = first.filter(is_good) {
            return Ok((first, crossed));
        }

        let (mut curves, mut scratch) =
            (workspace.buffer(), workspace.collect(sample.iter().copied()));
        Curve::other_choices(&sample, &mut scratch, random, |curve| curves.push(curve));
        let removed = |trial: &Trial| total - trial.heavier();
        let cost = |trial: &Trial| trial.crossed as f64 / removed(trial) as f64;
        let mut best = self.try_divide(Divide::Order(median), most, |_| {})?;
        for &curve in curves.iter() {
            if best.as_ref().is_some_and(is_good) {
                break;
            }
            let is_better = |trial: &Trial| {
                let is_cheaper = best.is_none_or(|best| cost(trial) < cost(&best));
                is_good(trial) || LEAST_SHARE * removed(trial) >= total && is_cheaper
            };
            best = self.try_divide(Divide::Curve(curve), most, |_| {})?.filter(is_better).or(best);
        }
        let best = best.ok_or(Stop::OverAllowance)?;
        crossed.truncate(0);
        self.try_divide(best.divide, most, |vertex| crossed.push(vertex))?;
        Ok((best, crossed))
    }
}

impl CurveCuts<'_> {
    /// Two large polygons take long, which the time limit has to know.
    fn common_points(&self, a: u32, b: u32, visit: impl FnMut(Point)) -> bool {
        let parts = |vertex: u32| self.shapes.regions[vertex as usize].boundary_parts();
        self.workspace.note_effort(parts(a).saturating_mul(parts(b)));
        self.shapes.common_points(a, b, visit)
    }

    #[inline]
    fn encloses(&self, divide: Divide, vertex: u32) -> bool {
        match divide {
            Divide::Curve(curve) => curve.encloses(self.shapes.anchors[vertex as usize]),
            Divide::Order(end) => vertex < end,
        }
    }
}

impl<'w> Separable for CurveCuts<'w> {
    type Cut = CurveCut<'w>;

    fn successors(
        &self,
        batch: &mut [u32],
        _: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop {
        self.view.visit_successors(batch, visit)
    }

    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Self::Cut> {
        let mut rest = Rest::new(self, piece);
        let _state = self.workspace.charge_for(&rest);
        let (total, mut remaining, root) = rest.set_aside()?;
        let mut random = Random::new(total);
        let mut most = (self.allowance as f64 * root) as usize;
        // Under a third is peeled off before a step, and it adds at most half of what remains.
        while 3 * remaining > 2 * total {
            let (trial, crossed) = rest.choose(remaining, root, most, &mut random)?;
            most -= crossed.len();
            rest.separate(&crossed);
            rest.cut.peels.push((trial.divide, trial.weights[1] < trial.weights[0]));
            remaining = trial.heavier();
        }
        Ok(rest.cut)
    }

    #[inline]
    fn side(&self, cut: &Self::Cut, vertex: u32) -> Placement {
        if cut.separator.binary_search(&vertex).is_ok() {
            Placement::Separator
        } else if cut.peels.iter().any(|&(divide, inside)| self.encloses(divide, vertex) == inside)
        {
            Placement::First
        } else {
            Placement::Second
        }
    }
}
