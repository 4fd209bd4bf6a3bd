"""Random functions against their formulas, on tables that lie on both sides of each premise."""

from collections import Counter
from random import Random

import pytest
import random_statements as made
import sympy as sp
from support import EFFORT

from exactgini.arithmetic import exact
from exactgini.arithmetic.terms import expression
from exactgini.statements import stating
from exactgini.statements.checking.table import Shape
from exactgini.statements.clock import Clock
from exactgini.statements.enclosing import ShapeSearch
from exactgini.statements.question import Question, Tables
from exactgini.statements.tracing import closed_world, roots, sealed, sealed_second
from exactgini.statements.tracing.run import IMAGINARY, current
from exactgini.statements.values import Point, Values

SHAPES = [Shape(2), Shape(2, (1, 1)), Shape(2, (1, 3)), Shape(3, (1, 1, 2))]
ROUNDS = 25 * EFFORT


def points(shape, random):
    """Each table, as a function is given it and as a formula is."""
    for data in made.tables(*shape):
        means, d = list(data.beta), random.choice(made.SYMBOL_VALUES)
        slopes = [random.choice([a, b, (a + b) / 2]) for a, b in zip(means, means[1:])]
        t = made.quantities(data, slopes)
        columns = ([*map(exact, x)] for x in (t.h, means, slopes))
        yield t, d, Values(Point(*columns, symbols={made.D: exact(d)}))


def differences(role, text, shape, random, seen):
    """The tables on which a function and its formula differ. ``seen`` counts what was compared."""
    clock, function = Clock(5), made.function(text)
    tables = Tables(shape, function if role == "given" else None, 0, clock)
    formula, is_defined = None if tables.unread else tables.hypothesis, None
    if role == "claim":
        question = Question(function, tables, clock)
        formula = question.attempt and question.attempt.theorem.formula
        tree = question._tree
    if role == "quantity":
        search = ShapeSearch(function, tables, clock)
        formula, is_defined = search.formula, search.is_defined
    for t, d, values in points(shape, random) if formula else ():
        wanted = made.answer(text, t, d)
        if wanted in (None, sp.nan, sp.zoo):
            seen["error"] += 1
            if role == "quantity" and not (tables.stating.left_out or values.holds(is_defined)):
                yield f"{t.data.p}, {t.beta}: left out in silence"
            continue
        seen[role] += 1
        if role == "quantity":
            found = expression(values(formula)) if values.holds(is_defined) else None
        else:
            found = values.holds(formula)
        if role == "claim" and (guard := stating.failed_guard(tree, values)):
            # Where no formula follows the function, the claim must be false, and so unproved.
            found, wanted = found or guard.raises, False
        if found != wanted:
            yield f"{t.data.p}, {t.beta}, d = {d}: {found} for {wanted}"


def first_difference(seed, rounds, seen):
    random = Random(seed)
    for turn in range(rounds):
        role = ("claim", "given", "given", "quantity")[turn % 4]
        text = made.value(random) if role == "quantity" else made.relation(random)
        shape = random.choice(SHAPES)
        if found := next(differences(role, text, shape, random, seen), None):
            return f"{role} {text} on {shape}, {found}"
    return None


@pytest.mark.parametrize("seed", range(4))
def test_the_formula_gives_each_answer_that_the_function_gives(seed):
    seen = Counter()
    assert first_difference(seed, ROUNDS, seen) is None
    assert min(seen[x] for x in ("claim", "given", "error")) > 0


def _debts_make_no_table(monkeypatch, floors):
    real = sealed_second._require_valid

    def faulty(knowing):
        if floors(knowing.floor):
            current.get().require(knowing.table.valid, "its second table is not valid")
        real(knowing)

    monkeypatch.setattr(sealed_second, "_require_valid", faulty)


def no_floor_allows_no_debts(monkeypatch):
    _debts_make_no_table(monkeypatch, lambda floor: floor is None)


def a_negative_floor_allows_no_debts(monkeypatch):
    _debts_make_no_table(monkeypatch, lambda floor: floor is not None)


def a_root_adds_a_premise(monkeypatch):
    def faulty(x):
        found = sealed.square_root(x)
        current.get().require(roots.radicands_not_negative(found.formula), IMAGINARY)
        return found

    stand_in = closed_world._Function(closed_world._sealed_only(faulty, sp.sqrt))
    monkeypatch.setitem(closed_world._STAND_INS, id(sp.sqrt), stand_in)


@pytest.mark.slow
@pytest.mark.parametrize(
    "plant", [no_floor_allows_no_debts, a_negative_floor_allows_no_debts, a_root_adds_a_premise]
)
def test_a_planted_excuse_is_caught(plant, monkeypatch):
    plant(monkeypatch)
    assert any(first_difference(seed, 25, Counter()) for seed in range(4))
