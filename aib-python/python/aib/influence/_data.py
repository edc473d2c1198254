"""Weights and probabilities from attributes, mappings and Series."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from .._data import is_collection
from .._errors import ArgumentError, ArgumentTypeError, UnknownKeyError
from ._checks import as_number, shown, wrong_type
from ._graph import Graph

#: Arcs by number, with their probabilities.
Listed = list[tuple[tuple[int, int], float]]


def weights(graph: Graph, source: Any, given: Any) -> list[float]:
    """Each node's weight. A table may have other keys too, as it does for a subgraph."""
    if isinstance(given, str):
        data = source.nodes
        values = (_attribute("weights", "node", v, data[v], given) for v in graph.nodes)
    else:
        table = _table(graph, "weights", given, "an attribute's name or a mapping by node")
        values = (_entry("weights", "node", v, table) for v in graph.nodes)
    return [_weight(node, value) for node, value in zip(graph.nodes, values, strict=True)]


def in_attribute(graph: Graph, source: Any, name: str) -> Listed:
    """The probability of each edge but the self-loops, from its attribute."""
    listed = []
    for u, v, data in source.edges(data=True):
        ends = graph.numbers[u], graph.numbers[v]
        if ends[0] != ends[1]:
            value = _attribute("edge_probability", "edge", (u, v), data, name)
            listed.append((ends, _probability((u, v), value)))
    return listed


def in_table(graph: Graph, edges: Iterable[tuple[Any, ...]], directed: bool, given: Any) -> Listed:
    """The same from a table by `(u, v)`, or in a multigraph by `(u, v, key)`."""
    wanted = "an attribute's name or a mapping by edge (one number for all is `probability`)"
    table = _table(graph, "edge_probability", given, wanted)
    listed = []
    for u, v, *key in edges:
        if graph.numbers[u] == graph.numbers[v]:
            continue
        ways = [(u, v)] if directed else [(u, v), (v, u)]
        keyed = [(*way, *key) for way in ways]
        found = [it for it in keyed if it in table] or [it for it in ways if it in table]
        # A defaultdict has what it does not hold.
        for edge in found or keyed[:1]:
            value = _probability(edge, _entry("edge_probability", "edge", edge, table))
            listed.append(((graph.numbers[edge[0]], graph.numbers[edge[1]]), value))
    return listed


def _table(graph: Graph, keyword: str, given: Any, wanted: str) -> Mapping[Any, Any]:
    if isinstance(given, Mapping) and not graph.is_file:
        return given
    if not is_collection(given):
        raise wrong_type(keyword, wanted, given)
    table = {}
    for pair in given.items() if hasattr(given, "items") else given:
        try:
            key, value = pair
            is_repeated = graph.spelled(key) in table
        except (TypeError, ValueError):
            raise wrong_type(keyword, wanted, given) from None
        if is_repeated:
            raise ArgumentError(f"`{keyword}` has {shown(key)} twice")
        table[graph.spelled(key)] = value
    return table


def _attribute(keyword: str, noun: str, owner: Any, data: Mapping[Any, Any], name: str) -> Any:
    if name not in data:
        others = ", ".join(f"`{each}`" for each in list(data)[:8]) or "no other data"
        raise UnknownKeyError(
            f"`{keyword}` names the attribute `{name}`, which {noun} {shown(owner)} lacks; "
            f"it has {others}"
        )
    return data[name]


def _entry(keyword: str, noun: str, key: Any, table: Mapping[Any, Any]) -> Any:
    try:
        return table[key]
    except KeyError:
        raise UnknownKeyError(f"`{keyword}` has nothing for {noun} {shown(key)}") from None


def _weight(node: Any, value: Any) -> float:
    number = as_number(value)
    if number is not None and 0 <= number < math.inf:
        return abs(number)
    raise (ArgumentTypeError if number is None else ArgumentError)(
        f"node {shown(node)} has the weight {shown(value if number is None else number)}, "
        "but `weights` must be finite numbers of at least 0"
    )


def _probability(edge: Any, value: Any) -> float:
    number = as_number(value)
    if number is not None and 0 <= number <= 1:
        return abs(number)
    raise (ArgumentTypeError if number is None else ArgumentError)(
        f"edge {shown(edge)} has the probability {shown(value if number is None else number)}, "
        "but `edge_probability` must be numbers from 0 to 1"
    )
