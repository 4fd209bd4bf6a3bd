"""Seeing a sheet: show, what follows a refusal, and figures that stand in the options."""

import json
import shlex
import subprocess

import openpyxl
import pytest
from rich.cells import cell_len

import exactgini as eg

RUNNING = "quintile,share\n1,5\n2,15\n3,30\n4,55\n5,100\n"


@pytest.fixture
def book(cli):
    book = openpyxl.Workbook()
    book.active.title = "notes"
    book.active["A1"] = "About this file"
    sheet = book.create_sheet("世帯")
    sheet["A1"] = "年間収入階級別"
    sheet.append(["項目", *(f"第{j}階級" for j in range(1, 31))])
    sheet.append(["世帯数", *range(101, 131)])
    sheet.append(["収入\x9b31m", *range(1001, 1031)])
    book.create_sheet("secret").sheet_state = "hidden"
    book.save("book.xlsx")
    return "book.xlsx"


def test_show_lists_the_visible_sheets_with_titles_and_blocks(cli, book):
    out = cli("show", book).out
    assert all(x in out for x in ("'notes': About this file", "年間収入階級別", "B3:AE4"))
    assert "secret" not in out


@pytest.mark.parametrize("width", [40, 61, 100])
def test_a_range_is_shown_whole_and_fits(cli, book, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    out = cli("show", book, "--sheet", "世帯", "A2:AE4").out
    assert max(map(cell_len, out.splitlines())) <= width
    assert {*map(str, range(1001, 1031)), "AE"} <= set(out.split())
    assert "\x9b" not in out


def test_a_figure_stands_under_its_letter(cli, book):
    letters, _, sizes = cli("show", book, "--sheet", "世帯", "A2:D3").out.splitlines()
    start = cell_len(sizes[: sizes.index("102")])
    assert start - 3 <= letters.index("C") < start + 3


@pytest.mark.parametrize(
    ("arguments", "message"), [(["income"], "RANGE must be"), (["--sheet", "x"], "'x'")]
)
def test_show_names_what_is_wrong(cli, book, arguments, message):
    run = cli("show", book, *arguments)
    assert run.status
    assert message in run.err


def test_a_refusal_shows_the_corner_and_a_command_to_fill_in(cli):
    text = "a,b,c\n3,1,10\n2,7,20\n9,4,70\n"
    run = cli("bounds", "-", "-f", "json", stdin=text)
    assert ["3", "2", "7", "20"] in [x.split() for x in run.err.splitlines()]
    command = run.err.partition("Fill in: ")[2].partition("\n")[0]
    filled = command.replace("RANGE", "C2:C4", 1).replace("RANGE", "A2:A4")
    (found,) = eg.from_json(cli(*shlex.split(filled)[1:], stdin=text).out)
    assert found.bounds == eg.bounds(eg.GroupedData.from_means([3, 2, 9], [10, 20, 70]))


@pytest.mark.parametrize(
    ("file", "shown", "options", "lower"),
    [
        ("philippines_psa.xls", ["B41:E50"], "--sheet T2_6-7 --share B41:E50", "0.444456"),
        (
            "japan_brackets.xls",
            ["世帯数分布", "年間収入(万円)", "column AH"],
            "--mean Q271:AH271 --population Q15:AH15",
            "0.238164",
        ),
    ],
)
def test_the_first_refusal_shows_all_that_the_command_needs(
    cli, published, monkeypatch, file, shown, options, lower
):
    monkeypatch.setenv("COLUMNS", "100")
    refusal = cli("bounds", published / file).err
    assert all(x in refusal for x in shown)
    run = cli("bounds", published / file, *options.split())
    assert lower in run.out
    assert "warning" not in run.err


def through_a_shell(run):
    (line,) = (x for x in run.err.splitlines() if x.startswith("exactgini "))
    echoed = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {line}"], text=True)
    return echoed.splitlines()[1:]


def test_a_suggestion_keeps_the_command_and_works_when_pasted(cli, tmp_path):
    (tmp_path / "-r.csv").write_text(RUNNING)
    command = through_a_shell(cli("explain", "--exact", "--share", "share", "--", "-r.csv"))
    assert command[:2] == ["explain", "--exact"]
    assert "19/50" in cli(*command).out


def test_picking_one_table_of_a_panel_works_when_pasted(cli, tmp_path):
    units = ["US$2017 " + "very " * 20 + "long", "it's `x`"]
    rows = [f"{u},{year},1,{year - 1990}" for u in units for year in (2000, 2001)]
    (tmp_path / "panel.csv").write_text("\n".join(["unit,year,q1,q2", *rows]))
    options = "--mean", "q1,q2", "--by", "unit", "--by", "year"
    assert cli(*through_a_shell(cli("explain", "panel.csv", *options))).status == 0


@pytest.mark.parametrize(
    ("options", "data"),
    [
        ("--mean 10,20,30,45,95", eg.GroupedData.from_means([1] * 5, [10, 20, 30, 45, 95])),
        (
            "--share 10,30,60 --population 5,3,2",
            eg.GroupedData.from_shares([5, 3, 2], [10, 30, 60]),
        ),
        (
            "--mean 5,15,40 --population 5,3,2 --edge 10,20",
            eg.GroupedData.from_means([5, 3, 2], [5, 15, 40], edges=[10, 20]),
        ),
        (
            "--population 500,300,200 --edge 10000,20000 --overall-mean 16000",
            eg.BracketData([500, 300, 200], [10000, 20000], mean=16000),
        ),
    ],
)
def test_figures_in_the_options(cli, tmp_path, options, data):
    (result,) = json.loads(cli("bounds", *options.split(), "-f", "json").out)["results"]
    expected = json.loads(eg.to_json(eg.bounds(data)))["results"][0]
    assert (result["lower"], result["upper"]) == (expected["lower"], expected["upper"])
    assert cli("explain", *options.split()).status == 0
    assert cli("plot", *options.split(), "-o", "curve.svg").status == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--mean 10,5,30", "figure 2 of --mean"),
        ("--mean 10,20 --population 1,2,3", "one for each group"),
        ("--mean 10,000,20,000", "thousands separators"),
        ("--mean 8,331,\u00a022,349", "thousands separators"),
        ("--mean 8,331,22,349", "no thousands separators"),
        ("--mean income", "give a FILE"),
        ("", "give a FILE"),
    ],
)
def test_faulty_figures_in_the_options(cli, options, message):
    run = cli("bounds", *shlex.split(options))
    assert run.status
    assert message in run.err


def test_a_file_in_place_of_a_command_draws_the_command(cli, book):
    run = cli(book, "--sheet", "2")
    assert run.status == 2
    assert "exactgini bounds book.xlsx --sheet 2" in run.err


def test_a_header_over_figures_is_not_shown_as_a_name_of_its_row(cli):
    text = ",low,middle,high\npeople,5,3,2\nincome,10,20,40\n"
    shown = [x.split() for x in cli("show", "-", "D1:D3", stdin=text).out.splitlines()]
    assert shown == [["D"], ["1", "high"], ["2", "people", "2"], ["3", "income", "40"]]
