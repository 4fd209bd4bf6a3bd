"""This module describes a figure as plain data, which matplotlib and pgfplots both draw.

The floats in a figure are for display only.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Points = Sequence[tuple[float, float]]
COLOURS = {
    "ink": "222222",
    "accent": "7B3294",
    "second": "008837",
    "third": "E66101",
    "grey": "999999",
}


@dataclass(frozen=True)
class Element:
    """This class holds one line or area of a figure.

    ``label`` is the entry in the legend. It may have ``$…$`` mathematics, unless it is a ``Text``
    from a user.
    """

    kind: Literal["line", "marked", "dashed", "area"]
    points: Points
    colour: str
    label: str = ""
    is_opaque: bool = False
    """Tells whether an area hides those below it, and so keeps the colour shown in the legend."""


@dataclass(frozen=True)
class Drawing:
    shapes: Sequence[Element] = field(repr=False, hash=False)
    x_label: str
    y_label: str
    square: bool = False
    ticks: Sequence[tuple[float, str]] = field(default=(), repr=False, hash=False)
    title: str = field(default="", repr=False)
