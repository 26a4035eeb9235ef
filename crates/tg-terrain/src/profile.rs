//! Single paths, linked or not, with all that explains them.

use tg_base::progress::Meter;
use tg_geom::SiteId;

use crate::end::{End, OddLengths, notices};
use crate::formula::{EARTH, Model};
use crate::ground::Needs;
use crate::place::Route;
use crate::rule::{Rule, Verdict};
use crate::{Error, Notice, Point, Settings, Station, Stations, Terrain};

static PAIRS: Meter = Meter::new();

/// The way between two stations, in numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Along the great circle, in metres.
    pub length: f64,
    /// Free space plus diffraction, in dB; `None` without a frequency.
    pub loss: Option<f64>,
    /// The dB that the first station has to spare in sending to the second, after the fade margin.
    /// A link needs at least 0. `None` without a frequency.
    pub margin: Option<f64>,
    /// The same from the second station to the first.
    pub margin_back: Option<f64>,
    /// Whether the ray passes above all ground and clutter.
    pub line_of_sight: bool,
}

impl Path {
    fn new(points: &[Point], [from, to]: [&End; 2], verdict: Verdict, rule: &Rule) -> Self {
        let loss = rule.model.map(|_| verdict.loss);
        Self {
            length: points[points.len() - 1].distance,
            loss,
            margin: loss.map(|loss| from.send + to.hear - loss),
            margin_back: loss.map(|loss| to.send + from.hear - loss),
            line_of_sight: verdict.line_of_sight,
        }
    }
}

/// The paths of some pairs of stations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paths {
    /// One for each pair, in order.
    pub rows: Vec<Path>,
    /// The step that was used, in metres.
    pub step: f64,
    /// What a user should know.
    pub notices: Vec<Notice>,
}

/// A path with the ground along it. In a picture the ray is straight if the ground is drawn at
/// `point.ground + profile.bulge(point.distance)`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// Its length, loss and margins.
    pub path: Path,
    /// From the first station to the second, both included.
    pub points: Vec<Point>,
    /// The index of the point that reaches deepest into the Fresnel zone, or comes closest to it.
    /// Stations on one spot have none.
    pub worst: Option<usize>,
    /// The step that was used, in metres.
    pub step: f64,
    /// What a user should know.
    pub notices: Vec<Notice>,
    tops: [f64; 2],
    wavelength: Option<f64>,
}

impl Profile {
    /// The metres by which the round Earth lifts the ground, at a distance from the first station.
    pub fn bulge(&self, distance: f64) -> f64 {
        distance * (self.path.length - distance) / (2e3 * EARTH)
    }

    /// The height of the straight line between the antennas there, in metres.
    pub fn ray(&self, distance: f64) -> f64 {
        self.tops[0] + (self.tops[1] - self.tops[0]) * self.share(distance)
    }

    /// The radius of the first Fresnel zone there, in metres; `None` without a frequency.
    pub fn fresnel_radius(&self, distance: f64) -> Option<f64> {
        let rest = (self.path.length - distance).max(0.0);
        Some((self.wavelength? * self.share(distance) * rest).sqrt())
    }

    /// The metres by which the ray passes above a point and its clutter; below 0 if it is blocked.
    pub fn clearance(&self, point: &Point) -> f64 {
        self.ray(point.distance) - point.ground - point.clutter - self.bulge(point.distance)
    }

    fn share(&self, distance: f64) -> f64 {
        if self.path.length > 0.0 { (distance / self.path.length).clamp(0.0, 1.0) } else { 0.0 }
    }
}

fn length([from, to]: [&End; 2]) -> f64 {
    Route::new(&from.position, &to.position).length
}

impl Terrain {
    /// The path between two stations, from every point of its profile. This is the reference that
    /// [`Terrain::links`] and [`Terrain::coverage`] agree with. It takes O(length / step).
    ///
    /// # Errors
    /// If a number is out of range, or ground on the way is missing or cannot be read.
    pub fn profile(
        &self,
        from: &Station,
        to: &Station,
        settings: &Settings,
    ) -> Result<Profile, Error> {
        let mut ground = self.ground();
        let ends = self.ends(&mut ground, &[Stations::new(&[*from, *to])], settings)?;
        let pair = [&ends[0], &ends[1]];
        let rule = Rule::new(&ground, settings, length(pair))?;
        let (mut points, needs) = self.settle(&mut ground, 1, &|ground, _| {
            let mut needs = Needs::default();
            vec![(rule.points(ground, pair, &mut needs), needs)]
        })?;
        needs.refuse_missing()?;
        let points = points.swap_remove(0);
        let (verdict, worst) = rule.verdict(&points, pair);
        let mut lengths = OddLengths::default();
        lengths.count(length(pair));
        Ok(Profile {
            path: Path::new(&points, pair, verdict, &rule),
            points,
            worst,
            step: rule.step,
            notices: notices(&ground, &ends, lengths, settings),
            tops: pair.map(End::top),
            wavelength: rule.model.map(|model: Model| model.wavelength),
        })
    }

    /// The path of each pair, as [`Terrain::profile`] gives it, on all threads. Only the stations
    /// in some pair need ground.
    ///
    /// # Errors
    /// As for [`Terrain::profile`], and if an id is not one of the stations.
    pub fn paths(
        &self,
        stations: &[Station],
        pairs: &[(SiteId, SiteId)],
        settings: &Settings,
    ) -> Result<Paths, Error> {
        Stations::new(stations).check(settings)?;
        // The stations in some pair, and the place of each among those.
        let (mut list, mut ranks) = (Vec::new(), vec![None; stations.len()]);
        let mut rank = |id: SiteId| {
            let unknown = || Error::mismatch(format!("there is no station {id}"));
            let rank = ranks.get_mut(id.index()).ok_or_else(unknown)?;
            Ok(*rank.get_or_insert_with(|| {
                list.push(stations[id.index()]);
                list.len() - 1
            }))
        };
        let ranked = pairs.iter().map(|&(from, to)| Ok([rank(from)?, rank(to)?]));
        let pairs = ranked.collect::<Result<Vec<_>, Error>>()?;
        let mut ground = self.ground();
        let ends = self.ends(&mut ground, &[Stations::new(&list)], settings)?;
        let pairs = Vec::from_iter(pairs.iter().map(|pair| pair.map(|rank| &ends[rank])));
        let rule =
            Rule::new(&ground, settings, pairs.iter().copied().map(length).fold(0.0, f64::max))?;

        let chunks = Vec::from_iter(pairs.chunks(64));
        let (rows, needs) = self.settle(&mut ground, chunks.len(), &|ground, jobs| {
            PAIRS.map(jobs, |&job| {
                let mut needs = Needs::default();
                let path = |&pair: &[&End; 2]| {
                    let points = rule.points(ground, pair, &mut needs);
                    Path::new(&points, pair, rule.verdict(&points, pair).0, &rule)
                };
                (Vec::from_iter(chunks[job].iter().map(path)), needs)
            })
        })?;
        needs.refuse_missing()?;
        let (rows, mut lengths) = (rows.concat(), OddLengths::default());
        rows.iter().for_each(|path| lengths.count(path.length));
        Ok(Paths { rows, step: rule.step, notices: notices(&ground, &ends, lengths, settings) })
    }
}
