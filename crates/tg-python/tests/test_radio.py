"""Links by radio and over terrain, against the command and against single profiles."""

import pickle

import numpy as np
import pandas as pd
import pytest
import transmission_graphs as tg
from support import ROOT

SITES, HILLS = ROOT / "fixtures/town-radios.csv", ROOT / "fixtures/town-hills.tif"
RADIO = {"radio": "meshtastic-shortturbo", "power": ["0dBm", "12dBm@role=router"], "terrain": HILLS}

pytestmark = pytest.mark.filterwarnings("ignore::transmission_graphs.Notice")


@pytest.fixture(scope="module")
def town():
    return tg.read(SITES, keep="role", **RADIO)


def same_links(a, b):
    return (a.links() != b.links()).nnz == 0


def test_the_links_and_their_margins_are_those_of_the_profiles(town):
    sources, targets = np.nonzero(~np.eye(len(town), dtype=bool))
    paths = town.profiles(sources, targets)
    linked, quality = town.links().toarray()[sources, targets], town.link_quality(sources, targets)
    assert 0.05 < linked.mean() < 0.5 and (linked == paths.linked).all()
    assert np.allclose(quality.margin_db[linked], paths.margin_db[linked], atol=0.01, rtol=0)
    assert np.isnan(quality.margin_db[~linked]).all() and np.isinf(town.radius).all()
    fitted = town.replace(fade_margin=paths.fitting_fade_margin_db)
    assert 0.9 <= fitted.links().nnz / len(sources) < 0.91
    one = town.profile(sources[7], targets[7])
    assert one.margin_db == paths.margin_db[7] and one.distance[-1] == pytest.approx(one.length)
    assert one.line_of_sight == (one.clearance[1:-1] > 0).all()


def test_a_frame_and_a_replacement_give_what_reading_again_gives(town):
    assert same_links(town, tg.Network.from_frame(pd.read_csv(SITES), **RADIO))
    for change in [{"clutter": "8m"}, {"gain": "9dBi@role=gateway"}, {"max_radius": "1km"}]:
        changed = town.replace(**change)
        assert same_links(changed, tg.read(SITES, **RADIO, **change))
        assert not same_links(changed, town)
    sight = tg.Network.from_lonlat(*town.coordinates.T, "2km", terrain=HILLS)
    assert sight.replace(height=30).links().nnz > sight.links().nnz
    with pytest.raises(ValueError, match="one value for all sites"):
        town.replace(height=["2m", "3m"])


def test_a_pickle_needs_the_terrain_again_only_for_places(town):
    copy, place = pickle.loads(pickle.dumps(town)), [-2.7, 52.37]
    assert same_links(copy, town)
    with pytest.raises(ValueError, match="pass terrain="):
        copy.hops_to_points(0, place)
    assert copy.replace(terrain=HILLS).hops_to_points(0, place) == town.hops_to_points(0, place)


def test_a_grid_has_a_value_where_a_point_is_covered(town, tmp_path):
    with pytest.warns(tg.Notice, match="only where there are elevations"):
        grid = town.cover_grid(0, max_hops=1, cell=300)
    (west, south, east, north), (rows, columns) = grid.bounds, grid.values.shape
    lon = west + (np.arange(columns) + 0.5) * (east - west) / columns
    lat = north - (np.arange(rows) + 0.5) * (north - south) / rows
    centres = np.stack(np.meshgrid(lon, lat), axis=-1)[2:-2, 2:-2]
    covered = town.cover_points(centres, 0, max_hops=1).covered_by > 0
    assert 0.05 < covered.mean() < 0.95 and (covered == ~np.isnan(grid.values[2:-2, 2:-2])).all()
    assert grid.region.area == pytest.approx((~np.isnan(grid.values)).sum() * 300**2, rel=0.02)
    grid.save(tmp_path / "hall.tif")
    assert (tmp_path / "hall.tif").read_bytes().startswith(b"II*")
