"""The types that users' type checkers see. None of them loads sympy."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar, Union

if TYPE_CHECKING:
    import typing_extensions
    from sympy import Expr
    from sympy.logic.boolalg import Boolean

Exact: TypeAlias = Union[Fraction, "Expr"]
"""A ``Fraction`` for a rational table, and a sympy expression for any other."""

Condition: TypeAlias = Union[bool, "Boolean"]
"""A truth value, or for a table with free symbols the condition on them."""

if TYPE_CHECKING:
    E = typing_extensions.TypeVar("E", bound=Exact, covariant=True, default=Exact)
else:
    E = TypeVar("E", covariant=True)  # Python 3.11 has no defaults


class _Ratio(Protocol):
    @property
    def denominator(self) -> object: ...


class _Float(Protocol):
    def as_integer_ratio(self) -> tuple[int, int]: ...


class _Array(Protocol):
    def __array__(self) -> Any: ...


Plain: TypeAlias = int | float | str | Decimal | _Ratio | _Float | None
"""A value that stands for a rational, NumPy's among them, or a blank."""

Given: TypeAlias = Union[Plain, "Expr"]
"""Any value that a table may hold."""

_T = TypeVar("_T")
ByGroup: TypeAlias = Mapping[Any, _T | Sequence[_T]] | Sequence[_T | Sequence[_T]] | _Array | None
"""Values for some of the groups: by the group's number, or a list with blanks."""


Within: TypeAlias = Mapping[Any, tuple[Any, Any]]
"""For each free symbol, the two ends of its range."""
