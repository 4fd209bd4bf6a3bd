"""Runs a script of ours in a process of its own, which can be ended when it takes too much."""

import os
import subprocess
import sys
from pathlib import Path

from .errors import ExactGiniError


class WorkerError(ExactGiniError):
    """The second process failed for a reason that has nothing to do with its input."""


def run(script: Path, arguments: list[object], given: bytes, seconds: float) -> bytes | None:
    """What the script prints, or None if it ran out of time or memory.

    It finds the same packages as this process does, also those from ``sys.path.insert``.
    """
    command = [sys.executable or "", "-P", str(script), *map(str, arguments)]
    paths = os.pathsep.join(os.path.abspath(x) for x in sys.path)
    try:
        done = subprocess.run(
            command,
            input=given,
            capture_output=True,
            timeout=seconds,
            env=os.environ | {"PYTHONPATH": paths},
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
