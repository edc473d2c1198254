"""Long work: threads, processes, Ctrl-C and progress."""

import io
import itertools
import math
import multiprocessing
import os
import signal
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor

import joblib
import networkx as nx
import pytest
from samples import endless, interdiction

import aib
from aib import _watcher

# A test that fails ends after this many seconds.
PATIENCE = 60


@pytest.fixture(
    params=[name for name in aib.solvers() if name in ("highs", "scip", "gurobi", "cplex")]
)
def any_solver(request):
    return request.param


@pytest.fixture(autouse=True)
def fresh_keyboard(monkeypatch):
    monkeypatch.setattr(_watcher.Watcher, "_last_ctrl_c", -math.inf)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def once_there_is_a_point(action):
    """A callback for `progress=`, after which another Python thread does `action`."""
    timer = threading.Timer(0.01, action)

    def listen(progress):
        if progress.value is not None and timer.ident is None:
            timer.start()

    return listen


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


def test_ctrl_c_gives_the_best_answer_so_far(any_solver):
    reports = []
    listen = once_there_is_a_point(press_ctrl_c)
    answer = endless().solve(
        solver=any_solver, time_limit=PATIENCE, progress=lambda it: (reports.append(it), listen(it))
    )
    assert answer.status == "feasible" and reports[-1].seconds < PATIENCE
    assert answer.value <= min(it.value for it in reports if it.value is not None) + 1e-6
    # The solver has neither swallowed the signal nor left a handler of its own.
    assert _watcher.Watcher._last_ctrl_c > -math.inf
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_a_double_ctrl_c_ends_a_loop_of_solves(monkeypatch):
    monkeypatch.setattr(_watcher, "DOUBLE", 2 * PATIENCE)
    answers = []
    with pytest.raises(KeyboardInterrupt):
        for _ in range(2):
            listen = once_there_is_a_point(press_ctrl_c)
            answers.append(endless().solve(time_limit=PATIENCE, progress=listen))
    assert len(answers) == 1


def test_another_thread_runs_and_cancels(any_solver):
    stop, reports = threading.Event(), []
    listen = once_there_is_a_point(stop.set)
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(
            endless().solve,
            solver=any_solver,
            time_limit=PATIENCE,
            cancel=stop,
            progress=lambda it: (reports.append(it), listen(it)),
        ).result()
    assert answer.status == "feasible" and reports[-1].seconds < PATIENCE


def test_an_exception_of_the_callback_stops_the_work():
    with pytest.raises(ZeroDivisionError):
        endless().solve(time_limit=PATIENCE, progress=lambda _: 1 / 0)


def test_threads_solve_at_once(any_solver):
    games = [interdiction(seed, "continuous") for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        values = pool.map(lambda game: game.solve(solver=any_solver, method="milp").value, games)
        assert list(values) == [
            game.solve(solver=any_solver, method="milp").value for game in games
        ]
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_gurobi_environments_that_start_at_once_leave_ctrl_c_alone():
    gurobi = pytest.importorskip("aib._solvers.gurobi")

    def start(_):
        with gurobi.Session(False).environment():
            pass

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(start, range(200)))
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def solve_and_simulate(solver):
    """The simulation is the library's own parallel work."""
    graph = nx.karate_club_graph()
    attack = aib.influence.attack(graph, seeds=2, diffusion="ic", probability=0.1, samples=500)
    return interdiction(1).solve(solver=solver, method="milp").value, attack.value


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_child_process_solves_after_its_parent_did(start):
    solvers = [name for name in ("highs", "scip") if name in aib.solvers()]
    expected = [solve_and_simulate(name) for name in solvers]
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert pool.map_async(solve_and_simulate, solvers).get(PATIENCE) == expected


def test_joblib_returns_answers_and_errors():
    games = [interdiction(seed) for seed in range(3)]
    with joblib.Parallel(n_jobs=2, timeout=PATIENCE) as parallel:
        answers = parallel(joblib.delayed(game.solve)(options=aib.Options()) for game in games)
        assert [it.value for it in answers] == [game.solve().value for game in games]
        with pytest.raises(aib.UnsupportedError):
            parallel([joblib.delayed(games[0].solve)(method="kkt")])


def solve_until(condition, **options):
    cancel = types.SimpleNamespace(is_set=condition)
    return endless().solve(time_limit=PATIENCE, cancel=cancel, **options)


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(_watcher, "QUIET", 0.0)


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_shows_progress_and_is_left_clean(eager, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    solve_until(lambda: "best" in terminal.getvalue())
    *_, shown, wiped, rest = terminal.getvalue().split("\r")
    assert "solving, best" in shown and wiped == " " * len(shown.rstrip()) and not rest


def test_a_notebook_shows_progress_in_one_place(eager):
    from jupyter_client.manager import run_kernel

    code = """
import aib._watcher, samples, types
aib._watcher.QUIET = 0
answers = iter([False] * 15)
samples.endless().solve(cancel=types.SimpleNamespace(is_set=lambda: next(answers, True)));
"""
    messages = []
    with run_kernel(cwd=os.path.dirname(__file__)) as kernel:
        reply = kernel.execute_interactive(code, timeout=PATIENCE, output_hook=messages.append)
    assert reply["content"]["status"] == "ok", reply
    shown = [it for it in messages if it["msg_type"].endswith("display_data")]
    assert [it["msg_type"] for it in shown[:2]] == ["display_data", "update_display_data"]
    texts = [it["content"]["data"]["text/plain"] for it in shown]
    assert "solving" in texts[0] and texts[-1] == ""


@pytest.mark.parametrize("progress", [None, False, True])
def test_a_pipe_gets_progress_only_on_request(eager, capfd, progress):
    ticks = itertools.count()
    solve_until(lambda: next(ticks) > 2, progress=progress)
    assert capfd.readouterr() == ("", "0s solving\n" if progress else "")
