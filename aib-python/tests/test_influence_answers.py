"""The answers of `aib.influence`, against enumeration and simulations made here."""

import itertools
import math
import random
import signal
import statistics

import networkx as nx
import pytest

from aib import influence

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


class Person:
    """Has no order, and prints as its address."""


def messy(kind, seed):
    """A graph of odd nodes, with a self-loop, a repeated edge and an isolated node."""
    rng = random.Random(seed)
    nodes = [1, "1", "'1'", (0, 1), frozenset("ab"), 2.5, Person(), Person(), "\udc80"]
    graph = kind()
    graph.add_nodes_from((v, {"worth": rng.randint(0, 9) / 2}) for v in nodes)
    edges = [rng.sample(nodes[1:], 2) for _ in range(12)] + [(1, "1"), (1, "1"), (2.5, 2.5)]
    graph.add_edges_from(edges)
    graph.add_node("alone", worth=3)
    return graph


def left(graph, blocked=(), cut=()):
    simple = nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)
    simple.remove_edges_from([*cut, *nx.selfloop_edges(simple)])
    simple.remove_nodes_from(blocked)
    return simple


def dominated(graph, seeds):
    return {v for seed in seeds for v in (seed, *graph[seed])}


def worth(graph, nodes):
    return sum(graph.nodes[v].get("worth", 1) for v in nodes)


def best_attack(graph, count):
    choices = itertools.combinations(graph, min(count, len(graph)))
    return max(worth(graph, dominated(graph, seeds)) for seeds in choices)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_the_defence_is_the_best_of_all_and_is_in_the_graphs_own_nodes(kind, seed):
    graph = messy(kind, seed)
    found = influence.block(graph, block=2, seeds=2, weights="worth")
    best = min(best_attack(left(graph, pair), 2) for pair in itertools.combinations(graph, 2))
    assert (found.status, found.value, found.bound) == ("optimal", best, best)
    assert (found.nodes, found.edges) == (10, left(graph).number_of_edges())
    rest = left(graph, found.blocked)
    assert best_attack(rest, 2) == best
    assert set(found.reached) == dominated(rest, found.seeds)
    assert worth(graph, found.reached) == best
    assert all(any(v is own for own in graph) for v in found.blocked + found.seeds)
    assert influence.attack(graph, 2, blocked=found.blocked, weights="worth").value == best


@pytest.mark.parametrize("kind", KINDS)
def test_a_budget_for_nodes_and_edges_is_spent_best(kind, solver):
    graph = messy(kind, 4)
    costs = {"budget": 2, "node_cost": 2, "edge_cost": 1}
    found = influence.block(graph, seeds=1, weights="worth", solver=solver, **costs)
    plans = [([v], []) for v in graph]
    plans += [([], cut) for cut in itertools.combinations(left(graph).edges, 2)]
    best = min(best_attack(left(graph, *plan), 1) for plan in plans)
    assert (found.status, found.value) == ("optimal", best)
    assert best_attack(left(graph, found.blocked, found.blocked_edges), 1) == best
    assert influence.attack(graph, 1, blocked=found, weights="worth").value == best


def test_blocked_edges_go_one_way_only_in_a_directed_graph():
    star = nx.DiGraph([("hub", v) for v in "abc"] + [("a", "hub")])
    assert influence.attack(star, 1, blocked_edges=[("a", "hub")]).value == 4
    assert influence.attack(star, 1, blocked_edges=[("hub", "a")]).value == 3
    assert influence.attack(star, 1, blocked_edges=[("b", "hub")], undirected=True).value == 3
    assert influence.attack(star.reverse(copy=False), 1).value == 2


def test_the_order_in_which_a_graph_was_built_changes_nothing():
    ring = nx.cycle_graph(12)
    edges = list(ring.edges)
    random.Random(0).shuffle(edges)
    plans = [influence.block(it, 3, 2, method="degree") for it in (ring, nx.Graph(edges))]
    assert plans[0] == plans[1]
    assert plans[0].blocked == [0, 1, 2]


def cascade(graph, seeds, diffusion, rng):
    """One run by the textbook, with each arc's probability or share in `p`."""
    reached, pressure = set(seeds), dict.fromkeys(graph, 0.0)
    threshold = {v: rng.random() for v in graph}
    fresh = list(seeds)
    while fresh:
        u = fresh.pop()
        for v, data in graph[u].items():
            pressure[v] += data["p"]
            is_won = pressure[v] >= threshold[v] if diffusion == "lt" else rng.random() < data["p"]
            if is_won and v not in reached:
                reached.add(v)
                fresh.append(v)
    return reached


