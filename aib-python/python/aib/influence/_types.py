"""What the functions of `aib.influence` take."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias, TypedDict

from .._options import SolverKeywords


class NetworkXGraph(Protocol):
    """A `networkx.Graph`, `DiGraph`, `MultiGraph` or `MultiDiGraph`, or a view of one."""

    def is_directed(self) -> bool: ...

    def is_multigraph(self) -> bool: ...


class Table(Protocol):
    """A mapping or a `pandas.Series`."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


class Plan(Protocol):
    """A result of `block` or `attack`."""

    @property
    def blocked(self) -> Sequence[Any]: ...

    @property
    def blocked_edges(self) -> Sequence[tuple[Any, Any]]: ...


File: TypeAlias = str | os.PathLike[str]
GraphOrFile: TypeAlias = NetworkXGraph | File
Weights: TypeAlias = File | Table | Iterable[tuple[Any, Any]]
Probabilities: TypeAlias = str | int | Table
Nodes: TypeAlias = Iterable[Any] | File
Blocked: TypeAlias = Nodes | Plan


class ReadingKeywords(TypedDict, total=False):
    """How a graph file is read."""

    directed: bool
    undirected: bool
    format: str | None
    header: bool | None
    delimiter: str | None
    columns: Sequence[str | int] | None
    sheet: str | None
    encoding: str | None


class Keywords(ReadingKeywords, SolverKeywords, total=False):
    """How a graph file is read, and the fields of `aib.Options`."""
