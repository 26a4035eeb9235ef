//! The corners of GeoJSON polygons, and the centres of disks among them.

use tg_geom::{ValueError, check_coordinate, check_radius};

use super::json::{Object, array, features, find, properties, scalar};
use super::{bytes, encoding};
use crate::message::quoted;

/// The shapes of a GeoJSON file that has polygons.
pub struct Corners {
    /// `x,y,radius` of every corner and centre, with the digits that they have in the file.
    pub table: String,
    /// The id of each shape, if all have one.
    pub ids: Option<Vec<String>>,
    /// The corners of each shape; 0 for a disk, which has one row.
    pub counts: Vec<usize>,
}

impl Corners {
    /// `None` if the file is not JSON or has no polygon.
    ///
    /// # Errors
    /// If a feature is no simple polygon and no disk.
    pub fn read(file: &[u8]) -> Result<Option<Self>, String> {
        let Ok(text) = encoding::decode(bytes::unpack(file)?, None, &mut Vec::new()) else {
            return Ok(None);
        };
        let Some(json) = find(&text) else { return Ok(None) };
        let items = features(json)?;
        let geometry = |item| Object::of(Object::of(item).get("geometry").unwrap_or(item));
        let kind =
            |geometry: &Object| geometry.get("type").map(scalar).unwrap_or_default().into_owned();
        if !items.iter().any(|&item| kind(&geometry(item)).ends_with("Polygon")) {
            return Ok(None);
        }
        let properties: Vec<Object> = items.iter().map(|item| properties(item)).collect();
        let column = |name: &str| {
            properties.iter().map(|p| Some(scalar(p.get(name)?).into_owned())).collect()
        };
        let ids: Option<Vec<String>> = ["id", "name"].into_iter().find_map(column);
        let mut corners = Self { table: "x,y,radius\n".into(), ids, counts: Vec::new() };
        for ((number, &item), properties) in (1..).zip(&items).zip(&properties) {
            let geometry = geometry(item);
            let added = corners.add(&kind(&geometry), geometry.get("coordinates"), properties);
            added.map_err(|problem| format!("feature {number}: {problem}"))?;
        }
        Ok(Some(corners))
    }

    fn add(
        &mut self,
        kind: &str,
        coordinates: Option<&str>,
        properties: &Object,
    ) -> Result<(), String> {
        let coordinates = coordinates.ok_or("it has no coordinates")?;
        let ring = match kind {
            "Point" => {
                let radius =
                    ["radius", "range", "r"].into_iter().find_map(|name| properties.get(name));
                self.counts.push(0);
                return self.add_row(
                    coordinates,
                    &number(radius.ok_or("a point needs a radius")?, check_radius)?,
                );
            }
            "Polygon" => only(coordinates),
            "MultiPolygon" => only(coordinates).and_then(only),
            _ => return Err(format!("a shape is a Polygon or a Point, not {}", quoted(kind))),
        };
        let ring = ring.and_then(array).filter(|ring| !ring.is_empty());
        let ring = ring.ok_or("a region has one ring: no holes and no separate parts")?;
        self.counts.push(ring.len());
        ring.into_iter().try_for_each(|corner| self.add_row(corner, "0"))
    }

    fn add_row(&mut self, position: &str, radius: &str) -> Result<(), String> {
        let [x, y, ..] = array(position).unwrap_or_default()[..] else {
            return Err(format!("{} is not a position", quoted(position)));
        };
        self.table += &format!(
            "{},{},{radius}\n",
            number(x, check_coordinate)?,
            number(y, check_coordinate)?
        );
        Ok(())
    }
}

/// The one element of an array.
fn only(value: &str) -> Option<&str> {
    array(value).filter(|elements| elements.len() == 1)?.pop()
}

fn number(value: &str, check: fn(f64) -> Result<(), ValueError>) -> Result<String, String> {
    let text = scalar(value).into_owned();
    let checked = check(text.parse().unwrap_or(f64::NAN));
    checked.map_err(|why| format!("{} is {why}", quoted(&text))).map(|()| text)
}
