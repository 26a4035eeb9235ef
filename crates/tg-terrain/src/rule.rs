//! What decides a link, and the plain way to apply it: every point of the profile, in f64.

use tg_geom::sphere;

use crate::end::End;
use crate::error::round_up;
use crate::formula::{EARTH, Model};
use crate::ground::{Ground, Needs};
use crate::loss::{self, Point};
use crate::place::Route;
use crate::{Error, Settings};

/// Stations closer than this many metres are on one spot.
pub(crate) const ONE_SPOT: f64 = 1e-3;

/// Clutter begins this many metres from each end, so that files of 1″ and 3″ give much the same.
pub(crate) const CLEARING: f64 = 80.0;

/// The most parts of a path. Their numbers are exact in f32.
const MOST_PARTS: f64 = 4e6;

/// The settings, with all that they leave open decided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    /// Without one, a link needs a line of sight.
    pub model: Option<Model>,
    pub step: f64,
    pub clutter: f64,
}

/// A path in equal parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub parts: usize,
    /// The metres of one.
    pub spacing: f64,
    /// The points with clutter are at least this many parts from both ends.
    pub clearing: usize,
}

/// What the ground does to a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    /// 0 without a radio.
    pub loss: f64,
    pub line_of_sight: bool,
}

impl Rule {
    /// `longest` bounds the metres of the paths that will be cut.
    pub fn new(ground: &Ground, settings: &Settings, longest: f64) -> Result<Self, Error> {
        let step = settings.step.unwrap_or_else(|| ground.step());
        let length = longest.min(std::f64::consts::PI * sphere::EARTH_RADIUS);
        if length / step > MOST_PARTS {
            return Err(Error::TooManySteps {
                length,
                step,
                enough: round_up(length / MOST_PARTS),
            });
        }
        Ok(Self { model: settings.frequency.map(Model::usual), step, clutter: settings.clutter })
    }

    pub fn cut(&self, length: f64) -> Cut {
        // Stations on the samples of a file are whole steps apart, but for rounding.
        let parts = (length / self.step - 1e-9).ceil().max(2.0);
        let spacing = length / parts;
        Cut {
            parts: parts as usize,
            spacing,
            clearing: (CLEARING / spacing - 1e-9).ceil() as usize,
        }
    }

    /// The profile between two ends. Ground that is not known is noted in `needs`, and put as low
    /// as any ground can count.
    pub fn points(&self, ground: &Ground, [from, to]: [&End; 2], needs: &mut Needs) -> Vec<Point> {
        let route = Route::new(&from.position, &to.position);
        let (cut, floor) = (self.cut(route.length), from.floor_with(to));
        let mut points = Vec::with_capacity(cut.parts + 1);
        points.push(Point::new(0.0, from.ground, 0.0));
        for index in (1..cut.parts).filter(|_| route.length >= ONE_SPOT) {
            let distance = index as f64 * cut.spacing;
            let height =
                needs.height(ground, route.place(distance)).map_or(floor, |h| h.max(floor));
            let is_cluttered = index.min(cut.parts - index) >= cut.clearing;
            points.push(Point::new(
                distance,
                height,
                if is_cluttered { self.clutter } else { 0.0 },
            ));
        }
        points.push(Point::new(route.length, to.ground, 0.0));
        points
    }

    /// The verdict on a profile, and the index of its worst point.
    pub fn verdict(&self, points: &[Point], [from, to]: [&End; 2]) -> (Verdict, Option<usize>) {
        if points.len() < 3 {
            return (Verdict { loss: 0.0, line_of_sight: true }, None);
        }
        let (relief, worst) = loss::relief(points, [from.height, to.height], EARTH);
        let loss = self.model.map(|model| loss::loss(&model, &relief, points));
        // Within centimetres, the formula for free space would give a gain.
        let loss = loss.map_or(0.0, |loss| (loss.free_space + loss.diffraction).max(0.0));
        (Verdict { loss, line_of_sight: relief.bent.is_clear() }, Some(worst))
    }

    /// Whether there is a link, given the most loss that it can bear.
    pub fn links(&self, verdict: Verdict, budget: f64) -> bool {
        verdict.loss <= budget && (self.model.is_some() || verdict.line_of_sight)
    }
}
