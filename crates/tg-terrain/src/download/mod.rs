//! Tiles from an address, by way of a cache in which a tile is whole or absent.

#[cfg(feature = "download")]
mod http;

use std::fs;
use std::path::{Path, PathBuf};

use tg_base::progress::Meter;
use tg_base::{parallel, random};

use crate::files::{Format, Raster, search};
use crate::place::DEGREE;
use crate::{Download, Error, Options, Tile};

const AWS: &str = "https://s3.amazonaws.com/elevation-tiles-prod/skadi/{folder}/{name}.hgt.gz";
const AWS_CREDIT: &str = "elevations: Terrain Tiles by Mapzen, with data courtesy of the U.S. \
    Geological Survey, the U.S. National Oceanic and Atmospheric Administration and others; see \
    https://github.com/tilezen/joerd/blob/master/docs/attribution.md";

/// The most downloads at one time.
const CONNECTIONS: usize = 4;

static FETCHING: Meter = Meter::new();

/// Why a try failed.
#[cfg_attr(not(feature = "download"), allow(dead_code, reason = "only a client tells them apart"))]
enum Failure {
    /// The server says that it has no such tile.
    Absent,
    Network(String),
    Disk(std::io::Error),
}

#[cfg(not(feature = "download"))]
mod http {
    pub(super) fn fetch(
        _: &str,
        _: &super::Path,
        _: u32,
        _: &crate::Options,
    ) -> Result<(), super::Failure> {
        Err(super::Failure::Network("tg-terrain was built without its feature `download`".into()))
    }
}

pub(crate) struct Server {
    /// With `{name}`, and perhaps `{folder}`.
    address: String,
    /// Where its tiles are kept.
    folder: PathBuf,
    /// The size of its cells in metres, if that is known before a tile is.
    pub cell: Option<f64>,
    pub credit: Option<&'static str>,
}

