"""Families, and arithmetic on all their members at once."""

from __future__ import annotations

import math
import operator
import reprlib
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import chain, compress, islice
from typing import Any, NoReturn, TypeVar, overload

from . import _arrays, _hints
from ._aib import Constraint, Expr, quicksum
from ._data import Data, is_collection, is_keyed, numbers, per_key, table
from ._errors import ArgumentError, ArgumentTypeError, UnknownKeyError
from ._keys import flat, label, member, without_addresses

V = TypeVar("V")

ANY = "*"
MOST_SHOWN = 6


class Family(dict[Any, V], _hints.Hinting):
    """Variables, rows, expressions or constraints by key: a dict that never changes.

    Operators work member by member. The other side is one number or expression for all, a
    family, dict or Series by key, or a list or array in the order of the keys. `@` sums the
    products. As with any dict, a loop runs over the keys, so write `x.sum()` and not `sum(x)`.
    """

    __module__ = "aib"
    _hints = _hints.FAMILY
    # These make NumPy and pandas leave their operators to this class.
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    def __init__(
        self, members: Mapping[Any, V] | Iterable[tuple[Any, V]] = (), name: str = "family"
    ) -> None:
        super().__init__(members)
        self.name = name
        # By the positions that a pattern fixes, the members for each value of those.
        self._groups: dict[tuple[bool, ...], dict[tuple[Any, ...], list[V]]] = {}

    def __missing__(self, key: Any) -> V:
        # gurobipy and Pyomo write `x[u, v, t]` for `x[(u, v), t]`.
        if isinstance(key, tuple):
            found = self._group((True,) * len(flat(key))).get(flat(key), [])
            if len(found) == 1:
                return found[0]
        shown = member(self.name, key)
        raise UnknownKeyError(f"`{shown}` is outside the family `{self.name}`")

    def select(self, *pattern: Any) -> list[V]:
        """The members whose keys match, in which "*" stands for any part: `flow.select(v, "*")`.

        The first use of a kind of pattern makes an index, so later ones are fast.
        """
        if not pattern:
            return list(self.values())
        for parts in (pattern, flat(pattern)):
            fixed = tuple(not (isinstance(part, str) and part == ANY) for part in parts)
            if (group := self._group(fixed)) or not self:
                return list(group.get(tuple(compress(parts, fixed)), []))
        raise ArgumentError(f"no key of the family `{self.name}` has {len(pattern)} parts")

    def _group(self, fixed: tuple[bool, ...]) -> dict[tuple[Any, ...], list[V]]:
        if fixed not in self._groups:
            group: dict[tuple[Any, ...], list[V]] = {}
            for key, value in self.items():
                spellings = (key if isinstance(key, tuple) else (), flat(key))
                parts = next((it for it in spellings if len(it) == len(fixed)), None)
                if parts is not None:
                    group.setdefault(tuple(compress(parts, fixed)), []).append(value)
            self._groups[fixed] = group
        return self._groups[fixed]

    def sum(self, *pattern: Any) -> Expr:
        """The sum of all members, or of those that `select` gives for a pattern.

        A value that no key has in any place is likely a typo, and gets a warning. Where it is
        meant, as for a node without arcs, write `aib.quicksum(x.select(...))`.
        """
        terms: list[Any] = self.select(*pattern)
        if not terms and len(self) > 0:
            for part in flat(pattern):
                if part not in self._parts:
                    warnings.warn(
                        f"no key of the family `{self.name}` holds `{label(part)}`, so this sum is "
                        "0; if that is meant, write aib.quicksum(x.select(...))",
                        stacklevel=2,
                    )
        return quicksum(terms)

    @cached_property
    def _parts(self) -> set[Any]:
        """What a pattern can hold."""
        return {ANY, *chain.from_iterable(map(flat, self))}

    def prod(self, coefficients: Data) -> Expr:
        """The sum of each member times its coefficient. A key without one is an error."""
        return (self * coefficients).sum()

    def __matmul__(self, data: Any) -> Any:
        """What `prod` gives, or for a matrix a family with such a sum for each column."""
        is_matrix = getattr(data, "ndim", 1) == 2
        return self.__rmatmul__(data.T) if is_matrix else self.prod(data)

    def __rmatmul__(self, data: Any) -> Any:
        """What `prod` gives, or for a matrix a family with such a sum for each row."""
        if getattr(data, "ndim", 1) != 2:
            return self.prod(data)
        return Family(_arrays.matrix_times(data, self.name, self), self.name)

    def __array__(self, dtype: object = None, copy: object = None) -> Any:
        return _arrays.as_array(self.name, self)

    def __array_function__(self, function: Any, types: object, args: Any, kwargs: Any) -> Any:
        if function.__name__ == "sum" and len(args) == 1 and not kwargs:
            return self.sum()
        if function.__name__ == "dot" and len(args) == 2 and not kwargs:
            return self @ args[1] if args[0] is self else self.__rmatmul__(args[0])
        raise ArgumentTypeError(
            f"numpy.{function.__name__} takes no family; give it `list({self.name}.values())`"
        )

    def __add__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("add", self, other)

    def __radd__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("add", other, self)

    def __sub__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("sub", self, other)

    def __rsub__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("sub", other, self)

    def __mul__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("mul", self, other)

    def __rmul__(self, other: Data | Expr) -> Family[Expr]:
        return elementwise("mul", other, self)

    def __truediv__(self, other: Data) -> Family[Expr]:
        return elementwise("truediv", self, other)

    def __floordiv__(self, other: object) -> Any:
        return elementwise("floordiv", self, other)

    def __mod__(self, other: object) -> Any:
        return elementwise("mod", self, other)

    def __neg__(self) -> Family[Expr]:
        return self * -1

    def __le__(self, other: Data | Expr) -> Family[Constraint]:
        return elementwise("le", self, other)

    def __ge__(self, other: Data | Expr) -> Family[Constraint]:
        return elementwise("ge", self, other)

    def __eq__(self, other: object) -> Family[Constraint]:  # type: ignore[override]
        return elementwise("eq", self, other)

    def __ne__(self, other: object) -> Any:
        return elementwise("ne", self, other)

    def __lt__(self, other: object) -> Any:
        return elementwise("lt", self, other)

    def __gt__(self, other: object) -> Any:
        return elementwise("gt", self, other)

    def __bool__(self) -> bool:
        # A constraint refuses, so `0 <= x <= 1` does not lose its first half.
        is_comparison = isinstance(next(iter(self.values()), None), (Constraint, bool))
        return all(self.values()) if is_comparison else len(self) > 0

    def __hash__(self) -> int:  # type: ignore[override]
        return object.__hash__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, (dict(self), self.name)

    def __repr__(self) -> str:
        shown = [f"{key!r}: {value!r}" for key, value in islice(self.items(), MOST_SHOWN)]
        rest = [f"and {len(self) - MOST_SHOWN} more"] if len(self) > MOST_SHOWN else []
        return without_addresses("Family({" + ", ".join(shown + rest) + "})")

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        """Raises, since a family never changes."""
        raise ArgumentTypeError(f"the family `{self.name}` cannot change; `dict()` copies it")

    __setitem__ = __delitem__ = clear = pop = popitem = setdefault = update = _refuse
    __ior__ = _refuse


