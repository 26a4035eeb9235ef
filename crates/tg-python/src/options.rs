//! Keyword arguments as options. Each value comes as the text that the command's flag would take.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use tg_io::{AskOptions, ReadOptions};

/// Names with their values. A name repeats for each item of a list, and a switch is there if it is on.
pub type Given = Vec<(String, String)>;

fn invalid(name: &str, value: &str, why: impl Display) -> PyErr {
    PyValueError::new_err(format!("invalid value '{value}' for {name}: {why}"))
}

pub fn parsed<T: FromStr<Err: Display>>(name: &str, value: &str) -> PyResult<T> {
    value.parse().map_err(|why| invalid(name, value, why))
}

fn unknown(name: &str) -> PyErr {
    PyTypeError::new_err(format!("there is no option '{name}'"))
}

pub fn for_reading(given: Given) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    for (name, value) in given {
        let name = name.as_str();
        match name {
            "id" => options.id = Some(value),
            "x" => options.x = Some(value),
            "y" => options.y = Some(value),
            "z" => options.z = Some(value),
            "lon" => options.lon = Some(value),
            "lat" => options.lat = Some(value),
            "radius_column" => options.radius_column = Some(value),
            "radius" => options.radius = Some(parsed(name, &value)?),
            "unit" => options.unit = Some(parsed(name, &value)?),
            "position_unit" => options.position_unit = Some(parsed(name, &value)?),
            "decimal" => options.decimal = Some(parsed(name, &value)?),
            "encoding" => options.encoding = Some(value),
            "sheet" => options.sheet = Some(value),
            "query_sheet" => options.links_sheet = Some(value),
            "planar" => options.planar = true,
            "project" => options.project = true,
            "skip_bad_rows" => options.skip_bad_rows = true,
            "stray_quotes" => options.stray_quotes = true,
            "where" => options.filters.push(parsed(name, &value)?),
            "without" => options.without.push(value),
            "skip_unplaced" => options.skip_unplaced = true,
            "set_radius" => options.set_radius = Some(parsed(name, &value)?),
            "scale_radius" => options.scale_radius = Some(parsed(name, &value)?),
            "max_radius" => options.max_radius = Some(parsed(name, &value)?),
            "two_way" => options.two_way = true,
            "no_relay" => options.no_relay.push(parsed(name, &value)?),
            "links" => options.links = Some(value.into()),
            "links_text" => {
                (options.links, options.links_text) = (Some("the links".into()), Some(value));
            }
            "undirected" => options.undirected = true,
            "keep" => options.keep.push(value),
            "root" => options.roots.push(parsed(name, &value)?),
            "label" => options.label = Some(value),
            _ => return Err(unknown(name)),
        }
    }
    Ok(options)
}

pub fn for_asking(given: Given) -> PyResult<AskOptions> {
    let mut options = AskOptions::default();
    for (name, value) in &given {
        match name.as_str() {
            "oracle" => options.oracle = parsed(name, value)?,
            "seed" => options.seed = parsed(name, value)?,
            "epsilon" => options.epsilon = Some(parsed(name, value)?),
            "max_hops" => options.max_hops = Some(parsed(name, value)?),
            "last_hops" => options.last_hops = Some(parsed(name, value)?),
            "max_memory" => {
                let bytes = tg_io::parse_bytes(value).map_err(|why| invalid(name, value, why));
                options.max_memory = Some(bytes?);
            }
            _ => return Err(unknown(name)),
        }
    }
    Ok(options)
}
