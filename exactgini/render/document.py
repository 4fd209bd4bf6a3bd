"""This module describes a page in one form, which the terminal, Markdown and LaTeX back ends all
read.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeAlias, Union

from ..arithmetic import INFINITY, Exact, decimal, fraction_text
from ..arithmetic.infinity import Infinity
from ..arithmetic.written import Written

if TYPE_CHECKING:
    from sympy import Basic


class Text(str):
    """This class holds text from a user, which is always escaped on output.

    A plain ``str`` is the library's own text, in which ``$…$`` is mathematics.
    """

    __slots__ = ()


class Prose(Text):
    """This class holds text from a user in which plain LaTeX between two ``$`` is set as
    mathematics.
    """

    __slots__ = ()


class Reference(str):
    """This class holds the name of a ``Statement`` on the same page, as a cross-reference.

    With ``replaces``, LaTeX prints the statement's kind and number in place of the name.
    """

    label: str
    kind: str
    replaces: bool

    @classmethod
    def to(cls, statement: "Statement", text: str, replaces: bool) -> "Reference":
        found = cls(text)
        found.label, found.kind, found.replaces = statement.label, statement.kind, replaces
        return found


class Digits(str):
    """This class holds a decimal that has been rounded for display."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Matrix:
    """This class holds an affine map: the matrix [[a, b], [c, d]] applied to the column (x − x0, y
    − y0).
    """

    a: Exact
    b: Exact
    c: Exact
    d: Exact
    x0: Exact
    y0: Exact


Mathematics: TypeAlias = Union[
    int, Fraction, Infinity, Matrix, Written, "Basic", tuple["Mathematics", ...]
]


def pieces(x: Mathematics) -> list[tuple[Mathematics, Mathematics]]:
    """Return the formulas of a ``Piecewise`` with their conditions, or [] for anything else."""
    return list(getattr(x, "args", ())) if getattr(x, "is_Piecewise", False) else []


@dataclass(frozen=True, slots=True)
class Value:
    """This class holds an exact value in a line of text: a rational, ∞, a sympy object or a
    ``Matrix``.
    """

    value: Mathematics


Rounding: TypeAlias = Literal["nearest", "down", "up"]
Run: TypeAlias = str | Value
Line: TypeAlias = Run | Sequence[Run]


@dataclass(frozen=True)
class Heading:
    line: Line


@dataclass(frozen=True)
class Paragraph:
    line: Line


@dataclass(frozen=True)
class Formula:
    """This class holds a displayed formula ``name = value ≈ digits``.

    ``name`` is mathematics in the library's notation, without the ``$``.
    """

    name: str
    value: Mathematics
    digits: str = ""
    mark: str = ""
    """Holds the punctuation that follows the formula."""


@dataclass(frozen=True)
class Display:
    """This class holds displayed mathematics in the library's own notation, without the ``$``."""

    text: str


@dataclass(frozen=True)
class Code:
    """This class holds source code from the library, which is printed verbatim."""

    text: str


@dataclass(frozen=True)
class Aside:
    """This class holds blocks that the terminal and Markdown show, and that LaTeX leaves out."""

    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Statement:
    """This class holds a definition, or a theorem with its ``proof``.

    ``kind`` names the LaTeX environment.
    """

    kind: str
    title: str
    body: Sequence["Block"]
    proof: Sequence["Block"] = ()
    label: str = ""
    note: str = ""
    """Holds the words that LaTeX prints beside the statement's number."""


@dataclass(frozen=True)
class PrintedTable:
    """This class holds a table to print, whose first ``left`` columns have text.

    In a row that is shorter than the header, the last cell spans the remaining columns.
    """

    header: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    left: int = 1
    last_is_text: bool = False

    def is_text(self, column: int) -> bool:
        return column < self.left or (self.last_is_text and column == len(self.header) - 1)


@dataclass(frozen=True)
class CaseList:
    """This class holds a formula with cases, each of which is a list of terms and a list of
    conditions.

    The quantity ``name`` is the sum of a case's terms wherever all the case's conditions hold.
    """

    name: str
    cases: Sequence[tuple[Sequence[Mathematics], Sequence[Mathematics]]]


Block: TypeAlias = (
    Heading | Paragraph | Formula | Display | Code | CaseList | PrintedTable | Aside | Statement
)


def on_screen(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield blocks with each ``Aside`` and ``Statement`` replaced by the blocks inside it.

    This is for the back ends that have no theorem environments.
    """
    for block in blocks:
        if isinstance(block, Aside):
            yield from on_screen(block.blocks)
        elif isinstance(block, Statement):
            yield from _led_by(f"{block.title}. ", block.body)
            yield from _led_by("Proof. ", block.proof)
        else:
            yield block


def _led_by(words: str, blocks: Sequence[Block]) -> Iterator[Block]:
    for i, block in enumerate(blocks):
        if i == 0 and isinstance(block, Paragraph):
            block = Paragraph([words, *runs(block.line)])
        yield block


def runs(line: Line) -> Sequence[Run]:
    return [line] if isinstance(line, str | Value) else line


def joined(lines: Iterable[Line], separator: str = ", ") -> list[Run]:
    return [run for line in lines for run in (separator, *runs(line))][1:]


def plain(value: Mathematics) -> str:
    """Return an exact value as plain text on one line, however long."""
    if isinstance(value, tuple):
        return f"({', '.join(map(plain, value))})"
    if isinstance(value, int | Fraction):
        return fraction_text(value)
    if hasattr(value, "free_symbols"):
        from .backends.sympy_text import text

        return text(value)
    return str(value)


@dataclass(frozen=True)
class Style:
    digits: int = 6
    exact: bool = False
    midpoint: bool = False
    """Tells whether tables of results get columns for the midpoint and its greatest error."""
    notation: bool = True
    """Tells whether a proposition comes with the definitions of its symbols."""

    def number(self, x: Mathematics | None, rounding: Rounding = "nearest") -> Run:
        """Return a value as a rounded decimal, or "" for None.

        The value stays exact if exact values were asked for, or if it has no decimal form.
        """
        if x is None:
            return ""
        return Value(x) if self.exact or not _has_digits(x) else self.rounded(x, rounding)

    def rounded(self, x: Mathematics, rounding: Rounding = "nearest") -> Digits:
        return Digits(decimal(x, self.digits, rounding))

    def brief(self, x: Mathematics | None) -> Run:
        """Return a value exactly if that is about as short as a decimal; else use ``number``."""
        return Value(x) if x is not None and len(plain(x)) <= self.digits + 8 else self.number(x)

    def formula(self, name: str, x: Mathematics, rounding: Rounding = "nearest") -> Formula:
        """Return a displayed formula with an exact value, and its decimal unless it is whole."""
        needs_digits = _has_digits(x) and getattr(x, "denominator", None) != 1
        return Formula(name, x, self.rounded(x, rounding) if needs_digits else "")


def _has_digits(x: Mathematics) -> bool:
    if isinstance(x, int | Fraction):
        return True
    return bool(getattr(x, "is_number", False)) and x != INFINITY
