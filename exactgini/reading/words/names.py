"""One group's name, parsed into the ranks or the incomes that it covers."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...arithmetic import Number, exact, ratio
from . import vocabulary as words

Span = tuple[Number, Number]
"""From one percentile to another."""


class Name(NamedTuple):
    """``kind`` is "" for a name that says nothing. These kinds give ranks:

    ``span``, as "Top 5%"; ``ranks``, as "1-10%", which may count from either end; ``size``, as
    "Next 9"; ``ordinal``, as "Q2", where -1 is the highest and 0 the middle; and ``class``, as
    "Lower middle". These need their neighbours: ``number``, ``range`` and ``point`` ("P10").
    The rest are ``money``, ``limit``, ``total``, ``statistic`` and ``part`` ("of which").
    """

    kind: str = ""
    span: Span | None = None
    value: Number = 0
    parts: int | None = None
    is_anchored: bool = False
    """It says which end is the poor one."""


RANKED = ("span", "ranks", "size", "ordinal", "class")
_UNITS = {
    "ter[ct]ile?s?|thirds": 3,
    "[qc]uartile?s?|quarter": 4,
    "quintile?s?|fifths?|qu": 5,
    "de[cz]ile?s?|tenths?|dec|d": 10,
    "v(en|igin)tile?s?": 20,
    "(per)?centile?s?|fractile": 100,
}
_ORDINALS = {
    word: n
    for n, names in enumerate(
        [
            "top highest richest",
            "middle",
            "lowest bottom poorest first i",
            "second ii",
            "third iii",
            "fourth iv",
            "fifth v",
            "sixth vi",
            "seventh vii",
            "eighth viii",
            "ninth ix",
            "tenth x",
        ],
        -1,
    )
    for word in names.split()
}
_N = r"(\d{0,3}[.,]?\d{1,6})"
_TH = r"(?:st|nd|rd|th|er|eme|e|o|\.)?"
_TO = rf"{_N}{_TH}%? ?(?:-|–|to|&|and) ?{_N}{_TH}"
_END = r"(?:(top|highest|richest|wealthiest)|bottom|lowest|poorest)"
_FILLER = re.compile(
    r"\b(incomes?|wealth|households?|group|of|the|shares?|means?|avg|average|margin|population|between)\b"
    r"|\([^()%]*\)|\[.*\]|^\W+|[*†:]"
)
_FIGURE = r"\d+(?:,\d\d(?=(?:,\d\d)*,\d{3}))*(?:[.,'’\u00a0\u202f ]\d{3}(?!\d))*(?:[.,]\d+)?"
_AMOUNT = re.compile(
    rf"((?<![\w%.,] )(?<![\w%.,])[-−])?[$£€¥]?({_FIGURE}) ?(k|thousand|m|million)?(?![a-z])", re.I
)
_BELOW = re.compile(r"under|less|below|up to|at most|^to |unter|bis|moins|[<≤]|以下", re.I)
_ABOVE = re.compile(r"more|over|above|at least|and up|greater|from|mehr|über|plus|[>≥+]|以上", re.I)
LOSSES = re.compile(r"\b(loss(es)?|negative|deficit)\b", re.I)
NO_INCOME = re.compile(r"(no|without|zero|nil|negative)\b.*income|(none|nil|zero|loss(es)?)$", re.I)
_LIMIT_WORDS = re.compile(
    r"\b(upper|lower) (limit|bound|edge)s?\b|\b(limit|threshold|(top )?cut.?off( point)?)s?\b"
)
_POWERS = {"": "", "k": "e3", "thousand": "e3", "m": "e6", "million": "e6"}


def _number(text: str) -> Number:
    return exact(text.replace(",", "."))


def parts_of(text: str) -> int | None:
    """Into how many equal groups a word such as "decile" divides the people."""
    tokens = re.findall(r"[a-z]+", words.plain(text))
    return next((n for unit, n in _UNITS.items() for x in tokens if re.fullmatch(unit, x)), None)


def heads_groups(header: str) -> bool:
    word = re.sub(r"income|group|[\W_]", "", words.plain(header))
    return bool(header) and (
        word in ("", "quantile", "rank") or (len(word) > 2 and bool(parts_of(word)))
    )


@lru_cache(maxsize=4096)
def parse(name: str) -> Name:
    """What one name says on its own.

    >>> parse("Second quintile").value, parse("TopPt1").span == (exact("99.9"), 100)
    (2, True)
    """
    if re.fullmatch(r"\d{0,9}[.,]?\d{1,9}", name, re.ASCII):
        return Name("number", value=_number(name))
    if words.is_total(name):
        return Name("total")
    if re.search(r"[$£€¥] ?\d|\d ?[€元]", name[:200]):
        return Name("money")
    full = re.sub(r" ?(per ?cent|pct)\b", "%", words.plain(name).replace("_", " ")).replace(
        " %", "%"
    )
    text = " ".join(
        _FILLER.sub(" ", full.replace("toppt", "top 0.").replace("gtop", "g top")).split()
    )
    if re.search(r"\d", full) and (words.subject(name) == "edge" or "median" in full):
        return Name("limit")
    found = _ranks(text) or _ordinal(text)
    if re.match("ofwhich|darunter|davon|其中|困难户", words.key(name)):
        return Name("part", (0, found.value) if found and "困难" in name else found and found.span)
    is_statistic = re.fullmatch(
        r"(overall)?(mean|average|median)(\w*income)?|gini.*|samplesize|observations",
        words.bare(name),
    )
    return found or Name("statistic" if is_statistic else "")


def _ranks(text: str) -> Name | None:
    if match := re.fullmatch(rf"p{_N} ?(?:-?p|-){_N}", text):
        return Name("span", (_number(match[1]), _number(match[2])), is_anchored=True)
    if match := re.search(rf"\b{_END} ?(?:{_TO}|{_N})(?:%|$)", text):
        top, *ends = match.groups()
        inner, outer = sorted(map(_number, ["0", *filter(None, ends)][-2:]))
        span = (100 - outer, 100 - inner) if top else (inner, outer)
        return Name("span", span, value=text.startswith("remaining"), is_anchored=True)
    if match := re.fullmatch(
        rf"(percentiles? )?(?:{_TO}|(?:less than|under|<) ?{_N})(%| percentiles?)?", text
    ):
        low, high = sorted(map(_number, ["0", *filter(None, match.groups()[1:4])][-2:]))
        return Name("ranks" if match[1] or match[5] else "range", (low, high))
    if match := re.fullmatch(rf"p ?{_N}|{_N}{_TH} (?:per)?centile", text):
        return Name("point", value=_number(match[1] or match[2]))
    if match := re.fullmatch(rf"(?:next|middle) ?{_N}|(\D*?|\d+\w\w ){_N}%\D*", text):
        size, nth = _number(match[1] or match[3]), _ordinal((match[2] or "").strip())
        if nth and nth.kind == "ordinal" and nth.value > 0:
            return Name("span", (size * (nth.value - 1), size * nth.value))
        return Name("size", value=size, is_anchored="收入" in text)
    return None


def _ordinal(text: str) -> Name | None:
    tokens = re.findall(r"[^\W\d]+|\d{1,3}", re.sub(rf"(?<=\d){_TH}(?!\w)", "", text))
    if re.fullmatch(r"(low|high|(lower|upper) middle)( \w+)?|next( \w+)?", text) or re.search(
        "收入[组户]|[偏中][下上]", text
    ):
        return Name("class", value="最" in text)
    units = [x for x in tokens if x in ("q", "quantile") or parts_of(x)]
    if units and (len(tokens) > 1 or tokens[0] not in _ORDINALS):
        tokens.remove(units[-1])
    else:
        units = [""]
    if len(tokens) == 2 and tokens[1] in ("highest", "richest", "lowest", "poorest"):
        sign = _ORDINALS[tokens.pop()]
    else:
        sign = 1
    if len(tokens) != 1 or not (
        tokens[0] in _ORDINALS or (tokens[0].isascii() and tokens[0].isdigit())
    ):
        return None
    if tokens[0].isdigit() and text.isdigit():
        return Name("number", value=int(text))
    if tokens[0] in "ivx" and not units[-1]:
        return None
    n, parts = sign * int(_ORDINALS.get(tokens[0], tokens[0])), parts_of(units[-1])
    is_anchored = bool(re.search(_END, text))
    if parts and n < 0:
        return Name(
            "span", (100 + ratio(100 * n, parts), 100 + ratio(100 * (n + 1), parts)), 0, None, True
        )
    return Name("ordinal", None, n, parts, is_anchored)


def _size(figure: str) -> int:
    """Roughly: the whole part, if a mark before three digits parts thousands."""
    return int(re.sub(r"[.,]\d\d?$|\D", "", figure) or 0)


def bracket(text: str) -> tuple[str, str] | None:
    """The two edges in "$5,000 under $10,000"; an open end is blank. None if it is no bracket."""
    text = re.sub(r"\[\w\]|\s\d/$", "", text[:200])
    outside = re.sub(r"\s\([^()]*\)", "", text)  # a footnote, or the same range by the year
    text = outside if re.search(r"\d", outside) else text
    found = [list(x) for x in _AMOUNT.findall(text)]
    if len(found) == 2 and not found[0][2] and _size(found[0][1]) <= _size(found[1][1]):
        found[0][2] = found[1][2]  # "25-50k"
    mark = "," if re.search(r"[$£¥]", text) else "." if "€" in text else " "
    thousands = re.compile(rf"[1-9]\d?\d?([{mark}]\d\d\d)+")  # money has no three decimals
    amounts = [
        "-" * bool(sign)
        + (figure.replace(mark, "") if thousands.fullmatch(figure) and not unit else figure)
        + _POWERS[unit.lower()]
        for sign, figure, unit in found
    ] or ["", ""]
    if len(amounts) == 2 and LOSSES.search(text):
        amounts[0] = amounts[0] * amounts[0].startswith("-")
    if len(amounts) == 1 and bool(_BELOW.search(text)) != bool(_ABOVE.search(text)):
        amounts.insert(0 if _BELOW.search(text) else 1, "")
    return (amounts[0], amounts[1]) if len(amounts) == 2 and "%" not in text else None


@lru_cache(maxsize=4096)
def is_bracket(text: str) -> bool:
    """Whether it is a range of amounts, and not of years or hours."""
    is_other = re.search(
        r"\byears?\b(?<!per year)(?<!a year)|\bage|hours|persons|^(19|20)\d\d\D{1,3}\d\d",
        text,
        re.I,
    )
    is_range = (
        _BELOW.search(text) or _ABOVE.search(text) or re.search(r"\d\w? ?\D? ?(-|–|—|to|à)", text)
    )
    return bool(is_range and not is_other and any(bracket(text) or ()))


@lru_cache(maxsize=4096)
def rank(text: str, unit: str = "", side: str = "") -> Number | None:
    """The percentile at which a limit with this name stands. ``side`` is "upper" or "lower"."""
    own = " ".join(words.plain(text).replace("_", " ").split())
    if words.subject(text) == "error" or re.search(r"\d\w* ?/ ?p?\d|ratio", own):
        return None
    if match := re.search(
        rf"\bp ?{_N}(?![\dp-])|(?<![\d-]){_N}{_TH} ?(?:per)?centile\b(?!s)|^{_N} ?%$", own
    ):
        return _number(next(filter(None, match.groups())))
    if re.fullmatch(r"mediane?( \w*income)?( \(.*\))?", own):
        return 50
    side = next(
        (x for x in ("upper", "lower") if re.search(rf"\b{x} (limit|bound|edge)", own)), side
    )
    name = parse(_LIMIT_WORDS.sub("", own).strip())
    parts = name.parts or parts_of(unit)
    if name.kind == "number" and parts == 100:
        return name.value
    if side and name.kind == "span" and name.span:
        return name.span[side == "upper"]
    if side and parts and name.kind in ("ordinal", "number"):
        nth = parts if name.value < 0 else name.value or ratio(parts + 1, 2)
        return ratio(100 * (nth - (side == "lower")), parts)
    return None
