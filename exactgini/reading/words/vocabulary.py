"""Recognise what a header, a heading or a label of a published table says about its figures.

All the words that are matched in headers stand here. Those that name groups are in ``names`` and
``bracket_names``.
"""

import re
import string
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_PEOPLE = (
    "(population|pop|households?|persons?|people|individuals|families|returns|adults"
    "|tax(units|payers|filers))"
)
_PART = "(shares?|proportions?|percent(age)?s?|pct|fractions?)"
_SUM = (
    "(incomes?|consumption|expenditures?|spending|earnings|wealth|worth|wages?|welfare"
    "|ingresos?|revenus?|einkommen|rendimentos?|reddito)"
)
_MONEY = (
    "(annual|monthly|household|personal|disposable|net|gross|taxable|percapita|group"
    f"|(quart|quint|dec|vent|percent|quant)ile)*{_SUM}"
)
_MEAN = "(means?|averages?|avg)"
_CUMULATIVE = "(cum|cumul|cumulative|cumulated)"
_LIMIT = "(edges?|bounds?|boundar(y|ies)|limits?|thresholds?|cut ?offs?)"

_HEADERS = {
    "population": rf"{_PEOPLE}(count|size)?|n|counts?|number|(numberof|noof|num|n){_PEOPLE}"
    r"|freq(uency)?|weights?|(group)?size|人口|人数|户数|bevolkerung|haushalte|anzahl",
    "population share": rf"{_PEOPLE}{_PART}|{_PART}(of)?(the|total|all)?{_PEOPLE}|proportions?",
    "mean": rf"(group|bracket)?{_MEAN}((of)?{_MONEY})?(percapita|perhead)?|{_MONEY}{_MEAN}|mu"
    rf"|percapita{_MONEY}|{_MONEY}(percapita|perhead)|平均收入|人均收入|mittelwert|durchschnitt",
    "total": rf"(total|aggregate|sumof){_MONEY}|{_MONEY}(total|sum)|totals?|amount",
    "share": rf"{_MONEY}{_PART}|{_PART}(of)?(total|aggregate)?{_MONEY}|shares?|bracketsh",
    "p": rf"p|fractile|{_CUMULATIVE}({_PART}(of)?)?{_PEOPLE}{_PART}?",
    "L": rf"l|lp|lorenz|{_CUMULATIVE}({_PART}|({_PART}(of)?)?{_MONEY}{_PART}?)",
    "edge": rf"upper({_MONEY})?{_LIMIT}?|edge|upto|to|max(imum)?{_MONEY}",
    "lower_edge": rf"lower({_MONEY})?{_LIMIT}?|from|thr|min(imum)?{_MONEY}",
    "bracket": rf"({_MONEY})?(brackets?|range|band|interval)|{_MONEY}class",
    "top share": "topsh",
    "top mean": "topavg",
    "income": _MONEY,
}
_ANY_HEADER = re.compile("|".join(f"(?P<{x.replace(' ', '__')}>{y})" for x, y in _HEADERS.items()))
SIZES = ("population", "population share", "p")
OPTIONS = {
    "population share": "population",
    "p": "population",
    "bracket": "edge",
    "L": "share",
    "top share": "share",
    "top mean": "mean",
}
"""This maps each role of a header that is not itself an option to the option that takes it."""
_SUBJECTS = {
    "error": r"\b(margins?|(standard|sampling) errors?|std? err\w*|moe|r?se|confidence|ci|cv)\b|±",
    "edge": rf"\b({_LIMIT}|thr|tc|at (the )?top of|percentile points?|m(ax|in)(imum)?)\b|上限",
    "other": r"\b(medians?|ratios?|rates?|changes?|growth|sizes?|ages?|index|gini|deviation|sd"
    r"|variance|poverty|hours|children|earners|expectancy|unemploy\w+|transfers|benefits"
    r"|(?<!after )(?<!before )(?<!pre )(?<!post )(?<!net of )tax(es)?)\b|增长|人口|就业|负担|中位",
    "population": rf"\b(number|counts?|n|{_PART} of {_PEOPLE}$|{_PEOPLE} {_PART})\b"
    rf"|^(\w+ile )?{_PEOPLE}( \w+ile| [qd])?$|户数|户比重",
    "L": rf"\b{_CUMULATIVE}\b",
    "share": rf"\b{_PART}\b|比重",
    "mean": rf"\b({_MEAN}|per (capita|head))\b|人均|平均",
    "income": rf"\b{_SUM}\b|收入",
}
SUBJECT_NAMES = {
    "error": "margins of error",
    "edge": "edges",
    "other": "another statistic",
    "population": "group sizes",
    "L": "running totals",
    "share": "shares",
    "mean": "means",
}
_INCOME = r"( \w+){0,2} inc(omes?)?"
_CONCEPTS = {
    "market income": f"(market|original|factor){_INCOME}",
    "gross income": f"(gross|pre.?tax|before.tax){_INCOME}|inc(omes?)? before",
    "post-tax income": f"post.?tax{_INCOME}",
    "disposable income": f"(disposable|net|after.tax){_INCOME}|inc(omes?)? after",
    "final income": f"final{_INCOME}",
    "earnings": "earnings|wages?",
    "spending": "consumption|expenditures?|spending",
    "wealth": "wealth|net worth",
    "income": "incomes?",
}
_QUANTILES = r"((quart|quint|dec|vent|percent|quant)iles?|fifths?|tenths?)( groups?)?"
_RANKED_BY = re.compile(
    rf"\b((ranked|ordered|sorted|grouped) (by|on)|{_QUANTILES} (of|by))( [\w-]+){{1,5}}"
    rf"|(\bby|^)( ?[\w-]+ ){{0,3}}(income|wealth|spending|consumption|expenditure) {_QUANTILES}"
    r"(?= *($|[,.;(]))"
)
_ABOUT_GROUPS = re.compile(r"\b(by|adjusted (for|using)) .*|\bincome (\w+iles?|groups?)")
_FILLER = rf"{_PEOPLE}|{_PART}|{_MEAN}|\w+iles?|fifths?|tenths?|groups?|of|the|total|all|value|\w"
_TOTAL = re.compile(
    rf"((grand|sub)?totals?|all)({_PEOPLE}|groups|incomes|classes|\w+iles?|fifths)?|sum|overall"
    r"|insgesamt|gesamt|summe|ensemble|totale?|итого|всего|合计|总计|合計|总平均|รวม|(全国|全体)[^组户]*"
)
_CENSUS_CODE = re.compile(r"B\d{5}_")
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
_NOTE = re.compile(r"(notes?|sources?|footnotes?|quelle|fuente|来源|注)\b|# ", re.I)
_MARKED = re.compile(r"[*†]|#(?!N/A|[A-Z]+(/0)?[!?]|#+$)|\[\w\] ?\w")
MAY_BE_NOTE = re.compile(f"{_NOTE.pattern}|{_MARKED.pattern}", re.I)
_IDENTIFIER = re.compile(
    r"year|(?<![a-z])(date|state)|period|wave|country|region|province|survey$|code$|年"
    r"|^(id|geo|time|ref.area|fips|anio|ano|annee|anno|jahr|pais|pays|rownames)$"
)
_PLACE_OR_TIME = re.compile(r"year|(?<![a-z])(date|state)s?\b|country|region|province|county|年")
SIZED_GROUP = re.compile(
    r"\b(top|bottom|next|middle|lowest|highest|\w+est) ?[\d.]+ ?(%|per ?cent)", re.I
)
CONFIDENCE_LEVEL = re.compile(r"(?<![\d.,])([5-9]\d(?:[.,]\d+)?)[ -]?(%|per ?cent)", re.I)
RELATIVE_ERROR = re.compile(r"\b(rse|rel|cv)\b|relative|coefficient of var|% of", re.I)
PERCENT = re.compile(r"%|per ?cent(?!ile)|pct|\bp\.?p\b", re.I)
STANDARD_ERROR = re.compile(r"\b(r?se|cv|std?\.? ?err\w*)\b|standard error", re.I)
MARGIN = re.compile(r"margin|\bmoe\b|confidence|\bci\b", re.I)
UNITS_OF_MONEY = {r"\b000s?\b|thousand|\dk\b|\(k\)": 1_000, "million": 1_000_000}
FLAG = re.compile("flag|status|note|comment", re.I)
OF_GROUPS = re.compile(r"group|class|categor|band|bracket|strat|level|tier|label|^.{0,2}$|组")
OF_THE_POOR = re.compile(r"poor|rich|affluent|wealthy")
_HEADS = r"households?|persons?|people|individuals|families|returns|adults|tax(units|payers|filers)"
_SINGLE_PEOPLE = re.compile(rf"n|counts?|number|freq(uency)?|(numberof|noof|num|n)?({_HEADS})")
HEAD_COUNTS = re.compile(rf"number|count|freq|thousand|million|000|{_HEADS}")
WHOLE_AREA = re.compile(r"nation(al|wide)?|(whole|all|total) \w+|world|both", re.I)
UNIT_LINE = re.compile(
    r"\(.*\)|\[.*\]|%|percent|number|thousands?|millions?|dollars|[$£€¥]|[A-Z]{3}|:?-{3,}:?"
)
BESIDE_A_RANK = re.compile(
    r"\b(upper|lower) (limit|bound|edge)s?\b|\b(limit|threshold|(top )?cut.?off( point)?)s?\b"
)
MEDIAN = re.compile(r"(\w*income)?mediane?(\w*income)?")
UPPER_SIDE = re.compile("upper|top|max", re.I)
WEIGHT = re.compile(r"\w*(weight|wgt|wt)s?")
CURRENCY = re.compile("currenc|^unit|money|währung|monnaie|moneda", re.I)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return a text in lower case, without accents, and with single spaces.

    The US Census Bureau's column codes are spelled out in words.
    """
    if text.isascii() and not text.startswith("B1908"):
        return " ".join(text[:200].lower().split())
    if code := re.fullmatch(r"B1908([12])_00([1-6])([EM])", text):
        what = "margin" if code[3] == "M" else {"1": "mean", "2": "share"}[code[1]]
        return f"{what} {'top 5%' if code[2] == '6' else f'quintile {code[2]}'}"
    if code := re.fullmatch(r"B19080_00([1-5])([EM])", text):
        what = "margin of " if code[2] == "M" else ""
        return f"{what}{(20, 40, 60, 80, 95)[int(code[1]) - 1]}th percentile limit"
    letters = unicodedata.normalize("NFKD", re.sub("[¹²³⁰⁴-⁹]", "", text[:200]).casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return a text without case, accents, spacing or punctuation, for comparing headers."""
    return re.sub(r"[\W_]", "", text.lower() if _CENSUS_CODE.match(text) else plain(text))


