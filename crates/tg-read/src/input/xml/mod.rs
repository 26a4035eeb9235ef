//! KML, GPX and OpenStreetMap's XML as records. No entity of the file's own is ever expanded.

mod gpx;
mod kml;
mod osm;

use quick_xml::Reader;
use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

pub(super) use gpx::gpx;
pub(super) use kml::kml;
pub(super) use osm::osm;

use super::records::{Shape, Value};
use crate::{Unit, limits};

enum Step<'a> {
    Open(&'a BytesStart<'a>),
    /// With the text since the last tag, which for a leaf is all of its text.
    Close(&'a str),
}

/// Gives `visit` each step, with the names from the root down to its element, without their prefixes.
fn walk(text: &[u8], visit: &mut dyn FnMut(&[String], Step)) -> Result<(), String> {
    let invalid = |at: u64, why: &dyn std::fmt::Display| {
        let line = 1 + memchr::memchr_iter(b'\n', &text[..text.len().min(at as usize)]).count();
        format!(
            "the XML is not valid on line {line}: {}",
            crate::message::excerpt(&why.to_string())
        )
    };
    let mut reader = Reader::from_str(str::from_utf8(text).map_err(|why| invalid(0, &why))?);
    // People write a bare `&` in names.
    (reader.config_mut().expand_empty_elements, reader.config_mut().allow_dangling_amp) =
        (true, true);
    let (mut path, mut content) = (Vec::new(), String::new());
    loop {
        match reader.read_event().map_err(|why| invalid(reader.error_position(), &why))? {
            Event::Start(_) if path.len() == limits::DEPTH => {
                return Err(format!("the XML is nested more than {} deep", limits::DEPTH));
            }
            Event::Start(tag) => {
                path.push(tag.local_name().as_ref().to_owned());
                visit(&path, Step::Open(&tag));
                content.clear();
            }
            Event::End(_) => {
                visit(&path, Step::Close(content.trim()));
                content.clear();
                path.pop();
            }
            Event::Text(text) => content += &text.xml10_content(),
            Event::CData(text) => content += &text.xml10_content(),
            Event::GeneralRef(name) => {
                match (name.resolve_char_ref(), resolve_predefined_entity(&name)) {
                    (Ok(Some(letter)), _) => content.push(letter),
                    (_, Some(letter)) => content += letter,
                    _ => content.extend(["&", &name, ";"]),
                }
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err(invalid(text.len() as u64, &"the file is cut short")),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.as_ref() == name)?;
    Some(unescape(&found.value).as_deref().unwrap_or(&found.value).trim().to_owned())
}

/// The point of an element with the attributes `lon` and `lat`.
fn point_at(tag: &BytesStart) -> Shape<'static> {
    Shape::Point(["lon", "lat"].map(|name| Value::number(attribute(tag, name).unwrap_or_default())))
}

/// `text`, with a `unit` that the file states beside it if it is a bare number.
fn measured(text: &str, unit: Option<Unit>) -> Value<'static> {
    let is_bare = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,eE".contains(&byte));
    match unit.filter(|_| is_bare && text.ends_with(|last: char| last.is_ascii_digit())) {
        Some(unit) => typed(&format!("{text} {unit}")),
        None => typed(text),
    }
}

fn typed(text: &str) -> Value<'static> {
    Value::Text(text.to_owned().into())
}
