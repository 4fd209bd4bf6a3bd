"""Interpret standard errors and margins of error, by the words around them.

The words give the errors' unit and their level of confidence.
"""

import re
from collections.abc import Sequence

from ...arithmetic import Number, ratio
from ...arithmetic.working import absolute
from ...errors import InputError, quoted
from ...model.validation import shown
from ...solvers.intervals import rounding_and_errors
from ..grid import Percentage, Series
from ..options import Options, confidence
from ..words import vocabulary
from ..words.numerals import Printed

_SIGN = re.compile(r"(±|\+ ?/? ?[-−]) ?")
EMPTY_BRACKET = (
    "a count of 0 has the error 0, though a sample may miss a small bracket, so the confidence "
    "level may not hold; --sample-size allows for that"
)


def unsigned(text: str) -> str:
    return text[sign.end() :] if (sign := _SIGN.match(text)) else text


def amounts(
    errors: Sequence[Number],
    printed: Printed,
    series: Series,
    words: str,
    estimates: Sequence[Number],
    whole: Number | None,
    notes: list[str],
) -> Sequence[Number]:
    """Return the errors in the unit of their estimates.

    An error in percent is taken relative to its estimate. But if the estimates are shares of a
    ``whole``, it is in percentage points, unless ``words`` call it relative.
    """
    if min(printed.values) < 0:
        place = series.place(printed.values.index(min(printed.values)))
        raise InputError(f"the error in {place} is negative; correct it")
    words = vocabulary.CONFIDENCE_LEVEL.sub("", words)
    is_shown_as_percent = _are_percent_cells(series)
    if is_shown_as_percent:
        errors = [100 * x for x in errors]
    is_percent = is_shown_as_percent or printed.is_percent or vocabulary.PERCENT.search(words)
    is_relative = vocabulary.RELATIVE_ERROR.search(words)
    if is_relative and not is_percent:
        raise InputError(
            f"{quoted(words)} says that the errors are relative errors, but not in what unit; "
            "write them with a percent sign, or as amounts"
        )
    if not is_percent:
        return errors
    if whole is not None and not is_relative:
        has_signs = is_shown_as_percent or printed.is_percent
        return [ratio(x * whole, 100) for x in errors] if has_signs else errors
    notes.append("took the errors as percentages of their estimates")
    return [ratio(e * absolute(x), 100) for e, x in zip(errors, estimates)]


def _are_percent_cells(series: Series) -> bool:
    """Tell whether a workbook shows the errors as percentages, as 0.026 is shown as 2.6%.

    Refuse a series in which only some are shown so.
    """
    filled = [i for i, x in enumerate(series.texts) if x.strip("0.")]
    bare = [i for i in filled if not isinstance(series.texts[i], Percentage)]
    if bare and len(bare) < len(filled):
        raise InputError(
            f"the error in {series.place(bare[0])} is not shown as a percentage and others are; "
            "use one unit"
        )
    return bool(filled) and not bare


def factor(role: str, words: str, count: int, options: Options, notes: list[str]) -> Number:
    """Return the factor that turns each error into half the width of its confidence interval.

    The intervals of all ``count`` figures then hold together, at the level asked for.
    """
    z = rounding_and_errors.normal_quantile(confidence(options), count)
    if role != "margin":
        return z
    is_margin = vocabulary.MARGIN.search(words) or options.get("margin_level")
    if vocabulary.STANDARD_ERROR.search(words) and not is_margin:
        raise InputError(
            f"{quoted(words)} names standard errors, not margins; give them with --standard-error"
        )
    stated = vocabulary.CONFIDENCE_LEVEL.search(words)
    said = stated[1].replace(",", ".") if stated else 90
    level = rounding_and_errors.probability(options.get("margin_level") or said, "--margin-level")
    notes.append(f"took the margins as {shown(100 * level)}% ones (see --margin-level)")
    return ratio(z, rounding_and_errors.errors_in_a_margin(level))
