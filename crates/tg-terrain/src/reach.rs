//! How far a station can send at most, whatever the ground on the way.

use tg_geom::sphere;

use crate::Settings;
use crate::end::End;
use crate::formula::{EARTH, Model, Peaks};

/// The best that any receiver offers.
pub(crate) struct Rivals {
    pub model: Option<Model>,
    /// The highest antenna above the sea.
    pub top: f64,
    /// The lowest that any point of a path counts as.
    pub floor: f64,
    pub hear: f64,
}

impl Rivals {
    pub fn of(ends: &[End], settings: &Settings) -> Self {
        let most = |value: fn(&End) -> f64| ends.iter().map(value).fold(f64::MIN, f64::max);
        Self {
            model: settings.frequency.map(Model::usual),
            top: most(End::top),
            floor: -most(|end| -end.floor_with(end)),
            hear: most(|end| end.hear),
        }
    }

    /// A chord beyond which `end` sends to nobody: that of its disk, or less if free space or the
    /// round Earth do not allow as much.
    pub fn chord(&self, end: &End) -> f64 {
        let budget = end.send + self.hear;
        if budget < 0.0 {
            return 0.0;
        }
        // Some point is in the middle third of every path. There the Earth bulges by at least this
        // times the length squared, and the ray is no higher than `ray` above the floor.
        let bulge = 500.0 / EARTH * 2.0 / 9.0;
        let ray = (end.top() + 2.0 * self.top) / 3.0 - self.floor;
        let mut length = (ray / bulge).sqrt();
        if let Some(model) = &self.model {
            let is_refused = |length: f64| {
                let mut peaks = Peaks::NONE;
                peaks.include(bulge * length * length - ray, length / 2.0, length / 2.0);
                model.free_space(length, 0.0) + model.bullington(&peaks, length) > budget
            };
            let free = model.range(budget);
            while length < free && length < 2e4 && !is_refused(length) {
                length *= 1.06;
            }
            length = length.min(free);
        }
        sphere::chord(length * 1e3).min(end.disk.radius) * 1.000_001 + 0.1
    }
}
