"""A reading needs evidence and must pass the audit; a refusal offers commands that work."""

import io
import json
import os
import pickle
import shlex
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from support import EFFORT, REFERENCE

import exactgini as eg
from exactgini import BracketData as B
from exactgini import GroupedData as G

FIFTHS = G.from_shares([1] * 5, [5, 10, 15, 25, 45])
MEANS = G.from_means([1] * 5, [10, 20, 30, 45, 95])
COUNTS = B([5, 3, 2], [10, 20])


def lines(text):
    return text.replace("|", "\n") + "\n"


def first(run):
    assert run.status == 0, run.err
    result = eg.from_json(run.out)[0].bounds
    return result.lower, result.upper


def ends(data):
    result = eg.bounds(data)
    return result.lower, result.upper


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("year,I,II,III,IV,V|2019,5,10,15,25,45", "", FIFTHS),
        ("Income by quintile|,2019,2020|1,10,11|2,20,21|3,30,31|4,45,46|5,95,99", "", MEANS),
        ("bracket,n|$10 to $20,3|$20 and over,2|Under $10,5", "", COUNTS),
        (
            "bracket,n,mean|$10 to $20,3,15|$20 and over,2,40|Under $10,5,5",
            "",
            G.from_means([5, 3, 2], [5, 15, 40], edges=[10, 20]),
        ),
        (
            "tract,Under $10,$10 to $20,$20 and over,mean|North,5,3,2,16|South,1,4,5,35",
            "",
            B([5, 3, 2], [10, 20], mean=16),
        ),
        ("area,n_from_0,n_from_10,n_from_20,gini|A,5,3,2,0.4", "", COUNTS),
        ("p,share|20,5|40,15|60,30|80,55", "--share share --cumulative", FIFTHS),
        ("rank,x|20,5|40,15|60,30|80,55", "--share x --group rank --cumulative", FIFTHS),
        ("group,share|Bottom 20%,5|Bottom 40%,15|Bottom 60%,30|Bottom 80%,55", "", FIFTHS),
        ("x|5|15|30|55", "--share x --population 20,40,60,80 --cumulative", FIFTHS),
        ("x|45|70|85|95|100", "--share x --from-top", FIFTHS),
        (
            "quintile,mean|1,10|2,20|3,30|4,45|5,100",
            "",
            G.from_means([1] * 5, [10, 20, 30, 45, 100]),
        ),
        ("population,mean|3,7", "", G.from_means([3], [7])),
    ],
)
def test_solved(cli, text, options, expected):
    run = cli("bounds", "-", *shlex.split(options), "-f", "json", stdin=lines(text))
    assert first(run) == ends(expected)


