"""The part of `Network` that says what its sites are."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _options, _places
from ._arguments import Bools, Floats, Integer, Ints, as_ids
from ._geo import Systems
from ._keywords import Selectors
from ._notices import pass_on
from ._origin import Origin

if TYPE_CHECKING:
    import pandas


Native: TypeAlias = _native.Sites


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """`array`, made read-only: a change to it would not change the network."""
    array.flags.writeable = False
    return array


def scattered(values: NDArray[Any], places: Bools, absent: object) -> NDArray[Any]:
    """`values` where `places` is true, and `absent` elsewhere."""
    result = np.full(len(places), absent, values.dtype)
    result[places] = values
    return result


class Sites:
    """The sites of a network, and the way from ids and columns to their positions."""

    _native: _native.Sites
    _origin = Origin()
    #: Whether each site is switched off, if any is.
    _off: Bools | None = None

    def __len__(self) -> int:
        return self._native.count()

    def __repr__(self) -> str:
        axes = f" with {', '.join(self.axes)}" if self.axes else ""
        return (
            f"<Network of {len(self)} site{'s' * (len(self) != 1)}{axes}: {self._native.model()}>"
        )

    @property
    def axes(self) -> tuple[str, ...]:
        """The names of the coordinates, such as ("x", "y") or ("longitude", "latitude")."""
        return tuple(self._native.axes())

    @property
    def unit(self) -> str | None:
        """The unit of radii and lengths, if it is known. On the globe it is "m"."""
        return self._native.unit()

    @cached_property
    def coordinates(self) -> Floats:
        """A row for each site, with a column for each of `axes`."""
        return frozen(self._native.coordinates().reshape(-1, 3)[:, : len(self.axes)].copy())

    @cached_property
    def radius(self) -> Floats:
        """The radius of each site. It is infinite for a radio that has none."""
        return frozen(self._native.radii())

    @cached_property
    def relays(self) -> Bools:
        """Whether a path may pass through each site."""
        return frozen(self._native.relays())

    @cached_property
    def off(self) -> Bools:
        """Whether each site is switched off, so that it has no links and covers nothing."""
        return frozen(np.zeros(len(self), bool) if self._off is None else self._off)

    @cached_property
    def ids(self) -> NDArray[np.object_]:
        """The id of each site, as text. Where none were given, they are the row numbers."""
        return frozen(np.array(self._native.ids(), dtype=object))

    @property
    def columns(self) -> dict[str, NDArray[np.object_]]:
        """The columns that the option `keep` named, as text."""
        columns: dict[str, NDArray[np.object_]] = {}
        for name, cells in self._native.columns():
            columns[unused(name, columns)] = np.array(cells, dtype=object)
        return columns

    @overload
    def find(self, ids: str | Integer) -> int: ...  # type: ignore[overload-overlap]
    @overload
    def find(self, ids: ArrayLike) -> Ints: ...
    def find(self, ids: ArrayLike) -> int | Ints:
        """The position of the site with an id, or an array of them. `ids` leads back.

        An id that no site has is a `KeyError`, which suggests one that resembles it.

        >>> net = tg.Network([0, 5], radius=5, ids=["mast", "barn"])
        >>> net.find("barn"), net.find(["barn", "mast"]).tolist(), net.ids[1]
        (1, [1, 0], 'barn')
        """
        array = _arguments.as_array(ids, "ids")
        found: int | Ints = _arguments.answers(self._native.find(as_ids(array)), array.shape)
        return found

    def select(self, selectors: Selectors) -> Ints:
        """The positions of the sites with a value in a kept column, as `--root` names them.

        >>> frame = {"x": [0, 4, 8], "range": [5, 5, 5], "role": ["Gateway", "router", "gateway"]}
        >>> tg.Network.from_frame(frame, keep="role").select("role=gateway").tolist()
        [0, 2]
        """
        found, notices = _native.select(self._native, _options.as_text({"root": selectors}))
        pass_on(notices, self._native.notices())
        return found

    @overload
    def length(self, source: Integer, target: Integer) -> float: ...
    @overload
    def length(self, source: ArrayLike, target: ArrayLike) -> Floats: ...
    def length(self, source: ArrayLike, target: ArrayLike) -> float | Floats:
        """The distance between sites, linked or not. Arrays broadcast.

        It is rounded up, so that as a radius it gives a link. Without positions it is NaN.

        >>> tg.Network([[0, 0], [3, 4]], radius=1).length(0, 1)
        5.0
        """
        sources, targets, shape = _arguments.pairs(source, target)
        lengths: float | Floats = _arguments.answers(self._native.lengths(sources, targets), shape)
        return lengths

    def to_frame(self) -> pandas.DataFrame:
        """A pandas frame of the sites in which ids and kept columns are text. See `to_pandas`.

        >>> tg.Network([0, 5], radius=5, ids=["mast", "barn"]).to_frame()
             id    x  radius
        0  mast  0.0     5.0
        1  barn  5.0     5.0
        """
        return _arguments.optional("pandas", "to_frame()").DataFrame(self._table())

    def _table(self) -> dict[str, NDArray[Any]]:
        coordinates = zip(self.axes, self.coordinates.T, strict=True)
        table = {"id": self.ids, **dict(coordinates), "radius": self.radius}
        for name, cells in self.columns.items():
            table[unused(name, table)] = cells
        return table

    @cached_property
    def _live(self) -> Ints:
        """The positions of the sites that are on."""
        return _arguments.flat(np.flatnonzero(~self.off), np.int64)

    @cached_property
    def _on(self) -> Native:
        """Those sites alone, which questions are asked of."""
        if self._off is None:
            return self._native
        gone = self._native.ids_at(_arguments.flat(np.flatnonzero(self._off), np.int64))
        return _native.shaped(self._native, _options.as_text({"without": gone}))

    def _inward(self, sites: Ints) -> Ints:
        """The positions of `sites` among those that are on, or -1."""
        if self._off is None:
            return sites
        self._native.ids_at(sites[(sites < 0) | (sites >= len(self))])
        return np.where(self._off[sites], -1, np.searchsorted(self._live, sites))

    def _outward(self, sites: Ints) -> Ints:
        """The way back, on which -1 stays."""
        return sites if self._off is None else np.where(sites < 0, -1, self._live[sites])

    def _for_all(self, values: NDArray[Any], absent: object) -> NDArray[Any]:
        """`values` of the sites that are on, with `absent` for the others."""
        return values if self._off is None else scattered(values, ~self._off, absent)

    def _ask_on(
        self, ask: Callable[..., NDArray[Any]], sites: list[Ints], absent: object, *more: Any
    ) -> NDArray[Any]:
        """`ask` about rows of `sites` and `more`. A row with a site that is off has `absent`."""
        if self._off is None:
            return ask(self._on, *sites, *more)
        inner = [self._inward(column) for column in sites]
        are_on = np.logical_and.reduce([column >= 0 for column in inner])
        width = len(self.axes) or 1
        rest = [column.reshape(-1, width)[are_on].ravel() for column in more]
        found = ask(self._on, *(column[are_on] for column in inner), *rest)
        return scattered(found, are_on, absent)

    def _working(self, roots: ArrayLike) -> Ints:
        """Those of `roots` that are on, among the sites that are."""
        inner = self._inward(_arguments.chosen(roots, len(self), "roots"))
        return inner if self._off is None else inner[inner >= 0]

    def _roots(self, roots: ArrayLike | None) -> Ints:
        """`_working`, where only `None` stands for no roots. An empty choice is likely a slip."""
        found = self._working([] if roots is None else roots)
        if roots is not None and found.size == 0:
            raise ValueError("the roots hold no site" + " that is on" * (self._off is not None))
        return found

    def _senders(
        self, roots: ArrayLike | None, max_hops: Integer | None, both: bool
    ) -> tuple[Ints, int | None, bool]:
        return self._roots(roots), _arguments.hop_limit(max_hops), bool(both)

    @property
    def _crs(self) -> Any:
        """That of `coordinates`, if it is known."""
        return "EPSG:4326" if "longitude" in self.axes else self._origin.crs

    @property
    def _systems(self) -> Systems:
        return Systems(self._crs, self._origin.crs)

    def _points(self, points: object) -> Floats:
        return _places.points(points, self.axes, self._crs)


def unused(name: str, taken: dict[str, Any]) -> str:
    """`name`, with a number after it if it is taken."""
    names = (f"{name}_{number}" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
