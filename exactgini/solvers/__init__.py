"""The solvers. ``bounds`` chooses one."""

from collections.abc import Mapping
from typing import Any, Literal

from ..arithmetic import E
from ..certificates.result import Bounds
from ..errors import InputError, quoted
from ..model.grouped_data import GroupedData, working
from . import linear


def bounds(
    data: GroupedData[E],
    method: Literal["linear", "recursive"] = "linear",
    *,
    within: Mapping[Any, tuple[Any, Any]] | None = None,
) -> Bounds[E]:
    """The optimal lower and upper bound on the Gini coefficient, with a proof.

    Parameters
    ----------
    method
        ``"linear"`` takes O(k) steps. ``"recursive"`` is Algorithm 1 of Shi and Zhang, and
        keeps a ``trace``.
    within
        For free symbols, ``{symbol: (low, high)}``: closed ranges, with None for no limit.

    Examples
    --------
    >>> bounds(GroupedData.from_means([1, 1, 2], [1, 2, 3]))
    Bounds(lower=7/36, upper=23/72)
    """
    symbolic = working(data).symbolic
    if method == "linear":
        if within or (symbolic and data.symbols):
            from . import parametric

            return parametric.solve(data, within or {})
        return linear.solve(data)
    if method == "recursive":
        from . import trace

        return trace.solve(data)
    raise InputError(f"method must be 'linear' or 'recursive', not {quoted(method)}")
