//! Every value that links over terrain were worked out with, for the summary.

use serde_json::{Value, json};
use tg_read::message::{counted, excerpt};
use tg_read::number::Figure;

use super::Radios;
use super::figures::Origin;

/// The sites that have a figure from one origin.
struct Share {
    origin: Origin,
    sites: usize,
    least: f64,
    most: f64,
}

fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

impl Radios {
    /// A line of sight needs only heights.
    fn figures_in_use(&self) -> &'static [Figure] {
        &Figure::ALL[..if self.has_frequency() { 4 } else { 1 }]
    }

    fn shares(&self, figure: Figure) -> impl Iterator<Item = Share> {
        Origin::ALL.into_iter().rev().filter_map(move |origin| {
            let all = self.equipment.each.iter().filter_map(|site| site.0[figure as usize]);
            let values = all.filter(|found| found.1 == origin).map(|found| found.0);
            let (least, most) =
                (values.clone().reduce(f64::min)?, values.clone().reduce(f64::max)?);
            Some(Share { origin, sites: values.count(), least, most })
        })
    }

    fn in_words(&self, figure: Figure) -> String {
        let part = |Share { origin, sites, least, most }| {
            let (least, most, unit) = (short(least), short(most), figure.unit());
            let values =
                if least == most { least.to_string() } else { format!("{least} to {most}") };
            let origin = match origin {
                Origin::Column => format!(
                    "from column {}",
                    excerpt(self.columns[figure as usize].as_deref().unwrap_or_default())
                ),
                Origin::Option => "as given".to_owned(),
                Origin::Preset => "from the preset".to_owned(),
                Origin::Default => "by default".to_owned(),
            };
            let sites = (sites < self.equipment.each.len())
                .then(|| format!(" ({})", counted(sites, "site")));
            format!("{values} {unit} {origin}{}", sites.unwrap_or_default())
        };
        Vec::from_iter(self.shares(figure).map(part)).join(", ")
    }

    /// Labels with their text.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        let (settings, ground) = (self.settings(), &self.ground);
        let names = Vec::from_iter(ground.names.iter().map(|name| excerpt(name))).join(", ");
        let names = if names.is_empty() { "none, so the ground is flat" } else { &names };
        let sea = if ground.missing_is_sea { ", and sea elsewhere" } else { "" };
        let radio = settings.frequency.map_or(
            "none, so a link needs a line of sight".to_owned(),
            |hertz| {
                Vec::from_iter(
                    [format!("{} MHz", hertz / 1e6)].into_iter().chain(self.presets.clone()),
                )
                .join(", ")
            },
        );
        let mut lines = vec![("terrain", format!("{names}{sea}")), ("radio", radio)];
        lines.extend(
            self.figures_in_use().iter().map(|&figure| (figure.name(), self.in_words(figure))),
        );
        lines.extend(
            settings
                .frequency
                .map(|_| ("fade margin", format!("{} dB", short(settings.fade_margin)))),
        );
        lines.push(("clutter", format!("{} m", short(settings.clutter))));
        lines.extend(settings.step.map(|step| ("step", format!("{} m", short(step)))));
        lines.push(("receiver height", format!("{} m", short(self.receiver_height))));
        lines
    }

    pub fn json(&self) -> Value {
        let settings = self.settings();
        let mut object = json!({
            "terrain": self.ground.names,
            "missing_is_sea": self.ground.missing_is_sea,
            "frequency_hz": settings.frequency,
            "presets": self.presets,
            "fade_margin_db": settings.frequency.map(|_| settings.fade_margin),
            "clutter_m": settings.clutter,
            "step_m": settings.step,
            "receiver_height_m": self.receiver_height,
        });
        for &figure in self.figures_in_use() {
            let share = |Share { origin, sites, least, most }| {
                let column =
                    self.columns[figure as usize].as_ref().filter(|_| origin == Origin::Column);
                json!({"from": origin.name(), "column": column, "sites": sites, "least": least, "most": most})
            };
            let key = format!("{}_{}", figure.name(), figure.unit().to_lowercase());
            object[key] = self.shares(figure).map(share).collect();
        }
        object
    }
}
