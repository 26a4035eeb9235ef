//! JSON as it comes. `lists` finds what could be the table, and `item` makes a record of each entry.

mod item;
mod lists;
mod value;

use serde_json::value::RawValue;
use tg_base::parallel::{self, GRAIN};

#[cfg(feature = "parquet")]
pub(super) use lists::foreign_crs;
pub(super) use value::{Object, array, scalar};

use super::Document;
use super::records::{self, About, Record};
use crate::NoticeKind::Doubt;
use crate::NoticeKind::Guess;
use crate::flag;
use crate::message;
use crate::message::quoted;
use crate::{Unit, limits};
use item::Style;
use lists::{Entries, List};

/// Begins each value of a sequence in RFC 7464 and RFC 8142.
const SEPARATOR: u8 = 0x1e;

/// What `meshtastic --info` prints before its nodes, and how far into a file that is looked for.
const MESHTASTIC: &[u8] = b"Nodes in mesh: {";
const MESHTASTIC_WITHIN: usize = 8192;

/// The JSON in `text`, without comments or a code fence above it. A header such as `[id],[x]` is none.
pub(super) fn find(mut text: &[u8]) -> Option<&[u8]> {
    while text.starts_with(b"//") || text.starts_with(b"```") {
        text = text[memchr::memchr2(b'\n', b'\r', text)?..].trim_ascii();
        text = text.strip_suffix(b"```").unwrap_or(text);
    }
    let mut marks = text.iter().filter(|&&byte| !byte.is_ascii_whitespace() && byte != SEPARATOR);
    match (marks.next(), marks.next()) {
        (Some(b'{'), _) | (Some(b'['), Some(b'{' | b'[' | b']')) => Some(text),
        _ => in_meshtastic_report(text),
    }
}

fn in_meshtastic_report(text: &[u8]) -> Option<&[u8]> {
    let at = memchr::memmem::find(&text[..text.len().min(MESHTASTIC_WITHIN)], MESHTASTIC)?;
    let rest =
        matches!(text[..at], [] | [.., b'\n']).then(|| &text[at + MESHTASTIC.len() - 1..])?;
    let first = serde_json::Deserializer::from_slice(rest).into_iter::<&RawValue>().next()?;
    Some(first.map_or(rest, |nodes| nodes.get().as_bytes()))
}

/// The values that follow one another in `text`.
fn values(text: &[u8]) -> Result<Vec<&RawValue>, String> {
    check_depth(text)?;
    let mut values = Vec::new();
    let ends = memchr::memchr_iter(SEPARATOR, text).chain([text.len()]);
    let mut start = 0;
    for end in ends {
        for value in serde_json::Deserializer::from_slice(&text[start..end]).into_iter() {
            values.push(value.map_err(|error| match start {
                0 => format!("the JSON is not valid: {error}"),
                _ => format!("the JSON is not valid: {error} of value {}", values.len() + 1),
            })?);
        }
        start = end + 1;
    }
    Ok(values)
}

/// The features or objects of a collection, an array or a sequence, not yet parsed.
pub(super) fn features(text: &[u8]) -> Result<Vec<&RawValue>, String> {
    Ok(lists::plain(&values(text)?)?.items().to_vec())
}

/// The properties of a feature and its id, or the members of any other object.
pub(super) fn properties(item: &RawValue) -> Object<'_> {
    let object = Object::of(item);
    let Some(mut properties) = object.get("properties").map(Object::of) else { return object };
    properties.0.extend(object.get("id").map(|id| ("id".into(), id)));
    properties
}

/// The list that was asked for by its path, or else each that could be the table, likeliest first.
pub(super) fn tables(
    file: &str,
    text: &[u8],
    wanted: Option<&str>,
) -> Result<Vec<Document<'static>>, String> {
    let mut lists = lists::all(&values(text)?)?;
    if let Some(wanted) = wanted.filter(|_| lists.iter().any(|list| !list.path.is_empty())) {
        let paths = lists.iter().filter(|list| !list.path.is_empty());
        let paths = Vec::from_iter(paths.map(|list| quoted(&list.path))).join(", ");
        lists.retain(|list| list.path.eq_ignore_ascii_case(wanted));
        if lists.is_empty() {
            return Err(format!("there is no list {}; it has {paths}", quoted(wanted)));
        }
    }
    let is_alone = lists.iter().filter(|list| !list.is_last_resort).count() == 1;
    let mut room = limits::unpacked_bytes(text.len());
    let (mut documents, mut failure) = (Vec::new(), None);
    for list in lists {
        let name = match list.path.is_empty() || (is_alone && !list.is_last_resort) {
            true => file.to_owned(),
            false => format!("{file}, list {}", quoted(&list.path)),
        };
        match table(&name, &list, room) {
            Ok(document) => {
                room = room.saturating_sub(document.text.len());
                let (is_last_resort, is_part) = (list.is_last_resort, !list.path.is_empty());
                documents.push(Document { is_last_resort, is_part, ..document });
            }
            // An object of columns is too wide if it is taken as one of rows, and the other way round.
            Err(problem) if list.is_last_resort || matches!(list.entries, Entries::Keyed(..)) => {
                failure = failure.or(Some(problem));
            }
            Err(problem) => return Err(problem),
        }
    }
    let stands_in = |document: &Document| !document.is_last_resort || document.name == file;
    failure.filter(|_| !documents.iter().any(stands_in)).map_or(Ok(documents), Err)
}

fn table(name: &str, list: &List, limit: usize) -> Result<Document<'static>, String> {
    let style = Style::of(list);
    let count = list.len();
    let parts = parallel::map((0..count).step_by(GRAIN), |first| {
        Vec::from_iter((first..count.min(first + GRAIN)).map(|at| style.record(list, at)))
    });
    let records: Vec<Record> = parts.into_iter().flatten().collect();
    let has_geometry = list.is_features
        || records.iter().any(|record| !matches!(record.shape, records::Shape::None));
    let (format, noun) = if has_geometry { ("geojson", "feature") } else { ("json", "object") };
    let foreign_crs = list.foreign_crs.clone();
    let about = About { format, noun, has_geometry, foreign_crs, ..About::default() };
    let mut document = records::table(name, &records, about, limit)?;
    if let Some(unit) = list.unit.filter(|&unit| unit != Unit::Metre) {
        document.notice(
            Doubt,
            message!(
                "it gives {unit} as a unit outside its list, where tg does not look for one; \
             ranges with no unit of their own need ",
                flag::UNIT.with(unit)
            ),
        );
    }
    if style.prefers_feature_id {
        let notice = "the features have ids of their own, so the property of that name is the \
                      column \"id property\"";
        document.notice(Guess, notice);
    }
    Ok(document)
}

fn check_depth(text: &[u8]) -> Result<(), String> {
    let (mut depth, mut in_string, mut bytes) = (0usize, false, text.iter());
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) if depth == limits::DEPTH => {
                return Err(format!("the JSON is nested more than {depth} deep"));
            }
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
