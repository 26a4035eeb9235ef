"""The answers that have several parts. In an array of sites or hops, -1 means none."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _arguments, _geo, _native
from ._arguments import Bools, Floats, Ints
from ._geo import Systems

if TYPE_CHECKING:
    import geopandas
    import pandas


class BfsTree(NamedTuple):
    """The result of `Network.bfs`, with an entry for each site."""

    #: The fewest links from a root, or -1.
    hops: Ints
    #: The site before it on such a path, or -1 for a root and for a site that is not reached.
    parent: Ints


class Broadcast(NamedTuple):
    """The result of `Network.broadcast`. Both counts include the site itself."""

    reaches: Ints
    reached_by: Ints


class Gateways(NamedTuple):
    """The result of `Network.gateways`. Up is from each site to a root, and down is back."""

    up_hops: Ints
    up_gateway: Ints
    down_hops: Ints
    down_gateway: Ints


class LinkCounts(NamedTuple):
    """The result of `Network.link_counts`, with an entry for each site."""

    outgoing: Ints
    incoming: Ints


class Critical(NamedTuple):
    """The result of `Network.critical`, with the largest count first."""

    site: Ints
    cuts_off: Ints


class LeastRange(NamedTuple):
    """The result of `Network.least_range`."""

    #: The radius or the factor. It is infinite if there is none.
    value: float
    #: The sender and the receiver of the link that decides it, if one does.
    link: tuple[int, int] | None


class Placement(NamedTuple):
    """The result of `Network.place`, with an entry for each new relay in the order of choice."""

    #: The id of the candidate, or one such as "relay-1".
    id: list[str]
    #: Its position among the candidates, or -1 if there were none.
    candidate: Ints
    coordinates: Floats
    radius: Floats
    #: The number of sites or points that it gains.
    gain: Ints
    #: The number of sites that were served without any new relay.
    served_before: int


@dataclass(frozen=True, eq=False)
class Service:
    """The result of `Network.service`, with an entry for each site."""

    #: Whether it reaches a root and is reached from one, each within the limit.
    served: Bools
    #: Whether it stays served whichever one other site fails. The only root does not fail.
    safe: Bools


@dataclass(frozen=True, eq=False)
class Plan:
    """The result of `Network.plan`. The arrays have an entry for each new relay, in order."""

    #: The id of the candidate, or one such as "relay-1".
    id: list[str]
    #: Its position among the candidates, or -1 if there were none.
    candidate: Ints
    coordinates: Floats
    #: It is infinite for an antenna that has none.
    radius: Floats
    #: The number of sites or points that it gains, and their weight.
    gain: Ints
    weight: Floats
    #: The metres of its antenna above the ground, or NaN for a disk.
    height: Floats
    #: The number of sites that were served without any new relay.
    served_before: int
    #: The weight that meets the goal without the relays and with them, and all that there is.
    before: float
    after: float
    total: float
    #: If the next gain takes a chain of more relays than were left, how many.
    next_chain: int | None
    #: With `best`, whether no set of as many relays gains more.
    is_proven: bool
    #: The table of `tg place`.
    csv: str = field(repr=False)
    _axes: tuple[str, ...] = field(repr=False)
    _systems: Systems = field(repr=False)

    @classmethod
    def _of(
        cls, axes: tuple[str, ...], systems: Systems, relays: list[tuple[Any, ...]], **rest: Any
    ) -> Plan:
        ids, picks, places, *numbers = zip(*relays, strict=True) if relays else [()] * 7
        radius, gain, weight, height = (np.array(column, np.float64) for column in numbers)
        coordinates = np.array(places, np.float64).reshape(-1, 3)[:, : len(axes)]
        chosen, counts = np.array(picks, np.int64), gain.astype(np.int64)
        return cls(
            list(ids),
            chosen,
            coordinates,
            radius,
            counts,
            weight,
            height,
            _axes=axes,
            _systems=systems,
            **rest,
        )

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each relay, by its step from 1."""
        pandas = _arguments.optional("pandas", "a frame")
        columns = {"id": self.id, **dict(zip(self._axes, self.coordinates.T, strict=True))}
        columns |= {name: getattr(self, name) for name in ("radius", "gain", "weight", "height")}
        return pandas.DataFrame(columns, index=pandas.RangeIndex(1, len(self.id) + 1, name="step"))

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """`to_pandas` with a point for each relay, in the CRS of the network's input."""
        points = _geo.shapely().points(_geo.on_map(self.coordinates))
        return self._systems.frame(self.to_pandas(), points)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the table, which `--add` and `add=` read."""
        _native.write_file(os.path.expanduser(path), self.csv)


class PointCover(NamedTuple):
    """The result of `Network.cover_points`, with an entry for each point."""

    #: The number of disks over it.
    covered_by: Ints
    #: The nearest of their sites, or -1.
    nearest: Ints
    #: With roots, the fewest hops from one, the hop to the point included; otherwise -1.
    hops: Ints


@dataclass(frozen=True, eq=False)
class _Outline:
    """What a pickle holds of a region."""

    size: float
    rings: list[list[Floats]]

    def polygons(self) -> list[list[Floats]]:
        return self.rings


class Region:
    """The result of `Network.cover`. `shapely.geometry.shape(region)` takes it."""

    def __init__(self, native: _native.Area | _Outline, systems: Systems | None = None) -> None:
        self._native, self._systems = native, systems or Systems()

    def __reduce__(self) -> tuple[type[Region], tuple[_Outline, Systems]]:
        return Region, (_Outline(self.area, self._native.polygons()), self._systems)

    @property
    def area(self) -> float:
        """The area, in the square of the network's unit."""
        return self._native.size

    def polygons(self) -> list[list[Floats]]:
        """Each polygon as its outer ring and then its holes. A ring has the shape (corners, 2)."""
        return [[ring.reshape(-1, 2) for ring in rings] for rings in self._native.polygons()]

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """One row with the `area` and the polygons, in the CRS of the network's input."""
        table = _arguments.optional("pandas", "a frame").DataFrame({"area": [self.area]})
        return self._systems.frame(table, [_geo.shapely().geometry.shape(self)])

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        polygons = [[ring.tolist() for ring in rings] for rings in self.polygons()]
        return {"type": "MultiPolygon", "coordinates": polygons}

    def __repr__(self) -> str:
        return f"<Region of area {self.area}>"


class Summary(dict[str, Any]):
    """The object of `tg summary --json`, which prints as the text of `tg summary`."""

    def __init__(self, as_json: str, as_text: str) -> None:
        super().__init__(json.loads(as_json))
        self._text = as_text

    def __repr__(self) -> str:
        return self._text