/// An address without what may be secret: a password, and a query.
fn public(address: &str) -> String {
    let (scheme, rest) = address.split_once("://").unwrap_or(("", address));
    let (host, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let host = host.rsplit('@').next().unwrap_or_default();
    let mark = if scheme.is_empty() { "" } else { "://" };
    format!("{scheme}{mark}{host}{}", path.split('?').next().unwrap_or_default())
}

/// `TG_CACHE`, or tg's folder among the user's caches.
fn usual_cache() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
    let caches = if cfg!(windows) {
        named("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        named("HOME").map(|home| home.join("Library/Caches"))
    } else {
        named("XDG_CACHE_HOME").or_else(|| named("HOME").map(|home| home.join(".cache")))
    };
    named("TG_CACHE").or(caches.map(|caches| caches.join("tg")))
}

impl Server {
    pub fn aws(options: &Options) -> Result<Self, Error> {
        Self::new(AWS, options)
    }

    pub fn new(address: &str, options: &Options) -> Result<Self, Error> {
        let refuse =
            |reason: &str| Error::Address { address: public(address), reason: reason.into() };
        let lower = address.to_ascii_lowercase();
        if !(lower.starts_with("http://") || lower.starts_with("https://")) {
            return Err(refuse("it must begin with http:// or https://"));
        } else if !address.contains("{name}") {
            return Err(refuse("it needs {name} where the name of a tile goes, such as N44W072"));
        } else if address.replace("{name}", "").replace("{folder}", "").contains(['{', '}', ' ']) {
            return Err(refuse(
                "it may have {name} and {folder}, but no other braces and no spaces",
            ));
        }
        let cache = options.cache.clone().or_else(usual_cache).ok_or_else(|| Error::Cache {
            folder: "~".into(),
            reason: "there is no home folder, and TG_CACHE is not set".into(),
        })?;
        let is_aws = address == AWS;
        let hash = address.bytes().fold(0, |hash, byte| random::mix(hash ^ u64::from(byte)));
        let name = if is_aws { "aws".into() } else { format!("{hash:016x}") };
        Ok(Self {
            address: address.into(),
            folder: cache.join("terrain").join(name),
            cell: is_aws.then_some(DEGREE / 3600.0),
            credit: is_aws.then_some(AWS_CREDIT),
        })
    }

    /// The files of each tile, none if the server lacks it. `downloads` counts those not cached.
    pub fn tiles(
        &self,
        tiles: &[Tile],
        downloads: &mut usize,
        options: &Options,
    ) -> Result<Vec<(Tile, Vec<Raster>)>, Error> {
        let absent = Vec::from_iter(tiles.iter().filter(|&&tile| !self.path(tile).exists()));
        *downloads += absent.len();
        if *downloads > options.most_downloads {
            return Err(Error::TooManyDownloads {
                tiles: *downloads,
                limit: options.most_downloads,
            });
        }
        if !absent.is_empty() {
            fs::create_dir_all(&self.folder).map_err(|error| self.cache_failed(&error))?;
            if let Some(announce) = &options.on_download {
                let (address, cache) = (public(&self.address), self.folder.clone());
                announce(&Download { tiles: absent.len(), address, cache });
            }
            let _running = FETCHING.start(absent.len());
            for batch in absent.chunks(CONNECTIONS) {
                for result in parallel::map(batch, |&&tile| self.fetch(tile, options)) {
                    result?;
                    FETCHING.advance(1);
                }
            }
        }
        let files = |&tile: &Tile| match self.path(tile) {
            path if path.exists() => Ok((tile, search(&path)?.rasters)),
            _ => Ok((tile, Vec::new())),
        };
        tiles.iter().map(files).collect()
    }

    /// How a file is packed shows in its bytes, so the name need only say what is in it.
    fn path(&self, tile: Tile) -> PathBuf {
        let address = public(&self.address);
        let ending = match Format::of_name(&address) {
            Some(Format::GeoTiff) => "tif",
            Some(Format::Ascii) => "asc",
            Some(Format::Hgt) | None => "hgt",
        };
        let packing = [".gz", ".zip"].into_iter().find(|packing| address.ends_with(packing));
        self.folder.join(format!("{tile}.{ending}{}", packing.unwrap_or_default()))
    }

    fn cache_failed(&self, error: &std::io::Error) -> Error {
        Error::Cache { folder: self.folder.clone(), reason: error.to_string() }
    }

    fn fetch(&self, tile: Tile, options: &Options) -> Result<(), Error> {
        let (name, path) = (tile.to_string(), self.path(tile));
        let address = self.address.replace("{name}", &name).replace("{folder}", &name[..3]);
        let refuse = |reason| Error::Download { address: public(&address), reason };
        let on_disk = |error| self.cache_failed(&error);
        // A server may gain a tile, so this mark is believed only when it cannot be asked.
        let mark = self.folder.join(format!("{name}.absent"));
        let tries = if mark.exists() { 1 } else { 4 };

        let scratch = tempfile::tempdir_in(&self.folder).map_err(on_disk)?;
        let part = scratch.path().join(path.file_name().unwrap_or_default());
        match http::fetch(&address, &part, tries, options) {
            Ok(()) => {}
            Err(Failure::Absent) => return fs::write(mark, "").map_err(on_disk),
            Err(Failure::Network(_)) if mark.exists() => return Ok(()),
            Err(Failure::Network(reason)) => return Err(refuse(reason)),
            Err(Failure::Disk(error)) => return Err(on_disk(error)),
        }
        read_through(&part).map_err(|error| match error {
            Error::Unreadable { reason, .. }
            | Error::NotElevations { reason, .. }
            | Error::Unsupported { reason, .. } => {
                refuse(format!("what came is no tile: {reason}"))
            }
            other => other,
        })?;
        _ = fs::remove_file(mark);
        fs::rename(part, path).map_err(on_disk)
    }
}

/// Fails unless the file is sound. Opening reads what is packed to its end, with its checksum.
fn read_through(path: &Path) -> Result<(), Error> {
    search(path)?.rasters.iter().try_for_each(|raster| raster.open().map(drop))
}
