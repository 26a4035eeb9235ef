"""The keywords of reading. `cargo xtask keywords` writes this file from the table in tg-read."""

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


class ShapeOptions(TypedDict, total=False):
    """The options that choose the sites, their radii and their links."""

    query_sheet: Column | None
    from_column: Column | None
    to_column: Column | None
    project: bool
    add: Plan | Place | Sequence[Place] | None
    where: Selectors | None
    without: ArrayLike | None
    skip_unplaced: bool
    set_radius: Figures | ArrayLike | None
    scale_radius: float | None
    max_radius: Length | None
    two_way: bool
    no_relay: Selectors | ArrayLike | None
    links: Any
    undirected: bool
    keep: Column | Sequence[Column] | None
    terrain: Place | Sequence[Place] | tuple[ArrayLike, ArrayLike] | None
    missing_is_sea: bool
    radio: Figures | None
    frequency: str | None
    height: Figures | ArrayLike | None
    power: Figures | ArrayLike | None
    gain: Figures | ArrayLike | None
    sensitivity: Figures | ArrayLike | None
    height_column: Column | None
    power_column: Column | None
    gain_column: Column | None
    sensitivity_column: Column | None
    fade_margin: float | str | None
    clutter: Length | None
    step: Length | None
    receiver_height: Length | None
    off: ArrayLike | None


class ReadOptions(ShapeOptions, total=False):
    """Those, and the options that say how a table is read."""

    id: Column | None
    x: Column | None
    y: Column | None
    z: Column | None
    lon: Column | None
    lat: Column | None
    radius_column: Column | None
    radius: Figures | None
    unit: str | None
    position_unit: str | None
    decimal: str | None
    encoding: str | None
    sheet: Column | None
    query_lon: Column | None
    query_lat: Column | None
    query_x: Column | None
    query_y: Column | None
    crs: str | None
    planar: bool
    skip_bad_rows: bool
    stray_quotes: bool
    positions_only: bool


SWITCHES = {
    "planar",
    "project",
    "skip_bad_rows",
    "stray_quotes",
    "skip_unplaced",
    "two_way",
    "undirected",
    "missing_is_sea",
    "positions_only",
}
SELECTORS = {
    "where",
    "no_relay",
    "root",
}
FIGURES = {
    "radius",
    "set_radius",
    "radio",
    "height",
    "power",
    "gain",
    "sensitivity",
}
LISTS = {
    "radius",
    "add",
    "where",
    "without",
    "set_radius",
    "no_relay",
    "keep",
    "terrain",
    "radio",
    "height",
    "power",
    "gain",
    "sensitivity",
    "root",
}
