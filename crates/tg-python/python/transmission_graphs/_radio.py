"""The part of `Network` that explains links by radio and over terrain, and its results."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _plot
from ._arguments import Bools, Floats, Integer, Ints
from ._geo import Systems
from ._keywords import Length, Place
from ._results import Region
from ._sites import Sites, frozen
from ._tables import each_pair, framed


@dataclass(frozen=True, eq=False)
class LinkQuality:
    """The result of `Network.link_quality`, for one pair or in arrays."""

    #: The dB to spare after the fade margin. It is NaN where there is no link, or no radio.
    margin_db: Any
    #: Whether there is a link with a line of sight.
    line_of_sight: Any


@dataclass(frozen=True, eq=False)
class Profiles:
    """The result of `Network.profiles`. Without a radio, the losses and margins are NaN."""

    length: Floats
    loss_db: Floats
    margin_db: Floats
    margin_back_db: Floats
    line_of_sight: Bools
    #: Whether each pair is a link, which also takes radii and `two_way` into account.
    linked: Bools
    #: The largest fade margin at which 90% of the pairs are links, if there is one.
    fitting_fade_margin_db: float | None = field(metadata={"is_column": False})


@dataclass(frozen=True, eq=False)
class Profile:
    """The result of `Network.profile`. A notebook shows its picture."""

    length: float
    loss_db: float
    margin_db: float
    line_of_sight: bool
    #: For each point of the path: the metres from the sender, those of the ground above the sea,
    #: and those by which the ray clears the ground and its clutter.
    distance: Floats = field(repr=False)
    ground: Floats = field(repr=False)
    clearance: Floats = field(repr=False)
    #: The metres of the ray above the sea, and the radius of its first Fresnel zone or NaN.
    ray: Floats = field(repr=False)
    fresnel: Floats = field(repr=False)
    svg: str = field(repr=False)

    def save(self, path: Place) -> None:
        """Writes the picture."""
        _native.write_file(_ending_in(path, "the picture", ".svg"), self.svg)

    def plot(self, ax: Any = None) -> Any:
        """Draws the ground and the ray on a Matplotlib axis, and returns that.

        The sea is drawn flat, so the straight ray sags by the bulge of the Earth.
        """
        top = np.maximum(self.ray - self.clearance - 1e-6, self.ground)
        return _plot.profile(ax, self.distance, self.ground, top, self.ray, self.fresnel)

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, eq=False)
class CoverageGrid:
    """The result of `Network.cover_grid`."""

    #: In rows from north to south, the best margin in dB, or without a radio 1; NaN elsewhere.
    values: NDArray[np.float32]
    #: The west, south, east and north edge of the cells, in degrees.
    bounds: tuple[float, ...]
    _native: _native.Raster
    _systems: Systems

    @cached_property
    def region(self) -> Region:
        """The area and the polygons of the cells that have a value."""
        return Region(self._native.outline(), self._systems)

    def save(self, path: Place) -> None:
        """Writes a GeoTIFF."""
        self._native.save(_ending_in(path, "a grid", ".tif", ".tiff"))

    def __repr__(self) -> str:
        return f"<CoverageGrid of {self.values.shape[1]} by {self.values.shape[0]} cells>"


def _ending_in(path: Place, what: str, *endings: str) -> str:
    if os.path.splitext(path)[1].lower() not in endings:
        raise ValueError(f"end the name of {what} in {endings[0]}")
    return os.path.expanduser(path)


class Radios(Sites):
    """Margins, profiles and grids, for a network with `radio`, `frequency` or `terrain`."""

    @framed(each_pair())
    def link_quality(self, source: ArrayLike, target: ArrayLike) -> LinkQuality:
        """The margin and the line of sight of links. Arrays broadcast, and it needs no terrain.

        >>> net = tg.Network.from_lonlat([8, 8], [47, 47.01], **longfast)
        >>> round(net.link_quality(0, 1).margin_db)
        37
        """
        sources, targets, shape = _arguments.pairs(source, target)
        margin, sight = _native.link_quality(self._native, sources, targets)
        are_on = self._are_on(sources, targets)
        columns = np.where(are_on, margin, np.nan), sight & are_on
        return LinkQuality(*(_arguments.answers(column, shape) for column in columns))

    def _are_on(self, sources: Ints, targets: Ints) -> Bools:
        return ~self.off[sources] & ~self.off[targets]

    @framed(each_pair())
    def profiles(self, source: ArrayLike, target: ArrayLike) -> Profiles:
        """The path of each pair, linked or not. Pairs that are known to work test the model.

        >>> net = tg.Network.from_lonlat([8, 8, 8], [47, 47.01, 47.03], **longfast)
        >>> net.profiles(0, [1, 2]).linked.tolist()
        [True, True]
        """
        sources, targets, shape = _arguments.pairs(source, target)
        rows, linked, fitting = _native.profiles(self._native, sources, targets)
        length, loss, margin, back, sight = (one.reshape(shape) for one in rows.reshape(-1, 5).T)
        linked = (linked & self._are_on(sources, targets)).reshape(shape)
        return Profiles(length, loss, margin, back, sight != 0, linked, fitting)

    def profile(
        self, source: Integer, target: Integer | None = None, *, at: ArrayLike | None = None
    ) -> Profile:
        """The path to the site `target`, or to a receiver `at` a longitude and a latitude.

        >>> net = tg.Network.from_lonlat([8, 8], [47, 47.01], **longfast)
        >>> round(net.profile(0, 1).length), net.profile(0, at=[8, 47.02]).line_of_sight
        (1112, True)
        """
        if (target is None) == (at is None):
            raise ValueError("give either a target or at")
        point = [] if at is None else self._points(at).ravel().tolist()
        site = None if target is None else _arguments.position(target)
        path, points, svg = _native.profile(self._native, _arguments.position(source), site, point)
        distance, ground, clearance, ray, fresnel = points.reshape(-1, 5).T
        along = distance, ground, clearance, ray, fresnel
        return Profile(path[0], path[1], path[2], path[4] != 0, *along, svg)

    def cover_grid(
        self,
        roots: ArrayLike | None = None,
        *,
        max_hops: Integer | None = None,
        both: bool = False,
        cell: Length | None = None,
    ) -> CoverageGrid:
        """What `cover` outlines over terrain: cells of the size `cell`, by default the step.

        >>> net = tg.Network.from_lonlat([8], [47], "1km", **longfast)
        >>> round(net.cover_grid(cell=50).region.area / 1e6, 1)
        3.1
        """
        senders, size = self._senders(roots, max_hops, both), None if cell is None else str(cell)
        raster = _native.cover_grid(self._on, senders, size)
        values, columns, bounds = raster.cells()
        return CoverageGrid(
            frozen(values.reshape(-1, columns)), tuple(bounds), raster, self._systems
        )
