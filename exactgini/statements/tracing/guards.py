"""This module refuses bytecode that could do things to sealed values without the tracer noticing.

No list of harmless instructions is kept, since each version of Python has new ones. Only the few
harmful kinds are refused.
"""

import builtins
import dis
from collections.abc import Container, Iterator
from functools import cache
from itertools import pairwise
from types import CodeType

_REFUSED = {
    "POP_EXCEPT": "it catches exceptions",
    "PUSH_EXC_INFO": "it catches exceptions",
    "STORE_GLOBAL": "it keeps state",
    "STORE_ATTR": "it keeps state",
    "MATCH_CLASS": "it tests a type",
}
_NO_ATTRIBUTES = ("LOAD_GLOBAL", "IMPORT_NAME")


def _bodies(code: CodeType) -> Iterator[CodeType]:
    """Yield a code object, and those of the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _bodies(constant)


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    return (x for body in _bodies(code) for x in dis.get_instructions(body))


def _identity_tests(code: CodeType) -> set[tuple[str, str]]:
    """Return, for each ``is`` test in the code, the instruction that loads the right side."""
    steps = pairwise(instructions(code))
    return {(before.opname, before.argrepr) for before, step in steps if step.opname == "IS_OP"}


@cache
def _harmless_tests() -> set[tuple[str, str]]:
    """Return the ``is`` tests that are allowed, in the form that ``_identity_tests`` gives.

    These are tests against None, and tests that this Python's compiler adds itself, for example to
    a call of ``all(…)``.
    """
    calls = (f"{name}(y for y in x)" for name in dir(builtins) if name[0].islower())
    return _identity_tests(compile(f"lambda x: [x is None, {', '.join(calls)}]", "", "eval"))


def objection(code: CodeType, attributes: Container[str]) -> str | None:
    """Return the reason why code could escape the tracer's stand-ins, or None if it cannot."""
    if not _identity_tests(code) <= _harmless_tests():
        return "it tests with is"
    for step in instructions(code):
        if step.opname in _REFUSED:
            return _REFUSED[step.opname]
        if step.opname == "STORE_DEREF" and step.argval in code.co_freevars:
            return "it keeps state"
        is_attribute = step.opcode in dis.hasname and step.opname not in _NO_ATTRIBUTES
        if is_attribute and step.argval not in attributes:
            return f"it uses .{step.argval}, which has no formula for all tables"
    return None
