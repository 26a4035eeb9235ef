"""Every question, against SciPy and NetworkX on links that were found by brute force."""

import networkx as nx
import numpy as np
import pytest
import transmission_graphs as tg
from scipy.sparse import csgraph, csr_array
from scipy.spatial import KDTree
from support import MODELS, lattice, or_none, squares

ALL = np.arange(90)
ROOTS = [3, 40]


@pytest.fixture(params=[(model, 2) for model in MODELS] + [("disks", 1), ("disks", 3)], ids=str)
def case(request):
    return lattice(*request.param)


def numbered_by_size(labels):
    _, first, inverse, sizes = np.unique(labels, True, True, True)
    return np.argsort(np.lexsort((first, -sizes)))[inverse]


def test_links(case):
    matrix = case.net.links()
    assert isinstance(matrix, csr_array) and matrix.nnz == case.links.sum()
    matrix.check_format()
    assert (matrix.toarray() == case.links).all()
    lengths = case.net.links(lengths=True)
    assert lengths.nnz == matrix.nnz
    assert np.allclose(lengths.toarray(), np.sqrt(case.squares) * case.links)
    counts = case.net.link_counts()
    assert (counts.outgoing == case.links.sum(1)).all() and (
        counts.incoming == case.links.sum(0)
    ).all()
    for site in range(0, 90, 7):
        assert case.net.links_from(site).tolist() == np.flatnonzero(case.links[site]).tolist()
        assert case.net.links_into(site).tolist() == np.flatnonzero(case.links[:, site]).tolist()


def test_components(case):
    among_relays = case.links[case.relays][:, case.relays]
    count, labels = csgraph.connected_components(csr_array(among_relays), connection="strong")
    found = case.net.components()
    assert 1 < count < 89 and case.net.summary()["components"] == count
    assert (found[case.relays] == numbered_by_size(labels)).all() and (
        found[~case.relays] == -1
    ).all()


def test_reach_hops_and_broadcast(case):
    hops = or_none(case.distances())
    assert 0.03 < (hops > 0).mean() < 0.97
    assert case.net.reaches(5, 9) is bool(hops[5, 9] >= 0)
    assert (case.net.hops(ALL[:, None], ALL) == hops).all()
    assert (case.net.reaches(ALL[:, None], ALL) == (hops >= 0)).all()
    assert (case.net.hops(ALL[:, None], ALL, max_hops=2) == np.where(hops > 2, -1, hops)).all()
    assert (case.net.reaches(ALL[:, None], ALL, max_hops=2) == np.isin(hops, [0, 1, 2])).all()
    counts = case.net.broadcast()
    assert (counts.reaches == (hops >= 0).sum(1)).all() and (
        counts.reached_by == (hops >= 0).sum(0)
    ).all()


def test_searches(case):
    all_pairs, routes = case.distances(), case.net.gateways(ROOTS)
    ways = [
        (False, all_pairs, case.links, routes.down_hops, routes.down_gateway),
        (True, all_pairs.T, case.links.T, routes.up_hops, routes.up_gateway),
    ]
    for reverse, distances, links, gateway_hops, gateway in ways:
        expected = or_none(distances[ROOTS].min(axis=0))
        hops, parent = case.net.bfs(ROOTS, reverse=reverse)
        assert (hops == expected).all() and (gateway_hops == expected).all()
        later = np.flatnonzero(hops > 0)
        assert links[parent[later], later].all() and (hops[parent[later]] == hops[later] - 1).all()
        assert (parent[hops <= 0] == -1).all() and (gateway[hops < 0] == -1).all()
        assert (distances[gateway[later], later] == hops[later]).all()
        near = case.net.bfs(np.isin(ALL, ROOTS), reverse=reverse, max_hops=1).hops
        assert (near == np.where(expected > 1, -1, expected)).all()


