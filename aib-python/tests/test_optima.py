"""Answers against enumeration and published optima."""

import random
from itertools import product

import games
import pytest
from pytest import approx

import aib


@pytest.mark.parametrize("seed", range(6))
def test_knapsack_interdiction_agrees_with_enumeration(solver, seed):
    rng = random.Random(seed)
    profit, weight, cost = ([rng.randint(1, 9) for _ in range(6)] for _ in range(3))
    game = games.knapsack(profit, weight, 14, cost, 9)
    open_ = [it for it in games.subsets(range(6), 6) if sum(cost[i] for i in it) <= 9]
    best = min(games.best_packing(profit, weight, 14, it) for it in open_)
    answer = game.solve(solver=solver)
    assert (answer.status, answer.value, answer.bound) == ("optimal", approx(best), approx(best))
    assert games.best_packing(profit, weight, 14, answer.chosen(game["remove"])) == best
    assert answer[profit @ game["pack"]] == approx(best)


@pytest.mark.parametrize("seed", range(12))
def test_general_games_with_products_agree_with_enumeration(seed):
    """The same functions state the game, given variables, and enumerate it, given numbers."""
    rng = random.Random(seed)

    def function():
        a, b, c, d, e, f = (rng.randint(-4, 4) for _ in range(6))
        return lambda x, y: (a * x[0] - b) * (y[0] + c * y[1]) - (d * y[1] - x[1] * e) / 2 + f

    leads, follows, row, coupling = (function() for _ in range(4))
    game = aib.Game()
    x = game.leader.add_vars(2, vtype="binary")
    y = game.follower.add_vars(2, lb=-1, ub=[1, 2], vtype="integer")
    game.leader.maximize(leads(x, y))
    game.leader.add(coupling(x, y) >= -6)
    game.follower.minimize(follows(x, y))
    game.follower.add(aib.between(-5, row(x, y), 3))

    values = []
    for xs in product([0, 1], repeat=2):
        allowed = [ys for ys in product(range(-1, 2), range(-1, 3)) if -5 <= row(xs, ys) <= 3]
        least = min((follows(xs, ys) for ys in allowed), default=None)
        best = [ys for ys in allowed if follows(xs, ys) == least]
        values += [leads(xs, ys) for ys in best if coupling(xs, ys) >= -6]
    answer = game.solve()
    assert answer.status == ("optimal" if values else "infeasible")
    assert answer.value == (approx(max(values)) if values else None)


def test_moore_and_bard(solver):
    answer = games.moore_and_bard().solve(solver=solver)
    assert (answer.status, answer.value, answer.values) == ("optimal", -22, {"x": 2, "y": 2})


def test_three_levels_have_their_published_optimum(solver):
    answer = games.robust_location().solve(solver=solver)
    assert (answer.status, answer.value) == ("optimal", approx(33_680))


def test_holding_back_lifts_the_price(solver):
    # Four units would fetch 2 each. Two leave the dear rival to set the price.
    game = games.bidding(1, 4, 4, 20, [(2, 3), (9, 4)], [5])
    answer = game.solve(solver=solver)
    assert (answer.status, answer.value) == ("optimal", approx(16))
    assert answer[[game["price"][0], game["sold"][0]]] == approx([9, 2])


@pytest.mark.parametrize("is_turned", [False, True])
def test_the_side_of_a_row_decides_the_sign_of_its_dual(is_turned):
    game = aib.Game()
    need = game.leader.add_var(lb=1, ub=2)
    a, b = game.follower.add_vars(2).values()
    game.follower.minimize(3 * a + 5 * b)
    price = game.leader.dual_of(game.follower.add(need == a + b if is_turned else a + b == need))
    game.leader.minimize(need)
    assert game.solve()[price] == approx(-3 if is_turned else 3)


def test_a_cost_counts_against_the_leader():
    worth, price = [4, 7, 5], [1, 7.5, 2]
    game = aib.Game()
    guard, raid = game.leader.add_vars(3, vtype="binary"), game.follower.add_vars(3, ub=1)
    game.leader.cost(price @ guard)
    game.follower.maximize((worth * (1 - guard)) @ raid)
    crews = game.follower.add(raid.sum() <= 2)

    def loss(guarded):
        loot = sorted(worth[s] for s in range(3) if s not in guarded)[-2:]
        return sum(loot) + sum(price[s] for s in guarded)

    answer = game.solve(method="milp")
    assert answer.value == approx(min(map(loss, games.subsets(range(3), 3))))
    assert answer.method == "milp"
    # Two crews have one site to raid, so a third is worth nothing.
    assert answer.dual(crews) == approx(0)


def test_a_single_level_model_and_its_relaxation(solver):
    model = aib.Model()
    pack = model.add_vars(4, vtype="binary", name="pack")
    model.maximize(games.PROFIT @ pack)
    model.add(games.WEIGHT @ pack <= 11)
    best = games.best_packing(games.PROFIT, games.WEIGHT, 11, [])
    assert model.solve(solver=solver).value == approx(best)
    assert model.relaxed().solve(solver=solver)[pack] == approx({0: 1, 1: 0.8, 2: 0, 3: 0})
    assert model.fix({pack[0]: 0}).solve(solver=solver).value == approx(13)


def test_an_assumed_bound_makes_the_answer_approximate():
    with pytest.raises(aib.UnsupportedError, match="no bound is proved for the dual of `first`"):
        games.unproved().reformulate()
    model = games.unproved(dual_bound=10).reformulate()
    answer = model.solve()
    # With x = 1 the rows leave y = 38/29 and z = 23/29.
    assert (answer.status, answer.value) == ("approximate", approx(61 / 29))
    assert not model.is_exact and model.warnings and answer.warnings
