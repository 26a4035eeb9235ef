"""Whatever a caller passes, as the flat arrays of one type that the native part takes."""

from __future__ import annotations

import importlib
import numbers
import reprlib
from collections.abc import Iterator, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._notices import notify

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
Integer: TypeAlias = int | np.integer[Any]

#: No count of sites or hops is larger.
MOST = 2**32 - 1


def as_array(value: object, what: str) -> NDArray[Any]:
    """`value` as an array of any type. Sets and iterators count as lists."""
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{what} must have no masked values")
    try:
        value = list(value) if isinstance(value, (Set, Iterator)) else value
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{what} must be an array: {error}") from None
    # NumPy makes floats of a list of whole numbers if only some fit an int64, as with 64-bit ids.
    if isinstance(value, (list, tuple)) and array.dtype.kind == "f" and (array >= 2.0**63).any():
        return np.array(value, dtype=object)
    # A mask that has been through a merge in pandas holds objects.
    if array.dtype.kind == "O" and array.size and all(map(_is_truth, array.flat)):
        return array.astype(bool)
    return array


def _is_truth(item: object) -> bool:
    return isinstance(item, (bool, np.bool_))


def flat(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    """The values in order, aligned and in the machine's byte order. It copies only if it must."""
    return np.require(array, dtype, ["C", "A"]).reshape(-1)


def is_text(array: NDArray[Any]) -> bool:
    """Whether there is a string in `array`."""
    if array.dtype.kind == "O":
        return any(isinstance(item, (str, bytes)) for item in array.flat)
    return array.dtype.kind in "UST"


def reals(value: ArrayLike, what: str) -> Floats:
    """An array of float64, of the same shape."""
    array = as_array(value, what)
    if is_text(array) or array.dtype.kind not in "biufO":
        raise ValueError(f"{what} must be real numbers, not {reprlib.repr(value)}")
    try:
        result = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be real numbers: {error}") from None
    if array.dtype.kind in "iu" and (large := np.abs(result) >= 2.0**53).any():
        if any(int(float(item)) != item for item in array[large].tolist()):
            notify([f"{what}: whole numbers beyond 2^53 were rounded to the nearest float64"])
    return result


def positions(value: ArrayLike, what: str = "sites") -> Ints:
    """An array of int64, of the same shape. The native part checks their range."""
    array = as_array(value, what)
    if array.dtype.kind == "i" or array.size == 0:
        return array.astype(np.int64, copy=False)
    if is_text(array):
        raise ValueError(
            f"{what} are given by position, not as {reprlib.repr(value)}; "
            "find(id) gives the position of an id"
        )
    if array.dtype.kind == "b":
        raise ValueError(f"{what} are given by position here, not as True or False")
    if value is None or array.dtype.kind not in "ufO":
        raise ValueError(f"{what} are given by position, not as {reprlib.repr(value)}")
    given = reals(array, what)
    if (odd := given != np.floor(given)).any():
        raise ValueError(f"{what} are given by position, and {given[odd][0]} is not a whole number")
    if (far := np.abs(given) > MOST).any():
        raise IndexError(f"there is no site at position {array[far][0]}")
    return given.astype(np.int64)


def position(value: Integer) -> int:
    """One position."""
    array = positions(value)
    if array.ndim != 0:
        raise ValueError(f"one site is needed here, not {reprlib.repr(value)}")
    return int(array)


def chosen(value: ArrayLike, total: int, what: str) -> Ints:
    """The positions of some sites, from positions or from a mask over all `total`."""
    array = as_array(value, what)
    if array.dtype.kind != "b":
        found = flat(positions(array.item() if array.ndim == 0 else array, what), np.int64)
        if len(found) == total > 2 and np.isin(found, [0, 1]).all():
            raise ValueError(f"a mask for {what} needs True and False; convert it by astype(bool)")
        return found
    if array.shape != (total,):
        raise ValueError(f"a mask for {what} needs the shape ({total},), not {array.shape}")
    return flat(np.flatnonzero(array), np.int64)


def common_shape(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that both broadcast to."""
    try:
        return first if first == second else np.broadcast_shapes(first, second)
    except ValueError:
        raise ValueError(f"the shapes {first} and {second} do not broadcast together") from None


def spread(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """`array` broadcast to `shape`, and flat."""
    return flat(array if array.shape == shape else np.broadcast_to(array, shape), array.dtype.type)


def pairs(sources: ArrayLike, targets: ArrayLike) -> tuple[Ints, Ints, tuple[int, ...]]:
    """Both broadcast and flat, and the shape of the answers."""
    first, second = positions(sources), positions(targets)
    shape = common_shape(first.shape, second.shape)
    return spread(first, shape), spread(second, shape), shape


def points(value: ArrayLike, axes: tuple[str, ...]) -> Floats:
    """An array whose last axis holds the coordinates. On a line, that axis may be left out."""
    array = reals(value, "points")
    if len(axes) == 1 and (array.ndim < 2 or array.shape[-1] != 1):
        return array[..., np.newaxis]
    if array.shape == (0,):
        return array.reshape(0, len(axes))
    if array.ndim == 0 or (axes and array.shape[-1] != len(axes)):
        raise ValueError(
            f"the sites need a point written as {','.join(axes)}, so the last axis of the points "
            f"must have length {len(axes)}; their shape is {array.shape}"
        )
    return array


def answers(values: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """Flat answers in their shape, or as a plain number if the question had none."""
    return values.reshape(shape) if shape else values.item()


def count(value: object, what: str) -> int:
    """A whole number of 0 or more."""
    if not isinstance(value, numbers.Real) or value < 0 or value % 1 != 0:
        raise ValueError(f"{what} must be a whole number of 0 or more, not {value!r}")
    return int(value) if isinstance(value, numbers.Integral) else int(float(value))


def hop_limit(max_hops: Integer | None) -> int | None:
    """`max_hops`, checked."""
    return None if max_hops is None else min(count(max_hops, "max_hops"), MOST)


def as_cell(cell: object) -> str:
    """A value as a file would hold it, where a missing one is empty."""
    if isinstance(cell, str):
        return cell
    if cell is None or isinstance(cell, float) and cell != cell:
        return ""
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    return str(cell.tolist() if isinstance(cell, np.ndarray) else cell)


def as_ids(array: NDArray[Any]) -> list[str]:
    """Each item as text. The number 7.0 is the id 7, as it is in a frame."""
    return [
        str(int(item)) if isinstance(item, float) and item.is_integer() else as_cell(item)
        for item in array.ravel().tolist()
    ]


def optional(module: str, purpose: str) -> Any:
    """Imports a package that this one does not depend on."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        name = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {name}: pip install {name}", name=name) from error
