//! OpenStreetMap's XML. The tags become `tags.KEY`, which is how Overpass's JSON has them.

use quick_xml::events::BytesStart;

use super::{Step, attribute, point_at, typed, walk};
use crate::input::Document;
use crate::input::osm::{self, Element, Fate, KINDS};
use crate::input::records::{About, Shape, Value, cut_short};
use crate::input::sheet::{self, Sheet};
use crate::limits;
use crate::message::quoted;

/// What is written of an element.
struct Row {
    id: Option<String>,
    tags: Vec<(String, String)>,
    shape: Shape<'static>,
}

pub(in crate::input) fn osm(name: &str, text: &[u8]) -> Result<Document<'static>, String> {
    let (mut elements, mut rows, mut failure) = (Vec::new(), Vec::new(), None);
    walk(text, &mut |path, step| match (path, step) {
        ([_, kind], Step::Open(tag)) => {
            let id = attribute(tag, "id");
            let Some(key) = osm::key(kind, id.as_deref().unwrap_or_default()) else { return };
            let says =
                |name: &str, value: &str| attribute(tag, name).is_some_and(|own| own == value);
            let mut element = Element::new(key);
            element.is_deleted = says("action", "delete") || says("visible", "false");
            element.place = place(tag, ["lon", "lat"]);
            elements.push(element);
            let shape =
                if kind == "node" { point_at(tag) } else { Shape::Other(KINDS[key.0].into()) };
            rows.push(Row { id, tags: Vec::new(), shape });
        }
        ([_, kind], Step::Close(remark)) if kind == "remark" && osm::is_failure(remark) => {
            failure = Some(cut_short(&format!("its remark is {}", quoted(remark))));
        }
        ([_, kind, .., inner], Step::Open(tag)) if KINDS.contains(&kind.as_str()) => {
            if let Some((element, row)) = elements.last_mut().zip(rows.last_mut()) {
                take_inner(inner, tag, element, row);
            }
        }
        _ => {}
    })?;

    let ((fates, notices), mut sheet) = (osm::settle(&elements), Sheet::default());
    for (Row { id, tags, shape }, fate) in rows.into_iter().zip(fates) {
        let (id, shape) = match fate {
            Fate::Gone => {
                sheet.end(&Shape::None);
                continue;
            }
            Fate::Kept => (id, shape),
            Fate::Centred(centre, other) => (other.or(id), Shape::Point(centre.map(Value::float))),
        };
        id.inspect(|id| sheet.add("id", &typed(id)));
        tags.iter()
            .for_each(|(key, value)| sheet.add_as(&format!("tags.{key}"), &typed(value), true));
        sheet.end(&shape);
    }
    let about = About { format: "osm", noun: "element", has_geometry: true, ..About::default() };
    let mut document = sheet::table(name, vec![sheet], about, limits::unpacked_bytes(text.len()))?;
    document.notices.extend(failure.into_iter().chain(notices));
    Ok(document)
}

fn take_inner(inner: &str, tag: &BytesStart, element: &mut Element, row: &mut Row) {
    let text = |name: &str| attribute(tag, name).unwrap_or_default();
    match inner {
        "tag" => {
            element.tag(&text("k"));
            row.tags.extend(attribute(tag, "k").zip(attribute(tag, "v")));
        }
        "center" => element.place = place(tag, ["lon", "lat"]),
        "nd" => element.members.extend(attribute(tag, "ref").and_then(|id| osm::key("node", &id))),
        "member" => element.members.extend(osm::key(&text("type"), &text("ref"))),
        _ => {}
    }
    for names in [["lon", "lat"], ["minlon", "minlat"], ["maxlon", "maxlat"]] {
        place(tag, names).inspect(|corner| element.bounds.include(corner));
    }
}

fn place(tag: &BytesStart, names: [&str; 2]) -> Option<[f64; 2]> {
    let [x, y] = names.map(|name| attribute(tag, name)?.parse().ok());
    Some([x?, y?])
}
