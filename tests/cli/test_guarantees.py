"""From the truth to the printed bounds: each must hold for the population behind the table."""

import csv
import io
import random
from fractions import Fraction as F
from itertools import accumulate, pairwise

import openpyxl
import pytest
import truth
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P
from support import EFFORT, gini
from truth import between, income, mean, printed, size

import exactgini as eg


class Office:
    """Prints the table of a population. Each layout gives columns, and adds to the options."""

    def __init__(self, rng):
        self.rng, self.options = rng, ["--rounding"]
        has_debts = rng.random() < 0.2
        self.people = truth.population(rng, has_debts)
        if has_debts:
            self.options += ["--floor", "-40"]
        self.edges = sorted(
            rng.sample([50, 100, 150, 200, 300, 400, 1000, 3000], rng.randint(2, 5))
        )
        self.brackets = truth.in_brackets(rng, self.people, self.edges)

    def rounded(self, values, what, choices):
        places = self.rng.choice(choices)
        if places < 0:
            self.options += ["--precision", f"{what}={10**-places}"]
        return [printed(x, places) for x in values]

    def maybe(self, option, value, chance=0.5):
        if self.rng.random() < chance:
            self.options += [f"--{option}", *self.rounded([value], option, [-1, 0, 1])]

    def sizes(self, groups):
        counts = list(map(size, groups))
        kind = self.rng.choice(["count", "thousands", "percent"])
        if kind == "percent":
            shares = [F(100 * n, size(self.people)) for n in counts]
            return {"percent": [f"{x}%" for x in self.rounded(shares, "population", [0, 1])]}
        if kind == "count":
            return {"households": self.rounded(counts, "population", [0, 0, -2])}
        unit = self.rng.choice(["(thousands)", "(in 1000)", "(hazaar)"])
        return {f"households {unit}": [printed(F(n, 1000), 0) for n in counts]}

    def running(self, names, counts):
        """A running column in one of its units. Head counts stand above their total."""
        everyone = size(self.people)
        kind = self.rng.choice(["count", "signs", "percent", "fraction", "option"])
        if kind == "count":
            header, texts = "cumulative households", list(map(str, [*counts, everyone]))
            names = [*names, "Total"]
        elif kind == "fraction":
            header, texts = "cumulative fraction", [printed(F(n, everyone), 3) for n in counts]
        else:
            header, sign = (
                ("cumulative percent" if kind == "percent" else "F"),
                "%" * (kind == "signs"),
            )
            texts = [printed(F(100 * n, everyone), 1) + sign for n in counts]
            self.options += ["--whole", "100"] if kind == "option" else []
        self.options += ["--mean", "none", "--population", header, "--cumulative"]
        self.maybe("overall-mean", mean(self.people), 0.7)
        return {"bracket": names, header: texts}

    def fractiles(self, count):
        return [between(self.people, F(i, count), F(i + 1, count)) for i in range(count)]

    def shares(self, groups):
        return [F(100 * income(x), income(self.people)) for x in groups]

    def names(self):
        middle = [f"${a} to ${b}" for a, b in pairwise(self.edges)]
        return [f"Under ${self.edges[0]}", *middle, f"${self.edges[-1]} and over"]

    def equal_means(self):
        groups = self.fractiles(self.rng.choice([4, 10]))
        self.options += ["--mean", "mean", "--population", "none"]
        self.maybe("median", truth.quantile(self.people, F(1, 2)))
        return {"mean": self.rounded(map(mean, groups), "mean", [-1, 0, 2])}

    def nearly_equal_halves(self):
        """Incomes jump just beside the median, so that the boundary of the groups is not on it."""
        poor, middle = self.rng.randint(100, 450), self.rng.choice([20, 50, 100])
        self.people = [(poor, 0), (501 - poor, middle), (499, 1000)]
        cut = F(self.rng.randint(496, 504), 1000)
        groups = [between(self.people, 0, cut), between(self.people, cut, 1)]
        self.options += ["--mean", "mean", "--population", "percent"]
        self.maybe("median", truth.quantile(self.people, F(1, 2)), 1)
        return {"percent": ["50%", "50%"], "mean": self.rounded(map(mean, groups), "mean", [0])}

    def income_shares(self):
        groups = self.fractiles(5)
        self.options += ["--share", "share", "--population", "none"]
        self.maybe("overall-mean", mean(self.people), 1)
        columns = {"share": self.rounded(self.shares(groups), "share", [0, 1])}
        if self.rng.random() < 0.5:
            tops = [x[-1][1] for x in groups[:-1]]
            columns["upper edge"] = self.rounded([*tops, None], "edge", [-1, 0])
        return columns

    def lorenz_points(self):
        cuts = [0, *sorted(F(x, 1000) for x in self.rng.sample(range(50, 950, 37), 3)), 1]
        groups = [between(self.people, a, b) for a, b in pairwise(cuts)]
        self.maybe("overall-mean", mean(self.people), 1)
        shares = accumulate(x / 100 for x in self.shares(groups))
        return {"p": [printed(x, 2) for x in cuts[1:]], "L": [printed(x, 3) for x in shares]}

    def nested_shares(self):
        groups = [*self.fractiles(5), between(self.people, F(19, 20), 1)]
        self.options += ["--nested", "--share", "share"]
        self.maybe("overall-mean", mean(self.people), 1)
        names = [f"{x} quintile" for x in ("Lowest", "Second", "Third", "Fourth", "Highest")]
        return {
            "group": [*names, "Top 5%"],
            "share": self.rounded(self.shares(groups), "share", [1]),
        }

    def bracket_means(self):
        sizes = self.sizes(self.brackets)
        self.options += ["--mean", "mean", "--population", *sizes]
        means = self.rounded(map(mean, self.brackets), "mean", [-1, 0, 1])
        if self.rng.random() < 0.3:
            means[self.rng.randrange(len(means) - 1)] = ""
        return {"bracket": self.names(), **sizes, "mean": means}

    def bracket_totals(self):
        self.options += ["--total", "total", "--population", "households"]
        totals = self.rounded(map(income, self.brackets), "total", [-2, 0])
        counts = [str(size(x)) for x in self.brackets]
        return {"bracket": self.names(), "households": counts, "total": totals}

    def counts(self):
        sizes = self.sizes(self.brackets)
        self.options += ["--mean", "none", "--population", *sizes]
        self.maybe("median", truth.quantile(self.people, F(1, 2)), 0.3)
        if "households" in sizes and self.rng.random() < 0.5:
            self.maybe("overall-total", income(self.people), 1)
        else:
            self.maybe("overall-mean", mean(self.people), 0.7)
        return {"bracket": self.names(), **sizes}

    def running_counts(self):
        names = [f"Under ${x}" for x in self.edges]
        return self.running(names, list(accumulate(map(size, self.brackets[:-1]))))

    def running_from_the_top(self):
        names = [f"${x} and over" for x in self.edges]
        return self.running(names, list(accumulate(map(size, self.brackets[:0:-1])))[::-1])

    def typed_means(self):
        """The figures stand in the options, and there is no file."""
        sizes = [printed(F(size(x), 100), 0) for x in self.brackets]
        means = self.rounded((mean(x) or 0 for x in self.brackets), "mean", [0, 1])
        means = [x if n != "0" else "0" for n, x in zip(sizes, means)]
        self.options += [f"--population={','.join(sizes)}", f"--mean={','.join(means)}"]
        self.options += ["--edge", ",".join(map(str, self.edges))]

    def typed_counts(self):
        edges = [x + self.rng.randint(-4, 4) for x in self.edges]
        counts = map(size, truth.in_brackets(self.rng, self.people, edges))
        self.options += ["--population", ",".join(map(str, counts))]
        self.options += ["--edge", ",".join(self.rounded(edges, "edge", [-1]))]
        self.options += ["--overall-mean", *self.rounded([mean(self.people)], "mean", [-1, 0])]

    def percentiles(self):
        ranks = sorted(self.rng.sample([10, 25, 50, 75, 90, 99], 3))
        self.options += ["--edge", "limit", "--group", "percentile"]
        self.maybe("overall-mean", mean(self.people), 0.7)
        limits = [truth.quantile(self.people, F(x, 100)) for x in ranks]
        return {
            "percentile": [f"P{x}" for x in ranks],
            "limit": self.rounded(limits, "edge", [-1, 0]),
        }