@pytest.mark.parametrize("by", ["hops", "length"])
def test_paths(case, by):
    weights = np.sqrt(case.squares) if by == "length" else np.ones((90, 90))
    distances = case.distances(weights)
    for source, target in np.random.default_rng(2).integers(0, 90, (60, 2)):
        path = case.net.path(source, target, by=by)
        if np.isinf(distances[source, target]):
            assert path.size == 0
            continue
        assert (path[0], path[-1]) == (source, target) and case.links[path[:-1], path[1:]].all()
        assert weights[path[:-1], path[1:]].sum() == pytest.approx(distances[source, target])


@pytest.mark.parametrize("model", ["disks", "no-relay"])
def test_points(model):
    case = lattice(model)
    points = np.random.default_rng(3).integers(-6, 48, (70, 2)) / 2
    over = squares(case.coordinates, points) <= case.radius[:, None] ** 2
    senders = np.where(case.relays | np.eye(90, dtype=bool), case.distances(), np.inf)
    hops = or_none(np.where(over[None], senders[:, :, None] + 1, np.inf).min(axis=1))
    assert (case.net.hops_to_points(ALL[:, None], points) == hops).all()
    assert (case.net.reaches_points(ALL[:, None], points) == (hops > 0)).all()
    assert (case.net.cover_points(points, roots=3).hops == hops[3]).all()
    if model == "disks":
        assert (case.net.cover_points(points).covered_by == over.sum(axis=0)).all()
        assert (
            case.net.reaches_points(ALL[:, None], points, last_hops="de-berg") == (hops > 0)
        ).all()


def test_points_with_more_decimals_than_a_file_stay_exact():
    net = tg.read(b"x,y,r\n0,0,1\n")
    for digits in (1, 6, 3):
        assert net.reaches_points(0, [[0.6, 0.8], [0.6, 0.8 + 10**-digits]]).tolist() == [
            True,
            False,
        ]
    assert net.summary()["read"]["decimal_places"] == 0


def test_the_choice_of_oracle():
    case = lattice()
    hops = or_none(case.distances())
    for oracle in ("labels", "clique"):
        assert (case.net.reaches(ALL[:, None], ALL, oracle=oracle, seed=4) == (hops >= 0)).all()
    rough = case.net.hops(ALL[:, None], ALL, epsilon=0.5)
    assert ((rough >= hops) & (rough <= np.where(hops < 0, -1, 1.5 * hops + 1))).all()


@pytest.mark.parametrize("method", ["greedy", "spread"])
def test_spanners(method):
    case = lattice()
    spanner, lengths = case.net.spanner(1.5, method=method), np.sqrt(case.squares)
    kept = spanner.tocoo()
    assert case.links[kept.row, kept.col].all() and np.allclose(
        kept.data, lengths[kept.row, kept.col]
    )
    assert (csgraph.shortest_path(spanner) <= 1.5 * case.distances(lengths) + 1e-9).all()
    assert method != "greedy" or spanner.nnz < case.links.sum()


@pytest.mark.parametrize("reverse", [False, True])
def test_critical_sites(reverse):
    case = lattice()
    root = int(np.argmax(case.net.components() == 0))
    graph = case.graph().reverse() if reverse else case.graph()
    reached = nx.descendants(graph, root)
    left = {site: nx.descendants(nx.restricted_view(graph, [site], []), root) for site in reached}
    lost = {site: len(reached) - 1 - len(rest) for site, rest in left.items()} | {
        root: len(reached)
    }
    expected = sorted((-count, site) for site, count in lost.items() if count)
    found = case.net.critical(root, reverse=reverse)
    assert len(expected) > 2 and list(zip(-found.cuts_off, found.site, strict=True)) == expected


def test_the_least_range():
    case = lattice()
    least = case.net.least_range()
    longest = csgraph.minimum_spanning_tree(case.squares + 1).max() - 1
    assert least.value == pytest.approx(np.sqrt(longest)) and case.squares[least.link] == longest
    assert case.net.replace(set_radius=least.value).components().max() == 0
    assert case.net.least_range(scale=True) == (np.inf, None)


