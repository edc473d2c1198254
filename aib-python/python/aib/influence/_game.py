"""The influence game in the modelling language."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import _aib
from .._game import Game
from . import _players
from ._call import Call
from ._checks import count, one
from ._loading import load
from ._types import GraphOrFile, ReadingKeywords, Weights

if TYPE_CHECKING:
    from typing_extensions import Unpack


def game(
    graph: GraphOrFile,
    block: int | None = None,
    seeds: int | None = None,
    *,
    budget: float | None = None,
    node_cost: float | None = None,
    edge_cost: float | None = None,
    candidates: int | None = None,
    order: str | None = None,
    weights: Weights | None = None,
    **keywords: Unpack[ReadingKeywords],
) -> Game:
    """The game that `block` solves under domination, to explain, export or add rows to.

    Its families `game["block"]` and `game["seed"]` are by node, and with a `budget`
    `game["cut"]` is by edge. `game.reformulate().write("def.lp")` writes the paper's DEF-MILP.
    The keywords are those of `block`. With `candidates`, only those nodes may be blocked.
    """
    with Call(game, keywords, solves=False) as call:
        defenders = _players.defenders(
            one,
            block=block,
            budget=budget,
            node_cost=node_cost,
            edge_cost=edge_cost,
            method="milp" if candidates is None else "pruned",
            candidates=candidates,
            order=order,
            weights=weights,
        )
        attackers = _players.attackers(one, seeds=count("seeds", seeds))
        net = load(graph, call, weights, None, None)
        found = _aib.influence_game(net.network, defenders, attackers, call.notes)
    call.warn(found["warnings"])
    declared: Game = found["game"]
    nodes = net.nodes
    for name in ("block", "seed"):
        declared._adopt(name, {nodes[v]: column for v, column in found[name]})
    if found["cut"] is not None:
        declared._adopt("cut", {(nodes[u], nodes[v]): column for (u, v), column in found["cut"]})
    return declared