def bare(text: str) -> str:
    """Return the ``key`` of a text, after dropping a unit or a footnote mark in brackets."""
    return key(re.sub(r"\([^()]*\)|\[[^][]*\]|, in .*", "", plain(text)).replace("%", "percent"))


def _undigited(text: str) -> str:
    """Return the text with 0 for each digit, and a single 0 for the digits at its end.

    The many labels of a long file then become few, so that what they mean can be cached.
    """
    stem = text.rstrip(string.digits)
    return _zeroed(stem) if stem == text else _zeroed(stem) + "0"


@lru_cache(maxsize=4096)
def _zeroed(text: str) -> str:
    return text if _CENSUS_CODE.match(text) else text.translate(_NO_DIGITS)


def role(header: str) -> str | None:
    """Return the role of a column, such as "mean", if its whole header is a known phrase."""
    return _role(_undigited(header))


@lru_cache(maxsize=4096)
def _role(header: str) -> str | None:
    name = bare(header)
    match = _ANY_HEADER.fullmatch(name) or _ANY_HEADER.fullmatch(name.removesuffix("percent"))
    if match is None:
        return None
    found = str(match.lastgroup).replace("__", " ")
    is_part = "%" in header or re.search(_PART, key(header))
    as_part = {"population": "population share", "income": "share"}
    return as_part.get(found, found) if is_part else found


