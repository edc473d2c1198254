"""The keywords that say how a graph file is read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._data import is_collection
from .._errors import ArgumentError
from ._checks import is_whole, optional, switch, word, wrong_type

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class Layout:
    """The reading keywords, checked. None means that the file's contents decide."""

    directed: bool
    undirected: bool
    format: str | None
    header: bool | None
    delimiter: str | None
    columns: tuple[str, str] | None
    sheet: str | None
    encoding: str | None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Layout:
        layout = cls(
            directed=switch("directed", given.get("directed", False)),
            undirected=switch("undirected", given.get("undirected", False)),
            format=optional(word, "format", given.get("format")),
            header=optional(_header, "header", given.get("header")),
            delimiter=optional(_delimiter, "delimiter", given.get("delimiter")),
            columns=optional(_columns, "columns", given.get("columns")),
            sheet=optional(word, "sheet", given.get("sheet")),
            encoding=optional(word, "encoding", given.get("encoding")),
        )
        if layout.directed and layout.undirected:
            raise ArgumentError("give `directed` or `undirected`, not both")
        return layout

    def check_without_file(self, is_directed: bool) -> None:
        """Fails if a keyword asks for what only a file can do."""
        if self.directed and not is_directed:
            raise ArgumentError("`directed` belongs to a graph file; pass a DiGraph")
        for name in ("format", "header", "delimiter", "columns", "sheet"):
            if getattr(self, name) is not None:
                raise ArgumentError(f"`{name}` belongs to a graph file, not to a NetworkX graph")


def column(keyword: str, value: Any) -> str:
    if is_whole(value):
        return str(value)
    if not isinstance(value, str):
        raise wrong_type(keyword, "a column's name, or its number from 1", value)
    return word(keyword, value).strip()


def _header(keyword: str, value: Any) -> bool:
    # In pandas, `header=0` says that there is one.
    if is_whole(value):
        raise wrong_type(keyword, "True or False", value)
    return switch(keyword, value)


def _delimiter(keyword: str, value: Any) -> str:
    name = word(keyword, value)
    if len(name) != 1 and name not in _DELIMITERS:
        raise ArgumentError(f'`{keyword}` must be one character, "tab" or "space", not {value!r}')
    return _DELIMITERS.get(name, name)


def _columns(keyword: str, value: Any) -> tuple[str, str]:
    pair = value.split(",", 1) if isinstance(value, str) else value
    names = [column(keyword, each) for each in pair] if is_collection(pair) else []
    if len(names) != 2:
        raise wrong_type(keyword, "a pair (source, target)", value)
    return names[0], names[1]
