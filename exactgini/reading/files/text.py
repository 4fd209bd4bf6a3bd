"""Turn delimited text, such as CSV, into a grid."""

import bz2
import contextlib
import csv
import io
import lzma
import re
import zlib
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ... import limits
from ...errors import InputError, LimitError, quoted
from ..grid import Grid
from ..words.numerals import is_number
from .code_pages import decode

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SAMPLE = 2**16
_END_MARKS = "\0\x1a\r\n"
"""These characters are stripped from the end of a file, where some programs put a NUL or Ctrl-Z."""
_OTHER_FORMATS = (
    (rb"<stata_dta>|[n-s][\x01\x02]\x01\x00", "a Stata file", "pandas.read_stata(path)"),
    (rb"\$FL[23]", "an SPSS file", "pandas.read_spss(path)"),
    (rb"PAR1", "a Parquet file", "pandas.read_parquet(path)"),
    (rb"ARROW1|FEA1", "a Feather file", "pandas.read_feather(path)"),
    (rb"\x00{12}\xc2\xea\x81|HEADER RECORD\*", "a SAS file", "pandas.read_sas(path)"),
    (rb"RD[XA][23]\n|X\n\x00", "an R data file", "pyreadr.read_r(path).popitem()[1]"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ", "a compressed file", "pandas.read_csv(path)"),
)


def read(content: bytes, encoding: str | None, delimiter: str | None, names: Sequence[str]) -> Grid:
    _refuse_other_formats(content)
    text, how = decode(content, encoding, names)
    text = text.lstrip("\ufeff").rstrip(_END_MARKS)
    if "\0" in text:
        raise InputError("this is not a text file or a workbook; save it as CSV, xlsx, xls or ods")
    delimiter = _chosen_delimiter(text, delimiter)
    _check_size(text, delimiter)
    rows = _split_keys(_rows(text, delimiter))
    return Grid(rows, f"{how} text with {_DELIMITERS.get(delimiter, repr(delimiter))}", delimiter)


def _chosen_delimiter(text: str, given: str | None) -> str:
    if given in ("tab", "\\t"):
        return "\t"
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    delimiter = given or (declared[1] if declared else _delimiter(text))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter must be one character, or tab, not {quoted(delimiter)}")
    return delimiter


def _check_size(text: str, delimiter: str) -> None:
    lines = max(text.count("\n"), text.count("\r"))
    if not text.endswith(("\n", "\r")):
        lines += 1
    if lines > limits.GROUPS:  # titles and footnotes do not count
        ends = text[:_SAMPLE].splitlines()[:-1] + text[-_SAMPLE:].splitlines()[1:]
        others = sum(not any(map(is_number, x.split(delimiter))) for x in ends)
        limits.require(lines - min(others, 1000), limits.GROUPS, "rows of figures in the file")
    limits.require(lines + text.count(delimiter), limits.CELLS, "cells in the file")


def _rows(text: str, delimiter: str) -> list[tuple[str, ...]]:
    reader = _reader(text, delimiter)
    may_pad = not text.isascii() or any(c in text for c in ' "\t\v\f\x1c\x1d\x1e\x1f')
    try:
        rows = list(map(tuple, (map(str.strip, x) for x in reader) if may_pad else reader))
    except csv.Error as error:
        kind = LimitError if "limit" in str(error) else InputError
        raise kind(f"line {reader.line_num}: {error}; check its quotation marks") from None
    if text.count('"') % 2 and (row := _swallowing_row(rows, delimiter)):
        raise InputError(f"row {row} opens a quotation mark that is never closed; close it")
    return rows


def _refuse_other_formats(content: bytes) -> None:
    starts = [content[:64]]
    for unpacker in (zlib.decompressobj(31), lzma.LZMADecompressor(), bz2.BZ2Decompressor()):
        with contextlib.suppress(zlib.error, lzma.LZMAError, OSError):  # R packs its files
            starts.append(unpacker.decompress(content[: 2**20], 64))
    for signature, name, call in _OTHER_FORMATS:
        if any(re.match(signature, start) for start in starts):
            raise InputError(
                f"this is {name}. Read it in Python with frame = {call}; then call "
                'exactgini.read_tables(frame), or frame.to_csv("table.csv", index=False)'
            )


def _split_keys(rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Split the first column of a Eurostat file, which joins several labels with commas.

    The first label stays in place, and the others become the last columns. The rows of any other
    file are returned unchanged.
    """
    if not (rows and rows[0] and re.fullmatch(r"\w+(,\w+)+\\\w+", rows[0][0])):
        return rows
    width, keys = len(rows[0]), [row[0].split(",") for row in rows if row]
    keys[0][-1] = keys[0][-1].partition("\\")[0]
    padded = ((*row, *[""] * (width - len(row))) for row in rows if row)
    return [(first, *row[1:], *rest) for (first, *rest), row in zip(keys, padded)]


def _reader(text: str, delimiter: str) -> Any:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +", "", text)
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(
        io.BytesIO(text.encode(errors="surrogatepass")), "utf-8", "surrogatepass", ""
    )
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _swallowing_row(rows: list[tuple[str, ...]], delimiter: str) -> int | None:
    """Return the number of the first row with a cell that holds whole lines of the file, or None.

    A quotation mark that is never closed makes such a cell.
    """
    for number, row in enumerate(rows, 1):
        if any(delimiter in x and ("\n" in x or "\r" in x) for x in row):
            return number
    return None


def _delimiter(text: str) -> str:
    """Guess the delimiter, by how many lines each mark cuts into several cells with a figure.

    The marks are tried from the rarest in ordinary text, and the first that cuts over half as many
    lines as the best is returned. The default is a comma.
    """
    scores = {}
    for mark in _DELIMITERS:
        try:
            rows = list(islice(_reader(text[:_SAMPLE], mark), 200))
        except csv.Error:
            continue
        widths = Counter(
            len(r) for r in rows if len(r) > 1 and any(is_number(x.strip()) for x in r)
        )
        scores[mark] = widths.total()
    lines = [line for line in text[:_SAMPLE].splitlines()[:200] if re.search(r"\d", line)]
    for mark, score in scores.items():
        single_column = mark == " " and all(is_number(line.strip()) for line in lines)
        if score and 2 * score > max(scores.values()) and not single_column:
            return mark
    return ","
