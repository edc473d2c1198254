"""Warnings and errors in Python's terms. The library names each setting by the command's flag."""

from __future__ import annotations

import re
from dataclasses import dataclass, field


@dataclass
class Notes:
    """What a call knows before it solves, from which the extension makes its warnings."""

    #: The keywords that were given.
    given: list[str]
    #: An attribute that looks like probabilities and was not read.
    unused: str | None = None
    warnings: list[str] = field(default_factory=list)


_SWITCHES = {
    "header": "header=True",
    "no-header": "header=False",
    "directed": "directed=True",
    "undirected": "undirected=True",
    "relax": "relax=True",
}
_WORD = r"(?!(?:and|or)\b)[a-z]+"
# What stands in backticks is the user's own text.
_FLAG = re.compile(
    r"`[^`]*`|(?<![^ (])--(?:"
    rf"(?P<choice>method|diffusion|format) (?P<words>{_WORD}(?:(?:, | or ){_WORD})*)"
    r"|columns (?P<source>\d+),(?P<target>\d+)"
    r"|(?P<flag>[a-z]+(?:-[a-z]+)*)(?: L\b)?)"
)


def with_keywords(message: str) -> str:
    """The message with `--diffusion ic` as `diffusion="ic"`, and so on."""
    return _FLAG.sub(_keyword, message)


def _keyword(found: re.Match[str]) -> str:
    if found["choice"]:
        return found["choice"] + "=" + re.sub(rf"\b{_WORD}", r'"\g<0>"', found["words"])
    if found["source"]:
        return f"columns=({found['source']}, {found['target']})"
    if found["flag"]:
        return _SWITCHES.get(found["flag"], f"`{found['flag'].replace('-', '_')}`")
    return found[0]
