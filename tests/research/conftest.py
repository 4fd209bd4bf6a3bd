import os
import shutil

import pytest

from exactgini.research import coq
from exactgini.research.statements import question, verifying


@pytest.fixture(autouse=True)
def fewer_tables(monkeypatch, request):
    if "whole_time" not in request.fixturenames:
        monkeypatch.setattr(verifying, "cycle", iter)
    monkeypatch.setattr(question, "SMALL_SIZE", 7)
    monkeypatch.setattr(question, "ROUNDS", 4)


@pytest.fixture
def whole_time():
    """Lets a function that has no formula use all of its seconds."""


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
