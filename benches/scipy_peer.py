"""Prints the number of components of an id,x,y,radius file, by listing its links with SciPy."""

import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree


def count_components(path: str) -> int:
    """Lists the links on all cores, and counts the strong components."""
    rows = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3))
    points, radii = rows[:, :2], rows[:, 2]
    found = KDTree(points).query_ball_point(points, radii, workers=-1, return_sorted=False)
    starts = np.concatenate([[0], np.cumsum([len(targets) for targets in found])])
    targets = np.concatenate(found)
    graph = csr_array((np.ones(len(targets), bool), targets, starts), shape=(len(rows), len(rows)))
    return int(connected_components(graph, connection="strong", return_labels=False))


if __name__ == "__main__":
    print(count_components(sys.argv[1]))
