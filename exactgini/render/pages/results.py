"""This module builds the pages for tables, results, certificates and populations."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ... import quantities
from ...arithmetic import Exact
from ...arithmetic.digits import short
from ...certificates.bracket_result import BracketBounds
from ...certificates.outer_bounds import OuterBounds
from ...certificates.pooled_bounds import PooledBounds
from ...certificates.premises import Premises
from ...certificates.records import Record, as_records
from ...certificates.result import Bounds
from ...errors import InputError
from ...measures import Measure, is_relative
from ...measures.kinds import KINDS
from ...model.affine import AffineMap
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, working
from ...model.indexed import Indexed
from ..document import (
    Block,
    Digits,
    Formula,
    Line,
    Mathematics,
    Matrix,
    Paragraph,
    PrintedTable,
    Run,
    Style,
    Text,
    Value,
    joined,
)
from . import records

if TYPE_CHECKING:
    from ...certificates.populations import ExtremalPopulation, FinitePopulation

_MOST_ACROSS = 8
MOST_LISTED = 200
_SYMBOLS = {
    "beta": "β_{}",
    "Delta": "Δ_{}",
    "L": "L(p_{})",
    "slopes": "β*_{}",
    "splits": "z_{}",
    "vertex": "(p*_{0}, q*_{0})",
}


def figure(x: Mathematics | None) -> Run:
    """Return an input figure as it was given: as a decimal if it is one, and else exactly."""
    if x is None:
        return ""
    return Digits(text) if isinstance(x, Fraction) and "/" not in (text := short(x)) else Value(x)


def table(data: GroupedData, style: Style) -> Iterator[Block]:
    """Yield the blocks that show a table of means, its Lorenz points, floor, cap and edges."""
    header = ["group $i$", "population", "mean", "$p_i$", "$L(p_i)$", "$β_i$"]
    rows: list[list[Line]] = [
        [str(i), figure(h), figure(m), *(style.brief(x[i]) for x in (data.p, data.L, data.beta))]
        for i, (h, m) in enumerate(zip(data.population, data.means), 1)
    ]
    if data.mu == 1:
        header.pop(2)
        rows = [row[:2] + row[3:] for row in rows]
    if edges := working(data).edge_pairs():
        header.append("upper edge")
        rows = [[*row, figure(edges[i][0]) if i in edges else ""] for i, row in enumerate(rows, 1)]
    yield PrintedTable(header, rows, 0)
    if not working(data).scaled.is_papers_setting:
        floor, cap = ("none" if x is None else figure(x) for x in (data.floor, data.cap))
        yield Paragraph(["Floor: ", floor, ". Cap: ", cap, "."])


def counts(data: BracketData, style: Style) -> Iterator[Block]:
    """Yield the blocks that show a table of counts, with any known means and median."""
    pairs = [x if isinstance(x, tuple) else (x, x) for x in data.edges]
    starts = ["none" if x is None else figure(x) for x in (data.floor, *(a for a, _ in pairs))]
    stops = ["none" if x is None else figure(x) for x in (*(b for _, b in pairs), data.cap)]
    means = data.means
    rows: list[list[Line]] = [
        [str(i), starts[i - 1], stops[i - 1], figure(size), figure(means.get(i))]
        for i, size in enumerate(data.population, 1)
    ]
    count = 5 if means else 4
    yield PrintedTable(
        ["bracket", "from", "to", "population", "mean"][:count], [x[:count] for x in rows], 0
    )
    known = (("Overall mean: ", data.mean), ("Median: ", data.median))
    if said := [[name, figure(x), "."] for name, x in known if x is not None]:
        yield Paragraph(joined(said, " "))


def given(data: Any, style: Style) -> Iterator[Block]:
    """Yield the blocks that show the table that a result is about, unless the table is long."""
    if data.k < MOST_LISTED:
        yield from counts(data, style) if isinstance(data, BracketData) else table(data, style)


def tables(many: Mapping[Any, GroupedData], style: Style) -> Iterator[Block]:
    """Yield the blocks that show several tables of means, laid out as the paper's Tables 1 and 2.

    If a table has too many groups for that layout, the tables are shown one after another.
    """
    most = max(data.k for data in many.values()) + 1
    if most > _MOST_ACROSS + 2:
        for label, data in many.items():
            yield Paragraph(Text(label))
            yield from table(data, style)
        return
    for title, name in (("Mean income", "means"), ("Population", "population")):
        columns = [getattr(data, name) for data in many.values()]
        rows = [
            [Text(label), *cells, *[""] * (most - len(cells))]
            for label, cells in zip(many, _aligned(columns))
        ]
        yield PrintedTable([title, *(f"Group {i}" for i in range(1, most + 1))], rows)


def _aligned(rows: list[tuple[Exact, ...]]) -> list[list[Run]]:
    """Return rows of figures with all decimals padded with zeros to the same number of places."""
    cells = [[figure(x) for x in row] for row in rows]
    decimals = [x for row in cells for x in row if isinstance(x, Digits)]
    style = Style(max((len(x.partition(".")[2]) for x in decimals), default=0))
    return [[style.rounded(x) if isinstance(x, Digits) else x for x in row] for row in cells]


def premises(x: Any) -> Iterator[Block]:
    """Yield the sentence with the premises of a result, a worked solution or several results."""
    values = x.values() if isinstance(x, Mapping) else x if isinstance(x, list | tuple) else [x]
    kinds = Bounds | BracketBounds | OuterBounds | PooledBounds | Record | Measure
    found = Premises()
    found.add([y for y in (getattr(own, "result", own) for own in values) if isinstance(y, kinds)])
    if text := found.sentence:
        yield Paragraph(f"{text[0].upper()}{text[1:]}.")


def headline(result: Bounds | BracketBounds, style: Style) -> Iterator[Block]:
    yield Paragraph("The Gini coefficient lies between $GL$ and $GU$, and both are optimal.")
    yield style.formula("GL", result.lower)
    yield style.formula("GU", result.upper)
    if result.fine_upper is not None:
        yield style.formula("GU~", result.fine_upper)


def bounds(result: Bounds, style: Style) -> Iterator[Block]:
    yield from headline(result, style)
    if result.data.k < MOST_LISTED:
        yield from certificate(result, style)


def certificate(result: Bounds, style: Style) -> Iterator[Block]:
    """Yield the blocks that show the certificate for a table of means.

    The values are always exact, since a rounded certificate would prove nothing.
    """
    data = result.data
    terms = quantities.delta_terms(data, result.slopes)
    slopes: list[Line] = [*map(Value, result.slopes), ""]
    yield Paragraph("The certificate: feasible slopes $β*$ and splits $z$ with $Δ(β*) = D(z)$.")
    yield PrintedTable(
        ["$i$", "$β*_i$", "$z_i$", "$Δ_i$"],
        [
            [str(i), s, Value(z), Value(terms[i])]
            for i, (s, z) in enumerate(zip(slopes, result.splits), 1)
        ],
        0,
    )
    yield style.formula("Δ(β*)", quantities.delta(data, result.slopes))
    yield style.formula("D(z)", quantities.dual(data, result.splits))
    yield attainment(result)


def attainment(result: Bounds | BracketBounds) -> Paragraph:
    return Paragraph(
        "Some population attains $GU$."
        if result.attained
        else "$GU$ is a supremum: populations come as close as one likes, and none attains it."
    )


def collection(many: Any, style: Style) -> Iterator[Block]:
    """Yield the blocks that show a list or dict of tables or of results.

    A few labelled results are set side by side, as in the paper's Table 3.
    """
    values = list(many.values() if isinstance(many, Mapping) else many)
    if not values:
        raise InputError("there is nothing to write: the collection is empty")
    if all(isinstance(x, GroupedData) for x in values):
        yield from tables(many if isinstance(many, Mapping) else dict(enumerate(values, 1)), style)
        return
    if all(isinstance(x, BracketData) for x in values):
        for label, data in many.items() if isinstance(many, Mapping) else enumerate(values, 1):
            yield Paragraph(Text(label))
            yield from counts(data, style)
        return
    listed = as_records(many)
    labels = records.telling_labels([x.labels for x in listed])
    solved = [x for x in map(_plain_bounds, listed) if x]
    are_few = len(labels) == 1 and len(solved) == len(listed) <= _MOST_ACROSS
    if style.exact or style.midpoint or not are_few:
        yield from records.Summary(listed, style).page()
    else:
        yield _side_by_side([x.labels.get(labels[0], "") for x in listed], solved, style)


def _plain_bounds(one: Record) -> Bounds | BracketBounds | None:
    """Return a record's bounds if they are numbers and are all that the record has, else None."""
    if one.outer or one.measures or not isinstance(one.bounds, Bounds | BracketBounds):
        return None
    return None if one.bounds.data.symbols else one.bounds


