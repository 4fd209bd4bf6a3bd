"""Columns of standard errors and margins of error: their unit, and their level."""

import re
from collections.abc import Sequence

from ...arithmetic import Number, ratio
from ...arithmetic.working import absolute
from ...errors import InputError, quoted
from ...model.validation import shown
from ...solvers import margins
from ..grid import Strip
from ..options import Options, confidence
from ..words.numerals import Printed

_SIGN = re.compile(r"(±|\+ ?/? ?[-−]) ?")
_LEVEL = re.compile(r"\b([5-9]\d) ?(%|per ?cent)", re.I)
_RELATIVE = re.compile(r"\b(rse|rel|cv)\b|relative|coefficient", re.I)


def unsigned(strip: Strip) -> Strip:
    return strip._replace(texts=[x[m.end() :] if (m := _SIGN.match(x)) else x for x in strip.texts])


def amounts(
    printed: Printed,
    strip: Strip,
    header: str,
    incomes: Sequence[Number],
    role: str,
    notes: list[str],
) -> list[Number]:
    """In the unit of the incomes. Beside shares, a bare percentage is in percentage points."""
    errors = printed.values
    if min(errors) < 0:
        raise InputError(
            f"the error in {strip.place(errors.index(min(errors)))} is negative, so it may be a "
            "code for a figure that was not computed"
        )
    is_percent = printed.is_percent or re.search("%|percent|pct", _LEVEL.sub("", header), re.I)
    is_relative = _RELATIVE.search(header.replace("_", " "))
    if is_relative and not is_percent:
        raise InputError(
            f"{quoted(header)} holds relative errors; write them with a percent sign, or as amounts"
        )
    if not is_relative and (role == "share" or not is_percent):
        return errors
    notes.append("took the errors as percentages of their estimates")
    return [ratio(e * absolute(x), 100) for e, x in zip(errors, incomes)]


def factor(role: str, header: str, count: int, options: Options, notes: list[str]) -> Number:
    """By which to multiply each of so many errors, for limits that hold together."""
    z = margins.normal_quantile(confidence(options), count)
    if role != "margin":
        return z
    said = match[1] if (match := _LEVEL.search(header)) else 90
    level = margins.probability(options.get("margin_level") or said, "--margin-level")
    notes.append(f"took the margins as {shown(100 * level)}% ones (see --margin-level)")
    return ratio(z, margins.errors_in_a_margin(level))
