"""The checker. It imports no solver; docs/certificate.md proves that it suffices."""

from collections.abc import Iterable, Sequence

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
    polygon = working(data).polygon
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
) -> None:
    k, beta = polygon.k, polygon.beta
    if len(slopes) != k or len(splits) != k + 1:
        raise CertificateError("shape", f"{k + 1} groups need {k} slopes and {k + 1} splits")
    for i, slope in enumerate(slopes, 1):
        if not beta[i] <= slope <= beta[i + 1]:
            raise CertificateError("feasibility", f"slope {i} is not between β_{i} and β_{i + 1}")
        if i in polygon.edges and slope != polygon.edges[i][0]:
            raise CertificateError("feasibility", f"slope {i} is not the edge of group {i}")
    if polygon.floor is None and splits[0] != 0:
        raise CertificateError("feasibility", "without a floor the first split must be 0")
    if polygon.cap is None and splits[-1] != 1:
        raise CertificateError("feasibility", "without a cap the last split must be 1")
    if lower != formulas.lower(polygon):
        raise CertificateError("lower bound", "lower is not GL")
    delta = formulas.delta(polygon, slopes)
    if delta != formulas.dual(polygon, splits):
        raise CertificateError("optimality", "Δ(slopes) is not D(splits)")
    if upper != lower + delta:
        raise CertificateError("upper bound", "upper − lower is not Δ(slopes)")


def check_extras(
    polygon: Polygon,
    slopes: Sequence[Number],
    splits: Sequence[Number],
    fine_upper: Number | None,
    attained: bool,
) -> None:
    """Check the two other things that a result reports."""
    if polygon.is_papers_setting:
        if fine_upper != formulas.fine_upper(polygon):
            raise CertificateError("fine bound", "fine_upper is not the bound of Theorem 2")
    elif fine_upper is not None:
        raise CertificateError("fine bound", "there is none outside the paper's setting")
    escapes = any(formulas.escaping_shares(polygon, slopes))
    if attained == escapes or (escapes and _other_slopes_attain(polygon, splits)):
        raise CertificateError("attained", f"the certificate shows that it is not {attained}")


def _other_slopes_attain(polygon: Polygon, splits: Sequence[Number]) -> bool:
    """With neither floor nor cap the outer slopes may not be unique, so try those without debts.

    Optimal slopes put each vertex on its split, and so the first slope fixes all the others.
    """
    if polygon.floor is not None or polygon.cap is not None or polygon.edges:
        return False
    slopes, beta = [polygon.beta[1]], polygon.beta
    for i in range(2, polygon.k + 1):
        x, y = splits[i - 1] - polygon.p[i - 1], polygon.p[i] - splits[i - 1]
        slopes.append(beta[i] + ratio((beta[i] - slopes[-1]) * x, y) if y else beta[i + 1])
        if not beta[i] <= slopes[-1] <= beta[i + 1]:
            return False
    is_optimal = formulas.delta(polygon, slopes) == formulas.dual(polygon, splits)
    return bool(is_optimal and not any(formulas.escaping_shares(polygon, slopes)))
