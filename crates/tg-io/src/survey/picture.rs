//! What a map or a report shows of the ground and of the antennas on it.

use tg_geom::SiteId;
use tg_read::number::Figure;
use tg_terrain::{Bounds, Coverage, Grid, Settings};

use super::wording::refusal;
use crate::{AskError, CoverOptions, Sites};

#[doc(hidden)]
impl Sites {
    /// What links by radio or by line of sight were worked out with, if they are of that kind.
    pub fn radio_settings(&self) -> Option<Settings> {
        self.radios.as_ref().map(|radios| radios.settings())
    }

    /// The same as the summary words it: labels with their text.
    pub fn radio_lines(&self) -> Vec<(&'static str, String)> {
        self.radios.as_ref().map(|radios| radios.lines()).unwrap_or_default()
    }

    /// The metres of the ground under a site above the sea, and of its antenna above that.
    pub fn mast(&self, site: SiteId) -> Option<[f64; 2]> {
        let radios = self.radios.as_ref()?;
        let height = radios.equipment.each.get(site.index())?.get(Figure::Height).ok()?;
        Some([f64::from(*radios.elevations.get(site.index())?), height])
    }

    /// The sites whose signal counts as coverage.
    ///
    /// # Errors
    /// If an option needs roots, and there are none.
    pub fn sending(&self, options: &CoverOptions) -> Result<Vec<SiteId>, AskError> {
        Ok(self.senders(options)?.iter().collect())
    }

    /// The elevations within `range` metres of `centre`, in at most about `most` cells.
    ///
    /// # Errors
    /// If the sites have neither radios nor terrain, or if the ground cannot be read.
    pub fn relief(&self, centre: [f64; 2], range: f64, most: usize) -> Result<Grid, AskError> {
        let survey = self.survey("a map of the ground")?;
        let most = if survey.radios.ground.names.is_empty() { 1 } else { most };
        survey.terrain.relief(centre, range, most).map_err(refusal)
    }

    /// [`Sites::cover_grid`] of these `senders` in cells of so many metres, or its part in a `window`.
    /// Its notices go to no listener.
    ///
    /// # Errors
    /// As for that.
    pub fn cover_grid_of(
        &self,
        senders: &[SiteId],
        cell: f64,
        window: Option<Bounds>,
    ) -> Result<Coverage, AskError> {
        self.survey("a grid of coverage")?.cover_grid(senders, Some(cell), window)
    }
}
