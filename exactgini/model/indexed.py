"""A read-only sequence with the paper's indices."""

from collections.abc import Iterable, Iterator
from operator import index
from typing import Generic, SupportsIndex, TypeVar

from ..errors import PaperIndexError
from ..values import Immutable

T = TypeVar("T", covariant=True)


class Indexed(Immutable, Generic[T]):
    """The values of one of the paper's symbols: ``beta[1]`` is β₁, and ``p[0]`` is p₀.

    It iterates over its values, and equals a list or tuple of them. A negative index counts
    from the end.
    """

    name: str
    first: int
    _values: tuple[T, ...]

    def __init__(self, name: str, first: int, values: Iterable[T]) -> None:
        vars(self).update(name=name, first=first, _values=tuple(values))

    def __getitem__(self, i: SupportsIndex) -> T:
        if isinstance(i, slice):
            raise PaperIndexError(f"{self.name} has the paper's indices; slice list({self.name})")
        i = index(i)
        position = i - self.first if i >= 0 else len(self) + i
        if not 0 <= position < len(self):
            last = self.first + len(self) - 1
            raise PaperIndexError(f"{self.name} runs from index {self.first} to {last}, not {i}")
        return self._values[position]

    def items(self) -> Iterator[tuple[int, T]]:
        """Each index with its value."""
        return enumerate(self._values, self.first)

    def __iter__(self) -> Iterator[T]:
        return iter(self._values)

    def __reversed__(self) -> Iterator[T]:
        return iter(self._values[::-1])

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Indexed | list | tuple) and self._values == tuple(other)

    def __hash__(self) -> int:
        return hash(self._values)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(f'{i}: {x}' for i, x in self.items())})"
