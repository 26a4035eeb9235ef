//! The placemarks of KML, with their names, folders and `ExtendedData`.

use std::collections::HashMap;

use super::{Step, attribute, measured, typed, walk};
use crate::NoticeKind::LeftOut;
use crate::input::Document;
use crate::input::records::{self, About, Record, Shape, Value};
use crate::message::counted;
use crate::{Notice, Unit, limits};

const OTHER_SHAPES: [&str; 6] =
    ["LineString", "LinearRing", "Polygon", "Model", "Track", "MultiTrack"];

#[derive(Default)]
struct Placemarks {
    records: Vec<Record<'static>>,
    /// The depth of the placemark at hand, and its points so far.
    inside: Option<(usize, usize)>,
    /// The name of the `Data`, `SimpleData` or `SimpleField` at hand.
    field: String,
    /// The unit that the last `displayName` of each field ends in.
    units: HashMap<String, Option<Unit>>,
    folders: Vec<String>,
    network_links: usize,
}

/// One table for all `texts`, which are the parts of a KMZ.
pub(in crate::input) fn kml(name: &str, texts: &[&[u8]]) -> Result<Document<'static>, String> {
    let mut found = Placemarks::default();
    for text in texts {
        walk(text, &mut |path, step| found.take(path, step))?;
    }
    let links = (found.network_links > 0 && texts.len() == 1).then(|| {
        format!(
            "it has {} to other files, which tg does not follow",
            counted(found.network_links, "network link")
        )
    });
    if let (Some(links), []) = (&links, &found.records[..]) {
        return Err(format!("{links}, and no placemark; export the data itself"));
    }
    let about = About { format: "kml", noun: "placemark", has_geometry: true, ..About::default() };
    let limit = limits::unpacked_bytes(texts.iter().map(|text| text.len()).sum());
    let mut document = records::table(name, &found.records, about, limit)?;
    document.notices.extend(links.map(|links| Notice::new(LeftOut, links)));
    Ok(document)
}

impl Placemarks {
    fn take(&mut self, path: &[String], step: Step) {
        let Some((element, above)) = path.split_last() else { return };
        let parent = above.last().map_or("", String::as_str);
        match (element.as_str(), &step) {
            ("Data" | "SimpleData" | "SimpleField", Step::Open(tag)) => {
                self.field = attribute(tag, "name").unwrap_or_default();
            }
            ("displayName", Step::Close(text)) => {
                self.units.insert(self.field.clone(), unit_in_brackets(text));
            }
            _ => {}
        }
        let (Some((depth, points)), Some(record)) = (&mut self.inside, self.records.last_mut())
        else {
            return self.take_outside(parent, element, path.len(), step);
        };
        match (parent, element.as_str(), step) {
            (_, _, Step::Close(_)) if path.len() == *depth => self.inside = None,
            (_, kind, Step::Open(_)) if OTHER_SHAPES.contains(&kind) => {
                // A point that is drawn with its circle is still a point.
                if let Shape::None = record.shape {
                    record.shape = Shape::Other(kind.to_owned().into());
                }
            }
            (_, _, Step::Open(_) | Step::Close("")) => {}
            ("Point", "coordinates", Step::Close(text)) => {
                *points += 1;
                record.shape =
                    if *points == 1 { point(text) } else { Shape::Other("MultiPoint".into()) };
            }
            ("Data", "value", Step::Close(text)) | (_, "SimpleData", Step::Close(text)) => {
                let unit = self.units.get(&self.field).copied().flatten();
                record.add(self.field.clone(), measured(text, unit));
            }
            ("Placemark", "name" | "description" | "address", Step::Close(text))
            | ("ExtendedData", _, Step::Close(text)) => record.add(element.clone(), typed(text)),
            _ => {}
        }
    }

    fn take_outside(&mut self, parent: &str, element: &str, depth: usize, step: Step) {
        match (parent, element, step) {
            (_, "Placemark", Step::Open(_)) => {
                let mut record = Record::default();
                self.folders.last().inspect(|folder| record.add("folder", typed(folder)));
                self.records.push(record);
                self.inside = Some((depth, 0));
            }
            (_, "Folder", Step::Open(_)) => self.folders.push(String::new()),
            (_, "Folder", Step::Close(_)) => _ = self.folders.pop(),
            ("Folder", "name", Step::Close(name)) => {
                // Each placemark gets a copy.
                let name = name.chars().take(limits::NAME_BYTES).collect();
                self.folders.pop();
                self.folders.push(name);
            }
            (_, "NetworkLink", Step::Open(_)) => self.network_links += 1,
            _ => {}
        }
    }
}

/// As in `Range (km)`, which may have HTML around it.
fn unit_in_brackets(label: &str) -> Option<Unit> {
    Unit::named(label.rsplit_once(['(', '['])?.1.split_once([')', ']'])?.0.trim())
}

/// `lon,lat` or `lon,lat,height`. More parts come from decimal commas, and make a bad row.
fn point(text: &str) -> Shape<'static> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [x, y] | [x, y, _] => Shape::Point([x, y].map(|part| Value::number(part.to_owned()))),
        _ => Shape::Point([typed(&format!("({text})")), typed("")]),
    }
}
