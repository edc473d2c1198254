"""Single-level models."""

from __future__ import annotations

from . import _decision
from ._aib import Draft
from ._answer import Answer
from ._decision import Decision
from ._level import Level
from ._problem import Path, Problem, checked
from ._sheet import Sheet


class Model(Problem, Level):
    """A single-level mixed-integer linear model. It is declared as one level of a game is."""

    __module__ = "aib"

    def __init__(self) -> None:
        Level.__init__(self, Sheet(Draft(False)), "leader")

    def relaxed(self) -> Model:
        """A copy in which no variable needs to be whole."""
        return Model._of(self._sheet.draft.built().relaxed(), self._sheet.named)

    def check_solution(self, path: Path) -> Answer:
        """The answer that another solver's solution file amounts to, which is "feasible" at best."""
        return Answer(**self._sheet.draft.built().check_solution(checked(path)))

    def write_solution(self, path: Path, solution: Decision) -> None:
        """Writes lines of `name value`, by the names that `write` uses, for another solver's start."""
        values = _decision.values(self._sheet, solution)
        self._sheet.draft.built().write_solution(checked(path), values)
