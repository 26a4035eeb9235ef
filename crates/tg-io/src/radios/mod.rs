//! What links by radio or by line of sight are worked out from: antennas, settings and the ground.

mod figures;
mod saved;
mod summary;

use std::sync::Arc;

pub(crate) use figures::Figures;
use tg_read::options::Listener;
use tg_read::{Message, flag, message};
use tg_terrain::{Settings, Source, Terrain};

/// All that decides links by radio or by line of sight.
#[derive(Clone, Debug)]
pub(crate) struct Radios {
    pub equipment: Equipment,
    /// The names of the presets in use, and the column that each figure came from.
    pub presets: Vec<String>,
    pub columns: [Option<String>; 4],
    pub ground: Ground,
    /// The step that the links were worked out with.
    pub step: Option<f64>,
    /// The ground under each site, by which other terrain is told from the same.
    pub elevations: Vec<f32>,
    /// What stands for a site with no cells of its own, and the height of a receiver.
    pub usual: Figures,
    pub receiver_height: f64,
    pub listener: Listener,
}

/// What the links depend on, beside the ground and the disks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equipment {
    pub each: Vec<Figures>,
    pub settings: Settings,
}

#[derive(Clone, Debug)]
pub(crate) struct Ground {
    /// What the user called each source, without what may be secret. Flat ground has none.
    pub names: Vec<String>,
    pub missing_is_sea: bool,
    /// The sources and their terrain, which a saved index does not hold.
    pub open: Option<(Vec<Source>, Arc<Terrain>)>,
}

impl Ground {
    pub fn flat() -> Self {
        let open = Some((Vec::new(), Arc::new(Terrain::flat())));
        Self { names: Vec::new(), missing_is_sea: false, open }
    }

    /// The terrain, which `what` needs.
    pub fn terrain(&self, what: &str) -> Result<&Terrain, Message> {
        let lacking = || {
            let names = self.names.join(", ");
            message!(
                "{what} needs the terrain, which an index does not hold; pass ",
                flag::TERRAIN,
                " (it was built with {names})"
            )
        };
        self.open.as_ref().map(|(_, terrain)| &**terrain).ok_or_else(lacking)
    }
}

impl Radios {
    /// Links by line of sight over flat ground, for `count` sites of which nothing is known.
    pub fn new(count: usize) -> Self {
        Self {
            equipment: Equipment {
                each: vec![Figures::DEFAULT; count],
                settings: Settings::line_of_sight(),
            },
            presets: Vec::new(),
            columns: Default::default(),
            ground: Ground::flat(),
            step: None,
            elevations: Vec::new(),
            usual: Figures::DEFAULT,
            receiver_height: tg_terrain::CoverageOptions::default().height,
            listener: Listener::default(),
        }
    }

    pub fn has_frequency(&self) -> bool {
        self.equipment.settings.frequency.is_some()
    }

    /// The settings for a question, with the step of the links.
    pub fn settings(&self) -> Settings {
        let mut settings = self.equipment.settings;
        settings.step = self.step.or(settings.step);
        settings
    }

    /// Those of these sites alone.
    pub fn subset(&self, rows: &[usize]) -> Self {
        let mut subset = self.clone();
        subset.equipment.each = rows.iter().map(|&row| self.equipment.each[row]).collect();
        subset.elevations =
            rows.iter().filter_map(|&row| self.elevations.get(row).copied()).collect();
        subset
    }
}
