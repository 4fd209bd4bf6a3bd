"""The two ways in which z3 is asked. Each call has a context of its own, so threads are safe."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import z3

from ....arithmetic import Number
from ....arithmetic.working import fraction


class Answer(NamedTuple):
    """``result`` is "sat" with a ``model``, "unsat" with the ``used`` facts, or "unknown"."""

    result: str
    model: dict[str, Number]
    used: Sequence[int] = ()


def number(x: Any) -> str:
    text = f"(/ {abs(x.numerator)} {x.denominator})"
    return f"(- {text})" if x < 0 else text


def _milliseconds(seconds: float) -> int:
    return min(max(int(1000 * seconds), 1), 2**31 - 1)


def linear(problem: str, facts: Sequence[str], seconds: float) -> Answer:
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    solver.set("timeout", _milliseconds(seconds))
    switches = (f"(declare-const f{i} Bool) (assert (=> f{i} {x}))" for i, x in enumerate(facts))
    solver.from_string("\n".join([problem, *switches]))
    result = str(solver.check(*(z3.Bool(f"f{i}", context) for i in range(len(facts)))))
    if result == "unsat":
        return Answer(result, {}, sorted(int(str(x)[1:]) for x in solver.unsat_core()))
    if result == "unknown":
        return Answer(result, {})
    model = solver.model()
    numbers = (x for x in model if z3.is_rational_value(model[x]))
    return Answer(result, {x.name(): fraction(model[x].as_string()) for x in numbers})


def nonlinear(problem: str, seed: int, seconds: float) -> Answer:
    """z3 does not always keep to its own time limit here, so its process is ended."""
    worker = Path(__file__).with_name("z3_worker.py")
    command = [sys.executable, "-P", str(worker), str(seed), str(_milliseconds(seconds))]
    try:
        done = subprocess.run(
            command, input=problem, capture_output=True, text=True, timeout=seconds, check=True
        )
    except subprocess.SubprocessError:
        return Answer("unknown", {})
    result, *lines = done.stdout.splitlines()
    return Answer(result, {name: fraction(value) for name, value in map(str.split, lines)})
