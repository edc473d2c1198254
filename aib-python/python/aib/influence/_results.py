"""What `block` and `attack` return."""

from __future__ import annotations

import dataclasses
import reprlib
from dataclasses import dataclass
from typing import Any

from .. import _aib
from .._errors import UnsupportedError
from ._graph import Graph
from ._picture import Picture
from ._players import Attackers

_BRIEF = reprlib.Repr()
_BRIEF.maxlist = 40
_BRIEF.maxstring = _BRIEF.maxother = 200


@dataclass(frozen=True)
class Scene:
    """All that a drawing needs, by number."""

    network: _aib.Network
    attackers: Attackers
    outcome: dict[str, Any]
    rng_seed: int

    def picture(self) -> Picture:
        it = self.outcome
        blocks, marked = (it["blocked"], it["blocked_edges"]), (it["seeds"], it["reached"] or [])
        estimate = it["value"], it["standard_error"]
        return Picture(
            _aib.draw_outcome(self.network, self.attackers, blocks, marked, estimate, self.rng_seed)
        )


def scene(graph: Graph, attackers: Attackers, outcome: dict[str, Any], seed: int) -> Scene | str:
    """The scene, or why there is none. So a result never holds a large network."""
    return graph.network.drawing_fault() or Scene(graph.network, attackers, outcome, seed)


@dataclass(frozen=True, kw_only=True, repr=False)
class Attack:
    """An attack on a defence. It pickles if the graph's nodes do, for transport only.

    Attributes:
        status: "optimal" if that is proved, "approximate" for the optimum of a relaxed or pruned
            model, and "feasible" for a heuristic's answer or a limit's.
        value: The weight that the best attack found reaches; in a cascade, on average.
        value_ceiling: Under domination, no attack on this defence exceeds it.
        standard_error: That of `value`, in a cascade.
        objective: That of the single-level model that was solved, if any.
        bound: A proved bound on the optimum, if any.
        nodes: The number of the graph's nodes.
        edges: The number of its edges, without self-loops and repeats.
        blocked: The blocked nodes.
        blocked_edges: The blocked edges, as pairs of nodes.
        seeds: The attacker's seeds. Those that would add nothing are left unused.
        reached: Under domination, the nodes that the seeds reach. For a cascade, see `chances`.
        warnings: Doubts about the data, limits that cut work short, and keywords without effect.
    """

    status: str
    value: float
    value_ceiling: float | None
    standard_error: float | None
    objective: float | None
    bound: float | None
    nodes: int
    edges: int
    blocked: list[Any]
    blocked_edges: list[tuple[Any, Any]]
    seeds: list[Any]
    reached: list[Any] | None
    warnings: list[str]
    _scene: Scene | str = dataclasses.field(compare=False)

    def draw(self) -> Picture:
        """The graph with its blocked, seeded and reached nodes, for up to 500 nodes.

        In a cascade, each node is shaded by its chance of being reached.
        """
        if isinstance(self._scene, str):
            raise UnsupportedError(self._scene)
        return self._scene.picture()

    def to_dict(self) -> dict[str, Any]:
        """The keys of the command's JSON, with the graph's own nodes."""
        names = (each.name for each in dataclasses.fields(self))
        return {name: getattr(self, name) for name in names if name not in ("reached", "_scene")}

    def __repr__(self) -> str:
        left_out = {"nodes", "edges", "objective"}
        if self.value_ceiling == self.value:
            left_out.add("value_ceiling")
        parts = (
            f"{name}={it:.6g}" if isinstance(it, float) else f"{name}={_BRIEF.repr(it)}"
            for name, it in self.to_dict().items()
            if name not in left_out and it is not None and it != []
        )
        return f"{type(self).__name__}({', '.join(parts)})"


@dataclass(frozen=True, kw_only=True, repr=False)
class Blocking(Attack):
    """A defence, and the best attack found against it. It has all that an `Attack` has.

    Attributes:
        status: What is proved about the defence.
        bound: No defence holds the attacker below this. Under domination there always is one.
        method: The method that found the defence.
        value_unblocked: What a quick attack gets with no blocking, if there was time for one.
    """

    method: str
    value_unblocked: float | None
