"""Arrays, files and frames in, and the exception for each kind of bad input."""

import gzip
import io
import re
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import transmission_graphs as tg
from support import TOWN, command, lattice, table
from transmission_graphs._keywords import ReadOptions

ROAD = tg.Network([[0, 0], [5, 0], [10, 0]], [5, 5, 1], ids=["mast", "barn", "hut"])


def same_links(first, second):
    return len(first) == len(second) and (first.links() != second.links()).nnz == 0


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


TYPES = ["i1", "u1", "u8", ">i4", "f2", "f4", ">f8", "g", "O"]
FORMS = {
    **{kind: lambda a, kind=kind: a.astype(kind) for kind in TYPES},
    "list": np.ndarray.tolist,
    "fortran": lambda a: np.asfortranarray(a, float),
    "strided": lambda a: np.repeat(a[::-1], 2, axis=0)[::-2],
    "unaligned": unaligned,
    "unaligned floats": lambda a: unaligned(a.astype(float)),
    "pandas": lambda a: (pd.Series if a.ndim == 1 else pd.DataFrame)(a, dtype="Int64"),
    "decimal": lambda a: np.vectorize(Decimal, otypes="O")(a.astype(object)),
}


@pytest.mark.parametrize("form", FORMS)
def test_any_real_type_and_layout(form):
    case, change, sites = lattice(), FORMS[form], np.arange(90)
    net = tg.Network(change(case.coordinates), change(case.radius))
    assert (net.links().toarray() == case.links).all()
    assert (
        net.hops(change(sites), change(sites[::-1].copy())) == case.net.hops(sites, sites[::-1])
    ).all()
    assert net.reaches_points(change(sites), change(case.coordinates)).all()


def test_shapes():
    assert type(ROAD.hops(np.int8(0), 2)) is int and ROAD.hops([0], 2).shape == (1,)
    assert (
        ROAD.reaches(np.zeros((2, 0, 3), int), 1).shape == (2, 0, 3) and ROAD.hops([], []).size == 0
    )
    assert ROAD.reaches_points(0, []).shape == (0,) and ROAD.bfs({0, 1}).hops.tolist() == [0, 0, 1]
    line = tg.Network([0, 5], 5)
    assert (
        line.reaches_points(0, [10, 11]).tolist()
        == line.reaches_points(0, [[10], [11]]).tolist()
        == [True, False]
    )
    empty = tg.Network(np.empty((0, 2)), 1)
    assert empty.components().size == 0 and empty.links().shape == (0, 0) and empty.to_frame().empty


def test_the_arrays_are_copied_in_and_read_only_out():
    xy = np.array([[0.0, 0], [1, 0]])
    net = tg.Network(xy, 1)
    xy[1] = 9
    assert net.reaches(0, 1) and not net.coordinates.flags.writeable and not net.ids.flags.writeable


def test_replace_leaves_the_network_alone_and_answers_anew():
    assert ROAD.components().tolist() == [0, 0, 1] and ROAD.reaches([0, 0], 2).all()
    for options in ({"scale_radius": 0.5}, {"max_radius": 4}, {"two_way": True}, {"no_relay": [1]}):
        assert not ROAD.replace(**options).reaches([0, 0], 2).any()
    for without in (1, [1], "barn", [False, True, False]):
        rest = ROAD.replace(without=without)
        assert rest.ids.tolist() == ["mast", "hut"] and rest.components().tolist() == [0, 1]
    assert ROAD.hops(0, 2) == 2 and len(ROAD.replace(without=[], no_relay=[])) == 3


def test_listed_links_in_every_form(tmp_path):
    frame = pd.DataFrame({"to": ["mast"], "from": ["hut"]})
    frame.to_csv(tmp_path / "links.csv", index=False)
    expected = ROAD.replace(links=[(2, 0)])
    assert np.argwhere(expected.links().toarray()).tolist() == [[2, 0]]
    for links in ([("hut", "mast")], frame, tmp_path / "links.csv", expected.links()):
        assert same_links(ROAD.replace(links=links), expected)
        assert ROAD.replace(links=links, undirected=True).links().nnz == 2
    unplaced = tg.read(b"id\nmast\nbarn\nhut\n", links=tmp_path / "links.csv")
    assert unplaced.axes == () and list(unplaced.to_networkx(ids=True).edges) == [("hut", "mast")]


