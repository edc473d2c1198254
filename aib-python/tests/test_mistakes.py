"""Each mistake is named with its place, and leaves the game as it was."""

import gc
from math import inf, nan

import games
import numpy as np
import pytest

import aib

# The statement, and what its error says. `x` is the leader's, `y` the follower's, `z` a stranger's.
MISTAKES = [
    (
        "F.add({0: y[0] <= 1, 3: y[0] * y[1] <= 1}, 'r')",
        "in `r[3]`: `pack[0] * pack[1]` multiplies",
    ),
    ("L.cost(x[0] ** 2)", "in `the leader's cost`: `remove[0] * remove[0]` multiplies two"),
    ("F.add(x[0] * y[0] * y[1] <= 1)", "* (pack[1])` multiplies more than two variables"),
    ("F.add({'k': y[0] <= z[1]}, 'r')", "in `r[k]`: `remove[1]` belongs to another game"),
    ("F.maximize(y[0] * z[1])", "objective`: `remove[1]` belongs to another game"),
    ("F.add([y[0] <= 1, nan * y[1] <= 1], 'r')", "in `r[1]`: the coefficient of `pack[1]` is NaN"),
    ("F.add(y <= [1, 1, nan, 1], 'r')", "in `r[2]`: a constant is NaN"),
    ("F.add(inf * y[1] <= 1, 'r')", "in `r`: the coefficient of `pack[1]` is inf"),
    ("F.add(y[1] / 0 <= 1, 'r')", "in `r`: the coefficient of `pack[1]` is inf"),
    ("F.add(y[1] >= inf, 'r')", "in `r`: an infinite constant"),
    ("F.maximize(y[0] + inf)", "objective`: a constant is inf"),
    ("F.add(0 <= y[0] <= 1)", "`pack[0] >= 0` is neither true nor false"),
    ("F.add(0 <= y <= 1)", "`pack[0] >= 0` is neither true nor false"),
    ("F.add(y[0] == y[1] == y[2])", "`pack[0] - pack[1] == 0` is neither true nor false"),
    ("F.add((0 <= y[i] <= 1 for i in y), 'r')", "in `r[0]`: the constraint `pack[0] >= 0`"),
    ("F.add(max(y[0], y[1]) <= 1)", "rows are not strict"),
    ("F.add(y[0] <= (1 if x[0] else 0))", "`remove[0]` is neither true nor false"),
    ("F.add(y[2] < 1)", "`pack[2] < 1` cannot be a row"),
    ("F.add(y > 0)", "`pack[0] > 0` cannot be a row"),
    ("F.add(y[2] != x[2])", "`pack[2] != remove[2]` cannot be a row"),
    ("F.add({5: sum([]) <= 1}, 'r')", "in `r[5]`: it is a plain True"),
    ("F.add(np.float64(2) <= 1, 'r')", "in `r`: it is a plain False"),
    ("F.add(y[0] + 1, 'r')", "in `r`: a row needs `<=`, `>=` or `==`, but this is pack[0] + 1"),
    ("F.add(None, 'r')", "in `r`: a row needs"),
    ("F.add(aib.between(2, y[0], 1), 'r')", "in `r`: the lower end of its range lies above"),
    ("F.add(aib.between(x[0], y[0], 1))", "remove[0] is not a number"),
    ("F.add(y[0] <= 1, 'budget')", "in `budget`: this name is declared twice"),
    ("F.add_vars(2, name='left')", "in `left`: this name is declared twice"),
    ("F.add_var(name=3)", "a name is a string"),
    ("F.add({i: y[i + 1] <= 1 for i in y})", "`pack[4]` is outside the family `pack`"),
    ("F.add((y[i + 1] <= 1 for i in y), 'r')", "in `r[3]`: `pack[4]` is outside the family"),
    ("F.add_vars([1, 2, 1], name='r')", "in `r[1]`: this key comes twice"),
    ("F.add_vars([[1]], name='r')", "in `r`: [1] cannot be a key"),
    ("F.add_vars(-1, name='r')", "in `r`: -1 is neither keys nor a count"),
    ("F.add_vars(name='r')", "in `r`: a family needs its keys"),
    ("F.add_vars(2, ub={0: 1}, name='r')", "in `r[1]`: the data has no key 1"),
    ("F.add_vars(2, ub=[1, 'a'], name='r')", "in `r[1]`: 'a' is not a number"),
    ("F.add_vars(2, ub=[1, -1], name='r')", "in `r[1]`: no number lies between"),
    ("F.add_vars(2, ub=[1, nan], vtype='binary', name='r')", "in `r[1]`: no number lies between"),
    ("F.add_var(vtype='bool', name='r')", "in `r`: vtype is"),
    ("F.maximize(y)", "objective`: it must be one expression"),
    ("F.maximize(sum(y))", "objective`: it is the plain number 6; `sum(y)` adds the keys"),
    ("L.cost(0.5 * sum(x))", "cost`: it is the plain number 3; `sum(y)` adds the keys"),
    ("L.add(sum(x) <= 1)", "`sum(x)` adds the keys of a family, so write `x.sum()`"),
    ("F.maximize(y[0] // 2)", "`(pack[0]) // (2)` is not linear"),
    ("F.maximize(7 // y[0])", "`(7) // (pack[0])` is not linear"),
    ("F.maximize(7 % y[0])", "`(7) % (pack[0])` is not linear"),
    ("F.add(y // 2 <= 1)", "`(pack[0]) // (2)` is not linear"),
    ("F.add(y % 2 == 1)", "`(pack[0]) % (2)` is not linear"),
    ("y @ (lambda i, j: 1)", "in `pack[0]`: the function takes neither the key nor its parts"),
    ("F.maximize(1 / y[0])", "a divisor is a number, not `pack[0]`"),
    ("F.maximize(abs(y[0]))", "`abs(pack[0])` is not linear"),
    ("F.maximize(y[0] ** 0.5)", "`(pack[0]) ** 0.5` is not linear"),
    ("F.maximize(2 ** y[0])", "`2 ** (pack[0])` is not linear"),
    ("F.maximize(y[0] * '2')", "'2' beside `pack[0]` is not a number"),
    ("F.maximize(aib.quicksum([y[0], None]))", "a sum needs numbers or variables, not None"),
    ("F.add(y <= 1, 'r', dual_bound=[1, 1, -1, 1])", "in `r[2]`: a dual's bound must be finite"),
    ("L.add(x[0] <= 1, 'r', dual_bound=1)", "in `r`: only the follower's rows have duals"),
    ("L.dual_of(game['left'], 'r')", "in `r[0]`: an integer follower has no duals"),
    ("L.dual_of(game['budget'], 'r')", "in `r`: only the follower's rows have duals"),
    ("L.dual_of(y <= 1, 'r')", "in `r[0]`: a dual needs a row that `add` returned"),
    ("L.dual_of(other['capacity'])", "`capacity` belongs to another game"),
    ("game.recourse.add_var(name='r')", "the recourse holds the one objective"),
    ("game.fix({y[0]: 1})", "in `pack[0]`: it is the follower's"),
    ("game.fix({x[0]: 0.5})", "in `remove[0]`: 0.5 is outside its domain"),
    ("game.fix({x: {9: 1}})", "`remove[9]` is outside the family"),
    ("game.fix({0: 1})", "0 is no variable, family or name"),
    ("game.evaluate({z[0]: 1})", "`remove[0]` belongs to another game"),
    ("game.evaluate(other.solve())", "the answer belongs to another game"),
    ("game.solve()[z[0]]", "`remove[0]` belongs to another game"),
    ("game.solve()['remove']", "an answer takes a variable"),
    ("game['nothing']", "no variable, row or family is called 'nothing'"),
]


