"""What outer and pooled bounds rest on, as one sentence. It is read off their own tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..arithmetic import exact
from ..arithmetic.digits import short
from ..model.intervals.count_box import CountBox
from ..model.intervals.interval_table import IntervalTable

Figures = Mapping[str, Sequence[Any]]
"""The intervals of each kind of figure, by its name in the sentence."""


def sentence(box: IntervalTable | CountBox, confidence: object) -> str:
    """The sentence that lists all that outer bounds on this box assume."""
    figures, estimated = _figures(box)
    exact_ones = [name for name, own in figures.items() if all(low == high for low, high in own)]
    premises = []
    if confidence is not None:
        premises.append(f"{estimated} are normal and unbiased estimates with the stated errors")
        if isinstance(box, CountBox) and box.sample_size:
            premises = ["the counts are those of a simple random sample of the stated size"]
            exact_ones = [x for x in exact_ones if x != estimated]
        if others := [x for x in figures if x != estimated and x not in exact_ones]:
            premises.append(f"there is no sampling error in {_and(others)}")
    elif len(exact_ones) < len(figures):
        premises.append("each figure lies in its interval")
    if exact_ones:
        verb = "are" if len(exact_ones) > 1 or exact_ones[0].endswith("s") else "is"
        premises.append(f"{_and(exact_ones)} {verb} exact")
    premises += _sums(box)
    premises += _range_of_incomes(box)
    level = (
        "" if confidence is None else f" with at least {short(100 * exact(confidence))}% confidence"
    )
    each = "" if confidence is None else " for each table"
    return f"The outer bounds hold{level}{each} if {_and(premises, '; ')}."


def of_a_pool(tables: Sequence[Any]) -> str:
    premises = ["the parts are in one money", "their figures and sizes are exact"]
    if any(x.edges for x in tables):
        premises.append("each income lies within its group's edges")
    for side, name in (("below", "floor"), ("above", "cap")):
        ends = {getattr(x, name) for x in tables}
        if len(ends) > 1:
            premises.append(f"no income is {side} its part's {name}")
        elif None not in ends:
            premises.append(f"no income is {side} {short(exact(ends.pop()))}")
    return f"The pooled bounds hold if {_and(premises, '; ')}."


def _figures(box: IntervalTable | CountBox) -> tuple[Figures, str]:
    """With the name of those that errors belong to."""
    found: dict[str, Sequence[Any]] = {"the group sizes": box.population}
    if isinstance(box, CountBox):
        found |= {"the edges": box.edges, "the means": [*box.means.values()]}
        found["the median"] = [box.median] if box.median else []
        names = {"edges": "the edges", "means": "the means"}
        estimated = names.get(box.estimated or "", "the group sizes")
    else:
        estimated = "the means" if box.income_is_mean else "the incomes"
        found |= {estimated: box.income, "the edges": [*box.edges.values()]}
    found["the overall mean"] = [box.mean] if box.mean else []
    return {name: own for name, own in found.items() if own}, estimated


def _sums(box: IntervalTable | CountBox) -> Iterable[str]:
    if isinstance(box, CountBox):
        return [f"the group sizes sum to {short(box.whole)}"] if box.whole else []
    found = [f"the income shares sum to {short(box.whole)}"] if box.whole else []
    for name in box.cumulative:
        *inner, (low, high) = getattr(box, name)
        if low == high and any(a != b for a, b in inner):
            found.append(f"the running {name} ends at {short(low)}")
    return found


def _range_of_incomes(box: IntervalTable | CountBox) -> Iterable[str]:
    ends = {"below": box.floor, "above": box.cap}
    said = [f"{side} {short(x)}" for side, x in ends.items() if x is not None]
    return [f"no income is {' or '.join(said)}"] if said else []


def _and(parts: Sequence[str], separator: str = ", ") -> str:
    if len(parts) < 3:
        return " and ".join(parts)
    last = f"{separator}and " if separator != ", " else " and "
    return separator.join(parts[:-1]) + last + parts[-1]
