"""This module builds the verdict on a user's statement: how firmly it holds, and on what that
rests.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import CertificateError
from ..research.theorems.steps import ProofStep
from ..research.theorems.verdicts import Status, Tried, Verdict, described
from .advice import with_advice
from .arguments import all_in_words, sizes_in_words
from .checking.checker import Theorem
from .checking.formula import Node
from .every_k import printing as general_printing
from .every_k.checker import GeneralTheorem
from .printing import claims, proofs
from .printing.claims import Wording
from .printing.names import Names
from .printing.proofs import step
from .printing.refutation import refutation
from .question import Question, left_out_in_words
from .search import OUT_OF_TIME

PROVED: Status = "proved up to k"
EVERY_K: Status = "proved for every k"


@dataclass(frozen=True)
class StatementVerdict(Verdict):
    """This class holds the verdict on a user's statement.

    ``wordings`` has the statement's formulas as they are printed. If the statement is proved for
    some shapes of table, ``theorems`` has a theorem for each shape.
    """

    docstring: str = field(default="", repr=False)
    wordings: tuple[Wording, ...] = field(default=(), repr=False)
    symbols: frozenset[str] = field(default=frozenset(), repr=False)
    """Holds the keys of the notation that the printed formulas need."""
    theorems: tuple[Theorem, ...] = field(default=(), repr=False, compare=False)
    general: GeneralTheorem | None = field(default=None, repr=False, compare=False)
    """Holds the statement as a theorem for every number of groups, if that was asked for."""

    def check(self) -> None:
        """Prove the statement again from its certificates, or raise ``CertificateError``."""
        if self.status == EVERY_K and self.general:
            self.general.check()
            self._require_shown(
                (general_printing.wording(self.general),), general_printing.scope(self.general)
            )
            return
        if self.status != PROVED or not self.theorems:
            reason = f". {self.steps[0].text}" if self.status == "checked" else ""
            text = f"the statement is {self.status}, not proved{reason}"
            raise CertificateError("certificate", text)
        for theorem in self.theorems:
            if None in theorem.certificates:
                shape = sizes_in_words(theorem.shape)
                raise CertificateError("certificate", f"for {shape} the proof rests on z3's word")
            theorem.checked()
        stated = [(x.shape, x.formula) for x in self.theorems]
        shown = claims.wordings(stated, [Names() for _ in stated])
        self._require_shown(shown, f"proved for {all_in_words([x.shape for x in self.theorems])}")

    def _require_shown(self, shown: tuple[Wording, ...], scope: str) -> None:
        """Refuse a verdict whose printed statement is not that of its theorems."""
        markup = self.docstring or _in_a_line(shown)
        if (shown, markup) != (self.wordings, self.markup) or not self.strength.startswith(scope):
            raise CertificateError("statement", "its theorems are not the statement that it shows")


class Caption(NamedTuple):
    name: str
    docstring: str
    seed: object


def of(
    heading: Caption, questions: Sequence[Question], failure: Tried, passed: Counter[int]
) -> StatementVerdict:
    """Return the verdict, once all work on the questions is done.

    ``passed`` counts, for each k, the tables on which the statement held.
    """
    if failure.failure:
        questions = [x for x in questions if x.tables.generic.k == failure.failure.data.k]
    names = [Names() for _ in questions]
    shown = [i for i, x in enumerate(questions) if not x.says_nothing] or range(len(questions))
    stated = [(questions[i].tables.shape, _formula(questions[i])) for i in shown]
    wordings = claims.wordings(stated, [names[i] for i in shown])
    if failure.failure:
        status: Status = "refuted"
        strength = f"refuted by {described(failure.failure)}"
        attempt = questions[0].attempt
        steps = [refutation(failure.failure, attempt.theorem if attempt else None, names[0])]
    else:
        status, strength = _strength(questions, passed)
        steps = _steps(questions, names) if passed else []
        text = f"It was {Tried(passed).summary} (seed {heading.seed})."
        if not passed:
            text = "No table was found that meets the hypothesis and of which it states anything."
            text += f" Note that {questions[-1].unread}." if questions[-1].unread else ""
            if error := questions[-1].tables.error:
                text += f" Its first error was: {error.replace('$', '')}"
        steps.append(step("checked", text, holds=bool(passed)))
    has_formula = stated[-1][1] is not None
    markup = _in_a_line(wordings) if has_formula else _without_a_formula(questions[-1])
    return StatementVerdict(
        heading.name,
        heading.docstring or markup,
        tuple(steps),
        status,
        strength,
        passed.total(),
        failure.table,
        docstring=heading.docstring,
        wordings=wordings,
        symbols=frozenset(key for own in names for key in own.used),
        theorems=tuple(_proved(questions)) if status == PROVED else (),
    )


def _proved(questions: Sequence[Question]) -> list[Theorem]:
    attempts = (x.attempt for x in questions if not x.says_nothing)
    return [x.theorem for x in attempts if x and x.is_proved]


def _strength(questions: Sequence[Question], passed: Counter[int]) -> tuple[Status, str]:
    """Return the status of a statement that was not refuted, and a line on how firm it is."""
    if not passed:
        return "undecided", "undecided"
    summary, proved = Tried(passed).summary, _proved(questions)
    still_open = [x for x in questions if not (x.attempt and x.attempt.is_proved)]
    shapes = [x.shape for x in proved]
    asked = [x.tables for x in questions]
    if still_open or not any(x.groups > 1 and passed[x.groups - 1] for x in shapes):
        if left_out := left_out_in_words(asked, is_proved=False):
            summary += f", {left_out}"
        is_late = any(_obstacle(x) == OUT_OF_TIME for x in still_open)
        return "checked", f"{summary}; {OUT_OF_TIME}" if is_late else summary
    scope = f"proved for {all_in_words(shapes)}"
    if left_out := left_out_in_words(asked, is_proved=True):
        scope += f", {left_out}"
    basis = "on z3's word" if any(None in x.certificates for x in proved) else "by certificates"
    return PROVED, f"{scope}; {basis}; {summary}"


def _steps(questions: Sequence[Question], names: Sequence[Names]) -> list[ProofStep]:
    """Return steps that say why some shapes have no proof, and then the proofs for the others."""
    missing, found = [], []
    for question, own in zip(questions, names):
        attempt, shape = question.attempt, sizes_in_words(question.tables.shape)
        if attempt and attempt.is_proved and not question.says_nothing:
            if len(questions) > 1:
                found.append(step("argument", f"For {shape}:"))
            found += proofs.proof(attempt.theorem, attempt.words, own)
        else:
            reason = with_advice(_obstacle(question))
            missing.append(step("argument", f"For {shape} there is no proof: {reason}."))
    return [*missing, *found]


def _obstacle(question: Question) -> str:
    if question.attempt is None:
        return question.unread
    if question.says_nothing:
        return "it states nothing about the table"
    if question.tables.unread:
        return f"the hypothesis could not be used, since {question.tables.unread}"
    return question.attempt.obstacle


def _formula(question: Question) -> Node | None:
    """Return the formula that says what a question asked, or None if there is none."""
    attempt = question.attempt
    if attempt is None or question.says_nothing:
        return None
    return attempt.theorem.formula if attempt.is_proved or not question.tables.unread else None


def _in_a_line(wordings: Sequence[Wording]) -> str:
    """Return the statement as plain text. If it differs between shapes, each is named."""
    if any(x.formula is None for x in wordings):
        return "As given by your function, whose formula is too long to show."
    if len(wordings) == 1:
        return str(wordings[0].formula)
    return "; ".join(f"for {x.tables}, {x.formula}" for x in wordings)


def _without_a_formula(question: Question) -> str:
    return f"As given by your function, which has no formula: {_obstacle(question)}."
