//! A zip archive: a workbook, a KMZ, a shapefile, or one file of any other format.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{Document, foreign, xlsx};
use crate::error::quoted;
use crate::{ReadOptions, limits};

pub(super) const ZIP: &[u8] = b"PK\x03\x04";

/// The endings of tables, the surest first. A `.txt` is often only a note beside them.
const TABLES: [&str; 2] =
    ["shp csv tsv json geojson jsonl ndjson geojsonl gpx osm parquet xlsx tsp gz", "txt dat dbf"];

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Its files, without those that a system has slipped in.
    names: Vec<String>,
}

pub(super) fn damaged(error: impl Display) -> String {
    format!("the file is a damaged workbook or zip archive ({error})")
}

/// The tables in an archive. One that `is_inner` to another must be a workbook.
pub(super) fn tables(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
    is_inner: bool,
) -> Result<Vec<Document<'static>>, String> {
    let mut archive = Archive::open(bytes)?;
    let has = |name: &str| archive.names.iter().any(|known| known.eq_ignore_ascii_case(name));
    if has("content.xml") && has("mimetype") {
        return Err(format!(
            "the file is an OpenDocument (.ods) workbook; {}",
            foreign::BY_SPREADSHEET
        ));
    } else if has("xl/workbook.bin") {
        return Err(format!("the file is a binary (.xlsb) workbook; {}", foreign::BY_SPREADSHEET));
    } else if has("Index/Document.iwa") {
        return Err("the file is from Apple's Numbers; export it as xlsx or CSV".to_owned());
    } else if has("word/document.xml") {
        return Err("the file is a Word document; paste its table into a spreadsheet".to_owned());
    } else if has("_rels/.rels") || has("xl/workbook.xml") {
        return xlsx::sheets(file, bytes, options);
    } else if is_inner {
        return Err("it is an archive inside another; unpack it".to_owned());
    }

    if !archive.with_ending("kml").is_empty() && options.sheet.is_none() {
        return archive.kmz(file, options).map(|document| vec![document]);
    }
    let name = archive.choose(options.sheet.as_deref())?;
    if ending(&name) == "shp" {
        return archive.shapefile(file, &name, options).map(|document| vec![document]);
    }
    let is_prose = |other: &String| {
        let other = other.to_ascii_lowercase();
        ["readme", "licen", "copying", "changes", "about"].iter().any(|word| other.contains(word))
    };
    let mut others = archive.with_ending("txt dat").into_iter();
    let other = others.find(|other| *other != name && !is_prose(other) && options.sheet.is_none());
    let notice = other.map(|other| format!("{} was not read; see --sheet", quoted(&other)));
    let mut options = options.clone();
    options.sheet.take_if(|sheet| is_called(&name, sheet));
    let (file, bytes) = (format!("{file}, {}", quoted(&name)), archive.read(&name)?);
    let documents = Document::convert(&file, &bytes, &options, true)?.into_iter();
    let mut documents = Vec::from_iter(documents.map(Document::into_owned));
    documents.iter_mut().for_each(|document| document.notices.extend(notice.clone()));
    Ok(documents)
}

fn ending(name: &str) -> String {
    name.rsplit_once('.').unwrap_or_default().1.to_ascii_lowercase()
}

/// Whether `wanted` is the file's name, with or without its folder and its ending.
fn is_called(name: &str, wanted: &str) -> bool {
    let base = name.rsplit('/').next().unwrap_or(name);
    let stem = base.rsplit_once('.').map_or(base, |parts| parts.0);
    [name, base, stem].iter().any(|name| name.eq_ignore_ascii_case(wanted))
}

impl<'a> Archive<'a> {
    /// Unpacks everything once, since the sizes that an archive states may be false.
    fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let limit = limits::unpacked_bytes(bytes.len());
        let (mut room, mut names) = (limit as u64, Vec::new());
        for index in 0..zip.len() {
            let entry = zip.by_index(index).map_err(damaged)?;
            let name = entry.name().map_err(damaged)?.into_owned();
            let is_stray = name
                .split('/')
                .any(|part| part == "__MACOSX" || part.starts_with("._") || part == ".DS_Store");
            names.extend((entry.is_file() && !is_stray).then_some(name));
            let size = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
            room = room.checked_sub(size).ok_or_else(|| limits::unpacks_too_far(limit))?;
        }
        Ok(Self { zip, names })
    }

    fn read(&mut self, name: &str) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        self.zip.by_name(name).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }

    fn with_ending(&self, endings: &str) -> Vec<String> {
        let fits = |name: &&String| endings.split(' ').any(|known| known == ending(name));
        self.names.iter().filter(fits).cloned().collect()
    }

    /// The one table, or the one that was asked for.
    fn choose(&self, wanted: Option<&str>) -> Result<String, String> {
        let mut tiers =
            TABLES.iter().map(|endings| self.with_ending(endings)).chain([self.names.clone()]);
        let named =
            wanted.and_then(|wanted| tiers.clone().flatten().find(|name| is_called(name, wanted)));
        match (named, &tiers.find(|names| !names.is_empty()).unwrap_or_default()[..]) {
            (Some(name), _) => Ok(name),
            (None, [name]) => Ok(name.clone()),
            (None, []) => Err("the zip archive is empty".to_owned()),
            (None, names) => {
                let shown =
                    Vec::from_iter(names.iter().take(10).map(|name| quoted(name))).join(", ");
                Err(format!(
                    "the zip archive has {} files that could be the table ({shown}); choose one with --sheet",
                    names.len()
                ))
            }
        }
    }

    #[cfg(feature = "xml")]
    fn kmz(&mut self, file: &str, options: &ReadOptions) -> Result<Document<'static>, String> {
        let (mut texts, mut notices) = (Vec::new(), Vec::new());
        for name in self.with_ending("kml") {
            texts.push(super::encoding::decode(
                self.read(&name)?.into(),
                options.encoding.as_deref(),
                &mut notices,
            )?);
        }
        let mut document =
            super::xml::kml(file, &Vec::from_iter(texts.iter().map(|text| &**text)))?;
        document.notices.extend(notices.pop());
        Ok(document)
    }

    #[cfg(not(feature = "xml"))]
    fn kmz(&mut self, _: &str, _: &ReadOptions) -> Result<Document<'static>, String> {
        Err(foreign::lacks_feature("KMZ", "xml"))
    }

    #[cfg(feature = "shapefile")]
    fn shapefile(
        &mut self,
        file: &str,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Document<'static>, String> {
        let mut part = |ending: &str| {
            let wanted = format!("{}{ending}", &name[..name.len() - "shp".len()]);
            let found = self.names.iter().find(|name| name.eq_ignore_ascii_case(&wanted)).cloned();
            found.map(|name| self.read(&name)).transpose()
        };
        let files = [part("shp")?, part("dbf")?, part("prj")?, part("cpg")?];
        let [shp, dbf, prj, cpg] = files.each_ref().map(Option::as_deref);
        super::shapefile::table(
            file,
            &super::shapefile::Parts { shp, dbf, prj, cpg },
            options.encoding.as_deref(),
        )
    }

    #[cfg(not(feature = "shapefile"))]
    fn shapefile(
        &mut self,
        _: &str,
        _: &str,
        _: &ReadOptions,
    ) -> Result<Document<'static>, String> {
        Err(foreign::lacks_feature("a shapefile", "shapefile"))
    }
}
