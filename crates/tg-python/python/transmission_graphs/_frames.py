"""A data frame as the named columns that the reader takes."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping, Set
from typing import Any, TypeAlias

import numpy as np

from . import _arguments
from ._arguments import Floats, as_cell, as_ids
from ._origin import Origin, index_of

Columns: TypeAlias = list[tuple[str, Floats | list[str]]]

#: Whole numbers from here on, such as long ids, would lose digits as floats.
LONG = 10**15

#: Ctrl-C and other threads get their turn between the conversions of this many cells.
PART = 1 << 15

#: The name under which the reader takes a column for the names of the rows, as in Parquet.
ROW_NAMES = "__index_level_0__"


def _named_columns(frame: Any) -> list[tuple[Any, Any]] | None:
    """`None` if `frame` is no table."""
    if isinstance(frame, Set):
        return None
    if isinstance(frame, Mapping) or hasattr(frame, "columns") and hasattr(frame, "items"):
        named = list(frame.items())
        indexes = [cells.index for _, cells in named if hasattr(cells, "iloc")]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise ValueError("the columns have different indexes; align them in a DataFrame")
        return named
    return [(name, frame[name]) for name in _column_names(frame)] or None


def has_names(frame: Any) -> bool:
    """Whether it is a DataFrame or a dict in which some column has a name."""
    is_table = isinstance(frame, Mapping) or hasattr(frame, "iloc") and hasattr(frame, "columns")
    return is_table and any(isinstance(name, str) for name in frame)


def origin_of(frame: Any, id_column: str | None, kept: list[str], crs: Any) -> Origin:
    """What the rows of `frame` are beyond the text that the reader has made of them."""
    own = {str(name).strip(): cells for name, cells in _with_index(frame)}

    def copied(cells: Any) -> Any:
        return cells.array.copy() if hasattr(cells, "array") else np.array(cells)

    columns = {name: copied(own[name]) for name in kept if name in own}
    columns = {name: cells for name, cells in columns.items() if cells.ndim == 1}
    ids = copied(own[id_column]) if id_column in own else None
    first = next(iter(own.values()), None)
    crs = frame.crs if hasattr(frame, "crs") and frame.crs is not None else crs
    return Origin(index_of(frame, first), ids, columns, crs)


def links_text(links: Any) -> str | None:
    """A table of links as the file that would hold it. `None` if it has no named columns."""
    named = _named_columns(links)
    if named is None or not any(isinstance(name, str) for name, _ in named):
        return None
    columns = [as_ids(np.asarray(_cells(name, cells), dtype=object)) for name, cells in named]
    if len({len(column) for column in columns}) > 1:
        raise ValueError("the columns of the links differ in length")
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(name for name, _ in named)
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def as_table(frame: Any) -> Any:
    """A GeoSeries as a frame of one column, and anything else as it is."""
    is_series = hasattr(frame, "to_frame") and hasattr(frame, "crs")
    return frame.to_frame("geometry").set_geometry("geometry") if is_series else frame


def _with_index(frame: Any) -> list[tuple[Any, Any]]:
    named = _named_columns(frame)
    if named is None:
        raise ValueError(f"a frame needs named columns, and this is a {type(frame).__name__}")
    # The index comes last, so that the columns keep their numbers.
    index, titles = getattr(frame, "index", None), {name for name, _ in named}
    for level, name in enumerate(getattr(index, "names", ())):
        if name is None and getattr(index, "inferred_type", "") == "string":
            name = ROW_NAMES
        if name is not None and name not in titles:
            named.append((name, frame.index.get_level_values(level)))
    return named


def columns_of(frame: Any, options: dict[str, Any]) -> Columns:
    """The columns of `frame`. If its geometry places the sites, that is added to `options`."""
    named = _with_index(frame)
    is_placed = any(name in options for name in ("x", "y", "lon", "lat"))
    shapes = [name for name, cells in named if str(getattr(cells, "dtype", "")) == "geometry"]
    columns = [(str(name), _cells(name, cells)) for name, cells in named if name not in shapes]
    if shapes and not is_placed:
        geometry = frame.geometry if hasattr(frame, "crs") else frame[shapes[0]].array
        columns += _position(geometry, options)
    return columns


def _column_names(frame: Any) -> list[Any]:
    """Those of a table of PyArrow or Polars, or of a structured array."""
    if isinstance(frame, np.ndarray):
        return list(frame.dtype.names or ())
    return list(getattr(frame, "column_names", None) or getattr(frame, "columns", ()))


def _parts(column: Any) -> Iterator[Any]:
    rows = getattr(column, "iloc", column)
    return (rows[start : start + PART] for start in range(0, len(column), PART))


def _cells(name: object, column: Any) -> Floats | list[str]:
    # Pandas would turn whole numbers into floats to make room for its missing values.
    is_extension = hasattr(column, "isna") and not isinstance(column.dtype, np.dtype)
    if is_extension and column.dtype.kind != "f":
        return [cell for part in _parts(column) for cell in _texts(part.astype(object))]
    array = _arguments.as_array(column, f"column {name}")
    if array.ndim == 0:
        raise ValueError(f"column {name} needs a value for each row")
    if array.ndim > 1:
        return [str(row) for row in array.tolist()]
    kind = array.dtype.kind
    if kind == "f" and array.itemsize < 8 and array.size:
        # A float32 counts as the decimal that it prints as, which its float64 does not print as.
        array = np.concatenate([part.astype(str).astype(np.float64) for part in _parts(array)])
    if kind == "f" or kind in "iu" and ((array < LONG) & (array > -LONG)).all():
        return _arguments.flat(array, np.float64)
    parts = _parts(column if hasattr(column, "isna") else array)
    return [cell for part in parts for cell in _texts(part)]


def _texts(part: Any) -> list[str]:
    array = np.asarray(part)
    cells = (array.astype(str) if array.dtype.kind in "Mm" else array).tolist()
    gaps = np.asarray(part.isna()).tolist() if hasattr(part, "isna") else [False] * len(cells)
    return ["" if gap else as_cell(cell) for cell, gap in zip(cells, gaps, strict=True)]


def coordinates(geometry: Any) -> list[Floats]:
    """The x and the y of each point, which are NaN for a missing one."""
    is_absent = np.asarray(geometry.isna() | geometry.is_empty)
    kinds = np.asarray(geometry.geom_type, dtype=object)
    if (others := np.flatnonzero(~is_absent & (kinds != "Point"))).size:
        raise ValueError(
            f"the frame: the geometry at position {others[0]} is a {kinds[others[0]]}, and a site "
            "is a point; use explode(), centroid or representative_point()"
        )
    corners = np.asarray(geometry.bounds, np.float64).reshape(-1, 4)
    return [_arguments.flat(corners[:, axis], np.float64) for axis in (0, 1)]


def _position(geometry: Any, options: dict[str, Any]) -> Columns:
    """Longitude and latitude under a geographic CRS, and otherwise x and y."""
    crs, axes = geometry.crs, ("x", "y")
    if crs is not None and "crs" not in options:
        if not crs.is_geographic:
            # The reader knows its unit, and whether it is fit to measure in.
            options.update(crs=crs.to_wkt(), planar=True)
        elif not options.get("planar"):
            try:
                geometry, axes = geometry.to_crs(4326), ("lon", "lat")
            except RuntimeError as error:
                raise ValueError(f"the frame: {crs.name} is not on the Earth: {error}") from None
    names = [f"geometry.{axis}" for axis in axes]
    options.update(zip(axes, names, strict=True))
    return list(zip(names, coordinates(geometry), strict=True))
