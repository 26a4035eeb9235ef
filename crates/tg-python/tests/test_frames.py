"""Frames in and out: indexes, types, missing values, reference systems, and sites that are off."""

import errno
import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError

import geopandas
import networkx
import numpy as np
import pandas as pd
import pytest
import transmission_graphs as tg
from matplotlib import pyplot
from support import ENVIRONMENT, TOWN

HILLS = TOWN.parent / "town-hills.tif"
RADIO = {"radio": "meshtastic-shortturbo", "terrain": HILLS}


@pytest.fixture
def town():
    frame = pd.read_csv(TOWN).drop(columns="name")
    frame["id"] = np.arange(len(frame))[::-1] * 7 + 1000
    frame["homes"] = np.arange(len(frame))
    frame["role"] = frame.role.astype("category")
    return frame.set_axis([f"row {at}" for at in range(len(frame))])


def on_map(frame, crs):
    points = geopandas.points_from_xy(frame.longitude, frame.latitude, crs=4326)
    placed = geopandas.GeoDataFrame(frame.drop(columns=["longitude", "latitude"]), geometry=points)
    return placed.to_crs(crs)


def test_an_answer_has_the_index_of_the_input_na_for_none_and_ids_for_sites(town):
    net, roots = tg.Network.from_frame(town), town.role == "gateway"
    routes, plain = net.gateways(roots, as_frame=True), net.gateways(roots)
    assert routes.index.equals(town.index) and routes.up_hops.isna().sum() > 10
    assert (routes.up_hops <= 3).sum() == ((plain.up_hops >= 0) & (plain.up_hops <= 3)).sum()
    assert set(routes.up_gateway.dropna()) == set(town.id[roots])
    each = [
        net.components(as_frame=True),
        net.bfs(0, as_frame=True),
        net.broadcast(as_frame=True),
        net.link_counts(as_frame=True),
        net.service(roots, max_hops=3, as_frame=True),
        net.critical(roots, both=True, as_frame=True),
        net.reaches(5, range(len(town)), as_frame=True).drop(columns="reaches"),
    ]
    joined = town.join(each)
    assert joined.cuts_off.sum() == net.critical(roots, both=True).cuts_off.sum() > 0
    assert joined.parent.dropna().isin(town.id).all() and (joined.target == town.id).all()
    assert 0 < joined.safe.sum() < joined.served.sum() < len(town)
    path = net.path(0, net.bfs(0).hops.argmax(), as_frame=True)
    assert len(path) > 2 and (town.id[path.index] == path.id).all()
    pairs = pd.DataFrame({"a": [0, 119], "b": [3, 0]}, index=["p", "q"])
    assert net.reaches(pairs.a, pairs.b, as_frame=True).reaches.to_dict() == {"p": True, "q": False}


def test_rows_that_are_left_out_take_their_labels_along(town):
    # The id of a row that is left out comes again in one that stays.
    town.loc["row 0", "id"] = town.id["row 9"]
    town.loc["row 7", ["longitude", "latitude"]] = np.nan
    with pytest.warns(tg.Notice, match="position 7"):
        net = tg.Network.from_frame(town, where="role!=gateway", keep="homes", skip_bad_rows=True)
    expected = town[(town.role != "gateway") & town.longitude.notna()]
    assert net.to_pandas().homes.equals(expected.homes)
    fewer = net.replace(without=[0, 5]).to_pandas()
    assert fewer.id.equals(expected.id.drop(expected.index[[0, 5]]))
    copy = pickle.loads(pickle.dumps(net))
    assert copy.to_pandas().equals(net.to_pandas())


