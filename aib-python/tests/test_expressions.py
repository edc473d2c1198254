"""Expressions as values."""

import copy
import pickle
import threading
from decimal import Decimal
from fractions import Fraction

import pytest
from pytest import approx

import aib


@pytest.fixture
def x():
    return aib.Model().add_vars(3, name="x")


def test_operators_leave_their_operands_alone(x):
    first = x[0] + 1
    second = first
    second += x[1]
    second *= 2
    third = first - x[2]
    assert list(map(repr, [first, second, third])) == [
        "x[0] + 1",
        "2 x[0] + 2 x[1] + 2",
        "x[0] - x[2] + 1",
    ]


def test_terms_are_merged(x):
    expr = (x[0] + 2) * (3 - x[1]) + x[1] * x[0] / 4 - (+x[0]) ** 1
    terms = {tuple(sorted(it.name for it in each)): coef for coef, each in expr.terms()}
    assert terms == {("x[0]",): 2, ("x[0]", "x[1]"): -0.75, ("x[1]",): -2}
    assert expr.constant == 6


def test_any_number_is_a_coefficient(x):
    expr = Fraction(1, 2) * x[0] + x[1] * Decimal("1.5") + True * x[2] - 10**20
    assert repr(expr) == "0.5 x[0] + 1.5 x[1] + x[2] - 1e20"
    assert repr(aib.quicksum([]) + aib.quicksum([1, 2]) * x[0]) == "3 x[0]"
    assert repr(aib.quicksum(x)) == "x[0] + x[1] + x[2]"


def test_a_long_sum_needs_no_deep_stack():
    model, found = aib.Model(), []
    x = model.add_vars(100_000, ub=1, name="x")

    def work():
        grown = 0
        for var in x.values():
            grown = var - grown
        model.add(grown <= 1)
        found.extend(map(repr, [sum(x.values()), pickle.loads(pickle.dumps(grown))]))

    threading.stack_size(256 * 1024)
    try:
        thread = threading.Thread(target=work)
        thread.start()
    finally:
        threading.stack_size(0)
    thread.join()
    assert found[0].endswith("x[9] + (99989 more) + x[99999]")
    assert found[1].endswith("x[99990] + (99989 more) - x[0]")


def test_a_part_that_is_used_twice_is_read_once(x):
    wealth = x[0]
    for _ in range(200):
        wealth = wealth + 0.01 * wealth
    assert wealth.terms()[0][0] == approx(1.01**200)
    a, b = x[0] + 0, x[1] + 0
    for _ in range(70):
        a, b = b, a + b
    assert sorted(coef for coef, _ in b.terms()) == [190392490709135, 308061521170129]


def test_variables_are_keys(x):
    other = aib.Model().add_vars(3, name="x")
    worth = {var: key for key, var in x.items()} | {0: "zero", (x[0], x[1]): "pair"}
    assert worth[x[2]] == worth[copy.deepcopy(x[2])] == 2
    assert worth[x[0], x[1]] == "pair"
    assert x[1] in set(x.values()) and other[1] not in worth and x[0] + 1 not in worth
    assert x[0] not in [None, "x[0]"]


def test_a_variable_describes_itself():
    game = aib.Game()
    described = [
        game.leader.add_var(name="a"),
        game.follower.add_var(lb=None, ub=4, vtype="I", name="b"),
        game.recourse.add_vars(["k"], ub=7, vtype="binary", name="c")["k"],
    ]
    assert [(it.name, it.level, it.lb, it.ub, it.vtype) for it in described] == [
        ("a", "leader", 0, float("inf"), "continuous"),
        ("b", "follower", -float("inf"), 4, "integer"),
        ("c[k]", "recourse", 0, 1, "binary"),
    ]
    assert all(isinstance(it, aib.Var) and isinstance(2 * it, aib.Expr) for it in described)