@pytest.mark.parametrize(
    ("text", "options", "reason", "expected"),
    [
        ("quintile,share|1,5|2,15|3,30|4,55|5,100", "--share share", "sum to 205", FIFTHS),
        ("n,mean|1,-5|1,20", "", "floor", G.from_means([1, 1], [-5, 20], floor=None)),
    ],
)
def test_refused_with_the_right_command(cli, text, options, reason, expected):
    run = cli("bounds", "-", *shlex.split(options), "-f", "json", stdin=lines(text))
    assert (run.status, reason in run.err, "it would solve" in run.err) == (1, True, True)
    (command,) = run.suggestions
    assert first(cli(*command, stdin=lines(text))) == ends(expected)


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        ("id,q1,q2,q3,q4,q5|a,100,95,85,70,45|b,100,93,81,65,42", "", "ends at 100"),
        ("households,total|20,100|40,300|60,600|80,1100|100,2000", "", "--cumulative"),
        ("bracket,n|Under $10,50|$10 to $20,80|$20 and over,100", "", "ends at 100"),
        ("quintile,income|1,5|2,9|3,14|4,30", "", "from 80%"),
        ("year,Q1,Q2,Q3,median|2020,110,120,135,120", "", "median"),
        ("quintile,mean,income_share|1,40,5|2,40,10|3,40,15|4,40,25|5,40,45", "", "on every row"),
        ("foyers,mean|3,3|1,10", "", "may hold the groups' sizes"),
        ("mean|30|10|95|20|45", "", "--sort"),
        ("income,households|10,3|20,2|50,1", "", "--mean or --total"),
        ("state,mean_income|A,90|B,70|C,50", "", "its own 'state'"),
        ("year,Q1,Q2,Q3,Q4|2020,110,120,135,140", "", "cannot tell"),
        ("Class,Sex,Freq|1st,M,1|2nd,M,2|3rd,M,9|1st,F,2|2nd,F,3|3rd,F,4", "", "cannot tell"),
        ("browser,share|Fox,60|Owl,30|Bat,10", "", "cannot tell"),
        ("year,avg|2001,5|2001,6|2002,7|2003,8|2004,9|2004,9|2004,10", "--mean avg", "one group"),
        ("Quintile,2019|1,10|2,20|3,30|4,45|5,95|Mean,29", "", "own mean is 29"),
        ("quintile,mean,median|1,10,90|2,20,90|3,30,90|4,45,90|5,95,90", "", "own median"),
        ("class,households,mean|a,1,1|b,1,2|Total,3,1.5", "", "total is 3"),
        ("n,mean,threshold|1,5,0|1,25,10|1,30,20", "", "between the edges"),
        ("quintile,n|1,5|2,3|3,2|4,4|5,1", "--mean none", "numbers the groups"),
    ],
)
def test_refused_by_a_check(cli, text, options, reason):
    run = cli("bounds", "-", *shlex.split(options), stdin=lines(text))
    assert (run.status, run.out) == (1, "")
    assert reason in run.err
    assert run.suggestions == []


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("quintile,mean,gini|1,10,20|2,20,20|3,30,20|4,45,20|5,95,20", "--mean mean", "0 of 1"),
        ("dose,n,mean|0,3,3|5,1,10|20,1,12", "", "few words"),
        ("quintile,xyz|1,10|2,20|3,30|4,45|5,95", "", "taken as mean incomes"),
        (
            "Households ranked by disposable income|quintile,market income|1,3|2,9|3,30|4,45|5,95",
            "",
            "ranked by disposable",
        ),
        (
            "id,gini,q1,q2,q3,q4,q5|a,0.4,5,10,15,25,45|b,.41,5,10,15,25,45|c,0.6,5,10,15,25,45",
            "",
            "id=c",
        ),
        ("x,margin of error|a,1|b,2", "--mean 'margin of error'", "headed as margins"),
        ("year,a,b|1990,2000,3000|1991,2100,3300", "--mean A2:C3 --tables rows", "holds labels"),
        (
            "bracket,n|Under $10,5|$10 to $20,3|$20 and over,2",
            "--population B2:B3 --mean none",
            "'$20 and over' is left out",
        ),
    ],
)
def test_solved_with_a_warning(cli, text, options, warning):
    run = cli("bounds", "-", *shlex.split(options), stdin=lines(text))
    assert run.status == 0
    assert any(x.startswith("warning: ") and warning in x for x in run.err.splitlines()), run.err


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            "id,gini,q1,q2,q3,q4,q5|a,0.4,5,10,15,25,45|b,41,5,10,15,25,45|c,0.6,5,10,15,25,45",
            "2 of 3",
        ),
        ("percentile,thr,share|50,15,25|100,,75", "left out the edges"),
        ("Quintile,2020|1,5|2,10|3,15|4,25|5,45|Gini,0.41", "1 of 1"),
        ("area,Under $10,$10 to $20,$20 and over,Don't know|A,50,30,15,5", "Don't know"),
        ("Quintile,2020|1,5|2,10|3,15|4,25|5,45|Not stated,3", "row 7 ('Not stated')"),
    ],
)
def test_notes(text, note):
    assert any(note in x for x in eg.read_tables(io.StringIO(lines(text)))[0].notes)


def test_millions_are_not_taken_for_shares():
    (table,) = eg.read_tables(io.StringIO(lines("pop,mean|0.9,1|0.95,2|0.98,3")))
    assert not any("sums to" in note for note in table.notes)


def test_a_refusal_is_an_input_error_that_says_where_to_look(tmp_path):
    path = tmp_path / "my table.csv"
    path.write_text(lines("income,households|10,3|20,2|50,1"))
    with pytest.raises(eg.InputError) as refusal:
        eg.read_tables(path)
    assert str(refusal.value).endswith(shlex.join(["exactgini", "show", str(path)]))
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_other_sheets_are_offered_and_hidden_rows_are_noted(cli):
    book = openpyxl.Workbook()
    for row in (["Contents"], [None, 1.1, "Incomes"], [None, 1.2, "Prices"]):
        book.active.append(row)
    for name in ("old", "fifths"):
        sheet = book.create_sheet(name)
        for row in (["quintile", "mean"], *enumerate([10, 20, 30, 45, 95 + (name == "old")], 1)):
            sheet.append(row)
    book["old"].sheet_state = "hidden"
    book["fifths"].row_dimensions[3].hidden = True
    book.save("book.xlsx")
    (command,) = cli("bounds", "book.xlsx", "-f", "json").suggestions
    run = cli(*command)
    assert first(run) == ends(MEANS)
    assert "hides the rows 3" in run.err


def test_microdata_is_pointed_to_gini(cli):
    text = lines("id,region,income|1,North,10|2,NORTH,5|3,South,|4,South,50|5,North,7|6,South,1")
    (command,) = cli("bounds", "-", stdin=text).suggestions
    assert command == ["gini", "-", "--income", "income", "--skip-missing"]
    run = cli(*command, "--by", "region", "--exact", "-f", "csv", stdin=text)
    assert run.out.split()[1:] == [f"North,3,{eg.gini([10, 5, 7])}", f"South,2,{eg.gini([50, 1])}"]
    assert "skipped 1 of 6 rows" in run.err


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_the_first_table(cli, tmp_path):
    rows = "|".join(f"class {i},{i},{10 * i},{10 * i + 5}" for i in range(1, 31))
    (tmp_path / "long.csv").write_text(lines(f"class,n,mean,upper_edge|{rows}"))
    assert "as it was read" not in cli("bounds", "long.csv").err
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "exactgini", "bounds", "long.csv"]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    shown = [x.split() for x in os.read(screen, 10_000).decode().splitlines()]
    os.close(screen)
    os.close(terminal)
    assert ["class", "2", "2", "20", "25"] in shown
    assert ["class", "30", "30", "300", "305"] in shown
    assert not any("15" in row[:2] for row in shown)


