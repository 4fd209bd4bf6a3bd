"""Parse a sheet's hidden rows and number formats, which the calamine library does not report.

This module runs inside ``workbook_worker``, under that process's limit on memory, so it imports
nothing from exactgini.
"""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree
from xml.parsers import expat

_BUILT_IN = {
    **dict.fromkeys(("2", "4", "7", "8", "39", "40", "43", "44", "60", "62"), "0.00"),
    **dict.fromkeys(("9", "67"), "0%"),
    **dict.fromkeys(("10", "68"), "0.00%"),
}
"""These are the built-in xlsx formats that show decimals or a percentage, by their numbers.

Files refer to them by number alone. Those from 59 on are Thai. The built-in formats that are not
listed show whole numbers, fractions, exponents, dates or text.
"""
_MOST_REPEATS = 1_000
"""A repeated row or cell of an ods file is expanded at most this many times.

Such a file writes the whole empty rest of a sheet as one row or cell that is repeated.
"""


class Styles:
    """This class holds a sheet's hidden rows, and the format of each cell as a code such as
    ``0.0%``.
    """

    def __init__(self) -> None:
        self.hidden_rows: set[int] = set()
        self.formats: dict[tuple[int, int], str] = {}


def read(content: bytes, sheet: str, needs_formats: bool) -> Styles:
    """Return the hidden rows of one sheet and, if ``needs_formats``, its number formats."""
    if not content.startswith(b"PK"):
        return _xls(content, sheet, needs_formats)
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        if "content.xml" in book.namelist():
            return _ods(book, sheet, needs_formats)
        if "xl/workbook.xml" in book.namelist():
            return _xlsx(book, sheet, needs_formats)
    return Styles()


def _xls(content: bytes, name: str, needs_formats: bool) -> Styles:
    """Return the hidden rows and, if needed, the number formats of a sheet in an xls file."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True
    )
    sheet = book.sheet_by_name(name)
    styles = Styles()
    styles.hidden_rows = {i for i, row in sheet.rowinfo_map.items() if row.hidden}
    if needs_formats:
        known = [book.format_map[x.format_key].format_str or "" for x in book.xf_list]
        for i in range(sheet.nrows):
            for j, cell in enumerate(sheet.row(i)):
                styles.formats[i, j] = known[cell.xf_index]
    return styles


def _attribute(element: ElementTree.Element, name: str) -> str:
    """Return the value of an element's attribute in any XML namespace, or "" if it is absent."""
    return next((x for key, x in element.attrib.items() if key.rpartition("}")[2] == name), "")


def _xlsx(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    """Return the hidden rows and, if needed, the number formats of a sheet in an xlsx file."""
    text, styles = book.read(sheet_path(book, name)), Styles()
    if not needs_formats and not re.search(rb"""hidden\s*=\s*["'][1t]""", text):
        return styles
    known = _xlsx_formats(book) if needs_formats and "xl/styles.xml" in book.namelist() else {}
    row = column = -1

    def start(tag: str, attributes: dict[str, str]) -> None:
        """Record a hidden row or a cell's format when its XML element starts.

        A row or a cell that has no address follows the one before.
        """
        nonlocal row, column
        kind, address = tag.rpartition(":")[2], attributes.get("r")
        if kind == "row":
            row, column = int(address) - 1 if address else row + 1, -1
            if attributes.get("hidden") in ("1", "true"):
                styles.hidden_rows.add(row)
        elif kind == "c" and known:
            letters = (address or "").rstrip("0123456789")
            column = _column(letters) if letters else column + 1
            row = int(address[len(letters) :]) - 1 if address else row
            styles.formats[row, column] = known.get(attributes.get("s", "0"), "")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(text, True)
    return styles


def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - 64
    return number - 1


def sheet_path(book: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(_attribute(x, "id") for x in sheets if x.get("name") == name)
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = next(x.attrib["Target"] for x in links if x.get("Id") == link)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _xlsx_formats(book: zipfile.ZipFile) -> dict[str, str]:
    """Map the number of each cell style in an xlsx file to the code of its number format."""
    root = ElementTree.fromstring(book.read("xl/styles.xml"))
    own = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    keys = (x.get("numFmtId", "") for x in root.iterfind("{*}cellXfs/*"))
    return {str(i): own.get(key) or _BUILT_IN.get(key, "") for i, key in enumerate(keys)}


def _ods(book: zipfile.ZipFile, name: str, needs_formats: bool) -> Styles:
    """Return the hidden rows and, if needed, the number formats of a sheet in an ods file."""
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
    """Return a format code for each numeric cell of an ods row, by column.

    The code is inferred from the text that the cell shows, leaving out any comment.
    """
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
    """Return how many decimal places the text ``shown`` has.

    These are the digits after its last point or comma, unless that mark separates thousands.
    """
    match = re.search(r"([\d.,\s]*)[.,](\d+)\D*$", shown)
    if match is None:
        return 0
    whole = re.sub(r"\D", "", match[1]).lstrip("0")
    is_decimal = kind == "percentage" or whole == value.partition(".")[0].lstrip("-0")
    return len(match[2]) if is_decimal else 0


def _repeated(element: ElementTree.Element, attribute: str, start: int) -> range:
    return range(start, start + int(_attribute(element, attribute) or 1))
