//! The choice of a format: a table of detectors, of which the first that knows a file reads it.

use std::borrow::Cow;

use super::marks::{SHAPEFILE, ZIP, is_index, is_parquet};
use super::{
    Document, IsEnough, Origin, archive, bytes, drawn, encoding, foreign, json, markup, splat,
    tsplib,
};
use crate::error::file_error;
use crate::message::join;
use crate::{Message, Notice, ReadError, ReadOptions, limits};

/// More than any table's drawing or preamble needs, and little beside a large file.
const HEAD_BYTES: usize = 1 << 16;

/// A file, unpacked, as a detector sees it.
struct File<'a> {
    name: &'a str,
    bytes: &'a [u8],
    options: &'a ReadOptions,
    /// Whether it comes from an archive.
    is_inner: bool,
    is_enough: IsEnough<'a>,
}

/// The tables of a file, or `None` if it is not of the detector's format.
type Found = Result<Option<Vec<Document<'static>>>, Message>;
type Detector = fn(&File) -> Found;

const BINARY: [Detector; 5] = [foreign, index, zip, parquet, shapefile];
/// These see the file as UTF-8. What none of them knows is delimited text.
const TEXT: [Detector; 7] = [empty, json, xml, graph, qth, tsplib, drawing];

/// The tables in a file: one, unless it has sheets or several lists.
pub(crate) fn documents<'a>(
    name: &str,
    bytes: &'a [u8],
    options: &ReadOptions,
    is_enough: IsEnough,
) -> Result<Vec<Document<'a>>, ReadError> {
    convert(name, bytes, options, is_enough, false).map_err(|problem| file_error(name, problem))
}

fn convert<'a>(
    name: &str,
    bytes: &'a [u8],
    options: &ReadOptions,
    is_enough: IsEnough,
    is_inner: bool,
) -> Result<Vec<Document<'a>>, Message> {
    let first = |detectors: &[Detector], bytes: &[u8]| {
        let file = File { name, bytes, options, is_inner, is_enough };
        detectors.iter().find_map(|detect| detect(&file).transpose())
    };
    let bytes = bytes::unpack(bytes)?;
    if let Some(documents) = first(&BINARY, &bytes) {
        return documents;
    }
    let mut notices = Vec::new();
    let text = encoding::decode(bytes, options.encoding.as_deref(), &mut notices)?;
    let found: Option<Result<Vec<Document<'a>>, _>> = first(&TEXT, &text);
    match found.unwrap_or_else(|| Ok(vec![Document::new(name, text, Origin::Text)])) {
        Ok(mut documents) => {
            for document in &mut documents {
                // A text that was rewritten line for line was decoded before anything else.
                let at =
                    if let Origin::Text = document.origin { 0 } else { document.notices.len() };
                document.notices.splice(at..at, notices.iter().cloned());
            }
            Ok(documents)
        }
        // A wrong guess at the encoding may be the cause.
        Err(problem) => {
            Err(join([problem].into_iter().chain(notices.pop().map(|guess| guess.message)), "; "))
        }
    }
}

fn foreign(file: &File) -> Found {
    foreign::refuse(file.bytes)?;
    Ok(None)
}

fn index(file: &File) -> Found {
    match is_index(file.bytes) {
        true => {
            Err("it is a saved index, which serves only for the sites, and only unpacked".into())
        }
        false => Ok(None),
    }
}

fn zip(file: &File) -> Found {
    if !file.bytes.starts_with(ZIP) {
        return Ok(None);
    }
    let read_inner = |name: &str, bytes: &[u8], options: &ReadOptions| {
        let documents = convert(name, bytes, options, file.is_enough, true)?;
        Ok(documents.into_iter().map(Document::into_owned).collect())
    };
    let read_inner = (!file.is_inner).then_some(&read_inner as archive::ReadInner);
    let parts = archive::tables(file.name, file.bytes, file.options, read_inner)?.into_iter();
    Ok(Some(parts.map(|part| Document { is_part: true, ..part }).collect()))
}

fn parquet(file: &File) -> Found {
    if !is_parquet(file.bytes) {
        return Ok(None);
    }
    #[cfg(feature = "parquet")]
    {
        let whole = super::parquet::Parquet::open(file.bytes.to_vec())?;
        Ok(Some(vec![whole.document(file.name, whole.rows)?]))
    }
    #[cfg(not(feature = "parquet"))]
    Err(foreign::lacks_feature("Parquet", "parquet"))
}

fn shapefile(file: &File) -> Found {
    let shp = file.bytes.starts_with(SHAPEFILE).then_some(file.bytes);
    #[cfg(feature = "shapefile")]
    {
        let dbf = super::dbase::Dbase::is_one(file.bytes).then_some(file.bytes);
        if shp.or(dbf).is_none() {
            return Ok(None);
        }
        let parts = super::shapefile::Parts { shp, dbf, ..Default::default() };
        let encoding = file.options.encoding.as_deref();
        Ok(Some(vec![super::shapefile::table(file.name, &parts, encoding)?]))
    }
    #[cfg(not(feature = "shapefile"))]
    shp.map_or(Ok(None), |_| Err(foreign::lacks_feature("a shapefile", "shapefile")))
}

fn empty(file: &File) -> Found {
    if file.bytes.trim_ascii().is_empty() { Err("the file is empty".into()) } else { Ok(None) }
}

fn json(file: &File) -> Found {
    let Some(text) = json::find(file.bytes) else { return Ok(None) };
    Ok(Some(json::tables(file.name, text, file.options, file.is_enough)?))
}

fn xml(file: &File) -> Found {
    let Some(root) = markup::root(file.bytes) else { return Ok(None) };
    Ok(Some(vec![markup::table(file.name, root, file.bytes)?]))
}

fn graph(file: &File) -> Found {
    foreign::refuse_graph(&head(file.bytes))?;
    Ok(None)
}

fn qth(file: &File) -> Found {
    let is_one = splat::is_one(file.name, &head(file.bytes));
    Ok(is_one
        .then(|| splat::table(file.name, &[(file.name, file.bytes)]))
        .transpose()?
        .map(|table| vec![table]))
}

fn tsplib(file: &File) -> Found {
    let mut notices = Vec::new();
    let table = tsplib::table(&head(file.bytes), file.bytes, &mut notices)?;
    Ok(table.map(|table| rewritten(file, table, notices)))
}

fn drawing(file: &File) -> Found {
    let mut notices = Vec::new();
    let table = drawn::table(&head(file.bytes), file.bytes, &mut notices);
    Ok(table.map(|table| rewritten(file, table, notices)))
}

fn rewritten(file: &File, table: Vec<u8>, notices: Vec<Notice>) -> Vec<Document<'static>> {
    vec![Document { notices, ..Document::new(file.name, Cow::Owned(table), Origin::Text) }]
}

/// The first lines of a text, in which a format shows itself.
fn head(text: &[u8]) -> Vec<&str> {
    let lines =
        text[..text.len().min(HEAD_BYTES)].split(|&byte| byte == b'\n').take(limits::HEADER_LINES);
    lines.map_while(|line| str::from_utf8(line).ok()).map(str::trim_end).collect()
}
