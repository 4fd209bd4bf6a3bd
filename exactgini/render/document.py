"""One description of a page, which the terminal, Markdown and LaTeX back ends all read."""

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
    """Users' text, which is always escaped. A plain ``str`` is ours, with ``$…$`` mathematics."""

    __slots__ = ()


class Prose(Text):
    """Users' text, in which plain LaTeX mathematics between two ``$`` is set as such."""

    __slots__ = ()


class Reference(str):
    """The name of a ``Statement`` on the same page. With ``replaces``, its number is enough."""

    label: str
    kind: str
    replaces: bool

    @classmethod
    def to(cls, statement: "Statement", text: str, replaces: bool) -> "Reference":
        found = cls(text)
        found.label, found.kind, found.replaces = statement.label, statement.kind, replaces
        return found


class Digits(str):
    """A decimal that has been rounded for display."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Matrix:
    """The matrix [[a, b], [c, d]], applied to the column (x − x0, y − y0)."""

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
    """The formulas of a ``Piecewise`` with their conditions; none for anything else."""
    return list(getattr(x, "args", ())) if getattr(x, "is_Piecewise", False) else []


@dataclass(frozen=True, slots=True)
class Value:
    """An exact value: a rational, ∞, a sympy object or a ``Matrix``."""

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
    """A displayed ``name = value ≈ digits``. ``name`` is mathematics, without the ``$``."""

    name: str
    value: Mathematics
    digits: str = ""
    mark: str = ""
    """The punctuation after it."""


@dataclass(frozen=True)
class Display:
    """Displayed mathematics in our own notation, without the ``$``."""

    text: str


@dataclass(frozen=True)
class Code:
    """Our own source text, as it is."""

    text: str


@dataclass(frozen=True)
class Aside:
    """What a screen shows, and a paper leaves out."""

    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Statement:
    """A definition, or a theorem with its ``proof``. ``kind`` is the name of its environment."""

    kind: str
    title: str
    body: Sequence["Block"]
    proof: Sequence["Block"] = ()
    label: str = ""
    note: str = ""
    """What a paper prints beside its number."""


@dataclass(frozen=True)
class PrintedTable:
    """The first ``left`` columns hold text. The last cell of a short row spans the rest."""

    header: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    left: int = 1
    last_is_text: bool = False

    def is_text(self, column: int) -> bool:
        return column < self.left or (self.last_is_text and column == len(self.header) - 1)


@dataclass(frozen=True)
class CaseList:
    """``name`` is the sum of a case's terms, if all its conditions hold."""

    name: str
    cases: Sequence[tuple[Sequence[Mathematics], Sequence[Mathematics]]]


Block: TypeAlias = (
    Heading | Paragraph | Formula | Display | Code | CaseList | PrintedTable | Aside | Statement
)


def on_screen(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks in a row, for a back end without environments."""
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
    """An exact value on one line, however long."""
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
    """Whether tables of results get columns for the midpoint and its greatest error."""
    notation: bool = True
    """Whether a proposition comes with the definitions of its symbols."""

    def number(self, x: Mathematics | None, rounding: Rounding = "nearest") -> Run:
        """A decimal, unless exact values were asked for or it has none."""
        if x is None:
            return ""
        return Value(x) if self.exact or not _has_digits(x) else self.rounded(x, rounding)

    def rounded(self, x: Mathematics, rounding: Rounding = "nearest") -> Digits:
        return Digits(decimal(x, self.digits, rounding))

    def brief(self, x: Mathematics | None) -> Run:
        """Exact where that is as short as a decimal."""
        return Value(x) if x is not None and len(plain(x)) <= self.digits + 8 else self.number(x)

    def formula(self, name: str, x: Mathematics, rounding: Rounding = "nearest") -> Formula:
        """The exact value, and its decimal unless it is a whole number."""
        needs_digits = _has_digits(x) and getattr(x, "denominator", None) != 1
        return Formula(name, x, self.rounded(x, rounding) if needs_digits else "")


def _has_digits(x: Mathematics) -> bool:
    if isinstance(x, int | Fraction):
        return True
    return bool(getattr(x, "is_number", False)) and x != INFINITY
