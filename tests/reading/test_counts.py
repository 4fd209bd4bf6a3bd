"""Bracket counts, percentile edges, sampling errors and microdata in files."""

import csv
import io
import json
import shlex
from fractions import Fraction as F
from statistics import median

import pytest

import exactgini as eg
from exactgini import BracketData as B

NAMES = ['"Less than $10,000"', '"$10,000 to $19,999"', '"$20,000 or more"']
EDGES = [10_000, 20_000]
COUNTS, WITH_MEAN = B([5, 3, 2], EDGES), B([5, 3, 2], EDGES, mean=16_000)
LIMITS = B([10, 40, 40, 10], [5, 12, 40])
QUINTILES = B([1] * 5, [5, 9, 14, 30])
ACS = (
    "10000,15000,20000,25000,30000,35000,40000,45000,50000,60000,75000,100000,125000,150000,200000"
)


def down(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns))]) + "\n"


FILES = [
    (down("bracket,households", NAMES, [5, 3, 2]), "", COUNTS),
    ("bracket\tn\nUnder $10,000\t5\n$10,000 to $19,999\t3\n$20,000+\t2\n", "", COUNTS),
    ("Klasse;n\nunter 10.000 €;5\n10.000 bis 20.000 €;3\nüber 20.000 €;2\n", "", COUNTS),
    (down("income,percent", NAMES, [50, 30, 20]), "--overall-mean 16000", WITH_MEAN),
    (down("bracket,share", NAMES[::-1], [0.2, 0.3, 0.5]), "", COUNTS),
    (down("bracket,cumulative percent", NAMES, [50, 80, 100]), "", COUNTS),
    (
        down("Income,Number,Percent", ["Total", *NAMES], [10, 5, 3, 2], [100, 50, 30, 20]),
        "",
        COUNTS,
    ),
    (down("bracket,n", ["Everyone surveyed", *NAMES], [10, 5, 3, 2]), "", COUNTS),
    (
        down(
            "Label,Estimate,Margin of Error",
            ["Total:", *NAMES, "Median income (dollars)", "Mean income (dollars)"],
            [10, 5, 3, 2, 10000, 16000],
            ["±1"] * 6,
        ),
        "",
        WITH_MEAN,
    ),
    ("Households by income\n\n" + down(",2019,2020", NAMES, [50, 30, 20], [1, 9, 90]), "", COUNTS),
    (
        down("year,bracket,count", [2019] * 3 + [2020] * 3, NAMES * 2, [5, 3, 2, 1, 0, 2]),
        "",
        COUNTS,
    ),
    (down("upper_edge,count", [*EDGES, ""], [5, 3, 2]), "--overall-total 160000", WITH_MEAN),
    (
        down("lower,upper,n", [1, 10, 20], [10, 20, 50], [5, 3, 2]),
        "",
        B([5, 3, 2], [10, 20], floor=1, cap=50),
    ),
    (down("from,n", [0, 10, 20], [4, 4, 2]), "--median 12", B([4, 4, 2], [10, 20], median=12)),
    (
        down("bracket,n,mean", NAMES, [5, 3, 2], ["", "", 40000]),
        "",
        B([5, 3, 2], EDGES, means={3: 40000}),
    ),
    (f"area,Total,{','.join(NAMES)},mean\nA,10,5,3,2,16000\nB,3,1,1,1,20000\n", "", WITH_MEAN),
    (
        "area,c1,c2,c3,m\nA,5,3,2,16000\n",
        "--population c* --edge 10000,20000 --overall-mean m",
        WITH_MEAN,
    ),
    ("id,c0,c1,c2,c3\nA,10,5,3,2\nB,3,1,1,1\n", "--population c* --edge 10000,20000", COUNTS),
    ("id,c1,c2,c3\nA,5,3,2\n", "--population c* --lower-edge 0,10000,20000", COUNTS),
    (
        down("bracket,men,women", NAMES, [5, 3, 2], [6, 3, 1]),
        "--population B2:C4 --mean none",
        COUNTS,
    ),
    (
        f"Year,n,{','.join(NAMES)},Mean\n2022,131,50,30,20,16000\n2021,130,9,24,67,90000\n",
        "",
        WITH_MEAN,
    ),
    (
        "job,mean,P10,P50,P90\nA,20,5,12,40\nB,9,1,2,3\n",
        "--select job=A",
        B([1, 4, 4, 1], [5, 12, 40], mean=20),
    ),
    ("Income,n\nUnder $10000,5\n$10000 and over,5\n$20000 and over,2\n", "--cumulative", COUNTS),
    ("Income,n\nUnder $10000,5\nUnder $20000,8\nTotal,10\n", "--cumulative", COUNTS),
    (
        down("Income,n", [NAMES[0], "$10000 and over", *NAMES[1:], "Total"], [5, 5, 3, 2, 10]),
        "",
        COUNTS,
    ),
    (
        "Income ($000),n\nUnder 10,5\n10 to 19.9,3\n20 and over,2\nMean income ($),16000\n",
        "",
        WITH_MEAN,
    ),
    ("Income,n\n$1 to $9999 or loss (3),5\n10-20k,3\n$20000 and over 1/,2\n", "", COUNTS),
    (
        "Income,n\nNegative income,1\nNil income,1\n$1-$9 ($1-$499),3\n$10+ ($500+),2\n",
        "",
        B([1, 1, 3, 2], [0, 1, 10]),
    ),
    (
        'Income,n\n"Up to 2,50,000",5\n"2,50,001 - 5,00,000",3\n"Above 5,00,000",2\n',
        "",
        B([5, 3, 2], [250000, 500000]),
    ),
    ("percentile,income\n10,5\n50,12\n90,40\n", "", LIMITS),
    ("p,thr\n0.1,5\n0.5,12\n0.9,40\n", "", LIMITS),
    (",2019,2020\n90th percentile,40,44\nMedian,12,13\n10th percentile,5,6\n", "", LIMITS),
    ("country,P10,P50,P90,P90/P10\nA,5,12,40,8\nB,6,13,42,7\n", "", LIMITS),
    ("a,b,c\n5,12,40\n", "--edge a,b,c --group P10,P50,P90", LIMITS),
    ("quintile,upper limit\n1,5\n2,9\n3,14\n4,30\n", "", QUINTILES),
    ("quintile,lower limit\nLowest,0\nSecond,5\nThird,9\nFourth,14\nHighest,30\n", "", QUINTILES),
    ("x\n5\n9\n14\n30\n", "--edge x --population none", QUINTILES),
]