@pytest.mark.parametrize(("statement", "words"), MISTAKES, ids=[it[0] for it in MISTAKES])
def test_a_mistake_is_named_and_changes_nothing(statement, words):
    game, other = games.small_knapsack(), games.small_knapsack()
    scope = {"aib": aib, "np": np, "inf": inf, "nan": nan, "game": game, "other": other}
    scope |= {"L": game.leader, "F": game.follower, "z": other["remove"]}
    with pytest.raises(aib.Error) as caught:
        exec(statement, scope | {"x": game["remove"], "y": game["pack"]})  # noqa: S102
    assert words in str(caught.value) and not isinstance(caught.value, aib.InternalError)
    for each in (game, other):
        each.follower.add(each["pack"][3] <= each.follower.add_var(name="r"), name="s")
    assert str(game) == str(other) and game.solve().value == 9
    assert gc.isenabled()


def test_a_constant_objective_can_be_meant():
    for objective, value in [(0, 0), (aib.quicksum([5]), 5)]:
        model = aib.Model()
        model.add_var(ub=1)
        model.minimize(objective)
        assert model.solve().value == value


def test_names_from_other_libraries_get_a_hint():
    game = games.small_knapsack()
    y, answer = game["pack"], game.solve()
    for owner, name, words in [
        (game, "addVars", "`add_vars(...)` on `game.leader`"),
        (game, "add_vars", "`add_vars(...)` on `game.leader`"),
        (game, "optimize", "solve()"),
        (game.leader, "addConstr", "`add(...)`"),
        (aib.Model(), "setObjective", "`maximize(...)`"),
        (y[0], "X", "answer[...]"),
        (y.sum(), "value", "answer[...]"),
        (y, "X", "answer[...]"),
        (answer, "objVal", "`answer.value`"),
    ]:
        with pytest.raises(AttributeError) as caught:
            getattr(owner, name)
        assert words in str(caught.value)
        with pytest.raises(AttributeError, match="object has no attribute 'typo'$"):
            owner.typo  # noqa: B018


