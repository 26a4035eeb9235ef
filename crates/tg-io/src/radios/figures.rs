//! The height and the radio of one site, and where each figure came from.

use tg_read::Antenna;
use tg_read::number::Figure;
use tg_terrain::{Preset, Radio, Station};

/// Where a figure came from. Each overrules those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Default,
    Preset,
    Option,
    Column,
}

impl Origin {
    pub const ALL: [Self; 4] = [Self::Default, Self::Preset, Self::Option, Self::Column];

    pub fn name(self) -> &'static str {
        ["default", "preset", "option", "column"][self as usize]
    }
}

/// In the order of [`Figure::ALL`]. A power and a sensitivity have no default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figures(pub [Option<(f64, Origin)>; 4]);

impl Figures {
    pub const DEFAULT: Self =
        Self([Some((2.0, Origin::Default)), None, Some((0.0, Origin::Default)), None]);

    /// What was read of a site, whose preset is one of `presets`.
    pub fn of(antenna: &Antenna, presets: &[Preset]) -> Self {
        let preset = antenna.preset.map(|at| presets[at].radio);
        let preset = preset.map_or([None; 4], |radio| {
            [None, Some(radio.power), Some(radio.gain), Some(radio.sensitivity)]
        });
        let from =
            |values: [Option<f64>; 4], origin| Self(values.map(|value| Some((value?, origin))));
        from(preset, Origin::Preset)
            .with(from(antenna.told, Origin::Option))
            .with(from(antenna.own, Origin::Column))
    }

    /// These, with each of `newer` that has at least as much of a say.
    pub fn with(self, newer: Self) -> Self {
        let say = |figure: Option<(f64, Origin)>| figure.map(|(_, origin)| origin);
        Self(std::array::from_fn(|at| {
            if say(newer.0[at]) >= say(self.0[at]) { newer.0[at] } else { self.0[at] }
        }))
    }

    /// The value, or the figure that has none.
    pub fn get(&self, figure: Figure) -> Result<f64, Figure> {
        self.0[figure as usize].map(|(value, _)| value).ok_or(figure)
    }

    pub fn station(
        &self,
        [longitude, latitude]: [f64; 2],
        has_radio: bool,
    ) -> Result<Station, Figure> {
        let mut station = Station::new(longitude, latitude, self.get(Figure::Height)?);
        if has_radio {
            station.radio = Some(self.radio(self.get(Figure::Power)?)?);
        }
        Ok(station)
    }

    pub fn radio(&self, power: f64) -> Result<Radio, Figure> {
        Ok(Radio::new(power, self.get(Figure::Gain)?, self.get(Figure::Sensitivity)?))
    }
}
