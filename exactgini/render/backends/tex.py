"""This module writes documents as LaTeX that fits a line of 345 pt, as in the narrowest standard
class.
"""

import re
import textwrap
from collections.abc import Iterable, Sequence

from ...arithmetic.written import Written
from ..document import (
    Aside,
    Block,
    CaseList,
    Code,
    Display,
    Formula,
    Heading,
    Paragraph,
    PrintedTable,
    Statement,
    Value,
    joined,
    pieces,
)
from . import tex_cases, tex_math, tex_sizes, tex_tables, tex_text, tex_written
from .tex_lines import line, ragged

PACKAGES = "amsmath,amssymb,amsthm,array,booktabs,graphicx,longtable"
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage[margin=1in]{geometry}
\usepackage{%s}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
"""

_CASES_ON_A_PAGE = 12
_CODE_LINE = 90
_COUNTER = (
    r"\ifcsname c@exactgini\endcsname\else\newcounter{exactgini}"
    r"\renewcommand{\theexactgini}{A.\arabic{exactgini}}\fi"
)
_UPRIGHT = ("definition", "example", "counterexample")


def standalone(body: str, preamble: str = "") -> str:
    return f"{_PREAMBLE % PACKAGES}{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def _formula(formula: Formula) -> str:
    """Return a formula as a LaTeX display, or as lines that may break if it is too wide."""
    x, room = formula.value, tex_math.LINE
    start = tex_text.math(formula.name) + " = " if formula.name else ""
    end = rf" \approx {formula.digits}" if formula.digits else ""
    end += formula.mark
    if isinstance(x, Written):
        return rf"\[ {start}{tex_written.display(x, end)} \]"
    if tex_sizes.size(x) + len(re.sub("[_ ]", "", formula.name)) + len(formula.digits) <= room:
        return rf"\[ {start}{tex_math.value(x)}{end} \]"
    if pieces(x):
        if len(pieces(x)) <= _CASES_ON_A_PAGE and tex_sizes.size(x) <= 3 * room:
            return rf"\[ {start}{tex_math.fitted(x)} \]"
        cases = _itemized(
            rf"\item $\displaystyle {tex_math.value(piece, room - 10)}$\par"
            rf" if ${tex_math.value(where, room - 10)}$"
            for piece, where in pieces(x)
        )
        return f"{ragged(f'${start}$')}\n{cases}" if start else cases
    end = tex_sizes.breakable_digits(end) if len(end) > room else end
    broken = ragged(rf"$\displaystyle {start}{tex_math.value(x, room)}{end}$")
    return rf"\par\smallskip{broken}\smallskip"


def _cases(block: CaseList) -> str:
    if displays := tex_cases.displays(block):
        return "\n".join([r"\noindent", *(rf"\[ {x} \]" for x in displays)])  # no empty line above
    items = []
    for terms, tests in block.cases:
        items.append(rf"\item {line(joined(map(Value, terms), ' + '))}")
        if tests:
            items.append(rf"\par if {line(joined(map(Value, tests)))}")
    return f"{ragged(f'${tex_text.math(block.name)} =$')}\n{_itemized(items)}"


def _itemized(items: Iterable[str]) -> str:
    return "\n".join([r"\begin{itemize}\raggedright\lineskip=4pt", *items, r"\end{itemize}"])


def _code(block: Code) -> str:
    lines = (
        part
        for whole in block.text.splitlines()
        for part in textwrap.wrap(whole, _CODE_LINE, subsequent_indent="      ") or [""]
    )
    return "\n".join([r"{\scriptsize\begin{verbatim}", *lines, r"\end{verbatim}", "}"])


def _environment(name: str, note: str, blocks: Sequence[Block], label: str = "") -> str:
    """Return blocks inside the LaTeX environment ``name``, such as a theorem or a proof.

    The text runs on around the displayed formulas, without breaks between paragraphs.
    """
    start = rf"\begin{{{name}}}[{{{line(note)}}}]" if note else rf"\begin{{{name}}}"
    if label:
        start += rf"\label{{{label}}}"
    body = (line(x.line) if isinstance(x, Paragraph) else _block(x) for x in blocks)
    return "\n".join([start + r"\emergencystretch=4em\relax", *body, rf"\end{{{name}}}"])


def _statement(block: Statement) -> str:
    stated = _environment(block.kind, block.note, block.body, block.label)
    if not block.proof:
        return stated
    proof = _environment("proof", "", block.proof)
    return stated + "\n" + proof.replace(" \\]\n\\end{proof}", " \\qedhere \\]\n\\end{proof}")


def _declarations(blocks: Sequence[Block]) -> list[str]:
    """Return LaTeX that declares the theorem environments used, unless the document has them."""
    lines = []
    for kind in dict.fromkeys(x.kind for x in blocks if isinstance(x, Statement)):
        style = "definition" if kind in _UPRIGHT else "plain"
        declared = rf"\theoremstyle{{{style}}}\newtheorem{{{kind}}}[exactgini]{{{kind.title()}}}"
        lines.append(rf"\ifcsname {kind}\endcsname\else{declared}\fi")
    return [_COUNTER, *lines] if lines else []


def _block(block: Block) -> str:
    """Return a block of a document as LaTeX."""
    if isinstance(block, PrintedTable):
        return tex_tables.render(block)
    if isinstance(block, Statement):
        return _statement(block)
    if isinstance(block, Code):
        return _code(block)
    if isinstance(block, Display):
        return rf"\[ {tex_text.math(block.text)} \]"
    if isinstance(block, Aside):
        return ""
    if isinstance(block, Formula):
        return _formula(block)
    if isinstance(block, CaseList):
        return _cases(block)
    if isinstance(block, Heading):
        return rf"\subsection*{{\raggedright {line(block.line, 24)}}}"
    return ragged(line(block.line))


def page(blocks: Iterable[Block], whole: bool) -> str:
    """Return blocks as a ``whole`` LaTeX document, or else as a fragment.

    The first line of a fragment says which packages the fragment needs.
    """
    listed = list(blocks)
    body = "\n".join([*_declarations(listed), *filter(None, map(_block, listed))])
    return standalone(body) if whole else f"% \\usepackage{{{PACKAGES}}}\n{body}"
