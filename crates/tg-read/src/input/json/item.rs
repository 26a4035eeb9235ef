//! One entry of a list as a record: a feature, or any object with its nested members spread out.

use std::borrow::Cow;

use super::lists::{Entries, List};
use super::osm::OUTLINES;
use super::value::{Object, Parts, array, cell, first, is_object, scalar};
use crate::input::osm::Fate;
use crate::input::records::{Shape, Value};
use crate::input::sheet::Sheet;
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
    /// That of each entry, if they are elements of OpenStreetMap.
    fates: Vec<Fate>,
}

impl Style {
    pub fn of(list: &List, fates: Vec<Fate>) -> Self {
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
            fates,
            prefers_feature_id: differ && is_feature(&first, list),
            key: if first.get("id").is_some() || are_row_numbers { "key" } else { "id" },
            is_shallow: list.is_last_resort
                && list.path.is_empty()
                && list.len() == 1
                && first.0.iter().any(|member| {
                    super::value::first(member.1).is_some_and(is_object)
                        && Parts::of(member.1).nth(1).is_some()
                }),
        }
    }

    /// Adds entry `at` to `sheet`. `name` is room for the names of its cells.
    pub fn write(&self, list: &List, at: usize, sheet: &mut Sheet, name: &mut String) {
        let mut writer = Writer { style: self, sheet, name };
        let mut shape = Shape::None;
        match (&list.entries, self.fates.get(at)) {
            (_, Some(Fate::Gone)) => {}
            (Entries::Objects(items), fate) => {
                shape = writer.add_object(Object::of(items[at]), list);
                if let Some(Fate::Centred(centre, id)) = fate {
                    id.iter().for_each(|id| sheet.add("id", &Value::Text(id.into())));
                    sheet.add("lat", &Value::float(centre[1]));
                    sheet.add("lon", &Value::float(centre[0]));
                }
            }
            (Entries::Keyed(keys, items), _) => {
                writer.sheet.add(self.key, &Value::Text(Cow::Borrowed(&keys[at])));
                shape = writer.add_object(Object::of(items[at]), list);
            }
            (Entries::Rows(names, rows), _) => {
                for (place, value) in array(rows[at]).into_iter().flatten().enumerate() {
                    match names.get(place) {
                        Some(name) => writer.add(name, value),
                        None => writer.add(&(place + 1).to_string(), value),
                    }
                }
            }
            (Entries::Columns(columns), _) => {
                columns.iter().for_each(|(name, values)| writer.add(name, values[at]));
            }
        }
        sheet.end(&shape);
    }
}

struct Writer<'w> {
    style: &'w Style,
    sheet: &'w mut Sheet,
    /// The dotted name of the value at hand.
    name: &'w mut String,
}

impl Writer<'_> {
    fn add_object<'a>(&mut self, object: Object<'a>, list: &List) -> Shape<'a> {
        if is_feature(&object, list) {
            return self.add_feature(&object);
        }
        let own = shape(&object.inner("geometry")).or_else(|| shape(&object));
        for (name, value) in &object.0 {
            let is_drawn = matches!(&**name, "geometry" | "coordinates") && own.is_some();
            if name == "properties" && is_object(value) {
                for (key, value) in Object::of(value).0 {
                    match object.get(&key) {
                        Some(_) => self.add(&format!("{name}.{key}"), value),
                        None => self.add(&key, value),
                    }
                }
            } else if !is_drawn && (self.style.fates.is_empty() || !OUTLINES.contains(&&**name)) {
                self.add(name, value);
            }
        }
        own.unwrap_or_default()
    }

    fn add_feature<'a>(&mut self, feature: &Object<'a>) -> Shape<'a> {
        let prefers_own = self.style.prefers_feature_id;
        let properties = feature.get("properties").or(feature.get("attributes"));
        let properties = properties.map(Object::of).unwrap_or_default();
        let id = feature.get("id").filter(|_| prefers_own || properties.get("id").is_none());
        for (name, value) in &properties.0 {
            let is_beaten = prefers_own && name.eq_ignore_ascii_case("id");
            self.add(if is_beaten { "id property" } else { name }, value);
        }
        id.inspect(|id| self.sheet.add("id", &cell(id)));
        let geometry = feature.inner("geometry");
        shape(&geometry).unwrap_or_else(|| esri_shape(&geometry))
    }

    fn add(&mut self, name: &str, value: &str) {
        self.name.clear();
        self.name.push_str(name);
        self.spread(value, false);
    }

    /// Adds a value, or each member of an object under a dotted name.
    fn spread(&mut self, value: &str, is_nested: bool) {
        // The Things Stack keeps a gateway's location with its first antenna.
        let inside = if self.name == "antennas" { first(value).unwrap_or(value) } else { value };
        if !is_object(inside) {
            return self.sheet.add_as(self.name, &cell(value), is_nested);
        }
        let object = Object::of(inside);
        let is_whole =
            self.style.is_shallow || object.0.is_empty() || self.name.len() > limits::NAME_BYTES;
        let value = match shape(&object) {
            Some(Shape::Point([x, y])) => {
                Value::Text(format!("POINT ({} {})", x.text(), y.text()).into())
            }
            // An empty object in one row must not add a column beside the dotted ones of the others.
            _ if object.0.is_empty() && is_object(value) => return,
            None if !is_whole => {
                let length = self.name.len();
                for (key, member) in &object.0 {
                    self.name.push('.');
                    self.name.push_str(key);
                    self.spread(member, true);
                    self.name.truncate(length);
                }
                return;
            }
            _ => cell(value),
        };
        self.sheet.add_as(self.name, &value, is_nested);
    }
}

fn is_feature(object: &Object, list: &List) -> bool {
    let has_parts = || {
        let is_geometry = |value: &str| shape(&Object::of(value)).is_some();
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