@pytest.mark.parametrize("vtype", ["continuous", "integer"])
@pytest.mark.parametrize(("sign", "side"), [(1, "above"), (-1, "below")])
def test_a_forgotten_bound_is_named(solver, vtype, sign, side):
    game = aib.Game()
    x = game.leader.add_var(vtype="binary")
    z = game.follower.add_var(lb=None, vtype=vtype, name="z")
    game.follower.maximize(sign * z)
    game.follower.add(sign * z >= x)
    game.leader.add(sign * z <= 5)
    answer = game.solve(solver=solver)
    (warning,) = answer.warnings
    assert answer.status == "infeasible" and "`z`" in warning and warning.endswith(side)


def test_a_follower_that_may_be_bounded_is_not_blamed():
    for state in [
        lambda F, x, z: (F.maximize(z), F.add(z <= 3)),
        lambda F, x, z: (F.maximize(z), F.add(x * z <= 3)),
        lambda F, x, z: F.maximize(x * z),
        lambda F, x, z: F.minimize(z),
    ]:
        game = aib.Game()
        x = game.leader.add_var(vtype="binary")
        state(game.follower, x, game.follower.add_var())
        game.leader.add(x >= 2)
        answer = game.solve()
        assert (answer.status, answer.warnings) == ("infeasible", [])
        assert "conflict()" in repr(answer)


def test_a_missing_key_is_a_key_error():
    with pytest.raises(KeyError):
        games.small_knapsack()["pack"][9]


def test_rules_about_the_whole_game_are_checked_as_it_grows():
    market, plants = games.bidding(1, 4, 4, 20, [(2, 3), (9, 4)], [5]), games.robust_location()
    price, send = market["price"][0], plants["send"][0, 0]
    before = str(market), str(plants)
    for words, call in [
        ("cannot stand in the follower's row `r`", lambda: market.follower.add(price <= 1, "r")),
        ("cannot stand in the follower's objective", lambda: market.follower.minimize(price)),
        ("`r` is integer", lambda: market.follower.add_var(vtype="binary", name="r")),
        ("a leader with an objective states its costs", lambda: market.leader.cost(price)),
        ("in `r`: `send.0,0.` is the recourse's", lambda: plants.follower.add(send <= 1, "r")),
        ("the leader cannot use it", lambda: plants.leader.cost(send)),
        ("the recourse holds the one objective", lambda: plants.follower.maximize(0)),
        ("a recourse has no duals", lambda: plants.leader.dual_of(plants["limit"])),
    ]:
        with pytest.raises(aib.ModelError, match=words):
            call()
    assert (str(market), str(plants)) == before


def test_a_recourse_brings_rules_for_earlier_rows():
    game = aib.Game()
    game.leader.add(game.follower.add_var(name="y") <= 1, name="early")
    with pytest.raises(aib.ModelError, match="in `early`: `y` is the follower's"):
        game.recourse.add_var()


def test_what_is_missing_can_be_added_after_the_error():
    game = aib.Game()
    y = game.follower.add_var(ub=3)
    with pytest.raises(aib.ModelError, match="in `the follower`: it has no objective"):
        game.solve()
    game.follower.maximize(y)
    assert game.solve().value == 3


def test_what_two_copies_add_is_not_confused():
    game = games.small_knapsack()
    twin = game.copy()
    game.leader.add_var(name="extra")
    with pytest.raises(aib.ModelError, match="`extra` belongs to another game"):
        game.leader.cost(twin.leader.add_var(name="extra"))
