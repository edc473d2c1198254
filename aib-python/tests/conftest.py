import pytest

import aib


@pytest.fixture(params=[name for name in ("highs", "scip") if name in aib.solvers()])
def solver(request: pytest.FixtureRequest) -> str:
    """Each solver that the package carries."""
    return request.param
