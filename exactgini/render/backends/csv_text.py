"""This module writes rows of cells as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from ..document import Line, Text
from . import terminal


def _cell(content: Line) -> str:
    """Return the text of one CSV cell.

    Users' text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    if not isinstance(content, Text):
        return terminal.line(content)
    text = terminal.safe(content, keep="\n\t")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def render(rows: Iterable[Sequence[Line]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerows([x if type(x) is str else _cell(x) for x in row] for row in rows)
    return out.getvalue()
