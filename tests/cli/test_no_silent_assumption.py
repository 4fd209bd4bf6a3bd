"""No people are invented, no option is ignored, and no premise is left unsaid."""

import dataclasses
import io
import re
from fractions import Fraction as F

import openpyxl
import pytest
from openpyxl.styles.numbers import BUILTIN_FORMATS
from support import gini

import exactgini as eg
from exactgini.cli.table_options import TableOptions
from exactgini.reading import options as known_options

COUNTS = ["--population", "500,300,200", "--edge", "10000,20000"]
REGIONS = "region,q1,q2,q3,q4,q5,people\nA,10,15,20,25,30,7\nB,10,15,20,25,30,7\n"


def saved(run):
    (record,) = eg.from_json(run.out)
    return record


def table(text, **options):
    (found,) = eg.read_tables(io.StringIO(text.replace("|", "\n")), **options)
    return found


@pytest.mark.parametrize(
    ("text", "options", "sizes"),
    [
        ("Income,Cumulative percent|Under $10,0.3|Under $20,0.8", {}, ["0.3", "0.5", "99.2"]),
        ("Income,Cumulative share|Under $10,0.3|Under $20,0.8", {}, ["0.3", "0.5", "0.2"]),
        ("Income,Cumulative share|Under $10,30|Under $20,80", {}, [30, 50, 20]),
        ("Income,Households|Under $10,20|Under $20,60|Total,70", {}, [20, 40, 10]),
        ("Income,Households|Under $10,20|Under $20,60", {"whole": 60}, [20, 40]),
        ("Income,Households|Under $10,200|Under $20,600", {}, [200, 400]),
        ("Income,Households|$5 and over,80|$25 and over,30|Total,90", {}, [10, 50, 30]),
        ("Income,Percent|$5 and over,80|$25 and over,30", {}, [20, 50, 30]),
    ],
)
def test_the_whole_of_running_counts_is_what_the_file_says(text, options, sizes):
    assert table(text, cumulative=True, **options).data.population == tuple(map(F, sizes))


@pytest.mark.parametrize(
    "text",
    [
        "Income,Cumulative number of households|Under $10,20|Under $20,60",
        "Income,Households (millions)|Under $10,0.3|Under $20,0.8",
        "Cumulative households,Cumulative income share|20,5|60,30",
    ],
)
def test_a_whole_that_nothing_states_is_asked_for(cli, text):
    run = cli("bounds", "-", "--cumulative", stdin=text.replace("|", "\n"))
    assert (run.status, run.out, "--whole" in run.err) == (1, "", True)


def test_a_lorenz_curve_is_completed_to_the_whole_of_its_signs():
    small = table("p,L|0.5%,0.1%|0.8%,0.3%").data
    assert list(small.p) == [0, F(5, 1000), F(8, 1000), 1]
    assert list(table("p,L|0.5,0.1|0.8,0.3").data.p) == [0, F(1, 2), F(4, 5), 1]
    assert "misses 100" in table("percent of households,mean|0.5%,1|0.5%,2").error


@pytest.mark.parametrize("header", [None, "n (in 1000)", "households (lakh)"])
def test_a_size_of_0_may_hide_people(cli, header):
    options = ["--edge", "15000,1000000", "--rounding", "-f", "json"]
    if header is None:
        run = cli("bounds", "--population", "60,40,0", "--mean", "10000,20000,0", *options)
    else:
        text = f"{header},mean\n60,10000\n40,20000\n0,\n"
        run = cli("bounds", "-", "--population", header, *options, stdin=text)
    assert saved(run).outer.upper > gini([(599, 10000), (397, 20000), (4, 3000000)])


def test_a_count_of_0_persons_hides_nobody():
    assert table("persons,mean|60,10|40,20|0,", rounding=True).outer.upper < F(1, 2)


def test_the_precision_of_a_mean_beside_counts_is_used(cli):
    run = cli(
        "bounds", *COUNTS, "--overall-mean", "16000", "--precision", "mean=1000", "-f", "json"
    )
    possible = eg.bounds(eg.BracketData([500, 300, 200], [10000, 20000], mean=15500))
    assert saved(run).outer.lower <= possible.lower < F("0.188")


def test_the_precision_of_typed_edges_is_used(cli):
    run = cli("bounds", *COUNTS, "--precision", "edge=1000", "-f", "json")
    assert saved(run).outer.intervals.edges[0] == (9500, 10500)


@pytest.mark.parametrize(
    ("options", "status", "said"),
    [
        ("--mean 1,2 --precision median=1", 0, "warning: --precision median=1 was not used"),
        ("--mean 1,2 --precision population=5", 1, "error: --precision population=5 was not"),
        ("--mean 1,2 --encoding gbk", 0, "warning: --encoding was not used"),
        ("--mean 1,2 --whole 100", 0, "warning: --whole was not used"),
        ("--mean 1,2 --mean 1,3", 0, "warning: --mean is given 2 times"),
        ("--mean 1,2 --digits 2 -f json", 0, "warning: --digits was not used"),
        ("--population 5,5 --edge 9 --sort", 0, "warning: --sort was not used"),
        ("--population 5,5 --edge 9 --overall-total 90 --precision overall-mean=5", 1, "error: "),
        ("--example china-urban --select year=2008 --select year=208", 0, "'year=208' matches no"),
        ("--population 5,3,2 --edge 1,2 --sample-size 2000", 0, "warning: the sample has 2000"),
    ],
)
def test_an_option_is_used_or_the_user_is_told(cli, options, status, said):
    run = cli("bounds", *options.split())
    assert (run.status, said in run.err) == (status, True), run.err
    assert bool(run.out) == (status == 0)


