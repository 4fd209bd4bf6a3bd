"""Handle labels, the texts that tell tables apart, such as years and countries.

This covers footnote numbers on labels, two spellings of one label, and matching for --select.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase
from itertools import groupby
from operator import itemgetter

from ...errors import InputError, quoted
from . import vocabulary as words

Key = tuple[str, ...]
_LOOSE = re.compile(r"\s|\.(?!\d)")
_FOOTNOTED = re.compile(r"((?:1[89]|20)\d\d)(?: (\d\d?(?:, ?\d\d?)*)| ?\((\d\d?)\)|([⁰¹²³⁴-⁹]+))")


def footnotes(texts: Collection[str]) -> dict[str, tuple[str, str]]:
    """Map each label with a footnote number, such as "1967 23", to its year and its footnote.

    The footnote is "" unless the year alone would not tell the label from another.
    """
    marked = {x: m for x in texts if "1" <= x < "3" and (m := _FOOTNOTED.fullmatch(x))}
    if not marked:
        return {}
    years = Counter(marked[x][1] if x in marked else x for x in set(texts))
    if len(marked) == len(set(texts)) > len(years):
        return {}  # quarters or months
    return {x: (m[1], m[m.lastindex or 0] if years[m[1]] > 1 else "") for x, m in marked.items()}


def labelled(raw: dict[str, str], marks: dict[str, tuple[str, str]]) -> dict[str, str]:
    for name, text in list(raw.items()) if marks else ():
        raw[name], footnote = marks.get(text, (text, ""))
        if footnote:
            raw["footnote"] = footnote
    return raw


def selected(texts: Collection[str], wanted: Sequence[str]) -> set[str]:
    """Return the labels among ``texts`` that the ``wanted`` values select.

    A value selects its exact spelling if that occurs, and otherwise whatever it matches as a
    pattern.
    """
    distinct, marks, found = set(texts), footnotes(texts), set()
    for value in wanted:
        found |= ({value} & distinct) or {
            x
            for x in distinct
            if fnmatchcase(words.plain(marks.get(x, [x])[0]), words.plain(value))
        }
    return found


def continued(texts: Sequence[str]) -> list[str]:
    """Return the labels with each blank one filled from above, as if the cells were merged."""
    if all(texts):
        return list(texts)
    last = ""
    return [last := text or last for text in texts]


def is_repeating(texts: Sequence[str]) -> bool:
    """Tell whether at least half the rows share their label with another row."""
    return 2 * list(Counter(texts).values()).count(1) <= len(texts)


def split(rows: Sequence[int], keys: Iterable[Key], notes: list[str]) -> dict[Key, list[int]]:
    """Group rows into tables by their labels.

    Two spellings count as one label, unless each has a whole table. Refuse a lone row whose label
    looks like a typing error.
    """
    tables: dict[Key, list[int]] = {}
    for key, run in groupby(zip(keys, rows), itemgetter(0)):
        tables.setdefault(key, []).extend(map(itemgetter(1), run))
    others, most = respelled(tables), max(map(len, tables.values()))
    twins = {*others, *others.values()}
    is_most_usual = any(len(own) == most and key not in twins for key, own in tables.items())
    for key, usual in others.items():
        if not (is_most_usual and len(tables[key]) == len(tables[usual]) == most):
            merge(tables, key, usual, notes)
    _refuse_typing_errors(tables)
    return tables


def respelled(keys: Iterable[Key]) -> dict[Key, Key]:
    """Map each label that respells an earlier one to that earlier one, as "NORTH" to "North"."""
    first: dict[str, Key] = {}
    pairs = ((key, first.setdefault("\n".join(map(_folded, key)), key)) for key in keys)
    return {key: usual for key, usual in pairs if key is not usual}


def _folded(text: str) -> str:
    return text if text.isdecimal() else _LOOSE.sub("", words.plain(text))


def merge(tables: dict[Key, list[int]], key: Key, usual: Key, notes: list[str]) -> None:
    """Move the rows of the label ``key`` to its ``usual`` spelling, and add a note."""
    notes.append(f"took {quoted(', '.join(key))} as {quoted(', '.join(usual))}")
    tables[usual] = sorted(tables[usual] + tables.pop(key))


def _refuse_typing_errors(tables: dict[Key, list[int]]) -> None:
    lone = [key for key, own in tables.items() if len(own) == 1][:20]
    whole = [", ".join(key) for key, own in tables.items() if len(own) > 1] if lone else []
    for key in lone:
        text = ", ".join(key)
        others = [x for x in whole if re.findall(r"\d+", x) == re.findall(r"\d+", text)]
        if close := get_close_matches(text, others, 1, 0.8):
            raise InputError(
                f"{quoted(text)} in row {tables[key][0] + 1} has one group only, and looks like "
                f"{quoted(close[0])}; correct it, or keep the other tables with --select"
            )


def holds_years(header: str, texts: Sequence[str]) -> bool:
    """Tell whether a column holds repeated years of some calendar, with few years missing.

    A column whose header has a known role never counts.
    """
    distinct = set(texts)
    if not distinct or words.role(header) or not is_repeating(texts):
        return False
    if not all(re.fullmatch(r"[12]\d{3}(\.0)?", x) for x in distinct):
        return False
    years = sorted(int(x[:4]) for x in distinct)
    return years[0] > 1300 and years[-1] < 2700 and years[-1] - years[0] < 6 * len(years)


def count_from_one(texts: Sequence[str]) -> bool:
    """Tell whether the first words of the texts are 1, 2, 3 and so on."""
    return all(x.split()[:1] == [str(i)] for i, x in enumerate(texts, 1))


def is_counter(texts: Sequence[str]) -> bool:
    """Tell whether a column numbers its rows, or lists years."""
    numbers = sorted({int(x) for x in texts if x.isascii() and x.isdigit() and len(x) < 10})
    if 2 * len(numbers) <= len(set(texts)) or 1 < numbers[0] < 1800:
        return False
    if numbers[0] <= 1 and str(numbers[0]) != next(x for x in texts if x.isdigit()):
        return False  # a numbering starts with its lowest number
    return numbers[-1] - numbers[0] < len(numbers) + (1 if len(numbers) > 2 else 0)
