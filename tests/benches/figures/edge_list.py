"""The one reader of the scripts that are timed against each other."""

from collections import defaultdict
from pathlib import Path


def read(path: Path) -> dict[int, set[int]]:
    """Each node with the nodes that it dominates, itself included."""
    dominated: dict[int, set[int]] = defaultdict(set)
    for line in path.read_text().splitlines():
        if line and not line.startswith("#"):
            u, v = map(int, line.split())
            dominated[u].update((u, v))
            dominated[v].update((u, v))
    return dominated
