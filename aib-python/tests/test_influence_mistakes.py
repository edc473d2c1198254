"""A mistake in a call of `aib.influence` raises an `aib.Error` that says where it is."""

import math
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aib
from aib import influence

IC = {"diffusion": "ic", "samples": 9}


def refusal(function, *arguments, **keywords):
    with pytest.raises(aib.Error) as caught:
        function(*arguments, **keywords)
    assert not isinstance(caught.value, aib.InternalError)
    assert "--" not in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1, "0.5", None, pd.NA, [1], 1j, 10**400])
def test_a_bad_number_is_placed_at_its_node_or_edge(bad):
    graph = nx.Graph([("a", "b", {"x": 0.5}), ("b", (0, 1), {"x": bad})])
    nx.set_node_attributes(graph, {"a": 1, "b": 1, (0, 1): bad}, "x")
    for given in ("x", dict(graph.nodes(data="x"))):
        assert "node (0, 1) has the weight" in refusal(influence.attack, graph, 1, weights=given)
    for given in ("x", {(u, v): x for u, v, x in graph.edges(data="x")}):
        message = refusal(influence.attack, graph, 1, edge_probability=given, **IC)
        assert "edge ('b', (0, 1)) has the probability" in message


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"weights": "w"}, "attribute `w`, which node 0 lacks; it has no other data"),
        ({"weights": {0: 1, 1: 1}}, "`weights` has nothing for node 2"),
        ({"weights": [1, 2, 3, 4]}, "`weights` must be an attribute's name or a mapping"),
        ({"weights": pd.Series([1, 2], index=[0, 0])}, "`weights` has 0 twice"),
        ({"weights": Path("absent.txt")}, "cannot read absent.txt"),
        ({"edge_probability": "q", **IC}, "`q`, which edge (0, 1) lacks; it has `p`"),
        ({"edge_probability": {(0, 1): 1}, **IC}, "has nothing for edge (1, 2)"),
        ({"edge_probability": {(0, 1): 1.5}, **IC}, "edge (0, 1) has the probability 1.5"),
        ({"edge_probability": 0.1, **IC}, "one number for all is `probability`"),
        ({"edge_probability": "p"}, '`edge_probability` belongs to diffusion="ic" or "lt"'),
        ({"edge_probability": "p", "diffusion": "lt"}, "those into `1` sum to 2"),
        ({"edge_probability": "p", "probability": 1, **IC}, "not both"),
        ({"probability": 0.1}, '`probability` belongs to diffusion="ic"'),
        ({"probability": 1.5, **IC}, "`probability` must be from 0 to 1"),
        ({"probability": math.nan, **IC}, "`probability` must be a finite number"),
        ({"probability": "p", **IC}, "an attribute or a mapping is `edge_probability`"),
        ({"diffusion": "sir"}, "no diffusion `sir`; choose from domination, ic, wic, lt"),
        ({"diffusion": "ic", "samples": 1}, "samples must be from 2"),
        ({"seeding": 3}, "`seeding` must be a name"),
        ({"seeds": -1}, "`seeds` must be at least 0"),
        ({"seeds": 1.5}, "`seeds` must be a whole number"),
        ({"seeds": None}, "give `seeds` or `sources`"),
        ({"sources": [0]}, "give `seeds` or `sources`, not both"),
        ({"seeds": None, "sources": []}, "`sources` is empty"),
        (
            {"seeds": None, "sources": ["0"]},
            "`sources` names '0', which the graph lacks, but it has 0",
        ),
        ({"weight": "w"}, "no keyword `weight`; did you mean `weights`"),
        ({"time_limit": -1}, "`time_limit`"),
        ({"header": True}, "`header` belongs to a graph file"),
        ({"directed": True}, "pass a DiGraph"),
    ],
)
@pytest.mark.parametrize("name", ["block", "attack", "compare"])
def test_all_three_name_the_cause(name, keywords, cause):
    graph = nx.path_graph(4)
    nx.set_edge_attributes(graph, 1, "p")
    usual = {"seeds": 1} if name == "attack" else {"seeds": 1, "block": 1}
    assert cause in refusal(getattr(influence, name), graph, **{**usual, **keywords})


