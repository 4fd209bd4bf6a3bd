"""From bytes to a grid: workbooks, and formats that are not read."""

import bz2
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

import exactgini as eg

ROWS = [["n", "mean"], [1, 1], [1, 2], [2, 3]]
TABLE = eg.GroupedData.from_means([1, 1, 2], [1, 2, 3])


def saved(book):
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "=A2+1"])
def test_a_row_of_errors_or_of_unsaved_formulas_does_not_vanish(cell):
    for rows in ([*ROWS[:2], [cell, cell], *ROWS[2:]], [*ROWS, [cell, cell]]):
        (table,) = eg.read_tables(saved(workbook(rows)))
        assert f"row {rows.index([cell, cell]) + 1}, column A" in table.error


def test_errors_in_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for i, row in zip((0, 1, 3, 4), ROWS):
        for j, x in enumerate(row):
            sheet.write(i, j, x)
    sheet.row(2).set_cell_error(0, "#DIV/0!")
    assert "#DIV/0!" in eg.read_tables(saved(book))[0].error


def test_an_error_for_a_year_merges_no_tables():
    rows = [["year", "n", "mean"], [2019, 1, 1], [2019, 1, 2], ["#N/A", 1, 3], ["#N/A", 1, 4]]
    assert [t.data.means for t in eg.read_tables(saved(workbook(rows)))] == [(1, 2), (3, 4)]


def test_a_hidden_sheet_is_read_only_on_request():
    book = workbook([["n", "mean"], [5, 5], [6, 6]])
    shown = book.create_sheet("shown")
    for row in ROWS:
        shown.append(row)
    book.active.sheet_state = "hidden"
    book.active = 1
    assert eg.read_tables(saved(book))[0].data == TABLE
    assert eg.read_tables(saved(book), sheet=1)[0].data.means == (5, 6)


def test_a_stray_cell_far_below():
    book = workbook(ROWS)
    book.active["XFD1048576"] = "x"
    (table,) = eg.read_tables(saved(book))
    assert table.data == TABLE
    assert "stray cells from row 1048576" in table.notes[0]


def written(method):
    getattr(pd.DataFrame({"mean": [1, 2]}), method)(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (written("to_stata"), "Stata.*read_stata"),
        (b"<stata_dta><header>", "Stata.*read_stata"),
        (written("to_parquet"), "Parquet.*read_parquet"),
        (b"$FL2@(#) SPSS DATA FILE\x00\xff", "SPSS.*read_spss"),
        (gzip.compress(b"X\n\x00\x00\x00\x03", mtime=0), "R data.*read_r"),
        (bz2.compress(b"RDX3\nX\n\x00\x00\x00\x03"), "R data.*read_r"),
        (gzip.compress(b"n,mean\n1,1\n", mtime=0), "compressed.*read_csv"),
    ],
    ids=range(7),
)
def test_other_formats_are_named(content, words):
    with pytest.raises(eg.InputError, match=words):
        eg.read_tables(io.BytesIO(content))


def ods(rows):
    """Rows of cells in the markup that LibreOffice writes."""
    spaces = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"'
        for x in ("office", "table", "text", "calcext")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return io.BytesIO(file.getvalue())


def ods_cell(text, attributes=None):
    if attributes is None:
        is_text = isinstance(text, str)
        attributes = '"string"' if is_text else f'"float" office:value="{text}"'
    return (
        f"<table:table-cell office:value-type={attributes}><text:p>{text}</text:p>"
        "</table:table-cell>"
    )


@pytest.mark.parametrize("kind", ['"string" office:string-value=""', '"float" office:value="0"'])
def test_an_error_in_ods_does_not_vanish_with_its_row(kind):
    error = ods_cell("#DIV/0!", f'{kind} calcext:value-type="error"')
    (table,) = eg.read_tables(ods([[ods_cell("mean")], [ods_cell(10)], [ods_cell(20)], [error]]))
    assert "row 4, column A: '#DIV/0!'" in table.error


@pytest.mark.parametrize("end", ["\0", "\r\n\0\0\r\n", "\0" * 200, "\x1a"])
def test_marks_at_the_end_of_a_file(end):
    assert eg.read_tables(io.StringIO(f"n,mean\n1,1\n1,2\n2,3{end}"))[0].data == TABLE


def test_a_password_is_named():
    content = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    with pytest.raises(eg.InputError, match="has a password"):
        eg.read_tables(io.BytesIO(content))
