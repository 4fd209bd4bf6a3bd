"""A long file without a valid table is refused after a sample, and no valid stretch is lost."""

import io
import shlex

import pytest

import exactgini as eg
from exactgini.reading import candidate
from exactgini.reading.words import names

FAULTY, VALID = "517", "157"
LAYOUTS = {
    "a table a row": ("q1,q2,q3", lambda i, means: ",".join(means)),
    "a group a row": (
        "id,tercile,mean",
        lambda i, means: "\n".join(f"{i},{n},{x}" for n, x in enumerate(means, 1)),
    ),
    "limits": ("P10,P50,P90", lambda i, means: ",".join(means)),
}


@pytest.fixture(autouse=True)
def few_are_audited(monkeypatch):
    monkeypatch.setattr(candidate, "MOST_AUDITED", 100)


def panel(layout, tables):
    header, rows = LAYOUTS[layout]
    return "\n".join([header, *(rows(i, x) for i, x in enumerate(tables))]) + "\n"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_long_panel_of_faulty_tables_is_refused_with_a_way_to_try_all(cli, layout):
    text = panel(layout, [FAULTY] * 1000)
    run = cli("bounds", "-", stdin=text)
    assert (run.status, run.out) == (1, "")
    options, first_error = run.err.partition("to try all, give ")[2].split(". In the first, ")
    assert "is below that of" in first_error
    assert "refused 1,000 of 1,000" in cli("bounds", "-", *shlex.split(options), stdin=text).err


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("before", "valid", "after"), [(990, 10, 0), (503, 10, 487), (150, 1, 40)])
def test_valid_tables_after_many_faulty_ones_are_read(layout, before, valid, after):
    text = panel(layout, [FAULTY] * before + [VALID] * valid + [FAULTY] * after)
    tables = eg.read_tables(io.StringIO(text))
    assert [i for i, x in enumerate(tables) if x.data] == list(range(before, before + valid))


@pytest.mark.parametrize("start", ["person", "Q", "P"])
def test_a_column_of_identifiers_is_not_parsed_whole(start):
    text = "a,b\n" + "".join(f"{start}{i},{i % 7}\n" for i in range(1, 30_000))
    before = names.parse.cache_info().misses
    with pytest.raises(eg.InputError, match="cannot tell"):
        eg.read_tables(io.StringIO(text))
    assert names.parse.cache_info().misses - before < 10_000


def test_very_many_brackets_are_no_identifiers(monkeypatch):
    monkeypatch.setattr(names, "MOST_NAMES", 10)
    text = "bracket,count\n" + "".join(f"${i} to ${i + 1},1\n" for i in range(20))
    assert eg.read_tables(io.StringIO(text))[0].data.k == 19


def test_the_sample_is_spread_over_the_selected_tables():
    rows = ["A,5,1,7"] * 150 + ["A,1,5,7"] + ["A,5,1,7"] * 5 + ["B,5,1,7"] * 2000
    tables = eg.read_tables(io.StringIO("\n".join(["id,q1,q2,q3", *rows])), select={"id": "A"})
    assert [i for i, x in enumerate(tables) if x.data] == [150]
