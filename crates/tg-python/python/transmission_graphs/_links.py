"""The part of `Network` that lists links, for SciPy and NetworkX."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native, _options
from ._arguments import Integer, Ints
from ._results import LinkCounts
from ._sites import Sites
from ._tables import each_site, framed, some_sites, table

if TYPE_CHECKING:
    import networkx
    import pandas
    import scipy.sparse

#: The most bytes that a link takes while a result is made: a matrix, one with lengths, a frame
#: and a graph.
MATRIX_BYTES, LENGTH_BYTES, FRAME_BYTES, NETWORKX_BYTES = 13, 48, 96, 450

#: The attribute by which a graph of `to_networkx` says what its nodes are.
NODES = "transmission_graphs.nodes"


class Links(Sites):
    """The direct links, all of them or a few."""

    def links(
        self, *, lengths: bool = False, as_frame: bool = False, max_memory: int | str | None = None
    ) -> scipy.sparse.csr_array | pandas.DataFrame:
        """The matrix that is true at [p, q] if p links to q. No site links to itself.

        With `lengths` it holds each link's length, and a link between sites on one spot is a
        stored 0. The entries of a row are in no particular order. There may be n² links, so this
        raises `MemoryError` if they need more than `max_memory`, by default most of what is free.
        With `as_frame` it is a table of `source`, `target` and `length`, and over terrain of
        `margin_db` and `line_of_sight` too.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).links().toarray().astype(int).tolist()
        [[0, 1, 0], [1, 0, 1], [0, 0, 0]]
        """
        if as_frame:
            return self._link_table(*self._listed(FRAME_BYTES, max_memory))
        sparse = _arguments.optional("scipy.sparse", "links()")
        each = LENGTH_BYTES if lengths else MATRIX_BYTES
        rows = _native.links(self._on, each, _options.as_text({"max_memory": max_memory}))
        return self._matrix(sparse, *rows, lengths)

    @framed(some_sites)
    def links_from(self, site: Integer) -> Ints:
        """The sites that `site` links to, in order.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).links_from(1).tolist()
        [0, 2]
        """
        return self._neighbours(site, False)

    @framed(some_sites)
    def links_into(self, site: Integer) -> Ints:
        """The sites that link to `site`, in order.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).links_into(1).tolist()
        [0]
        """
        return self._neighbours(site, True)

    def _neighbours(self, site: Integer, incoming: bool) -> Ints:
        own = _arguments.position(site)
        found = _native.neighbours(self._native, own, incoming)
        return found if self._off is None else found[~self._off[found] & ~self._off[own]]

    @framed(each_site())
    def link_counts(self) -> LinkCounts:
        """The number of links out of each site and into it, without listing them.

        >>> tg.Network([0, 5, 10], radius=[5, 5, 1]).link_counts().outgoing.tolist()
        [1, 2, 0]
        """
        return LinkCounts(*(self._for_all(counts, 0) for counts in _native.link_counts(self._on)))

    def spanner(self, stretch: float, *, method: str = "greedy") -> scipy.sparse.csr_array:
        """A few links along which no route is more than `stretch` times as long as along all.

        The matrix holds their lengths. `method` is a name that `tg spanner --method` takes.

        >>> tg.Network([0, 1, 3], radius=9).spanner(2).toarray().tolist()
        [[0.0, 1.0, 0.0], [1.0, 0.0, 2.0], [0.0, 2.0, 0.0]]
        """
        sparse = _arguments.optional("scipy.sparse", "spanner()")
        factor = _arguments.reals(stretch, "the stretch")
        if factor.ndim != 0:
            raise ValueError(f"the stretch must be one number, not {stretch!r}")
        return self._matrix(sparse, *_native.spanner(self._on, float(factor), str(method)), True)

    def to_networkx(
        self, *, ids: bool = False, max_memory: int | str | None = None
    ) -> networkx.DiGraph:
        """All links as a NetworkX graph, whose nodes are the positions, or with `ids` the ids.

        A node has the columns of `to_frame`, and `pos` for drawing. An edge has its `length`.

        >>> graph = tg.Network([[0, 0], [3, 4]], [5, 1], ids=["mast", "barn"]).to_networkx(ids=True)
        >>> list(graph.edges(data=True)), graph.nodes["barn"]["pos"]
        ([('mast', 'barn', {'length': 5.0})], (3.0, 4.0))
        """
        graph = _arguments.optional("networkx", "to_networkx()").DiGraph()
        graph.graph[NODES] = "ids" if ids else "positions"
        sources, targets = self._listed(NETWORKX_BYTES, max_memory)
        names = self.ids if ids else np.arange(len(self)).astype(object)
        table = {name: column.tolist() for name, column in self._table().items()}
        if self.axes:
            table.setdefault("pos", [tuple(row) for row in self.coordinates.tolist()])
        rows = (dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True))
        graph.add_nodes_from(zip(names, rows, strict=True))
        if self.axes:
            lengths = self._native.lengths(sources, targets).tolist()
            edges = zip(names[sources], names[targets], lengths, strict=True)
            graph.add_weighted_edges_from(edges, weight="length")
        else:
            graph.add_edges_from(zip(names[sources], names[targets], strict=True))
        return graph

    def _listed(self, bytes_each: int, max_memory: int | str | None) -> tuple[Ints, Ints]:
        """The sender and the receiver of each link."""
        limit = _options.as_text({"max_memory": max_memory})
        sources, targets = _ends(*_native.links(self._on, bytes_each, limit))
        return self._outward(sources), self._outward(targets)

    def _link_table(self, sources: Ints, targets: Ints) -> pandas.DataFrame:
        columns: dict[str, Any] = {"source": sources, "target": targets}
        columns["length"] = self._native.lengths(sources, targets)
        if self._native.has_antennas():
            quality = _native.link_quality(self._native, sources, targets)
            columns["margin_db"], columns["line_of_sight"] = quality
        return table(self, columns, None)

    def _matrix(
        self, sparse: Any, starts: NDArray[np.uintp], targets: NDArray[np.uint32], lengths: bool
    ) -> scipy.sparse.csr_array:
        if lengths and not self.axes:
            raise ValueError("lengths need the positions of the sites, and these have none")
        data = self._on.lengths(*_ends(starts, targets)) if lengths else np.ones(len(targets), bool)
        if self._off is not None:
            counts = self._for_all(np.diff(starts), 0)
            starts = np.concatenate([starts[:1], np.cumsum(counts)])
            targets = self._live[targets].astype(np.uint32)
        is_small = max(len(self), len(targets)) < 2**31
        indices = targets.view(np.int32) if is_small else targets.astype(np.int64)
        return sparse.csr_array(
            (data, indices, starts.astype(indices.dtype)), shape=(len(self),) * 2
        )


def _ends(starts: NDArray[np.uintp], targets: NDArray[np.uint32]) -> tuple[Ints, Ints]:
    """The sender and the receiver of each link in compressed rows."""
    counts = (starts[1:] - starts[:-1]).astype(np.intp)
    return np.repeat(np.arange(len(counts), dtype=np.int64), counts), targets.astype(np.int64)
