"""The solvers. ``bounds`` chooses one."""

from typing import Literal, overload

from ..arithmetic import E
from ..arithmetic.public_types import Within
from ..certificates.bracket_result import BracketBounds
from ..certificates.result import Bounds
from ..errors import InputError, NotApplicableError, quoted
from ..model.bracket_data import BracketData
from ..model.grouped_data import GroupedData, working
from . import counts, linear

Method = Literal["linear", "recursive"]


@overload
def bounds(
    data: GroupedData[E], method: Method = ..., *, within: Within | None = ...
) -> Bounds[E]: ...
@overload
def bounds(data: BracketData, method: Method = ...) -> BracketBounds: ...
def bounds(
    data: GroupedData[E] | BracketData, method: Method = "linear", *, within: Within | None = None
) -> Bounds[E] | BracketBounds:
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
    >>> bounds(BracketData([5, 3, 2], [10, 20], mean=16))
    BracketBounds(lower=33/160, upper=131/160)
    """
    if isinstance(data, BracketData):
        if method != "linear" or within:
            raise NotApplicableError("a table of counts has the linear method only, and no symbols")
        return counts.solve(data)
    symbolic = working(data).symbolic
    if method == "linear":
        if within or (symbolic and data.symbols):
            from .closed_forms import solver

            return solver.solve(data, within or {})
        return linear.solve(data)
    if method == "recursive":
        from . import recursive_trace

        return recursive_trace.solve(data)
    raise InputError(f"method must be 'linear' or 'recursive', not {quoted(method)}")
