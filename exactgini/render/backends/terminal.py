"""This module writes documents as plain text for a terminal."""

import textwrap
import unicodedata
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from ...arithmetic.written import Printer, Written, terms_of
from ..document import (
    Block,
    CaseList,
    Code,
    Display,
    Formula,
    Heading,
    Line,
    Matrix,
    Paragraph,
    PrintedTable,
    Run,
    Text,
    Value,
    on_screen,
    pieces,
    plain,
    runs,
)

_WIDTH = 100
_WIDEST_COLUMN = 70


def safe(text: str, keep: str = "") -> str:
    """Spell out control and direction characters, so that text cannot steer a terminal."""
    if text.isprintable():
        return text
    kept = keep + "\u200c\u200d"  # joiners are part of spelling in several scripts
    return "".join(
        c if c.isprintable() or c in kept or unicodedata.category(c) == "Zs" else repr(c)[1:-1]
        for c in text
    )


def _value(x: object) -> str:
    if not isinstance(x, Matrix):
        return safe(plain(x))
    a, b, c, d, x0, y0 = map(_value, (x.a, x.b, x.c, x.d, x.x0, x.y0))
    across, up = f"x − {x0}" if x.x0 else "x", f"y − {y0}" if x.y0 else "y"
    return f"[[{a}, {b}], [{c}, {d}]] · ({across}, {up})"


def line(content: Line) -> str:
    if isinstance(content, str):
        return safe(content) if isinstance(content, Text) else content.replace("$", "")
    return "".join(_value(x.value) if isinstance(x, Value) else line(x) for x in runs(content))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
        if not unicodedata.combining(c)
    )


def _table(table: PrintedTable) -> str:
    """Return a table as plain text with aligned columns."""
    rows = [[line(cell) for cell in row] for row in (table.header, *table.rows)]
    count = len(table.header)
    columns = zip_longest(*(row if len(row) == count else row[:-1] for row in rows), fillvalue="")
    widths = [min(max(map(_width, column)), _WIDEST_COLUMN) for column in columns]
    rows.insert(1, ["-" * width for width in widths])
    is_text = [table.is_text(i) for i in range(count)]
    lines = []
    for row in rows:
        cells = []
        for cell, width, left in zip(row, widths, is_text):
            padding = " " * (width - _width(cell))
            cells.append(cell + padding if left or len(row) < count else padding + cell)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def _when(condition: Any) -> str:
    text = _value(condition)
    return "otherwise" if text == "True" else f"if {text}"


def _in_rows(x: Written, start: str, end: str) -> str:
    """Return a formula as plain text, broken between terms into rows that fit the screen."""
    first, *terms = terms_of(Printer().marked(x) + end, lambda text: len(text) <= _WIDTH - 10)
    rows = [start + first]
    for term in terms:
        if len(rows[-1] + term) >= _WIDTH:
            rows.append(" " * 7)
        rows[-1] += f" {term}"
    return "\n".join(rows)


def _formula(formula: Formula) -> str:
    start = f"{formula.name} = " if formula.name else "    "
    digits = f" ≈ {formula.digits}" if formula.digits else ""
    if isinstance(formula.value, Written):
        return _in_rows(formula.value, start, digits + formula.mark)
    if pieces(formula.value):
        cases = (f"    {_value(x)}   {_when(where)}" for x, where in pieces(formula.value))
        return "\n".join([start.rstrip(), *cases])
    return start + _value(formula.value) + digits


def _cases(block: CaseList) -> str:
    """Return a formula with cases as plain text.

    Conditions that do not fit beside their case stand below it, indented further.
    """
    lines = [f"{block.name} ="]
    for terms, conditions in block.cases:
        formula = " + ".join(map(_value, terms)).replace("+ -", "- ")
        tests = [f"{'and' if i else 'if'} {_value(x)}" for i, x in enumerate(conditions)]
        if len(block.cases) == 1 and not tests:
            return f"{block.name} = {formula}"
        lines.append(f"    {formula}")
        if len(beside := f"{lines[-1]}   {' '.join(tests)}") <= _WIDTH:
            lines[-1] = beside.rstrip()
            continue
        for i, test in enumerate(tests):
            if i and len(lines[-1]) + len(test) < _WIDTH:
                lines[-1] += f" {test}"
            else:
                lines.append(f"        {test}")
    return "\n".join(lines)


def _in_one_piece(run: Run) -> str:
    """Return a piece of a line as text, with a NUL for each space inside its formulas.

    This keeps a line from being broken inside a formula.
    """
    if isinstance(run, Value):
        return line(run).replace(" ", "\0")
    if isinstance(run, Text):
        return line(run)
    return "".join(x.replace(" ", "\0") if i % 2 else x for i, x in enumerate(run.split("$")))


def _paragraph(block: Paragraph) -> str:
    """Return a paragraph as plain text, wrapped so that no formula is broken across lines."""
    whole = "".join(map(_in_one_piece, runs(block.line)))
    return textwrap.fill(whole, _WIDTH, break_long_words=False).replace("\0", " ")


def _block(block: Block) -> str:
    """Return a block of a document as plain text."""
    if isinstance(block, PrintedTable):
        return _table(block)
    if isinstance(block, Formula):
        return _formula(block)
    if isinstance(block, CaseList):
        return _cases(block)
    if isinstance(block, Display | Code):
        return textwrap.indent(block.text, "    ")
    if isinstance(block, Heading):
        text = line(block.line)
        return text + "\n" + "=" * min(_width(text), _WIDTH)
    assert isinstance(block, Paragraph), "on_screen has opened the others"
    return _paragraph(block)


def render(blocks: Iterable[Block]) -> str:
    parts: list[str] = []
    previous: Block | None = None
    for block in on_screen(blocks):
        close = isinstance(block, Formula | Display | CaseList) and not isinstance(
            previous, PrintedTable
        )
        parts += ["\n" if close else "\n\n", _block(block)]
        previous = block
    return "".join(parts[1:])