def test_frames_keep_types_and_the_crs(town):
    for crs in (4326, 4277, 27700):
        placed = on_map(town, crs)
        net = tg.Network.from_frame(placed, keep=["homes", "role"])
        sites = net.to_geopandas()
        assert sites.crs == placed.crs and sites.geom_equals_exact(placed.geometry, 1e-6).all()
        assert sites[["id", "homes", "role"]].equals(placed[["id", "homes", "role"]])
        links, region = net.links_to_geopandas(), net.cover(0).to_geopandas()
        assert len(links) == net.links().nnz and links.crs == region.crs == placed.crs
        assert links.source.isin(town.id).all() and region.contains(placed.geometry.iloc[0]).all()
    assert np.allclose(links.geometry.length, links["length"])
    assert region.geometry.area[0] == pytest.approx(region["area"][0], rel=1e-3)
    read = tg.read(b"id,x,y,r,zip,n,f\n7,0,0,1,01,3,0.5\n9,1,0,1,02,,\n", keep="all").to_pandas()
    assert read.id.sum() == 16 and read.zip.tolist() == ["01", "02"]
    assert read.n.sum() == 3 and read.n.isna().sum() == 1 and read.f.sum() == 0.5


def test_a_site_that_is_off_keeps_its_position_and_is_as_good_as_absent():
    net, gone = tg.read(TOWN, keep="role", two_way=True), [1, 5, 40]
    off, without = net.replace(off=gone), net.replace(without=gone)
    on, inner = ~off.off, np.arange(len(without))
    assert off.ids.tolist() == net.ids.tolist() and np.flatnonzero(off.off).tolist() == gone

    def same(question, *of_off):
        """Frames name sites by id, so they agree but for the rows of those that are off."""
        found, expected = question(off, np.flatnonzero(on)), question(without, inner)
        assert found[on].reset_index(drop=True).equals(expected)
        assert found[~on].astype(object).fillna(-1).values.tolist() == [list(of_off)] * 3

    same(lambda one, at: one.components(as_frame=True), -1)
    same(lambda one, at: one.bfs(at[6], as_frame=True)[["hops"]], -1)
    same(lambda one, at: one.broadcast(as_frame=True), 0, 0)
    same(lambda one, at: one.link_counts(as_frame=True), 0, 0)
    same(lambda one, at: one.gateways(at[6], as_frame=True), -1, -1, -1, -1)
    same(lambda one, at: one.critical(at[[0, 6]], max_hops=4, as_frame=True), 0)
    same(lambda one, at: one.service(at[[0, 6]], as_frame=True), False, False)
    everyone = np.arange(len(net))
    assert off.hops(0, everyone)[on].tolist() == without.hops(0, inner).tolist()
    assert not off.reaches(gone, 0).any() and off.path(0, 1).size == off.links_from(1).size == 0
    assert off.ids[off.path(0, 30)].tolist() == without.ids[without.path(0, 28)].tolist()
    assert (off.links()[on][:, on] != without.links()).nnz == 0 == off.links()[gone].nnz
    assert off.links(as_frame=True).equals(without.links(as_frame=True))
    homes = net.coordinates[::7]
    assert off.cover_points(homes, as_frame=True).equals(without.cover_points(homes, as_frame=True))
    assert off.hops_to_points([[1], [0]], homes)[0].max() == -1
    assert off.cover().area == without.cover().area < net.cover().area
    later = pickle.loads(pickle.dumps(off.replace(without=0, no_relay="role=client")))
    assert np.flatnonzero(later.off).tolist() == [0, 4, 39]
    assert not off.replace(off=[]).off.any() and net.replace(off="Old Mill").off.sum() == 1
    with pytest.raises(ValueError, match="no site that is on"):
        off.critical(1)
    with pytest.raises(IndexError):
        off.hops(0, 120)


