"""The quantities of Shi and Zhang, for a ``GroupedData``.

Each is a ``Fraction`` for a rational table and a factored sympy expression for any other.
Indices are the paper's. ``slopes`` is always the whole list β*_1, …, β*_k.
"""

from collections.abc import Iterable
from typing import SupportsIndex

from .arithmetic import INFINITY, E, Exact, Number, public, surely_less, total
from .arithmetic.columns import listed
from .arithmetic.convert import count, exact_column
from .arithmetic.infinity import Infinity
from .arithmetic.public_types import Condition, Given
from .arithmetic.working import is_rational
from .errors import InputError, NotApplicableError, PaperIndexError
from .model import affine, formulas
from .model.affine import AffineMap
from .model.grouped_data import GroupedData, working
from .model.indexed import Indexed
from .model.polygon import Polygon

__all__ = [
    "B",
    "condition",
    "delta",
    "delta_left",
    "delta_right",
    "delta_terms",
    "dual",
    "fine_upper",
    "gastwirth_upper",
    "left_map",
    "lower",
    "right_map",
    "stationary_slope",
    "vertices",
    "w",
    "z",
]


def _polygon(data: GroupedData) -> Polygon:
    return working(data).polygon


def papers_polygon(data: GroupedData, what: str) -> Polygon:
    """The normalised polygon, for something that the paper defines in its own setting only."""
    if not working(data).scaled.is_papers_setting:
        raise NotApplicableError(
            f"{what} covers the paper's setting only: a floor of 0, no cap and no edges. "
            "The linear method, which is the default, covers this table."
        )
    return working(data).polygon


def _column(values: Iterable[Given | Number], name: str, length: int) -> list[Number]:
    column = exact_column(listed(values, name + "s"), name)
    if len(column) != length:
        raise InputError(f"this table needs {length} {name}s, not {len(column)}")
    return column


def feasible_slopes(data: GroupedData, slopes: Iterable[Given | Number]) -> list[Number]:
    """Users' slopes as working numbers, refused if they are surely not feasible."""
    polygon = _polygon(data)
    column = _column(slopes, "slope", data.k)
    for i, slope in enumerate(column, 1):
        if surely_less(slope, polygon.beta[i]) or surely_less(polygon.beta[i + 1], slope):
            raise InputError(f"slope {i} must lie between beta[{i}] and beta[{i + 1}]", i)
        if i in polygon.edges and slope != polygon.edges[i][0]:
            raise InputError(f"slope {i} must be the known edge of group {i}, divided by mu", i)
    return column


def _index(name: str, value: object, first: int, last: int) -> int:
    allowed = range(first, last + 1)
    if getattr(value, "ndim", 0) or value not in allowed:
        raise PaperIndexError(f"{name} must be from {first} to {last}, not {value}")
    return count(value, name)


def lower(data: GroupedData[E]) -> E:
    """GL, the optimal lower bound: 1 − Σ (p_i − p_(i−1)) (L(p_i) + L(p_(i−1))).

    >>> lower(GroupedData.from_means([1, 1], [1, 3]))
    Fraction(1, 4)
    """
    return working(data).public(formulas.lower(working(data).scaled))


def fine_upper(data: GroupedData[E]) -> E:
    """The fine bound of Theorem 2: GL + β_1 z_1² + Σ (β_(i+1) − β_i)(p_i − z_i)²."""
    polygon = papers_polygon(data, "the fine bound")
    return working(data).public(formulas.fine_upper(polygon))


def gastwirth_upper(data: GroupedData[E]) -> E:
    """Gastwirth's upper bound, for a table with every edge: GL + Δ at the slopes a_i/μ."""
    polygon = _polygon(data)
    for i in range(1, data.k + 1):
        if i not in polygon.edges:
            raise NotApplicableError(f"Gastwirth's bound needs every edge; group {i} has none")
    slopes = [polygon.edges[i][0] for i in range(1, data.k + 1)]
    return working(data).public(total([formulas.lower(polygon), formulas.delta(polygon, slopes)]))


def z(data: GroupedData[E]) -> Indexed[E]:
    """z_1, …, z_(k+1): z_(k+1) = 1 and z_i = 2p_i − z_(i+1)."""
    values = formulas.z(_polygon(data))
    return working(data).indexed("z", 1, values)


def w(data: GroupedData[E]) -> Indexed[E]:
    """w_1, …, w_(k+1): w_1 = 0 and w_i = 2L(p_(i−1)) − w_(i−1)."""
    values = formulas.w(_polygon(data))
    return working(data).indexed("w", 1, values)


def B(data: GroupedData[E]) -> Indexed[E | Infinity]:
    """B_1, …, B_k of Theorem 3: (w_(i+1) − w_i)/(z_(i+1) − z_i).

    Where z_i = z_(i+1) it is ``INFINITY``, or (β_i + β_(i+1))/2 if w_i = w_(i+1) as well.
    """
    values = formulas.B(_polygon(data))
    return Indexed("B", 1, map(working(data).with_infinity, values))


