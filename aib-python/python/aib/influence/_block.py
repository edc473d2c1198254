"""The defender's choice."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import _aib
from . import _players
from ._call import Call
from ._checks import one
from ._loading import load
from ._results import Blocking, scene
from ._types import Blocked, GraphOrFile, Keywords, Nodes, Probabilities, Weights

if TYPE_CHECKING:
    from typing_extensions import Unpack


def block(
    graph: GraphOrFile,
    block: int | None = None,
    seeds: int | None = None,
    *,
    budget: float | None = None,
    node_cost: float | None = None,
    edge_cost: float | None = None,
    method: str = "auto",
    candidates: int | None = None,
    order: str | None = None,
    start: Blocked | None = None,
    sources: Nodes | None = None,
    diffusion: str = "domination",
    probability: float | None = None,
    edge_probability: Probabilities | None = None,
    seeding: str | None = None,
    samples: int | None = None,
    weights: Weights | None = None,
    **keywords: Unpack[Keywords],
) -> Blocking:
    """Chooses whom to block, so that the attacker's best rumour reaches the least.

    A blocked node loses its weight and its edges. The methods "auto", "cascade", "search" and
    "improve" take up to 30 seconds unless `time_limit` or `rounds` says otherwise, and Ctrl-C
    returns the best defence so far.

    Args:
        graph: A NetworkX graph, or the path of a graph file.
        block: How many nodes to block.
        seeds: How many nodes the attacker may then seed.
        budget: What may be spent on blocking nodes and edges, in place of `block`.
        node_cost: The cost of blocking a node. The default is 1.
        edge_cost: The cost of blocking an edge. The default is 1.
        method: "auto", "exact", "search", "improve", "cascade", the paper's "milp", "pruned" and
            "cg", or a baseline: "replace" and the rankings "degree", "betweenness", "pagerank",
            "influence", "im", "greedy", "wdom" and "random".
        candidates: How many nodes the method "pruned" considers.
        order: The ranking that orders them. The default is "degree", or "wdom" with `weights`.
        start: A defence to beat: nodes, an earlier result, a comparison's row, or a file.
        sources: The nodes at which the rumour has already started, in place of `seeds`.
        diffusion: "domination", or a cascade: "ic", "wic" or "lt".
        probability: That of every edge under "ic". The default is 0.1.
        edge_probability: Each edge's own, or its share under "lt": an attribute or a mapping.
        seeding: How seeds are chosen in a cascade: "auto", "celf" or "sampling".
        samples: The cascades behind each estimate. The default is 10,000.
        weights: What each node is worth to the attacker: an attribute or a mapping.
        **keywords: Those of `aib.Options`, and for a file those in `help(aib.influence)`.
    """
    with Call(_THIS, keywords, start=start, seeding=seeding, samples=samples) as call:
        defenders = _players.defenders(
            one,
            block=block,
            budget=budget,
            node_cost=node_cost,
            edge_cost=edge_cost,
            method="auto" if method is None else method,
            candidates=candidates,
            order=order,
            weights=weights,
        )
        attackers = _players.attackers(
            one,
            seeds=seeds,
            sources=sources,
            diffusion=diffusion,
            probability=probability,
            edge_probability=edge_probability,
            seeding=seeding,
            samples=samples,
        )
        net = load(graph, call, weights, edge_probability, sources)
        first = None if start is None else net.defence("start", start)
        outcome, found_by, unblocked = _aib.block_influence(
            net.network, defenders, attackers, first, call.notes, call.solving()
        )
    outcome["warnings"] = call.warn(outcome["warnings"])
    return Blocking(
        **net.named(outcome),
        method=found_by,
        value_unblocked=unblocked,
        _scene=scene(net, attackers, outcome, call.options.rng_seed),
    )


# Within the function, its name is an argument's.
_THIS = block
