"""This module puts a theorem for every number of groups into words, with its proof for a middle
group.
"""

from collections.abc import Iterator

from ...arithmetic import written
from ...arithmetic.written import Pieces, Written, chain, letter, number
from ...research.theorems.steps import ProofStep
from ..checking.formula import Node, as_node
from ..printing import conditions, names, tables
from ..printing.claims import Wording
from ..printing.proofs import step
from . import checker
from .checker import Case, Certificate, GeneralTheorem
from .formula import CURRENT, GL, GU, LAST, MAX_H, START, Index, all_nodes, as_index, at, replaced
from .linear import KINDS, excesses, linear
from .places import Margins
from .tails import simplest, to_node, to_sympy

_IDENTITY = (
    "Summing by parts writes the difference of the two sides as $Σ g_i c_i$, and each $c_i$ is 0."
)


def _index(index: Index) -> Written:
    if not index.base:
        return number(index.offset)
    return written.added([letter(index.base), number(index.offset)])


def shown(x: Node) -> Written:
    """Return a node as a formula to print."""
    if x.op == "number":
        return number(x.label)
    if x.op == "at":
        return letter(x.label[0], _index(x.label[1]))
    if x.op == "sum":
        return Written("over", (shown(x.label.body), *map(_index, x.label[1:])), "+")
    if x is MAX_H:
        return letter("h_max")
    if x.op == "known":
        return _room(*x.args[0].args[0].label)
    if x.op == "+" and {y.label[0] for y in checker.unknowns([x])} == {"count"}:
        return shown(to_node(to_sympy(replaced(x, _count)).expand()))
    if index := as_index(x):
        return _index(index)
    if x.op == "whole":
        return letter(x.label)
    return names.applied(x, list(map(shown, x.args)))


def _count(leaf: Node) -> Node | None:
    return Node("-", leaf.label[2].node, leaf.label[1].node) if leaf.op == "symbol" else None


def _room(kind: str, low: Index, high: Index) -> Written:
    """Return, for printing, the difference that an unknown of the certificate stands for."""
    if kind == "max_h":
        return shown(MAX_H - at("h", high))
    if kind == "count":
        return shown(to_node(to_sympy(high.node - low.node)))
    if low.plus(1) == high:
        return shown(at("h", high))
    return shown(
        (as_node(1) if high == LAST else at("p", high)) - (0 if low == START else at("p", low))
    )


def tables_in_words(theorem: GeneralTheorem) -> str:
    count = f"$n ≥ {theorem.least}$" if theorem.least > 1 else "any number $n$ of"
    return f"{count} equal groups" if theorem.is_equal else f"{count} groups"


def scope(theorem: GeneralTheorem) -> str:
    """Return the words that say what was proved, with which a verdict's ``strength`` starts."""
    least = f" ≥ {theorem.least - 1}" if theorem.least > 1 else ""
    sizes = ", with equal groups" if theorem.is_equal else ""
    return f"proved for every k{least}{sizes}"


def wording(theorem: GeneralTheorem) -> Wording:
    formula = conditions.joined("and", map(shown, theorem.claims))
    return Wording(tables_in_words(theorem), formula, (), ())


def symbols(theorem: GeneralTheorem) -> frozenset[str]:
    """Return the keys of the notation that a theorem's statement and proof need."""
    used = {x for claim in theorem.claims for x in all_nodes(claim)}
    found = {x.label[0] for x in used if x.op == "at"} | {"G" for x in (GL, GU) if x in used}
    if MAX_H in used:
        found.add("max_h")
    for excess, certificate in zip(theorem.excesses, theorem.certificates):
        found.add("GL in gaps" if "G" in found else "sums")
        if certificate.cases[-1].is_above:
            found.add("two gaps")
        elif simplest(linear(excess).width) is not as_node(0):
            found.add("top gap")
    return frozenset(found)


def proof(theorem: GeneralTheorem) -> Iterator[ProofStep]:
    """Yield the steps of the printed proof of a theorem for every number of groups."""
    certificates = iter(theorem.certificates)
    for claim in theorem.claims:
        halves = [(x, next(certificates)) for x in excesses(claim)]
        if len(theorem.claims) > 1:
            yield step("argument", "We show that ", shown(claim), ".")
        if claim.op == "==" and simplest(linear(halves[0][0]).width) is as_node(0):
            yield step("identity", _IDENTITY, holds=True)
            continue
        for excess, certificate in halves:
            yield from _one_proof(excess, certificate)


