"""Usage: aib_sums.py TERMS. Prints the seconds of `sum()`, `+=` and `quicksum`.

Each is the best of three runs, which make the terms, add them up, set the objective and free them.
"""

import sys
import timeit
from collections.abc import Callable, Iterable
from functools import partial

import aib

Adder = Callable[[Iterable[aib.Expr]], aib.Expr | int]


def in_place(terms: Iterable[aib.Expr]) -> aib.Expr | int:
    total: aib.Expr | int = 0
    for term in terms:
        total += term
    return total


def main() -> None:
    model = aib.Model()
    x = model.add_vars(int(sys.argv[1]), name="x")

    def run(add: Adder) -> None:
        model.minimize(add(i * x[i] for i in x))

    adders: list[Adder] = [sum, in_place, aib.quicksum]
    print(*(min(timeit.repeat(partial(run, add), number=1, repeat=3)) for add in adders))


if __name__ == "__main__":
    main()
