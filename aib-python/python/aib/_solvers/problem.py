"""What the extension hands to a solver's package, and what it wants back.

`aib-backends/src/external.rs` describes the fields.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from .._errors import SolverError

Line = tuple[list[int], list[float], Literal["<", "=", ">"], float, tuple[int, bool] | None]
News = tuple[float | None, float | None]


@dataclass(frozen=True)
class Problem:
    maximize: bool
    constant: float
    costs: list[float]
    lower: list[float]
    upper: list[float]
    kinds: str
    rows: list[Line]
    sos1_sets: list[list[int]]
    start: list[tuple[int, float]]
    gap: float
    absolute_gap: float
    threads: int
    seed: int
    seconds: float | None
    tolerance: float | None
    log: bool
    raw: list[tuple[str, str]]

    def too_large(self, limit: str) -> SolverError:
        """The error for a licence that covers only `limit`."""
        return SolverError(
            f"a model of {len(self.rows):,} rows and {len(self.costs):,} columns is too large for "
            f'the free licence ({limit}); get a full one, or use solver="highs" or "scip"'
        )


class Outcome(NamedTuple):
    stop: Literal["solved", "infeasible", "infeasible or unbounded", "limit"]
    values: list[float] | None = None
    bound: float | None = None


class Job(Protocol):
    """One solve. Another thread reads `news`, the best value and bound, and may call `stop`."""

    news: News

    def solve(self) -> Outcome: ...

    def stop(self) -> None: ...


class Session(Protocol):
    """All solves of one call, some of which may run at once."""

    name: str

    def job(self, problem: Problem) -> Job: ...
