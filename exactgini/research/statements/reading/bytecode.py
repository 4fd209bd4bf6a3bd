"""The instructions that a function may have, if it is to be proved.

Those of Python 3.11 to 3.13 have been read. Any other may do anything, and so means no proof.
"""

import dis
from collections.abc import Container, Iterator
from types import CodeType

_READS_AN_ATTRIBUTE = {"LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"}
_HARMLESS = """
    BINARY_OP BINARY_SLICE BINARY_SUBSCR BUILD_CONST_KEY_MAP BUILD_LIST BUILD_MAP BUILD_SET
    BUILD_SLICE BUILD_TUPLE CALL CALL_FUNCTION_EX CALL_INTRINSIC_1 CALL_KW CLEANUP_THROW COMPARE_OP
    CONTAINS_OP COPY COPY_FREE_VARS DELETE_FAST DICT_MERGE DICT_UPDATE END_FOR END_SEND EXTENDED_ARG
    FOR_ITER GET_ITER GET_YIELD_FROM_ITER IMPORT_NAME JUMP_BACKWARD JUMP_BACKWARD_NO_INTERRUPT
    JUMP_FORWARD JUMP_IF_FALSE_OR_POP JUMP_IF_TRUE_OR_POP KW_NAMES LIST_APPEND LIST_EXTEND
    LIST_TO_TUPLE LOAD_CLOSURE LOAD_CONST LOAD_DEREF LOAD_FAST LOAD_FAST_AND_CLEAR LOAD_FAST_CHECK
    LOAD_FAST_LOAD_FAST LOAD_GLOBAL MAKE_CELL MAKE_FUNCTION MAP_ADD NOP POP_JUMP_BACKWARD_IF_FALSE
    POP_JUMP_BACKWARD_IF_NONE POP_JUMP_BACKWARD_IF_NOT_NONE POP_JUMP_BACKWARD_IF_TRUE
    POP_JUMP_FORWARD_IF_FALSE POP_JUMP_FORWARD_IF_NONE POP_JUMP_FORWARD_IF_NOT_NONE
    POP_JUMP_FORWARD_IF_TRUE POP_JUMP_IF_FALSE POP_JUMP_IF_NONE POP_JUMP_IF_NOT_NONE
    POP_JUMP_IF_TRUE POP_TOP PRECALL PUSH_NULL RERAISE RESUME RETURN_CONST RETURN_GENERATOR
    RETURN_VALUE SEND SET_ADD SET_FUNCTION_ATTRIBUTE SET_UPDATE STORE_DEREF STORE_FAST
    STORE_FAST_LOAD_FAST STORE_FAST_STORE_FAST STORE_SLICE STORE_SUBSCR SWAP TO_BOOL UNARY_INVERT
    UNARY_NEGATIVE UNARY_NOT UNPACK_EX UNPACK_SEQUENCE YIELD_VALUE LOAD_ASSERTION_ERROR
    RAISE_VARARGS BUILD_STRING FORMAT_VALUE FORMAT_SIMPLE FORMAT_WITH_SPEC CONVERT_VALUE
"""
KNOWN = {*_HARMLESS.split(), *_READS_AN_ATTRIBUTE}
_REASONS = {
    "IS_OP": "it tests with is",
    "PUSH_EXC_INFO": "it catches exceptions",
    "STORE_GLOBAL": "it keeps state",
    "STORE_ATTR": "it keeps state",
    "MATCH_CLASS": "it tests a type",
    "LOAD_BUILD_CLASS": "it defines a class",
}


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Its instructions, with those of the functions and comprehensions inside it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def objection(code: CodeType, attributes: Container[str]) -> str | None:
    """Why the code could leave the closed world, if it could."""
    for step in instructions(code):
        if step.opname not in KNOWN:
            return _REASONS.get(step.opname, f"it has the unknown instruction {step.opname}")
        if step.opname == "STORE_DEREF" and step.argval in code.co_freevars:
            return "it keeps state"
        if step.opname in _READS_AN_ATTRIBUTE and step.argval not in attributes:
            return f"it reads .{step.argval}"
    return None
