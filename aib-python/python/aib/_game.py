"""Games of two and three levels."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _decision, _hints
from ._aib import Draft, Stage, Var
from ._answer import Answer
from ._decision import Decision
from ._evaluator import Evaluator
from ._family import Family
from ._level import Leader, Level
from ._model import Model
from ._options import SolverKeywords
from ._problem import Problem
from ._sheet import Sheet
from ._stages import Formulation, Reformulation, Relaxed

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Game(Problem, _hints.Hinting):
    """The leader decides, then the follower solves its own problem.

    Among the follower's best responses, the leader gets the one that it likes best. A leader's
    variable may multiply a follower's. A game can grow after a solve, and be solved again.
    """

    __module__ = "aib"
    _hints = _hints.GAME

    def __init__(self) -> None:
        self._sheet = Sheet(Draft(True))

    @property
    def leader(self) -> Leader:
        """Acts first. Its rows may hold the follower's variables, and then rule out decisions."""
        return Leader(self._sheet, "leader")

    @property
    def follower(self) -> Level:
        """Sees the leader's decision, and answers as well as it can."""
        return Level(self._sheet, "follower")

    @property
    def recourse(self) -> Level:
        """A third level, at which the leader's side answers the follower.

        It holds the one objective, which the follower opposes. No level uses a later one's variables.
        """
        return Level(self._sheet, "recourse")

    def evaluate(self, decision: Decision, **options: Unpack[SolverKeywords]) -> Answer:
        """Solves the true follower against a decision, which is given as to `fix`.

        A variable that it leaves out takes its value nearest to 0. The status is "feasible" if the
        leader may take the decision, and "infeasible", with the reason as a warning, if not.
        """
        values = _decision.values(self._sheet, decision)
        return Answer(**self._sheet.draft.built().evaluate(values, options))

    def evaluator(self, **options: Unpack[SolverKeywords]) -> Evaluator:
        """Like `evaluate`, but faster for many decisions. They share the time limit."""
        return Evaluator(self.copy()._sheet, options)

    def follower_problem(self, decision: Decision) -> Model:
        """The follower's own problem against a decision. The game's variables work in it."""
        values = _decision.values(self._sheet, decision)
        return Model._of(self._sheet.draft.built().follower_problem(values))

    def explain(self) -> str:
        """What structure the game has, which method `solve` chooses, and why not the others."""
        return self._sheet.draft.built().explain()

    def reformulate(self, **formulation: Unpack[Formulation]) -> Reformulation:
        """The game as one mixed-integer model, after presolve and all passes.

        The keywords are `formulation`, `big_m` and `indicators`, as in `aib.Options`.
        """
        game = self.copy()
        stage = Stage.last(self._sheet.draft.built(), formulation)
        return Reformulation(game, stage, (Game.reformulate, game, formulation))

    def relax(self) -> Relaxed:
        """The first of the passes `relax().dualize().bound_duals().linearize()`."""
        game = self.copy()
        return Relaxed(game, Stage.relaxed(self._sheet.draft.built()), (Game.relax, game, {}))

    def _adopt(self, name: str, positions: Mapping[Any, int]) -> Family[Var]:
        """Gives keys to the variables of a game that was declared in Rust."""
        variables = list(self.vars.values())
        members = [variables[at] for at in positions.values()]
        family: Family[Var] = self._sheet.keep(name, list(positions), members)
        return family
