"""Answers as DataFrames: with the input's index, NA for none, and sites by their ids."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING, Any, Concatenate, Literal, ParamSpec, Protocol, TypeVar, overload

import numpy as np

from . import _arguments
from ._origin import index_of, nullable, typed
from ._sites import Sites, unused

if TYPE_CHECKING:
    import pandas

Given = ParamSpec("Given")
Answer = TypeVar("Answer", covariant=True)

#: Makes a frame of an answer, given the network and the arguments by name.
Maker = Callable[[Sites, Any, dict[str, Any]], "pandas.DataFrame"]

#: The parts of answers that hold the positions of sites.
SITES = {"parent", "up_gateway", "down_gateway", "nearest", "source", "target"}


class Question(Protocol[Given, Answer]):
    """A method that also takes `as_frame`."""

    @overload
    def __call__(self, *args: Given.args, **kwargs: Given.kwargs) -> Answer: ...
    @overload
    def __call__(self, *args: Any, as_frame: Literal[True], **kwargs: Any) -> pandas.DataFrame: ...


def framed(
    make: Maker,
) -> Callable[[Callable[Concatenate[Any, Given], Answer]], Question[Given, Answer]]:
    """Gives a method the keyword `as_frame`, with which `make` turns its answer into a frame."""

    def decorate(method: Any) -> Any:
        signature = inspect.signature(method)

        @functools.wraps(method)
        def ask(network: Sites, *args: Any, as_frame: bool = False, **kwargs: Any) -> Any:
            if not as_frame:
                return method(network, *args, **kwargs)
            # An iterator is used up by the question, and the frame needs it too.
            bound = signature.bind(network, *map(_lasting, args), **kwargs)
            bound.arguments = {name: _lasting(value) for name, value in bound.arguments.items()}
            return make(network, method(*bound.args, **bound.kwargs), bound.arguments)

        keyword = inspect.Parameter("as_frame", inspect.Parameter.KEYWORD_ONLY, default=False)
        parameters = sorted([*signature.parameters.values(), keyword], key=lambda one: one.kind)
        ask.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        return ask

    return decorate


def _lasting(value: Any) -> Any:
    return list(value) if hasattr(value, "__next__") else value


def _pandas() -> Any:
    return _arguments.optional("pandas", "a frame")


def index(network: Sites) -> Any:
    """The label of each site: that of its row in the input, or else its position."""
    labels = network._origin.index
    if labels is None:
        return _pandas().RangeIndex(len(network))
    return (
        _pandas().Index(labels, tupleize_cols=False) if isinstance(labels, np.ndarray) else labels
    )


def ids(network: Sites) -> Any:
    """The id of each site, in the type that the input had."""
    own = network._origin.ids
    return typed(network.ids, exact=True) if own is None else own


def table(network: Sites, columns: dict[str, Any], labels: Any) -> pandas.DataFrame:
    """A frame of `columns`, in which -1 is NA and sites are named by their ids."""

    def column(name: str, values: Any) -> Any:
        values = np.ravel(values)
        if name in SITES or name == "id":
            return nullable(ids(network)).take(values, allow_fill=True)
        is_count = values.dtype.kind == "i"
        return _pandas().arrays.IntegerArray(values, values < 0) if is_count else values

    made = {name: column(name, values) for name, values in columns.items()}
    return _pandas().DataFrame(made, index=labels)


def of_sites(network: Sites) -> pandas.DataFrame:
    """The sites themselves."""
    columns = {"id": ids(network), **dict(zip(network.axes, network.coordinates.T, strict=True))}
    columns["radius"] = network.radius
    if network._off is not None:
        columns["off"] = network.off
    for name, cells in network.columns.items():
        own = network._origin.columns.get(name)
        columns[unused(name, columns)] = typed(cells) if own is None else own
    return _pandas().DataFrame(columns, index=index(network))


def _parts(answer: Any, name: str) -> dict[str, Any]:
    """The arrays of a named tuple or a dataclass, or a lone array under `name`."""
    if isinstance(answer, tuple):
        return dict(zip(getattr(answer, "_fields", ()), answer, strict=True))
    if not hasattr(answer, "__dataclass_fields__"):
        return {name: answer}
    names = (part.name for part in fields(answer) if part.metadata.get("is_column", True))
    return {name: getattr(answer, name) for name in names}


def each_site(name: str = "") -> Maker:
    """For an answer with an entry for each site."""
    return lambda network, answer, _: table(network, _parts(answer, name), index(network))


def each_ranked(network: Sites, answer: Any, _: dict[str, Any]) -> pandas.DataFrame:
    """For the critical sites, to which the others are added with 0."""
    counts = np.zeros(len(network), np.int64)
    counts[answer.site] = answer.cuts_off
    return table(network, {"cuts_off": counts}, index(network))


def some_sites(network: Sites, answer: Any, _: dict[str, Any]) -> pandas.DataFrame:
    """For a list of sites, which keeps its order."""
    return table(network, {"id": answer}, index(network)[answer])


def each_pair(name: str = "") -> Maker:
    """For pairs. Without an index of their own, one site with many has the labels of those."""

    def make(network: Sites, answer: Any, given: dict[str, Any]) -> pandas.DataFrame:
        ends = [given["source"], given["target"]]
        sources, targets, _ = _arguments.pairs(*ends)
        many = [_arguments.positions(end) for end in ends if np.ndim(_arguments.positions(end))]
        labels = index(network)[many[0].ravel()] if len(many) == 1 else None
        columns = {"source": sources, "target": targets, **_parts(answer, name)}
        return table(network, columns, _fitting(len(sources), *ends, otherwise=labels))

    return make


def each_point(name: str = "") -> Maker:
    """For an answer with an entry for each point."""

    def make(network: Sites, answer: Any, given: dict[str, Any]) -> pandas.DataFrame:
        columns = _parts(answer, name)
        count = np.size(next(iter(columns.values())))
        return table(network, columns, _fitting(count, given["points"], given.get("source")))

    return make


def _fitting(count: int, *inputs: object, otherwise: Any = None) -> Any:
    """The index of the first of `inputs` that has one with `count` labels."""
    indexes = (index_of(one) for one in inputs)
    return next((one for one in indexes if one is not None and len(one) == count), otherwise)
