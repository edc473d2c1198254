"""The declarations of one level."""

from __future__ import annotations

import gc
import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, overload

from . import _hints
from ._aib import Constraint, Expr, Row, Var
from ._data import Data, is_collection, is_keyed, numbers, table
from ._errors import ArgumentError, ArgumentTypeError, Error
from ._family import Family
from ._keys import keys_of, labels, member
from ._sheet import Sheet

if TYPE_CHECKING:
    # The letters are the constants of gurobipy.
    _VType = Literal["continuous", "binary", "integer", "C", "B", "I"]


class Level(_hints.Hinting):
    """A player's variables, rows and objective. A call that raises changes nothing.

    Variables and rows share one set of names. What has no name gets one.
    """

    __module__ = "aib"
    _hints = _hints.LEVEL

    def __init__(self, sheet: Sheet, level: str) -> None:
        self._sheet = sheet
        self._level = level

    def add_var(
        self,
        *,
        lb: SupportsFloat | None = 0.0,
        ub: SupportsFloat | None = None,
        vtype: _VType = "continuous",
        name: str | None = None,
    ) -> Var:
        """Adds one variable, from 0 up unless `lb` says otherwise. None is no bound."""
        var: Var = self._add_vars(self._sheet.name(name, "x"), None, lb, ub, vtype)
        return var

    def add_vars(
        self,
        *keys: int | Iterable[Any],
        lb: Data | None = 0.0,
        ub: Data | None = None,
        vtype: _VType = "continuous",
        name: str | None = None,
    ) -> Family[Var]:
        """Adds a variable for each key.

        Args:
            keys: Any hashable objects, or a count `n` for `range(n)`. Several such sets give a
                variable for each tuple of their product. Names show an object by its own
                `__str__`, or else by its attribute `name`.
            lb: The lower bound: one number, a dict, Series, DataFrame or function by key, or a list
                or array in the order of the keys. None is no bound.
            ub: The upper bound, likewise.
            vtype: "continuous", "binary" or "integer".
            name: The family's name, which its members show as `name[key]`.
        """
        name = self._sheet.name(name, "x")
        family: Family[Var] = self._add_vars(name, keys_of(name, keys), lb, ub, vtype)
        return family

    def _add_vars(self, name: str, keys: list[Any] | None, lb: Any, ub: Any, vtype: str) -> Any:
        if vtype not in ("continuous", "binary", "integer", "C", "B", "I"):
            choices = '"continuous", "binary" or "integer"'
            raise ArgumentError(f"in `{name}`: vtype is {choices}, not {reprlib.repr(vtype)}")
        lowers, uppers = numbers(name, lb, keys, -math.inf), numbers(name, ub, keys, math.inf)
        if vtype in ("binary", "B"):
            # A NaN stays, and is reported.
            lowers = [0.0 if lower < 0 else lower for lower in lowers]
            uppers = [1.0 if upper > 1 else upper for upper in uppers]
        is_integer, bounds = vtype not in ("continuous", "C"), [lowers, uppers]
        with _without_collections():
            made = self._sheet.draft.add_vars(self._level, name, labels(keys), is_integer, bounds)
        return self._sheet.keep(name, keys, made)

    @overload
    def add(
        self, rows: Constraint, name: str | None = None, *, dual_bound: SupportsFloat | None = None
    ) -> Row: ...
    @overload
    def add(
        self,
        rows: Mapping[Any, Constraint] | Iterable[Constraint],
        name: str | None = None,
        *,
        dual_bound: Data | None = None,
    ) -> Family[Row]: ...
    # The builtin `sum` is typed as perhaps 0, which makes its comparison perhaps a bool.
    @overload
    def add(self, rows: Any, name: str | None = None, *, dual_bound: Data | None = None) -> Any: ...
    def add(self, rows: Any, name: str | None = None, *, dual_bound: Any = None) -> Any:
        """Adds a row, or a family of rows.

        Args:
            rows: A constraint, a mapping of constraints, or an iterable of them, whose keys are
                then 0, 1, 2, ...
            name: The name of the row or family.
            dual_bound: For the follower's rows, the assumption that some optimal dual is at most
                this in absolute value. It counts only where no bound is proved, and an answer
                that rests on it is "approximate".
        """
        name = self._sheet.name(name, "row")
        keys, constraints = _members(name, rows)
        bounds = numbers(name, dual_bound, keys, None)
        with _without_collections():
            made = self._sheet.draft.add_rows(self._level, name, labels(keys), constraints, bounds)
        return self._sheet.keep(name, keys, made)

    def minimize(self, objective: Expr | SupportsFloat) -> None:
        """Sets the objective, in place of any earlier one."""
        self._sheet.draft.set_goal(self._level, "minimize", objective)

    def maximize(self, objective: Expr | SupportsFloat) -> None:
        """Sets the objective, in place of any earlier one."""
        self._sheet.draft.set_goal(self._level, "maximize", objective)

    @property
    def vars(self) -> Family[Var]:
        """The variables that this level chooses, by their full names."""
        return self._sheet.vars(self._level)

    @property
    def rows(self) -> Family[Row]:
        """This level's rows, by their full names."""
        return self._sheet.rows(self._level)

    def __repr__(self) -> str:
        return f"<aib.Level {self._level}: {len(self.vars)} variables, {len(self.rows)} rows>"


class Leader(Level):
    """The level that acts first. Without an objective, it opposes the follower's."""

    __module__ = "aib"

    def cost(self, amount: Expr | SupportsFloat) -> None:
        """Sets what a leader without an objective pays besides, in place of any earlier cost."""
        self._sheet.draft.set_goal(self._level, "cost", amount)

    @overload
    def dual_of(self, rows: Row, name: str | None = None) -> Var: ...
    @overload
    def dual_of(
        self, rows: Mapping[Any, Row] | Iterable[Row], name: str | None = None
    ) -> Family[Var]: ...
    def dual_of(self, rows: Any, name: str | None = None) -> Any:
        """Adds a variable for the dual of a follower's row, or a family for a family.

        Its value is how fast the follower's optimum grows with the row's right-hand side, and
        among several the leader gets its favourite. It may stand in the leader's objective and
        rows, alone or times a variable. The follower must have no integer variables.
        """
        name = self._sheet.name(name, "dual")
        keys, handles = _members(name, rows)
        for at, handle in enumerate(handles):
            if not isinstance(handle, Row):
                place = name if keys is None else member(name, keys[at])
                cause = f"a dual needs a row that `add` returned, not {reprlib.repr(handle)}"
                raise ArgumentTypeError(f"in `{place}`: {cause}")
        with _without_collections():
            made = self._sheet.draft.add_duals(name, labels(keys), handles)
        return self._sheet.keep(name, keys, made)


@contextmanager
def _without_collections() -> Iterator[None]:
    """Pauses the garbage collector, which would search all data again and again as handles come."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _members(name: str, given: Any) -> tuple[list[Any] | None, list[Any]]:
    """The keys of a family, or None for one thing, and the things."""
    if is_keyed(given):
        members = table(name, given)
        return list(members), list(members.values())
    if not is_collection(given):
        return None, [given]
    things: list[Any] = []
    try:
        things.extend(given)
    except Error as error:
        # A generator makes its mistakes here, where the list so far tells the row.
        error.args = (f"in `{member(name, len(things))}`: {error}",)
        raise
    return list(range(len(things))), things
