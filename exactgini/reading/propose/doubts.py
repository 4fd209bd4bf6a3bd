"""Holding a proposed layout against the rest of the file, before any number is printed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, islice
from operator import or_

from ...arithmetic import Number, ratio
from ...errors import InputError, quoted
from ...model.validation import fitting_whole
from ..cut import Cutout, cut
from ..grid import Area, Grid
from ..layout import Layout
from ..options import Options
from ..words import headers, ranks
from ..words import vocabulary as words
from ..words.labels import continued
from ..words.numerals import Numerals

_SAMPLE = 30
_OTHERS = {
    "error": "margins of error",
    "edge": "limits",
    "population": "group sizes",
    "L": "running totals",
    "other": "another statistic",
}


def subject(grid: Grid, over: headers.Above, column: int, side: int | None = None) -> str | None:
    """What the figures of a column are, by the nearest text that says so."""
    corner = [] if side is None else [over.title(grid, side)]
    texts = [over.title(grid, column), *over.section.split(": ")[::-1], *corner, *over.outer]
    said = list(map(words.subject, texts))
    if "error" in said[: len(texts) - len(over.outer) + 1] and (
        said[0] == "error" or "estimate" not in texts[0].lower()
    ):
        return "error"
    first = next((x for x in said if x), None)
    finer = next((x for x in said if x in ("mean", "share", "edge")), first)
    return finer if first == "income" else first


def aside(area: Area | str, said: str | None) -> str:
    return f"set aside {area}, headed as {_OTHERS.get(said or '', 'no income')}"


def is_ordered(values: Sequence[Number]) -> bool:
    return len(values) > 1 and sorted(values) in (values, values[::-1])


def is_counter(texts: Sequence[str]) -> bool:
    """Whether a column numbers its rows, or lists years."""
    numbers = sorted({int(x) for x in texts if x.isascii() and x.isdigit() and len(x) < 10})
    return (
        2 * len(numbers) > len(set(texts))
        and numbers[-1] - numbers[0] < len(numbers) + 1
        and not 1 < numbers[0] < 1800
    )


def _statistics(layout: Layout) -> list[int]:
    """The columns of labels that may say what each table's figures are."""
    is_stub = layout.across and len(layout.by) == 1
    named = ((j, layout.header[j]) for j in layout.by)
    return [
        j for j, x in named if words.names_statistics(x) or (is_stub and not words.is_identifier(x))
    ]


def screened(
    tables: Iterable[Cutout], layout: Layout, options: Options, notes: list[str]
) -> Iterator[Cutout]:
    """Without the tables whose labels name another statistic, unless --select asks for them."""
    titles = map(layout.label, _statistics(layout))
    watched = [x for x in titles if x not in options["select"] and options.get("group") != "none"]
    others = {x: text for x, text in _OTHERS.items() if x != "L"}
    if not layout.has_incomes:
        others |= {"mean": "means", "L": _OTHERS["L"]}
        del others["population" if "population" in layout.leads else "edge"]
    for table in tables:
        for title in watched:
            said = words.subject(text := table.labels[title])
            if said in others and (len(text) > 2 or words.names_statistics(title)):
                notes.append(
                    f"set aside {quoted(text)}, which names {others[said]}; to use it all the "
                    f"same, give --select {quoted(f'{title}={text}', 200)}"
                )
                break
        else:
            yield table


