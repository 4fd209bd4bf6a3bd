"""Parse the names of percentile edges, such as "P10" and "Upper limit of the second quintile"."""

import re
from functools import lru_cache

from ...arithmetic import Number, ratio
from . import names
from . import vocabulary as words
from .names import NUMBER, TH

_PERCENTILE = re.compile(
    rf"\bp ?{NUMBER}(?![\dp-])|(?<![\d-]){NUMBER}{TH} ?(?:(?:per)?centile\b(?!s)|per$|pctl)"
    rf"|^{NUMBER} ?%$"
)


@lru_cache(maxsize=4096)
def rank(text: str, unit: str = "", side: str = "") -> Number | None:
    """Return the percentile at which an edge with this name stands, or None.

    With a ``side``, "upper" or "lower", a group's name stands for that end of the group. ``unit``
    is the header over the names.
    """
    own = " ".join(words.plain(text).replace("_", " ").split())
    if words.subject(text) == "error" or re.search(r"\d\w* ?/ ?p?\d|ratio", own):
        return None
    if match := _PERCENTILE.search(own):
        return names.number(next(filter(None, match.groups())))
    if re.fullmatch(r"mediane?( \w*income)?( \(.*\))?", own):
        return 50
    if match := re.search(r"\b(upper|lower) (limit|bound|edge)", own):
        side = match[1]
    return _end_of_group(names.parse(words.BESIDE_A_RANK.sub("", own).strip()), unit, side)


def _end_of_group(name: names.Name, unit: str, side: str) -> Number | None:
    parts = name.parts or names.parts_of(unit)
    if name.kind == "number" and parts == 100:
        return name.value
    if side and name.kind == "span" and name.span:
        return name.span[1] if side == "upper" else name.span[0]
    if not (side and parts and name.kind in ("ordinal", "number")):
        return None
    nth = parts if name.value < 0 else name.value or ratio(parts + 1, 2)
    return ratio(100 * (nth if side == "upper" else nth - 1), parts)
