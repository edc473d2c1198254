"""Reading and writing."""

import games
import pytest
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
