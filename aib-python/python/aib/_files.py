"""Games and models from files."""

from __future__ import annotations

import warnings
from typing import overload

from . import _aib
from ._game import Game
from ._model import Model
from ._problem import Path, checked


@overload
def read(path: Path, aux: Path) -> Game: ...
@overload
def read(path: Path, aux: None = None) -> Game | Model: ...
def read(path: Path, aux: Path | None = None) -> Game | Model:
    """Reads an LP or MPS file: a `Game` with its auxiliary file, and a `Model` without.

    `path` alone may also be an auxiliary file that names its instance. What is doubtful in the
    files is a warning. The result's `vars` and `rows` are by the files' names, and it can grow.
    """
    draft, doubts = _aib.read(checked(path), None if aux is None else checked(aux))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return Game._of(draft) if draft.is_game else Model._of(draft)
