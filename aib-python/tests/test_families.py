"""Keys, and data by key or in order."""

import datetime
import warnings
from collections import defaultdict, namedtuple
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from pytest import approx

import aib


@dataclass(frozen=True)
class Town:
    name: str


class Nameless:
    def __str__(self):
        return "?"


def shown(family):
    return {key: repr(member) for key, member in family.items()}


def test_any_keys_stay_distinct_through_a_file(tmp_path):
    keys = [1, "1", "1#2", (1, 2), "1,2", ((1,), 2), frozenset("ba"), datetime.date(2024, 2, 29)]
    keys += [Town("Oslo"), Nameless(), Nameless(), np.int64(7), None, 2.5, "", (), "a b\n\ud800"]
    keys += [namedtuple("Arc", "tail head")("s", np.int32(3))]
    model = aib.Model()
    x = model.add_vars(keys, name="x")
    model.add({key: x[key] <= at for at, key in enumerate(keys)}, name="cap")
    model.maximize(x.sum())
    assert model.solve()[x] == {key: at for at, key in enumerate(keys)}
    labels = ["1", "1#3", "1#2", "1,2", "1,2#2", "1,2#3", "{a,b}", "2024-02-29"]
    assert list(model.vars)[:8] == [f"x[{label}]" for label in labels]
    assert (x[7].name, x["s", 3].name) == ("x[7]", "x[s,3]")
    model.write(tmp_path / "model.lp")
    assert list(aib.read(tmp_path / "model.lp").solve().values.values()) == list(range(len(keys)))


def test_objects_are_named_without_their_addresses():
    class Plain:
        pass

    @dataclass(frozen=True)
    class Box:
        content: object

    model = aib.Model()
    keys = [Town("Oslo"), Nameless(), Plain(), Plain(), (Plain(), 1), Box(Plain()), shown]
    x = model.add_vars([*keys, "<a at 0x1>"], name="x")
    names = [var.name for var in x.values()]
    assert names[:5] == ["x[Oslo]", "x[?]", "x[Plain]", "x[Plain#2]", "x[Plain,1]"]
    assert names[5].endswith("Box(content=Plain)]")
    assert names[6:] == ["x[<function shown>]", "x[<a at 0x1>]"]
    assert "0x" not in repr(x)


def test_a_value_that_no_key_holds_gets_a_warning():
    model = aib.Model()
    y, flow = model.add_vars(3, name="y"), model.add_vars([("s", "a"), ("a", "t")], name="f")
    with pytest.warns(UserWarning, match="no key of the family `y` holds `7`"):
        y.sum(7)
    with pytest.warns(UserWarning, match="no key of the family `f` holds `typo`"):
        flow.sum("*", "typo")
    with pytest.raises(aib.ArgumentError, match="no key of the family `f` has 1 part"):
        flow.sum("s")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        empty = [flow.sum("*", "s"), flow.sum("s", "t"), aib.quicksum(flow.select("*", "far"))]
    assert list(map(repr, empty)) == ["0"] * 3


def test_a_function_takes_the_key_or_its_parts():
    x = aib.Model().add_vars([(1, 2)], [3, 4], name="x")
    for cost in (
        lambda key: key[0][1] * key[1],
        lambda key, two=2: two * key[1],
        lambda arc, t: arc[1] * t,
        lambda u, v, t: v * t,
    ):
        assert repr(x @ cost) == "6 x[1,2,3] + 8 x[1,2,4]"


def test_counts_and_products():
    model = aib.Model()
    assert list(model.add_vars(np.int64(2), "ab")) == [(0, "a"), (0, "b"), (1, "a"), (1, "b")]
    assert not model.add_vars(0) and repr(model.add_vars([]).sum("*", 1)) == "0"
    flow = model.add_vars([("s", "a"), ("a", "t"), ("s", "t")], (t for t in range(2)), name="f")
    assert flow["s", "a", 1] is flow[("s", "a"), 1]
    assert repr(flow.sum("s", "*", 0)) == "f[s,a,0] + f[s,t,0]"
    assert repr(flow.sum(("a", "t"), "*")) == "f[a,t,0] + f[a,t,1]"
    assert flow.select("t", "*", "*") == []
    with pytest.raises(aib.ArgumentError, match="no key of the family `f` has 4 parts"):
        flow.sum("*", "*", "*", 0)


def test_bounds_by_key_and_in_order():
    table = pd.DataFrame([[4, 3], [2, 1]], index=["b", "a"], columns=[1, 0])
    by_key = {("a", 0): 1, ("a", 1): 2, ("b", 0): 3, ("b", 1): 4, ("c", 0): 5}
    grid = np.arange(1, 5).reshape(2, 2)
    for ub in (table, table.stack(), by_key, by_key.get, grid, grid.tolist(), range(1, 5)):
        assert [it.ub for it in aib.Model().add_vars("ab", 2, ub=ub).values()] == [1, 2, 3, 4]
    lb = defaultdict(lambda: None, a=np.float32(0.5))
    assert [it.lb for it in aib.Model().add_vars("ab", lb=lb).values()] == [0.5, -np.inf]


