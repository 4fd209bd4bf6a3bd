"""Seeded statements as Python text, and their answers on tables without the library's own judge."""

from itertools import accumulate, product
from types import SimpleNamespace

import sympy as sp
from sympy import Rational as R

import exactgini as eg
from exactgini import quantities as q

D = sp.Symbol("d", real=True)
AMOUNTS = ["R(1, 4)", "R(1, 2)", "1"]
SYMBOL_VALUES = [R(0), R(1, 2), R(-1), R(1)]
LEAVES = [
    *("t.beta[1]", "t.beta[1]", "t.beta[-1]", "t.beta[2]", "t.h[1]", "t.L[1]", "t.lower"),
    *("t.upper", "t.slopes[1]", "t.delta", "t.B[1]", "t.beta[2] - t.beta[1]", "d"),
]


def value(random, depth=2):
    """The text of a number. Its divisors and radicands change sign on small tables."""
    if not depth or random.random() < 0.2:
        leaf = random.choice(LEAVES)
        return f"({leaf} - {random.choice(AMOUNTS)})" if random.random() < 0.4 else f"({leaf})"
    if random.random() < 0.25:
        return f"eg.bounds({table(random)}).{random.choice(['lower', 'upper'])}"
    a, b = value(random, depth - 1), value(random, depth - 1)
    simple = value(random, 0)
    return random.choice(
        [
            *(f"({a} {sign} {b})" for sign in "+-*//"),
            f"sp.sqrt({simple})",
            f"(sp.sqrt({simple}) * {b})",
            f"sp.Max({a}, {b})",
            f"abs({a})",
            f"{a} ** {random.choice([2, -1])}",
            f"sp.Piecewise(({a}, {simple} > 0), ({b}, True))",
            f"q.delta(t.data, [*list(t.slopes)[:-1], {simple} + 1])",
            f"eg.apply_rule('{random.choice(['mehran', 'silber', 'mehran-equal'])}', t.data).delta",
        ]
    )


def table(random):
    """The text of a second table, which may have debts, empty groups, a cap and edges."""
    amount = random.choice([*AMOUNTS, "t.beta[-1] / 3", "d"])
    sizes = random.choice(
        ["t.h", "t.h", "t.h", "[0, *list(t.h)[1:]]", "[t.h[1] - R(1, 4), *list(t.h)[1:]]"]
    )
    means = random.choice(
        [
            "t.beta",
            f"[b - {amount} for b in t.beta]",
            f"[b - {amount} for b in t.beta]",
            f"[(t.beta[1] - {amount}) * b for b in t.beta]",
            f"[t.beta[1] + {amount}, *list(t.beta)[1:]]",
            "[b / t.beta[1] for b in t.beta]",
        ]
    )
    known = [
        random.choice(["", "floor=None", "floor=None", "floor=-1", "floor=-1", "floor=R(1, 4)"]),
        random.choice(["", "", "", "cap=2", "cap=2 * t.beta[-1]"]),
        random.choice(["", "", "", "", "edges={1: 1}", "edges={'1': t.beta[2]}", "edges={2: 3}"]),
    ]
    if random.random() < 0.2:
        shares = f"[h * b for h, b in zip(t.h, {means})]"
        known.append(random.choice(["mean=2", "mean=t.beta[1]", ""]))
        return f"G.from_shares({', '.join(filter(None, [sizes, shares, *known]))})"
    return f"G.from_means({', '.join(filter(None, [sizes, means, *known]))})"


def relation(random, depth=1):
    if depth and random.random() < 0.5:
        a, b, c = (relation(random, depth - 1) for _ in range(3))
        forms = f"({a} if {b} else {c})", f"({a} or {b})", f"({a} and {b})"
        unused = f"({value(random, 1)}, {a})[1]"
        return random.choice([*forms, unused, f"sp.Implies({a}, {b})", f"sp.Or({a}, sp.Not({b}))"])
    a, b = value(random, random.choice([1, 1, 2])), random.choice([value(random, 0), *AMOUNTS])
    return random.choice(
        [*(f"({a} {sign} {b})" for sign in ("<=", "<", ">=", "<=", "!=")), f"sp.Eq({a}, {b})"]
    )


def function(text, d=D):
    names = {"sp": sp, "R": R, "eg": eg, "q": q, "G": eg.GroupedData, "d": d}
    return eval(f"lambda t: {text}", names)


def tables(groups, population):
    """Tables on both sides of each amount above and on it, with ties and with no income."""
    sizes = [population] if population else [[x, 4 - x, 4][:groups] for x in (1, 2, 3)]
    steps = [x for x in product([0, 1, 2, 3, 7][: 7 - groups], repeat=groups) if any(x)]
    return [eg.GroupedData.from_means(x, list(accumulate(y))) for x in sizes for y in steps]


def quantities(data, slopes):
    """What a statement is given, built from the public functions alone."""
    shares = [R(b - a) for a, b in zip(data.p, list(data.p)[1:])]
    own = eg.GroupedData.from_means(shares, data.beta)

    def row(values, first=1):
        return type(data.beta)("", first, map(sp.sympify, values))

    return SimpleNamespace(
        data=own,
        h=row(shares),
        beta=row(own.beta),
        L=row(own.L, 0),
        B=row(q.B(own)),
        slopes=row(slopes),
        lower=R(q.lower(own)),
        upper=R(eg.bounds(own).upper),
        delta=R(q.delta(own, slopes)),
    )


def answer(text, t, d):
    """What the statement gives with a number for its symbol; None if it raises an error."""
    try:
        found = function(text, d)(t)
        return (
            bool(found)
            if isinstance(found, bool | sp.logic.boolalg.Boolean) and not isinstance(found, sp.Expr)
            else sp.sympify(found)
        )
    except (ArithmeticError, TypeError, ValueError, eg.ExactGiniError):
        return None
