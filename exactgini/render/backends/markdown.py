"""Documents as Markdown with mathematics, which is what Jupyter shows."""

import re
from collections.abc import Iterable

from ..document import Block, Cases, Digits, Formula, Heading, Line, Table, Text, Value, runs
from . import tex_cases, tex_math, tex_text
from .terminal import safe


def _escape(text: str) -> str:
    """Entities keep Markdown and HTML out; a lone element keeps MathJax from pairing a sign."""
    text = re.sub(r"[\\`*_\[\]<>|&#~!$]", lambda m: f"&#{ord(m[0])};", safe(text))
    return re.sub(r"&#(36|92);", r"<span>\g<0></span>", text)


def _line(content: Line) -> str:
    parts = []
    for run in runs(content):
        if isinstance(run, Value):
            parts.append(f"${tex_math.value(run.value)}$")
        elif isinstance(run, Text | Digits):
            parts.append(_escape(run))
        else:
            pieces = enumerate(run.split("$"))
            parts += [f"${tex_text.math(x)}$" if i % 2 else _escape(x) for i, x in pieces]
    return "".join(parts)


def _block(block: Block) -> str:
    if isinstance(block, Table):
        rule = [":--" if block.is_text(i) else "--:" for i in range(len(block.header))]
        rows = [map(_line, block.header), rule, *(map(_line, row) for row in block.rows)]
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)
    if isinstance(block, Cases):
        lines = " \\\\\n".join(tex_cases.rows(block, True) or ())
        return f"$$\\begin{{aligned}}\n{lines}\n\\end{{aligned}}$$"
    if isinstance(block, Formula):
        start = tex_text.math(block.name) + " = " if block.name else ""
        end = rf" \approx {block.digits}" if block.digits else ""
        return f"$${start}{tex_math.value(block.value)}{end}$$"
    return "#### " * isinstance(block, Heading) + _line(block.line)


def render(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks))
