"""The stages from a game to one mixed-integer model."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _decision, _options
from ._aib import Stage, Var, fresh_id
from ._answer import Answer, Solution
from ._decision import Decision
from ._errors import ArgumentTypeError
from ._model import Model
from ._options import SolverKeywords
from ._problem import Path, Printable, Problem, checked

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A method, what it was called on, and its keywords. The passes repeat exactly, so a pickle holds
# only this.
Recipe = tuple[Callable[..., Any], object, Mapping[str, Any]]


class Formulation(TypedDict, total=False):
    """How products of a decision and a dual are linearized. See `Options`."""

    formulation: Literal["tight", "textbook"]
    big_m: float | None
    indicators: bool


def _redo(recipe: Recipe) -> Any:
    method, earlier, keywords = recipe
    return method(earlier, **keywords)


class _Pass(Printable):
    def __init__(self, game: Problem, stage: Stage, recipe: Recipe) -> None:
        self._game = game
        self._stage = stage
        self._recipe = recipe

    def _printed(self, style: str) -> str:
        return self._stage.printed(style)

    def __reduce__(self) -> tuple[Any, ...]:
        return _redo, (self._recipe,)

    def __repr__(self) -> str:
        return f"<aib.{type(self).__name__} of {self._game!r}>"


class Relaxed(_Pass):
    """A game whose follower is read as a linear program."""

    __module__ = "aib"

    @property
    def is_exact(self) -> bool:
        """Whether it is proved that the follower gains nothing by it."""
        return self._stage.is_exact()

    def dualize(self) -> Dualized:
        """The second pass. It fails, with the reason, unless the game is min-max."""
        return Dualized(self._game, self._stage.next(None), (Relaxed.dualize, self, {}))


class Dualized(_Pass):
    """One level over the leader's variables and the follower's duals, with their products."""

    __module__ = "aib"

    def bound_duals(self) -> Bounded:
        """The third pass."""
        return Bounded(self._game, self._stage.next(None), (Dualized.bound_duals, self, {}))


class Bounded(_Pass):
    """The dualized game with the bounds on its duals, each with its reason."""

    __module__ = "aib"

    def linearize(self, **formulation: Unpack[Formulation]) -> Reformulation:
        """The last pass. A dual without a bound is an error, unless `indicators` is set."""
        recipe = (Bounded.linearize, self, formulation)
        return Reformulation(self._game, self._stage.next(formulation), recipe)


class Reformulation(_Pass):
    """A game as one mixed-integer model, with the way back to the game's variables."""

    __module__ = "aib"

    def __init__(self, game: Problem, stage: Stage, recipe: Recipe) -> None:
        super().__init__(game, stage, recipe)
        self._first_id = fresh_id()

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), {"_first_id": self._first_id}

    @property
    def is_exact(self) -> bool:
        """Whether the model's optimum is proved to be the game's."""
        return self._stage.is_exact()

    @property
    def warnings(self) -> list[str]:
        """The assumptions that the model rests on, and its numerical risks."""
        return self._stage.warnings()

    def explain(self) -> str:
        """The size of each stage, what was relaxed, and each big-M with the reason for it."""
        return self._stage.explain()

    def write(self, path: Path, *, minimize: bool = False) -> None:
        """Writes the model, as `Model.write` does."""
        self._stage.write(checked(path), bool(minimize))

    def solve(self, *, start: Decision | None = None, **options: Unpack[SolverKeywords]) -> Answer:
        """Solves the game with `method="milp"` and this formulation."""
        chosen = vars(_options.of(self._recipe[2]))
        formulation = {name: chosen[name] for name in Formulation.__annotations__}
        keywords: Any = {**options, **formulation, "method": "milp"}
        return self._game.solve(start=start, **keywords)

    def milp(self) -> Model:
        """A copy of the model, to solve or to add to. It has variables of its own."""
        return Model._of(self._stage.milp(self._first_id))

    def map_back(self, solution: Solution) -> Solution:
        """The leader's decision and the follower's duals, from an answer of `milp()`."""
        if not isinstance(solution, Solution):
            raise ArgumentTypeError(f"`map_back` takes an answer, not {solution!r:.80}")
        return Solution(self._stage.map_back(solution[list(self.milp().vars.values())]))

    def map_forward(self, decision: Decision) -> dict[Var, float]:
        """A decision of the game as a start for `milp()`."""
        start = self._stage.map_forward(_decision.values(self._game._sheet, decision))
        variables = list(self.milp().vars.values())
        return {variables[at]: value for at, value in start}

    def check_solution(self, path: Path, **options: Unpack[SolverKeywords]) -> Answer:
        """Reads another solver's solution of the written model, and evaluates its decision.

        The answer is by the game's variables, and "feasible" at best.
        """
        return Answer(**self._stage.check_solution(checked(path), options))

    def __repr__(self) -> str:
        variables, rows = self._stage.size()
        return f"<aib.Reformulation: {variables} variables, {rows} rows>"
