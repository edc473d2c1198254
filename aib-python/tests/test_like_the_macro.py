"""Games against the files to which Rust's tests hold the macro."""

from pathlib import Path

import games
import pytest

import aib

ROOT = Path(__file__).parents[2]


def snapshot(name):
    (path,) = (ROOT / "tests/tests/suite").rglob(f"suite__{name}.snap")
    return path.read_text().split("---\n", 2)[2]


def path_game(weights=(1, 1, 1)):
    return games.influence({"a": "b", "b": "ac", "c": "b"}, dict(zip("abc", weights)), 1, 2)


def portrait(game):
    model = game.reformulate()
    return f"{game}\n{model}\n{model.explain()}"


@pytest.mark.parametrize(("ending", "name"), [("lp", "lp"), ("mps", "mps"), ("tex", "latex")])
def test_files_are_the_same_byte_for_byte(tmp_path, ending, name):
    path_game().reformulate().write(tmp_path / f"def.{ending}")
    assert (tmp_path / f"def.{ending}").read_bytes() == snapshot(f"stages__{name}").encode()


def test_numbers_round_alike(tmp_path):
    game, w, items = aib.Game(), [0.1, 0.7, 1.3], range(3)
    x = game.leader.add_vars(items, vtype="binary", name="x")
    game.leader.cost(0.3 * sum(w[i] * (0.7 * x[i]) / 3 for i in items) + 0.1)
    game.leader.add(aib.between(0.01, sum(x[i] / 7 * w[i] + 0.01 for i in items), 0.3), "budget")
    y = game.follower.add_vars(items, ub=w, name="y")
    game.follower.maximize(sum(w[i] * (1.1 - 0.9 * x[i]) * (y[i] / 3) for i in items) / 7)
    share = (0.3 * (y[i] + 0.1) / 11 <= w[i] * (1 - 0.3 * x[i]) - y[0] / 9 for i in items)
    game.follower.add(share, name="share")
    game.reformulate().write(tmp_path / "game.lp")
    expected = ROOT / "aib-model/tests/language/rounding.lp"
    assert (tmp_path / "game.lp").read_text() == expected.read_text()


def test_each_stage_prints_alike():
    game = path_game()
    relaxed = game.relax()
    dualized = relaxed.dualize()
    bounded = dualized.bound_duals()
    stages = {"game": game, "relaxed": relaxed, "dualized": dualized, "bounded": bounded}
    for name, stage in stages.items():
        assert str(stage) == snapshot(f"stages__{name}")
    for formulation in ("tight", "textbook"):
        model = bounded.linearize(formulation=formulation)
        assert f"{model}\n{model.explain()}" == snapshot(f"stages__{formulation}")
    assert not relaxed.is_exact and not model.is_exact


def test_the_gallery_prints_alike():
    assert portrait(path_game([2, 0.5, 7])) == snapshot("stages__weighted")
    knapsack = games.knapsack([4, 3, 3], [4, 3, 2], 4, [2, 1, 1], 2)
    assert portrait(knapsack) == snapshot("gallery__choices__knapsack_as_printed")
    bidding = games.bidding(1, 4, 4, 20, [(2, 3), (9, 4)], [5])
    assert portrait(bidding) == snapshot("gallery__markets__holding_back_lifts_the_price")
    assert str(games.robust_location()) == snapshot("gallery__levels__robust_location")
