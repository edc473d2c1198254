"""Distinct labels for any nodes. They order the nodes, and name them in pictures and models."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ._checks import printable

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+(?=>)")


def labels_of(nodes: Sequence[object]) -> list[str]:
    """Each node as it prints. Those that print alike go by their `repr`, then by position."""
    labels = [_text(node, str) for node in nodes]
    if len(set(labels)) == len(labels):
        return labels
    counts = Counter(labels)
    taken = {label for label, count in counts.items() if count == 1}
    for at, node in enumerate(nodes):
        if counts[labels[at]] > 1:
            label = _text(node, repr)
            while label in taken:
                label += f" #{at}"
            taken.add(label)
            labels[at] = label
    return labels


def _text(node: object, spell: Callable[[object], str]) -> str:
    """The node's text, without what differs from one process to the next."""
    if isinstance(node, (int, str)):
        return printable(spell(node))
    if isinstance(node, frozenset):
        return "{" + ", ".join(sorted(_text(each, spell) for each in node)) + "}"
    return printable(_ADDRESS.sub("", spell(node)))
