"""This module copies a user's function so that the copy sees stand-ins for everything outside
itself.
"""

import builtins
import os
from collections.abc import Callable
from functools import lru_cache
from types import CellType, CodeType, FunctionType

import sympy

from ... import errors
from .guards import instructions

_LIBRARIES = tuple(os.path.dirname(str(x.__file__)) + os.sep for x in (sympy, errors))


def is_users(x: object) -> bool:
    """Tell whether ``x`` is a plain Python function from outside sympy and this library."""
    return type(x) is FunctionType and not x.__code__.co_filename.startswith(_LIBRARIES)


@lru_cache(maxsize=256)
def _global_names(code: CodeType) -> set[str]:
    return {x.argval for x in instructions(code) if x.opname == "LOAD_GLOBAL"}


def rebound(function: FunctionType, stand_in: Callable[[object], object]) -> FunctionType:
    """Return a copy of a function that sees ``stand_in(x)`` for each outside value x.

    The outside values are the function's globals, builtins, closure, defaults and imports.
    """

    def importing(name: str, *arguments: object) -> object:
        load: Callable[..., object] = builtins.__import__
        return stand_in(load(name, *arguments))

    outside = vars(builtins) | function.__globals__
    names = _global_names(function.__code__)
    scope = {name: stand_in(outside[name]) for name in sorted(names & set(outside))}
    copy = FunctionType(
        function.__code__,
        scope | {"__builtins__": {"__import__": importing}},
        argdefs=tuple(map(stand_in, function.__defaults__ or ())),
        closure=tuple(CellType(stand_in(c.cell_contents)) for c in function.__closure__ or ()),
    )
    copy.__kwdefaults__ = {k: stand_in(x) for k, x in (function.__kwdefaults__ or {}).items()}
    return copy
