//! The lists in a JSON file that could be its table. Their column names decide among them later.

use std::borrow::Cow;
use std::collections::HashMap;

use serde_json::value::RawValue;

use super::value::{Object, array, is_array, is_object, scalar};
use crate::Unit;
use crate::input::crs;

/// Each list costs a table, so only this many of the longest are tried.
const LISTS_TRIED: usize = 24;
/// An object with more members holds data, not sections or columns.
const FEW_MEMBERS: usize = 256;
/// The entries of a list that show what the others are like.
const SAMPLE: usize = 20;

pub(super) struct List<'a> {
    /// The keys that lead to it, with dots between them.
    pub path: String,
    pub entries: Entries<'a>,
    /// Whether it is the `features` of a collection.
    pub is_features: bool,
    pub foreign_crs: Option<String>,
    /// The unit that the object around it states.
    pub unit: Option<Unit>,
    /// Whether it counts only if no other list has the columns wanted.
    pub is_last_resort: bool,
}

pub(super) enum Entries<'a> {
    Objects(Vec<&'a RawValue>),
    /// Objects under their ids.
    Keyed(Vec<Cow<'a, str>>, Vec<&'a RawValue>),
    /// Arrays, with the names of their places as far as they are known.
    Rows(Vec<Cow<'a, str>>, Vec<&'a RawValue>),
    /// Named columns of equal length.
    Columns(Vec<(Cow<'a, str>, Vec<&'a RawValue>)>),
}

impl<'a> List<'a> {
    fn new(path: &str, entries: Entries<'a>) -> Self {
        let path = path.to_owned();
        Self {
            path,
            entries,
            is_features: false,
            foreign_crs: None,
            unit: None,
            is_last_resort: false,
        }
    }

    fn last_resort(self) -> Self {
        Self { is_last_resort: true, ..self }
    }

    /// A value for each row; of columns, the first.
    pub fn items(&self) -> &[&'a RawValue] {
        match &self.entries {
            Entries::Objects(items) | Entries::Keyed(_, items) | Entries::Rows(_, items) => items,
            Entries::Columns(columns) => &columns[0].1,
        }
    }

    pub fn len(&self) -> usize {
        self.items().len()
    }
}

/// The entries of all collections and arrays among `values`, and the other values themselves.
pub(super) fn plain<'a>(values: &[&'a RawValue]) -> Result<List<'a>, String> {
    let (mut items, mut list) = (Vec::new(), List::new("", Entries::Objects(Vec::new())));
    for &value in values {
        let object = Object::of(value);
        list.foreign_crs = list.foreign_crs.or_else(|| crs_of(&object));
        let features = collection(&object)?;
        list.is_features |= features.is_some();
        items.extend(features.or_else(|| array(value)).unwrap_or_else(|| vec![value]));
    }
    Ok(List { entries: entries(items, &Object::default()), ..list })
}

/// The features of an object that is a collection of them.
fn collection<'a>(object: &Object<'a>) -> Result<Option<Vec<&'a RawValue>>, String> {
    let is_declared = object.get("type").is_some_and(|kind| scalar(kind) == "FeatureCollection");
    let is_feature = |item: &&RawValue| {
        let item = Object::of(item);
        ["geometry", "properties", "attributes"].iter().any(|key| item.get(key).is_some())
    };
    // A site too may list its "features".
    let is_site = || ["lat", "latitude", "x"].iter().any(|key| object.get(key).is_some());
    match object.get("features").map(array) {
        Some(None) if is_declared => Err("\"features\" is not an array".to_owned()),
        Some(Some(items)) if is_declared || items.first().map_or(!is_site(), is_feature) => {
            Ok(Some(items))
        }
        _ => Ok(None),
    }
}

/// Every list that could be the table, the longest first.
pub(super) fn all<'a>(values: &[&'a RawValue]) -> Result<Vec<List<'a>>, String> {
    let mut lists = Vec::new();
    match *values {
        [value] if is_object(value) => {
            search(value, "", &mut lists)?;
            lists.sort_by_key(|list| (list.is_last_resort, std::cmp::Reverse(list.len())));
            lists.truncate(LISTS_TRIED);
            if !lists.iter().any(|list| list.path.is_empty() && list.len() > 1 || list.is_features)
            {
                // An object alone is one site, or one site under its id.
                let object = Object::of(value);
                let entries = match &object.0[..] {
                    [(key, site)] if is_object(site) => {
                        Entries::Keyed(vec![key.clone()], vec![site])
                    }
                    _ => Entries::Objects(vec![value]),
                };
                let list = List { foreign_crs: crs_of(&object), ..List::new("", entries) };
                lists.push(list.last_resort());
            }
        }
        _ => lists.push(plain(values)?),
    }
    let inner = Vec::from_iter(
        lists.iter().filter(|list| !list.is_last_resort).flat_map(inner_lists).take(LISTS_TRIED),
    );
    lists.extend(inner);
    Ok(lists)
}