@pytest.mark.parametrize("two", [np.float64(2), np.float32(2), np.uint8(2), np.array(2)])
def test_numpy_numbers_on_either_side(two):
    x = aib.Model().add_vars(1, name="x")
    for var in (x, x[0]):
        made = [two * var, var * two, two - var, var / two, two >= var, two == var, var + two]
        assert [repr(it[0] if var is x else it) for it in made] == [
            *["2 x[0]"] * 2,
            *["-x[0] + 2", "0.5 x[0]", "x[0] <= 2", "x[0] == 2", "x[0] + 2"],
        ]


@pytest.mark.parametrize(
    "data", [[2, 3], np.array([2, 3]), pd.Series({"b": 3, "c": 9, "a": 2}), {"b": 3, "a": 2}]
)
def test_data_on_either_side_of_a_family(data):
    x = aib.Model().add_vars("ab", name="x")
    assert shown(data * x) == shown(x * data) == {"a": "2 x[a]", "b": "3 x[b]"}
    assert shown(data >= x) == shown(x <= data) == {"a": "x[a] <= 2", "b": "x[b] <= 3"}
    assert shown(data - x) == {"a": "-x[a] + 2", "b": "-x[b] + 3"}
    assert shown(aib.between(-1, x / data, data))["b"] == "-1 <= 0.3333333333333333 x[b] <= 3"
    for total in (data @ x, x @ data, x.prod(data), np.dot(x, data), np.sum(data * x)):
        assert {var.name: coef for coef, (var,) in total.terms()} == {"x[a]": 2, "x[b]": 3}


def test_data_beside_one_variable():
    y = aib.Model().add_var(name="y")
    assert shown(np.array([2]) * y) == {0: "2 y"}
    assert shown(pd.Series({"a": 2, "b": 3}) <= y) == {"a": "y >= 2", "b": "y >= 3"}


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_a_linear_program_in_matrices(kind):
    # Hillier and Lieberman's Wyndor Glass.
    matrix, limits = kind([[1, 0], [0, 2], [3, 2]]), np.array([4, 12, 18])
    model = aib.Model()
    x = model.add_vars(2, name="x")
    model.maximize(np.array([3, 5]) @ x)
    model.add(matrix @ x <= limits, name="plant")
    assert shown(x @ matrix.T) == shown(matrix @ x)
    assert model.solve()[x] == approx({0: 2, 1: 6})


def test_tables_and_series_of_variables():
    model = aib.Model()
    x = model.add_vars("ab", ub=[1, 2], name="x")
    table = pd.DataFrame({"iron": {"b": 1, "a": 2}, "zinc": {"b": 0, "a": 5}})
    assert shown(x @ table) == {"iron": "2 x[a] + x[b]", "zinc": "5 x[a]"}
    model.maximize((pd.Series({"b": 3, "a": 1}) * pd.Series(x)).sum())
    assert model.solve().value == 7
    assert model.solve()[np.array(list(x.values()))] == [1, 2]


def test_data_that_does_not_fit():
    model = aib.Model()
    x, y = model.add_vars("a", name="x"), model.add_vars("ab", name="y")
    grid = model.add_vars(2, 3, name="g")
    for words, call in [
        (r"in `y\[b\]`: the data has no key b", lambda: y * {"a": 1}),
        (r"in `y\[b\]`: the data has no key b", lambda: pd.Series({"a": 1}) @ y),
        (r"in `y\[b\]`: the data has no key b", lambda: x + y),
        (r"in `y\[b\]`: the data has no key b", lambda: y <= x),
        (r"in `y\[a\]`: the data has this key twice", lambda: y * pd.Series([1, 2], ["a", "a"])),
        ("in `y`: the data has 3 values for 2 keys", lambda: np.ones(3) @ y),
        ("in `g`: the data has 3 x 2 values for 2 x 3 keys", lambda: grid * np.ones((3, 2))),
        ("differ in length", lambda: grid * [[1, 2, 3, 4], [5, 6]]),
        ("3 entries in a line for 2 keys", lambda: np.ones((2, 3)) @ y),
        ("a set has no order", lambda: y * {1, 2}),
        (r"write `y @ table.T`", lambda: pd.DataFrame([[1, 2]], columns=["a", "b"]) @ y),
        ("numpy.cumsum takes no family", lambda: np.cumsum(y)),
        (r"None beside `y\[b\]` is not a number", lambda: y * [1, None]),
        ("the family `y` cannot change", lambda: y.update(c=1)),
    ]:
        with pytest.raises(aib.Error, match=words):
            call()
