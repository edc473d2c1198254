"""What games and single-level models have in common."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _decision
from ._aib import Draft, Row, Var
from ._answer import Answer, Conflict
from ._decision import Decision
from ._errors import ArgumentTypeError
from ._family import Family
from ._options import Keywords, SolverKeywords
from ._sheet import Sheet

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

Path: TypeAlias = str | os.PathLike[str]


def checked(path: Path) -> str:
    """A path as the extension takes it."""
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise ArgumentTypeError(f"a path is a string or a pathlib.Path, not {path!r:.80}")
    return os.fsdecode(path)


class Printable:
    """A model that prints whole, and shows as mathematics in a notebook."""

    def _printed(self, style: str) -> str:
        raise NotImplementedError

    def latex(self) -> str:
        """The model as a whole LaTeX document."""
        return self._printed("latex")

    def _repr_latex_(self) -> str:
        return self._printed("formula")

    def __str__(self) -> str:
        return self._printed("text")


class Problem(Printable):
    """A game or a single-level model."""

    _sheet: Sheet

    @classmethod
    def _of(cls, draft: Draft, named: dict[str, Any] | None = None) -> Self:
        problem = cls()
        problem._sheet = Sheet(draft, named)
        return problem

    def solve(self, *, start: Decision | None = None, **options: Unpack[Keywords]) -> Answer:
        """Solves it. Ctrl-C or a limit gives the best answer so far.

        Args:
            start: Values to start from, as `fix` takes them. In a game they are the leader's.
            options: Such as `solver="scip"` or `time_limit=60`: see `aib.Options`.
        """
        values = [] if start is None else _decision.values(self._sheet, start)
        return Answer(**self._sheet.draft.built().solve(values, options))

    def fix(self, decision: Decision) -> Self:
        """A copy in which some variables have no choice. In a game they are the leader's.

        `decision` is an earlier answer, or a dict such as `{x[3]: 1}`, `{x: {3: 1}}`,
        `{x: [0, 0, 0, 1]}` or `{"x[3]": 1}`.
        """
        fixed = self._sheet.draft.fixed(_decision.values(self._sheet, decision))
        return self._of(fixed, self._sheet.named)

    def copy(self) -> Self:
        """A copy that grows apart from this one. The variables and rows so far work in both."""
        return self.fix({})

    def __copy__(self) -> Self:
        return self.copy()

    def conflict(self, **options: Unpack[SolverKeywords]) -> Conflict | None:
        """Rows that leave no solution, none of which can be left out.

        None if there is a solution, or if a limit comes before the proof that there is not.
        """
        rows = list(self.rows.values())
        found = self._sheet.draft.built().conflict(options)
        if found is None:
            return None
        kind, positions, irreducible, text = found
        return Conflict(kind, [rows[at] for at in positions], irreducible, text)

    def write(self, path: Path, *, minimize: bool = False) -> None:
        """Writes `.lp` or `.mps`, with `.gz` after it to compress, or `.tex`.

        A game gets an auxiliary file `.aux` beside it, as MibS reads it. With `minimize`, a
        maximum is written as the minimum of the negative, for readers that know no other.
        """
        self._sheet.draft.built().write(checked(path), bool(minimize))

    @property
    def vars(self) -> Family[Var]:
        """All variables, by their full names."""
        return self._sheet.vars()

    @property
    def rows(self) -> Family[Row]:
        """All rows, by their full names."""
        return self._sheet.rows()

    def __getitem__(self, name: str) -> Any:
        """The family, variable or row of this name."""
        if not isinstance(name, str):
            raise ArgumentTypeError(f"a name is a string, not {name!r:.80}")
        return self._sheet.find(name)

    def __contains__(self, name: str) -> bool:
        return name in self._sheet.named or name in self.vars or name in self.rows

    def _printed(self, style: str) -> str:
        return self._sheet.draft.printed(style)

    def __repr__(self) -> str:
        variables, rows = self._sheet.draft.size()
        return f"<aib.{type(self).__name__}: {variables} variables, {rows} rows>"