@pytest.mark.parametrize(("text", "options", "expected"), FILES, ids=range(len(FILES)))
def test_a_file_gives_its_table_again_and_again(cli, text, options, expected):
    """As it is, with the options that its note repeats, and as tidy CSV."""
    run = cli("bounds", "-", "-f", "json", *shlex.split(options), stdin=text)
    repeat = shlex.split(run.err.partition("to repeat: ")[2].partition("\n")[0])
    again = cli("bounds", "-", "-f", "json", *repeat, stdin=text)
    tidy = cli("bounds", "-", "-f", "json", stdin=cli("read", "-", *repeat, stdin=text).out)
    for one in (run, again, tidy):
        assert one.status == 0, one.err
        assert eg.from_json(one.out)[0].bounds == eg.bounds(expected)


REFUSED = [
    ("age,count\n15 to 24 years,5\n25 to 34 years,3\n35 and over,2\n", "", "cannot tell"),
    (
        "Income,n\nUnder $5,60\n$5 and over,940\n$25 and over,650\n$50 and over,350\n",
        "",
        "--cumulative",
    ),
    ("Income,n\nUp to $5,60\nUp to $25,340\nUp to $50,650\n", "", "--cumulative"),
    (down("Income,n", [*NAMES[:2], "Total"], [500, 300, 1000]), "", "their total is 1000"),
    ("mean,RSE\n5,0.1\n9,0.1\n", "--standard-error RSE", "relative errors"),
    ("size,count\n1-9,5\n10-49,3\n50+,2\n", "", "cannot tell"),
    (
        down("bracket,men,women", NAMES, [5, 3, 2], [6, 3, 1]),
        "",
        "For counts alone give --mean none",
    ),
    (down("bracket,income share", NAMES, [50, 30, 20]), "", "not equal"),
    (down("bracket,percent", NAMES, [50, 30, 10]), "", "sum to 90"),
    (down("bracket,count", [*NAMES, "Not stated"], [5, 3, 2, 1]), "", "row 5, column B"),
    (down("bracket,count", NAMES[::2], [5, 2]), "", "between brackets 1 and 2"),
    (down("bracket,count", NAMES, [5, "", 2]), "", "missing in row 3"),
    (
        down("bracket,count,mean", NAMES, [5, 3, 2], [9000, 8000, 40000]),
        "",
        "below that of group 1",
    ),
    (down("bracket,percent", NAMES, [50, 30, 20]), "--overall-total 9", "needs head counts"),
    (down("bracket,count", NAMES, [5, 3, 2]), "--overall-mean 16", "at least 7000"),
    (down("bracket,count", NAMES, [5, 3, 2]), "-f coq", "save counts as JSON"),
    ("id,c1,c2,c3\nA,5,3,2\n", "--population c* --edge 0,10,20", "--lower-edge"),
    ("id,c1,c2,c3\nA,5,3,1\n", "--population c* --edge 10", "differ in shape"),
    ("quintile,limit\n1,5\n2,9\n3,14\n4,30\n5,90\n", "", "upper edge (--edge)"),
    ("cum_population,cum_welfare\n.25,.1\n.5,.25\n1,1\n", "--mean none", "need their brackets"),
    ("id,a,b,c\nx,1,2,3\n", "--mean a,b,c --tables rows --group id", "1 names for 3 groups"),
    ("low,high,share\n0.9,1,0.45\n", "--share share --group low,high", "sum to 0.45"),
    ("x\n5\n9\n", "--edge x", "--group P10,P50,P90"),
    ("mean,se\n5,1\n9,-555\n", "--standard-error se", "row 3, column B is negative"),
    ("mean,se\n5,1\n9,\n", "--standard-error se", "missing in row 3"),
    ("mean\n5\n9\n", "--confidence 90", "needs --standard-error or --margin"),
    ("mean,se\n5,1\n9,1\n", "--margin se --confidence 100", "such as 95"),
]


