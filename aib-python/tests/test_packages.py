"""Gurobi and CPLEX, within their free licences, against HiGHS and SCIP."""

import collections

import pytest
from samples import endless, general_sum, interdiction, mixed_model

import aib


@pytest.fixture(params=["gurobi", "cplex"])
def package(request):
    return request.param


def agree(answer, expected):
    return answer.status == expected.status and answer.value == pytest.approx(
        expected.value, abs=1e-5
    )


def test_seeded_models_get_the_answers_of_highs(package, capfd):
    statuses = collections.Counter()
    for seed in range(150):
        model = mixed_model(seed)
        answer, expected = model.solve(solver=package), model.solve()
        assert agree(answer, expected), (seed, answer, expected)
        statuses[answer.status] += 1
    assert min(statuses[word] for word in ("optimal", "infeasible", "unbounded")) >= 5
    assert capfd.readouterr() == ("", "")


GAMES = {
    "auto": interdiction,
    "exact": lambda seed: general_sum(seed, "integer", "continuous"),
    "cuts": interdiction,
    "cover": interdiction,
    "knapsack": interdiction,
    "milp": lambda seed: interdiction(seed, "continuous"),
    "kkt": lambda seed: general_sum(seed, "continuous", "continuous"),
    "branch": lambda seed: general_sum(seed, "integer", "integer"),
    "replies": lambda seed: general_sum(seed, "continuous", "integer"),
}


@pytest.mark.parametrize("method", GAMES)
def test_each_method_gets_the_answers_of_highs(package, method):
    statuses = set()
    for seed in range(4):
        game = GAMES[method](seed)
        answer, expected = game.solve(solver=package, method=method), game.solve(method=method)
        assert agree(answer, expected), (seed, answer, expected)
        statuses.add(answer.status)
    assert "optimal" in statuses


def test_the_heuristic_claims_no_more_than_it_has(package):
    game = interdiction(0)
    answer, best = game.solve(solver=package, method="improve", rounds=3), game.solve().value
    assert answer.value == game.evaluate(answer).value >= best
    assert answer.status == "feasible" or answer.value == best


@pytest.mark.parametrize("indicators", [False, True])
def test_sets_and_indicators_stand_in_for_bounds_on_duals(package, indicators, tmp_path):
    models = 0
    for seed in range(6):
        game = general_sum(seed, "continuous", "continuous")
        single = game.reformulate(indicators=indicators).milp()
        assert agree(single.solve(solver=package), game.solve())
        single.write(tmp_path / "single.lp")
        models += ("->" if indicators else "S1::") in (tmp_path / "single.lp").read_text()
    assert models > 0


ONE_NODE = {"gurobi": {"NodeLimit": 1}, "cplex": {"mip limits nodes": 1}}
WIDE_GAP = {"gurobi": {"mipgap": 1}, "cplex": {"mip.tolerances.mipgap": 1}}
CUTOFF = {"gurobi": {"Cutoff": -5}, "cplex": {"mip tolerances uppercutoff": -5}}
FIRST_POINT = {"gurobi": {"SolutionLimit": 1}, "cplex": {"mip limits solutions": 1}}


def test_no_limit_or_gap_passes_for_an_optimum(package):
    for options in [
        {"time_limit": 0.5},
        {"gap": 0.999},
        {"absolute_gap": 1000},
        {"solver_option": ONE_NODE[package]},
        {"solver_option": WIDE_GAP[package]},
    ]:
        answer = endless().solve(solver=package, **options)
        assert answer.status == "feasible" or (
            answer.status == "unknown" and "time_limit" in options
        )
        assert answer.status == "unknown" or answer.bound == pytest.approx(1), options


def test_a_cutoff_proves_no_infeasibility(package):
    assert endless().solve(solver=package, solver_option=CUTOFF[package]).status == "unknown"


def test_a_partial_start_is_completed(package):
    model = endless()
    start = {var: key % 2 for key, var in model["take"].items()}
    answer = model.solve(solver=package, start=start, solver_option=FIRST_POINT[package])
    assert [answer[var] for var in start] == list(start.values())


def test_the_log_goes_to_standard_error(package, capfd):
    endless().solve(solver=package, log=True, solver_option=ONE_NODE[package])
    printed = capfd.readouterr()
    assert not printed.out and "Node" in printed.err


@pytest.mark.parametrize("value", ["many", -3])
def test_a_wrong_option_is_refused(package, value):
    for name in ["threads", "no_such"]:
        with pytest.raises(aib.ArgumentError, match=f"refused the option `{name}`"):
            endless().solve(solver=package, solver_option={name: value})


def test_a_model_beyond_the_free_licence_says_so(package):
    model = aib.Model()
    x = model.add_vars(2500, vtype="binary")
    model.add(x.sum() <= 7)
    model.maximize(x.sum())
    try:
        answer = model.solve(solver=package)
    except aib.SolverError as error:
        assert "2,500 columns is too large for the free licence" in str(error)
    else:
        pytest.skip(f"this machine has a full licence, which gives {answer.value}")
