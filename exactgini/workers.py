"""Runs a script of ours in a process of its own, which can be ended when it takes too much."""

import os
import subprocess
import sys
from pathlib import Path

import gmpy2

from .errors import ExactGiniError

_START = """
import os, runpy, sys
sys.path[:] = sys.argv[1].split(os.pathsep)
del sys.argv[:2]
runpy.run_path(sys.argv[0], run_name="__main__")
"""
"""Sets the paths after Python has started, so that no sitecustomize.py in them is run."""


class WorkerError(ExactGiniError):
    """The second process failed for a reason that has nothing to do with its input."""


def _paths() -> list[str]:
    """Where to find packages. The current folder may hold a stranger's files, and is left out."""
    installed = str(Path(gmpy2.__file__).parents[1])
    paths = map(os.path.abspath, sys.path)
    return [x for x in paths if x != os.getcwd() or x == installed]


def run(script: Path, arguments: list[object], given: bytes, seconds: float) -> bytes | None:
    """What the script prints, or None if it ran out of time or memory.

    It finds the same packages as this process does, also those from ``sys.path.insert``.
    """
    command = [sys.executable or "", "-P", "-c", _START, os.pathsep.join(_paths()), str(script)]
    command += map(str, arguments)
    try:
        done = subprocess.run(
            command,
            input=given,
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return None
    except OSError as error:
        raise WorkerError(f"a second Python process could not be started ({error})") from None
    if done.returncode == 0:
        return done.stdout
    said = done.stderr.decode(errors="replace").strip()
    was_killed = not 0 < done.returncode < 256
    if was_killed or "memory" in said[-200:].lower():
        return None
    cause = said.splitlines()[-1] if said else f"exit code {done.returncode}"
    raise WorkerError(f"a second Python process failed ({cause})")
