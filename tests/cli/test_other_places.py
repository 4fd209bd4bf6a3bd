"""The command under other encodings, back ends and fonts, and at its limits."""

import io
import json
import os
import random
import struct
import subprocess
import sys
from fractions import Fraction as F

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from hypothesis import given
from matplotlib import font_manager
from support import known_tables

import exactgini as eg
from exactgini import limits
from exactgini.arithmetic.parsing import whole_numbers
from exactgini.cli import app
from exactgini.render.backends import fonts

CHINESE = "region,q1,q2,q3,q4,q5\n北京,1,2,3,4,5\n上海,1,2,3,4,9\n"


def run(*arguments, stdin="", **environment):
    command = [sys.executable, "-m", "exactgini", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin.encode(), capture_output=True, env=os.environ | environment
    )


def test_a_narrow_code_page():
    assert run("--help", PYTHONIOENCODING="cp1252").returncode == 0
    done = run("bounds", "-", stdin=CHINESE, PYTHONIOENCODING="cp1252")
    assert "北京" in done.stdout.decode()


def test_no_flag_seems_to_take_a_value(cli):
    for command in [[], *([x.callback.__name__] for x in app.registered_commands)]:
        text = cli(*command, "--help").out
        assert "--help" in text
        assert "<bool>" not in text


def test_a_notebooks_back_end_is_not_needed(tmp_path):
    assert (
        run("plot", "--example", "silber", "-o", tmp_path / "a.png", MPLBACKEND="gone").returncode
        == 0
    )


def test_a_loop_of_links(cli):
    os.symlink("a.csv", "b.csv")
    os.symlink("b.csv", "a.csv")
    done = cli("bounds", "--example", "silber", "-o", "a.csv")
    assert (done.status, os.path.islink("a.csv")) == (1, True)
    assert "cannot write 'a.csv'" in done.err


def font_with(letters, path):
    builder, pen = FontBuilder(1000), TTGlyphPen(None)
    builder.setupGlyphOrder([".notdef", "mark"])
    builder.setupCharacterMap({ord(x): "mark" for x in letters})
    builder.setupGlyf({".notdef": pen.glyph(), "mark": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "mark": (1000, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable(
        {"familyName": "Test Hanzi", "styleName": "Regular", "psName": "TestHanzi"}
    )
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return path


@pytest.mark.parametrize("is_installed", [False, True])
def test_chinese_labels_get_a_font_or_one_note(cli, monkeypatch, is_installed):
    paths = [font_with("北京上海", os.path.abspath("test.ttf"))] * is_installed
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    fonts._installed.cache_clear()
    done = cli("plot", "-", "-f", "svg", stdin=CHINESE)
    fonts._installed.cache_clear()
    assert ("TestHanzi" in done.out) == is_installed
    assert done.err.count("font") == (not is_installed)


@pytest.mark.parametrize(
    "content",
    ["n,mean\n" + "1,1\n" * 2001, "mean\n" + "1" * 200_000 + "\n"],
    ids=["rows", "a long cell"],
)
def test_a_file_past_a_limit(content, monkeypatch):
    monkeypatch.setattr(limits, "GROUPS", 2000)
    with pytest.raises(eg.LimitError):
        eg.read_tables(io.StringIO(content))


def test_json_past_a_limit():
    with pytest.raises(eg.LimitError):
        eg.from_json('{"format": 1, "results": [{"labels": ' + "[" * 100_000)


def test_json_is_read_alike_in_any_layout():
    text = eg.to_json(
        {"a": eg.bounds(eg.example("silber")), "b": eg.bounds(eg.example("mehran-1"))}
    )
    content = json.loads(text)
    for other in (
        json.dumps(content, indent=2),
        json.dumps(dict(reversed(content.items()))),
        text.encode("utf-16"),
    ):
        assert eg.from_json(other) == eg.from_json(text)
    for broken in (
        text[:-3],
        text + "x",
        text.replace("\n]", ",]"),
        text.replace("]}\n", '], "results": []}'),
    ):
        with pytest.raises(eg.InputError, match="not valid JSON"):
            eg.from_json(broken)


def test_a_large_table_is_saved_like_a_small_one():
    result = eg.bounds(eg.GroupedData.from_means([1] * 1200, range(1, 1201)))
    assert eg.from_json(eg.to_json(result))[0].bounds == result


@given(known_tables())
def test_attained_needs_no_proof_and_agrees_with_it(data):
    result = eg.bounds(data)
    assert result.attained == (result.extremal.elite_share == result.extremal.debt_share == 0)


def test_the_quick_way_in_reads_floats_as_they_print():
    rng = random.Random(0)
    bits = (
        struct.pack("Q", rng.getrandbits(52) | rng.randint(1012, 1075) << 52) for _ in range(20_000)
    )
    values = [*(struct.unpack("d", x)[0] for x in bits), *(2.0**n for n in range(-10, 53))]
    values += [2.0**50 + n / 4 for n in range(200)]
    digits, unit = whole_numbers(values)
    assert [F(str(x * unit)) for x in digits] == [F(repr(x)) for x in values]
    assert [whole_numbers([1.5, x]) for x in (float("nan"), float("inf"), 1e300)] == [None] * 3
