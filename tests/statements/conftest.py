import pytest

from exactgini.statements import question, verifying


@pytest.fixture(autouse=True)
def fewer_tables(monkeypatch, request):
    if "whole_time" not in request.fixturenames:
        monkeypatch.setattr(verifying, "cycle", iter)
    monkeypatch.setattr(question, "SMALL_SIZE", 7)
    monkeypatch.setattr(question, "ROUNDS", 4)


@pytest.fixture
def whole_time():
    """Lets a function that has no formula use all of its seconds."""
