//! Files that belong together, gathered into one archive, so that they are bytes like any file: those beside a
//! `.shp`, and the `.qth` files of a folder.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

const PARTS: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    endings
        .iter()
        .any(|ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending)))
}

fn beside(path: &Path, ending: &str) -> Option<PathBuf> {
    let paths =
        [ending.to_owned(), ending.to_uppercase()].map(|ending| path.with_extension(ending));
    paths.into_iter().find(|part| part.is_file())
}

/// Whether a file at `other` is read with `input`, or would be if there were one.
pub fn is_sidecar(input: &Path, other: &Path) -> bool {
    let place = |path: &Path| std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
    if input.is_dir() {
        return has_ending(other, &["qth"]) && place(other) == input.canonicalize().ok();
    }
    [input, other].iter().all(|path| has_ending(path, &PARTS))
        && input.file_stem() == other.file_stem()
        && place(input) == place(other)
}

/// The archive, if `path` is a part of a shapefile and has these `bytes`.
pub(super) fn of_shapefile(path: &Path, bytes: &[u8]) -> io::Result<Option<Vec<u8>>> {
    let is_part = (bytes.starts_with(super::marks::SHAPEFILE) && has_ending(path, &["shp", "shx"]))
        || has_ending(path, &["dbf"]);
    if !is_part || beside(path, "shp").is_none() {
        return Ok(None);
    }
    let parts =
        PARTS.iter().filter_map(|ending| Some((format!("sites.{ending}"), beside(path, ending)?)));
    archive(parts.collect()).map(Some)
}

pub(super) fn of_folder(folder: &Path) -> io::Result<Vec<u8>> {
    // A folder has no order of its own, so its files go by name.
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if has_ending(&entry.path(), &["qth"]) && entry.path().is_file() {
            files.insert(entry.file_name().to_string_lossy().into_owned(), entry.path());
        }
    }
    if files.is_empty() {
        let problem = "it is a directory with no .qth files of SPLAT!; name a file in it";
        return Err(io::Error::new(io::ErrorKind::IsADirectory, problem));
    }
    archive(files)
}

fn archive(files: BTreeMap<String, PathBuf>) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true);
    for (name, path) in files {
        let bytes = fs::read(&path)
            .map_err(|why| io::Error::other(format!("{}: {why}", path.display())))?;
        archive.start_file(name, stored)?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
