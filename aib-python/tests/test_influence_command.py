"""A graph, its file and the command give one answer."""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pytest

from aib import influence

IC = {"diffusion": "ic", "samples": 200}
GRAPH_DATA = {"weights": "worth", "edge_probability": "p", "sources": [0, 33], "start": [5, 6]}
GRAPH_DATA["blocked"] = GRAPH_DATA["start"]
FILE_DATA = {
    "weights": "worth.txt",
    "edge_probability": "p",
    "sources": "sources.txt",
    "start": "plan.txt",
    "blocked": "plan.txt",
}


@pytest.fixture
def graph(tmp_path, monkeypatch):
    """The karate club in reverse order, with its files in the working folder."""
    monkeypatch.chdir(tmp_path)
    graph = nx.Graph()
    for u, v in reversed(list(nx.karate_club_graph().edges)):
        graph.add_edge(v, u, p=(1 + (u + v) % 5) / 100)
    nx.set_node_attributes(graph, {v: 1 + v % 4 / 2 for v in graph}, "worth")
    rows = (f"{u},{v},{p}\n" for u, v, p in graph.edges(data="p"))
    Path("club.csv").write_text("source,target,p\n" + "".join(rows))
    Path("worth.txt").write_text("".join(f"{v} {w}\n" for v, w in graph.nodes(data="worth")))
    Path("sources.txt").write_text("0\n33\n")
    Path("plan.txt").write_text("5\n6\n")
    return graph


def command(name, keywords, *more):
    arguments = [sys.executable, "-m", "aib", name, "club.csv", "--json", *more]
    for keyword, value in keywords.items():
        arguments.append("--" + keyword.replace("_", "-"))
        if value is not True:
            arguments.append(",".join(map(str, value)) if isinstance(value, list) else str(value))
    return json.loads(subprocess.run(arguments, capture_output=True, check=True).stdout)


def filled(keywords, data):
    return {name: data[name] if value is ... else value for name, value in keywords.items()}


def labelled(record):
    """A result or a row as JSON has it, with the number of its warnings and without its times."""
    record = {key: value for key, value in record.items() if not key.endswith("_seconds")}
    for key in ("blocked", "seeds"):
        record[key] = [str(v) for v in record[key]]
    record["blocked_edges"] = [[str(u), str(v)] for u, v in record["blocked_edges"]]
    record["warnings"] = len(record["warnings"])
    return record


def both(name, graph, keywords):
    function = getattr(influence, name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return [
            function(graph, **filled(keywords, GRAPH_DATA)),
            function("club.csv", **filled(keywords, FILE_DATA)),
        ]


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("block", {"block": 2, "seeds": 2, "method": "exact", "weights": ..., "rounds": 1}),
        ("block", {"block": 3, "seeds": 2, "method": "search", "rounds": 1, "start": ...}),
        ("block", {"block": 2, "seeds": 2, "method": "pruned", "candidates": 4, "weights": ...}),
        ("block", {"block": 1, "seeds": 1, "method": "cg", "gap": 3, "undirected": True}),
        ("block", {"block": 3, "seeds": 2, "method": "random", "rng_seed": 7, "samples": 9}),
        ("block", {"budget": 3, "node_cost": 5, "seeds": 1, "method": "search", "rounds": 1}),
        ("block", {"block": 2, "seeds": 2, "rounds": 1, "probability": 0.2, "rng_seed": 3, **IC}),
        ("block", {"block": 2, "sources": ..., "rounds": 1, "edge_probability": ..., **IC}),
        ("attack", {"seeds": 3, "blocked": ..., "relax": True, "weights": ...}),
        ("attack", {"seeds": 2, "seeding": "sampling", "solver": "highs", **IC}),
        ("attack", {"sources": ..., "diffusion": "lt", "edge_probability": ..., "samples": 99}),
    ],
)
def test_a_result_and_its_drawing_are_the_commands(graph, name, keywords):
    expected = labelled(command(name, filled(keywords, FILE_DATA), "--draw", "plan.svg"))
    for found in both(name, graph, keywords):
        assert labelled(found.to_dict()) == expected
        assert found.draw().svg == Path("plan.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "keywords",
    [
        {"block": [1, 2], "seeds": [1, 2], "method": ["search", "degree"], "rounds": 1},
        {"block": 2, "sources": ..., "diffusion": ["wic", "lt"], "samples": 50, "rounds": 1},
        {"block": 1, "seeds": 1, "method": "pruned", "candidates": [2, 3], "order": "pagerank"},
    ],
)
def test_a_comparison_is_the_commands(graph, keywords):
    expected = command("compare", filled(keywords, FILE_DATA), "--chart", "chart.svg")
    for found in both("compare", graph, keywords):
        assert [labelled(row) for row in found] == [labelled(row) for row in expected["rows"]]
        assert (found.missing, len(found.warnings)) == (0, len(expected["warnings"]))
        assert (found.nodes, found.edges) == (expected["nodes"], expected["edges"])
        assert found.chart().svg == Path("chart.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("more", [{}, {"candidates": 5}])
def test_the_game_writes_the_commands_model(graph, more):
    means = {"block": 3, "seeds": 2, **more}
    command("block", {**means, "method": "pruned" if more else "milp"}, "--export", "theirs.lp")
    influence.game(graph, **means).reformulate().write("ours.lp")
    assert Path("ours.lp").read_text() == Path("theirs.lp").read_text()


def test_the_commands_json_serves_as_a_defence(graph):
    keywords = {"budget": 3, "node_cost": 2, "seeds": 1, "method": "exact"}
    plan = command("block", keywords)
    Path("plan.json").write_text(json.dumps(plan))
    assert plan["blocked_edges"]
    assert influence.attack(graph, 1, blocked=Path("plan.json")).value == plan["value"]
    assert influence.attack("club.csv", 1, blocked=plan).value == plan["value"]
