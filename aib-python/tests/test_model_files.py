"""Reading and writing."""

import itertools
import random

import games
import pytest
import samples
from pytest import approx

import aib


@pytest.mark.parametrize("name", ["game.mps", "game.lp", "game.mps.gz"])
def test_a_game_is_read_back_and_grows(tmp_path, name):
    games.moore_and_bard().write(tmp_path / name)
    game = aib.read(tmp_path / name, tmp_path / "game.aux")
    assert (list(game.leader.vars), list(game.follower.vars)) == (["x"], ["y"])
    assert list(game.follower.rows) == [f"row({at})" for at in range(4)]
    assert (game["x"].vtype, game["y"].level, game["row(0)"].level) == (
        "integer",
        *["follower"] * 2,
    )
    assert game.solve()[game.vars] == {"x": 2, "y": 2}
    with pytest.raises(aib.ModelError, match="in `x`: this name is declared twice"):
        game.leader.add_var(name="x")
    row, var = game.leader.add([game["x"] >= 3], "more")[0], game.leader.add_vars(1, ub=0, name="z")
    assert (game["more[0]"], game.leader.vars["z[0]"]) == (row, var[0])
    assert game.solve().values == {"x": 8, "y": 1, "z[0]": 0}


def test_an_auxiliary_file_names_its_instance(tmp_path):
    games.small_knapsack().write(str(tmp_path / "game.mps"))
    assert aib.read(tmp_path / "game.aux").solve().value == 9
    with pytest.warns(UserWarning, match="read as a single-level model"):
        assert isinstance(aib.read(tmp_path / "game.mps"), aib.Model)


def test_indicators_and_sets_stay_in_a_model_that_grows(tmp_path):
    (tmp_path / "logic.lp").write_text(games.LOGIC_LP)
    model = aib.read(tmp_path / "logic.lp")
    model.add(model["n"] <= 2, name="fewer")
    assert "at most one is not zero" in str(model) and "if pick == 1" in str(model)
    if "scip" in aib.solvers():
        assert model.solve(solver="scip").value == approx(18)


def test_a_maximum_can_be_written_as_a_minimum(tmp_path):
    model = aib.Model()
    model.maximize(3 * model.add_var(ub=2) + 1)
    model.write(tmp_path / "model.mps", minimize=True)
    assert aib.read(tmp_path / "model.mps").solve().value == approx(-7)


def test_a_solution_from_elsewhere_is_judged_by_the_true_follower(tmp_path):
    game = games.small_knapsack()
    model = game.reformulate()
    model.write(tmp_path / "def.lp")
    elsewhere = aib.read(tmp_path / "def.lp")
    found = elsewhere.solve()
    elsewhere.write_solution(tmp_path / "def.sol", found)
    assert model.milp().check_solution(tmp_path / "def.sol").value == approx(found.value)
    answer = model.check_solution(tmp_path / "def.sol")
    removed = answer.chosen(game["remove"])
    assert (answer.status, answer.objective) == ("feasible", approx(found.value))
    assert answer.value == games.best_packing(games.PROFIT, games.WEIGHT, games.CAPACITY, removed)


def test_bad_files_and_paths(tmp_path):
    (tmp_path / "bad.lp").write_text("Minimize\n obj: x +\nSubject To\n c: x >= >= 1\nEnd\n")
    game = games.small_knapsack()
    for error, words, call in [
        (aib.ParseError, r"bad\.lp:\d", lambda: aib.read(tmp_path / "bad.lp")),
        (aib.FileError, "cannot read .*none.mps", lambda: aib.read(tmp_path / "none.mps")),
        (aib.FileError, "cannot write", lambda: game.write(tmp_path / "no" / "game.mps")),
        (aib.ArgumentError, "cannot tell the format", lambda: game.write(tmp_path / "game.xyz")),
        (aib.ArgumentTypeError, "a path is", lambda: aib.read(3)),
    ]:
        with pytest.raises(error, match=words):
            call()


def test_a_written_reformulation_needs_no_solver_with_sets(tmp_path):
    with_sets = 0
    for seed in range(12):
        game, path = samples.general_sum(seed, "continuous", "continuous"), tmp_path / "r.lp"
        game.follower.add(game.follower.add_var() >= game["y"].sum())
        game.reformulate().write(path)
        with_sets += "S1::" in path.read_text()
        direct, again = game.solve(), aib.read(path).solve(solver="highs")
        assert (again.status, again.value) == (direct.status, pytest.approx(direct.value, abs=1e-5))
    assert with_sets >= 3


def test_pairs_agree_with_trying_each_zero(tmp_path):
    statuses, path = set(), tmp_path / "pairs.lp"
    for seed in range(150):
        model, rng = samples.mixed_model(seed), random.Random(seed)
        if len(model.vars) < 2:
            continue
        model.write(path)
        plain = aib.read(path)
        pairs = [rng.sample(list(plain.vars)[: len(model.vars)], 2) for _ in range(2)]
        sets = "".join(f" s{at}: S1:: {a}:1 {b}:2\n" for at, (a, b) in enumerate(pairs))
        text = path.read_text()
        path.write_text(f"{text[: text.rindex('End')]}SOS\n{sets}End\n")
        pieces = []
        for zeros in itertools.product(*pairs):
            piece = plain.copy()
            piece.add(piece[name] == 0 for name in zeros)
            pieces.append(piece.solve())
        order = ["unbounded", "optimal", "infeasible"]
        status = min((it.status for it in pieces), key=order.index)
        values = [it.value for it in pieces if it.status == status == "optimal"]
        best = (max if "Maximize" in text else min)(values, default=None)
        paired = aib.read(path)
        start = plain.solve().values if seed % 2 else None
        answer = paired.solve(solver="highs", start=start)
        assert (answer.status, answer.value) == (status, pytest.approx(best, abs=1e-5)), seed
        assert answer.method is None and (best is None or len(answer.values) == len(plain.vars))
        statuses.add(status)
    assert len(statuses) == 3


@pytest.mark.parametrize(
    ("vtype", "advice"),
    [("continuous", "write its reformulation instead"), ("integer", "no reformulation to write")],
)
def test_a_game_with_products_is_told_what_can_be_written(tmp_path, vtype, advice):
    game = aib.Game()
    x, y = game.leader.add_var(vtype="binary"), game.follower.add_vars(2, ub=5, vtype=vtype)
    game.follower.maximize((3 - 2 * x) * y[0] + 2 * y[1])
    game.follower.add(2 * y[0] + 3 * y[1] <= 7)
    game.leader.maximize(y[1] - x)
    with pytest.raises(aib.UnsupportedError, match=advice):
        game.write(tmp_path / "game.lp")
