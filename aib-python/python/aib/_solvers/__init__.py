"""The solvers that come as Python packages, and the list of all."""

from __future__ import annotations

import importlib
import importlib.util
import shutil

from .. import _aib
from .._errors import SolverError
from .problem import Session

# The solver's name, which is also that of its extra and of its module here, and its package.
_PACKAGES = {"gurobi": "gurobipy", "cplex": "cplex"}
_PROGRAMS = {"cbc": "cbc", "glpk": "glpsol", "gurobi": "gurobi_cl", "cplex": "cplex"}


def solvers() -> list[str]:
    """The names for `solver=` whose solvers are installed. A licence is not checked."""
    built_in = {name.lower() for name, _ in _aib.solver_versions()} | {"microlp"}
    return [
        name
        for name in _aib.solver_names()
        if name in built_in or _has_package(name) or _has_program(name)
    ]


def open_session(name: str, has_audience: bool) -> Session | None:
    """The way to the solver's package, or `None` if the solver is the extension's to find."""
    if _has_package(name):
        session: Session = importlib.import_module(f".{name}", __name__).Session(has_audience)
        return session
    if name in _PACKAGES and not _has_program(name):
        package = _PACKAGES[name]
        raise SolverError(f"its package is not installed; get it with `pip install {package}`")
    return None


def _has_package(name: str) -> bool:
    spec = importlib.util.find_spec(_PACKAGES[name]) if name in _PACKAGES else None
    # Any folder of that name would pass for a package without an origin.
    return spec is not None and spec.origin is not None


def _has_program(name: str) -> bool:
    return name in _PROGRAMS and shutil.which(_PROGRAMS[name]) is not None
