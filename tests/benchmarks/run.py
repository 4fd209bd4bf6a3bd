"""Measure exactgini against floating-point solvers: python tests/benchmarks/run.py

Every comparison is a ratio within this one run. Set EXACTGINI_DATA to a folder that holds
pip_2023_download.csv to time the World Bank file too. --largest N stops at N groups.
"""

import argparse
import os
import platform
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from itertools import accumulate
from pathlib import Path

import exactgini as eg

SIZES = (10, 100, 1_000, 100_000, 1_000_000)
GROWTH = (10_000, 100_000, 1_000_000)
KINDS = ("integers", "smooth", "decimals")
EDGES = ",".join(str(1000 * x) for x in (*range(10, 55, 5), 60, 75, 100, 125, 150, 200))
EXACTGINI = [sys.executable, "-m", "exactgini"]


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


def in_turns(runs, rounds, budget=0.1):
    """Each call's least time, and its answer.

    They take turns, so that a change in the machine's speed falls on all alike.
    """
    best = [(float("inf"), None)] * len(runs)
    for _ in range(rounds):
        for i, run in enumerate(runs):
            end = time.perf_counter() + budget
            while (start := time.perf_counter()) < end:
                answer = run()
                best[i] = min(best[i][0], time.perf_counter() - start), answer
    return best


def table(header, rows):
    for row in (header, ["---"] * len(header)):
        print("| " + " | ".join(row) + " |")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
    print(flush=True)


def seconds(t):
    return f"{t * 1e6:.0f} µs" if t < 1e-3 else f"{t * 1e3:.3g} ms" if t < 1 else f"{t:.3g} s"


def against_floats(largest):
    from float_solvers import clarabel_solver, lbfgs_solver

    for kind in KINDS:
        for n in (size for size in SIZES if size <= largest):
            w, m = make_table(kind, n)
            runs = [partial(solve_exactly, w, m), clarabel_solver(w, m)]
            runs += [lbfgs_solver(w, m)] if n <= 1_000 else []
            (ours, _), *others = in_turns(runs, 9 if n <= 1_000 else 3)
            delta = float(eg.bounds(eg.GroupedData.from_means(w, m)).delta)
            row = [kind, f"{n:,}", seconds(ours)]
            for theirs, value in others:
                row += [f"{theirs / ours:.1f}×", f"{abs(value - delta) / delta:.0e}"]
            row += [""] * (8 - len(row))
            if n <= 100:
                recursive = partial(eg.bounds, eg.GroupedData.from_means(w, m), "recursive")
                row[-1] = f"{in_turns([recursive], 1)[0][0] / ours:,.0f}×"
            yield row


def peak_bytes(usage):
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure_memory(kind, n):
    """Run in a process of its own, so that its peak is that of one table."""
    w, m = make_table(kind, n)
    solve_exactly(w, m)
    peak = peak_bytes(resource.getrusage(resource.RUSAGE_SELF))
    tracemalloc.start()
    solve_exactly(w, m)
    print(tracemalloc.get_traced_memory()[1], peak)


def with_ratios(values, show):
    return [show(x) + (f" ({x / values[i - 1]:.1f}×)" if i else "") for i, x in enumerate(values)]


def megabytes(size):
    return f"{size / 1e6:.3g} MB" if size < 1e9 else f"{size / 1e9:.3g} GB"


def growth(largest):
    sizes = [n for n in GROWTH if n <= largest]
    # First, while this process is small: a child inherits its parent's peak memory.
    memory = {
        (kind, n): subprocess.check_output(
            [sys.executable, __file__, "--memory", kind, str(n)]
        ).split()
        for kind in KINDS
        for n in sizes
    }
    for kind in KINDS:
        tables = [make_table(kind, n) for n in sizes]
        solved = in_turns([partial(solve_exactly, *table) for table in tables], 4, budget=1)
        texts = [eg.to_json(eg.bounds(eg.GroupedData.from_means(*table))) for table in tables]
        del tables
        checks = [lambda text=text: len(eg.from_json(text)) for text in texts]
        yield from zip(
            [kind] * len(sizes),
            [f"{n:,}" for n in sizes],
            with_ratios([t for t, _ in solved], seconds),
            with_ratios([int(memory[kind, n][0]) for n in sizes], megabytes),
            [megabytes(int(memory[kind, n][1])) for n in sizes],
            [f"{len(str(upper)):,}" for _, (_, upper) in solved],
            with_ratios([t for t, _ in in_turns(checks, 2, budget=1)], seconds),
        )


