//! The link model of radios and terrain, from the options and from what the sites had before.

use std::path::PathBuf;
use std::sync::Arc;

use tg_geom::SiteId;
use tg_graph::LinkModel;
use tg_read::NoticeKind::Remark;
use tg_read::message::{Flag, counted, excerpt, quoted};
use tg_read::number::metres;
use tg_read::options::{Elevations, Group, Listener, given_in};
use tg_read::{Antennas, message};
use tg_terrain::{Bounds, Download, Grid, Missing, Preset, Source, Stations, Terrain};

use super::shape::Draft;
use crate::radios::{Figures, Ground, Radios};
use crate::survey::{model_of, wording};
use crate::{Message, Notice, ReadError, ReadOptions, flag};

/// The options that mean nothing for a line of sight.
const OF_RADIOS: [Flag; 7] = [
    flag::POWER,
    flag::GAIN,
    flag::SENSITIVITY,
    flag::POWER_COLUMN,
    flag::GAIN_COLUMN,
    flag::SENSITIVITY_COLUMN,
    flag::FADE_MARGIN,
];

/// Terrain is the same if the ground under every site differs by less than so many metres.
const SAME_GROUND: f32 = 0.01;

impl Draft {
    /// Gives the sites their radios. Returns their links, unless they have none of that kind, or those
    /// that they have still hold.
    pub(super) fn predict(
        &mut self,
        options: &ReadOptions,
    ) -> Result<Option<LinkModel>, ReadError> {
        let (old, antennas) = (self.sites.radios.take(), self.marks.antennas.take());
        let mut radios = match (old.as_deref(), &antennas, given_in(options, Group::Radio).next()) {
            (_, _, Some(flag)) if options.links.is_some() => {
                return Err(self.error(message!(
                    flag::LINKS,
                    " and ",
                    flag,
                    " each say what the links are; leave one out"
                )));
            }
            (None, None, Some(flag)) => {
                return Err(self.error(message!(
                    flag,
                    " needs a radio or terrain; pass ",
                    wording::a_preset(),
                    ", ",
                    flag::FREQUENCY,
                    " or ",
                    flag::TERRAIN
                )));
            }
            (None, None, None) => return Ok(None),
            _ if options.links.is_some() => return Ok(None),
            (old, ..) => old.cloned().unwrap_or_else(|| Radios::new(self.sites.len())),
        };
        self.require_globe(options)?;
        radios.take(antennas, options).map_err(|why| self.error(why))?;
        let mut links = None;
        // Candidates are linked by the sites that they go with.
        if !options.circumstances.is_second_file {
            radios
                .ground
                .open(options, radios.listener)
                .map_err(|why| self.error(wording::problem(&why, None)))?;
            if old.is_none() {
                self.remark_on(&radios);
            }
            if !options.circumstances.needs_no_links
                && !self.still_holds(old.as_deref(), &radios, options)?
            {
                links = Some(self.work_out(&mut radios)?);
            }
        }
        self.sites.radios = Some(Arc::new(radios));
        Ok(links)
    }

    fn require_globe(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let what = "links by radio or over terrain";
        Err(self.error(match self.sites.globe() {
            Some(_) if options.positions_only => wording::LEAST_RANGE_OF_RADIOS.into(),
            Some(_) => return Ok(()),
            None if self.sites.frame().is_geographic() => {
                message!("{what} are on the globe; leave out ", flag::PROJECT)
            }
            None => message!(
                "{what} need sites with longitude and latitude, and these have none; see ",
                flag::LON,
                " and ",
                flag::LAT
            ),
        }))
    }

    /// Says what the user may not expect of links that are new.
    fn remark_on(&mut self, radios: &Radios) {
        if radios.ground.names.is_empty() {
            self.notice(
                Remark,
                message!(
                    "without ",
                    flag::TERRAIN,
                    " the ground is flat, so no hill blocks a link"
                ),
            );
        }
        let column = self.sites.provenance.columns.iter().find(|column| column.0 == "radius");
        if let (Some((_, title)), true) = (column, radios.has_frequency()) {
            let (title, lifted) = (excerpt(title), flag::SET_RADIUS.with("40000km"));
            self.notice(
                Remark,
                message!(
                    "no link is longer than column {title} allows; to go by the radio alone, pass ",
                    lifted
                ),
            );
        }
    }

    /// Whether the links that were worked out with the `old` radios are those of the `new`.
    fn still_holds(
        &mut self,
        old: Option<&Radios>,
        new: &Radios,
        options: &ReadOptions,
    ) -> Result<bool, ReadError> {
        let Some(old) = old.filter(|old| old.equipment == new.equipment && !self.has_new_radii)
        else {
            return Ok(false);
        };
        if options.terrain.is_empty() || old.ground.open.is_some() {
            return Ok(options.terrain.is_empty());
        }
        let is_same = self
            .elevations(new)?
            .iter()
            .zip(&old.elevations)
            .all(|(new, old)| (new - old).abs() < SAME_GROUND);
        if !is_same {
            self.notice(Remark, "this is not the terrain that the index was built with, so the links were worked out again");
        }
        Ok(is_same)
    }

