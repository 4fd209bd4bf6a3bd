"""The publishers' own files, which are not part of the project."""

import csv
import json
import shlex
from fractions import Fraction as F
from statistics import median

import pytest
from support import REFERENCE

import exactgini as eg

IRS = "us_irs_soi_22in11si.xls --floor none"


@pytest.mark.parametrize(
    ("name", "command", "position"),
    [
        ("us_1968", "us_1968.csv", 0),
        ("india", "india_rural_1983.csv --population W --mean X", 0),
        ("census_means", "us_census_A4b_1967_2024.xlsx", 0),
        ("census_means", "us_census_A4b_1967_2024.xlsx --mean B8:F67", 0),
        ("census_shares", "us_census_A4b_1967_2024.xlsx --share H8:M67", 0),
        ("census_shares", "us_census_A3_semicolon.csv", 1),
        ("census_shares", "us_census_A3_semicolon.csv --share D8:D12", 0),
        (
            "irs",
            IRS + " --population B11:B29 --mean F11:F29 --edge A12:A29",
            0,
        ),
        (
            "irs",
            IRS + " --population B10:B29 --mean F10:F29 --edge A10:A29",
            0,
        ),
        ("gpinter", "gpinter_us_2010.csv", 0),
    ],
)
def test_each_file_gives_its_bounds_with_one_command(cli, published, name, command, position):
    file, *options = command.split()
    run = cli("bounds", published / file, *options, "--format", "json")
    assert run.status == 0
    assert json.loads(run.out)["results"][position].items() >= REFERENCE["published"][name].items()
    assert cli("check", "-", stdin=run.out).status == 0


def test_the_world_banks_gini_lies_inside_the_bounds(cli, published):
    path = published / "pip_2023_download.csv"
    run = cli("bounds", path, "--format", "json")
    results = json.loads(run.out)["results"]
    rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    assert [r["labels"]["country_code"] for r in results] == [row["country_code"] for row in rows]
    solved = [(r, row) for r, row in zip(results, rows) if "error" not in r]
    assert (run.status, len(results), len(solved)) == (1, 2320, 2312)
    assert all(F(r["lower"]) <= F(row["gini"]) <= F(r["upper"]) for r, row in solved)
    assert not any(r["table"]["edges"] for r, _ in solved)


def solved(cli, published, command):
    file, *options = shlex.split(command)
    run = cli("bounds", published / file, *options, "--format", "json")
    assert run.status == 0, run.err
    return json.loads(run.out)["results"]


def ends(result):
    return F(result["lower"]), F(result["upper"])


def of_shares(sizes, shares):
    result = eg.bounds(eg.GroupedData.from_shares(sizes, shares.split()))
    return result.lower, result.upper


def test_eurostat(cli, published):
    options = "--select quantile=D* --select indic_il=SHARE --select currency=EUR"
    results = solved(
        cli, published, f"eurostat_ilc_di01.tsv {options} --select geo=DE --select year=2018"
    )
    rows = [x.split("\t") for x in (published / "eurostat_ilc_di01.tsv").read_text().splitlines()]
    figures = {row[0]: row[2] for row in rows}
    shares = " ".join(figures[f"D{i},SHARE,EUR,DE"] for i in range(1, 11))
    assert list(map(ends, results)) == [of_shares([1] * 10, shares)]
    assert len(solved(cli, published, f"eurostat_ilc_di01.tsv {options}")) == 669


def test_the_census_margins_of_error_are_no_tables(cli, published):
    results = solved(cli, published, "us_census_A4_1967_2019.xlsx")
    assert len(results) == 2 * 55
    assert ends(results[0]) == of_shares([1] * 5, "15286 40652 68938 111112 254449")
    for year in ("1967", "'1967 23'"):
        (one,) = solved(
            cli, published, f"us_census_A4_1967_2019.xlsx --mean B25:BD29 --select column={year}"
        )
        assert one["labels"]["column"] == "1967"


def test_the_feds_groups_are_unequal_and_richest_first(cli, published):
    levels = "774497 7395573 7622755 2884453 1746474"
    first = solved(cli, published, "fed_dfa_levels.csv --total 'Net worth'")[0]
    assert ends(first) == of_shares([46513077, 37206901, 8371716, 825297, 103110], levels)
    first = solved(cli, published, "fed_dfa_shares.csv --share 'Net worth'")[0]
    assert [F(x) for x in first["table"]["population"]] == [50, 40, 9, F("0.9"), F("0.1")]


def test_wid(cli, published):
    (result,) = solved(cli, published, "wid_us.tsv --floor none --select year=1914")
    shares = ["0.57046", "0.10689", "0.12937", "0.02956", "0.07670", "0.05554", "0.03147"]
    data = eg.GroupedData.from_shares([9000, 500, 400, 50, 40, 9, 1], shares, floor=None)
    assert ends(result) == (eg.bounds(data).lower, eg.bounds(data).upper)


@pytest.mark.parametrize(("option", "width"), [("", "0.064"), ("--nested", "0.025")])
def test_the_states_published_coefficients_lie_inside(cli, published, option, width):
    results = solved(
        cli, published, f"acs_states_2006_2018.csv --mean B19081_*E --by B19083_001E {option}"
    )
    assert len(results) == 676
    assert all(ends(x)[0] <= F(x["labels"]["B19083_001E"]) <= ends(x)[1] for x in results)
    assert eg.decimal(median(upper - lower for lower, upper in map(ends, results)), 3) == width
