"""Coq accepts the sharp bounds for 100 equal groups, and refuses a stronger one.

This takes minutes, so .ci/run calls it, and pytest does not.
"""

import subprocess
from fractions import Fraction
from pathlib import Path

import exactgini as eg


def statement(t):
    return [t.upper - t.lower <= Fraction(1, 100), t.upper <= t.lower * 100 / 99]


if __name__ == "__main__":
    text = eg.to_coq(eg.verify_statement(statement, population=[1] * 100))
    Path("right.v").write_text(text, "utf-8")
    Path("wrong.v").write_text(text.replace("<= 1 / 100", "<= 1 / 101"), "utf-8")
    runs = [
        subprocess.Popen(["coqc", "right.v"]),
        subprocess.Popen(["coqc", "wrong.v"], stderr=subprocess.DEVNULL),
    ]
    assert [run.wait() for run in runs] == [0, 1]
