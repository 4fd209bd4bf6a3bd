"""Programs written against a release keep working, and the files that it saved keep opening."""

import json
from importlib import import_module
from pathlib import Path

import pytest
from released import surface

import exactgini as eg

HERE = Path(__file__).parent
RELEASES = [json.loads(path.read_text("utf-8")) for path in sorted(HERE.glob("surface-*.json"))]
POSITIONAL = "POSITIONAL_OR_KEYWORD"


def breaks(old, new):
    """Whether a use of the old function or error class can fail on the new one."""
    if old is None or new is None:
        return old is not None
    if "bases" in old:
        return not set(old["bases"]) <= set(new["bases"])
    before, now = ({p[0]: p for p in x["parameters"]} for x in (old, new))
    order, new_order = ([n for n, p in x.items() if p[1] == POSITIONAL] for x in (before, now))
    return (
        order != new_order[: len(order)]
        or any(name not in now or p[2] not in (None, now[name][2]) for name, p in before.items())
        or any(p[2] is None and p != before.get(name) for name, p in now.items())
    )


def test_names_parameters_and_attributes_are_kept():
    now = surface.names()
    for release in RELEASES:
        assert [n for n, x in release["names"].items() if n not in now or breaks(x, now[n])] == []


@pytest.mark.parametrize(
    ("changed", "is_break"),
    [
        (lambda data, method="linear", *, within=None, more=1: 0, False),
        (lambda table, method="linear", *, within=None: 0, True),
        (lambda data, *, method="linear", within=None: 0, True),
        (lambda data, method="recursive", *, within=None: 0, True),
        (lambda data, method="linear", *, within=None, more: 0, True),
        (lambda data, method="linear": 0, True),
    ],
)
def test_a_changed_signature_is_noticed(changed, is_break):
    assert breaks(RELEASES[0]["names"]["bounds"], surface.described(changed)) is is_break


def test_each_commands_options_are_kept():
    now = surface.options()
    for release in RELEASES:
        for name, old in release["options"].items():
            new = now[name]
            assert new["is_flag"] == old["is_flag"], name
            assert new["repeats"] >= old["repeats"], name
            assert new["required"] <= old["required"], name
            assert not new["choices"] or set(old["choices"] or [None]) <= set(new["choices"]), name


def test_quantities_is_a_module():
    assert import_module("exactgini.quantities") is eg.quantities


def test_read_tables_keeps_its_options(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("population,mean\n1,1\n1,2\n")
    unset = """population mean total share edge lower_edge median overall_mean cap tables sheet
        encoding delimiter decimal group overall_total standard_error margin margin_level
        confidence"""
    options = dict.fromkeys(unset.split()) | {"floor": 0, "by": (), "precision": {}}
    options |= {"select": {}, "lines": (), "nested": False}
    (table,) = eg.read_tables(path, cumulative=False, sort=False, rounding=False, **options)
    assert table.data == eg.GroupedData.from_means([1, 1], [1, 2])


@pytest.mark.parametrize("path", sorted(HERE.glob("format-*.json")), ids=lambda path: path.name)
def test_saved_files_open_whole(path):
    text = path.read_text("utf-8")
    assert json.loads(eg.to_json(eg.from_json(text))) == json.loads(text)