def settle(
    grid: Grid, layout: Layout, options: Options, numerals: Numerals, notes: list[str]
) -> None:
    """Complete the layout from a sample of its tables, or raise a question."""
    if options.get("group") != "none":
        _set_errors_aside(grid, layout, notes)
    sample = list(
        islice(screened(cut(grid, layout, options, []), layout, options, []), 10 * _SAMPLE)
    )
    if not sample or not layout.has_incomes:
        return
    if not layout.across:
        _account_for_columns(grid, layout, sample[0], options, numerals, notes)
    elif "population" not in layout.cells and not (
        options.get("population") or _groups(sample[0], layout).spans
    ):
        for stem, family in headers.numbered_sets(layout.header).items():
            if (
                set(family) <= set(layout.unused)
                and len(family) == len(sample[0].names)
                and not words.subject(stem)
            ):
                raise _may_be_sizes(layout.spelled(Area(layout.lead.rows, family)))
    if area := layout.leads.get("income"):
        said: dict[int, str] = {}
        for j in _statistics(layout):
            texts = zip(area.rows, continued(grid.down(area.rows, j)))
            said |= {r: x for r, text in texts if (x := words.kind_of_income(text))}
        own = [x for x in sample if x.role == "income" and x.rows[0] not in said][:_SAMPLE]
        usual = (
            _kind(own, layout, options, numerals, notes)
            if own
            else min(said.values(), default="mean")
        )
        _assign(layout, [said.get(row, usual) for row in area.rows])


def _assign(layout: Layout, roles: list[str]) -> None:
    """Give each row of the unexplained figures its role."""
    rows, columns = layout.leads["income"]
    del layout.cells["income"]
    for role in dict.fromkeys(roles):
        own = [row for row, said in zip(rows, roles) if said == role]
        area = Area(rows if own == rows else own, columns)
        if known := layout.leads.get(role):
            area = Area(*(sorted({*a, *b}) for a, b in zip(area, known)))
        layout.cells = {role: area} | layout.cells | {role: area}
    layout.is_ranged |= len(layout.leads) > 1


def _set_errors_aside(grid: Grid, layout: Layout, notes: list[str]) -> None:
    """Even a range or a pattern that the user gave may take in margins of error."""
    for role, (rows, columns) in layout.leads.items():
        over = headers.above(grid, Area(rows[:1], columns))[rows[0]] if layout.is_ranged else None
        said = {
            j: subject(grid, over, j) if over else words.subject(layout.header[j]) for j in columns
        }
        if errors := [j for j in columns if said[j] == "error"]:
            note = (
                aside(Area(rows, errors), "error")
                if over
                else f"set aside margins of error, such as {quoted(layout.header[errors[0]])}"
            )
            if len(errors) == len(columns):
                raise InputError(f"{note}; if these are incomes all the same, give --group none")
            notes.append(note)
            layout.cells[role] = Area(rows, [j for j in columns if j not in errors])
        elif all(x == "edge" for x in said.values()) and role == "mean":
            raise InputError(
                f"{layout.spelled(Area(rows, columns))} is headed as limits, not as means; give "
                "it with --edge, or give --group none if these are means all the same"
            )


def _groups(table: Cutout, layout: Layout, nested: bool = True) -> ranks.Groups:
    with suppress(InputError):  # the table itself will say so
        sizes = "given" if "population" in layout.cells else ""
        return ranks.arrange(table.names, table.unit, sizes, nested and layout.nested)
    return ranks.Groups([])


def _may_be_sizes(where: str) -> InputError:
    return InputError(
        f"{quoted(where)} is not used, and may hold the groups' sizes; give --population "
        f"{quoted(where, 200)} if it does, or --population none if the groups are equal"
    )


