"""What surrounds each function: its keywords, its clock and its warnings."""

from __future__ import annotations

import dataclasses
import difflib
import inspect
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from .. import _options
from .._errors import ArgumentError, ArgumentTypeError, ParseError, UnsupportedError
from ._files import Layout
from ._notes import Notes, with_keywords

if TYPE_CHECKING:
    from typing_extensions import Self

_READING = [each.name for each in dataclasses.fields(Layout)]
_SOLVING = sorted(_options.SolverKeywords.__optional_keys__)


class Call:
    """One call of `function`. Within `with`, the library's errors speak of keywords.

    `own` has those of its named arguments that may turn out to have no effect.
    """

    def __init__(
        self,
        function: Callable[..., object],
        keywords: Mapping[str, Any],
        *,
        solves: bool = True,
        **own: object,
    ) -> None:
        self._started = time.monotonic()
        _check_names(function, keywords, _READING + _SOLVING if solves else _READING)
        self.layout = Layout.of({name: it for name, it in keywords.items() if name in _READING})
        solving = {name: it for name, it in keywords.items() if name not in _READING}
        # The method in `options=` is a game's.
        self.options = _options.of({**solving, "method": "auto"})
        given = {**own, **solving}
        self.notes = Notes(
            [name for name, it in given.items() if it is not None and it is not False]
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, (ArgumentError, ParseError, UnsupportedError)):
            error.args = (with_keywords(str(error)),)

    def solving(self) -> dict[str, Any]:
        """The keywords of the solve, which has the time that reading has left."""
        limit = self.options.time_limit
        if limit is not None:
            limit = max(0.0, limit - (time.monotonic() - self._started))
        return {"options": self.options, "time_limit": limit}

    def warn(self, messages: Iterable[str]) -> list[str]:
        """Shows each message once at the caller's line, and returns them."""
        spelled = list(dict.fromkeys(map(with_keywords, messages)))
        for message in spelled:
            warnings.warn(message, stacklevel=3)
        return spelled


def _check_names(function: Callable[..., object], given: Iterable[str], known: list[str]) -> None:
    for name in given:
        if name in known:
            continue
        own = [each for each in inspect.signature(function).parameters if each != "keywords"]
        close = difflib.get_close_matches(name, own + known, n=2, cutoff=0.65)
        meant = " or ".join(f"`{each}`" for each in close)
        advice = f"did you mean {meant}?" if close else f"it has {', '.join(own[1:] + known)}"
        raise ArgumentTypeError(f"{function.__name__}() has no keyword `{name}`; {advice}")
