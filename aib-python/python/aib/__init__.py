"""Bilevel games: a leader acts, and a follower answers as well as it can.

State a `Game`, and `solve` it. aib derives the duals and proves each big-M, or uses an exact
method that needs none. `Model` is a single-level model, `read` takes either from files, and
`aib.influence` chooses whom to block in a network.
"""

from . import influence
from ._aib import Constraint, Expr, Row, Var, __version__, quicksum
from ._answer import Answer, Conflict, Solution
from ._errors import (
    ArgumentError,
    ArgumentTypeError,
    Error,
    FileError,
    InternalError,
    ModelError,
    ParseError,
    SolverError,
    UnknownKeyError,
    UnsupportedError,
)
from ._evaluator import Evaluator
from ._family import Family, between
from ._files import read
from ._game import Game
from ._level import Leader, Level
from ._model import Model
from ._options import Options
from ._progress import Progress
from ._solvers import solvers
from ._stages import Bounded, Dualized, Reformulation, Relaxed

__all__ = [
    "Answer",
    "ArgumentError",
    "ArgumentTypeError",
    "Bounded",
    "Conflict",
    "Constraint",
    "Dualized",
    "Error",
    "Evaluator",
    "Expr",
    "Family",
    "FileError",
    "Game",
    "InternalError",
    "Leader",
    "Level",
    "Model",
    "ModelError",
    "Options",
    "ParseError",
    "Progress",
    "Reformulation",
    "Relaxed",
    "Row",
    "Solution",
    "SolverError",
    "UnknownKeyError",
    "UnsupportedError",
    "Var",
    "__version__",
    "between",
    "influence",
    "quicksum",
    "read",
    "solvers",
]
