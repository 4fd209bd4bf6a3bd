"""What calamine does not report of a sheet: its hidden rows, and how its numbers are shown."""

import io
import operator
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree
from xml.parsers import expat

from ...errors import InputError, quoted
from ..grid import Percentage, Typed, column_number

_BUILT_IN = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%", "39": "0.00", "40": "0.00"}
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[\d.]+(?:e-?\d+)?)\]", re.I)
_TESTS = dict(zip(("<=", ">=", "<>", "<", ">", "="), ("le", "ge", "ne", "lt", "gt", "eq")))
_MOST_REPEATS = 1_000
"""An ods file writes the empty rest of a sheet as one row or cell that is repeated."""


@dataclass
class Styles:
    hidden_rows: set[int] = field(default_factory=set)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    """Codes such as ``0.0%``."""

    def shown(self, number: str, row: int, column: int) -> Typed:
        """The stored number, with the trailing zeros that its format shows."""
        code = self.formats.get((row, column))
        if not code:
            return Typed(number)
        own = _section(code, float(number))
        zeros = re.search(r"\.(0+)(?![0#]*[Ee,])", own)
        places = (len(zeros[1]) if zeros else 0) + (2 if "%" in own else 0)
        whole, _, part = number.partition(".")
        if "e" not in number and len(part) < places:
            number = f"{whole}.{part.ljust(places, '0')}"
        return Percentage(number) if "%" in own else Typed(number)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[re.Match[str] | None, str]]:
    """Each part of a format with its condition. A percent sign in quotation marks is only text."""
    parts = re.sub(r'"[^"]*"|[\\_*].', "", code).split(";")
    return [(_CONDITION.search(x), re.sub(r"\[[^]]*\]", "", x)) for x in parts]


def _section(code: str, value: float) -> str:
    """The part of a format that applies. Without conditions, the first stands for all signs."""
    for condition, text in _sections(code):
        if not condition or getattr(operator, _TESTS[condition[1]])(value, float(condition[2])):
            return text
    return ""


def of(content: bytes, sheet: str, needs_formats: bool) -> Styles:
    """A sheet's styles. If they cannot be read and are not needed, there are none."""
    try:
        return _read(content, sheet, needs_formats)
    except Exception as error:  # xlrd and the parsers of XML raise many kinds
        if not needs_formats:
            return Styles()
        raise InputError(
            f"cannot read the workbook's number formats ({quoted(error)}), which rounding and "
            "errors depend on; save it again, or as CSV"
        ) from None


def _read(content: bytes, sheet: str, needs_formats: bool) -> Styles:
    if not content.startswith(b"PK"):
        return _xls(content, sheet, needs_formats)
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        if "content.xml" in book.namelist():
            return _ods(book, sheet, needs_formats)
        if "xl/workbook.xml" in book.namelist():
            return _xlsx(book, sheet, needs_formats)
    return Styles()


def _xls(content: bytes, name: str, needs_formats: bool) -> Styles:
    """The styles of a sheet in an xls file."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True
    )
    sheet = book.sheet_by_name(name)
    styles = Styles({i for i, row in sheet.rowinfo_map.items() if row.hidden})
    if needs_formats:
        known = [book.format_map[x.format_key].format_str or "" for x in book.xf_list]
        for i in range(sheet.nrows):
            for j, cell in enumerate(sheet.row(i)):
                styles.formats[i, j] = known[cell.xf_index]
    return styles


def _attribute(element: ElementTree.Element, name: str) -> str:
    """In whatever namespace."""
    return next((x for key, x in element.attrib.items() if key.rpartition("}")[2] == name), "")


def _xlsx(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    """The styles of a sheet in an xlsx file."""
    text, styles = book.read(sheet_path(book, name)), Styles()
    if not needs_formats and not re.search(rb"""hidden\s*=\s*["'][1t]""", text):
        return styles
    known = _xlsx_formats(book) if needs_formats and "xl/styles.xml" in book.namelist() else {}
    row = column = -1

    def start(tag: str, attributes: dict[str, str]) -> None:
        """A row or a cell without its address follows the one before."""
        nonlocal row, column
        kind, address = tag.rpartition(":")[2], attributes.get("r")
        if kind == "row":
            row, column = int(address) - 1 if address else row + 1, -1
            if attributes.get("hidden") in ("1", "true"):
                styles.hidden_rows.add(row)
        elif kind == "c" and known:
            letters = (address or "").rstrip("0123456789")
            column = column_number(letters) if letters else column + 1
            row = int(address[len(letters) :]) - 1 if address else row
            styles.formats[row, column] = known.get(attributes.get("s", "0"), "")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(text, True)
    return styles


def sheet_path(book: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(_attribute(x, "id") for x in sheets if x.get("name") == name)
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = next(x.attrib["Target"] for x in links if x.get("Id") == link)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _xlsx_formats(book: zipfile.ZipFile) -> dict[str, str]:
    """The code of each style, by its number."""
    root = ElementTree.fromstring(book.read("xl/styles.xml"))
    own = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    keys = (x.get("numFmtId", "") for x in root.iterfind("{*}cellXfs/*"))
    return {str(i): own.get(key) or _BUILT_IN.get(key, "") for i, key in enumerate(keys)}


def _ods(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    """The styles of a sheet in an ods file."""
    text, styles = book.read("content.xml"), Styles()
    if not (needs_formats or b"visibility" in text):
        return styles
    tables = ElementTree.fromstring(text).iterfind(".//{*}spreadsheet/{*}table")
    table = next(x for x in tables if _attribute(x, "name") == name)
    start = 0
    for row in table.iterfind(".//{*}table-row"):
        rows = _repeated(row, "number-rows-repeated", start)
        if _attribute(row, "visibility") in ("collapse", "filter"):
            styles.hidden_rows.update(rows[:_MOST_REPEATS])
        if needs_formats:
            formats = _ods_formats(row).items()
            styles.formats |= {(i, j): x for j, x in formats for i in rows[:_MOST_REPEATS]}
        start = rows.stop
    return styles


def _ods_formats(row: ElementTree.Element) -> dict[int, str]:
    """The formats of a row's cells by column, from their text as shown, without comments."""
    found: dict[int, str] = {}
    start = 0
    for cell in row:
        columns = _repeated(cell, "number-columns-repeated", start)
        kind = _attribute(cell, "value-type")
        if kind in ("float", "percentage", "currency"):
            shown = "".join(x for own in cell.iterfind("{*}p") for x in own.itertext())
            code = "0." + "0" * _places(shown, _attribute(cell, "value"), kind)
            code += "%" if kind == "percentage" else ""
            found |= dict.fromkeys(columns[:_MOST_REPEATS], code)
        start = columns.stop
    return found


def _places(shown: str, value: str, kind: str) -> int:
    """The digits after the last mark, unless that mark parts thousands."""
    match = re.search(r"([\d.,\s]*)[.,](\d+)\D*$", shown)
    if match is None:
        return 0
    whole = re.sub(r"\D", "", match[1]).lstrip("0")
    is_decimal = kind == "percentage" or whole == value.partition(".")[0].lstrip("-0")
    return len(match[2]) if is_decimal else 0


def _repeated(element: ElementTree.Element, attribute: str, start: int) -> range:
    return range(start, start + int(_attribute(element, attribute) or 1))