def results(run):
    return [x for x in json.loads(run.out)["results"] if "error" not in x] if run.out else []


@pytest.mark.parametrize(
    ("file", "right", "count"),
    [
        ("lis_cumulative_deciles.csv", "--share d* --cumulative", 982),
        ("ventiles_2011.csv", "--mean ventile_income --population pop", 111),
        ("moldova_quintiles.xls", "--share B7:H11 --group none", 7),
        (
            "us_irs_1995_running.csv",
            "--total income --population returns --lower-edge r --cumulative --floor none",
            1,
        ),
        ("us_family_limits.csv", "--edge D2:I67 --group P20,P40,P50,P60,P80,P95", 66),
        ("ecuador_percentiles.xlsx", "--edge C2:C73 --group B2:B73 --by A2:A73", 18),
        (
            "us_brackets_by_race.csv",
            "--population income_distribution --mean none --overall-mean income_mean",
            324,
        ),
        ("australia_abs.xlsx", "--sheet 2 --mean C8:I12 --share C28:I32", 14),
        (
            "france_insee.xlsx",
            "--sheet 7 --share B14:AA18 --group P20,P40,P50,P80,P90 --cumulative",
            26,
        ),
        ("taiwan_fifths.xls", "--mean F12:R27", 15),
        ("fed_dfa_levels.csv", "--total 'Net worth'", 135),
        ("fed_dfa_shares.csv", "--share 'Net worth'", 135),
        (
            "us_irs_soi_22in11si.xls",
            "--population B11:B29 --mean F11:F29 --edge A11:A29 --floor none",
            1,
        ),
    ],
    ids=lambda x: str(x).partition(".")[0][:12],
)
def test_real_files_are_right_or_refused_and_a_suggestion_is_right(
    cli, published, file, right, count
):
    expected = results(cli("bounds", published / file, *shlex.split(right), "-f", "json"))
    run = cli("bounds", published / file, "-f", "json")
    assert len(expected) == count
    assert results(run) or run.suggestions or "Fill in: " in run.err
    for found in filter(None, [results(run), *(results(cli(*x)) for x in run.suggestions)]):
        assert [(x["lower"], x["upper"]) for x in found] == [
            (x["lower"], x["upper"]) for x in expected
        ]
    if "running" in file:
        assert expected[0].items() >= REFERENCE["published"]["irs_running"].items()


@pytest.mark.parametrize("file", ["eurostat_ilc_di01.tsv", "wid_us.tsv"])
def test_every_other_suggestion_works(cli, published, file):
    run = cli("bounds", published / file, "-f", "csv")
    assert run.status == 1
    for command in run.suggestions:
        rows = cli(*command).out.splitlines()[1:]
        assert 10 * sum(row.endswith(("true,", "false,")) for row in rows) > 9 * len(rows) > 0


def test_ranges_are_enough_in_thai_and_the_years_are_kept(cli, published):
    path = published / "thailand_nesdc.xlsx"
    assert results(cli("bounds", path, "-f", "json")) == []
    found = results(cli("bounds", path, "--sheet", "8.2", "--share", "B5:T9", "-f", "json"))
    assert [x["labels"]["column"] for x in found[::18]] == ["2531", "2566"]


def test_other_data_gives_no_number(cli, published):
    with zipfile.ZipFile(published / "no_tables.zip") as files:
        contents = {x: files.read(x) for x in files.namelist() if x.endswith(".csv")}
    assert len(contents) == 300
    for name, content in list(contents.items())[:: max(1, 5 // EFFORT)]:
        run = cli("bounds", "-", "-f", "json", stdin=content)
        assert (run.status, results(run)) == (1, []), name
        assert [x for x in run.suggestions if cli(*x, stdin=content).status] == [], name


def test_numbered_participants_are_no_percentiles(cli):
    rows = "|".join(f"P{i},{i * i}" for i in range(1, 31))
    assert "cannot tell" in cli("bounds", "-", stdin=lines(f"subject,score|{rows}")).err


def test_a_doubt_names_the_columns_to_choose_from(cli):
    run = cli("bounds", "-", stdin=lines("households,persons,mean|5,9,10|3,8,20|2,7,50"))
    assert "'households', 'persons' could each be the --population" in run.err


def test_more_rows_of_edges_than_of_incomes_are_refused(cli):
    text = lines(",under,from,from|,10,10,20|,,20,|n,5,3,2|mean,5,15,40")
    options = "--mean", "B5:D5", "--population", "B4:D4", "--edge", "B1:D3"
    assert "differ in shape" in cli("bounds", "-", *options, stdin=text).err


def test_figures_that_all_end_in_00_draw_a_warning(cli):
    assert "ends in 00" in cli("bounds", "--mean", "8300,22300,38900", "--rounding").err
