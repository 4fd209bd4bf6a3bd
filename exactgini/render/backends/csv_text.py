"""A table as CSV."""

import csv
import io

from ..document import Line, Table, Text
from . import terminal


def _cell(content: Line) -> str:
    """A leading apostrophe keeps a spreadsheet from running users' text as a formula."""
    if not isinstance(content, Text):
        return terminal.line(content)
    text = terminal.safe(content, keep="\n\t")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def render(table: Table) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in (table.header, *table.rows))
    return out.getvalue()
