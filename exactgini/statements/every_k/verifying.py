"""This module judges a statement for every number of groups: a proof, a counterexample, or why
neither.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from random import Random

from ...arithmetic.written import number
from ...errors import CertificateError, PaperIndexError
from ...model.grouped_data import GroupedData
from ...research import climbing
from ...research.theorems.cases import Instance
from ...research.theorems.steps import ProofStep
from ...research.theorems.verdicts import Status, Tried
from .. import evaluating
from ..checking.algebra import TooLong
from ..checking.formula import Node
from ..checking.table import Shape
from ..clock import Clock, OutOfTime
from ..evaluating import Function, NoAnswer
from ..printing import refutation
from ..printing.proofs import step
from ..tracing.run import Untraceable
from ..verdict import EVERY_K, Caption, StatementVerdict
from . import printing, reading, search
from .checker import GeneralTheorem, has_values
from .formula import OnTable, is_in_range
from .linear import OutsideTheClass, linear

_SMALL, _DRAWS, _MOST_LEFT_OUT, _MOST_TO_SIMPLIFY = 7, 25, 6, 12
_MOST_FREE, _MOST_EQUAL, _FOR_EQUAL = 4, 100, 6


class EveryK:
    """This class tries to prove or refute one statement for every number of groups.

    If neither succeeds, ``verdict`` returns None and ``obstacle`` says why.
    """

    def __init__(
        self, statement: Function, given: Function | None, is_equal: bool, caption: Caption
    ) -> None:
        self._statement, self._given, self._is_equal, self._caption = (
            statement,
            given,
            is_equal,
            caption,
        )
        self._random, self._passed = Random(f"{caption.seed}"), Counter[int]()
        self._counts: reading.Counts | None = None
        self.obstacle = ""

    def verdict(self, clock: Clock) -> StatementVerdict | None:
        """Return a verdict with a proof for every k or a counterexample, or None for neither."""
        try:
            counts = self._counts = reading.Counts(self._given, clock)
            theorem = self._theorem(reading.claims(self._statement, clock), counts)
            case = self._tried(theorem, counts)
            if not case and counts.has_no_end and (proved := self._proved(theorem, clock.share(2))):
                return self._proof(proved, counts)
            case = case or self._broken(theorem, counts, clock)
        except (Untraceable, OutsideTheClass) as reason:
            self.obstacle = str(reason)
            return None
        if not case:
            is_open = "its conditions on two gaps were neither proved nor broken"
            self.obstacle = is_open if counts.has_no_end else "given= allows only finitely many k"
        return self._refutation(theorem, case) if case else None

    def small_shapes(self) -> list[Shape]:
        """Return the shapes with the fewest groups that the hypothesis and the function allow."""
        counts = self._counts or (lambda _: True)
        most = _MOST_EQUAL if self._is_equal else _MOST_FREE
        allowed = list(filter(counts, range(1, most + 1)))
        found = [
            n for n in allowed if n > _MOST_LEFT_OUT or self._has_an_answer(n, PaperIndexError)
        ]
        if not found:  # then the work on these raises the function's own error
            found = allowed
        return [Shape(n, (1,) * n if self._is_equal else None) for n in found[:_FOR_EQUAL]]

    def _case(self, table: climbing.Table) -> Instance:
        return Instance(GroupedData.from_means(*table), self._caption.seed)

    def _has_an_answer(self, n: int, *errors: type[Exception]) -> bool:
        """Tell whether the statement raises none of the ``errors`` on a plain table of n groups."""
        try:
            evaluating.holds(self._statement, self._case(([1] * n, range(1, n + 1))))
        except (NoAnswer, PaperIndexError) as error:
            return not isinstance(error, errors)
        return True

    def _theorem(self, claims: tuple[Node, ...], counts: reading.Counts) -> GeneralTheorem:
        """Return the theorem that is to be proved, or raise ``OutsideTheClass``.

        A small number of groups is left out only if the user's function raises an error for it.
        """
        if counts.least is None:
            raise OutsideTheClass("given= allows no number of groups")
        theorem = GeneralTheorem(claims, self._is_equal, counts.least)
        for excess in theorem.excesses:
            linear(excess)
        for n in range(counts.least, counts.least + _MOST_LEFT_OUT):
            if has_values(claims, n) and all(
                is_in_range(x, m) for x in claims for m in range(n, n + _SMALL)
            ):
                return theorem._replace(least=n)
            if self._has_an_answer(n, NoAnswer, PaperIndexError):
                break
        raise OutsideTheClass(
            "for some k it may divide by zero, or names a group that is not there"
        )

    def _tables(self, n: int) -> Iterator[climbing.Table]:
        yield from (([1] * n, means) for means in ([1] * n, range(1, n + 1), [*[0] * (n - 1), 1]))
        space = climbing.Space(n, (1,) * n if self._is_equal else None)
        yield from (space.draw(self._random) for _ in range(_DRAWS))

    def _holds(self, theorem: GeneralTheorem, case: Instance) -> bool:
        """Tell whether the user's function holds on a table.

        Raise ``OutsideTheClass`` if the formulas of the theorem do not give the same answer.
        """
        values = OnTable(case.polygon, case.best_delta)
        with suppress(NoAnswer):
            answer = evaluating.holds(self._statement, case)
            counts = not self._given or evaluating.holds(self._given, case) is not False
            if counts and answer == all(map(values.holds, theorem.claims)):
                return bool(answer)
        raise OutsideTheClass("the function and the formula that it was read as differ on a table")

    def _tried(self, theorem: GeneralTheorem, counts: reading.Counts) -> Instance | None:
        """Try the statement on small tables, and return the first on which it fails, or None."""
        for n in filter(counts, range(theorem.least, theorem.least + _SMALL)):
            for case in map(self._case, self._tables(n)):
                if not self._holds(theorem, case):
                    return case
                self._passed[n - 1] += 1
        return None

    def _proved(self, theorem: GeneralTheorem, clock: Clock) -> GeneralTheorem | None:
        """Return the theorem with certificates that the checker has accepted, or None."""
        with suppress(OutOfTime, TooLong, CertificateError):
            found = (search.certificate(theorem, x, clock) for x in theorem.excesses)
            proved = theorem._replace(certificates=tuple(filter(None, takewhile(bool, found))))
            proved.check()
            return proved
        return None

    def _broken(
        self, theorem: GeneralTheorem, counts: reading.Counts, clock: Clock
    ) -> Instance | None:
        """Return a table that breaks both the condition on two gaps and the statement, or None."""
        with suppress(OutOfTime):
            tables = search.counterexamples(theorem, counts, self._random, clock.share(3))
            return next((x for x in map(self._case, tables) if not self._holds(theorem, x)), None)
        return None

    def _proof(self, theorem: GeneralTheorem, counts: reading.Counts) -> StatementVerdict:
        summary = Tried(self._passed).summary
        strength = printing.scope(theorem)
        if theorem.least != counts.least:
            strength += ", as it raises an error for fewer groups"
        steps = [
            *printing.proof(theorem),
            step("checked", f"It was {summary} (seed {self._caption.seed}).", holds=True),
        ]
        return self._as_verdict(theorem, steps, EVERY_K, f"{strength}; by certificates; {summary}")

    def _refutation(self, theorem: GeneralTheorem, case: Instance) -> StatementVerdict:
        if case.data.k < _MOST_TO_SIMPLIFY:
            start = case.data.population, case.data.means
            case = self._case(
                climbing.simplified(
                    start, lambda x: not self._holds(theorem, self._case(x)), not self._is_equal
                )
            )
        values, table = OnTable(case.polygon, case.best_delta), refutation.table_in_words(case.data)
        claim = next(x for x in theorem.claims if not values.holds(x))
        sides = (
            claim.args
            if claim.label or claim.op == "==" or claim.args[1].op == "number"
            else claim.args[::-1]
        )
        left, right = (number(values(x)) for x in sides)
        words = refutation.sides(printing.shown(claim), left, right, len(theorem.claims) > 1)
        found = step("checked", "It fails on ", *table, ".", *words, holds=False)
        strength = f"refuted by {''.join(map(str, table))}"
        return replace(
            self._as_verdict(theorem, [found], "refuted", strength), counterexample=case.data
        )

    def _as_verdict(
        self, theorem: GeneralTheorem, steps: list[ProofStep], status: Status, strength: str
    ) -> StatementVerdict:
        name, docstring, _ = self._caption
        wording = printing.wording(theorem)
        return StatementVerdict(
            name,
            docstring or str(wording.formula),
            tuple(steps),
            status,
            strength,
            self._passed.total(),
            docstring=docstring,
            wordings=(wording,),
            symbols=printing.symbols(theorem),
            general=theorem,
        )
