"""Reads a printed proof as a referee would: from its text, and with the public functions."""

import re

import sympy as sp
from sympy import Rational as R

import exactgini as eg
from exactgini import quantities as q

NAME = r"(?:G[LU]~?′*|D′*\(z\)|[A-Za-zβΔ]′*\*?(?:_(?:\d+|[a-z]|\([^()]*\)))?)"
TOKEN = re.compile(rf"max|min|if|else|and|or|not|{NAME}|\d+|[⁰¹²³⁴-⁹]+|\S")
SIGNS = {"≤": "<=", "≥": ">=", "=": "==", "≠": "!=", "−": "-", "·": "*", "√": "sqrt", "‖": "abs"}
WORDS = ("if", "else", "and", "or", "not")


def python(text):
    """The text as Python, with each name looked up in ``value``."""
    found, after_a_value = [], False
    for token in TOKEN.findall(re.sub(r"\|([^|]+)\|", r"‖(\1)", text.replace(", else", " else"))):
        starts = ends = False
        if token[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹":
            code, ends = "**" + token.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")), True
        elif token in ("max", "min", "√", "‖", "("):
            code, starts = SIGNS.get(token, token), True
        elif token.isdigit():
            code, starts, ends = f"R({token})", True, True
        elif token not in WORDS and re.fullmatch(NAME, token):
            code, starts, ends = f"value[{token!r}]", True, True
        else:
            code, ends = SIGNS.get(token, token), token == ")"
        found += ["*"] * (starts and after_a_value) + [code]
        after_a_value = ends
    return " ".join(found)


def evaluated(text, values):
    text = text.replace("the condition of Theorem 3 holds", "C = 1")
    text = text.replace("the condition of Theorem 3 fails", "C = 0")
    names = {"R": R, "sqrt": sp.sqrt, "value": values}
    return eval(python(text), names)


def values_of(data, mark=""):
    """The value of each letter on a table in shares, with slopes at the middles of their ranges."""
    beta, p, result = [0, *data.beta], list(data.p), eg.bounds(data)
    middles = [(a + b) / 2 for a, b in zip(beta[1:], beta[2:])]
    rows = {"h": (1, [b - a for a, b in zip(p, p[1:])]), "β": (1, beta[1:]), "p": (0, p)}
    rows |= {"L": (0, data.L), "g": (0, [b - a for a, b in zip(beta, beta[1:])])}
    found = {f"GL{mark}": result.lower, f"GU{mark}": result.upper, f"Δ{mark}*": result.delta}
    if result.fine_upper is not None:
        silber = eg.apply_rule("silber", data)
        rows |= {"z": (1, q.z(data)), "w": (1, q.w(data)), "B": (1, q.B(data))}
        rows |= {"S": (1, silber.slopes), "β*": (1, middles)}
        rows |= {"Δ": (1, q.delta_terms(data, middles))}
        rows |= {"a": (1, [b - s for b, s in zip(beta[1:], [0, *middles])])}
        rows |= {"b": (1, [s - b for b, s in zip(beta[1:], middles)])}
        found |= {f"GU~{mark}": result.fine_upper, f"C{mark}": int(q.condition(data))}
        found |= {
            f"D{mark}(z)": result.fine_upper - result.lower,
            f"Δ{mark}": q.delta(data, middles),
        }
        found |= {f"Δ{mark}_(Silber)": silber.delta}
        for i, x in enumerate(q.delta_terms(data, silber.slopes), 1):
            found[f"Δ{mark}_(Silber,{i})"] = x
    for name, (first, row) in rows.items():
        found |= {f"{name}{mark}_{i}": x for i, x in enumerate(row, first)}
    return {name: sp.sympify(x) for name, x in found.items()}


def _define(pieces, values):
    """Take in the names that a sentence with "Let" defines."""
    for before, piece, after in zip(pieces, pieces[1:], [*pieces[2:], ""]):
        if before == "Let " and " = " in str(piece):
            name, _, formula = str(piece).partition(" = ")
            value = evaluated(formula, values)
            values[name] = value if value.is_finite else R(0)
        elif after == " be " and str(piece).startswith("D_"):
            splits = evaluated(str(pieces[pieces.index(piece) + 5]), values)
            values[str(piece)] = R(q.dual(values["table"], splits))


def checked_relations(steps, values):
    """Yield each relation that the proof asserts of this table, and whether it holds there."""
    premise, cases, supposed = True, [], True
    for step in steps:
        text, formulas = step.text, [str(x) for x in step.pieces if not isinstance(x, str)]
        if text.startswith("Let "):
            _define(step.pieces, values)
        elif text.startswith("We show that "):
            found = re.match(r"We show that if (.*?), then", text)
            premise, cases = evaluated(found[1], values) if found else True, []
        elif found := re.fullmatch(r"Case ([\d.]+): (.*)\.", text):
            cases[found[1].count(".") :] = [evaluated(found[2], values)]
        elif found := re.fullmatch(r"(?:Suppose|We may suppose) that (.*)\.", text):
            supposed = evaluated(found[1], values)
        elif found := re.fullmatch(r"Without roots, (.*) says that (.*)\.", text):
            yield text, bool(evaluated(found[1], values)) == bool(evaluated(found[2], values))
        else:
            if text.startswith("In each of these cases"):
                cases.pop()
            if found := re.fullmatch(r"(?:Here|In each of these cases) (.*)\.", text):
                formulas = [found[1]]
            is_in_force = premise and all(cases) and supposed
            if step.shown and (is_in_force or text.endswith("although")):
                yield str(step.shown), bool(evaluated(str(step.shown), values))
            yield from ((x, bool(evaluated(x, values))) for x in formulas if is_in_force)
            supposed = supposed or step.kind == "sign"