def test_points_and_candidates_come_in_any_crs(town):
    homes = town[::9].assign(longitude=town.longitude + 0.021, people=2.5)
    roofs = town[3::5].assign(latitude=town.latitude + 0.004, range_m=1800)
    globe, plane = tg.Network.from_frame(town), tg.Network.from_frame(on_map(town, 27700))
    expected = globe.cover_points(homes[["longitude", "latitude"]].to_numpy(), 0).covered_by
    assert (expected == 0).any() and expected.any()
    plan = globe.plan(2, 0, candidates=tg.Network.from_frame(roofs))
    assert plan.gain.sum() > 10
    for net in (globe, plane):
        for form in (homes, homes[["latitude", "longitude"]], on_map(homes, 3857).geometry):
            found = net.cover_points(form, 0, as_frame=True)
            assert found.index.equals(homes.index) and (found.covered_by == expected).all()
        for form in (on_map(roofs, 32630), on_map(roofs, 4326).geometry):
            radius = None if hasattr(form, "columns") else "1.8km"
            found = net.plan(2, 0, candidates=form, new_radius=radius)
            assert (found.candidate == plan.candidate).all() and (found.gain == plan.gain).all()
        assert found.to_geopandas().crs == net.to_geopandas().crs
    weighted = globe.plan(1, 0, new_radius=2000, points=homes, weight="people")
    assert weighted.weight.tolist() == [2.5 * weighted.gain[0]] != [0]
    with pytest.raises(ValueError, match="no known CRS"):
        tg.Network([[0, 0]], 1).cover_points(on_map(homes, 4326))


def test_a_networkx_graph_gives_the_links():
    sites = pd.DataFrame({"id": [2, 0, 1], "x": [0, 1, 2], "range": 1})
    net = tg.Network.from_frame(sites)
    assert net.replace(links=networkx.DiGraph([(2, 1)])).hops([0, 2], [2, 0]).tolist() == [1, -1]
    assert net.replace(links=networkx.Graph([(2, 1)])).hops([0, 2], [2, 0]).tolist() == [1, 1]
    for graph in (net.to_networkx(), net.to_networkx(ids=True)):
        assert (net.replace(links=graph).links() != net.links()).nnz == 0
    assert tg.Network([0, 5, 9], 0, links=networkx.path_graph(3)).hops(2, 0) == 2


def test_arrays_give_each_site_its_own_figures(town):
    radii = town.range_m.to_numpy()[::-1] + 0.5
    for net in (tg.Network.from_frame(town, set_radius=radii), tg.read(TOWN, set_radius=radii)):
        assert np.allclose(net.radius, radii)
    assert tg.read(b"x,r\n0.1,0\n0.4,0\n").replace(set_radius=[0.3, 0.29]).links().nnz == 1
    few = town[:30].drop(columns="range_m")
    own = {"height": np.linspace(1, 30, 30), "power": pd.Series(np.linspace(0, -25, 30))}
    expected = tg.Network.from_frame(
        few.assign(height=own["height"], power_dbm=own["power"].array), **RADIO
    )
    assert 30 < expected.links().nnz < tg.Network.from_frame(few, **RADIO).links().nnz
    for net in (
        tg.Network.from_frame(few, **RADIO, **own),
        tg.Network.from_frame(few, **RADIO).replace(**own),
        tg.Network.from_lonlat(few.longitude, few.latitude, ids=few.id, **RADIO, **own),
    ):
        assert net.links(as_frame=True).equals(expected.links(as_frame=True))
    with pytest.raises(ValueError, match="30 sites need one height or 30"):
        expected.replace(height=[1, 2])
    with pytest.raises(ValueError, match="site 1: the radius -1 is negative"):
        tg.Network([0, 1], 1, set_radius=[1, -1])


def test_an_array_with_its_bounds_is_terrain():
    ground = np.zeros((100, 100))
    ground[:, 50] = 300
    terrain = ground, (8, 47, 8.1, 47.1)
    net = tg.Network.from_lonlat(
        [8.01, 8.03, 8.09], [47.05] * 3, radio=RADIO["radio"], terrain=terrain
    )
    assert net.components().tolist() == [0, 0, 1] and net.profile(0, 2).ground.max() > 200
    assert net.replace(missing_is_sea=True).components().tolist() == [0, 0, 1]
    plan = net.plan(1, 0, new_height=10)
    assert plan.gain.tolist() == [1] and abs(plan.coordinates[0, 0] - 8.0505) < 0.001
    assert net.replace(add=plan).service(0).served.all()
    with pytest.raises(ValueError, match="bounds"):
        net.replace(terrain=ground)


