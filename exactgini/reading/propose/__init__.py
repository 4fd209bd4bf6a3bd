"""Propose the readings that a file's words support.

This is the only step that guesses, and it leaves judging the readings to the audit.

A finder in ``blocks`` looks for figures that could make tables. The steps in ``completing`` add
what stands beside those figures, and ``evidence`` weighs the words that support the result.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from ..options import INCOMES, Options, denies_incomes, named
from ..reading import Reading
from ..sheet import Sheet
from . import evidence
from .blocks import brackets, from_options, headed, limits, side_names
from .completing import beside_columns, beside_rows, counts, direction, errors, kinds

Finder = Callable[[Sheet, Options], Iterator[list[Reading]]]
Step = Callable[[Sheet, Reading], Reading]

_OF_INCOMES: Sequence[Finder] = (headed.blocks, headed.numbered_blocks, side_names.blocks)
_WITHOUT_INCOMES: Sequence[Finder] = (brackets.blocks, limits.blocks)
_STEPS: Sequence[Step] = (
    direction.added,
    beside_rows.added,
    beside_columns.added,
    counts.added,
    kinds.without_errors,
    errors.added,
    kinds.running,
)


def propose(sheet: Sheet, options: Options) -> Iterator[list[Reading]]:
    """Yield lists of readings that the file's words support alike, the likeliest list first."""
    if not named(options).keys().isdisjoint(INCOMES):
        yield _completed(sheet, [from_options.block(sheet.grid, options)], options)
        return
    if not (denies_incomes(options) or brackets.are_given(sheet.grid, options)):
        yield next(_found(sheet, options, _OF_INCOMES), [])  # the user may name other incomes
    yield from _found(sheet, options, _WITHOUT_INCOMES)


def _found(sheet: Sheet, options: Options, finders: Sequence[Finder]) -> Iterator[list[Reading]]:
    for finder in finders:
        with suppress(InputError):  # the user's columns are not beside what this finder sees
            for blocks in finder(sheet, options):
                yield _completed(sheet, blocks, options)


def _completed(sheet: Sheet, blocks: list[Reading], given: Options) -> list[Reading]:
    """Complete each block of figures into readings, and return those that some word supports."""
    readings = [replace(x, given=given) for x in blocks]
    for step in _STEPS:
        readings = [step(sheet, x) for x in readings]
    readings = [kinds.chained(sheet, x) for block in readings for x in kinds.roles(sheet, block)]
    return [found for x in readings if (found := evidence.weighed(sheet, x))]
