"""Formulas as they are printed, with their terms in order and nothing multiplied out.

Sympy rearranges what it is given. A reader expects 18(GU − GL) where they wrote that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any

from .convert import as_fraction
from .digits import fraction_text

CONNECTIVES = ("and", "or", "not", "implies", "words", "each")


@dataclass(frozen=True)
class Written:
    """A formula to print. ``op`` is one of:

    - "number": the rational ``label``, which is not negative;
    - "letter": ``label`` in our own notation, with an index if it has an argument;
    - "symbol" or "tag": ``label`` is the name of a user's symbol, or an upright word;
    - "+", "neg", "*", "/", "**", "sqrt", "abs", "max", "min", "list", or "()" for brackets;
    - "choice" of (condition, if so, if not);
    - "chain": its arguments, with the signs in ``label`` between them;
    - "over" of (term, first i, last i): the "+", "max" or "min" that ``label`` names;
    - one of ``CONNECTIVES``: "words" has a clause as its ``label``, and "each" is like "over".
    """

    op: str
    args: tuple[Written, ...] = ()
    label: Any = None

    @cached_property
    def size(self) -> int:
        """How many operations and letters it has."""
        return 1 + sum(x.size for x in self.args)

    def __str__(self) -> str:
        return Printer().unbroken(self)


Pieces = tuple[str | Written, ...]
"""A sentence: our own text, in which ``$…$`` is mathematics, and formulas."""


def number(x: Any) -> Written:
    value = as_fraction(x)
    return negated(number(-value)) if value < 0 else Written("number", label=value)


def letter(name: str, index: int | Written | None = None) -> Written:
    if index is None:
        return Written("letter", label=name)
    return Written("letter", (index if isinstance(index, Written) else number(index),), name)


def negated(x: Written) -> Written:
    if x == number(0):
        return x
    return x.args[0] if x.op == "neg" else Written("neg", (x,))


def added(terms: Iterable[Written]) -> Written:
    """The sum, without terms that are 0."""
    flat = (y for x in terms for y in (x.args if x.op == "+" else [x]))
    kept = tuple(x for x in flat if x != number(0))
    if len(kept) < 2:
        return kept[0] if kept else number(0)
    return Written("+", kept)


def subtracted(a: Written, b: Written) -> Written:
    return added([a, negated(b)])


def multiplied(factors: Iterable[Written]) -> Written:
    """The product, with its numbers gathered into a sign, a first factor and a denominator."""
    flat = [y for x in factors for y in _factors(x)]
    value = prod((x.label for x in flat if x.op == "number"), start=Fraction(1))
    rest = [x for x in flat if x.op != "number"]
    if not rest or not value:
        return number(value)
    if abs(value.numerator) != 1:
        rest.insert(0, number(abs(value.numerator)))
    found = rest[0] if len(rest) == 1 else Written("*", tuple(rest))
    if value.denominator > 1:
        found = Written("/", (found, number(value.denominator)))
    return negated(found) if value < 0 else found


def _factors(x: Written) -> list[Written]:
    """The factors of a product. Among them a number may be negative."""
    if x.op == "neg":
        return [Written("number", label=Fraction(-1)), *_factors(x.args[0])]
    if x.op == "/" and x.args[1].op == "number" and x.args[1].label:
        return [*_factors(x.args[0]), number(1 / x.args[1].label)]
    return list(x.args) if x.op == "*" else [x]


def chain(*parts: Any) -> Written:
    """Formulas with a sign between each two, as in ``chain(a, "≤", b)``."""
    return Written("chain", parts[::2], parts[1::2])


def in_words(x: Written, is_inside: bool = False) -> Iterator[str | Written]:
    """Yield a condition as part of a sentence. One inside another is put into brackets."""
    if x.op not in CONNECTIVES:
        yield x
    elif x.op == "words":
        yield x.label
    elif not x.args:
        yield "true" if x.op == "and" else "false"
    elif is_inside:
        yield from ("(", *in_words(x), ")")
    elif x.op == "not":
        yield from ("not (", *in_words(x.args[0]), ")")
    elif x.op == "implies":
        premise, claim = (in_words(y, y.op == "implies") for y in x.args)
        yield from ("if ", *premise, ", then ", *claim)
    elif x.op == "each":
        yield from (*in_words(x.args[0], True), " for ", index_range(x))
    else:
        for i, part in enumerate(x.args):
            if i:
                yield f" {x.op} "
            yield from in_words(part, True)


def sentence(pieces: Iterable[str | Written]) -> Pieces:
    """Return the pieces of a sentence, with each condition among them put into words."""
    return tuple(y for x in pieces for y in ([x] if isinstance(x, str) else in_words(x)))


def index_range(x: Written) -> Written:
    """The indices over which an "over" or an "each" runs, as 1 ≤ i ≤ n."""
    return chain(x.args[1], "≤", letter("i"), "≤", x.args[2])


BREAK, OPEN, CLOSE = "\x01\x02\x03"
"""Marks in a printed formula: where a line may break, and where a bracket opens and closes."""
_BINDING = {"chain": 0, "+": 1, "neg": 1, "over": 2, "/": 2, "*": 3, "**": 4}
_ATOM = 5
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def unmarked(text: str) -> str:
    return text.translate(dict.fromkeys(map(ord, BREAK + OPEN + CLOSE)))


def terms_of(marked: str, fits: Callable[[str], bool]) -> list[str]:
    """Cut a marked formula between its outermost terms, and further only if a term does not fit."""
    if BREAK not in marked or fits(unmarked(marked)):
        return [unmarked(marked).strip()]
    depth, depths = 0, {}
    for place, c in enumerate(marked):
        depth += (c == OPEN) - (c == CLOSE)
        if c == BREAK:
            depths[place] = depth
    cuts = [place for place, own in depths.items() if own == min(depths.values())]
    parts = (marked[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(marked)]))
    return [x for part in parts for x in terms_of(part, fits)]


class Printer:
    """Writes a formula as plain text. The printer for LaTeX replaces the methods without ``_``."""

    def unbroken(self, x: Written) -> str:
        return unmarked(self.marked(x))

    def marked(self, x: Written) -> str:
        """The formula with its marks. A line may break only between terms."""
        if x.op in CONNECTIVES:
            pieces = in_words(x)
            return "".join(self.words(y) if isinstance(y, str) else self.marked(y) for y in pieces)
        if x.op == "+":
            return self._sum(x)
        if x.op == "neg":
            return self.sign("−") + self.within(x.args[0], "/")
        if x.op == "chain":
            links = (
                f" {BREAK}{self.sign(s)} {self.marked(y)}" for s, y in zip(x.label, x.args[1:])
            )
            return self.marked(x.args[0]) + "".join(links)
        if x.op in ("()", "list", "max", "min"):
            name = self.sign(x.op) if x.op in ("max", "min") else ""
            return name + self.bracketed(f", {BREAK}".join(map(self.marked, x.args)))
        if x.op == "choice":
            condition, first, other = map(self.marked, x.args)
            cases = [first, self.words(" if "), condition, f", {BREAK}", self.words("else "), other]
            return self.bracketed("".join(cases))
        method = {"*": "product", "/": "quotient", "**": "power"}.get(x.op, x.op)
        return str(getattr(self, method)(x))

    def _sum(self, x: Written) -> str:
        found = self.marked(x.args[0])
        for term in x.args[1:]:
            if term.op == "neg":
                found += f" {BREAK}{self.sign('−')} {self.within(term.args[0], '/')}"
            else:
                found += f" {BREAK}+ {self.marked(term)}"
        return found

    def within(self, x: Written, op: str) -> str:
        """The formula, in brackets if it binds more loosely than this operation."""
        is_loose = self.binding(x) < _BINDING.get(op, _ATOM)
        return self.bracketed(self.marked(x)) if is_loose else self.marked(x)

    def binding(self, x: Written) -> int:
        is_fraction = x.op == "number" and x.label.denominator > 1
        return _BINDING.get("/" if is_fraction else x.op, _ATOM)

    def bracketed(self, text: str) -> str:
        return f"({OPEN}{text}{CLOSE})"

    def sign(self, text: str) -> str:
        return text

    def words(self, text: str) -> str:
        return text.replace("$", "")

    def number(self, x: Written) -> str:
        return fraction_text(x.label)

    def letter(self, x: Written) -> str:
        if not x.args:
            return str(x.label)
        index = self.unbroken(x.args[0]).replace(" ", "")
        return (
            f"{x.label}_{index}" if index.isdigit() or len(index) == 1 else f"{x.label}_({index})"
        )

    def tag(self, x: Written) -> str:
        return str(x.label)

    def symbol(self, x: Written) -> str:
        return "".join(c if c.isprintable() else repr(c)[1:-1] for c in x.label)

    def product(self, x: Written) -> str:
        """Factors stand side by side, with a dot before a name of several letters."""
        found = self.within(x.args[0], "*")
        for before, factor in zip(x.args, x.args[1:]):
            text = self.within(factor, "*")
            if text[:2].isalpha() or text[0].isdigit():
                found += "·"
            elif before.op != "number" and not (found.endswith(")") and text[0] == "("):
                found += " "
            found += text
        return found

    def quotient(self, x: Written) -> str:
        return f"{self.within(x.args[0], '*')}/{self.within(x.args[1], '**')}"

    def power(self, x: Written) -> str:
        return self.within(x.args[0], "letter") + str(x.label).translate(_RAISED)

    def sqrt(self, x: Written) -> str:
        return f"√({self.marked(x.args[0])})"

    def abs(self, x: Written) -> str:
        return f"|{OPEN}{self.marked(x.args[0])}{CLOSE}|"

    def over(self, x: Written) -> str:
        name = "Σ" if x.label == "+" else x.label
        indices = self.unbroken(index_range(x)).replace(" ", "")
        return f"{name}_({indices}) {self.within(x.args[0], '/')}"