def test_new_relays_gain_what_they_promise():
    case, spare = lattice(), lattice(seed=5, count=20)

    def served(coordinates, radius):
        links = squares(coordinates, coordinates) <= radius[:, None] ** 2
        labels = csgraph.connected_components(csr_array(links), connection="strong")[1]
        return (labels[:90] == labels[3]).sum()

    among = case.net.place(3, roots=3, candidates=spare.net)
    assert (among.coordinates == spare.coordinates[among.candidate]).all()
    for placed in (among, case.net.place(3, roots=3, new_radius=4)):
        both = (
            np.vstack([case.coordinates, placed.coordinates]),
            np.hstack([case.radius, placed.radius]),
        )
        assert placed.served_before == served(case.coordinates, case.radius)
        assert placed.served_before + placed.gain.sum() == served(*both) > placed.served_before


def test_the_covered_area():
    shapely = pytest.importorskip("shapely")
    case = lattice(count=30)
    disks = shapely.buffer(shapely.points(case.coordinates), case.radius, quad_segs=128)
    union, region = shapely.union_all(disks), case.net.cover()
    assert region.area == pytest.approx(union.area, rel=1e-3)
    assert shapely.geometry.shape(region).symmetric_difference(union).area < 0.01 * union.area


def test_networkx(case):
    graph = case.net.to_networkx()
    assert (nx.to_numpy_array(graph, weight=None) == case.links).all()
    assert np.allclose(
        nx.to_numpy_array(graph, weight="length"), np.sqrt(case.squares) * case.links
    )
    assert graph.nodes[7]["pos"] == tuple(case.coordinates[7]) and graph.nodes[7]["id"] == "7"


def test_the_globe():
    random = np.random.default_rng(6)
    lon, lat = (random.uniform(170, 190, 200) + 180) % 360 - 180, random.uniform(80, 90, 200)
    radius = random.uniform(0, 8e4, 200)
    east, north = np.radians(lon), np.radians(lat)
    cosines = np.outer(np.sin(north), np.sin(north))
    cosines += np.outer(np.cos(north), np.cos(north)) * np.cos(east[:, None] - east)
    links = 6371008.8 * np.arccos(cosines.clip(-1, 1)) <= radius[:, None]
    net = tg.Network.from_lonlat(lon, lat, radius)
    assert (net.links().toarray() == links & ~np.eye(200, dtype=bool)).all()
    assert net.axes == ("longitude", "latitude") and np.allclose(net.coordinates, np.c_[lon, lat])
    assert tg.Network.from_lonlat(lon, lat, "2km").radius.tolist() == [2000] * 200


def test_a_network_large_enough_for_many_tasks():
    random = np.random.default_rng(7)
    xy, radius = random.random((30_000, 2)) * 170, random.uniform(0.5, 2, 30_000)
    rows = KDTree(xy).query_ball_point(xy, radius)
    starts = np.cumsum([0, *map(len, rows)])
    expected = csr_array((np.ones(starts[-1], bool), np.concatenate(rows), starts))
    expected.setdiag(False)
    net = tg.Network(xy, radius)
    assert (net.links() != expected).nnz == 0
    labels = csgraph.connected_components(expected, connection="strong")[1]
    assert (net.components() == numbered_by_size(labels)).all()
    roots, sites = np.array([[0], [1], [2]]), np.arange(30_000)
    reached = np.isfinite(csgraph.shortest_path(expected, indices=[0, 1, 2], unweighted=True))
    assert (net.reaches(roots, sites) == reached).all()
    assert ((net.hops(roots, sites) >= 0) == reached).all()
    for ask in (net.reaches, net.hops):
        for wrong in (30_000, -1, 2**32, -(2**63)):
            spoilt = np.append(sites, wrong)
            for ends in ((roots, spoilt), (spoilt, roots)):
                with pytest.raises(IndexError, match=f"position {wrong}:"):
                    ask(*ends)
