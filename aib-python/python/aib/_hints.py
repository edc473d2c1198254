"""What to write in place of the names that gurobipy and Pyomo use."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

_DECLARATIONS = {
    "addVar": "add_var(...)",
    "addVars": "add_vars(...)",
    "addMVar": "add_vars(...)",
    "addConstr": "add(...)",
    "addConstrs": "add(...)",
    "setObjective": "minimize(...)` or `maximize(...)",
}
_OF_A_LEVEL = {it: f"{it}(...)" for it in ("add_var", "add_vars", "add", "minimize", "maximize")}
_VALUE = dict.fromkeys(("objVal", "ObjVal"), "write `answer.value`")
_SOLVING = {
    "optimize": "write `answer = game.solve()`",
    "setParam": "options are keywords of `solve`, such as `time_limit=60`",
    "getVars": "write `vars`",
    "getConstrs": "write `rows`",
    "computeIIS": "write `conflict()`",
    **dict.fromkeys(("status", "Status"), "`solve` returns an answer, which has `status`"),
    **dict.fromkeys(_VALUE, "`solve` returns an answer, which has `value`"),
}

LEVEL = _SOLVING | {name: f"write `{ours}`" for name, ours in _DECLARATIONS.items()}
GAME = _SOLVING | {
    name: f"write `{ours}` on `game.leader` or `game.follower`"
    for name, ours in (_DECLARATIONS | _OF_A_LEVEL).items()
}
ANSWER = _VALUE | {"ObjBound": "write `answer.bound`", "Status": "write `answer.status`"}
FAMILY = dict.fromkeys(("X", "x", "value"), "its values after a solve are answer[...]")


class Hinting:
    """Adds a hint to the `AttributeError` for some names."""

    _hints: ClassVar[Mapping[str, str]] = {}

    # A type checker that saw this would accept every name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            hint = f"; {self._hints[name]}" if name in self._hints else ""
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}{hint}")
