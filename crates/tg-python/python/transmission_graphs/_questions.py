"""The part of `Network` that answers who reaches whom, and in how many hops."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, TypedDict, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _options
from ._arguments import Bools, Integer, Ints
from ._notices import in_words
from ._results import BfsTree, Broadcast, Gateways, Summary
from ._sites import Sites
from ._tables import each_pair, each_point, each_site, framed, some_sites

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

Ask = Callable[..., NDArray[Any]]


class Limits(TypedDict, total=False):
    """The options that all questions about pairs take."""

    max_hops: Integer | None
    max_memory: int | str | None


class HopOptions(Limits, total=False):
    """The options of `Network.hops`."""

    epsilon: float | None


class ReachOptions(Limits, total=False):
    """The options of `Network.reaches`."""

    oracle: str | None
    seed: int | None


class PointOptions(ReachOptions, total=False):
    """The options of `Network.reaches_points`."""

    last_hops: str | None


def _given(options: Any, kind: type) -> _options.Given:
    if not options:
        return []
    _options.check(options, kind.__annotations__)
    return _options.as_text({**options, "max_hops": _arguments.hop_limit(options.get("max_hops"))})


class Questions(Sites):
    """Components, reach, hops and paths."""

    def summary(
        self, roots: ArrayLike | None = None, *, max_hops: Integer | None = None
    ) -> Summary:
        """What `tg summary` says: a dict that prints as text. Roots add `served` and `safe`.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).summary()["largest_component"]
        2
        """
        limit = _arguments.hop_limit(max_hops)
        summary = Summary(*_native.summary(self._on, self._roots(roots), limit))
        summary["read"]["notices"] = in_words(self._native.notices())
        return summary

    @framed(each_site("component"))
    def components(self) -> Ints:
        """The component of each site. Two sites share one when each reaches the other.

        They are numbered from 0, largest first, and equal ones by their first site. A site that
        does not relay has -1.

        >>> tg.Network([0, 5, 10], radius=[1, 5, 5]).components().tolist()
        [1, 0, 0]
        """
        return self._for_all(_native.components(self._on), -1)

    @overload
    def reaches(
        self,
        source: ArrayLike,
        target: ArrayLike,
        *,
        as_frame: Literal[True],
        **options: Unpack[ReachOptions],
    ) -> pandas.DataFrame: ...
    @overload
    def reaches(
        self, source: Integer, target: Integer, **options: Unpack[ReachOptions]
    ) -> bool: ...
    @overload
    def reaches(
        self, source: ArrayLike, target: ArrayLike, **options: Unpack[ReachOptions]
    ) -> Bools: ...
    @framed(each_pair("reaches"))
    def reaches(self, source: ArrayLike, target: ArrayLike, **options: Unpack[ReachOptions]) -> Any:
        """Whether a path leads from `source` to `target`. Arrays broadcast.

        Every site reaches itself. An oracle is built when one pays off, and kept.

        Options:
            max_hops: take a path of more links than this for no path.
            oracle: the oracle that answers, by a name that `tg reach --oracle` takes.
            seed: the seed of an oracle that samples.
            max_memory: refuse to build an oracle that needs more, such as "4GB".

        >>> net = tg.Network([0, 5, 10], radius=[5, 5, 1])
        >>> net.reaches(0, 2), net.reaches([0, 1, 2], 0).tolist()
        (True, [True, True, False])
        """
        return self._ask_pairs(
            _native.reaches, source, target, _given(options, ReachOptions), False
        )

    @overload
    def hops(
        self,
        source: ArrayLike,
        target: ArrayLike,
        *,
        as_frame: Literal[True],
        **options: Unpack[HopOptions],
    ) -> pandas.DataFrame: ...
    @overload
    def hops(self, source: Integer, target: Integer, **options: Unpack[HopOptions]) -> int: ...
    @overload
    def hops(self, source: ArrayLike, target: ArrayLike, **options: Unpack[HopOptions]) -> Ints: ...
    @framed(each_pair("hops"))
    def hops(self, source: ArrayLike, target: ArrayLike, **options: Unpack[HopOptions]) -> Any:
        """The fewest links from `source` to `target`, or -1 if there is no path. Arrays broadcast.

        A direct link is 1 hop, and a site is 0 hops from itself.

        Options:
            max_hops: take a path of more links than this for no path.
            epsilon: let a count be as high as (1 + epsilon) * d + 1, where the fewest is d.
            max_memory: refuse to build an oracle that needs more, such as "4GB".

        >>> net = tg.Network([0, 5, 10], radius=[5, 5, 1])
        >>> net.hops([[0], [2]], [0, 1, 2]).tolist()
        [[0, 1, 2], [-1, -1, 0]]
        """
        return self._ask_pairs(_native.hops, source, target, _given(options, HopOptions), -1)

    def _ask_pairs(
        self, ask: Ask, source: ArrayLike, target: ArrayLike, options: _options.Given, absent: int
    ) -> Any:
        sources, targets, shape = _arguments.pairs(source, target)
        found = self._ask_on(lambda *given: ask(*given, options), [sources, targets], absent)
        return _arguments.answers(found, shape)

    @framed(each_point("reaches"))
    def reaches_points(
        self, source: ArrayLike, points: ArrayLike, **options: Unpack[PointOptions]
    ) -> Any:
        """Whether a message from `source` gets to a place, as a bool or an array of them.

        That is so if the place lies in its own disk, or in that of a relay which it reaches. The
        last axis of `points` holds the coordinates, in the order of `axes`, and the others
        broadcast with `source`. The options are those of `reaches`, and `last_hops`, which is
        "direct", "de-berg" or "kaplan".

        >>> net = tg.Network([[0, 0], [5, 0]], radius=[5, 2])
        >>> net.reaches_points(0, [[7, 0], [7.5, 0]]).tolist()
        [True, False]
        """
        return self._ask_points(
            _native.reaches_points, source, points, _given(options, PointOptions), False
        )

    @framed(each_point("hops"))
    def hops_to_points(
        self, source: ArrayLike, points: ArrayLike, **options: Unpack[HopOptions]
    ) -> Any:
        """The fewest hops from `source` to a place, the last one included, or -1.

        The arguments are those of `reaches_points`, and the options those of `hops`.

        >>> tg.Network([[0, 0], [5, 0]], radius=[5, 2]).hops_to_points(0, [7, 0])
        2
        """
        return self._ask_points(
            _native.hops_to_points, source, points, _given(options, HopOptions), -1
        )

    def _ask_points(
        self,
        ask: Ask,
        source: ArrayLike,
        points: ArrayLike,
        options: _options.Given,
        absent: int,
    ) -> Any:
        sources, places = _arguments.positions(source), self._points(points)
        shape = _arguments.common_shape(sources.shape, places.shape[:-1])
        places = _arguments.spread(places, shape + places.shape[-1:])
        senders = [_arguments.spread(sources, shape)]
        found = self._ask_on(lambda *given: ask(*given, options), senders, absent, places)
        return _arguments.answers(found, shape)

    @framed(each_site())
    def bfs(
        self, roots: ArrayLike, *, reverse: bool = False, max_hops: Integer | None = None
    ) -> BfsTree:
        """The fewest hops from the nearest of `roots` to every site, and a tree of such paths.

        `roots` is a position, several, or a mask. With `reverse` the paths lead to the roots, and
        the parent is the next site on the way there.

        >>> tree = tg.Network([0, 5, 10, 30], radius=5).bfs(0)
        >>> tree.hops.tolist(), tree.parent.tolist()
        ([0, 1, 2, -1], [-1, 0, 1, -1])
        """
        sites, limit = self._working(roots), _arguments.hop_limit(max_hops)
        hops, parents = _native.bfs(self._on, sites, bool(reverse), limit)
        return BfsTree(self._for_all(hops, -1), self._for_all(self._outward(parents), -1))

    @framed(some_sites)
    def path(
        self, source: Integer, target: Integer, *, by: Literal["hops", "length"] = "hops"
    ) -> Ints:
        """A path with the fewest hops or the least length, with both ends. Without one it is empty.

        >>> net = tg.Network([0, 5, 10], radius=[5, 5, 1])
        >>> net.path(0, 2).tolist(), net.path(2, 0, by="length").tolist()
        ([0, 1, 2], [])
        """
        if by not in ("hops", "length"):
            raise ValueError(f"invalid value {by!r} for by: expected hops or length")
        search = _native.path if by == "hops" else _native.shortest_path
        start, end = self._inward(
            np.array([_arguments.position(source), _arguments.position(target)])
        )
        if self._off is not None and min(start, end) < 0:
            return np.empty(0, np.int64)
        return self._outward(search(self._on, int(start), int(end)))

    @framed(each_site())
    def broadcast(self) -> Broadcast:
        """How many sites each site reaches, and how many reach it.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).broadcast().reaches.tolist()
        [3, 3, 1]
        """
        return Broadcast(*(self._for_all(counts, 0) for counts in _native.broadcast(self._on)))

    @framed(each_site())
    def gateways(self, roots: ArrayLike, *, max_hops: Integer | None = None) -> Gateways:
        """For each site, the nearest of `roots` that it reaches, and the nearest that reaches it.

        >>> routes = tg.Network([0, 5, 10], radius=[5, 5, 1]).gateways(0)
        >>> routes.up_hops.tolist(), routes.down_hops.tolist()
        ([0, 1, -1], [0, 1, 2])
        """
        sites, limit = self._working(roots), _arguments.hop_limit(max_hops)
        up, above, down, below = _native.gateways(self._on, sites, limit)
        columns = up, self._outward(above), down, self._outward(below)
        return Gateways(*(self._for_all(column, -1) for column in columns))