def elementwise(operation: str, left: Any, right: Any) -> Family[Any]:
    """A function of `operator` for each member. The extension calls this for what is no number."""
    function = getattr(operator, operation)
    frame = next((it for it in (left, right) if isinstance(it, Family)), None)
    if frame is None:
        other = right if isinstance(left, Expr) else left
        if not is_collection(other):
            if operation in ("eq", "ne"):
                return NotImplemented  # type: ignore[no-any-return]
            expr = left if isinstance(left, Expr) else right
            raise ArgumentTypeError(f"{reprlib.repr(other)} beside `{expr}` is not a number")
        frame = Family(table("data", other) if is_keyed(other) else enumerate(other), "data")
        left, right = (frame if it is other else it for it in (left, right))
    elif operation in ("eq", "ne") and (right is None or isinstance(right, str)):
        return NotImplemented  # type: ignore[no-any-return]
    if isinstance(left, Family) and isinstance(right, Family) and len(right) > len(left):
        # The larger one has a key that the other lacks, which is reported.
        frame = right
    sides = (it.values() if it is frame else per_key(frame.name, it, frame) for it in (left, right))
    return Family(zip(frame, map(function, *sides)), frame.name)


@overload
def between(lower: Data | None, body: Expr, upper: Data | None) -> Constraint: ...
@overload
def between(
    lower: Data | None, body: Mapping[Any, Expr], upper: Data | None
) -> Family[Constraint]: ...
def between(lower: Any, body: Any, upper: Any) -> Any:
    """The range `lower <= body <= upper`, which Python cannot spell. Its ends hold no variables.

    For a family the ends may differ by key, and the result is a family.
    """
    keys = body if isinstance(body, Mapping) else None
    name = body.name if isinstance(body, Family) else "between"
    lowers, uppers = numbers(name, lower, keys, -math.inf), numbers(name, upper, keys, math.inf)
    if keys is None:
        return Constraint._between(lowers[0], body, uppers[0])
    return Family(zip(keys, map(Constraint._between, lowers, keys.values(), uppers)), name)
