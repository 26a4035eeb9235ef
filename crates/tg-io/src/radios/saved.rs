//! The sections of an index that hold what links over terrain were worked out from.

use tg_base::store::{Damaged, Sink, Source};

use super::figures::Origin;
use super::{Figures, Ground, Radios};

const NAMES: &str = "radios.names";
const SETTINGS: &str = "radios.settings";
const FIGURES: &str = "radios.figures";
const GROUND: &str = "radios.ground";

/// The presets, the columns, the terrain, and whether missing ground is sea.
type Names = (Vec<String>, [Option<String>; 4], Vec<String>, bool);

impl Radios {
    pub fn save(&self, sink: &mut impl Sink) {
        let Self {
            equipment,
            presets,
            columns,
            ground,
            step,
            elevations,
            usual,
            receiver_height,
            listener: _,
        } = self;
        let names = serde_json::json!([presets, columns, ground.names, ground.missing_is_sea]);
        sink.put(NAMES, names.to_string().as_bytes());
        let own = equipment.settings;
        let numbers = [
            own.frequency,
            own.step,
            *step,
            Some(own.fade_margin),
            Some(own.clutter),
            Some(*receiver_height),
        ];
        sink.put(SETTINGS, &numbers.map(|number| number.unwrap_or(f64::NAN)));
        let pair = |figure: Option<(f64, Origin)>| {
            figure.map_or([f64::NAN, 0.0], |(value, origin)| [value, f64::from(origin as u8)])
        };
        sink.put(
            FIGURES,
            &Vec::from_iter(
                equipment.each.iter().chain([usual]).map(|figures| figures.0.map(pair)),
            ),
        );
        sink.put(GROUND, elevations);
    }

    /// Those of `count` sites, if they have any.
    pub fn load(source: &impl Source, count: usize) -> Result<Option<Self>, Damaged> {
        let Some(names) = source.optional::<u8>(NAMES)? else { return Ok(None) };
        let (presets, columns, names, missing_is_sea): Names =
            serde_json::from_slice(&names).map_err(|_| Damaged(NAMES.into()))?;
        let &[frequency, given_step, step, fade_margin, clutter, receiver_height] =
            &source.get::<f64>(SETTINGS)?[..]
        else {
            return Err(Damaged(SETTINGS.into()));
        };
        let known = |number: f64| Some(number).filter(|number| !number.is_nan());
        let figure =
            |[value, origin]: [f64; 2]| known(value).zip(Origin::ALL.get(origin as usize).copied());
        let (figures, elevations) =
            (source.get::<[[f64; 2]; 4]>(FIGURES)?, source.get::<f32>(GROUND)?.to_vec());
        Damaged::unless(figures.len() == count + 1 && elevations.len() == count, FIGURES)?;

        let ground = if names.is_empty() {
            Ground::flat()
        } else {
            Ground { names, missing_is_sea, open: None }
        };
        let usual = Figures(figures[count].map(figure));
        let mut radios = Self {
            presets,
            columns,
            ground,
            step: known(step),
            elevations,
            usual,
            receiver_height,
            ..Self::new(0)
        };
        radios.equipment.each =
            figures[..count].iter().map(|site| Figures(site.map(figure))).collect();
        let settings = &mut radios.equipment.settings;
        (settings.frequency, settings.step) = (known(frequency), known(given_step));
        (settings.fade_margin, settings.clutter) = (fade_margin, clutter);
        Ok(Some(radios))
    }
}
