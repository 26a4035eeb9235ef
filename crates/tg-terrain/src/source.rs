//! Where elevations come from, and how.

use std::ffi::OsStr;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::Grid;

/// Where elevations come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// An `.hgt` file, a GeoTIFF or an ASCII grid, each plain or gzipped; a zip of such files; or a
    /// folder with any of these in it or below. Within a zip or a folder, finer files come first.
    Path(PathBuf),
    /// Tiles of one degree from an HTTP address in which `{name}` stands for a name such as
    /// `N44W072`, and `{folder}` for its first part, `N44`. It needs the feature `download`.
    Address(String),
    /// The public Terrain Tiles on AWS: the whole globe at 1″, with the sea floor.
    Aws,
    /// Elevations in memory.
    Grid(Grid),
}

impl Source {
    /// The source that a user means by a word: `aws`, an address with `://`, or else a path.
    pub fn parse(word: impl AsRef<OsStr>) -> Self {
        match word.as_ref().to_str() {
            Some("aws") => Self::Aws,
            Some(address) if address.contains("://") => Self::Address(address.into()),
            _ => Self::Path(word.as_ref().into()),
        }
    }
}

/// What a place is that no source has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// An error, if an answer may turn on it.
    #[default]
    Error,
    /// The sea, at height 0.
    Sea,
}

/// Tiles that are about to be fetched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Download {
    /// Their number.
    pub tiles: usize,
    /// The source's address, without any password or query.
    pub address: String,
    /// The folder in which they will be kept.
    pub cache: PathBuf,
}

type Announce = dyn Fn(&Download) + Send + Sync;

/// How a [`Terrain`](crate::Terrain) treats its sources.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// What a place is that no source has.
    pub missing: Missing,
    /// The folder for downloads. By default the variable `TG_CACHE` gives it, or else it is `tg`
    /// in the user's cache folder.
    pub cache: Option<PathBuf>,
    /// The most tiles that one terrain may download. By default 200.
    pub most_downloads: usize,
    /// How long a server may be silent. By default 20 s. A tile is tried four times.
    pub timeout: Duration,
    pub(crate) on_download: Option<Arc<Announce>>,
}

impl Options {
    /// Has `announce` called before tiles are fetched. A question may call it several times: first
    /// for the tiles under its stations, and then for those between.
    #[must_use]
    pub fn on_download(self, announce: impl Fn(&Download) + Send + Sync + 'static) -> Self {
        Self { on_download: Some(Arc::new(announce)), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            missing: Missing::Error,
            cache: None,
            most_downloads: 200,
            timeout: Duration::from_secs(20),
            on_download: None,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("missing", &self.missing)
            .field("cache", &self.cache)
            .field("most_downloads", &self.most_downloads)
            .field("timeout", &self.timeout)
            .finish_non_exhaustive()
    }
}
