"""The part of `Network` that hands its sites and links to pandas, GeoPandas and Matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _geo, _native, _plot, _tables
from ._arguments import Integer
from ._links import Links

if TYPE_CHECKING:
    import geopandas
    import pandas

#: The most bytes that a link takes while a frame with geometries is made.
GEOMETRY_BYTES = 400


class Views(Links):
    """Frames and plots."""

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each site: its id, coordinates, radius and kept columns.

        The index and the types are those of the input. Of a file, numbers become numbers.

        >>> tg.read(b"id,x,y,r,homes\\n7,0,0,5,12\\n9,5,0,5,30\\n", keep="homes").to_pandas()
           id    x    y  radius  homes
        0   7  0.0  0.0     5.0     12
        1   9  5.0  0.0     5.0     30
        """
        return _tables.of_sites(self)

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """`to_pandas` with a point for each site, in the CRS of the input.

        >>> tg.Network.from_lonlat([8], [47], "1km").to_geopandas().crs.to_epsg()
        4326
        """
        points = _geo.shapely().points(_geo.on_map(self.coordinates))
        return self._systems.frame(self.to_pandas(), points)

    def links_to_geopandas(self, *, max_memory: int | str | None = None) -> geopandas.GeoDataFrame:
        """`links(as_frame=True)` with a straight line for each link, in the CRS of the input.

        >>> tg.Network([[0, 0], [3, 4]], [5, 1]).links_to_geopandas().geometry.length.tolist()
        [5.0]
        """
        sources, targets = self._listed(GEOMETRY_BYTES, max_memory)
        ends = _geo.on_map(self.coordinates)[np.column_stack([sources, targets])]
        lines = _geo.shapely().linestrings(ends)
        return self._systems.frame(self._link_table(sources, targets), lines)

    def plot(
        self,
        roots: ArrayLike | None = None,
        *,
        max_hops: Integer | None = None,
        ax: Any = None,
        links: bool | None = None,
    ) -> Any:
        """Draws the sites on a Matplotlib axis, by default the current one, and returns that.

        With roots it shows who is served, and otherwise the components. One-way links are dashed.
        Links are drawn if there are at most 20,000, unless `links` says otherwise.

        >>> ax = tg.Network([[0, 0], [3, 4], [9, 9]], radius=5).plot(roots=0)
        >>> [text.get_text() for text in ax.get_legend().get_texts()]
        ['served (1)', 'left out (1)', 'root (1)']
        """
        if not self.axes:
            raise ValueError("a plot needs the positions of the sites, and these have none")
        sites, limit = self._roots(roots), _arguments.hop_limit(max_hops)
        if roots is None and limit is not None:
            raise ValueError("max_hops counts from roots")
        if roots is None:
            groups = _plot.by_component(self._for_all(_native.components(self._on), -1), self.off)
        else:
            up, _, down, _ = _native.gateways(self._on, sites, limit)
            served = self._for_all((up >= 0) & (down >= 0), False)
            groups = _plot.by_service(served, self._outward(sites), self.off)
        if links is None:
            links = self.link_counts().outgoing.sum() <= _plot.MOST_LINKS
        ends = self._listed(GEOMETRY_BYTES, None) if links else None
        return _plot.network(ax, self.coordinates, self.axes, groups, ends)