def _c(index: Index) -> Written:
    return letter("c", _index(index))


def _one_proof(excess: Node, certificate: Certificate) -> Iterator[ProofStep]:
    """Yield the steps that prove that the formula ``excess`` is not negative.

    The steps give the weights c_i of the gaps, the condition that the c_i must meet, and why a
    general group, one in the middle of the table, meets that condition.
    """
    form, (margins, cases) = linear(excess), certificate
    many, width = cases[-1], simplest(form.width)
    is_exact = all(
        not x.top.args and x.top.op == "+" for _, own in many.at_places for x in own[: len(KINDS)]
    )
    gaps = written.multiplied([letter("g", letter("i")), _c(CURRENT)])
    total = Written("over", (gaps, number(0), _index(LAST.plus(-1))), "+")
    right = written.added([total, written.multiplied([shown(width), shown(GU - GL)])])
    start = f"Let $n ≥ {margins.many}$. Summing" if len(cases) > 1 else "Summing"
    yield step(
        "identity",
        f"{start} by parts gives",
        shown=chain(shown(excess), "=" if is_exact else "≥", right),
        holds=True,
    )
    values = [_value_of_c(*x) for x in many.tails.c] or [
        ("each ", chain(_c(CURRENT), "=", number(0)))
    ]
    yield step("argument", "Here ", *tables.listed(values), ".")
    yield from _general_group(many, margins, width)
    rest = "The groups at the ends meet the condition likewise"
    if len(cases) > 1:
        rest += ", and so do the tables with fewer groups"
    yield step("sign", f"{rest}; these are finitely many identities, checked exactly.", holds=True)


def _value_of_c(first: Index, last: Index, formula: Node) -> tuple[str | Written, ...]:
    if first == last:
        return (chain(_c(first), "=", shown(formula)),)
    return (
        chain(_c(CURRENT), "=", shown(formula)),
        " for ",
        chain(_index(first), "≤", letter("i"), "≤", _index(last)),
    )


def _wanted(many: Case, width: Node, need: Node) -> Pieces:
    """Return the sentence that says which inequalities are enough to prove the claim."""
    if many.is_above:
        roots = written.added(Written("sqrt", (_c(x),)) for x in (CURRENT.plus(-1), CURRENT))
        start, size = ("As two gaps decide, ",), shown(at("h", CURRENT))
        if simplest(-width) is not as_node(1):
            start, size = (
                ("As two gaps decide, and the condition scales, ",),
                Written("sqrt", (shown(need),)),
            )
        return *start, "it is enough that no $c_i$ is negative and ", chain(roots, "≥", size), "."
    if width is as_node(0):
        return ("It is enough that no $c_i$ is negative.",)
    top = written.added([_c(LAST.plus(-1)), shown(width * at("h", LAST) ** 2)])
    return "It is enough that $c_i ≥ 0$ for $i < n − 1$, and ", chain(top, "≥", number(0)), "."


def _general_group(many: Case, margins: Margins, width: Node) -> Iterator[ProofStep]:
    """Yield the steps that state the condition on the c_i, and show it for a middle group."""
    way, signs = many.at_places[margins.low - 1]
    low, high = (Node("whole", label=str(_c(x))) for x in (CURRENT.plus(-1), CURRENT))
    need = simplest(-width) * at("h", CURRENT) ** 2
    yield step("argument", *_wanted(many, width, need))
    formulas = checker.reaching(low, high, need, way) if many.is_above else [low]
    indices = chain(number(margins.low), "≤", letter("i"), "≤", _index(LAST.plus(-margins.high)))
    start: Pieces = ("For ", indices, " this holds, since")
    if many.is_above and way == "sum":
        start = (
            "For ",
            indices,
            " this holds, since $√a + √b$ is at least the root of $a + b$, and",
        )
    for x, signed in zip(formulas, signs[-len(formulas) :]):
        value = shown(signed.top / signed.bottom)
        links = ("=", number(0)) if shown(signed.top) == number(0) else ("=", value, "≥", number(0))
        if len(formulas) == 1 or shown(x) not in (shown(low), shown(high)):
            yield step("sign", *start, shown=chain(shown(x), *links), holds=True)
            start = ("Likewise",)
