"""Outer bounds take as exact, or as a whole, only what was stated; and they say what that is."""

import io
import shlex
from fractions import Fraction as F

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from support import columns

import exactgini as eg

ACS = [*range(10_000, 50_001, 5_000), 60_000, 75_000, 100_000, 125_000, 150_000, 200_000]


def table(text, **options):
    source = io.StringIO(text.replace("|", "\n")) if isinstance(text, str) else text
    found = eg.read_tables(source, **options)[0]
    assert found.error is None
    return found


def ends(outer, digits=None):
    if digits is None:
        return outer.lower, outer.upper
    return eg.decimal(outer.lower, digits), eg.decimal(outer.upper, digits)


def workbook(rows, formats, kind="xlsx"):
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
            for cell, code in zip(book.active[book.active.max_row], formats):
                cell.number_format = code
    else:
        sheet = (book := xlwt.Workbook()).add_sheet("data")
        for i, row in enumerate(rows):
            for j, (x, code) in enumerate(zip(row, formats)):
                sheet.write(i, j, x, xlwt.easyxf(num_format_str=code))
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


@given(columns(5), st.sampled_from(["mean", "total", "running"]), st.sampled_from([10, 100]))
def test_another_unit_gives_the_same_outer_bounds(pair, kind, factor):
    figures = [10 * m + 10 for m in pair[1]]
    if kind != "mean":
        figures = [F(100 * x, sum(figures)) for x in figures]  # totals that happen to sum to 100
    if kind == "running":
        figures = [sum(figures[: i + 1]) for i in range(len(figures))]
    role = {"mean": "x"} if kind == "mean" else {"total": "x", "cumulative": kind == "running"}
    found = [
        table("|".join(["x", *(str(x * n) for x in figures)]), **role, precision={"mean": n})
        for n in (1, factor)
    ]
    assert ends(found[0].outer) == ends(found[1].outer)


def test_running_totals_keep_their_last_interval():
    own = table("x|20|100", total="x", cumulative=True, precision={"total": 10})
    assert ends(own.outer, 4) == ("0.2368", "0.7143")


def test_figures_that_no_word_calls_shares_have_no_fixed_sum():
    assert table("q1,q2,q3,q4,q5|5,10,15,25,45", rounding=True).outer.intervals.whole is None
    named = table("share|5|10|15|25|45", rounding=True).outer
    assert "the income shares sum to 100" in named.assumptions


@settings(max_examples=6)
@given(columns(5).filter(lambda x: len(x[0]) > 1), st.sampled_from(["xlsx", "xls"]))
def test_a_workbook_gives_the_outer_bounds_of_its_csv(pair, kind):
    rows = [(h, 10 * m + 10, (i + 2) / 100) for i, (h, m) in enumerate(zip(*pair))]
    text = "|".join(["n,mean,margin", *(f"{h},{m:.1f},{e:.1%}" for h, m, e in rows)])
    book = workbook([("n", "mean", "margin"), *rows], ["0", "#,##0.0", "0.0%"], kind)
    options = {"margin": "margin", "rounding": True}
    assert ends(table(book, **options).outer) == ends(table(text, **options).outer)


RELATIVE = eg.outer_bounds([1, 1], eg.confidence_limits([10, 40], [1, 2]))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,2020|Mean,|Lowest,10|Highest,40|RSE (%),|Lowest,10|Highest,5", "B3:B4 B6:B7"),
        ("x,unit,2020|Lowest,$,10|Highest,$,40|Lowest,RSE(%),10|Highest,RSE(%),5", "C2:C3 C4:C5"),
        ("mean,se|($),(%)|10,10|40,5", "mean se"),
        ("Standard errors are in percent,|mean,se|10,10|40,5", "mean se"),
        ("x,Lowest,Highest|Mean,10,40|Standard error (%),10,5", "B2:C2 B3:C3"),
    ],
)
def test_the_unit_of_errors_may_stand_anywhere_around_them(text, options):
    mean, errors = options.split()
    assert ends(table(text, mean=mean, standard_error=errors).outer) == ends(RELATIVE)


def test_a_level_with_decimals():
    text = "mean,99.9% margin|10,1|40,2"
    told = table(text.replace("99.9% ", ""), margin="margin", margin_level="99.9")
    assert ends(table(text, margin="99.9% margin").outer) == ends(told.outer)


def test_standard_errors_are_not_taken_for_margins(cli):
    run = cli("bounds", "-", "--margin", "se", stdin="mean,se\n10,1\n40,2\n")
    assert (run.status, "--standard-error" in run.err) == (1, True)


