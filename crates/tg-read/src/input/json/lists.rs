//! The lists in a JSON file that could be its table. Their column names decide among them later.

use std::borrow::Cow;
use std::collections::HashMap;

use super::facts::Facts;
use super::value::{Object, array, first, is_array, is_object, scalar};
use crate::limits;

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
    pub facts: Facts,
    /// Whether it counts only if no other list has the columns wanted.
    pub is_last_resort: bool,
}

pub(super) enum Entries<'a> {
    Objects(Vec<&'a str>),
    /// Objects under their ids.
    Keyed(Vec<Cow<'a, str>>, Vec<&'a str>),
    /// Arrays, with the names of their places as far as they are known.
    Rows(Vec<Cow<'a, str>>, Vec<&'a str>),
    /// Named columns of equal length.
    Columns(Vec<(Cow<'a, str>, Vec<&'a str>)>),
}

impl<'a> List<'a> {
    fn new(path: &str, entries: Entries<'a>, facts: &Facts) -> Self {
        Self {
            path: path.to_owned(),
            entries,
            is_features: false,
            facts: facts.clone(),
            is_last_resort: false,
        }
    }

    fn last_resort(self) -> Self {
        Self { is_last_resort: true, ..self }
    }

    /// A value for each row; of columns, the first.
    pub fn items(&self) -> &[&'a str] {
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
pub(super) fn plain<'a>(values: &[&'a str]) -> Result<List<'a>, String> {
    let (mut items, mut list) =
        (Vec::new(), List::new("", Entries::Objects(Vec::new()), &Facts::default()));
    for &value in values {
        let object = Object::of(value);
        let features = collection(&object)?;
        if features.is_some() {
            list.facts = list.facts.within(&object);
        }
        list.is_features |= features.is_some();
        items.extend(features.or_else(|| array(value)).unwrap_or_else(|| vec![value]));
    }
    Ok(List { entries: entries(items, &Object::default()), ..list })
}

/// The features of an object that is a collection of them.
fn collection<'a>(object: &Object<'a>) -> Result<Option<Vec<&'a str>>, String> {
    let is_declared = object.get("type").is_some_and(|kind| scalar(kind) == "FeatureCollection");
    let is_feature = |item: &&str| {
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
pub(super) fn all<'a>(values: &[&'a str]) -> Result<Vec<List<'a>>, String> {
    let mut lists = Vec::new();
    match *values {
        [value] if is_object(value) => {
            let object = Object::of(value);
            search(&object, "", &Facts::default(), &mut lists)?;
            lists.sort_by_key(|list| (list.is_last_resort, std::cmp::Reverse(list.len())));
            lists.truncate(LISTS_TRIED);
            let is_taken = |list: &List| list.path.is_empty() && list.len() > 1 || list.is_features;
            if !lists.iter().any(is_taken) && (lists.is_empty() || value.len() <= limits::ROW_BYTES)
            {
                // An object alone is one site, or one site under its id.
                let entries = match &object.0[..] {
                    [(key, site)] if is_object(site) => {
                        Entries::Keyed(vec![key.clone()], vec![site])
                    }
                    _ => Entries::Objects(vec![value]),
                };
                lists.push(List::new("", entries, &Facts::default()).last_resort());
            }
        }
        _ => lists.push(plain(values)?),
    }

    Ok(lists)
}

/// Adds the lists in and below an object.
fn search<'a>(
    object: &Object<'a>,
    path: &str,
    outer: &Facts,
    lists: &mut Vec<List<'a>>,
) -> Result<(), String> {
    let facts = if object.0.len() > FEW_MEMBERS { outer } else { &outer.within(object) };
    if let Some(features) = collection(object)? {
        lists
            .push(List { is_features: true, ..List::new(path, Entries::Objects(features), facts) });
        return Ok(());
    }
    let keyed = keyed(object);
    let is_keyed = keyed.is_some();
    lists.extend(keyed.map(|entries| List::new(path, entries, facts)));
    if object.0.len() > FEW_MEMBERS {
        return Ok(());
    }
    lists.extend(columns(object).map(|entries| List::new(path, entries, facts).last_resort()));
    let start = lists.len();
    for (key, member) in &object.0 {
        let path = joined(path, key);
        if is_object(member) {
            search(&Object::of(member), &path, facts, lists)?;
        } else if first(member).is_some_and(|first| is_object(first) || is_array(first)) {
            lists.push(List::new(&path, entries(array(member).unwrap_or_default(), object), facts));
        }
    }
    // What lies inside one of several alike is seldom the whole table.
    lists[start..].iter_mut().for_each(|list| list.is_last_resort |= is_keyed);

    Ok(())
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Objects, or arrays under the names that `parent` or the first of them gives.
fn entries<'a>(mut items: Vec<&'a str>, parent: &Object<'a>) -> Entries<'a> {
    let names = |value: &'a str| {
        let names = array(value)?;
        let are_texts = names.iter().all(|name| name.starts_with('"'));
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
    (items.len() >= 2).then_some(())?;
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
    let members = object.0.iter().filter(|(_, member)| is_array(member) || is_object(member));
    // Most objects fail here, before a long list in them is taken apart.
    let kind = is_array(members.clone().next()?.1);
    let is_mixed = members.clone().any(|member| is_array(member.1) != kind);
    (members.clone().count() >= 2 && !is_mixed).then_some(())?;
    let (mut columns, mut first_keys) = (Vec::new(), None);
    for (name, member) in members {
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
    Some(Entries::Columns(columns))
}

/// For each key under which the entries of a list have lists of their own, those lists as one.
pub(super) fn inner<'a>(lists: &[List<'a>]) -> Vec<List<'a>> {
    lists
        .iter()
        .filter(|list| !list.is_last_resort)
        .flat_map(inner_lists)
        .take(LISTS_TRIED)
        .collect()
}

fn inner_lists<'a>(list: &List<'a>) -> Vec<List<'a>> {
    let (Entries::Objects(items) | Entries::Keyed(_, items)) = &list.entries else {
        return Vec::new();
    };
    let has_objects = |value: &str| first(value).is_some_and(is_object);
    let mut keys = Vec::new();
    for (key, value) in items.iter().take(SAMPLE).flat_map(|item| Object::of(item).0) {
        if has_objects(value) && keys.len() < LISTS_TRIED && !keys.contains(&key) {
            keys.push(key);
        }
    }
    let gather = |key: Cow<str>| {
        let inner = items.iter().filter_map(|item| array(Object::of(item).get(&key)?));
        List::new(
            &joined(&list.path, &key),
            Entries::Objects(inner.flatten().collect()),
            &list.facts,
        )
        .last_resort()
    };
    keys.into_iter().map(gather).collect()
}
