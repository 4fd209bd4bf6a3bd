"""Delimited text: its encoding and its delimiter."""

import bz2
import codecs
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

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "gb18030", "cp1251", "cp1250", "cp932", "cp950", "cp949", "cp1253", "cp1254")
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_SAMPLE = 2**16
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
    text, how = _decode(content, encoding, names)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("this is not a text file or a workbook; save it as CSV, xlsx, xls or ods")
    if declared := re.match(r'"?sep=(.)"?[\r\n]', text):
        delimiter = delimiter or declared[1]
    delimiter = {"tab": "\t", "\\t": "\t"}.get(delimiter or "", delimiter) or _delimiter(text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"--delimiter must be one character, or tab, not {quoted(delimiter)}")
    lines = max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))
    if lines > limits.GROUPS:  # titles and footnotes do not count
        ends = text[:_SAMPLE].splitlines()[:-1] + text[-_SAMPLE:].splitlines()[1:]
        others = sum(not any(map(is_number, x.split(delimiter))) for x in ends)
        limits.require(lines - min(others, 1000), limits.GROUPS, "rows of figures in the file")
    limits.require(lines + text.count(delimiter), limits.CELLS, "cells in the file")
    reader = _reader(text, delimiter)
    may_pad = not text.isascii() or any(c in text for c in ' "\t\v\f\x1c\x1d\x1e\x1f')
    try:
        rows = list(map(tuple, (map(str.strip, x) for x in reader) if may_pad else reader))
    except csv.Error as error:
        kind = LimitError if "limit" in str(error) else InputError
        raise kind(f"line {reader.line_num}: {error}; check its quotation marks") from None
    if text.count('"') % 2 and (row := _swallowing_row(rows, delimiter)):
        raise InputError(f"row {row} opens a quotation mark that is never closed; close it")
    return Grid(
        _split_keys(rows),
        f"{how} text with {_DELIMITERS.get(delimiter, repr(delimiter))}",
        delimiter,
    )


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
    """Eurostat joins its keys with commas in the first cell. The later keys become last columns."""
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
    """A row with a cell that holds whole lines of the file."""
    for number, row in enumerate(rows, 1):
        if any(delimiter in x and ("\n" in x or "\r" in x) for x in row):
            return number
    return None


def _decode(content: bytes, encoding: str | None, names: Sequence[str]) -> tuple[str, str]:
    encoding = encoding or next((name for bom, name in _BOMS if content.startswith(bom)), None)
    start = content[:_SAMPLE]
    if encoding is None and 5 * start.count(0) > len(start):
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), (encoding or "utf-8").removesuffix("-sig")
    except (LookupError, UnicodeError) as error:
        if isinstance(error, LookupError):
            raise InputError(f"there is no text encoding {quoted(encoding)}") from None
        if encoding:
            raise InputError(f"the file is not valid {encoding}; give its --encoding") from None
    guess = _guess(content, names)
    try:
        return content.decode(guess), f"{guess} (a guess; --encoding overrides it)"
    except UnicodeError:
        raise InputError("cannot tell how the file is encoded; give its --encoding") from None


def _guess(content: bytes, names: Sequence[str]) -> str:
    """The code page in which the user's column names appear; else the likeliest one.

    Detectors do badly on a few words among figures, so they see only the words, and two
    common cases are settled first.
    """
    from charset_normalizer import from_bytes

    words = b" ".join(
        islice((m[0] for m in re.finditer(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*", content)), 2000)
    )
    readings = {name: words.decode(name, "replace") for name in _LEGACY}
    possible = [name for name, text in readings.items() if "\ufffd" not in text]
    wanted = {c for name in names for c in name.casefold() if not c.isascii()}
    possible = [name for name in possible if wanted <= set(readings[name].casefold())] or possible
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", words)]
    if "cp1252" in possible and max(runs) < 4 and 2 * runs.count(1) >= len(runs):
        return "cp1252"
    if "gb18030" in possible and all(n % 2 == 0 for n in runs) and _is_common_chinese(words):
        return "gb18030"
    best = from_bytes(words, cp_isolation=possible).best() if possible else None
    return str(best.encoding) if best else possible[0] if possible else "latin-1"


def _is_common_chinese(words: bytes) -> bool:
    """Whether nine in ten characters are in the first level of GB 2312."""
    leads: list[int] = [pair[0] for pair in re.findall(rb"[\x80-\xff]{2}", words)]
    return 10 * sum(lead <= 0xD7 for lead in leads) >= 9 * len(leads)


def _delimiter(text: str) -> str:
    """The rarest mark that cuts most lines with figures into the same number of cells."""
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
