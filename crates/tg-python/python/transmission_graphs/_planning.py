"""The part of `Network` that answers the planning questions."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _frames, _native, _options, _places
from ._arguments import Integer
from ._keywords import Length
from ._notices import pass_on
from ._results import Critical, LeastRange, Placement, Plan, PointCover, Region, Service
from ._sites import Sites
from ._tables import each_point, each_ranked, each_site, framed

if TYPE_CHECKING:
    from typing_extensions import Unpack


class RelayOptions(TypedDict, total=False):
    """The keywords of `Network.plan` that `Network.report` has too."""

    candidates: Any
    new_radius: Length | None
    new_height: Length | None
    max_hops: Integer | None


class PlanOptions(RelayOptions, total=False):
    """The keywords of `Network.plan`."""

    best: bool
    points: Any
    weight: ArrayLike | str | None
    survive: bool


class Planning(Sites):
    """Critical sites, the least range, new relays and coverage."""

    @framed(each_site())
    def service(self, roots: ArrayLike, *, max_hops: Integer | None = None) -> Service:
        """Which sites are served, and which are safe.

        >>> found = tg.Network([0, 5, 10, 15], radius=5).service(roots=0, max_hops=2)
        >>> found.served.tolist(), found.safe.tolist()
        ([True, True, True, False], [True, True, False, False])
        """
        limit = _arguments.hop_limit(max_hops)
        found = _native.service(self._on, self._working(roots), limit)
        return Service(*(self._for_all(flags, False) for flags in found))

    @framed(each_ranked)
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
        ranked, counts = _native.critical(self._on, sites, bool(reverse), bool(both), limit)
        return Critical(self._outward(ranked), counts)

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
            start, end = self._inward(
                np.array([_arguments.position(source), _arguments.position(target)])
            )
            if self._off is not None and min(start, end) < 0:
                return LeastRange(math.inf, None)
            ends = int(start), int(end)
        elif source is not None or target is not None:
            raise ValueError("give both a source and a target, or neither")
        value, link = _native.least_range(self._on, ends, bool(scale)) or (math.inf, None)
        return LeastRange(value, link and tuple(self._outward(np.array(link)).tolist()))

    @framed(lambda _, plan, __: plan.to_pandas())
    def plan(
        self, count: Integer, roots: ArrayLike | None = None, **options: Unpack[PlanOptions]
    ) -> Plan:
        """Up to `count` new relays, as `tg place` chooses them. `replace(add=plan)` builds them.

        Without roots, the root is the largest component.

        Options:
            candidates: the places where relays may stand, as a network, a frame, a GeoSeries or a
                file. `new_radius` and `new_height` then stand for what they lack.
            new_radius, new_height: relays that stand where a heuristic proposes. The height is
                for radios and terrain.
            max_hops: the most links from a root, and to one.
            best: search for the set with the largest total gain.
            points, weight: gain the points that are newly covered, and not sites that are served.
                The weight is a number for each, or the name of their column.
            survive: gain the sites that are newly safe.

        >>> net = tg.Network([0, 1, 12], radius=3)
        >>> plan = net.plan(5, roots=0, new_radius=4)
        >>> plan.gain.tolist(), plan.after, len(net.replace(add=plan))
        ([0, 0, 1], 3.0, 6)
        """
        _options.check(options, PlanOptions.__annotations__)
        points: Any = options.get("points")
        weight = options.get("weight")
        if points is not None and options.get("survive"):
            raise ValueError("give either points or survive")
        if points is None and weight is not None:
            raise ValueError("weight needs points")
        if isinstance(weight, str):
            if not _frames.has_names(points) or weight not in points:
                raise ValueError(f"the points have no column {weight!r}")
            weight = points[weight]
        question = {
            "best": bool(options.get("best")),
            "survive": bool(options.get("survive")),
            "covers": points is not None,
            "points": _arguments.flat(self._points([] if points is None else points), np.float64),
            "weights": None if weight is None else _arguments.reals(weight, "weight").ravel(),
        }
        found = _native.place(self._on, self._wanted(count, roots, options), question)
        pass_on(found.pop("notices"))
        return Plan._of(self.axes, self._systems, **found)

    def _wanted(
        self, count: Integer, roots: ArrayLike | None, options: RelayOptions
    ) -> dict[str, Any]:
        lengths, candidates = (
            {name: options.get(name) for name in ("new_radius", "new_height")},
            None,
        )
        if (given := options.get("candidates")) is not None:
            candidates = self._candidates(given, *lengths.values())
            lengths = lengths if isinstance(given, Sites) else dict.fromkeys(lengths)
        return {name: None if size is None else str(size) for name, size in lengths.items()} | {
            "roots": self._roots(roots),
            "count": min(_arguments.count(count, "count"), _arguments.MOST),
            "max_hops": _arguments.hop_limit(options.get("max_hops")),
            "candidates": candidates,
        }

    def _candidates(self, given: Any, radius: object, height: object) -> _native.Sites:
        if isinstance(given, Sites):
            return given._native
        options: dict[str, Any] = {"radius": radius, "height": height}
        if isinstance(given, (str, os.PathLike)):
            found = _native.read_beside(
                self._native, os.path.expanduser(given), _options.as_text(options)
            )
        else:
            if not _frames.has_names(given) and not _places.has_geometry(given):
                given = dict(
                    zip(self.axes, self._points(given).reshape(-1, len(self.axes)).T, strict=True)
                )
            table = _frames.as_table(_places.in_crs(given, self._crs))
            columns = _frames.columns_of(table, options)
            found = _native.from_table(columns, _options.as_text(options), self._native)
            if found.count() != len(columns[0][1]):
                raise ValueError("some candidates have no position; leave them out first")
        pass_on(found.notices())
        return found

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

    def cover(
        self, roots: ArrayLike | None = None, *, max_hops: Integer | None = None, both: bool = False
    ) -> Region:
        """The union of the disks, with its area and its polygons.

        With roots, only the disks that send a message from them count, and `max_hops` includes
        the hop to the place. With `both`, only the sites that are served count.

        >>> round(tg.Network([[0, 0], [9, 0]], radius=1).cover().area, 3)
        6.283
        """
        return Region(
            _native.cover_area(self._on, self._senders(roots, max_hops, both)), self._systems
        )

    @framed(each_point())
    def cover_points(
        self,
        points: ArrayLike,
        roots: ArrayLike | None = None,
        *,
        max_hops: Integer | None = None,
        both: bool = False,
    ) -> PointCover:
        """The disks over each point, of those that count for `cover`.

        The last axis of `points` holds the coordinates, and the results have the other axes.

        >>> covers = tg.Network([[0, 0], [5, 0]], radius=5).cover_points([[4, 0], [20, 0]])
        >>> covers.covered_by.tolist(), covers.nearest.tolist()
        ([2, 0], [1, -1])
        """
        places, senders = self._points(points), self._senders(roots, max_hops, both)
        numbers = _arguments.flat(places, np.float64)
        counts, nearest, hops = _native.cover_points(self._on, numbers, senders)
        found = counts, self._outward(nearest), hops
        return PointCover(*(column.reshape(places.shape[:-1]) for column in found))
