"""The formal proofs, and compiling them. Statements.v has all that a reader must trust."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from ...errors import NotApplicableError

FOLDER = Path(__file__).parent
STANDARD_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
        "Classical_Prop.classic",
        "ClassicalEpsilon.constructive_indefinite_description",
    }
)
"""The axioms of Coq's own real numbers, the excluded middle, and choice."""
_OURS = re.compile(r"^From ExactGini Require Import (.*)\.\n", re.M)
_SECONDS = 600
_MOST_AT_ONCE = 4
"""Each takes about 500 MB."""


class Compiled(NamedTuple):
    """``problem`` is None if Coq accepted every theorem, on standard axioms alone."""

    version: str
    problem: str | None


def source(name: str) -> str:
    return (FOLDER / f"{name}.v").read_text("utf-8")


def theorems() -> list[str]:
    return re.findall(r"^Definition (\w+)_statement\b", source("Statements"), re.M)


def statement(name: str) -> str:
    """The definition of a theorem's statement, as it stands in Statements.v."""
    found = re.search(rf"^Definition {name}_statement\b.*?\.$", source("Statements"), re.M | re.S)
    assert found, "each claim names a statement"
    return found[0]


def _needs(*names: str) -> dict[str, list[str]]:
    """These files and all that they need, each with the files that it imports."""
    needs: dict[str, list[str]] = {}
    waiting = list(names)
    for name in waiting:
        if name not in needs:
            needs[name] = " ".join(_OURS.findall(source(name))).split()
            waiting += needs[name]
    return needs


def in_order(*names: str) -> list[str]:
    return list(TopologicalSorter(_needs(*names)).static_order())


def compiler() -> list[str]:
    """The command that compiles. From version 9 Coq is called Rocq, and may lack coqc."""
    if shutil.which("coqc"):
        return ["coqc"]
    if shutil.which("rocq"):
        return ["rocq", "compile"]
    raise NotApplicableError(
        "Coq is not installed: neither coqc nor rocq is on the PATH. On Debian or Ubuntu run "
        "apt-get install coq; elsewhere use opam or the Rocq Platform."
    )


def _compile_side_by_side(folder: Path, *names: str) -> None:
    order = TopologicalSorter(_needs(*names))
    order.prepare()
    running: dict[Future[str], str] = {}
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE)) as pool:
        while order.is_active():
            for name in order.get_ready():
                running[pool.submit(compile_text, folder, name, source(name))] = name
            for finished in wait(running, return_when=FIRST_COMPLETED).done:
                finished.result()
                order.done(running.pop(finished))


def checker_source() -> str:
    """The definitions, and the checker with its proof, as one text that needs only Coq."""
    return _as_one(source(x).partition("(** ** What holds for any")[0] for x in in_order("Checker"))


def whole_source(name: str) -> str:
    """A file after all those that it needs, as one text that needs only Coq."""
    return _as_one(map(source, in_order(name)))


def _as_one(texts: Iterable[str]) -> str:
    first, *rest = (_OURS.sub("", text).strip() for text in texts)
    return "\n\n".join([first[first.index("From Coq") :], "(** * The proofs *)", *rest])


def compile_all() -> Compiled:
    """Compile the sources in a scratch folder."""
    with tempfile.TemporaryDirectory(prefix="exactgini-") as scratch:
        return compile_in(Path(scratch))


def compile_in(folder: Path) -> Compiled:
    """Compile all proofs in a folder, and check which axioms they rest on."""
    version = "of unknown version"
    try:
        version = _coqc(folder, "--print-version").partition(" ")[0].strip()
        _compile_side_by_side(folder, "Theorems", "Checker", "EveryK")
        proofs = [f"({name} : {name}_statement)" for name in theorems()]
        others = foreign_axioms(folder, [*proofs, "accepted_bounds_are_optimal"])
    except subprocess.CalledProcessError as error:
        return Compiled(version, " ".join(error.stdout.split())[:400] or "coqc failed")
    except (OSError, subprocess.TimeoutExpired) as error:
        return Compiled(version, str(error))
    return Compiled(version, f"the proofs assume {', '.join(others)}" if others else None)


def foreign_axioms(folder: Path, proofs: Iterable[str]) -> list[str]:
    """What ``Print Assumptions`` lists for these terms, beyond the standard library's axioms."""
    listing = compile_text(
        folder,
        "Assumptions",
        "From ExactGini Require Statements Theorems Checker.\n"
        "Module Proofs. Import Statements Theorems Checker.\n"
        f"Definition all := ({', '.join(proofs)}). End Proofs.\n"
        "Print Assumptions Proofs.all.\n",
    )
    if "Axioms:" not in listing:
        return ["what Coq did not list"]
    # Nothing is imported there, so each axiom is printed with its module.
    names = re.findall(r"^\S+", listing.partition("Axioms:")[2], re.M)
    return [name for name in names if name not in STANDARD_AXIOMS]


def compile_text(folder: Path, name: str, text: str) -> str:
    (folder / f"{name}.v").write_text(text, "utf-8")
    return _coqc(folder, "-q", "-Q", ".", "ExactGini", f"{name}.v")


def _coqc(folder: Path, *arguments: str) -> str:
    return subprocess.run(
        [*compiler(), *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=_SECONDS,
        check=True,
    ).stdout
