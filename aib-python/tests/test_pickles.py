"""Games and answers that travel."""

import copy
import pickle

import games
import joblib
import pytest
from distributed import Client, LocalCluster
from pytest import approx

import aib


def sent(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize(
    ("make", "move"),
    [
        (games.small_knapsack, copy.copy),
        (games.small_knapsack, copy.deepcopy),
        (games.robust_location, sent),
        (lambda: games.bidding(1, 4, 4, 20, [(2, 3), (9, 4)], [5]), sent),
        (lambda: games.unproved(dual_bound=10), sent),
    ],
)
def test_a_copy_is_the_same_game_and_grows_apart(make, move):
    game = make()
    twin = move(game)
    assert (str(twin), twin.explain()) == (str(game), game.explain())
    assert move(twin.solve())[game.vars] == game.solve()[game.vars]
    taken = next(iter(game.leader.vars)).partition("[")[0]
    with pytest.raises(aib.ModelError, match="declared twice"):
        twin.leader.add_var(name=taken)
    twin.leader.add(game.leader.vars.sum() <= twin.leader.add_var(), name="more")
    assert "more" in twin and "more" not in game and "more" not in str(game)


def test_an_unfinished_game_and_a_model_from_a_file(tmp_path):
    game = aib.Game()
    y = game.follower.add_var(ub=2)
    game, bound, goal = sent((game, aib.between(0, 4 * y + 1, 7), 3 - y * -2))
    game.follower.add(bound)
    game.follower.maximize(goal)
    assert game.solve().value == approx(6)
    (tmp_path / "logic.lp").write_text(games.LOGIC_LP)
    model = aib.read(tmp_path / "logic.lp")
    assert str(sent(model)) == str(model)


def test_handles_stages_and_evaluators():
    game = games.small_knapsack()
    model, answer = game.reformulate(formulation="textbook", big_m=50), game.solve()
    assert answer[sent(game["remove"])] == answer[game["remove"]]
    assert sent(game["left"]) == game["left"]
    for stage in (model, game.relax().dualize().bound_duals().linearize()):
        assert str(sent(stage)) == str(stage)
    back = sent(model.map_back(sent(model).milp().solve()))
    assert len(back.chosen(game["remove"])) == 2
    assert sent(game.evaluator()).evaluate(answer).value == answer.value
    game.leader.add(game["remove"].sum() >= 3)
    assert sent(game.conflict()) == game.conflict()


@pytest.mark.parametrize(("old", "new"), [(b"aib 0.", b"aib 9."), (b"capacity", b"capacitz")])
def test_a_pickle_of_another_version_or_a_damaged_one_is_refused(old, new):
    with pytest.raises(aib.Error, match="damaged, or does not come from aib"):
        pickle.loads(pickle.dumps(games.small_knapsack()).replace(old, new))


def assert_swept(game, answers):
    for budget, answer in enumerate(answers):
        removed = [i for i, value in answer[game["remove"]].items() if value == 1]
        packed = games.best_packing(games.PROFIT, games.WEIGHT, games.CAPACITY, removed)
        assert (answer.status, answer.value) == ("optimal", games.small_optimum(budget))
        assert len(removed) <= budget and packed == answer.value
    assert len(answers) == 5


def test_a_sweep_on_joblib():
    game, options = games.small_knapsack(budget=4), aib.Options(time_limit=60)
    jobs = (joblib.delayed(games.solve_within)(game, budget, options) for budget in range(5))
    assert_swept(game, joblib.Parallel(n_jobs=2)(jobs))


def test_a_sweep_on_a_dask_cluster():
    game, options = games.small_knapsack(budget=4), aib.Options(time_limit=60)
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        workers = list(client.nthreads())
        jobs = [
            client.submit(games.solve_within, game, budget, options, workers=workers[budget % 2])
            for budget in range(5)
        ]
        assert_swept(game, client.gather(jobs))
