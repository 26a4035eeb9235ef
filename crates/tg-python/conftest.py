"""What the examples in the docstrings take for granted."""

import os

import pytest
import transmission_graphs

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def _names_for_examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace.update(tg=transmission_graphs, folder=request.getfixturevalue("tmp_path"))
        doctest_namespace.update(longfast={"radio": "meshtastic-longfast"})