def test_an_option_that_no_step_knows_is_reported(monkeypatch):
    monkeypatch.setitem(known_options.Options.__annotations__, "brand_new", str)
    assert "warning: --brand-new was not used" in table("mean|1|2", brand_new="x").notes
    typed = {x.name for x in dataclasses.fields(TableOptions)} - {"file", "example"}
    assert typed <= set(known_options.Options.__annotations__)


def test_a_mistyped_group_or_part_is_refused(cli):
    text = "class,n,mean\npoor,5,1\nmiddle,3,2\nrich,2,9\n"
    chosen = [f"--select=class={x}" for x in ("poor", "middle", "rihc")]
    run = cli("bounds", "-", *chosen, stdin=text)
    assert (run.status, run.out, "'class=rihc' matches nothing" in run.err) == (1, "", True)
    run = cli("pool", "--example", "china", "--select=area=urban", "--select=area=rurl")
    assert (run.status, run.out, "'area=rurl' matches nothing" in run.err) == (1, "", True)


@pytest.mark.parametrize("option", ["--overall-mean", "--overall-total", "--median"])
def test_one_figure_is_not_given_to_every_part_of_a_pool(cli, option):
    run = cli("pool", "-", "--size", "people", option, "3000", stdin=REGIONS)
    assert (run.status, run.out, "give the column" in run.err) == (1, "", True)


def test_one_part_in_percent_among_head_counts_draws_a_warning(cli):
    rows = [f"{x},500,300,200" for x in "ABCD"]
    text = "\n".join(["region,Under $10,$10 to $20,$20 and over", *rows, "E,50,30,20"])
    run = cli("pool", "-", "--cap", "90", stdin=text)
    assert (run.status, "warning: the sizes in part 5" in run.err) == (0, True)


def test_the_premises_are_told_on_standard_error_and_in_latex(cli):
    options = "--mean", "1,3", "--edge", "2", "--cap", "9"
    said = "ranked by the income solved, with a floor of 0, a cap of 9 and the edge 2"
    for command in (["bounds"], ["explain"], ["plot", "--output", "x.tex"]):
        run = cli(*command, *options)
        assert (said in run.err, said in run.out) == (True, False)
    assert said in cli("bounds", *options, "-f", "latex").out
    assert "ranked by the income solved" in cli("pool", "--example", "china").err
    assert "with no floor" in eg.latex(
        eg.bounds(eg.GroupedData.from_means([1, 1], [-1, 3], floor=None))
    )


def test_a_quantile_of_shares_is_said_to_be_in_multiples_of_the_mean(cli):
    run = cli("bounds", "--share", "30,70", "--measure", "quantile=0.5")
    assert "multiples of the mean" in run.err
    assert "multiples" not in cli("bounds", "--mean", "30,70", "--measure", "quantile=0.5").err


def test_python_and_the_command_treat_the_figures_of_a_sample_alike(cli):
    options = "--sample-size", "100", "--overall-mean", "16000", "--median", "10000"
    run = cli("bounds", *COUNTS, *options, "-f", "json")
    with pytest.warns(UserWarning) as raised:
        own = eg.outer_bounds(
            [500, 300, 200], edges=[10000, 20000], mean=16000, median=10000, sample_size=100
        )
    assert (own.lower, own.upper) == (saved(run).outer.lower, saved(run).outer.upper)
    assert [f"warning: {x.message}" in run.err for x in raised] == [True, True]


def test_each_built_in_number_format_shows_its_decimals(tmp_path):
    book = openpyxl.Workbook()
    codes = [x for x in BUILTIN_FORMATS.values() if not re.search("[E?@]|[dhms]{2}|h", x)]
    for j, code in enumerate(codes, 1):
        for i, value in enumerate([f"t{j}", 1, 2], 1):
            book.active.cell(i, j, value).number_format = code
    book.save(tmp_path / "formats.xlsx")
    cells = f"A2:{book.active.cell(3, len(codes)).coordinate}"
    found = eg.read_tables(tmp_path / "formats.xlsx", mean=cells, tables="columns", rounding=True)
    for code, own in zip(codes, found, strict=True):
        places = 2 * (".00" in code) + 2 * ("%" in code)
        assert own.outer.intervals.income[0][1] == 1 + F(5, 10 ** (places + 1)), code


def test_a_refusal_names_the_options_that_its_error_speaks_of(cli):
    run = cli("bounds", "-", stdin="a,upper limit\n1,20\n2,40\n3,65\n4,110\n")
    assert "--edge RANGE" in run.err.partition("Fill in: ")[2].partition("\n")[0]
    text = "group,mean\nBottom 60%,1\nTop 50%,2\nTop 10%,3\n"
    assert "--nested" in cli("bounds", "-", stdin=text).err