def test_estimated_limits_stay_out_of_a_confidence_box():
    text, errors = "mean,se,upper_edge|10,1,20|40,2,", {"standard_error": "se"}
    own = table(text, **errors)
    assert (own.data.edges, ends(own.outer)) == ({1: 20}, ends(RELATIVE))
    assert ends(table("mean,se|10,1|40,2", median=20, **errors).outer) == ends(RELATIVE)
    for fixed in (
        table(text, precision={"edge": 0, "mean": 0}, **errors),
        table("n,mean,se,x|1,10,1,Under $20|1,40,2,$20 and over", **errors),
    ):
        assert fixed.outer.intervals.edges == {1: (20, 20)}
        assert "the edges are exact" in fixed.outer.assumptions


def test_a_typed_mean_is_rounded_or_said_to_be_exact():
    text = "bracket,n,se|Under $10,500,9|$10 to $20,300,9|$20 and over,200,9"
    assert table(text, overall_mean="16.0", rounding=True).outer.intervals.mean == (
        F("15.95"),
        F("16.05"),
    )
    assert table(text, overall_mean=16, standard_error="se").outer.assumptions == (
        "The outer bounds hold with at least 95% confidence for each table if the group sizes are "
        "normal and unbiased estimates with the stated errors; the edges and the overall mean are "
        "exact; and no income is below 0."
    )


def test_an_overall_mean_that_contradicts_the_means():
    (own,) = eg.read_tables(io.StringIO("mean\n10\n40\n"), overall_mean=30)
    assert "contradicts the groups' means" in own.error
    assert any("not used" in x for x in table("mean|10|40", overall_mean="25.2").notes)


def test_a_code_says_only_above_or_below():
    text = "id,P20,P40,P60,P80,P95|a,40000,90000,150000,{0},{0}"
    coded = table(text.format(250001), overall_mean=170_000)
    assert coded.data.edges[3:] == ((250_000, None),) * 2
    assert table(text.format('"250,000+"'), overall_mean=170_000).data == coded.data
    own = eg.bounds(coded.data)
    for limits in ([250_001, 250_001], [260_000, 420_000], [400_000, 410_000]):
        truth = eg.BracketData(
            [20, 20, 20, 20, 15, 5], [40_000, 90_000, 150_000, *limits], mean=170_000
        )
        assert own.lower <= eg.bounds(truth).lower <= eg.bounds(truth).upper <= own.upper
    text = "id,B19080_001E,B19080_002E|a,2499,9000"
    assert table(text, edge="B*").data.edges == ((None, 2500), 9000)
    assert table("id,P20,P40,P80|a,2499,9000,12000").data.edges[0] == 2499
    beside = table("mean,upper_edge|10000,30000|90000,250001|900000,")
    assert beside.data.edges == {1: 30_000}


@pytest.mark.parametrize("text", ["mean,se\n5,1\n9,-222222222\n", "mean,se\n-666666666,1\n9,1\n"])
def test_negative_codes_are_named(cli, text):
    assert "Census Bureau's code" in cli("bounds", "-", "--standard-error", "se", stdin=text).err


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("bracket,percent|Under $10,50.0|$10 to $20,30.1|$20 and over,20.0", "--rounding --cap 90"),
        ("bracket,n,mean|Under $10,5,|$10 to $20,3,|$20 and over,2,40", "--rounding"),
        (
            "bracket,n,mean,se|Under $10,5,,|$10 to $20,3,,|$20 and over,2,40,3",
            "--standard-error se",
        ),
        ("bracket,cumulative percent|Under $10,50|$10 to $20,80", "--rounding --overall-mean 16"),
        (
            "percentile,income,se|10,5,1|50,12,1|90,40,3",
            "--edge income --standard-error se --cap 99",
        ),
        ("id,P10,P50,P90,mean|a,5,12,40,20", "--rounding"),
    ],
)
def test_counts_and_limits_take_rounding_and_errors(cli, text, options):
    arguments = "bounds", "-", *shlex.split(options), "--measure", "gap=8", "-f", "json"
    run = cli(*arguments, stdin=text.replace("|", "\n"))
    assert run.status == 0, run.err
    (saved,) = eg.from_json(run.out)
    assert saved.outer.lower < saved.bounds.lower < saved.bounds.upper < saved.outer.upper < 1
    assert saved.outer_measures["gap=8"].upper >= saved.measures["gap=8"].upper
    assert saved.outer.assumptions in run.err


def test_published_tables(published):
    path = published / "australia_abs.xlsx"
    own = eg.read_tables(path, sheet=2, mean="C8:I12", standard_error="C60:I64")
    assert ends(own[0].outer, 3) == ("0.295", "0.377")
    select = {"year": "2019", "race": "All Races"}
    own = table(published / "us_brackets_by_race.csv", select=select, rounding=True)
    assert ends(own.outer, 4) == ("0.3720", "0.5807")
    own = table(
        published / "acs_states_2006_2018.csv",
        population="B19001_*E",
        margin="B19001_*M",
        edge=ACS,
        overall_total="B19025_001E",
        select={"year": "2018", "NAME": "Ohio"},
    )
    assert ends(own.outer, 3) == ("0.373", "0.552")