def condition(data: GroupedData) -> Condition:
    """Whether β_1 < B_1 < β_2 < … < B_k < β_(k+1); a sympy condition for free symbols."""
    polygon = _polygon(data)
    if not data.symbols:
        return formulas.condition(polygon)
    import sympy

    if any(slope is INFINITY for slope in formulas.B(polygon)):
        return sympy.false
    beta = data.beta
    return sympy.And(*((beta[i] < b) & (b < beta[i + 1]) for i, b in B(data).items()))


def delta_terms(data: GroupedData, slopes: Iterable[Given | Number]) -> Indexed[Exact]:
    """Δ_1, …, Δ_(k+1): twice the area of each group's triangle."""
    terms = formulas.triangles(_polygon(data), feasible_slopes(data, slopes))
    return _indexed(data, "Delta", terms)


def delta(data: GroupedData, slopes: Iterable[Given | Number]) -> Exact:
    """Δ(β*_1, …, β*_k), the sum of ``delta_terms``.

    >>> delta(GroupedData.from_means([1, 1], [1, 2]), [1])
    Fraction(5, 36)
    """
    value = formulas.delta(_polygon(data), feasible_slopes(data, slopes))
    return working(data).public(value)


def delta_left(data: GroupedData, j: SupportsIndex, slopes: Iterable[Given | Number]) -> Exact:
    """Δ^(j,1) of Lemma 4. It depends on β*_1, …, β*_(j−2) only."""
    polygon = papers_polygon(data, "Lemma 4")
    j = _index("j", j, 1, data.k + 1)
    return working(data).public(formulas.delta_left(polygon, j, feasible_slopes(data, slopes)))


def delta_right(data: GroupedData, j: SupportsIndex, slopes: Iterable[Given | Number]) -> Exact:
    """Δ^(j,2) of Lemma 4. It depends on β*_(j+1), …, β*_k only."""
    polygon = papers_polygon(data, "Lemma 4")
    j = _index("j", j, 1, data.k + 1)
    return working(data).public(formulas.delta_right(polygon, j, feasible_slopes(data, slopes)))


def dual(data: GroupedData, splits: Iterable[Given | Number]) -> Exact:
    """D(z_1, …, z_(k+1)), which is at least Δ at all feasible slopes."""
    polygon = _polygon(data)
    column = _column(splits, "split", data.k + 1)
    if (polygon.cap is None and column[-1] != 1) or (polygon.floor is None and column[0] != 0):
        raise InputError("the last split must be 1 without a cap, and the first 0 without a floor")
    return working(data).public(formulas.dual(polygon, column))


def stationary_slope(
    data: GroupedData, i: SupportsIndex, slopes: Iterable[Given | Number]
) -> Exact | None:
    """b*_i of Lemma 2, where ∂Δ/∂β*_i = 0; None in Situation 3, where Δ ignores β*_i."""
    polygon = papers_polygon(data, "Lemma 2")
    i = _index("i", i, 1, data.k)
    slope = formulas.stationary_slope(polygon, feasible_slopes(data, slopes), i)
    return None if slope is None else working(data).public(slope)


def vertices(data: GroupedData, slopes: Iterable[Given | Number]) -> Indexed[tuple[Exact, Exact]]:
    """(p*_i, q*_i) for i = 1, …, k + 1: the corners of the extremal Lorenz curve."""
    points = formulas.vertices(_polygon(data), feasible_slopes(data, slopes))
    return Indexed("vertex", 1, zip(*(_indexed(data, "", axis) for axis in zip(*points))))


def left_map(data: GroupedData[E], j: SupportsIndex) -> AffineMap[E]:
    """The first map of Lemma 5, for j = 2, …, k + 1: it rescales the groups below j."""
    polygon = papers_polygon(data, "Lemma 5")
    j = _index("j", j, 2, data.k + 1)
    if not polygon.L[j - 1] or polygon.beta[1] == polygon.beta[j]:
        raise NotApplicableError(f"the triangle left of group {j} is flat, so it has no map")
    return affine.converted(
        affine.left_map(polygon.point(j - 1), polygon.point(j)), working(data).public
    )


def right_map(data: GroupedData[E], j: SupportsIndex) -> AffineMap[E]:
    """The second map of Lemma 5, for j = 1, …, k: it rescales the groups above j."""
    polygon = papers_polygon(data, "Lemma 5")
    j = _index("j", j, 1, data.k)
    if polygon.beta[j] == polygon.beta[-1]:
        raise NotApplicableError(f"the triangle right of group {j} is flat, so it has no map")
    return affine.converted(
        affine.right_map(polygon.point(j - 1), polygon.point(j)), working(data).public
    )


def _indexed(data: GroupedData, name: str, values: Iterable[Number]) -> Indexed[Exact]:
    """Symbolic slopes make every entry symbolic, even for a rational table."""
    values = list(values)
    symbolic = working(data).symbolic or not all(map(is_rational, values))
    return Indexed(name, 1, (public(x, symbolic) for x in values))
