"""Parse numbers as statistical offices print them.

They may have thousands separators, decimal commas, currency and percent signs, and footnote marks.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, islice
from typing import NamedTuple

from ... import limits
from ...arithmetic import Number, exact
from ...arithmetic.digits import short
from ...arithmetic.parsing import decimal_parts, from_parts
from ...arithmetic.working import fraction
from ...errors import InputError, LimitError, quoted
from ..grid import Grid, Series, Typed

MISSING = frozenset({"", "na", "n/a", "n.a.", "nan", "null", "none", "#n/a", "<na>"}) | frozenset(
    {"-", "--", "–", "—", ".", "..", "...", "…", ":"}
)
_SAMPLE = 50_000
_LONGEST = 2_000
_PLAIN = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?", re.ASCII)
_DECIMALS = re.compile(r"(?:-?[0-9]{1,30}+(?:\.[0-9]{1,30})?+(?:\n(?!$)|\Z))++")
_MARKS = re.compile(
    r"""^['’](?=[-\d])|^="|"$|[⁰¹²³⁴-⁹*†‡]+|\s*\[\w{1,2}\]$| [bcdefinprsuz]{1,3}$|(?<=\d) \d\)$"""
)
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$¢£¤¥֏؋৳฿៛₠-⃀﷼]|USD|EUR|GBP|CHF|CNY|RMB|JPY|INR|CAD|AUD|BRL|MXN|RUB|SEK|NOK|DKK"
    r"|PLN|ZAR|[Kk]r\.?|Rs\.?|zł|Kč|Ft|руб\.?|元|円|yuan)"
)
_WORD = re.compile(rf"(?!{_CURRENCY})[A-Za-z]")
_DRESSED = re.compile(
    rf"([+-]?) ?(?:{_CURRENCY} ?)?([+-]?) ?([\d.,][\d.,'’ ]*?)([eE][+-]?\d+)? ?(?:(%)|{_CURRENCY})?"
)


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<s>[{thousands} '’])\d{{3}}(?:(?P=s)\d{{3}})*"
    indian = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    return re.compile(rf"(?P<whole>\d*|{grouped}|{indian})(?:[{decimal}](?P<part>\d*))?", re.ASCII)


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


class Numeral(NamedTuple):
    value: Number
    exponent: int | None
    """This is the power of ten of the last printed digit, or None for an exact fraction."""
    percent: bool = False


@dataclass(slots=True)
class Printed:
    """This class holds the numbers of a column, with the precision to which they were printed.

    ``exponent`` is the power of ten of the finest last digit. Blank cells have the value 0.
    ``blanks`` lists their indices, and ``fractions`` those of exact fractions.
    """

    values: list[Number]
    exponent: int | None
    is_percent: bool = False
    blanks: Sequence[int] = ()
    fractions: Sequence[int] = ()

    @property
    def half_unit(self) -> Number:
        return 0 if self.exponent is None else from_parts(5, self.exponent - 1)


def is_blank(text: str) -> bool:
    return text.lower() in MISSING or text.startswith(": ")


def parse(text: str, decimal: str) -> Numeral | None:
    """Parse a text as a number with the given decimal mark, or return None if it is not one."""
    if isinstance(text, Typed) or (decimal == "." and _PLAIN.fullmatch(text)):
        parts = decimal_parts(text)
        return Numeral(from_parts(*parts), parts[1]) if parts else _fraction(text)
    if len(text) > _LONGEST:
        if _DRESSED.fullmatch(text[:_LONGEST]):
            limits.require(len(text), limits.DIGITS, f"the length of {quoted(text, 20)}")
        return None
    text = unicodedata.normalize("NFKC", _MARKS.sub("", text)).strip()
    text = text.replace("−", "-").replace("–", "-")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    dressed = _DRESSED.fullmatch(text)
    if dressed is None:
        return _fraction(text)
    before, after, body, power, percent = dressed.groups("")
    match = _GRAMMARS[decimal].fullmatch(body)
    if match is None:
        return None
    whole = re.sub(r"\D", "", match["whole"])
    parts = decimal_parts(f"{before}{after}{whole}.{match['part'] or ''}{power}")
    return parts and Numeral(from_parts(*parts), parts[1], bool(percent))


def _fraction(text: str) -> Numeral | None:
    return Numeral(exact(text), None) if re.fullmatch(r"-?[0-9]+ ?/ ?0*[1-9][0-9]*", text) else None


def is_number(text: str) -> bool:
    if len(text) < 30 and (text.isdecimal() or _PLAIN.fullmatch(text)) and text.isascii():
        return True
    if not text or (text.isascii() and _WORD.match(text)):
        return False
    return _is_dressed_number(text)


@lru_cache(maxsize=20_000, typed=True)
def _is_dressed_number(text: str) -> bool:
    """Tell whether a text is a number, allowing signs, separators and either decimal mark.

    The answer is cached, because labels repeat.
    """
    try:
        return any(parse(text, mark) for mark in ".,")
    except LimitError:
        return True


def _are_whole_numbers(texts: Sequence[str]) -> bool:
    joined = "".join(texts)
    is_short = len(joined) <= limits.DIGITS or max(map(len, texts)) <= limits.DIGITS
    return is_short and joined.isascii() and joined.encode().isdigit() and all(texts)


def _printed(numbers: list[Numeral | None], series: Series, what: str) -> Printed:
    filled = {i: x for i, x in enumerate(numbers) if x}
    values = [x.value if x else 0 for x in numbers]
    bare = [i for i, x in filled.items() if not x.percent]
    is_percent = len(bare) < len(filled)
    # Offices often put the sign on the first figure only; 10% beside 0.2 is another matter.
    if is_percent and bare and not 98 <= sum(values) <= 102:
        raise InputError(
            f"the {what} in {series.place(bare[0])} has no percent sign and others do; use one unit"
        )
    exponent = min((x.exponent for x in filled.values() if x.exponent is not None), default=None)
    blanks = [i for i in range(len(numbers)) if i not in filled]
    fractions = [i for i, x in filled.items() if x.exponent is None]
    return Printed(values, exponent, is_percent, blanks, fractions)


class Numerals:
    """This class parses the columns of one file as numbers, and settles whether its commas are
    decimal marks.

    That decides whether ``1,234`` is above a thousand or just above one.
    """

    def __init__(self, grid: Grid, decimal: str | None) -> None:
        self._grid = grid
        self._given = {"point": ".", "comma": ","}.get(decimal or "", decimal)
        self.notes: dict[str, str] = {}

    @cached_property
    def _shown_by_file(self) -> str | None:
        """Return the decimal mark on which all unambiguous cells of the file agree, or None."""
        marks: set[str] = set()
        for text in islice(chain.from_iterable(self._grid.rows), _SAMPLE):
            if len(text) < 40 and ("." in text or "," in text) and text[-1] not in ".,":
                readable = [mark for mark in ".," if "e" not in text.lower() and parse(text, mark)]
                marks.update(readable if len(readable) == 1 else ())
        return marks.pop() if len(marks) == 1 else None

    @cached_property
    def _has_decimal_commas(self) -> bool:
        cells = islice(chain.from_iterable(self._grid.rows), _SAMPLE)
        return any("," in x and is_number(x) for x in cells) and self._shown_by_file == ","

    def column(self, series: Series, what: str) -> Printed:
        texts = series.texts
        if _are_whole_numbers(texts):
            return Printed(list(map(int, texts)), 0)
        joined = "\n".join(texts)
        if not self._has_points(joined):
            return _printed(self._numerals(series, what, self._given or ".,"), series, what)
        if _DECIMALS.fullmatch(joined) and joined.count("\n") < len(texts):
            places = max(len(x.partition(".")[2]) for x in texts)
            return Printed(list(map(fraction, texts)), -places)
        return _printed(self._numerals(series, what, "."), series, what)

    def _has_points(self, joined: str) -> bool:
        if self._given:
            return self._given == "."
        return self._grid.delimiter == "," and "," not in joined and not self._has_decimal_commas

    def readable(self, series: Series) -> list[Number]:
        """Return a series' numbers without its blanks, or an empty list if it cannot be parsed.

        This serves guesses at the layout. Errors are reported later, when the table is built.
        """
        try:
            printed = self.column(series, "")
        except InputError:
            return []
        blanks = set(printed.blanks)
        return [x for i, x in enumerate(printed.values) if i not in blanks]

    def _numerals(self, series: Series, what: str, marks: str) -> list[Numeral | None]:
        """Parse a series with the one decimal mark that fits all its cells. Blanks give None."""
        texts = series.texts
        readings: dict[str, list[Numeral | None]] = {mark: [] for mark in marks}
        for mark, column in readings.items():
            try:
                for text in texts:
                    column.append(parse(text, mark) if text else None)
            except LimitError as error:
                raise LimitError(f"{what} in {series.place(len(column))}: {error}") from None
        faults = {
            mark: [i for i, x in enumerate(column) if not (x or is_blank(texts[i]))]
            for mark, column in readings.items()
        }
        clean = [mark for mark in marks if not faults[mark]]
        if not clean:
            fewest = min(faults.values(), key=len)
            i = next((i for i in fewest if not is_number(texts[i])), fewest[0])
            problem = "is not a number; correct it"
            if is_number(texts[i]):
                problem = (
                    "does not use the decimal mark of the other cells; correct it, or --decimal"
                )
            raise InputError(f"{what} in {series.place(i)}: {quoted(texts[i])} {problem}")
        if len(clean) == 1 or readings["."] == readings[","]:
            if clean == [","]:
                self.notes.setdefault("comma", "decimal commas")
            return readings[clean[0]]
        i = next(i for i, (a, b) in enumerate(zip(readings["."], readings[","])) if a != b)
        return readings[self._settle(texts[i], series.place(i))]

    def _settle(self, text: str, place: str) -> str:
        """Return the decimal mark of an ambiguous figure, as the rest of the file suggests it.

        Raise an error that asks for --decimal if nothing does.
        """
        mark = self._shown_by_file or ("." if self._grid.delimiter == "," else None)
        if mark is None and "," not in text and self._grid.delimiter != ";":
            mark = "."
        if mark is None:
            raise InputError(
                f"{quoted(text)} in {place} is ambiguous: is that a decimal mark or a "
                "thousands separator? Say which mark is the decimal one with --decimal point or "
                "--decimal comma."
            )
        other, number = "comma" if mark == "." else "point", parse(text, mark)
        value = short(number and number.value)
        self.notes.setdefault(
            "ambiguous", f"took the ambiguous {quoted(text)} as {value} (or give --decimal {other})"
        )
        return mark
