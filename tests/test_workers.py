"""The second processes, for z3 and for workbooks, and z3 as a guest in the first."""

import signal
import subprocess
import sys
import sysconfig
import zipfile

import openpyxl
import pytest
from statement_examples import TRUE
from support import ROOT

import exactgini as eg
from exactgini import workers


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["mean"], [1], [2]):
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    return tmp_path / "table.xlsx"


def test_they_find_packages_that_come_from_sys_path(workbook):
    script = f"""
import sys
sys.path[:0] = {[str(ROOT), str(ROOT / "tests"), sysconfig.get_path("purelib")]!r}
import exactgini as eg
from statement_examples import TRUE
verdict = eg.verify_statement(TRUE["variance"], groups=[2])
print(eg.read_tables({str(workbook)!r})[0].data.k, verdict.status)
"""
    done = subprocess.run(
        [sys._base_executable, "-S", "-c", script], capture_output=True, text=True
    )
    assert done.stdout == "1 proved up to k\n", done.stderr


def test_one_that_cannot_start_is_launched_once_and_says_why(workbook, tmp_path, monkeypatch):
    for name in ("z3", "python_calamine"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('a library is missing')")
    launches, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *x, **y: launches.append(x) or run(*x, **y))
    eg.verify_statement(lambda t: t.lower >= 0, groups=[2])
    monkeypatch.syspath_prepend(tmp_path)
    verdict = eg.verify_statement(TRUE["variance"], groups=[2], seconds=10)
    assert (verdict.status, len(launches)) == ("checked", 1)
    assert "a library is missing" in verdict.steps[0].text
    with pytest.raises(eg.ExactGiniError, match="a library is missing"):
        eg.read_tables(workbook)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "none"))
    with pytest.raises(workers.WorkerError, match="could not be started"):
        eg.read_tables(workbook)


@pytest.mark.parametrize("name", ["sitecustomize", "python_calamine"])
def test_they_run_no_file_that_lies_beside_the_data(workbook, tmp_path, name):
    (tmp_path / f"{name}.py").write_text("open('it ran', 'w')")
    command = [sys.executable, "-m", "exactgini", "bounds", "table.xlsx"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
    assert not (tmp_path / "it ran").exists()


def test_the_styles_of_a_workbook_are_parsed_in_the_second_process(workbook, monkeypatch):
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    assert eg.read_tables(workbook, rounding=True)[0].outer


def test_ctrl_c_stops_a_search():
    script = """
import exactgini as eg
def width(t):
    return t.upper - t.lower
eg.supremum(width, population=[1, 2])
print(flush=True)
while True:
    eg.supremum(width, population=range(1, 30))
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(1.5)
        child.send_signal(signal.SIGINT)
        try:
            assert b"KeyboardInterrupt" in child.communicate(timeout=60)[1]
        finally:
            child.kill()
