"""Keyword options, as the text that the command's flags would take."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _arguments, _frames
from ._arguments import Floats
from ._keywords import FIGURES, LISTS, SELECTORS, SWITCHES
from ._results import Plan

Given: TypeAlias = list[tuple[str, str]]

#: The options that take a number for each site: the column that stands for one, and its option.
PER_SITE = {
    "set_radius": ("radius", "radius_column"),
    "height": ("height_m", "height_column"),
    "power": ("power_dbm", "power_column"),
    "gain": ("gain_dbi", "gain_column"),
    "sensitivity": ("sensitivity_dbm", "sensitivity_column"),
}


def check(options: Mapping[str, object], known: Iterable[str]) -> None:
    """Refuses an unknown keyword, as Python does."""
    names = sorted(known)
    for name in options:
        if name not in names:
            raise TypeError(f"there is no option {name!r} here; there are {', '.join(names)}")


def as_text(options: Mapping[str, object]) -> Given:
    """Each option that is set, with one entry for each of its values."""
    return [
        (name, text)
        for name, value in options.items()
        if value is not None
        for text in _texts(name, value)
    ]


def _texts(name: str, value: object) -> list[str]:
    if name in SWITCHES:
        if not isinstance(value, (int, np.bool_, np.integer)):
            raise ValueError(f"{name} must be True or False, not {value!r}")
        return [""] if value else []
    if isinstance(value, os.PathLike):
        return [os.fsdecode(value)]
    if isinstance(value, str):
        return value.split(",") if name == "keep" else [value]
    if name in SELECTORS and isinstance(value, Mapping):
        return [f"{column}={','.join(_each(cells))}" for column, cells in value.items()]
    if name in FIGURES and sum("@" not in text for text in _each(value)) > 1:
        each = "; for one each, pass numbers" if name in PER_SITE else ""
        raise ValueError(f"{name} takes one value for all sites{each}")
    return _each(value) if name in LISTS else [str(value)]


def _each(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value)]


def _is_array(value: Any) -> bool:
    """Whether it holds a number for each site. A list of one is one for all."""
    if isinstance(value, (list, tuple)):
        return len(value) > 1 and not any(isinstance(item, str) for item in value)
    return (
        hasattr(value, "dtype") and np.ndim(value) > 0 and not _arguments.is_text(np.asarray(value))
    )


def _grid(values: Any, bounds: Any) -> tuple[Any, int, list[float]]:
    """Elevations row after row, their columns and edges. Masked ones are voids."""
    cells = np.ma.filled(np.ma.masked_invalid(np.ma.asarray(values, np.float32)), np.nan)
    edges = _arguments.reals(tuple(bounds), "the bounds of the terrain")
    if cells.ndim != 2 or edges.shape != (4,):
        raise ValueError(
            "terrain takes an array of rows from north to south, and its west, south, east and "
            "north edge in degrees"
        )
    return _arguments.flat(cells, np.float32), cells.shape[1], edges.tolist()


def per_site(positional: Mapping[str, Any], count: int) -> dict[str, Floats]:
    """The options among `positional` that have a number for each of `count` sites."""
    arrays = {name: positional[name] for name in PER_SITE if name in positional}
    for name, array in arrays.items():
        if array.shape != (count,):
            raise ValueError(
                f"{count} sites need one {name} or {count}, not the shape {array.shape}"
            )
    return {name: _arguments.flat(array, np.float64) for name, array in arrays.items()}


def split(options: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options that the reader takes, and those that name sites by position or are arrays."""
    textual: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    positional: dict[str, Any] = {}
    for name in textual.keys() & {"without", "no_relay"}:
        if isinstance(textual[name], Mapping):
            continue
        if (
            isinstance(textual[name], (list, tuple))
            and len({isinstance(item, str) for item in textual[name]}) > 1
        ):
            raise ValueError(f"{name} takes text or positions, not both at once")
        textual[name] = np.atleast_1d(_arguments.as_array(textual[name], name))
        if not _arguments.is_text(textual[name]):
            positional[name] = textual.pop(name)
    for name in textual.keys() & PER_SITE.keys():
        if _is_array(textual[name]):
            positional[name] = _arguments.reals(textual.pop(name), name)
    if "off" in textual:
        positional["off"] = textual.pop("off")
    if (
        isinstance(ground := textual.get("terrain"), (tuple, list))
        and len(ground) == 2
        and np.ndim(ground[0])
    ):
        textual["terrain"] = "the array"
        positional["grid"] = _grid(*ground)
    elif isinstance(ground, np.ndarray):
        raise ValueError(
            "terrain needs the bounds of an array: (array, (west, south, east, north))"
        )
    if isinstance(textual.get("add"), Plan):
        positional["add"] = textual.pop("add")
    if not isinstance(textual.get("links", ""), (str, os.PathLike)):
        links = textual.pop("links")
        if (
            not hasattr(links, "tocoo")
            and not hasattr(links, "is_directed")
            and (text := _frames.links_text(links)) is not None
        ):
            textual["links_text"] = text
        else:
            positional["links"] = links
            positional["undirected"] = bool(_texts("undirected", textual.pop("undirected", False)))
    return textual, positional
