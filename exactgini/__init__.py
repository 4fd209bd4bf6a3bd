"""Exact, certified bounds on the Gini coefficient from grouped data.

>>> import exactgini as eg
>>> eg.bounds(eg.GroupedData.from_means([1, 1, 1, 1], [1, 2, 3, 4]))
Bounds(lower=1/4, upper=7/24)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import measures, quantities
from .arithmetic import INFINITY, decimal
from .certificates.checker import check_certificate
from .certificates.result import Bounds
from .errors import (
    CertificateError,
    ExactGiniError,
    InputError,
    LimitError,
    NotApplicableError,
    UndecidableError,
)
from .model.bracket_data import BracketData
from .model.grouped_data import GroupedData
from .model.samples import gini
from .solvers import bounds

if TYPE_CHECKING:
    from .reading import read_tables
    from .render import latex
    from .render.coq import to_coq
    from .render.pages.explain import explain
    from .render.pages.plots import plot_decomposition, plot_lorenz, plot_trend
    from .research.counterexamples import find_counterexample
    from .research.failure_ranges import failure_range
    from .research.paper import example, examples
    from .research.paper.audit import reproduce
    from .research.rules import apply_rule
    from .research.theorems import verify
    from .saved.opening import from_json
    from .saved.writing import to_json
    from .solvers.intervals.rounding_and_errors import confidence_limits, rounded
    from .solvers.intervals.solver import outer_bounds
    from .solvers.pooling import pooled
    from .statements.supremum import supremum
    from .statements.verifying import verify_statement

__version__ = "0.5.0"

_LOADED_ON_USE = {
    "apply_rule": "research.rules",
    "confidence_limits": "solvers.intervals.rounding_and_errors",
    "example": "research.paper",
    "examples": "research.paper",
    "explain": "render.pages.explain",
    "failure_range": "research.failure_ranges",
    "find_counterexample": "research.counterexamples",
    "from_json": "saved.opening",
    "latex": "render",
    "outer_bounds": "solvers.intervals.solver",
    "plot_decomposition": "render.pages.plots",
    "plot_lorenz": "render.pages.plots",
    "plot_trend": "render.pages.plots",
    "pooled": "solvers.pooling",
    "read_tables": "reading",
    "reproduce": "research.paper.audit",
    "rounded": "solvers.intervals.rounding_and_errors",
    "supremum": "statements.supremum",
    "to_coq": "render.coq",
    "to_json": "saved.writing",
    "verify": "research.theorems",
    "verify_statement": "statements.verifying",
}

__all__ = [
    "INFINITY",
    "Bounds",
    "BracketData",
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
    "confidence_limits",
    "decimal",
    "example",
    "examples",
    "explain",
    "failure_range",
    "find_counterexample",
    "from_json",
    "gini",
    "latex",
    "measures",
    "outer_bounds",
    "plot_decomposition",
    "plot_lorenz",
    "plot_trend",
    "pooled",
    "quantities",
    "read_tables",
    "reproduce",
    "rounded",
    "supremum",
    "to_coq",
    "to_json",
    "verify",
    "verify_statement",
]


if not TYPE_CHECKING:  # a visible __getattr__ would let any misspelt name pass

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module 'exactgini' has no attribute {name!r}")
        return getattr(import_module(f"exactgini.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