def test_degrees_in_a_plane_get_a_warning(town):
    for coordinates in (town[["longitude", "latitude"]], town[["longitude", "latitude"]].values):
        with pytest.warns(tg.Notice, match="from_lonlat"):
            tg.Network(coordinates, town.range_m)
    with pytest.warns(tg.Notice, match="from_lonlat"):
        tg.Network(pd.DataFrame({"lon": [1, 2], "lat": [3, 4]}), 1)


def test_messages_name_keywords_and_count_rows_from_0():
    with pytest.warns(tg.Notice):
        summary = tg.read(
            b"x,r\n0,1\n5,1\n9,1\n13,1\n17,1\n21,1\nx,1\n", skip_bad_rows=True
        ).summary()
    assert "1 more" in str(summary) and "--" not in str(summary)
    with pytest.warns(tg.Notice):
        summary = tg.read(b"x,y,r\n8.2123,47.1,900\n8.2234,47.11,900\n").summary()
    assert 'lon="x"' in summary["read"]["notices"][0]
    with pytest.raises(ValueError, match="position 1, column range"):
        tg.Network.from_frame({"x": [0, 1, 2], "range": [1, -1, 1]})


def test_plots_show_what_the_answers_say(town):
    net, (_, (first, second)) = tg.Network.from_frame(town), pyplot.subplots(2)
    assert net.plot(0, max_hops=3, ax=first) is first
    both_ways, one_way, served, left_out, root = first.collections
    assert 2 * len(both_ways.get_segments()) + len(one_way.get_segments()) == net.links().nnz
    flags = net.service(0, max_hops=3).served
    assert np.array_equal(left_out.get_offsets(), net.coordinates[~flags])
    assert len(served.get_offsets()) + len(root.get_offsets()) == flags.sum()
    profile = tg.Network.from_frame(town.drop(columns="range_m"), **RADIO).profile(0, 100)
    ray = profile.plot(second).lines[0].get_ydata()
    assert np.allclose(ray - profile.ground, profile.clearance) and profile.clearance[
        0
    ] == pytest.approx(2)
    pyplot.close("all")


def test_results_pickle_and_errors_have_their_number(tmp_path):
    net = tg.Network([[0, 0], [30, 0]], 10)
    with pytest.warns(tg.Notice, match="pass count=2"):
        region, plan = pickle.loads(pickle.dumps((net.cover(), net.plan(1, 0, new_radius=20))))
    assert region.area == net.cover().area and len(region.polygons()) == 2
    assert plan.next_chain == 2
    with pytest.raises(FrozenInstanceError):
        plan.total = 1
    for act in (tg.read, net.save):
        with pytest.raises(FileNotFoundError) as caught:
            act(tmp_path / "no" / "file")
        assert caught.value.errno == errno.ENOENT


def test_the_report_is_that_of_the_command_and_sets_before_beside_after(tmp_path):
    net = tg.read(TOWN)
    roots = pd.read_csv(TOWN).role == "gateway"
    gone = net.find("Water Tower")
    report = net.report(roots, max_hops=4, without=gone, count=2, new_radius="2km", title="Mesh")
    asked = "--root role=gateway --max-hops 4 --count 2 --new-radius 2km --title Mesh".split()
    command = [sys.executable, "-m", "transmission_graphs", "report", TOWN, *asked]
    command += ["--without", "Water Tower"]
    assert str(report) == subprocess.check_output(command, env=ENVIRONMENT, text=True)
    after = net.replace(off=gone).service(roots, max_hops=4).served.sum()
    assert f"After the change, {after} of the {len(net) - 1} sites" in report.text
    report.save(tmp_path / "report.html")
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(ValueError, match=r"\.html or \.txt"):
        report.save(tmp_path / "report.pdf")
    assert net.map(roots, max_hops=2).to_svg() != net.map(roots).to_svg()
    with pytest.raises(ValueError, match="counts from gateways"):
        net.map(max_hops=2)
