//! JSON as it comes. `lists` finds what could be the table, and `item` makes a record of each entry.

mod facts;
mod item;
mod lists;
mod osm;
mod skip;
mod value;

use serde_json::value::RawValue;
use tg_base::parallel::{self, GRAIN};

pub(super) use value::{Object, array, scalar};

use super::osm::settle;
use super::records::{About, cut_short};
use super::sheet::{self, Sheet};
use super::{Document, IsEnough};
use crate::NoticeKind::Doubt;
use crate::NoticeKind::Guess;
use crate::flag;
use crate::message;
use crate::message::quoted;
use crate::{ReadOptions, Unit, limits};
use facts::crs_of;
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
fn values(text: &[u8]) -> Result<Vec<&str>, String> {
    let mut values = Vec::new();
    let ends = memchr::memchr_iter(SEPARATOR, text).chain([text.len()]);
    let mut start = 0;
    for end in ends {
        for value in
            serde_json::Deserializer::from_slice(&text[start..end]).into_iter::<&RawValue>()
        {
            if value.is_err() {
                check_depth(&text[start..end])?;
            }
            let value = value.map_err(|error| match start {
                0 => format!("the JSON is not valid: {error}"),
                _ => format!("the JSON is not valid: {error} of value {}", values.len() + 1),
            })?;
            check_depth(value.get().as_bytes())?;
            values.push(value.get());
        }
        start = end + 1;
    }
    Ok(values)
}

/// The features or objects of a collection, an array or a sequence, not yet parsed.
pub(super) fn features(text: &[u8]) -> Result<Vec<&str>, String> {
    Ok(lists::plain(&values(text)?)?.items().to_vec())
}

/// The properties of a feature and its id, or the members of any other object.
pub(super) fn properties(item: &str) -> Object<'_> {
    let object = Object::of(item);
    let Some(mut properties) = object.get("properties").map(Object::of) else { return object };
    properties.0.extend(object.get("id").map(|id| ("id".into(), id)));
    properties
}

/// The list that was asked for by its path, or else each that could be the table, likeliest first. Those of
/// last resort are made only if no other `is_enough`.
pub(super) fn tables(
    file: &str,
    text: &[u8],
    options: &ReadOptions,
    is_enough: IsEnough,
) -> Result<Vec<Document<'static>>, String> {
    let mut lists = lists::all(&values(text)?)?;
    let wanted = options.sheet.as_deref();
    let listed: usize = lists.iter().filter(|list| !list.is_last_resort).map(List::len).sum();
    if let Some(wanted) = wanted {
        lists.extend(lists::inner(&lists));
        let paths = lists.iter().filter(|list| !list.path.is_empty());
        let paths = Vec::from_iter(paths.map(|list| quoted(&list.path))).join(", ");
        lists.retain(|list| paths.is_empty() || list.path.eq_ignore_ascii_case(wanted));
        if lists.is_empty() {
            return Err(format!("there is no list {}; it has {paths}", quoted(wanted)));
        }
    }
    let usual = lists.iter().filter(|list| !list.is_last_resort).count();
    let mut room = limits::unpacked_bytes(text.len());
    let (mut documents, mut failure) = (Vec::new(), None);
    let mut add = |list: &List, documents: &mut Vec<Document<'static>>| {
        let name = match list.path.is_empty() || (usual == 1 && !list.is_last_resort) {
            true => file.to_owned(),
            false => format!("{file}, list {}", quoted(&list.path)),
        };
        match table(&name, list, options, room) {
            Ok(mut document) => {
                room = room.saturating_sub(document.text.len());
                (document.is_last_resort, document.is_part) =
                    (list.is_last_resort, !list.path.is_empty());
                document
                    .notices
                    .extend(list.facts.lack(listed.max(list.len())).map(|says| cut_short(&says)));
                documents.push(document);
            }
            // An object of columns is too wide if it is taken as one of rows, and the other way round.
            Err(problem) if list.is_last_resort || matches!(list.entries, Entries::Keyed(..)) => {
                failure.get_or_insert(problem);
            }
            Err(problem) => return Err(problem),
        }
        Ok(())
    };
    lists
        .iter()
        .filter(|list| !list.is_last_resort)
        .try_for_each(|list| add(list, &mut documents))?;
    if !documents.iter().any(is_enough) {
        let inner = if wanted.is_none() { lists::inner(&lists) } else { Vec::new() };
        let mut others = lists.iter().filter(|list| list.is_last_resort).chain(&inner);
        others.try_for_each(|list| add(list, &mut documents))?;
    }
    let stands_in = |document: &Document| !document.is_last_resort || document.name == file;
    failure.filter(|_| !documents.iter().any(stands_in)).map_or(Ok(documents), Err)
}

fn table(
    name: &str,
    list: &List,
    options: &ReadOptions,
    limit: usize,
) -> Result<Document<'static>, String> {
    let (fates, notices) = osm::elements(list).map(|all| settle(&all)).unwrap_or_default();
    let (style, count) = (Style::of(list, fates), list.len());
    let sheets = parallel::map((0..count).step_by(GRAIN), |first| {
        let (mut sheet, mut name) = (Sheet::default(), String::new());
        (first..count.min(first + GRAIN))
            .for_each(|at| style.write(list, at, &mut sheet, &mut name));
        sheet
    });
    let has_geometry = list.is_features || sheets.iter().any(Sheet::has_geometry);
    let (format, noun) = if has_geometry { ("geojson", "feature") } else { ("json", "object") };
    // PostGIS and ArcGIS state the system in each geometry.
    let first = Object::of(list.items().first().filter(|_| has_geometry).unwrap_or(&""));
    // A member of a site that is called `crs` may be anything, such as the code of a railway station.
    let own = || crs_of(&first).filter(|_| first.get("crs").is_none_or(value::is_object));
    let crs = list.facts.crs.clone().or_else(|| crs_of(&first.inner("geometry"))).or_else(own);
    let may_lack_header = matches!(&list.entries, Entries::Rows(names, _) if !names.is_empty());
    let about = About { format, noun, has_geometry, crs, may_lack_header, ..About::default() };
    let mut document = sheet::table(name, sheets, about, limit)?;
    (document.is_directed, document.notices) =
        (list.facts.is_directed, [notices, document.notices].concat());
    if let Some(unit) =
        list.facts.unit.filter(|&unit| unit != Unit::Metre && options.unit.is_none())
    {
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

fn check_depth(value: &[u8]) -> Result<(), String> {
    let too_deep = || format!("the JSON is nested more than {} deep", limits::DEPTH);
    skip::nested_end(value).map(drop).ok_or_else(too_deep)
}
