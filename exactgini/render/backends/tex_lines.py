"""This module writes running text as LaTeX."""

from ..document import Digits, Line, Prose, Reference, Text, Value, runs
from . import tex_math, tex_prose, tex_sizes, tex_text

SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


def line(content: Line, room: int = 40) -> str:
    """Return a line of a document as LaTeX. Values wider than ``room`` digits may break."""
    parts = []
    for run in runs(content):
        if isinstance(run, Value):
            parts.append(f"${tex_math.value(run.value, room)}$")
        elif isinstance(run, Reference):
            number = rf"{run.kind.title()}~\ref{{{run.label}}}"
            parts.append(number if run.replaces else f"{tex_text.markup(run)} ({number})")
        elif isinstance(run, Prose):
            parts.append(tex_prose.written(run, tex_text.escape))
        elif isinstance(run, Digits):
            parts.append(f"${tex_sizes.breakable_digits(run) if len(run) > room else run}$")
        else:
            write = tex_text.escape if isinstance(run, Text) else tex_text.markup
            parts.append(write(run, max(1, min(30, room * 3 // 4))))
    return "".join(parts)


def width(content: Line) -> int:
    return sum(
        tex_sizes.size(run.value)
        if isinstance(run, Value)
        else tex_text.width(run.replace("$", ""))
        for run in runs(content)
    )


def ragged(text: str) -> str:
    return rf"{{\raggedright\lineskip=4pt\lineskiplimit=2pt\noindent {text}\par}}"
