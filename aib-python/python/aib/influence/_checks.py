"""Checks of single values, whose errors name the keyword."""

from __future__ import annotations

import math
import numbers
import os
import reprlib
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from .._data import is_collection
from .._errors import ArgumentError, ArgumentTypeError

T = TypeVar("T")
Check = Callable[[str, Any], T]

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 80
#: A value as a message quotes it.
shown = _BRIEF.repr


def wrong_type(keyword: str, wanted: str, value: object) -> ArgumentTypeError:
    return ArgumentTypeError(f"`{keyword}` must be {wanted}, not {shown(value)}")


def is_whole(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def as_number(value: Any) -> float | None:
    """The value as a float, if it is a real number of any library."""
    if type(value) is float:
        return value
    if isinstance(value, (str, bytes, complex)) or getattr(value, "ndim", 0) != 0:
        return None
    try:
        return float(value)
    except OverflowError:
        return math.inf
    except (TypeError, ValueError):
        return None


def count(keyword: str, value: Any) -> int:
    if not is_whole(value):
        raise wrong_type(keyword, "a whole number", value)
    if value < 0:
        raise ArgumentError(f"`{keyword}` must be at least 0, not {value}")
    return min(int(value), sys.maxsize)


def amount(keyword: str, value: Any) -> float:
    number = None if isinstance(value, bool) else as_number(value)
    if number is None:
        raise wrong_type(keyword, "a number", value)
    if not 0 <= number < math.inf:
        raise ArgumentError(f"`{keyword}` must be a finite number of at least 0, not {number}")
    return number


def word(keyword: str, value: Any) -> str:
    if not isinstance(value, str):
        raise wrong_type(keyword, "a name", value)
    return printable(value)


def switch(keyword: str, value: Any) -> bool:
    if as_number(value) not in (0, 1):
        raise wrong_type(keyword, "True or False", value)
    return bool(value)


def path(keyword: str, value: Any) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise wrong_type(keyword, "a path", value)
    return os.fsdecode(value)


def printable(text: str) -> str:
    """The text with lone surrogates spelled out, as UTF-8 cannot hold them."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def optional(check: Check[T], keyword: str, value: Any) -> T | None:
    return None if value is None else check(keyword, value)


def one(check: Check[T], keyword: str, value: Any) -> list[T]:
    """The value, if one was given."""
    return [] if value is None else [check(keyword, value)]


def several(check: Check[T], keyword: str, value: Any) -> list[T]:
    """The one value or the many that were given."""
    if not is_collection(value):
        return one(check, keyword, value)
    values = [check(keyword, each) for each in value]
    if not values:
        raise ArgumentError(f"`{keyword}` is empty")
    return values
