//! From a file or a saved index to [`Sites`]. `tg-read` gives the numbers, and `shape` applies the
//! options that choose sites and links.

mod added;
mod again;
mod memory;
mod predict;
mod shape;
mod typed;

use std::path::Path;

use tg_geom::Network;
use tg_read::error::file_error;
use tg_read::input::{Input, is_index};
use tg_read::{Coordinates, Disks, SiteRows};

use crate::frame::Scale;
use crate::{AnyNetwork, Frame, Provenance, ReadError, ReadOptions, Sites};
use shape::Draft;

impl Sites {
    /// Reads a site file or a saved index, or standard input for `-`, in O(n) on all of rayon's threads.
    /// The contents decide the format, not the name.
    ///
    /// # Errors
    /// If the file cannot be read, has no table of sites, has a bad row, leaves a choice open that
    /// `options` do not settle, or is too large. The error names the place and what would help.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        Self::of_input(Input::open(path.as_ref())?, options)
    }

    pub(crate) fn of_input(input: Input, options: &ReadOptions) -> Result<Self, ReadError> {
        if is_index(input.bytes()) {
            return again::load_index(input, options);
        }
        let rows = SiteRows::read(&input, options)?;
        // Its memory serves the next stage.
        drop(input);
        finish(rows, options)
    }

    /// Reads the bytes of a site file, which messages call `name`.
    ///
    /// # Errors
    /// As for [`Sites::read`].
    pub fn parse(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        if is_index(bytes) {
            return again::load_index(Input::copy(name, bytes), options);
        }
        finish(SiteRows::parse(name, bytes, options)?, options)
    }
}

fn finish(rows: SiteRows, options: &ReadOptions) -> Result<Sites, ReadError> {
    let SiteRows {
        file, coordinates, marks, clues, format, columns, skipped_rows, has_sheets, ..
    } = rows;
    let (network, frame) = network_of(&file, rows.disks, coordinates)?;
    let in_degrees = frame.is_geographic() && matches!(network, AnyNetwork::Plane(_));
    let mut provenance =
        Provenance { format, columns, skipped_rows, has_sheets, ..Provenance::default() };
    provenance.tell(rows.notices);
    let sites = Sites::new(network, rows.ids, frame, provenance);

    Draft { file, sites, in_degrees, marks, clues: Some(clues), has_new_radii: false }
        .finish(options)
}

fn network_of(
    file: &str,
    disks: Disks,
    coordinates: Coordinates,
) -> Result<(AnyNetwork, Frame), ReadError> {
    let (network, dimension) = match disks {
        Disks::Line(sites) => (Network::new(sites).map(AnyNetwork::Line), 1),
        Disks::Plane(sites) => (Network::new(sites).map(AnyNetwork::Plane), 2),
        Disks::Space(sites) => (Network::new(sites).map(AnyNetwork::Space), 3),
    };
    let frame = match coordinates {
        Coordinates::None => Frame::nowhere(),
        Coordinates::Geographic => Frame::globe(),
        Coordinates::Flat { unit, exact } => {
            Frame::flat(dimension, unit, exact.as_ref().map(Scale::of))
        }
    };
    Ok((network.map_err(|why| file_error(file, why.to_string()))?, frame))
}
