"""The manual, the scripts and the notebooks are executed, and must show what they print."""

import re
import runpy
import shutil

import nbformat
import pytest
from markdown_examples import BLOCK, PUBLISHED, commands, run_command, run_python
from nbclient import NotebookClient
from support import ROOT

import exactgini as eg
from exactgini import limits

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def by_name(paths):
    return pytest.mark.parametrize(
        "path", list(paths), ids=lambda path: str(path.relative_to(ROOT))
    )


@by_name(page for page in PAGES if BLOCK.search(page.read_text("utf-8")))
def test_examples(path, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    names = {}
    blocks = BLOCK.findall(path.read_text("utf-8"))
    for kind, block in sorted(blocks, key=lambda pair: bool(PUBLISHED.search(pair[1]))):
        for file in PUBLISHED.findall(block):
            shutil.copyfile(request.getfixturevalue("published") / file, file)
        if kind == "pycon":
            assert run_python(block, names)
        else:
            for command, shown in commands(block):
                assert run_command(command, shown) == shown


@by_name(PAGES)
def test_links(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", path.read_text("utf-8")):
        linked = path.parent / target
        assert linked.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.read_text(
            "utf-8"
        ).lower().replace(",", "")


def test_each_public_name_and_limit_is_documented():
    api, notation, sizes = (
        (ROOT / "docs" / f"{x}.md").read_text("utf-8")
        for x in ("api", "reference/notation", "reference/limits")
    )
    assert [name for name in eg.__all__ if f"`{name}" not in api] == []
    assert [name for name in eg.quantities.__all__ if f"`q.{name}(" not in notation] == []
    counts = [x for name, x in vars(limits).items() if name.isupper() and x % 2**20]
    assert [x for x in counts if f"{x:,}" not in sizes] == []


@by_name(sorted(ROOT.glob("paper_examples/*.py")))
def test_the_scripts_latex_is_current(path, tmp_path):
    assert not re.search(r"exactgini\.|eg\._", path.read_text("utf-8"))
    runpy.run_path(shutil.copy(path, tmp_path))
    written = (tmp_path / path.name).with_suffix(".tex")
    assert written.read_text("utf-8") == path.with_suffix(".tex").read_text("utf-8")


def shown(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [x["data"].get("text/markdown", sorted(x["data"])) for x in outputs if "data" in x]


@by_name(sorted(ROOT.glob("notebooks/*.ipynb")))
@pytest.mark.slow
def test_notebooks_run_and_their_outputs_are_current(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    saved = shown(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert saved
    assert shown(notebook) == saved
