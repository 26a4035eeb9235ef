//! A zip archive: a workbook, a KMZ, a shapefile, or one file of any other format.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::xlsx::{self, damaged};
use super::{Document, foreign};
use crate::NoticeKind::LeftOut;
use crate::message::quoted;
use crate::{Message, Notice, ReadOptions, flag, limits, message};

/// Reads a file of an archive, by its name, its bytes and the options.
pub(super) type ReadInner<'a> =
    &'a dyn Fn(&str, &[u8], &ReadOptions) -> Result<Vec<Document<'static>>, Message>;

/// The endings of tables, the surest first. A `.txt` is often only a note beside them.
const TABLES: [&str; 2] =
    ["shp csv tsv json geojson jsonl ndjson geojsonl gpx osm parquet xlsx tsp gz", "txt dat dbf"];

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Its files, without those that a system has slipped in.
    names: Vec<String>,
}

/// The tables in an archive. One inside another has no `read_inner`, and must be a workbook.
pub(super) fn tables(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
    read_inner: Option<ReadInner>,
) -> Result<Vec<Document<'static>>, Message> {
    let mut archive = Archive::open(bytes)?;
    let has = |name: &str| archive.names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let refuse = |what: &str, advice: &str| Err(format!("the file is {what}; {advice}").into());
    if has("content.xml") && has("mimetype") {
        return refuse("an OpenDocument (.ods) workbook", foreign::BY_SPREADSHEET);
    } else if has("xl/workbook.bin") {
        return refuse("a binary (.xlsb) workbook", foreign::BY_SPREADSHEET);
    } else if has("Index/Document.iwa") {
        return refuse("from Apple's Numbers", "export it as xlsx or CSV");
    } else if has("word/document.xml") {
        return refuse("a Word document", "paste its table into a spreadsheet");
    } else if has("_rels/.rels") || has("xl/workbook.xml") {
        return Ok(xlsx::sheets(file, bytes, options)?);
    }
    let read_inner = read_inner.ok_or("it is an archive inside another; unpack it")?;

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
    let notice = other.map(|other| {
        Notice::new(LeftOut, message!(quoted(&other), " was not read; see ", flag::SHEET))
    });
    let mut options = options.clone();
    options.sheet.take_if(|sheet| is_called(&name, sheet));
    let (file, bytes) = (format!("{file}, {}", quoted(&name)), archive.read(&name)?);
    let mut documents = read_inner(&file, &bytes, &options)?;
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
    fn choose(&self, wanted: Option<&str>) -> Result<String, Message> {
        let mut tiers =
            TABLES.iter().map(|endings| self.with_ending(endings)).chain([self.names.clone()]);
        let named =
            wanted.and_then(|wanted| tiers.clone().flatten().find(|name| is_called(name, wanted)));
        match (named, &tiers.find(|names| !names.is_empty()).unwrap_or_default()[..]) {
            (Some(name), _) => Ok(name),
            (None, [name]) => Ok(name.clone()),
            (None, []) => Err("the zip archive is empty".into()),
            (None, names) => {
                let count = names.len();
                let shown =
                    Vec::from_iter(names.iter().take(10).map(|name| quoted(name))).join(", ");
                Err(message!(
                    "the zip archive has {count} files that could be the table ({shown}); choose \
             one with ",
                    flag::SHEET
                ))
            }
        }
    }

    #[cfg(feature = "xml")]
    fn kmz(&mut self, file: &str, options: &ReadOptions) -> Result<Document<'static>, Message> {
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
    fn kmz(&mut self, _: &str, _: &ReadOptions) -> Result<Document<'static>, Message> {
        Err(foreign::lacks_feature("KMZ", "xml"))
    }

    #[cfg(feature = "shapefile")]
    fn shapefile(
        &mut self,
        file: &str,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Document<'static>, Message> {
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
    ) -> Result<Document<'static>, Message> {
        Err(foreign::lacks_feature("a shapefile", "shapefile"))
    }
}
