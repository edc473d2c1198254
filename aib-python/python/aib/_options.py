"""The options of a solve, named as the command's flags."""

from __future__ import annotations

import difflib
import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict

from . import _aib
from ._errors import ArgumentError, ArgumentTypeError
from ._progress import Progress

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Flag(Protocol):
    """A `threading.Event`, or anything like one."""

    def is_set(self) -> bool: ...


class SolverKeywords(TypedDict, total=False):
    """The keywords of anything that solves, but for `method`. See `Options`."""

    options: Options | None
    solver: str
    time_limit: float | None
    gap: float
    absolute_gap: float
    rounds: int | None
    threads: int | None
    rng_seed: int
    solver_option: Mapping[str, str | float]
    log: bool
    formulation: Literal["tight", "textbook"]
    big_m: float | None
    indicators: bool
    progress: bool | Callable[[Progress], object] | None
    cancel: Flag | None


class Keywords(SolverKeywords, total=False):
    """The keywords of a game's solve. See `Options`."""

    method: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Options:
    """Limits and settings. Whatever solves takes them as keywords, or together as `options=`.

    Keywords beside `options=` take precedence. Options pickle if `progress` and `cancel` do.

    Attributes:
        solver: highs, scip, gurobi, cplex, microlp, or the program cbc or glpk.
        time_limit: Seconds for each call, after which it returns the best answer so far.
        gap: The relative gap at which to stop.
        absolute_gap: The absolute gap at which to stop.
        rounds: A limit on a heuristic's rounds, which gives the same answer on every machine.
        threads: The most threads. By default a solver uses one, and aib's own work all cores.
        rng_seed: The seed of all random choices.
        solver_option: Options that go to the solver as they are, by its own names.
        log: Whether the solver writes its log to standard error.
        method: How to solve a game. `aib.influence` has methods of its own, and its own keyword.
        formulation: How products of a decision and a dual are linearized.
        big_m: The textbook formulation's one constant. By default the largest proved bound.
        indicators: Whether indicator constraints stand in where a dual has no bound.
        progress: Whether to show progress, or a function that is given each `Progress`.
            By default a solve of over a second shows it, in a terminal or a notebook.
        cancel: An event by which another thread stops the work, as Ctrl-C does.
    """

    solver: str = "highs"
    time_limit: float | None = None
    gap: float = 0.0
    absolute_gap: float = 0.0
    rounds: int | None = None
    threads: int | None = None
    rng_seed: int = 0
    solver_option: Mapping[str, str | float] = field(default_factory=dict, hash=False)
    log: bool = False
    method: str = "auto"
    formulation: Literal["tight", "textbook"] = "tight"
    big_m: float | None = None
    indicators: bool = False
    progress: bool | Callable[[Progress], object] | None = None
    cancel: Flag | None = None

    def __new__(cls, *arguments: object, **keywords: object) -> Self:
        if arguments:
            raise ArgumentTypeError("options are keywords, as in Options(time_limit=60)")
        for name in keywords:
            if name not in _CHECKS:
                raise ArgumentTypeError(f"there is no option `{name}`; {_advice(name)}")
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            object.__setattr__(self, name, check(name, getattr(self, name)))
        if self.big_m is not None and self.formulation != "textbook":
            raise ArgumentError('`big_m` belongs to formulation="textbook"')

    def replace(self, **keywords: Unpack[Keywords]) -> Options:
        """These options, with other values for some."""
        return of({"options": self, **keywords})

    def _raw(self) -> list[tuple[str, str]]:
        """The solver's own options, in the words of the command line."""
        return [
            (name, str(value).lower() if isinstance(value, bool) else str(value))
            for name, value in self.solver_option.items()
        ]

    def __repr__(self) -> str:
        default = vars(Options())
        given = (f"{name}={it!r}" for name, it in vars(self).items() if it != default[name])
        return f"Options({', '.join(given)})"