@pytest.mark.filterwarnings("ignore:.*the way back:transmission_graphs.Notice")
def test_a_frame_of_links_is_read_as_its_file(tmp_path):
    sites = pd.DataFrame({"id": [3, 2, 1, 0], "x": [0, 5, 10, 15], "range": 5})
    for header in (["source", "target"], ["To", "From"], ["from", "to"]):
        links = pd.DataFrame([[0, 1], [1, 2]], columns=header)
        links.to_csv(tmp_path / "links.csv", index=False)
        expected = tg.Network.from_frame(sites, links=tmp_path / "links.csv")
        assert expected.links().nnz == 2
        assert same_links(tg.Network.from_frame(sites, links=links), expected)
        assert same_links(tg.Network.from_frame(sites[["id"]], links=links), expected)
    with pytest.warns(tg.Notice, match="left out 1 link"):
        assert tg.Network.from_frame(sites, without="2", links=links).links().nnz == 1
    for frame in (sites, sites[["id"]]):
        pairs = tg.Network.from_frame(frame, links=nx.DiGraph([(0, 1), (2, 3)]).edges)
        assert np.argwhere(pairs.links().toarray()).tolist() == [[0, 1], [2, 3]]


@pytest.mark.parametrize("lengths", [False, True])
def test_a_link_that_was_set_to_zero_is_gone(lengths):
    net = tg.Network([0, 5, 5], 5)
    matrix = net.links(lengths=lengths)
    matrix[0, 1] = 0
    assert net.replace(links=matrix).links().nnz == 5


def test_a_mask_is_never_taken_for_positions():
    net = tg.Network([0, 5, 10, 15], 5)
    assert net.bfs(np.array([False, False, False, True], object)).hops.tolist() == [3, 2, 1, 0]
    with pytest.raises(ValueError, match="needs True and False"):
        net.bfs([0, 0, 0, 1])


def test_long_ids_and_the_names_of_rows():
    ids = [0x9000000000000001, 0x1000000000000001]
    for net in (
        tg.Network([0, 1], 1, ids=ids),
        tg.Network.from_frame({"id": ids, "x": [0, 1], "r": [1, 1]}),
    ):
        assert net.ids.tolist() == list(map(str, ids)) and net.find(ids).tolist() == [0, 1]
    frame = pd.DataFrame({"x": [0, 1], "r": 1}, index=["mast", "barn"])
    assert tg.Network.from_frame(frame).ids.tolist() == ["mast", "barn"]


def test_a_frame_and_a_batch_of_many_parts():
    steps = np.arange(70_000)
    names = pd.array([f"s{step}" for step in steps], "string")
    frame = pd.DataFrame({"id": names, "x": np.float32(steps / 10), "r": 0.1}, index=steps[::-1])
    net = tg.Network.from_frame(frame.assign(seen=steps.astype("M8[s]")), keep="seen")
    assert net.ids.tolist() == list(names) and net.components().max() == 0
    assert net.columns["seen"][-1] == "1970-01-01T19:26:39"
    assert (net.reaches_points(steps, steps) == (steps <= 7000)).all()
    with pytest.raises(IndexError, match="position 70000"):
        net.reaches_points(steps + 1, steps)


def test_a_file_is_read_as_by_the_command():
    flags = "--where role!=gateway --no-relay role=client --scale-radius 0.9 --max-radius 2km"
    net = tg.read(
        TOWN, where="role!=gateway", no_relay={"role": "client"}, scale_radius=0.9, max_radius="2km"
    )
    rows = table("components", TOWN, *flags.split())
    assert net.ids.tolist() == [row["id"] for row in rows]
    assert net.components().tolist() == [int(row["component"] or -1) for row in rows]


