//! The placemarks of KML, with their names, folders and `ExtendedData`.

use std::collections::HashMap;

use super::{Step, attribute, measured, typed, walk};
use crate::NoticeKind::LeftOut;
use crate::input::Document;
use crate::input::records::{About, Shape, Value};
use crate::input::sheet::{self, Sheet};
use crate::message::counted;
use crate::{Notice, Unit, limits};

const OTHER_SHAPES: [&str; 6] =
    ["LineString", "LinearRing", "Polygon", "Model", "Track", "MultiTrack"];

/// Each element outside a placemark is compared with every one of these.
const MOST_DERIVED: usize = 256;

#[derive(Default)]
struct Placemarks {
    sheet: Sheet,
    count: usize,
    /// The depth of the placemark at hand, its points so far, and its shape.
    inside: Option<(usize, usize, Shape<'static>)>,
    /// The id of the `Schema` at hand, or of the one that the `SchemaData` at hand follows.
    schema: String,
    /// The name of the `Data`, `SimpleData` or `SimpleField` at hand, and the value of that `Data`.
    field: String,
    value: String,
    /// The unit that a `displayName` ends in, by schema and field. `Data` has the schema "".
    units: HashMap<(String, String), Option<Unit>>,
    /// The elements that a schema of KML 2.1 has derived from `Placemark`.
    derived: Vec<String>,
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
    if let (Some(links), 0) = (&links, found.count) {
        return Err(format!("{links}, and no placemark; export the data itself"));
    }
    let about = About { format: "kml", noun: "placemark", has_geometry: true, ..About::default() };
    let limit = limits::unpacked_bytes(texts.iter().map(|text| text.len()).sum());
    let mut document = sheet::table(name, vec![found.sheet], about, limit)?;
    document.notices.extend(links.map(|links| Notice::new(LeftOut, links)));
    Ok(document)
}

impl Placemarks {
    fn take(&mut self, path: &[String], step: Step) {
        let Some((element, above)) = path.split_last() else { return };
        let parent = above.last().map_or("", String::as_str);
        self.follow_schemas(element, &step);
        let Some((depth, points, shape)) = &mut self.inside else {
            return self.take_outside(parent, element, path.len(), step);
        };
        let is_child = path.len() == *depth + 1;
        match (parent, element.as_str(), step) {
            (_, _, Step::Close(_)) if path.len() == *depth => {
                self.sheet.end(shape);
                self.inside = None;
            }
            (_, kind, Step::Open(_)) if OTHER_SHAPES.contains(&kind) => {
                // A point that is drawn with its circle is still a point.
                if let Shape::None = shape {
                    *shape = Shape::Other(kind.to_owned().into());
                }
            }
            // Its `displayName` may come after its value.
            (_, "Data", Step::Close(_)) if !self.value.is_empty() => {
                let value = std::mem::take(&mut self.value);
                self.add_field(&value);
            }
            (_, _, Step::Open(_) | Step::Close("")) => {}
            ("Point", "coordinates", Step::Close(text)) => {
                *points += 1;
                *shape = if *points == 1 { point(text) } else { Shape::Other("MultiPoint".into()) };
            }
            ("Data", "value", Step::Close(text)) => self.value = text.to_owned(),
            (_, "SimpleData", Step::Close(text)) => self.add_field(text),
            ("Placemark", "name" | "description" | "address", Step::Close(text))
            | ("ExtendedData", _, Step::Close(text)) => self.sheet.add(element, &typed(text)),
            (_, _, Step::Close(text)) if is_child && parent != "Placemark" => {
                (self.schema, self.field) = (parent.to_owned(), element.clone());
                self.add_field(text);
            }
            _ => {}
        }
    }

    fn follow_schemas(&mut self, element: &str, step: &Step) {
        match (element, step) {
            ("Schema", Step::Open(tag)) => {
                let name = attribute(tag, "name");
                let is_derived =
                    attribute(tag, "parent").is_some_and(|parent| parent == "Placemark");
                self.derived.extend(
                    name.clone().filter(|_| is_derived && self.derived.len() < MOST_DERIVED),
                );
                self.schema = attribute(tag, "id").or(name).unwrap_or_default();
            }
            ("SchemaData", Step::Open(tag)) => {
                let url = attribute(tag, "schemaUrl").unwrap_or_default();
                self.schema = url.rsplit('#').next().unwrap_or_default().to_owned();
            }
            ("Data" | "SimpleData" | "SimpleField", Step::Open(tag)) => {
                self.field = attribute(tag, "name").unwrap_or_default();
                if element == "Data" {
                    self.schema.clear();
                }
            }
            ("displayName", Step::Close(text)) => {
                let unit = unit_in_brackets(text);
                self.units.insert((self.schema.clone(), self.field.clone()), unit);
                // Data that names no schema goes by the first label that its field has.
                self.units.entry((String::new(), self.field.clone())).or_insert(unit);
            }
            _ => {}
        }
    }

    fn add_field(&mut self, text: &str) {
        let unit = self.units.get(&(self.schema.clone(), self.field.clone())).copied().flatten();
        self.sheet.add(&self.field, &measured(text, unit));
    }

    fn take_outside(&mut self, parent: &str, element: &str, depth: usize, step: Step) {
        match (parent, element, step) {
            (_, _, Step::Open(_))
                if element == "Placemark" || self.derived.iter().any(|own| own == element) =>
            {
                self.folders.last().inspect(|folder| self.sheet.add("folder", &typed(folder)));
                (self.inside, self.count) = (Some((depth, 0, Shape::None)), self.count + 1);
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

/// `lon,lat` or `lon,lat,height`, or those with spaces for commas, as some programs write them.
/// More parts come from decimal commas, and make a bad row.
fn point(text: &str) -> Shape<'static> {
    let parts: Vec<&str> = match text.contains(',') {
        true => text.split(',').map(str::trim).collect(),
        false => text.split_whitespace().collect(),
    };
    match parts[..] {
        [x, y] | [x, y, _] => Shape::Point([x, y].map(|part| Value::number(part.to_owned()))),
        _ => Shape::Point([typed(&format!("({text})")), typed("")]),
    }
}
