"""The influence game, stated plainly in Python, and written as the textbook DEF-MILP.

Usage: aib_def_milp.py EDGES K_D K_A OUT.lp. Prints the seconds from reading to the written file,
and those without the reading. Both leave out Python's start and the import of aib.
"""

import sys
import time
from pathlib import Path

from edge_list import read

import aib


def declare(dominated: dict[int, set[int]], k_d: int, k_a: int) -> aib.Game:
    nodes, game = sorted(dominated), aib.Game()
    block = game.leader.add_vars(nodes, vtype="binary", name="block")
    game.leader.add(aib.quicksum(block[v] for v in nodes) <= k_d, name="budget")
    seed = game.follower.add_vars(nodes, vtype="binary", name="seed")
    reached = game.follower.add_vars(nodes, ub=1, name="reached")
    game.follower.maximize(aib.quicksum((1 - block[v]) * reached[v] for v in nodes))
    game.follower.add(aib.quicksum(seed[v] for v in nodes) <= k_a, name="seeds")
    game.follower.add({v: seed[v] <= 1 - block[v] for v in nodes}, name="open")
    cover = {v: reached[v] <= aib.quicksum(seed[u] for u in dominated[v]) for v in nodes}
    game.follower.add(cover, name="cover")
    return game


def main() -> None:
    edges, k_d, k_a, out = sys.argv[1:]
    start = time.perf_counter()
    dominated = read(Path(edges))
    read_at = time.perf_counter()
    # As in Pyomo, the model is freed only after the clock stops.
    model = declare(dominated, int(k_d), int(k_a)).reformulate(formulation="textbook")
    model.write(out)
    end = time.perf_counter()
    print(end - start, end - read_at)


if __name__ == "__main__":
    main()
