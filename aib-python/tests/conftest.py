import signal

import pytest

import aib


@pytest.fixture(params=[name for name in ("highs", "scip") if name in aib.solvers()])
def solver(request: pytest.FixtureRequest) -> str:
    """Each solver that the package carries."""
    return request.param


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would the tests that send one, and their children.
    signal.signal(signal.SIGINT, signal.default_int_handler)
