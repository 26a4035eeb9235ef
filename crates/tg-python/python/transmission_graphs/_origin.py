"""What the input was beyond its text: its index, the types of its columns, and its CRS."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import _arguments
from ._arguments import Ints

#: Numbers as a program writes them. A code such as 007 or +44 is text.
WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]+)?")


@dataclass(frozen=True, eq=False)
class Origin:
    """Each part has an entry for each site, or is absent where the input had none."""

    index: Any = None
    ids: Any = None
    columns: Mapping[str, Any] = field(default_factory=dict)
    crs: Any = None

    def of_rows(self, rows: Ints, ids: Any) -> Origin:
        """The origin of the sites in these rows. One that was added has -1, and one of `ids`."""
        is_new = rows < 0

        def taken(column: Any) -> Any:
            if not is_new.any():
                return column[rows]
            return nullable(column).take(rows, allow_fill=True)

        def named(labels: Any) -> Any:
            if labels is None or not is_new.any():
                return labels if labels is None else labels[rows]
            mixed = np.fromiter(labels, dtype=object, count=len(labels))[rows]
            mixed[is_new] = ids[is_new]
            return mixed

        columns = {name: taken(column) for name, column in self.columns.items()}
        return replace(self, index=named(self.index), ids=named(self.ids), columns=columns)

    def is_empty(self) -> bool:
        """Whether nothing in it depends on which sites there are."""
        return self.index is None and self.ids is None and not self.columns


def nullable(values: Any) -> Any:
    """A pandas array of `values`, in which whole numbers and truths stay so beside an NA."""
    pandas = _arguments.optional("pandas", "a frame")
    series = pandas.Series(values, copy=False)
    return (series.convert_dtypes() if series.dtype.kind in "iub" else series).array


def typed(cells: Any, *, exact: bool = False) -> Any:
    """Cells of text as numbers, if all are that. `exact` takes only whole ones, as for ids."""
    filled = [cell for cell in cells if cell]
    if filled and all(map(WHOLE.fullmatch, filled)):
        if len(filled) == len(cells):
            return np.array(filled, np.int64)
        pandas = _arguments.optional("pandas", "a frame")
        return pandas.array([int(cell) if cell else None for cell in cells], dtype="Int64")
    if filled and not exact and all(map(NUMBER.fullmatch, filled)):
        return np.array([cell or "nan" for cell in cells], np.float64)
    return cells


def index_of(*inputs: object) -> Any:
    """The index of the first input that is a Series or a DataFrame."""
    return next((getattr(one, "index", None) for one in inputs if hasattr(one, "iloc")), None)
