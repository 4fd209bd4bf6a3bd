"""The words of published tables: column headers, group names, totals and footnotes."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_PEOPLE = (
    "(population|pop|households?|persons?|people|individuals|families|returns|adults"
    "|tax(units|payers|filers))"
)
_PART = "(shares?|proportions?|percent(age)?s?|pct|fractions?)"
_MONEY = (
    "(annual|monthly|household|personal|disposable|net|gross|taxable|percapita|group)*"
    "(incomes?|consumption|expenditures?|earnings|wealth|wages?)"
)
_MEAN = "(means?|averages?|avg)"
_CUMULATIVE = "(cum|cumul|cumulative|cumulated)"
_LIMIT = "(edges?|bounds?|limits?|thresholds?|cutoffs?)"

_HEADERS = {
    "population": rf"{_PEOPLE}(count|size)?|n|counts?|number|(numberof|noof|num|n){_PEOPLE}"
    r"|freq(uency)?|weights?|(group)?size|人口|人数|户数|bevölkerung|haushalte|anzahl",
    "population share": rf"{_PEOPLE}{_PART}|{_PART}(of)?(the|total|all)?{_PEOPLE}|proportions?",
    "mean": rf"(group|bracket)?{_MEAN}((of)?{_MONEY})?(percapita|perhead)?|{_MONEY}{_MEAN}|mu"
    rf"|percapita{_MONEY}|{_MONEY}(percapita|perhead)|平均收入|人均收入|mittelwert|durchschnitt",
    "total": rf"(total|aggregate|sumof){_MONEY}|{_MONEY}(total|sum)|totals?|amount",
    "share": rf"{_MONEY}{_PART}|{_PART}(of)?(total|aggregate)?{_MONEY}|shares?|bracketsh",
    "p": rf"p|fractile|{_CUMULATIVE}({_PART}(of)?)?{_PEOPLE}{_PART}?",
    "L": rf"l|lp|lorenz|{_CUMULATIVE}({_PART}|({_PART}(of)?)?{_MONEY}{_PART}?)",
    "upper": rf"upper({_MONEY})?{_LIMIT}?|edge|upto|to|max(imum)?{_MONEY}",
    "lower": rf"lower({_MONEY})?{_LIMIT}?|from|thr|min(imum)?{_MONEY}",
    "bracket": rf"({_MONEY})?(brackets?|range|band|interval)|{_MONEY}class",
    "top share": "topsh",
    "top mean": "topavg",
}
_HEADER_PATTERNS = {role: re.compile(pattern) for role, pattern in _HEADERS.items()}

_SIZES = {
    "tercile": 3,
    "quartile": 4,
    "quintile": 5,
    "decile": 10,
    "ventile": 20,
}
_UNIT = "(quintile|decile|quartile|tercile|ventile|fifth|tenth|quarter|group)"
_TOP = "(top|highest|richest)"
_ORDINAL = (
    rf"(lowest|bottom|poorest|first|second|third|middle|fourth|fifth|sixth|seventh|eighth|ninth"
    rf"|tenth|next|{_TOP}|\d+(st|nd|rd|th))"
)
_GROUP = re.compile(rf"{_ORDINAL}(income)?({_UNIT}|\d+(percent)?)?|({_UNIT}|[qdg])\d+")
_NUMBERED = re.compile(r"(\D*)(\d{1,3})(\D*)")
_FAMILY = re.compile(rf"{_UNIT}|percentile|{_MEAN}|{_PART}|{_PEOPLE}|income|count|^(dec|[qdgs])$")
_TOTAL = re.compile(
    rf"((grand|sub)?totals?|all)({_PEOPLE}|groups|incomes|classes|{_UNIT}s?)?|sum|overall"
    r"|insgesamt|gesamt|summe|ensemble|totale?|итого|всего|合计|总计|合計|(全国|全体).*"
)
_STATISTIC = re.compile(rf"(overall)?({_MEAN}|median)({_MONEY})?|gini.*|samplesize|observations")
_NOTE = re.compile(r"(notes?|sources?|footnotes?|quelle|fuente|来源|注)\b|# ", re.I)
_MARKED = re.compile(r"[*†]|#(?!N/A|[A-Z]+(/0)?[!?]|#+$)|\[\w\] ?\w")
_IDENTIFIER = re.compile(
    r"year|date|period|wave|country|region|state|province|survey$|code$|^id$|年"
)
_DERIVED = re.compile(r"marginoferror|standarderror|change|^moe|^se$|threshold|cutoff")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A name without case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text[:200]).casefold())


def _bare(text: str) -> str:
    """Without a unit or a footnote mark in brackets."""
    return key(
        re.sub(r"\([^()]*\)|\[[^][]*\]|[¹²³]|, in .*", "", text[:200]).replace("%", "percent")
    )


@lru_cache(maxsize=4096)
def role(header: str) -> str | None:
    name = _bare(header)
    for candidate in (name, name.removesuffix("percent")):
        for found, pattern in _HEADER_PATTERNS.items():
            if pattern.fullmatch(candidate):
                return "population share" if found == "population" and is_part(header) else found
    return None


def is_part(header: str) -> bool:
    return "%" in header or bool(re.search(_PART, key(header)))


def role_in(text: str) -> str | None:
    """The role that a title, or the stem of numbered headers, speaks of."""
    name = key(text)
    for found, words in (
        ("upper", f"{_LIMIT}|upper|^thr"),
        ("population", rf"^{_PEOPLE}(?!{_MONEY}|{_MEAN}){_PART}?{_UNIT}?[qd]?$|count$"),
        ("L", _CUMULATIVE + "(?!e)"),
        ("share", _PART + "(?!ile)"),
        ("mean", _MEAN),
    ):
        if re.search(words, name):
            return found
    return None


def is_group(text: str) -> bool:
    """Whether it names a quantile group, such as "Lowest quintile", "Top 5%" or "Q2"."""
    return bool(_GROUP.fullmatch(_bare(text)))


def is_group_header(text: str) -> bool:
    return bool(re.fullmatch(f"(income)?{_UNIT}s?", key(text)))


def numbered(header: str) -> tuple[str, int] | None:
    """The stem and the number of a header such as ``decile3``."""
    match = _NUMBERED.fullmatch(key(header))
    return (f"{match[1]}#{match[3]}", int(match[2])) if match else None


def is_family(stem: str) -> bool:
    name = stem.replace("#", "")
    return bool(_FAMILY.search(name)) and not re.match(_ORDINAL, name)


def expected_groups(name: str) -> int | None:
    """How many groups there should be, if one is called so."""
    if re.fullmatch(r"d\d+", key(name)):
        return 10
    return next((size for word, size in _SIZES.items() if word in key(name)), None)


def is_top(name: str) -> bool:
    return bool(re.match(_TOP, key(name)))


def is_of_which(name: str) -> bool:
    return key(name).startswith(("ofwhich", "darunter", "davon", "其中"))


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(_bare(name)))


def is_statistic(name: str) -> bool:
    return bool(_STATISTIC.fullmatch(_bare(name)))


def is_footnote(start: str, are_numbers: Iterable[bool]) -> bool:
    """By how a row starts, and which of the cells that should hold figures do."""
    if _NOTE.match(start):
        return not all(are_numbers)
    return bool(_MARKED.match(start)) and not any(are_numbers)


def as_group(text: str, unit: str) -> str:
    """Under a header such as "Decile", a bare 3 means "Decile 3"."""
    return f"{unit.split()[-1].rstrip('s')} {text}" if unit and text.isdigit() else text


def is_identifier(header: str) -> bool:
    return bool(_IDENTIFIER.search(key(header)))


def is_derived(header: str) -> bool:
    """A margin of error, a change or a threshold, which is no table of its own."""
    return bool(_DERIVED.search(key(header)))