@pytest.mark.parametrize(("text", "options", "message"), REFUSED, ids=range(len(REFUSED)))
def test_refusals(cli, text, options, message):
    run = cli("bounds", "-", *shlex.split(options), stdin=text)
    assert run.status
    assert message in run.err


def test_an_open_top_is_explained(cli):
    run = cli("bounds", "-", "--exact", stdin=FILES[0][0])
    assert run.out.split()[-2:] == ["2/15", "1"]
    assert "--overall-mean" in run.err


def test_an_irrational_bound_is_saved_and_checked(cli):
    text = cli("bounds", "-", "--cap", "50000", "-f", "json", stdin=FILES[0][0]).out
    (entry,) = json.loads(text)["results"]
    assert str(eg.from_json(text)[0].bounds.upper) == "22/15 - 2*sqrt(34)/15"
    for upper in ("22/15 - 2/15*sqrt(35)", "__import__('os')", "1"):
        forged = json.dumps({"format": 2, "results": [entry | {"upper": upper}]})
        assert "FAILED" in cli("check", "-", stdin=forged).out


@pytest.mark.parametrize(
    ("options", "errors", "level"),
    [
        ("--standard-error e", [1, 2], "0.95"),
        ("--margin e --confidence 99", [F(1000, 1645), F(2000, 1645)], "0.99"),
    ],
)
def test_confidence_bounds(cli, options, errors, level):
    arguments = "bounds", "-", *options.split()
    (saved,) = eg.from_json(cli(*arguments, "-f", "json", stdin="mean,e\n10,1\n40,2\n").out)
    outer = eg.outer_bounds([1, 1], eg.confidence_limits([10, 40], errors, level))
    assert (saved.outer.lower, saved.outer.upper) == (outer.lower, outer.upper)
    assert saved.outer.confidence == F(level)
    assert "normal and unbiased" in " ".join(
        cli(*arguments, stdin="mean,e\n10,1\n40,2\n").out.split()
    )


