"""Frames with a geometry, in the CRS of the input."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _arguments
from ._arguments import Floats

if TYPE_CHECKING:
    import geopandas


@dataclass(frozen=True, eq=False)
class Systems:
    """The CRS of a network's coordinates, and that of its input. Either may be unknown."""

    own: Any = None
    wanted: Any = None

    def frame(self, table: Any, shapes: Any) -> geopandas.GeoDataFrame:
        """`table` with `shapes`, which are in the network's coordinates."""
        made = _arguments.optional("geopandas", "a GeoDataFrame").GeoDataFrame
        if "geometry" in table:
            table = table.rename(columns={"geometry": "geometry_2"})
        frame = made(table, geometry=shapes, crs=self.own)
        return frame if self.own is None or self.wanted is None else frame.to_crs(self.wanted)


def shapely() -> Any:
    """The package."""
    return _arguments.optional("shapely", "a GeoDataFrame")


def on_map(coordinates: Floats) -> Floats:
    """Coordinates that a geometry can have."""
    if coordinates.shape[-1] < 2:
        raise ValueError("a geometry needs sites in the plane, in space or on the globe")
    return coordinates
