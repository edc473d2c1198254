"""Pictures, and the files that results write."""

from __future__ import annotations

import os
from dataclasses import dataclass

from .. import _aib
from .._errors import ArgumentError
from . import _checks
from ._types import File


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing or a chart. Jupyter shows it.

    Attributes:
        svg: The text of its SVG file.
    """

    svg: str

    def save(self, path: File) -> None:
        """Writes it to a file whose name ends in `.svg`, or in `.svg.gz` to pack it."""
        write(path, self.svg, ".svg")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<Picture: show it in a notebook, or save() it as SVG>"


def write(file: File, text: str, ending: str) -> None:
    """Writes a file whole or not at all, unless its name promises another format."""
    path = _checks.path("path", file)
    found = os.path.splitext(path.lower().removesuffix(".gz"))[1]
    if found not in ("", ending):
        raise ArgumentError(
            f"this writes {ending[1:].upper()}, not {found}, so end the file's name in {ending}"
        )
    _aib.write_text(path, text)