/// Adds the lists in and below an object.
fn search<'a>(value: &'a RawValue, path: &str, lists: &mut Vec<List<'a>>) -> Result<(), String> {
    let object = Object::of(value);
    let unit = ["unit", "units"].iter().find_map(|key| Unit::named(&scalar(object.get(key)?)));
    if let Some(features) = collection(&object)? {
        let list = List::new(path, Entries::Objects(features));
        lists.push(List { is_features: true, foreign_crs: crs_of(&object), unit, ..list });
        return Ok(());
    }
    let keyed = keyed(&object);
    let is_keyed = keyed.is_some();
    lists.extend(keyed.map(|entries| List::new(path, entries)));
    if object.0.len() > FEW_MEMBERS {
        return Ok(());
    }
    lists.extend(columns(&object).map(|entries| List::new(path, entries).last_resort()));
    let first = lists.len();
    for (key, member) in &object.0 {
        let path = joined(path, key);
        match array(member) {
            Some(items)
                if items.first().is_some_and(|first| is_object(first) || is_array(first)) =>
            {
                lists.push(List::new(&path, entries(items, &object)));
            }
            None if is_object(member) => search(member, &path, lists)?,
            _ => {}
        }
    }
    // What lies inside one of several alike is seldom the whole table.
    lists[first..].iter_mut().for_each(|list| list.is_last_resort |= is_keyed);
    lists[first..].iter_mut().for_each(|list| list.unit = list.unit.or(unit));
    Ok(())
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Objects, or arrays under the names that `parent` or the first of them gives.
fn entries<'a>(mut items: Vec<&'a RawValue>, parent: &Object<'a>) -> Entries<'a> {
    let names = |value: &'a RawValue| {
        let names = array(value)?;
        let are_texts = names.iter().all(|name| name.get().starts_with('"'));
        are_texts.then(|| Vec::from_iter(names.into_iter().map(scalar)))
    };
    if !items.first().is_some_and(|first| is_array(first)) {
        return Entries::Objects(items);
    }
    let beside =
        ["columns", "fields", "header", "headers"].iter().find_map(|key| names(parent.get(key)?));
    let above = || names(items[0]).inspect(|_| _ = items.remove(0));
    Entries::Rows(beside.or_else(above).unwrap_or_default(), items)
}

/// The members of an object as rows, if they are objects that resemble one another.
fn keyed<'a>(object: &Object<'a>) -> Option<Entries<'a>> {
    let (keys, items): (Vec<_>, Vec<_>) =
        object.0.iter().filter(|member| is_object(member.1)).cloned().unzip();
    let mut uses = HashMap::<Cow<str>, usize>::new();
    for (name, _) in items.iter().take(SAMPLE).flat_map(|item| Object::of(item).0) {
        *uses.entry(name).or_default() += 1;
    }
    let shared = uses.into_values().max().unwrap_or(0);
    // A few plain members, such as a date, may stand among them.
    let is_alike = shared >= 2 && 2 * shared > items.len().min(SAMPLE);
    (is_alike && 2 * items.len() > object.0.len()).then_some(Entries::Keyed(keys, items))
}

/// The members of an object as columns: arrays of one length, or objects with the same keys, which is
/// how pandas writes a table.
fn columns<'a>(object: &Object<'a>) -> Option<Entries<'a>> {
    let (mut columns, mut first_keys) = (Vec::new(), None);
    for (name, member) in object.0.iter().filter(|(_, m)| is_array(m) || is_object(m)) {
        let (keys, values): (Vec<_>, Vec<_>) = match array(member) {
            Some(values) => (Vec::new(), values),
            None => Object::of(member).0.into_iter().unzip(),
        };
        let shape = (keys, values.len());
        let is_like_first = first_keys.as_ref().is_none_or(|first| *first == shape);
        (is_like_first && !values.is_empty()).then_some(())?;
        first_keys.get_or_insert(shape);
        columns.push((name.clone(), values));
    }
    (columns.len() >= 2).then_some(Entries::Columns(columns))
}

/// For each key under which the entries of `list` have lists of their own, those lists as one.
fn inner_lists<'a>(list: &List<'a>) -> Vec<List<'a>> {
    let (Entries::Objects(items) | Entries::Keyed(_, items)) = &list.entries else {
        return Vec::new();
    };
    let has_objects = |value: &RawValue| {
        value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let mut keys = Vec::new();
    for (key, value) in items.iter().take(SAMPLE).flat_map(|item| Object::of(item).0) {
        if has_objects(value) && keys.len() < LISTS_TRIED && !keys.contains(&key) {
            keys.push(key);
        }
    }
    let gather = |key: Cow<str>| {
        let inner = items.iter().filter_map(|item| array(Object::of(item).get(&key)?));
        List::new(&joined(&list.path, &key), Entries::Objects(inner.flatten().collect()))
            .last_resort()
    };
    keys.into_iter().map(gather).collect()
}

/// The foreign reference system that GeoJSON or Esri's JSON gives for a collection.
fn crs_of(object: &Object) -> Option<String> {
    let Some(esri) = object.get("spatialReference").map(Object::of) else {
        return foreign_crs(object.get("crs")?);
    };
    match esri.get("wkid") {
        Some(code) => crs::foreign_name(&scalar(code)),
        None => crs::foreign_wkt(&scalar(esri.get("wkt")?)),
    }
}

/// The name of a reference system in GeoJSON or PROJJSON, unless that is longitude and latitude.
pub(in crate::input) fn foreign_crs(system: &RawValue) -> Option<String> {
    let object = Object::of(system);
    if object.get("type").is_some_and(|kind| scalar(kind) == "GeographicCRS") {
        return system.get().contains("\"grad\"").then(|| "one in grads".to_owned());
    }
    let properties = object.get("properties").map_or(object, Object::of);
    let name = scalar(properties.get("name").or(properties.get("code")).unwrap_or(system));
    if name.ends_with(']') { crs::foreign_wkt(&name) } else { crs::foreign_name(&name) }
}
