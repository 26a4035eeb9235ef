"""Points and candidates as users hold them: in arrays, in frames, and in any CRS."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _arguments, _frames, _native, _options
from ._arguments import Floats

DEGREES = ("longitude", "latitude")


def has_geometry(value: object) -> bool:
    """Whether it is a GeoSeries, or a GeoDataFrame with a geometry."""
    return hasattr(value, "to_crs") and hasattr(value, "geometry")


def in_crs(frame: Any, crs: Any) -> Any:
    """A frame with a geometry in `crs`, which is that of the sites. Others stay as they are."""
    if not has_geometry(frame) or frame.crs is None:
        return frame
    if crs is None and frame.crs.is_geographic:
        raise ValueError(
            "the geometry is in degrees, and the sites have x and y in no known CRS; convert it "
            "with to_crs(), or make the network from a GeoDataFrame"
        )
    return frame if crs is None else frame.to_crs(crs)


def read_positions(frame: Any) -> _native.Sites | None:
    """The rows of a table as sites without radii, if the reader finds positions in it."""
    options: dict[str, Any] = {"positions_only": True}
    try:
        return _native.from_table(_frames.columns_of(frame, options), _options.as_text(options))
    except ValueError:
        return None


def points(value: Any, axes: tuple[str, ...], crs: Any) -> Floats:
    """An array whose last axis holds the coordinates in the order of `axes`."""
    if has_geometry(value):
        columns = _frames.coordinates(in_crs(value, crs).geometry)
        if np.isnan(columns).any():
            raise ValueError(f"the point at position {np.isnan(columns[0]).argmax()} is missing")
        return _arguments.points(np.column_stack(columns), axes)
    found = read_positions(value) if _frames.has_names(value) else None
    if found is None:
        return _arguments.points(value, axes)
    if found.count() != len(value[next(iter(value))]):
        raise ValueError("some rows of the points have no position; leave them out first")
    places = found.coordinates().reshape(-1, 3)[:, : len(found.axes())]
    if tuple(found.axes()) == DEGREES != axes:
        if crs is None:
            return _arguments.points(value, axes)
        geopandas = _arguments.optional("geopandas", "converting points")
        return points(geopandas.GeoSeries.from_xy(*places.T, crs="EPSG:4326"), axes, crs)
    return _arguments.points(places, axes)


def are_degrees(coordinates: Any, sites: _native.Sites) -> bool:
    """Whether the names of the columns say so, or the numbers look like it to the reader."""
    if _frames.has_names(coordinates):
        named = read_positions({name: [0.0] for name in coordinates})
        if named is not None and tuple(named.axes()) == DEGREES:
            return True
    return sites.looks_like_degrees()
