"""This package writes the library's objects as text, Markdown, LaTeX and figures.

The modules in ``pages`` say what to show, and those in ``backends`` write it.
"""

from collections.abc import Iterable
from importlib import import_module
from typing import SupportsIndex

from ..arithmetic.convert import count
from ..errors import InputError
from .document import Block, Formula, Style

_PAGES = {
    "AffineMap": "results.affine_map",
    "Audit": "research.audit",
    "Bounds": "results.bounds",
    "BracketBounds": "brackets.bounds",
    "BracketData": "results.counts",
    "Branch": "recursion.branch",
    "ClosedForm": "closed_forms.bounds",
    "Explanation": "explain.explanation",
    "ExtremalPopulation": "results.extremal",
    "FailureRange": "research.failure",
    "FinitePopulation": "results.finite",
    "GroupedData": "results.table",
    "Indexed": "results.indexed",
    "Measure": "results.measure",
    "OuterBounds": "results.outer",
    "PooledBounds": "results.pooled",
    "Record": "results.record",
    "RuleOutcome": "research.outcome",
    "StatementVerdict": "statements.single",
    "Step": "recursion.step",
    "Supremum": "statements.single",
    "Verdict": "theorems.verdict",
    "Verdicts": "theorems.verdicts",
    "dict": "results.collection",
    "list": "results.collection",
    "tuple": "results.collection",
}
"""Maps the name of a class to the function in ``pages`` that shows its objects.

Names are used so that showing a result loads neither sympy nor the research layer.
"""


def _are_statements(x: object) -> bool:
    kinds = {type(y).__name__ for y in x} if isinstance(x, list | tuple) else set()
    return bool(kinds) and kinds <= {"StatementVerdict", "Supremum"}


def page(x: object, style: Style) -> Iterable[Block]:
    """Return the blocks (paragraphs, formulas, tables) that show an object of the library."""
    if _are_statements(x):
        return list(import_module(f"{__name__}.pages.statements").several(x, style))
    if isinstance(x, dict) and x and all(type(y).__name__ == "Supremum" for y in x.values()):
        return list(import_module(f"{__name__}.pages.statements").suprema(x, style))
    for kind in type(x).__mro__:
        if kind.__name__ in _PAGES:
            module, function = _PAGES[kind.__name__].split(".")
            blocks = getattr(import_module(f"{__name__}.pages.{module}"), function)(x, style)
            return list(blocks)
    raise InputError(f"cannot write a {type(x).__name__}; pass an object or a value of exactgini")


def paper_page(x: object, style: Style) -> Iterable[Block]:
    """Return the blocks that show an object in LaTeX, with the premises after any bounds."""
    from .pages.results import premises

    return [*page(x, style), *premises(x)]


def as_text(x: object) -> str:
    from .backends import terminal

    return terminal.render(page(x, Style()))


def as_markdown(x: object) -> str:
    from .backends import markdown

    return markdown.render(page(x, Style()))


def _is_mathematics(x: object) -> bool:
    if isinstance(x, tuple | list):
        return bool(x) and all(map(_is_mathematics, x))
    kinds = {kind.__name__ for kind in type(x).__mro__}
    return bool(kinds & {"int", "Fraction", "Infinity", "Basic", "AffineMap"})


def latex(
    x: object,
    *,
    standalone: bool = False,
    digits: SupportsIndex = 6,
    exact: bool = False,
    notation: bool = True,
) -> str:
    r"""Return LaTeX for any object of the library, in the paper's notation.

    A number, expression, tuple or affine map gives mathematics, without ``$``. A figure gives
    pgfplots, and anything else gives text. ``standalone`` makes a whole document. ``digits`` and
    ``exact`` choose between decimals and fractions in tables. A list of verdicts and suprema shares
    one paragraph of notation, which ``notation=False`` leaves out.

    >>> from fractions import Fraction
    >>> print(latex(Fraction(71, 1125)))
    \frac{71}{1125}
    """
    from .backends import pgfplots, tex, tex_math
    from .drawing import Drawing
    from .pages.results import mathematics

    if isinstance(x, Drawing):
        return pgfplots.render(x, standalone)
    if not _is_mathematics(x):
        return tex.page(
            paper_page(x, Style(count(digits, "digits"), exact, notation=notation)), standalone
        )
    x = mathematics(x)
    return tex.page([Formula("", x)], True) if standalone else tex_math.fitted(x)