def subject(text: str) -> str | None:
    """Return what free text says its figures are: a key of ``_SUBJECTS``, or None for nothing."""
    return _subject(_undigited(text))


@lru_cache(maxsize=4096)
def _subject(text: str) -> str | None:
    spaced = " ".join(re.sub(r"\d ?percent\b|[^\w±]|[_\d]", " ", plain(text)).split())
    phrase = _ABOUT_GROUPS.sub("", spaced).strip()
    found = next((name for name, words in _SUBJECTS.items() if re.search(words, phrase)), None)
    if found in ("mean", "share") and not re.search(_SUBJECTS["income"], phrase):
        rest = re.search(rf"\b({_MEAN}|{_PART} (of|with))( ({_FILLER})\b)*(?P<noun> \w+)?", phrase)
        return "other" if rest and rest["noun"] else found
    return found


def kind_of_income(label: str) -> str | None:
    """Return "mean", "total" or "share" if a label calls its figures that, and otherwise None."""
    text = _undigited(label)
    said = _role(text) or _subject(text)
    return said if said in ("mean", "total", "share") and len(text) > 1 else None


def speaks_of_income(text: str) -> bool:
    return bool(re.search(_SUBJECTS["income"], plain(text).replace("_", " ")))


def numbered(header: str) -> tuple[str, int] | None:
    """Return the stem and the number of a header such as ``decile3``, or None for other headers."""
    match = re.fullmatch(r"(\D*)(\d{1,3})(\D*)", plain(header))
    return (f"{match[1]} {match[3]}", int(match[2])) if match else None


