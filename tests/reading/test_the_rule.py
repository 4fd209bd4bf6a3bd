"""Known tables in many layouts, among distractions: the right bounds or a refusal, never others."""

import csv
import io
import shlex
from collections import Counter
from fractions import Fraction
from itertools import accumulate
from random import Random

from support import EFFORT

import exactgini as eg

FIFTHS, TENTHS = [20] * 5, [10] * 10
NAMES = [
    (FIFTHS, "Lowest quintile,Second quintile,Middle quintile,Fourth quintile,Highest quintile"),
    (FIFTHS, "Poorest 20%,Second 20%,Middle 20%,Fourth 20%,Richest 20%"),
    (FIFTHS, "Q1,Q2,Q3,Q4,Q5"),
    (FIFTHS, "Bottom fifth,2nd,3rd,4th,Top fifth"),
    (TENTHS, ",".join(f"D{i}" for i in range(1, 11))),
    (TENTHS, ",".join(f"Decile {i}" for i in range(1, 11))),
    ([50, 40, 9, 1], "Bottom 50%,Next 40%,Next 9%,Top 1%"),
    ([50, 40, 9, 1], "p0p50,p50p90,p90p99,p99p100"),
    ([50, 40, 9, 1], "Bottom50,Next40,Next9,Top1"),
    ([40, 40, 10, 10], "0-40%,40-80%,80-90%,90-100%"),
    (
        [80, 10, 5, 5],
        "1st to 80th percentiles,81st to 90th percentiles,91st to 95th percentiles,Top 5 percent",
    ),
    ([10, 20, 40, 30], "Poor,Vulnerable,Secure,Affluent"),
]
OTHERS = [
    "Margin of error",
    "Standard error",
    "Upper limit",
    "Average household size",
    "Tax rate",
    "Median income",
]


class Known:
    def __init__(self, random):
        self.random = random
        self.sizes, names = random.choice(NAMES)
        self.names = names.split(",")
        self.is_named = "Poor," not in names
        self.kind = random.choice(["Mean income", "Income share"])
        self.years = ["2019", "2020", "2021"][: random.randint(1, 3)]
        self.figures = {year: self.incomes() for year in self.years}

    def rising(self):
        return list(accumulate(self.random.randint(100, 900) for _ in self.sizes))

    def incomes(self):
        means = self.rising()
        if self.kind == "Mean income":
            return means
        whole = sum(h * m for h, m in zip(self.sizes, means))
        return [f"{100 * h * m / whole:.4f}" for h, m in zip(self.sizes, means)]

    def answers(self):
        build = (
            eg.GroupedData.from_means if self.kind == "Mean income" else eg.GroupedData.from_shares
        )
        results = (eg.bounds(build(self.sizes, x)) for x in self.figures.values())
        return {(x.lower, x.upper) for x in results}

    def order(self):
        order = list(range(len(self.sizes)))
        if self.names[0] in ("D1", "Decile 1", "p0p50"):
            return sorted(order, key=self.names.__getitem__)
        return order[:: self.random.choice([1, 1, -1])]


def a_group_a_row(known, random):
    size = random.choice(["Households", "foyers"] + [None] * known.is_named)
    other = random.choice([x for x in OTHERS if x != "Upper limit"])
    rows = []
    for year, figures in known.figures.items():
        noise = known.rising()
        spellings = [f"Área {year}", f"Área {year}", f"AREA {year}."]
        for i in known.order():
            row = {"series": "x", "region": random.choice(spellings), "group": known.names[i]}
            rows.append(row | {size: 7 * known.sizes[i], other: noise[i], known.kind: figures[i]})
    columns = [x for x in rows[0] if x]
    random.shuffle(columns)
    return [columns, *([row[x] for x in columns] for row in rows)]


def a_table_a_column(known, random):
    def block(heading, columns):
        body = [[known.names[i], *(x[i] for x in columns)] for i in order]
        return [[heading, *[""] * len(columns)], *body]

    order = known.order()
    blocks = [
        block(known.kind, known.figures.values()),
        block(random.choice(OTHERS), [known.rising() for _ in known.years]),
        [["Ratio 90/10", *["12.5"] * len(known.years)]],
    ]
    random.shuffle(blocks)
    return [["Measure", *known.years], *(row for x in blocks for row in x)]


def a_table_a_row(known, random):
    order = known.order()
    rows = [["Year", "Statistic", *(known.names[i] for i in order), "Sample size"]]
    for year, figures in known.figures.items():
        for name, x in ((known.kind, figures), (random.choice(OTHERS), known.rising())):
            rows.append([year, name, *(x[i] for i in order), "4000"])
    return rows


def one_figure_a_row(known, random):
    order, other = known.order(), random.choice(OTHERS)
    rows = [
        ["A", name, known.names[i], year, x[i], random.choice(["", "b"])]
        for year, figures in known.figures.items()
        for name, x in ((known.kind, figures), (other, known.rising()))
        for i in order
    ]
    rows.sort(
        key=random.choice([lambda row: 0, lambda row: order.index(known.names.index(row[2]))])
    )
    return [["freq", "indicator", "quantile", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"], *rows]


def written(rows, random):
    rows = [["Table 7. Households by income"], []] * random.randint(0, 1) + rows
    rows += [[], ["Source: a survey of households."]] * random.randint(0, 1)
    csv.writer(text := io.StringIO(), delimiter=random.choice(",\t")).writerows(rows)
    return text.getvalue()


def files(count):
    for seed in range(count):
        random = Random(seed)
        known = Known(random)
        write = random.choice([a_group_a_row, a_table_a_column, a_table_a_row, one_figure_a_row])
        rows = write(known, random)
        is_damaged = known.is_named and write is not a_table_a_row and random.random() < 0.15
        if is_damaged:
            lost = random.choice([x for x in known.names if x != "Q5"])  # Q1 to Q4 are quartiles
            rows = [row for row in rows if lost not in row]
        yield write.__name__, known, written(rows, random), is_damaged


def bounds_in(text):
    try:
        tables = eg.read_tables(io.StringIO(text))
    except eg.InputError:
        return set(), ""
    results = [eg.bounds(table.data) for table in tables if table.data]
    return {(x.lower, x.upper) for x in results}, tables[0].notes[0]


def test_the_right_bounds_or_a_refusal():
    solved, tried = Counter(), Counter()
    for layout, known, text, is_damaged in files(400 * EFFORT):
        found, _ = bounds_in(text)
        assert found <= known.answers(), text
        if known.is_named and not is_damaged:
            tried[layout] += 1
            solved[layout] += found == known.answers()
    assert min(solved[layout] / tried[layout] for layout in tried) > 0.9, (solved, tried)


def test_the_options_in_the_note_repeat_the_reading(cli):
    for _, _, text, _ in files(30 * EFFORT):
        found, note = bounds_in(text)
        if found:
            options = shlex.split(note.partition("to repeat: ")[2])
            run = cli("bounds", "-", *options, "--format", "csv", "--exact", stdin=text)
            rows = csv.DictReader(io.StringIO(run.out))
            assert {(Fraction(x["lower"]), Fraction(x["upper"])) for x in rows} == found, note
