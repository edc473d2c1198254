"""What people see: reprs, mathematics and help."""

import inspect
import shutil
import subprocess

import games
import pytest

import aib


def test_reprs():
    game = games.small_knapsack()
    pack = game["pack"]
    assert [repr(it) for it in (game, game.leader, game["left"][1], game.reformulate())] == [
        "<aib.Game: 8 variables, 6 rows>",
        "<aib.Level leader: 4 variables, 1 rows>",
        "<aib.Row left[1]>",
        "<aib.Reformulation: 9 variables, 5 rows>",
    ]
    assert repr(2 * pack[0] + 1 <= pack[1]) == "2 pack[0] - pack[1] <= -1"
    assert repr(game.evaluate({})) == "Answer(status='feasible', value=18.0)"
    many = aib.Model().add_vars(1000, name="x")
    assert repr(many).endswith("5: x[5], and 994 more})")
    assert repr(many.sum()).endswith("x[9] + (989 more) + x[999]")


def test_an_unfinished_game_shows_what_it_has():
    game = aib.Game()
    game.leader.add(game.leader.add_var(name="x") <= 2, name="cap")
    assert "cap: x <= 2" in str(game)
    assert r"\mathit{cap}{:} & \mathit{x} \le 2" in game._repr_latex_()


def test_a_large_game_shows_a_bounded_formula():
    ring = {v: [(v + 1) % 2000] for v in range(2000)}
    game = games.influence(ring, [1] * 2000, 5, 5)
    assert game._repr_latex_().count("and 1994 more") == 2
    for v in range(200):
        game.leader.add(game["block"][v] <= 1, name="long" * 99 + str(v))
    for shown in (game, game.relax().dualize().bound_duals(), game.reformulate()):
        assert len(shown._repr_latex_()) < 20_000


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_formula_is_valid_whatever_the_keys(tmp_path):
    keys = ["".join(map(chr, range(start, start + 32))) for start in (0, 32, 64, 96)] + ["é"]
    game = games.influence({key: keys[:2] for key in keys}, dict.fromkeys(keys, 1e-9), 1, 1)
    formulas = [it._repr_latex_() for it in (game, game.reformulate(), games.robust_location())]
    start = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "a.tex").write_text("\n".join([start, *formulas, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "a.tex"]
    result = subprocess.run(
        command, check=False, cwd=tmp_path, capture_output=True, errors="replace"
    )
    assert result.returncode == 0, result.stdout


def test_help_reaches_everything():
    for name in set(aib.__all__) - {"__version__"}:
        thing = getattr(aib, name)
        assert thing.__doc__, name
        for part, member in vars(thing).items() if inspect.isclass(thing) else []:
            if not part.startswith("_") and (callable(member) or inspect.isdatadescriptor(member)):
                assert member.__doc__, f"{name}.{part}"