def is_total(name: str) -> bool:
    return bool(_TOTAL.fullmatch(bare(name)))


def is_footnote(start: str, are_numbers: Iterable[bool]) -> bool:
    """Tell whether a row is a footnote, by its first text and by which of its cells are figures."""
    if _NOTE.match(start):
        return not all(are_numbers)
    return bool(_MARKED.match(start)) and not any(are_numbers)


def is_identifier(header: str) -> bool:
    return bool(_IDENTIFIER.search(plain(header)))


def names_statistics(header: str) -> bool:
    return bool(re.search("^indic|variable|measure|statistic|series|item|指标|项目", key(header)))


def is_gpinter(header: Iterable[str]) -> bool:
    keys = set(map(key, header))
    return "p" in keys and bool(keys & {"thr", "bracketsh", "bracketavg", "topsh", "topavg"})


def names_a_place_or_time(header: str) -> bool:
    """Tell whether a header names a place or a time. "Income by region" does not."""
    return bool(_PLACE_OR_TIME.search(plain(header))) and not subject(header)


def is_dated(header: str) -> bool:
    return bool(re.search(r"\d{4}", header))


def names_gini(text: str) -> bool:
    is_gini = re.search(r"gini|b19083.001e|джини|基尼|ジニ", text[:400].lower())
    is_about_it = re.search(r"change|growth|rank|(?<![a-z])(lower|upper)", plain(text))
    return bool(is_gini and not is_about_it and subject(text) != "error")


def speaks_of_people(header: str) -> bool:
    return bool(re.search(f"{_PEOPLE}|人口|人数|户数|bevolkerung|haushalte", key(header)))


def role_beside_brackets(header: str) -> str | None:
    """Return the role of a header beside brackets, where a bare "share" is a share of people."""
    word = key(header.replace("%", "percent"))
    is_part = re.fullmatch(
        r"(cumulative)?(share|percent(age|distribution|oftotal)?|pct|(income)?distribution)", word
    )
    if not is_part:
        return role(header)
    return "p" if is_part[1] else "population share"


def has_a_year(header: str) -> bool:
    return bool(re.search(r"\b(19|20)\d\d\b", header))


def speaks_of_shares(header: str) -> bool:
    """Tell whether a header calls its figures shares.

    "Cumulative share" does, and so do the p and L of a Lorenz curve.
    """
    is_curve = key(header) in ("p", "l", "lp", "lorenz", "fractile")
    return is_curve or "%" in header or bool(re.search(_PART, key(header)))


def speaks_of_a_unit(text: str) -> bool:
    """Tell whether a text calls sizes shares or head counts. The name of a bracket does neither."""
    is_bracket = re.search(r"\d", text.replace("000", "")) and not is_dated(text)
    return not is_bracket and bool(speaks_of_shares(text) or HEAD_COUNTS.search(key(text)))


def counts_single_people(header: str) -> bool:
    """Tell whether a whole header, with no unit or note in it, names a count of people."""
    return bool(_SINGLE_PEOPLE.fullmatch(key(header)))


def names_a_person(header: str) -> bool:
    """Tell whether a header names a column of identifiers of people or households."""
    return bool(re.fullmatch(r"(person|individual|respondent|household|hh?|p)?id", key(header)))


def income_concept(text: str) -> str | None:
    """Return the kind of income that a text speaks of, such as "gross income", or None.

    Any phrase that says how the groups are ranked is ignored.
    """
    rest = _RANKED_BY.sub(" ", plain(text).replace("_", " "))
    return next((name for name, x in _CONCEPTS.items() if re.search(rf"\b({x})\b", rest)), None)


def ranking_income(text: str) -> str | None:
    """Return the kind of income by which a text says that the groups are ranked, or None."""
    phrases = (x[0] for x in _RANKED_BY.finditer(plain(text).replace("_", " ")))
    found = (name for y in phrases for name, x in _CONCEPTS.items() if re.search(rf"\b({x})\b", y))
    return next(found, None)


def are_different_incomes(first: str, second: str) -> bool:
    """Tell whether two kinds of income differ.

    A bare "income" may be any kind, except spending or wealth.
    """
    if "income" in (first, second):
        return not {"spending", "wealth"}.isdisjoint((first, second))
    return first != second
