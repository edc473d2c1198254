"""The forms in which `aib.influence` takes data and gives results."""

import csv
import gzip
import pickle
import threading
from collections import defaultdict
from decimal import Decimal
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aib
from aib import influence

pytestmark = pytest.mark.filterwarnings("error")


def sure(graph, source, probabilities, **more):
    """The nodes that a cascade always reaches."""
    settings = {"diffusion": "ic", "edge_probability": probabilities, "samples": 50, **more}
    return {v for v, it in influence.chances(graph, [source], **settings).items() if it == 1}


@pytest.mark.parametrize(
    "weights",
    [
        {"c": 1, "b": 2, "a": 1, "elsewhere": 5},
        pd.Series({"b": 2, "c": 1, "a": 1}),
        defaultdict(lambda: np.float32(1), b=Decimal(2)),
        nx.path_graph("abc").degree,
    ],
)
def test_weights_go_by_node_and_not_by_position(weights):
    found = influence.attack(nx.path_graph("cba"), sources=["a"], weights=weights)
    assert found.value == 3


def test_probabilities_go_both_ways_unless_each_way_is_given():
    graph = nx.path_graph(4)
    assert sure(graph, 2, {(1, 0): 1, (1, 2): 1, (2, 3): 0}) == {0, 1, 2}
    assert sure(graph, 2, {(1, 0): 1, (1, 2): 1, (2, 1): 0, (2, 3): 1}) == {2, 3}
    frame = pd.DataFrame({"u": [0, 1, 2], "v": [1, 2, 3], "p": [0.0, 1.0, 1.0]})
    assert sure(graph, 2, frame.set_index(["u", "v"])["p"]) == {1, 2, 3}
    assert sure(graph, 2, defaultdict(lambda: 1, {(1, 0): 0})) == {1, 2, 3}
    arcs = nx.DiGraph([(0, 1), (2, 1)])
    assert sure(arcs, 0, dict.fromkeys(arcs.edges, 1)) == {0, 1}
    assert sure(arcs, 0, dict.fromkeys(arcs.edges, 1), undirected=True) == {0, 1, 2}


def test_of_parallel_edges_the_largest_probability_is_kept_with_a_warning():
    graph = nx.MultiGraph([(0, 1, {"p": 0}), (1, 0, {"p": 1}), (1, 2, {"p": 0}), (2, 2, {})])
    for given in ("p", nx.get_edge_attributes(graph, "p")):
        with pytest.warns(UserWarning, match="from `0` to `1`, differ in probability"):
            assert sure(graph, 0, given) == {0, 1}


def test_any_collection_of_nodes_serves_as_a_defence():
    graph = nx.grid_2d_graph(1, 4)
    near = [(0, 0), (0, 2)]
    for blocked in (graph[0, 1], graph.subgraph(near).nodes, iter(near), pd.Series(near), {*near}):
        assert influence.attack(graph, 1, blocked=blocked).blocked == near
    with pytest.raises(aib.Error, match="a list of nodes, even of one"):
        influence.attack(graph, 1, blocked=(0, 1))


def test_a_files_nodes_are_its_labels_and_integers_stand_for_them(tmp_path):
    path = tmp_path / "net.txt"
    path.write_bytes("год;a;b\n9;1;2\n9;2;3\n9;4;3\n".encode("cp1251"))
    layout = {"header": True, "delimiter": ";", "encoding": "windows-1251", "format": "csv"}
    layout |= {"columns": ("a", 3), "directed": True}
    weights = {1: 1, "2": 2, np.int64(3): 4, 4: 8}
    found = influence.attack(path, 1, blocked=np.array([4]), weights=weights, **layout)
    assert (found.blocked, found.seeds, found.value) == (["4"], ["2"], 6)
    assert sure(path, 1, {(1, 2): 1, (2, 3): 1, (4, 3): 1}, **layout) == {"1", "2", "3"}


