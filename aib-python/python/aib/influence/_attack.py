"""The attacker's answer to a defence."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .. import _aib
from .._errors import ArgumentError, ArgumentTypeError
from . import _players
from ._call import Call
from ._checks import one, switch
from ._loading import load
from ._results import Attack, scene
from ._types import Blocked, GraphOrFile, Keywords, Nodes, Probabilities, Weights

if TYPE_CHECKING:
    from typing_extensions import Unpack


def attack(
    graph: GraphOrFile,
    seeds: int | None = None,
    *,
    blocked: Blocked | None = None,
    blocked_edges: Iterable[tuple[Any, Any]] | None = None,
    relax: bool = False,
    sources: Nodes | None = None,
    diffusion: str = "domination",
    probability: float | None = None,
    edge_probability: Probabilities | None = None,
    seeding: str | None = None,
    samples: int | None = None,
    weights: Weights | None = None,
    **keywords: Unpack[Keywords],
) -> Attack:
    """Finds the attacker's best seeds against a defence, or values known `sources`.

    Args:
        graph: A NetworkX graph, or the path of a graph file.
        seeds: How many nodes the attacker may seed.
        blocked: The defence: nodes, or with its edges a result, a comparison's row or a file.
        blocked_edges: Further edges to block, as pairs of nodes. Parallel edges go together.
        relax: Whether a dominating attacker may split its seeds, which gives the LP's value.
        sources: The nodes at which the rumour has already started, in place of `seeds`.
        diffusion: "domination", or a cascade: "ic", "wic" or "lt".
        probability: That of every edge under "ic". The default is 0.1.
        edge_probability: Each edge's own, or its share under "lt": an attribute or a mapping.
        seeding: How seeds are chosen in a cascade: "auto", "celf" or "sampling".
        samples: The cascades behind each estimate. The default is 10,000.
        weights: What each node is worth to the attacker: an attribute or a mapping.
        **keywords: Those of `aib.Options`, and for a file those in `help(aib.influence)`.
    """
    with Call(attack, keywords, seeding=seeding, samples=samples) as call:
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
        relax = switch("relax", relax)
        if relax and sources is not None:
            raise ArgumentError("`relax` belongs to `seeds`, as known `sources` cannot be split")
        net = load(graph, call, weights, edge_probability, sources)
        defence = net.defence("blocked", blocked, blocked_edges)
        outcome = _aib.attack_network(
            net.network, defence, attackers, relax, call.notes, call.solving()
        )
    outcome["warnings"] = call.warn(outcome["warnings"])
    drawn = scene(net, attackers, outcome, call.options.rng_seed)
    return Attack(**net.named(outcome), _scene=drawn)


def chances(
    graph: GraphOrFile,
    sources: Nodes,
    *,
    blocked: Blocked | None = None,
    blocked_edges: Iterable[tuple[Any, Any]] | None = None,
    diffusion: str = "domination",
    probability: float | None = None,
    edge_probability: Probabilities | None = None,
    samples: int | None = None,
    **keywords: Unpack[Keywords],
) -> dict[Any, float]:
    """Each node's chance of being reached from `sources`, such as a result's `seeds`.

    The keywords are those of `attack`. The dict suits `networkx.set_node_attributes`.
    """
    with Call(chances, keywords, samples=samples) as call:
        if sources is None:
            raise ArgumentTypeError("give `sources`")
        attackers = _players.attackers(
            one,
            seeds=None,
            sources=sources,
            diffusion=diffusion,
            probability=probability,
            edge_probability=edge_probability,
            samples=samples,
        )
        net = load(graph, call, None, edge_probability, sources)
        defence = net.defence("blocked", blocked, blocked_edges)
        found, messages = _aib.reach_chances(
            net.network, defence, attackers, call.notes, call.solving()
        )
    call.warn(messages)
    return dict(zip(net.nodes, found, strict=True))
