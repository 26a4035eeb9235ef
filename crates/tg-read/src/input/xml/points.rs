//! GPX and OpenStreetMap's XML, in which a point is an element with the attributes `lon` and `lat`.

use quick_xml::events::BytesStart;

use super::{Step, attribute, measured, typed, walk};
use crate::input::Document;
use crate::input::records::{self, About, Record, Shape, Value};
use crate::{Unit, limits};

fn point(tag: &BytesStart) -> Record<'static> {
    let coordinate = |name| Value::number(attribute(tag, name).unwrap_or_default());
    Record { shape: Shape::Point(["lon", "lat"].map(coordinate)), ..Record::default() }
}

fn other(kind: &'static str) -> Record<'static> {
    Record { shape: Shape::Other(kind.into()), ..Record::default() }
}

/// The waypoints. Each element with text in one is a column, also among its extensions.
pub(in crate::input) fn gpx(name: &str, text: &[u8]) -> Result<Document<'static>, String> {
    let (mut records, mut others, mut unit) = (Vec::new(), Vec::new(), None);
    walk(text, &mut |path, step| match (path, step) {
        ([_, kind], Step::Open(tag)) => match kind.as_str() {
            "wpt" => records.push(point(tag)),
            "rte" => others.push(other("route")),
            "trk" => others.push(other("track")),
            _ => {}
        },
        ([_, kind, .., parent, _], _) if kind != "wpt" || parent == "link" => {}
        (_, Step::Open(tag)) => {
            unit =
                ["unit", "units", "uom"].iter().find_map(|key| Unit::named(&attribute(tag, key)?))
        }
        ([_, kind, .., leaf], Step::Close(text)) if kind == "wpt" && !text.is_empty() => {
            if let Some(record) = records.last_mut() {
                record.add(leaf.clone(), measured(text, unit));
            }
        }
        _ => {}
    })?;
    records.append(&mut others);
    let about = About { format: "gpx", noun: "waypoint", has_geometry: true, ..About::default() };
    records::table(name, &records, about, limits::unpacked_bytes(text.len()))
}

/// The nodes, with their tags as `tags.KEY`, which is how Overpass's JSON has them.
pub(in crate::input) fn osm(name: &str, text: &[u8]) -> Result<Document<'static>, String> {
    let (mut records, mut others) = (Vec::new(), Vec::new());
    walk(text, &mut |path, step| match (path, step) {
        ([_, kind], Step::Open(tag)) => match kind.as_str() {
            "node" => {
                let mut node = point(tag);
                attribute(tag, "id").inspect(|id| node.add("id", typed(id)));
                records.push(node);
            }
            "way" => others.push(other("way")),
            "relation" => others.push(other("relation")),
            _ => {}
        },
        ([_, kind, _], Step::Open(tag)) if kind == "node" => {
            if let (Some(key), Some(value), Some(node)) =
                (attribute(tag, "k"), attribute(tag, "v"), records.last_mut())
            {
                let name = format!("tags.{key}").into();
                node.cells.push(records::Cell { name, value: typed(&value), is_nested: true });
            }
        }
        _ => {}
    })?;
    records.append(&mut others);
    let about = About { format: "osm", noun: "node", has_geometry: true, ..About::default() };
    records::table(name, &records, about, limits::unpacked_bytes(text.len()))
}
