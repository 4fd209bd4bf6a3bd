"""The midpoint of the bounds, and its greatest error."""

import csv
import io
from fractions import Fraction as F

import pytest
import sympy as sp
from support import ROOT

import exactgini as eg

COUNTS = "--population 5,3,2 --edge 10,20"


def test_each_kind_of_result_has_it():
    tables = [eg.GroupedData.from_means([1, 2], [1, x]) for x in (2, 3, sp.pi)]
    results = [*map(eg.bounds, tables), eg.pooled(tables[:2], [1, 1])]
    results.append(eg.bounds(eg.BracketData([5, 3, 2], [10, 20], cap=50)))
    results.append(eg.outer_bounds([1, 1], eg.rounded(["1", "3"])))
    for result in results:
        assert sp.simplify(2 * result.midpoint - result.lower - result.upper) == 0
    assert type(results[0].midpoint) is F


def test_a_formula_has_it_in_each_case():
    t = sp.Symbol("t")
    result = eg.bounds(eg.GroupedData.from_lorenz([("3/4", t)]))
    for value in (sp.Rational(1, 10), sp.Rational(7, 10)):
        assert result.midpoint.subs(t, value) == result.subs({t: value}).midpoint


@pytest.mark.parametrize("digits", [0, 1, 2, 6])
@pytest.mark.parametrize(
    "command",
    [
        "bounds --example china-urban",
        "bounds --example china-rural --rounding --measure top=1%",
        f"bounds {COUNTS} --cap 50",
        f"bounds {COUNTS} --cap 50 --sample-size 10",
        "pool --example china",
    ],
)
def test_the_printed_decimals_cover_both_bounds(cli, command, digits):
    records = eg.from_json(cli(*command.split(), "-f", "json").out)
    run = cli(*command.split(), "--midpoint", "--digits", digits, "-f", "csv")
    for record, row in zip(records, csv.DictReader(io.StringIO(run.out)), strict=True):
        result, middle, error = (
            record.outer or record.bounds,
            F(row["midpoint"]),
            F(row["max_error"]),
        )
        assert middle - error <= result.lower and result.upper <= middle + error
        assert row["midpoint"] == eg.decimal(result.midpoint, digits)
        assert error - F(1, 10**digits) < max(result.upper - middle, middle - result.lower)
    for kind in ("table", "latex"):
        assert "max error" in cli(*command.split(), "--midpoint", "-f", kind).out


def test_as_fractions_the_error_is_half_the_width(cli):
    assert cli("bounds", "--mean", "1,2", "--midpoint", "--exact").out.split()[-2:] == [
        "1/4",
        "1/12",
    ]


def test_it_means_little_without_a_mean(cli):
    assert "midpoint means little" in cli("bounds", *COUNTS.split(), "--midpoint").err
    for more in (["--midpoint", "--overall-mean", "16"], []):
        assert "midpoint" not in cli("bounds", *COUNTS.split(), *more).err


def test_saved_json_is_the_same(cli):
    plain, asked = (cli("bounds", "--mean", "1,2", "-f", "json", *x) for x in ([], ["--midpoint"]))
    assert (asked.out, "--midpoint was not used" in asked.err) == (plain.out, True)


@pytest.mark.slow
def test_the_measured_errors_are_those_of_the_manual(published):
    from benchmarks import midpoint

    page = (ROOT / "docs" / "benchmarks.md").read_text("utf-8")
    assert [x for x in midpoint.report(published) if x not in page] == []
