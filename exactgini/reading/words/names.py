"""Parse one group's name, such as "Top 10%", into the ranks that it covers."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...arithmetic import Number, exact, ratio
from . import vocabulary as words

Span = tuple[Number, Number]
"""A Span is the pair of percentiles between which a group lies: (90, 100) for "Top 10%"."""


class Name(NamedTuple):
    """A Name holds what one group's name says on its own.

    ``kind`` is "" for a name that says nothing. These kinds give ranks: ``span``, as "Top 5%";
    ``ranks``, as "1-10%", which may count from either end; ``size``, as "Next 9"; ``ordinal``, as
    "Q2", where the ``value`` -1 is the highest and 0 the middle; and ``class``, as "Lower middle".

    These kinds can be understood only with the neighbouring names: ``number``, ``range`` and
    ``point`` (as "P10"). The rest are ``money``, ``limit`` (a percentile edge), ``total``,
    ``statistic`` and ``part`` (as "of which").
    """

    kind: str = ""
    span: Span | None = None
    value: Number = 0
    parts: int | None = None
    is_anchored: bool = False
    """This is true if the name says which end is the poor one. "Lowest" does, and "Q1" does not."""


MOST_NAMES = 20_000
"""A column with more different texts than this holds identifiers, such as P1 to P90000."""
RANKED = ("span", "ranks", "size", "ordinal", "class")
_UNITS = {
    "ter[ct]ile?s?|thirds": 3,
    "[qc]uartile?s?|quarter": 4,
    "quintil(e?s?|as)|fifths?|qu": 5,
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
NUMBER = r"(\d{0,3}[.,]?\d{1,6})"
TH = r"(?:st|nd|rd|th|er|eme|e|o|\.)?"
_TO = rf"{NUMBER}{TH}%? ?(?:-|–|to|&|and) ?{NUMBER}{TH}"
_END = r"(?:(top|highest|richest|wealthiest)|bottom|lowest|poorest)"
_FILLER = re.compile(
    r"\b(incomes?|wealth|households?|group|of|the|shares?|means?|avg|average|margin|population|between)\b"
    r"|\([^()%]*\)|\[.*\]|^\W+|[*†:]"
)
_NUMERALS = {"I": "1st", "V": "5th", "X": "10th"}


def number(text: str) -> Number:
    return exact(text.replace(",", "."))


def parts_of(text: str) -> int | None:
    """Return into how many equal groups a word such as "decile" divides the people, or None."""
    tokens = re.findall(r"[a-z]+", words.plain(text))
    return next((n for unit, n in _UNITS.items() for x in tokens if re.fullmatch(unit, x)), None)


@lru_cache(maxsize=4096)
def heads_groups(header: str) -> bool:
    """Tell whether a header says that the numbers below it name groups, as "Decile" does."""
    word = re.sub(r"income|group|[\W_]", "", words.plain(header))
    if not word:
        return "group" in words.plain(header)
    return word in ("quantile", "rank") or (len(word) > 2 and bool(parts_of(word)))


def speaks_of_quantiles(text: str) -> bool:
    """Tell whether a text has a whole word such as "deciles". A letter such as D does not count."""
    tokens = re.findall(r"[a-z]{5,}", words.plain(text))
    return any(x != "quarter" and (x.startswith("quantile") or parts_of(x)) for x in tokens)


def with_numerals(texts: Sequence[str]) -> Sequence[str]:
    """Return the texts with I, V and X rewritten as 1st, 5th and 10th, if II is among them."""
    if "II" not in texts:
        return texts
    return [_NUMERALS.get(text, text) for text in texts]


def is_ranked(text: str) -> bool:
    return parse(text).kind in RANKED


@lru_cache(maxsize=32_768)
def parse(name: str) -> Name:
    """Return what one group's name says on its own, without its header or its neighbours.

    >>> parse("Second quintile").value, parse("TopPt1").span == (exact("99.9"), 100)
    (2, True)
    """
    if re.fullmatch(r"\d{0,9}(?:[.,]\d{1,20}|\d)", name, re.ASCII):
        return Name("number", value=number(name))
    if words.is_total(name):
        return Name("total")
    if re.search(r"[$£€¥] ?\d|\d ?[€元]", name[:200]):
        return Name("money")
    full = re.sub(r" ?(per ?cent\b|pct\b|%)", "%", words.plain(name).replace("_", " "))
    spelled = full.replace("toppt", "top 0.").replace("gtop", "g top")
    text = " ".join(_FILLER.sub(" ", spelled).split())
    if re.search(r"\d", full) and (words.subject(name) == "edge" or "median" in full):
        return Name("limit")
    found = _poorest_part(full) or _ranks(text) or _ordinal(text)
    if re.match("ofwhich|darunter|davon|其中|困难户", words.key(name)):
        return Name("part", (0, found.value) if found and "困难" in name else found and found.span)
    is_statistic = re.fullmatch(
        r"(overall)?(mean|average|median)(\w*income)?|gini.*|samplesize|observations",
        words.bare(name),
    )
    return found or Name("statistic" if is_statistic else "")


def _poorest_part(text: str) -> Name | None:
    """Parse a name for everyone below a quantile, as "below the 2nd decile" is, or return None."""
    match = re.match(rf"(?:below|under|inferieur au) (?:the )?(\d\d?){TH} (\w+)", text)
    parts = parts_of(match[2]) if match else None
    if not (match and parts):
        return None
    return Name("span", (0, ratio(100 * int(match[1]), parts)), is_anchored=True)


def _ranks(text: str) -> Name | None:
    """Parse a name that gives ranks or a size, such as "p90p100" or "Top 10%", or return None."""
    if match := re.fullmatch(rf"p{NUMBER} ?(?:-?p|-){NUMBER}", text):
        return Name("span", (number(match[1]), number(match[2])), is_anchored=True)
    if match := re.search(rf"\b{_END} ?(?:{_TO}|{NUMBER})(?:%|$)", text):
        top, *ends = match.groups()
        inner, outer = sorted(map(number, ["0", *filter(None, ends)][-2:]))
        span = (100 - outer, 100 - inner) if top else (inner, outer)
        return Name("span", span, value=text.startswith("remaining"), is_anchored=True)
    if match := re.fullmatch(
        rf"(percentiles? )?(?:{_TO}|(?:less than|under|<) ?{NUMBER})(%| percentiles?)?", text
    ):
        low, high = sorted(map(number, ["0", *filter(None, match.groups()[1:4])][-2:]))
        return Name("ranks" if match[1] or match[5] else "range", (low, high))
    if match := re.fullmatch(rf"p ?{NUMBER}|{NUMBER}{TH} (?:per)?centile", text):
        return Name("point", value=number(match[1] or match[2]))
    if match := re.fullmatch(rf"(?:next|middle) ?{NUMBER}|(\D*?|\d+\w\w ){NUMBER}%\D*", text):
        size, nth = number(match[1] or match[3]), _ordinal((match[2] or "").strip())
        if nth and nth.kind == "ordinal" and nth.value > 0:
            return Name("span", (size * (nth.value - 1), size * nth.value))
        return Name("size", value=size, is_anchored="收入" in text)
    return None


def _ordinal(text: str) -> Name | None:
    """Parse a name that gives a place in the order, such as "Second quintile", or return None."""
    is_class = re.fullmatch(r"(low|high|(lower|upper) middle)( \w+)?|next( \w+)?", text)
    if is_class or re.search("收入[组户]|[偏中][下上]", text):
        return Name("class", value="最" in text)
    if text.isascii() and text.isdigit() and len(text) <= 3:
        return Name("number", value=int(text))
    tokens, unit = _without_unit(text)
    n = _place(tokens)
    if n is None or (tokens[0] in ("i", "v", "x") and not unit):
        return None
    parts = parts_of(unit)
    if parts and n < 0:
        span = 100 + ratio(100 * n, parts), 100 + ratio(100 * (n + 1), parts)
        return Name("span", span, is_anchored=True)
    return Name("ordinal", None, n, parts, bool(re.search(_END, text)))


def _without_unit(text: str) -> tuple[list[str], str]:
    """Split a name into its other words and its unit, a word such as "quintile".

    The unit is "" if there is none. "Fifth" alone is an ordinal, and not a unit.
    """
    tokens = re.findall(r"[^\W\d]+|\d{1,3}", re.sub(rf"(?<=\d){TH}(?!\w)", "", text))
    units = [x for x in tokens if x in ("q", "quantile") or parts_of(x)]
    if not units or (len(tokens) == 1 and tokens[0] in _ORDINALS):
        return tokens, ""
    tokens.remove(units[-1])
    return tokens, units[-1]


def _place(tokens: Sequence[str]) -> int | None:
    """Return the place that words name, such as 2 for "second" and -2 for "second highest".

    Return None if they name no place.
    """
    sign = 1
    if len(tokens) == 2 and tokens[1] in ("highest", "richest", "lowest", "poorest"):
        sign, tokens = _ORDINALS[tokens[1]], tokens[:1]
    if len(tokens) != 1:
        return None
    if tokens[0] in _ORDINALS:
        return sign * _ORDINALS[tokens[0]]
    return sign * int(tokens[0]) if tokens[0].isascii() and tokens[0].isdigit() else None
