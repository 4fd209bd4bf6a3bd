import json
from fractions import Fraction as F

import pytest
from hypothesis import given
from support import ROOT, known_tables

import exactgini as eg

TINY = F(1, 10**40)
SAVED = (ROOT / "tests" / "released" / "format-1.json").read_text()


def parts(result):
    return {name: getattr(result, name) for name in ("lower", "upper", "slopes", "splits")}


@given(known_tables())
def test_any_changed_bound_fails(data):
    result = eg.bounds(data)
    for name, condition in (("lower", "lower bound"), ("upper", "upper bound")):
        for change in (TINY, -TINY):
            with pytest.raises(eg.CertificateError, match=condition):
                eg.check_certificate(data, **parts(result) | {name: getattr(result, name) + change})


@given(known_tables())
def test_other_slopes_or_splits_cannot_prove_another_bound(data):
    result = eg.bounds(data)
    slopes = [data.edges.get(i, data.means[i - 1]) / data.mu for i in range(1, data.k + 1)]
    claimed = result.lower + eg.quantities.delta(data, slopes)
    if claimed != result.upper:
        with pytest.raises(eg.CertificateError, match="optimality"):
            eg.check_certificate(data, **parts(result) | {"slopes": slopes, "upper": claimed})


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"slopes": ["5/9", "5/9"]}, "shape"),
        ({"slopes": [F(5, 9) + TINY, "5/9", "14/9"]}, "feasibility"),
        ({"slopes": ["5/9", "5/9", F(14, 9) + TINY]}, "optimality"),
        ({"splits": [0, 0, 0, 1]}, "optimality"),
        ({"splits": [0, 0, 0, 1 - TINY]}, "feasibility"),
    ],
)
def test_the_failing_condition_is_named(change, condition):
    result = eg.bounds(eg.example("mehran-1"))
    with pytest.raises(eg.CertificateError) as failure:
        eg.check_certificate(result.data, **parts(result) | change)
    assert failure.value.condition == condition


@given(known_tables())
def test_results_survive_json(data):
    result = eg.bounds(data)
    (record,) = eg.from_json(eg.to_json({"é": result}))
    assert (record.labels, record.bounds.data) == ({"label": "é"}, data)
    assert parts(record.bounds) == parts(result)


def test_format_1_opens_whole():
    plain, edges, close, refused = records = eg.from_json(SAVED)
    assert plain.bounds.upper == F(10, 19)
    assert edges.bounds.data.edges == {1: (F(3, 2), F(5, 2))}
    assert close.bounds is None
    assert close.outer.lower < close.outer.upper
    assert "missing" in refused.error
    assert json.loads(eg.to_json(records))["results"] == json.loads(SAVED)["results"]


@pytest.mark.parametrize("key", ["lower", "upper", "fine_upper", "outer_lower", "outer_upper"])
@pytest.mark.parametrize("change", [TINY, -TINY])
def test_check_refuses_a_file_with_a_changed_bound(cli, key, change):
    content = json.loads(SAVED)
    content["results"][0][key] = str(F(content["results"][0][key]) + change)
    run = cli("check", "-", stdin=json.dumps(content))
    assert run.status == 1
    assert "result 1 (name=plain): FAILED" in run.out
    assert "2 proved, 1 failed" in run.out


@pytest.mark.parametrize(
    "change",
    [
        {"attained": True},
        {"fine_upper": None},
        {"upper": 0.5},
        {"upper": "1e999999999"},
        {"slopes": None},
        {"table": None},
        {"error": "hides the bounds from the check"},
        {"delta": "0"},
        {"labels": []},
        {"outer_parts": []},
    ],
    ids=str,
)
def test_a_damaged_result_fails(change):
    content = json.loads(SAVED)
    content["results"][0] |= change
    with pytest.raises(eg.CertificateError, match="result 1"):
        eg.from_json(json.dumps(content))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 100_000, "nested too deeply"),
        ("{", "not valid JSON"),
        (b"\xff\xfe\xfd", "not valid JSON"),
        ("[]", "not a saved result"),
        ('{"format": 5, "results": []}', "reads formats up to 4"),
        ('{"format": 1, "format": 1, "results": []}', "twice"),
        ('{"format": 1, "results": []}', "0 proved"),
    ],
    ids=range(7),
)
def test_check_refuses_other_files(cli, text, message):
    run = cli("check", "-", stdin=text)
    assert run.status == 1
    assert message in run.out + run.err


def test_other_optimal_slopes_cannot_deny_that_a_bound_is_attained():
    content = json.loads(
        eg.to_json(eg.bounds(eg.GroupedData.from_means([1, 2, 1], [1, 2, 3], floor=None)))
    )
    assert content["results"][0]["attained"]
    content["results"][0] |= {"slopes": ["1", "1"], "attained": False}
    with pytest.raises(eg.CertificateError, match="attained"):
        eg.from_json(json.dumps(content))
