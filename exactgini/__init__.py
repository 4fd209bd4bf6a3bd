"""Exact, certified bounds on the Gini coefficient from grouped data.

>>> import exactgini as eg
>>> eg.bounds(eg.GroupedData.from_means([1, 1, 1, 1], [1, 2, 3, 4]))
Bounds(lower=1/4, upper=7/24)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import quantities
from .arithmetic import INFINITY, decimal
from .certificate import check_certificate
from .data import GroupedData
from .errors import (
    CertificateError,
    ExactGiniError,
    InputError,
    LimitError,
    NotApplicableError,
    UndecidableError,
)
from .result import Bounds
from .solvers import bounds

if TYPE_CHECKING:
    from .counterexamples import failure_range, find_counterexample
    from .paper import example, examples
    from .paper.audit import reproduce
    from .render import latex
    from .render.explain import explain
    from .render.plots import plot_decomposition, plot_lorenz, plot_trend
    from .render.saved import from_json, to_json
    from .rules import apply_rule
    from .solvers.rounding import outer_bounds, rounded
    from .tables import read_tables
    from .theorems import verify
    from .theorems.statements import verify_statement

__version__ = "0.1.0"

_LOADED_ON_USE = {
    "apply_rule": "rules",
    "example": "paper",
    "examples": "paper",
    "explain": "render.explain",
    "failure_range": "counterexamples",
    "find_counterexample": "counterexamples",
    "from_json": "render.saved",
    "latex": "render",
    "outer_bounds": "solvers.rounding",
    "plot_decomposition": "render.plots",
    "plot_lorenz": "render.plots",
    "plot_trend": "render.plots",
    "read_tables": "tables",
    "reproduce": "paper.audit",
    "rounded": "solvers.rounding",
    "to_json": "render.saved",
    "verify": "theorems",
    "verify_statement": "theorems.statements",
}

__all__ = [
    "INFINITY",
    "Bounds",
    "CertificateError",
    "ExactGiniError",
    "GroupedData",
    "InputError",
    "LimitError",
    "NotApplicableError",
    "UndecidableError",
    "apply_rule",
    "bounds",
    "check_certificate",
    "decimal",
    "example",
    "examples",
    "explain",
    "failure_range",
    "find_counterexample",
    "from_json",
    "latex",
    "outer_bounds",
    "plot_decomposition",
    "plot_lorenz",
    "plot_trend",
    "quantities",
    "read_tables",
    "reproduce",
    "rounded",
    "to_json",
    "verify",
    "verify_statement",
]


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'exactgini' has no attribute {name!r}")
    return getattr(import_module(f"exactgini.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
