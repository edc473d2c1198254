"""A user's graph as the extension's network, and the way between their nodes."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from .. import _aib
from .._data import is_collection
from .._errors import ArgumentError, UnknownKeyError
from ._checks import is_whole, path, shown, wrong_type
from ._files import Layout

#: Blocked nodes and edges, by number.
Blocks = tuple[list[int], list[tuple[int, int]]]


class Graph:
    """A network, with the user's node for each of its numbers."""

    def __init__(self, network: _aib.Network, nodes: list[Any], layout: Layout, is_file: bool):
        self.network = network
        self.nodes = nodes
        self.numbers = {node: number for number, node in enumerate(nodes)}
        self.encoding = layout.encoding
        self.is_file = is_file

    def names_file(self, value: object) -> bool:
        return isinstance(value, os.PathLike) or (self.is_file and isinstance(value, str))

    def spelled(self, key: Any) -> Any:
        """A node, or a tuple of nodes, as this graph has it: in a file, 7 is the label "7"."""
        if not self.is_file:
            return key
        if isinstance(key, tuple):
            return tuple(map(self.spelled, key))
        return str(key) if is_whole(key) else key

    def number(self, keyword: str, node: Any) -> int:
        try:
            number = self.numbers.get(self.spelled(node))
        except TypeError:
            number = None
        # True equals 1, but a mask is no list of nodes.
        if number is not None and _is_truth(node) == _is_truth(self.nodes[number]):
            return number
        alike = [shown(each) for each in self.nodes if str(each) == str(node)]
        hint = f", but it has {alike[0]}" if alike else ""
        raise UnknownKeyError(f"`{keyword}` names {shown(node)}, which the graph lacks{hint}")

    def node_numbers(self, keyword: str, nodes: Any) -> list[int]:
        # Only the keys of a mapping would count, whatever its values say.
        if _is_mapping(nodes) or not is_collection(nodes):
            raise wrong_type(keyword, "a list of nodes or the Path of a file", nodes)
        try:
            return [self.number(keyword, node) for node in nodes]
        except UnknownKeyError:
            if isinstance(nodes, (tuple, frozenset)) and nodes in self.nodes:
                raise wrong_type(keyword, "a list of nodes, even of one", nodes) from None
            raise

    def edge_numbers(self, keyword: str, edges: Any) -> list[tuple[int, int]]:
        if not is_collection(edges):
            raise wrong_type(keyword, "a list of pairs of nodes", edges)
        found = []
        for edge in edges:
            ends = tuple(edge) if is_collection(edge) else ()
            if len(ends) != 2:
                raise ArgumentError(f"`{keyword}` holds {shown(edge)}, which is no pair of nodes")
            u, v = (self.number(keyword, end) for end in ends)
            if self.network.has_edge(u, v):
                found.append((u, v))
            elif u != v:
                raise UnknownKeyError(
                    f"`{keyword}` names the edge {shown(ends)}, which the graph lacks"
                )
        return found

    def defence(self, keyword: str, plan: Any, edges: Any = None) -> Blocks:
        """What `plan` blocks, and `edges` too. A plan is nodes, a result, a row or a file."""
        more = [] if edges is None else self.edge_numbers(f"{keyword}_edges", edges)
        if plan is None:
            return [], more
        if self.names_file(plan):
            nodes, cut = _aib.read_defence(self.network, path(keyword, plan), self.encoding)
            return nodes, cut + more
        if _is_mapping(plan) and "blocked" in plan:
            plan, own = plan["blocked"], plan.get("blocked_edges") or []
        elif hasattr(plan, "blocked_edges"):
            plan, own = plan.blocked, plan.blocked_edges
        else:
            own = []
        return self.node_numbers(keyword, plan), self.edge_numbers(keyword, own) + more

    def named(self, outcome: dict[str, Any]) -> dict[str, Any]:
        """An outcome in the user's nodes, with the graph's size."""
        nodes = self.nodes
        named = {**outcome, "nodes": len(nodes), "edges": self.network.edge_count()}
        for key in ("blocked", "seeds", "reached"):
            if outcome[key] is not None:
                named[key] = [nodes[v] for v in outcome[key]]
        named["blocked_edges"] = [(nodes[u], nodes[v]) for u, v in outcome["blocked_edges"]]
        return named


def _is_mapping(value: object) -> bool:
    """`graph.nodes` and `graph[v]` map nodes to their attributes, but stand for the nodes."""
    return isinstance(value, Mapping) and not all(isinstance(it, Mapping) for it in value.values())


def _is_truth(value: object) -> bool:
    return type(value).__name__ in ("bool", "bool_")
