"""What the library's public objects share: they print themselves, and they cannot be changed."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from builtins import property as lazy  # type checkers let users assign to a cached_property
else:

    class lazy:
        """A ``cached_property`` without the lock that makes Python 3.11's slow."""

        def __init__(self, compute):
            self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

        def __get__(self, owner, kind=None):
            if owner is None:
                return self
            value = owner.__dict__[self._name] = self._compute(owner)
            return value


__all__ = ["Immutable", "Printable", "lazy"]


class Printable:
    """Defers to the render layer, which is loaded on first use and never at import."""

    __slots__ = ()

    def __str__(self) -> str:
        return str(import_module("exactgini.render").as_text(self))

    def _repr_markdown_(self) -> str:
        return str(import_module("exactgini.render").as_markdown(self))


class Immutable(Printable):
    """A value with ``lazy`` attributes. Two of one kind are equal if their ``_key`` is."""

    def _key(self) -> tuple[object, ...]:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Immutable)
            and type(other)._key is type(self)._key
            and self._key() == other._key()
        )

    def __hash__(self) -> int:
        return hash(self._key())

    if not TYPE_CHECKING:  # a visible __setattr__ would let any misspelt attribute pass

        def __setattr__(self, name, value=None):
            raise AttributeError(f"{name} cannot be changed; build a new table or result")

        __delattr__ = __setattr__
