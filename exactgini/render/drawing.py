"""A figure as plain data, which matplotlib and pgfplots both draw. Floats are for display only."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ..errors import InputError, NotApplicableError, quoted
from .files import write_atomically

Points = Sequence[tuple[float, float]]
COLOURS = {
    "ink": "222222",
    "accent": "7B3294",
    "second": "008837",
    "third": "E66101",
    "grey": "999999",
}
FORMATS = ("png", "svg", "pdf", "tex")


@dataclass(frozen=True)
class Shape:
    """``label`` is ours, with ``$…$`` mathematics, unless it is a ``Text``."""

    kind: Literal["line", "marked", "dashed", "area"]
    points: Points
    colour: str
    label: str = ""


@dataclass(frozen=True)
class Drawing:
    """``save`` it, take its matplotlib ``figure()``, or pass it to ``latex``."""

    shapes: Sequence[Shape] = field(repr=False)
    x_label: str
    y_label: str
    square: bool = False
    ticks: Sequence[tuple[float, str]] = field(default=(), repr=False)

    def figure(self) -> Any:
        """A new matplotlib ``Figure``."""
        try:
            from .matplotlib_figure import draw
        except ModuleNotFoundError:
            raise NotApplicableError(
                'images need matplotlib: pip install matplotlib (the extra "plot"). '
                "The format tex works without it."
            ) from None
        return draw(self)

    def save(self, path: str | Path) -> None:
        """Write PNG, SVG, PDF, or pgfplots source (``.tex``), by the file's ending."""
        write_atomically(Path(path), self._encode(format_of(Path(path))))

    def _encode(self, kind: str, standalone: bool = False) -> bytes:
        if kind == "tex":
            from . import latex

            return (latex(self, standalone=standalone).rstrip() + "\n").encode()
        out = io.BytesIO()
        self.figure().savefig(out, format=kind, dpi=130)
        return out.getvalue()

    def _repr_png_(self) -> bytes:
        return self._encode("png")


def format_of(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{quoted(path.name)} must end in .png, .svg, .pdf or .tex")
    return kind
