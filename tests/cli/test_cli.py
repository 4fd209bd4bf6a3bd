import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import REFERENCE

import exactgini as eg
from exactgini import solvers
from exactgini.cli import output

TABLE = "population,mean\n1,1\n1,2\n2,3\n"
COMMANDS = ["bounds", "check", "explain", "plot", "verify", "reproduce", "counterexample"]


@pytest.mark.parametrize("method", ["linear", "recursive"])
def test_the_main_job(cli, method):
    run = cli("bounds", "--example", "china-urban", "--method", method, "--format", "json")
    content = json.loads(run.out)
    assert (run.status, content["format"], len(content["results"])) == (0, 1, 6)
    for result in content["results"]:
        assert result.items() >= REFERENCE["china"][f"urban {result['labels']['year']}"].items()


def test_the_misprint_is_pointed_out(cli):
    run = cli("bounds", "--example", "china-rural")
    assert "1499.81" in run.err
    assert "0.348357" in run.out


def test_formats(cli):
    assert cli("bounds", "-", "--digits", 2, stdin=TABLE).out.split()[-3:] == [
        "0.19",
        "0.32",
        "0.44",
    ]
    assert cli("bounds", "-", "--exact", "-f", "csv", stdin=TABLE).out == (
        "lower,upper,fine_upper,attained,error\n7/36,23/72,4/9,false,\n"
    )
    assert "0.319444" in cli("bounds", "-", "-f", "latex", stdin=TABLE).out


def test_floor_and_cap(cli):
    text = "population,mean\n1,-2\n1,1\n2,6\n"
    assert (
        "222/209" in cli("bounds", "-", "--exact", "--floor", "none", "--cap", 20, stdin=text).out
    )
    assert "563/484" in cli("bounds", "-", "--exact", "--floor", "-10", stdin=text).out
    run = cli("bounds", "-", "--floor", "none", "--method", "recursive", stdin=text)
    assert (run.status, run.out) == (1, "")
    assert "paper's setting only" in run.err


def test_a_bad_table_is_reported_in_its_place(cli):
    text = "k,n,mean\na,1,1\na,1,2\nb,1,x\nc,1,1\n"
    run = cli("bounds", "-", "--by", "k", "-f", "json", stdin=text)
    assert run.status == 1
    assert [sorted(r) == ["error", "labels"] for r in json.loads(run.out)["results"]] == [
        False,
        True,
        False,
    ]
    assert "b  refused" in cli("bounds", "-", "--by", "k", stdin=text).out


@pytest.mark.parametrize(
    "arguments",
    [
        "bounds",
        "bounds absent.csv",
        "bounds --example atlantis",
        "bounds - --example silber",
        "bounds - --floor low",
        "bounds - --mean a --share b",
        "bounds - --precision mean",
        "bounds - --standalone --format csv",
        "bounds - --digits -1",
        "explain --example china-urban",
        "explain --example china-urban --select year=1999",
        "plot --example silber",
        "plot --example silber --output x.gif",
        "check absent.json",
    ],
)
def test_a_wrong_call_has_status_2(cli, arguments):
    run = cli(*arguments.split(), stdin=TABLE)
    assert (run.status, run.out) == (2, "")


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(cli, command):
    assert f"\n exactgini {command}" in cli(command, "--help").out


def test_version(cli):
    assert cli("--version").out == f"exactgini {eg.__version__}\n"


def test_labels_stay_text(cli):
    labels = ["=1+1", "+1", "-1", "@x", "[red]x\x1b[2J", "two\nlines"]
    text = "k,n,mean\n" + "".join(f'"{label}",1,1\n' for label in labels)
    rows = list(
        csv.reader(cli("bounds", "-", "--by", "k", "-f", "csv", stdin=text).out.splitlines(True))
    )
    assert [row[0] for row in rows[1:]] == [
        "'=1+1",
        "'+1",
        "'-1",
        "'@x",
        r"[red]x\x1b[2J",
        "two\nlines",
    ]
    assert r"[red]x\x1b[2J" in cli("bounds", "-", "--by", "k", stdin=text).out
    saved = json.loads(cli("bounds", "-", "--by", "k", "-f", "json", stdin=text).out)
    assert [result["labels"]["k"] for result in saved["results"]] == labels


def test_output_never_overwrites_the_input(cli):
    Path("in.csv").write_text(TABLE)
    os.link("in.csv", "other-name.csv")
    for name in ("in.csv", "./in.csv", "other-name.csv"):
        assert cli("bounds", "in.csv", "--output", name).status == 2
    assert Path("in.csv").read_text() == TABLE


def test_output_is_written_whole_or_not_at_all(cli, monkeypatch):
    assert cli("bounds", "-", "--output", "out.json", stdin=TABLE).status == 0
    before = Path("out.json").read_text()
    assert cli("bounds", "-", "--output", "out.json", stdin="n,mean\n1,x\n").status == 1

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert "No space left" in cli("bounds", "--example", "silber", "--output", "out.json").err
    assert (os.listdir(), Path("out.json").read_text()) == (["out.json"], before)


def test_ctrl_c_ends_quietly(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solvers, "bounds", interrupt)
    assert cli("bounds", "--example", "silber") == (130, "", "")


def test_a_closed_pipe_ends_quietly():
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [sys.executable, "-m", "exactgini", "bounds", "--example", "silber"]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE)
    os.close(write_end)
    assert [x for x in done.stderr.splitlines() if not x.startswith(b"note: the bounds")] == []


def test_a_long_run_shows_progress_on_a_terminal_only(capsys, monkeypatch):
    monkeypatch.setattr(output, "_PATIENCE_SECONDS", -1)
    assert list(output.progress("Working")(range(5))) == [0, 1, 2, 3, 4]
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert list(output.progress("Working")(range(5))) == [0, 1, 2, 3, 4]
    assert "Working" in capsys.readouterr().err


def test_explain_shows_the_whole_solution(cli):
    text = cli("explain", "--example", "mehran-2").out
    assert all(
        x in text
        for x in (
            "∞",
            "fails at i = 1",
            "(Δ^(4))* = (5/84)/(30/7) = 1/72",
            "[[6, -6], [0, 12]]",
            "11/36",
        )
    )
    assert "linear method" in cli("explain", "-", "--cap", 9, stdin=TABLE).out


@pytest.mark.parametrize(
    ("ending", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF"), ("tex", b"addplot")]
)
@pytest.mark.parametrize("what", ["mehran-1", "mehran-2 --group 2", "china-urban"])
def test_plot(cli, what, ending, mark):
    assert cli("plot", "--example", *what.split(), "--output", f"figure.{ending}").status == 0
    assert mark in Path(f"figure.{ending}").read_bytes()


def test_running_out_of_memory_is_said(cli, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("exactgini.solvers.bounds", exhausted)
    run = cli("bounds", "--example", "silber")
    assert run.status == 1
    assert "error: out of memory" in run.err


@pytest.mark.parametrize("command", ["bounds", "check", "show", "gini"])
def test_closed_standard_input(command):
    done = subprocess.run(
        ["sh", "-c", f'"$0" -m exactgini {command} - <&-', sys.executable],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "standard input is closed" in done.stderr) == (1, True)
