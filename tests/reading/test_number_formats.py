"""A workbook's number formats say how large an error is, and how far a figure was rounded."""

import io
import re
import zipfile

import openpyxl
import pytest
from test_formats import ods, ods_cell, saved

import exactgini as eg

HEADER = ["mean", "standard error"]


def outer(source, **options):
    (table,) = eg.read_tables(source, mean="mean", population="none", **options)
    assert table.error is None
    return table.outer


AS_TEXT = outer(
    io.StringIO("mean,standard error\n100,3%\n300,3%\n"), standard_error="standard error"
)


def xlsx(number_format, rewrite):
    book = openpyxl.Workbook()
    for row in (HEADER, [100, 0.03], [300, 0.03]):
        book.active.append(row)
    for cell in book.active["B"][1:]:
        cell.number_format = number_format
    with zipfile.ZipFile(saved(book)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, rewrite(text) if "sheet1" in name or "styles" in name else text)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize(
    ("number_format", "rewrite"),
    [
        ("0%", str),
        ("0%", lambda text: re.sub(r' r="[A-Z]*\d+"', "", text)),
        ("0.0%", lambda text: text.replace('"', "'")),
        ("[<0.001]0.000%;0%", str),
        ("[>1]0.0;0%", str),
    ],
    ids=["plain", "no addresses", "single quotes", "a condition", "a percentage by condition"],
)
def test_percent_errors_in_xlsx(number_format, rewrite):
    assert outer(xlsx(number_format, rewrite), standard_error=HEADER[1]) == AS_TEXT


def test_without_the_format_they_are_amounts():
    assert outer(xlsx("0.00", str), standard_error=HEADER[1]) != AS_TEXT


def test_percent_errors_in_ods():
    error = ods_cell("3%", '"percentage" office:value="0.03"')
    rows = [map(ods_cell, HEADER), [ods_cell(100), error], [ods_cell(300), error]]
    assert outer(ods(rows), standard_error=HEADER[1]) == AS_TEXT


def test_a_comment_in_ods_leaves_the_precision():
    comment = "<office:annotation><text:p>was 2.12345</text:p></office:annotation><text:p>"
    cells = [ods_cell(f"{x}.0", f'"float" office:value="{x}"') for x in (2, 5)]
    rows = [[ods_cell("mean")], *([x.replace("<text:p>", comment)] for x in cells)]
    assert outer(ods(rows), rounding=True) == outer(io.StringIO("mean\n2.0\n5.0\n"), rounding=True)
