"""Drawing with Matplotlib."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from . import _arguments
from ._arguments import Bools, Floats, Ints

MOST_LINKS = 20_000

#: The largest components have colours of their own.
COLOURED = 7

#: A name, its sites, and how they are drawn.
Group: TypeAlias = tuple[str, Bools, dict[str, Any]]

OFF = {"color": "black", "marker": "x"}


def by_service(served: Bools, roots: Ints, off: Bools) -> list[Group]:
    """The sites that are left out are the most striking."""
    is_root = np.isin(np.arange(len(served)), roots)
    return [
        ("served", served & ~is_root, {"color": "tab:blue"}),
        ("left out", ~served & ~off, {"color": "tab:red", "marker": "D"}),
        ("root", is_root, {"color": "black", "marker": "*", "s": 140}),
        ("off", off, OFF),
    ]


def by_component(components: Ints, off: Bools) -> list[Group]:
    """A site that does not relay is in no component."""
    own = [(f"component {at}", components == at, {"color": f"C{at}"}) for at in range(COLOURED)]
    return [
        *own,
        ("other components", components >= COLOURED, {"color": "tab:gray"}),
        ("does not relay", (components < 0) & ~off, {"color": "none", "edgecolors": "tab:gray"}),
        ("off", off, OFF),
    ]


def _axis(ax: Any) -> Any:
    return _arguments.optional("matplotlib.pyplot", "plot()").gca() if ax is None else ax


def network(
    ax: Any,
    coordinates: Floats,
    axes: tuple[str, ...],
    groups: list[Group],
    links: tuple[Ints, Ints] | None,
) -> Any:
    """The sites from above, over their links."""
    ax, places = _axis(ax), np.column_stack([coordinates, np.zeros(len(coordinates))])[:, :2]
    aspect = 1.0
    if "longitude" in axes and len(places):
        aspect = 1 / max(np.cos(np.radians(np.median(places[:, 1]))), 0.05)
        # A network across the 180th meridian stays in one piece.
        if np.ptp(places[:, 0] % 360) < np.ptp(places[:, 0]) - 1e-9:
            places[:, 0] %= 360
    if links is not None:
        lines = _arguments.optional("matplotlib.collections", "plot()").LineCollection
        (sources, targets), count = links, len(places)
        has_back = np.isin(sources * count + targets, targets * count + sources)
        for style, chosen in [("solid", has_back & (sources < targets)), ("dashed", ~has_back)]:
            ends = places[np.column_stack([sources[chosen], targets[chosen]])]
            ax.add_collection(lines(ends, linestyles=style, colors="0.7", linewidths=0.5, zorder=1))
    for name, chosen, look in groups:
        if chosen.any():
            label = f"{name} ({chosen.sum()})"
            ax.scatter(*places[chosen].T, **{"s": 20, "zorder": 2, "label": label, **look})
    ax.set(xlabel=axes[0], ylabel=axes[1] if len(axes) > 1 else "")
    ax.set_aspect(aspect, adjustable="datalim")
    if len(places):
        ax.legend(fontsize="small")
    return ax


def profile(
    ax: Any, distance: Floats, ground: Floats, top: Floats, ray: Floats, fresnel: Floats
) -> Any:
    """The ground, the `top` of its clutter and the ray are all above the sea."""
    ax, along = _axis(ax), distance / 1000
    floor = min(ground.min(), np.nanmin(np.fmin(ray - fresnel, ray))) - 5
    ax.fill_between(along, floor, ground, color="tan", label="ground")
    if (top > ground).any():
        ax.fill_between(along, ground, top, color="darkseagreen", label="clutter")
    if not np.isnan(fresnel).all():
        ax.fill_between(along, ray - fresnel, ray + fresnel, alpha=0.2, label="Fresnel zone")
    ax.plot(along, ray, color="tab:blue" if (ray >= top).all() else "tab:red", label="ray")
    ax.vlines(along[[0, -1]], ground[[0, -1]], ray[[0, -1]], color="black")
    ax.set(xlabel="distance (km)", ylabel="height above the sea (m)")
    ax.legend(fontsize="small")
    return ax
