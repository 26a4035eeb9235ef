//! A shapefile of points: the shapes of its `.shp`, beside the rows of its `.dbf`.

use super::Document;
use super::code_pages::Charset;
use super::dbase::Dbase;
use super::records::{About, COORDINATES, Shape, Value, end_row};
use crate::NoticeKind::LeftOut;
use crate::{Message, limits, message};

/// The size of the header of a `.shp` or a `.shx`.
const HEADER: usize = 100;

/// The files that make up a shapefile.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub shp: Option<&'a [u8]>,
    pub shx: Option<&'a [u8]>,
    pub dbf: Option<&'a [u8]>,
    pub prj: Option<&'a [u8]>,
    pub cpg: Option<&'a [u8]>,
}

/// The table of the shapes, of the rows, or of both. `label` is the encoding that the user gave.
pub(super) fn table(
    name: &str,
    parts: &Parts,
    label: Option<&str>,
) -> Result<Document<'static>, Message> {
    let damaged = "the shapefile is damaged or cut short, or is a .shx without its .shp";
    let shapes = parts.shp.map(|shp| shapes(shp, parts.shx).ok_or(damaged)).transpose()?;
    let named = label.map(super::encoding::named).transpose()?;
    let encoding = named.or_else(|| Charset::named(&String::from_utf8_lossy(parts.cpg?)));
    let mut rows = parts.dbf.map(|bytes| Dbase::open(bytes, encoding)).transpose()?;
    let count = match (shapes.as_ref().map(Vec::len), rows.as_ref().map(Dbase::len)) {
        (Some(shapes), Some(rows)) if shapes != rows => {
            return Err(message!("the .shp has {shapes} shapes, and the .dbf has {rows} rows"));
        }
        (shapes, rows) => shapes.or(rows).unwrap_or(0),
    };
    let (format, noun) =
        if shapes.is_some() { ("shapefile", "feature") } else { ("dbase", "record") };
    let mut about = About { format, noun, has_geometry: shapes.is_some(), ..About::default() };
    let prj = parts.prj.filter(|prj| !prj.trim_ascii().is_empty());
    (about.crs, about.lacks_crs) =
        (prj.map(|prj| String::from_utf8_lossy(prj).into_owned()), prj.is_none());

    let (mut csv, mut starts) = (Vec::new(), Vec::new());
    rows.iter_mut().for_each(|rows| rows.push_names(&mut csv));
    csv.extend(shapes.iter().flat_map(|_| COORDINATES.bytes()));
    end_row(&mut csv);
    for at in 0..count {
        starts.push(csv.len());
        if rows.as_mut().is_none_or(|rows| rows.push_row(at, &mut csv)) {
            match shapes.as_ref().map(|shapes| &shapes[at]) {
                Some(Shape::Point(point)) => point.iter().for_each(|value| value.push(&mut csv)),
                Some(other) => {
                    if let Shape::Other(kind) = other {
                        about.not_points.add(kind, 1);
                    }
                    csv.extend(b",,");
                }
                None => {}
            }
            end_row(&mut csv);
        }
    }
    limits::check_memory(csv.len())?;
    let mut document = about.document(name, csv, starts);
    match rows {
        Some(rows) if rows.has_guessed() => document.notices.push(super::guessed_encoding()),
        Some(_) => {}
        None => {
            document.notice(LeftOut, "there is no .dbf beside it, so the sites have no attributes")
        }
    }
    Ok(document)
}

/// The index says where each shape is. An editor may have left gaps between them, or moved one to the end.
fn shapes(shp: &[u8], shx: Option<&[u8]>) -> Option<Vec<Shape<'static>>> {
    // Offsets and lengths count words of two bytes.
    let size = |bytes: &[u8], at: usize| {
        Some(2 * u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };
    let record = |at: usize| shp.get(at + 8..)?.get(..size(shp, at + 4)?).filter(|_| at >= HEADER);
    if let Some(shx) = shx.filter(|shx| !shx.is_empty()) {
        let entries = shx.get(HEADER..size(shx, 24)?)?.chunks(8);
        return entries.map(|entry| shape(record(size(entry, 0)?)?)).collect();
    }
    let (mut all, mut at, end) = (Vec::new(), HEADER, size(shp, 24)?);
    while at < end {
        let content = record(at)?;
        all.push(shape(content)?);
        at += 8 + content.len();
    }
    Some(all)
}

fn shape(content: &[u8]) -> Option<Shape<'static>> {
    let whole = |at: usize| Some(u32::from_le_bytes(*content.get(at..)?.first_chunk()?));
    let float = |at: usize| Some(f64::from_le_bytes(*content.get(at..)?.first_chunk()?));
    let other = |kind: &'static str| Some(Shape::Other(kind.into()));
    // Each kind has one with heights at 10 more, and one with measures at 20 more.
    let point = match whole(0)? {
        0 => return Some(Shape::None),
        1 | 11 | 21 => [float(4)?, float(12)?],
        8 | 18 | 28 if whole(36)? == 1 => [float(40)?, float(48)?],
        8 | 18 | 28 => return other("Multipoint"),
        3 | 13 | 23 => return other("Polyline"),
        5 | 15 | 25 => return other("Polygon"),
        31 => return other("Multipatch"),
        _ => return None,
    };
    // The format's own mark for no data is any number below -1e38.
    let is_missing = point.iter().all(|value| value.is_nan() || *value < -1e38);
    Some(if is_missing { Shape::None } else { Shape::Point(point.map(Value::float)) })
}
