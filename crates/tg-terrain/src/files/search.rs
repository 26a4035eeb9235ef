//! The elevation files at a path: itself, those in a zip, or those in a folder and below.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use tg_base::parallel;

use super::entry::{Packing, open_zip};
use super::{Entry, Format, Raster};
use crate::{Error, Notice, Tile};

/// How the names end of the masks and counts that come with Copernicus, ASTER and ALOS tiles.
const COMPANIONS: [&str; 7] = ["_edm", "_flm", "_hem", "_wbm", "_num", "_msk", "_stk"];

#[derive(Default)]
pub(crate) struct Found {
    pub rasters: Vec<Raster>,
    /// Files of a folder that cannot be read, but whose names say where they would be needed.
    pub damaged: BTreeMap<Tile, Error>,
    pub notices: Vec<Notice>,
}

pub(crate) fn search(path: &Path) -> Result<Found, Error> {
    let is_folder = path.metadata().map_err(|error| unreadable(path, &error))?.is_dir();
    let mut paths = Vec::new();
    if is_folder {
        list(path, &mut BTreeSet::new(), &mut paths)?;
    } else {
        paths.push(path.to_owned());
    }
    let opened = parallel::map(&paths, |path| match entries(path) {
        Ok(entries) => entries.iter().map(Raster::of_file).collect(),
        Err(error) => vec![Err(error)],
    });
    let (mut found, is_alone) = (Found::default(), !is_folder && opened[0].len() == 1);
    for (path, results) in paths.iter().zip(opened) {
        let name = file_name(path);
        let tile = Tile::in_name(&name).filter(|_| is_folder && name.contains(".hgt"));
        for result in results {
            match (result, tile) {
                (Ok(raster), _) => found.rasters.push(raster),
                (Err(Error::NotElevations { path, reason }), _) if !is_alone => {
                    found.notices.push(Notice::Skipped { path, reason });
                }
                (Err(error), Some(tile)) => _ = found.damaged.insert(tile, error),
                (Err(error), None) => return Err(error),
            }
        }
    }
    if found.rasters.is_empty() {
        let reason = "it has no .hgt file, GeoTIFF or ASCII grid of them".into();
        let nothing = Error::NotElevations { path: path.to_owned(), reason };
        return Err(found.damaged.into_values().next().unwrap_or(nothing));
    }
    Ok(found)
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::Unreadable { path: path.to_owned(), reason: error.to_string() }
}

/// In lower case.
fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn is_elevations(path: &Path) -> bool {
    let name = file_name(path);
    let stem = name.split(".tif").next().unwrap_or_default();
    Format::of_name(&name).is_some()
        && !name.starts_with('.')
        && !COMPANIONS.iter().any(|ending| stem.ends_with(ending))
}

/// Adds the files that may hold elevations, by name. `seen` ends circles of symbolic links.
fn list(folder: &Path, seen: &mut BTreeSet<PathBuf>, out: &mut Vec<PathBuf>) -> Result<(), Error> {
    let failed = |error| unreadable(folder, &error);
    if !seen.insert(folder.canonicalize().map_err(failed)?) {
        return Ok(());
    }
    let mut paths = BTreeSet::new();
    for item in folder.read_dir().map_err(failed)? {
        paths.insert(item.map_err(failed)?.path());
    }
    for path in paths.into_iter().filter(|path| !file_name(path).starts_with('.')) {
        if path.is_dir() {
            list(&path, seen, out)?;
        } else if is_elevations(&path) || file_name(&path).ends_with(".zip") {
            out.push(path);
        }
    }
    Ok(())
}

/// What a file holds. Its first bytes say how it is packed: browsers unpack and keep the name.
fn entries(path: &Path) -> Result<Vec<Entry>, Error> {
    let mut entry = Entry { path: path.to_owned(), packing: Packing::Plain, format: Format::Hgt };
    if !path.metadata().map_err(|error| entry.failed(error))?.is_file() {
        return Err(entry.unreadable("it is not a plain file"));
    }
    let (name, start) = (file_name(path), entry.start(4)?);
    if start.starts_with(b"PK\x03\x04") || name.ends_with(".zip") {
        let zip = open_zip(path).map_err(|_| entry.unreadable("it is cut short, or is no zip"))?;
        let mut members = Vec::new();
        for member in zip.file_names().flatten().filter(|name| is_elevations(Path::new(&**name))) {
            let format = Format::of_name(&member).unwrap_or(Format::Hgt);
            members.push(Entry { packing: Packing::Zip(member.into()), format, ..entry.clone() });
        }
        return Ok(members);
    }
    if start.starts_with(b"\x1f\x8b\x08") {
        entry.packing = Packing::Gzip;
    }
    entry.format = match Format::of_name(&name) {
        Some(format) => format,
        None => match entry.start(64)?.to_ascii_lowercase().trim_ascii_start() {
            [b'i', b'i', 42 | 43, 0, ..] | [b'm', b'm', 0, 42 | 43, ..] => Format::GeoTiff,
            text if text.starts_with(b"ncols") => Format::Ascii,
            _ => {
                let reason = "it is no .hgt file, GeoTIFF or ASCII grid";
                return Err(entry.unsupported(reason, "gdal_translate"));
            }
        },
    };
    Ok(vec![entry])
}
