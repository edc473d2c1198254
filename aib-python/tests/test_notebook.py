"""The notebook runs in a real kernel, and its variant has the value that enumeration gives."""

import itertools
from pathlib import Path

import nbclient
import nbformat
import networkx as nx

NOTEBOOK = Path(__file__).parents[1] / "examples" / "defence.ipynb"


def best_warning():
    graph = nx.florentine_families_graph()
    # Each family costs at least 2, so the purse pays three at most.
    choices = (it for size in range(4) for it in itertools.combinations(graph, size))
    paid = (it for it in choices if sum(1 + graph.degree[v] for v in it) <= 7)
    heard = [{u for v in it for u in (v, *graph[v])} for it in paid]
    warnings = itertools.combinations(graph, 2)
    return min(max(len(it.difference(warned)) for it in heard) for warned in warnings)


def test_the_notebook_is_stored_without_outputs_and_runs(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    last = "print(answer.status, round(answer.value, 6), guess.value > answer.value + 0.5)"
    notebook.cells.append(nbformat.v4.new_code_cell(last))
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=120)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("image/svg+xml"), kinds.count("text/latex")) == (3, 1)
    assert [it.text for it in outputs if it.get("name") == "stderr"] == []
    assert outputs[-1].text == f"optimal {best_warning():.1f} True\n"
