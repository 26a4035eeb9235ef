"""Keyword options, as the text that the command's flags would take."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _arguments, _frames
from ._keywords import FIGURES, LISTS, SELECTORS, SWITCHES
from ._results import Plan

Given: TypeAlias = list[tuple[str, str]]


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
        raise ValueError(
            f"{name} takes one value for all sites; for one each, make it a column of a frame"
        )
    return _each(value) if name in LISTS else [str(value)]


def _each(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value)]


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
    if isinstance(textual.get("add"), Plan):
        positional["add"] = textual.pop("add")
    if not isinstance(textual.get("links", ""), (str, os.PathLike)):
        links = textual.pop("links")
        if not hasattr(links, "tocoo") and (text := _frames.links_text(links)) is not None:
            textual["links_text"] = text
        else:
            positional["links"] = links
            positional["undirected"] = bool(_texts("undirected", textual.pop("undirected", False)))
    return textual, positional