def test_what_looks_meant_but_is_unused_gets_a_warning_at_the_callers_line():
    graph = nx.path_graph(3)
    nx.set_edge_attributes(graph, 0.5, "weight")
    assert influence.attack(graph, 1).warnings == []
    nx.set_node_attributes(graph, 2, "weight")
    with pytest.warns(UserWarning) as caught:
        found = influence.attack(graph, 1, diffusion="wic", samples=9, absolute_gap=1)
    assert found.warnings == [
        'the nodes\' attribute `weight` is not used; weights="weight" reads it',
        (
            "the edges' column `weight` looks like probabilities, but is not used; "
            '`edge_probability` reads it under diffusion="ic" or "lt"'
        ),
        '`absolute_gap` has no effect with diffusion="ic", "wic" or "lt"',
    ]
    assert [(str(it.message), it.filename) for it in caught] == [
        (message, __file__) for message in found.warnings
    ]


def test_shared_options_serve_without_warnings():
    options = aib.Options(rng_seed=5, rounds=2, method="cuts")
    graph = nx.cycle_graph(20)
    plans = [
        influence.block(graph, 3, 1, method="random", **given).blocked
        for given in ({"options": options}, {"rng_seed": 5}, {})
    ]
    assert plans[0] == plans[1] != plans[2]


def test_rows_make_a_data_frame_in_the_graphs_own_nodes(tmp_path):
    graph = nx.grid_2d_graph(3, 3)
    rows = influence.compare(graph, range(1, 3), np.array([1]), method=("exact", "degree"))
    frame = pd.DataFrame(rows).set_index(["method", "budget"])
    assert frame["value"].to_dict() == {
        ("none", 0): 5,
        ("exact", 1): 3,
        ("exact", 2): 3,
        ("degree", 1): 3,
        ("degree", 2): 3,
    }
    assert frame.loc[("degree", 1), "blocked"] == [(1, 1)]
    assert influence.attack(graph, 1, blocked=rows[-1]).value == rows[-1]["value"]
    assert "1 seed, domination" in repr(rows)
    assert pickle.loads(pickle.dumps(rows)) == rows
    rows.write_csv(tmp_path / "rows.csv")
    with open(tmp_path / "rows.csv") as file:
        assert [float(row["value"]) for row in csv.DictReader(file)] == list(frame["value"])


def test_a_stopped_comparison_says_what_is_missing():
    stop = threading.Event()
    stop.set()
    with pytest.warns(UserWarning, match="rows are missing"):
        rows = influence.compare(nx.karate_club_graph(), range(1, 9), [2, 3], cancel=stop)
    assert rows.missing > 0
    assert len(rows) + rows.missing == (9 * 8 + 1) * 2


def test_a_result_pickles_with_its_drawing():
    graph = nx.DiGraph([(1, "1", {"p": 0.5}), ("1", "<b>&", {"p": 0.25}), (1, 2, {"p": 1})])
    settings = {"diffusion": "ic", "edge_probability": "p", "samples": 99, "rounds": 1}
    found = influence.block(graph, 1, sources=[1], weights=graph.degree, **settings)
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found
    assert copy.draw() == found.draw() == pickle.loads(pickle.dumps(found.draw()))
    texts = {it.text for it in ElementTree.fromstring(copy.draw()._repr_svg_()).iter()}
    assert {"1", "'1'", "<b>&", "2"} <= texts
    assert repr(copy).startswith("Blocking(status='feasible', value=")


def test_a_result_does_not_hold_a_network_that_is_too_large_to_draw():
    found = influence.attack(nx.path_graph(5000), sources=[7])
    assert len(pickle.dumps(found)) < 1000
    with pytest.raises(aib.Error, match="up to 500 nodes"):
        found.draw()


def test_a_picture_is_saved_only_as_what_its_name_promises(tmp_path):
    picture = influence.attack(nx.path_graph(3), 1).draw()
    picture.save(tmp_path / "a.svg")
    picture.save(str(tmp_path / "a.svg.gz"))
    assert (tmp_path / "a.svg").read_text() == picture.svg
    assert gzip.decompress((tmp_path / "a.svg.gz").read_bytes()).decode() == picture.svg
    for name, cause in [("a.png", "not .png"), ("absent/a.svg", "cannot write")]:
        with pytest.raises(aib.Error, match=cause):
            picture.save(tmp_path / name)
