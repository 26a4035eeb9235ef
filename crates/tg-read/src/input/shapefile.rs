//! A shapefile of points: the shapes of its `.shp`, beside the rows of its `.dbf`.

use std::io::Cursor;

use encoding_rs::Encoding;
use shapefile::{Shape as Stored, ShapeReader};

use super::dbase::{self, Dbase};
use super::guard::unless_panic;
use super::records::{About, COORDINATES, Shape, Value, end_row};
use super::{Document, crs};
use crate::NoticeKind::LeftOut;
use crate::{Message, limits, message};

/// The files that make up a shapefile. The index, `.shx`, is not needed to read all of it.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub shp: Option<&'a [u8]>,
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
    let shapes = parts.shp.map(shapes).transpose()?;
    let named: Option<&'static Encoding> = label.map(super::encoding::named).transpose()?;
    let encoding = named.or_else(|| dbase::code_page(parts.cpg?));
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
    about.lacks_crs = parts.prj.is_none_or(|prj| prj.trim_ascii().is_empty());
    about.foreign_crs = parts.prj.and_then(|prj| crs::foreign_wkt(&String::from_utf8_lossy(prj)));

    let (mut csv, mut starts) = (Vec::new(), Vec::new());
    rows.iter().for_each(|rows| rows.push_names(&mut csv));
    csv.extend(shapes.iter().flat_map(|_| COORDINATES.bytes()));
    end_row(&mut csv);
    for at in 0..count {
        starts.push(csv.len());
        if rows.as_mut().is_none_or(|rows| rows.push_row(at, &mut csv)) {
            shapes.iter().for_each(|shapes| shapes[at].push(&mut csv, &mut about.not_points));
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

fn shapes(bytes: &[u8]) -> Result<Vec<Shape<'static>>, String> {
    let read = || {
        let mut reader = ShapeReader::new(Cursor::new(bytes)).ok()?;
        reader.iter_shapes().map(|stored| stored.ok().as_ref().map(shape)).collect()
    };
    unless_panic(read).ok_or_else(|| {
        "the shapefile is damaged or cut short, or is a .shx without its .shp".to_owned()
    })
}

fn shape(stored: &Stored) -> Shape<'static> {
    let point = match stored {
        Stored::NullShape => return Shape::None,
        Stored::Point(point) => [point.x, point.y],
        Stored::PointM(point) => [point.x, point.y],
        Stored::PointZ(point) => [point.x, point.y],
        Stored::Multipoint(all) if all.points().len() == 1 => [all[0].x, all[0].y],
        Stored::MultipointM(all) if all.points().len() == 1 => [all[0].x, all[0].y],
        Stored::MultipointZ(all) if all.points().len() == 1 => [all[0].x, all[0].y],
        other => return Shape::Other(other.shapetype().to_string().into()),
    };
    // The format's own mark for no data is any number below -1e38.
    if point.iter().all(|value| value.is_nan() || *value < -1e38) {
        return Shape::None;
    }
    Shape::Point(point.map(|value| Value::number(zmij::Buffer::new().format(value).to_owned())))
}
