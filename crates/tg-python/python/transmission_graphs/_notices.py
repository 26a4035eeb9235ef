"""What the command says on standard error, as warnings."""

import os
import sys
import warnings
from collections.abc import Iterable
from typing import TypeAlias

#: The file that a notice is about, if any, and its words.
Told: TypeAlias = tuple[str | None, str]


class Notice(UserWarning):
    """A guess that was made about the input, or a row that was left out.

    `warnings.simplefilter("error", tg.Notice)` makes each an exception.
    """


def notify(notices: Iterable[str]) -> None:
    """Warns of each notice, at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=level)


def pass_on(notices: Iterable[Told], before: Iterable[Told] = ()) -> None:
    """Warns of the native part's notices, but for those that were given `before` about any file."""
    known = {words for _, words in before}
    notify(in_words(notice for notice in notices if notice[1] not in known))


def in_words(notices: Iterable[Told]) -> list[str]:
    """Each notice, after the file that it is about."""
    return [f"{file}: {words}" if file else words for file, words in notices]
