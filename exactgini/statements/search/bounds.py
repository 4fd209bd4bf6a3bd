"""This module chooses the facts about Δ* that a search is given."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise, permutations

from ...arithmetic import ONE, ZERO, Number, exact, ratio
from ...arithmetic.convert import as_fraction
from ...model.polygon import Polygon, gaps_of
from ...solvers import chain, linear
from ..checking import facts
from ..checking.checker import is_supposed
from ..checking.facts import Fact
from ..checking.formula import FALSE, Node, as_node, nodes, normal, varying
from ..checking.second_tables import Knowing
from ..checking.table import GenericTable
from ..values import Values

DENOMINATORS = (10, 100, 10**4, 10**8, 10**16, None)
_PLACES = (ZERO, ratio(1, 2), ONE)


def _names(statement: Node, *quantities: str) -> list[Node]:
    return [x for x in nodes([statement]) if x.op == "name" and x.label.quantity in quantities]


def tables_of(statement: Node) -> list[GenericTable]:
    """Return the tables whose Δ* matters to a statement, if they may be supposed valid.

    These are the tables whose Δ* the statement names, or whose Δ or D, between which Δ* lies.
    """
    found = [x.label for x in nodes([statement]) if x.op == "width"]
    found = [x.table if isinstance(x, Knowing) else x for x in found]
    found += [x.label.table for x in _names(statement, "Δ_i", "D")]
    denied = normal(statement, is_denied=True)
    return [x for x in dict.fromkeys(found) if is_supposed(x.valid, denied)]


def has_given_sizes(table: GenericTable) -> bool:
    return not varying(table.h.values())


def of_knowledge(statement: Node) -> list[Fact]:
    """Return the facts about the statement's tables that have a floor, a cap or edges.

    The facts compare the Δ* of such tables with each other, and with that in the paper's setting.
    """
    tables, widths = tables_of(statement), (x for x in nodes([statement]) if x.op == "width")
    denied = normal(statement, is_denied=True)
    known = [x.label for x in widths if isinstance(x.label, Knowing)]
    known = [x for x in known if is_supposed(x.table.ranked, denied)]
    found = [Fact.of(facts.known_width, x) for x in known]
    for table in dict.fromkeys(x.table for x in known):
        own = [x for x in known if x.table == table]
        if table in tables:
            own.insert(0, Knowing.nothing(table))
            found.append(Fact.of(facts.knowing_nothing, table))
        pairs = (Fact.of(facts.knowing_more, *pair) for pair in permutations(own, 2))
        found += [x for x in pairs if FALSE not in nodes([x.condition])]
    return found


def usual(statement: Node) -> list[Fact]:
    """Return the standard facts about a statement's tables, which settle most statements."""
    found = [Fact.of(facts.at_splits, x.label.table, x.args[1:]) for x in _names(statement, "D")]
    found += [Fact.of(facts.at_slopes, x.label.table, x.args[1:]) for x in _names(statement, "Δ_i")]
    tables = tables_of(statement)
    for table in tables:
        found += [Fact.of(x, table) for x in (facts.top_group, facts.theorem_2, facts.at_most_1)]
        if not has_given_sizes(table):
            found += [Fact.of(facts.cut_alike, table, as_node(share)) for share in _PLACES]
        if any(x.label.table == table for x in _names(statement, "B")):
            found += [Fact.of(facts.theorem_3, table), Fact.of(facts.at_B, table)]
        found += _mergers(table, tables)
    return list(dict.fromkeys([*found, *of_knowledge(statement)]))


def _mergers(table: GenericTable, others: list[GenericTable]) -> list[Fact]:
    """Return the fact that joining groups does not lower GU, for each merger behind ``table``.

    The mergers start from the earliest of the ``others`` that the table comes from.
    """
    line = [table]
    while line[-1].parent:
        line.append(line[-1].parent)
    earliest = max(i for i, x in enumerate(line) if x in others)
    return [Fact.of(facts.joining, x) for x in line[:earliest]]


def cut_alike(statement: Node) -> list[Fact]:
    """Return the bounds Δ* ≤ D with all groups cut at their start, their middle or their end.

    Only the statement's tables with fixed sizes get these bounds.
    """
    return [
        Fact.of(facts.at_splits, table, _splits(table, [share] * table.k))
        for table in filter(has_given_sizes, tables_of(statement))
        for share in _PLACES
    ]


def _splits(table: GenericTable, shares: list[Number]) -> tuple[Node, ...]:
    numbers = Values.of_numbers()
    groups = zip(table.boundaries, shares)
    return tuple(as_node(numbers(table.p[i - 1]) + c * numbers(table.h[i])) for i, c in groups)


def further_floors(statement: Node) -> Iterator[Fact]:
    """Yield the lower bounds Δ ≤ Δ* at the slopes of some simple rules.

    These bounds are not linear in the means.
    """
    for table in tables_of(statement):
        means = list(table.beta.values())
        for slopes in (
            [table.silber(i) for i in table.boundaries],
            [(a + b) / 2 for a, b in pairwise(means)],
            [means[i + 1 - i % 2] for i in range(table.k)],
            [means[i + i % 2] for i in range(table.k)],
        ):
            yield Fact.of(facts.at_slopes, table, tuple(slopes))


def rounded(x: Number, denominator: int | None) -> Number:
    own: Fraction = as_fraction(x)
    return exact(own.limit_denominator(denominator)) if denominator else x


def against(guess: Number, table: GenericTable, values: Values) -> Fact:
    """Return the plainest bound that removes at least half the error of a guess at a table's Δ*.

    The table must have fixed sizes. The bound is rounded as coarsely as will do; without rounding,
    it is exact at the given ``values``.
    """
    polygon, width = values.polygon(table), values(table.width)
    for denominator in DENOMINATORS:
        fact = (_ceiling if guess > width else _floor)(table, polygon, denominator)
        if 2 * values(fact.condition).margin <= abs(guess - width):
            break
    return fact


def _ceiling(table: GenericTable, polygon: Polygon, denominator: int | None) -> Fact:
    _, splits = chain.proof(polygon, linear.blocks(polygon))
    groups = zip(splits, polygon.p, polygon.widths)
    shares = [rounded(ratio(z - p, h), denominator) for z, p, h in groups]
    return Fact.of(facts.at_splits, table, _splits(table, shares))


def _floor(table: GenericTable, polygon: Polygon, denominator: int | None) -> Fact:
    gaps = [rounded(g, denominator) for g in gaps_of(polygon.means)]
    if any(gaps):
        polygon = Polygon(polygon.widths, list(accumulate(gaps)))
    slopes = chain.best_slopes(polygon, linear.blocks(polygon))
    places = [_share(s, a, b) for s, (a, b) in zip(slopes, pairwise(polygon.means))]
    weights = [_share(beta, b, a) for beta, a, b in zip(polygon.means, [ZERO, *slopes], slopes)]
    return Fact.of(facts.by_lesser_gaps, table, tuple(places), tuple(weights))


def _share(x: Number, start: Number, end: Number) -> Number:
    """Return how far ``x`` lies along the way from start to end, as a share of that way."""
    return ratio(x - start, end - start) if start != end else ZERO
