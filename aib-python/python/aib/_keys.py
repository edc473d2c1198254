"""The keys of a family: where they come from, and how they are shown."""

from __future__ import annotations

import itertools
import numbers
import re
import reprlib
from collections.abc import Iterable
from typing import Any

from ._errors import ArgumentTypeError, ModelError


def label(key: object) -> str:
    """A key as it stands in a name, such as `Oslo,3`. It is the same in every process."""
    if isinstance(key, tuple):
        return ",".join(map(label, key))
    if isinstance(key, frozenset):
        return "{" + ",".join(sorted(map(label, key))) + "}"
    if isinstance(key, (str, int)):
        return str(key)
    if type(key).__str__ is object.__str__ and isinstance(name := getattr(key, "name", None), str):
        return name
    return without_addresses(str(key))


def without_addresses(text: str) -> str:
    """`text` with `Fuel` for `<plant.Fuel object at 0x7f3a>`, which differs from run to run."""
    if " at 0x" not in text:
        return text
    text = re.sub(r"<(?:[\w.]|<locals>)*?(\w+) object at 0x[0-9a-fA-F]+>", r"\1", text)
    return re.sub(r" at 0x[0-9a-fA-F]+(?=>)", "", text)


def labels(keys: list[Any] | None) -> list[str] | None:
    """The label of each key, if there are keys."""
    if keys is None:
        return None
    return list(map(str if set(map(type, keys)) <= {int, str} else label, keys))


def member(name: str, key: object) -> str:
    """The name of a family's member."""
    return f"{name}[{label(key)}]"


def flat(key: object) -> tuple[Any, ...]:
    """The parts of a key, without the tuples within it."""
    if isinstance(key, tuple):
        return tuple(itertools.chain.from_iterable(map(flat, key)))
    return (key,)


def keys_of(name: str, sets: tuple[int | Iterable[Any], ...]) -> list[Any]:
    """The keys of one index set, or the tuples of several."""
    if not sets:
        raise ArgumentTypeError(f"in `{name}`: a family needs its keys, or a count")
    lists = [_listed(name, each) for each in sets]
    return lists[0] if len(lists) == 1 else list(itertools.product(*lists))


def _listed(name: str, keys: Any) -> list[Any]:
    if isinstance(keys, numbers.Integral) and int(keys) >= 0:
        return list(range(int(keys)))
    if not isinstance(keys, Iterable):
        raise ArgumentTypeError(f"in `{name}`: {reprlib.repr(keys)} is neither keys nor a count")
    listed, seen = list(keys), set()
    for key in listed:
        try:
            is_repeat = key in seen
            seen.add(key)
        except TypeError:
            cause = f"{reprlib.repr(key)} cannot be a key, since it is not hashable"
            raise ArgumentTypeError(f"in `{name}`: {cause}") from None
        if is_repeat:
            raise ModelError(f"in `{member(name, key)}`: this key comes twice")
    return listed
