"""What can be done with a game besides solving it once."""

import os
import random
import signal
import threading

import games
import pytest
from games import CAPACITY, PROFIT, WEIGHT
from pytest import approx

import aib


def test_evaluate_and_the_evaluator_agree_with_enumeration(solver):
    game = games.small_knapsack()
    remove, evaluator = game["remove"], game.evaluator(solver=solver)
    for removed in games.subsets(range(4), 2):
        decision = {remove[i]: 1 for i in removed}
        best = games.best_packing(PROFIT, WEIGHT, CAPACITY, removed)
        for answer in (game.evaluate(decision, solver=solver), evaluator.evaluate(decision)):
            assert (answer.status, answer.value) == ("feasible", approx(best))
            assert set(answer.chosen(remove)) == removed
    closed = evaluator.evaluate({remove: 1})
    assert closed.status == "infeasible" and "`budget`" in closed.warnings[0]


def test_an_evaluator_outlives_a_mistake_and_moves_between_threads():
    game = games.small_knapsack()
    evaluator, values = game.evaluator(), []
    with pytest.raises(aib.ModelError, match=r"remove\[0\].*2 is outside its domain"):
        evaluator.evaluate({"remove[0]": 2})
    thread = threading.Thread(target=lambda: values.append(evaluator.evaluate({}).value))
    thread.start()
    thread.join()
    assert values == [18]


def test_ctrl_c_ends_an_evaluation_and_the_evaluator_goes_on():
    # A market split, which takes hours unless the leader waives it.
    game, rng = aib.Game(), random.Random(1)
    waive = game.leader.add_var(vtype="binary")
    pick = game.follower.add_vars(50, vtype="binary")
    game.follower.maximize(pick.sum())
    for _ in range(6):
        sizes = [rng.randrange(100) for _ in pick]
        game.follower.add(sizes @ pick == sum(sizes) // 2 * (1 - waive))
    evaluator = game.evaluator(time_limit=60)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        evaluator.evaluate({waive: 0})
    assert evaluator.evaluate({waive: 1}).value == 0
    stop = threading.Event()
    stop.set()
    assert game.evaluator(cancel=stop).evaluate({waive: 0}).status == "unknown"


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux does")
def test_evaluators_leave_no_threads():
    game = games.small_knapsack()
    before = len(os.listdir("/proc/self/task"))
    for _ in range(20):
        game.evaluator().evaluate({})
    assert len(os.listdir("/proc/self/task")) < before + 10


def test_a_decision_has_many_spellings():
    game = games.small_knapsack()
    remove = game["remove"]
    first = game.evaluate({remove[0]: 1, remove[2]: True})
    by_name = {"remove[0]": 1, "remove[2]": 1}
    for decision in (first, by_name, {remove: [1, 0, 1, 0]}, {"remove": {0: 1, 2: 1}}):
        assert game.evaluate(decision).values == first.values
    assert first.value == 10


def test_fix_gives_a_copy():
    game = games.small_knapsack()
    fixed = game.fix({game["remove"][0]: 0})
    decisions = games.subsets([1, 2, 3], 2)
    best = min(games.best_packing(PROFIT, WEIGHT, CAPACITY, it) for it in decisions)
    assert fixed.solve().value == best and fixed.vars["remove[0]"].ub == 0
    assert game.solve().value == 9 < best


def test_a_start_decides_among_equals():
    game = games.knapsack([5] * 4, [1] * 4, 4, [1] * 4, 1)
    for item in range(4):
        answer = game.solve(start={game["remove"][item]: 1}, method="branch")
        assert (answer.status, answer.chosen(game["remove"])) == ("optimal", [item])
    with pytest.raises(aib.ModelError, match=r"in `pack\[0\]`: it is the follower's"):
        game.solve(start={game["pack"][0]: 1})


def test_a_game_grows_after_a_solve():
    game = games.small_knapsack()
    before, model = game.solve(), game.reformulate()
    spare = game.follower.add_var(ub=1, name="spare")
    game.follower.maximize(PROFIT @ game["pack"] + 5 * spare)
    assert (before.value, game.solve().value) == (9, 14)
    assert "spare" not in str(model) and model.solve().value == 9
    with pytest.raises(aib.ModelError, match="`spare` .* was added after the solve"):
        before[spare]


def test_a_conflict_names_its_rows():
    game = games.small_knapsack()
    assert game.conflict() is None
    many = game.leader.add(game["remove"].sum() >= 3, name="many")
    answer, conflict = game.solve(), game.conflict()
    assert (answer.status, answer.value, answer.values) == ("infeasible", None, {})
    assert (conflict.kind, conflict.rows) == ("rows", [game["budget"], many])
    assert conflict.irreducible
    assert str(conflict) == "the leader's rows `budget`, `many` cannot be met together"
    with pytest.raises(aib.Error, match="no values.*infeasible"):
        answer[game["remove"]]


def test_a_conflict_with_the_best_response():
    game = games.small_knapsack()
    empty = game.leader.add(game["pack"].sum() == 0, name="empty")
    conflict = game.conflict()
    assert conflict.kind == "best_response" and empty in conflict.rows


def test_the_followers_problem_takes_the_games_variables():
    game = games.small_knapsack()
    answer = game.follower_problem({game["remove"][0]: 1}).solve()
    assert (answer.value, answer.chosen(game["pack"])) == (13, [1, 2])


def test_the_milp_maps_forward_and_back():
    game = games.influence({0: [1], 1: [0, 2], 2: [1]}, [1, 1, 1], 1, 1)
    model = game.reformulate()
    milp = model.milp()
    back = model.map_back(milp.solve())
    assert back.chosen(game["block"]) == [1]
    assert back.dual(game["seeds"]) is not None
    assert game.evaluate(back).value == approx(milp.solve().value)
    assert milp.fix(model.map_forward({})).solve().value == approx(3)


def test_explain_names_the_method():
    game = games.small_knapsack()
    assert game.solve().method in game.explain().lower()