    fn terrain<'r>(&self, radios: &'r Radios) -> Result<&'r Terrain, ReadError> {
        radios.ground.terrain("a change of the radios or the radii").map_err(|why| self.error(why))
    }

    fn elevations(&self, radios: &Radios) -> Result<Vec<f32>, ReadError> {
        let places = (0..self.sites.len() as u32)
            .filter_map(|site| self.sites.coordinates(SiteId::new(site)));
        let found = self
            .terrain(radios)?
            .elevations(&Vec::from_iter(places.map(|[east, north, _]| [east, north])));
        let found = found.map_err(|why| self.error(wording::problem(&why, Some(&self.sites))))?;
        Ok(found.into_iter().map(|metres| metres as f32).collect())
    }

    fn work_out(&mut self, radios: &mut Radios) -> Result<LinkModel, ReadError> {
        let stations =
            radios.stations(&self.sites, &radios.equipment.each).map_err(|why| self.error(why))?;
        let stations = Stations::within(&stations, self.sites.globe().expect("that was required"));
        let found = self.terrain(radios)?.links(stations, &radios.equipment.settings);
        let found = found.map_err(|why| self.error(wording::problem(&why, Some(&self.sites))))?;
        (radios.step, radios.elevations) = (Some(found.step), self.elevations(radios)?);
        self.sites.provenance.tell(found.notices.iter().map(wording::notice));
        Ok(model_of(self.sites.len(), &found.rows))
    }
}

impl Radios {
    /// Takes over what was read of the sites, and what the options say of all.
    fn take(&mut self, antennas: Option<Antennas>, options: &ReadOptions) -> Result<(), Message> {
        let presets: Vec<Preset> =
            options.radio.iter().map(|name| preset(&name.value)).collect::<Result<_, _>>()?;
        if let Some(Antennas { each, usual, columns }) = antennas {
            for (figures, antenna) in self
                .equipment
                .each
                .iter_mut()
                .chain([&mut self.usual])
                .zip(each.iter().chain([&usual]))
            {
                *figures = figures.with(Figures::of(antenna, &presets));
            }
            // A preset for all sites leaves nothing of those before.
            self.presets.retain(|_| usual.preset.is_none());
            self.columns.iter_mut().zip(columns).for_each(|(old, new)| *old = new.or(old.take()));
        }
        for preset in &presets {
            if self.presets.iter().all(|name| name != preset.name) {
                self.presets.push(preset.name.to_owned());
            }
        }
        let settings = &mut self.equipment.settings;
        let of_preset = presets.last().map(|preset| preset.frequency);
        settings.frequency =
            options.frequency.map(|given| given.hertz()).or(settings.frequency).or(of_preset);
        settings.fade_margin =
            options.fade_margin.map_or(settings.fade_margin, |given| given.get());
        settings.clutter = options.clutter.map_or(settings.clutter, metres);
        settings.step = options.step.map(metres).or(settings.step);
        self.step = options.step.map(metres).or(self.step);
        self.receiver_height = options.receiver_height.map_or(self.receiver_height, metres);
        self.listener.0 = options.circumstances.listener.0.or(self.listener.0);

        let has_terrain = !(options.terrain.is_empty() && self.ground.names.is_empty());
        match given_in(options, Group::Radio).find(|flag| OF_RADIOS.contains(flag)) {
            _ if options.circumstances.is_second_file => Ok(()),
            Some(flag) if !self.has_frequency() => Err(message!(
                flag,
                " is about radios; pass ",
                flag::FREQUENCY,
                " or ",
                flag::RADIO,
                " too"
            )),
            _ if options.missing_is_sea && !has_terrain => Err(message!(
                flag::MISSING_IS_SEA,
                " is about ",
                flag::TERRAIN,
                ", and there is none"
            )),
            _ => Ok(()),
        }
    }
}

fn preset(name: &str) -> Result<Preset, Message> {
    Preset::named(name).ok_or_else(|| {
        let known = Vec::from_iter(Preset::ALL.iter().map(|preset| preset.name)).join(", ");
        message!("there is no preset ", quoted(name), " for ", flag::RADIO, "; there are {known}")
    })
}

impl Ground {
    /// Opens the terrain that the options name, or the same again if they make the rest sea.
    fn open(&mut self, options: &ReadOptions, listener: Listener) -> Result<(), tg_terrain::Error> {
        self.missing_is_sea |= options.missing_is_sea;
        let sources = match (&options.circumstances.elevations, &self.open) {
            (Some(Elevations { values, columns, edges: [west, south, east, north] }), _) => {
                let bounds = Bounds::new(*west, *south, *east, *north);
                vec![Source::Grid(Grid::new(bounds, *columns, values.to_vec())?)]
            }
            _ if !options.terrain.is_empty() => options.terrain.iter().map(Source::parse).collect(),
            (_, Some((sources, _))) if options.missing_is_sea => sources.clone(),
            _ => return Ok(()),
        };
        let mut how = tg_terrain::Options::default().on_download(
            move |Download { tiles, address, cache, .. }| {
                let news = format!(
                    "downloading {} from {address} into {}",
                    counted(*tiles, "tile"),
                    cache.display()
                );
                listener.0.inspect(|listen| listen(&Notice::new(Remark, news)));
            },
        );
        how.missing = if self.missing_is_sea { Missing::Sea } else { Missing::Error };
        let terrain = Terrain::open(&sources, &how)?;
        let name = |word: &PathBuf| match Source::parse(word) {
            Source::Address(_) => "tiles from an address".to_owned(),
            _ => word.file_name().unwrap_or(word.as_os_str()).to_string_lossy().into_owned(),
        };
        if !options.terrain.is_empty() {
            self.names = options.terrain.iter().map(name).collect();
        }
        self.open = Some((sources, Arc::new(terrain)));
        Ok(())
    }
}
