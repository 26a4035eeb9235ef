"""Threads, forks, signals, pickles, files, the command and the manual."""

import copy
import doctest
import html
import multiprocessing
import os
import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import transmission_graphs as tg
from support import MODELS, ROOT, TOWN, command, lattice, python, table

ALL = np.arange(90)
needs_unix = pytest.mark.skipif(os.name != "posix", reason="it needs fork and named pipes")


@pytest.mark.parametrize("model", MODELS)
def test_pickles_and_indexes_hold_the_whole_network(model, tmp_path):
    net = lattice(model).net
    net.save(tmp_path / "net.tgi")
    for again in (
        pickle.loads(pickle.dumps(net)),
        tg.read(tmp_path / "net.tgi"),
        copy.deepcopy(net),
    ):
        assert again.to_frame().equals(net.to_frame()) and repr(again) == repr(net)
        assert (again.hops(ALL[:, None], ALL) == net.hops(ALL[:, None], ALL)).all()
    rows = table("components", tmp_path / "net.tgi")
    assert [int(row["component"] or -1) for row in rows] == net.components().tolist()


@pytest.mark.parametrize(
    ("options", "flags"),
    [({}, []), ({"exact_hops": True}, ["--exact-hops"]), ({"epsilon": 0.5}, ["--epsilon", 0.5])],
)
def test_an_index_is_that_of_the_command(options, flags, tmp_path):
    own, commands = tmp_path / "own.tgi", tmp_path / "command.tgi"
    tg.read(TOWN).save(own, **options)
    assert command("build", TOWN, *flags, "-o", commands).returncode == 0
    assert own.read_bytes() == commands.read_bytes()
    assert own.read_bytes() in pickle.dumps(tg.read(own))


def test_a_pickle_keeps_ids_and_columns():
    for net in (tg.read(TOWN, keep="all"), tg.Network([0], 1, ids=["a"]), tg.Network([], 1)):
        assert pickle.loads(pickle.dumps(net)).to_frame().equals(net.to_frame())
    assert repr(pickle.loads(pickle.dumps(net.summary()))) == repr(net.summary())


def hops_from(net, site):
    return net.replace(two_way=False, scale_radius=1).hops(site, ALL).tolist()


@needs_unix
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
def test_it_works_after_a_fork():
    net = lattice().net
    expected = [hops_from(net, site) for site in range(4)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.starmap_async(hops_from, [(net, site) for site in range(4)]).get(60) == expected


def test_threads_share_a_network():
    expected, net = lattice().net.hops(ALL[:, None], ALL), lattice().net
    try:
        for count in (1, 3):
            tg.set_threads(count)
            with ThreadPoolExecutor(8) as pool:
                assert (
                    np.array(list(pool.map(lambda site: net.hops(site, ALL), ALL))) == expected
                ).all()
    finally:
        tg.set_threads(None)


def test_threads_share_long_batches():
    net = lattice().net
    expected, sources = net.hops(ALL[:, None], ALL) >= 0, np.tile(ALL, 9)[:, None]
    with ThreadPoolExecutor(4) as pool:
        for answers in pool.map(lambda _: net.reaches(sources, ALL), range(12)):
            assert (answers == np.tile(expected, (9, 1))).all()


# Reading a pipe lasts until it is closed. The thread that opens its other end runs only if the call
# has released the GIL, and the script ends only if Ctrl-C has ended the call.
INTERRUPTED = """
import os, signal, sys, threading
import transmission_graphs as tg
signal.signal(signal.SIGINT, signal.default_int_handler)
os.mkfifo(sys.argv[1])
tg.set_threads(1)
def interrupt():
    os.open(sys.argv[1], os.O_WRONLY)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    tg.read(sys.argv[1])
except KeyboardInterrupt:
    print(tg.Network([0, 1], 1).hops(0, 1))
"""


@needs_unix
def test_a_long_call_releases_the_gil_and_heeds_ctrl_c(tmp_path):
    done = python("-c", INTERRUPTED, tmp_path / "pipe")
    assert (done.stdout, done.stderr, done.returncode) == ("1\n", "", 0)


# A batch that is read in place cannot be left behind, so it has to stop. The timer goes off again
# and again, and the handler raises only once it finds the batch under way.
INTERRUPTED_BATCH = """
import signal
import numpy as np
import transmission_graphs as tg
net, sites = tg.Network(np.arange(1000), 1), np.arange(8_000_000) % 1000
def interrupt(_, frame):
    if frame.f_back and frame.f_back.f_code.co_name == "_ask_on":
        signal.setitimer(signal.ITIMER_REAL, 0)
        raise KeyboardInterrupt
signal.signal(signal.SIGALRM, interrupt)
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
try:
    while True:
        net.reaches(sites, sites)
except KeyboardInterrupt:
    print(net.reaches(sites, sites).all())
"""


@needs_unix
def test_a_network_answers_after_an_interrupted_batch():
    done = python("-c", INTERRUPTED_BATCH)
    assert (done.stdout, done.stderr, done.returncode) == ("True\n", "", 0)


def test_only_numpy_is_needed():
    script = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "networkx", "geopandas", "typing_extensions"]))
import transmission_graphs as tg
net = tg.Network.from_frame({"x": [0, 1], "r": [1, 1]})
print(net.hops(0, 1))
net.links()
"""
    done = python("-c", script)
    assert done.stdout == "1\n" and "ImportError: links() needs scipy: pip install" in done.stderr


def test_the_map(tmp_path):
    net = tg.read(TOWN, keep="role")
    drawn = net.map(net.select("role=gateway"), title='"Mesh" & <co>')
    assert html.unescape(re.search('srcdoc="([^"]*)"', drawn._repr_html_())[1]) == drawn.to_html()
    for name in ("map.html", "map.svg"):
        drawn.save(tmp_path / name)
        flags = ["--root", "role=gateway", "--keep", "role", "--title", '"Mesh" & <co>']
        assert command("map", TOWN, *flags, "-o", tmp_path / f"own-{name}").returncode == 0
        assert (tmp_path / name).read_bytes() == (tmp_path / f"own-{name}").read_bytes()


def test_the_command():
    assert command("--version").stdout == f"tg {tg.__version__}\n"
    assert command("summary", TOWN).stdout == f"{tg.read(TOWN).summary()}\n"
    assert command("reach", "-", "0", "1", input="x,r\n0,1\n1,0\n").stdout == "yes\n"
    misused = command("reach")
    assert misused.returncode == 2 and "Usage: tg reach" in misused.stderr
    assert command("summary", "absent.csv").returncode == 1


def test_the_program_written_for_each_release_passes():
    programs = list(ROOT.glob("crates/tg-cli/tests/released/*/program.py"))
    assert programs
    for program in programs:
        done = python(program)
        assert done.stdout == "ok\n", done.stderr


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert tried > 0 and failed == 0