WORKBOOKS = {9: "xlsx", 14: "xls", 19: "ods"}
"""The kinds of file for some of each twenty seeds."""
LAYOUTS = [
    "equal_means",
    "nearly_equal_halves",
    "income_shares",
    "lorenz_points",
    "nested_shares",
    "bracket_means",
    "bracket_totals",
    "counts",
    "running_counts",
    "running_from_the_top",
    "typed_means",
    "typed_counts",
    "percentiles",
]


def write(columns, path):
    """As CSV, or as a workbook that stores numbers with their formats."""
    rows = [list(columns), *zip(*columns.values())]
    if path.endswith("csv"):
        with open(path, "w", newline="") as file:
            csv.writer(file).writerows(rows)
        return
    cells = {(i, j): stored(x) for i, row in enumerate(rows) for j, x in enumerate(row) if x}
    {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}[path.partition(".")[2]](cells, path)


def stored(text):
    """A cell's value, its number format, and its text."""
    digits = text.rstrip("%")
    if not digits.lstrip("-").replace(".", "").isdigit():
        return text, "General", text
    code = f"{0:.{len(digits.partition('.')[2])}f}" + text[len(digits) :]
    return float(F(digits) / (1 if digits == text else 100)), code, text


def write_xlsx(cells, path):
    book = openpyxl.Workbook()
    for (i, j), (value, code, _) in cells.items():
        book.active.cell(i + 1, j + 1, value).number_format = code
    book.save(path)


