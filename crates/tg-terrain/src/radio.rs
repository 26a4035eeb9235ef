//! Stations, their radios, and the settings of a whole network.

use tg_geom::{Network, Site, sphere};

use crate::Error;

const HEIGHTS: [f64; 2] = [0.0, 1e5];
const DECIBELS: [f64; 2] = [-1e3, 1e3];

/// What a station sends with and hears with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radio {
    /// The power that it sends, in dBm.
    pub power: f64,
    /// The gain of its antenna, in dBi, the same in all directions.
    pub gain: f64,
    /// The weakest signal that it can receive, in dBm.
    pub sensitivity: f64,
}

impl Radio {
    /// A radio with a power in dBm, a gain in dBi and a sensitivity in dBm.
    pub const fn new(power: f64, gain: f64, sensitivity: f64) -> Self {
        Self { power, gain, sensitivity }
    }
}

/// The usual values of a kind of radio.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// Such as `meshtastic-longfast`.
    pub name: &'static str,
    /// In hertz.
    pub frequency: f64,
    /// Its power, gain and sensitivity.
    pub radio: Radio,
}

impl Preset {
    /// Every preset. The sensitivities are those of Meshtasticator, Meshtastic's simulator.
    pub const ALL: &[Self] = &[
        Self::meshtastic("meshtastic-shortturbo", -118.5),
        Self::meshtastic("meshtastic-shortfast", -121.5),
        Self::meshtastic("meshtastic-shortslow", -124.0),
        Self::meshtastic("meshtastic-mediumfast", -126.5),
        Self::meshtastic("meshtastic-mediumslow", -129.0),
        Self::meshtastic("meshtastic-longturbo", -128.5),
        Self::meshtastic("meshtastic-longfast", -131.5),
        Self::meshtastic("meshtastic-longmoderate", -134.5),
        Self::meshtastic("meshtastic-longslow", -137.0),
    ];

    const fn meshtastic(name: &'static str, sensitivity: f64) -> Self {
        Self { name, frequency: 900e6, radio: Radio::new(20.0, 2.0, sensitivity) }
    }

    /// The preset with this name. Case, hyphens and underscores do not matter.
    pub fn named(name: &str) -> Option<Self> {
        let letters = |name: &str| name.replace(['-', '_'], "").to_ascii_lowercase();
        Self::ALL.iter().copied().find(|preset| letters(preset.name) == letters(name))
    }
}

/// An antenna at a place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// In degrees, on WGS 84.
    pub longitude: f64,
    /// In degrees, on WGS 84.
    pub latitude: f64,
    /// In metres above the ground. Less than 0.1 counts as 0.1.
    pub height: f64,
    /// It is needed where the [`Settings`] have a frequency, and ignored elsewhere.
    pub radio: Option<Radio>,
}

impl Station {
    /// A station without a radio, so many metres above the ground.
    pub const fn new(longitude: f64, latitude: f64, height: f64) -> Self {
        Self { longitude, latitude, height, radio: None }
    }

    /// The same station with this radio.
    #[must_use]
    pub const fn with_radio(self, radio: Radio) -> Self {
        Self { radio: Some(radio), ..self }
    }

    pub(crate) fn place(&self) -> [f64; 2] {
        [self.longitude, self.latitude]
    }

    /// Its point on the sphere, if all its numbers are in range.
    pub(crate) fn check(&self, settings: &Settings) -> Result<[f64; 3], Error> {
        let position = position(self.place())?;
        check_height(self.height)?;
        match self.radio {
            _ if settings.frequency.is_none() => {}
            Some(Radio { power, gain, sensitivity }) => {
                Error::check("power", power, DECIBELS, "from -1000 to 1000 dBm")?;
                Error::check("gain", gain, DECIBELS, "from -1000 to 1000 dBi")?;
                Error::check("sensitivity", sensitivity, DECIBELS, "from -1000 to 1000 dBm")?;
            }
            None => return Err(Error::mismatch("with a frequency, every station needs a radio")),
        }
        Ok(position)
    }
}

