"""Checks an installed aib, for scripts/check-install.sh. The arguments order the steps.

`aib` solves the README's game on both solvers. `others` uses packages that load libraries of the
same kinds.
"""

import importlib.metadata
import sys
from pathlib import Path


def check_aib() -> None:
    import aib

    profit, weight, items = [11, 7, 6, 3], [7, 5, 6, 4], range(4)
    game = aib.Game()
    remove = game.leader.add_vars(items, vtype="binary", name="remove")
    pack = game.follower.add_vars(items, vtype="binary", name="pack")
    game.leader.add(aib.quicksum(remove[i] for i in items) <= 2)
    game.follower.maximize(aib.quicksum(profit[i] * pack[i] for i in items))
    game.follower.add(aib.quicksum(weight[i] * pack[i] for i in items) <= 12)
    game.follower.add({i: pack[i] <= 1 - remove[i] for i in items})
    for solver in ["highs", "scip"]:
        answer = game.solve(solver=solver)
        assert (answer.status, answer.value, answer.chosen(remove)) == ("optimal", 9, [0, 1]), (
            answer
        )
        # The game's own method may need no solver.
        assert game.reformulate().milp().solve(solver=solver).status == "optimal"

    loaded = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    systems = ("/usr/", "/lib", sys.prefix, sys.base_prefix)
    strangers = [path for path in loaded if ".so" in path and not path.startswith(systems)]
    assert not strangers, strangers
    files = {path.name for path in importlib.metadata.files("aib") or []}
    assert {"HiGHS.txt", "SCIP.txt", "RUST-CRATES.txt", "py.typed", "_aib.pyi"} <= files


def check_others() -> None:
    import highspy
    import pandas as pd
    import pyscipopt
    from scipy import optimize

    assert optimize.milp([-1], integrality=[1], bounds=(0, 2.5)).fun == -2
    assert pd.Series([1.5, 2]).rolling(2).sum().iloc[1] == 3.5
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addIntegral(ub=5), highs.addIntegral(ub=5)
    highs.addConstr(2 * x + 3 * y <= 7)
    highs.maximize(3 * x + 4 * y)
    assert highs.getObjectiveValue() == 10
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setObjective(scip.addVar(vtype="I", ub=2.5), "maximize")
    scip.optimize()
    assert scip.getObjVal() == 2


if __name__ == "__main__":
    for step in sys.argv[1:] or ["aib"]:
        {"aib": check_aib, "others": check_others}[step]()
