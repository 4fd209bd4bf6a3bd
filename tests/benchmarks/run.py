"""Measure exactgini against floating-point solvers: python tests/benchmarks/run.py

Every comparison is a ratio within this one run. Set EXACTGINI_DATA to a folder that holds
pip_2023_download.csv to time the World Bank file too. --largest N stops at N groups.
"""

import argparse
import os
import platform
import random
import subprocess
import sys
import time
from functools import partial
from itertools import accumulate
from pathlib import Path

import exactgini as eg

SIZES = (10, 100, 1_000, 100_000, 1_000_000)
GROWTH = (10_000, 100_000, 1_000_000)
KINDS = ("integers", "smooth", "decimals")


def make_table(kind, n):
    rng = random.Random(n)
    if kind == "smooth":
        return [1] * n, [1000 + i * i for i in range(1, n + 1)]
    if kind == "integers":
        gaps = [rng.randint(1, 2000) for _ in range(n)]
        return [rng.randint(500, 1500) for _ in range(n)], list(accumulate(gaps))
    means = sorted(rng.uniform(1, 1000) for _ in range(n))
    return [rng.uniform(0.5, 1.5) for _ in range(n)], means


def solve_exactly(population, means):
    result = eg.bounds(eg.GroupedData.from_means(population, means))
    return result.lower, result.upper


def best_time(run, budget=1.0, least=3):
    """The least time of repeated calls, and the last answer."""
    times = []
    while len(times) < least or sum(times) < budget:
        start = time.perf_counter()
        answer = run()
        times.append(time.perf_counter() - start)
    return min(times), answer


def table(header, rows):
    for row in (header, ["---"] * len(header)):
        print("| " + " | ".join(row) + " |")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


def seconds(t):
    return f"{t * 1e6:.0f} µs" if t < 1e-3 else f"{t * 1e3:.3g} ms" if t < 1 else f"{t:.3g} s"


def against_floats(largest):
    from float_solvers import clarabel_solver, lbfgs_solver

    for kind in KINDS:
        for n in (size for size in SIZES if size <= largest):
            w, m = make_table(kind, n)
            runs = [partial(solve_exactly, w, m), clarabel_solver(w, m)]
            runs += [lbfgs_solver(w, m)] if n <= 1_000 else []
            # In turns, so that a change in the machine's speed falls on all alike.
            rounds = [
                [best_time(run, 0.1, 1) for run in runs] for _ in range(9 if n <= 1_000 else 3)
            ]
            (ours, (lower, upper)), *others = (min(column) for column in zip(*rounds))
            delta = float(upper) - float(lower)
            row = [kind, f"{n:,}", seconds(ours)]
            for theirs, value in others:
                row += [f"{theirs / ours:.1f}×", f"{abs(value - delta) / delta:.0e}"]
            row += [""] * (7 - len(row))
            data = eg.GroupedData.from_means(w, m) if n <= 100 else None
            slow = data and best_time(lambda data=data: eg.bounds(data, "recursive"), least=1)[0]
            yield [*row, f"{slow / ours:,.0f}×" if slow else ""]


def measure_alone(kind, n):
    """Run in a process of its own, so that its peak memory is that of one table."""
    import resource

    def peak():
        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit

    before = peak()
    w, m = make_table(kind, n)
    solve, _ = best_time(lambda: solve_exactly(w, m), budget=2)
    added, whole = peak() - before, peak()
    result = eg.bounds(eg.GroupedData.from_means(w, m))
    digits = len(str(result.upper))
    save, text = best_time(lambda: eg.to_json(result), budget=0, least=1)
    check, _ = best_time(lambda: eg.from_json(text), least=1)
    print(solve, added, check, whole, save, digits)


def growth(largest):
    for kind in KINDS:
        last = None
        for n in (size for size in GROWTH if size <= largest):
            command = [sys.executable, __file__, "--alone", kind, str(n)]
            now = [float(x) for x in subprocess.check_output(command).split()]
            ratios = [f" ({a / b:.1f}×)" for a, b in zip(now, last)] if last else [""] * 3
            solve, added, check, whole, save, digits = last = now
            yield [
                kind,
                f"{n:,}",
                seconds(solve) + ratios[0],
                f"{added / 1e6:.1f} MB" + ratios[1],
                f"{whole / 1e6:.0f} MB",
                f"{digits:,.0f}",
                seconds(save),
                seconds(check) + ratios[2],
            ]


def start_up():
    bounds = [sys.executable, "-m", "exactgini", "bounds"]
    commands = {
        'python -c "import sympy"': [sys.executable, "-c", "import sympy"],
        "exactgini bounds --example china-urban": [*bounds, "--example", "china-urban"],
    }
    world_bank = Path(os.environ.get("EXACTGINI_DATA", "")) / "pip_2023_download.csv"
    if world_bank.exists():
        commands["exactgini bounds pip_2023_download.csv"] = [*bounds, str(world_bank)]
    times = {
        name: best_time(lambda c=command: subprocess.run(c, capture_output=True), least=9)[0]
        for name, command in commands.items()
    }
    for name, t in times.items():
        yield [f"`{name}`", seconds(t), f"{t / next(iter(times.values())):.2f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", type=int, default=SIZES[-1])
    parser.add_argument("--alone", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.alone:
        measure_alone(arguments.alone[0], int(arguments.alone[1]))
        return
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    # First, while this process is small: a child inherits its parent's peak memory.
    table(
        ["table", "groups", "solve", "memory added", "peak", "characters", "save", "check"],
        growth(arguments.largest),
    )
    table(["command", "time", "over the import"], start_up())
    table(
        ["table", "groups", "exactgini", "Clarabel", "error", "L-BFGS-B", "error", "recursive"],
        against_floats(arguments.largest),
    )


if __name__ == "__main__":
    main()