pub(crate) fn position([longitude, latitude]: [f64; 2]) -> Result<[f64; 3], Error> {
    Error::check("longitude", longitude, [-360.0, 360.0], "from -360 to 360")?;
    Error::check("latitude", latitude, [-90.0, 90.0], "from -90 to 90")?;
    sphere::position(longitude, latitude).map_err(|error| Error::mismatch(error.to_string()))
}

pub(crate) fn check_height(height: f64) -> Result<(), Error> {
    Error::check("height", height, HEIGHTS, "from 0 to 100 km")
}

pub(crate) fn check_frequency(frequency: f64) -> Result<(), Error> {
    Error::check("frequency", frequency, [1e3, 1e12], "from 1 kHz to 1,000 GHz")
}

/// A list of stations, whose ids are their places in it, and perhaps a disk for each. A slice or a
/// `&Vec` of stations converts into it.
#[derive(Clone, Copy, Debug)]
pub struct Stations<'a> {
    pub(crate) list: &'a [Station],
    pub(crate) disks: Option<&'a [Site<3>]>,
}

impl<'a> Stations<'a> {
    /// Stations that send as far as the ground lets them.
    pub fn new(list: &'a [Station]) -> Self {
        Self { list, disks: None }
    }

    /// Stations that send only within their disks. `disks` has the same places in the same order,
    /// as [`tg_geom::sphere::site`] makes them.
    pub fn within(list: &'a [Station], disks: &'a Network<3>) -> Self {
        Self { list, disks: Some(disks.sites()) }
    }

    /// Each station's point on the sphere, if all is in order.
    pub(crate) fn check(&self, settings: &Settings) -> Result<Vec<[f64; 3]>, Error> {
        if self.disks.is_some_and(|disks| disks.len() != self.list.len()) {
            return Err(Error::mismatch("there must be one disk for each station"));
        }
        let mut positions = Vec::with_capacity(self.list.len());
        for (index, station) in self.list.iter().enumerate() {
            let position = station.check(settings).map_err(|mut error| {
                if let Error::Value { station, .. } = &mut error {
                    *station = Some(index);
                }
                error
            })?;
            if self.disks.is_some_and(|disks| disks[index].distance(&position) > 0.01) {
                return Err(Error::mismatch(format!("disk {index} is not around its station")));
            }
            positions.push(position);
        }
        Ok(positions)
    }
}

impl<'a, List: AsRef<[Station]> + ?Sized> From<&'a List> for Stations<'a> {
    fn from(list: &'a List) -> Self {
        Self::new(list.as_ref())
    }
}

/// What holds for a whole network.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// In hertz. With one, a link needs a margin of at least 0; without, a line of sight.
    pub frequency: Option<f64>,
    /// What is taken off every margin for fading, in dB. By default 10.
    pub fade_margin: f64,
    /// The height of trees and houses, in metres, on all ground that is at least 80 m from both
    /// ends of a path. By default 0.
    pub clutter: f64,
    /// The most metres between two points of a profile. By default the north-south size of a cell
    /// of the finest file, and 90 on flat ground.
    pub step: Option<f64>,
}

impl Settings {
    /// The defaults for radios at a frequency in hertz.
    pub const fn radio(frequency: f64) -> Self {
        Self { frequency: Some(frequency), ..Self::line_of_sight() }
    }

    /// The defaults for links that need only a line of sight.
    pub const fn line_of_sight() -> Self {
        Self { frequency: None, fade_margin: 10.0, clutter: 0.0, step: None }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.frequency.map_or(Ok(()), check_frequency)?;
        Error::check("fade margin", self.fade_margin, DECIBELS, "from -1000 to 1000 dB")?;
        Error::check("clutter", self.clutter, [0.0, 1e4], "from 0 to 10 km")?;
        let step = self.step.unwrap_or(1.0);
        Error::check("step", step, [0.01, 1e8], "from 1 cm to 100,000 km")
    }
}
