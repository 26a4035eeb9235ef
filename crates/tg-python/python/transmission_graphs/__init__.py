"""Who reaches whom in a network of sites with ranges.

A site links to every site that lies within its range, so a link may go one way only. Make a
`Network` from arrays, from a data frame or with `read`, and ask it questions.

>>> import transmission_graphs as tg
>>> net = tg.Network([[0, 0], [3, 4], [6, 8]], radius=[5, 5, 1])
>>> net.components().tolist()
[0, 0, 1]
>>> net.hops(0, 2), net.reaches(2, 0)
(2, False)
"""

from . import _arguments, _native
from ._map import Map, Report
from ._network import Network, read
from ._notices import Notice
from ._radio import CoverageGrid, LinkQuality, Profile, Profiles
from ._results import (
    BfsTree,
    Broadcast,
    Critical,
    Gateways,
    LeastRange,
    LinkCounts,
    Placement,
    Plan,
    PointCover,
    Region,
    Service,
    Summary,
)

__all__ = [
    "BfsTree",
    "Broadcast",
    "CoverageGrid",
    "Critical",
    "Gateways",
    "LeastRange",
    "LinkCounts",
    "LinkQuality",
    "Map",
    "Network",
    "Notice",
    "Placement",
    "Plan",
    "PointCover",
    "Profile",
    "Profiles",
    "Region",
    "Report",
    "Service",
    "Summary",
    "__version__",
    "read",
    "set_threads",
]

__version__: str = _native.VERSION


def set_threads(count: int | None) -> None:
    """Sets the number of threads for later calls. No answer depends on it.

    `None` means the default: the variable RAYON_NUM_THREADS, or else one for each core.

    >>> set_threads(None)
    """
    if count is not None and not 1 <= _arguments.count(count, "the number of threads") <= 1024:
        raise ValueError(f"the number of threads must be from 1 to 1024, not {count}")
    _native.set_threads(int(count or 0))
