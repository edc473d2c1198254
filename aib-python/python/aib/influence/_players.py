"""The keywords of the two players, checked. `each` says whether a keyword may hold several."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._data import is_collection
from .._errors import ArgumentError, ArgumentTypeError
from ._checks import Check, amount, count, optional, shown, word

Each = Callable[[Check[Any], str, Any], list[Any]]


@dataclass(frozen=True)
class Attackers:
    """An attacker for each number of seeds and each diffusion."""

    seeds: list[int]
    diffusions: list[str]
    probability: float | None
    has_edge_probabilities: bool
    has_sources: bool
    seeding: str
    samples: int | None


def attackers(
    each: Each,
    *,
    seeds: Any,
    sources: Any = None,
    diffusion: Any = None,
    probability: Any = None,
    edge_probability: Any = None,
    seeding: Any = None,
    samples: Any = None,
) -> Attackers:
    _check_either(seeds=seeds, sources=sources)
    if probability is not None and edge_probability is not None:
        raise ArgumentError("give `probability` or `edge_probability`, not both")
    return Attackers(
        seeds=each(_seeds, "seeds", seeds),
        diffusions=each(word, "diffusion", diffusion) or ["domination"],
        probability=optional(_probability, "probability", probability),
        has_edge_probabilities=edge_probability is not None,
        has_sources=sources is not None,
        seeding="auto" if seeding is None else word("seeding", seeding),
        samples=optional(count, "samples", samples),
    )


@dataclass(frozen=True)
class Defenders:
    """A defender for each budget and each method. With no method, the usual ones."""

    blocks: list[int]
    budgets: list[float]
    node_cost: float
    edge_cost: float
    methods: list[str]
    candidates: list[int]
    orders: list[str]
    has_weights: bool


def defenders(
    each: Each,
    *,
    block: Any,
    budget: Any,
    node_cost: Any,
    edge_cost: Any,
    method: Any,
    candidates: Any,
    order: Any,
    weights: Any,
) -> Defenders:
    _check_either(block=block, budget=budget)
    if order is not None and candidates is None:
        raise ArgumentError("`order` belongs to `candidates`")
    return Defenders(
        blocks=each(count, "block", block),
        budgets=each(amount, "budget", budget),
        node_cost=_cost("node_cost", node_cost, budget),
        edge_cost=_cost("edge_cost", edge_cost, budget),
        methods=each(word, "method", method),
        candidates=each(count, "candidates", candidates),
        orders=each(word, "order", order),
        has_weights=weights is not None,
    )


def _check_either(**both: object) -> None:
    first, second = both
    given = sum(value is not None for value in both.values())
    if given == 0:
        raise ArgumentTypeError(f"give `{first}` or `{second}`")
    if given == 2:
        raise ArgumentError(f"give `{first}` or `{second}`, not both")


def _seeds(keyword: str, value: Any) -> int:
    if is_collection(value):
        raise ArgumentTypeError(
            f"`{keyword}` is how many the attacker has, not {shown(value)}; "
            "known seeds are `sources`"
        )
    return count(keyword, value)


def _probability(keyword: str, value: Any) -> float:
    if isinstance(value, str) or is_collection(value):
        raise ArgumentTypeError(
            f"`{keyword}` is one number for all edges, not {shown(value)}; "
            "an attribute or a mapping is `edge_probability`"
        )
    number = amount(keyword, value)
    if number > 1:
        raise ArgumentError(f"`{keyword}` must be from 0 to 1, not {number}")
    return number


def _cost(keyword: str, value: Any, budget: Any) -> float:
    if value is None:
        return 1.0
    if budget is None:
        raise ArgumentError(f"`{keyword}` belongs to `budget`, in place of `block`")
    cost = amount(keyword, value)
    if cost == 0:
        raise ArgumentError(f"`{keyword}` must be above 0")
    return cost