def test_each_option_of_the_command_is_a_keyword():
    manual = command("components", "--help").stdout
    flags = set(re.findall(r"^ {2,6}(?:-\w, )?--([a-z-]+)", manual, re.MULTILINE))
    about_output = {"output", "format", "threads", "help"}
    assert {flag.replace("-", "_") for flag in flags - about_output} | {"off"} == set(
        ReadOptions.__annotations__
    ) - {"positions_only"}
    for name in ReadOptions.__annotations__:
        with pytest.raises(FileNotFoundError):
            value = {
                "unit": "m",
                "frequency": "1GHz",
                "sensitivity": -100,
                "position_unit": "m",
                "decimal": "comma",
                "where": "a=b",
                "no_relay": "a=b",
            }
            tg.read(
                "absent.csv", **{name: value.get(name, "1" if name in ("links", "without") else 1)}
            )


def test_sources():
    data, expected = TOWN.read_bytes(), tg.read(str(TOWN))
    for source in (TOWN, data, gzip.compress(data), io.BytesIO(data), io.StringIO(data.decode())):
        assert same_links(tg.read(source), expected)
    point = b"<Point><coordinates>8,47</coordinates></Point>"
    kml = b"<kml><Placemark><name>a</name>%s</Placemark></kml>" % point
    assert tg.read(kml, radius="2km").to_frame().iloc[0].tolist() == ["a", 8, 47, 2000]


def test_notices_are_warnings_at_the_line_of_the_caller():
    with pytest.warns(tg.Notice, match="line 3|1 bad row") as caught:
        net = tg.read(b"x,y,r\n0,0,1\n1,oops,1\n2,0,1\n", skip_bad_rows=True)
    assert caught[0].filename == __file__ and net.ids.tolist() == ["0", "2"]
    assert len(net.replace(two_way=True)) == 2  # and it does not warn again
    with pytest.warns(tg.Notice, match="rounded"):
        tg.Network([2**60, 2**60 + 1], 0)
    with pytest.warns(tg.Notice, match="swapped") as caught:
        tg.read(TOWN, id="name").reaches_points(0, [52.385, -2.67])
    assert caught[0].filename == __file__
    with pytest.warns(tg.Notice, match="skip_unplaced=True"):
        net = tg.Network.from_lonlat([8, 8.01, 8.02, 0], [47, 47, 47, 0], 900)
    assert len(net.replace(two_way=True)) == 4


def test_a_frame_is_read_as_its_file():
    frame, expected = pd.read_csv(TOWN), tg.read(TOWN, keep="role")
    as_text = pd.read_csv(TOWN, dtype=str)
    for form in (
        frame,
        frame.set_index("name"),
        frame.convert_dtypes(),
        as_text,
        frame.to_dict("list"),
        frame.to_records(index=False),
    ):
        net = tg.Network.from_frame(form, keep="role")
        assert same_links(net, expected) and net.to_frame().equals(expected.to_frame())
    assert (
        net.select({"role": "gateway"}).tolist() == np.flatnonzero(frame.role == "gateway").tolist()
    )
    assert same_links(tg.Network.from_frame(net.to_frame(), unit="m"), expected)


def test_the_cells_of_a_frame_lose_nothing():
    frame = pd.DataFrame(
        {
            "id": pd.array([2**62, 2**62 + 1], "Int64"),
            "x": np.array([0.1, 0.4], "f4"),
            "range": pd.array([0.3, None], "Float64"),
            "note": ['a, "b"\nc', None],
            "floors": pd.array([None, 3], "Int8"),
        }
    )
    with pytest.warns(tg.Notice, match="applied to 1 site"):
        net = tg.Network.from_frame(frame, radius=0, keep=["note", "floors"])
    assert net.reaches(net.find(2**62), net.find(2**62 + 1)) and net.radius.tolist() == [0.3, 0]
    assert [cells.tolist() for cells in net.columns.values()] == [['a, "b"\nc', ""], ["", "3"]]


def test_positions_are_refused_once_rows_have_moved():
    frame = {"x": [np.nan, 0, 1], "y": [np.nan, 0, 0], "r": [1, 1, 1]}
    with pytest.warns(tg.Notice), pytest.raises(ValueError, match="left out"):
        tg.Network.from_frame(frame, no_relay=[1])