def _side_by_side(
    names: list[str], solved: list[Bounds | BracketBounds], style: Style
) -> PrintedTable:
    """Return a table that shows several results, one in each column."""
    fine = [result.fine_upper for result in solved]
    rows: dict[str, Sequence[Exact | None]] = {
        "Lower bound $GL$": [result.lower for result in solved],
        "Optimal upper bound $GU$": [result.upper for result in solved],
        "Fine upper bound $GU~$": fine,
        "Width $GU − GL$": [result.delta for result in solved],
        "$GU~ − GU$": [x if x is None else x - result.upper for x, result in zip(fine, solved)],
    }
    return PrintedTable(
        ["", *map(Text, names)],
        [[name, *map(style.number, row)] for name, row in rows.items() if set(row) != {None}],
    )


def pooled(result: PooledBounds, style: Style) -> Iterator[Block]:
    """Yield the blocks that show the bounds of each part of a pool, and then the pooled bounds."""
    if len(result.parts) <= MOST_LISTED:
        rows: list[list[Line]] = [
            [
                Text(", ".join(labels.values()) or i),
                figure(size),
                style.number(own.data.mean if isinstance(own, BracketBounds) else own.data.mu),
                *map(style.number, (own.lower, own.upper)),
            ]
            for i, (labels, size, own) in enumerate(result.parts, 1)
        ]
        yield PrintedTable(["part", "size", "mean", "$GL$", "$GU$"], rows)
    yield Paragraph("As one population, the parts have these bounds on the Gini coefficient.")
    yield from record(Record(bounds=result), style)


