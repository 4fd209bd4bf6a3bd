"""This module writes users' sentences as LaTeX, with mathematics between two ``$`` as in a
docstring.

Only a small grammar is set as mathematics, one that can do nothing but show a formula. All else
stays text.
"""

import re
from collections.abc import Callable

_BETWEEN_SIGNS = re.compile(r"\$(?=\S)([^$]*[^\s$])\$(?!\d)")
"""Matches mathematics between dollar signs as Pandoc does, so "$5 and $10" is no formula."""
_SYMBOLS = (
    "alpha|beta|gamma|delta|epsilon|varepsilon|theta|lambda|mu|pi|rho|sigma|tau|phi|Delta|Sigma|"
    "le|leq|ge|geq|ne|neq|approx|in|to|infty|cdot|times|pm|sum|prod|max|min|sup|inf|log|dots|ldots"
)
_TOKEN = re.compile(rf"\\(?:{_SYMBOLS})(?![A-Za-z])|\\,|[A-Za-z0-9+\-*/=<>()\[\]|,.:;!]")
_ONE_ARGUMENT = re.compile(r"\\(?:sqrt|bar|hat|tilde|widetilde|mathrm)(?= *\{)")
_GROUP = re.compile(r"\{[xgs]*\}")
_COMMAND = re.compile(r"1g|2gg")
_SCRIPTS = re.compile(r"(?<![_^])[xg](?:_[xg]\^[xg]|\^[xg]_[xg]|[_^][xg])(?![_^])")


def _is_plain_mathematics(text: str) -> bool:
    """Tell whether LaTeX text is in the small grammar that is safe to set as mathematics.

    The text must reduce to a row of symbols (x), groups in braces (g), and items with a subscript
    or superscript (s).
    """
    if re.search("[\x00\x01]", text):
        return False
    marked = re.sub(r"\\frac(?= *\{)", "\x01", _ONE_ARGUMENT.sub("\x00", text))
    shape = _TOKEN.sub("x", marked).translate({0: "1", 1: "2", 32: None})
    while True:
        simpler = _SCRIPTS.sub("s", _COMMAND.sub("x", _GROUP.sub("g", shape)))
        if simpler == shape:
            return re.fullmatch("[xgs]+", shape) is not None
        shape = simpler


def written(text: str, escape: Callable[[str], str]) -> str:
    parts = []
    for i, part in enumerate(_BETWEEN_SIGNS.split(text)):
        if i % 2 and _is_plain_mathematics(part):
            parts.append("$" + part.replace("<", "< ") + "$")
        else:
            parts.append(escape(f"${part}$" if i % 2 else part))
    return "".join(parts)
