//! A zip archive: a workbook, a KMZ, a shapefile, or one file of any other format.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::xlsx::{self, damaged};
use super::{Document, encoding, foreign, splat};
use crate::NoticeKind::LeftOut;
use crate::message::quoted;
use crate::{Message, Notice, ReadOptions, flag, limits, message};

/// Reads a file of an archive, by its name, its bytes and the options.
pub(super) type ReadInner<'a> =
    &'a dyn Fn(&str, &[u8], &ReadOptions) -> Result<Vec<Document<'static>>, Message>;

/// The endings of tables, the surest first. A `.txt` is often only a note beside them.
const TABLES: [&str; 2] = [
    "shp csv tsv json geojson jsonl ndjson geojsonl gpx osm parquet xlsx tsp gz kml kmz qth",
    "txt dat dbf",
];

/// The endings of what may be a table too, beside the one that is read.
const LESSER_TABLES: &str = "txt dat dbf xls ods gpkg gml";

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

    let name = archive.choose(options.sheet.as_deref())?;
    let notice = archive.other_table(&name).filter(|_| options.sheet.is_none()).map(|other| {
        Notice::new(LeftOut, message!(quoted(&other), " was not read; see ", flag::SHEET))
    });
    // All files of these two kinds make one table, unless one was asked for.
    let is_asked = options.sheet.as_ref().is_some_and(|sheet| is_called(&name, sheet));
    let mut documents = match ending(&name).as_str() {
        "shp" => vec![archive.shapefile(file, &name, options)?],
        "kml" if !is_asked => vec![archive.together(file, &archive.with_ending("kml"), options)?],
        "qth" if is_asked => vec![archive.together(file, &[name], options)?],
        "qth" => vec![archive.together(file, &archive.with_ending("qth"), options)?],
        _ => {
            let mut options = options.clone();
            options.sheet.take_if(|sheet| is_called(&name, sheet));
            let (file, bytes) = (format!("{file}, {}", quoted(&name)), archive.read(&name)?);
            read_inner(&file, &bytes, &options)?
        }
    };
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
        // A KMZ has this at its top, and any other files are attached to it.
        let top = self.names.iter().find(|name| name.eq_ignore_ascii_case("doc.kml")).cloned();
        let named =
            wanted.and_then(|wanted| tiers.clone().flatten().find(|name| is_called(name, wanted)));
        let names = tiers.find(|names| !names.is_empty()).unwrap_or_default();
        let are_one =
            ["kml", "qth"].iter().any(|kind| names.iter().all(|name| ending(name) == *kind));
        match (named.or(top), &names[..]) {
            (Some(name), _) => Ok(name),
            (None, [name, ..]) if are_one || names.len() == 1 => Ok(name.clone()),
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

    /// A file beside `name` that may be a table too.
    fn other_table(&self, name: &str) -> Option<String> {
        let stem = |name: &str| name.rsplit_once('.').unwrap_or_default().0.to_ascii_lowercase();
        let is_prose = |other: &str| {
            ["readme", "licen", "copying", "changes", "about"]
                .iter()
                .any(|word| stem(other).contains(word))
        };
        let is_read = |other: &str| match ending(name).as_str() {
            "shp" => stem(other) == stem(name),
            own @ ("kml" | "qth") => ending(other) == own,
            _ => other == name,
        };
        let mut others =
            [TABLES[0], LESSER_TABLES].into_iter().flat_map(|endings| self.with_ending(endings));
        others.find(|other| !is_read(other) && !is_prose(other))
    }

    /// One table of several files, which are all KML or all SPLAT!'s.
    fn together(
        &mut self,
        file: &str,
        names: &[String],
        options: &ReadOptions,
    ) -> Result<Document<'static>, Message> {
        let (mut texts, mut notices) = (Vec::new(), Vec::new());
        for name in names {
            texts.push(encoding::decode(
                self.read(name)?.into(),
                options.encoding.as_deref(),
                &mut notices,
            )?);
        }
        let files =
            Vec::from_iter(names.iter().zip(&texts).map(|(name, text)| (name.as_str(), &**text)));
        let mut document = match ending(&names[0]).as_str() {
            "qth" => splat::table(file, &files)?,
            #[cfg(feature = "xml")]
            _ => super::xml::kml(file, &Vec::from_iter(files.iter().map(|file| file.1)))?,
            #[cfg(not(feature = "xml"))]
            _ => return Err(foreign::lacks_feature("KMZ", "xml")),
        };
        document.notices.extend(notices.pop());
        Ok(document)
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
        let files = [part("shp")?, part("shx")?, part("dbf")?, part("prj")?, part("cpg")?];
        let [shp, shx, dbf, prj, cpg] = files.each_ref().map(Option::as_deref);
        super::shapefile::table(
            file,
            &super::shapefile::Parts { shp, shx, dbf, prj, cpg },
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