def start_up():
    bounds = [*EXACTGINI, "bounds"]
    commands = {
        'python -c "import sympy"': [sys.executable, "-c", "import sympy"],
        "exactgini bounds --example china-urban": [*bounds, "--example", "china-urban"],
    }
    world_bank = Path(os.environ.get("EXACTGINI_DATA", "")) / "pip_2023_download.csv"
    if world_bank.exists():
        commands["exactgini bounds pip_2023_download.csv"] = [*bounds, str(world_bank)]
    # An installed package has its bytecode, as sympy does.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    run = partial(subprocess.run, capture_output=True, env=environment)
    times = [t for t, _ in in_turns([partial(run, c) for c in commands.values()], 9)]
    for name, t in zip(commands, times):
        yield [f"`{name}`", seconds(t), f"{t / times[0]:.2f}"]


_WIDTH = "lambda t: t.upper - t.lower"
_WAITS = {
    "a statement on deciles": "eg.verify_statement(lambda t: 9 * t.upper <= 10 * t.lower, "
    "population=[1] * 10)",
    "a supremum on three given sizes": f"eg.supremum({_WIDTH}, population=[5, 4, 1])",
    "a statement on 1 to 4 groups": "eg.verify_statement(lambda t: t.upper - t.lower <= max(t.h))",
    "the closed form for 4 groups": "str(eg.bounds(eg.GroupedData.symbolic(4)))",
    "`failure_range` for Mehran on 4 groups": "eg.failure_range('mehran', "
    "eg.GroupedData.symbolic(4))",
    "the closed form for deciles": "import sympy; "
    "str(eg.bounds(eg.GroupedData.from_means([1] * 10, sympy.symbols('m1:11'))))",
}


def write_parts(path, count):
    rng = random.Random(count)
    with open(path, "w") as file:
        print("part,people", *(f"decile{i}" for i in range(1, 11)), sep=",", file=file)
        for i in range(count):
            means = accumulate(rng.uniform(0.1, 9) for _ in range(10))
            print(f"P{i}", rng.randint(10**5, 10**9), *means, sep=",", file=file)


def waits():
    """Each is a new process, so it includes the imports."""
    python = [sys.executable, "-c"]
    commands = {'`python -c "import sympy"`': [*python, "import sympy"]}
    commands |= {name: [*python, f"import exactgini as eg; {x}"] for name, x in _WAITS.items()}
    commands |= commands_of("verify")
    if shutil.which("coqc") or shutil.which("rocq"):
        commands |= commands_of("verify --coq")
    with tempfile.TemporaryDirectory() as folder:
        for count in (166, 1660):
            write_parts(Path(folder, f"{count}.csv"), count)
            commands |= commands_of(
                f"pool {count}.csv --mean decile* --population none --size people "
                "--measure headcount=9 --measure quantile=0.5 --measure top=10%"
            )
        return [row[:3] for row in compared(measured(commands, folder, 1))]