def test_a_geodataframe_is_placed_by_its_points_and_its_crs():
    geopandas = pytest.importorskip("geopandas")
    frame, expected = pd.read_csv(TOWN), tg.read(TOWN)
    points = geopandas.points_from_xy(frame.pop("longitude"), frame.pop("latitude"))
    globe = geopandas.GeoDataFrame(frame, geometry=points, crs=4326)
    assert same_links(tg.Network.from_frame(globe), expected)
    assert len(tg.Network.from_frame(globe.geometry, radius="1km")) == len(expected)
    # This one counts in grads, from Paris.
    in_grads = tg.Network.from_frame(globe.to_crs(4807))
    assert np.allclose(in_grads.coordinates, expected.coordinates)
    for crs, metres in (("+proj=utm +zone=30", 1), ("+proj=utm +zone=30 +units=ft", 0.3048)):
        flat = tg.Network.from_frame(globe.to_crs(crs))
        assert flat.axes == ("x", "y") and np.allclose(flat.radius * metres, expected.radius)
        assert flat.length(0, 1) * metres == pytest.approx(expected.length(0, 1), rel=0.005)
    for crs in (3857, 3395, 4087, "EPSG:3857+5773"):
        with pytest.warns(tg.Notice, match="stretches distances"):
            tg.Network.from_frame(globe.to_crs(crs))
    yards = tg.Network.from_frame(globe.to_crs("+proj=utm +zone=30 +units=yd"))
    assert np.allclose(yards.radius * 0.9144, expected.radius)
    with pytest.raises(ValueError, match="three axes"):
        tg.Network.from_frame(globe.set_crs(4978, allow_override=True))
    told = tg.Network.from_frame(globe.to_crs(32630), crs="EPSG:32630")
    assert np.allclose(told.coordinates, expected.coordinates)
    with pytest.warns(tg.Notice, match="a height"):
        tg.Network.from_frame(globe.to_crs(32630).assign(z=7))
    with pytest.raises(ValueError, match="position 0 is a Polygon"):
        tg.Network.from_frame(globe.set_geometry(globe.to_crs(3857).buffer(1)))


