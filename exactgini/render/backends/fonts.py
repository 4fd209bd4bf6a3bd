"""This module finds installed fonts for letters that matplotlib's own font lacks, such as Chinese
ones.
"""

from contextlib import suppress
from functools import lru_cache

from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font


def _covered(path: str, letters: frozenset[str]) -> set[str]:
    with suppress(OSError, RuntimeError):
        font = FT2Font(path)
        return {x for x in letters if font.scalable and font.get_char_index(ord(x))}
    return set()


def families(text: str) -> tuple[list[str], str]:
    """Return the font families to try in turn for a text, and the letters that none of them has."""
    found, letters = list(rcParams["font.family"]), frozenset(x for x in text if not x.isascii())
    for family in found if letters else ():
        letters -= _covered(
            font_manager.findfont(font_manager.FontProperties(family=[family])), letters
        )
    more, missing = _installed(letters) if letters else ([], "")
    return found + more, missing


@lru_cache(maxsize=16)
def _installed(letters: frozenset[str]) -> tuple[list[str], str]:
    """Return installed font families that have the letters, and the letters that no font has.

    The system is asked, since matplotlib's list lacks fonts that were installed after it was made.
    """
    covers = {path: _covered(path, letters) for path in font_manager.findSystemFonts()}
    found = []
    for path in sorted(covers, key=lambda x: (-len(covers[x]), "bold" in x.lower(), x)):
        if covers[path] & letters:
            with suppress(OSError, RuntimeError):
                font_manager.fontManager.addfont(path)
                found.append(FT2Font(path).family_name)
                letters -= covers[path]
    return found, "".join(sorted(letters))
