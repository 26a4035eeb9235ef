//! Runs the stages of reading in turn, from a file to the numbers and ids of its sites.

mod added;
mod advice;
mod antennas;
mod choice;
mod file;
mod marks;
mod naming;
mod review;
mod source;
#[cfg(feature = "parquet")]
mod stored;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use added::{options_for_added, with_added_ids};
pub use antennas::{Antenna, Antennas};
use file::{Pace, Source};
pub use marks::Marks;

use crate::input::{self, Input, Values};
use crate::number::Gauge;
use crate::{Clues, Disks, Ids, Notice, ReadError, ReadOptions, Unit};

/// The rows of a site file that are sites, before any option has left one out or chosen their links.
#[derive(Debug)]
pub struct SiteRows {
    /// What messages call the table.
    pub file: String,
    /// Their positions and radii.
    pub disks: Disks,
    /// What those numbers are.
    pub coordinates: Coordinates,
    /// Their ids.
    pub ids: Ids,
    /// What the options say about each by its cells.
    pub marks: Marks,
    /// What the table said about its numbers.
    pub clues: Clues,
    /// Such as `text` or `geojson`.
    pub format: &'static str,
    /// Each role, such as `id` or `latitude`, with the name of its column.
    pub columns: Vec<(&'static str, String)>,
    /// The bad rows that were left out.
    pub skipped_rows: usize,
    /// Whether the file has sheets or the like, among which an option chooses.
    pub has_sheets: bool,
    /// Whether the sites are called anything but their ids.
    has_names: bool,
    /// What the user should be told.
    pub notices: Vec<Notice>,
}

/// What the numbers of some [`Disks`] are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinates {
    /// There are none, which only sites that listed links join can do with.
    None,
    /// Positions on the sphere and chords, or in two dimensions degrees and metres.
    Geographic,
    /// Lengths.
    Flat {
        /// Their unit, if it is known.
        unit: Option<Unit>,
        /// The power of ten that made them whole, unless each is the nearest f64.
        exact: Option<Gauge>,
    },
}

impl SiteRows {
    /// Reads a site file, in O(n) on all threads. The contents decide the format, not the name.
    ///
    /// # Errors
    /// If the file has no table of sites, has a bad row, leaves a choice open that `options` do not
    /// settle, or is too large.
    pub fn read(input: &Input, options: &ReadOptions) -> Result<Self, ReadError> {
        let pace = Pace { defers_names: input.large_at.is_some(), ..Pace::USUAL };
        let mut rows = Self::of(&input.name, input.bytes(), &|| input.clone(), options, pace)?;
        if let Some(path) = input.large_at.clone().filter(|_| rows.has_names) {
            let options = options.clone();
            let stamp = |path: &Path| {
                path.metadata().ok().map(|about| (about.len(), about.modified().ok()))
            };
            let before = stamp(&path);
            // A file that has changed since has other sites.
            let again = move || {
                let input = Input::open(&path).ok().filter(|_| stamp(&path) == before)?;
                Self::parse(&input.name, input.bytes(), &options).ok()?.ids.labels()
            };
            rows.ids = rows.ids.with_names(Box::new(move || again().unwrap_or_default()));
        }
        Ok(rows)
    }

    /// Reads the bytes of a site file, which messages call `name`.
    ///
    /// # Errors
    /// As for [`SiteRows::read`].
    pub fn parse(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        Self::of(name, bytes, &|| Input::copy(name, bytes), options, Pace::USUAL)
    }

    /// Reads named columns as a file that has them.
    ///
    /// # Errors
    /// As for [`SiteRows::read`], and if the columns differ in length.
    pub fn of_columns(
        name: &str,
        columns: &[(&str, Values)],
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        file::load(Source::Table(input::document_of(name, columns)?), None, options, Pace::USUAL)
    }

    /// `owned` gives the same bytes to a reader that cannot borrow them.
    #[cfg_attr(not(feature = "parquet"), allow(unused_variables))]
    fn of(
        name: &str,
        bytes: &[u8],
        owned: &dyn Fn() -> Input,
        options: &ReadOptions,
        pace: Pace,
    ) -> Result<Self, ReadError> {
        #[cfg(feature = "parquet")]
        if input::is_parquet(bytes)
            && let Some(rows) = stored::load(name, owned(), options, pace)
        {
            return Ok(rows);
        }
        file::load(Source::File(name, bytes), None, options, pace)
    }
}
