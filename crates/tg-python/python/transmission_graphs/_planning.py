"""The part of `Network` that answers the planning questions."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native
from ._arguments import Integer
from ._keywords import Length
from ._notices import pass_on
from ._results import Critical, LeastRange, Placement, PointCover, Region
from ._sites import Sites


class Planning(Sites):
    """Critical sites, the least range, new relays and coverage."""

    def critical(self, roots: ArrayLike | None = None, *, reverse: bool = False) -> Critical:
        """The sites whose failure cuts others off, and how many.

        With roots, those others lose every path from the roots, or with `reverse` to them. Without
        roots, they are in the site's component, and end up outside the largest piece left of it.

        >>> found = tg.Network([0, 5, 10], radius=5).critical(roots=0)
        >>> found.site.tolist(), found.cuts_off.tolist()
        ([0, 1], [2, 1])
        """
        return Critical(*_native.critical(self._native, self._roots(roots), bool(reverse)))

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

    def place(
        self,
        count: Integer,
        roots: ArrayLike | None = None,
        *,
        candidates: Sites | None = None,
        new_radius: Length | None = None,
    ) -> Placement:
        """Up to `count` new relays, each the one that newly serves the most sites.

        A site is served when it both reaches a root and is reached from one. Without roots, the
        root is the largest component. The relays are sites of the network `candidates`, or else
        have `new_radius` and stand where a heuristic proposes.

        >>> placed = tg.Network([0, 1, 6], radius=3).place(5, new_radius=3)
        >>> placed.coordinates.tolist(), placed.gain.tolist()
        ([[3.5]], [1])
        """
        sites, most = self._roots(roots), min(_arguments.count(count, "count"), _arguments.MOST)
        if (candidates is None) == (new_radius is None):
            raise ValueError("give either candidates or new_radius")
        if candidates is None:
            found = _native.place_anywhere(self._native, sites, most, str(new_radius))
        elif isinstance(candidates, Sites):
            found = _native.place_among(self._native, sites, most, candidates._native)
        else:
            raise ValueError(f"candidates must be a Network, not a {type(candidates).__name__}")
        rows, served_before, notices = found
        pass_on(notices)
        ids, picks, places, radii, gains = zip(*rows, strict=True) if rows else [()] * 5
        return Placement(
            list(ids),
            np.array(picks, np.int64),
            np.array(places, np.float64).reshape(-1, 3)[:, : len(self.axes)],
            np.array(radii, np.float64),
            np.array(gains, np.int64),
            served_before,
        )

    def cover(self, roots: ArrayLike | None = None, *, max_hops: Integer | None = None) -> Region:
        """The union of the disks, with its area and its polygons.

        With roots, only the disks that send a message from them count, and `max_hops` includes
        the hop to the place.

        >>> round(tg.Network([[0, 0], [9, 0]], radius=1).cover().area, 3)
        6.283
        """
        limit = _arguments.hop_limit(max_hops)
        return Region(_native.cover_area(self._native, self._roots(roots), limit))

    def cover_points(
        self, points: ArrayLike, roots: ArrayLike | None = None, *, max_hops: Integer | None = None
    ) -> PointCover:
        """The disks over each point, of those that count for `cover`.

        The last axis of `points` holds the coordinates, and the results have the other axes.

        >>> covers = tg.Network([[0, 0], [5, 0]], radius=5).cover_points([[4, 0], [20, 0]])
        >>> covers.covered_by.tolist(), covers.nearest.tolist()
        ([2, 0], [1, -1])
        """
        places, limit = _arguments.points(points, self.axes), _arguments.hop_limit(max_hops)
        numbers = _arguments.flat(places, np.float64)
        found = _native.cover_points(self._native, numbers, self._roots(roots), limit)
        return PointCover(*(column.reshape(places.shape[:-1]) for column in found))
