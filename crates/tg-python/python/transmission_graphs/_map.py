"""A map that shows in a notebook, and can be saved."""

from __future__ import annotations

import html
import os
from collections.abc import Callable

from . import _native


class Map:
    """The result of `Network.map`. A notebook shows it when it is the last value of a cell."""

    def __init__(self, draw: Callable[[bool], str], height: int) -> None:
        self._draw, self._height = draw, height
        self._page = draw(True)

    def to_html(self) -> str:
        """The page to explore, which holds its own style, script and data."""
        return self._page

    def to_svg(self) -> str:
        """The picture, which has no base map."""
        return self._draw(False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page or the picture, as the name ends in .html or .svg."""
        ending = os.path.splitext(path)[1].lower()
        if ending not in (".html", ".htm", ".svg"):
            raise ValueError("a map is a page or a picture: end its name in .html or .svg")
        text = self.to_svg() if ending == ".svg" else self._page
        _native.write_file(os.path.expanduser(path), text)

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's style and script leave the notebook alone.
        return (
            f'<div><iframe title="Map" style="width:100%;height:{self._height}px;border:0" '
            f'allowfullscreen srcdoc="{html.escape(self._page)}"></iframe></div>'
        )

    def __repr__(self) -> str:
        return "<Map: show it in a notebook, or save() it as .html or .svg>"
