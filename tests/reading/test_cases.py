"""Small files that invite a misreading, each with its right bounds."""

import json
import shlex
from pathlib import Path

import pytest

CASES = json.loads(Path(__file__).with_name("cases.json").read_text("utf-8"))


def solved(run):
    results = json.loads(run.out)["results"] if run.out else []
    return [result for result in results if "error" not in result]


def bounds_of(run):
    return [[result["lower"], result["upper"]] for result in solved(run)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_right_bounds_or_a_refusal(cli, case):
    run = cli("bounds", "-", *case["options"], "--format", "json", stdin=case["text"])
    if case["must"] == "refuse" or (run.status and case["must"].endswith(" or refuse")):
        assert (run.status, solved(run)) == (1, [])
        offered = [cli(*x, "-f", "json", stdin=case["text"]) for x in run.suggestions]
        assert [(x.status, bounds_of(x)) for x in offered] in ([], [(0, case["bounds"])])
        return
    assert (run.status, bounds_of(run)) == (0, case["bounds"]), run.err
    assert not case["must"].startswith("warn") or "warning: " in run.err
    for label, result in zip(case.get("labels", ()), solved(run)):
        assert result["labels"]["column"] == label
    again = shlex.split(run.err.partition("to repeat: ")[2].partition("\n")[0])
    assert again
    assert bounds_of(cli("bounds", "-", *again, "-f", "json", stdin=case["text"])) == case["bounds"]
    tidy = cli("read", "-", *case["options"], stdin=case["text"]).out
    assert bounds_of(cli("bounds", "-", "-f", "json", stdin=tidy)) == case["bounds"]
