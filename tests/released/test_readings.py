"""A file that a release read rightly is still read, with the same bounds."""

import json
from pathlib import Path

import pytest
from readings import CASES, digest_of, of_case, of_file

RECORDS = {
    x.stem.removeprefix("readings-"): json.loads(x.read_text("utf-8"))
    for x in sorted(Path(__file__).parent.glob("readings-*.json"))
}
MISREAD = {
    "9c8099f": {
        "acs_states_2006_2018.csv --mean B19081_*E": "the top 5% taken as a sixth equal group",
        "fed_dfa_levels.csv": "totals taken as means",
        "fed_dfa_shares.csv --share 'Net worth'": "unequal groups taken as equal",
        "lis_cumulative_deciles.csv": "running shares taken as means",
        "spain_gini_series.csv": "coefficients taken as incomes",
        "uk_ons.xlsx": "totals and ratios taken as groups",
        "us_census_A4_1967_2019.xlsx": "margins of error taken as tables",
    },
    "76d0dc5": {
        "lis_cumulative_deciles.csv": "running shares taken as means",
        "spain_gini_series.csv": "coefficients taken as incomes",
        "ventiles_2011.csv": "the incomes ignored",
    },
}


def read_rightly(command):
    found = {name: x["files"].get(command) for name, x in RECORDS.items()}
    return {x for name, x in found.items() if x and command not in MISREAD.get(name, ())}


@pytest.mark.parametrize("command", list(filter(read_rightly, RECORDS["b1d1699"]["files"])))
@pytest.mark.slow
def test_publishers_files(published, command):
    assert read_rightly(command) == {of_file(published, command)}


def was_right(case):
    then = {x["cases"].get(case["name"]) for x in RECORDS.values()}
    return case["bounds"] and digest_of(case["bounds"]) in then


@pytest.mark.parametrize("case", list(filter(was_right, CASES)), ids=lambda case: case["name"])
def test_small_files(case):
    assert of_case(case) == digest_of(case["bounds"])
