"""The publishers' own files, which are not part of the project."""

import csv
import json
from fractions import Fraction as F

import pytest
from support import REFERENCE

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
