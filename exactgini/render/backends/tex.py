"""Documents as LaTeX. Everything fits a line of 345 pt, the narrowest standard class."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby, zip_longest

from ..document import (
    Block,
    Cases,
    Digits,
    Formula,
    Heading,
    Line,
    Table,
    Text,
    Value,
    joined,
    pieces,
    runs,
)
from . import tex_cases, tex_math, tex_sizes, tex_text

PACKAGES = "amsmath,amssymb,array,booktabs,graphicx,longtable"
SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage[margin=1in]{geometry}
\usepackage{%s}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
"""

# Widths are counted in digits: 5 pt at normal size, and 4.25 pt at \footnotesize.
_FITS = 52
_SHRINKS = 110
_SMALL_LINE = 76
_GUTTER = 2
_ROWS_ON_A_PAGE = 20
_CASES_ON_A_PAGE = 12
_DISPLAY_POINTS = 470
"""The height of one display, which cannot break across pages."""
_LONGEST_CELL = 400
_MOST_COLUMNS = 12


def standalone(body: str, preamble: str = "") -> str:
    return f"{_PREAMBLE % PACKAGES}{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def line(content: Line, room: int = 40) -> str:
    parts = []
    for run in runs(content):
        if isinstance(run, Value):
            parts.append(f"${tex_math.value(run.value, room)}$")
        elif isinstance(run, Digits):
            parts.append(f"${tex_sizes.breakable_digits(run) if len(run) > room else run}$")
        else:
            write = tex_text.escape if isinstance(run, Text) else tex_text.markup
            parts.append(write(run, max(1, min(30, room * 3 // 4))))
    return "".join(parts)


def _width(content: Line) -> int:
    return sum(
        tex_sizes.size(run.value)
        if isinstance(run, Value)
        else tex_text.width(run.replace("$", ""))
        for run in runs(content)
    )


def _ragged(text: str) -> str:
    return rf"{{\raggedright\lineskip=4pt\lineskiplimit=2pt\noindent {text}\par}}"


def _formula(formula: Formula) -> str:
    x, room = formula.value, tex_math.LINE
    start = tex_text.math(formula.name) + " = " if formula.name else ""
    end = rf" \approx {formula.digits}" if formula.digits else ""
    if tex_sizes.size(x) + len(formula.name) + len(formula.digits) <= room:
        return rf"\[ {start}{tex_math.value(x)}{end} \]"
    if pieces(x):
        if len(pieces(x)) <= _CASES_ON_A_PAGE and tex_sizes.size(x) <= 3 * room:
            return rf"\[ {start}{tex_math.fitted(x)} \]"
        items = "\n".join(
            rf"\item $\displaystyle {tex_math.value(piece, room - 10)}$\par"
            rf" if ${tex_math.value(where, room - 10)}$"
            for piece, where in pieces(x)
        )
        cases = f"\\begin{{itemize}}\\raggedright\\lineskip=4pt\n{items}\n\\end{{itemize}}"
        return f"{_ragged(f'${start}$')}\n{cases}" if start else cases
    end = tex_sizes.breakable_digits(end) if len(end) > room else end
    broken = _ragged(rf"$\displaystyle {start}{tex_math.value(x, room)}{end}$")
    return rf"\par\smallskip{broken}\smallskip"


def _cases(block: Cases) -> str:
    if rows := tex_cases.rows(block):
        heights = accumulate(29 if r"\frac" in row else 15 for row in rows)
        runs_ = groupby(zip(heights, rows), key=lambda x: x[0] // _DISPLAY_POINTS)
        pages = ([row for _, row in run] for _, run in runs_)
        displays = ("\\begin{align*}\n" + " \\\\\n".join(x) + "\n\\end{align*}" for x in pages)
        return "\n".join([r"\noindent", *displays])  # or an empty line would stand above
    lines = (
        [
            f"${block.name}$ = ",
            *joined(map(Value, terms), " + "),
            "; if " * bool(tests),
            *joined(map(Value, tests)),
        ]
        for terms, tests in block.cases
    )
    return "\n".join(_ragged(line(x)) for x in lines)


def _rooms(natural: Sequence[int]) -> list[int]:
    """Narrow columns keep their width, and the wide ones share what is left of the line."""
    most = max(natural)
    while most > 1 and sum(min(n, most) + _GUTTER for n in natural) > _SMALL_LINE:
        most -= 1
    return [min(n, most) for n in natural]


def _table(table: Table) -> str:
    count = len(table.header)
    full = [row if len(row) == count else row[:-1] for row in (table.header, *table.rows)]
    natural = [max(1, *map(_width, column)) for column in zip_longest(*full, fillvalue="")]
    if count > _MOST_COLUMNS or max(_width(c) for row in table.rows for c in row) > _LONGEST_CELL:
        return "\n".join(_ragged(_as_sentence(table, row)) for row in table.rows)
    needed = sum(natural) + _GUTTER * count
    spans = any(len(row) < count for row in table.rows)
    columns = "".join("l" if table.is_text(i) else "r" for i in range(count))
    rooms, shares = [_SHRINKS] * count, list[int]()
    is_short = len(table.rows) <= _ROWS_ON_A_PAGE and needed <= _SHRINKS and not spans
    if not is_short and (spans or needed > _SMALL_LINE - 8):
        rooms = _rooms(natural)
        shares = [1000 * (n + _GUTTER) // (sum(rooms) + _GUTTER * count) for n in rooms]
        columns = "".join(_column(share, table.is_text(i)) for i, share in enumerate(shares))
    head, body = _rows(table, rooms, shares)
    stretch = r"\renewcommand{\arraystretch}{" + ("1.55}" if r"\frac" in body else "1.15}")
    if not is_short:
        return (
            f"\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}{stretch}\n"
            f"\\begin{{longtable}}{{{columns}}}\n{head}\n\\endhead\n{body}\n"
            "\\end{longtable}\n\\endgroup"
        )
    text = f"\\begin{{tabular}}{{{columns}}}\n{head}\n{body}\n\\end{{tabular}}"
    if needed > _FITS:
        text = f"{SHRINK_TO_FIT}{{{text}}}"
    return f"\\begin{{center}}{stretch}\n{text}\n\\end{{center}}"


def _column(thousandths: int, is_text: bool) -> str:
    align = "raggedright" if is_text else "raggedleft"
    share = f"{thousandths // 1000}.{thousandths % 1000:03}"
    return rf">{{\{align}\arraybackslash}}p{{\dimexpr{share}\linewidth-2\tabcolsep\relax}}"


def _rows(table: Table, rooms: Sequence[int], shares: Sequence[int]) -> tuple[str, str]:
    def row_text(row: Sequence[Line]) -> str:
        cells = [line(cell, room) for cell, room in zip(row, rooms)]
        if len(row) < len(rooms):
            rest = slice(len(row) - 1, None)
            column, text = _column(sum(shares[rest]), True), line(row[-1], sum(rooms[rest]))
            cells[-1] = rf"\multicolumn{{{len(rooms[rest])}}}{{{column}}}{{{text}}}"
        # \relax keeps a leading "(" from being read as an option of the rule above it.
        return r"\relax " * cells[0].startswith("(") + " & ".join(cells) + r" \\"

    head = f"\\toprule\n{row_text(table.header)}\n\\midrule"
    return head, "\n".join([*map(row_text, table.rows), r"\bottomrule"])


def _as_sentence(table: Table, row: Sequence[Line]) -> str:
    names = table.header if len(row) == len(table.header) else [*table.header[: len(row) - 1], ""]
    pairs = ((line(name), line(cell)) for name, cell in zip(names, row))
    return "; ".join(f"{name}: {cell}" if name else cell for name, cell in pairs if cell) + "."


def _block(block: Block) -> str:
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Formula):
        return _formula(block)
    if isinstance(block, Cases):
        return _cases(block)
    if isinstance(block, Heading):
        return rf"\subsection*{{\raggedright {line(block.line, 24)}}}"
    return _ragged(line(block.line))


def page(blocks: Iterable[Block], whole: bool) -> str:
    """A whole document, or a fragment whose first line says which packages it needs."""
    body = "\n".join(map(_block, blocks))
    return standalone(body) if whole else f"% \\usepackage{{{PACKAGES}}}\n{body}"