def write_files_to_refuse(folder, size=4_900_000):
    """Files of so many bytes that hold no table, and the largest refused file of the samples."""
    rng = random.Random(1)
    groups = ["Bottom 10%", "Middle 40%", "Top 10%", "Top 1%"]
    kinds = {
        "narrow": ("id,mean,score", lambda i: [i, rng.randint(1, 99), rng.random()]),
        "wide": (
            ",".join(f"x{j}" for j in range(300)),
            lambda i: [rng.randint(0, 9999) for _ in range(300)],
        ),
        "labelled": (
            "place,year,group,income,value",
            lambda i: [f"P{i // 50}", 1900 + i % 50, rng.choice(groups), i % 977, rng.random()],
        ),
        "unsorted": ("q1,q2,q3", lambda i: [5, 1, 7]),
        "long": ("id,quintile,mean", lambda i: [i // 5, i % 5 + 1, "51738"[i % 5]]),
        "names": ("a,b", lambda i: [f"w{i}", f"Q{i}"]),
        "gappy": (
            "state,year," + ",".join(f"top_{j}%_share" for j in range(1, 40)),
            lambda i: (
                [f"S{i // 99}", 1900 + i % 99]
                + [rng.randint(1, 99) if i // 99 % 39 == j else "" for j in range(39)]
            ),
        ),
    }
    for name, (header, row) in kinds.items():
        with open(Path(folder, f"{name}.csv"), "w") as file:
            written, i = file.write(header + "\n"), 0
            while written < size:
                written, i = written + file.write(",".join(map(str, row(i))) + "\n"), i + 1
    sample = Path(os.environ.get("EXACTGINI_DATA", ""), "wid_by_owid.csv")
    if sample.exists():
        shutil.copy(sample, folder)


def refusals():
    with tempfile.TemporaryDirectory() as folder:
        write_files_to_refuse(folder)
        commands = {'`python -c "import sympy"`': [sys.executable, "-c", "import sympy"]}
        commands |= commands_of(*(f"bounds {x}" for x in sorted(os.listdir(folder))))
        return [row[:3] for row in compared(measured(commands, folder, 2, may_fail=True))]


def measured(commands, folder, rounds, may_fail=False):
    """Each command's least time and its peak memory. They take turns."""
    found = dict.fromkeys(commands, (float("inf"), 0))
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    for name, command in list(commands.items()) * rounds:
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=folder, env=environment, **quiet) as child:
            _, status, usage = os.wait4(child.pid, 0)
        if status and not may_fail:
            sys.exit(f"{name} failed")
        found[name] = min(found[name][0], time.perf_counter() - start), peak_bytes(usage)
    return found


def commands_of(*texts):
    return {f"`{x.replace(EDGES, '…')}`": [*EXACTGINI, *x.split()] for x in texts}


def compared(found):
    first, _ = next(iter(found.values()))
    for name, (took, peak) in found.items():
        yield [name, seconds(took), f"{took / first:.2f}", megabytes(peak) if peak else ""]


def write_panels(folder, n):
    rng, ends = random.Random(n), [0, *map(int, EDGES.split(",")), 500_000]
    for name, rows in (("panel.csv", n), ("tenfold.csv", 10 * n)):
        with open(folder / name, "w") as file:
            print("tract", *(f"decile{i}" for i in range(1, 11)), sep=",", file=file)
            for i in range(rows):
                means = accumulate(rng.randint(1_000, 20_000) for _ in range(10))
                print(f"T{i}", *means, sep=",", file=file)
    with open(folder / "counts.csv", "w") as file:
        print("tract", *(f"n{i}" for i in range(1, 17)), "mean", sep=",", file=file)
        for i in range(n):
            counts = [rng.randint(1, 300) for _ in range(16)]
            income = sum(x * (a + b) for x, a, b in zip(counts, ends, ends[1:]))
            print(f"T{i}", *counts, income // (2 * sum(counts)), sep=",", file=file)


def from_files(n):
    """A panel of n/20 tables against a script, and one table of n groups against its solve."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_panels(folder, n // 20)
        script = [sys.executable, Path(__file__).resolve().with_name("panel_script.py")]
        commands = {"pandas and Clarabel": [*script, "panel.csv", "out.csv"]} | commands_of(
            "bounds panel.csv -o out.csv",
            f"bounds counts.csv --population n* --edge {EDGES} -o out.csv",
            "bounds panel.csv -o panel.json",
            "check panel.json",
            "bounds tenfold.csv -o out.csv",
            "bounds tenfold.csv -o tenfold.json",
        )
        table(
            [f"{n // 20:,} tables", "time", "ratio", "memory"],
            compared(measured(commands, folder, 3)),
        )
        with open(folder / "table.csv", "w") as file:
            file.write("population,mean\n")
            file.writelines(f"{w},{m}\n" for w, m in zip(*make_table("integers", n)))
        commands = commands_of(
            "bounds table.csv", "bounds table.csv -o table.json", "check table.json"
        )
        found = measured(commands, folder, 2)
    ((took, _),) = in_turns([partial(solve_exactly, *make_table("integers", n))], 3)
    found = {"from lists": (took, 0)} | found
    table([f"{n:,} groups", "time", "ratio", "memory"], compared(found))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", type=int, default=SIZES[-1])
    parser.add_argument("--memory", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--file", type=int, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.file:
        from_files(arguments.file)
        return
    if arguments.memory:
        measure_memory(arguments.memory[0], int(arguments.memory[1]))
        return
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    table(
        ["table", "groups", "solve", "allocated", "process", "characters", "check"],
        growth(arguments.largest),
    )
    # From a new process, since the commands would inherit the peak memory of this one.
    subprocess.run([sys.executable, __file__, "--file", str(arguments.largest)], check=True)
    table(["command", "time", "over the import"], start_up())
    table(["task", "time", "over the import"], waits())
    table(["refusal", "time", "over the import"], refusals())
    table(
        ["table", "groups", "exactgini", "Clarabel", "error", "L-BFGS-B", "error", "recursive"],
        against_floats(arguments.largest),
    )


if __name__ == "__main__":
    main()