@pytest.mark.parametrize(
    ("name", "keywords", "cause"),
    [
        ("block", {}, "give `block` or `budget`"),
        ("block", {"block": -2}, "`block` must be at least 0"),
        ("block", {"block": True}, "`block` must be a whole number"),
        ("block", {"block": 1, "edge_cost": 2}, "`edge_cost` belongs to `budget`"),
        ("block", {"budget": 1, "node_cost": 0}, "`node_cost` must be above 0"),
        ("block", {"budget": math.inf}, "`budget` must be a finite number"),
        ("block", {"block": 1, "method": "best"}, "no method `best`; choose from auto, exact"),
        ("block", {"block": 1, "method": "pruned"}, 'method="pruned" needs `candidates`'),
        ("block", {"block": 1, "candidates": 2}, '`candidates` belongs to method="pruned"'),
        ("block", {"block": 1, "start": [0, 1]}, "the start blocks more than the budget"),
        ("block", {"block": 1, "start": [9]}, "`start` names 9"),
        ("block", {"block": 1, "seeds": [0, 1]}, "known seeds are `sources`"),
        ("attack", {"blocked": [9]}, "`blocked` names 9, which the graph lacks"),
        ("attack", {"blocked": [[0]]}, "`blocked` names [0]"),
        ("attack", {"blocked": 0}, "`blocked` must be a list of nodes"),
        ("attack", {"blocked": "01"}, "`blocked` must be a list of nodes"),
        ("attack", {"blocked": {0: 1.0, 1: 0.0}}, "`blocked` must be a list of nodes"),
        ("attack", {"blocked": np.arange(4) > 2}, "False"),
        ("attack", {"blocked_edges": [(0, 2)]}, "names the edge (0, 2), which the graph lacks"),
        ("attack", {"blocked_edges": (0, 1)}, "holds 0, which is no pair"),
        ("attack", {"seeds": None, "sources": [1], "blocked": [1]}, "`1` is a source"),
        ("attack", {"relax": True, **IC}, 'relax=True belongs to diffusion="domination"'),
        ("attack", {"method": "exact"}, "attack() has no keyword `method`"),
        ("compare", {"block": []}, "`block` is empty"),
        ("compare", {"block": [1, -1]}, "`block` must be at least 0"),
        ("compare", {"block": 1, "method": "cg", "gap": 1}, "give it as `absolute_gap`"),
        ("game", {"block": 1, "diffusion": "ic"}, "game() has no keyword `diffusion`"),
    ],
)
def test_each_names_the_cause(name, keywords, cause):
    assert cause in refusal(getattr(influence, name), nx.path_graph(4), **{"seeds": 1, **keywords})


def test_what_is_no_graph_is_refused(tmp_path):
    assert "no nodes" in refusal(influence.attack, nx.Graph(), 1)
    for other in ([(0, 1)], None, nx.Graph, pd.DataFrame({"u": [0], "v": [1]})):
        assert "must be a NetworkX graph or a path" in refusal(influence.attack, other, 1)
    path = tmp_path / "net.csv"
    assert "cannot read" in refusal(influence.attack, path, 1)
    path.write_text("source,target,p\na,b,0.5\nb,c,2\n")
    for keywords, cause in [
        ({"edge_probability": "p", **IC}, "net.csv:3: a probability must be a number from 0 to 1"),
        ({"edge_probability": "q", **IC}, "`edge_probability` names `q`"),
        ({"format": "dot"}, "unknown format `dot`"),
        ({"columns": ["source"]}, "`columns` must be a pair"),
        ({"columns": (0, 1)}, "`columns` counts from 1"),
        ({"delimiter": "::"}, "`delimiter` must be one character"),
        ({"header": 0}, "`header` must be True or False"),
    ]:
        assert cause in refusal(influence.attack, path, 1, **keywords)
