//! A station as an end of paths: checked, and standing on its ground.

use std::sync::Arc;

use tg_geom::{Site, sphere};

use crate::ground::Ground;
use crate::loss::LOWEST_ANTENNA;
use crate::order::order;
use crate::{Error, Notice, Settings, Station, Stations, Terrain};

/// In place of [`End::send`] or [`End::hear`], it leaves no margin.
pub(crate) const NEVER: f64 = -1e9;

#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub place: [f64; 2],
    pub position: [f64; 3],
    pub ground: f64,
    /// Above the ground.
    pub height: f64,
    /// A margin is the sender's `send`, plus the receiver's `hear`, less the loss. Without a radio
    /// both are 0.
    pub send: f64,
    pub hear: f64,
    /// It spans the globe where none was given.
    pub disk: Site<3>,
}

impl End {
    pub fn new(station: &Station, position: [f64; 3], ground: f64, settings: &Settings) -> Self {
        let (send, hear) = match station.radio.filter(|_| settings.frequency.is_some()) {
            Some(radio) => {
                (radio.power + radio.gain, radio.gain - radio.sensitivity - settings.fade_margin)
            }
            None => (0.0, 0.0),
        };
        let disk = Site::new(position, 3.0 * sphere::EARTH_RADIUS);
        let height = station.height.max(LOWEST_ANTENNA);
        Self { place: station.place(), position, ground, height, send, hear, disk }
    }

    /// The antenna above the sea.
    pub fn top(&self) -> f64 {
        self.ground + self.height
    }

    /// No point of a path counts as lower than this, since some files hold the sea floor.
    pub fn floor_with(&self, other: &Self) -> f64 {
        self.ground.min(other.ground).min(0.0)
    }

    /// The most loss at which this links to `to`: far below 0 if `to` is outside the disk.
    pub fn budget(&self, to: &Self) -> f64 {
        if self.disk.covers(&to.disk.position) { self.send + to.hear } else { NEVER }
    }
}

impl Terrain {
    /// The ends of all `lists`, one after another, with the ground under them loaded.
    pub(crate) fn ends(
        &self,
        ground: &mut Arc<Ground>,
        lists: &[Stations<'_>],
        settings: &Settings,
    ) -> Result<Vec<End>, Error> {
        settings.check()?;
        let mut ends = Vec::new();
        for stations in lists {
            for (index, position) in stations.check(settings)?.into_iter().enumerate() {
                let end = End::new(&stations.list[index], position, 0.0, settings);
                ends.push(End { disk: stations.disks.map_or(end.disk, |all| all[index]), ..end });
            }
        }
        let places = Vec::from_iter(ends.iter().map(|end| end.place));
        for (end, height) in ends.iter_mut().zip(self.elevations_in(ground, &places)?) {
            end.ground = height;
        }
        Ok(ends)
    }
}

/// The paths of an answer that are outside the Recommendation's range.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OddLengths {
    short: usize,
    long: usize,
}

impl OddLengths {
    pub fn count(&mut self, length: f64) {
        self.short += usize::from(length < 250.0);
        self.long += usize::from(length > 3e6);
    }

    pub fn add(&mut self, other: Self) {
        (self.short, self.long) = (self.short + other.short, self.long + other.long);
    }
}

/// All that there is to say about the ground, the stations and the paths of an answer.
pub(crate) fn notices(
    ground: &Ground,
    ends: &[End],
    OddLengths { short, long }: OddLengths,
    settings: &Settings,
) -> Vec<Notice> {
    let mut notices = ground.notices();
    let stations = ends.iter().filter(|end| end.ground < -30.0).count();
    if stations > 0 {
        notices.push(Notice::BelowSea { stations });
    }
    notices.extend(heights_follow_ground(ends));
    let Some(frequency) = settings.frequency else { return notices };
    if !(30e6..=6e9).contains(&frequency) {
        notices.push(Notice::FrequencyOutOfRange { frequency });
    }
    let stations = ends.iter().filter(|end| end.height < 1.0).count();
    if stations > 0 {
        notices.push(Notice::LowAntennas { stations });
    }
    if short + long > 0 {
        notices.push(Notice::LengthOutOfRange { short, long });
    }
    notices
}

/// Heights above the sea are close to the ground's, and either vary with it or are more than a mast
/// has. Medians keep a few odd rows from deciding.
fn heights_follow_ground(ends: &[End]) -> Option<Notice> {
    let median = |value: &dyn Fn(&End) -> f64| {
        let order = order(&mut ends.iter().map(value));
        Some(value(&ends[*order.get(order.len() / 2)?]))
    };
    let (height, ground) = (median(&|end| end.height)?, median(&|end| end.ground)?);
    let excess = median(&|end| end.height - end.ground)?;
    let scatter = median(&|end| (end.height - end.ground - excess).abs())?;
    let spread = median(&|end| (end.height - height).abs())?;
    let varies_with_it = ends.len() >= 5 && scatter < spread / 2.0 && excess.abs() < 60.0;
    let is_too_tall = ground > 100.0 && excess.abs() + scatter < ground / 4.0;
    (varies_with_it || is_too_tall).then_some(Notice::HeightsFollowGround { height, ground })
}
