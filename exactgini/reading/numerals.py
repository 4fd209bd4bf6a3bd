"""Numbers as offices print them: separators, currency and percent signs, footnote marks."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

from ..arithmetic import Number, exact
from ..arithmetic.digits import short
from ..arithmetic.parsing import decimal_parts, from_parts
from ..errors import InputError, LimitError, quoted
from .grid import Cell, Grid, Typed

MISSING = frozenset({"", "na", "n/a", "n.a.", "nan", "null", "none", "#n/a", "<na>"}) | frozenset(
    {"-", "--", "–", "—", ".", "..", "...", "…", ":"}
)
_SAMPLE = 50_000
_LONGEST = 2_000
_PLAIN = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?", re.ASCII)
_MARKS = re.compile(
    r"""^['’](?=[-\d])|^="|"$|[⁰¹²³⁴-⁹*†‡]+|\s*\[\w{1,2}\]$| [bdefprsu]{1,2}$|(?<=\d) \d\)$"""
)
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$¢£¤¥֏؋৳฿៛₠-⃀﷼]|USD|EUR|GBP|CHF|CNY|RMB|JPY|INR|CAD|AUD|BRL|MXN|RUB|SEK|NOK|DKK"
    r"|PLN|ZAR|[Kk]r\.?|Rs\.?|zł|Kč|Ft|руб\.?|元|円|yuan)"
)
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
    """The power of ten of the last printed digit; None for an exact fraction."""
    percent: bool = False


def is_blank(text: str) -> bool:
    return text.lower() in MISSING


def parse(text: str, decimal: str) -> Numeral | None:
    """The number that the text is with this decimal mark, or None."""
    if isinstance(text, Typed) or (decimal == "." and _PLAIN.fullmatch(text)):
        parts = decimal_parts(text)
        return Numeral(from_parts(*parts), parts[1]) if parts else _fraction(text)
    if len(text) > _LONGEST:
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
    try:
        return bool(text) and any(parse(text, mark) for mark in ".,")
    except LimitError:
        return True


class Numerals:
    """Reads columns of one file, and settles whether ``1,234`` is a thousand."""

    def __init__(self, grid: Grid, decimal: str | None) -> None:
        self._grid = grid
        self._given = {"point": ".", "comma": ","}.get(decimal or "", decimal)
        self.notes: dict[str, str] = {}

    @cached_property
    def _shown_by_file(self) -> str | None:
        """The decimal mark, if the cells that can be read in only one way all agree on it."""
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

    def column(self, cells: Sequence[Cell], what: str) -> list[Numeral | None]:
        """Each cell's number, or None if it is blank."""
        if self._given:
            marks = self._given
        elif self._grid.delimiter == "," and not any("," in cell.text for cell in cells):
            marks = ".," if self._has_decimal_commas else "."
        else:
            marks = ".,"
        readings = {mark: [self._parse(cell, mark, what) for cell in cells] for mark in marks}
        faults = {
            mark: [cells[i] for i, x in enumerate(column) if not (x or is_blank(cells[i].text))]
            for mark, column in readings.items()
        }
        clean = [mark for mark in marks if not faults[mark]]
        if not clean:
            raise self._unreadable(min(faults.values(), key=len), what)
        if len(clean) == 1 or readings["."] == readings[","]:
            if clean == [","]:
                self.notes.setdefault("comma", "decimal commas")
            return readings[clean[0]]
        pairs = zip(cells, readings["."], readings[","])
        return readings[self._settle(next(cell for cell, a, b in pairs if a != b))]

    def readable(self, cells: Sequence[Cell]) -> list[Number]:
        """The figures of a column, or none, for a guess at the layout. Errors come later."""
        try:
            return [x.value for x in self.column(cells, "") if x]
        except InputError:
            return []

    @staticmethod
    def _parse(cell: Cell, mark: str, what: str) -> Numeral | None:
        try:
            return parse(cell.text, mark)
        except LimitError as error:
            raise LimitError(f"{what} in {cell.place}: {error}") from None

    def _unreadable(self, cells: list[Cell], what: str) -> InputError:
        cell = next((c for c in cells if not is_number(c.text)), cells[0])
        problem = "is not a number; correct it"
        if is_number(cell.text):
            problem = "does not use the decimal mark of the other cells; correct it, or --decimal"
        return InputError(f"{what} in {cell.place}: {quoted(cell.text)} {problem}")

    def _settle(self, cell: Cell) -> str:
        mark = self._shown_by_file or ("." if self._grid.delimiter == "," else None)
        if mark is None and "," not in cell.text and self._grid.delimiter != ";":
            mark = "."
        if mark is None:
            raise InputError(
                f"{quoted(cell.text)} in {cell.place} is ambiguous: is that a decimal mark or a "
                "thousands separator? Say which mark is the decimal one with --decimal point or "
                "--decimal comma."
            )
        other, number = "comma" if mark == "." else "point", parse(cell.text, mark)
        value = short(number and number.value)
        self.notes.setdefault(
            "ambiguous",
            f"took the ambiguous {quoted(cell.text)} as {value} (or give --decimal {other})",
        )
        return mark
