//! PROJJSON, as GeoParquet has it. It is well-known text in another syntax, so it is rewritten as that.

use serde_json::Value;

use super::{System, wkt};
use crate::Error;

pub(super) fn system(text: &str) -> System {
    let all: Value = serde_json::from_str(text).unwrap_or_default();
    let mut own = &all;
    while let Some(inner) = own.get("source_crs").or(own.pointer("/components/0")) {
        own = inner;
    }
    let (name, code) = (own["name"].as_str().unwrap_or_default(), code(own));
    let keyword = match own["type"].as_str() {
        Some("ProjectedCRS") => "PROJCRS",
        Some("GeographicCRS" | "GeodeticCRS") => "GEODCRS",
        Some("EngineeringCRS") => "ENGCRS",
        _ => "",
    };
    match code {
        _ if !keyword.is_empty() && own.get("coordinate_system").is_some() => {
            wkt::system(&crs(keyword, own))
        }
        Some(code) => System::of_code(code),
        None => System::unknown(name, Error::Unreadable("its PROJJSON describes no system".into())),
    }
}

fn code(object: &Value) -> Option<u32> {
    let id = object.get("id").or(object.pointer("/ids/0"))?;
    match (id["authority"].as_str()?, &id["code"]) {
        ("EPSG", Value::String(code)) => code.parse().ok(),
        ("EPSG", code) => code.as_u64()?.try_into().ok(),
        ("OGC", code) if code == "CRS84" => Some(4326),
        _ => None,
    }
}

/// `KEYWORD["name",…]`, with the object's code at the end. Each of `inside` begins with a comma, or is empty.
fn node(keyword: &str, object: &Value, inside: &[String]) -> String {
    let name = object["name"].as_str().unwrap_or_default().replace('"', "'");
    let id = code(object).map(|code| format!(",ID[\"EPSG\",{code}]")).unwrap_or_default();
    format!("{keyword}[\"{name}\"{}{id}]", inside.concat())
}

/// The member `key` as a node, after a comma, or nothing if there is none.
fn member(keyword: &str, object: &Value, key: &str, inside: fn(&Value) -> Vec<String>) -> String {
    object.get(key).map(|own| format!(",{}", node(keyword, own, &inside(own)))).unwrap_or_default()
}

fn crs(keyword: &str, system: &Value) -> String {
    let datum = system.get("datum").unwrap_or(&system["datum_ensemble"]);
    let shape = member("ELLIPSOID", datum, "ellipsoid", ellipsoid);
    let conversion = |own: &Value| {
        let parameter = |one: &Value| format!(",{}", node("PARAMETER", one, &[measure(one, "")]));
        let parameters = own["parameters"].as_array().into_iter().flatten().map(parameter);
        [member("METHOD", own, "method", |_| Vec::new())].into_iter().chain(parameters).collect()
    };
    let axis = |one: &Value| {
        let direction =
            one["direction"].as_str().filter(|word| word.chars().all(char::is_alphabetic));
        format!(",AXIS[\"\",{}{}]", direction.unwrap_or("unspecified"), unit(&one["unit"]))
    };
    let axes = &system["coordinate_system"];
    let subtype = if axes["subtype"] == "Cartesian" { "Cartesian" } else { "ellipsoidal" };
    node(
        keyword,
        system,
        &[
            // A system has one of these as its base only once, so a damaged text cannot nest further.
            system
                .get("base_crs")
                .filter(|_| keyword == "PROJCRS")
                .map(|base| format!(",{}", crs("BASEGEOGCRS", base)))
                .unwrap_or_default(),
            if datum.is_null() {
                String::new()
            } else {
                format!(",{}", node("DATUM", datum, &[shape]))
            },
            member("PRIMEM", datum, "prime_meridian", |own| {
                vec![measure(&own["longitude"], "degree")]
            }),
            member("CONVERSION", system, "conversion", conversion),
            format!(",CS[{subtype},2]"),
            axes["axis"].as_array().into_iter().flatten().take(2).map(axis).collect(),
        ],
    )
}

fn ellipsoid(shape: &Value) -> Vec<String> {
    let metres = |key: &str| {
        let factor = shape[key]["unit"]["conversion_factor"].as_f64().unwrap_or(1.0);
        Some(shape.get(key)?.get("value").unwrap_or(&shape[key]).as_f64()? * factor)
    };
    let major = metres("semi_major_axis").or(metres("radius")).unwrap_or(0.0);
    let of_minor = metres("semi_minor_axis")
        .filter(|&minor| minor < major)
        .map(|minor| major / (major - minor));
    vec![format!(",{major},{}", shape["inverse_flattening"].as_f64().or(of_minor).unwrap_or(0.0))]
}

/// A bare number, which is in the unit `usual`, or an object with a value and a unit.
fn measure(measure: &Value, usual: &str) -> String {
    let value = measure.get("value").unwrap_or(measure).as_f64().unwrap_or(0.0);
    format!(",{value}{}", unit(measure.get("unit").unwrap_or(&usual.into())))
}

fn unit(unit: &Value) -> String {
    let (keyword, factor) =
        match (unit.as_str().or(unit["type"].as_str()), unit["conversion_factor"].as_f64()) {
            (Some("metre"), _) => ("LENGTHUNIT", 1.0),
            (Some("degree"), _) => ("ANGLEUNIT", 1f64.to_radians()),
            (Some("LinearUnit"), Some(factor)) => ("LENGTHUNIT", factor),
            (Some("AngularUnit"), Some(factor)) => ("ANGLEUNIT", factor),
            (Some("ScaleUnit"), Some(factor)) => ("SCALEUNIT", factor),
            _ => return String::new(),
        };
    let name = unit.as_str().or(unit["name"].as_str()).unwrap_or_default().replace('"', "'");
    format!(",{keyword}[\"{name}\",{factor}]")
}
