"""Runs the examples of a Markdown page: console blocks in a shell, and pycon blocks as doctests."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```$", re.M | re.S)
PUBLISHED = re.compile(r"\b(?:pip|us|gpinter|india|acs|eurostat|fed|wid)_\w+\.(?:[ct]sv|xlsx?)\b")


def commands(block):
    """Each command with the output that the page shows."""
    return [part.partition("\n")[::2] for part in re.split(r"^\$ ", block, flags=re.M)[1:]]


def run_command(command, shown):
    """``cat FILE`` creates the file. Standard error counts where the page shows a message."""
    if command.startswith("cat "):
        Path(command[4:]).write_text(shown, "utf-8")
    program = f'exactgini() {{ {shlex.quote(sys.executable)} -m exactgini "$@"; }}; '
    if re.search("^(note|warning|error): ", shown, re.M):
        program += "exec 2>&1; "
    environment = os.environ | {"PYTHONUTF8": "1", "COLUMNS": "100"}
    done = subprocess.run(
        ["bash", "-c", program + command], capture_output=True, encoding="utf-8", env=environment
    )
    assert bool(done.returncode) == ("error: " in shown), done.stderr
    return done.stdout


def run_python(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test, clear_globs=False)
    names.update(test.globs)
    return attempted > 0 and not failed