def of(keywords: Mapping[str, Any]) -> Options:
    """The options that the keywords of a call stand for."""
    given = dict(keywords)
    base = given.pop("options", None)
    if base is None:
        return Options(**given)
    if not isinstance(base, Options):
        raise _wrong_type("options", "an aib.Options", base)
    return Options(**{**vars(base), **given})


# What the options are called in Rust, gurobipy, Pyomo and scikit-learn.
_ELSEWHERE = {
    "seed": "rng_seed",
    "random_state": "rng_seed",
    "timeout": "time_limit",
    "mipgap": "gap",
    "mip_gap": "gap",
    "verbose": "log",
    "tee": "log",
    "n_jobs": "threads",
    "raw": "solver_option",
}


def _advice(name: str) -> str:
    names = [each.name for each in fields(Options)]
    close = difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.75)
    meant = _ELSEWHERE.get(name.lower(), close[0] if close else None)
    return f"did you mean `{meant}`?" if meant else f"the options are {', '.join(names)}"


_Check = Callable[[str, Any], object]


def _wrong_type(name: str, wanted: str, value: object) -> ArgumentTypeError:
    return ArgumentTypeError(f"`{name}` must be {wanted}, not {value!r}")


def _optional(check: _Check) -> _Check:
    return lambda name, value: None if value is None else check(name, value)


def _amount(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise _wrong_type(name, "a number", value)
    if value < 0 or not value < 1e308:
        raise ArgumentError(f"`{name}` must be a finite number of at least 0, not {value}")
    return float(value)


def _seconds(name: str, value: Any) -> float | None:
    return None if isinstance(value, float) and value == math.inf else _amount(name, value)


def _whole(least: int) -> _Check:
    def check(name: str, value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, numbers.Integral):
            raise _wrong_type(name, "a whole number", value)
        if not least <= int(value) < 2**64:
            raise ArgumentError(f"`{name}` must be from {least} to 2**64 - 1, not {value}")
        return int(value)

    return check


def _switch(name: str, value: Any) -> bool:
    if getattr(value, "ndim", 0) != 0 or value not in (False, True):
        raise _wrong_type(name, "True or False", value)
    return bool(value)


def _one_of(words: Callable[[], list[str]]) -> _Check:
    def check(name: str, value: Any) -> str:
        if not isinstance(value, str):
            raise _wrong_type(name, "a name", value)
        if value.lower() not in words():
            raise ArgumentError(f"there is no {name} `{value}`; choose from {', '.join(words())}")
        return value.lower()

    return check


def _settings(name: str, value: Any) -> dict[str, str | float]:
    if not isinstance(value, Mapping):
        raise _wrong_type(name, "a dict from the solver's own names to values", value)
    for key, setting in value.items():
        is_plain = isinstance(key, str) and isinstance(setting, (str, numbers.Real))
        if not (is_plain and f"{key}{setting}".isprintable()):
            raise _wrong_type(name, "a dict from names to words or numbers", {key: setting})
    return dict(value)


def _listener(name: str, value: Any) -> object:
    if not (isinstance(value, bool) or callable(value)):
        raise _wrong_type(name, "True, False or a function", value)
    return value


def _flag(name: str, value: Any) -> object:
    if not callable(getattr(value, "is_set", None)):
        raise _wrong_type(name, "a threading.Event", value)
    return value


_CHECKS: dict[str, _Check] = {
    "solver": _one_of(_aib.solver_names),
    "time_limit": _optional(_seconds),
    "gap": _amount,
    "absolute_gap": _amount,
    "rounds": _optional(_whole(0)),
    "threads": _optional(_whole(1)),
    "rng_seed": _whole(0),
    "solver_option": _settings,
    "log": _switch,
    "method": _one_of(_aib.method_names),
    "formulation": _one_of(lambda: ["tight", "textbook"]),
    "big_m": _optional(_amount),
    "indicators": _switch,
    "progress": _optional(_listener),
    "cancel": _optional(_flag),
}
