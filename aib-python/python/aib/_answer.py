"""What a solve returns."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, overload

from . import _hints
from ._aib import Expr, Point, Row, Var
from ._data import is_collection, is_keyed
from ._errors import ArgumentTypeError, UnknownKeyError

K = TypeVar("K")


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Values by the game's own variables, also where a copy of the game was solved elsewhere."""

    __module__ = "aib"
    # Python would otherwise loop over `solution[0]`, `solution[1]` and so on.
    __iter__ = None

    _point: Point | None

    @overload
    def __getitem__(self, what: Expr) -> float: ...
    @overload
    def __getitem__(self, what: Mapping[K, Expr]) -> dict[K, float]: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, what: Iterable[Expr]) -> list[float]: ...
    def __getitem__(self, what: Any) -> Any:
        """The value of a variable or expression, a dict for a family, or a list for a list."""
        value = self._known().value(what)
        if value is not None:
            return value
        if is_keyed(what):
            return {key: self[each] for key, each in what.items()}
        if is_collection(what):
            return [self[each] for each in what]
        raise ArgumentTypeError(
            f"an answer takes a variable, an expression or a family, not {reprlib.repr(what)}; "
            "its `values` are by name"
        )

    def chosen(self, family: Mapping[K, Expr]) -> list[K]:
        """The keys of the binaries that are 1."""
        if not is_keyed(family):
            raise ArgumentTypeError(f"`chosen` takes a family, not {reprlib.repr(family)}")
        return [key for key, value in self[family].items() if value > 0.5]

    @overload
    def dual(self, rows: Row) -> float | None: ...
    @overload
    def dual(self, rows: Mapping[K, Row]) -> dict[K, float | None]: ...
    def dual(self, rows: Any) -> Any:
        """The dual of a follower's row, or a dict for a family. None if the method computed none.

        It is how fast the relaxed follower's objective grows with the row's right-hand side.
        """
        if is_keyed(rows):
            return {key: self.dual(row) for key, row in rows.items()}
        if not isinstance(rows, Row):
            raise ArgumentTypeError(f"a dual needs a row that `add` returned, not {rows!r:.80}")
        return self._known().dual(rows)

    @property
    def values(self) -> dict[str, float]:
        """A new dict of the values by their variables' full names. Empty if there is no solution."""
        return {} if self._point is None else dict(self._point.named())

    def _values_of(self, variables: Iterable[Var]) -> list[tuple[Var, float]]:
        point = self._known()
        return [(var, value) for var in variables if (value := point.get(var)) is not None]

    def _known(self) -> Point:
        if self._point is None:
            raise UnknownKeyError(f"there are no values in {self!r}")
        return self._point

    def __repr__(self) -> str:
        return f"<aib.Solution of {len(self.values)} values>"


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Solution, _hints.Hinting):
    """What was found, and what was proved. `answer[x]` is the value of a variable or family.

    Attributes:
        status: "optimal" is proved for the problem as stated. "approximate" is the optimum of a
            relaxed or assumed model, and "feasible" any other solution. "infeasible" and
            "unbounded" are proved. "unknown" is a stop with no solution and no proof.
        value: The leader's objective at the solution, with the true follower's response, or None.
        bound: A proved bound on the optimum.
        worst_case: A proved limit on how bad the decision is for the leader. It equals `value`
            unless a limit stopped the follower's own solve.
        objective: The objective of the single-level model that the method solved, if any.
        method: The method that solved a game.
        warnings: Assumptions, numerical risks, and options that were not honoured.
    """

    __module__ = "aib"
    _hints = _hints.ANSWER

    status: Literal["optimal", "approximate", "feasible", "infeasible", "unbounded", "unknown"]
    value: float | None
    bound: float | None
    worst_case: float | None
    objective: float | None
    method: str | None
    warnings: list[str]

    def __repr__(self) -> str:
        shown = {name: getattr(self, name) for name in ("value", "bound", "method", "warnings")}
        parts = [f"{name}={it!r}" for name, it in shown.items() if it not in (None, [])]
        if self.status == "infeasible" and not self.warnings:
            parts.append("see conflict() for why")
        return f"Answer({', '.join([f'status={self.status!r}', *parts])})"


@dataclass(frozen=True, repr=False)
class Conflict:
    """Why there is no solution. It prints as a sentence.

    Attributes:
        kind: "rows": no point meets them all. "best_response": no best response meets these rows
            of the leader. "unbounded_follower": under them, the follower is unbounded.
        rows: The rows, in the game's order.
        irreducible: Whether it is proved that every one is needed. A limit can prevent that.
    """

    __module__ = "aib"

    kind: Literal["rows", "best_response", "unbounded_follower"]
    rows: list[Row]
    irreducible: bool
    _text: str = field(compare=False)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<aib.Conflict: {self}>"
