"""Gurobi, through `gurobipy`."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Iterator
from typing import Any

import gurobipy
from gurobipy import GRB

from .._errors import ArgumentError, SolverError
from .problem import News, Outcome, Problem

# The statuses that say nothing of the optimum beyond a point and a bound, by their names, since
# not every release has all.
_LIMITS = {
    getattr(GRB, name, None)
    for name in (
        "INTERRUPTED",
        "ITERATION_LIMIT",
        "MEM_LIMIT",
        "NODE_LIMIT",
        "SOLUTION_LIMIT",
        "TIME_LIMIT",
        "USER_OBJ_LIMIT",
        "WORK_LIMIT",
    )
}


class Session:
    name = "Gurobi"

    def __init__(self, has_audience: bool) -> None:
        self.has_audience = has_audience
        self._idle: list[Any] = []

    def job(self, problem: Problem) -> Job:
        return Job(self, problem)

    @contextlib.contextmanager
    def environment(self) -> Iterator[Any]:
        """One serves one thread at a time, and starting one may ask a licence server."""
        try:
            environment = self._idle.pop()
        except IndexError:
            environment = _start_environment()
        try:
            yield environment
        finally:
            self._idle.append(environment)


class Job:
    def __init__(self, session: Session, problem: Problem) -> None:
        self.news: News = (None, None)
        self._session, self._problem = session, problem
        self._running: Any = None
        self._lock = threading.Lock()

    def solve(self) -> Outcome:
        problem = self._problem
        try:
            with (
                self._session.environment() as environment,
                gurobipy.Model(env=environment) as model,
            ):
                _configure(model, problem)
                columns = _load(model, problem)
                self._optimize(model)
                return _outcome(model, columns)
        except gurobipy.GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise problem.too_large("2,000 of each") from error
            raise

    def stop(self) -> None:
        with self._lock:
            if self._running is not None:
                self._running.terminate()

    def _optimize(self, model: Any) -> None:
        self._running = model
        try:
            model.optimize(
                self._listen if self._session.has_audience or self._problem.log else None
            )
        finally:
            with self._lock:
                self._running = None

    def _listen(self, model: Any, where: int) -> None:
        codes = GRB.Callback
        if where == codes.MIP:
            self.news = (model.cbGet(codes.MIP_OBJBST), model.cbGet(codes.MIP_OBJBND))
        elif where == codes.MESSAGE and self._problem.log:
            print(model.cbGet(codes.MSG_STRING), end="", file=sys.stderr)


def _start_environment() -> Any:
    environment = gurobipy.Env(empty=True)
    environment.setParam("OutputFlag", 0)
    # Gurobi takes Ctrl-C while an environment starts, and before release 14 while it solves. Two
    # threads at once leave its handler in place for good. Models inherit this setting.
    with contextlib.suppress(gurobipy.GurobiError):
        environment.setParam("GURO_PAR_NOSIGNALS", 1)
    environment.start()
    return environment


def _configure(model: Any, problem: Problem) -> None:
    settings = {
        "LogToConsole": 0,
        "OutputFlag": int(problem.log),
        "MIPGap": problem.gap,
        "MIPGapAbs": problem.absolute_gap,
        "Threads": problem.threads,
        "Seed": problem.seed,
        "TimeLimit": problem.seconds,
        "FeasibilityTol": problem.tolerance,
        "IntFeasTol": problem.tolerance,
    }
    for name, value in settings.items():
        if value is not None:
            model.setParam(name, value)
    for name, text in problem.raw:
        _set_raw(model, name, text)


def _set_raw(model: Any, name: str, text: str) -> None:
    """Gurobi itself would pass over an unknown name, and move a value into its range."""
    refusal = f"Gurobi refused the option `{name}` = {text}"
    known = {each.lower(): each for each in dir(GRB.Param) if not each.startswith("_")}
    if name.lower() not in known:
        raise ArgumentError(f"{refusal}: it has none of that name")
    try:
        name, kind, _, least, most, _ = model.getParamInfo(known[name.lower()])
        value = text if kind is str else kind({"true": "1", "false": "0"}.get(text, text))
        if kind is not str and not least <= value <= most:
            raise ValueError(f"it must be from {least} to {most}")
        model.setParam(name, value)
    except (ValueError, gurobipy.GurobiError) as error:
        raise ArgumentError(f"{refusal}: {error}") from error


def _load(model: Any, problem: Problem) -> list[Any]:
    family = model.addVars(
        len(problem.costs),
        lb=problem.lower,
        ub=problem.upper,
        obj=problem.costs,
        vtype=list(problem.kinds),
    )
    columns = list(family.values())
    model.ModelSense = GRB.MAXIMIZE if problem.maximize else GRB.MINIMIZE
    model.ObjCon = problem.constant
    for positions, coefs, relation, side, condition in problem.rows:
        terms = gurobipy.LinExpr(coefs, [columns[at] for at in positions])
        if condition is None:
            model.addLConstr(terms, relation, side)
        else:
            model.addGenConstrIndicator(columns[condition[0]], condition[1], terms, relation, side)
    for members in problem.sos1_sets:
        model.addSOS(GRB.SOS_TYPE1, [columns[at] for at in members])
    for at, value in problem.start:
        columns[at].Start = value
    return columns


def _outcome(model: Any, columns: list[Any]) -> Outcome:
    status = model.Status
    if status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD, GRB.CUTOFF) and _has_cutoff(model):
        return Outcome("limit")
    if status == GRB.INFEASIBLE:
        return Outcome("infeasible")
    if status in (GRB.INF_OR_UNBD, GRB.UNBOUNDED):
        return Outcome("infeasible or unbounded")
    if status not in (GRB.OPTIMAL, GRB.SUBOPTIMAL, *_LIMITS):
        cause = "numerical trouble" if status == GRB.NUMERIC else f"the status {status}"
        raise SolverError(f"it ended with {cause}")
    if status == GRB.OPTIMAL:
        bound = model.ObjBound if model.IsMIP else model.ObjVal
        return Outcome("solved", model.getAttr("X", columns), bound)
    # A simplex that is stopped is at some point, feasible or not.
    if not model.IsMIP:
        return Outcome("limit")
    values = model.getAttr("X", columns) if model.SolCount else None
    # One that is stopped in presolve has no bound to read.
    bound = getattr(model, "ObjBound", None) if status in _LIMITS else None
    return Outcome("limit", values, None if _has_cutoff(model) else bound)


def _has_cutoff(model: Any) -> bool:
    """A cutoff hides solutions, so that finding none proves nothing."""
    return bool(abs(model.Params.Cutoff) < GRB.INFINITY)
