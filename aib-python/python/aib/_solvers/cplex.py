"""CPLEX, through `cplex`."""

from __future__ import annotations

import contextlib
import functools
import sys
import threading
from typing import Any

import cplex
from cplex.exceptions import CplexError, CplexSolverError, error_codes

from .._errors import ArgumentError, SolverError
from .problem import News, Outcome, Problem

_RELATIONS = {"<": "L", "=": "E", ">": "G"}
_solving = threading.local()


def _keep_ctrl_c() -> None:
    """Keeps CPLEX from taking Ctrl-C on aib's threads. Elsewhere it does as before.

    It would stop only the one solve that is running, and two solves at once can leave its handler
    in place for good.
    """
    internals = cplex._internal._procedural
    original = getattr(internals, "SigIntHandler", None)
    if original is not None:
        internals.SigIntHandler = lambda: (
            contextlib.nullcontext() if getattr(_solving, "is_ours", False) else original()
        )


_keep_ctrl_c()


class Session:
    name = "CPLEX"

    def __init__(self, has_audience: bool) -> None:
        self._has_audience = has_audience

    def job(self, problem: Problem) -> Job:
        return Job(problem, self._has_audience)


class Job:
    def __init__(self, problem: Problem, has_audience: bool) -> None:
        self.news: News = (None, None)
        self._problem, self._has_audience = problem, has_audience
        self._aborter = cplex.Aborter()

    def solve(self) -> Outcome:
        _solving.is_ours = True
        problem = self._problem
        try:
            with cplex.Cplex() as model:
                _configure(model, problem)
                _load(model, problem)
                model.use_aborter(self._aborter)
                if self._has_audience and _is_mixed(model):
                    model.register_callback(_Listener).job = self
                model.solve()
                return _outcome(model)
        except CplexSolverError as error:
            if error.args[2] == error_codes.CPXERR_RESTRICTED_VERSION:
                raise problem.too_large("1,000 of each") from error
            raise SolverError(str(error).strip()) from error

    def stop(self) -> None:
        self._aborter.abort()


class _Listener(cplex.callbacks.MIPInfoCallback):  # type: ignore[misc]
    job: Job

    def __call__(self) -> None:
        value = self.get_incumbent_objective_value() if self.has_incumbent() else None
        self.job.news = (value, self.get_best_objective_value())


def _configure(model: Any, problem: Problem) -> None:
    log = sys.stderr if problem.log else None
    for kind in ("log", "results", "warning", "error"):
        getattr(model, f"set_{kind}_stream")(log)
    settings = {
        "mip tolerances mipgap": min(problem.gap, 1.0),
        "mip tolerances absmipgap": problem.absolute_gap,
        "threads": problem.threads,
        "randomseed": problem.seed,
        "timelimit": problem.seconds,
        "simplex tolerances feasibility": problem.tolerance,
        "mip tolerances integrality": problem.tolerance,
    }
    for name, value in settings.items():
        if value is not None:
            _parameter(model, name).set(value)
    for name, text in problem.raw:
        refusal = f"CPLEX refused the option `{name}` = {text}"
        try:
            parameter = _parameter(model, name)
            kind = parameter.type()
            parameter.set(
                text if kind is str else kind({"true": "1", "false": "0"}.get(text, text))
            )
        except AttributeError as error:
            raise ArgumentError(f"{refusal}: it has none of that name") from error
        except (ValueError, OverflowError, CplexError) as error:
            raise ArgumentError(f"{refusal}: {str(error).strip()}") from error


def _parameter(model: Any, name: str) -> Any:
    """That of a path such as `mip limits nodes` or `mip.limits.nodes`."""
    return functools.reduce(getattr, name.replace(".", " ").split(), model.parameters)


def _load(model: Any, problem: Problem) -> None:
    model.variables.add(
        obj=problem.costs,
        lb=[max(bound, -cplex.infinity) for bound in problem.lower],
        ub=[min(bound, cplex.infinity) for bound in problem.upper],
        # Any types at all would make it a mixed-integer model.
        types=problem.kinds if problem.kinds.strip("C") else "",
    )
    senses = model.objective.sense
    model.objective.set_sense(senses.maximize if problem.maximize else senses.minimize)
    model.objective.set_offset(problem.constant)
    plain = [row for row in problem.rows if row[4] is None]
    model.linear_constraints.add(
        lin_expr=[[row[0], row[1]] for row in plain],
        senses=[_RELATIONS[row[2]] for row in plain],
        rhs=[row[3] for row in plain],
    )
    for columns, coefs, relation, side, condition in problem.rows:
        if condition is not None:
            model.indicator_constraints.add(
                [columns, coefs], _RELATIONS[relation], side, condition[0], int(not condition[1])
            )
    for members in problem.sos1_sets:
        model.SOS.add("1", [members, [1.0 + place for place in range(len(members))]])
    if problem.start:
        columns, values = [at for at, _ in problem.start], [value for _, value in problem.start]
        model.MIP_starts.add([columns, values], model.MIP_starts.effort_level.solve_MIP)


def _is_mixed(model: Any) -> bool:
    return bool(model.get_problem_type() == model.problem_type.MILP)


def _outcome(model: Any) -> Outcome:
    solution = model.solution
    status = solution.status[solution.get_status()]
    if status in ("optimal", "MIP_optimal", "optimal_tolerance"):
        is_mixed = _is_mixed(model)
        bound = solution.MIP.get_best_objective() if is_mixed else solution.get_objective_value()
        return Outcome("solved", solution.get_values(), bound)
    if status in ("infeasible", "MIP_infeasible"):
        return Outcome("limit" if _has_cutoff(model) else "infeasible")
    if status.removeprefix("MIP_") in ("unbounded", "infeasible_or_unbounded"):
        return Outcome("limit" if _has_cutoff(model) else "infeasible or unbounded")
    is_doubtful = status in ("optimal_infeasible", "MIP_optimal_infeasible", "num_best")
    if not (is_doubtful or "limit" in status or "abort" in status):
        raise SolverError(f"it ended with the status: {solution.get_status_string()}")
    # A simplex that is stopped is at some point, feasible or not.
    if is_doubtful or not _is_mixed(model):
        return Outcome("limit")
    values = solution.get_values() if solution.is_primal_feasible() else None
    return Outcome(
        "limit", values, None if _has_cutoff(model) else solution.MIP.get_best_objective()
    )


def _has_cutoff(model: Any) -> bool:
    """A cutoff hides solutions, so that finding none proves nothing."""
    tolerances = model.parameters.mip.tolerances
    return any(it.get() != it.default() for it in (tolerances.lowercutoff, tolerances.uppercutoff))
