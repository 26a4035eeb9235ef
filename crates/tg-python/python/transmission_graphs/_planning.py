"""The part of `Network` that answers the planning questions."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native, _options
from ._arguments import Integer
from ._keywords import Length
from ._notices import pass_on
from ._results import Critical, LeastRange, Placement, Plan, PointCover, Region, Service
from ._sites import Sites

if TYPE_CHECKING:
    from typing_extensions import Unpack


class PlanOptions(TypedDict, total=False):
    """The keywords of `Network.plan`."""

    candidates: Sites | None
    new_radius: Length | None
    new_height: Length | None
    max_hops: Integer | None
    best: bool
    points: ArrayLike | None
    weight: ArrayLike | None
    survive: bool


class Planning(Sites):
    """Critical sites, the least range, new relays and coverage."""

    def service(self, roots: ArrayLike, *, max_hops: Integer | None = None) -> Service:
        """Which sites are served, and which are safe.

        >>> found = tg.Network([0, 5, 10, 15], radius=5).service(roots=0, max_hops=2)
        >>> found.served.tolist(), found.safe.tolist()
        ([True, True, True, False], [True, True, False, False])
        """
        limit = _arguments.hop_limit(max_hops)
        return Service(*_native.service(self._native, self._roots(roots), limit))

    def critical(
        self,
        roots: ArrayLike | None = None,
        *,
        reverse: bool = False,
        both: bool = False,
        max_hops: Integer | None = None,
    ) -> Critical:
        """The sites whose failure cuts others off, and how many.

        With roots, those others lose every path from the roots, or with `reverse` to them, or
        with `both` either, among the paths of at most `max_hops` links. Without roots, they are in
        the site's component, and end up outside the largest piece left of it.

        >>> found = tg.Network([0, 5, 10], radius=5).critical(roots=0)
        >>> found.site.tolist(), found.cuts_off.tolist()
        ([0, 1], [2, 1])
        """
        sites, limit = self._roots(roots), _arguments.hop_limit(max_hops)
        return Critical(*_native.critical(self._native, sites, bool(reverse), bool(both), limit))

    def least_range(
        self, source: Integer | None = None, target: Integer | None = None, *, scale: bool = False
    ) -> LeastRange:
        """The least common radius that joins all sites both ways, or `source` to `target`.

        With `scale` it is the least factor on the radii. The value is rounded up, so that it works
        as `set_radius` or `scale_radius`. A file without radii is read with `positions_only=True`.

        >>> tg.Network([0, 1, 4], radius=1).least_range(0, 2).value
        3.0
        """
        ends = None
        if source is not None and target is not None:
            ends = _arguments.position(source), _arguments.position(target)
        elif source is not None or target is not None:
            raise ValueError("give both a source and a target, or neither")
        return LeastRange(*_native.least_range(self._native, ends, bool(scale)) or (math.inf, None))

    def plan(
        self, count: Integer, roots: ArrayLike | None = None, **options: Unpack[PlanOptions]
    ) -> Plan:
        """Up to `count` new relays, as `tg place` chooses them. `replace(add=plan)` builds them.

        Without roots, the root is the largest component.

        Options:
            candidates: a network of the places where relays may stand.
            new_radius, new_height: relays that stand where a heuristic proposes. The height is
                for radios and terrain.
            max_hops: the most links from a root, and to one.
            best: search for the set with the largest total gain.
            points, weight: gain the points that are newly covered, and not sites that are served.
            survive: gain the sites that are newly safe.

        >>> net = tg.Network([0, 1, 12], radius=3)
        >>> plan = net.plan(5, roots=0, new_radius=4)
        >>> plan.gain.tolist(), plan.after, len(net.replace(add=plan))
        ([0, 0, 1], 3.0, 6)
        """
        _options.check(options, PlanOptions.__annotations__)
        candidates = options.get("candidates")
        points, weight = options.get("points"), options.get("weight")
        if candidates is not None and not isinstance(candidates, Sites):
            raise ValueError(f"candidates must be a Network, not a {type(candidates).__name__}")
        if points is not None and options.get("survive"):
            raise ValueError("give either points or survive")
        if points is None and weight is not None:
            raise ValueError("weight needs points")
        places = _arguments.points([] if points is None else points, self.axes)
        lengths = {name: options.get(name) for name in ("new_radius", "new_height")}
        question: dict[str, Any] = {name: None if size is None else str(size) for name, size in lengths.items()} | {
            "roots": self._roots(roots),
            "count": min(_arguments.count(count, "count"), _arguments.MOST),
            "max_hops": _arguments.hop_limit(options.get("max_hops")),
            "best": bool(options.get("best")),
            "survive": bool(options.get("survive")),
            "candidates": None if candidates is None else candidates._native,
            "covers": points is not None,
            "points": _arguments.flat(places, np.float64),
            "weights": None if weight is None else _arguments.reals(weight, "weight").ravel(),
        }
        found = _native.place(self._native, question)
        pass_on(found.pop("notices"))
        return Plan._of(len(self.axes), **found)

    def place(
        self, count: Integer, roots: ArrayLike | None = None, **options: Unpack[PlanOptions]
    ) -> Placement:
        """The chief columns of `plan`, as a named tuple.

        >>> placed = tg.Network([0, 1, 6], radius=3).place(5, new_radius=3)
        >>> placed.coordinates.tolist(), placed.gain.tolist()
        ([[3.5]], [1])
        """
        plan = self.plan(count, roots, **options)
        return Placement(*(getattr(plan, name) for name in Placement._fields))

    def cover(self, roots: ArrayLike | None = None, *, max_hops: Integer | None = None, both: bool = False) -> Region:
        """The union of the disks, with its area and its polygons.

        With roots, only the disks that send a message from them count, and `max_hops` includes
        the hop to the place. With `both`, only the sites that are served count.

        >>> round(tg.Network([[0, 0], [9, 0]], radius=1).cover().area, 3)
        6.283
        """
        return Region(_native.cover_area(self._native, self._senders(roots, max_hops, both)))

    def cover_points(
        self, points: ArrayLike, roots: ArrayLike | None = None, *, max_hops: Integer | None = None, both: bool = False) -> PointCover:
        """The disks over each point, of those that count for `cover`.

        The last axis of `points` holds the coordinates, and the results have the other axes.

        >>> covers = tg.Network([[0, 0], [5, 0]], radius=5).cover_points([[4, 0], [20, 0]])
        >>> covers.covered_by.tolist(), covers.nearest.tolist()
        ([2, 0], [1, -1])
        """
        places, senders = _arguments.points(points, self.axes), self._senders(roots, max_hops, both)
        numbers = _arguments.flat(places, np.float64)
        found = _native.cover_points(self._native, numbers, senders)
        return PointCover(*(column.reshape(places.shape[:-1]) for column in found))
