"""The one step that guesses. It yields every reading that it sees, and judges none.

A finder in ``blocks`` sees figures that could make tables. The steps in ``completing`` add what
stands beside them, and ``evidence`` weighs the words that speak for the result.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from ...errors import InputError
from ..options import INCOMES, Options, denies_incomes, named
from ..reading import Reading, Strength
from ..sheet import Sheet
from . import evidence
from .blocks import brackets, from_options, headed, limits, side_names
from .completing import beside_columns, beside_rows, counts, direction, errors, kinds

Finder = Callable[[Sheet, Options], Iterator[list[Reading]]]
Step = Callable[[Sheet, Reading], list[Reading]]

_OF_INCOMES: Sequence[Finder] = (headed.blocks, headed.numbered_blocks, side_names.blocks)
_WITHOUT_INCOMES: Sequence[Finder] = (brackets.blocks, limits.blocks)
_STEPS: Sequence[Step] = (
    direction.directions,
    beside_rows.added,
    beside_columns.added,
    counts.added,
    kinds.without_errors,
    errors.added,
    kinds.running,
    kinds.roles,
    kinds.chained,
)


def propose(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield lists of readings that the file's words support alike, the likeliest list first."""
    if not named(options).keys().isdisjoint(INCOMES):
        yield _completed(sheet, [from_options.block(sheet.grid, options)], options)
    elif denies_incomes(options) or brackets.are_given(sheet.grid, options):
        yield from _found(sheet, options, _WITHOUT_INCOMES)
    else:
        yield from _of_incomes(sheet, options)
        yield from _found(sheet, options, _WITHOUT_INCOMES)


def _of_incomes(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield the readings of incomes. All after the first have a doubt, as the file put it first."""
    earlier: list[Reading] = []
    for finder in _OF_INCOMES:
        if any("group" in x.cells and x.evidence.groups == Strength.NAMED for x in earlier):
            return  # the groups are found, and another finder would only see them less clearly
        for alternatives in _found(sheet, options, [finder]):
            doubt = "other figures are named as incomes too" if earlier else ""
            yield [x.doubting(doubt) for x in alternatives]
            earlier += alternatives


def _found(sheet: Sheet, options: Options, finders: Sequence[Finder]) -> Iterator[list[Reading]]:
    for finder in finders:
        with suppress(InputError):  # the user's columns are not beside what this finder sees
            for blocks in finder(sheet, options):
                yield _completed(sheet, blocks, options)


def _completed(sheet: Sheet, readings: list[Reading], given: Options) -> list[Reading]:
    for step in _STEPS:
        readings = [new for reading in readings for new in step(sheet, reading)]
    return [evidence.weighed(sheet, reading, given) for reading in readings]
