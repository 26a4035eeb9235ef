//! Keyword arguments as options. Each value comes as the text that the command's flag would take.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use tg_io::{AskOptions, ReadOptions};
use tg_read::options::{Listener, SETTINGS};

use crate::spelling::{keyword, warn};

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
    options.circumstances.listener = Listener(Some(warn));
    for (name, value) in given {
        if name == "links_text" {
            options.links = Some("the links".into());
            options.circumstances.links_text = Some(value);
            continue;
        }
        let setting = SETTINGS.iter().find(|setting| keyword(setting.flag.name) == name);
        let set = setting.ok_or_else(|| unknown(&name))?.set;
        set(&mut options, value.as_ref()).map_err(|why| invalid(&name, &value, why))?;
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
