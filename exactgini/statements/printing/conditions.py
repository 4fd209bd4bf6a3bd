"""This module writes conditions as a mathematician would: short, and without what is
plainly true.
"""

from collections.abc import Iterable

from ...arithmetic.written import Written, chain

ALWAYS, NEVER = Written("and"), Written("or")
_OPPOSITE = {"≤": ">", "<": "≥", "≥": "<", ">": "≤", "=": "≠", "≠": "="}
_MIRRORED = {"≥": "≤", ">": "<"}
_DENIED_WORDS = {" holds": " fails", " is valid": " is not valid"}


def denied(x: Written) -> Written:
    """Return the negation of a condition, for printing."""
    if x in (ALWAYS, NEVER):
        return NEVER if x == ALWAYS else ALWAYS
    if x.op == "chain" and len(x.label) == 1:
        return chain(x.args[0], _OPPOSITE[x.label[0]], x.args[1])
    for end, opposite in _DENIED_WORDS.items():
        if x.op == "words" and x.label.endswith(end):
            return Written("words", label=x.label.removesuffix(end) + opposite)
    return Written("not", (x,))


def implied(premise: Written, claim: Written) -> Written:
    """Return the condition "if the premise holds, then the claim does", for printing."""
    if ALWAYS in (premise, claim):
        return claim
    if premise == NEVER:
        return ALWAYS
    return denied(premise) if claim == NEVER else Written("implies", (premise, claim))


def joined(op: str, conditions: Iterable[Written]) -> Written:
    """Join conditions for printing with ``op``, which is "and" or "or".

    In an "and", neighbours such as a ≤ x and x ≤ b become the one chain a ≤ x ≤ b.
    """
    flat = list(dict.fromkeys(y for x in conditions for y in (x.args if x.op == op else [x])))
    if (decisive := NEVER if op == "and" else ALWAYS) in flat:
        return decisive
    kept: list[Written] = []
    for x in flat:
        if op == "and" and kept and (both := _as_a_range(kept[-1], x)):
            kept[-1] = both
        else:
            kept.append(x)
    return kept[0] if len(kept) == 1 else Written(op, tuple(kept))


def _rising(x: Written) -> Written | None:
    """Return an inequality with its lesser side first, or None for any other condition."""
    if x.op != "chain" or not set(x.label) <= {*_MIRRORED, *_MIRRORED.values()}:
        return None
    if x.label[0] in _MIRRORED:
        return chain(x.args[1], _MIRRORED[x.label[0]], x.args[0])
    return x


def _as_a_range(first: Written, second: Written) -> Written | None:
    low, high = _rising(first), _rising(second)
    if not low or not high or low.args[-1] != high.args[0] or high.args[0].op == "number":
        return None
    return Written("chain", low.args + high.args[1:], low.label + high.label)
