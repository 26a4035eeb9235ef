//! One entry of a list as a record: a feature, or any object with its nested members spread out.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::lists::{Entries, List};
use super::value::{Object, array, cell, is_object, scalar};
use crate::input::records::{Cell, Record, Shape, Value};
use crate::limits;

const GEOMETRIES: [&str; 7] = [
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "GeometryCollection",
];

/// What holds for all entries of a list, as its first shows.
pub(super) struct Style {
    /// Whether features have both an id and such a property, and the former names them. Ids such as
    /// `7` or `masts.7` are only what an export has counted.
    pub prefers_feature_id: bool,
    /// The column for the keys of keyed objects.
    key: &'static str,
    /// Whether nested objects stay whole. Those around a list describe it, and are no site.
    is_shallow: bool,
}

impl Style {
    pub fn of(list: &List) -> Self {
        let first = list.items().first().map(|first| Object::of(first)).unwrap_or_default();
        let is_count =
            |id: &str| id.rsplit('.').next().is_some_and(|end| end.parse::<u64>().is_ok());
        let own = first.get("id").map(scalar).filter(|id| !id.is_empty() && !is_count(id));
        let property =
            first.get("properties").and_then(|all| Object::of(all).get("id")).map(scalar);
        let differ = own.zip(property).is_some_and(|(own, property)| own != property);
        let are_row_numbers = matches!(&list.entries, Entries::Keyed(keys, _)
            if keys.iter().zip(0u32..).all(|(key, row)| key.parse() == Ok(row)));
        Self {
            prefers_feature_id: differ && is_feature(&first, list),
            key: if first.get("id").is_some() || are_row_numbers { "key" } else { "id" },
            is_shallow: list.is_last_resort
                && list.path.is_empty()
                && list.len() == 1
                && first.0.iter().any(|member| {
                    array(member.1).is_some_and(|items| items.len() > 1 && is_object(items[0]))
                }),
        }
    }

    pub fn record<'a>(&self, list: &'a List<'a>, at: usize) -> Record<'a> {
        let mut record = Record::default();
        match &list.entries {
            Entries::Objects(items) => self.add_object(&mut record, Object::of(items[at]), list),
            Entries::Keyed(keys, items) => {
                record.add(self.key, Value::Text(Cow::Borrowed(&keys[at])));
                self.add_object(&mut record, Object::of(items[at]), list);
            }
            Entries::Rows(names, rows) => {
                for (place, value) in array(rows[at]).into_iter().flatten().enumerate() {
                    let number = || (place + 1).to_string().into();
                    let name = names.get(place).map_or_else(number, |name| Cow::Borrowed(&**name));
                    self.add(&mut record, name, value, false);
                }
            }
            Entries::Columns(columns) => {
                for (name, values) in columns {
                    self.add(&mut record, Cow::Borrowed(name), values[at], false);
                }
            }
        }
        record
    }

