"""What calamine does not report of a sheet: its hidden rows, and how its numbers are shown."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree

from ...errors import InputError, quoted
from ..grid import Percentage, Typed, column_number

_BUILT_IN = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%", "39": "0.00", "40": "0.00"}
_MOST_REPEATS = 1_000
"""An ods file writes the empty rest of a sheet as one row or cell that is repeated."""


class Format(NamedTuple):
    places: int
    is_percent: bool


@dataclass
class Styles:
    hidden_rows: set[int] = field(default_factory=set)
    formats: dict[tuple[int, int], Format] = field(default_factory=dict)

    def shown(self, number: str, row: int, column: int) -> Typed:
        """The stored number, with the trailing zeros that its format shows."""
        found = self.formats.get((row, column))
        if found is None:
            return Typed(number)
        whole, _, part = number.partition(".")
        places = found.places + 2 if found.is_percent else found.places
        if "e" not in number and len(part) < places:
            number = f"{whole}.{part.ljust(places, '0')}"
        return Percentage(number) if found.is_percent else Typed(number)


def of(content: bytes, sheet: str, needs_formats: bool) -> Styles:
    """For a workbook that calamine has read. Its figures are of use even if this fails."""
    try:
        return _read(content, sheet, needs_formats)
    except Exception as error:  # xlrd and ElementTree raise many kinds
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


def _format(code: str) -> Format:
    """From a code such as ``0.0%``. A percent sign in quotation marks is only text."""
    positive = re.sub(r'"[^"]*"|[\\_*].|\[[^]]*\]', "", code).partition(";")[0]
    zeros = re.search(r"\.(0+)(?![0#]*[Ee,])", positive)
    return Format(len(zeros[1]) if zeros else 0, "%" in positive)


def _xls(content: bytes, name: str, needs_formats: bool) -> Styles:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True
    )
    sheet = book.sheet_by_name(name)
    styles = Styles({i for i, row in sheet.rowinfo_map.items() if row.hidden})
    if needs_formats:
        known = [_format(book.format_map[x.format_key].format_str or "") for x in book.xf_list]
        for i in range(sheet.nrows):
            for j, cell in enumerate(sheet.row(i)):
                styles.formats[i, j] = known[cell.xf_index]
    return styles


def _attribute(element: ElementTree.Element, name: str) -> str:
    """In whatever namespace."""
    return next((x for key, x in element.attrib.items() if key.rpartition("}")[2] == name), "")


def _xlsx(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    text = book.read(_sheet_path(book, name))
    hidden = re.findall(rb'<(?:\w+:)?row\b(?=[^<>]* hidden="(?:1|true)")[^<>]* r="(\d+)"', text)
    styles = Styles({int(row) - 1 for row in hidden})
    if needs_formats and "xl/styles.xml" in book.namelist():
        known = _xlsx_formats(ElementTree.fromstring(book.read("xl/styles.xml")))
        cells = re.findall(rb'<(?:\w+:)?c\b(?=[^<>]* s="(\d+)")[^<>]* r="([A-Z]+)(\d+)"', text)
        for style, column, row in cells:
            if int(style) < len(known):
                styles.formats[int(row) - 1, column_number(column.decode())] = known[int(style)]
    return styles


def _sheet_path(book: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(_attribute(x, "id") for x in sheets if x.get("name") == name)
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = next(x.attrib["Target"] for x in links if x.get("Id") == link)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _xlsx_formats(root: ElementTree.Element) -> list[Format]:
    own = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    keys = (x.get("numFmtId", "") for x in root.iterfind("{*}cellXfs/*"))
    return [_format(own.get(key) or _BUILT_IN.get(key, "")) for key in keys]


def _ods(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    text, styles = book.read("content.xml"), Styles()
    if not (needs_formats or b"table:visibility" in text):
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


def _ods_formats(row: ElementTree.Element) -> dict[int, Format]:
    """An ods cell holds its text as it is shown."""
    found: dict[int, Format] = {}
    start = 0
    for cell in row:
        columns = _repeated(cell, "number-columns-repeated", start)
        kind = _attribute(cell, "value-type")
        if kind in ("float", "percentage", "currency"):
            places = _places("".join(cell.itertext()), _attribute(cell, "value"), kind)
            found |= dict.fromkeys(columns[:_MOST_REPEATS], Format(places, kind == "percentage"))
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
