"""This module writes documents as Markdown with mathematics, which is what Jupyter shows."""

import re
from collections.abc import Iterable

from ...arithmetic.written import Written
from ..document import (
    Block,
    CaseList,
    Code,
    Digits,
    Display,
    Formula,
    Heading,
    Line,
    Paragraph,
    PrintedTable,
    Prose,
    Text,
    Value,
    on_screen,
    runs,
)
from . import tex_cases, tex_math, tex_prose, tex_text, tex_written
from .terminal import safe


def _escape(text: str) -> str:
    """Escape text so that it is not read as Markdown, HTML or mathematics.

    Special characters become HTML entities. Each dollar sign and backslash also gets an element of
    its own, which keeps MathJax from pairing it with another.
    """
    text = re.sub(r"[\\`*_\[\]<>|&#~!$]", lambda m: f"&#{ord(m[0])};", safe(text))
    return re.sub(r"&#(36|92);", r"<span>\g<0></span>", text)


def _line(content: Line) -> str:
    """Return a line of a document as Markdown, with users' text escaped."""
    parts = []
    for run in runs(content):
        if isinstance(run, Value):
            parts.append(f"${tex_math.value(run.value)}$")
        elif isinstance(run, Prose):
            parts.append(tex_prose.written(run, _escape))
        elif isinstance(run, Text | Digits):
            parts.append(_escape(run))
        else:
            pieces = enumerate(run.split("$"))
            parts += [f"${tex_text.math(x)}$" if i % 2 else _escape(x) for i, x in pieces]
    return "".join(parts)


def _block(block: Block) -> str:
    """Return a block of a document as Markdown."""
    if isinstance(block, PrintedTable):
        rule = [":--" if block.is_text(i) else "--:" for i in range(len(block.header))]
        rows = [map(_line, block.header), rule, *(map(_line, row) for row in block.rows)]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)
    if isinstance(block, CaseList):
        return "\n\n".join(f"$${x}$$" for x in tex_cases.displays(block, may_overflow=True))
    if isinstance(block, Display):
        return f"$${tex_text.math(block.text)}$$"
    if isinstance(block, Code):
        return f"```\n{block.text}\n```"
    if isinstance(block, Formula):
        start = tex_text.math(block.name) + " = " if block.name else ""
        end = rf" \approx {block.digits}" if block.digits else ""
        if isinstance(block.value, Written):
            return f"$${start}{tex_written.display(block.value, end + block.mark)}$$"
        return f"$${start}{tex_math.value(block.value)}{end}$$"
    if isinstance(block, Heading):
        return f"#### {_line(block.line)}"
    assert isinstance(block, Paragraph), "on_screen has opened the others"
    return _line(block.line)


def render(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, on_screen(blocks)))