    fn add_object<'a>(&self, record: &mut Record<'a>, object: Object<'a>, list: &List) {
        if is_feature(&object, list) {
            return self.add_feature(record, &object);
        }
        let geometry = object.get("geometry").and_then(|geometry| shape(&Object::of(geometry)));
        record.shape = geometry.or_else(|| shape(&object)).unwrap_or_default();
        for (name, value) in &object.0 {
            let is_drawn = matches!(&**name, "geometry" | "coordinates");
            // Overpass gives a way or a relation a centre, in place of the position of a node.
            let is_centre =
                name == "center" && object.get("lat").is_none() && object.get("type").is_some();
            if (name == "properties" || is_centre) && is_object(value) {
                for (key, value) in Object::of(value).0 {
                    let is_taken = object.get(&key).is_some();
                    let name = if is_taken { format!("{name}.{key}").into() } else { key };
                    self.add(record, name, value, false);
                }
            } else if !is_drawn || matches!(record.shape, Shape::None) {
                self.add(record, name.clone(), value, false);
            }
        }
    }

    fn add_feature<'a>(&self, record: &mut Record<'a>, feature: &Object<'a>) {
        let properties = feature.get("properties").or(feature.get("attributes"));
        let properties = properties.map(Object::of).unwrap_or_default();
        let id =
            feature.get("id").filter(|_| self.prefers_feature_id || properties.get("id").is_none());
        for (name, value) in properties.0 {
            let is_beaten = self.prefers_feature_id && name.eq_ignore_ascii_case("id");
            self.add(record, if is_beaten { "id property".into() } else { name }, value, false);
        }
        id.inspect(|id| record.add("id", cell(id)));
        let geometry = feature.get("geometry").map(Object::of).unwrap_or_default();
        record.shape = shape(&geometry).unwrap_or_else(|| esri_shape(&geometry));
    }

    /// Adds a value, or each member of an object under a dotted name.
    fn add<'a>(
        &self,
        record: &mut Record<'a>,
        name: Cow<'a, str>,
        value: &'a RawValue,
        is_nested: bool,
    ) {
        // The Things Stack keeps a gateway's location with its first antenna.
        let antenna = (name == "antennas").then(|| array(value)?.first().copied()).flatten();
        let object = Object::of(antenna.unwrap_or(value));
        let is_whole = self.is_shallow || object.0.is_empty() || name.len() > limits::NAME_BYTES;
        let value = match shape(&object) {
            Some(Shape::Point([x, y])) => {
                Value::Text(format!("POINT ({} {})", x.text(), y.text()).into())
            }
            // An empty object in one row must not add a column beside the dotted ones of the others.
            _ if object.0.is_empty() && is_object(value) => return,
            None if !is_whole => {
                for (key, member) in object.0 {
                    self.add(record, format!("{name}.{key}").into(), member, true);
                }
                return;
            }
            _ => cell(value),
        };
        record.cells.push(Cell { name, value, is_nested });
    }
}

fn is_feature(object: &Object, list: &List) -> bool {
    let has_parts = || {
        let is_geometry = |value: &RawValue| shape(&Object::of(value)).is_some();
        object.get("properties").is_some() && object.get("geometry").is_some_and(is_geometry)
    };
    list.is_features && shape(object).is_none()
        || object.get("type").is_some_and(|kind| scalar(kind) == "Feature")
        || has_parts()
}

/// The shape of a GeoJSON geometry, if the object is one.
fn shape<'a>(geometry: &Object<'a>) -> Option<Shape<'a>> {
    let kind = scalar(geometry.get("type")?);
    let kind = *GEOMETRIES.iter().find(|known| known.eq_ignore_ascii_case(&kind))?;
    let mut parts =
        array(geometry.get("coordinates").or(geometry.get("geometries"))?).unwrap_or_default();
    match (kind, &parts[..]) {
        ("Point", _) => {}
        ("MultiPoint", &[only]) => parts = array(only).unwrap_or_default(),
        ("GeometryCollection", &[only]) => return shape(&Object::of(only)),
        _ => return Some(Shape::Other(kind.into())),
    }
    // Half a position is a bad row, and none is no position.
    let coordinate =
        |axis: usize| parts.get(axis).map_or(Value::Text("".into()), |value| cell(value));
    Some(Shape::Point([0, 1].map(coordinate)))
}

fn esri_shape<'a>(geometry: &Object<'a>) -> Shape<'a> {
    let kinds = [("rings", "Polygon"), ("paths", "LineString"), ("points", "MultiPoint")];
    let kind = kinds.iter().find(|kind| geometry.get(kind.0).is_some()).map(|kind| kind.1.into());
    match (geometry.get("x").zip(geometry.get("y")), kind.or(geometry.get("type").map(scalar))) {
        (Some((x, y)), _) => Shape::Point([x, y].map(cell)),
        (None, Some(kind)) => Shape::Other(kind),
        (None, None) => Shape::Point(["", ""].map(|text| Value::Text(text.into()))),
    }
}