@pytest.mark.parametrize(
    ("header", "cells", "option"),
    [
        ("e", ["±1.645", "+/- 3.29"], "margin"),
        ("e", ["10%", "5%"], "standard_error"),
        ("RSE (%)", [10, 5], "standard_error"),
        ("95% margin", ["1.959963983", "3.919927966"], "margin"),
    ],
)
def test_errors_as_offices_print_them(header, cells, option):
    (table,) = eg.read_tables(
        io.StringIO(down(f"mean,{header}", [10, 40], cells)), **{option: header}
    )
    outer = eg.outer_bounds([1, 1], eg.confidence_limits([10, 40], [1, 2]))
    assert (table.outer.lower, table.outer.upper) == (outer.lower, outer.upper)


def test_edges_as_a_list():
    (table,) = eg.read_tables(io.StringIO("n\n5\n3\n2\n"), edge=EDGES)
    assert table.data == COUNTS


def test_the_listed_order_is_the_true_one():
    (table,) = eg.read_tables(io.StringIO("n,share\n50,50.3\n50,49.7\n"), rounding=True)
    assert table.data is None
    assert table.outer.intervals.income[0][0] == F("50.25")


def test_a_printed_lower_edge_of_zero_is_rounded_too():
    text = io.StringIO("lower,n,mean\n0,1,5\n10,1,20\n")
    (table,) = eg.read_tables(text, rounding=True, floor=None)
    assert (table.data.floor, table.outer.intervals.floor) == (0, F(-1, 2))


def test_microdata(cli):
    text = "year,y,w\n2019,1,0.5\n2020,5,1\n2019,-1,1\n2019,7,2\n2020,5,3\n"
    run = cli(
        "gini",
        "-",
        "--income",
        "y",
        "--weight",
        "w",
        "--by",
        "year",
        "--exact",
        "-f",
        "csv",
        stdin=text,
    )
    assert run.out == f"year,rows,gini\n2019,3,{eg.gini([1, -1, 7], [0.5, 1, 2])}\n2020,2,0\n"
    assert cli("gini", "-", "--exact", stdin="1\n2\n3\n4\n").out.split()[-2:] == ["4", "1/4"]
    totalled = cli(
        "gini", "-", "--income", "y", "--exact", stdin="id,y\na,1\nb,3\nTotal,4\nMean,2\n"
    )
    assert (totalled.out.split()[-1], "row 4, which is a total" in totalled.err) == ("1/4", True)
    for content, options, message in (
        (text, [], "--income"),
        (text, ["--income", "z"], "no column 'z'"),
        (text.replace(",7,", ",,"), ["--income", "y"], "missing in row 5, column B"),
        (text, ["--income", "w", "--weight", "y"], "row 4, column B is negative"),
        (text.replace(",7,", ",0,"), ["--income", "y", "--by", "year"], "year=2019: the total"),
    ):
        run = cli("gini", "-", *options, stdin=content)
        assert run.status == 1
        assert message in run.err


@pytest.mark.parametrize(
    ("file", "options", "truth", "width"),
    [
        (
            "acs_counties_2006_2010.csv",
            f"--population n_from_* --edge {ACS} --overall-mean mean_true",
            "gini_true",
            0.129,
        ),
        (
            "acs_states_2006_2018.csv",
            f"--population B19001_*E --edge {ACS} --overall-total B19025_001E",
            "B19083_001E",
            0.127,
        ),
    ],
    ids=["counties", "states"],
)
def test_the_published_coefficients_lie_inside(cli, published, file, options, truth, width):
    run = cli("bounds", published / file, *options.split(), "-f", "json")
    with open(published / file, encoding="utf-8") as source:
        pairs = list(zip(eg.from_json(run.out), csv.DictReader(source), strict=True))
    assert all(x.bounds.lower <= F(row[truth]) <= x.bounds.upper for x, row in pairs)
    assert round(float(median(x.bounds.delta for x, _ in pairs)), 3) == width


@pytest.mark.parametrize("header", ["margin", "growth", "tax rate", "income share"])
def test_percentages_of_another_statistic_name_no_groups(header):
    text = down(
        f"quintile,mean,{header}", range(1, 6), range(1, 6), ["7%", "13%", "20%", "27%", "33%"]
    )
    (table,) = eg.read_tables(io.StringIO(text))
    assert table.data == eg.GroupedData.from_means([1] * 5, range(1, 6))
