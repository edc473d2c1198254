"""Where a family meets a matrix of NumPy, SciPy or pandas."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from ._aib import Expr, quicksum
from ._data import per_key
from ._errors import ArgumentTypeError, ModelError


def matrix_times(matrix: Any, name: str, family: Mapping[Any, Any]) -> dict[Any, Expr]:
    """For each row of a matrix, the sum of its entries times the members."""
    members = list(family.values())

    def total(entries: Any) -> Expr:
        return quicksum([entry * members[at] for at, entry in entries if entry != 0])

    if hasattr(matrix, "iterrows"):
        if matrix.index.has_duplicates:
            raise ModelError(f"in `{name}`: the table has a label twice")
        return {key: total(enumerate(per_key(name, row, family))) for key, row in matrix.iterrows()}
    if matrix.shape[1] != len(members):
        cause = f"the matrix has {matrix.shape[1]} entries in a line for {len(members)} keys"
        raise ModelError(f"in `{name}`: {cause}")
    if not hasattr(matrix, "tocsr"):
        return {at: total(enumerate(row)) for at, row in enumerate(matrix.tolist())}
    sparse = matrix.tocsr()
    starts, columns, entries = (it.tolist() for it in (sparse.indptr, sparse.indices, sparse.data))
    spans = enumerate(pairwise(starts))
    return {at: total(zip(columns[start:end], entries[start:end])) for at, (start, end) in spans}


def as_array(name: str, family: Mapping[Any, Any]) -> Any:
    """What NumPy makes of a family: one object, as of a dict, so that SciPy leaves `@` to it.

    pandas never leaves `@` to the other side. It would pair a Series with an array by position,
    so there the members come in the order of that Series, which only the caller's frame holds.
    """
    numpy, caller = sys.modules["numpy"], sys._getframe(2)
    module = caller.f_globals.get("__name__", "")
    if not (caller.f_code.co_name == "dot" and module.startswith("pandas.")):
        whole = numpy.empty((), dtype=object)
        whole[()] = family
        return whole
    series = caller.f_locals["self"]
    if series.ndim != 1:
        raise ArgumentTypeError(f"pandas cannot take `table @ {name}`; write `{name} @ table.T`")
    per_key(name, series, family)
    return numpy.array([family.get(key, 0) for key in series.index], dtype=object)
