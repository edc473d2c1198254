"""A labelled baseline: the paper's final DEF-MILP, typed into Pyomo with its dual and its M.

Usage: pyomo_def_milp.py EDGES K_D K_A OUT.lp. Prints the seconds from reading to the written file,
and those without the reading. Both leave out Python's start and the import of Pyomo.
"""

import sys
import time
from pathlib import Path

import pyomo.environ as pyo
from edge_list import read


def write(dominated: dict[int, set[int]], k_d: int, k_a: int, path: str) -> None:
    nodes, big_m = sorted(dominated), len(dominated)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(nodes, domain=pyo.Binary)
    m.lam = pyo.Var(domain=pyo.NonNegativeReals)
    for name in ("q", "alpha", "beta", "gamma", "w"):
        setattr(m, name, pyo.Var(nodes, domain=pyo.NonNegativeReals))
    m.cost = pyo.Objective(expr=k_a * m.lam + sum(m.w[i] + m.beta[i] + m.gamma[i] for i in nodes))
    m.budget = pyo.Constraint(expr=sum(m.x[i] for i in nodes) <= k_d)
    rows = {
        "seed": lambda m, i: m.lam + m.q[i] + m.beta[i] >= sum(m.alpha[j] for j in dominated[i]),
        "reached": lambda m, i: m.alpha[i] + m.gamma[i] >= 1 - m.x[i],
        "w1": lambda m, i: m.w[i] <= big_m * (1 - m.x[i]),
        "w2": lambda m, i: m.w[i] >= -big_m * (1 - m.x[i]),
        "w3": lambda m, i: m.w[i] <= m.q[i] + big_m * m.x[i],
        "w4": lambda m, i: m.w[i] >= m.q[i] - big_m * m.x[i],
    }
    for name, rule in rows.items():
        setattr(m, name, pyo.Constraint(nodes, rule=rule))
    m.write(path, io_options={"symbolic_solver_labels": True})


def main() -> None:
    edges, k_d, k_a, out = sys.argv[1:]
    start = time.perf_counter()
    dominated = read(Path(edges))
    read_at = time.perf_counter()
    write(dominated, int(k_d), int(k_a), out)
    end = time.perf_counter()
    print(end - start, end - read_at)


if __name__ == "__main__":
    main()
