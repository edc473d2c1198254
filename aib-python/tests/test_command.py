"""`python -m aib` is the binary, whose own tests are in aib-cli."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from samples import endless, interdiction

KARATE = Path(__file__).parents[2] / "aib-examples/data/karate.txt"
PYTHON = [sys.executable, "-m", "aib"]


def start(command, *arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen([*command, *arguments], **streams)


def ending(child):
    return *child.communicate(timeout=60), child.returncode


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["completions", "bash"], 0),
        (["block", "--help"], 0),
        (["generate", "ws", "--nodes", "20"], 0),
        (["block", KARATE], 2),
        (["solve", b"no \xff such.lp"], 2),
    ],
)
def test_it_prints_and_exits_as_the_binary(arguments, status):
    ours = ending(start(PYTHON, *arguments))
    assert ours == ending(start([os.environ["AIB_BINARY"]], *arguments)) and ours[2] == status


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    child = start(PYTHON, "generate", "ws", "--nodes", "20", stdout=writer)
    os.close(writer)
    assert ending(child) == (None, b"", 1)


def test_ctrl_c_while_reading_is_status_130(tmp_path):
    os.mkfifo(pipe := tmp_path / "graph.txt")
    child = start(PYTHON, "attack", pipe, "--seeds", "1")
    with pipe.open("w"):
        child.send_signal(signal.SIGINT)
        _, errors, status = ending(child)
    assert status == 130 and b"Ctrl-C stopped" in errors and b"Traceback" not in errors


@pytest.mark.parametrize(("name", "sign"), [("highs", b"BestSol"), ("gurobi", b"Incumbent")])
def test_ctrl_c_while_solving_gives_the_answer_so_far(tmp_path, name, sign):
    endless().write(model := tmp_path / "model.lp")
    child = start(
        PYTHON, "solve", model, "--solver", name, "--log", "--json", "--time-limit", "600"
    )
    assert any(sign in line for line in child.stderr)
    child.send_signal(signal.SIGINT)
    printed, errors, status = ending(child)
    assert (json.loads(printed)["status"], status) in [("feasible", 0), ("unknown", 1)]
    assert b"Traceback" not in errors


def test_it_solves_through_a_package(tmp_path):
    game = interdiction(0, "continuous")
    game.reformulate().write(model := tmp_path / "model.lp")
    printed, _, status = ending(start(PYTHON, "solve", model, "--solver", "cplex", "--json"))
    assert (json.loads(printed)["value"], status) == (pytest.approx(game.solve().value), 0)


def test_the_package_needs_nothing_but_python():
    only_aib = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1] / "python")}
    code = "import aib; assert aib.Model().solve().status == 'optimal'"
    assert ending(start([sys.executable, "-S", "-c", code], env=only_aib)) == (b"", b"", 0)
