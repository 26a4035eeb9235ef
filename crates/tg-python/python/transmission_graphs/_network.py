"""`Network`, the ways to make one, and the ways to keep one."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _frames, _native, _options, _places, _shaping
from ._arguments import Bools, Floats, Integer, Ints, as_ids
from ._keywords import Column, ReadOptions, ShapeOptions
from ._map import Map, Report
from ._notices import notify, pass_on
from ._origin import Origin, index_of
from ._planning import Planning, RelayOptions
from ._questions import Questions
from ._radio import Radios
from ._sites import unused
from ._views import Views

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

#: The options that may leave rows of a file out.
LEAVING_OUT = {"where", "without", "skip_unplaced", "skip_bad_rows"}
#: The metres of a radius that limits nothing.
AROUND_THE_GLOBE = 4e7
NO_ORIGIN = Origin()


class Network(Questions, Views, Planning, Radios):
    """Sites with ranges, where p links to q when q lies in p's disk or on its rim.

    A network never changes, and may be shared between threads. Its sites are addressed by
    position, from 0; `find` and `ids` lead from text ids to positions and back.

    Args:
        coordinates: an array of shape (n, 1), (n, 2) or (n, 3), or (n,) for sites on a line.
            Links are decided exactly on these values as float64.
        radius: one radius for all sites, or one for each.
        ids: a text id for each site.
        options: those of `replace`.

    >>> net = tg.Network([[0, 0], [3, 4], [6, 8]], radius=[5, 5, 1], two_way=True)
    >>> net.hops(0, [1, 2]).tolist()
    [1, -1]
    """

    def __init__(
        self,
        coordinates: ArrayLike,
        radius: ArrayLike,
        *,
        ids: ArrayLike | None = None,
        **options: Unpack[ShapeOptions],
    ) -> None:
        array = _arguments.reals(coordinates, "the coordinates")
        if array.ndim not in (1, 2) or array.ndim == 2 and not 1 <= array.shape[1] <= 3:
            raise ValueError(
                f"the coordinates need a row of 1, 2 or 3 numbers for each site, not {array.shape}"
            )
        dimension = array.shape[1] if array.ndim == 2 else 1
        radii, numbers = _radii(radius, len(array)), _arguments.flat(array, np.float64)
        plain = self._of_arrays(
            _native.from_coordinates(dimension, numbers, radii), ids, coordinates, radius
        )
        if dimension == 2 and _places.are_degrees(coordinates, plain._native):
            notify(
                [
                    "the coordinates look like degrees, and were taken as x and y in a plane; for "
                    "longitude and latitude, use Network.from_lonlat() or Network.from_frame()"
                ]
            )
        shaped = plain.replace(**options)
        self._native, self._origin, self._off = shaped._native, shaped._origin, shaped._off

    @classmethod
    def from_lonlat(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        radius_m: ArrayLike | None = None,
        *,
        ids: ArrayLike | None = None,
        **options: Unpack[ShapeOptions],
    ) -> Self:
        """Sites on the globe, in degrees, with ranges in metres along the ground.

        One radius for all may have a unit, as in "2km", and radios need none. The options are
        those of `replace`.

        >>> net = tg.Network.from_lonlat([179.99, -179.99], [0, 0], [2500, 2000])
        >>> net.reaches(0, 1), net.reaches(1, 0)
        (True, False)
        """
        east, north = _arguments.reals(lon, "lon"), _arguments.reals(lat, "lat")
        if east.ndim != 1 or east.shape != north.shape:
            raise ValueError(
                f"lon and lat need one number for each site, not {east.shape} and {north.shape}"
            )
        if radius_m is None:
            if options.get("radio") is None and options.get("frequency") is None:
                raise ValueError("give radius_m, or link by radio with radio= or frequency=")
            radius_m = AROUND_THE_GLOBE
        inputs = lon, lat, radius_m
        if isinstance(radius_m, str):
            if options.get("set_radius") is None:
                options["set_radius"] = radius_m
            radius_m = 0
        degrees = _arguments.flat(np.column_stack([east, north]), np.float64)
        sites = _native.from_degrees(degrees, _radii(radius_m, len(east)))
        network = cls._of_arrays(sites, ids, *inputs).replace(**options)
        if not _options.as_text(_options.split(options)[0]):
            # Shaping is what looks for sites without a fix.
            network._native = _native.shaped(network._native, [])
            pass_on(network._native.notices())
        return network

    @classmethod
    def from_frame(cls, frame: Any, **options: Unpack[ReadOptions]) -> Self:
        """The rows of a DataFrame, a GeoDataFrame or a dict of columns, read as a file would be.

        The columns are found by name, and a named index counts as one. A number counts as the
        decimal that it prints as. The points of a GeoDataFrame place its sites. The options are
        those of `read`.

        >>> frame = {"name": ["mast", "barn"], "x": [0.1, 0.4], "y": [0, 0], "range": [0.3, 0]}
        >>> net = tg.Network.from_frame(frame)
        >>> net.reaches(net.find("mast"), net.find("barn"))
        True
        """
        (textual, positional), frame = _split(options), _frames.as_table(frame)
        columns = _frames.columns_of(frame, textual)
        count, grid = len(columns[0][1]) if columns else 0, positional.pop("grid", None)
        for name, array in _options.per_site(positional, count).items():
            title, option = _options.PER_SITE[name]
            textual[option] = title = unused(title, dict(columns))
            columns.append((title, array))
            del positional[name]
        sites = _native.from_table(columns, _options.as_text(textual), None, grid)
        pass_on(sites.notices())
        kept, crs = [name for name, _ in sites.columns()], options.get("crs")
        network = cls._of(sites, _frames.origin_of(frame, sites.id_column(), kept, crs))
        if sites.count() != count or "add" in textual:
            rows = _rows_in(columns, textual, grid)
            network._origin = network._origin.of_rows(rows, network.ids)
        if len(network.axes) == 3 and "x" not in options and "x" in textual and "z" not in options:
            notify(["the frame: its column z gives the points of its geometry a height; see z="])
        if positional.keys() - {"add"} and len(network) != count:
            raise ValueError(
                "some rows of the frame were left out, so its positions are not those of the "
                "sites; leave them out of the frame first, or use replace() afterwards"
            )
        return network.replace(**positional)

    @classmethod
    def _of(
        cls, sites: _native.Sites, origin: Origin = NO_ORIGIN, off: Bools | None = None
    ) -> Self:
        network = cls.__new__(cls)
        network._native, network._origin = sites, origin
        network._off = off if off is not None and off.any() else None
        return network

    @classmethod
    def _of_arrays(cls, sites: _native.Sites, ids: ArrayLike | None, *inputs: object) -> Self:
        index = index_of(*inputs, ids)
        if ids is None:
            return cls._of(sites, Origin(index))
        own = _arguments.as_array(ids, "ids")
        return cls._of(_native.with_ids(sites, as_ids(own)), Origin(index, own.ravel().copy()))

    def replace(self, **options: Unpack[ShapeOptions]) -> Self:
        """A network with other sites, radii or links. Positions and masks are about this one.

        Options:
            set_radius, scale_radius, max_radius: replace, multiply or cap all radii, in that order.
                The first may have a number for each site.
            off: the sites that are switched off, as for `without`. They keep their positions,
                but have no links and cover nothing. It replaces an earlier `off`.
            two_way: count a link only if the link back exists too.
            no_relay: sites that send and receive, but through which no path passes. They are
                positions, a mask, or a choice by a kept column such as "role=client".
            links: links that replace the disks. They are pairs of positions or of ids, a sparse
                matrix, a NetworkX graph, or a table with ids in columns such as `from` and `to`.
            undirected: take each of those links both ways.
            add: more sites, from a `Plan` or from files.
            without: sites to leave out, as positions, a mask, or text ids.
            where: use only the sites with a value in a kept column, such as "role=router".
            skip_unplaced: leave out the sites at or near 0, 0.
            project: flatten longitude and latitude onto a plane.
            keep: the columns to keep, or "all".
            radio, frequency, terrain: work the links out from heights, powers and the ground.
                Terrain is a path, several, or `(array, (west, south, east, north))` in degrees.
            height, power, gain, sensitivity: for sites with none in a column, as in "2m"; for
                some by a kept column, as in ["2m", "25m@role=router"]; or an array of them.
            fade_margin, clutter, step, receiver_height, missing_is_sea: as for the command.

        Leaving sites out moves the positions of those after them. The ids stay. A bare length is
        in `unit`. What an earlier `two_way` or `no_relay` did stays.

        >>> net = tg.Network([0, 5, 10], radius=5)
        >>> net.replace(no_relay=1).reaches(0, 2), net.replace(scale_radius=2).hops(0, 2)
        (False, 1)
        """
        _options.check(options, ShapeOptions.__annotations__)
        (textual, positional), sites = _options.split(options), self._native
        if sites.is_two_way() and not textual.get("two_way", True):
            raise ValueError("two_way cannot be undone; start from the network without it")
        if "links" in positional:
            ends = _shaping.ends_of(self, positional["links"], positional["undirected"])
            sites = _native.with_links(sites, *ends)
        if "no_relay" in positional:
            silent = _arguments.chosen(positional["no_relay"], len(self), "sites")
            sites = _native.without_relays(sites, silent)
        if "without" in positional:
            gone = _arguments.chosen(positional["without"], len(self), "sites")
            textual["without"] = sites.ids_at(gone)
        arrays = _options.per_site(positional, len(self))
        radii = arrays.pop("set_radius", None)
        figures = [(_options.PER_SITE[name][0], array) for name, array in arrays.items()]
        textual |= {_options.PER_SITE[name][1]: _options.PER_SITE[name][0] for name in arrays}
        if (given := _options.as_text(textual)) or radii is not None:
            sites = _native.shaped(sites, given, (radii, figures), positional.get("grid"))
        if "add" in positional:
            sites = _native.with_added(sites, positional["add"].csv)
        if sites is not self._native:
            pass_on(sites.notices(), self._native.notices())
        origin, off = (
            self._origin,
            _shaping.mask(self, positional["off"]) if "off" in positional else self._off,
        )
        has_others = sites.count() != len(self) or "add" in textual | positional
        if has_others and not (origin.is_empty() and off is None):
            rows, ids = _shaping.rows_of(self, sites)
            origin, off = (
                origin.of_rows(rows, ids),
                None if off is None else off[rows] & (rows >= 0),
            )
        if off is not None and off.size and off.all():
            raise ValueError("every site would be off")
        return self._of(sites, origin, off)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        exact_hops: bool = False,
        epsilon: float | None = None,
        max_memory: int | str | None = None,
    ) -> None:
        """Writes an index, which `read` and every `tg` command take in place of the sites.

        It holds the sites that are on, their ids, link model, kept columns and default oracle. With
        `exact_hops` it also holds an oracle for `hops`, which suits networks with few links a site.
        With `epsilon` it holds the oracle for `hops` with that epsilon or a larger one. An older
        file stays whole until this one is complete.

        >>> tg.Network([0, 5], radius=5).save(folder / "road.tgi")
        >>> tg.read(folder / "road.tgi").reaches(0, 1)
        True
        """
        options = _options.as_text({"epsilon": epsilon, "max_memory": max_memory})
        _native.save(self._on, os.path.expanduser(path), bool(exact_hops), options)

    def map(
        self,
        roots: ArrayLike | None = None,
        *,
        max_hops: Integer | None = None,
        title: str = "Sites",
        label: Column | None = None,
        tiles: str | None = None,
        tiles_credit: str | None = None,
        height: int = 600,
    ) -> Map:
        """The map of `tg map`, for a notebook or a file.

        Args:
            roots: gateways. With them, the page shows who is served, and not the components.
            max_hops: the most links from a root, and to one.
            title: the heading.
            label: a kept column that names the sites.
            tiles: a base map, "osm" or an address with {z}, {x} and {y}.
            tiles_credit: the words that the provider of the tiles asks for.
            height: its height in a notebook, in pixels.

        >>> tg.Network([[0, 0], [3, 4]], radius=5).map(roots=0).save(folder / "farm.html")
        """
        sites, gateways = self._labelled(label), self._roots(roots)
        limit = _arguments.hop_limit(max_hops)
        base = None if tiles is None else (tiles, tiles_credit)
        return Map(
            lambda is_page: _native.draw(sites, is_page, gateways, limit, str(title), base),
            _arguments.count(height, "height"),
        )

    def report(
        self,
        roots: ArrayLike | None = None,
        *,
        count: Integer = 3,
        without: ArrayLike | None = None,
        title: str = "Sites",
        label: Column | None = None,
        **options: Unpack[RelayOptions],
    ) -> Report:
        """The page of `tg report`, for people who will not run a program.

        It proposes up to `count` relays, with `max_hops`, `candidates`, `new_radius` and
        `new_height` as for `plan`. If the network has added sites, or `without` gives the
        positions of some that are to go, it sets before beside after.

        >>> report = tg.Network([[0, 0], [3, 0], [0, 4]], radius=[5, 3, 1]).report(roots=0)
        >>> "2 of the 3 sites are served" in str(report)
        True
        """
        _options.check(options, RelayOptions.__annotations__)
        gone = self._working([] if without is None else without)
        wanted = self._wanted(count, roots, options)
        return Report(*_native.report(self._labelled(label), wanted, gone, str(title)))

    def _labelled(self, label: Column | None) -> _native.Sites:
        if label is None:
            return self._on
        return _native.shaped(self._on, _options.as_text({"label": label}))

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[bytes, Origin, Bools | None]]:
        return self._unpickle, (_native.index_bytes(self._native), self._origin, self._off)

    @classmethod
    def _unpickle(cls, index: bytes, origin: Origin = NO_ORIGIN, off: Bools | None = None) -> Self:
        return cls._of(_native.parse("the pickle", index, []), origin, off)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def read(
    source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str], **options: Unpack[ReadOptions]
) -> Network:
    """The sites of any file that the `tg` command reads, or a saved index.

    `source` is a path, the bytes of a file, or an open file. Each option of the command is a
    keyword, so `--radius-column range` is `radius_column="range"`, and one that may repeat takes
    a list. `Network.replace` describes those that shape the network. Each guess that was made and
    each row that was left out gives a `Notice`.

    >>> net = tg.read(b"name,lon,lat\\nmast,8.2,47.1\\nbarn,8.21,47.1\\n", radius="2km")
    >>> net.ids.tolist(), net.radius.tolist()
    (['mast', 'barn'], [2000.0, 2000.0])
    """
    textual, positional = _split(options)
    grid = positional.pop("grid", None)
    if "set_radius" in positional:
        textual["set_radius"] = AROUND_THE_GLOBE
    if positional.keys() - {"add"} and any(
        name in LEAVING_OUT for name, _ in _options.as_text(textual)
    ):
        raise ValueError(
            "some rows may be left out, so positions in the file need not be those of the sites; "
            "use replace() afterwards"
        )
    if isinstance(source, (str, os.PathLike)):
        sites = _native.read(os.path.expanduser(source), _options.as_text(textual), grid)
    else:
        data = source.read() if hasattr(source, "read") else source
        if not isinstance(data, (str, bytes, bytearray, memoryview)):
            kind = type(source).__name__
            raise ValueError(f"cannot read a {kind}; see Network() and Network.from_frame()")
        name = str(getattr(source, "name", "the data"))
        data = data.encode() if isinstance(data, str) else bytes(data)
        sites = _native.parse(name, data, _options.as_text(textual), grid)
    pass_on(sites.notices())
    return Network._of(sites, Origin(crs=options.get("crs"))).replace(**positional)


def _split(options: ReadOptions) -> tuple[dict[str, Any], dict[str, Any]]:
    """`_options.split` for a table, which needs no radii or positions if links are listed."""
    _options.check(options, ReadOptions.__annotations__)
    textual, positional = _options.split(options)
    if "links" in positional:
        textual["links_text"] = "from,to"
    return textual, positional


def _radii(radius: ArrayLike, count: int) -> Floats:
    radii = _arguments.reals(radius, "the radius")
    if radii.shape not in ((), (count,), (count, 1)):
        raise ValueError(f"{count} sites need one radius or {count}, not the shape {radii.shape}")
    return _arguments.flat(radii, np.float64) if radii.ndim else np.full(count, radii)


def _rows_in(columns: _frames.Columns, options: dict[str, Any], grid: Any) -> Ints:
    """The row that each site comes from, or -1. Ids may repeat in rows that are left out."""
    title = unused("position of the row", dict(columns))
    marks = [f"#{row}" for row in range(len(columns[0][1]))]
    given = [one for one in _options.as_text(options) if one[0] != "keep"] + [("keep", title)]
    ((_, cells),) = _native.from_table([*columns, (title, marks)], given, None, grid).columns()
    return np.array([int(cell[1:]) if cell else -1 for cell in cells], np.int64)
