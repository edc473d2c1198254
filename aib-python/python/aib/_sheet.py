"""What a game and its levels share: the declarations, and the handles by name."""

from __future__ import annotations

import reprlib
from typing import Any, TypeVar

from ._aib import Draft, Row, Var, distinct
from ._errors import ArgumentTypeError, UnknownKeyError
from ._family import Family

H = TypeVar("H", Var, Row)


class Sheet:
    """The state of a game or a single-level model."""

    def __init__(self, draft: Draft, named: dict[str, Any] | None = None) -> None:
        self.draft = draft
        self.named = dict(named or {})
        # By level, until more of their kind are added.
        self._lists: dict[type, dict[str | None, Family[Any]]] = {Var: {}, Row: {}}
        # What `find` has seen, which stays true as the model grows.
        self._found: dict[str, Var | Row] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Sheet, (self.draft, self.named)

    def name(self, given: object, stem: str) -> str:
        """The name that was given, or a new one."""
        if given is None:
            count = sum(self.draft.size()) + 1
            while f"{stem}#{count}" in self.named:
                count += 1
            return f"{stem}#{count}"
        if not isinstance(given, str) or not given:
            raise ArgumentTypeError(
                f"a name is a string with a character, not {reprlib.repr(given)}"
            )
        return given.encode(errors="replace").decode()

    def keep(self, name: str, keys: list[Any] | None, handles: list[H]) -> Any:
        """Notes what a declaration made: one handle, or a family if it has keys."""
        if handles:
            self._lists[type(handles[0])] = {}
        self.named[name] = handles[0] if keys is None else Family(zip(keys, handles), name)
        return self.named[name]

    def find(self, name: str) -> Any:
        """What was declared under a name, or else the variable or row of this full name."""
        if name in self.named:
            return self.named[name]
        if name not in self._found:
            self._found = {**self.rows(), **self.vars()}
        if name not in self._found:
            raise UnknownKeyError(f"no variable, row or family is called {name!r}")
        return self._found[name]

    def vars(self, level: str | None = None) -> Family[Var]:
        """The variables by name, of one level or of all."""
        return self._listed(Var, level)

    def rows(self, level: str | None = None) -> Family[Row]:
        """The rows by name, of one level or of all."""
        return self._listed(Row, level)

    def _listed(self, kind: type, level: str | None) -> Family[Any]:
        lists = self._lists[kind]
        if level not in lists:
            if level is None:
                handles = self.draft.vars(0) if kind is Var else self.draft.rows(0)
                pairs = list(zip(distinct([handle.name for handle in handles]), handles))
            else:
                pairs = [it for it in self._listed(kind, None).items() if it[1].level == level]
            lists[level] = Family(pairs, "vars" if kind is Var else "rows")
        return lists[level]
