"""Values for variables, as users give them."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any, TypeAlias

from ._aib import Var
from ._answer import Solution
from ._data import is_keyed, number, numbers, table
from ._errors import ArgumentTypeError, ModelError
from ._family import Family
from ._sheet import Sheet

Decision: TypeAlias = Mapping[Any, Any] | Solution
"""An earlier answer, or a dict from variables, families or names to their values."""


def values(sheet: Sheet, decision: Decision) -> list[tuple[Var, float]]:
    """Each variable that `decision` sets, with its value. Of an answer, only the leader's count."""
    if isinstance(decision, Solution):
        own = sheet.vars("leader")
        found = decision._values_of(own.values())
        if own and not found:
            raise ModelError("the answer belongs to another game")
        return found
    if not is_keyed(decision):
        raise _refusal(decision)
    pairs = []
    for key, value in decision.items():
        target = sheet.find(key) if isinstance(key, str) else key
        if isinstance(target, Var):
            pairs.append((target, number(target.name, value)))
        elif isinstance(target, Family) and all(isinstance(it, Var) for it in target.values()):
            pairs.extend(_of_family(target, value))
        else:
            raise _refusal(key)
    return pairs


def _of_family(family: Family[Var], data: Any) -> list[tuple[Var, float]]:
    """Data by key may leave members out."""
    if is_keyed(data):
        given = [(family[key], value) for key, value in table(family.name, data).items()]
        return [(var, number(var.name, value)) for var, value in given]
    listed = zip(family.values(), numbers(family.name, data, family, None))
    return [(var, value) for var, value in listed if value is not None]


def _refusal(found: object) -> ArgumentTypeError:
    return ArgumentTypeError(
        "values come as an answer or as a dict such as {x: 1} or {family: {key: 1}}; "
        f"{reprlib.repr(found)} is no variable, family or name"
    )