@pytest.mark.parametrize(
    ("diffusion", "data"),
    [
        ("ic", {"probability": 0.3}),
        ("ic", {"edge_probability": "share"}),
        ("wic", {}),
        ("lt", {}),
        ("lt", {"edge_probability": "share"}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*looks like probabilities")
def test_a_cascade_spreads_as_a_simulation_says(diffusion, data):
    rng = random.Random(1)
    graph = nx.relabel_nodes(nx.gnm_random_graph(16, 60, 1, directed=True), lambda v: (-v, "x"))
    for _, v, own in graph.edges(data=True):
        own["share"] = rng.random() / graph.in_degree(v)
    nx.set_node_attributes(graph, {v: rng.randint(1, 5) for v in graph}, "worth")
    settings = {"diffusion": diffusion, "samples": 2000, **data}
    found = influence.block(graph, 2, 2, weights="worth", method="wdom", **settings)
    assert (found.status, found.bound, found.reached) == ("feasible", None, None)
    assert len(found.blocked) == 2

    rest = left(graph, found.blocked)
    for _, v, own in rest.edges(data=True):
        usual = data.get("probability", 1 / rest.in_degree(v))
        own["p"] = own["share"] if "edge_probability" in data else usual
    runs = [cascade(rest, found.seeds, diffusion, rng) for _ in range(2000)]
    values = [worth(graph, run) for run in runs]
    error = statistics.stdev(values) / math.sqrt(len(runs))
    assert found.standard_error == pytest.approx(error, rel=0.15)
    assert found.value == pytest.approx(statistics.fmean(values), abs=6 * error)
    chances = influence.chances(graph, found.seeds, blocked=found, **settings)
    shares = {v: sum(v in run for run in runs) / len(runs) for v in graph}
    assert chances == pytest.approx(shares, abs=0.07)


def test_a_defence_against_a_cascade_cuts_the_way_that_it_would_take():
    graph = nx.DiGraph()
    nx.add_star(graph, ["hub", *range(6)], p=0)
    nx.add_path(graph, ["rumour", "gate", "a", "b", "c"], p=1)
    graph.add_edge("rumour", "hub", p=1)
    settings = {"diffusion": "ic", "edge_probability": "p", "samples": 50, "rounds": 1}
    found = influence.block(graph, block=1, sources=["rumour"], **settings)
    assert (found.blocked, found.value, found.value_unblocked) == (["gate"], 2, 6)


def test_known_sources_stay_open_and_lose_their_best_neighbours():
    graph = nx.Graph([("s", v) for v in "abcd"])
    weights = {"s": 9, "a": 1, "b": 4, "c": 2, "d": 3}
    found = influence.block(graph, block=2, sources={"s"}, weights=weights)
    assert (found.blocked, found.seeds, found.value) == (["b", "d"], ["s"], 12)


def test_a_limit_of_nothing_still_gives_a_defence_and_a_start_is_kept():
    graph = nx.karate_club_graph()
    hurried = influence.block(graph, 3, 2, time_limit=0)
    assert len(hurried.blocked) <= 3
    assert hurried.value <= best_attack(left(graph, hurried.blocked), 2) <= hurried.value_ceiling
    best = influence.block(graph, 3, 2)
    few = {"method": "pruned", "candidates": 3, "order": "random"}
    assert influence.block(graph, 3, 2, **few).value > best.value
    assert influence.block(graph, 3, 2, start=best, **few).value == best.value


@pytest.mark.parametrize("means", [{"block": 2}, {"budget": 2, "node_cost": 2}])
def test_the_game_in_the_language_is_the_one_that_block_solves(means):
    graph = messy(nx.DiGraph, 5)
    game = influence.game(graph, seeds=2, weights="worth", **means)
    answer = game.solve()
    best = influence.block(graph, seeds=2, weights="worth", **means).value
    assert (answer.status, answer.value) == ("optimal", pytest.approx(best))
    names = ["block", "seed", *(["cut"] if "budget" in means else [])]
    blocked, seeds, *cut = ([k for k, x in answer[game[it]].items() if x > 0.5] for it in names)
    rest = left(graph, blocked, *cut)
    assert best_attack(rest, 2) == worth(graph, dominated(rest, seeds)) == best


def test_ctrl_c_gives_the_best_defence_so_far():
    graph, reports = nx.barabasi_albert_graph(400, 2, seed=1), []

    def interrupt(progress):
        reports.append(progress)
        if len(reports) == 1:
            signal.raise_signal(signal.SIGINT)

    found = influence.block(graph, 20, 1, method="search", rounds=10**9, progress=interrupt)
    assert len(found.blocked) == 20
    assert found.value == best_attack(left(graph, found.blocked), 1)
