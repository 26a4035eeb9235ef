//! The elements of OpenStreetMap in Overpass's JSON.

use super::lists::{Entries, List};
use super::value::{Object, Parts, scalar};
use crate::input::osm::{Element, key};

/// The members that say where a way or a relation lies, for which its centre stands.
pub(super) const OUTLINES: [&str; 3] = ["center", "bounds", "geometry"];

/// The element of each entry, if all are such.
pub(super) fn elements(list: &List) -> Option<Vec<Element>> {
    let Entries::Objects(items) = &list.entries else { return None };
    items.iter().map(|item| element(&Object::of(item))).collect()
}

fn element(object: &Object) -> Option<Element> {
    let mut element = Element::new(key(&object.text("type"), &object.text("id"))?);
    let each = |name: &str| Parts::of(object.get(name).unwrap_or_default());
    element.is_deleted =
        object.get("visible") == Some("false") || object.text("action") == "delete";
    element.place =
        place(object, ["lon", "lat"]).or_else(|| place(&object.inner("center"), ["lon", "lat"]));
    object.inner("tags").0.iter().for_each(|(key, _)| element.tag(key));
    element.members.extend(each("nodes").filter_map(|id| key("node", &scalar(id))));
    for member in each("members").map(Object::of) {
        element.members.extend(key(&member.text("type"), &member.text("ref")));
    }
    let bounds = object.inner("bounds");
    let corners = [["minlon", "minlat"], ["maxlon", "maxlat"]].map(|names| place(&bounds, names));
    let points = each("geometry").map(|point| place(&Object::of(point), ["lon", "lat"]));
    corners.into_iter().chain(points).flatten().for_each(|corner| element.bounds.include(&corner));
    Some(element)
}

fn place(object: &Object, names: [&str; 2]) -> Option<[f64; 2]> {
    let [x, y] = names.map(|name| object.text(name).parse().ok());
    Some([x?, y?])
}
