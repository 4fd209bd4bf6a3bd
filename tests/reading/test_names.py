"""What groups' names and labels say."""

import io
import json
from fractions import Fraction as F

import pytest

import exactgini as eg
from exactgini import GroupedData as G


def read(text, **options):
    return eg.read_tables(io.StringIO(text), **options)


def same(table, sizes, shares):
    data = G.from_shares(sizes, shares)
    return table.data and (table.data.p, table.data.L) == (data.p, data.L)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("group,share|Top 1%,20|Top 10%,45|Top 50%,85", {}),
        ("group,share|Bottom 50%,0.15|Bottom 90%,0.55|Bottom 99%,0.8", {}),
        ("group,total|All,200|Top 1%,40|Top 10%,90|Top 50%,170", {}),
        ("group,mean|Top 1%,200|Top 10%,45|Top 50%,17", {"overall_mean": 10}),
        ("group,n,mean|Bottom 50%,50,3|Top 50%,50,17|Top 10%,10,45|Top 1%,1,200", {}),
        ("a,b,c,d|15,85,45,20", {"share": "?", "group": "Bottom 50%,Top 50%,Top 10%,Top 1%"}),
    ],
)
def test_nested_groups_are_parted_by_subtraction(rows, options):
    (table,) = read(rows.replace("|", "\n"), nested=True, rounding=True, **options)
    assert same(table, [50, 40, 9, 1], [15, 40, 25, 20])
    result = eg.bounds(table.data)
    assert table.outer.lower < result.lower < result.upper < table.outer.upper


def test_nested_groups_that_disagree_or_are_not_asked_for():
    text = "group,share\np0p50,15\np50p90,40\np90p100,45\np90p99,25\np99p100,{}\n"
    assert "disagrees" in read(text.format(10), nested=True)[0].error
    (table,) = read(text.format(20))
    assert same(table, [50, 40, 10], [15, 40, 45])
    assert any("--nested" in note for note in table.notes)


@pytest.mark.parametrize(
    ("text", "suggests"),
    [
        ("n,mean\n1,1\n1,5\n1,3\n", True),
        ("group,mean\nBottom 50%,5\nNext 40%,1\nTop 10%,3\n", False),
        ("group,mean\nLowest,5\nMiddle,3\nHighest,1\n", False),
        ("p,L\n0.5,0.7\n1,1\n", False),
    ],
)
def test_sorting_is_suggested_only_where_it_is_right(text, suggests):
    assert ("--sort" in read(text)[0].error) == suggests


def test_income_beside_weights_or_counts():
    assert read("income,weight\n10,3\n20,2\n50,1\n")[0].data == G.from_means(
        [3, 2, 1], [10, 20, 50]
    )
    with pytest.raises(eg.InputError, match="--mean or --total"):
        read("income,households\n10,3\n20,2\n50,1\n")


def test_several_ranges_make_one_table():
    text = "a,1,1\nb,1,2\nsubtotal,2,1.5\nc,2,3\n"
    (table,) = read(text, population="B1:B2,B4:B4", mean="C1:C2,C4:C4")
    assert table.data == G.from_means([1, 1, 2], [1, 2, 3])


def test_a_mistyped_label_stops_the_reading():
    with pytest.raises(eg.InputError, match="'Nrothern' in row 4"):
        read(
            "region,n,mean\nNorthern,1,1\nNorthern,1,2\nNrothern,1,3\nSouth,1,1\nSouth,1,2\nSouth,1,3\n"
        )


def test_footnote_numbers_leave_labels_unless_they_tell_tables_apart():
    text = "year,q1,q2,q3\n2017 2,1,2,9\n2017,1,2,8\n1967 23,1,2,7\n"
    labels = [{"year": "2017", "footnote": "2"}, {"year": "2017"}, {"year": "1967"}]
    assert [table.labels for table in read(text)] == labels
    for wanted, found in (
        ("2017", labels[1:2]),
        ("1967 23", labels[2:]),
        ("1967", labels[2:]),
        ("20*", labels[:2]),
    ):
        assert [table.labels for table in read(text, select={"year": wanted})] == found


def test_tidy_csv_keeps_floor_cap_empty_brackets_and_awkward_labels(cli):
    text = 'mean,n,income,top\n"=1,5",1,-1.234,0\n"=1,5",0,,1\n"=1,5",1,7/3,9\n'
    options = (
        "--by",
        "mean",
        "--mean",
        "income",
        "--edge",
        "top",
        "--floor",
        "none",
        "--decimal",
        "point",
    )
    tidy = cli("read", "-", *options, stdin=text).out
    first, again = (
        json.loads(run.out)["results"][0]["table"]
        for run in (
            cli("bounds", "-", *options, "-f", "json", stdin=text),
            cli("bounds", "-", "-f", "json", stdin=tidy),
        )
    )
    assert first == again
    assert (first["floor"], F(first["cap"]), first["edges"]) == (None, 9, {"1": ["0", "1"]})


@pytest.mark.parametrize(
    "text",
    [
        "Year,Lowest,Second,Third,Fourth,Top 5 percent\n2017,24,47,77,126,237\n",
        "item,q1,q2,q3\nfood,200,300,400\nwine,440,430,510\nrent,900,800,990\ntea,500,700,600\n",
        "Statistic,Group,Estimate,Sampling error\nBoundary,Q1,240,4\nBoundary,Q2,270,5\n",
    ],
)
def test_figures_that_are_no_incomes(cli, text):
    run = cli("bounds", "-", "--format", "json", stdin=text)
    assert (run.status, '"lower"' in run.out) == (1, False)


def test_ranges_between_top_groups_count_from_the_top():
    text = "Year,Top 10%,Between 10% & 50%,Top 50%,Bottom 50%\n1980,45%,40%,85%,15%\n"
    assert same(read(text, nested=True)[0], [50, 40, 10], [15, 40, 45])
