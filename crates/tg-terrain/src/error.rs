//! Why a question has no answer.

use std::path::PathBuf;

use tg_base::memory::Bytes;

use crate::Tile;

/// Why a question has no answer. No message names an option of any program.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a folder cannot be read, or is cut short.
    #[error("cannot read {}: {reason}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The file. One in a zip has the zip for its folder.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A file or a folder is sound, but holds something else.
    #[error("{} holds no elevations: {reason}", path.display())]
    #[non_exhaustive]
    NotElevations {
        /// The file or folder.
        path: PathBuf,
        /// What it holds, or lacks.
        reason: String,
    },
    /// A file holds elevations in a way that GDAL can change.
    #[error("cannot read {}: {reason}; convert it with: {command}", path.display())]
    #[non_exhaustive]
    Unsupported {
        /// The file.
        path: PathBuf,
        /// What is unusual about it.
        reason: String,
        /// A command line that makes a file which can be read.
        command: String,
    },
    /// No source has a place that is needed. See [`Missing`](crate::Missing).
    #[error(
        "there is no elevation at longitude {longitude:.5}, latitude {latitude:.5}; \
         ground is missing in {}",
        Tile::list(tiles)
    )]
    #[non_exhaustive]
    MissingGround {
        /// The tiles in which ground is missing, in order.
        tiles: Vec<Tile>,
        /// Of one such place.
        longitude: f64,
        /// Of the same place.
        latitude: f64,
    },
    /// The ground that is needed does not fit in memory.
    #[error(
        "the ground that is needed takes {}, and {} of memory are free; use coarser files",
        Bytes(*bytes), Bytes(*free)
    )]
    #[non_exhaustive]
    TooMuchGround {
        /// What it would take, at the least.
        bytes: u64,
        /// What there is.
        free: u64,
    },
    /// An address is not one from which tiles can come.
    #[error("{address} is no address of tiles: {reason}")]
    #[non_exhaustive]
    Address {
        /// The address, without any password or query.
        address: String,
        /// What it lacks.
        reason: String,
    },
    /// A tile could not be fetched.
    #[error("cannot download {address}: {reason}")]
    #[non_exhaustive]
    Download {
        /// The tile's address, without any password or query.
        address: String,
        /// What the last try ran into.
        reason: String,
    },
    /// More tiles are needed than [`Options::most_downloads`](crate::Options::most_downloads).
    #[error("{tiles} tiles would have to be downloaded, and the limit is {limit}")]
    #[non_exhaustive]
    TooManyDownloads {
        /// The tiles that are known to be needed.
        tiles: usize,
        /// The limit.
        limit: usize,
    },
    /// Downloads cannot be kept.
    #[error("cannot keep downloads in {}: {reason}", folder.display())]
    #[non_exhaustive]
    Cache {
        /// The folder of the cache.
        folder: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A number is out of its range.
    #[error("the {name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    Value {
        /// What the number is, such as `height` or `frequency`.
        name: &'static str,
        /// The number.
        value: f64,
        /// Its range, in words.
        expected: &'static str,
        /// The index of the station that has it, in its own list.
        station: Option<usize>,
    },
    /// Arguments do not fit together.
    #[error("{reason}")]
    #[non_exhaustive]
    Mismatch {
        /// Which, and how.
        reason: String,
    },
    /// A path would be cut into too many parts.
    #[error(
        "a path of {:.0} km has too many steps of {step} m; a step of {enough} m would do",
        length / 1e3
    )]
    #[non_exhaustive]
    TooManySteps {
        /// The path's length, in metres.
        length: f64,
        /// The step in use, in metres.
        step: f64,
        /// One that is long enough.
        enough: f64,
    },
    /// The links do not fit in memory.
    #[error("there are over {links} links, more than fit in memory")]
    #[non_exhaustive]
    TooManyLinks {
        /// As many as would fit.
        links: usize,
    },
    /// A coverage would have too many cells.
    #[error("the area has {cells} cells of {cell:.3} m, too many; cells of {enough} m would do")]
    #[non_exhaustive]
    TooManyCells {
        /// Their number.
        cells: u64,
        /// The size in use, in metres.
        cell: f64,
        /// One that is large enough.
        enough: f64,
    },
}

impl Error {
    /// Fails unless `value` lies from `low` to `high`, which `expected` says in words.
    pub(crate) fn check(
        name: &'static str,
        value: f64,
        [low, high]: [f64; 2],
        expected: &'static str,
    ) -> Result<(), Self> {
        if (low..=high).contains(&value) {
            Ok(())
        } else {
            Err(Self::Value { name, value, expected, station: None })
        }
    }

    pub(crate) fn mismatch(reason: impl Into<String>) -> Self {
        Self::Mismatch { reason: reason.into() }
    }
}

/// The next number above `value` that has one digit and then zeros, for advice.
pub(crate) fn round_up(value: f64) -> f64 {
    let unit = 10f64.powf(value.log10().floor()).max(1.0);
    ((value / unit).floor() + 1.0) * unit
}
