"""Reads a NetworkX graph or a file, with its weights, probabilities and sources."""

from __future__ import annotations

import itertools
import os
from typing import Any

from .. import _aib
from .._data import is_collection
from .._errors import ArgumentError, ArgumentTypeError
from . import _data
from ._call import Call
from ._checks import as_number, path, printable
from ._files import column
from ._graph import Graph
from ._labels import labels_of

#: The nodes and edges that decide whether an attribute looks meant.
_SAMPLE = 200


def load(source: Any, call: Call, weights: Any, edge_probability: Any, sources: Any) -> Graph:
    if isinstance(source, (str, os.PathLike)):
        graph = _from_file(source, call, edge_probability)
    else:
        graph = _from_networkx(source, call, edge_probability)
    if graph.names_file(weights):
        file = path("weights", weights)
        graph.network, doubts = _aib.read_weights(graph.network, file, graph.encoding)
        call.notes.warnings += doubts
    elif weights is not None:
        graph.network = graph.network.with_weights(_data.weights(graph, source, weights))
    elif not graph.is_file and _has_weights(source):
        call.notes.warnings.append(
            'the nodes\' attribute `weight` is not used; weights="weight" reads it'
        )
    if graph.names_file(sources):
        graph.network = _aib.read_sources(graph.network, path("sources", sources), graph.encoding)
    elif sources is not None:
        known = graph.node_numbers("sources", sources)
        if not known:
            raise ArgumentError("`sources` is empty")
        graph.network = graph.network.with_sources(known)
    return graph


def _from_file(source: Any, call: Call, probabilities: Any) -> Graph:
    is_table = is_collection(probabilities)
    name = None if is_table or probabilities is None else column("edge_probability", probabilities)
    network, doubts, unused = _aib.read_network(path("graph", source), call.layout, name)
    call.notes.warnings += doubts
    graph = Graph(network, network.labels(), call.layout, is_file=True)
    if is_table:
        edges = ((graph.nodes[u], graph.nodes[v]) for u, v in network.edges())
        _attach(graph, call, _data.in_table(graph, edges, network.is_directed(), probabilities))
    else:
        call.notes.unused = unused
    return graph


def _from_networkx(source: Any, call: Call, probabilities: Any) -> Graph:
    if isinstance(source, type) or not hasattr(source, "is_multigraph"):
        raise ArgumentTypeError(
            f"`graph` must be a NetworkX graph or a path, not a {type(source).__name__}; "
            "networkx.Graph(edges) or networkx.from_pandas_edgelist(frame) makes one"
        )
    call.layout.check_without_file(source.is_directed())
    nodes = list(source)
    if not nodes:
        raise ArgumentError("the graph has no nodes")
    labels = labels_of(nodes)
    order = _aib.label_order(labels)
    numbers = {nodes[old]: new for new, old in enumerate(order)}
    network = _aib.Network(
        [labels[old] for old in order],
        [(numbers[u], numbers[v]) for u, v in source.edges()],
        bool(source.is_directed()) and not call.layout.undirected,
    )
    graph = Graph(network, list(numbers), call.layout, is_file=False)
    if probabilities is None:
        call.notes.unused = _likely_probabilities(source)
    elif isinstance(probabilities, str):
        _attach(graph, call, _data.in_attribute(graph, source, probabilities))
    else:
        edges = source.edges(keys=True) if source.is_multigraph() else source.edges()
        _attach(graph, call, _data.in_table(graph, edges, source.is_directed(), probabilities))
    return graph


def _attach(graph: Graph, call: Call, listed: _data.Listed) -> None:
    graph.network, doubts = graph.network.with_probabilities(listed)
    call.notes.warnings += doubts


def _has_weights(source: Any) -> bool:
    return any("weight" in data for _, data in itertools.islice(source.nodes(data=True), _SAMPLE))


def _likely_probabilities(source: Any) -> str | None:
    def cell(value: object) -> str:
        return printable(value) if isinstance(value, str) else str(as_number(value))

    edges = itertools.islice(source.edges(data=True), _SAMPLE)
    return _aib.likely_probabilities(
        [[(printable(str(name)), cell(it)) for name, it in data.items()] for *_, data in edges]
    )
