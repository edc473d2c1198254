"""Many evaluations of one game."""

from __future__ import annotations

import weakref
from collections.abc import Mapping
from typing import Any

from . import _aib, _decision, _options
from ._answer import Answer
from ._decision import Decision
from ._sheet import Sheet


class Evaluator:
    """Evaluates decisions while the solver keeps the follower and its last basis.

    Decisions that differ in little are fastest. It knows the game as `Game.evaluator` saw it, and
    shows no progress. Ctrl-C raises `KeyboardInterrupt`, which ends the loop around it too.
    """

    __module__ = "aib"

    def __init__(self, sheet: Sheet, keywords: Mapping[str, Any]) -> None:
        self._sheet = sheet
        self._options = _options.of(keywords)
        self._open()

    def _open(self) -> None:
        self._kept = _aib.Evaluator(self._sheet.draft.built(), {"options": self._options})
        weakref.finalize(self, self._kept.close)

    def evaluate(self, decision: Decision) -> Answer:
        """What `Game.evaluate` gives for this decision."""
        values = _decision.values(self._sheet, decision)
        if not self._kept.is_open():
            self._open()
        return Answer(**self._kept.evaluate(values, self._options.cancel))

    def __reduce__(self) -> tuple[Any, ...]:
        return Evaluator, (self._sheet, {"options": self._options})

    def __repr__(self) -> str:
        return f"<aib.Evaluator on {self._options.solver}>"
