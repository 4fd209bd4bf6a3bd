"""Find the whole of which a column of shares or running totals is a part.

People are added to a table only on the word of the file or the user. So the whole comes from
--whole, a percent sign, a header or a total, and never from how large the last figure is.
"""

from ...arithmetic import ratio
from ...arithmetic.convert import exact_at
from ...arithmetic.forms import Form
from ...arithmetic.working import absolute
from ...errors import InputError
from ...model.validation import fitting_whole, shown
from ..words import names
from .figures import Column
from .reader import Reader

_ASK = "give the whole as --whole 100 for percentages, --whole 1 for fractions, or as a head count"


def of(reader: Reader, role: str, column: Column) -> Form | None:
    """Return the figure of all people, or of all income, in the unit of a running column.

    Return None if neither the file nor the user states it.
    """
    if role == "population" and (given := reader.use("whole")) is not None:
        return Form(exact_at(given, "--whole"))
    if (whole := reader.whole_of(role)) is not None:
        if whole == 100 and max(column.values) <= 1 and not reader.has_percent_signs(role):
            reader.warn("took figures up to 1 as percentages, as their header says; see --whole")
        return Form(whole)
    total = total_row(reader, role)
    return None if total is None else Form(total.centre, error=max(column.radii, default=0))


def total_row(reader: Reader, role: str) -> Form | None:
    """Return a role's figure in the one row of the table that is named as a total, or None."""
    rows = [i for i, x in enumerate(reader.table.names) if names.parse(x).kind == "total"]
    series = reader.table.series_of.get(role)
    found = reader.numerals.readable(series.take(rows)) if series and rows else []
    return Form(found[0]) if len(found) == 1 else None


def question(end: Form) -> InputError:
    """Return the error that asks the user for --whole, when running totals stop at ``end``."""
    return InputError(
        f"the running totals reach {shown(end.centre)}, and nothing says how many people there are "
        f"in all; {_ASK}"
    )


def rest(
    reader: Reader, column: Column, counted: Form, has_room: bool, is_from_top: bool
) -> Form | None:
    """Return the number of people whom running counts leave out, or None if there are none.

    ``has_room`` says that the brackets leave some incomes uncovered, where those people can be.
    """
    whole = of(reader, "population", column)
    is_a_whole = fitting_whole(counted.centre, counted.centre * ratio(1, 100)) is not None
    if whole is None:
        is_counted = reader.unit_title("population") and is_from_top
        if has_room and counted.centre < 100 and counted.centre != 1 and not is_counted:
            raise question(counted)  # shares that stop short would look the same
        may_hide_some = has_room and counted.centre in (1, 100) and counted.error
        return Form(0, error=counted.error) if may_hide_some else None
    left = whole - counted
    if has_room and left.centre >= 0:
        return left if left.centre or left.error else None
    is_stated = reader.has_percent_signs("population") or reader.options.get("whole")
    if 100 * absolute(left.centre) > whole.centre and (is_stated or not is_a_whole):
        raise InputError(
            f"the running totals reach {shown(counted.centre)}, and their whole is "
            f"{shown(whole.centre)}; a bracket may be missing, or else {_ASK}"
        )
    return None
