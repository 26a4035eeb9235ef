"""Maps and reports, which show in a notebook and can be saved."""

from __future__ import annotations

import html
import os
from collections.abc import Callable
from dataclasses import dataclass, field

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
        return _framed("Map", self._page, self._height)

    def __repr__(self) -> str:
        return "<Map: show it in a notebook, or save() it as .html or .svg>"


@dataclass(frozen=True)
class Report:
    """The result of `Network.report`. It prints as text, and a notebook shows its page."""

    text: str
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page or the text, as the name ends in .html or .txt."""
        ending = os.path.splitext(path)[1].lower()
        if ending not in (".html", ".htm", ".txt"):
            raise ValueError("a report is a page or text: end its name in .html or .txt")
        _native.write_file(os.path.expanduser(path), self.text if ending == ".txt" else self.html)

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return _framed("Report", self.html, 900)


def _framed(title: str, page: str, height: int) -> str:
    # In a frame of its own, the page's style and script leave the notebook alone.
    return (
        f'<div><iframe title="{title}" style="width:100%;height:{height}px;border:0" '
        f'allowfullscreen srcdoc="{html.escape(page)}"></iframe></div>'
    )
