//! The types of Python's keywords, made from the one table of options, since a type checker reads only source.

use std::path::PathBuf;

use anyhow::Result;
use tg_read::options::{Group, SETTINGS, Setting};
use tg_read::{ReadOptions, flag};

const HEAD: &str = r#""""The keywords of reading. `cargo xtask keywords` writes this file from the table in tg-read."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypedDict

from numpy.typing import ArrayLike

from ._results import Plan

Length: TypeAlias = float | str
Column: TypeAlias = str | int
Place: TypeAlias = str | os.PathLike[str]
#: One value for all sites, or several such as "25m@role=router".
Figures: TypeAlias = float | str | Sequence[float | str]
Selectors: TypeAlias = str | Sequence[str] | Mapping[str, object]
"#;

type Keyword = Setting<ReadOptions>;

fn path() -> PathBuf {
    crate::root().join("crates/tg-python/python/transmission_graphs/_keywords.py")
}

pub fn run() -> Result<()> {
    Ok(std::fs::write(path(), source())?)
}

fn name(keyword: &Keyword) -> String {
    keyword.flag.name.replace('-', "_")
}

fn annotation(keyword: &Keyword) -> &'static str {
    match (keyword.flag, keyword.value_name) {
        // Python also takes these by position, as a mask or as a matrix.
        (flag::WITHOUT, _) => "ArrayLike | None",
        (flag::NO_RELAY, _) => "Selectors | ArrayLike | None",
        (flag::LINKS, _) => "Any",
        (flag::ADD, _) => "Plan | Place | Sequence[Place] | None",
        (flag::TERRAIN, _) => "Place | Sequence[Place] | tuple[ArrayLike, ArrayLike] | None",
        (flag::SET_RADIUS | flag::HEIGHT | flag::POWER | flag::GAIN | flag::SENSITIVITY, _) => {
            "Figures | ArrayLike | None"
        }
        (flag::RADIO | flag::RADIUS, _) => "Figures | None",
        (_, "") => "bool",
        (_, "DB") => "float | str | None",
        (_, "COLUMN" | "SHEET") => "Column | None",
        (_, "COLUMN,...") => "Column | Sequence[Column] | None",
        (_, "COLUMN=VALUE") => "Selectors | None",
        (_, "LENGTH" | "HEIGHT") => "Length | None",
        (_, "F") => "float | None",
        _ => "str | None",
    }
}

fn source() -> String {
    let each = |is_listed: &dyn Fn(&Keyword) -> bool, line: fn(&Keyword) -> String| {
        String::from_iter(SETTINGS.iter().filter(|keyword| is_listed(keyword)).map(line))
    };
    let field = |keyword: &Keyword| format!("    {}: {}\n", name(keyword), annotation(keyword));
    let item = |keyword: &Keyword| format!("    \"{}\",\n", name(keyword));
    let reshapes = |keyword: &Keyword| {
        matches!(keyword.group, Group::Shaping | Group::Radio)
            || matches!(
                keyword.flag,
                flag::PROJECT | flag::QUERY_SHEET | flag::FROM_COLUMN | flag::TO_COLUMN
            )
    };
    // The methods that take roots or a label have arguments of their own for them.
    let reads =
        |keyword: &Keyword| !reshapes(keyword) && !matches!(keyword.flag, flag::ROOT | flag::LABEL);
    let (shaping, reading) = (each(&reshapes, field), each(&reads, field));
    let switches = each(&|keyword| keyword.flag.is_switch, item);
    let selectors = each(&|keyword| keyword.value_name == "COLUMN=VALUE", item);
    let figures = each(&|keyword| annotation(keyword).starts_with("Figures"), item);
    let lists = each(&|keyword| keyword.repeats, item);
    format!(
        r#"{HEAD}

class ShapeOptions(TypedDict, total=False):
    """The options that choose the sites, their radii and their links."""

{shaping}    off: ArrayLike | None


class ReadOptions(ShapeOptions, total=False):
    """Those, and the options that say how a table is read."""

{reading}

SWITCHES = {{
{switches}}}
SELECTORS = {{
{selectors}}}
FIGURES = {{
{figures}}}
LISTS = {{
{lists}}}
"#
    )
}

#[test]
fn the_file_is_that_of_the_options() {
    assert!(std::fs::read_to_string(path()).unwrap() == source(), "run cargo xtask keywords");
}
