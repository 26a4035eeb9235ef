"""The arguments of `Network.replace` that name sites or links, as positions."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _arguments, _native, _tables
from ._arguments import Bools, Ints
from ._links import NODES
from ._sites import Sites


def mask(network: Sites, chosen: Any) -> Bools:
    """The sites that are given by position, by a mask or by text ids."""
    array, flags = np.atleast_1d(_arguments.as_array(chosen, "off")), np.zeros(len(network), bool)
    sites = (
        network.find(array)
        if _arguments.is_text(array)
        else _arguments.chosen(array, len(network), "off")
    )
    network._native.ids_at(sites)
    flags[sites] = True
    return flags


def rows_of(network: Sites, other: _native.Sites) -> tuple[Ints, Any]:
    """The position here of each site of `other`, or -1, and its id."""
    ids, places = other.ids(), {id: at for at, id in enumerate(network.ids)}
    return np.array([places.get(id, -1) for id in ids], np.int64), np.array(ids, dtype=object)


def _nodes(network: Sites, graph: Any) -> dict[Any, int]:
    """The position of each node. The nodes are ids, or else labels of rows, or else positions."""
    nodes, kind = list(graph), graph.graph.get(NODES)
    has_ids = network._native.id_column() is not None
    for labels in (
        []
        if kind == "positions"
        else [_tables.ids(network) if has_ids else None, network._origin.index]
    ):
        places = {} if labels is None else {label: at for at, label in enumerate(labels)}
        if all(node in places for node in nodes):
            return places
    array = _arguments.as_array(nodes, "the nodes")
    found = (
        network.find(array)
        if _arguments.is_text(array)
        else _arguments.positions(array, "the nodes")
    )
    return dict(zip(nodes, found.tolist(), strict=True))


def ends_of(network: Sites, links: Any, undirected: bool) -> tuple[Ints, Ints]:
    """The sender and the receiver of each link of a graph, a sparse matrix or a list of pairs."""
    if hasattr(links, "is_directed"):
        places, undirected = _nodes(network, links), undirected or not links.is_directed()
        ends = (
            np.array([(places[a], places[b]) for a, b in links.edges()], np.int64).reshape(-1, 2).T
        )
    elif hasattr(links, "tocoo"):
        if links.shape != (len(network), len(network)):
            raise ValueError(f"{len(network)} sites cannot have links of shape {links.shape}")
        entries = links.tocoo()
        is_link = entries.data != 0
        if entries.dtype.kind == "f":
            # Among lengths, 0 is that of a link between sites on one spot.
            is_link[~is_link] = network.length(entries.row[~is_link], entries.col[~is_link]) == 0
        ends = np.stack([entries.row, entries.col])[:, is_link]
    else:
        rows = _arguments.as_array(links, "links")
        if rows.size and (rows.ndim != 2 or rows.shape[1] != 2):
            raise ValueError(f"links need a row of two sites for each link, not {rows.shape}")
        rows = network.find(rows) if _arguments.is_text(rows) else _arguments.positions(rows)
        ends = rows.reshape(-1, 2).T
    if undirected:
        ends = np.hstack([ends, ends[::-1]])
    return _arguments.flat(ends[0], np.int64), _arguments.flat(ends[1], np.int64)
