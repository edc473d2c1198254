"""Data for the members of a family. NumPy and pandas are known by their methods, not imported."""

from __future__ import annotations

import inspect
import math
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping
from collections.abc import Set as AbstractSet
from functools import cache
from itertools import product
from typing import Any, SupportsFloat, TypeAlias

from ._errors import ArgumentTypeError, ModelError, UnknownKeyError
from ._keys import flat, label, member

Data: TypeAlias = SupportsFloat | Mapping[Any, Any] | Iterable[Any] | Callable[..., Any]
"""One number for all keys; a dict, Series, DataFrame or function by key; a list or array in order."""


def is_collection(data: object) -> bool:
    """Whether `data` holds several values, not one."""
    is_text = isinstance(data, (str, bytes))
    return isinstance(data, Iterable) and not is_text and getattr(data, "ndim", 1) != 0


def is_keyed(data: object) -> bool:
    """Whether `data` is a mapping, a Series or a DataFrame."""
    return hasattr(data, "keys") and hasattr(data, "items")


def table(name: str, data: Any) -> Mapping[Any, Any]:
    """Keyed data as a mapping. The keys of a DataFrame are (row, column)."""
    if isinstance(data, Mapping):
        return data
    pairs = data.items()
    if getattr(data, "ndim", 1) == 2:
        pairs = (((row, column), it) for column, values in pairs for row, it in values.items())
    found = {}
    for key, value in pairs:
        if key in found:
            raise ModelError(f"in `{member(name, key)}`: the data has this key twice")
        found[key] = value
    return found


def per_key(name: str, data: Any, keys: Collection[Any]) -> list[Any]:
    """The value of `data` for each key of the family `name`."""
    if is_keyed(data):
        values = table(name, data)
        return [_looked_up(name, values, key) for key in keys]
    if callable(data):
        return _called(name, data, keys)
    if is_collection(data):
        return _in_order(name, data, keys)
    return [data] * len(keys)


def _called(name: str, function: Callable[..., Any], keys: Collection[Any]) -> list[Any]:
    """A function gets each key whole if it can take one argument, and else the key's parts."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return [function(key) for key in keys]

    @cache
    def takes(count: int) -> bool:
        try:
            signature.bind(*range(count))
        except TypeError:
            return False
        return True

    def arguments(key: object) -> tuple[Any, ...]:
        if isinstance(key, tuple) and takes(len(key)):
            return key
        if takes(len(flat(key))):
            return flat(key)
        cause = "the function takes neither the key nor its parts"
        raise ArgumentTypeError(f"in `{member(name, key)}`: {cause}")

    return list(map(function, keys)) if takes(1) else [function(*arguments(key)) for key in keys]


def _looked_up(name: str, values: Mapping[Any, Any], key: object) -> Any:
    # A defaultdict has every key, so it is asked last.
    if key not in values and isinstance(key, tuple) and flat(key) in values:
        return values[flat(key)]
    try:
        return values[key]
    except KeyError:
        raise UnknownKeyError(
            f"in `{member(name, key)}`: the data has no key {label(key)}"
        ) from None


def _in_order(name: str, data: Any, keys: Collection[Any]) -> list[Any]:
    if isinstance(data, AbstractSet):
        raise ArgumentTypeError(f"in `{name}`: a set has no order to match the keys by")
    values = data.tolist() if hasattr(data, "tolist") else list(data)
    shape = [len(values)]
    while values and is_collection(values[0]) and not is_keyed(values[0]):
        lines = [list(line) if is_collection(line) else [line] for line in values]
        if any(len(line) != len(lines[0]) for line in lines):
            raise ModelError(f"in `{name}`: the lists within the data differ in length")
        shape.append(len(lines[0]))
        values = [value for line in lines for value in line]
    wanted = [len(keys)] if len(shape) == 1 else _shape(keys)
    if shape != wanted:
        given, needed = (" x ".join(map(str, each)) for each in (shape, wanted))
        raise ModelError(f"in `{name}`: the data has {given} values for {needed} keys")
    return list(values)


def _shape(keys: Collection[Any]) -> list[int]:
    """The sizes of the index sets whose product the keys are, in its order, or else their count."""
    if not all(isinstance(key, tuple) for key in keys):
        return [len(keys)]
    axes = [dict.fromkeys(parts) for parts in zip(*keys)]
    is_product = math.prod(map(len, axes)) == len(keys) and list(product(*axes)) == list(keys)
    return [len(axis) for axis in axes] if is_product else [len(keys)]


def number(place: str, value: Any) -> float:
    """`value` as a float, or an error that names its place."""
    try:
        if not isinstance(value, (str, bytes)) and not is_collection(value):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ArgumentTypeError(f"in `{place}`: {reprlib.repr(value)} is not a number")


def numbers(name: str, data: Any, keys: Collection[Any] | None, default: Any) -> list[Any]:
    """A float for each key, or one if there are no keys. None becomes `default`."""
    if keys is None or not (is_collection(data) or callable(data)):
        value = default if data is None else number(name, data)
        return [value] * (1 if keys is None else len(keys))
    values = per_key(name, data, keys)
    for at, (key, value) in enumerate(zip(keys, values)):
        if not isinstance(value, float):
            values[at] = default if value is None else number(member(name, key), value)
    return values
