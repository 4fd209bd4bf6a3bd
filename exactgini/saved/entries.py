"""The entries of a saved file, one at a time, so that a panel need not be in memory at once."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .. import limits
from ..errors import InputError, LimitError, quoted
from .schema import FORMATS

_START = re.compile(
    r'[ \t\r\n]*\{_"format"_:_([1-9])_,_"results"_:_\[_(?=\{)'.replace("_", r"[ \t\r\n]*")
)
_COMMA = re.compile(r"[ \t\r\n]*,[ \t\r\n]*")


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) != len(pairs):
        raise InputError("a key appears twice in one object")
    return found


_DECODER = json.JSONDecoder(object_pairs_hook=_no_repeats)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise LimitError("the JSON is nested too deeply to be a saved result") from None
    except ValueError as error:
        raise InputError(f"not valid JSON ({error}); save with --format json") from None


def entries(content: str | bytes) -> tuple[int, Iterator[Any]]:
    """The format, and the results. A file with its keys in another order is parsed whole."""
    limits.require(len(content), limits.JSON_BYTES, "bytes of JSON")
    with _explained():
        text = (
            content if isinstance(content, str) else content.decode(json.detect_encoding(content))
        )
        start = _START.match(text)
        whole = {"format": int(start[1]), "results": []} if start else _DECODER.decode(text)
    if not isinstance(whole, dict) or not isinstance(whole.get("results"), list):
        raise InputError("not a saved result; write one with: exactgini bounds --format json")
    version = whole.get("format")
    if type(version) is not int or version not in FORMATS:
        raise InputError(
            f"this exactgini reads formats up to {FORMATS[-1]}, not {quoted(version)}; upgrade it"
        )
    return version, _one_by_one(text, start.end()) if start else iter(whole["results"])


def _one_by_one(text: str, first: int) -> Iterator[Any]:
    """Yield the results of a list in turn, and then require the rest of the file to be valid."""
    position = first
    with _explained():
        while True:
            entry, end = _DECODER.raw_decode(text, position)
            if not (comma := _COMMA.match(text, end)):
                break
            yield entry
            position = comma.end()
        try:
            _DECODER.decode(text[:first] + text[end:])
        except json.JSONDecodeError as error:
            raise json.JSONDecodeError(error.msg, text, error.pos + end - first) from None
    del text
    yield entry