def write_xls(cells, path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Table")
    for (i, j), (value, code, _) in cells.items():
        sheet.write(i, j, value, xlwt.easyxf(num_format_str=code))
    book.save(path)


def write_ods(cells, path):
    book, sheet = OpenDocumentSpreadsheet(), Table(name="Table")
    height, width = (max(x) + 1 for x in zip(*cells))
    for i in range(height):
        sheet.addElement(row := TableRow())
        for j in range(width):
            value, code, text = cells.get((i, j), ("", "General", ""))
            kind = "percentage" if "%" in code else "float"
            known = (
                {"valuetype": "string"}
                if code == "General"
                else {"valuetype": kind, "value": value}
            )
            row.addElement(cell := TableCell(**known))
            cell.addElement(P(text=text))
    book.spreadsheet.addElement(sheet)
    book.save(path)


def outer_ends(row, text):
    keys = ("outer_lower", "outer_upper") if text == "Gini" else None
    ends = (row[key] for key in keys or (f"{text} outer lower", f"{text} outer upper"))
    return [float("inf") if x in ("inf", "∞") else F(x) for x in ends]


def only_row(run):
    (row,) = csv.DictReader(io.StringIO(run.out))
    return row


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_truth_lies_inside_the_printed_outer_bounds(cli, layout):
    solved = 0
    for seed in range(tries := 20 * EFFORT):
        office = Office(rng := random.Random(f"{layout} {seed}"))
        columns, texts = getattr(office, layout)(), truth.measures(rng)
        files = [f"table.{WORKBOOKS.get(seed % 20, 'csv')}"] if columns else []
        for path in files:
            write(columns, path)
        command = ["bounds", *files, *office.options, *(f"--measure={x}" for x in texts)]
        run = cli(*command, "-f", "csv", "--digits", rng.choice([2, 6]))
        if run.status:
            continue
        solved += 1
        for text in ["Gini", *texts]:
            lower, upper = outer_ends(only_row(run), text)
            assert lower <= truth.measure(office.people, text) <= upper, (seed, text, columns)
        if seed % 4 == 0:
            assert eg.from_json(cli(*command, "-f", "json").out)[0].outer
    assert 2 * solved > tries


def test_the_truth_lies_inside_the_bounds_of_a_pool(cli):
    for seed in range(20 * EFFORT):
        offices = [Office(random.Random(f"{seed} {part}")) for part in range(3)]
        lines = ["region,people,average,share"]
        for name, office in zip("ABC", offices):
            known = f"{name},{size(office.people)},{mean(office.people)}"
            lines += [f"{known},{x}" for x in office.shares(office.fractiles(5))]
        options = "--by region --share share --population none --size people --floor -40 -f csv"
        command = ["pool", "-", *options.split(), "--overall-mean"]
        row = only_row(cli(*command, "average", stdin="\n".join(lines)))
        everyone = [x for office in offices for x in office.people]
        assert F(row["lower"]) <= gini(everyone) <= F(row["upper"])
        assert cli(*command, "300", stdin="\n".join(lines)).out == ""


def test_a_median_is_no_edge_between_rounded_sizes(cli):
    options = "--rounding", "--median", "20", "--measure", "gap=20", "-f", "csv"
    row = only_row(cli("bounds", "-", *options, stdin="percent,mean\n50%,10\n50%,1000\n"))
    assert outer_ends(row, "gap=20")[1] >= F(4, 10)


def test_a_count_of_0_may_hide_people(cli):
    text = "n,mean,edge\n5000,6000,10000\n5000,20000,50000\n0,2000000,\n"
    run = cli("bounds", "-", "--precision", "population=100", "-f", "json", stdin=text)
    assert eg.from_json(run.out)[0].outer.upper > gini([(5000, 6000), (5000, 20000), (40, 2000000)])


def test_a_count_of_0_with_no_error_draws_a_warning(cli):
    text = "bracket,n,se\nUnder $10,50,5\n$10 to $20,30,4\n$20 and over,0,0\n"
    assert "warning: a count of 0" in cli("bounds", "-", "--standard-error", "se", stdin=text).err


def test_a_mean_whose_interval_holds_0(cli):
    text = "bracket,n\nUnder $1,90\n$1 to $2,8\n$2 and over,2\n"
    options = "--overall-mean", "0.4", "--precision", "overall-mean=1", "-f", "json"
    (found,) = eg.from_json(cli("bounds", "-", *options, stdin=text).out)
    assert found.outer.contains(found.bounds)


def test_csv_ends_with_the_level_and_the_assumptions(cli):
    text = "mean,se\n10,1\n30,2\n"
    row = only_row(cli("bounds", "-", "--standard-error", "se", "-f", "csv", stdin=text))
    assert list(row)[-2:] == ["confidence", "assumptions"]
    assert (row["confidence"], "normal and unbiased" in row["assumptions"]) == ("0.95", True)


def test_a_plots_title_has_the_outer_bounds(cli):
    upper = eg.outer_bounds([1, 1], eg.rounded(["1", "3"])).upper
    run = cli("plot", "--mean", "1,3", "--rounding", "-f", "latex")
    assert f"to {eg.decimal(upper, 4, 'up')}" in run.out


def test_an_outer_share_uses_the_known_sum():
    shares = eg.rounded([2, 3, 5, 6, 7, 8, 10, 13, 17, 29])
    found = eg.measures.top_share(eg.outer_bounds([1] * 10, income_shares=shares, whole=100), "10%")
    assert (found.lower, found.upper) == (F("0.285"), F("0.295"))
