//! The files beside a `.shp`, gathered into one archive, so that a shapefile is bytes like any file.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::Path;

use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

const PARTS: [&str; 4] = ["shp", "dbf", "prj", "cpg"];

/// The archive, if `path` is a part of a shapefile and has these `bytes`.
pub(super) fn gather(path: &Path, bytes: &[u8]) -> io::Result<Option<Vec<u8>>> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let beside = |ending: &str| {
        [ending.to_owned(), ending.to_uppercase()]
            .map(|ending| path.with_extension(ending))
            .into_iter()
            .find(|part| part.is_file())
    };
    let is_part = (bytes.starts_with(super::marks::SHAPEFILE)
        && (ending == "shp" || ending == "shx"))
        || ending == "dbf";
    if !is_part || beside("shp").is_none() {
        return Ok(None);
    }
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true);
    for (ending, part) in PARTS.iter().filter_map(|ending| Some((ending, beside(ending)?))) {
        let named = |why: io::Error| io::Error::other(format!("its .{ending}: {why}"));
        let bytes = fs::read(part).map_err(named)?;
        archive.start_file(format!("sites.{ending}"), stored)?;
        archive.write_all(&bytes)?;
    }
    Ok(Some(archive.finish()?.into_inner()))
}