def _account_for_columns(
    grid: Grid,
    layout: Layout,
    table: Cutout,
    options: Options,
    numerals: Numerals,
    notes: list[str],
) -> None:
    groups = _groups(table, layout)
    rows = [table.rows[i] for i in groups.positions[:1_000]]
    if len(rows) < 2:
        return
    sizes = layout.areas.get("population")
    is_constant = sizes and len(set(table.strips["population"].texts)) == 1
    if sizes and is_constant and not (options.get("population") or groups.is_equal):
        notes.append(f"set aside {quoted(layout.spelled(sizes))}, the same for unequal groups")
        del layout.cells["population"]
    is_equal = not (sizes or options.get("population") or groups.spans)
    group = layout.areas.get("group", Area([], [])).columns
    for j in [*layout.unused, *group[: not groups.spans]]:
        strip, header = grid.strip(rows, [j]), layout.header[j]
        values, where = numerals.readable(strip), layout.spelled(Area(layout.lead.rows, [j]))
        if len(values) < len(rows):
            changes = len(list(groupby(strip.texts)))
            if (
                2 < 2 * changes <= len(rows)
                and all(strip.texts)
                and not options["by"]
                and not groups.spans
            ):
                notes.append(
                    f"the labels in {quoted(header)} repeat; if they part tables, give --by"
                )
            continue
        is_whole = fitting_whole(sum(values), ratio(len(values), 2))
        is_guess = table.role == "share" and not options.get("share")
        if (
            is_guess
            and is_whole
            and words.role(header) == "income"
            and words.bare(layout.header[layout.lead.columns[0]]) == "share"
        ):
            raise InputError(
                f"both 'share' and {quoted(header)} hold shares; pick the one that ranks the "
                f"groups, as in --share {quoted(where, 200)}"
            )
        is_known = words.role(header) or words.subject(header) not in (None, "population", "share")
        is_other = (
            words.is_identifier(header)
            or is_counter(strip.texts)
            or j in group
            or re.search(r"\d{4}", header)
        )
        if is_equal and min(values) >= 0 and len(set(values)) > 1 and not (is_known or is_other):
            if sorted(values) == values and values[-1] in (1, 100):
                raise InputError(
                    f"{quoted(where)} is not used, and may hold the groups' ranks; give --group "
                    f"{quoted(where, 200)} if it does, or --population none if they are equal"
                )
            raise _may_be_sizes(where)


def _kind(
    tables: list[Cutout], layout: Layout, options: Options, numerals: Numerals, notes: list[str]
) -> str:
    """Whether figures that no header explains are shares or means."""
    if "income" in layout.kinds:
        return "share"
    shares, as_means, as_totals, is_equal = [], [], [], True
    for table in tables:
        groups, strip = _groups(table, layout, nested=False), table.strips["income"]
        values = numerals.readable(strip.take(groups.positions)) if groups.positions else []
        sizes = [high - low for low, high in groups.spans]
        if groups.positions and (counts := table.strips.get("population")):
            sizes = numerals.readable(counts.take(groups.positions))
            is_equal &= len(counts.texts) - len(sizes) <= (groups.total is not None)
        if values and len(values) == len(groups.positions):
            is_equal &= len(set(sizes)) < 2
            is_near = any(2 * x < 5 * sum(values) < 6 * x for x in (1, 100))
            has_total = fitting_whole(sum(values[:-1]), 2) == values[-1]
            shares.append(is_near or has_total or "%" in "".join(strip.texts))
            as_means.append(is_ordered(values))
            as_totals.append(all(sizes) and is_ordered(list(map(ratio, values, sizes))))
    if 2 * sum(shares) >= len(shares) > 0 and (
        "population" not in layout.cells or not words.role(layout.header[layout.lead.columns[0]])
    ):
        return "share"
    where = quoted(layout.spelled(layout.leads["income"]), 200)
    if 2 * sum(map(or_, as_means, as_totals)) < len(shares) - 1 and not options.get("sort"):
        raise InputError(
            f"most tables in {where} do not rise with their groups, so these may be no incomes; "
            "if they are, name them with --mean or --total"
        )
    sized = layout.areas.get("population")
    is_weighted = sized and "weight" in layout.header[sized.columns[0]].lower()
    has_unit = {"edge", "lower_edge", "median"} & set(layout.cells) or options.get("cap")
    is_moot = is_equal and not (has_unit or options["floor"] or (layout.nested and not shares))
    if is_moot or is_weighted or (as_means and all(as_means) and not any(as_totals)):
        notes += ["took the incomes as means, as they are no shares that sum to 1 or 100"] * bool(
            shares
        )
        return "mean"
    raise InputError(
        f"say whether the incomes in {where} are means or totals, with --mean or --total"
    )