BAD = [
    (lambda: ROAD.replace(two_way=True).replace(two_way=False), ValueError, "cannot be undone"),
    (lambda: tg.read(TOWN, without="Town Hall", no_relay=[1]), ValueError, "afterwards"),
    (
        lambda: tg.Network.from_frame({"x": pd.Series([0, 1]), "r": pd.Series([1, 2], [1, 0])}),
        ValueError,
        "different indexes",
    ),
    (lambda: tg.Network([[0, np.nan]], 1), ValueError, "site 0"),
    (lambda: tg.Network([0, 1], [1, -1]), ValueError, "site 1.*negative"),
    (lambda: tg.Network([0, 1], [1, 1, 1]), ValueError, "one radius or 2"),
    (lambda: tg.Network(np.zeros((2, 4)), 1), ValueError, "1, 2 or 3"),
    (lambda: tg.Network([[0, 1], [2]], 1), ValueError, "the coordinates"),
    (lambda: tg.Network([1j], 1), ValueError, "real numbers"),
    (lambda: tg.Network(["1"], 1), ValueError, "real numbers"),
    (lambda: tg.Network([10**400], 1), ValueError, "real numbers"),
    (lambda: tg.Network(np.ma.array([0, 1], mask=[0, 1]), 1), ValueError, "masked"),
    (lambda: tg.Network([0, 1], 1, ids=["a", "a"]), ValueError, "both have the id"),
    (lambda: tg.Network([0, 1], 1, ids=["a", None]), ValueError, "site 1 is empty"),
    (lambda: tg.Network([0], 1, sheet=1), TypeError, "no option 'sheet'"),
    (lambda: tg.Network([0], 1, two_way="no"), ValueError, "True or False"),
    (lambda: tg.Network.from_lonlat([47], [98], 1), ValueError, "latitude 98"),
    (lambda: tg.Network.from_frame([[0, 1]]), ValueError, "named columns"),
    (lambda: tg.Network.from_frame({"x": [0, 1], "r": [1]}), ValueError, "has 1 row"),
    (lambda: tg.read(TOWN.parent), OSError, "cannot read"),
    (lambda: tg.read(TOWN, radius="far"), ValueError, "'far' for radius: expected a length"),
    (lambda: tg.read(b"x,r\n0,-3\n"), ValueError, "line 2, column r"),
    (lambda: tg.read(b"\x89TGI\r\n\x1a\n..."), ValueError, "index"),
    (lambda: ROAD.reaches(0, 3), IndexError, "position 3: they go from 0 to 2"),
    (lambda: ROAD.reaches([0, -1], 0), IndexError, "position -1"),
    (lambda: ROAD.hops(2**32, 0), IndexError, "position 4294967296"),
    (lambda: ROAD.hops(0, 10**30), IndexError, "position 1000"),
    (lambda: ROAD.hops(0, -(2**63)), IndexError, "position -9"),
    (lambda: ROAD.hops(0.5, 0), ValueError, "whole number"),
    (lambda: ROAD.hops("mast", 0), ValueError, r"find\(id\)"),
    (lambda: ROAD.hops([True, False], 0), ValueError, "True or False"),
    (lambda: ROAD.hops([0, 1], [0, 1, 2]), ValueError, "broadcast"),
    (lambda: ROAD.hops(0, 1, max_hops=-1), ValueError, "max_hops"),
    (lambda: ROAD.hops(0, 1, epsilon=-1), ValueError, "-1"),
    (lambda: ROAD.bfs([True]), ValueError, "mask"),
    (lambda: ROAD.path(0, 7), IndexError, "position 7"),
    (lambda: ROAD.find("bran"), KeyError, "barn"),
    (lambda: ROAD.select("role=gateway"), ValueError, "no column"),
    (lambda: ROAD.reaches(0, 1, oracle="delphi"), ValueError, "labels"),
    (lambda: ROAD.reaches(0, 1, oracle="line"), ValueError, "needs sites on a line"),
    (lambda: ROAD.reaches(0, 1, oracle="clique", max_memory=1), MemoryError, "max_memory="),
    (lambda: ROAD.reaches_points(0, [1, 2, 3]), ValueError, "written as x,y"),
    (lambda: ROAD.reaches_points(0, [1, np.inf]), ValueError, "finite"),
    (lambda: ROAD.replace(links=[]).reaches_points(0, [1, 2]), ValueError, "listed links"),
    (lambda: ROAD.replace(two_way=True).spanner(2), ValueError, "plain disks"),
    (lambda: ROAD.replace(links=[(0, 3)]), IndexError, "position 3"),
    (lambda: ROAD.replace(without=[0, "hut"]), ValueError, "not both"),
    (lambda: ROAD.spanner(1), ValueError, "above 1"),
    (lambda: ROAD.critical(roots=[]), ValueError, "no site"),
    (lambda: ROAD.place(1), ValueError, "candidates or new_radius"),
    (lambda: ROAD.least_range(0), ValueError, "both"),
    (lambda: ROAD.map(tiles="osm"), ValueError, "longitude"),
    (lambda: ROAD.save("road.csv"), ValueError, "end its name in .tgi"),
    (lambda: ROAD.save(TOWN.parent / "absent/road.tgi"), FileNotFoundError, "cannot write"),
    (lambda: ROAD.links(max_memory=10), MemoryError, "the 3 links"),
    (lambda: tg.Network(np.zeros(10**6), 1).links(), MemoryError, "999999000000 links"),
    (lambda: tg.set_threads(0), ValueError, "from 1"),
]


@pytest.mark.parametrize(("call", "kind", "words"), BAD, ids=[bad[2] for bad in BAD])
def test_bad_input(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


def test_a_message_has_the_words_of_the_command_and_keywords_for_its_flags():
    with pytest.raises(ValueError) as caught:
        tg.read(TOWN, where="role=pigeon")
    said = str(caught.value).replace('where="role=pigeon"', "--where role=pigeon")
    assert said != str(caught.value)
    assert command("summary", TOWN, "--where", "role=pigeon").stderr == f"error: {said}\n"
    with pytest.raises(ValueError, match=r'"--x" is not a number \(skip_bad_rows=True leaves'):
        tg.read(b"x,r\n--x,1\n0,1\n")
    with pytest.warns(tg.Notice, match='pass lon="x", lat="y", or if'):
        tg.read(b"x,y,r\n8.2123,47.1,900\n8.2234,47.11,900\n")


def test_the_least_range_needs_no_radii():
    assert tg.read(b"x\n0\n3\n", positions_only=True).least_range().value == 3
