"""The checker. It imports no solver; docs/mathematics/certificate.md proves that it suffices."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from operator import mul

from ..arithmetic import Number, ratio
from ..arithmetic.columns import listed
from ..arithmetic.convert import exact_at, exact_column
from ..arithmetic.public_types import Given
from ..errors import CertificateError, NotApplicableError
from ..model import formulas
from ..model.grouped_data import GroupedData, working
from ..model.polygon import Polygon


def check_certificate(
    data: GroupedData,
    *,
    lower: Given,
    upper: Given,
    slopes: Iterable[Given],
    splits: Iterable[Given],
) -> None:
    """Prove that ``lower`` and ``upper`` are the optimal bounds, or raise ``CertificateError``.

    >>> data = GroupedData.from_means([1, 1], [1, 2])
    >>> check_certificate(data, lower="1/6", upper="1/3", slopes=["2/3"], splits=[0, 1])
    """
    polygon = working(data).polygon if working(data).symbolic else working(data).scaled
    if data.symbols:
        raise NotApplicableError("a certificate is checked on numbers; substitute with subs first")
    check(
        polygon,
        exact_at(lower, "lower"),
        exact_at(upper, "upper"),
        exact_column(listed(slopes, "slopes"), "slope"),
        exact_column(listed(splits, "splits"), "split"),
    )


def check(
    polygon: Polygon,
    lower: Number,
    upper: Number,
    slopes: Sequence[Number],
    splits: Sequence[Number],
) -> bool:
    """Prove both bounds, or raise ``CertificateError``.

    The polygon may have any scale; slopes and splits are those of the unit square.

    It returns whether the slopes let income escape to a vanishing few.
    """
    k = polygon.k
    if len(slopes) != k or len(splits) != k + 1:
        raise CertificateError("shape", f"{k + 1} groups need {k} slopes and {k + 1} splits")
    delta, escapes = _spread(polygon, slopes)
    if polygon.floor is None and splits[0] != 0:
        raise CertificateError("feasibility", "without a floor the first split must be 0")
    if polygon.cap is None and splits[-1] != 1:
        raise CertificateError("feasibility", "without a cap the last split must be 1")
    if lower != formulas.lower(polygon):
        raise CertificateError("lower bound", "lower is not GL")
    if delta != formulas.dual(polygon, _ranks(polygon, splits)):
        raise CertificateError("optimality", "Δ(slopes) is not D(splits)")
    if upper != lower + ratio(delta, polygon.area):
        raise CertificateError("upper bound", "upper − lower is not Δ(slopes)")
    return escapes


def _ranks(polygon: Polygon, splits: Sequence[Number]) -> Iterator[Number]:
    return map(mul, splits, repeat(polygon.p[-1]))


def _spread(polygon: Polygon, given: Sequence[Number]) -> tuple[Number, bool]:
    """Δ at feasible slopes, and whether income escapes to a vanishing few."""
    slopes = list(map(mul, given, repeat(ratio(polygon.L[-1], polygon.p[-1]))))
    means, edges = polygon.means, polygon.edges
    for i, slope in enumerate(slopes, 1):
        if not means[i - 1] <= slope <= means[i]:
            raise CertificateError("feasibility", f"slope {i} is not between β_{i} and β_{i + 1}")
        if i in edges and slope != edges[i][0]:
            raise CertificateError("feasibility", f"slope {i} is not the edge of group {i}")
    return formulas.delta(polygon, slopes), any(formulas.escaping_shares(polygon, slopes))


def fine_upper(polygon: Polygon, lower: Number) -> Number | None:
    """Theorem 2's bound, from GL; None outside the paper's setting."""
    return lower + formulas.fine_gap(polygon) if polygon.is_papers_setting else None


def check_fine_upper(polygon: Polygon, lower: Number, fine: Number | None) -> None:
    if fine != fine_upper(polygon, lower):
        wanted = "the bound of Theorem 2" if polygon.is_papers_setting else "null in this setting"
        raise CertificateError("fine bound", f"fine_upper is not {wanted}")


def check_attained(
    polygon: Polygon, splits: Sequence[Number], escapes: bool, attained: bool
) -> None:
    if attained == escapes or (escapes and _other_slopes_attain(polygon, splits)):
        raise CertificateError("attained", f"the certificate shows that it is not {attained}")


def _other_slopes_attain(polygon: Polygon, splits: Sequence[Number]) -> bool:
    """Whether other optimal slopes attain the bound.

    With neither floor nor cap the outer slopes may not be unique, so try those without debts.

    Optimal slopes put each vertex on its split, and so the first slope fixes all the others.
    """
    if polygon.floor is not None or polygon.cap is not None or polygon.edges:
        return False
    slopes, beta, splits = [polygon.beta[1]], polygon.beta, [*_ranks(polygon, splits)]
    for i in range(2, polygon.k + 1):
        x, y = splits[i - 1] - polygon.p[i - 1], polygon.p[i] - splits[i - 1]
        slopes.append(beta[i] + ratio((beta[i] - slopes[-1]) * x, y) if y else beta[i + 1])
        if not beta[i] <= slopes[-1] <= beta[i + 1]:
            return False
    is_optimal = formulas.delta(polygon, slopes) == formulas.dual(polygon, splits)
    return bool(is_optimal and not any(formulas.escaping_shares(polygon, slopes)))
