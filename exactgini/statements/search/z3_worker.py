"""This module decides one problem of nonlinear arithmetic. It is a process of its own, and may be
killed.

It reads SMT-LIB, and writes "unsat", "unknown", or "sat" and then each unknown with a rational.
"""

import sys

import z3

_DIGITS = 20


def main(seed: int, milliseconds: int) -> None:
    """Solve the problem on standard input, and print the answer with any solution."""
    z3.set_param("nlsat.seed", seed, "nlsat.shuffle_vars", seed > 1)
    solver = z3.SimpleSolver() if seed == 1 else z3.Tactic("qfnra-nlsat").solver()
    solver.set("timeout", milliseconds)
    solver.from_string(sys.stdin.read())
    print(answer := solver.check())
    if answer == z3.sat:
        model = solver.model()
        for unknown in model:
            value = model[unknown]
            if z3.is_algebraic_value(value):
                value = value.approx(_DIGITS)
            if z3.is_rational_value(value):
                print(unknown.name(), value.as_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
