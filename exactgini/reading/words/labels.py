"""The texts that tell tables apart: footnote numbers, two spellings of one, and --select."""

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
    """For each label such as "1967 23", its year, and its footnote if the year alone repeats."""
    marked = {x: m for x in texts if "1" <= x < "3" and (m := _FOOTNOTED.fullmatch(x))}
    if not marked:
        return {}
    years = Counter(marked[x][1] if x in marked else x for x in set(texts))
    if len(marked) == len(set(texts)) > len(years):
        return {}  # quarters or months
    return {x: (m[1], m[m.lastindex or 0] * (years[m[1]] > 1)) for x, m in marked.items()}


def labelled(raw: dict[str, str], marks: dict[str, tuple[str, str]]) -> dict[str, str]:
    for name, text in list(raw.items()) if marks else ():
        raw[name], footnote = marks.get(text, (text, ""))
        raw |= {"footnote": footnote} if footnote else {}
    return raw


def selected(texts: Collection[str], wanted: Sequence[str]) -> set[str]:
    """Each wanted value finds its exact spelling, or else whatever it matches as a pattern."""
    distinct, marks, found = set(texts), footnotes(texts), set()
    for value in wanted:
        found |= ({value} & distinct) or {
            x
            for x in distinct
            if fnmatchcase(words.plain(marks.get(x, [x])[0]), words.plain(value))
        }
    return found


def continued(texts: Sequence[str]) -> list[str]:
    """A blank label continues the one above, as a merged cell does."""
    if all(texts):
        return list(texts)
    last = ""
    return [last := text or last for text in texts]


def _folded(key: Key) -> str:
    return "\n".join(x if x.isdecimal() else _LOOSE.sub("", words.plain(x)) for x in key)


def is_repeating(texts: Sequence[str]) -> bool:
    """Whether at least half the rows share their label with another."""
    return 2 * list(Counter(texts).values()).count(1) <= len(texts)


def split(rows: Sequence[int], keys: Iterable[Key], notes: list[str]) -> dict[Key, list[int]]:
    """Rows by their labels. Two spellings are one label, unless each has a whole table."""
    tables: dict[Key, list[int]] = {}
    for key, run in groupby(zip(keys, rows), itemgetter(0)):
        tables.setdefault(key, []).extend(map(itemgetter(1), run))
    most, first = max(map(len, tables.values())), dict[str, Key]()
    folded = dict(zip(tables, map(_folded, tables)))
    spellings = Counter(folded.values())
    whole = {len(own) for key, own in tables.items() if spellings[folded[key]] == 1}
    for key in list(tables):
        usual = first.setdefault(folded[key], key)
        if usual != key and not {len(tables[key]), len(tables[usual])} <= whole & {most}:
            notes.append(f"took {quoted(', '.join(key))} as {quoted(', '.join(usual))}")
            tables[usual] = sorted(tables[usual] + tables.pop(key))
    lone = [
        key for key, own in tables.items() if len(own) == 1 < most and first[folded[key]] == key
    ]
    for key in lone[:20]:
        digits = re.findall(r"\d+", text := ", ".join(key))
        others = [
            ", ".join(k)
            for k, own in tables.items()
            if own[1:] and re.findall(r"\d+", ", ".join(k)) == digits
        ]
        if close := get_close_matches(text, others, 1, 0.8):
            raise InputError(
                f"{quoted(text)} in row {tables[key][0] + 1} has one group only, and looks like "
                f"{quoted(close[0])}; correct it, or keep the other tables with --select"
            )
    return tables