def record(one: Record, style: Style) -> Iterator[Block]:
    return records.Summary([one], style).page()


def outer(result: OuterBounds, style: Style) -> Iterator[Block]:
    """Yield the blocks that show outer bounds, their assumptions, and a table near each bound."""
    row = [style.number(result.lower, "down"), style.number(result.upper, "up")]
    yield PrintedTable(["outer lower", "outer upper"], [row], 0)
    yield Paragraph(Text(result.assumptions))
    if not result.witnesses:
        return
    gaps = (style.number(x, "up") for x in (result.lower_gap, result.upper_gap))
    yield Paragraph(["Two tables of the box come within ", *joined(gaps, " and "), " of these."])
    if result.witnesses[0].data.k < MOST_LISTED:
        means = enumerate(zip(*(x.data.means for x in result.witnesses)), 1)
        rows = [[str(i), *map(style.brief, pair)] for i, pair in means]
        yield PrintedTable(["group", "mean for the lower", "mean for the upper"], rows, 0)


def measure(one: Measure, style: Style) -> Iterator[Block]:
    """Yield the blocks that show the range of a measure, after the table that was measured."""
    kind = KINDS[one.name]
    words, name = kind.title, kind.letter
    is_multiple = kind.is_an_income and is_relative(one.data)
    unit = ", as a multiple of the mean," if is_multiple else ""
    is_outer = isinstance(one.data, OuterBounds | PooledBounds)
    which = {OuterBounds: "outer", PooledBounds: "pooled"}.get(type(one.data), "optimal")
    at = [figure(one.at)]
    if not (kind.is_at_a_line or kind.is_an_income) and isinstance(
        percent := figure(100 * one.at), Digits
    ):
        at = [percent, "%"]
    if not is_outer:
        yield from given(one.data, style)
    yield Paragraph([words, *at, f"{unit} lies between these {which} bounds."])
    yield style.formula(f"{name}_L", one.lower, "down" if is_outer else "nearest")
    yield style.formula(f"{name}_U", one.upper, "up" if is_outer else "nearest")
    if is_outer:
        yield Paragraph(Text(one.data.assumptions))


def indexed(values: Indexed[Mathematics], style: Style) -> Iterator[Block]:
    name = _SYMBOLS.get(values.name, values.name + "_{}")
    if not len(values):
        yield Paragraph(f"This table has no ${name.format('i')}$.")
    for i, x in values.items():
        yield Formula(name.format(i), x)


def mathematics(x: Any) -> Any:
    """Convert a value, or a list of values, into the form that the back ends take."""
    if isinstance(x, list | tuple):
        return tuple(map(mathematics, x))
    return Matrix(x.a, x.b, x.c, x.d, x.x0, x.y0) if isinstance(x, AffineMap) else x


def affine_map(m: AffineMap[Exact], style: Style) -> Iterator[Block]:
    yield Formula("(x′, y′)", mathematics(m))


def extremal(population: "ExtremalPopulation", style: Style) -> Iterator[Block]:
    rows = [[str(i), style.brief(size), style.brief(x)] for i, size, x in population.strata]
    yield PrintedTable(["group", "share of people", "income"], rows, 0)
    for share, text in ((population.elite_share, "own"), (population.debt_share, "owe")):
        if share:
            yield Paragraph(
                [f"A vanishing few {text} the share ", style.brief(share), " of all income."]
            )


def finite(population: "FinitePopulation", style: Style) -> Iterator[Block]:
    rows: list[list[Line]] = [[str(i), Value(size), Value(x)] for i, size, x in population.strata]
    yield PrintedTable(["group", "people", "income"], rows, 0)
    yield style.formula("G", population.gini)
