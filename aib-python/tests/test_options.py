import math
import pickle
import sys
import types

import numpy as np
import pytest
from samples import endless, interdiction

import aib


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"timelimit": 3}, "no option `timelimit`; did you mean `time_limit`"),
        ({"seed": 3}, "did you mean `rng_seed`"),
        ({"colour": 3}, "the options are solver, time_limit"),
        ({"time_limit": "60"}, "`time_limit` must be a number, not '60'"),
        ({"time_limit": -1}, "`time_limit` must be a finite number of at least 0"),
        ({"time_limit": 10**400}, "`time_limit` must be a finite number"),
        ({"gap": math.nan}, "`gap` must be a finite number"),
        ({"threads": 0}, "`threads` must be from 1"),
        ({"threads": True}, "`threads` must be a whole number"),
        ({"rounds": 1.5}, "`rounds` must be a whole number"),
        ({"rng_seed": 2**64}, "`rng_seed` must be from 0"),
        ({"log": "no"}, "`log` must be True or False"),
        ({"log": np.ones(2)}, "`log` must be True or False"),
        ({"solver": "xpress"}, "no solver `xpress`; choose from highs, scip"),
        ({"method": "fast"}, "no method `fast`; choose from auto"),
        ({"formulation": "loose"}, "choose from tight, textbook"),
        ({"big_m": 10}, "belongs to formulation"),
        ({"solver_option": "presolve=off"}, "must be a dict"),
        ({"solver_option": {"presolve": None}}, "words or numbers"),
        ({"solver_option": {"presolve": "\ud800"}}, "words or numbers"),
        ({"progress": "yes"}, "True, False or a function"),
        ({"cancel": True}, "threading.Event"),
        ({"options": {"gap": 0}}, "must be an aib.Options"),
    ],
)
def test_a_bad_option_is_named(keywords, words):
    with pytest.raises(aib.ArgumentError, match=words):
        interdiction(0).solve(**keywords)


def test_options_pickle_and_keywords_beside_them_win():
    options = aib.Options(time_limit=np.int64(5), method="cuts", solver_option={"presolve": "off"})
    assert pickle.loads(pickle.dumps(options)) == options
    assert repr(options.replace(solver_option={})) == "Options(time_limit=5.0, method='cuts')"
    game = interdiction(0)
    assert game.solve(options=options).method == "cuts"
    assert game.solve(options=options, method="cover", time_limit=math.inf).method == "cover"


def test_the_formulation_reaches_the_method():
    game = interdiction(0, "continuous")
    assert game.solve(method="milp", formulation="textbook").status == "optimal"
    assert game.solve(method="milp", formulation="textbook", big_m=0.5).status != "optimal"


def test_limits_and_gaps_reach_the_solver(solver):
    assert endless().solve(solver=solver, time_limit=0).status == "unknown"
    answer = endless().solve(solver=solver, absolute_gap=500)
    assert answer.status == "feasible" and answer.value - answer.bound <= 500


def test_the_solvers_own_options_and_log(solver, capfd):
    nodes = {"highs": "mip_max_nodes", "scip": "limits/nodes"}[solver]
    answer = endless().solve(solver=solver, solver_option={nodes: 1}, log=True)
    assert answer.status == "feasible"
    printed = capfd.readouterr()
    assert not printed.out and "presolv" in printed.err.lower()
    with pytest.raises(aib.ArgumentError, match="no_such"):
        endless().solve(solver=solver, solver_option={"no_such": 1})


def test_every_error_pickles():
    for name in aib.__all__:
        if name.endswith("Error"):
            error = pickle.loads(pickle.dumps(getattr(aib, name)("why")))
            assert (type(error).__name__, str(error)) == (name, "why")
            assert isinstance(error, aib.Error)


def test_a_panic_is_an_error_that_pickles():
    (panic,) = aib.InternalError.__subclasses__()

    def is_set():
        # The extension takes this for its own panic, and unwinds.
        raise panic("a fault")

    with pytest.raises(aib.Error, match="a fault") as caught:
        interdiction(0).solve(cancel=types.SimpleNamespace(is_set=is_set))
    assert type(pickle.loads(pickle.dumps(caught.value))) is aib.InternalError


@pytest.mark.parametrize(("name", "package"), [("gurobi", "gurobipy"), ("cplex", "cplex")])
def test_a_missing_package_says_how_to_get_it(name, package, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    monkeypatch.setenv("PATH", "")
    assert name not in aib.solvers()
    with pytest.raises(aib.SolverError, match=f"pip install {package}"):
        interdiction(0).solve(solver=name)
