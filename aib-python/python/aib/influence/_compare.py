"""Defences side by side."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from .. import _aib
from . import _players
from ._call import Call
from ._checks import amount, optional, several
from ._graph import Graph
from ._loading import load
from ._notes import with_keywords
from ._picture import Picture, write
from ._types import File, GraphOrFile, Keywords, Nodes, Probabilities, Weights

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison(Sequence[dict[str, Any]]):
    """A sequence of rows, which `pandas.DataFrame` takes. It prints as a table for each attacker.

    Attributes:
        rows: A dict for each defence against each attacker. `method`, `candidates`, `order` and
            `budget` name the defence, and `seed_budget`, `diffusion` and `probability` the
            attacker. The other keys are as in a `Blocking`, with `cut_short`, `defence_seconds`
            and `attack_seconds`. The method "none" blocks nothing.
        missing: How many rows a time limit or Ctrl-C left undone.
        nodes: The number of the graph's nodes.
        edges: The number of its edges, without self-loops and repeats.
        warnings: Those of the call and of all its rows.
    """

    rows: list[dict[str, Any]]
    missing: int
    nodes: int
    edges: int
    warnings: list[str]
    _table: str
    _csv: str
    _svg: str

    def chart(self) -> Picture:
        """Influence against budget, with a panel for each attacker and a line for each method."""
        return Picture(self._svg)

    def write_csv(self, path: File) -> None:
        """Writes the rows as the command's `--csv` does."""
        write(path, self._csv, ".csv")

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, index: int) -> dict[str, Any]: ...

    @overload
    def __getitem__(self, index: slice) -> list[dict[str, Any]]: ...

    def __getitem__(self, index: int | slice) -> dict[str, Any] | list[dict[str, Any]]:
        return self.rows[index]

    def __repr__(self) -> str:
        return self._table.rstrip() if self.rows else f"<Comparison: {self.missing} rows missing>"


def compare(
    graph: GraphOrFile,
    block: int | Iterable[int] | None = None,
    seeds: int | Iterable[int] | None = None,
    *,
    budget: float | Iterable[float] | None = None,
    node_cost: float | None = None,
    edge_cost: float | None = None,
    method: str | Iterable[str] | None = None,
    candidates: int | Iterable[int] | None = None,
    order: str | Iterable[str] | None = None,
    step_limit: float | None = None,
    sources: Nodes | None = None,
    diffusion: str | Iterable[str] = "domination",
    probability: float | None = None,
    edge_probability: Probabilities | None = None,
    seeding: str | None = None,
    samples: int | None = None,
    weights: Weights | None = None,
    **keywords: Unpack[Keywords],
) -> Comparison:
    """Sets defences side by side, at several budgets and against several attackers.

    The keywords are those of `block`. Of `block`, `budget`, `seeds`, `method`, `candidates`,
    `order` and `diffusion`, each may hold several values, and all combinations are compared,
    beside no blocking. Ctrl-C returns the rows that are done.

    Args:
        graph: A NetworkX graph, or the path of a graph file.
        method: By default "auto", the baselines, and "pruned" if there are `candidates`.
        step_limit: The most seconds for each defence and each attack. `time_limit` is for all.
    """
    with Call(compare, keywords, seeding=seeding, samples=samples) as call:
        defenders = _players.defenders(
            several,
            block=block,
            budget=budget,
            node_cost=node_cost,
            edge_cost=edge_cost,
            method=method,
            candidates=candidates,
            order=order,
            weights=weights,
        )
        attackers = _players.attackers(
            several,
            seeds=seeds,
            sources=sources,
            diffusion=diffusion,
            probability=probability,
            edge_probability=edge_probability,
            seeding=seeding,
            samples=samples,
        )
        step_limit = optional(amount, "step_limit", step_limit)
        net = load(graph, call, weights, edge_probability, sources)
        found = _aib.compare_defences(
            net.network, defenders, attackers, step_limit, call.notes, call.solving()
        )
    return Comparison(
        rows=_rows(net, found["json"]),
        missing=found["missing"],
        nodes=len(net.nodes),
        edges=net.network.edge_count(),
        warnings=call.warn(found["warnings"]),
        _table=found["table"],
        _csv=found["csv"],
        _svg=found["svg"],
    )


def _rows(graph: Graph, text: str) -> list[dict[str, Any]]:
    node = dict(zip(graph.network.labels(), graph.nodes, strict=True))
    rows: list[dict[str, Any]] = json.loads(text)
    for row in rows:
        row["blocked"] = [node[label] for label in row["blocked"]]
        row["blocked_edges"] = [(node[u], node[v]) for u, v in row["blocked_edges"]]
        row["seeds"] = [node[label] for label in row["seeds"]]
        row["warnings"] = [with_keywords(message) for message in row["warnings"]]
    return rows
