import gc
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from support import EFFORT

from exactgini.cli import main
from exactgini.research import coq

# Many tests start the command anew, and each start would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
gc.set_threshold(100_000)  # as the command does; sympy's caches make each collection slow

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50 * EFFORT,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def suggestions(self):
        """The arguments of each command that standard error offers."""
        return [shlex.split(x)[1:] for x in self.err.splitlines() if x.startswith("exactgini ")]


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")

    def run(*arguments, stdin=""):
        content = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return Run(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def published():
    folder = os.environ.get("EXACTGINI_DATA")
    if not folder:
        pytest.skip("set EXACTGINI_DATA to a folder with the publishers' files")
    return Path(folder)


@pytest.fixture
def compile_tex(tmp_path):
    if not shutil.which("pdflatex"):
        assert not os.environ.get("EXACTGINI_REQUIRE_TEX"), "pdflatex is required"
        pytest.skip("pdflatex is not installed")

    def run(source):
        """The number of pages, on the narrow line of the standard article class."""
        source = source.replace("\\usepackage[margin=1in]{geometry}\n", "")
        (tmp_path / "page.tex").write_text(source, "utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
        assert done.returncode == 0, done.stdout[-1500:]
        assert not re.findall("Overfull.*", done.stdout)
        return int(re.search(r"\((\d+) pages?", done.stdout)[1])

    return run


@pytest.fixture(scope="session")
def installed():
    if not shutil.which("coqc") and not os.environ.get("EXACTGINI_REQUIRE_COQ"):
        pytest.skip("Coq is not installed")


@pytest.fixture(scope="session")
def compiled(installed, tmp_path_factory):
    """A folder with the compiled sources. This also reads Print Assumptions for each theorem."""
    folder = tmp_path_factory.mktemp("coq")
    assert coq.compile_in(folder).problem is None
    return folder
