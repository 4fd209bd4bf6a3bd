"""This module turns a drawing into a matplotlib figure, without using pyplot's global state."""

import warnings
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text as Label

from ..document import Text
from ..drawing import COLOURS, Drawing
from . import fonts, terminal, tex_text


def _label(text: str) -> str:
    if isinstance(text, Text):
        return terminal.safe(text).replace("$", r"\$")
    parts = enumerate(text.split("$"))
    return "".join(f"${tex_text.math(x)}$" if i % 2 else x for i, x in parts)


def draw(drawing: Drawing) -> Figure:
    """Return a drawing as a matplotlib figure, and warn of letters that no font has."""
    figure = Figure(figsize=(5.2, 5.2) if drawing.square else (6.4, 4.2), layout="constrained")
    axes = figure.add_subplot()
    handles: list[Any] = []
    for shape in drawing.shapes:
        xs, ys = zip(*shape.points)
        colour = "#" + COLOURS[shape.colour]
        if shape.is_opaque:
            handles += axes.fill(xs, ys, color=_tint(colour), linewidth=0)
        elif shape.kind == "area":
            handles += axes.fill(xs, ys, color=colour, alpha=0.25, linewidth=0)
        else:
            style = {"line": "-", "marked": "o-", "dashed": "--"}[shape.kind]
            handles += axes.plot(xs, ys, style, color=colour, linewidth=1.2, markersize=3)
    named = [(handle, _label(s.label)) for handle, s in zip(handles, drawing.shapes) if s.label]
    if drawing.square:
        axes.legend(*zip(*named), frameon=False, loc="upper left")
    else:
        figure.legend(*zip(*named), frameon=False, loc="outside upper center", ncols=2)
    axes.set(xlabel=_label(drawing.x_label), ylabel=_label(drawing.y_label))
    axes.set_title(_label(drawing.title), fontsize="medium")
    if drawing.ticks:
        places, names = zip(*drawing.ticks)
        axes.set_xticks(places, list(map(_label, names)), rotation=45, ha="right")
    axes.spines[["top", "right"]].set_visible(False)
    texts = figure.findobj(Label)
    families, missing = fonts.families("".join(x.get_text() for x in texts))
    for text in texts:
        text.set_fontfamily(families)
    if missing:
        warnings.warn(
            f"no installed font has the letters {missing[:20]!r}, so they show as boxes; install "
            "one that does, such as Noto Sans CJK for Chinese",
            stacklevel=2,
        )
    return figure


def _tint(colour: str) -> tuple[float, ...]:
    """Return the colour "#RRGGBB" mixed with three parts of white, as red, green and blue.

    The tint is opaque, so an area drawn over another keeps the colour that the legend shows.
    """
    return tuple(0.75 + 0.25 * part / 255 for part in bytes.fromhex(colour[1:]))
